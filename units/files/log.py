"""What a readings file holds once it is understood: readings, a barometer log and gas samples."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from units.files.barometer import make_absolute
from units.files.gas_samples import FAULTS, GasHistory, sample_faults
from units.files.quantities import CLEAN_COLUMNS, GAS_COLUMNS, LOGGED_COLUMNS, MASS_COLUMNS, PROCESS_COLUMNS
from units.files.reading.problems import Problems
from units.files.schema import BAROMETER_RANGE_KPA
from units.files.station_spec import StationSpec
from units.text import gettext as _

NO_UNIT = -1
"""In place of a unit's index: the row is the station's own."""


@dataclass(frozen=True)
class Log:
    """Times are in UTC, and every table is in their order.

    `readings` has `unit` (a category), `time`, `line` and those of `LOGGED_COLUMNS` in the file, by unit.
    `barometer` is in kPa by time. `samples` has the file's `GAS_COLUMNS` by time.
    """

    readings: pd.DataFrame
    barometer: pd.Series
    samples: pd.DataFrame
    warnings: list[str]

    def with_warnings(self, warnings: list[str]) -> "Log":
        return replace(self, warnings=warnings)

    def with_standard_flows(self, station: StationSpec, samples: pd.DataFrame | None = None) -> "Log":
        """Mass flows as standard ones of the gas at their times, by these samples or the log's own."""
        readings = self.readings
        if masses := [column for column in MASS_COLUMNS if column in readings]:
            history = GasHistory(station.gas, self.samples if samples is None else samples)
            density = history.standard_densities(readings["time"].to_numpy())
            for column in masses:
                quantity = MASS_COLUMNS[column]
                flow = pd.Series(
                    quantity.measure.from_si(readings[column].to_numpy() / density).round(9), readings.index
                )
                readings = readings.drop(columns=column).assign(
                    **{quantity.column: flow.fillna(readings.get(quantity.column, np.nan))}
                )
        return replace(self, readings=readings)

    def own_series(self) -> pd.DataFrame:
        """The gas samples and the barometer, by time."""
        return self.samples.join(self.barometer, how="outer").dropna(axis=1, how="all").reset_index()

    def clean(self, station: StationSpec) -> pd.DataFrame:
        """The readings in clean form, with absolute pressures."""
        table = make_absolute(self.readings, self.barometer, station.p_atm_kpa)
        columns = [column for column in CLEAN_COLUMNS if column in PROCESS_COLUMNS or column in table]
        return table.reindex(columns=["time", "unit", *columns])


def assemble(station: StationSpec, rows: pd.DataFrame, problems: Problems) -> Log:
    """`rows` have `line`, `time`, `unit` (an index among the station's units) and values in clean units."""
    codes = list(station.units)
    by_code = sorted(codes)
    of_units = rows[rows["unit"] != NO_UNIT]
    rank = np.array([by_code.index(code) for code in codes], int)
    of_units = of_units.assign(unit=rank[of_units["unit"]])
    columns = [column for column in (*LOGGED_COLUMNS, *MASS_COLUMNS) if column in rows]
    readings = _merge(of_units, ["unit", "time"], columns, problems)
    readings["unit"] = pd.Categorical.from_codes(readings["unit"], pd.Index(by_code))

    gas_columns = [column for column in GAS_COLUMNS if column in rows]
    samples = _merge(rows.dropna(how="all", subset=gas_columns), ["time"], gas_columns, problems).set_index(
        "time"
    )
    _tell_of_faults(samples, problems)
    return Log(readings, _barometer(rows, problems), samples.drop(columns="line"), [])


def _merge(rows: pd.DataFrame, keys: list[str], columns: list[str], problems: Problems) -> pd.DataFrame:
    """One row a key, in order. Rows with one key may complete each other; if they differ, none is taken."""
    rows = rows.iloc[np.lexsort([rows[key].to_numpy() for key in ("line", *reversed(keys))])][
        [*keys, "line", *columns]
    ]
    is_repeat = np.all([np.diff(rows[key].to_numpy()).astype(np.int64) == 0 for key in keys], axis=0)
    if not is_repeat.any():
        return rows.reset_index(drop=True)
    group = np.cumsum(np.append(False, ~is_repeat))
    merged = rows.groupby(group).first()
    with np.errstate(invalid="ignore"):
        differs = np.abs(rows[columns].to_numpy(float) - merged[columns].to_numpy(float)[group]) > 1e-9
    clashes = np.flatnonzero(differs.any(axis=1))
    culprit = dict(zip(group[clashes].tolist(), clashes.tolist(), strict=True))
    refused, lines = np.flatnonzero(np.isin(group, list(culprit))), rows["line"].to_numpy()

    def reason(index: int) -> str:
        row = culprit[group[refused[index]]]
        other = lines[row] if row != refused[index] else merged["line"].iloc[group[row]]
        message = _("it has the same time as %(other)s, but differs in %(column)s; keep one")
        return message % {"other": problems.place(other), "column": columns[differs[row].argmax()]}

    problems.refuse(lines[refused], reason)
    return merged.drop(index=list(culprit)).reset_index(drop=True)


def _barometer(rows: pd.DataFrame, problems: Problems) -> pd.Series:
    """The median, where several units log one."""
    logged = rows.reindex(columns=["line", "time", "p_atm_kpa"]).dropna()
    is_possible = logged["p_atm_kpa"].between(*BAROMETER_RANGE_KPA)
    wild = logged.loc[~is_possible, "line"]
    message = _(
        "Barometer readings (p_atm_kpa) outside 50 to 115 kPa are not used: %(count)d, as at %(place)s."
    )
    problems.tally(
        "barometer", wild.nunique(), lambda n: message % {"count": n, "place": problems.place(wild.min())}
    )
    return logged[is_possible].groupby("time")["p_atm_kpa"].median()


def _tell_of_faults(samples: pd.DataFrame, problems: Problems) -> None:
    faults = sample_faults(samples)
    if (faulty := np.flatnonzero(faults)).size:
        message = _(
            "Gas samples that cannot be right are not used, and the gas before them holds: %(count)d. At "
            "%(place)s, %(fault)s."
        )
        first = {
            "place": problems.place(samples["line"].iloc[faulty[0]]),
            "fault": _(FAULTS[faults[faulty[0]]]),
        }
        problems.tally("samples", faulty.size, lambda count: message % (first | {"count": count}))
