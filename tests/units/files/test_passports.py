"""Expected values are the shared files' own, read here without the product's code."""

import functools
import json
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pyaga8
import pytest
from scipy.optimize import fsolve

from analytics.methods.whole_log import estimate_log
from tests.support.needs import shared
from tests.support.stations import csv
from tests.support.studies import study
from units.errors import InputError
from units.files.passports import catalogue
from units.files.passports.drafts import draft_passport
from units.files.passports.gaslib import GAS, parse_gaslib
from units.files.passports.points import parse_points
from units.files.readings_file import parse_readings

POINTS = {
    "kind": "points",
    "code": "p",
    "nominal_speed_rpm": 6200,
    "speed_range_rpm": [4340, 6510],
    "reference": {"z": 0.9, "r_j_kg_k": 490.5, "t_k": 288},
}
TABLE = "Q;e;eta;N\n150;1,61;0,79;218\n212,5;1,55;0,81;260\n275;1,42;0,79;272\n"


@pytest.mark.parametrize("text", [TABLE, TABLE.replace(";", " "), TABLE.replace(",", ".").replace(";", ", ")])
def test_three_points_give_the_parabola_through_them(text):
    passport, warnings = draft_passport(POINTS | {"points": parse_points(text)})
    assert passport.pressure_ratio == pytest.approx([1.4684, 0.002288, -8.96e-06])
    assert (passport.flow_range_m3_min, warnings) == ((150, 275), [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TABLE[:-20], "three different flows|line"),
        (TABLE.replace("0,81", "81"), "not a percentage"),
        (TABLE.replace("1,55", "x"), "line 3"),
    ],
)
def test_a_bad_table_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        draft_passport(POINTS | {"points": parse_points(text)})


def test_the_catalogue_has_the_consistent_compressors_and_the_others_get_a_warning():
    known, warned = [catalogue.compressor(name) for name in catalogue.COMPRESSORS], []
    for name, *row in pd.read_csv(shared("data/passports/compressors.csv")).to_numpy().tolist():
        points = parse_points(
            "\n".join(" ".join(map(str, point)) for point in np.reshape(row[:12], (4, 3)).T)
        )
        reference = dict(zip(POINTS["reference"], row[12:15], strict=True))
        speeds = {
            "nominal_speed_rpm": row[15],
            "speed_range_rpm": [round(row[15] * own) for own in row[16:18]],
        }
        passport, warnings = draft_passport(POINTS | speeds | {"points": points, "reference": reference})
        warned += [name] * bool(warnings)
        assert bool(warnings) != any(
            own.model_copy(update={"code": "p", "note": None}) == passport for own in known
        )
    assert warned == ["235-21-1", "650-21-2", "650-22-2"]
    for name, power, kelvins, *_factors, fuel in pd.read_csv(shared("data/passports/drives.csv")).to_numpy():
        heat = catalogue.drive(name).build().fuel_heat(np.array(power * 1e3), kelvins, 101_325)
        assert heat / 34.5e6 * 3.6 == pytest.approx(fuel, rel=1e-3)


def engauge(**changes):
    files = {
        name: shared(f"data/field/map-{own}.csv").read_text()
        for name, own in (("head", "head"), ("efficiency", "eff"))
    }
    return draft_passport(
        {"kind": "engauge", "code": "x", "flow_uom": "kg/h", "suction_density_kg_m3": 31.97} | files | changes
    )


def test_the_engauge_files_give_the_fields_passport():
    passport, warnings = engauge()
    expected = json.loads(shared("cases/field/station.json").read_text())["passports"][0]
    assert (list(passport.speed_range_rpm), warnings) == (expected["speed_range_rpm"], [])
    for line, due in zip(passport.lines, expected["lines"], strict=True):
        for name in ("head", "efficiency"):
            assert np.array(getattr(line, name)) == pytest.approx(np.array(due[name]), rel=0.001)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"suction_density_kg_m3": None}, "needs the density"),
        ({"head": "x,Curve1\n1,2\n"}, "head: line 1: name each curve"),
        ({"head": "x,8138\n1,0.8\n2,0.7\n"}, "swapped"),
        ({"efficiency": "x,9999\n1,0.8\n2,0.7\n"}, "no speed in common"),
    ],
)
def test_bad_engauge_files_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        engauge(**changes)


def gaslib(name, only=None, change=lambda text: text):
    return parse_gaslib(
        change(shared(f"data/gaslib/GasLib-{name}.cs.xml").read_text()).encode(), "file", only
    )


@pytest.mark.parametrize(
    ("name", "stations", "units", "placeholders"),
    [("11", 2, 2, 0), ("24", 3, 6, 0), ("4197", 12, 22, 12), ("Integration", 1, 1, 0)],
)
def test_every_gaslib_file_imports(name, stations, units, placeholders):
    specs, notes = gaslib(name)
    assert (len(specs), sum(len(spec.units) for spec in specs)) == (stations, units)
    assert sum("placeholder" in note for note in notes) == placeholders


def test_what_is_not_modelled_is_named():
    specs, notes = gaslib(
        "24",
        change=lambda text: text.replace("turboCompressor", "pistonCompressor", 2).replace(
            "gasTurbine", "steamTurbine"
        ),
    )
    assert len(specs[0].units) == 1
    for words in ("is a pistonCompressor", "is a steamTurbine", "configuration", "turns no compressor"):
        assert any(words in note for note in notes)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<a>" * 100, "nested"),
        (b'<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "DOCTYPE"),
        (b"{}", "not valid XML"),
        (b"<a/>", "no compressorStation"),
    ],
)
def test_bad_xml_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        parse_gaslib(content, "file")


@functools.cache
def elements():
    return {
        own.get("id"): own
        for own in ElementTree.parse(shared("data/gaslib/GasLib-4197.cs.xml")).iterfind("*/*/*")
    }


def by_the_file(code, name, x, y=None):
    element = elements()[code]
    own = [float(child.get("value")) for child in element if f"}}{name}_coeff" in child.tag]
    return (
        np.dot(own, [1, x, x * x]) if y is None else [1, x, x * x] @ np.reshape(own, (3, 3)) @ [1, y, y * y]
    )


def adiabatic(unit):
    """A unit's inlet flow in m³/s, its adiabatic head in kJ/kg and its mass flow, by pyaga8."""
    composition, gas = pyaga8.Composition(), pyaga8.Gerg2008()
    for name, share in GAS["composition"].items():
        setattr(composition, name, share / 100)
    gas.set_composition(composition)

    def state(mpa, kelvins):
        gas.pressure, gas.temperature = 1e3 * mpa, kelvins
        gas.calc_density(0)
        gas.calc_properties()
        return gas.d * gas.mm, gas.h / gas.mm, gas.s

    density, enthalpy, entropy = state(unit["p_in_mpa"] - unit["throttle_mpa"], unit["t_in_c"] + 273.15)
    [kelvins] = fsolve(lambda t: state(unit["p_out_mpa"], t[0])[2] - entropy, [320])
    mass_flow = (unit["flow_mmscmd"] + unit["recycle_mmscmd"]) / 0.0864 * state(0.101325, 293.15)[0]
    return mass_flow / density, state(unit["p_out_mpa"], kelvins)[1] - enthalpy, mass_flow


@pytest.mark.parametrize(("flow", "p_out", "stages"), [(45, 7.2, [1, 1]), (25, 9.5, [1, 2]), (22, 6.6, [1])])
def test_regimes_of_station_12_follow_the_files_coefficients(flow, p_out, stages):
    [spec], _notes = gaslib("4197", "compressorStation_12")
    duty = {"flow_mmscmd": flow, "p_in_mpa": 5, "p_out_mpa": p_out, "t_in_c": 15, "t_air_c": 5}
    result = study(spec.document(), **duty, objective="fuel", explain=False, unavailable=["compressor_8"])
    assert [unit["stage"] for unit in result["units"]] == stages
    for unit in result["units"]:
        (inlet, head, mass_flow), code, speed = adiabatic(unit), unit["code"], unit["speed_rpm"]
        power = (
            mass_flow
            * by_the_file(code, "n_isoline", inlet, speed)
            / by_the_file(code, "eta_ad_isoline", inlet, speed)
        )
        drive = spec.units[code].drive
        assert head == pytest.approx(by_the_file(code, "n_isoline", inlet, speed), rel=0.005)
        assert 1000 * unit["fuel_mw"] == pytest.approx(
            by_the_file(drive, "energy_rate_fun", power), rel=0.005
        )
        assert power < 1.001 * by_the_file(drive, "power_fun", 5, speed)
        row = ",".join(
            str(unit[name]) for name in ("p_in_mpa", "p_out_mpa", "t_in_c", "t_out_c", "speed_rpm")
        )
        estimate = estimate_log(spec, parse_readings(spec, csv(f"2024-01-01,{code},{row}"), "log"))
        assert estimate["flow_mmscmd"].item() == pytest.approx(
            unit["flow_mmscmd"] + unit["recycle_mmscmd"], rel=0.005
        )


def test_station_12s_whole_maps_follow_the_files_coefficients():
    """The enthalpy rise is adiabatic head over adiabatic efficiency, whatever the gas."""
    [spec], _notes = gaslib("4197", "compressorStation_12")
    rng = np.random.default_rng(0)
    for version in spec.passports:
        rpm = rng.uniform(*version.speed_range_rpm, 15)
        point = version.build().along(rng.uniform(0, 1, 15), rpm * np.pi / 30)
        for flow, speed, rise in zip(point.inlet_flow, rpm, point.head / point.efficiency, strict=True):
            head, efficiency = (
                by_the_file(version.code, name, flow, speed) for name in ("n_isoline", "eta_ad_isoline")
            )
            assert rise / 1000 == pytest.approx(head / efficiency, rel=0.005)
