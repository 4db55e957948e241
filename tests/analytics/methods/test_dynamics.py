import json

import control
import numpy as np
import pytest
from scipy.optimize import brentq

from tests.support import fleets, simulator, stations, transients
from tests.support.analyses import analyse
from tests.support.transients import GAS, MASS_FLOW, PER_FUEL, REGIME, shaft_power
from units.errors import InputError
from units.physics.bwr import Bwr
from units.physics.gerg2008 import Gerg2008
from units.physics.z_polynomial import PIPELINE_PRESSURES, PIPELINE_TEMPERATURES, fit_z

PIPING = {"suction_volume_m3": 1500, "discharge_volume_m3": 900}


def at_regime(kind, document=None, **request):
    return analyse(document or transients.station(), kind, **REGIME | request)


def test_a_flat_passport_has_the_closed_form():
    """With head as n² and a constant efficiency, N = c·ω²: τ = J·ω²/(2N), and dω/dN = ω/(2N)."""
    document = transients.station()
    document["passports"][0] |= {"pressure_ratio": [1.5], "efficiency": [0.8]}
    sigma, omega = 0.31 / 1.31 / 0.8, 5900 * np.pi / 30
    power = MASS_FLOW * 0.9 * 490.5 * 288 * (1.5**sigma - 1) / sigma * (5900 / 6200) ** 2 / 0.8 / 0.99
    rotor = at_regime("linear", document, responses=False)["rotor"]
    assert rotor["time_constant_s"] == pytest.approx(150 * omega**2 / (2 * power), rel=1e-5)
    assert rotor["rpm_per_fuel_mw"] == pytest.approx(5900 / (2 * power) * PER_FUEL * 1e6, rel=1e-5)


@pytest.mark.parametrize(("flow", "rpm"), [(16, 5900), (10, 4500), (22, 6400)])
def test_time_constant_and_gain_follow_the_slope_of_power(flow, rpm):
    slope = (
        (shaft_power(rpm + 0.5, MASS_FLOW * flow / 16) - shaft_power(rpm - 0.5, MASS_FLOW * flow / 16))
        * 30
        / np.pi
    )
    rotor = at_regime("linear", flow_mmscmd=flow, speed_rpm=rpm, responses=False, piping=PIPING)["rotor"]
    assert rotor["time_constant_s"] == pytest.approx(150 * rpm * np.pi / 30 / slope, rel=1e-4)
    assert rotor["rpm_per_fuel_mw"] == pytest.approx(PER_FUEL * 1e6 / slope * 30 / np.pi, rel=1e-4)


def test_the_other_drives():
    rated = at_regime("linear", responses=False)["rotor"]["rpm_per_fuel_mw"]
    i4, i5 = (1.47 + 99.52 * t + 1.21 * t**2 for t in (6.2, 4.3))
    efficiency = 0.9683 * (1 - (i5 - 1.02 * 15) / (i4 - 1.02 * 15))
    measured = at_regime("linear", responses=False, t_turbine_in_c=620, t_exhaust_c=430)
    assert measured["rotor"]["rpm_per_fuel_mw"] == pytest.approx(rated * efficiency / PER_FUEL)
    assert measured["steady"]["fuel_mw"] == pytest.approx(shaft_power(5900) / efficiency / 1e6, rel=1e-5)
    document = transients.station() | {
        "drives": [fleets.motor("small", 12) | {"mechanical_efficiency": 0.99}]
    }
    motor = at_regime("linear", document, responses=False)["rotor"]
    assert (motor["rpm_per_fuel_mw"], motor["rpm_per_intake_mw"]) == (
        None,
        pytest.approx(rated * 0.96 / PER_FUEL),
    )


def test_a_curve_of_fuel_is_taken_where_the_unit_works():
    document, kw = transients.station(), shaft_power(5900) / 1000
    document["drives"][0] |= {"fuel_kw": [12_000, 1.5, 6e-5]}
    rated, own = (at_regime("linear", station, responses=False) for station in (None, document))
    assert own["steady"]["fuel_mw"] == pytest.approx(12 + 1.5e-3 * kw + 6e-8 * kw**2, rel=1e-5)
    per_power = rated["rotor"]["rpm_per_fuel_mw"] / PER_FUEL
    assert own["rotor"]["rpm_per_fuel_mw"] == pytest.approx(per_power / (1.5 + 12e-5 * kw), rel=1e-5)


def test_the_gains_are_the_simulators_differences():
    def run(rpm=5900, mass_flow=MASS_FLOW, p_in=5):
        density = GAS.density(1e6 * p_in, 288.15)
        truth = simulator.run(
            fleets.SMALL, stations.LEAN, [60 * mass_flow / density * 6200 / rpm], rpm, p_in, 15
        )
        return np.array(
            [truth["p_out_mpa"][0], shaft_power(rpm, mass_flow, density) / (rpm * np.pi / 30) / 1e3]
        )

    gains = at_regime("linear", responses=False)["gains"]
    for cause, name, value in (
        ("speed_rpm", "rpm", 5900),
        ("mass_flow_kg_s", "mass_flow", MASS_FLOW),
        ("p_in_mpa", "p_in", 5),
    ):
        expected = (run(**{name: 1.001 * value}) - run(**{name: 0.999 * value})) / (0.002 * value)
        assert [gains["p_out_mpa"][cause], gains["shaft_torque_knm"][cause]] == pytest.approx(
            expected, rel=2e-3
        )


@pytest.mark.parametrize("piping", [None, PIPING])
def test_a_small_step_of_the_linear_model_is_the_nonlinear_ones(piping):
    answer = json.loads(json.dumps(at_regime("linear", piping=piping)))
    space = answer["state_space"]
    system = control.ss(*(space[name] for name in "ABCD"), inputs=space["inputs"], outputs=space["outputs"])
    fuel, *others = answer["steps"]
    times = np.linspace(0, fuel["time_s"][-1], 400)
    for output in ("speed_rpm", "p_out_mpa"):
        nonlinear = np.interp(times, fuel["time_s"], fuel[output]["nonlinear"])
        linear = fuel["size"] * control.step_response(system[output, "fuel_mw"], times).outputs
        assert np.abs(linear - nonlinear).max() < 0.02 * np.abs(nonlinear).max()
        assert fuel[output]["deviation"] < 0.02
    # Flow and suction bend the response more; a tenth of the step leaves a tenth of the gap.
    for whole, tenth in zip(
        others, at_regime("linear", piping=piping, step_percent=0.1)["steps"][1:], strict=True
    ):
        assert tenth["speed_rpm"]["deviation"] < 0.15 * whole["speed_rpm"]["deviation"] < 0.15 * 0.05
        assert whole["p_out_mpa"]["deviation"] < 0.02
    frequencies = 1j * np.array(answer["bode"]["rad_s"])
    functions = {(own["input"], own["output"]): own for own in answer["transfer_functions"]}
    for curve in answer["bode"]["curves"]:
        function = functions[curve["input"], curve["output"]]
        response = control.tf(function["numerator"][::-1], function["denominator"][::-1])(frequencies)
        assert 20 * np.log10(np.abs(response)) == pytest.approx(curve["gain_db"], abs=0.02)


def test_a_transient_follows_an_independent_one_and_its_energy_balances():
    changes = [
        {"input": "fuel", "percent": -15, "at_s": 2},
        {"input": "flow", "percent": -12, "at_s": 6, "over_s": 8},
    ]
    answer = at_regime("transient", changes=changes, duration_s=30)
    series = {name: np.array(values) for name, values in answer["series"].items()}
    times, rpm = series["time_s"], series["speed_rpm"]
    expected = transients.speeds(
        150,
        times,
        lambda t: -0.15 * (t > 2),
        lambda t, rpm: MASS_FLOW * (1 - 0.12 * np.clip((t - 6) / 8, 0, 1)),
        step=0.002,
    )
    assert rpm == pytest.approx(expected, abs=0.3)
    drive = np.trapezoid(PER_FUEL * 1e6 * series["fuel_mw"] - transients.IDLE, times)
    shaft = np.trapezoid(shaft_power(rpm, series["mass_flow_kg_s"]), times)
    rotor = 150 / 2 * (rpm[-1] ** 2 - 5900**2) * (np.pi / 30) ** 2
    assert drive - shaft == pytest.approx(rotor, rel=1e-3)
    assert list(answer["energy_mj"].values()) == pytest.approx(
        [drive / 1e6, shaft / 1e6, rotor / 1e6], rel=1e-4
    )
    margin = 60 * series["mass_flow_kg_s"] / transients.DENSITY * 6200 / expected / 150 - 1
    assert answer["least_surge_margin"]["value"] == pytest.approx(margin.min(), abs=2e-4)


def test_the_pipeline_settles_where_its_lines_and_the_map_meet_and_keeps_its_gas():
    answer = at_regime("transient", changes=[{"input": "flow", "percent": -6}], piping=PIPING, duration_s=900)
    series = {name: np.array(values) for name, values in answer["series"].items()}
    p_in, p_out, flow, times = (
        series[name] for name in ("p_in_mpa", "p_out_mpa", "mass_flow_kg_s", "time_s")
    )
    supplied = MASS_FLOW * np.sqrt((5.2**2 - p_in**2) / (5.2**2 - 25))
    far_end = p_out[0] - 0.2
    taken = 0.94 * MASS_FLOW * np.sqrt((p_out**2 - far_end**2) / (p_out[0] ** 2 - far_end**2))
    assert (supplied[-1], taken[-1]) == pytest.approx((flow[-1], flow[-1]), rel=1e-4)
    hot = 273.15 + answer["steady"]["t_out_c"]
    stored = 900 * (GAS.density(1e6 * p_out[-1], hot) - GAS.density(1e6 * p_out[0], hot))
    assert np.trapezoid(flow - taken, times) == pytest.approx(stored, rel=0.02)
    density = GAS.density(1e6 * p_in[-1], 288.15)
    rpm = brentq(lambda n: shaft_power(n, flow[-1], density) - shaft_power(5900), 5000, 6500)
    truth = simulator.run(
        fleets.SMALL, stations.LEAN, [60 * flow[-1] / density * 6200 / rpm], rpm, p_in[-1], 15
    )
    assert (series["speed_rpm"][-1], p_out[-1]) == pytest.approx((rpm, truth["p_out_mpa"][0]), rel=2e-4)


@pytest.mark.parametrize(
    ("change", "edge", "words"),
    [
        ({"input": "flow", "percent": -30, "over_s": 20}, "surge", "surge line"),
        ({"input": "flow", "percent": -40, "at_s": 3}, "surge", "At 3 s"),
        ({"input": "fuel", "percent": 25}, "speed_max", "highest speed"),
        ({"input": "fuel", "percent": -100}, "choke", "choke line"),
    ],
)
def test_a_simulation_stops_where_it_leaves_the_map(change, edge, words):
    answer = at_regime("transient", changes=[change])
    assert (answer["feasible"], answer["left_map"]) == (False, edge)
    assert words in answer["reason"]
    assert min(answer["series"]["surge_margin"]) > -1e-6
    assert max(answer["series"]["speed_rpm"]) < 6510.1


@pytest.mark.parametrize(
    ("request_", "unit", "message"),
    [
        ({"flow_mmscmd": 5}, {}, "flow_mmscmd: it is beyond the surge line; .* from 11.39 to 20.88"),
        ({"speed_rpm": 7000}, {}, "speed_rpm: it is off the map"),
        ({}, {"inertia_kg_m2": None}, "inertia_kg_m2: the station's file gives none"),
        ({}, {"passport": None}, "has no passport"),
        ({"t_turbine_in_c": 400, "t_exhaust_c": 500}, {}, "no plausible efficiency"),
        ({"piping": {"suction_volume_m3": 100}}, {}, "discharge_volume_m3: this field is required"),
    ],
)
def test_what_has_no_model_is_refused(request_, unit, message):
    with pytest.raises(InputError, match=message):
        at_regime("linear", transients.station(**unit), **request_)


def test_a_hump_in_the_curve_is_unstable_on_a_pipeline():
    document = transients.station()
    document["passports"][0] |= {"pressure_ratio": [1.1, 0.0045, -1.1e-05]}
    request = {"flow_mmscmd": 12.5, "piping": PIPING}
    answer = at_regime("linear", document, **request)
    assert (answer["stable"], answer["steps"][0]["left_map"] is None) == (False, False)
    assert at_regime("control", document, **request)["reason_code"] == "uncontrollable"


@pytest.mark.parametrize("piping", [None, PIPING])
def test_pi_settings_have_the_margins_that_they_claim(piping):
    answer, linear = (
        at_regime("control", piping=piping, t_air_c=0, lag_s=1.5, delay_s=0.8),
        at_regime("linear", piping=piping, t_air_c=0, responses=False),
    )
    plant = next(
        own
        for own in linear["transfer_functions"]
        if (own["input"], own["output"]) == ("fuel_mw", "p_out_mpa")
    )
    settings, s = answer["settings"], 1j * np.geomspace(1e-4, 5, 200_000)
    loop = (
        settings["gain_mw_per_mpa"]
        * (1 + 1 / (settings["integral_time_s"] * s))
        * np.exp(-0.8 * s)
        / (1 + 1.5 * s)
    )
    loop *= np.polyval(plant["numerator"][::-1], s) / np.polyval(plant["denominator"][::-1], s)
    phase = np.degrees(np.unwrap(np.angle(loop)))
    assert settings["phase_margin_deg"] == pytest.approx(180 + phase[np.argmax(np.abs(loop) < 1)], abs=0.2)
    assert settings["gain_margin"] == pytest.approx(1 / np.abs(loop[np.argmax(phase < -180)]), rel=0.01)
    assert np.abs(1 / (1 + loop)).max() < 1.405

    step, flow = answer["responses"]["set_point"], answer["responses"]["flow"]
    start = answer["steady"]["p_out_mpa"]
    assert (step["p_out_mpa"][-1], flow["p_out_mpa"][-1]) == pytest.approx((1.005 * start, start), rel=2e-4)
    assert step["overshoot"] < 0.2
    expected = np.interp(step["time_s"], step["linear"]["time_s"], step["linear"]["p_out_mpa"])
    assert np.abs(expected - step["p_out_mpa"]).max() < 0.08 * 0.005 * start
    assert len(answer["schedule"]) >= 6
    assert all(
        row["phase_margin_deg"] > 41 and row["gain_margin"] > 3.5 for row in answer["schedule"]
    )  # of Ms 1.4
    assert answer["whole_range"]["phase_margin_deg"] > 41


def test_a_loop_at_full_power_says_so():
    answer = at_regime("control", t_air_c=34.7)
    assert any("available power" in note for note in answer["notes"])
    assert answer["responses"]["set_point"]["settling_s"] is None


@pytest.mark.parametrize(
    "gas", [Gerg2008.of(stations.LEAN), Gerg2008.of(stations.NITROGEN_RICH), Bwr(0.67857)]
)
def test_a_cubic_gives_z_within_the_papers_error(gas):
    cubic = fit_z(gas, 3, PIPELINE_PRESSURES, PIPELINE_TEMPERATURES)
    assert (cubic.points, len(cubic.coefficients)) == (41, 10)
    assert cubic.error < 0.0057


def test_the_reported_fits_of_z_hold_against_the_library():
    fit = at_regime("linear", responses=False)["gas_fit"]
    p, t = np.random.default_rng(0).random((2, 300))
    z = sum(
        c * p**i * t**j
        for c, (i, j) in zip(fit["cubic"]["coefficients"], fit["cubic"]["powers"], strict=True)
    )
    states = zip(1e6 * np.interp(p, [0, 1], fit["p_mpa"]), np.interp(t, [0, 1], fit["t_k"]), strict=True)
    assert (
        np.abs(z / [GAS.at(*state).z for state in states] - 1).max() <= 1.05 * fit["cubic"]["error"] < 0.001
    )
    assert fit["in_use"]["degree"] == 7
    assert 0 < fit["in_use"]["error"] < 2e-7
