"""A unit as the methods see it: its passport, condition, instruments and limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.drive import Drive
from units.physics.passport import MapPoint, Passport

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
class Factors:
    """A unit's condition: its head, efficiency and flow over the passport's, its fuel over the rating's.

    The head factor holds at `usual_speed`, and moves with speed as the unit's calibration says.
    """

    head: float = 1
    efficiency: float = 1
    flow: float = 1
    fuel: float = 1
    head_per_speed: float = 0
    usual_speed: float = 1

    def head_at(self, speed: Floats) -> PerRow:
        if not self.head_per_speed:
            return self.head
        return self.head * np.exp(self.head_per_speed * speed_departure(speed, self.usual_speed))

    def apply(self, point: MapPoint, speed: Floats) -> MapPoint:
        """A point of the passport's map as the unit has it."""
        efficiency = np.minimum(point.efficiency * self.efficiency, 1)
        return MapPoint(
            point.position, point.inlet_flow * self.flow, point.head * self.head_at(speed), efficiency
        )


def speed_departure(speed: Floats, usual: PerRow) -> Floats:
    """As a logarithm, and no further than a calibration's effect of speed can be trusted."""
    return np.clip(np.log(speed / usual), -0.1, 0.1)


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
    drive: Drive | None = None
    heating_value: float | None = None
