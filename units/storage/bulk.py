"""Tables of numbers to and from PostgreSQL, by binary COPY.

Every row has the same width on the wire, so NumPy packs and unpacks them all at once. An unknown
number or time travels as NaN or -infinity, and is stored as NULL.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np
import pandas as pd
from django.db import connection, models, transaction

_HEADER, _TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"
_EPOCH = np.datetime64("2000-01-01", "us")
_CHUNK = 100_000


@dataclass(frozen=True)
class _Type:
    sql: str
    wire: str
    null: str | None = None


_TIME = _Type("timestamptz", ">i8", "'-infinity'")  # the same bits as NumPy's NaT
_TYPES = {
    "f": _Type("float8", ">f8", "'NaN'"),
    "i": _Type("int8", ">i8", "-1"),
    "b": _Type("bool", "?"),
    "M": _TIME,
}
_KINDS = {models.FloatField: "f", models.BooleanField: "b", models.DateTimeField: "M"}


def as_datetime(time: np.datetime64 | pd.Timestamp) -> datetime:
    return pd.Timestamp(time).to_pydatetime().replace(tzinfo=UTC)


def as_datetime64(time: datetime) -> np.datetime64:
    return np.datetime64(time.astimezone(UTC).replace(tzinfo=None), "us")


def upsert(model: type[models.Model], table: pd.DataFrame) -> None:
    """Insert the rows, or overwrite their columns where the key is there already."""
    if table.empty:
        return
    types = {name: _TYPES[table[name].dtype.kind] for name in table.columns}
    keys = [field.column for field in model._meta.pk_fields]
    values = [f'NULLIF("{name}", {kind.null})' if kind.null else f'"{name}"' for name, kind in types.items()]
    updates = [f'"{name}" = EXCLUDED."{name}"' for name in types if name not in keys]
    with transaction.atomic(), connection.cursor() as cursor:
        columns = ", ".join(f'"{name}" {kind.sql}' for name, kind in types.items())
        cursor.execute(f"CREATE TEMPORARY TABLE incoming ({columns})")
        with connection.wrap_database_errors, cursor.copy("COPY incoming FROM STDIN (FORMAT binary)") as copy:
            copy.write(_HEADER)
            for start in range(0, len(table), _CHUNK):
                copy.write(_pack(table.iloc[start : start + _CHUNK], types))
            copy.write(_TRAILER)
        cursor.execute(
            f"INSERT INTO {model._meta.db_table} ({_names(types)}) SELECT {', '.join(values)} FROM incoming "
            f"ON CONFLICT ({_names(keys)}) DO UPDATE SET {', '.join(updates)}"
        )
        cursor.execute("DROP TABLE incoming")


def fetch(rows: "models.QuerySet[Any]", columns: Sequence[str]) -> pd.DataFrame:
    """These fields or annotations of a query's rows, in its order. A null integer comes as -1."""
    query = rows.values_list(*columns).query
    fields = [
        query.annotations[c].output_field if c in query.annotations else rows.model._meta.get_field(c)
        for c in columns
    ]
    kinds = [next((kind for base, kind in _KINDS.items() if isinstance(f, base)), "i") for f in fields]
    types = {name: _TYPES[kind] for name, kind in zip(columns, kinds, strict=True)}
    values = [f'COALESCE("{name}"::{kind.sql}, {kind.null or "false"})' for name, kind in types.items()]
    sql, parameters = query.get_compiler(connection=connection, elide_empty=False).as_sql()
    statement = (
        f"COPY (SELECT {', '.join(values)} FROM ({sql}) AS rows ({_names(types)})) TO STDOUT (FORMAT binary)"
    )
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(cursor.mogrify(statement, parameters)) as copy,
    ):
        packed = np.frombuffer(b"".join(copy)[len(_HEADER) : -len(_TRAILER)], _layout(types))
    table = {}
    for name, kind in types.items():
        native = packed[name].astype(packed[name].dtype.newbyteorder("="))
        table[name] = _EPOCH + native.view("timedelta64[us]") if kind is _TIME else native
    return pd.DataFrame(table)


def _names(columns: Iterable[str | None]) -> str:
    return ", ".join(f'"{name}"' for name in columns)


def _layout(types: dict[str, _Type]) -> np.dtype[Any]:
    cells = [part for name, kind in types.items() for part in ((f"{name} size", ">i4"), (name, kind.wire))]
    return np.dtype([("cell count", ">i2"), *cells])


def _pack(table: pd.DataFrame, types: dict[str, _Type]) -> bytes:
    packed = np.empty(len(table), _layout(types))
    packed["cell count"] = len(types)
    for name, kind in types.items():
        values = table[name].to_numpy()
        packed[name] = (values.astype("datetime64[us]") - _EPOCH).view(np.int64) if kind is _TIME else values
        packed[f"{name} size"] = packed.dtype[name].itemsize
    return packed.tobytes()
