"""A new user's first hour in Chromium, on a real server: in English, and in Ukrainian on a dark tablet.

The readings are simulated.
"""

import re
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.urls import resolve
from django.utils import translation
from django.utils.translation import gettext as _
from playwright.sync_api import expect

from frontend.urls import urlpatterns
from tests.support import simulator, stations
from tests.support.browser import chromium_path, logged_in, plotted
from tests.support.servers import Service

SCREENS = {
    "en": {"locale": "en-GB"},
    "uk": {"locale": "uk-UA", "color_scheme": "dark", "viewport": {"width": 800, "height": 1200}},
}
NOT_PAGES = re.compile(
    r"charts|backlog|recompute|delete-|revoke|baseline|logout|oidc|-(file|again|undo|without|save|model)$"
)
NAMES = re.compile(
    r"gpa|admin|English|Europe|Kyiv|GasLib|Engauge|python|control|JSON|XLSX|embyth|gas-and-oil-systems|curl.*"
    r"|GERG|Windows|limits\.\w+|flow_mmscmd.*"
)
"""What may stand in Latin letters on a Ukrainian page, besides words of up to three."""


def readings(path):
    """Two days of two units, of which the second ends near surge."""
    rng, logs = np.random.default_rng(0), []
    start = pd.Timestamp.now("UTC").floor("h") - pd.Timedelta(hours=47)
    for code, flows in (("1", np.full(48, 215)), ("2", np.repeat([200, 153], [42, 6]))):
        truth = simulator.run(stations.REDUCED, stations.LEAN, flows, 5700, 5.0, 10.0)
        log = simulator.logged(truth, rng, start=start.tz_localize(None)).assign(unit=code)
        logs.append(log.assign(time=log["time"].dt.tz_localize("UTC")))
    pd.concat(logs).to_csv(path, index=False)
    return path


@pytest.mark.parametrize("language", SCREENS)
def test_from_an_empty_install_to_a_chart_an_alert_and_a_regime(tmp_path, language):
    chromium_path()
    with (
        translation.override(language),
        Service(
            tmp_path / "log", "serve", "--port", 0, "--data-dir", tmp_path / "data", GPA_WORKERS="1"
        ) as server,
        logged_in(server.url, "admin", server.announced("Password:"), **SCREENS[language]) as page,
    ):
        user = User(page, language)
        to_the_first_chart(user, readings(tmp_path / "лог.csv"))
        to_an_acknowledged_alert(user)
        to_the_cheapest_regime(user)
        if language == "uk":  # the pages are the same in both, and only this one can show untranslated text
            through_all_other_pages(user)
    assert user.faults == []
    assert (
        language == "en" or {own.name for own in urlpatterns if not NOT_PAGES.search(own.name)} == user.seen
    )


class User:
    """Finds things by their names in the language, and has each page that it leaves inspected."""

    def __init__(self, page, language):
        self.page, self.language, self.seen, self.faults = page, language, set(), []

    def follow(self, name, role="link"):
        self.inspect()
        self.page.get_by_role("main").get_by_role(role, name=name, exact=True).first.click()

    def press(self, name):
        self.follow(name, "button")

    def inspect(self, again=False):
        page = self.page
        page.wait_for_load_state()
        route = resolve(urlsplit(page.url).path).url_name
        if route in self.seen and not again:
            return
        self.seen.add(route)
        expect(page.locator("[aria-busy=true], [data-embedded]:not(.js-plotly-plot)")).to_have_count(0)
        page.evaluate(AXE_SCRIPT + ";0")
        for found in page.evaluate("axe.run({resultTypes: ['violations']}).then(own => own.violations)"):
            if found["impact"] in ("serious", "critical"):
                self.faults.append((route, found["id"], found["nodes"][0]["html"][:200]))
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            self.faults.append((route, "wider than the screen"))
        if self.language == "uk":
            text = page.evaluate(
                "[...document.querySelectorAll('select, code')].reduce((text, own) => "
                "text.replace(own.innerText, "
                "''), document.body.innerText)"
            )
            text = re.sub(r"\w+_\w+|\b(time|unit)\b", "", NAMES.sub("", text))
            self.faults += [(route, "English", word) for word in re.findall("[A-Za-z]{4,}", text)[:3]]


def to_the_first_chart(user, file):
    page = user.page
    user.follow(_("New station"))
    page.get_by_label(_("Code"), exact=True).fill("кс-1")
    for label, share in (("CH₄", "98,4"), ("C₂H₆", "0,5"), ("C₃H₈", "0,2"), ("N₂", "0,8"), ("CO₂", "0,1")):
        page.get_by_label(label, exact=True).fill(share)
    user.press(_("Save"))
    for code in "12":
        page.get_by_label(_("Code"), exact=True).fill(code)
        page.get_by_label(_("Passport"), exact=True).select_option(label="PCL-802/24")
        page.get_by_label(_("Drive"), exact=True).select_option(label="ГТН-10И")
        user.press(_("Save"))
        user.follow(_("Add a unit") if code == "1" else _("Upload readings"))
    page.locator("input[type=file]").set_input_files(file)
    user.press(_("Upload"))
    user.press(_("Import"))
    expect(page.locator("#report")).to_contain_text("96")
    expect(page.locator("#backlog")).to_have_count(0)
    user.follow(_("See the flows"))
    expect(page.locator("#timeline .js-line").nth(1)).to_be_attached()
    user.follow(_("Unit %(unit)s") % {"unit": 1})
    truth = simulator.run(stations.REDUCED, stations.LEAN, [215], 5700, 5.0, 10.0)["flow_mmscmd"][0]
    assert np.median(plotted(page, "trends", "flow")) == pytest.approx(truth, rel=0.01)
    assert ("," if user.language == "uk" else ".") in page.locator(".verdict strong").first.inner_text()


def to_an_acknowledged_alert(user):
    page = user.page
    user.inspect()
    page.goto("/")
    user.inspect(again=True)
    user.follow(_("Near surge"))
    expect(page.locator("#evidence .scatterlayer .point").first).to_be_attached()
    user.follow(_("See the evidence"))
    expect(page.locator("h1")).to_contain_text(_("Unit %(unit)s") % {"unit": 2})
    assert len(plotted(page, "trends", "flow")) == 48
    page.go_back()
    page.get_by_label(_("What was found or done")).fill("Байпас відкрито")
    user.press(_("Acknowledge"))
    expect(page.locator("#acknowledgement")).to_contain_text("Байпас відкрито")
    expect(page.locator("#new-alerts")).to_be_empty()


def to_the_cheapest_regime(user):
    page = user.page
    user.follow("кс-1")
    user.follow(_("Find the cheapest regime"))
    user.press(_("Find the regime"))
    expect(page.locator("#regime tbody tr")).to_have_count(2)
    expect(page.locator("#envelope .scatterlayer")).to_be_attached()
    user.inspect()


def through_all_other_pages(user):
    page, station = user.page, "/stations/кс-1/"
    page.goto("/units/1/transient/")
    page.locator("[name=inertia_kg_m2]").fill("250")
    page.locator("[name='0-percent']").fill("-2")
    user.press(_("Compute"))
    expect(page.locator("#transient .scatterlayer").first).to_be_attached()
    user.inspect()
    of_station = "what-if schedule empirical studies hindsight report compare"
    of_station += " passport/catalogue passport/points passport/engauge"
    of_station += " setup/station setup/limits setup/shop setup/drive"
    of_unit = "calculator events flow-tests rulings dynamics control inertia fit-passport"
    others = "load-station load-gaslib passports/1 alerts recipients preferences wear calculator jobs tokens"
    others += " password users users/0 changes"
    for base, paths in ((station, of_station), ("/units/1/", of_unit), ("/", others)):
        for path in paths.split():
            assert page.goto(f"{base}{path}/").ok
            user.inspect()
    page.get_by_role("button", name=_("Log out")).click()
    page.wait_for_url("**/login/")
    user.inspect()
