"""What is asked: a station's units and piping, a duty, and what counts as cost."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.compression import PASSPORT_ISENTROPIC_EXPONENT
from units.physics.constants import STANDARD_PRESSURE
from units.physics.drive import Drive, ElectricDrive, GasTurbine
from units.physics.gas import Gas
from units.physics.machine import Factors, Limits
from units.physics.passport import MapPoint, Passport


@dataclass(frozen=True)
class Duty:
    """`flow` is in standard m³/s."""

    flow: float
    p_in: float
    p_out: float
    t_in: float
    t_air: float
    p_atm: float = STANDARD_PRESSURE


@dataclass(frozen=True)
class Weights:
    """The cost of a watt of each kind, and of one more running unit."""

    shaft: float = 0
    fuel: float = 0
    electricity: float = 0
    per_unit: float = 0


@dataclass(frozen=True)
class Aggregate:
    """A compressor with one wheel, and its drive. Equal aggregates are interchangeable.

    `recycle_max` is in standard m³/s, and `throttle_max` is a loss of pressure.
    """

    passport_code: str
    passport: Passport
    drive: Drive | None
    factors: Factors = Factors()
    limits: Limits = Limits()
    recycle_max: float = math.inf
    throttle_max: float = math.inf

    def along(self, share: Floats, speed: Floats, k: PerRow = PASSPORT_ISENTROPIC_EXPONENT) -> MapPoint:
        """The unit's own map. `share` runs along a speed line from 0 at the surge margin to 1 at choke."""
        first = self.first_position(speed)
        return self.factors.apply(self.passport.along(first + share * (1 - first), speed, k), speed)

    def share(self, inlet_flow: Floats, speed: Floats) -> Floats:
        first = self.first_position(speed)
        return (self.passport.position(inlet_flow / self.factors.flow, speed) - first) / (1 - first)

    def first_position(self, speed: Floats) -> Floats:
        """Where the surge margin lies on the passport's speed line; above 1 if that is beyond choke."""
        least = self.passport.surge_flow(speed) * (1 + self.limits.surge_margin)
        position = np.fmax(self.passport.position(least, speed), 0)
        return np.where(position == 1, 1 - 1e-9, position)

    @cached_property
    def whole_map(self) -> MapPoint:
        return self.along(np.linspace(0, 1, 33), np.linspace(*self.passport.speed_range, 5)[:, None])

    @property
    def is_fixed_speed(self) -> bool:
        return self.passport.speed_range[0] == self.passport.speed_range[1]

    def shaft_power(self, internal_power: Floats) -> Floats:
        return internal_power / (self.drive.mechanical_efficiency if self.drive else 1)

    def available_power(self, duty: Duty, speed: PerRow) -> PerRow:
        return self.drive.available_power(duty.t_air, duty.p_atm, speed) if self.drive else math.inf

    def intake(self, shaft_power: Floats, duty: Duty) -> tuple[Floats, Floats]:
        """Fuel heat and electric power; both are zero for a unit whose drive is unknown."""
        nothing = 0 * shaft_power
        if isinstance(self.drive, GasTurbine):
            return self.factors.fuel * self.drive.fuel_heat(shaft_power, duty.t_air, duty.p_atm), nothing
        return nothing, shaft_power / self.drive.nominal_efficiency if isinstance(
            self.drive, ElectricDrive
        ) else nothing


@dataclass(frozen=True)
class Unit:
    """The first of `wheels` is the one fitted."""

    code: str
    wheels: tuple[Aggregate, ...]
    must_run: bool = False


Configuration = tuple[tuple[str, ...], ...]
"""The codes of each stage's units."""


@dataclass(frozen=True)
class Shop:
    """`units` are the available ones. With `configurations`, the shop runs as one of them or stands."""

    code: str
    units: tuple[Unit, ...]
    max_stages: int = 1
    configurations: tuple[Configuration, ...] = ()

    @property
    def must_run(self) -> bool:
        return any(unit.must_run for unit in self.units)


@dataclass(frozen=True)
class Section:
    """Shops in parallel, behind a loss of pressure and a cooler to the temperature `cooled_to`."""

    shops: tuple[Shop, ...]
    pressure_loss: float = 0
    cooled_to: float = math.inf


@dataclass(frozen=True)
class Problem:
    """`sections` are in series. `gas` is one gas, for any number of rows."""

    sections: tuple[Section, ...]
    gas: Gas
    duty: Duty
    weights: Weights

    @cached_property
    def shops(self) -> list[Shop]:
        return [shop for section in self.sections for shop in section.shops]

    @cached_property
    def units(self) -> dict[str, Unit]:
        return {unit.code: unit for shop in self.shops for unit in shop.units}

    @cached_property
    def standard_density(self) -> float:
        return float(self.gas.standard_density)

    @property
    def has_series(self) -> bool:
        return len(self.sections) > 1 or any(shop.max_stages > 1 for shop in self.shops)

    @property
    def mass_flow(self) -> float:
        return self.duty.flow * self.standard_density

    def cost(self, aggregate: Aggregate, shaft_power: Floats) -> Floats:
        (fuel, electricity), weights = aggregate.intake(shaft_power, self.duty), self.weights
        energy = weights.shaft * shaft_power + weights.fuel * fuel + weights.electricity * electricity
        return energy + weights.per_unit

    def with_duty(self, **changes: Any) -> "Problem":
        return replace(self, duty=replace(self.duty, **changes))

    def with_units(self, change: Callable[[Unit], Unit | None]) -> "Problem":
        """Each unit changed, or taken out where `change` gives None."""

        def changed(shop: Shop) -> Shop:
            return replace(shop, units=tuple(filter(None, map(change, shop.units))))

        sections = (replace(section, shops=tuple(map(changed, section.shops))) for section in self.sections)
        return replace(self, sections=tuple(sections))

    def with_running(self, codes: Collection[str]) -> "Problem":
        """These units run, and no others."""
        return self.with_units(lambda unit: replace(unit, must_run=True) if unit.code in codes else None)

    def with_wheels(self, **changes: Any) -> "Problem":
        return self.with_units(lambda u: replace(u, wheels=tuple(replace(w, **changes) for w in u.wheels)))
