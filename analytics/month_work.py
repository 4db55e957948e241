"""The work on a station's month, unit by unit: sensor findings, day points and estimates."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from analytics.methods.condition.points import day_points
from analytics.methods.flow.estimation import METHOD_VERSION
from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.methods.sensors.review import review
from analytics.methods.sensors.straight import CONTEXT, find_straight
from analytics.methods.tables import estimate_table
from analytics.models import DayPoint, Estimate, HourlySummary
from analytics.rounds import Round
from analytics.storage import findings as stored_findings
from analytics.storage.condition import mark_diagnosis_stale, replace_points
from analytics.storage.context import StoredUnit
from analytics.storage.estimates import store_estimates
from analytics.storage.histories import Histories, Window, windows
from units.models import Reading, Unit, UnitMonth
from units.physics.arrays import Times
from units.storage.bulk import as_datetime, as_datetime64, delete_period
from units.storage.months import mark_computed, mark_stale
from units.storage.partitions import ensure_partitions
from units.storage.series import INSTANT

_MARGIN = 4 * CONTEXT  # rows around the period; findings are certain for the nearest CONTEXT of them
_LIVE = timedelta(days=2)  # readings newer than this wait for the night to be diagnosed


@dataclass(frozen=True)
class Outcome:
    """`spilled` are the months that turned out to be stale too, because a finding reaches into them."""

    rows: int
    spilled: list[int]


def compute_months(works: list[UnitMonth], units_round: Round) -> list[Outcome]:
    """For units of one station. The caller holds the month's lock, and has read `works` before any data."""
    if not works:
        return []
    units = {unit.row.pk: unit for unit in StoredUnit.of_station(works[0].unit.station)}
    histories, outcomes = Histories(list(units.values()), _MARGIN), []
    for model in (Estimate, HourlySummary):
        ensure_partitions(
            model, np.array([as_datetime64(works[0].start), as_datetime64(works[0].end - INSTANT)])
        )
    for work in units_round.through(works):
        with units_round.guarding(work.unit):
            is_light = work.only_estimates and work.method_version == METHOD_VERSION
            unit = units[work.unit_id]
            outcomes.append(_estimate_again(unit, work) if is_light else _compute(unit, work, histories))
    return outcomes


def _compute(unit: StoredUnit, work: UnitMonth, histories: Histories) -> Outcome:
    """From the start of the first stale day."""
    row, start, end = unit.row, _first_stale_day(work), work.end
    window = histories.window(unit, start, end)
    around = histories.of(unit, window)
    first, last = around.times.searchsorted([as_datetime64(start), as_datetime64(end)])
    if first == last and not Reading.objects.filter(unit=row, time__gte=work.start, time__lt=end).exists():
        return _forget(work)
    straight = _find_straight(unit, around, window, start, end)
    findings = review(around, histories.beside(unit, window), straight)
    history = around.between(first, last)
    own = [piece for finding in findings if (piece := finding.within(history.times))]
    points = day_points(history, own)
    stored = stored_findings.load_findings(row.findings.all(), window.since, window.until)
    of_months = [finding for finding in stored if not stored_findings.is_long_term(finding)]
    on_meters = [finding for finding in stored if stored_findings.is_long_term(finding)]
    estimates = estimate_table(history, own + on_meters, unit.calibration())
    with transaction.atomic():
        store_estimates(unit, start, end, history.table, estimates)
        if of_months:
            stored_findings.clear_period(row, start, end, around.times[first - 1] if first else None)
        stored_findings.add_findings(row, own)
        replace_points(row, start, end, points)
        mark_diagnosis_stale(row.pk, due=start < timezone.now() - _LIVE)
    sides = around.times[max(first - CONTEXT, 0) : first], around.times[last : last + CONTEXT]
    spilled = [pk for times in sides for pk in _mark_disagreements(row, times, of_months, findings)]
    mark_computed(work, METHOD_VERSION)
    return Outcome(len(estimates), spilled)


def _estimate_again(unit: StoredUnit, work: UnitMonth) -> Outcome:
    """After a new calibration, on which neither findings nor day points depend."""
    start, end = _first_stale_day(work), work.end
    history = unit.history(start, end)
    findings = stored_findings.load_findings(unit.row.findings.all(), start, end)
    estimates = estimate_table(history, findings, unit.calibration())
    store_estimates(unit, start, end, history.table, estimates)
    mark_computed(work, METHOD_VERSION)
    return Outcome(len(estimates), [])


def _forget(work: UnitMonth) -> Outcome:
    """For a month whose readings were all taken back."""
    with transaction.atomic():
        for model in (Estimate, HourlySummary, DayPoint):
            delete_period(model, work.unit_id, work.start, work.end)
        stored_findings.clear_period(work.unit, work.start, work.end, None)
        mark_diagnosis_stale(work.unit_id, due=True)
        UnitMonth.objects.filter(pk=work.pk, revision=work.revision).delete()
    return Outcome(0, [])


def _first_stale_day(work: UnitMonth) -> datetime:
    if work.stale_from is None or work.method_version != METHOD_VERSION:
        return work.start
    day = work.stale_from.astimezone(work.unit.station.zone)
    return max(work.start, day.replace(hour=0, minute=0, second=0, microsecond=0, fold=0).astimezone(UTC))


def _find_straight(
    unit: StoredUnit, history: History, window: Window, start: datetime, end: datetime
) -> list[Finding]:
    """What the whole history would give for this period: a frozen stretch is seen whole."""
    margin, room = _MARGIN, 1.2 * CONTEXT
    while True:
        straight, stretches = find_straight(history)
        first, last = history.times.searchsorted([as_datetime64(start), as_datetime64(end)])
        near = [(a, b) for a, b in stretches if b >= first - 2.2 * CONTEXT and a <= last + 2.2 * CONTEXT]
        before, after = window.is_cut
        if not any((before and a < room) or (after and b > history.times.size - room) for a, b in near):
            return straight
        margin *= 8
        [window] = windows([unit.row.pk], start, end, margin).values()
        history = unit.history(window.since, window.until)


def _mark_disagreements(
    unit: Unit, times: Times, stored: list[Finding], findings: list[Finding]
) -> Iterator[int]:
    """New rows may complete or disprove a finding on rows beside them, which are then stale."""
    for key in {(finding.kind, finding.quantity) for finding in (*stored, *findings)}:
        flags = np.zeros((2, times.size), bool)
        for side, own in enumerate((stored, findings)):
            for finding in own:
                flags[side, finding.rows(times)] |= (finding.kind, finding.quantity) == key
        if (differing := times[flags[0] != flags[1]]).size:
            since, until = as_datetime(differing[0]), as_datetime(differing[-1])
            fresh = unit.months.exclude(
                Q(stale_from__lte=since) | Q(stale_from=F("start")),
                stale_from__isnull=False,
                only_estimates=False,
            )
            yield from mark_stale(fresh, since, until)
