"""The equations that tie a unit's readings to its passport, linearised and made independent.

With flow at `position` on the speed line, the true readings must satisfy

    ln H(readings) = ln H(passport) + head deviation
    ln η(readings) = ln η(passport) + efficiency deviation
    ln Q(meter)    = ln Q(position), for each meter

The variables are the readings and the two deviations, each counted in its own standard deviations.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.methods.screening import Running
from units.physics.arrays import Floats, PerRow
from units.physics.compression import Compression
from units.physics.machine import PROCESS, Readings
from units.physics.meters import METER_POWERS, metered_inlet_flow
from units.physics.passport import MapPoint

DEVIATIONS = ("head", "efficiency")
_ALL = slice(None)


@dataclass(frozen=True)
class Problem:
    """Rows that all have the same `meters`."""

    running: Running
    meters: tuple[str, ...]

    @property
    def variables(self) -> tuple[str, ...]:
        return PROCESS + self.meters + DEVIATIONS

    @property
    def redundancy(self) -> int:
        return 1 + len(self.meters)

    def sd(self) -> dict[str, PerRow]:
        machine, readings = self.running.machine, self.running.readings
        sd = {name: machine.instruments[name].sd_at(readings[name]) for name in PROCESS + self.meters}
        return sd | {"head": machine.condition.head_sd, "efficiency": machine.condition.efficiency_sd}

    def passport_side(self, point: MapPoint) -> list[Floats]:
        """The right-hand sides of the equations, before deviations."""
        sides = [np.log(point.head), np.log(point.efficiency)]
        return sides + [np.log(point.inlet_flow)] * len(self.meters) if self.meters else sides


class Balances:
    """The equations linearised about the readings moved by `corrections` (variable × row, in sd).

    `offset` is their left-hand side carried back to zero corrections, so that to first order
    offset + gradient·corrections = passport side. After `whiten`, the errors of the equations are
    independent and of unit variance, and a sum of squared residuals is the objective.
    """

    def __init__(self, problem: Problem, corrections: Floats, efficiency: Floats | None) -> None:
        running = problem.running
        self.problem = problem
        self._sd = problem.sd()
        self._index = {name: index for index, name in enumerate(problem.variables)}
        self.readings: Readings = {
            name: running.readings[name] + corrections[self._index[name]] * self._sd[name]
            for name in PROCESS + problem.meters
        }
        self.suction = running.suction.moved(self.readings["p_in"], self.readings["t_in"])
        self.discharge = running.discharge.moved(self.readings["p_out"], self.readings["t_out"])
        self.compression: Compression = running.gas.compression(self.suction, self.discharge, efficiency)
        sides, slopes = self._equations()
        gradient = np.array([self.in_sd(row) for row in slopes])
        measured = len(self.readings)  # the deviations are linear, and not yet in `sides`
        self.offset = np.array(sides) - np.einsum(
            "evn,vn->en", gradient[:, :measured], corrections[:measured]
        )
        self._factor = _orthonormalise(gradient)
        self.gradient = gradient

    def whiten(self, sides: Sequence[Floats] | Floats, rows: slice = _ALL) -> list[Floats]:
        """Forward substitution; each side may have further axes before its rows."""
        result: list[Floats] = []
        for side, weights in zip(sides, self._factor, strict=True):
            for earlier, weight in zip(result, weights, strict=False):
                side = side - weight[rows] * earlier
            result.append(side * (1 / weights[-1][rows]))
        return result

    def residuals(self, point: MapPoint, rows: slice = _ALL) -> list[Floats]:
        sides = self.problem.passport_side(point)
        return self.whiten(
            [offset - side for offset, side in zip(self.offset[:, rows], sides, strict=True)], rows
        )

    def in_sd(self, slopes: dict[str, PerRow]) -> Floats:
        """Slopes by name as a variable × row array of slopes per standard deviation."""
        gradient = np.zeros((len(self._index), self.suction.z.size))
        for name, slope in slopes.items():
            gradient[self._index[name]] = slope * self._sd[name]
        return gradient

    @cached_property
    def density_slopes(self) -> dict[str, Floats]:
        by_p, by_t = self.suction.volume_slopes
        return {"p_in": 1 / self.suction.pressure - by_p, "t_in": -by_t}

    def _equations(self) -> tuple[list[Floats], list[dict[str, PerRow]]]:
        running, compression = self.problem.running, self.compression
        condition = running.machine.condition
        head, rise = running.gas.slopes(self.suction, self.discharge, compression)
        by_speed = 1 / self.readings["speed"]  # by the fan laws
        sides = [
            np.log(compression.head / condition.head_factor),
            np.log(compression.efficiency / condition.efficiency_factor),
        ]
        slopes: list[dict[str, PerRow]] = [
            head._asdict() | {"speed": -2 * by_speed, "head": -1.0},
            {name: a - b for name, a, b in zip(head._fields, head, rise, strict=True)} | {"efficiency": -1.0},
        ]
        for meter in self.problem.meters:
            reading = self.readings[meter]
            of_reading, of_density = METER_POWERS[meter]
            flow = metered_inlet_flow(running.machine, running.gas, meter, reading, self.suction)
            sides.append(np.log(flow / condition.flow_factor))
            by_state = {name: of_density * slope for name, slope in self.density_slopes.items()}
            slopes.append({**by_state, "speed": -by_speed, meter: of_reading / reading})
        return sides, slopes


def _orthonormalise(gradient: Floats) -> list[list[Floats]]:
    """Gram–Schmidt on the equations, in place. Returns the Cholesky factor of their covariance, by rows."""
    factor = []
    for index, equation in enumerate(gradient):
        weights = []
        for earlier in gradient[:index]:
            weights.append(np.einsum("vn,vn->n", equation, earlier))
            equation -= weights[-1] * earlier
        weights.append(np.sqrt(np.einsum("vn,vn->n", equation, equation)))
        equation /= weights[-1]
        factor.append(weights)
    return factor


def dot(first: Sequence[Floats] | Floats, second: Sequence[Floats] | Floats) -> Floats:
    """Σ over equations or variables."""
    total = first[0] * second[0]
    for a, b in zip(first[1:], second[1:], strict=True):
        total = total + a * b
    return total
