import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from tests.support import stations
from tests.support.stations import GOOD, HEADER, csv
from tests.support.work import run_jobs, stale, store, store_and_estimate
from units.models import ApiToken, Reading

STATIONS = "/api/v1/stations/"


def upload(api, content, **fields):
    response = api.post(
        f"{STATIONS}test/imports/", {"file": SimpleUploadedFile("log.csv", content), **fields}
    )
    assert (response.status_code, response.json()["state"]) == (202, "queued")
    run_jobs()
    return api.get(response["Location"]).json()


def test_a_token_works_until_it_is_revoked_and_is_not_stored(user):
    token = ApiToken.issue(user, "SCADA")
    assert token not in str(list(ApiToken.objects.values()))
    client = APIClient(headers={"Authorization": f"Token {token}"})
    assert client.get(STATIONS).status_code == 200
    user.is_active = False
    user.save()
    assert client.get(STATIONS).status_code == 401
    user.is_active = True
    user.save()
    ApiToken.objects.all().delete()
    assert client.get(STATIONS).status_code == 401


def test_a_station_is_written_and_read_as_its_file(api):
    document = stations.document(code="КС 1.2")
    assert [api.post(STATIONS, document, format="json").status_code for _ in range(2)] == [201, 200]
    exported = api.get(f"{STATIONS}КС 1.2/").json()
    assert exported == stations.spec(code="КС 1.2").document()
    renamed = exported | {"name": "Інша"}
    assert api.post(STATIONS, renamed, format="json").status_code == 409
    assert api.put(f"{STATIONS}other/", renamed, format="json").status_code == 400
    assert api.put(f"{STATIONS}КС 1.2/", renamed, format="json").status_code == 200
    assert [row["name"] for row in api.get(STATIONS).json()["results"]] == ["Інша"]


@pytest.mark.parametrize(
    ("body", "words"),
    [("{", "line 1, column 2"), ("[" * 99_999, "nested"), ('{"format": 7}', "format: ")],
    ids=range(3),
)
def test_a_broken_station_gets_400_with_the_cause(api, body, words):
    response = api.post(STATIONS, body, content_type="application/json")
    assert response.status_code == 400
    assert words in response.json()["detail"]


def test_a_new_passport_version_makes_its_months_stale(api, station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}", f"2024-02-15,1,{GOOD}"))
    version = stations.CURVES | {"code": "reduced", "valid_from": "2024-02-01"}
    assert len(api.post(f"{STATIONS}test/passports/", version, format="json").json()["passports"]) == 2
    assert stale() == ["1 2024-02"]
    versions = api.get("/api/v1/passports/?station=test&current=true").json()["results"]
    assert [(row["number"], row["definition"]["kind"]) for row in versions] == [(1, "reduced"), (2, "curves")]
    assert [row["stale_months"] for row in api.get("/api/v1/units/?station=test").json()["results"]] == [1, 0]


def test_an_import_is_a_job_with_a_report_or_the_cause(api, station):
    refused = upload(api, csv(f"2024-01-15,8,{GOOD}", f"2024-01-16,9,{GOOD}"))
    assert refused["state"] == "failed"
    assert refused["error"].startswith("log.csv: Most rows cannot be used. The first is line 2")
    assert not Reading.objects.exists()
    assert upload(api, csv(f"2024-01-15,1,{GOOD}"))["result"]["readings"]["added"] == 1
    assert upload(api, csv("2024-01-15,1,5,7,5,35,5000"), replace=True)["result"]["readings"]["replaced"] == 1
    assert api.get("/api/v1/jobs/?state=failed&station=test").json()["count"] == 1
    assert api.post(f"{STATIONS}test/imports/", {}).status_code == 400


def test_series_are_filtered_and_paged_in_the_stations_zone(api, station, unit):
    header = HEADER.replace("p_in_mpa", "p_in_gauge_mpa") + ",p_atm_kpa,methane"
    store(
        station,
        csv(*(f"2024-07-01 0{hour}:00,1,{GOOD},98,{90 + 2 * hour}" for hour in range(6)), header=header),
    )
    first = api.get(
        f"/api/v1/units/{unit.pk}/readings/?since=2024-07-01T01:00&until=2024-07-01T01:00Z&page_size=2"
    ).json()
    second = api.get(first["next"]).json()
    rows = first["results"] + second["results"]
    assert [row["time"] for row in rows] == [f"2024-07-01T0{hour}:00:00+03:00" for hour in (1, 2, 3)]
    assert (rows[0]["p_in_gauge_mpa"], rows[0]["p_in_mpa"], rows[0]["flow_mmscmd"]) == (5.1, 5.198, None)
    assert second["next"] is None
    assert [row["usable"] for row in api.get(f"{STATIONS}test/gas-samples/").json()["results"]] == [
        False
    ] * 4 + [True] * 2
    assert len(api.get(f"{STATIONS}test/barometer/").json()["results"]) == 6


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("units/{}/readings/?since=yesterday", 400),
        ("units/{}/readings/?since=0001-01-01T00:00:00%2B14:00", 200),
        ("units/{}/readings/?cursor=cD1ub25zZW5zZQ==", 400),
        ("units/{}/readings/?until=2024-01-01T00:00%2B23:00", 200),
        ("units/?station=%00", 400),
        pytest.param("units/?" + "a=1&" * 1001, 400, id="too many parameters"),
        ("units/99999999999999999999/readings/", 404),
        ("stations/none/barometer/", 404),
        ("stations/%00/", 404),
        ("stations", 404),
    ],
)
def test_odd_requests_get_json_and_no_crash(api, unit, path, status):
    response = api.get("/api/v1/" + path.format(unit.pk))
    assert (response.status_code, response["Content-Type"]) == (status, "application/json")


def test_the_maintenance_log(api, unit):
    events = f"/api/v1/units/{unit.pk}/events/"
    created = api.post(events, {"time": "2024-05-01T09:00", "kind": "wash"}, format="json").json()
    assert created["time"] == "2024-05-01T09:00:00+03:00"
    assert api.post(events, {"time": "2024-05-01T09:00", "kind": "paint"}, format="json").status_code == 400
    assert api.get(events).json()["results"] == [created]
    assert api.delete(f"{events}{created['id']}/").status_code == 204
    assert not unit.events.exists()


def test_odd_values_are_refused_by_their_field(api, unit):
    events = f"/api/v1/units/{unit.pk}/events/"
    for address, body, field in [
        (events, {"time": "0001-01-01", "kind": "wash"}, "time"),
        (events, {"time": "2024-01-01", "kind": "\ud800"}, "kind"),
        (f"{STATIONS}test/hindsight/", {"first": "2024-01-01", "last": "9999-12-31"}, "last"),
    ]:
        response = api.post(address, json.dumps(body), content_type="application/json")
        assert (response.status_code, list(response.json()["fields"])) == (400, [field])


def test_a_fault_of_the_server_has_the_form_of_every_error(api, monkeypatch):
    monkeypatch.setattr("units.api.passports.whole_catalogue", lambda: 1 / 0)
    api.raise_request_exception = False
    response = api.get("/api/v1/catalogue/")
    assert (response.status_code, response.json()["code"]) == (500, "server_error")
