"""A stored station as a study's inputs."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import starmap

import numpy as np
import pandas as pd

from analytics.storage.estimates import latest_estimates
from analytics.storage.situation import StoredStation
from analytics.storage.trends import history_span
from optimizer.solver.studies.inputs import Inputs, Running
from optimizer.solver.studies.past import past_regimes, unit_hours
from optimizer.solver.studies.snapshots import FIGURES, running_regime
from units.jobs import report_progress
from units.models import Reading, Station
from units.storage.bulk import as_datetime64
from units.storage.series import INSTANT


def load_inputs(station: StoredStation, time: datetime, running: Running | None = None) -> Inputs:
    return Inputs(**dict(station.situation(time)), running=running)


def load_past(station: StoredStation, until: datetime, days: int) -> pd.DataFrame:
    """The regimes of so many days up to the newest reading."""
    spans = filter(None, (history_span(unit.row) for unit in station.units))
    last = min(max((span[1] for span in spans), default=until), until)

    def hours() -> Iterator[pd.DataFrame]:
        for done, unit in enumerate(station.units):
            report_progress(0.9 * done / len(station.units))
            yield from starmap(unit_hours, unit.by_month(last - timedelta(days), last + INSTANT))

    return past_regimes(station.spec, hours())


def now_running(station: Station) -> Running | None:
    """By each unit's newest estimate."""
    units = {unit.pk: unit.code for unit in station.units.all()}
    rows = []
    for unit_id, estimate in latest_estimates(station.units.all()).items():
        reading = Reading.objects.filter(unit_id=unit_id, time=estimate.time).values_list(
            "t_air_c", "speed_rpm"
        )
        air, speed = np.array(reading.first() or (None, None), float)
        figures = {name: getattr(estimate, name) for name in ("status", *FIGURES)}
        time = as_datetime64(estimate.time)
        rows.append({"unit": units[unit_id], "time": time, "t_air_c": air, "logged_speed": speed, **figures})
    return running_regime(pd.DataFrame(rows))
