"""The demo's invented stations.

The passports' and drives' figures are textbook ones, after ONTP 51-1-85, as collected by Rostyslav
Miniukov in embyth/gas-and-oil-systems (MIT licence).
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from numpy.polynomial.polynomial import polyfit

from units.files.schema import validate
from units.files.station_spec import StationSpec

COMPOSITION = {"methane": 96.2, "ethane": 1.9, "propane": 0.5, "nitrogen": 1.1, "carbon_dioxide": 0.3}


@dataclass(frozen=True)
class Story:
    """What happens to a simulated unit. Wear is the share of efficiency lost in a year."""

    wear: float
    runs: float = 0.9
    has_meter: bool = False
    washes_days_ago: tuple[int, ...] = ()
    thermometer_drifts: bool = False
    freezes_days_ago: int | None = None


STORIES = {
    "demo-north": {
        "1-1": Story(0.004, has_meter=True),
        "1-2": Story(0.030, freezes_days_ago=70),
        "1-3": Story(0.025, runs=0.6, washes_days_ago=(330, 120)),
        "2-1": Story(0.036, has_meter=True),
        "2-2": Story(0.010, runs=0.5),
    },
    "demo-west": {
        "1-1": Story(0.0),
        "1-2": Story(0.015, thermometer_drifts=True),
        "1-3": Story(0.045, has_meter=True, washes_days_ago=(240,)),
    },
}
_NAMES = {"demo-north": "North", "demo-west": "West"}
_MACHINES = {
    "demo-north": {"1": ("PCL-802/24", "GTK-10I"), "2": ("PCL-1002/40", "GTK-25I")},
    "demo-west": {"1": ("NTs-16/76", "GPA-Ts-16")},
}

# Nominal rpm, relative speeds, reference Z and R; then flow, pressure ratio and efficiency at three points.
_PASSPORTS = {
    "PCL-802/24": (6200, (0.7, 1.05), 0.9, 490.5, (150, 212.5, 275), (1.61, 1.55, 1.42), (0.79, 0.81, 0.79)),
    "PCL-1002/40": (4670, (0.7, 1.05), 0.9, 490.5, (440, 555, 670), (1.59, 1.54, 1.44), (0.83, 0.84, 0.76)),
    "NTs-16/76": (4900, (0.81, 1.14), 0.89, 508, (320, 425, 530), (1.47, 1.43, 1.34), (0.8, 0.86, 0.8)),
}
# Nominal MW, efficiency, air temperature in °C, and the temperature factor.
_DRIVES = {
    "GTK-10I": (10.2, 0.252, 15, 2.0),
    "GTK-25I": (24.4, 0.271, 25, 2.2),
    "GPA-Ts-16": (16, 0.268, 15, 2.8),
}
_INERTIAS = {"GTK-10I": 250, "GTK-25I": 900, "GPA-Ts-16": 450}  # invented


def demo_station(code: str, now: datetime) -> StationSpec:
    machines = _MACHINES[code]
    shops = [
        {
            "code": shop,
            "units": [
                {
                    "code": unit,
                    "passport": passport,
                    "drive": drive,
                    "inertia_kg_m2": _INERTIAS[drive],
                    "events": [
                        {"time": now - timedelta(days), "kind": "wash"} for days in story.washes_days_ago
                    ],
                }
                for unit, story in STORIES[code].items()
                if unit.startswith(f"{shop}-")
            ],
        }
        for shop, (passport, drive) in machines.items()
    ]
    document = {
        "format": 1,
        "code": code,
        "name": _NAMES[code],
        "timezone": "Europe/Kyiv",
        "simulated": True,
        "gas": {"model": "gerg2008", "composition": COMPOSITION},
        "limits": {"p_out_max_mpa": 7.6, "t_out_max_c": 70, "efficiency_feature": 0.06},
        "passports": [_passport(passport) for passport, _drive in machines.values()],
        "drives": [_turbine(drive) for _passport, drive in machines.values()],
        "shops": shops,
    }
    return validate(StationSpec, document)


def _passport(code: str) -> dict[str, Any]:
    speed, shares, z, gas_constant, flows, ratios, efficiencies = _PASSPORTS[code]
    return {
        "code": code,
        "kind": "reduced",
        "nominal_speed_rpm": speed,
        "speed_range_rpm": [round(share * speed) for share in shares],
        "flow_range_m3_min": [flows[0], flows[-1]],
        "reference": {"z": z, "r_j_kg_k": gas_constant, "t_k": 288},
        "pressure_ratio": polyfit(flows, ratios, 2).tolist(),
        "efficiency": polyfit(flows, efficiencies, 2).tolist(),
    }


def _turbine(code: str) -> dict[str, Any]:
    fields = ("nominal_power_mw", "nominal_efficiency", "nominal_air_t_c", "temperature_factor")
    rating = dict(zip(fields, _DRIVES[code], strict=True))
    return {"code": code, "kind": "gas_turbine", "condition_factor": 0.95, "overload": 1.15, **rating}
