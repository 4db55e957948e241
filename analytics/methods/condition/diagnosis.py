"""From a unit's points to its calibration and the findings that go with it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.methods.condition.calibration import Calibration
from analytics.methods.condition.changes import check_efficiency, check_meter
from analytics.methods.condition.learning import learn
from analytics.methods.condition.points import COLUMNS, no_points, row_points
from analytics.methods.history import History
from analytics.methods.screening import Verdicts, screen
from analytics.methods.sensors.crosschecks import HEAD_RATIOS
from analytics.methods.sensors.findings import METER_CONTRADICTION, Finding, ruled
from units.physics.arrays import Columns, as_columns, take
from units.physics.meters import best_inlet_flow
from units.text import gettext as _


@dataclass(frozen=True)
class Calibrated:
    """`points` lack the metered ones that the `findings` rule out."""

    calibration: Calibration
    findings: list[Finding]
    points: Columns


def calibrate(history: History, points: pd.DataFrame) -> Calibrated:
    """Of the history, only the station, the unit and the gas at its flow tests are used."""
    times, metered = points["time"].to_numpy(), points["metered"].to_numpy()
    has_map = history.version_at(times) >= 0
    columns = as_columns(points)
    findings = check_meter(history, take(columns, has_map & metered))
    findings += check_efficiency(history, take(columns, has_map & ~metered))
    wrong = np.zeros(len(points), bool)
    for finding in findings:
        wrong[finding.rows(times)] |= finding.kind == METER_CONTRADICTION
    columns = take(columns, has_map & ~(wrong & metered & ~ruled(history, times, "restore", "meters")))
    measured = take(columns, columns["metered"])
    if history.unit.flow_tests:
        tests = flow_test_points(history)
        measured = {name: np.append(own, tests[name]) for name, own in measured.items()}
        measured = take(measured, np.argsort(measured["time"], kind="stable"))
    return Calibrated(learn(history, measured), findings, columns)


def flow_test_points(history: History) -> pd.DataFrame:
    """A point for each of the unit's flow tests that is believable."""
    tests = sorted(history.unit.flow_tests, key=lambda test: history.moment(test.time))
    if not tests:
        return no_points()
    logged = pd.DataFrame([test.model_dump(exclude={"time", "note"}) for test in tests], dtype=float)
    own = replace(history, logged=logged.assign(time=[history.moment(test.time) for test in tests]))
    tables = [no_points()]
    with np.errstate(all="ignore"):
        for rows, machine, gas in own.parts():
            running = screen(machine, gas, take(own.readings, rows), Verdicts.all_ok(rows.size))
            running = replace(running, rows=rows[running.rows])
            flow, _sd = best_inlet_flow(machine, running.gas, running.readings, running.suction)
            sd = logged["flow_sd"].to_numpy()[running.rows]
            tables.append(pd.DataFrame(row_points(own, running, flow, sd, metered=True)))
    points = pd.concat(tables)[COLUMNS]
    return points[np.exp(points["head_residual"]).between(*HEAD_RATIOS)]


def flow_test_problems(history: History) -> list[str]:
    used = flow_test_points(history)["time"].to_numpy()
    message = _(
        "The flow test of %(time)s cannot be used: its efficiency is above 100%%, or it is far from the "
        "passport's map. Check its units; pressures are absolute."
    )
    unused = (test for test in history.unit.flow_tests if history.moment(test.time) not in used)
    return [message % {"time": f"{test.time:%Y-%m-%d %H:%M}"} for test in unused]
