"""Frozen values, and straight lines that a historian drew across a gap.

A stretch is a fault only if it is very unlikely for this sensor, judged by how the sensor behaves just
before and after it. So a fixed speed, a governor's jitter and a coarse gauge are none.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.methods.history import History
from analytics.methods.sensors.findings import FROZEN, Finding, from_flags
from units.files.quantities import QUANTITIES
from units.physics.arrays import Bools, Floats, Ints
from units.physics.drive import ElectricDrive
from units.physics.machine import METERS, PROCESS

CONTEXT = 100
"""Rows on each side of a stretch that show the sensor's usual behaviour."""
SHORTEST = np.timedelta64(2, "h")
FEWEST_ROWS = 6

_BRIDGE = 10  # unknown values that do not break a stretch
_HALF_DIGITS = [5 * 10.0**power for power in range(-5, 1)]  # what rounding may bend a line by
_CHANCE = 1e-9
_FEWEST_CHANGES = 10
_QUANTITIES = (*PROCESS, *METERS, "fuel", "t_turbine_in", "t_exhaust")
_ALIVE_AT_REST = ("t_in", "t_out")


@dataclass(frozen=True)
class _Series:
    """A sensor's known values; `rows` are their places in the history."""

    rows: Ints
    hours: Floats
    values: Floats
    running: Bools

    def sides(self, first: int, last: int) -> tuple[slice, slice]:
        before, after = self.rows.searchsorted([self.rows[first] - CONTEXT, self.rows[last] + CONTEXT + 1])
        return slice(before, first), slice(last + 1, after)


def find_straight(history: History) -> tuple[list[Finding], list[tuple[int, int]]]:
    """The findings; and the first and last rows of every long stretch, whether it is a fault or not."""
    findings, stretches = [], []
    hours = (history.times - history.times[:1]) / np.timedelta64(1, "h")
    for quantity, values, sd in _sensors(history):
        rows = np.flatnonzero(~np.isnan(values) & (~history.stopped | (quantity in _ALIVE_AT_REST)))
        if rows.size < FEWEST_ROWS:
            continue
        series = _Series(rows, hours[rows], values[rows], ~history.stopped[rows])
        flags = np.zeros(hours.size, bool)
        for first, last, is_fault in (*_constants(series), *_lines(series, sd)):
            stretches.append((int(rows[first]), int(rows[last])))
            flags[rows[first] : rows[last] + 1] |= is_fault
        findings += from_flags(flags, history.times, FROZEN, quantity)
    return findings, stretches


def _sensors(history: History) -> Iterator[tuple[str, Floats, float]]:
    """Each quantity as it was logged (the barometer would bend a gauge pressure), and its sd or 0."""
    machine = history.machines[-1]
    slowest, fastest = machine.passport.speed_range
    for name in _QUANTITIES:
        if name == "speed" and (isinstance(machine.drive, ElectricDrive) or fastest < 1.02 * slowest):
            continue
        quantity, instrument = QUANTITIES[name], machine.instruments.get(name)
        sd = instrument.sd / quantity.measure.scale if instrument and not instrument.relative else 0
        for column in (quantity.column, quantity.gauge_column):
            if column in history.logged:
                yield name, history.logged[column].to_numpy(float), sd


def _stretches(series: _Series, holds: Bools, width: int) -> Iterator[tuple[int, int]]:
    """First and last index of the long stretches; `holds` is a test on each `width` values in a row."""
    holds = holds & (series.rows[width - 1 :] - series.rows[: 1 - width] < width + _BRIDGE)
    edges = np.flatnonzero(np.diff(holds, prepend=False, append=False))
    first, last = edges[::2], edges[1::2] + width - 2
    lasting = series.hours[last] - series.hours[first] >= SHORTEST / np.timedelta64(1, "h") - 1e-6
    long = (last - first + 1 >= FEWEST_ROWS) & lasting
    return zip(first[long].tolist(), last[long].tolist(), strict=True)


def _by_chance(usual: Bools) -> float:
    """The most steps in a row that chance explains, if each is as common as in `usual`."""
    return math.log(_CHANCE) / math.log((usual.sum() + 1) / (usual.size + 2))


def _constants(series: _Series) -> Iterator[tuple[int, int, bool]]:
    for first, last in _stretches(series, np.diff(series.values) == 0, 2):
        yield first, last, series.running[first : last + 1].sum() >= 3 and _is_frozen(series, first, last)


def _is_frozen(series: _Series, first: int, last: int) -> bool:
    sides = [np.abs(np.diff(series.values[side][series.running[side]])) for side in series.sides(first, last)]
    sides = [steps for steps in sides if steps.size >= _FEWEST_CHANGES]
    changes = [steps[steps > 0] for steps in sides]
    if sum(map(len, changes)) < _FEWEST_CHANGES:
        return False
    allowed = max(_by_chance(steps == 0) for steps in sides)
    resolution = np.concatenate(changes).min()
    nearest = [changes[0][-20:], changes[-1][:20]]
    if any(len(steps) and np.median(steps) < 1.5 * resolution for steps in nearest):
        # A coarse gauge, or jitter, leaves a value by one step. A thawing sensor jumps.
        jump = np.abs(np.diff(series.values[last : last + 2])).sum()
        return bool(jump > 3.5 * resolution and last - first > 2 * allowed)
    return last - first > allowed


def _lines(series: _Series, sd: float) -> Iterator[tuple[int, int, bool]]:
    """Lines are sought as exact ones, and as ones that were rounded when they were written."""
    hours, values = series.hours, series.values
    share = (hours[1:-1] - hours[:-2]) / (hours[2:] - hours[:-2])
    bend = values[:-2] + (values[2:] - values[:-2]) * share - values[1:-1]
    moving = (values[2:] != values[1:-1]) | (values[1:-1] != values[:-2])
    exact = 2e-6 * np.maximum(np.abs(values[1:-1]), 1)  # single precision, printed with seven digits
    for rounding in (0, *(half for half in _HALF_DIGITS if sd / 100 < half <= sd / 2)):
        straight = np.abs(bend) <= exact + rounding
        for first, last in _stretches(series, straight, 3):
            before, after = series.sides(first, last)
            triples = np.r_[before.start : before.stop - 2, after.start : after.stop - 2]
            triples, tolerance = triples[moving[triples]], exact[first] + rounding
            is_rare = triples.size >= _FEWEST_CHANGES and last - first - 1 > _by_chance(straight[triples])
            yield (
                first,
                last,
                is_rare
                and _is_rough(bend[triples], tolerance)
                and _is_a_slope(series, first, last, tolerance),
            )


def _is_rough(bends: Floats, tolerance: float) -> bool:
    """A smooth course is straight wherever it turns from one bend to the other; only a rough one is not."""
    sizes = np.abs(bends)
    least = max(tolerance, sizes[sizes > tolerance].min(initial=np.inf) / 1.5)
    return bool(np.mean(bends[1:] * bends[:-1] < 0) > 0.25 and np.quantile(sizes, 0.75) > 2 * least)


def _is_a_slope(series: _Series, first: int, last: int, tolerance: float) -> bool:
    hours, values = series.hours[first + 1 : last], series.values[first + 1 : last]  # the ends may be chance
    rise = values[-1] - values[0]
    chord = np.interp(hours, hours[[0, -1]], values[[0, -1]])
    is_monotone = (np.diff(values) * rise >= 0).all()
    return bool(abs(rise) > 6 * tolerance and is_monotone and np.abs(values - chord).max() <= 3 * tolerance)
