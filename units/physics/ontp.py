"""The correlations of the design norm ONTP 51-1-85, as Adamenko et al. (2000) use them."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.compression import Compression, Slopes, logarithmic_mean, second_weight
from units.physics.constants import AIR_GAS_CONSTANT, KGF_CM2, MJ, NATURAL_GAS_EMISSION, ZERO_CELSIUS
from units.physics.state import State

_AIR_DENSITY = 1.206
_WILDEST_EFFICIENCY = 1.5  # keeps k finite when a thermometer is wrong


def default_gas_constant(density: PerRow) -> PerRow:
    return AIR_GAS_CONSTANT * _AIR_DENSITY / density


@dataclass(frozen=True)
class Ontp:
    """`density` is the dry gas's at standard conditions; `standard_density` is the one it is metered by.

    Carbon dioxide and nitrogen are mole fractions. `as_published` keeps the paper's two misprints
    (docs/methods.md) and serves only to reproduce its example.
    """

    density: PerRow
    carbon_dioxide: PerRow
    nitrogen: PerRow
    gas_constant: PerRow
    standard_density: PerRow
    as_published: bool = False

    model: ClassVar[str] = "ontp"
    pressure_limit: ClassVar[float] = 120 * KGF_CM2
    temperature_range: ClassVar[tuple[float, float]] = (250.0, 370.0)
    emission_factor: ClassVar[float] = NATURAL_GAS_EMISSION

    @property
    def heating_value(self) -> PerRow:
        """49.9 MJ for each kg that is not carbon dioxide (1.83 kg/m³) or nitrogen (1.165 kg/m³)."""
        return 49.9 * MJ * (self.density - 1.83 * self.carbon_dioxide - 1.165 * self.nitrogen)

    def state(self, pressure: Floats, temperature: Floats) -> State:
        p = np.minimum(pressure, self.pressure_limit) / KGF_CM2
        t = np.clip(temperature, *self.temperature_range)
        per_pressure = 0.345e-2 * self.density / _AIR_DENSITY - 0.446e-3
        by_pressure = (p - 6) * per_pressure + 0.015
        by_temperature = 1.3 - 0.0144 * (t - 283.2)
        return State(
            pressure,
            temperature,
            self.gas_constant,
            z=1 - by_pressure * by_temperature,
            dz_dlnp=-p * per_pressure * by_temperature * (pressure <= self.pressure_limit),
            dz_dt=0.0144 * by_pressure * (t == temperature),
        )

    def compression(self, suction: State, discharge: State, efficiency: Floats | None = None) -> Compression:
        """The compression along T2/T1 = ε^σ, where σ = (k − 1)/(kη)."""
        log_ratio = np.log(discharge.pressure / suction.pressure)
        mean_temperature = logarithmic_mean(suction.temperature, discharge.temperature)
        warming = discharge.temperature - suction.temperature
        heat_capacity, expansion = self._caloric(suction, discharge)
        if efficiency is None:
            # k/(k − 1) = heat_capacity/(1 + X·η) and η = (k − 1)/(kσ), solved together
            k_ratio = heat_capacity - expansion * log_ratio * mean_temperature / warming
            k_ratio = np.maximum(k_ratio, heat_capacity / (1 + expansion * _WILDEST_EFFICIENCY))
        else:
            k_ratio = heat_capacity / (1 + expansion * efficiency)
        zr = suction.z * self.gas_constant
        return Compression(zr * mean_temperature * log_ratio, zr * warming * k_ratio, k_ratio / (k_ratio - 1))

    def slopes(self, suction: State, discharge: State, compression: Compression) -> tuple[Slopes, Slopes]:
        by_ratio = 1 / np.log(discharge.pressure / suction.pressure)
        by_warming = 1 / (discharge.temperature - suction.temperature)
        weight = second_weight(suction.temperature, discharge.temperature)
        z_by_p, z_by_t = suction.dz_dlnp / (suction.z * suction.pressure), suction.dz_dt / suction.z
        head = Slopes(
            z_by_p - by_ratio / suction.pressure,
            by_ratio / discharge.pressure,
            z_by_t + (1 - weight) / suction.temperature,
            weight / discharge.temperature,
        )
        return head, Slopes(z_by_p, np.zeros_like(z_by_p), z_by_t - by_warming, by_warming)

    def _caloric(self, suction: State, discharge: State) -> tuple[Floats, Floats]:
        """(K0 + D)/Z̄ and X, at the mean of both states."""
        critical_p = 30.168 * (
            0.05993 * (26.831 - self.density) + self.carbon_dioxide - 0.392 * self.nitrogen
        )
        critical_t = 88.25 * (1.7591 * (0.56364 + self.density) - self.carbon_dioxide - 1.681 * self.nitrogen)
        temperature = (suction.temperature + discharge.temperature) / 2
        pressure = (suction.pressure + discharge.pressure) / (2 * KGF_CM2)
        z = (suction.z + discharge.z) / 2
        molar = (5.65 + 0.017 * (temperature - ZERO_CELSIUS)) * self.density / _AIR_DENSITY
        if self.as_published:
            pressure, ideal = pressure + 1.033, 5.15 + molar / 1.987
        else:
            ideal = (5.15 + molar) / 1.987
        pi, by_tau = pressure / critical_p, critical_t / temperature
        expansion = ((1.23 + 0.12 * pi) * by_tau**2 - 0.061) * pi * by_tau / z
        return (ideal + pi * (2.46 + 0.12 * pi) * by_tau**2 * by_tau) / z, expansion
