"""The main job, on real parts: a browser, the web server, a worker and PostgreSQL."""

import io
from datetime import datetime

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.browser import chromium_path, logged_in, plotted
from tests.support.needs import shared
from tests.support.servers import Api, Service, in_process


def test_the_field_history_from_upload_to_charts_and_api(tmp_path):
    chromium_path()
    station, readings = shared("cases/field/station.json"), shared("data/field/readings-2019.csv")
    printed = pd.read_csv(io.StringIO(in_process("estimate", station, readings).stdout)).fillna(
        {"reason": ""}
    )

    with (
        Service(tmp_path / "log", "serve", "--port", 0, "--data-dir", tmp_path / "data") as server,
        logged_in(server.url, "admin", server.announced("Password:")) as page,
    ):
        page.get_by_role("link", name="Load a station file").click()
        page.get_by_label("Station file").set_input_files(station)
        page.get_by_role("button", name="Load").click()
        page.get_by_role("link", name="Upload readings").click()
        page.get_by_label("Readings file").set_input_files(readings)
        page.get_by_role("button", name="Upload").click()
        page.get_by_role("button", name="Import", exact=True).click()
        expect(page.locator("#report")).to_contain_text("3650")
        expect(page.locator("#backlog")).to_have_count(0)
        page.get_by_role("link", name="See the flows").click()
        expect(page.locator("#units .heading .badge")).to_have_count(5)

        links = page.locator("#units").get_by_role("link")
        addresses = {code: links.filter(has_text=f"Unit {code}").get_attribute("href") for code in "ABCDE"}
        for code, expected in printed.groupby("unit"):
            page.goto(addresses[code])
            flows = pd.Series(plotted(page, "trends", "flow"), dtype=float)
            assert flows.count() > 200
            assert flows.to_numpy() == pytest.approx(
                expected["flow_mmscmd"].to_numpy(), abs=2e-6, nan_ok=True
            )
            assert page.locator("#map .scatterlayer .point").count() > 200
            expect(page.locator("#findings")).to_contain_text("frozen, or is a straight line")
            assert page.locator("#wear .scatterlayer .point").count() > 5
            assert page.locator("#calibration .scatterlayer .trace").count() == 3

        page.get_by_role("link", name="Wear", exact=True).click()
        expect(page.locator("#ranking tbody tr")).to_have_count(5)
        page.get_by_role("link", name="Unit E").click()
        plotted(page, "trends", "flow")
        page.locator("#trends").scroll_into_view_if_needed()
        box = page.locator("#trends .nsewdrag").first.bounding_box()
        page.mouse.move(box["x"] + 100, box["y"] + 100)
        page.mouse.down()
        page.mouse.move(box["x"] + 300, box["y"] + 100, steps=5)
        page.mouse.up()
        page.wait_for_url("**/?since=2019-*")
        assert 100 < len(plotted(page, "trends", "flow")) < 200

        page.get_by_role("main").get_by_role("link", name="Calculator").click()
        page.get_by_role("button", name="Estimate the flow").click()
        expect(page.locator(".verdict")).to_contain_text("The unit pumps")
        expect(page.locator("#map .scatterlayer .point")).to_have_count(2)

        page.get_by_role("link", name="API", exact=True).click()
        page.get_by_label("What the token is for").fill("test")
        page.get_by_role("button", name="Create a token").click()
        api = Api(server.url, page.locator("#token").inner_text())
        page.get_by_role("link", name="API reference").click()
        expect(page.get_by_text("/api/v1/units/{unit_id}/estimates/")).to_be_visible()

        served = pd.concat(
            pd.DataFrame(api.rows(f"units/{unit['id']}/estimates/?page_size=300")).assign(unit=unit["code"])
            for unit in api.rows("units/?station=utgca")
        )
    served["time"] = [datetime.fromisoformat(time).isoformat() for time in served["time"]]
    pd.testing.assert_frame_equal(served[printed.columns].reset_index(drop=True), printed, rtol=0, atol=2e-6)
