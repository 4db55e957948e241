"""A stored unit as a `History`."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd
from django.db.models import Exists, OuterRef

from analytics.methods.condition.calibration import COLUMNS, Calibration
from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.models import CalibrationNode
from analytics.storage.findings import load_findings
from units.files.gas_samples import GasHistory
from units.files.schema import in_utc
from units.files.station_spec import StationSpec
from units.models import Station, Unit
from units.storage.bulk import fetch_period
from units.storage.series import INSTANT, load_barometer, load_logged, load_samples
from units.storage.stations import current_versions, load_station

_NO_ROWS, _NO_BAROMETER = pd.DataFrame({"time": np.empty(0, "datetime64[us]")}), pd.Series(dtype=float)


@dataclass(frozen=True)
class StoredUnit:
    """`version_ids` are the rows behind the history's `machines`."""

    row: Unit
    station: StationSpec
    version_ids: list[int]
    is_calibrated: bool

    @classmethod
    def load(cls, unit: Unit) -> "StoredUnit":
        return cls.of_station(unit.station, [unit])[0]

    @classmethod
    def of_station(cls, station: Station, units: list[Unit] | None = None) -> list["StoredUnit"]:
        """These of its units, or all."""
        versions = current_versions(station)
        spec, nodes = load_station(station, versions), CalibrationNode.objects.filter(unit=OuterRef("pk"))
        calibrated = set(station.units.filter(Exists(nodes)).values_list("pk", flat=True))
        return [
            cls(
                unit,
                spec,
                [version.pk for version in versions if version.passport_id == unit.passport_id],
                unit.pk in calibrated,
            )
            for unit in units or station.units.all()
        ]

    def history(self, start: datetime, end: datetime) -> History:
        station = self.row.station
        return History(
            self.station,
            self.station.units[self.row.code],
            load_logged(self.row.pk, start, end),
            GasHistory(self.station.gas, load_samples(station, start, end), keeps_fits=True),
            load_barometer(station, start, end),
        )

    def by_month(self, start: datetime, end: datetime) -> Iterator[tuple[History, list[Finding]]]:
        """A long period in pieces that fit in memory, with the stored findings."""
        findings = load_findings(self.row.findings.all(), start, end)
        for month in self.row.months.filter(start__lt=end, end__gt=start):
            yield self.history(max(month.start, start), min(month.end, end)), findings

    def without_readings(self, gas_times: list[datetime] | None = None) -> History:
        """For what needs only the station, the unit, and the gas at some times."""
        times = [in_utc(time, self.station.zone) for time in gas_times or []]
        samples = [load_samples(self.row.station, time, time + INSTANT) for time in times]
        gas = GasHistory(self.station.gas, pd.concat(samples).sort_index() if samples else None)
        return History(self.station, self.station.units[self.row.code], _NO_ROWS, gas, _NO_BAROMETER)

    def calibration(self) -> Calibration:
        """Without what was learnt for a passport version that no longer holds."""
        if not self.is_calibrated:
            return Calibration.none()
        names = ["passport_version_id" if column == "version" else column for column in COLUMNS]
        nodes = fetch_period(CalibrationNode, self.row.pk, names).set_axis(COLUMNS, axis=1)
        nodes["version"] = pd.Index(self.version_ids).get_indexer(pd.Index(nodes["version"]))
        nodes = nodes[nodes["version"] >= 0].reset_index(drop=True) if nodes["version"].min() < 0 else nodes
        return Calibration(nodes)
