"""Cells to numbers. A cell that holds no number, such as a historian's `Bad`, is an unknown value."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping

import numpy as np
import pandas as pd

from units.errors import quoted
from units.files.reading.problems import Problems
from units.physics.arrays import Floats
from units.text import gettext as _

_LARGEST = 1e15  # historians write 3.4e38 for "no value"
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?P<group>[ '’.,])\d{3}((?P=group)\d{3})*(?P<fraction>(?!(?P=group))[.,]\d*)?"
)
_MINUSES = str.maketrans("−–‒", "---")


class Numbers:
    """5,725 may be thousands or a fraction. The file's other numbers tell, if need be `all_cells`."""

    def __init__(
        self, mark: str | None, problems: Problems, all_cells: Callable[[], Iterable[pd.DataFrame]]
    ) -> None:
        self._marks, self._is_told = set(mark or ""), mark is not None
        self._problems, self._all_cells = problems, all_cells
        self._doubted: tuple[int, str, str] | None = None  # the first cell that needed the mark
        self._unread = Counter[str]()

    def read(self, cells: pd.DataFrame, names: Mapping[int, str]) -> dict[int, Floats]:
        """Of these columns, by position."""
        texts = {
            i: pd.factorize(cells[i], use_na_sentinel=False)
            for i in names
            if cells[i].dtype.kind not in "fiu"
        }
        spellings = {
            i: [_tidy(cell) for cell in distinct.tolist()] for i, (_index, distinct) in texts.items()
        }
        for i, own in spellings.items():
            either = next(
                (n for n, cell in enumerate(own) if isinstance(cell, str) and _EITHER_WAY.fullmatch(cell)),
                None,
            )
            if either is not None and self._doubted is None:
                self._doubted = int(cells.index[texts[i][0] == either][0]), names[i], str(own[either])
        self._settle_mark([cell for own in spellings.values() for cell in own])
        return {
            i: np.array([_number(cell, self._marks) for cell in spellings[i]], float)[texts[i][0]]
            if i in texts
            else np.where(np.abs(values := cells[i].to_numpy(float)) < _LARGEST, values, np.nan)
            for i in names
        }

    def note_unread(self, cells: pd.Series, values: Floats, name: str) -> None:
        """Warn of the cells that are not empty, but gave no number."""
        lost = cells[np.isnan(values)].dropna().astype(str).str.strip()
        if (lost := lost[lost != ""]).empty:
            return
        counts = lost.value_counts()
        self._unread.update(
            {str(cell): n for cell, n in counts.items() if cell in self._unread or len(self._unread) < 1000}
        )
        place = f"{self._problems.place(lost.index[0])}, " + _("column %(column)s") % {"column": quoted(name)}

        def describe(count: int) -> str:
            kinds = ", ".join(f"{quoted(cell, 20)} × {times}" for cell, times in self._unread.most_common(5))
            message = _(
                "Cells that hold no number count as unknown: %(count)d in all (%(kinds)s), as at %(place)s."
            )
            return message % {"count": count, "kinds": kinds, "place": place}

        self._problems.tally("unread", len(lost), describe)

    def _settle_mark(self, cells: list[str | float]) -> None:
        if self._is_told:
            return
        self._marks |= _shown_marks(cells)
        if self._doubted and not self._marks:
            has_commas = False
            for piece in self._all_cells():
                own = [_tidy(cell) for cell in pd.unique(piece.to_numpy(object).ravel()).tolist()]
                has_commas = has_commas or any(
                    isinstance(c, str) and "," in c and _GROUPED.fullmatch(c) for c in own
                )
                if marks := _shown_marks(own):
                    self._marks = marks
                    break
            self._marks = self._marks or (set() if has_commas else {"."})
        if self._doubted and len(self._marks) != 1:
            line, name, cell = self._doubted
            message = _(
                "in column %(column)s, %(cell)s may be a decimal fraction or thousands, and the rest of the "
                "file does "
                "not settle it. Say which the decimal mark is (--decimal)."
            )
            raise self._problems.error(line, message % {"column": quoted(name), "cell": quoted(cell)})


def _tidy(cell: object) -> str | float:
    """A number that came as one stays one."""
    return (
        cell
        if isinstance(cell, float)
        else " ".join(str(cell).translate(_MINUSES).split()).replace("- ", "-")
    )


def _shown_marks(cells: list[str | float]) -> set[str]:
    """The decimal marks that these cells show beyond doubt."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and not _EITHER_WAY.fullmatch(cell):
            if _PLAIN.fullmatch(cell):
                marks |= {mark for mark in ".," if mark in cell}
            elif (match := _GROUPED.fullmatch(cell)) and match["fraction"]:
                marks.add(match["fraction"][0])
    return marks


def _number(cell: str | float, marks: set[str]) -> float:
    if isinstance(cell, str):
        if _EITHER_WAY.fullmatch(cell) and cell[-4] not in marks:
            cell = cell.replace(cell[-4], "")
        elif not _PLAIN.fullmatch(cell):
            match = _GROUPED.fullmatch(cell)
            cell = cell.replace(match["group"], "") if match else "nan"
        cell = float(cell.replace(",", "."))
    return cell if abs(cell) < _LARGEST else math.nan
