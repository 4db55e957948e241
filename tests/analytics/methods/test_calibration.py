from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from analytics.methods.condition.calibration import Calibration, settle
from analytics.methods.condition.diagnosis import calibrate, flow_test_problems
from analytics.methods.condition.points import day_points
from analytics.methods.whole_log import estimate_log
from tests.support import seasons, stations


@cache
def worn(passport="CURVES"):
    """Efficiency is 5% down at the start, and the machine passes 4% less than its passport."""
    return seasons.live(
        200, 2, lambda years: 0.05 + 0.036 * years, passport=getattr(stations, passport), flow_factor=0.96
    )


def errors(truth, table, spec=None, **options):
    spec = spec or seasons.station()
    result = estimate_log(spec, seasons.as_log(spec, table), **options)
    error = result["flow_mmscmd"] / truth["flow_mmscmd"] - 1
    sd = result["flow_sd_mmscmd"] / truth["flow_mmscmd"]
    return pd.DataFrame({"error": error, "sd": sd, "covered": error.abs() <= 1.96 * sd})


def hide(table, rows):
    return table.assign(inlet_flow_m3_min=table["inlet_flow_m3_min"].mask(rows))


@pytest.mark.parametrize("passport", ["CURVES", "REDUCED"])
def test_unmetered_weeks_follow_the_wear(passport):
    truth, spec = worn(passport), seasons.station(getattr(stations, passport))
    hidden = truth["time"].dt.isocalendar().week % 2 == 1
    table = hide(seasons.observed(truth), hidden)
    calibrated, factory = (errors(truth, table, spec, calibrated=flag)[hidden] for flag in (True, False))
    assert abs(calibrated["error"].mean()) < 0.003
    assert calibrated["covered"].mean() > 0.93
    assert calibrated["sd"].median() < 0.6 * factory["sd"].median()
    assert factory["error"].mean() > 0.08


def test_wild_meter_readings_are_outvoted():
    truth, rng = worn(), np.random.default_rng(0)
    table, hidden = seasons.observed(truth), truth.index % 2 == 1
    table["inlet_flow_m3_min"] *= np.where(rng.random(len(table)) < 0.1, rng.uniform(0.6, 0.9, len(table)), 1)
    assert abs(errors(truth, hide(table, hidden))["error"][hidden].mean()) < 0.004


def test_the_interval_widens_with_age_and_with_scatter():
    truth, table = worn(), seasons.observed(worn())
    hidden = truth["time"] >= "2023-02-01"
    found = errors(truth, hide(table, hidden))
    found["sd"] *= (truth["q"] / 214) ** 3  # roughly takes out the curve's slope, which moves with the season
    by_month = found[hidden].groupby(truth["time"].dt.month).mean()
    assert by_month["sd"].is_monotonic_increasing
    assert by_month["covered"].min() > 0.93
    table["inlet_flow_m3_min"] *= np.random.default_rng(0).normal(1, 0.03, len(table))
    first_week = hidden & (truth["time"] < "2023-02-08")
    noisy, quiet = (
        errors(truth, hide(log, hidden))["sd"][first_week].mean() for log in (table, seasons.observed(truth))
    )
    assert noisy > 1.4 * quiet


def flow_test(truth, row, **changes):
    values = truth.loc[row, [*stations.INSTRUMENTS, "flow_mmscmd"]].to_dict()
    return values | {"time": truth["time"][row].isoformat()} | changes


def test_one_flow_test_calibrates_a_unit_without_a_meter():
    truth = worn()
    table = seasons.observed(truth, meter=False)
    found = errors(truth, table, seasons.station(flow_tests=[flow_test(truth, 1200)]))
    alike = found[1000:1400][(truth["q"][1000:1400] - truth["q"][1200]).abs() < 8]
    assert abs(alike["error"].mean()) < 0.01
    assert abs(found["error"].mean()) < found["sd"].mean()  # one point cannot tell lost head from lost flow
    assert found["covered"].mean() > 0.93
    assert errors(truth, table)["error"].mean() > 0.08


def test_a_flow_test_in_the_wrong_unit_is_not_used():
    spec = seasons.station(flow_tests=[flow_test(worn(), 5, flow_mmscmd=210), flow_test(worn(), 9)])
    [problem] = flow_test_problems(seasons.history(spec, seasons.observed(worn())))
    assert "2023-01-01 10:00" in problem


def test_a_wash_after_the_last_measured_flow_widens_the_interval():
    truth = worn()
    table = hide(seasons.observed(truth), truth.index >= 1200)
    before = errors(truth, table)["sd"]
    after = errors(truth, table, seasons.station(events=[{"time": "2023-04-15", "kind": "wash"}]))["sd"]
    assert (after / before)[1250:1300].min() > 1.8
    assert (after / before)[:1240].max() < 1.1


def test_a_new_passport_version_starts_uncalibrated():
    truth = worn()
    versions = [stations.CURVES, stations.CURVES | {"valid_from": "2023-06-01"}]
    spec = stations.spec(stations.CURVES, passports=versions, timezone="UTC")
    result = estimate_log(
        spec, seasons.as_log(spec, hide(seasons.observed(truth), truth["time"] >= "2023-05-01"))
    )
    assert (result["calibrated"] == (truth["time"] < "2023-06-01")).all()


def test_one_more_day_changes_only_the_recent_calibration():
    history = seasons.history(
        seasons.station(), seasons.observed(seasons.wearing(0.036)).drop(columns="unit")
    )

    def learnt(rows):
        part = replace(history, logged=history.logged[:rows])
        return calibrate(part, day_points(part, [], metered_only=True)).calibration

    old = learnt(-6)
    assert settle(Calibration.none(), old)[1] == [(None, None)]
    assert settle(old, old)[1] == []
    _new, changed = settle(old, learnt(None))
    assert changed[0][0] > np.datetime64("2024-01")
    assert changed[-1][1] is None
