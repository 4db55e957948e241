"""Small station files for tests."""

import copy

from units.files.schema import validate
from units.files.station_spec import StationSpec

LEAN = {"methane": 98.4, "ethane": 0.5, "propane": 0.2, "nitrogen": 0.8, "carbon_dioxide": 0.1}
NITROGEN_RICH = {"methane": 82.0, "ethane": 3.0, "propane": 0.5, "nitrogen": 13.5, "carbon_dioxide": 1.0}
HYDROGEN_BLEND = {"methane": 77.0, "ethane": 2.0, "nitrogen": 1.0, "hydrogen": 20.0}
RICH = {
    "methane": 86.0,
    "ethane": 7.5,
    "propane": 3.2,
    "n_butane": 0.7,
    "nitrogen": 0.6,
    "carbon_dioxide": 2.0,
}

# The textbook figures of PCL-802/24.
REDUCED = {
    "code": "reduced",
    "kind": "reduced",
    "nominal_speed_rpm": 6200,
    "speed_range_rpm": [4340, 6510],
    "flow_range_m3_min": [150.0, 275.0],
    "reference": {"z": 0.9, "r_j_kg_k": 490.5, "t_k": 288.0},
    "pressure_ratio": [1.4684, 0.002288, -8.96e-06],
    "efficiency": [0.5788, 0.002176, -5.12e-06],
    "tolerance": {"head": 0, "efficiency": 0},
}


def model_head_kj(q):
    """An invented machine, at 6200 rpm."""
    return 70 - 0.04 * (q - 150) - 0.001 * (q - 150) ** 2


def model_efficiency(q):
    return 0.84 - 1.2e-5 * (q - 200) ** 2


def _line(speed, flows):
    share = speed / 6200
    return {
        "speed_rpm": speed,
        "head": [[q * share, model_head_kj(q) * share**2] for q in flows],
        "efficiency": [[q * share, model_efficiency(q)] for q in flows],
    }


CURVES = {
    "code": "curves",
    "kind": "curves",
    "nominal_speed_rpm": 6200,
    "speed_range_rpm": [4340, 6510],
    "lines": [
        _line(4340, [150, 161, 180, 186, 205, 229, 240, 262, 275]),
        _line(5400, [150, 170, 191, 200, 222, 247, 255, 275]),
        _line(6510, [150, 158, 175, 199, 215, 236, 258, 268, 275]),
    ],
    "tolerance": {"head": 0, "efficiency": 0},
}

INSTRUMENTS = {
    "p_in_mpa": {"sd": 0.008, "max_error": 0.016},
    "p_out_mpa": {"sd": 0.01, "max_error": 0.02},
    "t_in_c": {"sd": 0.25, "max_error": 0.5},
    "t_out_c": {"sd": 0.25, "max_error": 0.5},
    "speed_rpm": {"sd": 4, "max_error": 8},
}

HEADER = "time,unit,p_in_mpa,p_out_mpa,t_in_c,t_out_c,speed_rpm"
GOOD = "5.1,7.4,5,36.7,5700"
"""Readings that suit REDUCED on LEAN gas."""


def document(passport=REDUCED, **fields):
    units = [{"code": code, "passport": passport["code"]} for code in ("1", "2")]
    return copy.deepcopy(
        {
            "format": 1,
            "code": "test",
            "name": "Test station",
            "timezone": "Europe/Kyiv",
            "gas": {"model": "gerg2008", "composition": LEAN},
            "instruments": INSTRUMENTS,
            "passports": [passport],
            "shops": [{"code": "1", "units": units}],
        }
        | fields
    )


def one_unit(passport=REDUCED, **fields):
    """The value of `shops` for a single unit with these fields."""
    return [{"code": "1", "units": [{"code": "1", "passport": passport["code"], **fields}]}]


def spec(passport=REDUCED, **fields):
    return validate(StationSpec, document(passport, **fields))


def csv(*rows, header=HEADER):
    return "\n".join([header, *rows, ""]).encode()
