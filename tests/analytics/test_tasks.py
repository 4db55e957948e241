from datetime import timedelta

import numpy as np
import pytest
from celery import current_app
from django.utils import timezone

from analytics import month_work, tasks, unit_work
from analytics.models import Alert, Diagnosis, Estimate, HourlySummary
from frontend.labels import TASKS
from optimizer.models import HindsightDay, Study
from optimizer.solver.studies.requests import parse_request
from optimizer.tasks import ask
from tests.support import fleets, simulator, stations
from tests.support.stations import GOOD, csv
from tests.support.work import kept, run_jobs, saved, stale, store, store_and_estimate
from units.models import Import, Job, Reading, UnitMonth
from units.storage.stations import save_station
from units.tasks import record_import, record_undo


def stored(column, model=Estimate):
    return list(model.objects.order_by("unit_id", "time").values_list(column, flat=True))


def test_new_readings_get_a_job_for_each_month_and_their_true_flows(station):
    truth = simulator.history(stations.REDUCED, stations.LEAN, 70, np.random.default_rng(0))
    store(station, simulator.as_csv(simulator.logged(truth, step="D")))
    assert sorted(job.arguments["month"] for job in Job.objects.all()) == ["2024-01", "2024-02", "2024-03"]
    run_jobs()
    assert stored("flow_mmscmd") == pytest.approx(truth["flow_mmscmd"].tolist(), rel=2e-3)
    assert not stale()


def test_hours_are_summarised(station):
    rows = [f"10:00,1,{GOOD}", "10:20,1,5.1,7.45,5,37.2,5700", "10:40,1,5,5,5,5,0", "11:00,1,,,,,"]
    store_and_estimate(station, csv(*(f"2024-01-15 {row}" for row in rows)))
    first, second = HourlySummary.objects.order_by("time")
    flows = stored("flow_mmscmd")[:2]
    assert (first.rows_ok, first.rows_stopped, first.speed_rpm, first.p_out_mpa_max) == (2, 1, 3800, 7.45)
    assert (first.flow_mmscmd, first.flow_mmscmd_min) == pytest.approx((sum(flows) / 2, min(flows)))
    assert first.flow_low_mmscmd < min(flows) < max(flows) < first.flow_high_mmscmd
    assert (second.rows_missing, second.flow_mmscmd) == (1, None)


def test_a_reading_added_to_a_month_recomputes_only_from_its_day(station):
    store_and_estimate(station, csv(*(f"2024-01-{day} 19:00,1,{GOOD}" for day in range(10, 20))))
    store_and_estimate(station, csv(f"2024-01-19 19:30,1,{GOOD}"))
    assert Job.objects.filter(task="estimate_month").first().result == {"units": 1, "rows": 2}
    assert stored("rows_ok", HourlySummary) == [1] * 9 + [2]


def test_estimates_name_their_passport_version_and_gas_sample(station):
    save_station(
        stations.spec(
            passports=[stations.REDUCED, stations.CURVES | {"code": "reduced", "valid_from": "2024-03-01"}]
        )
    )
    store(station, csv("2024-01-20T00:00Z,97,3", "2024-02-20T00:00Z,0,0", header="time,methane,ethane"))
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}", f"2024-03-15,1,{GOOD}"))
    assert stored("passport_version__number") == [1, 2]
    assert [time and time.isoformat() for time in stored("gas_sample_time")] == [
        None,
        "2024-01-20T00:00:00+00:00",
    ]


def test_a_change_during_the_computation_leaves_the_month_stale(station, monkeypatch):
    store(station, csv(f"2024-01-15,1,{GOOD}"))
    write = month_work.store_estimates

    def change_then_write(*arguments):
        save_station(stations.spec(p_atm_kpa=90))
        write(*arguments)

    monkeypatch.setattr(month_work, "store_estimates", change_then_write)
    tasks.estimate_month(Job.objects.get().pk)
    assert stale() == ["1 2024-01"]


def test_the_night_recomputes_what_is_stale_and_nothing_else(station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}", f"2024-02-15,1,{GOOD}"))
    before = stored("flow_mmscmd")
    stronger = stations.REDUCED | {"valid_from": "2024-02-01", "pressure_ratio": [1.48, 0.002288, -8.96e-06]}
    save_station(stations.spec(passports=[stations.REDUCED, stronger]))
    run_jobs()
    assert stale() == ["1 2024-02"]
    tasks.nightly()
    assert Job.objects.get(task="nightly").result == {"queued": 1}
    run_jobs()
    after = stored("flow_mmscmd")
    assert after[0] == before[0]
    assert after[1] > 1.01 * before[1]


def test_the_night_recomputes_what_an_older_method_made_and_forgets_old_jobs(station):
    record_import(kept(station, csv(f"2024-01-15,1,{GOOD}")))
    run_jobs()
    UnitMonth.objects.update(method_version=0)
    Job.objects.update(finished=timezone.now() - timedelta(days=40))
    tasks.nightly()
    left = set(Job.objects.values_list("task", "state"))
    assert left == {
        ("import_readings", "done"),
        ("nightly", "done"),
        ("estimate_month", "queued"),
    }


@pytest.mark.parametrize(("module", "step"), [(month_work, "day_points"), (unit_work, "calibrate")])
def test_one_bad_unit_does_not_stop_the_rest(station, monkeypatch, module, step):
    work = getattr(module, step)

    def failing(history, *arguments):
        return 1 / 0 if history.unit.code == "1" else work(history, *arguments)

    with monkeypatch.context() as patch:
        patch.setattr(module, step, failing)
        store(station, csv(f"2024-01-15,1,{GOOD}", f"2024-01-15,2,{GOOD}"))
        run_jobs()
    assert "are done: '1'." in Job.objects.get(state="failed").error
    assert [own.unit.code for own in Diagnosis.objects.filter(stale=False)] == ["2"]
    tasks.nightly()
    run_jobs()
    assert (stale(), Diagnosis.objects.filter(stale=False).count()) == ([], 2)


def test_every_task_can_run_twice_and_late(transactional_db):
    """As after a crash just before its end was recorded; then all once more, in reverse."""
    station = saved(fleets.two_shops(2, 0))
    logs = [fleets.operated({"1-1": [flow] * 3, "1-2": [15] * 3}, 5, 7.5, 15) for flow in (15, 16)]
    uploads = [kept(station, log, replace=True) for log in logs]
    for upload in uploads:
        record_import(upload)
        run_jobs()
    record_undo(Import.objects.get(pk=uploads[1].pk))
    ask(station, parse_request(fleets.DUTY | {"flow_mmscmd": 30, "explain": False}))
    tasks.nightly()
    run_jobs()

    def everything():
        models = (Reading, Estimate, HourlySummary, HindsightDay, Import, Alert)
        return [list(model.objects.order_by("pk").values()) for model in models], Study.objects.get().result

    before, jobs = everything(), list(Job.objects.all())
    assert {job.task for job in jobs} == set(TASKS) - {"analyse_unit"}
    for job in jobs:
        Job.objects.filter(pk=job.pk).update(state="running")
        current_app.tasks[job.task](job.pk)
    run_jobs()
    assert not Job.objects.exclude(state="done")
    assert everything() == before
