"""Atmospheric pressure at any time, and gauge pressures made absolute with it."""

import numpy as np
import pandas as pd

from units.files.quantities import GAUGE_COLUMNS
from units.physics.arrays import Floats, Times

REACH = np.timedelta64(48, "h")
"""The longest gap that is interpolated. Beside a longer one, a reading holds for half of this."""


def atmospheric_kpa(times: Times, barometer: pd.Series, default_kpa: float) -> Floats:
    if barometer.empty:
        return np.full(times.size, default_kpa)
    hour = np.timedelta64(1, "h")
    logged, values = (barometer.index.to_numpy() - barometer.index[0].to_numpy()) / hour, barometer.to_numpy()
    at = (times - barometer.index[0].to_numpy()) / hour
    after = np.searchsorted(logged, at)
    since = at - np.append(-np.inf, logged)[after]
    until = np.append(logged, np.inf)[after] - at
    nearest = values[np.where(since < until, after - 1, after)]
    held = np.where(np.minimum(since, until) <= REACH / hour / 2, nearest, default_kpa)
    return np.where(since + until <= REACH / hour, np.interp(at, logged, values), held)


def make_absolute(readings: pd.DataFrame, barometer: pd.Series, default_kpa: float) -> pd.DataFrame:
    gauges = [column for column in GAUGE_COLUMNS if column in readings]
    if not gauges:
        return readings
    atmosphere = atmospheric_kpa(readings["time"].to_numpy(), barometer, default_kpa) / 1000
    table = readings.drop(columns=gauges)
    for gauge in gauges:
        if GAUGE_COLUMNS[gauge] in table and np.isnan(readings[gauge].to_numpy()).all():
            continue
        column, absolute = GAUGE_COLUMNS[gauge], (readings[gauge] + atmosphere).round(9)
        table[column] = table[column].fillna(absolute) if column in table else absolute
    return table
