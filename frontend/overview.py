"""What the pages say first about a station: who runs, how much, and whether the numbers are up to date."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone

from analytics.methods.verdict import WITH_FLOW, Status
from analytics.models import Estimate
from analytics.storage.estimates import latest_estimates
from analytics.tasks import RECOMPUTING
from optimizer.solver.studies.snapshots import SAME_MOMENT
from units.models import Job, Station, Unit
from units.storage.months import stale_months


@dataclass(frozen=True)
class Overview:
    """Each of a station's units with its newest estimate."""

    station: Station
    units: list[tuple[Unit, Estimate | None]]

    @property
    def time(self) -> datetime | None:
        return max((estimate.time for _unit, estimate in self.units if estimate), default=None)

    @property
    def current(self) -> list[Estimate]:
        """The estimates that are about as new as the newest."""
        newest = self.time
        return [e for _unit, e in self.units if e and newest and newest - e.time <= SAME_MOMENT]

    @property
    def pumping(self) -> list[Estimate]:
        return [estimate for estimate in self.current if estimate.status in WITH_FLOW]

    @property
    def unknown(self) -> int:
        """Units that neither have a flow nor are known to stand."""
        return len(self.units) - sum(e.status in (*WITH_FLOW, Status.STOPPED) for e in self.current)

    @property
    def is_old(self) -> bool:
        return bool(self.time and timezone.now() - self.time > timedelta(hours=settings.STALE_HOURS))

    @property
    def total(self) -> tuple[float, float] | None:
        """The units' flows and sds added up (their errors may be common), unless some may work in series."""
        if (
            not self.pumping
            or self.station.sections[1:]
            or not all(unit.shop.is_parallel for unit, _e in self.units)
        ):
            return None
        return sum(e.flow_mmscmd or 0 for e in self.pumping), sum(e.flow_sd_mmscmd or 0 for e in self.pumping)


def overviews(stations: list[Station]) -> list[Overview]:
    units = list(Unit.objects.filter(station__in=stations).select_related("shop", "passport"))
    latest = latest_estimates(units)
    by_id = {station.pk: Overview(station, []) for station in stations}
    for unit in units:
        by_id[unit.station_id].units.append((unit, latest.get(unit.pk)))
    return list(by_id.values())


@dataclass(frozen=True)
class Backlog:
    """Work that stands between the stored readings and the numbers shown."""

    station: Station
    stale_months: int
    unfinished_jobs: int
    failed_job: Job | None

    @classmethod
    def of(cls, station: Station) -> "Backlog":
        stale = stale_months().filter(unit__station=station).count()
        jobs = station.jobs.filter(task__in=("import_readings", "undo_import", *RECOMPUTING))
        unfinished = jobs.filter(state__in=Job.UNFINISHED).count()
        is_stuck = stale and not unfinished
        failed = jobs.filter(state=Job.State.FAILED, upload=None).first() if is_stuck else None
        return cls(station, stale, unfinished, failed)


def stale_stations() -> set[int]:
    """The ids of the stations that have estimates out of date."""
    return set(stale_months().order_by().values_list("unit__station_id", flat=True).distinct())
