import numpy as np
import pytest

from tests.support import stations
from tests.support.simulator import TrueGas
from units.physics.bwr import Bwr
from units.physics.discharge import discharge_state
from units.physics.gerg2008 import Gerg2008
from units.physics.ontp import Ontp

SUCTION = np.array([5e6]), np.array([288.0])
HEAD, EFFICIENCY = np.array([55e3]), np.array([0.8])


def test_the_discharge_state_is_the_end_of_the_integrated_path():
    gas = Gerg2008.of(stations.RICH)
    discharge = discharge_state(gas, gas.state(*SUCTION), HEAD, EFFICIENCY)
    pressure, temperature = TrueGas(stations.RICH).compress(5e6, 288.0, 55e3, 0.8, steps=50)
    assert discharge.pressure == pytest.approx(pressure, rel=2e-4)
    assert discharge.temperature == pytest.approx(temperature, abs=0.01)


@pytest.mark.parametrize("gas", [Bwr(0.7), Ontp(0.7, 0.003, 0.01, 494.0, 0.7)], ids=["bwr", "ontp"])
def test_round_trip(gas):
    suction = gas.state(*SUCTION)
    compression = gas.compression(suction, discharge_state(gas, suction, HEAD, EFFICIENCY))
    assert (compression.head[0], compression.efficiency[0]) == pytest.approx((55e3, 0.8), rel=1e-5)
