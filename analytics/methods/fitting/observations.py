"""The steady, metered points of a unit's history that a passport can be fitted to."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from analytics.methods.condition.points import is_steady
from analytics.methods.history import History
from analytics.methods.performance import measure
from analytics.methods.sensors.findings import Finding, apply_findings
from units.physics.arrays import take

COLUMNS = ["speed", "inlet_flow", "head", "efficiency", "pressure_ratio", "zrt"]
"""`zrt` is Z·R·T at suction."""
_HOURLY, _LONGER = ("h", 100), ("6h", 300)
_HELD = 0.015
_WILD = 5  # robust sds


def observations(pieces: Iterable[tuple[History, Sequence[Finding]]]) -> pd.DataFrame:
    """By time, in SI units. A long log is averaged, since a meter's noise would flatten the curves."""
    tables = [table for history, findings in pieces for table in _measured(history, findings)]
    if not tables:
        return pd.DataFrame(columns=COLUMNS, index=pd.DatetimeIndex([]), dtype=float)
    return _means(_means(pd.concat(tables).sort_index(), *_HOURLY), *_LONGER)


def _measured(history: History, findings: Sequence[Finding]) -> Iterable[pd.DataFrame]:
    trusted, steady = apply_findings(history, findings), is_steady(history)
    for rows, machine, gas in history.parts(needs_map=False):
        readings = take(trusted.readings, rows)
        result = measure(machine, gas, readings, take(trusted.doubts, rows))
        zrt = readings["p_in"] * result.inlet_flow / result.mass_flow
        values = vars(result) | {"speed": readings["speed"], "zrt": zrt}
        table = pd.DataFrame({name: values[name] for name in COLUMNS}, index=history.times[rows])
        table = table[steady[rows]].dropna()
        if len(table):
            yield _means(table, *_HOURLY)


def _means(rows: pd.DataFrame, period: str, fewest: int) -> pd.DataFrame:
    """If there are periods enough: each one's mean if the speed held through it, or else its first row."""
    start = pd.DatetimeIndex(rows.index).floor(period)
    if start.nunique() < fewest:
        return rows
    periods = rows.groupby(start)
    means = periods.mean()
    has_moved = periods["speed"].std() > _HELD * means["speed"]
    return means.mask(has_moved, periods.first()).set_axis(rows.index[~start.duplicated()])


def without_outliers(rows: pd.DataFrame) -> pd.DataFrame:
    """Without flows that no map spans, and points far from a quadratic through the others."""
    flow = rows["inlet_flow"] / rows["speed"]
    rows = rows[(flow > 0.45 * flow.median()) & (flow < 1.9 * flow.median())]
    flow, speed = (rows["inlet_flow"] / rows["speed"]).to_numpy(), rows["speed"].to_numpy()
    is_kept = _is_usual(np.log(flow) - np.median(np.log(flow)), 0.02)
    x, n = flow / np.median(flow) - 1, speed / np.median(speed) - 1
    terms = np.column_stack([1 + 0 * x, x, x * x, n])
    targets = np.log(np.column_stack([rows["head"] / speed**2, rows["efficiency"]]))
    for _ in range(4):
        misses = targets - terms @ np.linalg.lstsq(terms[is_kept], targets[is_kept])[0]
        is_kept = _is_usual(misses[:, 0], 0.002) & _is_usual(misses[:, 1], 0.002)
    return rows[is_kept]


def _is_usual(deviations: np.ndarray, least_sd: float) -> np.ndarray:
    return np.asarray(
        np.abs(deviations) <= _WILD * max(1.4826 * float(np.median(np.abs(deviations))), least_sd)
    )
