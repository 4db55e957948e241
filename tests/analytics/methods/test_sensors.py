"""Faults are planted in simulated logs, so their periods are known."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from analytics.methods.condition.points import is_steady
from analytics.methods.whole_log import diagnose_log, estimate_log, performance_of_log
from tests.support import seasons, simulator, stations

FAULT = slice(600, 699)
SPEC = seasons.station()


@cache
def truth():
    return seasons.live(days=60, step_h=1)


@pytest.fixture
def log():
    return seasons.observed(truth()).round(dict.fromkeys([*stations.INSTRUMENTS, "inlet_flow_m3_min"], 4))


def findings(table, spec=SPEC, unit="1"):
    """Kind, quantity, and the hours from the start to both ends."""

    def hour(text):
        return (pd.Timestamp(text).tz_convert(None) - seasons.START) // pd.Timedelta("1h")

    found = diagnose_log(spec, seasons.as_log(spec, table))["units"][unit]["findings"]
    return [(f["kind"], f["quantity"], hour(f["from"]), hour(f["to"])) for f in found]


def estimates(table, spec=SPEC):
    return estimate_log(spec, seasons.as_log(spec, table))


def assert_found(found, kind, quantity, slack=0):
    assert found == [(kind, quantity, pytest.approx(600, abs=slack), pytest.approx(699, abs=slack))]


@pytest.mark.parametrize("column", ["p_in_mpa", "p_out_mpa", "t_in_c", "t_out_c", "speed_rpm"])
def test_a_frozen_value_is_found_and_its_rows_get_no_flow(log, column):
    log.loc[FAULT, column] = log[column][600]
    log.loc[650, column] = np.nan
    assert_found(findings(log), "frozen_sensor", column.rpartition("_")[0])
    result = estimates(log)
    assert result.loc[FAULT, "flow_mmscmd"].isna().all()
    assert result.loc[[600, 699], "reason"].str.startswith("Frozen").all()
    assert result["flow_mmscmd"].count() == len(log) - 100
    assert performance_of_log(SPEC, seasons.as_log(SPEC, log))["status"][610] == "bad_sensor"


@pytest.mark.parametrize("decimals", [6, 2, 1])
def test_a_straight_line_is_found_however_it_was_rounded(log, decimals):
    log.loc[FAULT, "t_out_c"] = np.linspace(log["t_out_c"][600], log["t_out_c"][600] + 4, 100)
    spec = stations.spec(stations.CURVES, timezone="UTC", instruments={})
    assert_found(findings(log.round({"t_out_c": decimals}), spec), "frozen_sensor", "t_out", slack=2)


def test_a_frozen_gauge_pressure_is_found_under_a_moving_barometer(log):
    log["p_atm_kpa"] = 100 + np.sin(log.index / 9)
    log["p_in_gauge_mpa"] = log.pop("p_in_mpa") - log["p_atm_kpa"] / 1000
    log.loc[FAULT, "p_in_gauge_mpa"] = log["p_in_gauge_mpa"][600]
    assert_found(findings(log), "frozen_sensor", "p_in")


def test_a_frozen_meter_is_set_aside_and_the_rows_keep_their_flow(log):
    log.loc[FAULT, "inlet_flow_m3_min"] = log["inlet_flow_m3_min"][600]
    assert_found(findings(log), "frozen_sensor", "inlet_flow")
    result = estimates(log).loc[FAULT]
    assert result["reason"].str.contains("A meter is not used").all()
    assert (result["flow_mmscmd"] / truth()["flow_mmscmd"][result.index] - 1).abs().median() < 0.015


def steady_speed(rows):
    speed = truth()["speed_rpm"].copy()
    speed[rows] = 5700
    columns = [truth()[name] for name in ("q", "p_in_mpa", "t_in_c")]
    steady = simulator.run(stations.CURVES, stations.LEAN, columns[0], speed, *columns[1:])
    return seasons.observed(steady.assign(time=truth()["time"]))


@pytest.mark.parametrize("jitter", [0.3, 0.6, 3])
def test_a_governors_steady_speed_is_no_fault(jitter):
    log = steady_speed(slice(400, 1000))
    log.loc[400:999, "speed_rpm"] = np.random.default_rng(0).normal(5700, jitter, 600)
    assert findings(log.round({"speed_rpm": 0})) == []


def test_a_fixed_speed_is_no_fault():
    log = steady_speed(slice(None)).assign(speed_rpm=5700.0)
    log.loc[FAULT, "speed_rpm"] = 0
    assert findings(log) == []


@pytest.mark.parametrize("noisy", [True, False])
def test_coarse_gauges_are_no_fault(log, noisy):
    log = log if noisy else truth()[log.columns.drop("unit")].assign(unit="1")
    assert (
        findings(log.round({"p_in_mpa": 1, "p_out_mpa": 1, "t_in_c": 0, "t_out_c": 0, "speed_rpm": -2})) == []
    )


def test_the_constant_readings_of_a_stopped_unit_are_no_fault(log):
    log.loc[FAULT, log.columns[2:]] = [0.1, 0.1, 15, 15, 0, 0]
    assert findings(log) == []


def test_an_efficiency_that_thermodynamics_forbids(log):
    log.loc[FAULT, "t_out_c"] -= 8
    assert_found(findings(log), "impossible_efficiency", "efficiency")


@pytest.mark.parametrize("factor", [0, 0.4, 2])
def test_a_meter_that_no_machine_agrees_with(log, factor):
    log.loc[FAULT, "inlet_flow_m3_min"] *= factor + np.random.default_rng(0).normal(0, 0.01, 100)
    assert_found(findings(log), "meter_contradiction", "inlet_flow", slack=1)
    error = estimates(log)["flow_mmscmd"] / truth()["flow_mmscmd"] - 1
    assert abs(error.loc[FAULT].mean()) < 0.01


def test_a_meters_passing_excursion_does_not_bend_the_calibration(log):
    log.loc[600:695, "inlet_flow_m3_min"] *= 0.86
    assert findings(log) == [("meter_contradiction", "meter", 600, 695)]
    assert abs((estimates(log)["flow_mmscmd"] / truth()["flow_mmscmd"] - 1)[600:696].mean()) < 0.01


@pytest.mark.parametrize("factor", [0.8, 0.9, 1.1])
def test_a_meters_excursion_is_found_on_a_flat_curve_too(factor):
    flat = seasons.live(120, 1, passport=stations.REDUCED, wear=lambda years: 0.05 + 0 * years)
    log, spec = seasons.observed(flat), seasons.station(stations.REDUCED)
    log.loc[1200:1535, "inlet_flow_m3_min"] *= factor
    error = estimates(log, spec)["flow_mmscmd"] / flat["flow_mmscmd"] - 1
    assert {found[0] for found in findings(log, spec)} == {"meter_contradiction"}
    assert abs(error[1200:1536].mean()) < 0.01


def test_a_lasting_shift_is_reported_unless_work_was_logged():
    log = seasons.observed(seasons.live(days=200, step_h=6))
    log.loc[400:, "inlet_flow_m3_min"] *= 0.86
    assert [found[0] for found in findings(log)] == ["meter_shift"]
    assert findings(log, seasons.station(events=[{"time": "2023-04-11", "kind": "repair"}])) == []


def shop(column=None, error=0, count=3, **fields):
    logs = [seasons.observed(truth(), seed, unit=str(seed)) for seed in range(1, count + 1)]
    if column:
        logs[0].loc[FAULT, column] += error
    units = [{"code": str(code), "passport": "curves"} for code in range(1, count + 1)]
    return pd.concat(logs), stations.spec(
        stations.CURVES, timezone="UTC", shops=[{"code": "1", "units": units, **fields}]
    )


@pytest.mark.parametrize(("column", "error"), [("p_in_mpa", 0.12), ("p_out_mpa", -0.15), ("t_in_c", -3)])
def test_a_unit_that_disagrees_with_its_neighbours_is_named_and_they_are_not(column, error):
    table, spec = shop(column, error)
    assert_found(findings(table, spec), "neighbour_mismatch", column.rpartition("_")[0])
    assert findings(table, spec, "2") == []


def test_neighbours_prove_nothing_if_they_are_one_or_may_be_in_series():
    assert findings(*shop("t_in_c", -3, count=2)) == []
    assert findings(*shop("t_in_c", -3, max_stages=2)) == []


def test_units_of_one_shop_on_separate_lines_are_not_compared():
    _table, spec = shop(count=4)
    logs = [seasons.observed(seasons.live(60, 1, seed=seed), unit=str(seed)) for seed in range(1, 5)]
    units = diagnose_log(spec, seasons.as_log(spec, pd.concat(logs)))["units"]
    assert [unit["findings"] for unit in units.values()] == [[]] * 4


def test_a_smooth_course_without_noise_is_no_straight_line():
    hours = np.arange(3000) / 6
    smooth = simulator.run(
        stations.CURVES, stations.LEAN, 210, 5700, 5 + 0.1 * np.sin(hours / 9), 10 + 3 * np.sin(hours / 14)
    )
    assert findings(simulator.logged(smooth, step="10min")) == []


def test_bad_chromatograph_rows_are_reported_and_change_no_estimate(log):
    expected = estimates(log)["flow_mmscmd"]
    log = log.assign(**stations.LEAN)
    log.loc[FAULT, "methane"] = 0
    assert_found(findings(log), "bad_gas_sample", "gas")
    assert estimates(log)["flow_mmscmd"].to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-5)


def test_rulings_exclude_and_restore(log):
    log.loc[FAULT, "t_in_c"] = log["t_in_c"][600]
    rulings = [
        {"since": "2023-01-26", "until": "2023-01-30T03:00", "action": "restore"},
        {"since": "2023-01-02", "until": "2023-01-02T05:00", "action": "exclude"},
        {"since": "2023-01-03", "until": "2023-01-03T05:00", "action": "exclude", "scope": "meters"},
    ]
    spec = seasons.station(rulings=rulings)
    result = estimates(log, spec)
    assert result.index[result["flow_mmscmd"].isna()].tolist() == list(range(24, 30))
    assert result.index[result["reason"].str.contains("meter is not used")].tolist() == list(range(48, 54))
    [finding] = diagnose_log(spec, seasons.as_log(spec, log))["units"]["1"]["findings"]
    assert (finding["restored"], finding["kept_out"]) == (True, False)


@pytest.mark.parametrize(("step", "unsteady"), [("min", list(range(30, 44))), ("h", [])])
def test_steadiness_is_judged_only_on_close_readings_and_never_filters_estimates(step, unsteady):
    speeds = np.repeat([5500, 5800], 30)
    table = simulator.logged(simulator.run(stations.CURVES, stations.LEAN, 210, speeds, 5.0, 10.0), step=step)
    assert np.flatnonzero(~is_steady(seasons.history(SPEC, table))).tolist() == unsteady
    assert (estimates(table)["status"] == "ok").all()
