import re

import pytest

from optimizer.models import Study
from tests.support import fleets
from tests.support.work import run_jobs, store_and_estimate
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.storage.stations import save_station

BASE = "/stations/test/"


@pytest.fixture
def station(transactional_db):
    return save_station(validate(StationSpec, fleets.two_shops(3, 1)))[0]


def text_of(response):
    assert response.status_code == 200
    return " ".join(
        re.sub(r"<script.*?</script>|<[^>]+>", " ", response.content.decode(), flags=re.S).split()
    )


def submit(pages, address, **changes):
    """Send the form as the page fills it in, with these changes, and return the page of its result."""
    form = pages.get(address).context["form"]
    data = {field.name: field.value() for field in form if field.value() not in (None, False)} | changes
    response = pages.post(address.split("?")[0], data)
    if response.status_code != 302:
        return response
    assert "Waiting for a worker" in text_of(pages.get(response.url))
    run_jobs()
    return pages.get(response.url)


def test_the_form_starts_from_the_running_regime_and_leads_to_the_other_studies(pages, station):
    store_and_estimate(
        station, fleets.operated({code: [13] * 3 for code in ("1-1", "1-2", "1-3")}, 5, 7.5, 15)
    )
    assert pages.get(BASE + "optimize/").context["form"]["flow_mmscmd"].value() == 39
    page = text_of(submit(pages, BASE + "optimize/"))
    assert "Run 2-1" in page
    assert "Start 2-1. Stop 1-1, 1-2, 1-3." in page
    source = f"?from={Study.objects.get().pk}"
    assert "as cheap as the optimum" in text_of(submit(pages, BASE + "what-if/" + source))
    assert "The optimum for this flow saves" in text_of(submit(pages, BASE + "what-if/"))
    assert "with 0 starts" in text_of(submit(pages, BASE + "schedule/" + source))
    assert "No answer" in text_of(submit(pages, BASE + "empirical/"))
    assert len(pages.get(BASE + "studies/").context["page"]) == 5

    assert "No day of this period" in text_of(pages.get(BASE + "hindsight/"))
    pages.post(BASE + "hindsight/")
    run_jobs()
    assert "In 3 hours of running" in text_of(pages.get(BASE + "hindsight/"))
    assert "up to a year" in text_of(pages.get(BASE + "hindsight/?first=2024-02-01&last=2024-01-01"))


def test_a_duty_out_of_reach_and_one_with_nothing_to_do(pages, station):
    page = submit(pages, BASE + "optimize/", **fleets.DUTY | {"flow_mmscmd": "300,5"})
    assert "Out of reach The flow is too high" in text_of(page)
    assert b'id="envelope"' in page.content
    assert "no unit need run" in text_of(
        submit(pages, BASE + "optimize/", **fleets.DUTY | {"flow_mmscmd": 0})
    )


def test_errors_stand_at_their_fields_and_nothing_typed_is_lost(pages, station):
    form = submit(pages, BASE + "optimize/", **fleets.DUTY | {"p_in_mpa": 52, "co2_per_t": ""}).context[
        "form"
    ]
    assert (list(form.errors), form["flow_mmscmd"].value()) == (["p_in_mpa"], "95")
    form = submit(pages, BASE + "optimize/", **fleets.DUTY, gas_per_1000_m3=300).context["form"]
    assert list(form.errors) == ["electricity_per_mwh"]
    assert "Give a speed or a flow" in text_of(submit(pages, BASE + "what-if/", **fleets.DUTY))
    assert "line 2" in text_of(submit(pages, BASE + "schedule/", periods="flow_mmscmd\nx"))
    assert not Study.objects.exists()


def test_unit_codes_stay_text(pages, transactional_db):
    document = fleets.two_shops(2, 1)
    document["shops"][0]["units"][0]["code"] = document["shops"][1]["code"] = "<b>%(x)s</b>"
    save_station(validate(StationSpec, document))
    page = submit(pages, BASE + "optimize/", **fleets.DUTY | {"flow_mmscmd": 60})
    assert b"<b>%(x)s" not in page.content
    assert page.context["maps"][0][2]["data"][-1]["text"] == ["&lt;b&gt;%(x)s&lt;/b&gt;"]


def test_a_unit_without_a_passport_has_its_pages(pages, transactional_db):
    document = fleets.two_shops(2, 0)
    del document["shops"][0]["units"][0]["passport"]
    station = save_station(validate(StationSpec, document))[0]
    store_and_estimate(station, fleets.operated({"1-1": [15, 0, 16], "1-2": [15] * 3}, 5, 7.5, 15))
    unit = station.units.get(code="1-1")
    assert "no passport" in text_of(pages.get(f"/units/{unit.pk}/"))
    assert list(pages.get(f"/units/{unit.pk}/charts/").json()["figures"]) == ["trends"]
    rows = pages.get(f"/api/v1/units/{unit.pk}/estimates/").json()["results"]
    assert [row["status"] for row in rows] == ["failed", "stopped", "failed"]
    assert "no passport, and are left out: 1-1" in text_of(submit(pages, BASE + "optimize/"))
