"""What a readings file holds once it is understood: readings, a barometer log and gas samples."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from units.errors import InputError
from units.files.barometer import barometer_log, make_absolute
from units.files.gas_samples import fault_warnings
from units.files.quantities import CLEAN_COLUMNS, GAS_COLUMNS, LOGGED_COLUMNS, PROCESS_COLUMNS
from units.files.station_spec import StationSpec
from units.text import gettext as _

NO_UNIT = -1
"""In place of a unit's index: the row is the station's own."""


@dataclass(frozen=True)
class Log:
    """Times are in UTC, and every table is in their order.

    `readings` has `unit` (a category), `time` and those of `LOGGED_COLUMNS` that the file has, by unit.
    `barometer` is in kPa by time. `samples` has the file's `GAS_COLUMNS` by time.
    """

    readings: pd.DataFrame
    barometer: pd.Series
    samples: pd.DataFrame
    warnings: list[str]

    def clean(self, station: StationSpec) -> pd.DataFrame:
        """The readings in clean form, with absolute pressures."""
        table = make_absolute(self.readings, self.barometer, station.p_atm_kpa)
        columns = [column for column in CLEAN_COLUMNS if column in PROCESS_COLUMNS or column in table]
        return table.reindex(columns=["time", "unit", *columns])


def assemble(station: StationSpec, rows: pd.DataFrame, warnings: list[str]) -> Log:
    """`rows` have `line`, `time`, `unit` (an index among the station's units) and values in clean units."""
    codes = list(station.units)
    by_code = sorted(codes)
    of_units = rows[rows["unit"] != NO_UNIT]
    rank = np.array([by_code.index(code) for code in codes], int)
    of_units = of_units.assign(unit=rank[of_units["unit"]])
    readings = _merge(of_units, ["unit", "time"], [c for c in LOGGED_COLUMNS if c in rows])
    readings["unit"] = pd.Categorical.from_codes(readings["unit"], pd.Index(by_code))

    gas_columns = [column for column in GAS_COLUMNS if column in rows]
    samples = _merge(rows.dropna(how="all", subset=gas_columns), ["time"], gas_columns).set_index("time")
    warnings += fault_warnings(samples, station.zone)
    return Log(readings, barometer_log(rows, warnings), samples, warnings)


def _merge(rows: pd.DataFrame, keys: list[str], columns: list[str]) -> pd.DataFrame:
    """One row for each key, in order. Rows with the same key may complete, but not contradict, each other."""
    rows = rows.iloc[np.lexsort([rows[key].to_numpy() for key in reversed(keys)])]
    repeats = np.all([np.diff(rows[key].to_numpy()).astype(np.int64) == 0 for key in keys], axis=0)
    if not repeats.any():
        return rows[keys + columns].reset_index(drop=True)
    grouped = rows.groupby(keys, sort=False)
    for column in columns:
        clashes = rows[rows[column].notna() & (rows[column] != grouped[column].transform("first"))]
        if len(clashes):
            twins = rows[(rows[keys] == clashes[keys].iloc[0]).all(axis=1) & rows[column].notna()]
            raise InputError(
                _("lines %(first)d and %(second)d are for the same time, but differ in %(column)s. Keep one.")
                % {"first": twins["line"].iloc[0], "second": clashes["line"].iloc[0], "column": column}
            )
    return grouped[columns].first().reset_index()
