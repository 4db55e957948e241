import numpy as np
import pandas as pd
import pytest

from analytics.methods.whole_log import performance_of_log
from tests.support import seasons, simulator, stations
from tests.support.simulator import TrueGas

TURBINE = {"code": "T", "kind": "gas_turbine", "nominal_power_mw": 10.2, "nominal_efficiency": 0.252}


def performance(table, **fields):
    spec = stations.spec(**fields)
    return performance_of_log(spec, seasons.as_log(spec, table))


def one_row(p1, t1_k, p2, t2_k, **more):
    values = {"p_in_mpa": p1, "t_in_c": t1_k - 273.15, "p_out_mpa": p2, "t_out_c": t2_k - 273.15}
    return pd.DataFrame(
        [{"time": pd.Timestamp("2024-01-01"), "unit": "1", "speed_rpm": 5800, **values, **more}]
    )


@pytest.mark.parametrize("meter", ["inlet_flow_m3_min", "flow_mmscmd", "confuser_dp_kpa"])
@pytest.mark.parametrize("gas", ["LEAN", "NITROGEN_RICH", "HYDROGEN_BLEND"])
def test_efficiency_and_power_match_an_integrated_path(gas, meter):
    composition = getattr(stations, gas)
    truth = simulator.history(stations.CURVES, composition, 600, np.random.default_rng(0), head_factor=1.1)
    truth["confuser_dp_kpa"] = truth["density"] * (truth["inlet_flow_m3_min"] / 14.04) ** 2 / 1000
    fields = {"gas": {"composition": composition}, "shops": stations.one_unit(confuser_coefficient=14.04)}
    result = performance(simulator.logged(truth).join(truth[meter]), **fields)
    mass_flow = truth["inlet_flow_m3_min"] / 60 * truth["density"]
    assert (result["efficiency"] - truth["efficiency"]).abs().max(skipna=False) < 0.0005
    assert (result["mass_flow_kg_s"] / mass_flow - 1).abs().max(skipna=False) < 1e-5
    power = mass_flow * truth["head"] / truth["efficiency"] / 1e6
    assert (result["power_mw"] / power - 1).abs().max(skipna=False) < 0.001


def test_the_ptc_10_example():
    gas = {"methane": 86, "ethane": 11.25, "propane": 0.75, "nitrogen": 0.4, "carbon_dioxide": 1.6}
    row = performance(one_row(17.3789, 310.93, 44.8159, 410.93), gas={"composition": gas}).iloc[0]
    assert (row["head_kj_kg"], row["efficiency"]) == pytest.approx((146.5, 0.5935), rel=1e-3)
    assert row["status"] == "ok"
    assert np.isnan(row["power_mw"])


def test_the_bwr_example():
    gas = {"model": "bwr", "density_std_kg_m3": 0.67857}
    row = performance(one_row(5.2, 288.15, 7.45, 320.15, flow_mmscmd=20), gas=gas).iloc[0]
    assert row["efficiency"] == pytest.approx(0.8, abs=5e-5)
    assert row["power_mw"] == pytest.approx(20e6 / 86400 * 0.67857 * 62.83e-3, rel=1e-4)


def test_an_efficiency_above_one_is_never_printed():
    row = performance(one_row(5.2, 288.15, 7.45, 314)).iloc[0]
    assert row["status"] == "bad_sensor"
    assert np.isnan(row["efficiency"])


def drive_row(**columns):
    fields = {"drives": [TURBINE], "shops": stations.one_unit(drive="T"), "heating_value_mj_m3": 34.5}
    return performance(one_row(5.2, 288.15, 7.45, 320.15, fuel_m3_h=3900, **columns), **fields).iloc[0]


def test_a_turbine_against_its_rating_by_hand():
    row = drive_row(flow_mmscmd=18, t_air_c=30, p_atm_kpa=97)
    heat, shaft = 3900 * 34.5 / 3600, row["power_mw"] / 0.99
    rated = (0.75 * shaft + 0.25 * 10.2 * 97 / 101.325 * (303.15 / 288.15) ** 0.5) / 0.252
    assert row[["fuel_mw", "drive_efficiency", "fuel_ratio"]].tolist() == pytest.approx(
        [heat, shaft / heat, heat / rated]
    )


def test_without_a_meter_turbine_temperatures_give_the_power():
    row = drive_row(t_air_c=10, t_turbine_in_c=600, t_exhaust_c=420)
    i4, i5 = 1.47 + 99.52 * 6 + 1.21 * 36, 1.47 + 99.52 * 4.2 + 1.21 * 4.2**2
    efficiency = 0.9683 * (1 - (i5 - 10.2) / (i4 - 10.2))
    assert row["drive_efficiency_by_temperatures"] == pytest.approx(efficiency)
    assert row["shaft_power_mw"] == pytest.approx(efficiency * 3900 * 34.5 / 3600)


def test_the_heating_value_of_methane():
    """50.03 MJ/kg, as handbooks have it."""
    row = performance(
        one_row(5.2, 288.15, 7.45, 320.15, fuel_m3_h=3600), gas={"composition": {"methane": 100}}
    )
    assert row["fuel_mw"][0] == pytest.approx(50.03 * TrueGas({"methane": 100}).standard_density, rel=5e-4)
