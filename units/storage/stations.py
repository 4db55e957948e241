"""A station's file to its rows and back. Every change to a station goes through `save_station`."""

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from units.errors import InputError, quoted
from units.files.changes import changed_periods
from units.files.passport_spec import PassportSpec
from units.files.schema import Spec, validate
from units.files.station_spec import StationSpec
from units.models import Instrument, PassportVersion, Station, Unit
from units.storage import months
from units.storage.audit import log_change
from units.storage.entries import KINDS, entry_documents, save_entry
from units.storage.locks import advisory_lock

_STATION_FIELDS = (
    "name",
    "timezone",
    "simulated",
    "gas",
    "p_atm_kpa",
    "heating_value_mj_m3",
    "limits",
    "sections",
    "prices",
    "tags",
    "layouts",
)
_SHOP_FIELDS = ("name", "max_stages", "configurations")
_UNIT_FIELDS = (
    "name",
    "head_factor",
    "efficiency_factor",
    "confuser_coefficient",
    "inertia_kg_m2",
    "wheels",
    "limits",
    "baseline_month",
    "feature_interval",
)
_CHOSEN_ON_PAGES = ("baseline_month", "feature_interval", "layouts")  # kept unless a file names them


class StationExists(InputError):
    pass


def current_versions(station: Station) -> list[PassportVersion]:
    """By passport, oldest first: the order of `StationSpec.passport_versions`."""
    return list(
        PassportVersion.objects.filter(passport__station=station, current=True).select_related("passport")
    )


def load_station(station: Station, versions: list[PassportVersion] | None = None) -> StationSpec:
    """`versions` are the `current_versions`, for a caller who must know which rows were used."""

    def local(moment: datetime | None) -> datetime | None:
        return moment and moment.astimezone(station.zone)

    instruments: dict[int | None, dict[str, Any]] = defaultdict(dict)
    for row in station.instruments.all():
        instruments[row.unit_id][row.column] = {
            "sd": row.sd,
            "max_error": row.max_error,
            "relative": row.relative,
        }
    units, entries = defaultdict(list), {kind.field: entry_documents(station, kind) for kind in KINDS}
    names = ("code", *_UNIT_FIELDS)
    for pk, shop_id, passport, drive, *values in station.units.values_list(
        "pk", "shop_id", "passport__code", "drive__code", *names
    ):
        units[shop_id].append(
            dict(zip(names, values, strict=True))
            | {"passport": passport, "drive": drive, "instruments": instruments[pk]}
            | {field: by_unit.get(pk, []) for field, by_unit in entries.items()}
        )
    document = {field: getattr(station, field) for field in ("code", *_STATION_FIELDS)} | {
        "format": 1,
        "instruments": instruments[None],
        "passports": [
            version.definition | {"code": version.passport.code, "valid_from": local(version.valid_from)}
            for version in (current_versions(station) if versions is None else versions)
        ],
        "drives": [drive.definition | {"code": drive.code} for drive in station.drives.all()],
        "shops": [
            {field: getattr(shop, field) for field in ("code", *_SHOP_FIELDS)} | {"units": units[shop.pk]}
            for shop in station.shops.all()
        ],
    }
    return validate(StationSpec, document)


def save_station(spec: StationSpec, *, update: bool = True) -> tuple[Station, bool]:
    """Make the stored station what the file says, and mark what that changes. True if it is new.

    Nothing is lost: passport versions that the file lacks are withdrawn, not deleted, engineers' entries
    are only added, and a unit with a history cannot be left out.
    """
    with advisory_lock(f"station {spec.code}"), transaction.atomic():
        station = Station.objects.select_for_update(no_key=True).filter(code=spec.code).first()
        before = load_station(station) if station else None
        if before and not update and set(before.units) != set(spec.units):
            raise _exists(spec.code)
        station = station or Station(code=spec.code)
        document = spec.document()
        for field in _given(spec, _STATION_FIELDS):
            setattr(station, field, document.get(field))
        station.save()
        _save_passports(station, spec)
        units = _save_units(station, spec)
        _save_instruments(station, spec, units)
        after = load_station(station)
        is_changed = before is not None and after != before
        if is_changed and not update:
            raise _exists(spec.code)
        log_change("station", spec.code, station, _without_entries(before), _without_entries(after))
        if before and before.timezone != spec.timezone:
            months.redraw_months(station)
        elif before:
            for code, since, until in changed_periods(before, spec):
                months.mark_stale(units[code].months.all(), since, until)
        if before and is_changed and before.model_copy(update={"layouts": spec.layouts}) != spec:
            months.announce_change([unit.pk for unit in units.values()])
    return station, before is None


def save_stations(specs: list[StationSpec], *, update: bool) -> list[Station]:
    """All, or none."""
    with transaction.atomic():
        return [save_station(spec, update=update)[0] for spec in specs]


def change_station(station: Station, change: Callable[[StationSpec], StationSpec]) -> None:
    """Save what `change` makes of the station's file as it is now."""
    with advisory_lock(f"station {station.code}"):
        save_station(change(load_station(Station.objects.get(pk=station.pk))))


def add_passport_version(station: Station, passport: PassportSpec) -> None:
    change_station(station, lambda spec: spec.with_passport_version(passport))


def change_unit(unit: Unit, **fields: Any) -> None:
    """Set fields of the unit's entry in its station's file."""
    change_station(unit.station, lambda spec: spec.with_unit_fields(fields, unit.code))


def _without_entries(spec: StationSpec | None) -> dict[str, Any]:
    """Those are logged one by one."""
    return spec.with_unit_fields({kind.field: [] for kind in KINDS}).document() if spec else {}


def _exists(code: str) -> StationExists:
    return StationExists(
        _("A different station with the code %(code)s is stored already.") % {"code": quoted(code)}
    )


def _given(spec: Spec, fields: tuple[str, ...]) -> list[str]:
    return [field for field in fields if field in spec.model_fields_set or field not in _CHOSEN_ON_PAGES]


def _save_passports(station: Station, spec: StationSpec) -> None:
    withdrawn = current_versions(station)
    for position, code in enumerate(dict.fromkeys(passport.code for passport in spec.passports)):
        passport, _new = station.passports.update_or_create(code=code, defaults={"position": position})
        for version in spec.passport_versions(code):
            start = version.valid_from and spec.passport_start(version)
            definition = version.model_dump(mode="json", exclude_none=True, exclude={"code", "valid_from"})
            key = (passport.pk, start, definition)
            if same := [row for row in withdrawn if (row.passport_id, row.valid_from, row.definition) == key]:
                withdrawn.remove(same[0])
            else:
                number = passport.versions.aggregate(last=Max("number", default=0))["last"] + 1
                passport.versions.create(number=number, valid_from=start, definition=definition)
    PassportVersion.objects.filter(pk__in=[row.pk for row in withdrawn]).update(current=False)


def _save_units(station: Station, spec: StationSpec) -> dict[str, Unit]:
    leaving = station.units.exclude(code__in=spec.units)
    bare = leaving.filter(months=None, **{kind.field: None for kind in KINDS})
    if kept := leaving.exclude(pk__in=bare).first():
        raise InputError(
            _("shops: unit %(unit)s has a stored history, and cannot be left out.")
            % {"unit": quoted(kept.code)}
        )
    leaving.delete()
    passports = {passport.code: passport for passport in station.passports.all()}
    drives, units = {}, dict[str, Unit]()
    for position, drive in enumerate(spec.drives):
        fields = {"position": position, "definition": drive.model_dump(exclude_none=True, exclude={"code"})}
        drives[drive.code], _new = station.drives.update_or_create(code=drive.code, defaults=fields)
    for position, shop_spec in enumerate(spec.shops):
        fields = {"position": position} | shop_spec.model_dump(include=set(_SHOP_FIELDS))
        shop, _new = station.shops.update_or_create(code=shop_spec.code, defaults=fields)
        for unit in shop_spec.units:
            document = unit.document()
            fields = {field: document.get(field) for field in _given(unit, _UNIT_FIELDS)} | {
                "position": len(units),
                "shop": shop,
                "passport": passports.get(unit.passport or ""),
                "drive": drives.get(unit.drive or ""),
            }
            units[unit.code], _new = station.units.update_or_create(code=unit.code, defaults=fields)
            for kind in KINDS:
                for entry in getattr(unit, kind.field):
                    save_entry(units[unit.code], kind, entry)
    station.shops.exclude(code__in=[shop.code for shop in spec.shops]).delete()
    station.drives.exclude(code__in=drives).delete()
    return units


def _save_instruments(station: Station, spec: StationSpec, units: dict[str, Unit]) -> None:
    owners = [
        (None, spec.instruments),
        *((units[code], unit.instruments) for code, unit in spec.units.items()),
    ]
    station.instruments.all().delete()
    Instrument.objects.bulk_create(
        Instrument(station=station, unit=unit, column=column, **instrument.model_dump())
        for unit, instruments in owners
        for column, instrument in instruments.items()
    )
