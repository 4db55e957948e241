import pytest

from frontend.models import Preferences
from tests.support import fleets, stations
from tests.support.pages import form_data, text_of
from tests.support.stations import GOOD, csv
from tests.support.work import saved, store_and_estimate
from units.models import Station
from units.storage.stations import load_station


def sent(pages, address, **changes):
    form = pages.get(address).context["form"]
    scales = {f"{name}-in": "kgf/cm2 gauge" for name in form.fields} if Preferences.objects.exists() else {}
    return pages.post(address, form_data(form) | scales | changes, follow=True)


def stored():
    return load_station(Station.objects.get())


@pytest.mark.parametrize("language", ["en", "uk"])
def test_saving_a_form_as_it_is_changes_nothing(pages, user, language):
    Preferences.objects.create(user=user, language=language, pressure="kgf/cm2 gauge")
    station = saved(fleets.two_shops(2, 1))
    before = stored()
    for part in (
        "station/",
        "limits/",
        "shop/?code=1",
        "unit/?code=1-2",
        f"drive/?code={before.drives[0].code}",
    ):
        assert sent(pages, f"/stations/{station.code}/setup/{part}").redirect_chain
    assert stored().document() == before.document()


def test_parts_are_added_changed_moved_and_removed(pages, station):
    base = "/stations/test/setup/"
    sent(pages, base + "shop/", code="2", max_stages=2)
    sent(pages, base + "drive/", code="M", kind="electric", nominal_power_mw="12,5")
    sent(pages, base + "unit/", code="3", shop="2", passport=" CDP-224", drive="M")
    sent(pages, base + "unit/?code=2", shop="2")
    sent(pages, base + "limits/", efficiency_feature="4,5", t_in_c="0,1", p_out_max_mpa="7.6")
    sent(pages, base + "station/", **dict.fromkeys(stations.LEAN, ""), density_std_kg_m3="0.69")
    spec = stored()
    assert [[unit.code for unit in shop.units] for shop in spec.shops] == [["1"], ["3", "2"]]
    assert (spec.units["3"].passport, spec.drives[0].nominal_power_mw, spec.gas.model) == (
        "CDP-224",
        12.5,
        "bwr",
    )
    assert (spec.limits.efficiency_feature, spec.limits.p_out_max_mpa, spec.instruments["t_in_c"].errors) == (
        0.045,
        7.6,
        (0.1, 0.2),
    )
    sent(pages, base + "unit/?code=3", remove="")
    assert list(stored().units) == ["1", "2"]


def test_what_would_lose_or_break_something_is_refused(pages, station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    base, before = "/stations/test/setup/", stored()
    assert "has a stored history" in text_of(sent(pages, base + "shop/?code=1", remove=""))
    assert "comes twice" in text_of(sent(pages, base + "unit/", code="1"))
    assert "add up to 91.6" in text_of(sent(pages, base + "station/", methane="90"))
    assert "stored already" in text_of(
        sent(pages, "/new-station/", code="test", timezone="UTC", methane="100")
    )
    assert (pages.get(base + "unit/?code=9").status_code, stored()) == (404, before)


def test_pressures_are_shown_and_typed_in_the_users_unit(pages, user, station, unit):
    """5.1 MPa less 101.325 kPa is 50.97 kgf/cm²."""
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    pages.post("/preferences/", {"pressure": "kgf/cm2 gauge"})
    assert "kgf/cm² gauge 51.0" in text_of(pages.get("/stations/test/"))
    traces = pages.get(f"/units/{unit.pk}/charts/").json()["figures"]["trends"]["data"]
    assert next(own["y"] for own in traces if own.get("legendgroup") == "p_in_mpa") == pytest.approx(
        [50.972], abs=1e-3
    )
    typed = {
        "p_in_mpa": "50",
        "p_in_mpa-in": "bar gauge",
        "p_out_mpa": "7.4",
        "t_in_c": 5,
        "t_out_c": 36.7,
        "speed_rpm": 5700,
    }
    form = pages.get(f"/units/{unit.pk}/calculator/", typed).context["form"]
    assert (form.cleaned_data["p_in_mpa"], form.cleaned_data["p_out_mpa"]) == (5.101325, 7.4)
    assert form["p_in_mpa"].value() == "50.986"
