"""Delimited text to a table of cells."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass

import pandas as pd

from units.errors import InputError, quoted
from units.text import gettext as _

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_SPARE_COLUMNS = 4  # spreadsheets leave empty cells at the ends of rows


@dataclass(frozen=True)
class Table:
    """The header's cells, and the text under it."""

    header: list[str]
    header_line: int
    separator: str
    body: bytes

    @classmethod
    def find(cls, text: str, is_known: Callable[[str], bool]) -> "Table":
        """The header is the first of the top lines in which a column is known."""
        lines = text.split("\n", _HEADER_WITHIN)
        for index, line in enumerate(lines[:_HEADER_WITHIN]):
            splits = {separator: _split(line, separator) for separator in _SEPARATORS}
            separator = max(splits, key=lambda s: sum(map(is_known, splits[s])))
            if len(splits[separator]) > 1 and any(map(is_known, splits[separator])):
                return cls(splits[separator], index + 1, separator, "\n".join(lines[index + 1 :]).encode())
        if not text.strip():
            raise InputError(_("The file is empty."))
        raise InputError(
            _(
                "No header was found: no line names a column of the clean form (time, unit, p_in_mpa, …) "
                "or a tag of this station. The file begins %(start)s."
            )
            % {"start": quoted(text.strip().partition("\n")[0])}
        )

    def cells(self, as_text: Collection[int]) -> pd.DataFrame:
        """Columns by position, rows by line number. A column of nothing but numbers comes as numbers."""
        width = len(self.header) + _SPARE_COLUMNS
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                cells = pd.read_csv(
                    io.BytesIO(self.separator.encode() * (width - 1) + b"\n" + self.body),  # sets the width
                    sep=self.separator,
                    header=None,
                    dtype=dict.fromkeys(as_text, object),
                    keep_default_na=False,
                    na_values=[""],
                    skip_blank_lines=False,
                    skipinitialspace=self.separator != "\t",
                )
        except pd.errors.ParserError as error:
            raise self._explain(str(error)) from None
        cells.index += self.header_line
        overflow = cells.iloc[:, len(self.header) :].notna().any(axis=1)
        if overflow.any():
            raise self._too_wide(cells.index[overflow][0])
        return cells.iloc[:, : len(self.header)].dropna(how="all")

    def _explain(self, complaint: str) -> InputError:
        if match := re.search(r"fields in line (\d+)", complaint):
            return self._too_wide(int(match[1]) + self.header_line - 1)
        match = re.search(r"starting at row (\d+)", complaint)
        line = self.header_line + (int(match[1]) if match else 1)
        return InputError(_("line %(line)d: a quotation mark is never closed.") % {"line": line})

    def _too_wide(self, line: int) -> InputError:
        return InputError(
            _(
                "line %(line)d: more cells than the header's %(count)d. With decimal commas, separate the "
                "cells by semicolons."
            )
            % {"line": line, "count": len(self.header)}
        )


def _split(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=separator != "\t"), [])
    except csv.Error:
        return []
    return [cell.strip().strip("\ufeff\u200b") for cell in cells]
