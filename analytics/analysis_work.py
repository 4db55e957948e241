"""Analyses of a stored unit: asking, running, and saving what they found."""

from collections.abc import Iterator
from datetime import datetime
from typing import cast

from celery import shared_task
from django.utils import timezone

from analytics.methods.analyses.identification import MOST_ROWS
from analytics.methods.analyses.requests import AnalysisRequest, Period, parse_analysis
from analytics.methods.analyses.run import check_analysis, run_analysis
from analytics.methods.analyses.saving import with_result
from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.methods.situation import Situation
from analytics.models import Analysis
from analytics.storage.context import StoredUnit
from analytics.storage.situation import StoredStation
from analytics.storage.trends import history_span
from analytics.tasks import queue_stale
from units.files.schema import in_utc
from units.jobs import RecordedJob, report_progress
from units.models import Reading, Unit
from units.storage.series import INSTANT
from units.storage.stations import change_station


def ask(unit: Unit, request: AnalysisRequest, user_id: int | None = None) -> Analysis:
    """Store a request with the unit as it is now, or was at the end of the period asked for, and queue it."""
    time = timezone.now()
    if isinstance(request, Period) and request.until:
        time = min(time, in_utc(request.until, unit.station.zone))
    situation = StoredStation(unit.station, [unit]).situation(time)
    check_analysis(situation, unit.code, request)
    analysis = Analysis(
        unit=unit, user_id=user_id, kind=request.kind, request=request.document(), inputs=situation.document()
    )
    cast(RecordedJob, analyse_unit).answer(analysis, {"station": unit.station, "unit": unit})
    return analysis


@shared_task(base=RecordedJob, name="analyse_unit", is_awaited=True)
def analyse_unit(analysis_id: int) -> dict[str, int]:
    analysis = Analysis.objects.select_related("unit__station").get(pk=analysis_id)
    situation, request = Situation.model_validate(analysis.inputs), parse_analysis(analysis.request)
    result = run_analysis(situation, analysis.unit.code, request, _StoredLog(analysis.unit), report_progress)
    Analysis.objects.filter(pk=analysis_id).update(result=result)
    return {"analysis": analysis_id}


def save_result(analysis: Analysis, valid_from: datetime | None = None) -> None:
    change_station(analysis.unit.station, lambda spec: with_result(spec, analysis.result, valid_from))
    analysis.saved = timezone.now()
    analysis.save(update_fields=["saved"])
    queue_stale(Unit.objects.filter(pk=analysis.unit_id))


class _StoredLog:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit

    def whole(self, since: datetime | None, until: datetime | None) -> History:
        """No more than a row beyond what an identification takes is read."""
        start, end = self._bounds(since, until)
        times = Reading.objects.filter(unit=self._unit, time__gte=start, time__lt=end).order_by("time")
        beyond = list(times.values_list("time", flat=True)[MOST_ROWS : MOST_ROWS + 1])
        return StoredUnit.load(self._unit).history(start, beyond[0] + INSTANT if beyond else end)

    def pieces(
        self, since: datetime | None, until: datetime | None
    ) -> Iterator[tuple[History, list[Finding]]]:
        return StoredUnit.load(self._unit).by_month(*self._bounds(since, until))

    def _bounds(self, since: datetime | None, until: datetime | None) -> tuple[datetime, datetime]:
        first, last = history_span(self._unit) or (timezone.now(), timezone.now())
        return since or first, (until or last) + INSTANT
