"""The public history of five compressors at UTGCA."""

from dataclasses import replace

import pytest

from analytics.methods.whole_log import diagnose_log, estimate_log
from tests.support.needs import shared
from units.files.readings_file import parse_readings
from units.files.station_file import parse_station


@pytest.fixture(scope="module")
def field():
    station = parse_station(shared("cases/field/station.json").read_bytes(), "station")
    return station, parse_readings(station, shared("data/field/readings-2019.csv").read_bytes(), "readings")


def test_straight_temperatures_and_a_stuck_speed_are_found_and_give_no_feature(field):
    units = diagnose_log(*field)["units"]

    def is_frozen(unit, quantity, first, last):
        frozen = [
            f for f in units[unit]["findings"] if (f["kind"], f["quantity"]) == ("frozen_sensor", quantity)
        ]
        return any(f["from"][:10] <= first and f["to"][:10] >= last for f in frozen)

    for unit in "ABCDE":
        assert is_frozen(unit, "t_in", "2019-11-24", "2019-12-31")
        assert unit == "D" or is_frozen(unit, "t_out", "2019-11-24", "2019-12-31")  # D's reads "Comm Fail"
        december = units[unit]["months"][11]
        assert (december["points"], december["efficiency_feature"], december["power_feature"]) == (
            0,
            None,
            None,
        )
    assert is_frozen("A", "speed", "2019-03-04", "2019-03-26")
    assert units["A"]["months"][2]["efficiency_feature"] is None
    assert sum(len(unit["findings"]) for unit in units.values()) < 40


def against_hidden_meters(field, parity, calibrated):
    """Median error, coverage and the share answered, on rows whose hidden meter reads on the map."""
    station, log = field
    meter = log.readings["inlet_flow_m3_min"]
    hidden = log.readings["time"].dt.isocalendar().week % 2 == parity
    blanked = replace(log, readings=log.readings.assign(inlet_flow_m3_min=meter.mask(hidden)))
    result = estimate_log(station, blanked, calibrated=calibrated)
    speed = log.readings["speed_rpm"]
    compared = hidden & (speed > 5000) & (meter * 11373 / speed).between(49.28, 92.37)
    ratio = (meter / result["inlet_flow_m3_min"])[compared].dropna()
    covered = (ratio - 1).abs() <= 1.96 * (result["flow_sd_mmscmd"] / result["flow_mmscmd"])[ratio.index]
    figures = (1 / ratio - 1).abs().median(), covered.mean(), len(ratio) / compared.sum()
    print("{} rows: median error {:.2%}, covered {:.1%}, answered {:.1%}".format(compared.sum(), *figures))
    return figures


@pytest.mark.parametrize("parity", [1, 0], ids=["odd weeks", "even weeks"])
def test_the_calibrated_flow_against_hidden_meters(field, parity):
    error, covered, answered = against_hidden_meters(field, parity, calibrated=True)
    assert error <= 0.013
    assert covered >= 0.9
    assert answered >= 0.7
    assert against_hidden_meters(field, parity, calibrated=False)[0] > 5 * error
