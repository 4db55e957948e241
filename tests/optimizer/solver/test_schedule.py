from functools import cache
from itertools import groupby, product

import numpy as np
import pytest

from optimizer.solver.studies.duties_file import parse_duties
from tests.support import fleets
from tests.support.exhaustive import Reference
from tests.support.studies import codes, optimum, study
from units.errors import InputError


def schedule(document, flows, hours=1, **request):
    periods = [fleets.DUTY | {"flow_mmscmd": flow, "hours": hours} for flow in flows]
    return study(document, kind="schedule", objective="fuel", periods=periods, **request)


def keeps(on, least_run, least_rest):
    """`on` starts with a state that has lasted long; the last spell may be short."""
    spells = [(state, len(list(periods))) for state, periods in groupby(on)][1:-1]
    return all(length >= (least_run if state else least_rest) for state, length in spells)


def by_trying_all(document, flows, start_cost, least_run, least_rest):
    """Each unit's every on-and-off pattern, with costs from the exhaustive search's tables."""
    names = [unit["code"] for shop in document["shops"] for unit in shop["units"]]

    @cache
    def fuel(flow, running):
        reference = Reference(document, fleets.DUTY, "fuel")
        reference.flows = np.linspace(0, flow * reference.per_mmscmd, 601)
        return reference.group(running, 5e6, 288.15, 7.5e6)[0, -1] / 1e6 if running else np.inf if flow else 0

    patterns = [on for on in product((0, 1), repeat=len(flows)) if keeps((0, *on), least_run, least_rest)]
    starts = {on: np.maximum(np.diff((0, *on)), 0).sum() for on in patterns}
    return min(
        start_cost * sum(starts[on] for on in chosen)
        + sum(
            fuel(f, tuple(c for c, on in zip(names, chosen, strict=True) if on[t]))
            for t, f in enumerate(flows)
        )
        for chosen in product(patterns, repeat=len(names))
    )


@pytest.mark.parametrize(
    ("shape", "flows", "start_cost", "least_run", "least_rest"),
    [
        ((3, 0), [30, 16, 45, 14, 33], 0, 1, 1),
        ((3, 0), [30, 16, 45, 14, 33], 40, 1, 1),
        ((3, 0), [30, 16, 30, 14, 33, 0], 2, 1, 3),
        ((2, 1), [15, 55, 30, 16, 42, 70], 5, 3, 2),
        ((2, 1), [40, 0, 17, 60, 12, 30], 12, 2, 2),
    ],
)
def test_a_schedule_is_the_cheapest_that_keeps_its_rules(shape, flows, start_cost, least_run, least_rest):
    station = fleets.two_shops(*shape)
    answer = schedule(station, flows, start_cost=start_cost, min_run_h=least_run, min_rest_h=least_rest)
    assert answer["value"] == pytest.approx(
        by_trying_all(station, flows, start_cost, least_run, least_rest), rel=1e-3
    )
    for code in {code for period in answer["periods"] for code in codes(period)}:
        assert keeps([False, *(code in codes(period) for period in answer["periods"])], least_run, least_rest)
    for flow, period in zip(flows, answer["periods"], strict=True):
        if period["units"]:
            Reference(station, fleets.DUTY | {"flow_mmscmd": flow}, "fuel").check(period)
    assert answer["value"] == pytest.approx(answer["fuel_mwh"] + start_cost * answer["starts"])


def test_a_day_of_unlike_units_without_rules_is_each_periods_optimum():
    document, duty, _objective = fleets.random_case(7, "parallel", count=8)
    periods = [duty | {"flow_mmscmd": flow, "hours": 3} for flow in (20, 35, 50, 64, 58, 44, 30, 20)]
    free = study(document, kind="schedule", objective="power", periods=periods)
    alone = [
        optimum(document, objective="power", **{k: v for k, v in p.items() if k != "hours"}) for p in periods
    ]
    assert free["value"] == pytest.approx(3 * sum(own["power_mw"] for own in alone), rel=5e-4)
    costly = study(document, kind="schedule", objective="power", periods=periods, start_cost=6)
    assert not costly["has_all_line_ups"]
    assert costly["starts"] < free["starts"]
    assert free["value"] < costly["value"] < free["value"] + 6 * free["starts"]


def test_what_a_unit_did_before_counts():
    units = {
        "1-1": {"running": False, "for_h": 1},
        "1-2": {"running": True, "for_h": 1},
        "1-3": {"running": True},
    }
    answer = schedule(fleets.two_shops(3, 0), [15] * 3, hours=2, min_run_h=4, min_rest_h=4, units=units)
    assert [codes(period) for period in answer["periods"]] == [["1-2"]] * 3
    assert (answer["periods"][0]["stop"], answer["starts"]) == (["1-3"], 0)
    assert schedule(fleets.two_shops(3, 0), [45], min_rest_h=4, units=units)["reason_code"] == "rules"


def test_periods_out_of_reach_are_named():
    answer = schedule(fleets.two_shops(2, 0), [30, 50, 30, 60])
    assert "periods: 2, 4" in answer["reason"]
    assert "The flow is too high" in answer["reason"]


def test_times_run_through_a_change_of_the_clocks():
    answer = schedule(fleets.two_shops(1, 0), [15] * 3, start="2024-03-31T02:00")
    assert [period["time"][11:] for period in answer["periods"]] == [
        "02:00:00+02:00",
        "04:00:00+03:00",
        "05:00:00+03:00",
    ]


def test_duties_pasted_from_a_spreadsheet():
    pasted = "flow_mmscmd\tp_in_mpa\tp_out_mpa\tt_in_c\n\n95,5\t5\t7,5\t−2\t\n"
    expected = {"flow_mmscmd": 95.5, "p_in_mpa": 5, "p_out_mpa": 7.5, "t_in_c": -2, "t_air_c": 15, "hours": 1}
    assert parse_duties(pasted) == [expected]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("flow_mmscmd,p_in_mpa,p_out_mpa,t_in_c", "A header and"),
        ("flow,p_in_mpa\n1,2", "line 1: 'flow' is unknown"),
        ("flow_mmscmd,p_in_mpa,p_out_mpa,t_in_c\n95,5,7,5,15", "line 2: 5 cells"),
        ("flow_mmscmd,p_in_mpa,p_out_mpa,t_in_c\n95,5,Bad,15", "line 2: p_out_mpa: 'Bad' is no number"),
        ("flow_mmscmd,p_in_mpa,p_out_mpa\n95,5,7", "line 2: t_in_c: this field is required"),
    ],
)
def test_bad_duties_name_their_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_duties(text)


def test_a_running_unit_that_is_taken_out_is_stopped():
    answer = schedule(fleets.two_shops(2, 0), [15], unavailable=["1-1"], units={"1-1": {"running": True}})
    assert (answer["periods"][0]["start"], answer["periods"][0]["stop"]) == (["1-2"], ["1-1"])
