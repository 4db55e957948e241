"""Expected values: the paper's table, its method redone with SciPy, and an independent simulator."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.methods.condition.calibration import Calibration
from analytics.methods.tables import NUMBER_COLUMNS, estimate_table, in_words
from tests.support import seasons, simulator, stations
from tests.support.needs import shared
from tests.support.paper_method import COLUMNS, KGF_CM2, PaperMethod
from units.files.schema import validate
from units.files.station_spec import StationSpec

WITH_FLOW = ["ok", "inadequate", "outside_limits"]
TOLERANT = stations.REDUCED | {"tolerance": {"head": 0.03, "efficiency": 0.02}}


def estimate(table, station=None):
    """Each row on its own: no findings and no calibration."""
    history = seasons.history(station or stations.spec(), table)
    return in_words(estimate_table(history, [], Calibration.none()))


def covered(result, truth):
    return ((result["flow_mmscmd"] - truth["flow_mmscmd"]).abs() <= 1.96 * result["flow_sd_mmscmd"]).mean()


def exact(q, passport=stations.REDUCED, speed=5800, **factors):
    return simulator.run(passport, stations.LEAN, np.atleast_1d(q), speed, 5.0, 10.0, **factors)


def paper_example(as_published):
    document = json.loads(shared("cases/paper/station.json").read_text())
    document["gas"]["as_published"] = as_published
    table = pd.read_csv(shared("cases/paper/readings.csv"), dtype={"unit": str}, parse_dates=["time"])
    return estimate(table, validate(StationSpec, document)).iloc[0]


def test_table_1_of_the_paper():
    row = paper_example(as_published=True)
    assert row["status"] == "ok"
    assert row["flow_mmscmd"] == pytest.approx(20.6572, rel=1e-3)
    assert [row["p_in_mpa"] / KGF_CM2, row["p_out_mpa"] / KGF_CM2] == pytest.approx(
        [45.5776, 53.8456], abs=3e-3
    )
    assert [row["t_in_c"] + 273.15, row["t_out_c"] + 273.15] == pytest.approx([288.706, 297.608], abs=3e-3)
    assert row["objective"] == pytest.approx(10.398, rel=0.01)


def test_the_papers_example_with_its_misprints_mended():
    row = paper_example(as_published=False)
    assert row["flow_mmscmd"] == pytest.approx(25.234, rel=1e-4)
    assert row["objective"] == pytest.approx(5.102, abs=2e-3)


def test_all_rows_at_once_equal_the_papers_method_row_by_row():
    gas = {"model": "ontp", "density_std_kg_m3": 0.67857, "carbon_dioxide": 0.1, "nitrogen": 0.8}
    rng = np.random.default_rng(0)
    table = simulator.logged(simulator.history(stations.REDUCED, stations.LEAN, 25, rng), rng)
    paper = PaperMethod(stations.document(gas=gas))
    flow, objective = np.array([paper.estimate(*row) for row in table[list(COLUMNS)].to_numpy().tolist()]).T
    result = estimate(table, stations.spec(gas=gas))
    assert result["flow_mmscmd"].to_numpy() == pytest.approx(flow, rel=2e-4)
    assert result["objective"].to_numpy() == pytest.approx(objective, abs=0.02)


@pytest.mark.parametrize("passport", [stations.REDUCED, stations.CURVES], ids=["reduced", "curves"])
@pytest.mark.parametrize("gas", ["LEAN", "NITROGEN_RICH", "HYDROGEN_BLEND", "RICH"])
def test_bias_coverage_and_alarms_on_simulated_histories(passport, gas):
    composition, rng = getattr(stations, gas), np.random.default_rng(list(gas.encode()))
    station = stations.spec(passport, gas={"model": "gerg2008", "composition": composition})
    truth = simulator.history(passport, composition, 3000, rng, flows=(160, 268))
    table = simulator.logged(truth, rng)
    result = estimate(table, station)
    assert abs((result["flow_mmscmd"] / truth["flow_mmscmd"]).mean() - 1) < 0.003
    assert 0.93 <= covered(result, truth) <= 0.97
    assert (result["status"] != "ok").mean() < 0.05
    for column in ("t_in_c", "t_out_c"):
        for error in (-5, 5):
            faulty = estimate(table.assign(**{column: table[column] + error}), station)
            assert faulty["status"].isin(["inadequate", "bad_sensor"]).mean() > 0.99


def test_the_interval_holds_machines_that_differ_by_the_tolerance():
    rng = np.random.default_rng(1)
    factors = {"head_factor": rng.lognormal(0, 0.03, 3000), "efficiency_factor": rng.lognormal(0, 0.02, 3000)}
    truth = simulator.history(TOLERANT, stations.LEAN, 3000, rng, **factors)
    table = simulator.logged(truth, rng)
    result = estimate(table, stations.spec(TOLERANT))
    assert 0.93 <= covered(result, truth) <= 0.97
    assert (result["status"] == "inadequate").mean() < 0.05
    assert covered(estimate(table), truth) < 0.7  # the instruments' errors alone are not enough


def test_a_wrong_thermometer_is_not_taken_for_surge():
    truth = exact([200, 230])
    table = simulator.logged(truth)
    result = estimate(table.assign(t_out_c=table["t_out_c"] + 8), stations.spec(TOLERANT))
    assert result["status"].tolist() == ["inadequate"] * 2
    assert not result["reason"].str.contains("surge|alone would explain").any()
    assert covered(result, truth) == 1


def test_a_rows_result_does_not_depend_on_the_others():
    rng = np.random.default_rng(2)
    table = simulator.logged(simulator.history(stations.CURVES, stations.LEAN, 2000, rng), rng)
    station = stations.spec(stations.CURVES)
    together, alone = estimate(table, station).head(50), estimate(table.head(50), station)
    pd.testing.assert_frame_equal(together, alone, rtol=1e-6, atol=1e-5)


def test_a_units_factors_multiply_the_passport():
    truth = exact([190, 240], head_factor=0.95, efficiency_factor=0.96)
    station = stations.spec(shops=stations.one_unit(head_factor=0.95, efficiency_factor=0.96))
    result = estimate(simulator.logged(truth), station)
    assert result["flow_mmscmd"].to_numpy() == pytest.approx(truth["flow_mmscmd"].to_numpy(), rel=1e-3)


def with_meters(truth, table, *columns):
    dp_kpa = truth["density"] * (truth["inlet_flow_m3_min"] / 14.04) ** 2 / 1000
    return table.join(truth.assign(confuser_dp_kpa=dp_kpa)[list(columns)])


METERED = stations.spec(TOLERANT, shops=stations.one_unit(confuser_coefficient=14.04))


@pytest.mark.parametrize(
    ("column", "sd"), [("inlet_flow_m3_min", 0.015), ("flow_mmscmd", 0.015), ("confuser_dp_kpa", 0.04)]
)
def test_a_meter_narrows_the_interval_and_keeps_it_honest(column, sd):
    rng = np.random.default_rng(3)
    factors = {"head_factor": rng.lognormal(0, 0.03, 3000), "efficiency_factor": rng.lognormal(0, 0.02, 3000)}
    truth = simulator.history(TOLERANT, stations.LEAN, 3000, rng, **factors)
    table = with_meters(truth, simulator.logged(truth, rng), column)
    table[column] *= rng.normal(1, sd, 3000)
    table.loc[:99, column] = np.nan
    result = estimate(table, METERED)
    relative_sd = result["flow_sd_mmscmd"] / result["flow_mmscmd"]
    assert relative_sd[100:].median() < 0.021 < relative_sd[:100].min()
    assert 0.93 <= covered(result, truth) <= 0.97
    assert (result["status"] != "ok").mean() < 0.05


@pytest.mark.parametrize("reading", [0, -4, 15, 125, 300, 9000])
def test_a_meter_that_reads_off_the_map_is_left_out(reading):
    truth = exact(215)
    row = estimate(simulator.logged(truth).assign(inlet_flow_m3_min=reading), METERED).iloc[0]
    assert row["status"] == "inadequate"
    assert row["reason"].startswith(
        "Left out of the estimate for contradicting the machine: inlet flow meter."
    )
    assert row["flow_mmscmd"] == pytest.approx(truth["flow_mmscmd"][0], rel=2e-3)


def test_a_meter_off_the_map_is_left_out_even_if_a_thermometer_is_wrong_too():
    truth = exact(215)
    table = simulator.logged(truth).assign(inlet_flow_m3_min=100, t_out_c=truth["t_out_c"] - 4)
    result = estimate(table, METERED)
    assert result["status"][0] == "inadequate"
    assert result["flow_mmscmd"][0] == pytest.approx(truth["flow_mmscmd"][0], rel=0.1)


def test_one_meter_against_the_passport_blames_neither_and_the_interval_holds_both():
    truth = exact(255)
    table = with_meters(truth, simulator.logged(truth), "flow_mmscmd")
    result = estimate(table.assign(flow_mmscmd=0.82 * table["flow_mmscmd"]), METERED)
    assert result["status"][0] == "inadequate"
    assert "standard flow meter, the passport's head" in result["reason"][0]
    assert result["flow_mmscmd"][0] + 1.97 * result["flow_sd_mmscmd"][0] >= 0.999 * truth["flow_mmscmd"][0]


def test_with_two_meters_the_wrong_one_is_named():
    truth = exact(240)
    table = with_meters(truth, simulator.logged(truth), "flow_mmscmd", "confuser_dp_kpa")
    row = estimate(table.assign(confuser_dp_kpa=0.6 * table["confuser_dp_kpa"]), METERED).iloc[0]
    assert row["reason"].endswith("contradicting the machine: confuser.")
    assert row["flow_mmscmd"] == pytest.approx(truth["flow_mmscmd"][0], rel=1e-3)


def test_a_humped_curve_gives_two_solutions_and_an_interval_that_holds_both():
    humped = stations.REDUCED | {"pressure_ratio": [0.6, 0.009, -2.25e-5], "efficiency": [0.8]}  # peak at 200
    truth = exact([165, 235], humped)
    result = estimate(simulator.logged(truth), stations.spec(humped))
    assert result["reason"].str.contains("Two different flows").all()
    assert covered(result, truth) == 1


def test_a_flat_curve_says_that_the_flow_is_only_roughly_known():
    flat = stations.REDUCED | {"pressure_ratio": [1.502, -2e-5], "efficiency": [0.8]}
    truth = exact([170, 250], flat)
    result = estimate(simulator.logged(truth), stations.spec(flat))
    assert (result["flow_sd_mmscmd"] > 0.1 * result["flow_mmscmd"]).all()
    assert result["reason"].str.contains("only roughly known").all()


@pytest.mark.parametrize(
    ("q", "speed", "limits", "words"),
    [
        (135, 5800, {}, "surge"),
        (285, 5800, {}, "choke"),
        (210, 4000, {}, "below the passport's range"),
        (210, 6700, {}, "above the passport's range"),
        (210, 5800, {"p_out_max_mpa": 7.0}, "Discharge pressure"),
        (210, 5800, {"t_out_max_c": 40}, "Discharge temperature"),
    ],
)
def test_limits(q, speed, limits, words):
    truth = exact(q, speed=speed)
    result = estimate(simulator.logged(truth), stations.spec(limits=limits))
    assert result["status"][0] == "outside_limits"
    assert words in result["reason"][0]
    assert covered(result, truth) == 1


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ({"speed_rpm": 0}, "stopped", "stopped"),
        ({"speed_rpm": -3, "p_in_mpa": np.nan}, "stopped", "stopped"),
        ({"t_out_c": np.nan}, "missing", "discharge temperature"),
        ({"speed_rpm": np.nan}, "missing", "speed"),
        ({"p_in_mpa": 0}, "bad_sensor", "suction pressure"),
        ({"p_in_mpa": -1.2}, "bad_sensor", "suction pressure"),
        ({"t_in_c": -300}, "bad_sensor", "suction temperature"),
        ({"speed_rpm": 99_999}, "bad_sensor", "speed"),
        ({"p_out_mpa": 4.9}, "bad_sensor", "not above suction"),
        ({"t_out_c": 9}, "bad_sensor", "warms less"),
        ({"t_out_c": 30}, "bad_sensor", "warms less"),
        ({"p_out_mpa": 5.2, "t_out_c": 14}, "failed", "No flow"),
    ],
)
def test_a_row_without_a_flow_is_flagged_alone(change, status, words):
    table = simulator.logged(exact([200, 210, 220]))
    for column, value in change.items():
        table.loc[1, column] = value
    result = estimate(table)
    assert result["status"].tolist() == ["ok", status, "ok"]
    assert words in result["reason"][1]
    assert result.iloc[1][NUMBER_COLUMNS].isna().all()


def cell(low, high):
    return st.floats(low, high) | st.floats(low, high) | st.floats(-1e14, 1e14) | st.just(np.nan)


@pytest.mark.parametrize("model", ["gerg2008", "bwr", "ontp"])
@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    rows=st.lists(
        st.tuples(cell(0, 8), cell(0, 12), cell(-90, 60), cell(-90, 300), cell(0, 9e3), cell(0, 400)),
        min_size=1,
    )
)
def test_any_numbers_give_a_flow_or_a_reason(model, rows):
    gas = {"composition": stations.RICH} if model == "gerg2008" else {"density_std_kg_m3": 0.8}
    table = pd.DataFrame(rows, columns=[*COLUMNS, "inlet_flow_m3_min"])
    table = table.assign(time=pd.Timestamp("2024-01-01"), unit="1")
    result = estimate(table, stations.spec(stations.CURVES, gas={"model": model, **gas}))
    has_flow = result["status"].isin(WITH_FLOW)
    assert (result.loc[has_flow, ["flow_mmscmd", "flow_sd_mmscmd"]] > 0).all(axis=None)
    assert result.loc[~has_flow, "flow_mmscmd"].isna().all()
    assert (result.loc[result["status"] != "ok", "reason"] != "").all()
