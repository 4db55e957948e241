"""A short Benedict–Webb–Rubin equation, for gas of which only the standard density is known."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.compression import Compression, polytropic_head, real_gas_slopes
from units.physics.constants import AIR_GAS_CONSTANT, MJ, MPA, NATURAL_GAS_EMISSION
from units.physics.state import CaloricState

_AIR_DENSITY = 1.205


@dataclass(frozen=True)
class Bwr:
    """Z = 1 + B(τ)·x + C(τ)·x², where x = π/(τZ) is the reduced density.

    Enthalpy, entropy and heat capacity follow from it and from the ideal-gas enthalpy
    (2.6R + 149)·T + 1.225·T² J/kg.
    """

    standard_density: PerRow

    model: ClassVar[str] = "bwr"
    pressure_limit: ClassVar[float] = 15 * MPA
    temperature_range: ClassVar[tuple[float, float]] = (240.0, 400.0)
    emission_factor: ClassVar[float] = NATURAL_GAS_EMISSION

    @property
    def heating_value(self) -> PerRow:
        return 49 * MJ * self.standard_density  # a lean gas with 1 mol% of inerts

    def state(self, pressure: Floats, temperature: Floats) -> CaloricState:
        relative_density = self.standard_density / _AIR_DENSITY
        gas_constant = AIR_GAS_CONSTANT / relative_density
        by_tau = (99.8 + 162.8 * relative_density) / temperature
        by_tau3 = by_tau * by_tau * by_tau
        ideal_x = pressure / ((4.67 - 0.1 * relative_density) * MPA) * by_tau
        b = 0.1237 - 0.3468 * by_tau - 0.1188 * by_tau3
        c = 0.0291 - 0.0273 * by_tau + 0.039 * by_tau3
        z = _gas_root(b * ideal_x, c * ideal_x**2)
        x = ideal_x / z
        first = (0.3468 * by_tau + 0.3564 * by_tau3) * x  # τ·B′·x
        second = (0.0273 * by_tau - 0.117 * by_tau3) * x * x  # τ·C′·x²
        by_density = z + b * x + 2 * c * x * x  # ∂(Zx)/∂x
        by_temperature = z + first + second  # ∂(Zτ)/∂τ

        ideal_cp0 = 2.6 * gas_constant + 149
        residual_h = z - 1 - first - second / 2
        residual_s = np.log(z / pressure) - b * x - first - (c * x * x + second) / 2
        residual_cp = (0.7128 - 0.117 * x) * by_tau3 * x + by_temperature**2 / by_density - 1
        return CaloricState(
            pressure,
            temperature,
            gas_constant,
            z,
            dz_dlnp=z * (1 - z / by_density),
            dz_dt=z * (by_temperature / by_density - 1) / temperature,
            enthalpy=(ideal_cp0 + 1.225 * temperature + gas_constant * residual_h) * temperature,
            entropy=ideal_cp0 * np.log(temperature) + 2.45 * temperature + gas_constant * residual_s,
            heat_capacity=ideal_cp0 + 2.45 * temperature + gas_constant * residual_cp,
        )

    def compression(
        self, suction: CaloricState, discharge: CaloricState, efficiency: Floats | None = None
    ) -> Compression:
        return Compression(polytropic_head(suction, discharge), discharge.enthalpy - suction.enthalpy)

    slopes = staticmethod(real_gas_slopes)


def _gas_root(a: Floats, b: Floats) -> Floats:
    """The largest root of Z³ − Z² − aZ − b, by Newton's method from above; NaN if it is not reached."""
    z = 1 + np.maximum(a + b, 0)
    for _ in range(40):
        step = (((z - 1) * z - a) * z - b) / ((3 * z - 2) * z - a)
        z = z - step
        if not (np.abs(step) > 1e-10).any():
            break
    return np.where((np.abs(step) <= 1e-10) & (z > 0), z, np.nan)
