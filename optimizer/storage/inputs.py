"""A stored station as a study's inputs."""

from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from analytics.models import Diagnosis
from analytics.storage.context import StoredUnit
from analytics.storage.estimates import latest_estimates
from analytics.storage.findings import load_findings
from optimizer.solver.studies.conditions import diagnosed
from optimizer.solver.studies.inputs import Inputs, Running, bare, newest_sample
from optimizer.solver.studies.past import past_regimes, unit_hours
from optimizer.solver.studies.snapshots import FIGURES, running_regime
from units.jobs import report_progress
from units.models import Reading, Station
from units.storage.bulk import as_datetime64
from units.storage.series import INSTANT, load_samples
from units.storage.stations import load_station


class StoredStation:
    """What is loaded once, for inputs at any number of times."""

    def __init__(self, station: Station) -> None:
        self.row, self.units = station, StoredUnit.of_station(station)
        self.spec = bare(self.units[0].station if self.units else load_station(station))
        self._reports = dict(Diagnosis.objects.filter(unit__station=station).values_list("unit_id", "report"))
        self._calibrations = [unit.calibration() for unit in self.units]

    def inputs(self, time: datetime, running: Running | None = None) -> Inputs:
        moment, conditions = as_datetime64(time), {}
        for unit, calibration in zip(self.units, self._calibrations, strict=True):
            history = unit.without_readings()
            version, report = int(history.version_at(np.array([moment]))[0]), self._reports.get(unit.row.pk)
            conditions[unit.row.code] = diagnosed(history.unit, calibration, version, report, moment)
        sample = newest_sample(load_samples(self.row, time, time + INSTANT))
        return Inputs(station=self.spec, time=time, gas_sample=sample, conditions=conditions, running=running)

    def past(self, until: datetime, days: int) -> pd.DataFrame:
        """The regimes of so many days up to the newest reading."""
        times = (
            Reading.objects.filter(unit=unit.row, time__lte=until).order_by("time") for unit in self.units
        )
        last = max((row.time for rows in times if (row := rows.last())), default=until)
        return past_regimes(self.spec, self._hours(last - timedelta(days), last + INSTANT))

    def _hours(self, start: datetime, end: datetime) -> Iterator[pd.DataFrame]:
        for done, unit in enumerate(self.units):
            report_progress(0.9 * done / len(self.units))
            findings = load_findings(unit.row.findings.all())
            for month in unit.row.months.filter(start__lt=end, end__gt=start):
                yield unit_hours(unit.history(max(month.start, start), min(month.end, end)), findings)


def now_running(station: Station) -> Running | None:
    """By each unit's newest estimate."""
    units = {unit.pk: unit.code for unit in station.units.all()}
    rows = []
    for unit_id, estimate in latest_estimates(station.units.all()).items():
        air = (
            Reading.objects.filter(unit_id=unit_id, time=estimate.time)
            .values_list("t_air_c", flat=True)
            .first()
        )
        figures = {name: getattr(estimate, name) for name in ("status", *FIGURES)}
        time = as_datetime64(estimate.time)
        rows.append(
            {"unit": units[unit_id], "time": time, "t_air_c": np.nan if air is None else air, **figures}
        )
    return running_regime(pd.DataFrame(rows))
