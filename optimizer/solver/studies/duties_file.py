"""The duties of a schedule, as CSV or as rows pasted from a spreadsheet."""

import csv
import re
from typing import Any

from optimizer.solver.studies.requests import MOST_PERIODS, PeriodSpec
from units.errors import InputError, quoted
from units.files.schema import unknown_name, validate
from units.text import gettext as _

COLUMNS = ("hours", "flow_mmscmd", "p_in_mpa", "p_out_mpa", "t_in_c", "t_air_c", "p_atm_kpa")


def parse_duties(text: str) -> list[dict[str, Any]]:
    """A header, then a row for each period. With tabs or semicolons between cells, a comma may be decimal."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip(" \t,;")]
    if not 2 <= len(lines) <= MOST_PERIODS + 1:
        raise InputError(
            _("A header and 1 to %(most)d rows of duties are expected.") % {"most": MOST_PERIODS}
        )
    separator = next((sign for sign in "\t;" if sign in lines[0][1]), ",")
    rows = [(number, _cells(number, line, separator)) for number, line in lines]
    header = [name.lower() for name in rows[0][1]]
    for name in header:
        if name not in COLUMNS or header.count(name) > 1:
            twice = _("the column %(name)s comes twice") % {"name": quoted(name)}
            raise _at(rows[0][0], twice if name in COLUMNS else unknown_name(name, list(COLUMNS)))
    periods = []
    for number, cells in rows[1:]:
        if len(cells) != len(header):
            message = _("%(cells)d cells, but the header has %(columns)d")
            raise _at(number, message % {"cells": len(cells), "columns": len(header)})
        row = {name: _number(number, name, cell, separator) for name, cell in zip(header, cells, strict=True)}
        try:
            periods.append(validate(PeriodSpec, row).document())
        except InputError as error:
            raise _at(number, str(error)) from None
    return periods


def _cells(number: int, line: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line.rstrip(" \t,;")], delimiter=separator))]
    except csv.Error as error:
        raise _at(number, str(error)) from None


def _number(line: int, name: str, cell: str, separator: str) -> float:
    text = cell.replace("−", "-") if separator == "," else cell.replace("−", "-").replace(",", ".")
    if not re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", text):
        raise _at(line, f"{name}: " + _("%(cell)s is no number") % {"cell": quoted(cell)})
    return float(text)


def _at(line: int, message: str) -> InputError:
    return InputError(_("line %(line)d: %(message)s") % {"line": line, "message": message})
