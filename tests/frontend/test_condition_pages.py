import re
from html import unescape

import pandas as pd
import pytest

from tests.frontend.test_pages import text
from tests.support import seasons, simulator, stations
from tests.support.work import run_jobs, store_and_estimate
from units.storage.stations import save_station


@pytest.fixture
def station(transactional_db):
    return save_station(stations.spec(stations.CURVES, limits={"efficiency_feature": 0.07}))[0]


def test_wear_is_told_in_a_sentence_and_ranked(pages, station):
    sound, worn = seasons.live(200, 4), seasons.live(200, 4, seasons.linear_wear(0.08))
    log = pd.concat([seasons.observed(sound, meter=False), seasons.observed(worn, unit="2")])
    store_and_estimate(station, simulator.as_csv(log))
    first, second = (text(pages.get(f"/units/{unit.pk}/")) for unit in station.units.all())
    assert "No loss of efficiency is seen" in first
    assert "no independent flow, and so no calibration" in first
    assert "cannot prove wear against the passport" in first
    lost = re.search(r"From January 2023 to 19 July 2023 it lost <strong>([\d.]+) ±", second)
    assert float(lost[1]) == pytest.approx(4.05, abs=0.5)
    assert "The limit of 7.0% is expected on" in second
    assert "Learnt from" in second
    ranking = text(pages.get("/wear/"))
    assert "The most worn is unit 2 of Test station" in ranking
    assert ranking.index("Unit 2") < ranking.index("Unit 1")

    unit = station.units.get(code="2")
    pages.post(f"/units/{unit.pk}/baseline/", {"baseline_month": "2023-03", "feature_interval": "overlap"})
    run_jobs()
    assert "From March 2023" in text(pages.get(f"/units/{unit.pk}/"))


def test_a_finding_is_restored_from_its_row(pages, station, unit):
    log = seasons.observed(seasons.live(20, 1), meter=False)
    log.loc[200:260, "t_in_c"] = log["t_in_c"][200]
    store_and_estimate(station, simulator.as_csv(log))
    page = text(pages.get(f"/units/{unit.pk}/"))
    assert "Kept out" in page
    url = unescape(re.search(r'href="([^"]+)">Restore<', page)[1])
    assert pages.post(url, pages.get(url).context["form"].initial).status_code == 302
    run_jobs()
    page = text(pages.get(f"/units/{unit.pk}/"))
    assert "Restored" in page
    assert "Kept out" not in page


def test_a_flow_test_is_checked_and_calibrates_even_a_unit_without_readings(pages, unit):
    truth = simulator.run(stations.CURVES, stations.LEAN, [220], 5800, 5.0, 10.0, efficiency_factor=0.95)
    values = truth.iloc[0][[*stations.INSTRUMENTS, "flow_mmscmd"]].to_dict() | {
        "time": "2024-01-01T10:00",
        "flow_sd": "1,5",
    }
    url = f"/units/{unit.pk}/flow-tests/"
    assert "give either" in text(pages.post(url, values | {"inlet_flow_m3_min": 200}))
    assert "cannot be used" in text(pages.post(url, values | {"t_out_c": 20}))
    pages.post(url, values)
    run_jobs()
    efficiency = re.search(
        r"Learnt from 1 measured flow.*?efficiency ([\d.]+)%", text(pages.get(f"/units/{unit.pk}/"))
    )
    assert float(efficiency[1]) == pytest.approx(95, abs=0.3)
