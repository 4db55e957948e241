"""The record of an import's writes, from which it can be undone.

It is a NumPy archive: the times of the rows `added`; and of the others their `times`, the names of the
`columns`, which cells were `changed`, and what they were `before`.
"""

import io

import numpy as np

from units.files.merging import Merge
from units.models import Import, ImportChange
from units.storage.writing import SeriesWriter, period_of


def record_change(upload: Import, series: str, owner: int, merged: Merge) -> None:
    if merged.rows.empty:
        return
    times, columns, content = (
        merged.rows["time"].to_numpy(),
        list(merged.rows.columns.drop("time")),
        io.BytesIO(),
    )
    before = after = np.empty((0, len(columns)))
    if not merged.added.all():
        before, after = (
            own.loc[~merged.added, columns].to_numpy(float) for own in (merged.before, merged.rows)
        )
    np.savez_compressed(
        content,
        added=np.diff(
            times[merged.added].astype("datetime64[us]").astype(np.int64), prepend=0
        ),  # steps pack well
        times=times[~merged.added],
        columns=columns,
        changed=(before != after) & ~(np.isnan(before) & np.isnan(after)),
        before=before,
    )
    first, last = period_of(times)
    upload.changes.create(
        series=series,
        owner=owner,
        first=first,
        last=last,
        has_replaced=merged.counts["replaced"] > 0,
        content=content.getvalue(),
    )


def revert(writer: SeriesWriter, change: ImportChange) -> int:
    """Returns how many rows that was."""
    kept = np.load(io.BytesIO(change.content))
    added, times, columns = (
        np.cumsum(kept["added"]).astype("datetime64[us]"),
        kept["times"],
        kept["columns"].tolist(),
    )
    writer.delete(change.series, change.owner, added)
    if times.size:
        rows = writer.load(change.series, change.owner, times)
        rows = rows[rows["time"].isin(times)].copy()
        own = np.isin(
            times, rows["time"].to_numpy()
        )  # the others went with an earlier import that was undone
        rows[columns] = np.where(kept["changed"][own], kept["before"][own], rows[columns])
        writer.write(change.series, change.owner, rows)
        writer.flush()
    return int(added.size + times.size)
