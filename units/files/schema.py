"""What the parts of the station file share: strictness, common types, and readable errors."""

import difflib
from datetime import UTC, date, datetime
from typing import Annotated, Any, TypeVar
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from units.errors import InputError, quoted
from units.text import gettext as _
from units.text import gettext_noop

FIRST_YEAR, LAST_YEAR = 1970, 2099
BAROMETER_RANGE_KPA = (50.0, 115.0)
_MOST_ERRORS = 8
_MESSAGES = {
    "extra_forbidden": gettext_noop("no such field"),
    "missing": gettext_noop("this field is required"),
    "greater_than": gettext_noop("it must be greater than %(gt)g"),
    "greater_than_equal": gettext_noop("it must be greater than or equal to %(ge)g"),
    "less_than": gettext_noop("it must be less than %(lt)g"),
    "less_than_equal": gettext_noop("it must be less than or equal to %(le)g"),
    "too_short": gettext_noop("too few items: the least is %(min_length)d"),
    "too_long": gettext_noop("too many items: the most is %(max_length)d"),
    "string_too_short": gettext_noop("it must not be empty"),
    "string_too_long": gettext_noop("too many characters: the most is %(max_length)d"),
    "string_pattern_mismatch": gettext_noop("a month is written as 2024-03"),
    "string_type": gettext_noop("text is expected"),
    "literal_error": gettext_noop("it must be %(expected)s"),
    "union_tag_invalid": gettext_noop("%(discriminator)s must be one of %(expected_tags)s"),
    "union_tag_not_found": gettext_noop("%(discriminator)s is required"),
    "finite": gettext_noop("a finite number is expected"),
    "float": gettext_noop("a number is expected"),
    "int": gettext_noop("a whole number is expected"),
    "bool": gettext_noop("true or false is expected"),
    **dict.fromkeys(("model", "dict"), gettext_noop("an object in braces is expected")),
    **dict.fromkeys(("list", "tuple"), gettext_noop("a list in brackets is expected")),
}
"""By the type of pydantic's error, or its first word."""


class Spec(BaseModel):
    """An unknown field is refused: a misspelt one would silently leave a default in force."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    def document(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)


def _storable(text: str) -> str:
    if any((ord(c) < 32 and c not in "\n\r\t") or 0xD800 <= ord(c) <= 0xDFFF for c in text):
        raise ValueError(_("control characters are not allowed"))
    return text


def _code(value: object) -> object:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    return " ".join(value.split()) if isinstance(value, str) else value


def _not_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(_("a number is expected"))
    return value


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError(_("the range is reversed or empty: the lower end comes first"))
    return ends


def _not_reversed(ends: tuple[float, float]) -> tuple[float, float]:
    return ends if ends[0] == ends[1] else _rising(ends)


def _fraction(value: float) -> float:
    if not 0 < value <= 1:
        raise ValueError(_("a fraction above 0 and up to 1 is expected, not a percentage"))
    return value


def _iso_time(value: object) -> object:
    if not isinstance(value, str | datetime):
        raise ValueError(_("a date or time in ISO 8601 is expected, such as 2024-03-31"))
    return datetime.fromisoformat(value) if isinstance(value, str) else value


def _of_our_era(moment: date) -> date:
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(
            _("the year must be %(first)d to %(last)d") % {"first": FIRST_YEAR, "last": LAST_YEAR}
        )
    return moment


Code = Annotated[str, Field(min_length=1, max_length=64), BeforeValidator(_code), AfterValidator(_storable)]
Name = Annotated[str, Field(max_length=200), AfterValidator(_storable)]
Note = Annotated[str, Field(max_length=2000), AfterValidator(_storable)]
Number = Annotated[float, Field(ge=-1e12, le=1e12), BeforeValidator(_not_boolean)]
Positive = Annotated[float, Field(gt=0, le=1e12), BeforeValidator(_not_boolean)]
Fraction = Annotated[Number, AfterValidator(_fraction)]
Month = Annotated[str, Field(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$")]
Factor = Annotated[Number, Field(ge=0.3, le=1.5)]
Pressure = Annotated[Number, Field(ge=0.1, le=50)]
GasTemperature = Annotated[Number, Field(ge=-40, le=100)]
AirTemperature = Annotated[Number, Field(ge=-60, le=60)]
AirPressure = Annotated[Number, Field(ge=BAROMETER_RANGE_KPA[0], le=BAROMETER_RANGE_KPA[1])]
Range = Annotated[tuple[Positive, Positive], AfterValidator(_rising)]
RangeOrPoint = Annotated[tuple[Positive, Positive], AfterValidator(_not_reversed)]
Moment = Annotated[datetime, BeforeValidator(_iso_time), AfterValidator(_of_our_era)]
Day = Annotated[date, AfterValidator(_of_our_era)]

S = TypeVar("S", bound=BaseModel)


def in_utc(moment: datetime, zone: ZoneInfo) -> datetime:
    """A time without an offset is in the station's zone."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)


def unknown_name(name: str, known: list[str]) -> str:
    """“'x' is unknown”, with the nearest known name or all of them."""
    if close := difflib.get_close_matches(name, known, n=1, cutoff=0.75):
        return _("%(name)s is unknown; did you mean %(close)s?") % {
            "name": quoted(name),
            "close": quoted(close[0]),
        }
    listed = ", ".join(known[:24]) + ("…" if len(known) > 24 else "")
    return _("%(name)s is unknown; the choices are: %(known)s") % {
        "name": quoted(name),
        "known": listed or "—",
    }


def validate(spec: type[S], document: object) -> S:
    try:
        return spec.model_validate(document)
    except ValidationError as error:
        problems = [_describe(problem, document) for problem in error.errors()[:_MOST_ERRORS]]
        raise InputError("\n".join(problems)) from None


def _describe(problem: Any, document: Any) -> str:
    path = ""
    for step in problem["loc"]:
        if (
            isinstance(document, dict)
            and step not in document
            and step in map(document.get, ("kind", "model"))
        ):
            continue  # the branch of a union, which is no level of the document
        path += f"[{step}]" if isinstance(step, int) else f".{step[:64]}"
        try:
            document = document[step]
        except (LookupError, TypeError):
            document = None
    message = problem["msg"].removeprefix("Value error, ")
    if own := _MESSAGES.get(problem["type"]) or _MESSAGES.get(problem["type"].partition("_")[0]):
        message = _(own) % problem.get("ctx", {})
    if isinstance(problem["input"], int | float) and problem["type"] != "extra_forbidden":
        message += " " + _("(found %(value)s)") % {"value": problem["input"]}
    return f"{path.lstrip('.')}: {message}" if path else message
