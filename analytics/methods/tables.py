"""Results row by row, in the clean form's units: what commands, workers, pages and the API all call."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analytics.methods.condition.calibration import Calibration
from analytics.methods.flow.estimation import FlowEstimate, estimate_flow
from analytics.methods.history import History
from analytics.methods.performance import DrivePerformance, Performance, measure, measure_drive
from analytics.methods.screening import Verdicts
from analytics.methods.sensors.findings import METER_CONTRADICTION, Finding, apply_findings
from analytics.methods.verdict import STATUS_CODES, WITH_FLOW, Reason, Status, explain_all
from units.files.quantities import PROCESS_COLUMNS, from_si
from units.physics.arrays import put, take
from units.physics.constants import KJ, M3_MIN, MMSCMD, MW

NUMBER_COLUMNS = ["flow_mmscmd", "flow_sd_mmscmd", "inlet_flow_m3_min", *PROCESS_COLUMNS, "objective"]
EXTRA_COLUMNS = ["head_kj_kg", "efficiency", "surge_margin"]
PERFORMANCE_COLUMNS = ["pressure_ratio", "head_kj_kg", "efficiency", "mass_flow_kg_s", "power_mw"]
DRIVE_COLUMNS = [
    "fuel_mw",
    "shaft_power_mw",
    "drive_efficiency",
    "drive_efficiency_by_temperatures",
    "fuel_ratio",
]
GAS_MODELS = ["gerg2008", "bwr", "ontp"]
"""A row's `gas_model` is an index into this, and is stored."""


def estimate_table(history: History, findings: Sequence[Finding], calibration: Calibration) -> pd.DataFrame:
    """`passport` is the index of the passport version, or -1 before the first."""
    times, trusted = history.times, apply_findings(history, findings)
    estimate, version = FlowEstimate.blank(times.size), history.version_at(times)
    gas_model, calibrated = np.zeros(times.size, np.int16), np.zeros(times.size, bool)
    estimate.verdicts.reject(np.flatnonzero((version < 0) & history.stopped), Status.STOPPED, Reason.STOPPED)
    estimate.verdicts.reject(np.flatnonzero(version < 0), Status.FAILED, Reason.NO_PASSPORT)
    for rows, machine, gas in history.parts():
        readings, doubts = take(trusted.readings, rows), take(trusted.doubts, rows)
        actual = calibration.apply(machine, version[rows[0]], times[rows], readings)
        put(estimate, rows, estimate_flow(actual or machine, gas, readings, doubts))
        gas_model[rows], calibrated[rows] = GAS_MODELS.index(gas.model), actual is not None
    estimate.verdicts.reasons[trusted.set_aside & np.isin(estimate.verdicts.status, WITH_FLOW)] |= (
        Reason.METER_SET_ASIDE
    )
    return _verdict_table(
        history,
        estimate.verdicts,
        flow_mmscmd=estimate.flow / MMSCMD,
        flow_sd_mmscmd=estimate.flow_sd / MMSCMD,
        inlet_flow_m3_min=estimate.inlet_flow / M3_MIN,
        **from_si(estimate.readings),
        objective=estimate.objective,
        head_kj_kg=estimate.head / KJ,
        efficiency=estimate.efficiency,
        surge_margin=estimate.surge_margin,
        calibrated=calibrated,
        passport=version,
        gas_model=gas_model,
        gas_sample_time=history.gas.sample_times(times),
    )


def performance_table(history: History, findings: Sequence[Finding]) -> pd.DataFrame:
    """A meter that contradicts the passport is still used, with a remark: this owes the passport nothing."""
    count = history.times.size
    trusted = apply_findings(
        history, [finding for finding in findings if finding.kind != METER_CONTRADICTION]
    )
    result, drive = Performance.blank(count), DrivePerformance(*np.full((5, count), np.nan))
    for rows, machine, gas in history.parts(needs_map=False):
        readings = take(trusted.readings, rows)
        measured = measure(machine, gas, readings, take(trusted.doubts, rows))
        put(result, rows, measured)
        is_ok = measured.verdicts.status == Status.OK
        put(drive, rows[is_ok], take(measure_drive(machine, gas, readings, measured.power), is_ok))
    is_ok = result.verdicts.status == Status.OK
    result.verdicts.reasons[is_ok & trusted.set_aside] |= Reason.METER_SET_ASIDE
    result.verdicts.reasons[is_ok & ~trusted.set_aside & apply_findings(history, findings).set_aside] |= (
        Reason.METER_DOUBTED
    )
    return _verdict_table(
        history,
        result.verdicts,
        pressure_ratio=result.pressure_ratio,
        head_kj_kg=result.head / KJ,
        efficiency=result.efficiency,
        mass_flow_kg_s=result.mass_flow,
        power_mw=result.power / MW,
        fuel_mw=drive.fuel_heat / MW,
        shaft_power_mw=drive.shaft_power / MW,
        drive_efficiency=drive.efficiency,
        drive_efficiency_by_temperatures=drive.efficiency_by_temperatures,
        fuel_ratio=drive.fuel_ratio,
    )


def in_words(table: pd.DataFrame) -> pd.DataFrame:
    """With `status` as its code, and a `reason`."""
    index, explanations = explain_all(table["reasons"].to_numpy(), table["subjects"].to_numpy())
    return table.assign(
        status=pd.Categorical.from_codes(table["status"], pd.Index(STATUS_CODES)),
        reason=pd.Series(np.array(explanations, object)[index], table.index, object),
    )


def _verdict_table(history: History, verdicts: Verdicts, **columns: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame({"time": history.times, **vars(verdicts), **columns}, copy=False)
