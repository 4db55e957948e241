"""Drives: power and fuel by the rating (ONTP 51-1-85), and a turbine's efficiency by its temperatures."""

from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from units.physics.arrays import Floats, PerRow
from units.physics.constants import STANDARD_PRESSURE, ZERO_CELSIUS

_LOAD_SHARE = 0.75  # of a turbine's nominal fuel; the rest is burnt at any load


@dataclass(frozen=True)
class Drive:
    """By itself, a drive of which only the power is known.

    `power_curve` replaces the rating: its rows, by powers of the air's °C, are polynomials of speed.
    """

    nominal_power: float
    mechanical_efficiency: float
    condition_factor: float
    overload: float
    power_curve: tuple[tuple[float, ...], ...] | None = field(default=None, kw_only=True)

    def available_power(self, air_temperature: float, air_pressure: float, speed: PerRow) -> PerRow:
        if self.power_curve is None:
            share = self.condition_factor * self._derating(air_temperature, air_pressure)
            return self.nominal_power * min(max(share, 0), self.overload)
        by_speed = polyval(air_temperature - ZERO_CELSIUS, self.power_curve)
        return np.maximum(self.condition_factor * polyval(speed, by_speed), 0)

    def _derating(self, air_temperature: float, air_pressure: float) -> float:
        return 1


@dataclass(frozen=True)
class ElectricDrive(Drive):
    nominal_efficiency: float

    def input_for(self, internal_power: float) -> float:
        """What so much more internal power draws."""
        return internal_power / self.mechanical_efficiency / self.nominal_efficiency


@dataclass(frozen=True)
class GasTurbine(Drive):
    """`combustion_enthalpy` is a polynomial of t/100 in °C; it and `air_heat_capacity` are in kJ/kg.

    `fuel_curve`, a polynomial of shaft power, replaces the rating.
    """

    nominal_efficiency: float
    nominal_air_temperature: float
    temperature_factor: float
    thermal_factor: float
    air_heat_capacity: float
    combustion_enthalpy: tuple[float, ...]
    fuel_curve: tuple[float, ...] | None = None

    def _derating(self, air_temperature: float, air_pressure: float) -> float:
        """(1 − temperature_factor·(T − T0)/T)·δ."""
        by_air = 1 - self.temperature_factor * (1 - self.nominal_air_temperature / air_temperature)
        return by_air * air_pressure / STANDARD_PRESSURE

    def fuel_heat(self, shaft_power: Floats, air_temperature: PerRow, air_pressure: PerRow) -> Floats:
        """(0.75·N + 0.25·N0·δ·√(T/T0)) / η0."""
        if self.fuel_curve:
            return np.asarray(polyval(shaft_power, self.fuel_curve))
        air = air_pressure / STANDARD_PRESSURE * np.sqrt(air_temperature / self.nominal_air_temperature)
        return (
            _LOAD_SHARE * shaft_power + (1 - _LOAD_SHARE) * self.nominal_power * air
        ) / self.nominal_efficiency

    def input_for(self, internal_power: float) -> float:
        """The fuel heat that so much more internal power takes."""
        slope = polyval(self.nominal_power, polyder(self.fuel_curve)) if self.fuel_curve else None
        return (
            float(slope or _LOAD_SHARE / self.nominal_efficiency)
            * internal_power
            / self.mechanical_efficiency
        )

    def efficiency_by_temperatures(self, air: Floats, turbine_inlet: Floats, exhaust: Floats) -> Floats:
        """η = factor·(1 − (i5 − i1)/(i4 − i1)), from the power turbine's inlet (4) and exhaust (5)."""
        i1 = self.air_heat_capacity * (air - ZERO_CELSIUS)
        i4, i5 = (
            np.polyval(self.combustion_enthalpy[::-1], (t - ZERO_CELSIUS) / 100)
            for t in (turbine_inlet, exhaust)
        )
        return np.where((i1 < i5) & (i5 < i4), self.thermal_factor * (1 - (i5 - i1) / (i4 - i1)), np.nan)


def has_known_intake(drive: Drive | None) -> bool:
    return isinstance(drive, GasTurbine | ElectricDrive)
