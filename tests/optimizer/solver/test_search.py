import json

import numpy as np
import pytest

from tests.support import fleets, stations
from tests.support.exhaustive import Reference
from tests.support.needs import shared
from tests.support.studies import against_exhaustive, codes, optimum
from units.errors import InputError

# The upper bounds of the method's statement, from an exhaustive grid of 0.01 mmscmd.
TABLE = [
    (8, 5.0, 7.5, 7.147, 31.39),
    (30, 5.0, 7.5, 16.97, 70.75),
    (60, 5.0, 7.5, 32.87, 125.2),
    (95, 5.0, 7.5, 51.56, 198.8),
    (200, 5.3, 7.4, 88.93, 353.3),
]


@pytest.fixture
def two_shops():
    return json.loads(shared("cases/two-shops/station.json").read_text())


def checked(document, **request):
    """An answer that keeps every limit on the independent model."""
    answer = optimum(document, **request)
    assert answer["feasible"], answer["reason"]
    Reference(document, fleets.DUTY | request, "power").check(answer)
    return answer


@pytest.mark.parametrize(("flow", "p_in", "p_out", "power", "fuel"), TABLE)
def test_the_table_of_the_two_shops(two_shops, flow, p_in, p_out, power, fuel):
    for objective, expected in (("power", power), ("fuel", fuel)):
        answer = checked(two_shops, flow_mmscmd=flow, p_in_mpa=p_in, p_out_mpa=p_out, objective=objective)
        assert answer[f"{objective}_mw"] == pytest.approx(expected, rel=1e-3)
        assert answer["bound"] < 1e-3
        assert any(unit["recycle_mmscmd"] for unit in answer["units"]) == (flow == 8)


def test_the_papers_three_and_one(two_shops):
    running = ["1-1", "1-2", "1-3", "2-1"]
    terms = {"must_run": running, "unavailable": ["1-4", "1-5", "1-6", "1-7", "2-2", "2-3"]}
    for objective, expected in (("power", 52.66), ("fuel", 204.3)):
        answer = checked(two_shops, objective=objective, **terms)
        assert codes(answer) == running
        assert answer[f"{objective}_mw"] == pytest.approx(expected, rel=1e-3)


def test_a_flow_out_of_reach_gets_its_reason_and_the_nearest_flow(two_shops):
    answer = optimum(two_shops, flow_mmscmd=300)
    assert (answer["feasible"], answer["units"], answer["reason_code"]) == (False, [], "too_much_flow")
    assert "drive power" in answer["reason"]
    most = answer["nearest"][0]["flow_mmscmd"]
    assert len(checked(two_shops, flow_mmscmd=most)["units"]) == 10
    # All ten turbines at the power that the norm's formula leaves them at 15 °C.
    available = 0.95 * (7 * 10.2 + 3 * 24.4 * (1 + 2.2 * 10 / 288.15))
    assert answer["nearest"][0]["power_mw"] == pytest.approx(available, rel=2e-4)
    assert not optimum(two_shops, flow_mmscmd=most * 1.001)["feasible"]


def test_a_pressure_out_of_reach_gets_the_nearest_pressure():
    station = fleets.two_shops(2, 0)
    answer = optimum(station, flow_mmscmd=20, p_in_mpa=4)
    assert answer["reason_code"] == "too_much_pressure"
    assert "highest speed (1-1, 1-2)" in answer["reason"]
    highest = answer["nearest"][0]["p_out_mpa"]
    checked(station, flow_mmscmd=20, p_in_mpa=4, p_out_mpa=highest)
    duty = fleets.DUTY | {"flow_mmscmd": 20, "p_in_mpa": 4, "p_out_mpa": highest * 1.002}
    assert Reference(station, duty, "power").least_cost(500) == np.inf
    assert "limit of 7.6 MPa" in optimum(station, flow_mmscmd=20, p_out_mpa=7.7)["reason"]
    assert optimum(station, t_in_c=80)["reason_code"] == "too_warm"
    assert optimum(station | {"limits": {"surge_margin": 0.9}})["reason_code"] == "no_map"
    assert optimum(station, unavailable=["1-1", "1-2"])["reason_code"] == "no_units"


def test_without_recycle_a_flow_can_lie_between_line_ups():
    station = fleets.two_shops(2, 0, limits={"recycle_max_mmscmd": 0, "throttle_max_mpa": 0})
    answer = optimum(station, flow_mmscmd=22)
    assert answer["reason_code"] == "flow_in_gap"
    assert len(checked(station, flow_mmscmd=answer["nearest"][0]["flow_mmscmd"])["units"]) == 2
    forced = optimum(station, flow_mmscmd=15, must_run=["1-1", "1-2"])
    assert "free to stand: 1-1, 1-2" in forced["reason"]
    assert forced["nearest"][0]["units"][0]["binding"][0] == "surge"


RANDOM = [
    *(("parallel", seed) for seed in range(40)),
    *(("two", seed) for seed in range(5)),
    *(("sections", seed) for seed in range(6)),
    *(("shops", seed) for seed in range(2)),
    ("three", 3),
]
"""`benchmarks.regimes` tries ten times as many."""


@pytest.mark.parametrize(("layout", "seed"), RANDOM)
def test_random_stations_against_an_exhaustive_search(layout, seed):
    answer, cost, least = against_exhaustive(
        *fleets.random_case(seed, layout), 1500 if layout == "parallel" else 160
    )
    assert answer["feasible"] == np.isfinite(least)
    if answer["feasible"]:
        assert cost <= 1.001 * least
        # In series its grids can miss a narrow window that `check` has just confirmed.
        assert cost >= (0.997 if layout == "parallel" else 0.95) * least
        assert cost * (1 - answer["bound"]) <= least
    else:
        assert answer["reason"]


def test_more_units_can_beat_fewer():
    """Two units near choke waste more than a third one costs."""
    station, duty = fleets.two_shops(0, 3), fleets.DUTY | {"flow_mmscmd": 102, "p_out_mpa": 6.9}
    answer, cost, least = against_exhaustive(station, duty, "power", 1500)
    fewer = checked(station, **duty, objective="power", unavailable=["2-3"])
    assert (len(answer["units"]), len(fewer["units"])) == (3, 2)
    assert answer["power_mw"] < 0.98 * fewer["power_mw"]
    assert cost == pytest.approx(least, rel=1e-3)


def test_identical_units_share_equally_and_the_first_are_taken():
    answers = [optimum(fleets.two_shops(7, 0), flow_mmscmd=flow) for flow in (64, 64, 64.01, 65)]
    assert answers[0] == answers[1]
    for answer in answers:
        assert codes(answer) == ["1-1", "1-2", "1-3", "1-4"]
        assert len({(unit["speed_rpm"], unit["flow_mmscmd"]) for unit in answer["units"]}) == 1
    recycling = optimum(fleets.two_shops(7, 0), flow_mmscmd=10, must_run=["1-3", "1-6"])
    assert [unit["flow_mmscmd"] for unit in recycling["units"]] == [5, 5]


@pytest.mark.parametrize("duty", [{"flow_mmscmd": 0}, {"p_out_mpa": 5}, {"p_out_mpa": 4}])
def test_nothing_runs_when_nothing_is_compressed(duty):
    answer = optimum(fleets.two_shops(), explain=True, **duty)
    assert (answer["feasible"], answer["units"], answer["power_mw"], answer["fuel_mw"]) == (True, [], 0, 0)
    assert "no unit need run" in answer["notes"][0]


@pytest.mark.parametrize("flow", [0, 1e-6, 0.01])
def test_a_unit_that_must_run_recycles_what_is_not_wanted(flow):
    [unit] = checked(fleets.two_shops(), flow_mmscmd=flow, must_run=["1-4"])["units"]
    assert (unit["code"], unit["binding"]) == ("1-4", ["surge"])
    assert unit["flow_mmscmd"] == pytest.approx(flow, abs=1e-7)
    assert unit["power_mw"] == pytest.approx(7.147, rel=1e-3)  # as at 8 mmscmd in the table


def test_a_fixed_speed_motor_is_throttled_and_burns_nothing():
    fixed = fleets.SMALL | {"speed_range_rpm": [6200, 6200]}
    station = fleets.two_shops(2, 0, passports=[fixed], drives=[fleets.motor("small", 12.5)])
    duty = fleets.DUTY | {"flow_mmscmd": 30, "p_out_mpa": 6.8}
    answer, cost, least = against_exhaustive(station, duty, "power", 1500)
    assert cost == pytest.approx(least, rel=1e-3)
    assert all(unit["speed_rpm"] == 6200 and unit["throttle_mpa"] > 0.1 for unit in answer["units"])
    assert answer["fuel_mw"] == 0
    assert answer["electricity_mw"] == pytest.approx(answer["power_mw"] / 0.96)
    assert optimum(station, **duty, objective="fuel")["power_mw"] == pytest.approx(
        answer["power_mw"], rel=1e-4
    )


def test_prices_choose_between_a_turbine_and_a_motor():
    station = fleets.two_shops(2, 0, drives=[fleets.turbine("small", 10.2, 0.252), fleets.motor("motor", 12)])
    station["shops"][0]["units"][1]["drive"] = "motor"

    def at(gas, electricity, co2=0):
        prices = {"gas_per_1000_m3": gas, "electricity_per_mwh": electricity, "co2_per_t": co2}
        return optimum(station, flow_mmscmd=15, objective="cost", prices=prices)

    gas, taxed = at(200, 150), at(200, 150, 100)
    assert (codes(gas), codes(at(400, 150)), codes(taxed)) == (["1-1"], ["1-2"], ["1-2"])
    assert gas["cost_per_h"] == pytest.approx(0.2 * gas["fuel_m3_h"])
    assert taxed["cost_per_h"] == pytest.approx(150 * taxed["electricity_mw"])
    # A standard m³ is 41.65 mol of this gas, with 1.001 atoms of carbon a molecule.
    assert gas["co2_t_h"] == pytest.approx(gas["fuel_m3_h"] * 41.65 * 1.001 * 44.01e-6, rel=1e-3)
    assert "Example ones are used" in optimum(station, flow_mmscmd=15)["notes"][0]


def test_hot_air_takes_power_away_and_another_unit_starts():
    station = fleets.two_shops(3, 0)
    cool, hot = (checked(station, flow_mmscmd=33, t_air_c=air) for air in (10, 35))
    assert (len(cool["units"]), len(hot["units"])) == (2, 3)
    assert hot["units"][0]["available_power_mw"] == pytest.approx(10.2 * 0.95 * (1 - 2 * 20 / 308.15))


def test_a_worn_unit_is_spared_unless_the_passports_are_asked_for():
    station = fleets.two_shops(3, 0)
    station["shops"][0]["units"][0] |= {"efficiency_factor": 0.93}
    assert codes(checked(station, flow_mmscmd=30)) == ["1-2", "1-3"]
    assert codes(optimum(station, flow_mmscmd=30, condition="factory")) == ["1-1", "1-2"]


def test_a_smaller_wheel_saves_recycle():
    station = fleets.two_shops(0, 1)
    station["shops"][0]["units"][0]["wheels"] = ["small"]
    changed, kept = checked(station, flow_mmscmd=15), checked(station, flow_mmscmd=15, keep_wheels=True)
    assert (changed["units"][0]["passport"], kept["units"][0]["passport"]) == ("small", "large")
    assert changed["notes"] == ["This regime needs another wheel in: 2-1."]
    assert kept["units"][0]["recycle_mmscmd"] > 10


def test_only_listed_configurations_are_used():
    station = fleets.two_shops(4, 0, limits={"t_out_max_c": 100})
    ways = [[["1-2", "1-3"]], [["1-4"], ["1-1"]], [["1-1", "1-2"], ["1-3"]]]
    station["shops"][0]["configurations"] = [{"stages": stages} for stages in ways]
    assert codes(checked(station, flow_mmscmd=12)) != ["1-1"]
    assert codes(checked(station, flow_mmscmd=30)) == ["1-2", "1-3"]
    series = checked(station, flow_mmscmd=11, p_in_mpa=3.6)
    assert [(unit["code"], unit["stage"]) for unit in series["units"]] == [("1-4", 1), ("1-1", 2)]
    assert codes(checked(station, flow_mmscmd=17, p_in_mpa=3.6, must_run=["1-2"])) == ["1-1", "1-2", "1-3"]
    assert not optimum(station, flow_mmscmd=30, unavailable=["1-3"])["feasible"]


def test_a_cooler_between_shops_keeps_the_temperature_and_an_idle_shop_is_bypassed():
    second = {"shops": ["1"], "pressure_loss_mpa": 0.08}
    station, duty = (
        fleets.two_shops(2, 1, sections=[{"shops": ["2"]}, second]),
        {"flow_mmscmd": 27, "p_in_mpa": 3.6},
    )
    assert "discharge temperature" in optimum(station, **duty)["reason"]
    station["sections"][1]["cooler_t_c"] = 20
    first, *others = checked(station, **duty)["units"]
    assert (first["code"], first["stage"], others[0]["stage"], others[0]["t_in_c"]) == ("2-1", 1, 2, 20)
    assert others[0]["p_in_mpa"] == pytest.approx(first["p_out_mpa"] - 0.08)
    assert codes(checked(station, flow_mmscmd=40)) == ["2-1"]


def test_a_units_own_limit_overrides_the_stations():
    station = fleets.two_shops(2, 0)
    station["shops"][0]["units"][0]["limits"] = {"p_out_max_mpa": 7.0}
    assert codes(checked(station, flow_mmscmd=15)) == ["1-2"]


@pytest.mark.parametrize(
    "gas", [{"model": "bwr", "density_std_kg_m3": 0.6786}, {"model": "ontp", "density_std_kg_m3": 0.6786}]
)
def test_the_other_gas_models_agree_with_gerg_within_their_own_errors(gas):
    station = fleets.two_shops(2, 1)
    station["shops"][0]["max_stages"] = 2
    for duty in (
        {"flow_mmscmd": 60},
        {"flow_mmscmd": 12, "p_in_mpa": 4.3},
        {"flow_mmscmd": 12, "p_in_mpa": 7},
    ):
        expected, answer = (optimum(own, **duty) for own in (station, station | {"gas": gas}))
        assert codes(answer) == codes(expected)
        assert answer["power_mw"] == pytest.approx(expected["power_mw"], rel=0.03)
        assert answer["bound"] < 0.01


def test_digitised_curves_give_what_their_formulas_do():
    station = fleets.two_shops(3, 0, passports=[stations.CURVES | {"code": "small"}])
    answer = optimum(station, flow_mmscmd=32, objective="power")
    reference = Reference(station, fleets.DUTY, "power")
    assert len(answer["units"]) == 2
    for unit in answer["units"]:
        q = unit["inlet_flow_m3_min"] * 6200 / unit["speed_rpm"]
        head, _t_out = reference.compression(5e6, 288.15, 7.5e6, stations.model_efficiency(q))
        power = unit["flow_mmscmd"] * reference.per_mmscmd * head / stations.model_efficiency(q) / 0.99e6
        assert unit["power_mw"] == pytest.approx(power, rel=1e-3)
        assert stations.model_head_kj(q) * (unit["speed_rpm"] / 6200) ** 2 == pytest.approx(
            head / 1e3, rel=1e-3
        )


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"unavailable": ["1-9"]}, "unavailable: '1-9' is unknown"),
        ({"must_run": ["1-1"], "unavailable": ["1-1"]}, "must_run: unit '1-1' cannot run"),
        ({"flow_mmscmd": -1}, "flow_mmscmd: "),
        ({"p_in_mpa": float("nan")}, "p_in_mpa: "),
        ({"t_in_c": 288}, "t_in_c: "),
    ],
)
def test_a_bad_request_names_its_field(request_, message):
    with pytest.raises(InputError, match=message):
        optimum(fleets.two_shops(), **request_)


def test_without_drives_only_power_can_be_least():
    answer = optimum(stations.document(), flow_mmscmd=30)
    assert (answer["objective"], answer["fuel_mw"]) == ("power", None)
    assert answer["power_mw"] == pytest.approx(0.99 * 16.97, rel=1e-3)
    with pytest.raises(InputError, match="gives none for: 1, 2"):
        optimum(stations.document(), objective="fuel")


def test_a_shop_with_too_many_arrangements_is_refused_at_once():
    document, duty, _objective = fleets.random_case(0, "three", count=12)
    with pytest.raises(InputError, match="List the configurations"):
        optimum(document, **duty)


def test_motors_are_chosen_well_though_electricity_is_free():
    drives = [fleets.turbine("small", 10.2, 0.252), fleets.motor("motor", 12)]
    station = fleets.two_shops(7, 0, drives=drives)
    for unit, factor in zip(station["shops"][0]["units"][4:], (0.95, 1, 0.99), strict=True):
        unit |= {"drive": "motor", "efficiency_factor": factor}
    answer = checked(station, flow_mmscmd=33, p_out_mpa=7.2, objective="fuel")
    assert (codes(answer), answer["fuel_mw"]) == (["1-6", "1-7"], 0)
    assert answer["bound"] < 0.002
    assert "electricity is taken as free" in answer["notes"][0]
