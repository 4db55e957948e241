import numpy as np
import pandas as pd
import pytest

from tests.support import stations
from tests.support.needs import shared
from tests.support.simulator import TrueGas
from units.physics import gerg2008, surrogate
from units.physics.bwr import Bwr
from units.physics.constants import KGF_CM2
from units.physics.gerg2008 import COMPONENTS, Gerg2008, Mixtures
from units.physics.ontp import Ontp


def state(gas, p_mpa, t_k):
    return gas.state(np.atleast_1d(p_mpa) * 1e6, np.atleast_1d(t_k).astype(float))


def compress(gas, p1, t1, p2, t2):
    return gas.compression(state(gas, p1, t1), state(gas, p2, t2))


@pytest.fixture
def library_calls(monkeypatch):
    calls, solve = [], gerg2008._solve
    monkeypatch.setattr(gerg2008, "_solve", lambda *arguments: calls.append(1) or solve(*arguments))
    return calls


@pytest.mark.parametrize("copies", [1, 2000], ids=["direct", "fitted"])
def test_z_matches_the_nist_tables(copies):
    table = pd.read_csv(shared("data/gas/nist-z.csv"))
    assert len(table) == 60
    for _name, rows in table.groupby("gas"):
        gas = Gerg2008.of({c.removesuffix("_molpct"): rows[c].iloc[0] for c in rows if c.endswith("_molpct")})
        z = state(gas, np.tile(rows["P_MPa"], copies), np.tile(rows["T_K"], copies)).z
        assert z[: len(rows)] == pytest.approx(rows["Z_gerg2008"].to_numpy(), abs=2e-6)


def test_ptc_10_example():
    """ASME PTC 10-2022, as the tests of ccp hold it: 146.5 kJ/kg and 0.5935."""
    gas = Gerg2008.of(
        {"methane": 86, "ethane": 11.25, "propane": 0.75, "nitrogen": 0.4, "carbon_dioxide": 1.6}
    )
    result = compress(gas, 17.3789, 310.93, 44.8159, 410.93)
    assert result.head == pytest.approx(146.5e3, rel=1e-3)
    assert result.efficiency == pytest.approx(0.5935, abs=5e-4)


@pytest.mark.parametrize("composition", [stations.LEAN, stations.NITROGEN_RICH, stations.HYDROGEN_BLEND])
def test_head_and_efficiency_match_an_integrated_path(composition):
    p2, t2 = TrueGas(composition).compress(5e6, 288.0, 55e3, 0.8, steps=50)
    result = compress(Gerg2008.of(composition), 5.0, 288.0, p2 / 1e6, t2)
    assert result.head == pytest.approx(55e3, rel=3e-4)
    assert result.efficiency == pytest.approx(0.8, abs=2e-4)


def test_a_fit_equals_the_library_and_saves_its_calls(library_calls):
    rng = np.random.default_rng(0)
    p, t = rng.uniform(2.5, 10, 50_000), rng.uniform(265, 380, 50_000)
    p[7], t[8] = 60, 600  # wild readings must not spoil the rest
    states, true = state(Gerg2008.of(stations.RICH), p, t), TrueGas(stations.RICH)
    assert len(library_calls) < 5000
    for row in range(200):
        expected = true.at(p[row] * 1e6, t[row])
        assert states.z[row] == pytest.approx(expected.z, abs=3e-7)
        assert states.enthalpy[row] == pytest.approx(expected.h / expected.mm * 1000, abs=0.05)
        assert states.entropy[row] == pytest.approx(expected.s / expected.mm * 1000, abs=2e-4)


def test_a_new_gas_every_few_rows_is_never_fitted(library_calls):
    amounts = np.zeros((300, len(COMPONENTS)))
    amounts[:, COMPONENTS.index("methane")] = 90
    amounts[:, COMPONENTS.index("ethane")] = np.linspace(1, 10, 300)
    z = state(Gerg2008(Mixtures(amounts), np.arange(900) // 3), np.full(900, 5.0), np.full(900, 290)).z
    assert len(library_calls) == 900
    assert z[-1] == pytest.approx(TrueGas({"methane": 90, "ethane": 10}).at(5e6, 290).z)


def test_a_function_that_no_polynomial_fits_stays_exact_at_a_bounded_cost():
    calls = []

    def jagged(p, t):
        calls.append(p.size)
        return np.array([np.sin(p) * t])

    rng = np.random.default_rng(0)
    p, t = rng.uniform(1e6, 9e6, 20_000), rng.uniform(270, 350, 20_000)
    assert (surrogate.approximate(jagged, p, t, np.array([1e-6]))[0] == np.sin(p) * t).all()
    assert sum(calls) <= 1.25 * 20_000


def test_states_that_do_not_exist_are_nan():
    z = state(Gerg2008.of(stations.LEAN), [5, 0, -1, np.nan, 5], [290, 290, 290, 290, -3]).z
    assert np.isnan(z).tolist() == [False, True, True, True, True]


def test_bwr_example():
    """Computed with SciPy from the equations of the diagnostics paper."""
    result = compress(Bwr(0.67857), 5.2, 288.15, 7.45, 320.15)
    assert result.enthalpy_rise == pytest.approx(62.83e3, abs=5)
    assert result.efficiency == pytest.approx(0.8, abs=5e-5)


def test_bwr_z_is_the_largest_root_of_its_cubic():
    delta = 0.75 / 1.205
    pi, tau = 9 / (4.67 - 0.1 * delta), 265 / (99.8 + 162.8 * delta)
    a = pi * (0.1237 / tau - 0.3468 / tau**2 - 0.1188 / tau**4)
    b = pi**2 * (0.0291 / tau**2 - 0.0273 / tau**3 + 0.039 / tau**5)
    assert state(Bwr(0.75), 9, 265).z == pytest.approx(np.roots([1, -1, -a, -b]).real.max())


ONTP = Ontp(0.7236, 0.003, 0.044, 480.5, 0.7236)


def test_ontp_z_by_hand():
    expected = 1 - (40 * (0.345 * 0.6 / 100 - 0.446e-3) + 0.015) * (1.3 - 0.0144 * 4.8)
    assert state(ONTP, 46 * KGF_CM2 / 1e6, 288).z == pytest.approx(expected)


def test_ontp_efficiency_is_the_one_its_exponent_is_taken_at():
    suction, discharge = state(ONTP, 5.2, 288), state(ONTP, 7.4, 320)
    free = ONTP.compression(suction, discharge)
    assert ONTP.compression(suction, discharge, free.efficiency).efficiency == pytest.approx(free.efficiency)
    assert 1.28 < free.isentropic_exponent < 1.34


@pytest.mark.parametrize("gas", [Gerg2008.of(stations.RICH), Bwr(0.72)], ids=["gerg2008", "bwr"])
def test_a_moved_state_is_the_state_there(gas):
    moved, there = state(gas, 5, 288).moved(np.array([5.04e6]), np.array([288.8])), state(gas, 5.04, 288.8)
    assert moved.z == pytest.approx(there.z, abs=5e-6)
    assert moved.enthalpy == pytest.approx(there.enthalpy, abs=1)
    assert moved.entropy == pytest.approx(there.entropy, abs=0.005)


@pytest.mark.parametrize("gas", [Gerg2008.of(stations.RICH), Bwr(0.72)], ids=["gerg2008", "bwr"])
def test_slopes_match_finite_differences(gas):
    at = np.array([5.0, 288, 7.4, 322])
    base = compress(gas, *at)
    head, rise = gas.slopes(state(gas, *at[:2]), state(gas, *at[2:]), base)
    for index, (name, scale) in enumerate([("p_in", 1e6), ("t_in", 1), ("p_out", 1e6), ("t_out", 1)]):
        moved = compress(gas, *(at + 1e-4 * np.eye(4)[index]))
        step = 1e-4 * scale
        assert getattr(head, name) == pytest.approx(np.log(moved.head / base.head) / step, rel=0.04)
        by_rise = np.log(moved.enthalpy_rise / base.enthalpy_rise) / step
        assert getattr(rise, name) == pytest.approx(by_rise, rel=1e-3)
