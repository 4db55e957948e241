from itertools import product

import numpy as np
import pytest

from tests.support import fleets, simulator, stations
from tests.support.exhaustive import Reference
from tests.support.studies import codes, optimum, study
from units.errors import InputError

HEADERS = {name: value for name, value in fleets.DUTY.items() if name != "flow_mmscmd"}


@pytest.fixture(scope="module")
def explained():
    return optimum(fleets.two_shops(), explain=True, objective="fuel")


def least_fuel(small, large, flow, **duty):
    """With exactly so many units of each type, by the exhaustive search's tables."""
    reference = Reference(fleets.two_shops(), fleets.DUTY | duty, "fuel")
    reference.flows = np.linspace(0, flow * reference.per_mmscmd, 801)
    span = 1e6 * reference.duty["p_in_mpa"], 288.15, 1e6 * reference.duty["p_out_mpa"]
    return reference.group(("1-1",) * small + ("2-1",) * large, *span)[0, -1] / 1e6


def test_the_next_best_line_ups_are_those_of_trying_every_count(explained):
    costs = sorted(least_fuel(*counts, 95) for counts in product(range(8), range(4)) if any(counts))
    rivals = explained["explanation"]["next_best"]
    assert [rival["fuel_mw"] for rival in rivals] == pytest.approx(costs[1:8], rel=1e-3)
    assert [len(rival["units"]) for rival in rivals[:1]] == [4]
    assert rivals[0]["saving"] == pytest.approx(204.3 - 198.8, abs=0.1)  # the paper's 3 + 1


def test_the_usual_practice_has_the_fewest_units_equally_loaded():
    answer = optimum(fleets.two_shops(0, 3), flow_mmscmd=102, p_out_mpa=6.9, objective="power", explain=True)
    usual = answer["explanation"]["usual_practice"]
    assert [unit["flow_mmscmd"] for unit in usual["units"]] == [51, 51]
    assert usual["saving_share"] == pytest.approx(1 - answer["power_mw"] / usual["power_mw"], rel=1e-3)
    assert usual["saving_share"] > 0.02


def test_unlike_units_in_the_usual_practice_carry_equal_shares_of_their_most(explained):
    most = {
        c: optimum(fleets.two_shops(*n))["nearest"][0]["flow_mmscmd"]
        for c, n in (("1", (1, 0)), ("2", (0, 1)))
    }
    shares = [
        unit["flow_mmscmd"] / most[unit["shop"]]
        for unit in explained["explanation"]["usual_practice"]["units"]
    ]
    assert shares == pytest.approx([95 / (most["1"] + 2 * most["2"])] * 3, rel=2e-3)


def test_the_table_of_splits(explained):
    rows = explained["explanation"]["splits"]
    best = next(row for row in rows if row["is_optimum"])
    assert best["value"] == pytest.approx(explained["fuel_mw"]) == min(row["value"] for row in rows)
    assert max(row["to_worst"] for row in rows) == 1
    even = next(row for row in rows if row["ratio"] == 1)
    expected = min(least_fuel(n, 0, 47.5) for n in (3, 4)) + min(least_fuel(0, n, 47.5) for n in (1, 2))
    assert even["value"] == pytest.approx(expected, rel=1e-3)
    inlet_flow = (
        47.5e6 / 1440 * (gas := simulator.TrueGas(stations.LEAN)).standard_density / gas.density(5e6, 288.15)
    )
    assert even["shops"][0]["inlet_flow_m3_min"] == pytest.approx(inlet_flow, rel=1e-4)


def test_splits_that_a_shop_cannot_carry_are_listed():
    rows = optimum(fleets.two_shops(2, 2), explain=True)["explanation"]["splits"]
    assert [row["shops"][0]["units"] is None for row in rows] == [row["share"] < 0.62 for row in rows]
    assert all((row["value"] is None) == any(shop["units"] is None for shop in row["shops"]) for row in rows)


def test_flow_and_power_against_speed_follow_the_simulator(explained):
    for curve, passport in zip(
        explained["explanation"]["speed_curves"], (fleets.SMALL, fleets.LARGE), strict=True
    ):
        speed, flow = np.array(curve["speed_rpm"]), np.array(curve["flow_mmscmd"])
        gas = simulator.TrueGas(stations.LEAN)
        q = (
            flow
            * 1e6
            / 1440
            * gas.standard_density
            / gas.density(5e6, 288.15)
            * passport["nominal_speed_rpm"]
            / speed
        )
        truth = simulator.run(passport, stations.LEAN, q, speed, 5, 15)
        assert truth["p_out_mpa"].to_numpy() == pytest.approx(7.5, rel=5e-4)
        power = flow * gas.standard_density / 0.0864 * truth["head"] / truth["efficiency"] / 0.99e6
        assert curve["power_mw"] == pytest.approx(power.to_numpy(), rel=2e-3)


def test_the_envelope_divides_what_the_exhaustive_search_can_and_cannot_do():
    station = fleets.two_shops(2, 1)
    rows = optimum(station, p_in_mpa=4.2, explain=True)["explanation"]["envelope"]
    assert 1.6 < rows[-1]["pressure_ratio"] < 7.6 / 4.2
    for row in rows[1::3]:
        for share, is_possible in ((0.99, True), (1.005, False)):
            duty = {
                "flow_mmscmd": share * row["most_mmscmd"],
                "p_in_mpa": 4.2,
                "p_out_mpa": 4.2 * row["pressure_ratio"],
            }
            assert (
                np.isfinite(Reference(station, fleets.DUTY | duty, "power").least_cost(1000)) == is_possible
            )


def what_if(document, *units, **request):
    return study(document, kind="what_if", units=list(units), **HEADERS | request)


def test_a_speed_set_by_hand_gives_the_simulators_flow():
    truth = simulator.run(fleets.SMALL, stations.LEAN, [230], [5900], 5, 15).iloc[0]
    answer = what_if(fleets.two_shops(), {"code": "1-5", "speed_rpm": 5900}, p_out_mpa=truth["p_out_mpa"])
    assert answer["flow_mmscmd"] == pytest.approx(truth["flow_mmscmd"], rel=2e-3)
    assert answer["t_out_c"] == pytest.approx(truth["t_out_c"], abs=0.03)


def test_flows_set_by_hand_are_set_beside_the_optimum():
    units = [{"code": "1-1", "flow_mmscmd": 17}, {"code": "1-2", "flow_mmscmd": 13, "recycle_mmscmd": 2}]
    answer = what_if(fleets.two_shops(), *units)
    assert answer["feasible"]
    assert answer["optimum"]["fuel_mw"] == pytest.approx(70.75, rel=1e-3)
    assert answer["saving"] == pytest.approx(answer["fuel_mw"] - answer["optimum"]["fuel_mw"], rel=1e-3)
    Reference(fleets.two_shops(), fleets.DUTY | {"flow_mmscmd": 30}, "fuel").check(answer)


def test_speeds_in_series_find_their_interstage_pressure():
    first = simulator.run(fleets.SMALL, stations.LEAN, [240], [5200], 4, 15).iloc[0]
    density = simulator.TrueGas(stations.LEAN).density(1e6 * first["p_out_mpa"], 273.15 + first["t_out_c"])
    q = first["inlet_flow_m3_min"] * first["density"] / density * 6200 / 4800
    second = simulator.run(
        fleets.SMALL, stations.LEAN, [q], [4800], first["p_out_mpa"], first["t_out_c"]
    ).iloc[0]
    units = [{"code": "1-1", "speed_rpm": 5200}, {"code": "1-2", "speed_rpm": 4800, "stage": 2}]
    answer = what_if(fleets.two_shops(2, 0), *units, p_in_mpa=4, p_out_mpa=second["p_out_mpa"])
    assert answer["units"][0]["p_out_mpa"] == pytest.approx(first["p_out_mpa"], rel=3e-4)
    assert answer["flow_mmscmd"] == pytest.approx(first["flow_mmscmd"], rel=2e-3)
    assert answer["notes"] == ["The station's file lists no such configuration of shop 1."]


def test_a_regime_by_hand_says_what_it_breaks():
    station = fleets.two_shops()
    assert "drive power (1-1)" in what_if(station, {"code": "1-1", "speed_rpm": 6500})["reason"]
    low = what_if(station, {"code": "1-1", "flow_mmscmd": 11.8})
    assert (low["feasible"], low["units"][0]["broken"]) == (False, ["surge"])
    slow = what_if(station, {"code": "1-1", "speed_rpm": 6000}, {"code": "1-2", "speed_rpm": 5000})
    assert (slow["units"], slow["reason_code"]) == ([], "too_slow")
    assert "unit 1-2" in slow["reason"]
    assert (
        what_if(station, {"code": "1-1", "speed_rpm": 6000, "recycle_mmscmd": 40})["reason_code"]
        == "backwards"
    )


def test_the_optimums_own_rounded_speeds_are_allowed():
    best = optimum(fleets.two_shops(), flow_mmscmd=250)
    again = what_if(
        fleets.two_shops(), *({"code": u["code"], "speed_rpm": round(u["speed_rpm"])} for u in best["units"])
    )
    assert again["feasible"]
    assert (codes(again), again["flow_mmscmd"]) == (codes(best), pytest.approx(250, rel=1e-3))


@pytest.mark.parametrize(
    ("units", "message"),
    [
        ([{"code": "1-1"}], "either speed_rpm or flow_mmscmd"),
        ([{"code": "1-1", "speed_rpm": 6000}] * 2, "comes twice"),
        ([{"code": "1-1", "speed_rpm": 6000, "stage": 2}], "empty stage"),
        ([{"code": "1-1", "speed_rpm": 6000, "passport": "large"}], "'large' is unknown"),
        ([{"code": "1-1", "flow_mmscmd": 9}, {"code": "1-2", "flow_mmscmd": 9, "stage": 2}], "set by speed"),
    ],
)
def test_bad_settings_are_refused(units, message):
    with pytest.raises(InputError, match=message):
        what_if(fleets.two_shops(), *units)


def test_a_speed_on_a_hump_is_said_to_fit_other_flows():
    station = fleets.two_shops(1, 0, passports=[fleets.SMALL | {"pressure_ratio": [1.1, 0.0045, -1.1e-05]}])
    speed = what_if(station, {"code": "1-1", "flow_mmscmd": 13.3})["units"][0]["speed_rpm"]
    answer = what_if(station, {"code": "1-1", "speed_rpm": speed})
    assert answer["flow_mmscmd"] > 16  # the stable side
    assert "other flows fit their speeds too: 1-1" in answer["notes"][0]
