"""Newly read rows against stored ones: nothing stored is overwritten unless that is asked for."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from units.files.csv_output import DECIMALS
from units.files.quantities import GAUGE_COLUMNS
from units.physics.arrays import Bools

OUTCOMES = ("added", "completed", "replaced", "unchanged", "conflicts")


@dataclass(frozen=True)
class Merge:
    """`rows` are whole, and are the ones to write; `before` is what they were, unless they are `added`.

    `counts` are by `OUTCOMES`. `conflicts` have `time`, `line`, and one `column` as `stored` and `incoming`.
    """

    rows: pd.DataFrame
    before: pd.DataFrame
    added: Bools
    counts: Counter[str]
    conflicts: pd.DataFrame


def all_added(rows: pd.DataFrame) -> Merge:
    return Merge(rows, rows, np.ones(len(rows), bool), Counter(added=len(rows)), pd.DataFrame())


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
    is_added = ~np.isin(new["time"].to_numpy(), stored["time"].to_numpy())
    if is_added.all():
        return all_added(new)
    old = new[["time"]].merge(stored, on="time", how="left")
    before, after = (comparable(table).drop(columns="time") for table in (old, new))
    differs = (before - after).abs() > 10.0**-DECIMALS  # what `gpa read` printed is the same reading
    taken = differs | (before.isna() & after.notna())
    contradicts = differs.any(axis=1).to_numpy()
    completes = taken.any(axis=1).to_numpy() & ~contradicts & ~is_added
    rows = old.assign(
        **{c: np.where(taken[GAUGE_COLUMNS.get(c, c)], new[c], old[c]) for c in stored.columns.drop("time")}
    )
    counts = Counter(
        {
            "added": int(is_added.sum()),
            "completed": int(completes.sum()),
            "replaced" if replace else "conflicts": int(contradicts.sum()),
            "unchanged": int((~(is_added | completes | contradicts)).sum()),
        }
    )
    refused = np.flatnonzero(contradicts & (not replace))
    column = differs.to_numpy()[refused].argmax(axis=1)
    conflicts = (
        incoming.iloc[refused]
        .reindex(columns=["time", "line"])
        .assign(
            column=differs.columns[column],
            stored=before.to_numpy()[refused, column],
            incoming=after.to_numpy()[refused, column],
        )
    )
    is_written = is_added | completes | (contradicts & replace)
    return Merge(rows[is_written], old[is_written], is_added[is_written], counts, conflicts)
