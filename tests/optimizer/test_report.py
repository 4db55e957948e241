"""A simulated unit in one regime, so that its totals are products."""

import io

import numpy as np
import openpyxl
import pytest

from tests.support import fleets, simulator, stations, transients
from tests.support.pages import text_of
from tests.support.work import saved, store_and_estimate


def test_a_months_totals_by_api_page_and_workbook(api, pages):
    station = saved(fleets.two_shops(2, 0))
    flow = 60 * transients.MASS_FLOW / transients.DENSITY * 6200 / 5900
    truth = simulator.run(fleets.SMALL, stations.LEAN, np.full(60, flow), 5900, 5, 15)
    log = simulator.logged(truth, np.random.default_rng(0), start="2024-02-10", step="4h").assign(unit="1-1")
    log.loc[:9, "fuel_m3_h"] = 3000 + np.arange(10) % 2 * 20
    log.loc[50:, "speed_rpm"], log.loc[20:21, "t_in_c"] = 0, np.nan
    store_and_estimate(station, simulator.as_csv(log.drop(range(30, 40))))

    report = api.get(f"/api/v1/stations/{station.code}/report/").json()
    unit, rated = (
        report["units"][0],
        (transients.shaft_power(5900) + transients.IDLE)
        / transients.PER_FUEL
        / transients.HEATING_VALUE
        * 3600,
    )
    assert [unit[name] for name in ("running_h", "stopped_h", "unknown_flow_h", "fuel_metered_h")] == [
        160,
        40,
        8,
        40,
    ]
    assert unit["volume_million_m3"] == pytest.approx(16 * 152 / 24, rel=0.01)
    assert unit["fuel_m3"] == pytest.approx(40 * 3010 + 112 * rated, rel=0.01)
    assert unit["co2_t"] == pytest.approx(
        unit["fuel_m3"] * 1.83e-3, rel=0.01
    )  # a mole of CO2 from each of methane
    assert (report["month"], report["hours"]) == ("2024-02", 29 * 24)

    address = f"/stations/{station.code}/report/"
    assert "The volume leaves out 8.00 h" in text_of(pages.get(address))
    book = openpyxl.load_workbook(io.BytesIO(b"".join(pages.get(address + "?xlsx").streaming_content)))
    assert [cell.value for cell in book["Units"][2][:2]] == ["1-1", 160]
    assert pages.get(address + "?month=2024-13").status_code == 400


def test_a_frozen_fuel_meter_is_not_counted_and_a_row_holds_into_the_next_month(api):
    station = saved(fleets.two_shops(1, 0, timezone="UTC", p_atm_kpa=85))
    flow = 60 * transients.MASS_FLOW / transients.DENSITY * 6200 / 5900
    truth = simulator.run(fleets.SMALL, stations.LEAN, np.full(70, flow), 5900, 5, 15)
    log = simulator.logged(truth, np.random.default_rng(0), start="2023-12-25 08:00", step="24h")
    fuel = np.append(np.random.default_rng(1).normal(3500, 20, 30).round(1), np.full(40, 9999.1))
    store_and_estimate(station, simulator.as_csv(log.assign(unit="1-1", fuel_m3_h=fuel)))
    [unit] = api.get("/api/v1/stations/test/report/?month=2024-02").json()["units"]
    heat = (transients.shaft_power(5900) + transients.IDLE * 85 / 101.325) / transients.PER_FUEL
    assert (unit["running_h"], unit["fuel_metered_h"]) == (29 * 24, 0)
    assert unit["fuel_m3"] == pytest.approx(29 * 86_400 * heat / transients.HEATING_VALUE, rel=0.01)
