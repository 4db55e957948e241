"""Drives: power and fuel by the rating (ONTP 51-1-85), and a turbine's efficiency by its temperatures."""

from dataclasses import dataclass

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.constants import STANDARD_PRESSURE, ZERO_CELSIUS

_LOAD_SHARE = 0.75  # of a turbine's nominal fuel; the rest is burnt at any load


@dataclass(frozen=True)
class ElectricDrive:
    power: float
    nominal_efficiency: float
    mechanical_efficiency: float

    def available_power(self, air_temperature: float, air_pressure: float) -> float:
        return self.power

    def input_for(self, internal_power: float) -> float:
        """What so much more internal power draws."""
        return internal_power / self.mechanical_efficiency / self.nominal_efficiency


@dataclass(frozen=True)
class GasTurbine:
    """`combustion_enthalpy` is a polynomial of t/100 in °C; it and `air_heat_capacity` are in kJ/kg."""

    nominal_power: float
    nominal_efficiency: float
    nominal_air_temperature: float
    mechanical_efficiency: float
    condition_factor: float
    temperature_factor: float
    overload: float
    thermal_factor: float
    air_heat_capacity: float
    combustion_enthalpy: tuple[float, ...]

    def available_power(self, air_temperature: float, air_pressure: float) -> float:
        """N0·min(condition_factor·(1 − temperature_factor·(T − T0)/T)·δ, overload)."""
        derating = 1 - self.temperature_factor * (1 - self.nominal_air_temperature / air_temperature)
        share = self.condition_factor * derating * air_pressure / STANDARD_PRESSURE
        return self.nominal_power * min(max(share, 0), self.overload)

    def fuel_heat(self, shaft_power: Floats, air_temperature: PerRow, air_pressure: PerRow) -> Floats:
        """(0.75·N + 0.25·N0·δ·√(T/T0)) / η0."""
        air = air_pressure / STANDARD_PRESSURE * np.sqrt(air_temperature / self.nominal_air_temperature)
        return (
            _LOAD_SHARE * shaft_power + (1 - _LOAD_SHARE) * self.nominal_power * air
        ) / self.nominal_efficiency

    def input_for(self, internal_power: float) -> float:
        """The fuel heat that so much more internal power takes."""
        return _LOAD_SHARE * internal_power / self.mechanical_efficiency / self.nominal_efficiency

    def efficiency_by_temperatures(self, air: Floats, turbine_inlet: Floats, exhaust: Floats) -> Floats:
        """η = factor·(1 − (i5 − i1)/(i4 − i1)), from the power turbine's inlet (4) and exhaust (5)."""
        i1 = self.air_heat_capacity * (air - ZERO_CELSIUS)
        i4, i5 = (
            np.polyval(self.combustion_enthalpy[::-1], (t - ZERO_CELSIUS) / 100)
            for t in (turbine_inlet, exhaust)
        )
        return np.where((i1 < i5) & (i5 < i4), self.thermal_factor * (1 - (i5 - i1) / (i4 - i1)), np.nan)
