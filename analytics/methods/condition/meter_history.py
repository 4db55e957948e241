"""Meter findings that take months to see: a passing excursion, and a lasting shift."""

import numpy as np
import pandas as pd

from analytics.methods.history import History
from analytics.methods.sensors.findings import METER_CONTRADICTION, METER_SHIFT, Finding
from units.files.entry_specs import RENEWALS
from units.files.times import local_clock
from units.physics.arrays import Floats, Times, groups, spans

_WINDOW = 91  # metered days: an excursion of less than half of this is the meter's
_LEAST_CHANGE, _SIGMAS = 0.04, 5
_SHIFT_DAYS = 10


def check_meter_history(history: History, points: pd.DataFrame) -> list[Finding]:
    """Each day's head against the passport's at the metered flow, between maintenance events.

    A machine wears slowly and does not heal by itself, so a step that later goes back is the meter's.
    """
    times = points["time"].to_numpy()
    breaks = [history.moment(event.time) for event in history.unit.events if event.kind in RENEWALS]
    stretch = np.sort([*breaks, *history.version_starts]).searchsorted(times, "right")
    day = local_clock(times, history.station.zone).astype("datetime64[D]")
    findings = []
    for _stretch, rows in groups(stretch):
        own = points.iloc[rows]
        days = own[["head_residual"]].assign(slope=_head_slope(history, own)).groupby(day[rows]).median()
        if len(days) >= 3 * _SHIFT_DAYS:
            findings += _check_days(history, days["head_residual"], days["slope"])
    return findings


def _check_days(history: History, daily: pd.Series, slope: pd.Series) -> list[Finding]:
    starts = pd.DatetimeIndex(daily.index).as_unit("us")
    firsts, lasts = (
        _in_utc(starts, history),
        _in_utc(starts + pd.Timedelta(days=1), history) - np.timedelta64(1, "us"),
    )
    usual, noise = _usual(daily), 1.05 * _usual(daily.diff().abs())
    threshold = np.maximum(_SIGMAS * noise, _LEAST_CHANGE)
    # A steady error of flow shows as more head where the curve is steeper, which is no change.
    by_load = (slope / _usual(slope) - 1).clip(-1, 1) * usual

    astray = ((daily - usual).abs() > threshold + by_load.abs()).to_numpy(copy=True)
    for order in (1, -1):  # beside a lasting step, a day is like those on one side of it
        side = daily.iloc[::order].rolling(_WINDOW, _WINDOW // 2).median().iloc[::order]
        astray &= ~((daily - side).abs() <= threshold).to_numpy()
    findings = [
        Finding(firsts[first], lasts[end - 1], METER_CONTRADICTION, "meter")
        for first, end in spans(astray)
        if end - first >= 2
    ]

    level = daily.mask(astray, usual)
    is_step = (_step(level) > threshold + _step(by_load)).rolling(_SHIFT_DAYS, 1, center=True).max() > 0
    for first, end in spans(is_step.to_numpy()):
        at = first + int(np.nanargmax(level.diff().abs().to_numpy()[first:end]))
        findings.append(Finding(firsts[at - 1], lasts[at], METER_SHIFT, "meter"))
    return findings


def _usual(daily: pd.Series) -> pd.Series:
    return daily.rolling(_WINDOW, 1, center=True).median()


def _step(daily: pd.Series) -> pd.Series:
    """How far the days from each day on are from those before it."""
    before = daily.rolling(_SHIFT_DAYS).median().shift()
    return (before.shift(-_SHIFT_DAYS) - before).abs()


def _head_slope(history: History, points: pd.DataFrame) -> Floats:
    """How steeply the passport's head falls at the points' flows; never quite zero."""
    passport = history.machines[history.version_at(points["time"].to_numpy())[0]].passport
    flows = points["reduced_flow"].to_numpy() * np.array([[0.95], [1.05]])
    lower, higher = passport.at(flows, np.array(passport.nominal_speed)).head
    return np.maximum(np.log(lower / higher) / 0.1, 0.05)


def _in_utc(clock: pd.DatetimeIndex, history: History) -> Times:
    earlier = np.ones(len(clock), bool)
    return clock.tz_localize(history.station.zone, earlier, "shift_forward").tz_convert(None).to_numpy()
