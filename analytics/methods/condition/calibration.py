"""A unit's actual passport over time: factors on head, efficiency and flow, and how well they are known."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from units.physics.arrays import Floats, Times, spans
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
        kinds = dict.fromkeys(COLUMNS, "float") | {
            "time": "datetime64[us]",
            "version": "int64",
            "rows": "int64",
        }
        return cls(pd.DataFrame({column: pd.Series(dtype=kind) for column, kind in kinds.items()}))

    def apply(self, machine: Machine, version: int, times: Times, readings: Readings) -> Machine | None:
        """The machine as it was at each time; None if this version of the passport has no calibration."""
        nodes = self.nodes[self.nodes["version"] == version]
        if nodes.empty:
            return None
        origin = nodes["time"].to_numpy()[0]
        known, at = (nodes["time"].to_numpy() - origin) / DAY, (times - origin) / DAY

        def between(values: pd.Series | Floats) -> Floats:
            return np.interp(at, known, values)

        after = np.searchsorted(known, at)
        since, until = at - np.append(-np.inf, known)[after], np.append(known, np.inf)[after] - at
        with np.errstate(divide="ignore"):
            age = 1 / (1 / since + 1 / until)  # a random walk that is pinned at both ends
        # Where the factors differ across a gap, the change may have come at any time in it.
        unsure = age / (since + until)
        logs = np.log(nodes[FACTORS].to_numpy())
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


# Changes smaller than these move no estimate by more than about 0.05%.
_NOTICEABLE = dict.fromkeys([*FACTORS, "head_sd", "efficiency_sd"], 3e-4) | {
    "head_slope": 0.02,
    "efficiency_slope": 0.02,
    "speed": 0.5,
    "t_in": 0.1,
    "head_per_speed": 5e-3,
    "head_per_kelvin": 5e-5,
    "version": 0,
    "rows": 0,
}


def settle(
    old: Calibration, new: Calibration
) -> tuple[Calibration, list[tuple[np.datetime64 | None, np.datetime64 | None]]]:
    """Keep the old nodes that hardly moved, so that one more day does not make a whole history stale.

    Also returns the periods in which the result differs from `old`; None is no bound.
    """
    before, after = old.nodes.set_index("time"), new.nodes.set_index("time")
    times = before.index.union(after.index)
    moves = (before.reindex(times) - after.reindex(times)).abs()
    same = (moves[list(_NOTICEABLE)] <= pd.Series(_NOTICEABLE)).all(axis=1)
    nodes = pd.concat([before.loc[times[same]], after.drop(times[same])]).sort_index().reset_index()
    bounds = [None, *times.to_numpy(), None]
    return Calibration(nodes), [(bounds[first], bounds[end + 1]) for first, end in spans(~same.to_numpy())]
