"""Studies that learn from a log. The logs are simulated."""

import numpy as np
import pytest

from optimizer.solver.empirical import covers, fit
from optimizer.solver.studies.hindsight import Hour, look_back
from optimizer.solver.studies.of_files import inputs_of
from optimizer.solver.studies.requests import Terms
from optimizer.solver.studies.setup import Setup
from tests.support import fleets, simulator, stations
from tests.support.studies import codes, optimum, study
from units.files.readings_file import parse_readings
from units.files.schema import validate
from units.files.station_spec import StationSpec

DUTY = fleets.DUTY | {"p_in_mpa": 5.05, "p_out_mpa": 7.3, "t_in_c": 14}


def test_the_calibrated_condition_is_used_by_default():
    rng, station = np.random.default_rng(0), fleets.two_shops(3, 0)
    station["passports"] = [fleets.SMALL | {"tolerance": {"head": 0.03, "efficiency": 0.03}}]
    flows = {code: rng.uniform(13.5, 17, 120) for code in ("1-1", "1-2", "1-3")}
    log = fleets.operated(flows, *fleets.wandering(120, rng), rng, efficiency={"1-1": 0.94})
    answer = optimum(station, log, **DUTY | {"flow_mmscmd": 30})
    assert [(unit["code"], unit["condition"]) for unit in answer["units"]] == [
        (c, "calibration") for c in ("1-2", "1-3")
    ]
    worn = optimum(station, log, **DUTY | {"flow_mmscmd": 15}, must_run=["1-1"])
    new = optimum(station, log, **DUTY | {"flow_mmscmd": 15}, must_run=["1-1"], condition="factory")
    assert new["power_mw"] / worn["power_mw"] == pytest.approx(0.94, abs=0.008)


def test_without_a_meter_significant_wear_is_used():
    rng, hours = np.random.default_rng(1), 24 * 200
    wear = np.linspace(0, 0.05, hours)[::6]
    truth = simulator.history(stations.REDUCED, stations.LEAN, wear.size, rng, efficiency_factor=1 - wear)
    station = stations.document(stations.REDUCED | {"tolerance": {}}, shops=stations.one_unit())
    log = simulator.as_csv(simulator.logged(truth, rng, step="6h"))
    worn, new = (optimum(station, log, flow_mmscmd=15, condition=own) for own in ("diagnosed", "factory"))
    assert worn["units"][0]["condition"] == "wear"
    # The baseline month had lost 0.004 already.
    assert worn["units"][0]["efficiency"] / new["units"][0]["efficiency"] == pytest.approx(0.954, abs=0.012)


def test_the_saving_against_the_regime_now_running():
    log = fleets.operated({"1-1": [13] * 3, "1-2": [13] * 3, "1-3": [13] * 3, "1-4": [0] * 3}, 5, 7.5, 15)
    station = fleets.two_shops(4, 1)
    running = optimum(station, log, flow_mmscmd=39, explain=True)["explanation"]["running"]
    assert (running["codes"], running["start"], running["stop"]) == (
        ["1-1", "1-2", "1-3"],
        ["2-1"],
        running["codes"],
    )
    burnt = 3 * float(log.decode().splitlines()[1].split(",")[-2])
    assert running["as_it_runs"]["fuel_m3_h"] == pytest.approx(burnt, rel=2e-3)
    assert running["as_it_runs"]["saving"] == pytest.approx(running["kept"]["saving"], rel=0.01)
    assert running["as_it_runs"]["saving_share"] > 0.1


def test_a_drive_whose_fuel_is_unknown_gives_no_figure_of_fuel():
    document = fleets.two_shops(3, 1)
    document["drives"][1] = {"code": "large", "kind": "unknown", "nominal_power_mw": 25}
    log = fleets.operated({"1-1": [13] * 3, "1-2": [13] * 3, "1-3": [13] * 3}, 5, 7.2, 15)
    station = validate(StationSpec, document)
    inputs = inputs_of(station, parse_readings(station, log, "log"))
    day = look_back(Setup(inputs, Terms()), [Hour(inputs.running)])
    assert (day["optimum"] < day["used"], day["fuel_used_m3"] > 0, day["fuel_optimum_m3"]) == (
        True,
        True,
        None,
    )

    document["shops"][0]["units"][0]["drive"] = "large"
    answer = optimum(document, log, flow_mmscmd=30, unavailable=["1-1", "2-1"], explain=True)
    assert (answer["objective"], answer["explanation"]["running"]["as_it_runs"]) == ("fuel", None)


@pytest.fixture(scope="module")
def past():
    """Two or three units, by turns of ten hours, at flows of which some are common."""
    rng, hours = np.random.default_rng(2), 300
    is_three = np.arange(hours) // 10 % 2 == 1
    each = np.where(is_three, rng.uniform(12.6, 16, hours), rng.uniform(15, 20.5, hours))
    return fleets.operated(
        {"1-1": each, "1-2": each, "1-3": each * is_three}, *fleets.wandering(hours, rng), rng
    )


def without_passports():
    return stations.document(
        passports=[], shops=[{"code": "1", "units": [{"code": f"1-{i}"} for i in (1, 2, 3)]}]
    )


def test_past_regimes_predict_what_the_passports_would(past):
    answer = study(without_passports(), past, kind="empirical", **DUTY | {"flow_mmscmd": 39.5})
    assert (answer["objective"], answer["hours"]) == ("fuel", 300)
    strong = fleets.two_shops(3, 0)
    strong["drives"][0] |= {"condition_factor": 1.3, "overload": 1.3}
    for row in answer["line_ups"]:
        running = ["1-1", "1-2", "1-3"][: row["shops"]["1"]]
        out = [code for code in ["1-3"] if code not in running]
        true = optimum(strong, **DUTY | {"flow_mmscmd": 39.5}, must_run=running, unavailable=out)
        assert codes(true) == running
        assert abs(row["value"] - true["fuel_mw"]) < row["error_95"] < 0.02 * true["fuel_mw"]
        assert row["t_out_c"] == pytest.approx(true["t_out_c"], abs=0.3)
    assert [row["shops"]["1"] for row in answer["line_ups"]] == [2, 3]


@pytest.mark.parametrize(
    "duty", [{"flow_mmscmd": 55}, {"flow_mmscmd": 25}, {"p_out_mpa": 6.5}, {"t_in_c": 30}]
)
def test_past_regimes_are_not_extrapolated(past, duty):
    answer = study(without_passports(), past, kind="empirical", **DUTY | {"flow_mmscmd": 39.5} | duty)
    assert (answer["feasible"], answer["reason_code"]) == (False, "extrapolation")
    assert all(row["value"] is None for row in answer["line_ups"])


def test_a_line_up_needs_its_units_and_its_meters(past):
    duty = DUTY | {"flow_mmscmd": 45}
    assert study(without_passports(), past, kind="empirical", **duty)["feasible"]
    assert not study(without_passports(), past, kind="empirical", unavailable=["1-2"], **duty)["feasible"]
    unmetered = fleets.operated({"1-1": [15] * 40}, 5, 7.5, 15, meters=False)
    assert study(without_passports(), unmetered, kind="empirical", **duty)["reason_code"] == "no_history"


def test_a_corner_or_a_hole_of_the_past_is_not_covered():
    along = np.concatenate([np.linspace(0, 0.2, 50), np.linspace(0.8, 1, 50)])
    diagonal, resolution = np.column_stack([along, along]), np.array([0.01, 0.01])
    assert covers(diagonal, np.array([0.1, 0.105]), resolution)
    assert not covers(diagonal, np.array([0.02, 0.18]), resolution)
    assert not covers(diagonal, np.array([0.5, 0.5]), resolution)


def test_the_held_out_error_is_the_noise_and_a_wild_row_is_ignored():
    rng = np.random.default_rng(3)
    x = rng.uniform(-1, 1, (400, 2))
    y = 3 + x[:, 0] - 2 * x[:, 0] * x[:, 1] + rng.normal(0, 0.05, 400)
    y[7] = 100
    polynomial = fit(x, y, np.array([0.01, 0.01]))
    assert polynomial.degree == 2
    assert polynomial.error_95 == pytest.approx(1.96 * 0.05, rel=0.15)
    assert polynomial(np.array([0.5, 0.5])) == pytest.approx(3, abs=0.02)
