"""Polytropic compression between two states."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.state import CaloricState, State

PASSPORT_ISENTROPIC_EXPONENT = 1.31
"""The k that a reduced passport is read with, unless the gas model brings its own."""


@dataclass(frozen=True)
class Compression:
    """One compression per array element."""

    head: Floats
    enthalpy_rise: Floats
    isentropic_exponent: PerRow = PASSPORT_ISENTROPIC_EXPONENT

    @property
    def efficiency(self) -> Floats:
        return self.head / self.enthalpy_rise


class Slopes(NamedTuple):
    """Derivatives of a quantity's logarithm by the pressures and temperatures at both ends."""

    p_in: Floats
    p_out: Floats
    t_in: Floats
    t_out: Floats


def logarithmic_mean(first: Floats, second: Floats) -> Floats:
    spread = (second - first) / (second + first)
    spread = np.where(spread == 0, 1e-30, spread)
    return (first + second) / 2 * spread / np.arctanh(spread)


def second_weight(first: Floats, second: Floats) -> Floats:
    """∂ln(logarithmic mean)/∂ln(second), to second order; the first's weight is the rest of 1."""
    return 0.5 + (second - first) / (second + first) / 6


def polytropic_head(suction: State, discharge: State) -> Floats:
    """H = ν·Z1·R·T1·(ε^(1/ν) − 1) with ν = ln ε / ln(Z2·T2/(Z1·T1)), in a form that holds for any ν."""
    mean = logarithmic_mean(suction.z * suction.temperature, discharge.z * discharge.temperature)
    return suction.gas_constant * mean * np.log(discharge.pressure / suction.pressure)


def sandberg_colby_head(suction: CaloricState, discharge: CaloricState) -> Floats:
    """H = Δh − ½(T1 + T2)·Δs."""
    mean_temperature = (suction.temperature + discharge.temperature) / 2
    return discharge.enthalpy - suction.enthalpy - mean_temperature * (discharge.entropy - suction.entropy)


def real_gas_slopes(
    suction: CaloricState, discharge: CaloricState, compression: Compression
) -> tuple[Slopes, Slopes]:
    """Slopes of the head, taken from its polytropic form, and of the enthalpy rise."""
    by_ratio = 1 / np.log(discharge.pressure / suction.pressure)
    weight = second_weight(suction.z * suction.temperature, discharge.z * discharge.temperature)
    (in_by_p, in_by_t), (out_by_p, out_by_t) = suction.volume_slopes, discharge.volume_slopes
    head = Slopes(
        (1 - weight) * in_by_p - by_ratio / suction.pressure,
        weight * out_by_p + by_ratio / discharge.pressure,
        (1 - weight) * in_by_t,
        weight * out_by_t,
    )
    by_rise = 1 / compression.enthalpy_rise
    rise = Slopes(
        -by_rise * suction.dh_dlnp / suction.pressure,
        by_rise * discharge.dh_dlnp / discharge.pressure,
        -by_rise * suction.heat_capacity,
        by_rise * discharge.heat_capacity,
    )
    return head, rise
