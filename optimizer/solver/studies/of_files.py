"""A study's inputs from a station file and, if there is one, a file of readings."""

import pandas as pd

from analytics.methods.whole_log import reviewed, situation_of
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.past import past_regimes, unit_hours
from optimizer.solver.studies.snapshots import running_regime
from units.files.log import Log
from units.files.station_spec import StationSpec


def inputs_of(station: StationSpec, log: Log | None) -> Inputs:
    """With readings: the station as it was at the last of them."""
    situation, newest = situation_of(station, log)
    return Inputs(**dict(situation), running=running_regime(newest))


def past_of(station: StationSpec, log: Log, days: int) -> pd.DataFrame:
    past = past_regimes(station, (unit_hours(*unit) for unit in reviewed(station, log)))
    return past[past.index >= log.readings["time"].max() - pd.Timedelta(days=days)]
