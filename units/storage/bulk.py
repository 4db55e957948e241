"""Tables of numbers to and from PostgreSQL, by binary COPY, packed and unpacked by NumPy all at once.

NULL is NaN for a number, NaT for a time, and -1 for an integer.
"""

import struct
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from django.db import connection, models, transaction

from units.physics.arrays import Columns, as_columns, take

_HEADER, _TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"
_ARRAY_HEADER = 20  # bytes before the elements of an array with one dimension
_EPOCH = np.datetime64("2000-01-01", "us")
_CHUNK = 20_000


@dataclass(frozen=True)
class _Type:
    sql: str
    wire: str
    null: str


_TIME = _Type("timestamptz", ">i8", "'-infinity'")  # the same bits as NumPy's NaT
_INTEGER = _Type("int8", ">i8", "-1")
_TYPES = {
    models.FloatField: _Type("float8", ">f8", "'NaN'"),
    models.BooleanField: _Type("bool", "?", "false"),
    models.DateTimeField: _TIME,
}
_INTEGER_WIRES = {"smallint": ">i2", "integer": ">i4", "bigint": ">i8"}


def as_datetime(time: np.datetime64 | pd.Timestamp) -> datetime:
    return pd.Timestamp(time).to_pydatetime().replace(tzinfo=UTC)


def as_datetime64(time: datetime) -> np.datetime64:
    return np.datetime64(time.astimezone(UTC).replace(tzinfo=None), "us")


def insert(model: type[models.Model], columns: Columns, **constants: Any) -> None:
    """For rows of a series that are known to be new. `constants` are columns with one value for all."""
    if count := columns["time"].size:
        repeated = {name: np.full(count, value) for name, value in constants.items()}
        _copy_in(model._meta.db_table, model, columns | repeated)


def upsert(model: type[models.Model], table: pd.DataFrame) -> None:
    """Insert the rows, or overwrite their columns where the key is there already."""
    if table.empty:
        return
    target, names = model._meta.db_table, _names(table.columns)
    keys = [field.column for field in model._meta.pk_fields]
    updates = [f'"{name}" = EXCLUDED."{name}"' for name in table.columns if name not in keys]
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"CREATE TEMPORARY TABLE incoming AS SELECT {names} FROM {target} WHERE false")
        _copy_in("incoming", model, as_columns(table))
        cursor.execute(
            f"INSERT INTO {target} ({names}) SELECT * FROM incoming "
            f"ON CONFLICT ({_names(keys)}) DO UPDATE SET {', '.join(updates)}"
        )
        cursor.execute("DROP TABLE incoming")


def delete_period(model: type[models.Model], unit_id: int, start: datetime, end: datetime) -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            f"DELETE FROM {model._meta.db_table} WHERE unit_id = %s AND time >= %s AND time < %s",
            [unit_id, start, end],
        )


def fetch(rows: "models.QuerySet[Any]", columns: Sequence[str]) -> pd.DataFrame:
    """These fields or annotations of a query's rows, in its order."""
    query = rows.values_list(*columns).query
    types = [
        _type_of(
            query.annotations[c].output_field if c in query.annotations else rows.model._meta.get_field(c)
        )
        for c in columns
    ]
    sql, parameters = query.get_compiler(connection=connection, elide_empty=False).as_sql()
    return _fetch(sql, parameters, columns, types)


def fetch_period(
    model: type[models.Model], unit_id: int, columns: Sequence[str], *period: datetime
) -> pd.DataFrame:
    """As `fetch` for a unit's series, whole or from a start to an end, without the ORM's time."""
    keys = _names(field.column for field in model._meta.pk_fields)
    bounds = "AND time >= %s AND time < %s" if period else ""
    sql = f"SELECT {_names(columns)} FROM {model._meta.db_table} WHERE unit_id = %s {bounds} ORDER BY {keys}"
    return _fetch(sql, [unit_id, *period], columns, _types_in(model, columns))


def fetch_sample(
    model: type[models.Model],
    unit_id: int,
    columns: Sequence[str],
    start: datetime,
    end: datetime,
    parts: int,
) -> pd.DataFrame:
    """As `fetch_period`, but only the first row in each of so many equal parts of the period."""
    # A part's bounds keep its search in one partition; the period's keep the others out of the plan.
    sql = f"""
        SELECT first.* FROM generate_series(%s::timestamptz, %s::timestamptz, %s::interval) AS part, LATERAL (
            SELECT {_names(columns)} FROM {model._meta.db_table}
            WHERE unit_id = %s AND time >= part AND time < part + %s::interval AND time >= %s AND time < %s
            ORDER BY time LIMIT 1
        ) AS first ORDER BY part
    """
    step = (end - start) / parts
    return _fetch(sql, [start, end, step, unit_id, step, start, end], columns, _types_in(model, columns))


def _fetch(sql: str, parameters: Sequence[Any], columns: Sequence[str], types: list[_Type]) -> pd.DataFrame:
    # An array for each column: psycopg takes longer over a row than PostgreSQL does.
    arrays = ", ".join(
        f'array_agg(COALESCE("{name}"::{kind.sql}, {kind.null}))'
        for name, kind in zip(columns, types, strict=True)
    )
    statement = f"COPY (SELECT {arrays} FROM ({sql}) AS rows ({_names(columns)})) TO STDOUT (FORMAT binary)"
    with _copying(statement, parameters) as copy:
        content = b"".join(copy)
    return pd.DataFrame(dict(zip(columns, _unpack(content, types), strict=True)), copy=False)


@contextmanager
def _copying(statement: str, parameters: Sequence[Any] | None = None) -> Iterator[Any]:
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(cursor.mogrify(statement, parameters)) as copy,
    ):
        yield copy


def _type_of(field: Any) -> _Type:
    return next((kind for base, kind in _TYPES.items() if isinstance(field, base)), _INTEGER)


def _types_in(model: type[models.Model], columns: Sequence[str]) -> list[_Type]:
    return [_type_of(model._meta.get_field(column)) for column in columns]


def _names(columns: Iterable[str | None]) -> str:
    return ", ".join(f'"{name}"' for name in columns)


def _unpack(content: bytes, types: list[_Type]) -> Iterator[np.ndarray]:
    """One row of arrays. Without any rows to gather they are NULL, whose size is -1."""
    at = len(_HEADER) + 2
    for kind in types:
        (size,) = struct.unpack_from(">i", content, at)
        cells = memoryview(content)[at + 4 : at + 4 + max(size, 0)][_ARRAY_HEADER:]
        values = np.frombuffer(cells, [("size", ">i4"), ("value", kind.wire)])["value"]
        native = values.astype(values.dtype.newbyteorder("="))
        yield _EPOCH + native.view("timedelta64[us]") if kind is _TIME else native
        at += 4 + max(size, 0)


@cache
def _wires(model: type[models.Model]) -> dict[str | None, str]:
    return {
        field.column: _INTEGER_WIRES.get(field.db_type(connection) or "", _type_of(field).wire)
        for field in model._meta.concrete_fields
    }


def _copy_in(target: str, model: type[models.Model], columns: Columns) -> None:
    # A column that is left out is NULL, and costs nothing.
    columns = {name: own for name, own in columns.items() if not _is_null(own).all()}
    with _copying(f"COPY {target} ({_names(columns)}) FROM STDIN (FORMAT binary)") as copy:
        copy.write(_HEADER)
        for start in range(0, columns["time"].size, _CHUNK):
            copy.write(_pack(take(columns, slice(start, start + _CHUNK)), _wires(model)))
        copy.write(_TRAILER)


def _is_null(values: np.ndarray) -> np.ndarray:
    return values == -1 if values.dtype.kind == "i" else np.isnan(values)


def _pack(columns: Columns, wires: dict[str | None, str]) -> bytes:
    """As rows of one width, from which the values of NULLs are then cut."""
    cells = [part for name in columns for part in ((f"{name} size", ">i4"), (name, wires[name]))]
    packed = np.empty(columns["time"].size, [("cell count", ">i2"), *cells])
    places: Any = packed.dtype.fields
    packed["cell count"], is_sent = len(columns), np.ones((len(packed), packed.itemsize), bool)
    for name, values in columns.items():
        kind, offset = places[name]
        is_time, nulls = values.dtype.kind == "M", np.flatnonzero(_is_null(values))
        packed[name] = (values.astype("datetime64[us]") - _EPOCH).view(np.int64) if is_time else values
        packed[f"{name} size"] = kind.itemsize
        packed[f"{name} size"][nulls], is_sent[nulls, offset : offset + kind.itemsize] = -1, False
    return packed.tobytes() if is_sent.all() else packed.view(np.uint8)[is_sent.ravel()].tobytes()
