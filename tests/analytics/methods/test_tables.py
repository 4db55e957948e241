import numpy as np
import pandas as pd
import pytest

from analytics.methods.condition.calibration import Calibration
from analytics.methods.tables import estimate_table
from tests.support import seasons, simulator, stations

Q = np.full(4, 210.0)


def run(composition=stations.LEAN, passport=stations.REDUCED):
    return simulator.run(passport, composition, Q, 5800, 5.0, 10.0)


def estimate(station, truth, samples=None):
    return estimate_table(seasons.history(station, simulator.logged(truth), samples), [], Calibration.none())


def samples(**by_hour):
    times = [pd.Timestamp("2024-01-01") + pd.Timedelta(hours=int(key[1:])) for key in by_hour]
    rows = [
        {k if k.startswith("density") else f"{k}_molpct": v for k, v in row.items()}
        for row in by_hour.values()
    ]
    return pd.DataFrame(rows, index=times)


def test_a_sample_holds_from_its_time_on_and_a_faulty_one_never():
    truth = pd.concat([run()[:1], run(stations.HYDROGEN_BLEND)[1:3], run(stations.RICH)[3:]])
    log = samples(h1=stations.HYDROGEN_BLEND, h2={"methane": 0, "hexane": 100}, h3=stations.RICH)
    result = estimate(stations.spec(), truth, log)
    assert result["flow_mmscmd"].to_numpy() == pytest.approx(truth["flow_mmscmd"].to_numpy(), rel=1e-3)
    assert result["gas_sample_time"].dt.hour.fillna(-1).tolist() == [-1, 1, 1, 3]


@pytest.mark.parametrize("model", ["bwr", "ontp"])
def test_a_density_sample_is_the_stations_model_with_that_density(model):
    def station(density):
        return stations.spec(gas={"model": model, "density_std_kg_m3": density})

    sampled = estimate(station(0.75), run(), samples(h2={"density_std_kg_m3": 0.68}))["flow_mmscmd"]
    assert sampled[:2].tolist() == pytest.approx(estimate(station(0.75), run())["flow_mmscmd"][:2].tolist())
    assert sampled[2:].tolist() == pytest.approx(estimate(station(0.68), run())["flow_mmscmd"][2:].tolist())


def test_each_passport_version_holds_from_its_date():
    """The station is two hours ahead of UTC."""
    rebuilt = stations.CURVES | {"code": "reduced", "valid_from": "2024-01-01T05:00"}
    first = stations.REDUCED | {"valid_from": "2024-01-01T01:00Z"}
    truth = pd.concat([run()[:3], run(passport=stations.CURVES)[3:]])
    result = estimate(stations.spec(passports=[rebuilt, first]), truth)
    assert result["passport"].tolist() == [-1, 0, 0, 1]
    assert np.isnan(result["flow_mmscmd"][0])
    assert result["flow_mmscmd"][1:].to_numpy() == pytest.approx(
        truth["flow_mmscmd"][1:].to_numpy(), rel=2e-3
    )
