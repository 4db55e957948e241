"""A grid of cells, wherever it comes from."""

from collections.abc import Collection, Iterator
from typing import Protocol

import pandas as pd

TOP_ROWS = 80


class Sheet(Protocol):
    """`top` has the first rows as text; the header is among them. `may_have_commas` is of its numbers."""

    @property
    def name(self) -> str: ...

    @property
    def top(self) -> list[list[str]]: ...

    @property
    def may_have_commas(self) -> bool: ...

    def pieces(self, first: int, width: int, as_text: Collection[int]) -> Iterator[pd.DataFrame]:
        """From row `first` of `top` on: columns by position, rows by line, and NaN for an empty cell.

        A column that is not `as_text` may come as numbers, wholly or cell by cell.
        """
