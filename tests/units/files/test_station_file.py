import json

import pytest

from tests.support import stations
from tests.support.needs import shared
from units.errors import InputError
from units.files.station_file import parse_station


def parse(document):
    return parse_station(json.dumps(document).encode(), "station.json")


def changed(path, value):
    document = place = stations.document()
    *parents, last = [int(step) if step.isdigit() else step for step in path.split(".")]
    for step in parents:
        place = place[step]
    place[last] = value
    return document


@pytest.mark.parametrize("case", ["paper", "two-shops", "field", "files"])
def test_the_shared_stations_are_read_and_survive_a_round_trip(case):
    station = parse_station(shared(f"cases/{case}/station.json").read_bytes(), case)
    assert station.units
    assert parse(station.document()) == station


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("format", 2, "format: it must be 1"),
        ("timezone", "Mars/Olympus", "timezone: 'Mars/Olympus' is no IANA"),
        ("timezone", "../../etc", "timezone:"),
        ("code", "a/b", "code: a station's code"),
        ("name", "a\0b", "name: control characters"),
        ("gas.composition.methane", 0.984, "gas.composition: the components add up to 2.584"),
        ("gas.composition.metane", 0, "did you mean 'methane'"),
        ("gas", {"model": "bwr"}, "gas.density_std_kg_m3: this field is required"),
        ("instruments.t_in_c.sd", -1, "instruments.t_in_c.sd: it must be greater than 0"),
        ("instruments.t_in_c.sd", True, "instruments.t_in_c.sd: a number"),
        ("instruments.t_inn_c", {"sd": 1}, "did you mean 't_in_c'"),
        (
            "passports.0.flow_range_m3_min",
            [275, 150],
            "passports[0].flow_range_m3_min: the range is reversed",
        ),
        ("passports.0.speed_range_rpm", [0.7, 1.05], "passports[0]: speed_range_rpm"),
        ("passports.0.efficiency", [80], "passports[0]: efficiency: it is 80"),
        ("passports.0.pressure_ratio", [float("nan")], "passports[0].pressure_ratio[0]"),
        ("passports.0.valid_from", 2024, "passports[0].valid_from: a date"),
        ("passports", [stations.REDUCED] * 2, "each version needs its own valid_from"),
        ("shops.0.units.1.passport", "other", "shops[0].units[1].passport: 'other' is unknown"),
        ("shops.0.units.1.drive", "none", "shops[0].units[1].drive: 'none' is unknown"),
        ("shops.0.units.1.code", "1", "units: the code '1' comes twice"),
        ("shops.0.units.0.head_facter", 0.9, "shops[0].units[0].head_facter: no such field"),
        ("tags", {"T": {"unit": "9", "quantity": "t_in"}}, "tags.T.unit: '9' is unknown"),
        ("tags", {"T": {"unit": "1", "quantity": "t_in", "uom": "bar"}}, "tags.T: uom: 'bar' is unknown"),
        ("tags", {"T": {"unit": "1", "quantity": "t_in", "gauge": True}}, "tags.T: gauge"),
    ],
)
def test_a_broken_station_is_refused_with_the_field(path, value, words):
    with pytest.raises(InputError, match=r"^station\.json: ") as error:
        parse(changed(path, value))
    assert words in str(error.value)


def test_efficiency_in_percent_on_a_speed_line_is_refused():
    document = stations.document(stations.CURVES)
    document["passports"][0]["lines"][1]["efficiency"][2][1] = 81
    with pytest.raises(InputError, match=r"lines\[1\]\.efficiency\[2\]\[1\]: a fraction"):
        parse(document)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"format": 1,\n "code" 3}', "line 2, column 9"),
        (b"[]", "an object"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"code": "a", "code": "b"}', "'code' comes twice"),
        (b"1" * 5000, "too many digits"),
    ],
    ids=["syntax", "list", "nesting", "repeat", "digits"],
)
def test_what_is_not_a_json_object_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        parse_station(content, "station.json")


def test_defaults_and_a_units_own_instruments():
    passport = {key: value for key, value in stations.REDUCED.items() if key != "tolerance"}
    shops = stations.one_unit(instruments={"p_in_mpa": {"max_error": 0.01}})
    station = stations.spec(passport, instruments={"p_in_mpa": {"sd": 1}, "t_in_c": {"sd": 2}}, shops=shops)
    machine = station.machine(station.units["1"], station.passports[0])
    assert machine.instruments["p_in"].sd == pytest.approx(5000)
    assert machine.instruments["t_in"].max_error == 4
    assert machine.instruments["t_out"].sd == 0.4
    assert machine.condition.head_sd > 0
