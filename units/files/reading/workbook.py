"""An Excel workbook as `Sheet`s."""

import pickle
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from units.errors import InputError
from units.files import limits
from units.files.reading import unpack
from units.files.reading.sheet import TOP_ROWS
from units.text import gettext as _

_KINDS = {b"PK\x03\x04": "xlsx", b"\xd0\xcf\x11\xe0": "xls"}
_MOST_SECONDS = 1800


def workbook_kind(start: bytes) -> str | None:
    return _KINDS.get(start[:4])


def workbook_sheets(file: BinaryIO, kind: str, folder: Path) -> list["WorkbookSheet"]:
    """They last as long as the folder does."""
    source = folder / f"book.{kind}"
    with source.open("wb") as copy:
        file.seek(0)
        shutil.copyfileobj(file, copy)
    if kind == "xlsx":
        _check_archive(source)
    command = [sys.executable, "-P", unpack.__file__, str(source), str(folder), str(limits.WORKBOOK_CELLS)]
    try:
        status = subprocess.run(command, capture_output=True, timeout=_MOST_SECONDS, check=False).returncode
    except subprocess.TimeoutExpired:
        status = 1
    if status == unpack.TOO_MANY_CELLS:
        message = _("The workbook has more than the limit of %(limit)d cells. Export it as CSV.")
        raise InputError(message % {"limit": limits.WORKBOOK_CELLS})
    if status:
        raise _unreadable()
    if not (sheets := [WorkbookSheet(path) for path in sorted(folder.glob("*.sheet"))]):
        raise InputError(_("The file is empty."))
    return sheets


class WorkbookSheet:
    may_have_commas = False  # its numbers are numbers, and its text stays text

    def __init__(self, path: Path) -> None:
        self._path = path
        stored = self._stored()
        self.name: str = next(stored)
        self.top = [[" ".join(_as_text(cell).split()) for cell in row] for row in next(stored)[:TOP_ROWS]]

    def pieces(self, first: int, width: int, as_text: Collection[int]) -> Iterator[pd.DataFrame]:
        stored, line = self._stored(), 1
        next(stored)
        for rows in stored:
            cells = pd.DataFrame(rows, range(line, line + len(rows)), dtype=object).reindex(
                columns=range(width)
            )
            line += len(rows)
            cells = cells[cells.index > first].dropna(how="all")
            for column in as_text:
                cells[column] = cells[column].map(_as_text, na_action="ignore").astype(object)
            yield cells.where(cells.notna(), np.nan)

    def _stored(self) -> Iterator[Any]:
        with self._path.open("rb") as file, suppress(EOFError):
            while True:
                yield pickle.load(file)


def _as_text(cell: float | str | None) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else cell or ""


def _check_archive(path: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise _unreadable() from None
    if not any(member.filename.lower().endswith("workbook.xml") for member in members):
        raise InputError(_("This is an archive, not an XLSX workbook. Unpack it, or save it as XLSX or CSV."))
    if sum(member.file_size for member in members) > limits.WORKBOOK_BYTES:
        message = _("The workbook unpacks to more than the limit of %(limit)d MiB. Export it as CSV.")
        raise InputError(message % {"limit": limits.WORKBOOK_BYTES // limits.MIB})


def _unreadable() -> InputError:
    return InputError(
        _(
            "The workbook is damaged, has a password, or has a stray cell far from its table. Save it anew, "
            "or as CSV."
        )
    )
