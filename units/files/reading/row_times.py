"""The time of each row of a sheet, wherever its parts stand."""

import re
from collections.abc import Callable, Iterable
from datetime import tzinfo

import numpy as np
import pandas as pd

from units.errors import quoted
from units.files.read_options import find_zone
from units.files.reading.dates import looks_like_moment, split_moment
from units.files.reading.layout import Layout
from units.files.reading.moments import Moments
from units.files.reading.problems import Problems
from units.physics.arrays import Bools, Ints, Times
from units.text import gettext as _

_TURN, _DAY = np.timedelta64(2, "h"), np.timedelta64(1, "D")


class RowTimes:
    def __init__(
        self, layout: Layout, zone: tzinfo, problems: Problems, pieces: Callable[[], Iterable[pd.DataFrame]]
    ) -> None:
        self._time, self._date, self._offset = (layout.one(role) for role in ("time", "date", "offset"))
        options, self._problems = layout.options, problems
        self._zone = find_zone(layout.timezone) if layout.timezone else zone
        if self._time is None:
            self._time, self._date = self._date, None
        samples = [cell for cell in layout.heading.samples(self._time or 0) if looks_like_moment(cell)]
        has_only_clocks = bool(samples) and not any(split_moment(cell)[0] for cell in samples)
        self._carried = layout.title_date if self._date is None and has_only_clocks else None
        self._has_own_clock = self._date is not None or self._carried is not None
        dated = self._time if self._date is None else self._date
        self._moments = Moments(options.dates, lambda: (piece[dated] for piece in pieces()))

    def written(self, cells: pd.DataFrame) -> pd.Series:
        """Each row's time as the file has it."""
        parts = [
            cells[index].fillna("").str.strip() for index in (self._date, self._time) if index is not None
        ]
        return (parts[0] + " " + parts[1]).str.strip() if parts[1:] else parts[0]

    def read(self, cells: pd.DataFrame) -> tuple[Times, Bools, Bools]:
        """The times, NaT where there is none; which are local; and which have a date carried down."""
        clocks, carried = cells[self._time], np.zeros(len(cells), bool)
        if self._offset is not None:
            offsets = cells[self._offset].fillna("")
            clocks = clocks.fillna("").astype(str)
            if not self._has_own_clock:  # a workbook gives midnight as a bare date
                clocks = clocks.where(clocks.str.contains(":") | (clocks == ""), clocks + " 00:00")
            clocks = clocks + offsets.map({cell: _as_offset(cell) for cell in offsets.unique()})
        if not self._has_own_clock:
            return *self._moments.read(clocks), carried
        if clocks.str.fullmatch(r"[1-9]\d?\.\d\d", na=False).any():  # beside 8.30, 0.30 is no share of a day
            clocks = clocks.str.replace(r"^0\.(\d\d)$", r"0:\1", regex=True)
        dates = cells[self._date] if self._date is not None else pd.Series(np.nan, cells.index, object)
        carried = dates.isna().to_numpy()
        if carried.any():  # a sheet often gives the date once, in the day's first row
            dates = dates.ffill().fillna(self._carried or "")
        self._carried = str(dates.iloc[-1])
        return *self._moments.read(dates, clocks), carried

    def check_midnight(self, times: Times, carried: Bools, series: Ints, lines: Ints) -> None:
        """A shift's sheet may go on past midnight under the date on which it began."""
        if not self._has_own_clock:
            return
        order = np.argsort(series, kind="stable")
        steps = np.diff(times[order])[np.diff(series[order]) == 0]
        rows = order[1:][np.diff(series[order]) == 0]
        turns = steps > _TURN if (steps < np.timedelta64(0)).sum() > steps.size / 2 else steps < -_TURN
        if (wrong := rows[turns & carried[rows]]).size:
            raise self._problems.error(
                lines[wrong[0]], _("the row has no date, and its time has passed midnight. Add the date.")
            )
        back, onward = steps < np.timedelta64(0), steps[steps > np.timedelta64(0)]
        beyond = steps[back] + _DAY
        if (
            0 < beyond.size <= onward.size
            and ((beyond > np.timedelta64(0)) & (beyond <= onward.min() * 2)).all()
        ):
            is_repeat = pd.DataFrame({"series": series, "time": times}).duplicated().to_numpy()
            if (wrong := rows[back & ~is_repeat[rows]]).size:
                cause = _(
                    "the time has passed midnight, but the date has not changed. Correct the date, or sort "
                    "the rows."
                )
                raise self._problems.error(lines[wrong[0]], cause)

    def in_utc(
        self, cells: pd.DataFrame, times: Times, is_local: Bools, has_values: Bools
    ) -> tuple[Times, Times]:
        """Each row's moment, and the later one that it may be in an hour that the clocks repeat.

        Both are NaT for an empty row in the hour that the clocks skip.
        """
        earlier, later = times.copy(), times.copy()
        if is_local.any():
            clock = pd.DatetimeIndex(times[is_local])
            both = [
                clock.tz_localize(self._zone, np.full(clock.size, summer), "NaT").tz_convert(None).to_numpy()
                for summer in (True, False)
            ]
            earlier[is_local], later[is_local] = np.minimum(*both), np.maximum(*both)
        if (skipped := np.isnat(earlier) & has_values).any():
            cause = _(
                "there is no such time in %(zone)s as %(cell)s: the clocks went forward. If the log keeps "
                "UTC or "
                "winter time all year, say so (--timezone UTC or +02:00)."
            )
            values = {"zone": self._zone, "cell": quoted(self.written(cells[skipped]).iloc[0])}
            raise self._problems.error(cells.index[skipped][0], cause % values)
        return earlier, later


def _as_offset(cell: str) -> str:
    """+02:00 as it is, and 2 or 5,5 as hours."""
    text = cell.strip(" '")
    if text.startswith("-") and ":" in text:
        return f" UTC{text}"
    if not re.fullmatch(r"[+-]?\d\d?([.,]\d+)?", text):
        return text
    hours, minutes = divmod(round(60 * abs(float(text.replace(",", ".")))), 60)
    return f" UTC{'-' if text.startswith('-') else '+'}{hours:02}:{minutes:02}"
