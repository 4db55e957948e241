"""The work on a whole unit: its calibration and its condition, from the stored day points."""

from dataclasses import replace
from typing import Any

import numpy as np
from django.db import transaction

from analytics.methods.condition.calibration import settle
from analytics.methods.condition.diagnosis import calibrate, flow_test_problems
from analytics.methods.condition.report import condition_report, with_words
from analytics.methods.sensors.findings import REPORTS_ONLY, describe_findings
from analytics.models import Diagnosis
from analytics.rounds import Round
from analytics.storage.condition import load_points, replace_calibration, store_report
from analytics.storage.context import StoredUnit
from analytics.storage.findings import add_findings, load_findings, of_diagnosis
from units.errors import InputError
from units.files.entry_specs import FlowTestSpec
from units.models import FlowTest, Station, Unit
from units.storage.bulk import as_datetime
from units.storage.entries import FLOW_TESTS, save_entry
from units.storage.importing import refuse_future
from units.storage.months import mark_stale


def diagnose_all(diagnoses: list[Diagnosis], units_round: Round) -> list[int]:
    """For units of one station. Returns the ids of the months whose estimates new calibrations make stale."""
    if not diagnoses:
        return []
    units, stale = {unit.row.pk: unit for unit in StoredUnit.of_station(diagnoses[0].unit.station)}, []
    for diagnosis in units_round.through(diagnoses):
        with units_round.guarding(diagnosis.unit):
            stale += _diagnose(units[diagnosis.pk], diagnosis.revision)
    return stale


def _diagnose(unit: StoredUnit, revision: int) -> list[int]:
    row = unit.row
    history = unit.without_readings([test.time for test in unit.station.units[row.code].flow_tests])
    result = calibrate(history, load_points(row))
    months = [f"{month:%Y-%m}" for month in row.months.values_list("month", flat=True)]
    report = condition_report(history, result, months)
    calibration, changed = settle(stored := unit.calibration(), result.calibration)
    differing = set(load_findings(of_diagnosis(row))) ^ set(result.findings)
    changed += [(finding.first, finding.last) for finding in differing if finding.kind not in REPORTS_ONLY]
    stale = []
    with transaction.atomic():
        if changed:
            # An import marks several months too; taking turns with it avoids a deadlock.
            Station.objects.select_for_update(no_key=True).get(pk=row.station_id)
        replace_calibration(unit, stored, calibration)
        if differing:
            of_diagnosis(row).delete()
            add_findings(row, result.findings)
        for ends in changed:
            since, until = (None if end is None else as_datetime(end) for end in ends)
            stale += mark_stale(row.months.all(), since, until, only_estimates=True)
        store_report(row.pk, report, revision)
    return stale


def stored_condition(unit: Unit) -> dict[str, Any] | None:
    """The unit's part of what `gpa diagnose` prints, with its age; None until it is first computed."""
    diagnosis = Diagnosis.objects.filter(unit=unit).first()
    if diagnosis is None or diagnosis.report is None or diagnosis.computed is None:
        return None
    age = {
        "computed": diagnosis.computed.astimezone(unit.station.zone).isoformat(timespec="seconds"),
        "stale": diagnosis.stale,
    }
    return with_words(diagnosis.report) | {"findings": stored_findings(unit)} | age


def stored_findings(unit: Unit) -> list[dict[str, Any]]:
    return describe_findings(StoredUnit.load(unit).without_readings(), load_findings(unit.findings.all()))


def add_flow_test(unit: Unit, test: FlowTestSpec) -> FlowTest:
    """Store the test, unless the calibration could not use it."""
    history = StoredUnit.load(unit).without_readings([test.time])
    refuse_future(np.array([history.moment(test.time)]), unit.station.zone)
    for problem in flow_test_problems(
        replace(history, unit=history.unit.model_copy(update={"flow_tests": [test]}))
    ):
        raise InputError(problem)
    return save_entry(unit, FLOW_TESTS, test)
