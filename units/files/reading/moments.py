"""Columns of cells to moments. Whether the day or the month comes first is settled by the whole column."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from units.errors import InputError, quoted
from units.files.reading.dates import Ticks, day_and_month, parse_clock, parse_date, split_moment
from units.files.schema import FIRST_YEAR, LAST_YEAR
from units.physics.arrays import Bools, Ints, Times
from units.text import gettext as _

_UNIFORM = re.compile(r"(?P<clock>\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?)(?P<offset>Z|[+-]\d\d:\d\d)?\n")
_SHAPE = np.frombuffer(bytes.maketrans(b"123456789+", b"000000000-"), np.uint8)
_NAT = np.iinfo(np.int64).min
_ERA = np.datetime64(f"{FIRST_YEAR}"), np.datetime64(f"{LAST_YEAR + 1}")


class Moments:
    """`all_dates` gives the column's cells anew, in pieces, when the first ones do not settle the order."""

    def __init__(self, order: str | None, all_dates: Callable[[], Iterable[pd.Series]]) -> None:
        self._day_first, self._all_dates = None if order is None else order == "dmy", all_dates
        self._is_told = order is not None

    def read(self, dates: pd.Series, clocks: pd.Series | None = None) -> tuple[Times, Bools]:
        """Each row's time, NaT if it has none, and whether that is a local clock's and not UTC."""
        texts = dates.fillna("").to_numpy(object)
        times, is_local = (clocks is None and _read_uniform(texts)) or self._read_any(texts, clocks)
        times[~((times >= _ERA[0]) & (times < _ERA[1]))] = np.datetime64("NaT")
        return times, is_local

    def _read_any(self, texts: NDArray[Any], clocks: pd.Series | None) -> tuple[Times, Bools]:
        index, distinct = pd.factorize(texts)
        parts = np.array([split_moment(cell.strip()) for cell in distinct.tolist()], object).reshape(-1, 2)
        self._settle_order(set(parts[:, 0]))
        day, day_is_utc = _ticks(parts[:, 0], lambda text: parse_date(text, self._day_first is not False))
        if clocks is None:
            clock, is_utc = (
                own[index] for own in _ticks(parts[:, 1], lambda t: parse_clock(t) if t else Ticks(0))
            )
        else:
            clock, is_utc = _ticks(clocks.fillna("").to_numpy(object), _own_clock)
        day = day[index]
        ticks = np.where((day == _NAT) | (clock == _NAT), _NAT, day + clock)
        return ticks.astype("datetime64[us]"), ~(is_utc | day_is_utc[index]).astype(bool)

    def _settle_order(self, dates: set[str]) -> None:
        pairs = {date: pair for date in dates if (pair := day_and_month(date))}
        if self._is_told or not pairs:
            return
        if date := _with_year_first(pairs):
            message = _(
                "The year may come first in %(date)s. Write it in full or, if it comes last, "
                "say whether day or month is first (--dates)."
            )
            raise InputError(message % {"date": quoted(date)})
        shown = _orders(pairs)
        if not shown and self._day_first is None:
            cells = (set(piece.dropna().unique()) for piece in self._all_dates())
            days = ({split_moment(cell.strip())[0] for cell in own} for own in cells)
            shown = next(
                filter(None, (_orders({d: p for d in own if (p := day_and_month(d))}) for own in days)), {}
            )
        if len(shown.keys() | ({self._day_first} - {None})) > 1:
            message = _(
                "The dates have the day first in some rows and the month first in others, as in %(date)s."
            )
            raise InputError(
                message % {"date": quoted(shown[not (self._day_first is None or self._day_first)])}
            )
        if shown or self._day_first is not None:
            self._day_first = next(iter(shown), self._day_first)
        elif doubtful := sorted(date for date, (a, b, mark) in pairs.items() if a != b and mark != "."):
            message = _(
                "No date in the column shows whether day or month comes first in %(date)s. Say which "
                "(--dates dmy "
                "or mdy), or write dates as 2024-03-31."
            )
            raise InputError(message % {"date": quoted(doubtful[0])})
        elif any(a != b for a, b, _mark in pairs.values()):
            self._day_first = True  # nobody writes the month first with dots


def _orders(pairs: dict[str, tuple[int, int, str]]) -> dict[bool, str]:
    """Each order that some date proves, as whether the day is first, with such a date."""
    return {a > b: date for date, (a, b, _mark) in sorted(pairs.items()) if min(a, b) <= 12 < max(a, b) <= 31}


def _with_year_first(pairs: dict[str, tuple[int, int, str]]) -> str | None:
    """One of dates such as 24/03/14 and 24/03/15: their last part moves as a day does, and not as a year."""
    short = sorted(date for date in pairs if re.search(r"[./]\s?(0[1-9]|[12]\d|3[01])$", date))
    starts, ends = {pairs[date][:2] for date in short}, {date[-2:] for date in short}
    years = {first for first, _second in starts}
    is_likely = min(years, default=0) >= 10 and len(ends) > len(years) and len(short) >= 2 * len(starts)
    return short[0] if is_likely else None


def _own_clock(cell: str) -> Ticks | None:
    """A spreadsheet may put a date of about 1900 before it; the day after is how it keeps 24:00."""
    date, clock = split_moment(cell.strip())
    if date == "1900-01-01" and not clock.strip("0:"):
        return parse_clock("24:00")
    return parse_clock(clock or date, is_hour=True)


def _ticks(texts: NDArray[Any], parse: Callable[[str], Ticks | None]) -> tuple[Ints, Ints]:
    index, distinct = pd.factorize(texts)
    parsed = np.array([parse(text) or (_NAT, 0) for text in distinct.tolist()], np.int64).reshape(-1, 2)
    return parsed[index, 0], parsed[index, 1]


def _read_uniform(texts: NDArray[Any]) -> tuple[Times, Bools] | None:
    """As `_read_any`, but several times as fast, if all cells have one plain ISO form; otherwise None."""
    joined = "\n".join([*texts.tolist(), ""])
    match = _UNIFORM.match(joined)
    if not match or not joined.isascii() or len(joined) != match.end() * texts.size:
        return None
    chars = np.frombuffer(joined.encode(), np.uint8).reshape(texts.size, -1)
    shapes = _SHAPE[chars]
    if (shapes != shapes[0]).any():
        return None
    try:
        times = (
            chars[:, : match.end("clock")]
            .copy()
            .view(f"S{match.end('clock')}")[:, 0]
            .astype("datetime64[us]")
        )
    except ValueError:
        return None
    if len(match["offset"] or "") > 1:
        signs, digits = chars[:, -7], chars[:, [-6, -5, -3, -2]].astype(int) - ord("0")
        minutes = digits @ [600, 60, 10, 1]
        if (minutes >= 24 * 60).any():
            return None
        times -= (np.where(signs == ord("-"), -minutes, minutes)).astype("timedelta64[m]")
    return times, np.full(texts.size, not match["offset"])
