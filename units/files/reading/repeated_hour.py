"""The hour that the clocks show twice: the order of rows tells which pass a record is of."""

import numpy as np
import pandas as pd

from units.files.reading.problems import Problems
from units.physics.arrays import Bools, Times, groups
from units.text import gettext as _

_STAMPS = ["line", "later", "order"]
_DISORDER = 0.1  # the share of steps against the flow of time that an ordered file may have


def set_aside(records: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The records whose time is certain; and the others, with their piece's `order`: 1, −1, or 0."""
    is_twice = (records["time"] != records["later"]).to_numpy()
    if not is_twice.any():
        return records.drop(columns="later"), records.iloc[:0]
    certain = records[~is_twice]
    steps = certain.groupby(_series(certain))["time"].diff().dropna()
    forth, back = (steps > pd.Timedelta(0)).sum(), (steps < pd.Timedelta(0)).sum()
    order = 0 if min(forth, back) > _DISORDER * (forth + back) else 1 if forth >= back else -1
    return certain.drop(columns="later"), records[is_twice].assign(order=order)


def settle(records: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """Those that `set_aside` kept, in the file's order, each with its moment."""
    records = records.reset_index(drop=True)
    is_second, is_lost = np.zeros((2, len(records)), bool)
    days = records["time"].dt.floor("180D")
    for _key, rows in groups(records.groupby([*_series(records), days]).ngroup().to_numpy()):
        order = records["order"].iloc[rows[0]]
        own = records.iloc[rows[:: order or 1]]
        second, is_certain = _second_pass(own["time"].to_numpy())
        if not is_certain or not order:  # rows that merely come twice show nothing
            is_first = ~own.drop(columns=_STAMPS).duplicated().to_numpy()
            second[is_first], is_certain = _second_pass(own["time"].to_numpy()[is_first])
            is_lost[own.index[~is_first]], own, second = True, own[is_first], second[is_first]
        is_second[own.index] = second
        if not order:
            cause = _(
                "the clocks showed this time twice, and the rows are in no order that tells which is meant. "
                "Sort them, or write offsets"
            )
            problems.refuse(own["line"].to_numpy(), lambda index, cause=cause: cause)  # type: ignore[misc]
            is_lost[own.index] = True
        elif not is_certain:
            message = _(
                "%(place)s: the clocks showed this time twice, and the order of rows does not tell which is "
                "meant. "
                "The first row with such a time is taken as the earlier."
            ) % {"place": problems.place(own["line"].iloc[0])}
            problems.tally("twice", 1, lambda count, message=message: message)  # type: ignore[misc]
    records["time"] = records["time"].mask(is_second, records["later"])
    return records[~is_lost].drop(columns=["later", "order"])


def _series(records: pd.DataFrame) -> list[pd.Series]:
    return [records[name] for name in ("unit", "target") if name in records]


def _second_pass(clock: Times) -> tuple[Bools, bool]:
    """Which rows come after the clocks went back, and whether their order shows it."""
    turns = np.flatnonzero(np.diff(clock) <= np.timedelta64(0))
    if turns.size == 1:
        return np.arange(clock.size) > turns[0], True
    return pd.Index(clock).duplicated(), False
