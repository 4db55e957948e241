"""A stored unit as a `History`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
import pandas as pd

from analytics.methods.condition.calibration import COLUMNS, Calibration
from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.models import CalibrationNode
from analytics.storage.findings import load_findings
from units.files.gas_samples import GasHistory
from units.files.schema import in_utc
from units.files.station_spec import StationSpec
from units.models import Station, Unit
from units.storage.bulk import fetch
from units.storage.series import INSTANT, load_barometer, load_logged, load_samples
from units.storage.stations import current_versions, load_station


@dataclass(frozen=True)
class StoredUnit:
    """`version_ids` are the rows behind the history's `machines`."""

    row: Unit
    station: StationSpec
    version_ids: list[int]

    @classmethod
    def load(cls, unit: Unit) -> "StoredUnit":
        return cls.of_station(unit.station, [unit])[0]

    @classmethod
    def of_station(cls, station: Station, units: list[Unit] | None = None) -> list["StoredUnit"]:
        """These of its units, or all."""
        versions = current_versions(station)
        spec = load_station(station, versions)
        return [
            cls(unit, spec, [version.pk for version in versions if version.passport_id == unit.passport_id])
            for unit in units or station.units.all()
        ]

    def history(self, start: datetime, end: datetime) -> History:
        station = self.row.station
        return History(
            self.station,
            self.station.units[self.row.code],
            load_logged(self.row.pk, start, end),
            GasHistory(self.station.gas, load_samples(station, start, end)),
            load_barometer(station, start, end),
        )

    def by_month(self, start: datetime, end: datetime) -> Iterator[tuple[History, list[Finding]]]:
        """A long period in pieces that fit in memory, with the stored findings."""
        findings = load_findings(self.row.findings.all(), start, end)
        for month in self.row.months.filter(start__lt=end, end__gt=start):
            yield self.history(max(month.start, start), min(month.end, end)), findings

    def neighbours(self, history: History, start: datetime, end: datetime) -> list[History]:
        others = {unit.code: unit for unit in self.station.parallel_units(history.unit)}
        rows = self.row.station.units.filter(code__in=others)
        return [
            replace(history, unit=others[row.code], logged=load_logged(row.pk, start, end)) for row in rows
        ]

    def without_readings(self, gas_times: list[datetime] | None = None) -> History:
        """For what needs only the station, the unit, and the gas at some times."""
        times = [in_utc(time, self.station.zone) for time in gas_times or []]
        samples = [load_samples(self.row.station, time, time + INSTANT) for time in times]
        gas = GasHistory(self.station.gas, pd.concat(samples).sort_index() if samples else None)
        logged = pd.DataFrame({"time": np.array([], "datetime64[us]")})
        return History(self.station, self.station.units[self.row.code], logged, gas, pd.Series(dtype=float))

    def calibration(self) -> Calibration:
        """Without what was learnt for a passport version that no longer holds."""
        rows = CalibrationNode.objects.filter(unit=self.row, passport_version__in=self.version_ids).order_by(
            "time"
        )
        nodes = fetch(rows, ["passport_version_id" if column == "version" else column for column in COLUMNS])
        return Calibration(
            nodes.assign(
                version=pd.Index(self.version_ids).get_indexer(pd.Index(nodes["passport_version_id"]))
            )[COLUMNS]
        )
