"""The GERG-2008 equation of state, through pyaga8."""

from array import array
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pyaga8

from units.physics.arrays import Floats, Ints, PerRow, groups
from units.physics.compression import Compression, real_gas_slopes, sandberg_colby_head
from units.physics.constants import KJ, KPA, MOLAR_GAS_CONSTANT, MPA, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from units.physics.state import CaloricState
from units.physics.surrogate import WORTH_FITTING, Surrogate, approximate

COMPONENTS = (
    "methane", "nitrogen", "carbon_dioxide", "ethane", "propane", "isobutane", "n_butane",
    "isopentane", "n_pentane", "hexane", "heptane", "octane", "nonane", "decane", "hydrogen",
    "oxygen", "carbon_monoxide", "water", "hydrogen_sulfide", "helium", "argon",
)  # fmt: skip

# Net heats of combustion at 20 °C in kJ/mol, after ISO 6976.
_HEATS = {
    "methane": 802.65, "ethane": 1428.74, "propane": 2043.23, "isobutane": 2648.26, "n_butane": 2657.45,
    "isopentane": 3264.89, "n_pentane": 3271.83, "hexane": 3887.01, "heptane": 4501.53, "octane": 5115.87,
    "nonane": 5731.22, "decane": 6345.85, "hydrogen": 241.76, "carbon_monoxide": 282.95,
    "hydrogen_sulfide": 517.97,
}  # fmt: skip
_CARBON_ATOMS = {
    "methane": 1, "ethane": 2, "propane": 3, "isobutane": 4, "n_butane": 4, "isopentane": 5, "n_pentane": 5,
    "hexane": 6, "heptane": 7, "octane": 8, "nonane": 9, "decane": 10, "carbon_monoxide": 1,
    "carbon_dioxide": 1,
}  # fmt: skip
_CO2_MOLAR_MASS = 0.04401

# What a polynomial may be off by, in the order of `_properties`. Tight enough that a result does not
# depend, in its printed digits, on whether its row was computed alone or among thousands.
_TOLERANCE = np.array([1e-6, 1e-7, 1e-4, 1e-6, 0.02, 1e-4, 0.1])


class Mixtures:
    """Compositions: a row for each, with the amounts of `COMPONENTS` in any common unit.

    With `keeps_fits`, each one's last two fits are kept, for going over the same readings several times.
    """

    def __init__(self, amounts: Floats, *, keeps_fits: bool = False) -> None:
        self.fits: dict[int, deque[Surrogate]] | None = {} if keeps_fits else None
        present = amounts.any(axis=0)
        self._components = [COMPONENTS[index] for index in np.flatnonzero(present)]
        self._fractions = amounts[:, present] / amounts.sum(axis=1, keepdims=True)
        self._standard = np.full((2, len(amounts)), np.nan)
        self.molar_heat = self._fractions @ [_HEATS.get(name, 0) * KJ for name in self._components]
        self.carbon_atoms = self._fractions @ [_CARBON_ATOMS.get(name, 0) for name in self._components]
        self._equation = pyaga8.Gerg2008()

    def equation(self, index: int) -> Any:
        """The equation of state, set to one composition until the next call."""
        composition = pyaga8.Composition()
        for component, fraction in zip(self._components, self._fractions[index].tolist(), strict=True):
            setattr(composition, component, fraction)
        self._equation.set_composition(composition)
        self._equation.calc_molar_mass()
        return self._equation

    def standard_densities(self, indices: Ints) -> Floats:
        """In kg/m³ and in mol/m³, at standard conditions."""
        wanted = np.bincount(indices.ravel(), minlength=len(self._fractions)) > 0
        for index in np.flatnonzero(wanted & np.isnan(self._standard[0])).tolist():
            molar_mass, _, per_litre, *_ = _solve(
                self.equation(index), STANDARD_PRESSURE, STANDARD_TEMPERATURE
            )
            self._standard[:, index] = molar_mass * per_litre, 1000 * per_litre
        return self._standard[:, indices]


@dataclass(frozen=True)
class Gerg2008:
    """`sample` is each row's index into `mixtures`; with no dimension, it serves all rows."""

    mixtures: Mixtures
    sample: Ints

    model: ClassVar[str] = "gerg2008"
    pressure_limit: ClassVar[float] = 70 * MPA
    temperature_range: ClassVar[tuple[float, float]] = (200.0, 700.0)

    @classmethod
    def of(cls, composition: Mapping[str, float], *, keeps_fits: bool = False) -> "Gerg2008":
        amounts = np.zeros((1, len(COMPONENTS)))
        amounts[0, [COMPONENTS.index(name) for name in composition]] = list(composition.values())
        return cls(Mixtures(amounts, keeps_fits=keeps_fits), np.array(0))

    @property
    def standard_density(self) -> PerRow:
        return self.mixtures.standard_densities(self.sample)[0]

    @property
    def heating_value(self) -> PerRow:
        return self.mixtures.standard_densities(self.sample)[1] * self.mixtures.molar_heat[self.sample]

    @property
    def emission_factor(self) -> PerRow:
        mixtures = self.mixtures
        return _CO2_MOLAR_MASS * mixtures.carbon_atoms[self.sample] / mixtures.molar_heat[self.sample]

    def state(self, pressure: Floats, temperature: Floats) -> CaloricState:
        exists = np.isfinite(pressure + temperature) & (pressure > 0) & (temperature > 0)
        if self.sample.ndim == 0 and exists.all():
            values = self._approximate(int(self.sample), pressure, temperature)
        else:
            values = self._by_sample(np.flatnonzero(exists), pressure, temperature)
        gas_constant, z, dz_dlnp, dz_dt, enthalpy, entropy, heat_capacity = values
        entropy -= gas_constant * np.log(np.where(exists, pressure, np.nan))
        return CaloricState(
            pressure, temperature, gas_constant, z, dz_dlnp, dz_dt, enthalpy, entropy, heat_capacity
        )

    def compression(
        self, suction: CaloricState, discharge: CaloricState, efficiency: Floats | None = None
    ) -> Compression:
        return Compression(sandberg_colby_head(suction, discharge), discharge.enthalpy - suction.enthalpy)

    slopes = staticmethod(real_gas_slopes)

    def stand_in_error(self, pressure: Floats, temperature: Floats) -> float:
        """The largest relative error of Z as `state` gives it for these states, against the library's own."""
        exact = self._properties(self.sample, pressure, temperature)[1]
        return float(np.abs(self.state(pressure, temperature).z / exact - 1).max())

    def _by_sample(self, known: Ints, pressure: Floats, temperature: Floats) -> Floats:
        """A fit for each composition that has rows enough; the library, in one sweep, for the rest."""
        values = np.full((_TOLERANCE.size, pressure.size), np.nan)
        sample = np.broadcast_to(self.sample, pressure.shape)[known]
        is_common = np.bincount(sample)[sample] >= WORTH_FITTING
        common, rare = known[is_common], known[~is_common]
        for index, members in groups(sample[is_common]):
            rows = common[members]
            values[:, rows] = self._approximate(index, pressure[rows], temperature[rows])
        values[:, rare] = self._properties(sample[~is_common], pressure[rare], temperature[rare])
        return values

    def _approximate(self, index: int, pressure: Floats, temperature: Floats) -> Floats:
        known = None if self.mixtures.fits is None else self.mixtures.fits.setdefault(index, deque(maxlen=2))
        return approximate(partial(self._properties, index), pressure, temperature, _TOLERANCE, known)

    def _properties(self, sample: Ints | int, pressure: Floats, temperature: Floats) -> Floats:
        """R, Z, ∂Z/∂ln p, ∂Z/∂T, h, s + R·ln p and cp from the library; all are smooth in p and T."""
        solved, current, equation = array("d"), -1, None
        samples = np.broadcast_to(sample, pressure.shape).tolist()
        for index, p, t in zip(samples, pressure.tolist(), temperature.tolist(), strict=True):
            if index != current:
                current, equation = index, self.mixtures.equation(index)
            solved.extend(_solve(equation, p, t))
        molar_mass, z, density, dp_dd, dp_dt, h, s, cp = np.array(solved).reshape(-1, 8).T
        per_kg = 1000 / molar_mass
        return np.array(
            [
                MOLAR_GAS_CONSTANT * per_kg,
                z,
                z * (1 - pressure / KPA / (density * dp_dd)),
                z * (dp_dt / (density * dp_dd) - 1 / temperature),
                h * per_kg,
                (s + MOLAR_GAS_CONSTANT * np.log(pressure)) * per_kg,
                cp * per_kg,
            ]
        )


def _solve(equation: Any, pressure: float, temperature: float) -> tuple[float, ...]:
    """One state in the library's units (g, mol, litre, kPa), or NaN where it finds none."""
    equation.pressure = pressure / KPA
    equation.temperature = temperature
    try:
        equation.calc_density(0)
    except (RuntimeError, ValueError):
        return (np.nan,) * 8
    equation.calc_properties()
    e = equation
    return e.mm, e.z, e.d, e.dp_dd, e.dp_dt, e.h, e.s, e.cp
