"""Records in any order in, and whole days in their order out, through a temporary file."""

import pickle
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
import pandas as pd

from units.physics.arrays import groups

_BATCH = 60_000
_DAY_START = np.timedelta64(1051_500, "ms")  # no round time, so that no scan of tags lies across two days


class Spool:
    """Without a file, everything stays in memory and comes out as one batch."""

    def __init__(self, file: BinaryIO | None) -> None:
        self._file, self._kept = file, list[pd.DataFrame]()
        self._days: dict[int, list[tuple[int, int]]] = {}
        self.rows = 0

    def add(self, records: pd.DataFrame) -> None:
        self.rows += len(records)
        if self._file is None:
            self._kept += [records] if len(records) else []
            return
        columns = {name: values.to_numpy() for name, values in records.items()}
        for day, rows in groups((columns["time"] - _DAY_START).astype("datetime64[D]").astype(np.int64)):
            self._days.setdefault(day, []).append((self._file.tell(), rows.size))
            pickle.dump(
                {name: values[rows] for name, values in columns.items()}, self._file, pickle.HIGHEST_PROTOCOL
            )

    def months(self) -> np.ndarray:
        """Each month of UTC that a spooled record may be in."""
        days = np.array(list(self._days), "datetime64[D]")
        return np.unique(np.concatenate([days, days + 1]).astype("datetime64[M]"))

    def batches(self) -> Iterator[list[pd.DataFrame]]:
        """Each has a table for each set of columns."""
        if self._file is None:
            yield from [self._kept] if self._kept else []
            return
        batch, count = dict[object, list[dict[str, np.ndarray]]](), 0
        for day in sorted(self._days):
            for offset, size in self._days[day]:
                self._file.seek(offset)
                part = pickle.load(self._file)
                batch.setdefault(tuple(part), []).append(part)
                count += size
            if count >= _BATCH or day == max(self._days):
                yield [
                    pd.DataFrame({n: np.concatenate([p[n] for p in own]) for n in own[0]})
                    for own in batch.values()
                ]
                batch, count = {}, 0
