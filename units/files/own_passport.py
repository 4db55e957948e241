"""Giving one unit a passport version that the others which share its passport do not get."""

from itertools import count

from units.files.passport_spec import PassportSpec
from units.files.station_spec import StationSpec


def with_own_version(station: StationSpec, code: str, version: PassportSpec) -> StationSpec:
    """If the passport is shared, the unit first gets a copy of it, with its versions, under a new code.

    A version that starts at the same time as this one is replaced.
    """
    unit, passports = station.units[code], list(station.passports)
    others = [other for other in station.units.values() if other.code != code]
    name = unit.passport
    if name is None or any(name in (other.passport, *other.wheels) for other in others):
        stem, taken = (
            f"{name[:30]} {code[:28]}" if name else code[:58],
            {passport.code for passport in passports},
        )
        name = next(own for own in (f"{stem} ({n})" if n > 1 else stem for n in count(1)) if own not in taken)
        passports += [
            old.model_copy(update={"code": name}) for old in station.passport_versions(unit.passport)
        ]
    station = station.model_copy(update={"passports": passports})
    station = station.with_passport_version(version.model_copy(update={"code": name}))
    return station.with_unit_fields({"passport": name}, code)
