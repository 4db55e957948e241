"""A study's inputs from a station file and, if there is one, a file of readings."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd

from analytics.methods.condition.diagnosis import calibrate
from analytics.methods.condition.points import day_points
from analytics.methods.history import History
from analytics.methods.tables import estimate_table
from analytics.methods.whole_log import report_of, reviewed
from optimizer.solver.studies.conditions import diagnosed
from optimizer.solver.studies.inputs import Inputs, newest_sample
from optimizer.solver.studies.past import past_regimes, unit_hours
from optimizer.solver.studies.snapshots import running_regime
from units.files.log import Log
from units.files.station_spec import StationSpec


def inputs_of(station: StationSpec, log: Log | None) -> Inputs:
    """With readings: the station as it was at the last of them."""
    if log is None:
        return Inputs(station=station, time=datetime.now(UTC))
    time, conditions, newest = log.readings["time"].to_numpy().max(), {}, []
    for history, findings in reviewed(station, log):
        result = calibrate(history, day_points(history, findings))
        version, report = int(history.version_at(np.array([time]))[0]), report_of(history, result)
        conditions[history.unit.code] = diagnosed(history.unit, result.calibration, version, report, time)
        last = history.between(history.times.size - 1, history.times.size)
        estimate = estimate_table(last, findings + result.findings, result.calibration)
        newest.append(estimate.assign(unit=history.unit.code, t_air_c=_air(last)))
    return Inputs(
        station=station,
        time=pd.Timestamp(time, tz=UTC).to_pydatetime(),
        gas_sample=newest_sample(log.samples[log.samples.index <= time]),
        conditions=conditions,
        running=running_regime(pd.concat(newest)),
    )


def past_of(station: StationSpec, log: Log, days: int) -> pd.DataFrame:
    past = past_regimes(station, (unit_hours(*unit) for unit in reviewed(station, log)))
    return past[past.index >= log.readings["time"].max() - pd.Timedelta(days=days)]


def _air(history: History) -> float:
    return float(history.table["t_air_c"].iloc[0]) if "t_air_c" in history.table else np.nan
