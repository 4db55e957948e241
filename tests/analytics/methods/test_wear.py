"""Wear is planted by the independent simulator, so every month's feature is known."""

from datetime import datetime
from functools import cache

import numpy as np
import pandas as pd
import pytest

from analytics.methods.condition.life import Trend
from analytics.methods.whole_log import diagnose_log, estimate_log
from optimizer.solver.studies.of_files import inputs_of
from tests.support import seasons

TURBINE = {"code": "T", "kind": "gas_turbine", "nominal_power_mw": 10.2, "nominal_efficiency": 0.252}


def diagnose(table, spec=None):
    spec = spec or seasons.station()
    return diagnose_log(spec, seasons.as_log(spec, table))["units"]["1"]


def months(report):
    return pd.DataFrame(report["months"]).set_index("month")


@cache
def hourly():
    return seasons.live(step_h=1, wear=seasons.linear_wear(0.036))


@pytest.mark.parametrize("seed", range(3))
def test_planted_wear_and_its_limit_date_are_recovered(seed):
    report = diagnose(seasons.observed(hourly(), seed))
    error = months(report)["efficiency_feature"] - seasons.true_features(hourly())
    assert len(error) == 18
    assert error.abs().max(skipna=False) < 0.005
    date = pd.Timestamp(report["limit_date"]["expected"])
    assert abs(date - seasons.true_limit_date(hourly(), 0.036, 0.07)) < pd.Timedelta(days=45)
    assert report["findings"] == []


@pytest.mark.parametrize("memory", [0, 6], ids=["white noise", "noise with a day's memory"])
def test_intervals_cover_and_a_sound_unit_gets_no_date(memory):
    covered, dates_covered = [], []
    for seed in range(24):
        per_year = 0.036 if seed % 3 else 0
        truth = seasons.wearing(per_year, seed % 4)
        report = diagnose(seasons.observed(truth, seed, memory))
        found = (
            months(report).assign(true=seasons.true_features(truth)).dropna(subset="efficiency_feature")[1:]
        )
        covered += (
            found["true"].between(found["efficiency_feature_low"], found["efficiency_feature_high"]).tolist()
        )
        if dates := report["limit_date"]:
            true = f"{seasons.true_limit_date(truth, per_year, 0.07):%Y-%m-%d}"
            dates_covered.append(dates["earliest"] <= true <= dates["latest"])
        assert bool(dates) == bool(per_year)
    assert 0.90 <= np.mean(covered) <= 0.99
    assert np.mean(dates_covered) >= 0.8  # of 16; the next test has the numbers for a closer look


def test_the_interval_of_a_crossing_covers():
    rng, days = np.random.default_rng(0), np.arange(18) * 30.4
    covered = []
    for _ in range(2000):
        values = 1e-4 * days + rng.normal(0, 0.003, 18) - rng.normal(0, 0.003)
        earliest, _expected, latest = Trend.fit(days, values, np.full(18, 0.003), 0.003).crossing(0.07)
        covered.append(earliest <= 700 <= latest)
    assert 0.93 <= np.mean(covered) <= 0.98


def test_a_wild_month_does_not_bend_the_trend():
    days = np.arange(12) * 30.0
    values = np.where(days == 330, 0.2, 1e-4 * days)
    assert Trend.fit(days, values, np.full(12, 0.001), 0).crossing(0.07)[1] == pytest.approx(700)


def test_reduced_power_follows_the_wear_and_power_the_season():
    """Reduced power goes as head over efficiency. Features are not clipped."""
    found = months(diagnose(seasons.observed(hourly())))
    lost = hourly()["wear"].groupby(hourly()["time"].dt.strftime("%Y-%m")).mean()
    ratio = (1 - 0.7 * lost) / (1 - lost)
    assert (found["reduced_power_feature"] - (1 - ratio / ratio.iloc[0])).abs().max() < 0.008
    assert found["reduced_power_feature"].iloc[-1] < -0.01
    assert found["power_feature"].abs().max() > 0.05


def test_without_a_meter_features_are_labelled_and_their_intervals_allow_for_it():
    truth = seasons.wearing(0.036)
    report = diagnose(seasons.observed(truth, meter=False))
    found, true = months(report), seasons.true_features(truth)
    assert set(found["flow_source"]) == {report["wear"]["flow_source"]} == {"passport"}
    assert true[1:].between(found["efficiency_feature_low"][1:], found["efficiency_feature_high"][1:]).all()
    assert report["calibration"] is None


@cache
def washed():
    """6% a year; a wash on 15 October takes 3 points off."""
    return seasons.live(step_h=2, wear=lambda years: 0.06 * years - 0.03 * (years >= 287 / 365.25))


def test_a_wash_breaks_the_trend_and_its_gain_and_the_wears_cost_are_told():
    spec = seasons.station(events=[{"time": "2023-10-15", "kind": "wash"}], drives=[TURBINE], drive="T")
    report = diagnose(seasons.observed(washed()), spec)
    assert [trend["per_year"] for trend in report["trends"]] == pytest.approx([0.06, 0.06], abs=0.008)
    assert report["maintenance"][0]["regained"]["value"] == pytest.approx(0.03, abs=0.005)
    expected = seasons.true_limit_date(washed(), 0.06, 0.07) + pd.Timedelta(days=365.25 / 2)
    assert abs(pd.Timestamp(report["limit_date"]["expected"]) - expected) < pd.Timedelta(days=45)

    june = washed()[washed()["time"] >= "2024-06"]
    power = (june["inlet_flow_m3_min"] / 60 * june["density"] * june["head"] / june["efficiency"]).mean()
    fuel = 0.75 * power * report["wear"]["value"] / 0.99 / 0.252 * 86400 / 33.4e6
    assert report["wear"]["fuel_m3_day"] == pytest.approx(fuel, rel=0.01)


def test_a_sudden_loss_is_reported_and_not_outvoted_by_the_months_before_it():
    truth = seasons.live(wear=lambda years: 0.12 * (years > 425 / 365.25), head_share=0.3)
    report = diagnose(seasons.observed(truth))
    assert [f["from"][:7] for f in report["findings"] if f["kind"] == "efficiency_shift"] in (
        ["2024-02"],
        ["2024-03"],
    )
    assert report["wear"]["value"] == pytest.approx(0.12, abs=0.01)
    assert report["after_shift"]


def test_a_thermometer_that_goes_wrong_for_good_is_not_taken_silently_for_wear():
    log = seasons.observed(seasons.wearing(0))
    log.loc[2500:, "t_out_c"] += 5
    report = diagnose(log)
    assert [finding["kind"] for finding in report["findings"]] == ["efficiency_shift"]
    assert (report["after_shift"], report["limit_date"]) == (True, None)


def test_planned_work_does_not_hide_todays_wear():
    log, planned = seasons.observed(seasons.wearing(0.036)), [{"time": "2025-02-01", "kind": "overhaul"}]
    assert (
        diagnose(log, seasons.station(events=planned))["limit_date"]
        == diagnose(log)["limit_date"]
        is not None
    )


def test_the_baseline_is_the_first_month_after_an_overhaul_or_a_chosen_one():
    log, overhaul = seasons.observed(washed()), [{"time": "2023-10-15", "kind": "overhaul"}]
    found = months(diagnose(log, seasons.station(events=overhaul)))
    assert found["baseline"].tolist() == ["2023-01"] * 9 + ["2023-10"] * 9
    chosen = months(diagnose(log, seasons.station(baseline_month="2023-05")))
    assert chosen["efficiency_feature"][["2023-01", "2023-05"]].tolist() == pytest.approx(
        [-0.02, 0], abs=0.005
    )
    assert set(months(diagnose(log, seasons.station(baseline_month="2020-01")))["reason"]) == {"no_baseline"}


def test_the_papers_interval_is_the_same_for_all_months():
    found = months(
        diagnose(seasons.observed(seasons.wearing(0.036)), seasons.station(feature_interval="paper"))
    )
    assert len({tuple(curves["efficiency"]["interval"]) for curves in found["curves"] if curves}) == 1


def test_too_few_points_or_other_flows_give_a_reason_and_no_feature():
    truth = seasons.live(days=90, step_h=1)
    month = truth["time"].dt.month
    keep = (
        ((month == 1) & (truth["q"] < 225))
        | ((month == 2) & (truth["q"] > 232))
        | (truth["time"] >= "2023-03-30")
    )
    report = diagnose(seasons.observed(truth)[keep])
    assert [(m["efficiency_feature"], m["reason"]) for m in report["months"]] == [
        (0, None),
        (None, "no_overlap"),
        (None, "few_points"),
    ]
    assert (report["limit_date"], report["no_date_reason"]) == (None, "short")


def test_a_first_month_that_scatters_is_not_the_baseline():
    log = seasons.observed(truth := seasons.wearing(0.036))
    log.loc[: 31 * 6 - 1, "t_out_c"] += np.repeat(np.random.default_rng(0).normal(0, 3, 31), 6)
    wear = diagnose(log)["wear"]
    assert wear["baseline"] == "2023-02"
    assert wear["value"] == pytest.approx(truth["wear"].iloc[-1] - truth["wear"][45 * 6], abs=0.008)


def test_plans_for_the_future_change_nothing_now():
    log = seasons.observed(seasons.wearing(0.06))
    log.loc[60 * 6 :, "inlet_flow_m3_min"] = np.nan
    plain, planned = seasons.station(), seasons.station(events=[{"time": "2025-06-01", "kind": "wash"}])
    coming = planned.passports[0].model_copy(update={"valid_from": datetime(2027, 6, 1)})
    planned = planned.model_copy(update={"passports": [*planned.passports, coming]})
    found = []
    for spec in (plain, planned):
        parsed = seasons.as_log(spec, log)
        factor = inputs_of(spec, parsed).conditions["1"].efficiency_factor
        sd = estimate_log(spec, parsed)["flow_sd_mmscmd"].iloc[-1]
        found.append((factor, sd, diagnose(log, spec)["calibration"]["head_factor"]))
    assert found[0][0] == pytest.approx(1 - 0.06 * 1.5, abs=0.02)
    assert found[1] == pytest.approx(found[0], rel=0.02)
