import csv as csv_module
import io

import openpyxl
import pytest

from tests.support.stations import GOOD, csv
from tests.support.work import store, store_and_estimate
from units.api.paging import TimePages

FORMULA = '=HYPERLINK("x");a'
ROWS = [f"2024-10-27T03:30{offset},1,{GOOD}" for offset in ("+03:00", "+02:00")] + [f"2024-10-28,1,{GOOD}"]


def downloaded(api, address):
    response = api.get(f"/api/v1/{address}")
    assert response.status_code == 200, response.content
    return b"".join(response.streaming_content)


@pytest.mark.parametrize("query", ["export=csv", "export=csv&dialect=uk", "export=xlsx"])
def test_all_pages_are_exported_and_read_back_as_the_same_readings(api, station, unit, monkeypatch, query):
    monkeypatch.setattr(TimePages, "max_page_size", 2)
    store(station, csv(*ROWS))
    content = downloaded(api, f"units/{unit.pk}/readings/?{query}")
    upload = {"file": io.BytesIO(content), "options": '{"unit": "1"}'}
    preview = api.post("/api/v1/stations/test/imports/preview/", upload).json()
    assert preview["error"] is None
    assert [row["time"][11:] for row in preview["rows"]] == [
        "03:30:00+03:00",
        "03:30:00+02:00",
        "00:00:00+02:00",
    ]
    assert {row["t_out_c"] for row in preview["rows"]} == {36.7}


def test_a_ukrainian_csv_has_its_marks(api, station, unit):
    store(station, csv(*ROWS))
    content = downloaded(api, f"units/{unit.pk}/readings/?export=csv&dialect=uk&since=2024-10-28T00:00")
    assert content.startswith(b"\xef\xbb\xbftime;utc_offset;p_in_mpa")
    assert content.split(b"\r\n")[1].startswith(b"28.10.2024 00:00:00;2,0;5,1;7,4;")


def test_users_text_is_no_formula(api, unit):
    api.post(
        f"/api/v1/units/{unit.pk}/events/",
        {"time": "2024-01-01", "kind": "wash", "note": FORMULA},
        format="json",
    )
    text = downloaded(api, f"units/{unit.pk}/events/?export=csv").decode("utf-8-sig")
    assert next(csv_module.DictReader(io.StringIO(text)))["note"] == "'" + FORMULA
    sheet = openpyxl.load_workbook(io.BytesIO(downloaded(api, f"units/{unit.pk}/events/?export=xlsx"))).active
    assert [cell.data_type for cell in sheet[2] if cell.value == FORMULA] == ["s"]


def test_a_table_within_an_answer(api, client, station, unit):
    store_and_estimate(station, csv(*ROWS))
    address = f"/api/v1/units/{unit.pk}/condition/?export=csv&table="
    assert b"2024-10" in downloaded(api, address[8:] + "months")
    assert "did you mean 'months'" in api.get(address + "month").json()["detail"]
    assert client.get(address + "months").status_code == 401
