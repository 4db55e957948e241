import html
import re

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.needs import shared
from tests.support.pages import form_data, text_of
from tests.support.stations import GOOD, csv
from tests.support.work import run_jobs
from units.models import Reading, Station

OWN_FORM = "Дата;ГПА;Pвх, кгс/см2;Pвих, кгс/см2;TE-1;Твих, °С;n, об/хв\n{};1;51;74,5;5;36,7;5700\n"


def uploaded(pages, content):
    return pages.post("/stations/test/upload/", {"file": SimpleUploadedFile("журнал.csv", content)}).url


def sent(pages, address, **changes):
    return pages.post(address, form_data(pages.get(address).context["form"]) | changes, follow=True)


def test_a_file_is_previewed_corrected_imported_remembered_and_undone(pages, station):
    content = OWN_FORM.format("15.01.2024 10:00").encode("cp1251")
    draft = uploaded(pages, content)
    assert "gauge or absolute" in text_of(pages.get(draft))
    assert "lacks t_in_c" in text_of(sent(pages, draft, pressure="gauge", **{"import": ""}))
    assert "Give one such as: degC" in text_of(sent(pages, draft, **{"4-holds": "t_in"}))
    assert "2024-01-15 10:00 1 5.103 7.407 5.0" in text_of(
        sent(pages, draft, **{"4-holds": "t_in", "4-uom": "°C"})
    )
    assert not Reading.objects.exists()
    assert "Waiting for a worker" in text_of(sent(pages, draft, **{"import": ""}))
    run_jobs()
    page = pages.get(draft, follow=True)
    assert "The file was imported" in text_of(page)
    original = html.unescape(re.search(r'href="([^"]+/file/)"', page.content.decode())[1])
    assert b"".join(pages.get(original).streaming_content) == content

    assert "1 row was read" in text_of(
        pages.get(uploaded(pages, OWN_FORM.format("16.01.2024 10:00").encode()))
    )
    pages.post(draft + "undo/")
    run_jobs()
    assert "was undone" in text_of(pages.get(draft, follow=True))
    assert not Reading.objects.exists()


def test_the_report_names_each_row_that_was_not_taken(pages, station):
    for speed in (5700, 5800):
        draft = uploaded(
            pages, csv(f"2024-01-15,1,{GOOD[:-4]}{speed}", f"2024-01-16,1,{GOOD}", f"soon,1,{GOOD}")
        )
        sent(pages, draft, **{"import": ""})
        run_jobs()
    page = text_of(pages.get(draft, follow=True))
    assert "Nothing that is stored was changed" in page
    assert "line 4 time &#x27;soon&#x27;" in page
    assert "speed_rpm is 5800 in the file, and 5700 is stored" in page
    sent(pages, pages.post(draft + "again/").url, replace="on", **{"import": ""})
    run_jobs()
    assert Reading.objects.order_by("time").first().speed_rpm == 5800


def test_a_passport_from_points_is_plotted_questioned_and_saved(pages, station, unit):
    address = "/stations/test/passport/points/"
    typed = {
        "code": "new",
        "nominal_speed_rpm": 6200,
        "slowest": 4340,
        "fastest": 6510,
        "z": "0,9",
        "r_j_kg_k": 490.5,
        "t_k": 288,
    }
    page = pages.post(address, typed | {"points": "150 1,61 0,79 218\n212 1,55 0,81 320\n275 1,42 0,79 272"})
    assert "At 212 m³/min the power is 320" in text_of(page)
    assert page.context["figure"]["data"]
    pages.post(address, form_data(page.context["save_form"]) | {"units": ["1"]})
    unit.refresh_from_db()
    assert unit.passport.code == "new"
    assert "new Version 1" in text_of(pages.get(f"/passports/{unit.passport.versions.get().pk}/"))


def test_the_catalogue_and_engauge_pages(pages, station):
    assert "Textbook figures" in text_of(
        pages.post("/stations/test/passport/catalogue/", {"name": "CDP-224"})
    )
    files = {
        name: SimpleUploadedFile("map.csv", shared(f"data/field/map-{name[:cut]}.csv").read_bytes())
        for name, cut in (("head", 4), ("efficiency", 3))
    }
    given = {"code": "map", "flow_uom": "kg/h", "head_uom": "kJ/kg", "suction_density_kg_m3": "31,97"}
    assert pages.post("/stations/test/passport/engauge/", given | files).context[
        "passport"
    ].speed_range_rpm == (8138, 12207)


def test_gaslib_by_page_and_api(pages, api):
    def file():
        return SimpleUploadedFile("g.cs", shared("data/gaslib/GasLib-4197.cs.xml").read_bytes())

    page = pages.post("/load-gaslib/", {"file": file(), "station": "compressorStation_12", "timezone": "UTC"})
    assert "placeholder fuel curve" in text_of(page)
    assert (
        len(api.post("/api/v1/gaslib/", {"file": file()}).json()["stations"]) == Station.objects.count() == 12
    )
