"""A simulated station of seven running units in two shops, which wear slowly. Two have a flow meter."""

from typing import Any

import numpy as np
import pandas as pd

from tests.support import fleets, simulator, stations

CODES = ["1-1", "1-2", "1-3", "1-4", "2-1", "2-2", "2-3"]
METERED = ("1-1", "2-1")
FIRST_NEW_DAY = pd.Timestamp("2025-06-16")
_LOGGED = [*stations.HEADER.split(",")[2:], "inlet_flow_m3_min"]


def document(code: str) -> dict[str, Any]:
    drive = fleets.two_shops()["drives"][0]
    unit = {"passport": stations.REDUCED["code"], "drive": drive["code"]}
    shops = [{"code": shop, "units": [unit | {"code": c} for c in CODES if c[0] == shop]} for shop in "12"]
    return stations.document(
        stations.REDUCED | {"tolerance": {}},
        code=code,
        name=code,
        timezone="UTC",
        simulated=True,
        limits={"efficiency_feature": 0.06},
        drives=[drive],
        shops=shops,
    )


def true_hours(days_before: int, days_after: int) -> dict[str, pd.DataFrame]:
    """Each unit's exact readings, by the hour, around `FIRST_NEW_DAY`."""
    rng = np.random.default_rng(0)
    first, last = (FIRST_NEW_DAY + pd.Timedelta(days=days) for days in (-days_before, days_after))
    times = pd.date_range(first, last, freq="h", unit="us")

    def wander(hours: int) -> np.ndarray:
        knots = np.arange(0, len(times) + hours, hours)
        return np.interp(np.arange(len(times)), knots, rng.normal(0, 1, knots.size).clip(-2, 2))

    p_in, t_in = 5.2 + 0.06 * wander(72), 10 + 2 * wander(96) + 0.5 * wander(6)
    head, load = 46_000 * (1 + 0.03 * wander(72)), 215 + 10 * wander(48) + 3 * wander(6)
    years, units = np.arange(len(times)) / 8766, {}
    for index, code in enumerate(CODES):
        flow, wear = load + 6 * wander(120), 0.005 * index * years
        share = np.sqrt(head / (simulator.nominal_curves(stations.REDUCED, flow)[0] * (1 - 0.7 * wear)))
        speed = share * stations.REDUCED["nominal_speed_rpm"]
        truth = simulator.run(
            stations.REDUCED, stations.LEAN, flow, speed, p_in, t_in, 1 - 0.7 * wear, 1 - wear
        )
        units[code] = truth.set_index(times)
    return units


def log(truth: dict[str, pd.DataFrame], times: pd.DatetimeIndex, rng: np.random.Generator) -> pd.DataFrame:
    """In clean form, with the instruments' noise."""
    tables = []
    for code, hours in truth.items():
        table = pd.DataFrame({"time": times, "unit": code})
        for column in _LOGGED:
            exact = np.interp(times.as_unit("us").asi8, hours.index.asi8, hours[column])
            if column in stations.INSTRUMENTS:
                table[column] = rng.normal(exact, stations.INSTRUMENTS[column]["sd"])
            else:
                table[column] = rng.normal(exact, 0.01 * exact) if code in METERED else np.nan
        tables.append(table.assign(t_air_c=15 - 5 * np.cos(2 * np.pi * times.hour / 24)))
    digits = dict.fromkeys(table.columns[2:], 2) | {"p_in_mpa": 4, "p_out_mpa": 4, "t_air_c": 1}
    return pd.concat(tables).round(digits).sort_values("time", kind="stable", ignore_index=True)
