import pytest

from frontend.study_forms import ScheduleForm, WhatIfForm
from optimizer.models import Study
from tests.support import fleets
from tests.support.pages import submit, text_of
from tests.support.work import run_jobs, saved, store_and_estimate
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.storage.undoing import undo_import

BASE = "/stations/test/"


@pytest.fixture
def station(transactional_db):
    return saved(fleets.two_shops(3, 1))


def test_the_form_starts_from_the_running_regime_and_leads_to_the_other_studies(pages, station):
    store_and_estimate(
        station, fleets.operated({code: [13] * 3 for code in ("1-1", "1-2", "1-3")}, 5, 7.5, 15)
    )
    assert pages.get(BASE + "optimize/").context["form"]["flow_mmscmd"].value() == "39"
    page = text_of(submit(pages, BASE + "optimize/"))
    assert "Run 2-1" in page
    assert "Start 2-1 . Stop 1-1 , 1-2 , 1-3 ." in page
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
    saved(document)
    page = submit(pages, BASE + "optimize/", **fleets.DUTY | {"flow_mmscmd": 60})
    assert b"<b>%(x)s" not in page.content
    assert page.context["maps"][0][2]["data"][-1]["text"] == ["&lt;b&gt;%(x)s&lt;/b&gt;"]


def test_a_unit_without_a_passport_has_its_pages(pages, transactional_db):
    document = fleets.two_shops(2, 0)
    del document["shops"][0]["units"][0]["passport"]
    station = saved(document)
    store_and_estimate(station, fleets.operated({"1-1": [15, 0, 16], "1-2": [15] * 3}, 5, 7.5, 15))
    unit = station.units.get(code="1-1")
    assert "no passport" in text_of(pages.get(f"/units/{unit.pk}/"))
    assert list(pages.get(f"/units/{unit.pk}/charts/").json()["figures"]) == ["trends"]
    rows = pages.get(f"/api/v1/units/{unit.pk}/estimates/").json()["results"]
    assert [row["status"] for row in rows] == ["failed", "stopped", "failed"]
    assert "no passport, and are left out: 1-1" in text_of(submit(pages, BASE + "optimize/", flow_mmscmd=15))


def test_a_running_unit_of_unknown_flow_is_neither_started_nor_forgotten(pages, station):
    lines = fleets.operated({"1-1": [15], "1-2": [15]}, 5, 7.5, 15).decode().splitlines()
    cells = lines[2].split(",")
    lines[2] = ",".join([*cells[:5], "", *cells[6:]])
    store_and_estimate(station, "\n".join(lines).encode())
    assert pages.get(BASE + "optimize/").context["form"]["flow_mmscmd"].value() is None
    page = text_of(submit(pages, BASE + "optimize/", flow_mmscmd=30))
    assert "These units run, but their flow is unknown: 1-2" in page
    assert "Running at 2024-01-01 02:00: 1-1 , 1-2 ." in page
    duties = "flow_mmscmd,p_in_mpa,p_out_mpa,t_in_c\n30,5,7.5,15"
    assert "with 0 starts" in text_of(submit(pages, BASE + "schedule/", periods=duties))


def test_spare_wheels_can_be_left_out(pages, transactional_db):
    document = fleets.two_shops(0, 1)
    document["shops"][0]["units"][0]["wheels"] = ["small"]
    saved(document)
    duty = fleets.DUTY | {"flow_mmscmd": 15}
    assert "Only the wheels that are fitted" in text_of(pages.get(BASE + "optimize/"))
    assert "another wheel" in text_of(submit(pages, BASE + "optimize/", **duty))
    assert "another wheel" not in text_of(submit(pages, BASE + "optimize/", **duty, keep_wheels="on"))


def test_a_comma_that_may_mean_thousands_is_asked_about(pages, station):
    typed = fleets.DUTY | {"gas_per_1000_m3": "12,000", "p_in_mpa": "5,125"}
    errors = submit(pages, BASE + "optimize/", **typed).context["form"].errors
    assert (list(errors), "may mean thousands" in str(errors)) == (["gas_per_1000_m3"], True)


def test_a_unit_wholly_on_recycle_counts_and_a_start_keeps_its_moment():
    spec = validate(StationSpec, fleets.two_shops(2, 0))
    units = [{"code": "1-1", "speed_rpm": 6000}, {"code": "1-2", "flow_mmscmd": 0, "recycle_mmscmd": 12}]
    shown = WhatIfForm(spec, request=fleets.DUTY | {"units": units})
    form = WhatIfForm(spec, {field.name: field.value() for field in shown if field.value() is not None})
    assert form.is_valid(), form.errors
    assert [unit.get("recycle_mmscmd") for unit in form.request()["units"]] == [None, 12]
    assert (
        ScheduleForm(spec, request={"start": "2024-07-01T06:00:00Z"})["start"].value() == "2024-07-01T09:00"
    )


def test_only_work_on_estimates_is_a_backlog(pages, station):
    store_and_estimate(station, fleets.operated({"1-1": [15] * 3}, 5, 7.5, 15))
    pages.post(BASE + "hindsight/")
    assert b'id="backlog"' not in pages.get(BASE).content
    undo_import(station.imports.get())
    assert b'id="backlog"' in pages.get(BASE).content
    assert pages.get(f"/units/{station.units.first().pk}/calculator/").status_code == 200
