"""Cells to numbers. A cell that holds no number, such as a historian's `Bad`, is an unknown value."""

import math
import re
from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from units.errors import InputError, quoted
from units.physics.arrays import Floats
from units.text import gettext as _

_LARGEST = 1e15  # historians write 3.4e38 for "no value"
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<group>[ '’.,])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d*)?")


def has_commas(cells: pd.Series) -> bool:
    return cells.dtype.kind == "O" and any("," in str(cell) for cell in cells.unique())


def read_numbers(columns: Mapping[str, pd.Series], warnings: list[str]) -> dict[str, Floats]:
    """Columns by their headers. If any `has_commas`, all must come as text: 5.725 may then be 5725."""
    texts = {
        header: pd.factorize(cells, use_na_sentinel=False)
        for header, cells in columns.items()
        if cells.dtype.kind not in "fiu"
    }
    spellings = {header: [_tidy(cell) for cell in cells] for header, (_index, cells) in texts.items()}
    marks = _decimal_marks([cell for cells in spellings.values() for cell in cells])
    numbers, unread, firsts = {}, Counter[str](), []
    for header, cells in columns.items():
        if header in texts:
            index = texts[header][0]
            try:
                values = np.array([_number(cell, marks) for cell in spellings[header]], float)[index]
            except _Ambiguous as error:
                line = cells.index[index == spellings[header].index(str(error))][0]
                raise InputError(_place(line, header) + ": " + _ambiguity(str(error))) from None
            filled = np.array([bool(cell) for cell in spellings[header]], bool)[index]
        else:
            values = cells.to_numpy(float)
            filled = ~np.isnan(values)
        numbers[header] = np.where(np.abs(values) < _LARGEST, values, np.nan)
        lost = cells[filled & np.isnan(numbers[header])]
        unread.update(lost.astype(str).value_counts().to_dict())
        firsts += [(line, header) for line in lost.index[:1]]
    if unread:
        kinds = ", ".join(f"{quoted(cell, 20)} × {count}" for cell, count in unread.most_common(5))
        warnings.append(
            _(
                "Cells that hold no number count as unknown: %(count)d in all (%(kinds)s), "
                "the first at %(place)s."
            )
            % {"count": unread.total(), "kinds": kinds, "place": _place(*min(firsts))}
        )
    return numbers


class _Ambiguous(Exception):
    pass


def _place(line: int, header: str) -> str:
    return _("line %(line)d, column %(column)s") % {"line": line, "column": quoted(header)}


def _ambiguity(cell: str) -> str:
    return _(
        "%(cell)s may be a decimal fraction or thousands, and the rest of the file does not settle it. "
        "Use one decimal mark throughout, and no thousands separator."
    ) % {"cell": quoted(cell)}


def _tidy(cell: object) -> str:
    return " ".join(str(cell).replace("−", "-").replace("–", "-").split()) if cell == cell else ""


def _decimal_marks(cells: list[str]) -> set[str]:
    """The decimal marks that the file has shown beyond doubt."""
    if not any("," in cell for cell in cells):
        return {"."}
    numbers = (cell for cell in cells if _PLAIN.fullmatch(cell) and not _EITHER_WAY.fullmatch(cell))
    return {mark for cell in numbers for mark in ".," if mark in cell}


def _number(cell: str, marks: set[str]) -> float:
    if _EITHER_WAY.fullmatch(cell):
        if len(marks) != 1:
            raise _Ambiguous(cell)
        return float(cell.replace(",", ".") if cell[-4] in marks else cell.replace(cell[-4], ""))
    if _PLAIN.fullmatch(cell):
        return float(cell.replace(",", "."))
    if match := _GROUPED.fullmatch(cell):
        return float(cell.replace(match["group"], "").replace(",", "."))
    return math.nan
