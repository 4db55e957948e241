"""Analyses of stored units, by page and by API. The logs are simulated."""

import numpy as np
import pytest

from analytics.models import Analysis, Estimate
from tests.support import fleets, simulator, stations, transients
from tests.support.analyses import analyse
from tests.support.pages import submit, text_of
from tests.support.work import run_jobs, saved, stale, store_and_estimate


@pytest.fixture
def unit(transactional_db):
    return saved(transients.station()).units.get(code="1-1")


def test_the_dynamics_pages_start_from_the_newest_estimate(pages, unit):
    store_and_estimate(unit.station, fleets.operated({"1-1": [15] * 3}, 5, 7.3, 15, meters=False))
    base = f"/units/{unit.pk}/"
    assert "time constant of" in text_of(
        submit(pages, base + "dynamics/", suction_volume_m3=900, discharge_volume_m3=900)
    )
    linear = Analysis.objects.get()
    assert len(pages.get(f"/analyses/{linear.pk}/model/").json()["state_space"]["A"]) == 4
    assert "phase margin of" in text_of(submit(pages, f"{base}control/?from={linear.pk}"))
    assert Analysis.objects.first().request["piping"] == linear.request["piping"]
    assert "above surge; that is at" in text_of(submit(pages, base + "transient/"))
    second = {"1-input": "flow", "1-percent": "-40", "1-over_s": "10,5"}
    assert "passes the surge line" in text_of(submit(pages, base + "transient/", **second))
    form = submit(pages, base + "dynamics/", flow_mmscmd=3, suction_volume_m3="").context["form"]
    assert list(form.errors) == ["flow_mmscmd"]
    assert list(submit(pages, base + "dynamics/", suction_volume_m3=5).context["form"].errors) == [
        "discharge_volume_m3"
    ]


def test_the_api_gives_the_commands_result(api, unit):
    address, request = f"/api/v1/units/{unit.pk}/analyses/", transients.REGIME | {"responses": False}
    response = api.post(address, {"kind": "linear", **request}, format="json")
    assert response.status_code == 202
    run_jobs()
    assert api.get(response["Location"]).json()["result"] == analyse(
        transients.station(), "linear", **request
    )
    assert api.get(f"/api/v1/analyses/?unit={unit.pk}&kind=linear").json()["count"] == 1
    assert "neither a passport" in api.post(response["Location"] + "save/").json()["detail"]
    refused = api.post(address, {"kind": "linear", **request, "speed_rpm": 9000}, format="json")
    assert (refused.status_code, refused.json()["detail"][:10]) == (400, "speed_rpm:")


def test_an_identified_inertia_is_saved(pages, unit):
    address = f"/units/{unit.pk}/inertia/"
    assert "has no 30 readings" in text_of(
        submit(pages, address, since="2024-01-01T00:00", until="2024-01-02T00:00")
    )
    store_and_estimate(unit.station, transients.logged(400, np.random.default_rng(0), transients.square_wave))
    assert "The inertia is" in text_of(submit(pages, address))
    pages.post(f"/analyses/{Analysis.objects.first().pk}/save/")
    unit.refresh_from_db()
    assert unit.inertia_kg_m2 == pytest.approx(400, rel=0.05)


def test_one_action_gives_a_unit_its_lost_passport_and_its_flows(pages, transactional_db):
    rng, unit = np.random.default_rng(0), saved(transients.station(passport=None)).units.get(code="1-1")
    truth = simulator.history(fleets.SMALL, stations.LEAN, 240, rng)
    log = simulator.logged(truth, rng, step="6h").assign(unit="1-1")
    log["flow_mmscmd"] = (truth["flow_mmscmd"] * rng.normal(1, 0.005, 240))[:200]
    store_and_estimate(unit.station, simulator.as_csv(log))
    assert not Estimate.objects.filter(flow_mmscmd__isnull=False).exists()
    page = text_of(
        submit(pages, f"/units/{unit.pk}/fit-passport/", target="head", criterion="bias", degree=3)
    )
    assert "From 200 points" in page
    assert "Saved at" in text_of(pages.post(f"/analyses/{Analysis.objects.get().pk}/save/", follow=True))
    run_jobs()
    assert not stale()
    flows = np.array(Estimate.objects.order_by("time").values_list("flow_mmscmd", flat=True), float)
    assert np.median(np.abs(flows / truth["flow_mmscmd"] - 1)[200:]) < 0.015
    assert "Least flow in the data" in pages.get(f"/units/{unit.pk}/charts/").content.decode()
