"""Newly read rows against stored ones: nothing stored is overwritten unless that is asked for."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from units.files.csv_output import DECIMALS
from units.files.quantities import GAUGE_COLUMNS
from units.physics.arrays import Times

OUTCOMES = ("added", "completed", "replaced", "unchanged", "conflicts")


@dataclass(frozen=True)
class Merge:
    """`rows` are whole, and are the ones to write. `counts` are by `OUTCOMES`."""

    rows: pd.DataFrame
    counts: Counter[str]
    conflicts: Times


def merge(
    stored: pd.DataFrame,
    incoming: pd.DataFrame,
    replace: bool,
    comparable: Callable[[pd.DataFrame], pd.DataFrame] = lambda table: table,
) -> Merge:
    """Both tables have a `time`; `comparable` turns a table's gauge pressures into absolute ones.

    An incoming row may fill a stored row's empty cells. If it contradicts a cell, the stored row stays
    as it is or, with `replace`, takes the new values. An empty incoming cell erases nothing.
    """
    new = incoming.reindex(columns=stored.columns).reset_index(drop=True)
    old = new[["time"]].merge(stored, on="time", how="left")
    is_added = ~new["time"].isin(stored["time"]).to_numpy()
    before, after = (comparable(table).drop(columns="time") for table in (old, new))
    differs = (before - after).abs() > 10.0**-DECIMALS  # what `gpa read` printed is the same reading
    taken = differs | (before.isna() & after.notna())
    contradicts = differs.any(axis=1).to_numpy()
    completes = taken.any(axis=1).to_numpy() & ~contradicts & ~is_added
    for column in stored.columns.drop("time"):
        old[column] = np.where(taken[GAUGE_COLUMNS.get(column, column)], new[column], old[column])
    counts = Counter(
        {
            "added": int(is_added.sum()),
            "completed": int(completes.sum()),
            "replaced" if replace else "conflicts": int(contradicts.sum()),
            "unchanged": int((~(is_added | completes | contradicts)).sum()),
        }
    )
    conflicts = new["time"].to_numpy()[contradicts & (not replace)]
    return Merge(old[is_added | completes | (contradicts & replace)], counts, conflicts)
