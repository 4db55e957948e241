import json

import numpy as np
import pytest

from tests.support import fleets, simulator, stations, transients
from tests.support.servers import in_process

REGIME = ["--unit", "1-1", "--flow", 16, "--p-in", 5, "--t-in", 15, "--speed", 5900]


@pytest.fixture
def station_file(tmp_path):
    path = tmp_path / "station.json"
    path.write_text(json.dumps(transients.station()))
    return path


def test_dynamics_simulate_and_tune(station_file):
    rotor = json.loads(in_process("dynamics", station_file, *REGIME).stdout)["rotor"]
    slope = (transients.shaft_power(5900.5) - transients.shaft_power(5899.5)) * 30 / np.pi
    assert rotor["time_constant_s"] == pytest.approx(150 * 5900 * np.pi / 30 / slope, rel=1e-4)
    ramp = json.loads(in_process("simulate", station_file, *REGIME, "--change", "flow", -30, 2, 20).stdout)
    assert ramp["left_map"] == "surge"
    assert (
        json.loads(in_process("tune", station_file, *REGIME, "--max-gain", 1).stdout)["settings"]["gain"] <= 1
    )
    assert (
        "--flow: it is beyond" in in_process("dynamics", station_file, *REGIME, "--flow", 3, status=2).stderr
    )
    assert (
        "--unit: '9' is unknown"
        in in_process("dynamics", station_file, *REGIME, "--unit", 9, status=2).stderr
    )


def test_identify_and_fit_passport(station_file, tmp_path):
    rng, readings = np.random.default_rng(0), tmp_path / "log.csv"
    readings.write_bytes(transients.logged(300, rng, transients.square_wave))
    found = json.loads(in_process("identify", station_file, readings, "--unit", "1-1").stdout)
    assert found["inertia_kg_m2"]["value"] == pytest.approx(300, rel=0.05)

    truth = simulator.history(fleets.SMALL, stations.LEAN, 120, rng)
    log = simulator.logged(truth, rng).assign(unit="1-1", flow_mmscmd=truth["flow_mmscmd"])
    readings.write_bytes(simulator.as_csv(log))
    printed = in_process(
        "fit-passport", station_file, readings, "--unit", "1-1", "--degree", 2, "--print-station"
    ).stdout
    station_file.write_text(printed)
    assert json.loads(printed)["passports"][-1]["fitted"]
    assert json.loads(in_process("dynamics", station_file, *REGIME).stdout)["steady"][
        "power_mw"
    ] == pytest.approx(transients.shaft_power(5900) / 1e6, rel=0.01)
