"""States of a gas, with the derivatives that carry them to nearby states."""

from dataclasses import dataclass

import numpy as np

from units.physics.arrays import Floats, PerRow


@dataclass(frozen=True)
class State:
    """One state per array element. `dz_dlnp` is ∂Z/∂ln p at constant T, `dz_dt` is ∂Z/∂T at constant p."""

    pressure: Floats
    temperature: Floats
    gas_constant: PerRow
    z: Floats
    dz_dlnp: Floats
    dz_dt: Floats

    @property
    def density(self) -> Floats:
        return self.pressure / (self.z * self.gas_constant * self.temperature)

    @property
    def volume_slopes(self) -> tuple[Floats, Floats]:
        """Derivatives of ln(Z·R·T) by pressure and by temperature."""
        return self.dz_dlnp / (self.z * self.pressure), self.dz_dt / self.z + 1 / self.temperature

    def moved(self, pressure: Floats, temperature: Floats) -> "State":
        """The state an instrument's error away, to first order."""
        z = self._moved_z(np.log(pressure / self.pressure), temperature - self.temperature)
        return State(pressure, temperature, self.gas_constant, z, self.dz_dlnp, self.dz_dt)

    def _moved_z(self, dlnp: Floats, dt: Floats) -> Floats:
        return self.z + self.dz_dlnp * dlnp + self.dz_dt * dt


@dataclass(frozen=True)
class CaloricState(State):
    """A state of a model that also knows enthalpy, entropy and isobaric heat capacity, all per kg."""

    enthalpy: Floats
    entropy: Floats
    heat_capacity: Floats

    @property
    def dh_dlnp(self) -> Floats:
        return -self.gas_constant * self.temperature**2 * self.dz_dt

    def moved(self, pressure: Floats, temperature: Floats) -> "CaloricState":
        dlnp, dt = np.log(pressure / self.pressure), temperature - self.temperature
        z = self._moved_z(dlnp, dt)
        dh = self.heat_capacity * dt + self.dh_dlnp * dlnp
        # T·ds = dh − v·dp, with v·dp/T = Z·R·d ln p
        ds = 2 * dh / (temperature + self.temperature) - self.gas_constant * (z + self.z) / 2 * dlnp
        return CaloricState(
            pressure,
            temperature,
            self.gas_constant,
            z,
            self.dz_dlnp,
            self.dz_dt,
            self.enthalpy + dh,
            self.entropy + ds,
            self.heat_capacity,
        )
