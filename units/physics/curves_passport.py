"""Passports given as digitised speed lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from units.physics.arrays import Floats, Ints, PerRow
from units.physics.compression import PASSPORT_ISENTROPIC_EXPONENT
from units.physics.interpolation import monotone_cubic
from units.physics.passport import MapPoint, Passport, continuation

# Each line is tabulated once on these positions: a look-up is several times as fast as a spline.
_FIRST, _LAST, _PER_SPAN = -2, 3, 2048
_POSITIONS = np.linspace(_FIRST, _LAST, (_LAST - _FIRST) * _PER_SPAN + 1)
# The slope beyond an end is the mean over this much of the line: its last two points alone are noisy.
_END = 0.1


@dataclass(frozen=True)
class SpeedLine:
    """`head` and `efficiency` have a row (inlet flow, value) for each point, by rising flow.

    `surge` is the flow at surge, on a fitted map that knows it.
    """

    speed: float
    head: Floats
    efficiency: Floats
    surge: float = np.nan

    @property
    def flow_range(self) -> tuple[float, float]:
        """The flows for which both curves are known."""
        return max(self.head[0, 0], self.efficiency[0, 0]), min(self.head[-1, 0], self.efficiency[-1, 0])


class CurvesPassport(Passport):
    """The fan laws carry each line to the speed asked for; between two lines the results are blended."""

    def __init__(
        self,
        nominal_speed: float,
        speed_range: tuple[float, float],
        lines: Sequence[SpeedLine],
        is_fitted: bool = False,
    ) -> None:
        super().__init__(nominal_speed, speed_range)
        lines = sorted(lines, key=lambda line: line.speed)
        self._speeds = np.array([line.speed for line in lines])
        self._surge, self._choke = np.array([line.flow_range for line in lines]).T / self._speeds
        self.is_fitted, self._true_surge = is_fitted, np.array([line.surge for line in lines]) / self._speeds
        head = [_tabulate(line.head, line.flow_range) / line.speed**2 for line in lines]
        efficiency = [np.minimum(_tabulate(line.efficiency, line.flow_range), 1) for line in lines]
        # The last line stands twice, so that every line has a next one.
        self._head = np.concatenate([*head, head[-1]])
        self._efficiency = np.concatenate([*efficiency, efficiency[-1]])

    def flow_range(self, speed: Floats) -> tuple[Floats, Floats]:
        return (
            np.interp(speed, self._speeds, self._surge) * speed,
            np.interp(speed, self._speeds, self._choke) * speed,
        )

    def surge_flow(self, speed: Floats) -> Floats:
        return np.interp(speed, self._speeds, self._true_surge if self.is_fitted else self._surge) * speed

    def along(self, position: Floats, speed: Floats, k: PerRow = PASSPORT_ISENTROPIC_EXPONENT) -> MapPoint:
        line, between = _split(np.interp(speed, self._speeds, np.arange(self._speeds.size)))
        node, beyond = _split(np.clip((position - _FIRST) * _PER_SPAN, 0, _POSITIONS.size - 2))
        index = line * _POSITIONS.size + node

        def look_up(table: Floats) -> Floats:
            slower, faster = (
                _blend(part.take(index), part[1:].take(index), beyond)
                for part in (table, table[_POSITIONS.size :])
            )
            return _blend(slower, faster, between)

        surge, choke = self.flow_range(speed)
        flow = _blend(surge, choke, position)
        return MapPoint(position, flow, look_up(self._head) * speed**2, look_up(self._efficiency))


def _blend(first: Floats, second: Floats, weight: Floats) -> Floats:
    return first + (second - first) * weight


def _split(value: Floats) -> tuple[Ints, Floats]:
    """Whole and fractional parts; NaN goes into the fraction."""
    whole = np.fmax(value, 0).astype(np.intp)
    return whole, value - whole


def _tabulate(points: Floats, flow_range: tuple[float, float]) -> Floats:
    surge, choke = flow_range
    curve = partial(monotone_cubic, (points[:, 0] - surge) / (choke - surge), points[:, 1])
    first, second, last_but_one, last = np.log(curve(np.array([0, _END, 1 - _END, 1])))
    log_slopes = ((second - first) / _END, (last - last_but_one) / _END)
    return curve(np.clip(_POSITIONS, 0, 1)) * continuation(_POSITIONS, log_slopes)
