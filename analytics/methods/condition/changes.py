"""Findings that take months to see: a meter's passing excursion, and lasting shifts.

A machine wears slowly and does not heal by itself, so between maintenance events its distance from the
passport should change only gradually.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.methods.grouping import medians, rolling_quantile
from analytics.methods.history import History
from analytics.methods.sensors.findings import EFFICIENCY_SHIFT, METER_CONTRADICTION, METER_SHIFT, Finding
from units.files.times import local_clock
from units.physics.arrays import Bools, Columns, Floats, Times, groups, spans, take

_WINDOW = 91  # days with points: an excursion of less than half of this is the meter's
_SHIFT_DAYS = 10
_SIGMAS = 4.5
_LEAST_FLOW, _LEAST_HEAD, _CLEAR_HEAD = 0.04, 0.012, 0.04
_LEAST_EFFICIENCY = 0.025


@dataclass(frozen=True)
class _Days:
    """Daily medians of the residuals against the passport, and of how steeply its head falls."""

    firsts: Times
    lasts: Times
    head: pd.Series
    efficiency: pd.Series
    slope: pd.Series

    def finding(self, first: int, last: int, kind: str, quantity: str) -> Finding:
        return Finding(self.firsts[first], self.lasts[last], kind, quantity)


def check_meter(history: History, points: Columns) -> list[Finding]:
    """From metered points."""
    findings = []
    for days in _stretches(history, points):
        usual, usual_slope = _usual(days.head), _usual(days.slope)
        least = (_LEAST_FLOW * usual_slope).clip(_LEAST_HEAD, _CLEAR_HEAD)
        threshold = (_SIGMAS * _noise(days.head)).clip(lower=least)
        # A steady error of flow shows as more head where the curve is steeper, which is no change.
        by_load = (days.slope / usual_slope - 1).clip(-1, 1) * usual
        astray = _excursions(days, threshold, by_load)
        findings += [
            days.finding(first, end - 1, METER_CONTRADICTION, "meter") for first, end in spans(astray)
        ]
        limit = _step_limit(days.head, _CLEAR_HEAD) + _step(by_load)
        findings += [
            days.finding(at - 1, at, METER_SHIFT, "meter")
            for at in _shifts(days.head.mask(astray, usual), limit)
        ]
    return findings


def check_efficiency(history: History, points: Columns) -> list[Finding]:
    """From the points by passport flow, which exist for all days and owe nothing to a meter."""
    findings = []
    for days in _stretches(history, points):
        limit = _step_limit(days.efficiency, _LEAST_EFFICIENCY)
        findings += [
            days.finding(at - 1, at, EFFICIENCY_SHIFT, "efficiency") for at in _shifts(days.efficiency, limit)
        ]
    return findings


def _excursions(days: _Days, threshold: pd.Series, by_load: pd.Series) -> Bools:
    """An excursion passes the threshold on two days, and lasts while it stays at a third of that."""
    away = days.head - _usual(days.head)
    is_far = away.abs() > threshold + by_load.abs()
    if not is_far.any():
        return is_far.to_numpy()
    for order in (1, -1):  # beside a lasting step, a day is like those on one side of it
        side = days.head.iloc[::order].rolling(_WINDOW, _WINDOW // 2).median().iloc[::order]
        is_far &= ~((days.head - side).abs() <= threshold)
    # Fouling takes efficiency along with head; a meter's error hardly does.
    along = (days.efficiency - _usual(days.efficiency)) / away
    astray = np.zeros(len(away), bool)
    for sign in (1, -1):
        for first, end in spans((sign * away > threshold / 3).to_numpy()):
            far = first + np.flatnonzero(is_far.iloc[first:end])
            if far.size >= 2 and (
                along.iloc[far].median() < 0.5 or away.iloc[far].abs().median() > 2 * _CLEAR_HEAD
            ):
                inside = first + np.flatnonzero(sign * away.iloc[first:end] > threshold.iloc[first:end] / 2)
                astray[inside[0] : inside[-1] + 1] = True
    return astray


def _shifts(level: pd.Series, limit: pd.Series) -> Iterator[int]:
    """The first day after each lasting step."""
    if not (is_step := _step(level) > limit).any():
        return
    is_step = is_step.rolling(_SHIFT_DAYS, 1, center=True).max() > 0
    steepness = level.rolling(3, 1, center=True).median().diff().abs().to_numpy()
    for first, end in spans(is_step.to_numpy()):
        yield first + int(np.nanargmax(steepness[first:end]))


def _usual(daily: pd.Series) -> pd.Series:
    return pd.Series(rolling_quantile(daily.to_numpy(), _WINDOW))


def _noise(daily: pd.Series) -> pd.Series:
    """A day's sd, from changes over three days: sensors' errors last longer than one."""
    return 1.05 * _usual(daily.diff(3).abs())


def _step(daily: pd.Series) -> pd.Series:
    """How far the days from each day on are from those before it."""
    before = daily.rolling(_SHIFT_DAYS).median().shift()
    return (before.shift(-_SHIFT_DAYS) - before).abs()


def _step_limit(daily: pd.Series, least: float) -> pd.Series:
    return (_SIGMAS * 1.48 * _usual(_step(daily))).clip(lower=least)


def _stretches(history: History, points: Columns) -> Iterator[_Days]:
    """Between maintenance events and changes of passport."""
    times, zone = points["time"], history.station.zone
    breaks = [time for time, _kind in history.renewals]
    day = local_clock(times, zone).astype("datetime64[D]")
    for _stretch, rows in groups(np.sort([*breaks, *history.version_starts]).searchsorted(times, "right")):
        own, (dates, labels) = take(points, rows), np.unique(day[rows], return_inverse=True)
        if dates.size >= 2 * _SHIFT_DAYS:
            courses = own["head_residual"], own["efficiency_residual"], _head_slope(history, own)
            daily = [pd.Series(medians(values, labels)) for values in courses]
            midnights = pd.DatetimeIndex(dates.astype("datetime64[us]"))
            firsts, ends = (
                clock.tz_localize(zone, np.ones(len(clock), bool), "shift_forward")
                .tz_convert(None)
                .to_numpy()
                for clock in (midnights, midnights + pd.Timedelta(days=1))
            )
            yield _Days(firsts, ends - np.timedelta64(1, "us"), *daily)


def _head_slope(history: History, points: Columns) -> Floats:
    """How steeply the passport's head falls at the points' flows; never quite zero."""
    passport = history.machines[history.version_at(points["time"])[0]].passport
    flows = points["reduced_flow"] * np.array([[0.95], [1.05]])
    lower, higher = passport.at(flows, np.array(passport.nominal_speed)).head
    return np.maximum(np.log(lower / higher) / 0.1, 0.05)
