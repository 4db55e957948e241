"""A station's file as the solver's units, shops and sections."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime

from optimizer.solver.problem import Aggregate, Section, Shop, Unit
from units.files.passport_spec import PassportSpec
from units.files.piping_spec import SectionSpec
from units.files.station_spec import ShopSpec, StationSpec, UnitSpec
from units.physics.constants import MMSCMD, MPA, ZERO_CELSIUS
from units.physics.machine import Factors
from units.physics.passport import Passport


@dataclass(frozen=True)
class Plant:
    """The station at a time."""

    station: StationSpec
    time: datetime
    conditions: Mapping[str, Factors]
    _built: dict[str, Passport] = field(default_factory=dict, repr=False, compare=False)

    def passport(self, code: str | None) -> PassportSpec | None:
        return self.station.passport_at(code, self.time)

    def sections(
        self, unavailable: Collection[str] = (), must_run: Collection[str] = (), *, wheels: bool = False
    ) -> tuple[Section, ...]:
        """Without the units that have no passport."""

        def unit_of(unit: UnitSpec) -> Unit:
            codes = dict.fromkeys([unit.passport, *(unit.wheels if wheels else [])])
            return Unit(
                unit.code,
                tuple(filter(None, (self.aggregate(unit, c) for c in codes))),
                unit.code in must_run,
            )

        def shop_of(shop: ShopSpec) -> Shop:
            units = [u for u in shop.units if u.code not in unavailable and self.passport(u.passport)]
            ways = tuple(tuple(map(tuple, way.stages)) for way in shop.configurations)
            stages = max(map(len, ways), default=shop.max_stages)
            return Shop(shop.code, tuple(map(unit_of, units)), stages, ways)

        shops = {shop.code: shop_of(shop) for shop in self.station.shops}
        return tuple(
            Section(
                tuple(shops[code] for code in section.shops),
                section.pressure_loss_mpa * MPA,
                math.inf if section.cooler_t_c is None else section.cooler_t_c + ZERO_CELSIUS,
            )
            for section in self.station.sections or [SectionSpec.model_construct(shops=list(shops))]
        )

    def aggregate(self, unit: UnitSpec, passport_code: str | None) -> Aggregate | None:
        """The unit with this wheel. A spare wheel is taken to be as its passport says."""
        version = self.passport(passport_code)
        if version is None:
            return None
        if version.code not in self._built:
            self._built[version.code] = version.build()
        factors, limits = self.conditions[unit.code], self.station.limits_of(unit)
        recycle, throttle = limits.recycle_max_mmscmd, limits.throttle_max_mpa
        return Aggregate(
            version.code,
            self._built[version.code],
            self.station.drive_of(unit),
            factors if passport_code == unit.passport else Factors(fuel=factors.fuel),
            limits.build(),
            math.inf if recycle is None else recycle * MMSCMD,
            math.inf if throttle is None else throttle * MPA,
        )
