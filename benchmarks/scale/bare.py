"""The yardstick: a binary COPY into a temporary table and an upsert, with none of the product's code."""

import time

import numpy as np
import pandas as pd
import psycopg


def bare_seconds(url: str, logs: list[pd.DataFrame]) -> float:
    """Into an empty table like that of the readings. The rows are packed before the clock starts."""
    rows = pd.concat(
        log.assign(unit=100 * index + pd.factorize(log["unit"])[0]).sort_values("unit", kind="stable")
        for index, log in enumerate(logs)
    ).rename(columns={"unit": "unit_id"})
    rows["time"] = (rows["time"] - pd.Timestamp("2000-01-01")) // pd.Timedelta(microseconds=1)
    kinds = dict.fromkeys(rows, "float8") | {"time": "timestamptz", "unit_id": "int8"}
    cells = [[(f"{name} size", ">i4"), (name, ">f8" if kinds[name] == "float8" else ">i8")] for name in kinds]
    packed = np.empty(len(rows), [("count", ">i2"), *(part for cell in cells for part in cell)])
    packed["count"] = len(kinds)
    for name in kinds:
        packed[f"{name} size"], packed[name] = 8, rows[name]
    content = b"PGCOPY\n\xff\r\n\0" + bytes(8) + packed.tobytes() + b"\xff\xff"
    updates = ", ".join(f"{name} = EXCLUDED.{name}" for name, kind in kinds.items() if kind == "float8")

    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("CREATE TABLE bare (LIKE units_reading INCLUDING ALL)")
        start = time.perf_counter()
        with connection.transaction(), connection.cursor() as cursor:
            cursor.execute(f"CREATE TEMPORARY TABLE rows ({', '.join(map(' '.join, kinds.items()))})")
            with cursor.copy("COPY rows FROM STDIN (FORMAT binary)") as copy:
                copy.write(content)
            cursor.execute(
                f"INSERT INTO bare ({', '.join(kinds)}) SELECT * FROM rows "
                f"ON CONFLICT (unit_id, time) DO UPDATE SET {updates}"
            )
        seconds = time.perf_counter() - start
        connection.execute("DROP TABLE bare")
    return seconds
