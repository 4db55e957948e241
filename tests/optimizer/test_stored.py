"""Studies and hindsight on stored stations, through the API and the jobs. The logs are simulated."""

from datetime import date

import numpy as np
import pytest
from celery import current_app

from optimizer.models import HindsightDay, Study
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.requests import parse_request
from optimizer.solver.studies.run import run_study
from optimizer.tasks import queue_hindsight
from tests.support import fleets
from tests.support.exhaustive import Reference
from tests.support.pages import text_of
from tests.support.studies import codes, optimum
from tests.support.work import run_jobs, saved, store, store_and_estimate
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.models import Import, Job
from units.storage.stations import load_station
from units.storage.undoing import undo_import

ASK = "/api/v1/stations/test/studies/"


@pytest.fixture
def station(transactional_db):
    return saved(fleets.two_shops(3, 1))


def answer(api, **request):
    response = api.post(ASK, request, format="json")
    assert (response.status_code, response.json()["state"], response.json()["result"]) == (
        202,
        "queued",
        None,
    )
    run_jobs()
    return api.get(response["Location"]).json()


def test_a_study_is_the_commands_result_and_keeps_its_inputs(api, station):
    request = fleets.DUTY | {"flow_mmscmd": 60, "explain": False}
    stored = answer(api, **request)
    assert (stored["state"], stored["user"]) == ("done", "engineer")
    assert stored["result"] == optimum(fleets.two_shops(3, 1), **request)

    changed = fleets.two_shops(3, 1)
    changed["shops"][1]["units"][0]["efficiency_factor"] = 0.9
    saved(changed)
    Job.objects.all().delete()
    assert api.get(f"/api/v1/studies/{stored['id']}/").json() == stored | {"job": None, "error": None}
    [again] = run_study(Inputs.model_validate(stored["inputs"]), parse_request(stored["request"]), None)
    assert again["fuel_mw"] == stored["result"]["fuel_mw"] < answer(api, **request)["result"]["fuel_mw"]
    assert api.get("/api/v1/studies/?station=test&kind=optimum").json()["count"] == 2


def test_the_other_kinds_of_study(api, station):
    headers = {name: value for name, value in fleets.DUTY.items() if name != "flow_mmscmd"}
    by_hand = answer(api, kind="what_if", units=[{"code": "1-2", "flow_mmscmd": 15}], **headers)["result"]
    assert by_hand["fuel_mw"] == pytest.approx(70.75 / 2, rel=1e-3)
    day = answer(api, kind="schedule", periods=[headers | {"flow_mmscmd": 30, "hours": 24}])["result"]
    assert day["fuel_mwh"] == pytest.approx(24 * 70.75, rel=1e-3)
    assert answer(api, kind="empirical", **fleets.DUTY)["result"]["reason_code"] == "no_history"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (fleets.DUTY | {"unavailable": ["9"]}, "unavailable: '9' is unknown"),
        (fleets.DUTY | {"flow": 1}, "flow: no such field"),
        ({"kind": "guess"}, "kind"),
        ([1], "an object in braces"),
        ({"kind": "schedule", "periods": []}, "periods"),
    ],
)
def test_a_bad_request_is_refused_before_it_is_queued(api, station, body, message):
    response = api.post(ASK, body, format="json")
    assert response.status_code == 400
    assert message in response.json()["detail"]
    assert not Study.objects.exists()


def test_stored_and_file_diagnoses_give_one_regime(api, station):
    rng = np.random.default_rng(0)
    flows = {code: rng.uniform(13.5, 17, 100) for code in ("1-1", "1-2", "1-3")}
    log = fleets.operated(flows, *fleets.wandering(100, rng), rng, efficiency={"1-1": 0.96})
    document = fleets.two_shops(3, 1, passports=[fleets.SMALL | {"tolerance": {}}, fleets.LARGE])
    store_and_estimate(saved(document), log)
    request = fleets.DUTY | {"flow_mmscmd": 30, "unavailable": ["2-1"], "explain": True}
    stored, printed = answer(api, **request)["result"], optimum(document, log, **request)
    assert codes(stored) == codes(printed) == ["1-2", "1-3"]
    assert stored["fuel_mw"] == pytest.approx(printed["fuel_mw"], rel=1e-5)
    now, then = (own["explanation"]["running"]["as_it_runs"] for own in (stored, printed))
    assert now["saving"] == pytest.approx(then["saving"], abs=0.01)
    past = answer(
        api, kind="empirical", **fleets.DUTY | {"flow_mmscmd": 46, "p_in_mpa": 5.05, "p_out_mpa": 7.3}
    )
    assert (past["result"]["feasible"], past["result"]["hours"]) == (True, 100)


def test_a_study_goes_ahead_of_the_queue(api, station):
    store(station, fleets.operated({"1-1": [15] * 3}, 5, 7.5, 15))
    background = Job.objects.get()
    study_id = api.post(ASK, fleets.DUTY | {"explain": False}, format="json").json()["id"]
    current_app.tasks[background.task](background.pk)
    background.refresh_from_db()
    assert Study.objects.get(pk=study_id).job.finished <= background.started


def test_hindsight_lets_new_readings_go_first(station):
    store_and_estimate(station, fleets.operated({"1-1": [15] * 3}, 5, 7.5, 15))
    background = queue_hindsight(station)
    store(station, fleets.operated({"1-2": [15] * 3}, 5, 7.5, 15))
    current_app.tasks[background.task](background.pk)
    later = Job.objects.filter(pk__gt=background.pk).exclude(task="compare_day")
    assert {job.task for job in later} == {"estimate_month", "diagnose_units"}
    assert max(job.finished for job in later) <= Job.objects.get(pk=background.pk).started


def night():
    current_app.tasks["nightly"]()
    run_jobs()
    assert not Job.objects.filter(state="failed")


def test_hindsight_against_an_exhaustive_search(api, station):
    """Three units where two would do, then two loaded unequally. The large one never ran, and is not used."""
    flows = {"1-1": [12.9, 12.9, 17.5, 17.5], "1-2": [12.9, 12.9, 13, 13], "1-3": [12.9, 12.9, 0, 0]}
    p_out = np.array([7.1, 7.1, 7.5, 7.5])
    store_and_estimate(station, fleets.operated(flows, 5, p_out, 15))
    night()
    [day] = api.get("/api/v1/stations/test/hindsight/?first=2024-01-01").json()["results"]
    duties = [fleets.DUTY | {"flow_mmscmd": 38.7, "p_out_mpa": 7.1}, fleets.DUTY | {"flow_mmscmd": 30.5}]
    least = sum(2 * Reference(fleets.two_shops(3, 0), duty, "fuel").least_cost(1000) / 1e6 for duty in duties)
    assert (day["day"], day["hours"], day["hours_skipped"], day["objective"]) == ("2024-01-01", 4, 0, "fuel")
    assert day["optimum"] == pytest.approx(least, rel=2e-3)
    assert day["fuel_used_m3"] == pytest.approx(day["fuel_metered_m3"], rel=2e-3)
    assert day["optimum"] < 0.98 * day["same_units"] < 0.98 * day["used"]

    night()
    assert Job.objects.filter(task="compare_day").count() == 1
    store(
        station,
        fleets.operated({"1-1": [12.9, 12.9, 17.5, 17.5, 16]}, 5, np.append(p_out, 7.5), 15),
        replace=True,
    )
    run_jobs()
    night()
    assert HindsightDay.objects.get().hours == 5


def test_hindsight_of_a_chosen_period(api, station):
    store_and_estimate(station, fleets.operated({"1-1": [15, 16] * 15}, 5, 7.5, 15))
    address = "/api/v1/stations/test/hindsight/"
    assert api.post(address, {"first": "2024-01-02", "last": "2024-01-05"}, format="json").status_code == 202
    run_jobs()
    [day] = HindsightDay.objects.all()
    assert (day.hours, day.used) == (8, pytest.approx(day.optimum, rel=1e-4))
    assert api.post(address, {"first": "2024-01-02", "last": "2020-01-05"}, format="json").status_code == 400


def test_old_days_of_hindsight_follow_their_readings(station):
    old = fleets.operated({"1-1": [15, 16]}, 5, 7.5, 15)
    store_and_estimate(station, old)
    night()
    store_and_estimate(station, old.replace(b"2024-01", b"2024-04"))
    night()
    assert [day.day.month for day in HindsightDay.objects.all()] == [1, 4]
    store_and_estimate(station, fleets.operated({"1-1": [15, 16, 15.5]}, 5, 7.5, 15))
    night()
    assert [day.hours for day in HindsightDay.objects.all()] == [3, 2]
    for upload in Import.objects.exclude(first__month=4):
        undo_import(upload)
    night()
    assert [day.day.month for day in HindsightDay.objects.all()] == [4]


def test_hindsight_adds_no_unlike_money_and_no_unknown_fuel(api, pages, transactional_db):
    document = fleets.two_shops(3, 1)
    document["drives"][1] = fleets.motor("large", 25)
    log = fleets.operated({"1-1": [15, 16]}, 5, 7.5, 15)
    store_and_estimate(station := saved(document), log)
    night()
    saved(document | {"prices": {"currency": "UAH", "gas_per_1000_m3": 18_000, "electricity_per_mwh": 6000}})
    page = text_of(pages.get("/stations/test/hindsight/"))
    assert ("EUR" in page, "UAH" in page, "example" in page) == (True, False, True)
    store_and_estimate(station, log.replace(b"2024-01-01", b"2024-01-03"))
    queue_hindsight(station, date(2024, 1, 3), date(2024, 1, 3))
    run_jobs()
    savings = api.get("/api/v1/stations/test/report/").json()["savings"]
    assert (savings["currency"], savings["days"]) == ("UAH", 1)
    HindsightDay.objects.update(fuel_optimum_m3=None)
    assert api.get("/api/v1/stations/test/report/").json()["savings"]["fuel_saved_m3"] is None


def test_piping_wheels_limits_and_prices_are_stored(transactional_db):
    prices = {"currency": "UAH", "gas_per_1000_m3": 18_000, "electricity_per_mwh": 6000}
    document = fleets.two_shops(
        2, 1, sections=[{"shops": ["2"]}, {"shops": ["1"], "cooler_t_c": 25}], prices=prices
    )
    document["shops"][0]["configurations"] = [{"stages": [["1-1"], ["1-2"]]}]
    document["shops"][0]["units"][0] |= {"wheels": ["large"], "limits": {"throttle_max_mpa": 0}}
    document["shops"][1]["units"][0]["passport"] = None
    assert load_station(saved(document)) == validate(StationSpec, document)
