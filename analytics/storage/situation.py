"""A stored station as a `Situation`."""

from datetime import datetime

from analytics.methods.condition.present import UnitCondition, diagnosed
from analytics.methods.situation import Situation, bare, newest_sample
from analytics.models import Diagnosis
from analytics.storage.context import StoredUnit
from units.models import Station, Unit
from units.storage.bulk import as_datetime64
from units.storage.series import INSTANT, load_samples
from units.storage.stations import load_station


class StoredStation:
    """Loaded once, for situations at many times. `units` are those to diagnose; by default all."""

    def __init__(self, station: Station, units: list[Unit] | None = None) -> None:
        self.row, self.units = station, StoredUnit.of_station(station, units)
        self.spec = bare(self.units[0].station if self.units else load_station(station))
        diagnoses = Diagnosis.objects.filter(unit__in=[unit.row for unit in self.units])
        self._reports = dict(diagnoses.values_list("unit_id", "report"))
        self._calibrated = [(unit.without_readings(), unit.calibration()) for unit in self.units]

    def conditions(self, time: datetime) -> dict[str, UnitCondition]:
        return {
            unit.row.code: diagnosed(*own, self._reports.get(unit.row.pk), as_datetime64(time))
            for unit, own in zip(self.units, self._calibrated, strict=True)
        }

    def situation(self, time: datetime) -> Situation:
        sample = newest_sample(load_samples(self.row, time, time + INSTANT))
        return Situation(station=self.spec, time=time, gas_sample=sample, conditions=self.conditions(time))
