"""Meter findings that take months to see: a passing excursion, and a lasting shift."""

import numpy as np
import pandas as pd

from analytics.methods.history import History
from analytics.methods.sensors.findings import METER_CONTRADICTION, METER_SHIFT, Finding
from units.files.entry_specs import RENEWALS
from units.files.times import local_clock
from units.physics.arrays import groups, spans

_WINDOW = 91  # metered days: an excursion of less than half of this is the meter's
_LEAST_CHANGE, _SIGMAS = 0.04, 5
_SHIFT_DAYS = 7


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
        daily = points["head_residual"].iloc[rows].groupby(day[rows]).median()
        if len(daily) < 3 * _SHIFT_DAYS:
            continue
        starts = pd.DatetimeIndex(daily.index).as_unit("us")
        firsts, lasts = (
            _in_utc(starts + shift, history) for shift in (pd.Timedelta(0), pd.Timedelta(days=1))
        )
        lasts = lasts - np.timedelta64(1, "us")
        usual = daily.rolling(_WINDOW, 1, center=True).median()
        threshold = np.maximum(
            _SIGMAS * 1.05 * daily.diff().abs().rolling(_WINDOW, 1, center=True).median(), _LEAST_CHANGE
        )
        astray = ((daily - usual).abs() > threshold).to_numpy(copy=True)
        for order in (1, -1):  # beside a lasting step, a day is like those on one side of it
            side = daily.iloc[::order].rolling(_WINDOW, _WINDOW // 2).median().iloc[::order]
            astray &= ~((daily - side).abs() <= threshold).to_numpy()
        findings += [
            Finding(firsts[first], lasts[end - 1], METER_CONTRADICTION, "meter")
            for first, end in spans(astray)
            if end - first >= 2
        ]
        level = daily.mask(astray, usual)
        before = level.rolling(_SHIFT_DAYS).median().shift()
        is_shift = ((before.shift(-_SHIFT_DAYS) - before).abs() > threshold).to_numpy()
        for first, end in spans(is_shift):
            at = first + int(np.argmax(level.diff().abs().to_numpy()[first:end]))
            findings.append(Finding(firsts[at - 1], lasts[at], METER_SHIFT, "meter"))
    return findings


def _in_utc(clock: pd.DatetimeIndex, history: History) -> np.ndarray:
    earlier = np.ones(len(clock), bool)
    return clock.tz_localize(history.station.zone, earlier, "shift_forward").tz_convert(None).to_numpy()
