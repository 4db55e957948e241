"""Units of measure as people write them, in Ukrainian, Russian and English."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

_ALIKE = str.maketrans("авеёєкмнорстухіїѕ−–—·", "abeeekmhopctyxiis---.", "'’ʼ`\ufeff\u200b")


def skeleton(text: str) -> str:
    """In lower case, with each Cyrillic letter that looks like a Latin one made that."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_ALIKE).split())


@cache
def pattern(expression: str) -> re.Pattern[str]:
    """A regular expression in lower case, for skeletons."""
    return re.compile(expression.translate(_ALIKE))


def _word(expression: str) -> re.Pattern[str]:
    return pattern(rf"(?<![^\W_])(?:{expression})(?![^\W_])")


_PER = r"\s*(?:/|\sper\s|\sна\s|\sза\s|\sв\s|_)\s*"
_TIMES = {
    "s": "с|сек|s|sec",
    "min": "хв|мин|min",
    "h": "год|ч|час|h|hr|hour",
    "d": "доб[ау]?|сут(?:ки)?|d|day",
}
_TIME = "|".join(f"(?P<{name}>{spellings})" for name, spellings in _TIMES.items())
_VOLUME = _word(
    r"(?:(?P<thousand>тис|тыс|thousand|1000|10\^?3|k)|(?P<million>млн|million|mln|10\^?6))?[.\s*]*"
    r"(?:(?P<normal>н|норм|n)|(?P<standard>ст|станд|s|std|standard))?[.\s]*"
    rf"(?:м\^?3|м\.?\s?куб\.?|куб\.?\s?м){_PER}(?:{_TIME})"
)
_MASS = _word(rf"(?:(?P<kg>кг|kg)|т|tonnes?){_PER}(?:{_TIME})")
_REFERENCE = _word(r"(?:@|при|at|за)?\s*(0|15|20)\s*(?:°|о|deg|град\.?)?\s*с")
_PRESSURES = {
    "kgf/cm2": r"(?:кгс?|kgf?|kp)\s*/\s*(?:см\^?2|кв\.?\s?см)",
    "kgf/m2": r"(?:кгс?|kgf?)\s*/\s*м\^?2",
    "mmHg": r"мм\.?\s*(?:рт\.?\s*ст|hg)|torr",
    "mmH2O": r"мм\.?\s*(?:вод\.?\s*ст|h2o)",
    "inHg": r"in\.?\s?hg",
    "MPa": "мпа|mpa",
    "kPa": "кпа|kpa",
    "hPa": "hpa",
    "mbar": "мбар|mbar",
    "bar": "бар|bar",
    "psi": "psi",
    "Pa": "па|pa",
}
_OTHERS = {
    "mmscmd": "mmscmd|mmscm/d|mcm/d|mcmd",
    "kg/m3": r"(?:кг|kg)\s*/\s*(?:ст\.?\s?|s)?м\^?3",
    "rpm": rf"(?:об|r|rev|1)\.?{_PER}(?:хв|мин|min)|rpm|(?:хв|мин|min)\^?-1",
    "rad/s": "рад/с|rad/s",
    "Hz": "гц|hz",
    "ppm": "ppm",
    "fraction": r"(?:мол\w*\.?\s*|mol\w*\s*)?(?:частка|доля|fraction)",
}
_PERCENT = pattern(r"(?:(?:мол\w*|mol\w*|об|vol)\.?\s*)?%(?:\s*(?:мол\w*|mol\w*|об|vol))?")
_DEGREES = {
    name: pattern(rf"(?:°\s*|(?<![^\W_])(?:deg\w*\.?\s*|град\w*\.?\s*|о|0)?)(?:{letter})(?![^\W_])")
    for name, letter in (("degC", "с|celsius"), ("K", "к|kelvin"), ("degF", "f"))
}


@dataclass(frozen=True)
class Written:
    """A unit of measure found in a text, by its name in `quantities`, and the text without it.

    `gauge` is None unless the unit says so. `is_standard` is true of a volume at stated conditions.
    """

    uom: str | None
    rest: str
    gauge: bool | None = None
    is_standard: bool = False


def find_uom(text: str) -> Written:
    """`text` is a skeleton."""
    if match := _VOLUME.search(text):
        return _volume(match, _without(match, text))
    if match := _MASS.search(text):
        return Written(f"{'kg' if match['kg'] else 't'}/{_time(match)}", _without(match, text))
    for name, spellings in _PRESSURES.items():
        if match := _word(rf"(?:{spellings})(?P<basis>[ag])?").search(text):
            return Written(name, _without(match, text), {"g": True, "a": False}.get(match["basis"]))
    if match := _word(r"ата|ати|ат(?=\W*$)").search(text):
        return Written("kgf/cm2", _without(match, text), {"ata": False, "atи": True}.get(match[0]))
    expressions = (
        {name: _word(spellings) for name, spellings in _OTHERS.items()} | {"mol%": _PERCENT} | _DEGREES
    )
    for name, expression in expressions.items():
        if match := expression.search(text):
            return Written(name, _without(match, text), is_standard=name == "mmscmd")
    return Written(None, text)


def _volume(match: re.Match[str], rest: str) -> Written:
    celsius = "0" if match["normal"] else None
    if reference := _REFERENCE.search(rest):
        celsius, rest = reference[1], _without(reference, rest)
    size = "1000" if match["thousand"] else "1e6" if match["million"] else ""
    name = f"{size}m3/{_time(match)}" + (f"@{celsius}C" if celsius in ("0", "15") else "")
    return Written(name, rest, is_standard=bool(celsius or match["standard"]))


def _time(match: re.Match[str]) -> str:
    return next(name for name in _TIMES if match[name])


def _without(match: re.Match[str], text: str) -> str:
    return f"{text[: match.start()]} {text[match.end() :]}"
