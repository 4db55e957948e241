"""Delimited text as a `Sheet`."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import BinaryIO

import numpy as np
import pandas as pd

from units.errors import InputError
from units.files import limits
from units.files.decoding import code_pages, invalid_byte, unicode_encoding
from units.files.reading.sheet import TOP_ROWS
from units.text import gettext as _

SEPARATORS = ";\t,|"
_BLOCK = 2 * limits.MIB
_SPARE_COLUMNS = 4  # spreadsheets leave empty cells at the ends of rows


def text_sheets(file: BinaryIO, encoding: str | None) -> list["TextSheet"]:
    """One for each encoding and separator that the file may have, the likeliest first."""
    file.seek(0)
    own = encoding or unicode_encoding(file.read(400)) or "utf-8"
    try:
        encodings, marks = [own], _scan(file, own)
    except _Undecodable as error:
        if encoding or own != "utf-8" or error.has_utf8:
            raise invalid_byte(error.offset, own) from None
        file.seek(max(error.offset - 100, 0))
        encodings, marks = code_pages(file.read(100_000)), _scan(file, "latin-1")
    sheets = []
    for name in encodings:
        start = next(_blocks(file, name), "")[: limits.LINE_BYTES]
        if not start.strip():
            raise InputError(_("The file is empty."))
        sheets += [TextSheet.of(file, name, sign, start, marks) for sign in SEPARATORS if sign in start]
    return sheets


@dataclass(frozen=True)
class TextSheet:
    """`ends` has the last line of each row of `top`."""

    file: BinaryIO
    encoding: str
    separator: str
    top: list[list[str]]
    ends: list[int]
    may_have_commas: bool
    name: str = ""

    @classmethod
    def of(cls, file: BinaryIO, encoding: str, separator: str, start: str, marks: set[str]) -> "TextSheet":
        reader = csv.reader(io.StringIO(start), delimiter=separator, skipinitialspace=separator != "\t")
        top, ends = [], []
        try:
            for row in islice(reader, TOP_ROWS):
                top.append([" ".join(cell.strip("\ufeff\u200b").split()) for cell in row])
                ends.append(reader.line_num)
        except csv.Error:
            pass  # the rows so far may hold the header; the fault is named when its line is read
        return cls(file, encoding, separator, top, ends, "," in marks and (separator != "," or '"' in marks))

    def pieces(self, first: int, width: int, as_text: Collection[int]) -> Iterator[pd.DataFrame]:
        line, skipped = 1, self.ends[first - 1]
        widest = max(width, *map(len, self.top)) + _SPARE_COLUMNS
        for block in _blocks(self.file, self.encoding):
            if line == 1:
                block, line = "".join(block.split("\n", skipped)[skipped:]), skipped + 1
            cells = self._cells(block, line, width, widest, as_text)
            line += block.count("\n")
            overflow = cells.iloc[:, width:].dropna(how="all")
            if len(
                overflow := overflow[
                    overflow.map(lambda cell: cell == cell and bool(str(cell).strip())).any(axis=1)
                ]
            ):
                raise _too_wide(overflow.index[0], width)
            yield cells.iloc[:, :width].dropna(how="all")

    def _cells(
        self, block: str, line: int, width: int, widest: int, as_text: Collection[int]
    ) -> pd.DataFrame:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                cells = pd.read_csv(
                    io.BytesIO((self.separator * (widest - 1) + "\n" + block).encode()),  # sets the width
                    sep=self.separator,
                    header=None,
                    dtype=dict.fromkeys(as_text, object),
                    keep_default_na=False,
                    na_values=[""],
                    skip_blank_lines=False,
                    skipinitialspace=self.separator != "\t",
                    low_memory=False,
                ).iloc[1:]
        except pd.errors.ParserError as error:
            if match := re.search(r"fields in line (\d+)", str(error)):
                raise _too_wide(int(match[1]) + line - 2, width) from None
            match = re.search(r"starting at row (\d+)", str(error))
            raise _unclosed(line + (int(match[1]) - 1 if match else 0)) from None
        cells.index += line - 1
        return cells if len(cells) >= block.count("\n") else self._with_broken_cells(cells)

    def _with_broken_cells(self, cells: pd.DataFrame) -> pd.DataFrame:
        """A quoted cell may hold line breaks. One that holds whole rows has swallowed them."""
        texts = cells.select_dtypes(exclude="number").fillna("").astype(str).agg("".join, axis=1)
        breaks = texts.str.count("\n").to_numpy()
        cells.index = cells.index + np.cumsum(breaks) - breaks
        has_rows = texts.str.contains(
            rf"\n[^\n]*\d[^\n]*(?:{re.escape(self.separator)}[^\n]*){{2}}"
        ).to_numpy()
        if has_rows.any():
            raise _unclosed(cells.index[has_rows][0])
        return cells


class _Undecodable(Exception):
    """If the file `has_utf8` before this offset, it is damaged and not in a code page."""

    def __init__(self, offset: int, has_utf8: bool) -> None:
        self.offset, self.has_utf8 = offset, has_utf8


def _scan(file: BinaryIO, encoding: str) -> set[str]:
    """Check the whole file quickly. Returns which of the comma and the quotation mark it has."""
    file.seek(0)
    decoder, marks = codecs.getincrementaldecoder(encoding)(), set[str]()
    offset = lines = since_break = 0
    is_ascii = True
    while True:
        block = file.read(limits.LINE_BYTES // 2)
        try:
            text = decoder.decode(block, not block)
        except UnicodeDecodeError as error:
            raise _Undecodable(
                offset + error.start, not (is_ascii and error.object[: error.start].isascii())
            ) from None
        if "\0" in text:
            raise InputError(_("This is neither text nor an Excel workbook."))
        offset, is_ascii = offset + len(block), is_ascii and text.isascii()
        breaks = text.count("\n") or text.count("\r")
        lines, since_break = lines + breaks, 0 if breaks else since_break + len(block)
        limits.check_count(lines, limits.ROWS, _("The file has more than the limit of %(limit)d rows."))
        limits.check_count(
            since_break, limits.LINE_BYTES, _("A line is longer than the limit of %(limit)d bytes.")
        )
        marks |= {mark for mark in ',"' if mark in text}
        if not block:
            return marks


def _blocks(file: BinaryIO, encoding: str) -> Iterator[str]:
    """Whole rows with Unix line ends. Two of these can read one file at once."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), translate=True)
    offset, text = 0, ""
    while True:
        file.seek(offset)
        block = file.read(_BLOCK)
        offset, text = offset + len(block), text + decoder.decode(block, len(block) < _BLOCK)
        if len(block) < _BLOCK:
            yield text.rstrip("\x1a")
            return
        end = text.rfind("\n") + 1
        if text.count('"', 0, end) % 2:  # within a quoted cell, unless a stray mark came earlier
            start = text.rfind("\n", 0, text.rfind('"', 0, end)) + 1
            end = start if start > end // 2 else end
        yield text[:end]
        text = text[end:]


def _unclosed(line: int) -> InputError:
    return InputError(_("line %(line)d: a quotation mark is never closed.") % {"line": line})


def _too_wide(line: int, width: int) -> InputError:
    message = _(
        "line %(line)d: more cells than the header's %(count)d. With decimal commas, separate the cells by "
        "semicolons."
    )
    return InputError(message % {"line": line, "count": width})
