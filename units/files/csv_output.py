"""Tables as CSV: plain decimal points, ISO times in the station's zone, empty cells for the unknown."""

from collections.abc import Iterator
from itertools import groupby
from zoneinfo import ZoneInfo

import numpy as np
import orjson
import pandas as pd

from units.files.times import format_times

DECIMALS = 6
_CHUNK = 50_000


def write_csv(table: pd.DataFrame, zone: ZoneInfo) -> Iterator[str]:
    """The text in pieces. pandas' own writer would take longer than the estimation."""
    yield ",".join(table.columns) + "\n"
    for start in range(0, len(table), _CHUNK):
        rows = table.iloc[start : start + _CHUNK]
        cells = []
        for kind, names in groupby(rows.columns, key=lambda name: table[name].dtype.kind):
            if kind == "f":
                cells.append(_numbers(rows[list(names)]))
            elif kind == "M":
                cells += [format_times(rows[name].to_numpy(), zone) for name in names]
            elif kind == "b":
                cells += [
                    np.array(["false", "true"], object)[rows[name].to_numpy(int)].tolist() for name in names
                ]
            else:
                cells += [_texts(rows[name]) for name in names]
        yield "\n".join(map(",".join, zip(*cells, strict=True))) + "\n"


def text_cell(text: str) -> str:
    """Text that a spreadsheet will not take for a formula."""
    if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if any(c in text for c in ',;"\n\r\t') else text


def _numbers(columns: pd.DataFrame) -> list[str]:
    values = np.ascontiguousarray(columns.to_numpy(float).round(DECIMALS) + 0.0)  # + 0.0: no "-0.0"
    return (
        orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY)[2:-2]
        .decode()
        .replace("null", "")
        .split("],[")
    )


def _texts(column: pd.Series) -> list[str]:
    index, distinct = pd.factorize(column)
    return np.array([*(text_cell(str(text)) for text in distinct), ""], object)[index].tolist()
