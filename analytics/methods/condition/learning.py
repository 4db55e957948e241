"""Learning the calibration from metered points.

The logarithms of the three factors are a random walk from day to day. Both its steps and the points'
errors have heavy tails (Student's t), so that a wild meter reading is ignored and a real jump is followed.
The most likely course comes from reweighted least squares on a banded system.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.methods.condition.calibration import (
    COLUMNS,
    DAY,
    DRIFT,
    EFFECTS,
    FACTORS,
    USUAL,
    Calibration,
    departures,
)
from analytics.methods.grouping import rolling_quantile
from analytics.methods.history import History
from units.files.times import local_clock
from units.physics.arrays import Columns, Floats, Ints, Times, groups, take
from units.physics.passport import Passport

_START_SD = np.array([0.10, 0.10, 0.04])  # head, efficiency, flow: before anything is known
_WORK_SD = np.array([0.03, 0.03, 0.02])  # what a wash, repair or overhaul may change
_EFFECT_SD = np.array([0.2, 0.002])  # of ln head by ln speed and by kelvins: before anything is known
_SHARED_ERROR = 0.005  # of a point: what averaging its rows does not remove
_FLOORS = (0.005, 0.02)  # no passport has the machine's own shape more closely
_SLOPE_RANGE = 0.3  # how much ∂ln/∂ln flow of a curve differs between loads
_TAILS = 3.0
_HEAVIEST_TAIL = 2.5  # the 95% point may be this many times a normal one; beyond are outliers
_NEAR = 81  # points that tell the scatter at a time
_STEPS = 12


def learn(history: History, points: Columns) -> Calibration:
    """From metered points. Each version of the passport is calibrated apart."""
    events = np.array([time for time, _kind in history.renewals], "datetime64[us]")
    parts = []
    for version, rows in groups(history.version_at(points["time"])):
        own = take(points, rows)
        day = local_clock(own["time"], history.station.zone).astype("datetime64[D]")
        chain = _Chain.of(own["time"], day, np.unique(events[history.version_at(events) == version]))
        nodes = _smooth(history.machines[version].passport, own, chain)
        parts.append(nodes | {"version": np.full(chain.times.size, version)})
    if not parts:
        return Calibration.none()
    return Calibration(pd.DataFrame({name: np.concatenate([own[name] for own in parts]) for name in COLUMNS}))


@dataclass(frozen=True)
class _Chain:
    """A node for each metered day, and one on each side of every maintenance event."""

    times: Times
    node_of_point: Ints
    step_variance: Floats

    @classmethod
    def of(cls, times: Times, day: Times, events: Times) -> "_Chain":
        stretch = day.astype(np.int64) * (events.size + 1) + events.searchsorted(times, "right")
        middles = pd.Series(times).groupby(stretch).transform("median").to_numpy()
        nodes = np.unique(np.concatenate([middles, events - np.timedelta64(1, "us"), events]))
        variance = np.maximum(np.diff(nodes) / DAY, 0.01)[:, None] * DRIFT**2
        return cls(
            nodes, nodes.searchsorted(middles), variance + np.isin(nodes[1:], events)[:, None] * _WORK_SD**2
        )

    def total(self, values: Floats) -> Floats:
        return np.bincount(self.node_of_point, values, self.times.size).astype(float)

    def mean(self, values: Floats) -> Floats:
        """By node; one without points takes its neighbours' mean."""
        count = np.bincount(self.node_of_point, minlength=self.times.size)
        known = np.flatnonzero(count)
        return np.interp(np.arange(count.size), known, self.total(values)[known] / count[known])


def _smooth(passport: Passport, points: Columns, chain: _Chain) -> Columns:
    speed, rows = points["speed"], points["rows"]
    flow = points["reduced_flow"] * speed / passport.nominal_speed
    measured = np.array([points["head_residual"], points["efficiency_residual"]])
    noise = np.array([points["head_noise"], points["efficiency_noise"]])

    def curves(shift: Floats | float) -> Floats:
        point = passport.at(flow * np.exp(-shift), speed)
        return np.log([point.head, point.efficiency])

    state: Floats = np.zeros((chain.times.size, 3))
    state[:, :2] = np.transpose(
        [rolling_quantile(chain.mean(rolling_quantile(values, 5)), 7) for values in measured]
    )
    unshifted, meter_variance = measured + curves(0), points["flow_noise"] ** 2 / rows
    usual = np.array([chain.mean(rolling_quantile(points[name], _NEAR)) for name in USUAL])
    away = departures(speed, points["t_in"], usual[:, chain.node_of_point])
    meter_error = np.zeros(rows.size)
    effects: Floats = np.zeros(2)
    for step in range(_STEPS + 1):
        at = state[chain.node_of_point].T
        # Linearised at the most likely true flow. At the meter's own, its noise would favour a flat curve.
        shift = at[2] + meter_error
        slope = (curves(shift - 0.03) - curves(shift + 0.03)) / 0.06
        residual = unshifted - curves(shift) - slope * meter_error - at[:2]
        target = residual + at[:2] - slope * at[2]
        residual[0] -= effects @ away
        expected = noise**2 / rows + slope**2 * meter_variance + _SHARED_ERROR**2
        excess = np.array([rolling_quantile(misfit, _NEAR) for misfit in residual**2 / expected]) / 0.455
        variance = expected * np.maximum(excess, 1)
        by_meter = meter_variance + (variance[0] - expected[0]) / np.maximum(slope[0] ** 2, 0.1)
        meter_error = np.clip(-residual[0] * slope[0] * by_meter / variance[0], -0.1, 0.1)
        weight = (_TAILS + 2) / (_TAILS + (residual**2 / variance).sum(axis=0)) / variance
        jumps = (np.diff(state, axis=0) ** 2 / chain.step_variance).sum(axis=1)
        step_variance = chain.step_variance * np.maximum((_TAILS + jumps) / (_TAILS + 1), 1)[:, None]
        if step < _STEPS:
            state, effects = _solve(chain, step_variance, weight, slope, target, away)

    nodes: Columns = {"time": chain.times, "rows": chain.total(rows).astype(int)}
    nodes |= zip(FACTORS + USUAL, (*np.exp(state).T, *usual), strict=True)
    nodes |= {name: np.full(chain.times.size, own) for name, own in zip(EFFECTS, effects, strict=True)}
    for index, name in enumerate(("head", "efficiency")):
        # What the estimate needs is this curve's level where the unit works: its own factor and the flow's.
        typical = chain.mean(rolling_quantile(slope[index], _NEAR))
        walk = step_variance[:, index] + typical[1:] ** 2 * step_variance[:, 2]
        level = _walk_variance(
            chain.total(np.minimum(weight[index], 1 / variance[index])), walk, _START_SD[index] ** 2
        )
        # Away from the measured loads it matters how the level is split between the two factors.
        split = 1 / (_START_SD[2] ** -2 + np.sum(weight[0] * (slope[0] - np.median(slope[0])) ** 2))
        level += _SLOPE_RANGE**2 * split
        scatter = _scatter(residual[index], points[f"{name}_scatter"]) - noise[index] ** 2
        nodes[f"{name}_sd"] = np.sqrt(level + chain.mean(np.maximum(scatter, 0)) + _FLOORS[index] ** 2)
        nodes[f"{name}_slope"] = typical
    return nodes


def _solve(
    chain: _Chain, step_variance: Floats, weight: Floats, slope: Floats, target: Floats, away: Floats
) -> tuple[Floats, Floats]:
    """Least squares for target = own factor − slope·flow factor (+ effects·away, for head).

    The walk's steps are further terms. The two effects are eliminated, which leaves a banded system.
    """
    from scipy.linalg import solveh_banded

    count = chain.times.size
    bands = np.zeros((4, count, 3))  # band k couples an unknown to the kth after it
    for index in (0, 1):
        bands[0, :, index] += chain.total(weight[index])
        bands[0, :, 2] += chain.total(weight[index] * slope[index] ** 2)
        bands[2 - index, :, index] -= chain.total(weight[index] * slope[index])
    stiffness = 1 / step_variance
    bands[0, :-1] += stiffness
    bands[0, 1:] += stiffness
    bands[3, :-1] -= stiffness
    bands[0, 0] += 1 / _START_SD**2

    def right_side(values: Floats) -> Floats:
        weighted = weight * values
        return np.transpose(
            [*map(chain.total, weighted), -chain.total((weighted * slope).sum(axis=0))]
        ).ravel()

    sides = np.array([right_side(target), *(right_side(np.array([row, 0 * row])) for row in away)])
    solved = solveh_banded(bands.reshape(4, -1)[: 3 * count], sides.T, lower=True)
    reduced = (away * weight[0]) @ np.vstack([target[0], away]).T - sides[1:] @ solved
    effects = np.linalg.solve(reduced[:, 1:] + np.diag(1 / _EFFECT_SD**2), reduced[:, 0])
    return np.clip((solved[:, 0] - solved[:, 1:] @ effects).reshape(count, 3), -0.7, 0.7), effects


def _walk_variance(information: Floats, steps: Floats, start: float) -> Floats:
    """The variance at each node of a random walk that is observed with this information."""

    def carried(information: list[float], steps: list[float], known: float) -> list[float]:
        result = [known]
        for gained, step in zip(information, steps, strict=False):
            result.append((result[-1] + gained) / (1 + step * (result[-1] + gained)))
        return result

    forward = carried(information.tolist(), steps.tolist(), 1 / start)
    backward = carried(information[::-1].tolist(), steps[::-1].tolist(), 0)[::-1]
    return 1 / (information + forward + backward)


def _scatter(residual: Floats, within: Floats) -> Floats:
    """The variance of single rows about the calibration. The meter's own share is not taken off.

    It is read from the tail, where the interval is tested, unless outliers would blow that up.
    """
    size = np.abs(residual)
    between = np.minimum(
        rolling_quantile(size, _NEAR, 0.95) / 1.96, _HEAVIEST_TAIL * rolling_quantile(size, _NEAR) / 0.6745
    )
    return between**2 + rolling_quantile(within**2, _NEAR)
