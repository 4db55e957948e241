"""Small tables of numbers, as they are typed, pasted or exported."""

import math
import re
from collections.abc import Iterator

from units.errors import InputError, quoted
from units.files import limits
from units.text import gettext as _

_MOST_LINES = 20_000


def rows_of(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each line that is not blank, with its number. Commas separate only where nothing else does."""
    limits.check_count(
        text.count("\n"), _MOST_LINES, _("The file has more than the limit of %(limit)d rows.")
    )
    separator = next((sign for sign in ";\t" if sign in text), ",")
    is_spaced = separator == "," and any(
        re.fullmatch(r" *\d+([.,]\d+)?( +\d+([.,]\d+)?)+\s*", own)
        for own in text.split("\n")
        if len(own) < 200
    )
    for number, line in enumerate(text.splitlines(), 1):
        cells = [cell.strip().strip('"') for cell in line.split(None if is_spaced else separator)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def as_number(cell: str) -> float | None:
    try:
        value = float("".join(cell.split()).replace(",", ".").replace("−", "-").replace("_", "?"))
    except ValueError:
        return None
    return value if math.isfinite(value) and abs(value) < 1e12 else None


def number_in(cell: str, line: int) -> float:
    if (value := as_number(cell)) is None:
        raise InputError(_("line %(line)d: %(cell)s is no number.") % {"line": line, "cell": quoted(cell)})
    return value
