"""The whole chain on one file, as the file commands run it. Workers run the same steps month by month."""

from collections.abc import Callable, Collection, Iterator
from datetime import UTC, datetime
from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.condition.calibration import Calibration
from analytics.methods.condition.changes import check_meter
from analytics.methods.condition.diagnosis import Calibrated, calibrate
from analytics.methods.condition.points import day_points
from analytics.methods.condition.present import diagnosed
from analytics.methods.condition.report import condition_report, with_words
from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding, describe_findings
from analytics.methods.sensors.review import review
from analytics.methods.situation import Situation, newest_sample
from analytics.methods.tables import (
    DRIVE_COLUMNS,
    EXTRA_COLUMNS,
    NUMBER_COLUMNS,
    PERFORMANCE_COLUMNS,
    estimate_table,
    in_words,
    performance_table,
)
from units.files.gas_samples import GasHistory
from units.files.log import Log
from units.files.station_spec import StationSpec
from units.files.times import local_clock
from units.physics.arrays import as_columns

Progress = Callable[[float], None]


def _quiet(share: float) -> None:
    pass


def estimate_log(
    station: StationSpec, log: Log, *, calibrated: bool = True, progress: Progress = _quiet
) -> pd.DataFrame:
    tables = []
    for history, findings in reviewed(station, log, progress=progress):
        calibration = Calibration.none()
        if calibrated:
            result = calibrate(history, day_points(history, findings, metered_only=True))
            calibration, findings = result.calibration, findings + result.findings
        tables.append(estimate_table(history, findings, calibration).assign(unit=history.unit.code))
    columns = ["time", "unit", "status", *NUMBER_COLUMNS, "reason", *EXTRA_COLUMNS, "calibrated"]
    return in_words(pd.concat(tables, ignore_index=True))[columns]


def with_meter_checked(history: History, findings: list[Finding]) -> list[Finding]:
    return findings + check_meter(history, as_columns(day_points(history, findings, metered_only=True)))


def performance_of_log(station: StationSpec, log: Log, progress: Progress = _quiet) -> pd.DataFrame:
    tables = []
    for history, findings in reviewed(station, log, progress=progress):
        tables.append(
            performance_table(history, with_meter_checked(history, findings)).assign(unit=history.unit.code)
        )
    columns = ["time", "unit", "status", *PERFORMANCE_COLUMNS, "reason", *DRIVE_COLUMNS]
    return in_words(pd.concat(tables, ignore_index=True))[columns]


def diagnose_log(station: StationSpec, log: Log, progress: Progress = _quiet) -> dict[str, Any]:
    units = {}
    for history, findings in reviewed(station, log, progress=progress):
        result = calibrate(history, day_points(history, findings))
        report = with_words(_report(history, result))
        units[history.unit.code] = report | {
            "findings": describe_findings(history, findings + result.findings)
        }
    return {"units": units}


def situation_of(
    station: StationSpec, log: Log | None, codes: Collection[str] | None = None, progress: Progress = _quiet
) -> tuple[Situation, pd.DataFrame]:
    """The station at its last reading, with these units diagnosed, or all; and their last estimates."""
    if log is None:
        return Situation(station=station, time=datetime.now(UTC)), pd.DataFrame()
    time, conditions, newest = log.readings["time"].to_numpy().max(), {}, []
    for history, findings in reviewed(station, log, codes, progress):
        result = calibrate(history, day_points(history, findings))
        conditions[history.unit.code] = diagnosed(history, result.calibration, _report(history, result), time)
        last = history.between(history.times.size - 1, history.times.size)
        estimate = estimate_table(last, findings + result.findings, result.calibration)
        logged = last.table.reindex(columns=["t_air_c", "speed_rpm"]).rename(
            columns={"speed_rpm": "logged_speed"}
        )
        newest.append(estimate.join(logged).assign(unit=history.unit.code))
    sample, moment = newest_sample(log.samples[log.samples.index <= time]), pd.Timestamp(time, tz=UTC)
    situation = Situation(
        station=station, time=moment.to_pydatetime(), gas_sample=sample, conditions=conditions
    )
    return situation, pd.concat(newest) if newest else pd.DataFrame()


def _report(history: History, result: Calibrated) -> dict[str, Any]:
    months = np.unique(local_clock(history.times, history.station.zone).astype("datetime64[M]"))
    return condition_report(history, result, months.astype(str).tolist())


def reviewed(
    station: StationSpec, log: Log, codes: Collection[str] | None = None, progress: Progress = _quiet
) -> Iterator[tuple[History, list[Finding]]]:
    """The history of these units, or of all, with what is found wrong with its sensors."""
    gas, units = GasHistory(station.gas, log.samples, keeps_fits=True), station.units
    histories = {
        str(code): History(station, units[str(code)], rows.reset_index(drop=True), gas, log.barometer)
        for code, rows in log.readings.groupby("unit")
    }
    chosen = [own for code, own in histories.items() if codes is None or code in codes]
    for done, history in enumerate(chosen):
        progress(done / len(chosen))
        others = station.parallel_units(history.unit)
        yield history, review(history, [histories[unit.code] for unit in others if unit.code in histories])
    progress(1)
