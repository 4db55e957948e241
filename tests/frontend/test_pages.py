import json

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from analytics.models import Estimate
from frontend.templatetags.gpa import with_interval
from tests.support import simulator, stations
from tests.support.stations import GOOD, csv
from tests.support.work import run_jobs, store_and_estimate
from units.models import ApiToken, Job, Station
from units.storage.stations import save_station


def text(response):
    assert response.status_code == 200
    return " ".join(response.content.decode().split())


def load(pages, document, **fields):
    file = SimpleUploadedFile("station.json", json.dumps(document).encode())
    return text(pages.post("/load-station/", {"file": file, **fields}, follow=True))


def trace(pages, unit, query=""):
    answer = pages.get(f"/units/{unit.pk}/charts/{query}").json()
    return next(trace for trace in answer["figures"]["trends"]["data"] if trace.get("uid") == "flow"), answer


def test_intervals_are_written_to_the_digits_they_support():
    assert [with_interval(20.6572, sd) for sd in (7, 1.5, 0.1)] == ["21 ± 14", "20.7 ± 2.9", "20.66 ± 0.20"]


def test_empty_pages_say_what_to_do_next(pages):
    assert "Three steps" in text(pages.get("/"))
    assert "needs a unit" in text(pages.get("/calculator/"))
    assert "Upload readings to see" in load(pages, stations.document())
    unit = Station.objects.get().units.first()
    assert "no readings yet" in text(pages.get(f"/units/{unit.pk}/"))
    assert trace(pages, unit)[1]["captions"]["trends"] == "There are no estimates in this period."


def test_a_station_file_is_checked_and_overwrites_only_when_told_to(pages, station):
    assert "timezone: &#x27;Kyiv&#x27; is no IANA" in load(pages, stations.document(timezone="Kyiv"))
    assert "stored already" in load(pages, stations.document(name="New"))
    assert "<h1>New</h1>" in load(pages, stations.document(name="New"), update="on")
    assert "time zone changed" in load(pages, stations.document(timezone="UTC"), update="on")
    load(pages, stations.document(name="New"), update="on")
    assert pages.get("/stations/test/file/").json() == stations.spec(name="New").document()


def test_a_stations_total_leaves_out_units_whose_readings_are_old(pages, station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}", f"2024-01-10,2,{GOOD}"))
    estimate = Estimate.objects.first()
    flow = with_interval(estimate.flow_mmscmd, estimate.flow_sd_mmscmd)
    page = text(pages.get("/stations/test/"))
    assert (
        f"At 2024-01-15 00:00, 1 of 2 units was known to be pumping. The flow adds up to <strong>{flow}<"
        in page
    )
    assert "The flow of 1 unit is unknown" in page
    assert flow in text(pages.get("/"))
    save_station(stations.spec(shops=[stations.document()["shops"][0] | {"max_stages": 2}]))
    assert "adds up to" not in text(pages.get("/stations/test/"))


def test_stale_results_are_marked_and_can_be_recomputed(pages, station, unit):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    save_station(stations.spec(gas={"model": "bwr", "density_std_kg_m3": 0.68}))
    assert "out of date" in text(pages.get(f"/units/{unit.pk}/"))
    assert "Out of date" in text(pages.get("/"))
    assert "being made" in text(pages.post("/stations/test/recompute/", follow=True))
    run_jobs()
    assert pages.get("/stations/test/backlog/")["HX-Refresh"] == "true"
    page = text(pages.get("/stations/test/"))
    assert "out of date" not in page
    assert "knows the gas only by its density" in page


def test_a_users_text_stays_text(pages):
    nasty = "<img src=x onerror=alert(1)>"
    passport = stations.REDUCED | {"code": nasty}
    shops = [{"code": nasty, "units": [{"code": nasty, "name": nasty, "passport": nasty}]}]
    station, _ = save_station(stations.spec(passport, code='k"?#', name=nasty, shops=shops))
    store_and_estimate(station, csv(f"2024-01-15,{nasty},{GOOD}"))
    unit = station.units.get()
    pages.post(f"/units/{unit.pk}/events/", {"time": "2024-01-15T00:00", "kind": "wash", "note": nasty})
    calculator = (
        f"/units/{unit.pk}/calculator/?p_in_mpa=5.1&p_out_mpa=7.4&t_in_c=5&t_out_c=36.7&speed_rpm=5700"
    )
    job = Job.objects.first()
    for url in ["/", "/stations/k%22%3F%23/", f"/units/{unit.pk}/", calculator, "/jobs/", f"/jobs/{job.pk}/"]:
        page = text(pages.get(url))
        assert "&lt;img src=x" in page
        assert "<img" not in page
    assert "img" not in json.dumps(trace(pages, unit)[1]["figures"])


def test_a_gap_in_the_readings_is_a_gap_in_the_chart(pages, station, unit):
    store_and_estimate(station, csv(*(f"2024-01-{day},1,{GOOD}" for day in (10, 11, 12, 25, 26))))
    assert [value is None for value in trace(pages, unit)[0]["y"]] == [False] * 3 + [True] + [False] * 2
    assert len(trace(pages, unit, "?since=2024-01-20T00:00&until=2024-10-27T03:30")[0]["y"]) == 2
    assert pages.get(f"/units/{unit.pk}/charts/?since=2024-02-01&until=2024-01-01").status_code == 400


def test_a_long_history_is_thinned_but_keeps_its_spikes(pages, station, unit):
    truth = simulator.run(stations.REDUCED, stations.LEAN, [220], 5800, 5.0, 10.0)
    log = simulator.logged(truth.iloc[np.zeros(20_000, int)].reset_index(), step="5min")
    log.loc[7777, "t_out_c"] = 99
    store_and_estimate(station, simulator.as_csv(log))
    flow, answer = trace(pages, unit)
    assert 400 < len(flow["y"]) <= 801
    assert np.median(flow["y"]) == pytest.approx(truth["flow_mmscmd"][0], rel=1e-3)
    assert any(99 in each["y"] for each in answer["figures"]["trends"]["data"])
    assert 900 < len(answer["figures"]["map"]["data"][0]["x"]) <= 1001
    assert len(trace(pages, unit, "?since=2024-01-10&until=2024-01-11")[0]["y"]) == 288


def test_queries_do_not_grow_with_units_or_history(pages, station, unit):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            for url in ("/", "/stations/test/", f"/units/{unit.pk}/", f"/units/{unit.pk}/charts/"):
                text(pages.get(url))
        return len(captured)

    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    few = queries()
    units = [{"code": str(code), "passport": "reduced"} for code in range(1, 13)]
    save_station(stations.spec(shops=[{"code": "1", "units": units}]))
    store_and_estimate(station, csv(*(f"2024-01-15,{code},{GOOD}" for code in range(1, 13))))
    store_and_estimate(station, csv(*(f"2023-{month:02}-15,1,{GOOD}" for month in range(1, 13))))
    save_station(stations.spec(code="other"))
    assert queries() == few


def test_the_calculator(pages, unit):
    truth = simulator.run(stations.REDUCED, stations.LEAN, [220], 5800, 5.0, 10.0)
    row = simulator.logged(truth).drop(columns=["time", "unit"]).iloc[0]
    readings = {column: str(value).replace(".", ",") for column, value in row.items()}
    url = f"/units/{unit.pk}/calculator/"
    assert pages.get(url, readings).context["estimate"].flow_mmscmd == pytest.approx(
        truth["flow_mmscmd"][0], rel=1e-3
    )
    assert "not above suction" in text(pages.get(url, readings | {"p_out_mpa": "4"}))
    assert "Enter a number" in text(pages.get(url, readings | {"t_in_c": "nan"}))


def test_maintenance_is_logged_and_drawn_in(pages, station, unit):
    store_and_estimate(station, csv(f"2024-01-10,1,{GOOD}", f"2024-01-20,1,{GOOD}"))
    assert "required" in text(pages.post(f"/units/{unit.pk}/events/", {"kind": "wash", "note": "kept"}))
    pages.post(f"/units/{unit.pk}/events/", {"time": "2024-01-15T08:00", "kind": "wash"})
    assert [mark["x0"] for mark in trace(pages, unit)[1]["figures"]["trends"]["layout"]["shapes"]] == [
        "2024-01-15T08:00:00"
    ]
    pages.post(f"/units/{unit.pk}/events/{unit.events.get().pk}/delete/")
    assert not unit.events.exists()


def test_a_token_is_shown_once_and_only_its_owner_revokes_it(pages, user, django_user_model):
    secret = pages.post("/tokens/", {"name": "SCADA", "days": 30}).context["secret"]
    assert secret not in text(pages.get("/tokens/"))
    ApiToken.issue(django_user_model.objects.create_user("other"), "theirs")
    mine, theirs = ApiToken.objects.all()
    assert [pages.post(f"/tokens/{token.pk}/revoke/").status_code for token in (mine, theirs)] == [302, 404]
    assert list(ApiToken.objects.all()) == [theirs]
