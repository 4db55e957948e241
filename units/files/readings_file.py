"""Reading a file of readings: the clean form, or a column for each of a station's tags."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from units.errors import InputError, quoted
from units.files.decoding import decode
from units.files.headers import DATE_NAMES, TIME_NAMES, UNIT_NAME, Source, Vocabulary, fold, header_lacks
from units.files.log import NO_UNIT, Log, assemble
from units.files.numbers import has_commas, read_numbers
from units.files.quantities import GAS_COLUMNS, GAUGE_COLUMNS, PROCESS_COLUMNS
from units.files.schema import unknown_name
from units.files.station_spec import StationSpec
from units.files.table import Table
from units.files.times import looks_like_time, read_times
from units.physics.arrays import Floats, Ints
from units.text import gettext as _

_STATION_COLUMNS = {*GAS_COLUMNS, "p_atm_kpa"}


def parse_readings(station: StationSpec, content: bytes, name: str) -> Log:
    try:
        return _parse(station, decode(content))
    except InputError as error:
        raise error.within(name) from None


@dataclass(frozen=True)
class _Layout:
    """Positions of the columns. A date and a time of day may stand in two."""

    sources: dict[int, Source]
    time: list[int]
    unit: int | None


def _parse(station: StationSpec, text: str) -> Log:
    vocabulary, warnings = Vocabulary(station), list[str]()
    table = Table.find(text, vocabulary.is_known)
    if any(map(looks_like_time, table.header)):
        message = _(
            "line %(line)d: this is a row of data, not a header. A log with one tag a row cannot be read; "
            "export it with a column for each tag."
        )
        raise InputError(message % {"line": table.header_line})
    sources = vocabulary.sources(table.header, table.header_line)
    others = [index for index in range(len(table.header)) if index not in sources]
    cells = table.cells(as_text=others)
    if any(has_commas(cells[index]) for index in sources):
        cells = table.cells(as_text=range(len(table.header)))
    cells = _without_blank_rows(cells, others)
    if cells.empty:
        raise InputError(_("There are no rows under the header."))
    layout = _find_layout(table, sources, cells[others])
    unused = [i for i in others if i not in layout.time and i != layout.unit and cells[i].notna().any()]
    if unused:
        names = ", ".join(quoted(table.header[index]) for index in unused[:10]) + "…" * (len(unused) > 10)
        warnings.append(_("Columns that are not known, and were left out: %(names)s.") % {"names": names})

    numbers = read_numbers({table.header[index]: cells[index] for index in sources}, warnings)
    values = {
        index: _in_clean_unit(source, numbers[table.header[index]]) for index, source in sources.items()
    }
    row_unit = _row_units(station, table, layout, cells)
    clock = cells[layout.time[0]]
    for index in layout.time[1:]:
        clock = clock.fillna("").str.strip() + " " + cells[index].fillna("")
    stamps = {"line": cells.index.to_numpy(), "time": read_times(clock, row_unit, station.zone, warnings)}

    def rows_of(code: str | None, unit: Ints | int) -> pd.DataFrame:
        own = {s.quantity.name for s in sources.values() if s.unit == code}
        columns = {
            source.column: values[index]
            for index, source in sources.items()
            if source.unit == code or (source.unit is None and source.quantity.name not in own)
        }
        return pd.DataFrame(stamps | {"unit": unit} | columns)

    tagged = {source.unit for source in sources.values()}
    parts = {code: rows_of(code, index) for index, code in enumerate(station.units) if code in tagged}
    warnings += _lacking_tags(parts)
    rows = pd.concat(parts.values(), ignore_index=True) if parts else rows_of(None, row_unit)
    return assemble(station, rows, warnings)


def _without_blank_rows(cells: pd.DataFrame, text_columns: list[int]) -> pd.DataFrame:
    """Drop rows of nothing but white space."""
    suspects = cells[cells[text_columns].isna().any(axis=1) | cells.iloc[:, -1].isna()]
    if suspects.empty:
        return cells
    suspects = suspects[suspects.select_dtypes("number").isna().all(axis=1)]
    blank = [line for line, row in suspects.iterrows() if not "".join(map(str, row.dropna())).strip()]
    return cells.drop(index=blank)


def _find_layout(table: Table, sources: dict[int, Source], others: pd.DataFrame) -> _Layout:
    names = {int(index): fold(table.header[int(index)]) for index in others.columns}
    unit = [index for index, name in names.items() if name == UNIT_NAME]
    time = [index for index, name in names.items() if name in TIME_NAMES]
    first = {index: others[index].dropna().head(1).tolist() for index in names}
    dated = [index for index in names if any(map(looks_like_time, first[index]))]
    if len(time) == 2 and sum(names[index] in DATE_NAMES for index in time) == 1:
        time.sort(key=lambda index: names[index] not in DATE_NAMES)
        time = time[1:] if time[1] in dated else time
    elif len(time := time or dated) != 1:
        raise InputError(
            _("line %(line)d: there must be one column of times; name it 'time'.")
            % {"line": table.header_line}
        )
    if len(unit) > 1 or (unit and any(source.unit for source in sources.values())):
        raise InputError(
            _("line %(line)d: name the units either in one column 'unit' or by their tags.")
            % {"line": table.header_line}
        )
    return _Layout(sources, time, unit[0] if unit else None)


def _in_clean_unit(source: Source, values: Floats) -> Floats:
    if source.measure == source.quantity.measure:
        return values
    return np.round(source.quantity.measure.from_si(source.measure.to_si(values)), 9)


def _row_units(station: StationSpec, table: Table, layout: _Layout, cells: pd.DataFrame) -> Ints:
    """Each row's index among the station's units, or NO_UNIT."""
    codes = list(station.units)
    of_unit = [i for i, s in layout.sources.items() if s.unit is None and s.column not in _STATION_COLUMNS]
    if layout.unit is None:
        if not of_unit or any(source.unit for source in layout.sources.values()):
            return np.full(len(cells), NO_UNIT)
        if len(codes) == 1:
            return np.zeros(len(cells), int)
        raise header_lacks([UNIT_NAME], table.header_line)
    index, distinct = pd.factorize(cells[layout.unit].fillna(""))
    known = (
        {"": NO_UNIT} | {"'" + code: i for i, code in enumerate(codes)} | {c: i for i, c in enumerate(codes)}
    )
    names = [" ".join(cell.split()) for cell in distinct]
    for position, name in enumerate(names):
        if name not in known:
            raise _unit_error(cells.index[index == position][0], unknown_name(name, codes))
    units = np.array([known[name] for name in names])[index]
    orphans = cells.loc[units == NO_UNIT, of_unit].dropna(how="all")
    if len(orphans):
        raise _unit_error(orphans.index[0], _("the cell is empty"))
    return units


def _unit_error(line: int, cause: str) -> InputError:
    return InputError(_("line %(line)d, column 'unit': %(cause)s") % {"line": line, "cause": cause})


def _lacking_tags(parts: dict[str, pd.DataFrame]) -> list[str]:
    warnings = []
    for code, rows in parts.items():
        present = {GAUGE_COLUMNS.get(column, column) for column in rows.columns}
        if lacking := [column for column in PROCESS_COLUMNS if column not in present]:
            warnings.append(
                _("Unit %(unit)s has no tag in this file for %(columns)s.")
                % {"unit": quoted(code), "columns": ", ".join(lacking)}
            )
    return warnings
