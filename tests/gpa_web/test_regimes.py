"""Load distribution through the commands, and in a browser with a real worker."""

import json

import pytest
from playwright.sync_api import expect

from tests.support import fleets
from tests.support.browser import chromium_path, logged_in
from tests.support.needs import shared
from tests.support.servers import Service, in_process

HEADERS = ["--p-in", 5, "--p-out", 7.5, "--t-in", 15, "--t-air", 15]


@pytest.fixture
def station_file(tmp_path):
    path = tmp_path / "station.json"
    path.write_text(json.dumps(fleets.two_shops()))
    return path


def test_optimize_prints_the_fields_of_the_interface(station_file):
    answer = json.loads(
        in_process("optimize", station_file, "--flow", 95, *HEADERS, "--objective", "power").stdout
    )
    assert (answer["feasible"], answer["power_mw"]) == (True, pytest.approx(51.56, rel=1e-3))
    names = (
        "code stage speed_rpm flow_mmscmd recycle_mmscmd p_in_mpa p_out_mpa t_in_c t_out_c power_mw fuel_mw"
    )
    assert all(set(names.split()) <= unit.keys() for unit in answer["units"])
    refusal = json.loads(in_process("optimize", station_file, "--flow", 300, *HEADERS).stdout)
    assert (refusal["feasible"], "too high" in refusal["reason"]) == (False, True)
    assert "--flow: " in in_process("optimize", station_file, "--flow", -3, *HEADERS, status=2).stderr


def test_what_if_and_schedule(station_file, tmp_path):
    units = ["--unit", "1-1", "flow=15", "--unit", "1-2", "flow=15"]
    answer = json.loads(in_process("what-if", station_file, *HEADERS, *units).stdout)
    assert answer["fuel_mw"] == pytest.approx(70.75, rel=1e-3)
    duties = tmp_path / "duties.csv"
    duties.write_text("hours;flow_mmscmd;p_in_mpa;p_out_mpa;t_in_c\n2;30;5;7,5;15\n1;60;5;7,5;15\n")
    answer = json.loads(in_process("schedule", station_file, duties, "--running", "1-6", "1-7").stdout)
    assert (answer["starts"], answer["fuel_mwh"]) == (1, pytest.approx(2 * 70.75 + 125.2, rel=1e-3))


def test_a_dispatcher_reads_the_regime_and_takes_a_unit_out(tmp_path):
    chromium_path()
    with (
        Service(tmp_path / "log", "serve", "--port", 0, "--data-dir", tmp_path / "data") as server,
        logged_in(server.url, "admin", server.announced("Password:")) as page,
    ):
        page.get_by_role("link", name="Load a station file").click()
        page.get_by_label("Station file").set_input_files(shared("cases/two-shops/station.json"))
        page.get_by_role("button", name="Load").click()
        page.get_by_role("link", name="Find the cheapest regime").click()
        duty = {
            "Flow,": "95",
            "Suction pressure": "5",
            "Discharge pressure": "7,5",
            "Suction temperature": "15",
        }
        for label, value in duty.items():
            page.get_by_label(label).fill(value)
        page.get_by_role("button", name="Find the regime").click()
        expect(page.locator(".verdict")).to_contain_text("Run 1-1, 2-1, 2-2.")
        expect(page.locator(".verdict")).to_contain_text("198.7 MW of heat")
        expect(page.locator("#regime tbody tr").first).to_contain_text("5907")
        for chart in ("map-1", "map-2", "split", "speeds", "envelope"):
            expect(page.locator(f"#{chart} .scatterlayer .point").first).to_be_attached()

        page.get_by_role("button", name="Take out unit 2-1").click()
        expect(page.locator(".verdict")).to_contain_text("Run 1-1, 2-2, 2-3.")
        page.get_by_label("2-2: Availability").select_option("Unavailable")
        page.get_by_role("button", name="Find the regime").click()
        expect(page.locator(".verdict")).to_contain_text("Run 1-1, 1-2, 1-3, 2-3.")
        expect(page.locator(".verdict")).to_contain_text("204.3 MW of heat")  # the paper's 3 + 1
