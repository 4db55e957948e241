"""The largest files that are read. Those for readings lie above a station-year at a reading a minute."""

from units.errors import InputError
from units.text import gettext as _

MIB = 1 << 20
FILE_BYTES = 4096 * MIB
ROWS = 100_000_000
COLUMNS = 2000
TAGS = 20_000
LINE_BYTES = MIB
WORKBOOK_BYTES = 2048 * MIB
"""Unpacked."""
WORKBOOK_CELLS = 60_000_000
DOCUMENT_BYTES = 20 * MIB
"""Of any file that is not readings: a station, a passport, duties."""
NESTING = 32
EXPORT_ROWS = 200_000
"""Of an XLSX that is written. A CSV has no limit."""


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(_("The file is larger than the limit of %(limit)d MiB.") % {"limit": limit // MIB})


def check_count(count: int, limit: int, message: str) -> None:
    """`message` has a place for the limit."""
    if count > limit:
        raise InputError(message % {"limit": limit})
