"""A unit's actual passport over time: factors on head, efficiency and flow, and how well they are known."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from units.physics.arrays import Bools, Columns, Floats, Times, as_columns, spans, take
from units.physics.machine import Machine, Readings, speed_departure

FACTORS = ["head_factor", "efficiency_factor", "flow_factor"]
ERRORS = ["head_sd", "efficiency_sd", "head_slope", "efficiency_slope"]
USUAL = ["speed", "t_in"]
EFFECTS = ["head_per_speed", "head_per_kelvin"]
COLUMNS = ["time", "version", "rows", *FACTORS, *ERRORS, *USUAL, *EFFECTS]
"""`version` is the index of the passport version. A slope is the curve's ∂ln/∂ln flow at work.

The factors multiply the passport's values, on top of the unit's own. `rows` is 0 at a maintenance event.
The head factor holds at the `USUAL` speed and suction temperature, and moves by `EFFECTS` · `departures`:
the fan laws are exact only at one Mach number.
"""

DRIFT = 0.002
"""How far each factor may wander in a day; it grows as √age."""
_MOST_SD = 0.15
DAY = np.timedelta64(1, "D")
_KINDS = {"time": "datetime64[us]", "version": "int64", "rows": "int64"}
_NO_NODES = pd.DataFrame({column: np.empty(0, _KINDS.get(column, "float")) for column in COLUMNS})


def departures(speed: Floats, t_in: Floats, usual: Floats) -> Floats:
    """From the usual speed (as a logarithm) and temperature, no further than effects can be trusted."""
    with np.errstate(all="ignore"):
        return np.nan_to_num([speed_departure(speed, usual[0]), np.clip(t_in - usual[1], -6, 6)])


@dataclass(frozen=True)
class Calibration:
    """`nodes` has the `COLUMNS`, in the order of time. It is empty without any independent flow."""

    nodes: pd.DataFrame

    @classmethod
    def none(cls) -> "Calibration":
        return cls(_NO_NODES)

    @cached_property
    def columns(self) -> Columns:
        return as_columns(self.nodes)

    def of_version(self, version: int) -> Columns | None:
        if self.nodes.empty or not (is_own := self.columns["version"] == version).any():
            return None
        return take(self.columns, is_own)

    def apply(self, machine: Machine, version: int, times: Times, readings: Readings) -> Machine | None:
        """The machine as it was at each time; None if this version of the passport has no calibration."""
        if (nodes := self.of_version(version)) is None:
            return None
        origin = nodes["time"][0]
        known, at = (nodes["time"] - origin) / DAY, (times - origin) / DAY

        def between(values: Floats) -> Floats:
            return np.interp(at, known, values)

        after = np.searchsorted(known, at)
        since, until = at - np.append(-np.inf, known)[after], np.append(known, np.inf)[after] - at
        with np.errstate(divide="ignore"):
            age = 1 / (1 / since + 1 / until)  # a random walk that is pinned at both ends
        # An event's node beyond the measured ones pins nothing, and its own sd already holds the drift.
        first, last = np.flatnonzero(nodes["rows"])[[0, -1]]
        age[((after > 0) & (after <= first)) | ((after > last) & (after < known.size))] = 0
        # Where the factors differ across a gap, the change may have come at any time in it.
        unsure = age / (since + until)
        logs = np.log([nodes[name] for name in FACTORS]).T
        steps = np.diff(logs, axis=0, prepend=logs[:1], append=logs[-1:])[after].T

        def sd(name: str, own_step: Floats) -> Floats:
            slope = between(nodes[f"{name}_slope"])
            drifted = DRIFT**2 * (1 + slope**2) * age + unsure * (own_step - slope * steps[2]) ** 2
            return np.minimum(np.sqrt(between(nodes[f"{name}_sd"] ** 2) + drifted), _MOST_SD)

        head, efficiency, flow = (between(nodes[factor]) for factor in FACTORS)
        usual, effects = (np.array([between(nodes[name]) for name in names]) for names in (USUAL, EFFECTS))
        head *= np.exp((effects * departures(readings["speed"], readings["t_in"], usual)).sum(axis=0))
        own = machine.condition
        condition = replace(
            own,
            head_factor=own.head_factor * head,
            efficiency_factor=own.efficiency_factor * efficiency,
            flow_factor=flow,
            head_sd=sd("head", steps[0]),
            efficiency_sd=sd("efficiency", steps[1]),
        )
        return replace(machine, condition=condition)


_LEVEL = 0.15  # of a curve's own sd
_SD = 0.07  # relative
# The split between flow and head, and the effects, bear on an estimate only far from the usual regime.
_NOTICEABLE = {"flow_factor": 0.01, "head_per_speed": 0.02, "head_per_kelvin": 3e-4, "version": 0}


def settle(
    old: Calibration, new: Calibration
) -> tuple[Calibration, list[tuple[np.datetime64 | None, np.datetime64 | None]]]:
    """Keep the old nodes that hardly moved, so that one more day does not make a whole history stale.

    Also returns the periods in which the result noticeably differs from `old`; None is no bound.
    """
    if old.nodes.empty or new.nodes.empty:
        return new, [(None, None)] * (len(old.nodes) != len(new.nodes))
    before, after = old.columns, new.columns
    times = np.union1d(before["time"], after["time"])
    # A new node is compared with the last old one before it, which held there until now.
    held = take(before, np.maximum(before["time"].searchsorted(after["time"], "right") - 1, 0))
    age = (after["time"] - held["time"]) / DAY
    is_alike = _are_alike(held, after) & (age >= 0) & (age <= 2) & ((held["rows"] > 0) == (after["rows"] > 0))
    is_kept = is_alike & (age == 0) & (held["rows"] == after["rows"])
    nodes = pd.DataFrame({name: np.where(is_kept, held[name], after[name]) for name in COLUMNS})
    bounds, is_changed = [None, *times, None], ~np.isin(times, after["time"][is_alike])
    return Calibration(nodes), [(bounds[first], bounds[end + 1]) for first, end in spans(is_changed)]


def _are_alike(old: Columns, new: Columns) -> Bools:
    moves = {name: np.log(new[name] / old[name]) for name in (*FACTORS, "head_sd", "efficiency_sd")}
    usual, effects = (np.array([old[name] for name in names]) for names in (USUAL, EFFECTS))
    moves["head_factor"] -= (effects * departures(new["speed"], new["t_in"], usual)).sum(axis=0)
    tests = [np.abs(new[name] - old[name]) <= most for name, most in _NOTICEABLE.items()]
    for name in ("head", "efficiency"):
        level = moves[f"{name}_factor"] - new[f"{name}_slope"] * moves["flow_factor"]
        tests += [np.abs(level) <= _LEVEL * new[f"{name}_sd"], np.abs(moves[f"{name}_sd"]) <= _SD]
    return np.asarray(np.all(tests, axis=0))
