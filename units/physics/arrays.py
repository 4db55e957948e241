"""Array types, and row selection for records of arrays."""

import dataclasses
from collections.abc import Iterator
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Times: TypeAlias = NDArray[np.datetime64]
"""Moments in UTC."""
PerRow: TypeAlias = Floats | float
"""One value for each row, or one for them all."""
Columns: TypeAlias = dict[str, NDArray[Any]]
"""A table as arrays by name, where a DataFrame would cost more than the arithmetic."""
Rows: TypeAlias = Ints | Bools | slice

T = TypeVar("T")


def take(value: T, rows: Rows | int) -> T:
    """Select rows of every array in a dataclass or dict, at any depth. All else is shared."""
    if isinstance(value, np.ndarray):
        return value[rows] if value.ndim else value  # type: ignore[return-value]
    if isinstance(value, dict):
        return {  # type: ignore[return-value]
            key: item[rows] if type(item) is np.ndarray and item.ndim else take(item, rows)
            for key, item in value.items()
        }
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return type(value)(**take(vars(value), rows))
    return value


def put(target: T, rows: Rows, source: T) -> None:
    """The reverse of `take`: write every array of `source` into those rows of its twin in `target`."""
    if isinstance(target, np.ndarray):
        target[rows] = source
    elif isinstance(target, dict):
        for key, item in target.items():
            put(item, rows, source[key])  # type: ignore[index]
    else:
        put(vars(target), rows, vars(source))


def as_columns(table: Any) -> Columns:
    """Of a DataFrame."""
    return {name: values.to_numpy() for name, values in table.items()}


def groups(labels: Ints) -> Iterator[tuple[int, Ints]]:
    """Each distinct label, with the rows that carry it in their order."""
    order = np.argsort(labels, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1):
        if rows.size:
            yield int(labels[rows[0]]), rows


def spans(flags: Bools) -> list[tuple[int, int]]:
    """The first index of each run of True, and the index after its last."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))
