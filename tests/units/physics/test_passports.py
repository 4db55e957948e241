import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from tests.support import simulator, stations
from units.physics.constants import M3_MIN, RPM
from units.physics.interpolation import monotone_cubic


def build(passport):
    return stations.spec(passport).passports[0].build()


def at(passport, flow_m3_min, speed_rpm):
    return passport.at(np.asarray(flow_m3_min, float) * M3_MIN, np.asarray(speed_rpm, float) * RPM)


def curves(*lines):
    return build(stations.CURVES | {"lines": list(lines)})


@pytest.mark.parametrize("document", [stations.REDUCED, stations.CURVES], ids=["reduced", "curves"])
@pytest.mark.parametrize("speed", [4000, 4340, 5000, 6200, 6900])
def test_the_map_follows_its_closed_form_and_the_fan_laws(document, speed):
    q, share = np.linspace(150, 275, 40), speed / 6200
    head, efficiency = simulator.nominal_curves(document, q)
    point = at(build(document), q * share, np.full(40, speed))
    tolerance = 1e-9 if document is stations.REDUCED else 2e-3  # eight points of a parabola
    assert point.head == pytest.approx(head * share**2, rel=tolerance)
    assert point.efficiency == pytest.approx(efficiency, rel=tolerance)


def test_uneven_points_are_passed_through_without_overshoot():
    head = [[100, 60], [101, 60.5], [150, 60.4], [151, 50], [200, 49]]
    passport = curves({"speed_rpm": 6200, "head": head, "efficiency": [[100, 0.8], [200, 0.8]]})
    flows, values = np.array(head).T
    assert at(passport, flows, 6200).head == pytest.approx(values * 1000, rel=1e-3)
    between = at(passport, np.linspace(100, 200, 1000), 6200).head
    assert between.min() >= 49e3 - 1e-6
    assert between.max() <= 60.5e3 + 1e-6


def test_between_lines_that_break_the_fan_laws_both_count():
    slow = {"speed_rpm": 4000, "head": [[100, 16], [200, 16]], "efficiency": [[100, 0.7], [200, 0.7]]}
    fast = {"speed_rpm": 6000, "head": [[150, 54], [300, 54]], "efficiency": [[150, 0.8], [300, 0.8]]}
    point = at(curves(fast, slow), 180, 5000)
    assert point.head == pytest.approx((16 * (5 / 4) ** 2 + 54 * (5 / 6) ** 2) / 2 * 1000)
    assert point.efficiency == pytest.approx(0.75)


@pytest.mark.parametrize("document", [stations.REDUCED, stations.CURVES], ids=["reduced", "curves"])
def test_points_off_the_map_are_marked_and_stay_physical(document):
    passport = build(document)
    flows, speeds = (
        np.array([200, 140, 290, 120, 220, 480, 20]),
        np.array([6200] * 3 + [4000, 6800, 6200, 6200]),
    )
    assert passport.covers(flows * M3_MIN, speeds * RPM).tolist() == [True] + [False] * 6
    point = at(passport, flows, speeds)
    assert (point.head > 0).all()
    assert ((point.efficiency > 0) & (point.efficiency <= 1)).all()


def test_an_unknown_speed_gives_an_unknown_point():
    with np.errstate(invalid="ignore"):
        assert np.isnan(at(build(stations.CURVES), [200, np.nan], [np.nan, 6000]).head).all()


@pytest.mark.parametrize("count", [2, 3, 4, 25])
def test_the_interpolation_is_scipys(count):
    rng = np.random.default_rng(count)
    for _ in range(50):
        x, y = np.cumsum(rng.uniform(0.01, 1, count)), rng.normal(size=count).round(1)
        at = np.linspace(x[0], x[-1], 200)
        assert monotone_cubic(x, y, at) == pytest.approx(PchipInterpolator(x, y)(at), abs=1e-12)
