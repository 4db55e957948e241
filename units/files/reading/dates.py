"""Dates and times of day as they are written."""

import re
from datetime import date, datetime, timedelta
from typing import NamedTuple

from units.files.measures import pattern, skeleton

MICROSECOND, _EPOCH = timedelta(microseconds=1), datetime(1970, 1, 1)
_SECOND, _DAY = 10**6, 86_400 * 10**6
_SERIAL_EPOCH = 25_569  # a spreadsheet's number for 1970-01-01

_MONTHS = (
    "jan|січ|янв", "feb|лют|фев", "mar|бер|мар", "apr|кві|апр", "may|тра|ма[йя]", "jun|чер|июн",
    "jul|лип|июл", "aug|сер|авг", "sep|вер|сен", "oct|жов|окт", "nov|лис|ноя", "dec|гру|дек",
)  # fmt: skip
CLOCK = (
    r"\d\d?:\d\d(?::\d\d(?:[.,:]\d+)?)?(?:\s*[AaPp]\.?[Mm]\.?)?"
    r"(?:\s*(?:Z|(?:UTC|GMT)?\s*[+-]\d\d?(?::?\d\d)?|UTC|GMT))?"
)
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?P<mark>[:.-])(?P<minute>[0-5]\d)"
    r"(?:(?:(?P=mark)|[:.])(?P<second>[0-5]\d)(?:[.,:](?P<part>\d+))?)?"
    r"(?:\s*(?P<half>[ap])\.?m\.?)?\s*(?P<utc>z|utc|gmt)?\s*(?:(?P<sign>[+-])(?P<h>[01]?\d):?(?P<m>[0-5]\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_SPLIT = re.compile(rf"(.*?)(?<![\d:+-])({CLOCK})(?![\d:])(.*)", re.DOTALL)
_DOTTED_CLOCK = re.compile(r"(\S+\d)\s+(\d\d?[.-]\d\d(?:[.-]\d\d)?)")
_NUMERIC = re.compile(r"(\d{1,4})([./-])\s?(\d\d?)\2\s?(\d{4}|\d\d?)", re.ASCII)
_NAMED = (
    r"(?:(?P<day>\d\d?)[\s./-]*(?P<month>[^\W\d]{3,})|(?P<first>[^\W\d]{3,})[\s./-]*(?P<second>\d\d?)\b)"
    r"[\s.,/-]*(?P<year>\d{4}|\d\d)"
)
_ISO_WEST = re.compile(r"^(\d{4}-\d\d-\d\dT\d\d:\d\d)(?=-\d\d:?\d\d$)")
_INTERVAL = re.compile(r"\d\d?:\d\d\s*-\s*\d\d?:\d\d")  # such as 08:00-09:00, which looks like an offset
_SERIAL = re.compile(r"(\d{5})(?:[.,](\d+))?", re.ASCII)


class Ticks(NamedTuple):
    """Microseconds since 1970 or since midnight, on a local clock unless `is_utc`."""

    value: int
    is_utc: bool = False


def split_moment(cell: str) -> tuple[str, str]:
    """The date and the time of day; either may be empty."""
    cell = _ISO_WEST.sub(r"\1:00", cell)
    if match := _SPLIT.fullmatch(cell):
        return (match[1].rstrip("T_, ") + match[3]).strip(", "), match[2]
    match = _DOTTED_CLOCK.fullmatch(cell)
    return (match[1], match[2]) if match else (cell, "")


def looks_like_date(cell: str) -> bool:
    day = split_moment(cell)[0]
    return not day.replace(".", "", 1).replace(",", "", 1).isdigit() and any(
        parse_date(day, first) for first in (True, False)
    )


def looks_like_moment(cell: str) -> bool:
    day, clock = split_moment(cell)
    return looks_like_date(cell) if day else bool(clock)


def day_and_month(text: str) -> tuple[int, int, str] | None:
    """The first two numbers and their mark, of a date in which either may be the day."""
    match = _NUMERIC.fullmatch(_bare(text))
    return (int(match[1]), int(match[3]), match[2]) if match and len(match[1]) < 3 else None


def parse_date(text: str, day_first: bool) -> Ticks | None:
    """Also a spreadsheet's number of days, Unix time, and compact ISO 8601."""
    text = _bare(text)
    try:
        if match := _NUMERIC.fullmatch(text):
            return _numeric(match, day_first)
        if match := _SERIAL.fullmatch(text):
            return Ticks((int(match[1]) - _SERIAL_EPOCH) * _DAY + day_fraction(match[2] or "0"))
        if re.fullmatch(r"[0-9]{10}(\.[0-9]+)?|[0-9]{13}", text):
            return Ticks(
                round(float(text) * (1000 if len(text) == 13 and "." not in text else _SECOND)), True
            )
        if match := re.fullmatch(_NAMED, skeleton(text)):
            name = match["month"] or match["first"]
            month = next((i for i, own in enumerate(_MONTHS, 1) if pattern(own).match(name)), 0)
            return _midnight(_year(match["year"]), month, int(match["day"] or match["second"]))
        moment = datetime.fromisoformat(re.sub(r"^([0-9]{8})([0-9]{6})$", r"\1T\2", text))
        offset = moment.utcoffset()
        return Ticks(
            (moment.replace(tzinfo=None) - (offset or timedelta()) - _EPOCH) // MICROSECOND,
            offset is not None,
        )
    except (ValueError, OverflowError):
        return None


def parse_clock(text: str, *, is_hour: bool = False) -> Ticks | None:
    """`is_hour` is true in a column of its own, where 8 may stand for 8:00."""
    if match := re.fullmatch(r"0[.,]([0-9]+)|(?:24|1[0-9]|2[0-3]|0?[0-9])", text):
        is_fraction = match[1] is not None
        return (
            Ticks(day_fraction(match[1]) if is_fraction else int(text) * 3600 * _SECOND) if is_hour else None
        )
    if (match := _CLOCK.fullmatch(text)) is None or _INTERVAL.fullmatch(text):
        return None
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"] and hour <= 12:
        hour = hour % 12 + 12 * (match["half"].lower() == "p")
    count = (hour * 3600 + minute * 60 + second) * _SECOND + int((match["part"] or "").ljust(6, "0")[:6])
    offset = int((match["sign"] or "+") + "1") * (int(match["h"] or 0) * 3600 + int(match["m"] or 0) * 60)
    return Ticks(count - offset * _SECOND, bool(match["utc"] or match["sign"])) if count <= _DAY else None


def day_fraction(digits: str) -> int:
    """In microseconds: the roundest time that has these digits."""
    exact, doubt = float(f"0.{digits}") * _DAY, max(0.51 * _DAY / 10 ** min(len(digits), 20), 2000)
    steps = (step for step in (60 * _SECOND, _SECOND) if abs(round(exact / step) * step - exact) <= doubt)
    step = next(steps, 1000)
    return round(exact / step) * step


def _bare(text: str) -> str:
    return re.sub(r"\s*(?:р|г|року|года)?\.?$", "", text)


def _numeric(match: re.Match[str], day_first: bool) -> Ticks | None:
    a, b, c = int(match[1]), int(match[3]), int(match[4])
    if len(match[1]) == 4:
        return _midnight(a, b, c)
    if (
        len(match[1]) > 2 or len(match[4]) == 1 or (len(match[4]) == 2 and match[2] == "-")
    ):  # 24-03-31 could be either
        return None
    return _midnight(_year(match[4]), *((b, a) if day_first else (a, b)))


def _year(text: str) -> int:
    return int(text) + (0 if len(text) == 4 else 2000 if int(text) < 70 else 1900)


def _midnight(year: int, month: int, day: int) -> Ticks:
    return Ticks((date(year, month, day) - _EPOCH.date()).days * _DAY)
