"""The station file. One definition validates files, the API and forms."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterable
from datetime import UTC, datetime
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from units.errors import quoted
from units.files.drive_spec import DriveSpec
from units.files.entry_specs import EventSpec, FlowTestSpec, RulingSpec
from units.files.gas_spec import GasSpec
from units.files.instrument_spec import InstrumentsSpec, build_instruments
from units.files.passport_spec import PassportSpec, ToleranceSpec
from units.files.piping_spec import MOST_STAGES, ConfigurationSpec, PricesSpec, SectionSpec
from units.files.quantities import GAS_QUANTITIES, QUANTITIES
from units.files.read_options import LayoutSpec
from units.files.schema import (
    AirPressure,
    Code,
    Factor,
    Fraction,
    Month,
    Name,
    Number,
    Positive,
    Spec,
    in_utc,
    unknown_name,
    validate,
)
from units.physics.constants import M3_MIN, MJ, MPA, ZERO_CELSIUS
from units.physics.drive import Drive
from units.physics.machine import METERS, Condition, Limits, Machine
from units.physics.passport import NoPassport
from units.text import gettext as _

_MOST_LAYOUTS = 200


class UnitLimitsSpec(Spec):
    """What a unit leaves out is the station's."""

    p_out_max_mpa: Annotated[Positive, Field(le=100)] | None = None
    t_out_max_c: Annotated[Positive, Field(le=300)] | None = None
    surge_margin: Annotated[Number, Field(ge=0, lt=1)] | None = None
    recycle_max_mmscmd: Annotated[Number, Field(ge=0)] | None = None
    throttle_max_mpa: Annotated[Number, Field(ge=0, le=100)] | None = None


class LimitsSpec(UnitLimitsSpec):
    surge_margin: Annotated[Number, Field(ge=0, lt=1)] = 0.1
    efficiency_feature: Fraction | None = None

    def build(self) -> Limits:
        return Limits(
            (self.p_out_max_mpa or math.inf) * MPA,
            (self.t_out_max_c or math.inf) + ZERO_CELSIUS,
            self.surge_margin,
        )


class UnitSpec(Spec):
    code: Code
    name: Name = ""
    passport: Code | None = None
    drive: Code | None = None
    head_factor: Factor = 1
    efficiency_factor: Factor = 1
    confuser_coefficient: Positive | None = None
    inertia_kg_m2: Positive | None = None
    wheels: Annotated[list[Code], Field(max_length=4)] = []
    limits: UnitLimitsSpec = UnitLimitsSpec()
    instruments: InstrumentsSpec = {}
    baseline_month: Month | None = None
    feature_interval: Literal["overlap", "paper"] = "overlap"
    events: list[EventSpec] = []
    flow_tests: list[FlowTestSpec] = []
    rulings: list[RulingSpec] = []


class ShopSpec(Spec):
    code: Code
    name: Name = ""
    max_stages: Annotated[int, Field(ge=1, le=MOST_STAGES)] = 1
    configurations: Annotated[list[ConfigurationSpec], Field(max_length=500)] = []
    units: list[UnitSpec]

    @property
    def is_parallel(self) -> bool:
        """Whether all its units share both pressures, whenever they run."""
        return max((len(way.stages) for way in self.configurations), default=self.max_stages) == 1

    @model_validator(mode="after")
    def _configurations_hold_own_units(self) -> Self:
        for i, configuration in enumerate(self.configurations):
            codes = [code for stage in configuration.stages for code in stage]
            _refuse_repeats(f"configurations[{i}]", codes)
            for code in codes:
                _refer(f"configurations[{i}]", code, [unit.code for unit in self.units])
        return self


class TagSpec(Spec):
    """Without `uom`, the tag is in the unit of its quantity's clean column."""

    unit: Code | None = None
    quantity: str
    uom: Name | None = None
    gauge: bool = False

    @model_validator(mode="after")
    def _is_known(self) -> Self:
        quantity = QUANTITIES.get(self.quantity)
        if quantity is None:
            raise ValueError("quantity: " + unknown_name(self.quantity, list(QUANTITIES)))
        if self.uom is not None and quantity.find_measure(self.uom) is None:
            raise ValueError("uom: " + unknown_name(self.uom, list(quantity.measures)))
        if self.gauge and not quantity.gauge_column:
            raise ValueError("gauge: " + _("only p_in and p_out can be gauge pressures"))
        if self.unit is None and self.quantity in ("speed", "fuel", *METERS):
            raise ValueError("unit: " + _("this quantity belongs to a unit, not to the station"))
        if self.unit is not None and quantity in GAS_QUANTITIES:
            raise ValueError("unit: " + _("the gas belongs to the station, not to a unit"))
        return self


class StationSpec(Spec):
    format: Literal[1]
    code: Code
    name: Name = ""
    timezone: Annotated[str, Field(max_length=64)]
    simulated: bool = False
    gas: GasSpec
    p_atm_kpa: AirPressure = 101.325
    heating_value_mj_m3: Annotated[Number, Field(ge=8, le=70)] | None = None
    instruments: InstrumentsSpec = {}
    limits: LimitsSpec = LimitsSpec()
    passports: list[PassportSpec] = []
    drives: list[DriveSpec] = []
    shops: list[ShopSpec]
    sections: Annotated[list[SectionSpec], Field(max_length=MOST_STAGES)] = []
    prices: PricesSpec | None = None
    tags: dict[Name, TagSpec] = {}
    layouts: Annotated[list[LayoutSpec], Field(max_length=_MOST_LAYOUTS)] = []

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def units(self) -> dict[str, UnitSpec]:
        return {unit.code: unit for shop in self.shops for unit in shop.units}

    def passport_start(self, passport: PassportSpec) -> datetime:
        return (
            in_utc(passport.valid_from, self.zone)
            if passport.valid_from
            else datetime.min.replace(tzinfo=UTC)
        )

    def passport_versions(self, code: str | None) -> list[PassportSpec]:
        """Oldest first; each holds until the next one starts."""
        return sorted(
            (passport for passport in self.passports if passport.code == code), key=self.passport_start
        )

    def passport_at(self, code: str | None, time: datetime) -> PassportSpec | None:
        versions = [
            version for version in self.passport_versions(code) if self.passport_start(version) <= time
        ]
        return versions[-1] if versions else None

    def limits_of(self, unit: UnitSpec) -> LimitsSpec:
        return self.limits.model_copy(update=unit.limits.document())

    def drive_of(self, unit: UnitSpec) -> Drive | None:
        return next((drive.build() for drive in self.drives if drive.code == unit.drive), None)

    def machine(self, unit: UnitSpec, passport: PassportSpec | None) -> Machine:
        tolerance = passport.tolerance if passport else ToleranceSpec()
        return Machine(
            passport.build() if passport else NoPassport(),
            build_instruments(self.instruments | unit.instruments),
            Condition(unit.head_factor, unit.efficiency_factor, tolerance.head, tolerance.efficiency),
            self.limits_of(unit).build(),
            unit.confuser_coefficient and unit.confuser_coefficient * M3_MIN,
            self.drive_of(unit),
            self.heating_value_mj_m3 and self.heating_value_mj_m3 * MJ,
        )

    def with_unit_fields(self, fields: dict[str, Any], code: str | None = None) -> "StationSpec":
        """A copy with these fields set on one unit, or on all."""
        document = self.document()
        for unit in (unit for shop in document["shops"] for unit in shop["units"]):
            unit.update(fields if code in (None, unit["code"]) else {})
        return validate(StationSpec, document)

    def with_passport_version(self, version: PassportSpec) -> "StationSpec":
        """A copy with this version added, or in place of the one that starts at the same time."""
        key = (version.code, self.passport_start(version))
        others = [other for other in self.passports if (other.code, self.passport_start(other)) != key]
        return self.model_copy(update={"passports": [*others, version]})

    def with_layouts(self, layouts: list[LayoutSpec]) -> "StationSpec":
        """A copy that remembers these, in place of any with the same headers. The oldest make room."""
        others = [own for own in self.layouts if all(own.header != new.header for new in layouts)]
        return self.model_copy(update={"layouts": [*others, *layouts][-_MOST_LAYOUTS:]})

    def parallel_units(self, unit: UnitSpec) -> list[UnitSpec]:
        """The others on the unit's suction and discharge headers, if they are enough to outvote it."""
        shop = next(shop for shop in self.shops if any(own.code == unit.code for own in shop.units))
        others = [other for other in shop.units if other.code != unit.code]
        return others if shop.is_parallel and len(others) >= 2 else []

    @field_validator("code")
    @classmethod
    def _fits_an_address(cls, code: str) -> str:
        if not re.fullmatch(r"\w[^/\\]*", code):
            raise ValueError(_("a station's code starts with a letter or digit and has no slash"))
        return code

    @field_validator("timezone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (LookupError, ValueError, OSError):
            raise ValueError(
                _("%(name)s is no IANA time zone; Europe/Kyiv and UTC are") % {"name": quoted(name)}
            ) from None
        return name

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        _refuse_repeats("shops", (shop.code for shop in self.shops))
        _refuse_repeats("units", (unit.code for shop in self.shops for unit in shop.units))
        _refuse_repeats("drives", (drive.code for drive in self.drives))
        codes = list(dict.fromkeys(passport.code for passport in self.passports))
        for code in codes:
            starts = [self.passport_start(version) for version in self.passport_versions(code)]
            if len(set(starts)) < len(starts):
                raise ValueError(
                    _("passports: %(code)s comes twice; each version needs its own valid_from")
                    % {"code": quoted(code)}
                )
        for i, shop in enumerate(self.shops):
            for j, unit in enumerate(shop.units):
                _refer(f"shops[{i}].units[{j}].passport", unit.passport, codes)
                _refer(f"shops[{i}].units[{j}].drive", unit.drive, [drive.code for drive in self.drives])
                for wheel in unit.wheels:
                    _refer(f"shops[{i}].units[{j}].wheels", wheel, codes)
        self._check_sections()
        units = list(self.units)
        for name, tag in self.tags.items():
            _refer(f"tags.{name}.unit", tag.unit, units)
        return self

    def _check_sections(self) -> None:
        placed, shops = [code for s in self.sections for code in s.shops], [shop.code for shop in self.shops]
        _refuse_repeats("sections", placed)
        for code in placed:
            _refer("sections", code, shops)
        if placed and (missing := [code for code in shops if code not in placed]):
            raise ValueError("sections: " + _("shop %(code)s is in none") % {"code": quoted(missing[0])})


def _refuse_repeats(field: str, codes: Iterable[Hashable]) -> None:
    for code, count in Counter(codes).items():
        if count > 1:
            raise ValueError(f"{field}: " + _("the code %(code)s comes twice") % {"code": quoted(code)})


def _refer(place: str, code: str | None, known: list[str]) -> None:
    if code is not None and code not in known:
        raise ValueError(f"{place}: {unknown_name(code, known)}")
