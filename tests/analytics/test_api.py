import pytest

from analytics.models import Estimate
from tests.support import simulator, stations
from tests.support.stations import GOOD, csv
from tests.support.work import run_jobs, stale, store_and_estimate
from units.storage.stations import save_station


@pytest.fixture
def history(station):
    store_and_estimate(
        station, csv(f"2024-01-15,1,{GOOD}", "2024-01-16,1,5,7,5,,5700", f"2024-01-16,2,{GOOD}")
    )


def test_estimates_with_and_without_a_flow(api, unit, history):
    good, missing = api.get(f"/api/v1/units/{unit.pk}/estimates/").json()["results"]
    assert (good["time"], good["status"], good["gas_model"]) == (
        "2024-01-15T00:00:00+02:00",
        "ok",
        "gerg2008",
    )
    assert good["passport_version"] == unit.passport.versions.get().pk
    assert (missing["flow_mmscmd"], missing["reason"]) == (None, "No reading of: discharge temperature.")
    assert api.get(f"/api/v1/units/{unit.pk}/estimates/?status=missing&status=failed").json()["results"] == [
        missing
    ]
    assert api.get(f"/api/v1/units/{unit.pk}/estimates/?status=fine").status_code == 400
    hours = api.get(f"/api/v1/units/{unit.pk}/hourly/").json()["results"]
    assert [hour["flow_mmscmd"] for hour in hours] == [good["flow_mmscmd"], None]


def test_the_calculator_finds_a_simulated_flow_and_stores_nothing(api, unit):
    truth = simulator.run(stations.REDUCED, stations.LEAN, [220], 5800, 5.0, 10.0)
    readings = simulator.logged(truth).drop(columns=["time", "unit"]).iloc[0].to_dict()
    url = f"/api/v1/units/{unit.pk}/calculate/"
    assert api.post(url, readings, format="json").json()["flow_mmscmd"] == pytest.approx(
        truth["flow_mmscmd"][0], rel=1e-3
    )
    assert api.post(url, readings | {"speed_rpm": 0}, format="json").json()["status"] == "stopped"
    assert "t_in_c" in api.post(url, readings | {"t_in_c": "warm"}, format="json").json()["detail"]
    assert not Estimate.objects.exists()


def test_recompute_queues_the_stale_months(api, history):
    save_station(stations.spec(p_atm_kpa=95))
    assert api.post("/api/v1/stations/test/recompute/").json() == {"queued": 1}
    run_jobs()
    assert not stale()
