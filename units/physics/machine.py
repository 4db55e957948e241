"""A unit as the methods see it: its passport, condition, instruments and limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.drive import ElectricDrive, GasTurbine
from units.physics.passport import Passport

Readings: TypeAlias = dict[str, Floats]
"""Quantity name to its values in SI units, NaN where unknown. The `PROCESS` names are always there."""

PROCESS = ("p_in", "p_out", "t_in", "t_out", "speed")
METERS = ("inlet_flow", "flow", "confuser_dp")


@dataclass(frozen=True)
class Instrument:
    """Errors of an instrument: in its quantity's unit or, if `relative`, as fractions of the reading."""

    sd: float
    max_error: float
    relative: bool = False

    def sd_at(self, reading: Floats) -> PerRow:
        return self.sd * np.abs(reading) if self.relative else self.sd

    def max_error_at(self, reading: Floats) -> PerRow:
        return self.max_error * np.abs(reading) if self.relative else self.max_error


@dataclass(frozen=True)
class Condition:
    """Factors on the passport's values, and the relative sd of what then remains unknown."""

    head_factor: PerRow = 1.0
    efficiency_factor: PerRow = 1.0
    head_sd: PerRow = 0.0
    efficiency_sd: PerRow = 0.0
    flow_factor: PerRow = 1.0


@dataclass(frozen=True)
class Limits:
    p_out_max: float = math.inf
    t_out_max: float = math.inf
    surge_margin: float = 0.1


@dataclass(frozen=True)
class Machine:
    """`confuser_coefficient` is A in Q = A·√(Δp/ρ1), with Q in m³/s.

    `heating_value` is the fuel's, per standard m³, where that is not the pumped gas.
    """

    passport: Passport
    instruments: Mapping[str, Instrument]
    condition: Condition = Condition()
    limits: Limits = Limits()
    confuser_coefficient: float | None = None
    drive: ElectricDrive | GasTurbine | None = None
    heating_value: float | None = None
