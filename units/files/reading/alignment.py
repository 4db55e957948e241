"""A log with one tag a row, as rows. Tags stamped at slightly different moments are one reading."""

import numpy as np
import pandas as pd

from units.files.log import NO_UNIT
from units.files.quantities import GAS_COLUMNS, GAUGE_COLUMNS, MASS_COLUMNS
from units.files.reading.problems import Problems
from units.files.reading.records import TARGETS
from units.physics.arrays import Ints, groups
from units.text import gettext as _

MOST_SECONDS = 30
"""By default the tolerance is this, or a third of the time between a tag's values if that is less."""
_SECOND, _MINUTE = 10**6, 60 * 10**6
_KIN = GAUGE_COLUMNS | {name: quantity.column for name, quantity in MASS_COLUMNS.items()}


def as_rows(records: pd.DataFrame, seconds: float | None, problems: Problems) -> list[pd.DataFrame]:
    """A table for each unit, and one for the station. A value that comes twice gets a row of its own."""
    tables, tolerances = {}, {}
    for unit, rows in groups(records["unit"].to_numpy()):
        own = records.iloc[rows].sort_values(["time", "line"])
        ticks, targets = own["time"].to_numpy().astype(np.int64), own["target"].to_numpy(np.int64)
        tolerances[unit] = _tolerance(ticks, targets) if seconds is None else round(seconds * _SECOND)
        aligned = _aligned(ticks, targets, tolerances[unit])
        _tell(problems, int((aligned != ticks).sum()), tolerances[unit] / _SECOND)
        tables[unit] = _pivot(own.assign(time=aligned.astype("datetime64[us]"))).assign(unit=unit)
    station = tables.get(NO_UNIT, pd.DataFrame())
    for column in station.columns.difference(["line", "time", "unit", *GAS_COLUMNS]):
        shared = station[["time", column]].dropna()
        for unit, table in tables.items():
            if unit != NO_UNIT and _KIN.get(column, column) not in {
                _KIN.get(name, name) for name in table.columns
            }:
                within = pd.Timedelta(microseconds=tolerances[unit])
                table[column] = pd.merge_asof(
                    table[["time"]], shared, on="time", direction="nearest", tolerance=within
                )[column]
    return list(tables.values())


def _tell(problems: Problems, count: int, seconds: float) -> None:
    message = _(
        "Values stamped within %(seconds).3g s of each other were taken as one reading; %(count)d were moved."
    )
    problems.tally("aligned", count, lambda total: message % {"seconds": seconds, "count": total})


def _tolerance(ticks: Ints, targets: Ints) -> int:
    order = np.argsort(targets, kind="stable")
    steps = np.diff(ticks[order])[np.diff(targets[order]) == 0]
    return int(min(MOST_SECONDS * _SECOND, np.median(steps[steps > 0]) / 3 if steps.any() else np.inf))


def _aligned(ticks: Ints, targets: Ints, tolerance: int) -> Ints:
    """A scan is no longer than the tolerance, and has each tag at one moment only.

    It takes its first stamp or, if its stamps differ, a whole minute within the tolerance of them all.
    """
    moments, firsts, moment = np.unique(ticks, return_index=True, return_inverse=True)
    tags = np.bitwise_or.reduceat(np.int64(1) << targets, firsts)
    starts = np.diff(moments, prepend=moments[0] - tolerance - 1) > tolerance
    heads = np.flatnonzero(starts)
    has_repeats = np.bitwise_or.reduceat(tags, heads) != np.add.reduceat(tags, heads)
    is_tangled = has_repeats | (np.maximum.reduceat(moments, heads) - moments[heads] > tolerance)
    begun = seen = 0
    for index in np.flatnonzero(is_tangled[np.cumsum(starts) - 1]).tolist():
        if starts[index] or seen & tags[index] or moments[index] - begun > tolerance:
            starts[index], begun, seen = True, moments[index], 0
        seen |= tags[index]
    first = moments[starts]
    last = np.maximum.reduceat(moments, np.flatnonzero(starts))
    minute = (first + _MINUTE // 2) // _MINUTE * _MINUTE
    is_between = (minute > np.append(0, last[:-1]) + tolerance) & (
        minute < np.append(first[1:] - tolerance, np.inf)
    )
    is_round = (last > first) & (last - minute <= tolerance) & (minute - first <= tolerance) & is_between
    return np.where(is_round, minute, first)[np.cumsum(starts)[moment] - 1]


def _pivot(records: pd.DataFrame) -> pd.DataFrame:
    records = records.assign(repeat=records.groupby(["time", "target"]).cumcount())
    rows = records.groupby(["time", "repeat"])
    row, table = rows.ngroup().to_numpy(), rows["line"].min().reset_index().drop(columns="repeat")
    for target, members in groups(records["target"].to_numpy()):
        values = np.full(len(table), np.nan)
        values[row[members]] = records["value"].to_numpy()[members]
        table[TARGETS[target]] = values
    return table
