"""Cells to moments in UTC, and back to ISO 8601 in a station's zone."""

import re
from datetime import UTC, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from units.errors import InputError, quoted
from units.files.schema import FIRST_YEAR, LAST_YEAR
from units.physics.arrays import Bools, Ints, Times, groups
from units.text import gettext as _

_EPOCH, _EPOCH_UTC = datetime(1970, 1, 1), datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_UNIFORM = re.compile(r"(?P<clock>\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?)(?P<offset>Z|[+-]\d\d:\d\d)?\n")
_SHAPE = np.frombuffer(bytes.maketrans(b"123456789+", b"000000000-"), np.uint8)
_SPELLED = re.compile(
    r"(?P<a>\d{1,4})(?P<mark>[./-])(?P<b>\d\d?)(?P=mark)(?P<c>\d{4}|\d\d?)"
    r"(?:(?:T|,?\s+)(?P<hour>\d\d?)(?P<rest>:\d\d(?::\d\d(?:[.,]\d+)?)?)\s*(?P<half>[AP]M)?)?"
    r"\s*(?P<offset>Z|UTC|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)


def looks_like_time(cell: object) -> bool:
    return isinstance(cell, str) and _SPELLED.fullmatch(cell.strip()) is not None


def read_times(cells: pd.Series, series: Ints, zone: ZoneInfo, warnings: list[str]) -> Times:
    """`series` tells whose row each is: the hour that a clock change repeats is settled for each apart."""
    texts = cells.fillna("").to_numpy(object)
    times, local = _read_uniform(texts) or _read_any(texts, cells.index)
    times[local] = _localise(times[local], cells[local], series[local], zone, warnings)
    return times


def local_clock(times: Times, zone: ZoneInfo) -> Times:
    """What the zone's clocks show."""
    return pd.DatetimeIndex(times, tz=UTC).tz_convert(zone).tz_localize(None).to_numpy()


def format_times(times: Times, zone: ZoneInfo) -> list[str]:
    local = local_clock(times, zone)
    whole = (local == local.astype("datetime64[s]")).all()
    clocks = local.astype("datetime64[s]").astype("S19") if whole else local.astype("S26")
    index, offsets = pd.factorize((local - times) // np.timedelta64(1, "m"))
    suffixes = [
        f"{'-' if offset < 0 else '+'}{abs(offset) // 60:02}:{abs(offset) % 60:02}\n" for offset in offsets
    ]
    return np.strings.add(clocks, np.array(suffixes, "S7")[index]).tobytes().decode().splitlines()


def _read_uniform(texts: NDArray[Any]) -> tuple[Times, Bools] | None:
    """As `_read_any`, but five times as fast, if all cells have one plain ISO form; otherwise None."""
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
    if times.min() < np.datetime64(f"{FIRST_YEAR}") or times.max() >= np.datetime64(f"{LAST_YEAR + 1}"):
        return None
    return times, np.full(texts.size, not match["offset"])


def _read_any(texts: NDArray[Any], lines: pd.Index) -> tuple[Times, Bools]:
    """Each cell's time, and whether that is a local clock's and not UTC."""
    index, distinct = pd.factorize(texts)
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(index), prepend=-1))
    moments = _parse([cell.strip() for cell in distinct.tolist()], lines[firsts].tolist())
    ticks = [(moment - (_EPOCH_UTC if moment.tzinfo else _EPOCH)) // _MICROSECOND for moment in moments]
    local = [moment.tzinfo is None for moment in moments]
    return np.array(ticks, "datetime64[us]")[index], np.array(local, bool)[index]


def _refusal(line: int, cell: str, cause: str) -> InputError:
    return InputError(
        _("line %(line)d, time %(cell)s: %(cause)s") % {"line": line, "cell": quoted(cell), "cause": cause}
    )


def _parse(cells: list[str], lines: list[int]) -> list[datetime]:
    moments, day_first = [], None
    for cell, line in zip(cells, lines, strict=True):
        try:
            moment = datetime.fromisoformat(cell)
        except ValueError:
            match = _SPELLED.fullmatch(cell)
            if match and len(match["a"]) < 4 and day_first is None:
                day_first = _day_comes_first(cells, lines)
            try:
                moment = _from_parts(match, bool(day_first))
            except (ValueError, OverflowError):
                cause = _("not a date and time. Write it as 2024-03-31 14:05 or 31.03.2024 14:05.")
                raise _refusal(line, cell, cause) from None
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            cause = _("the year must be %(first)d to %(last)d") % {"first": FIRST_YEAR, "last": LAST_YEAR}
            raise _refusal(line, cell, cause)
        moments.append(moment)
    return moments


def _day_comes_first(cells: list[str], lines: list[int]) -> bool:
    """Decided from the whole column. Only dates with dots are always written day first."""
    dates = [m for m in map(_SPELLED.fullmatch, cells) if m and len(m["a"]) < 4]
    if any(int(date["a"]) > 12 for date in dates) or all(date["mark"] == "." for date in dates):
        return True
    if any(int(date["b"]) > 12 for date in dates):
        return False
    for date in dates:
        if int(date["a"]) != int(date["b"]):
            cause = _("no date in the column shows whether day or month comes first. Write it as 2024-03-31.")
            raise _refusal(lines[cells.index(date.string)], date.string, cause)
    return True


def _from_parts(match: re.Match[str] | None, day_first: bool) -> datetime:
    if match is None:
        raise ValueError
    a, b, c = (int(match[part]) for part in "abc")
    if len(match["a"]) == 4:
        year, month, day = a, b, c
    elif len(match["c"]) == 4 or (len(match["c"]) == 2 and match["mark"] != "-"):  # 24-03-31 could be either
        year = c if len(match["c"]) == 4 else c + (2000 if c < 70 else 1900)
        month, day = (b, a) if day_first else (a, b)
    else:
        raise ValueError
    hour, rest = int(match["hour"] or 0), match["rest"] or ":00"
    if match["half"] and hour <= 12:
        hour = hour % 12 + 12 * (match["half"].upper() == "PM")
    if hour > 24 or (hour == 24 and rest.strip(":0.,")):
        raise ValueError
    offset = (match["offset"] or "").upper().replace("UTC", "Z")
    return datetime.fromisoformat(f"{year:04}-{month:02}-{day:02}T00{rest}{offset}") + timedelta(hours=hour)


def _localise(clock: Times, cells: pd.Series, series: Ints, zone: ZoneInfo, warnings: list[str]) -> Times:
    readings = [
        pd.DatetimeIndex(clock)
        .tz_localize(zone, ambiguous=np.full(clock.size, summer), nonexistent="NaT")
        .tz_convert(None)
        .to_numpy()
        for summer in (True, False)
    ]
    earlier, later = np.minimum(*readings), np.maximum(*readings)
    if (skipped := np.isnat(earlier)).any():
        cause = _(
            "there is no such time in %(zone)s, where the clocks went forward. If the log keeps UTC or "
            "winter time all year, write its offset after each time."
        )
        raise _refusal(cells.index[skipped][0], cells[skipped].iloc[0], cause % {"zone": zone.key})
    twice = np.flatnonzero(earlier != later)
    newest_first = clock.size > 1 and (np.diff(clock) < 0).sum() > (np.diff(clock) > 0).sum()
    days = clock[twice].astype("datetime64[D]").astype(np.int64)
    doubtful = []
    for _key, members in groups(series[twice].astype(np.int64) << 20 | days):
        rows = twice[members[::-1] if newest_first else members]
        second, certain = _second_pass(clock[rows])
        earlier[rows[second]] = later[rows[second]]
        doubtful += [] if certain else [rows[0]]
    if doubtful:
        warnings.append(
            _(
                "line %(line)d: the clocks showed %(cell)s twice, and the order of rows does not tell which "
                "is meant. The first row with such a time is taken as the earlier."
            )
            % {"line": cells.index[doubtful[0]], "cell": quoted(cells.iloc[doubtful[0]])}
        )
    return earlier


def _second_pass(clock: Times) -> tuple[Bools, bool]:
    """Which rows of a repeated hour come after the clocks went back, and whether their order shows it."""
    turns = np.flatnonzero(np.diff(clock) <= np.timedelta64(0))
    if turns.size == 1:
        return np.arange(clock.size) > turns[0], True
    return pd.Index(clock).duplicated(), False
