import numpy as np
import pytest

from analytics.methods.analyses.saving import with_result
from analytics.methods.fitting.gmdh import select
from analytics.methods.whole_log import estimate_log
from tests.support import fleets, simulator, stations
from tests.support.analyses import analyse
from tests.support.fitting import PLANTED, against_least_squares, later_ratio_errors
from tests.support.studies import optimum
from units.files.passport_spec import PassportDocument
from units.files.readings_file import parse_readings
from units.files.schema import validate
from units.files.station_spec import StationSpec


@pytest.mark.parametrize("criterion", ["regularity", "bias"])
@pytest.mark.parametrize("planted", PLANTED)
def test_a_planted_sparse_polynomial_is_recovered(planted, criterion):
    selection, _ratio = against_least_squares(planted, criterion, 400, 0.01, seed=0)
    polynomial = selection.polynomial
    found = dict(
        zip(map(tuple, polynomial.powers), polynomial.coefficients * np.ptp(polynomial.y_range), strict=True)
    )
    found[0, 0] += polynomial.y_range[0]
    assert found == pytest.approx(planted, abs=0.08)
    assert selection.finalists[selection.chosen].errors == pytest.approx([0.01] * 3, rel=0.3)
    assert (
        np.bincount(selection.sets).tolist()
        == {"regularity": [280, 80, 40], "bias": [200, 160, 40]}[criterion]
    )


@pytest.mark.parametrize("criterion", ["regularity", "bias"])
def test_on_small_noisy_samples_it_beats_the_full_polynomial(criterion):
    ratios = [against_least_squares(PLANTED[seed % 2], criterion, 30, 0.05, seed)[1] for seed in range(20)]
    assert np.median(ratios) < 0.8
    assert np.mean(np.less(ratios, 1)) >= 0.75


def test_noise_alone_gets_a_constant():
    rng = np.random.default_rng(0)
    assert select(rng.random((200, 1)), rng.normal(size=200)).polynomial.powers.tolist() == [[0]]


@pytest.mark.parametrize("code", ["A", "E"])
def test_a_fitted_passport_predicts_the_fields_later_ratios_better_than_the_factorys(code):
    inside, fitted, factory = later_ratio_errors(code, "2019-07-01")
    assert inside.sum() >= 20
    for rows in (inside, slice(None)):
        assert np.linalg.norm(fitted[rows]) < np.linalg.norm(factory[rows])


def metered_history(rng, count=300, **factors):
    truth = simulator.history(fleets.SMALL, stations.LEAN, count, rng, flows=(185, 245), **factors)
    log = simulator.logged(truth, rng, step="4h").assign(unit="1-1")
    return truth, log.assign(inlet_flow_m3_min=truth["inlet_flow_m3_min"] * rng.normal(1, 0.005, count))


@pytest.fixture(scope="module")
def lost():
    """A station whose first unit has no passport, and a simulated log in which its meter sometimes fails."""
    document = fleets.two_shops(2, 0)
    del document["shops"][0]["units"][0]["passport"]
    _truth, log = metered_history(np.random.default_rng(0))
    log.loc[::25, "inlet_flow_m3_min"] *= np.tile([0.1, 1.3, 5], 4)
    return document, simulator.as_csv(log)


@pytest.mark.parametrize(("target", "tolerance"), [("head", 0.004), ("pressure_ratio", 0.008)])
def test_a_lost_passport_is_found_again(lost, target, tolerance):
    answer = analyse(lost[0], "fit", lost[1], target=target)
    assert (answer["outliers"], answer["present_passport"]) == (12, None)
    passport = PassportDocument.model_validate(answer["passport"]).root.build()
    q, share = np.meshgrid([192, 215, 238], [0.83, 0.9, 1])
    flow, speed = q * share / 60, share * 6200 * np.pi / 30
    head, efficiency = simulator.nominal_curves(fleets.SMALL, q)
    assert passport.covers(flow, speed).all()
    assert passport.at(flow, speed).head == pytest.approx(head * share**2, rel=tolerance)
    assert passport.at(flow, speed).efficiency == pytest.approx(efficiency, abs=0.004)
    assert not passport.covers(
        np.array([175, 255, 160]) / 60, np.array([1, 1, 0.75]) * 6200 * np.pi / 30
    ).any()


def test_estimator_and_optimizer_use_it_within_its_data(lost):
    station = with_result(validate(StationSpec, lost[0]), analyse(lost[0], "fit", lost[1]))
    truth = simulator.run(fleets.SMALL, stations.LEAN, [200, 235, 258], [5600, 5900, 5800], 5, 15)
    log = parse_readings(station, simulator.as_csv(simulator.logged(truth).assign(unit="1-1")), "log.csv")
    table = estimate_log(station, log)
    assert table["status"].tolist() == ["ok", "ok", "outside_limits"]
    assert "outside the data" in table["reason"][2]
    assert table["flow_mmscmd"][:2].tolist() == pytest.approx(truth["flow_mmscmd"][:2].tolist(), rel=0.015)
    assert table["surge_margin"].isna().all()

    def alone(code, other, flow):
        return optimum(station.document(), flow_mmscmd=flow, must_run=[code], unavailable=[other])["units"][0]

    assert alone("1-1", "1-2", 16)["power_mw"] == pytest.approx(
        alone("1-2", "1-1", 16)["power_mw"], rel=0.005
    )
    low = alone("1-1", "1-2", 8)
    assert (low["binding"], low["surge_margin"]) == (["data"], None)
    assert low["inlet_flow_m3_min"] * 6200 / low["speed_rpm"] == pytest.approx(185, rel=0.02)


def test_saving_leaves_the_other_units_and_the_past_alone():
    document = fleets.two_shops(2, 0, limits={"surge_margin": 0.3})
    document["shops"][0]["units"][0]["head_factor"] = 0.9
    _truth, log = metered_history(np.random.default_rng(1), head_factor=0.95)
    answer = analyse(document, "fit", simulator.as_csv(log))
    before = validate(StationSpec, document)
    station = with_result(before, answer)
    old, new = station.passport_versions("small 1-1")
    assert (station.units["1-1"].passport, station.units["1-2"].passport) == ("small 1-1", "small")
    assert (old.model_copy(update={"code": "small"}), new.valid_from.isoformat()) == (
        before.passports[0],
        answer["to"],
    )
    assert with_result(station, answer) == station
    # The unit's own factor is not counted twice, and the factory's surge line still bounds it.
    [unit] = optimum(station.document(), flow_mmscmd=8, p_out_mpa=7.2, unavailable=["1-2"])["units"]
    q = unit["inlet_flow_m3_min"] * 6200 / unit["speed_rpm"]
    assert (q, unit["binding"]) == (pytest.approx(1.3 * 150, rel=1e-3), ["surge"])
    head = 0.95 * simulator.nominal_curves(fleets.SMALL, q)[0] * (unit["speed_rpm"] / 6200) ** 2
    assert unit["head_kj_kg"] == pytest.approx(head / 1000, rel=0.004)


def test_a_motor_of_one_speed_gets_one_line():
    rng = np.random.default_rng(2)
    truth = simulator.run(
        fleets.SMALL, stations.LEAN, rng.uniform(180, 250, 150), 6200, rng.uniform(4.5, 5, 150), 15
    )
    log = simulator.logged(truth, rng).assign(unit="1-1", inlet_flow_m3_min=truth["inlet_flow_m3_min"])
    answer = analyse(fleets.two_shops(1, 0), "fit", simulator.as_csv(log))
    assert (len(answer["passport"]["lines"]), list(answer["models"]["head"]["variables"])) == (
        1,
        ["reduced_flow_m3_min"],
    )


def test_a_history_that_shows_no_curve_is_refused():
    rng, document = np.random.default_rng(3), fleets.two_shops(1, 0)
    _truth, log = metered_history(rng, 60)
    assert analyse(document, "fit", simulator.as_csv(log.iloc[:, :-1]))["reason_code"] == "few_points"
    truth = simulator.run(fleets.SMALL, stations.LEAN, np.full(60, 210), 5900, 5, 15)
    still = simulator.logged(truth, rng).assign(unit="1-1", inlet_flow_m3_min=rng.normal(200, 0.3, 60))
    assert analyse(document, "fit", simulator.as_csv(still))["reason_code"] == "narrow"
