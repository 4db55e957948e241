"""The work on one unit-month: sensor findings, day points and estimates."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from analytics.estimator import as_stored
from analytics.methods.condition.points import day_points
from analytics.methods.flow.estimation import METHOD_VERSION
from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.methods.sensors.review import review
from analytics.methods.sensors.straight import CONTEXT, SHORTEST, find_straight
from analytics.methods.tables import estimate_table
from analytics.models import DayPoint, Estimate, HourlySummary
from analytics.storage import findings as stored_findings
from analytics.storage.condition import mark_diagnosis_stale, replace_points
from analytics.storage.context import StoredUnit
from analytics.storage.estimates import store_estimates
from units.jobs import report_progress
from units.models import Reading, Unit, UnitMonth
from units.physics.arrays import Times
from units.storage.bulk import as_datetime, as_datetime64
from units.storage.months import mark_computed, mark_stale
from units.storage.series import INSTANT

_MARGIN = 4 * CONTEXT  # rows around the period; findings are certain for the nearest CONTEXT of them
_LIVE = timedelta(days=2)  # readings newer than this wait for the night to be diagnosed


@dataclass(frozen=True)
class Outcome:
    """`spilled` are the months that turned out to be stale too, because a finding reaches into them."""

    rows: int
    spilled: list[int]


def compute_month(work: UnitMonth) -> Outcome:
    """Recompute from the start of the first stale day. The caller holds the month's lock."""
    if not Reading.objects.filter(unit=work.unit, time__gte=work.start, time__lt=work.end).exists():
        return _forget(work)
    unit, row = StoredUnit.load(work.unit), work.unit
    start, end = _first_stale_day(work), work.end
    around, findings = _review(unit, start, end)
    first, last = around.times.searchsorted([as_datetime64(start), as_datetime64(end)])
    history = around.between(first, last)
    own = [piece for finding in findings if (piece := finding.within(history.times))]
    report_progress(0.3)
    points = day_points(history, own)
    report_progress(0.5)
    on_meters = stored_findings.load_findings(stored_findings.of_diagnosis(row), start, end)
    estimates = as_stored(unit, estimate_table(history, own + on_meters, unit.calibration()))
    report_progress(0.7)
    store_estimates(row, start, end, history.table, estimates)
    with transaction.atomic():
        stored_findings.clear_period(row, start, end, around.times[first - 1] if first else None)
        stored_findings.add_findings(row, own)
        if replace_points(row, start, end, points) or work.method_version != METHOD_VERSION:
            mark_diagnosis_stale(row.pk, due=start < timezone.now() - _LIVE)
    sides = around.times[max(first - CONTEXT, 0) : first], around.times[last : last + CONTEXT]
    spilled = [pk for times in sides for pk in _mark_disagreements(row, times, findings)]
    mark_computed(work, METHOD_VERSION)
    return Outcome(len(estimates), spilled)


def _forget(work: UnitMonth) -> Outcome:
    """For a month whose readings were all taken back."""
    with transaction.atomic():
        for model in (Estimate, HourlySummary, DayPoint):
            model._default_manager.filter(unit=work.unit, time__gte=work.start, time__lt=work.end).delete()
        stored_findings.clear_period(work.unit, work.start, work.end, None)
        mark_diagnosis_stale(work.unit_id, due=True)
        UnitMonth.objects.filter(pk=work.pk, revision=work.revision).delete()
    return Outcome(0, [])


def _first_stale_day(work: UnitMonth) -> datetime:
    if work.stale_from is None or work.method_version != METHOD_VERSION:
        return work.start
    day = work.stale_from.astimezone(work.unit.station.zone)
    return max(work.start, day.replace(hour=0, minute=0, second=0, microsecond=0, fold=0).astimezone(UTC))


def _review(unit: StoredUnit, start: datetime, end: datetime) -> tuple[History, list[Finding]]:
    """The findings that the whole history would give for this period: a frozen stretch is seen whole."""
    margin = _MARGIN
    while True:
        since, until, is_cut = _window(unit.row, start, end, margin)
        history = unit.history(since, until)
        straight, stretches = find_straight(history)
        first, last = history.times.searchsorted([as_datetime64(start), as_datetime64(end)])
        near = [(a, b) for a, b in stretches if b >= first - 2.2 * CONTEXT and a <= last + 2.2 * CONTEXT]
        room = 1.2 * CONTEXT
        if not any(
            (is_cut[0] and a < room) or (is_cut[1] and b > history.times.size - room) for a, b in near
        ):
            return history, review(history, unit.neighbours(history, since, until), straight)
        margin *= 8


def _window(
    unit: Unit, start: datetime, end: datetime, margin: int
) -> tuple[datetime, datetime, tuple[bool, bool]]:
    """The period with `margin` rows and some hours around it, and whether there is more on each side."""
    times, hours = Reading.objects.filter(unit=unit).values_list("time", flat=True), SHORTEST.item()
    before = list(times.filter(time__lt=start - hours).order_by("-time")[:margin])
    after = list(times.filter(time__gte=end + hours).order_by("time")[:margin])
    since, until = before[-1] if before else start - hours, after[-1] + INSTANT if after else end + hours
    return since, until, (len(before) == margin, len(after) == margin)


def _mark_disagreements(unit: Unit, times: Times, findings: list[Finding]) -> Iterator[int]:
    """New rows may complete or disprove a finding on rows beside them, which are then stale."""
    if not times.size:
        return
    stored = stored_findings.load_findings(
        stored_findings.of_months(unit), as_datetime(times[0]), as_datetime(times[-1]) + INSTANT
    )
    for key in {(finding.kind, finding.quantity) for finding in (*stored, *findings)}:
        flags = np.zeros((2, times.size), bool)
        for side, own in enumerate((stored, findings)):
            for finding in own:
                flags[side, finding.rows(times)] |= (finding.kind, finding.quantity) == key
        if (differing := times[flags[0] != flags[1]]).size:
            since, until = as_datetime(differing[0]), as_datetime(differing[-1])
            fresh = unit.months.exclude(
                Q(stale_from__lte=since) | Q(stale_from=F("start")), stale_from__isnull=False
            )
            yield from mark_stale(fresh, since, until)
