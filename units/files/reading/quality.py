"""Which values a historian's quality codes vouch for. An uncertain value counts as unknown."""

import re
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from units.errors import InputError, quoted
from units.files.measures import pattern, skeleton
from units.physics.arrays import Bools
from units.text import gettext as _

_GOOD = r"good.*|ok|true|valid|добр\w*|хорош\w*|норм\w*|достов\w*|так|да"
_BAD = (
    r"bad.*|uncertain.*|question.*|false|invalid|error.*|fail.*|"
    r"погано?\w*|плох\w*|недостов\w*|сумнів\w*|сомнит\w*|ні|нет"
)


class Quality:
    """Words are clear. Numbers are OPC DA's, OPC UA's or flags of validity, as the column shows."""

    def __init__(
        self, name: str, good: list[str] | None, all_cells: Callable[[], Iterable[pd.Series]]
    ) -> None:
        self._name, self._all_cells = name, all_cells
        self._good = good and {skeleton(code) for code in good}
        self._is_good: Callable[[int], bool] | None = None

    def vouches(self, cells: pd.Series) -> Bools:
        """An empty cell objects to nothing."""
        index, distinct = pd.factorize(cells.fillna("").to_numpy(object))
        return np.array([self._judge(skeleton(cell)) for cell in distinct.tolist()], bool)[index]

    def _judge(self, code: str) -> bool:
        if not code or self._good:
            return not code or code in (self._good or ())
        if skeleton(self._name) == "questionable":
            return code in ("false", "0")
        if (number := _integer(code)) is not None:
            self._is_good = self._is_good or self._scheme()
            return self._is_good(number)
        if pattern(_GOOD).fullmatch(code) or pattern(_BAD).fullmatch(code):
            return not pattern(_BAD).fullmatch(code)
        if any(
            pattern(_GOOD).fullmatch(skeleton(cell))
            for piece in self._all_cells()
            for cell in piece.dropna().unique()
        ):
            self._good = {
                skeleton(c)
                for p in self._all_cells()
                for c in p.dropna().unique()
                if pattern(_GOOD).fullmatch(skeleton(c))
            }
            return False
        if self._is_good or pattern(r"valid.*").fullmatch(skeleton(self._name)):
            return False
        raise self._doubt({code})

    def _scheme(self) -> Callable[[int], bool]:
        name, seen = skeleton(self._name), set[int]()
        if pattern(r"valid|достов").search(name):
            return lambda code: code == 1
        for piece in self._all_cells():
            seen |= {n for cell in piece.dropna().unique() if (n := _integer(skeleton(cell))) is not None}
            if any(192 <= code <= 255 for code in seen):
                return lambda code: code & 0xC0 == 0xC0 and code < 1 << 16
            if 0 in seen and any(code >= 1 << 30 for code in seen):
                return lambda code: 0 <= code < 1 << 30
        if seen == {1} or (seen == {0} and "status" in name):
            return lambda code: True
        raise self._doubt(set(map(str, seen)))

    def _doubt(self, codes: set[str]) -> InputError:
        message = _(
            "Column %(column)s has the quality codes %(codes)s, which do not show what is good. Name the "
            "good "
            "ones (--good-quality), or have the column ignored."
        )
        return InputError(message % {"column": quoted(self._name), "codes": quoted(", ".join(sorted(codes)))})


def _integer(code: str) -> int | None:
    match = re.fullmatch(r"0x([0-9a-f]{1,8})|(-?[0-9]{1,10})(?:[.,]0*)?", code)
    return match and (int(match[1], 16) if match[1] else int(match[2]) % (1 << 32))
