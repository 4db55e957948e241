"""Workers go month by month and day by day; they must agree with the commands, which see a whole file."""

import json

import numpy as np
import pandas as pd
import pytest
from django.utils import timezone

from analytics import month_work, tasks
from analytics.methods.whole_log import diagnose_log, estimate_log, performance_of_log
from analytics.models import Diagnosis, Estimate
from tests.support import seasons, simulator, stations
from tests.support.work import run_jobs, stale, store, store_and_estimate
from units.models import Job
from units.storage.stations import save_station


@pytest.fixture
def unit(transactional_db):
    return save_station(seasons.station())[0].units.get()


def put_in(unit, table):
    store_and_estimate(unit.station, simulator.as_csv(table))


def flows(unit):
    return np.array(
        Estimate.objects.filter(unit=unit).order_by("time").values_list("flow_mmscmd", flat=True), float
    )


def by_command(function, table, spec=None):
    spec = spec or seasons.station()
    return function(spec, seasons.as_log(spec, table))


def get(api, unit, what):
    return api.get(f"/api/v1/units/{unit.pk}/{what}/").json()


def faulty_log(days=150, step_h=3):
    log = seasons.observed(seasons.live(days, step_h, seasons.linear_wear(0.08)))
    log.loc[200:520, "t_in_c"] = log["t_in_c"][200]  # from January into March
    log.loc[800:831, "inlet_flow_m3_min"] *= 0.85
    return log


def test_stored_results_equal_the_commands(api, unit):
    log = faulty_log(250)
    put_in(unit, log)
    assert flows(unit) == pytest.approx(
        by_command(estimate_log, log)["flow_mmscmd"].to_numpy(), rel=1e-6, nan_ok=True
    )
    expected, served = by_command(diagnose_log, log)["units"]["1"], get(api, unit, "condition")
    assert [f["kind"] for f in expected["findings"]] == ["frozen_sensor", "meter_contradiction"]
    assert served["findings"] == expected["findings"] == get(api, unit, "findings")["results"]
    assert served["limit_date"] == expected["limit_date"] is not None
    monthly = [
        pd.DataFrame(report["months"])[list(expected["months"][0])].drop(columns="curves")
        for report in (served, expected)
    ]
    pd.testing.assert_frame_equal(*monthly, atol=1e-5)
    assert json.dumps(expected, allow_nan=False)

    performance = pd.DataFrame(get(api, unit, "performance")["results"])
    columns = ["efficiency", "power_mw", "reason"]
    expected = by_command(performance_of_log, log)[columns][:1000]
    pd.testing.assert_frame_equal(performance[columns], expected, check_dtype=False, atol=1e-5)
    assert len(get(api, unit, "calibration")["results"]) > 190
    assert api.get("/api/v1/wear/?station=test").json()["results"][0]["wear"] == served["wear"]
    assert Job.objects.filter(task="diagnose_units").count() == 1


def test_a_log_that_arrives_in_pieces_ends_the_same(api, unit):
    log = faulty_log()
    for piece in (log[:203], log[203:247], log[700:], log[247:251], log[251:700]):
        put_in(unit, piece)
    assert get(api, unit, "findings")["results"] == by_command(diagnose_log, log)["units"]["1"]["findings"]
    assert flows(unit) == pytest.approx(
        by_command(estimate_log, log)["flow_mmscmd"].to_numpy(), rel=3e-3, nan_ok=True
    )


def test_a_freeze_longer_than_any_margin_is_seen_whole_from_every_month(api, unit):
    log = seasons.observed(seasons.live(100, 1), meter=False)
    log.loc[300:, "t_out_c"] = log["t_out_c"][300]
    put_in(unit, log)
    assert np.isnan(flows(unit)[300:]).all()
    assert len(get(api, unit, "findings")["results"]) == 1


def test_months_that_are_computed_side_by_side_do_not_wait_for_the_night(api, unit, monkeypatch):
    log = faulty_log(58)
    store(unit.station, simulator.as_csv(log))
    Job.objects.all().delete()
    real, others = month_work.estimate_table, ["2023-01"]

    def beside_another_worker(*arguments):
        if others:
            tasks.estimate_month.run(unit.station_id, others.pop())
        return real(*arguments)

    monkeypatch.setattr(month_work, "estimate_table", beside_another_worker)
    tasks.estimate_month.run(unit.station_id, "2023-02", spills=1)
    assert stale() == ["1 2023-01"]
    run_jobs()
    assert not stale()
    assert get(api, unit, "findings")["results"] == by_command(diagnose_log, log)["units"]["1"]["findings"]


def test_neighbours_that_arrive_later_are_checked_against(api, transactional_db):
    units = [{"code": code, "passport": "curves"} for code in "123"]
    station = save_station(stations.spec(stations.CURVES, shops=[{"code": "1", "units": units}]))[0]
    truth = seasons.live(10, 1)
    logs = [seasons.observed(truth, int(code), meter=False, unit=code) for code in "123"]
    logs[0].loc[100:150, "t_in_c"] -= 3
    unit = station.units.get(code="1")
    for log in logs:
        assert get(api, unit, "findings")["results"] == []
        put_in(unit, log)
    assert [f["kind"] for f in get(api, unit, "findings")["results"]] == ["neighbour_mismatch"]


def test_live_readings_are_diagnosed_at_night_and_only_their_month_is_read_again(unit):
    log = seasons.observed(seasons.live(100, 4), meter=False)
    log["time"] += pd.Timestamp(timezone.now()).tz_convert(None).floor("D") - log["time"].iloc[-1]
    put_in(unit, log[:-1])
    Job.objects.all().delete()
    put_in(unit, log[-1:])
    assert Diagnosis.objects.get().stale
    tasks.nightly()
    run_jobs()
    assert not Diagnosis.objects.get().stale
    assert list(Job.objects.order_by("pk").values_list("task", "result"))[:3] == [
        ("estimate_month", {"units": 1, "rows": 1}),
        ("nightly", {"queued": 1}),
        ("diagnose_units", {"units": 1}),
    ]


def test_rulings_flow_tests_and_the_baseline_through_the_api(api, unit):
    truth = seasons.live(70, 4, lambda years: 0.06 + 0 * years)
    put_in(unit, seasons.observed(truth, meter=False))
    base = f"/api/v1/units/{unit.pk}"

    def post(what, status=201, **body):
        response = api.post(f"{base}/{what}/", body, format="json")
        assert response.status_code == status, response.content
        run_jobs()
        assert not stale()
        return response.data

    ruling = post("rulings", since="2023-01-02T00:00", until="2023-01-02T23:59", action="exclude")
    assert np.isnan(flows(unit)).sum() == 6
    post("rulings", 400, since="2023-01-03T00:00", until="2023-01-02T00:00", action="exclude")
    api.delete(f"{base}/rulings/{ruling['id']}/")
    run_jobs()
    factory = flows(unit)
    assert np.mean(factory / truth["flow_mmscmd"]) > 1.05

    test = truth.loc[200, [*stations.INSTRUMENTS, "flow_mmscmd"]].to_dict() | {"time": "2023-02-03T08:00"}
    assert "cannot be used" in post("flow-tests", 400, **test | {"flow_mmscmd": 900})["detail"]
    stored = post("flow-tests", **test)
    assert np.mean(flows(unit) / truth["flow_mmscmd"]) == pytest.approx(1, abs=0.015)
    assert len(api.get("/api/v1/stations/test/").json()["shops"][0]["units"][0]["flow_tests"]) == 1
    api.delete(f"{base}/flow-tests/{stored['id']}/")
    run_jobs()
    assert flows(unit) == pytest.approx(factory)

    post("condition", 400, baseline_month="1999-01")
    post("condition", 202, baseline_month="2023-02")
    assert {month["baseline"] for month in get(api, unit, "condition")["months"]} == {"2023-02"}
