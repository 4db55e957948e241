import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from rest_framework.test import APIClient

from tests.support import stations
from tests.support.stations import GOOD, HEADER, csv
from tests.support.work import saved
from units.api import batches
from units.files import limits
from units.files.batch import MOST_ROWS
from units.models import ApiToken, BarometerReading, GasSample, Import, Job, Reading
from units.tasks import import_readings, undo_import

VALUES = {"p_in_mpa": 5.125, "p_out_mpa": 7.4, "t_in_c": 5, "t_out_c": 36.7, "speed_rpm": 5700}
ROW = {"time": "2024-01-15T10:00", "unit": "1", **VALUES}


def post(api, *rows, key=None, code="test", **fields):
    headers = {} if key is None else {"Idempotency-Key": key}
    return api.post(f"/api/v1/stations/{code}/readings/", {"rows": rows, **fields}, "json", headers=headers)


def imported(api, response):
    assert response.status_code == 202, response.json()
    import_readings(response.json()["id"])
    return api.get(response["Location"]).json()


def test_a_batch_is_an_import_that_no_tag_or_layout_bears_on_and_can_be_undone(api):
    header = ["time", "unit", "p_in_mpa", "p_in_gauge_mpa", *HEADER.split(",")[3:]]
    layout = {
        "header": [*header, "p_atm_kpa", "density_std_kg_m3"],
        "options": {"decimal": ",", "timezone": "+05:00", "columns": {"t_in_c": {"holds": "ignore"}}},
    }
    saved(stations.document(tags={"p_out_mpa": {"quantity": "p_out", "uom": "bar"}}, layouts=[layout]))
    rows = (
        ROW,
        {"time": "2024-01-15T09:00:00.25Z", "unit": 2, "p_in_gauge_mpa": 5, "t_in_c": None},
        {"time": "2024-01-15T10:00", "p_atm_kpa": 98, "density_std_kg_m3": 0.7},
    )
    job = imported(api, post(api, *rows))
    assert (job["result"]["readings"]["added"], job["result"]["refused"]) == (2, 0)
    first, second = Reading.objects.order_by("time").values()
    assert first.items() >= VALUES.items()
    assert [str(row["time"])[11:] for row in (first, second)] == ["08:00:00+00:00", "09:00:00.250000+00:00"]
    assert (second["p_in_gauge_mpa"], second["p_in_mpa"], second["t_in_c"]) == (5, None, None)
    assert (BarometerReading.objects.get().p_atm_kpa, GasSample.objects.get().density_std_kg_m3) == (98, 0.7)

    undo = api.post(f"/api/v1/stations/test/imports/{job['arguments']['import_id']}/undo/")
    undo_import(undo.json()["id"])
    assert not Reading.objects.exists()
    assert imported(api, post(api, *rows))["result"]["readings"]["added"] == 2


def test_a_repeat_gets_the_same_answer_and_a_key_is_for_one_content_at_one_station(api, station):
    for key in (None, "night-1"):
        first, again = post(api, ROW, key=key), post(api, dict(reversed(ROW.items())), key=key)
        assert (again.status_code, again["Location"], again.json()) == (202, first["Location"], first.json())
        assert [answer["Idempotent-Replayed"] for answer in (first, again)] == ["false", "true"]
    assert Import.objects.count() == 2
    for other in (post(api, ROW | {"t_in_c": 6}, key="night-1"), post(api, ROW, key="night-1", replace=True)):
        assert (other.status_code, other.json()["code"]) == (409, "conflict")
        assert list(other.json()["fields"]) == ["Idempotency-Key"]
    saved(stations.document(code="other"))
    assert post(api, ROW, key="night-1", code="other").json()["station"] == "other"

    Job.objects.update(state=Job.State.FAILED)
    assert [post(api, ROW, key=key).json()["state"] for key in ("night-1", None)] == ["failed", "queued"]


def test_a_correction_that_a_later_one_overwrote_is_no_repeat(api, station):
    original = post(api, ROW, replace=True).json()["id"]
    post(api, ROW | {"time": "2024-01-16"}, replace=True)
    assert post(api, ROW, replace=True).json()["id"] == original
    post(api, ROW | {"t_in_c": 6}, replace=True)
    assert post(api, ROW, replace=True).json()["id"] != original


@pytest.mark.parametrize("key", [None, "night-1"])
def test_two_at_once_make_one_import(user, station, monkeypatch, key):
    """The first to find no earlier import waits for the other to find none too, which it must not."""
    headers, both = {"Authorization": f"Bearer {ApiToken.issue(user, 'SCADA')}"}, threading.Barrier(2)
    keep_file = batches.keep_file

    def keep_late(*arguments, **fields):
        with pytest.raises(threading.BrokenBarrierError):
            both.wait(0.2)
        return keep_file(*arguments, **fields)

    def send(_index):
        try:
            return post(APIClient(headers=headers), ROW, key=key)
        finally:
            connection.close()

    monkeypatch.setattr(batches, "keep_file", keep_late)
    with ThreadPoolExecutor(2) as pool:
        one, other = pool.map(send, range(2))
    assert (one.status_code, other.status_code, one.json()) == (202, 202, other.json())
    assert Import.objects.count() == 1


def test_a_bad_row_refuses_the_batch_by_row_and_field(api, station):
    for change, field, words in [
        ({"p_in_mpa": "high"}, "p_in_mpa", "a number"),
        ({"p_in": 5}, "p_in", "no such field"),
        ({"unit": "9"}, "unit", "'9' is unknown"),
        ({"unit": None}, "unit", "required"),
        ({"time": 1705305600}, "time", "ISO 8601"),
        ({"time": "2024-03-31T03:30"}, "time", "skip or repeat"),
        ({"time": "2024-10-27T03:30"}, "time", "skip or repeat"),
        ({"time": "1970-01-01T00:00"}, "time", "1970 to 2099"),
        ({"time": "2099-01-01"}, "time", "in the future"),
        ({"time": "2024-01-15T08:00Z", "t_in_c": 6}, "t_in_c", "rows[0] has another value"),
    ]:
        response = post(api, ROW, ROW | change, key="a")
        assert response.status_code == 400
        assert words in response.json()["fields"][f"rows[1].{field}"][0]
    assert "no row has a value" in post(api, {"time": "2024-01-15", "unit": "1"}).json()["detail"]
    assert "50000" in post(api, *[{"time": "2024-01-15"}] * (MOST_ROWS + 1)).json()["fields"]["rows"][0]
    assert [post(api, ROW, key=key).status_code for key in ("", "a b", "k" * 256)] == [400] * 3
    assert not Import.objects.exists()
    assert post(api, ROW, ROW, key="a").status_code == 202


def test_a_body_may_be_as_large_as_a_document(api, station, monkeypatch):
    def padded():
        body = json.dumps({"rows": [ROW]}).ljust(3 * limits.MIB)
        return api.post("/api/v1/stations/test/readings/", body, content_type="application/json")

    assert padded().status_code == 202
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 2 * limits.MIB)
    assert "larger than the limit of 2 MiB" in padded().json()["detail"]


def test_a_file_is_a_repeat_only_by_its_key(api, station):
    def upload(day, **headers):
        file = SimpleUploadedFile("log.csv", csv(f"2024-01-{day},1,{GOOD}"))
        return api.post("/api/v1/stations/test/imports/", {"file": file}, headers=headers)

    key = {"Idempotency-Key": "january"}
    first = imported(api, upload(15, **key))
    assert first["result"]["readings"]["added"] == 1
    assert upload(15, **key).json()["result"] == first["result"]
    assert upload(16, **key).status_code == post(api, ROW, key="january").status_code == 409
    assert upload(15).json()["id"] != first["id"]
    listed = api.get("/api/v1/stations/test/imports/").json()["results"]
    assert [row["idempotency_key"] for row in listed] == ["", "january"]
