"""The logs are simulated, but for the field's."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from tests.support import transients
from tests.support.analyses import analyse
from tests.support.needs import shared
from tests.support.transients import logged, square_wave


def identified(log, **known):
    known = {"flow_damping_s": 0, "fuel_damping_s": 0} | known
    return analyse(transients.station(inertia=None), "identification", log, **known)


def changed(log, column, change):
    table = pd.read_csv(io.BytesIO(log))
    return table.assign(**{column: change(table[column])}).to_csv(index=False).encode()


@pytest.mark.parametrize(
    ("inertia", "options"),
    [
        (300, {}),
        (150, {}),
        (900, {"every": 2, "seconds": 600}),
        (300, {"slope": 0.8}),
        (300, {"follows": 1.5}),
        (400, {"lag": 2}),
    ],
)
def test_a_planted_inertia_is_recovered(inertia, options):
    """Also with a turbine unlike its rating, a flow that follows the speed, and a lagging gas generator."""
    answer = identified(
        logged(inertia, np.random.default_rng(0), square_wave, **options), drive_lag_s=options.get("lag")
    )
    found = answer["inertia_kg_m2"]
    assert found["value"] == pytest.approx(inertia, rel=0.05)
    assert found["low"] < inertia < found["high"] < 1.35 * found["low"]
    assert answer["drive_lag_s"] == pytest.approx(options.get("lag", 0), abs=0.7)


@pytest.mark.parametrize(
    ("inertia", "lag", "follows"), [(400, 2, 0), (250, 1.5, 1.5), (250, 3, 1.5), (150, 6, 0)]
)
def test_a_drives_unknown_lag_is_inside_the_interval_or_the_log_is_refused(inertia, lag, follows):
    answer = identified(logged(inertia, np.random.default_rng(0), square_wave, lag=lag, follows=follows))
    if found := answer["inertia_kg_m2"]:
        assert found["low"] < inertia < found["high"]
    else:
        assert "Give the drive's lag" in answer["reason"]


@pytest.mark.parametrize(
    ("column", "field"), [("inlet_flow_m3_min", "flow_damping_s"), ("fuel_m3_h", "fuel_damping_s")]
)
def test_a_damped_meter_is_allowed_for(column, field):
    log = logged(600, np.random.default_rng(3), square_wave, follows=1.5)
    log = changed(log, column, lambda values: values.ewm(alpha=1 / 2, adjust=False).mean())  # lags by 1 s
    assert identified(log, **{field: 1})["inertia_kg_m2"]["value"] == pytest.approx(600, rel=0.05)
    unknown = identified(log, **{field: None})
    if found := unknown["inertia_kg_m2"]:
        assert found["low"] < 600 < found["high"]
    assert "damping" in (unknown["reason"] or " ".join(unknown["notes"]))


def test_a_meter_that_is_renewed_too_seldom_is_named():
    log = logged(300, np.random.default_rng(3), square_wave, follows=1.5)
    held = changed(log, "inlet_flow_m3_min", lambda values: values.where(values.index % 10 == 0).ffill())
    assert "only every 10 s" in identified(held)["reason"]


def test_without_a_meter_there_is_a_time_constant_alone():
    answer = identified(logged(300, np.random.default_rng(1), square_wave, meter=False))
    slope = (transients.shaft_power(5760.5) - transients.shaft_power(5759.5)) * 30 / np.pi
    assert answer["inertia_kg_m2"] is None
    assert answer["time_constant_s"]["value"] == pytest.approx(300 * 5760 * np.pi / 30 / slope, rel=0.05)


@pytest.mark.parametrize(
    ("fuel_share", "options", "code"),
    [
        (lambda time: 0, {}, "little_movement"),
        (lambda time: square_wave(time) / 20, {}, "little_movement"),
        (square_wave, {"seconds": 20}, "few_rows"),
        (square_wave, {"every": 10, "seconds": 600}, "slow_log"),
        (lambda time: -0.08 * time / 300, {}, None),
    ],
)
def test_a_log_that_cannot_tell_is_refused(fuel_share, options, code):
    answer = identified(logged(300, np.random.default_rng(2), fuel_share, **options))
    assert (answer["feasible"], answer["inertia_kg_m2"], answer["time_constant_s"]) == (False, None, None)
    assert code in (None, answer["reason_code"])  # a slow ramp fails in more ways than one


def test_the_fields_quiet_hour_is_refused():
    document = json.loads(shared("cases/field/station.json").read_text())
    answer = analyse(document, "identification", shared("data/field/unit-a-one-second.csv").read_bytes(), "A")
    assert answer["reason_code"] == "little_movement"
    assert "no fuel flow" in answer["reason"]
