"""Simulated months of a unit's life, with seasons in load and temperature."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from analytics.methods.history import History
from tests.support import simulator, stations
from units.files.gas_samples import GasHistory
from units.files.readings_file import parse_readings

START = pd.Timestamp("2023-01-01")
METER_SD = 0.01


def wander(count, memory, rng):
    """A first-order autoregression of unit variance, whose correlation falls to 1/e in `memory` rows."""
    keep = np.exp(-1 / memory) if memory else 0
    return lfilter([np.sqrt(1 - keep**2)], [1, -keep], rng.normal(size=count + 500))[500:]


def linear_wear(per_year):
    return lambda years: per_year * years


def live(days=546, step_h=4, wear=None, head_share=0.7, seed=0, passport=stations.CURVES, flow_factor=1.0):
    """The true history. `wear` maps years from the start to the share of efficiency lost."""
    rng, count = np.random.default_rng(seed), int(days * 24 / step_h)
    years = np.arange(count) * step_h / 24 / 365.25
    winter, memory = np.cos(2 * np.pi * years), 36 / step_h
    lost = wear(years) if wear else np.zeros(count)
    truth = simulator.run(
        passport,
        stations.LEAN,
        q=np.clip(214 + 14 * winter + 14 * wander(count, memory, rng), 158, 270),
        speed_rpm=5650 + 200 * winter + 120 * wander(count, memory, rng),
        p_in_mpa=5.0 - 0.15 * winter + 0.08 * wander(count, memory, rng),
        t_in_c=12 - 8 * winter + 1.5 * wander(count, memory, rng),
        head_factor=1 - head_share * lost,
        efficiency_factor=1 - lost,
    )
    truth[["inlet_flow_m3_min", "flow_mmscmd"]] *= flow_factor
    return truth.assign(wear=lost, time=pd.date_range(START, periods=count, freq=f"{round(60 * step_h)}min"))


@cache
def wearing(per_year, seed=0):
    return live(wear=linear_wear(per_year), seed=seed)


def observed(truth, seed=0, memory=0, meter=True, unit="1"):
    """The log, with noise whose memory is given in rows."""
    rng, count = np.random.default_rng(1000 + seed), len(truth)
    table = pd.DataFrame({"time": truth["time"], "unit": unit})
    for column, instrument in stations.INSTRUMENTS.items():
        table[column] = truth[column] + instrument["sd"] * wander(count, memory, rng)
    if meter:
        table["inlet_flow_m3_min"] = truth["inlet_flow_m3_min"] * (1 + METER_SD * wander(count, memory, rng))
    return table


def station(passport=stations.CURVES, limit=0.07, drives=(), **unit):
    """In UTC, with the passport's default tolerance."""
    passport = {key: value for key, value in passport.items() if key != "tolerance"}
    shops = stations.one_unit(passport, **unit)
    return stations.spec(
        passport, timezone="UTC", limits={"efficiency_feature": limit}, shops=shops, drives=drives
    )


def as_log(spec, table):
    return parse_readings(spec, simulator.as_csv(table), "log.csv")


def true_features(truth):
    """1 − η/η0 by month, against the first."""
    kept = (1 - truth["wear"]).groupby(truth["time"].dt.strftime("%Y-%m")).mean()
    return 1 - kept / kept.iloc[0]


def true_limit_date(truth, per_year, limit):
    first_month = truth["wear"][truth["time"].dt.strftime("%Y-%m") == f"{START:%Y-%m}"].mean()
    return START + pd.Timedelta(days=365.25 * (1 - (1 - limit) * (1 - first_month)) / per_year)


def history(spec, table, samples=None):
    return History(spec, spec.units["1"], table, GasHistory(spec.gas, samples), pd.Series(dtype=float))
