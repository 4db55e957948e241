"""What a header written by a person means.

Every word of it must be known. So "oil pressure at inlet" is not taken for the suction pressure.
"""

import re
from dataclasses import dataclass

from units.files.measures import Written, find_uom, pattern, skeleton
from units.files.quantities import QUANTITIES

_ROLES = {
    "date": "дата|date|день|day|доба|сутки|дата відбору|дата отбора|sample date",
    "time": r"час|время|time ?(?:stamp|string)?|date ?(?:and )?time|дата (?:[іиї] |та )?(?:час|время)|"
    r"годин[аи]|hour|год|часы|(?:мітка|метка) (?:часу|времени)|source ?timestamp|ts|t stamp",
    "offset": "utc offset|offset|time ?zone|часовий пояс|часовой пояс",
    "ignore": "time ms",  # WinCC's second spelling of the time
    "unit": r"(?:номер |no |станційний |станционный )?"
    r"(?:unit|гпа|gpa|агрегат[ау]?|compressor)(?: no| id| code)?",
    "tag": r"(?:var|tag|item|point|signal) ?(?:name|id)?|name|variable|parameter|"
    r"тег|параметр|сигнал|(?:імя|имя) тега",
    "value": r"(?:var|tag)? ?val(?:ue)?|real ?value|значення|значение",
    "uom": r"uom|units|eng ?units?|unit of measure|"
    r"од вим\w*|одиниц\w+(?: виміру)?|ед изм\w*|единиц\w+(?: измерения)?",
    "quality": r"(?:tag|opc)? ?quality(?: ?code)?|valid(?:ity)?|status(?: ?code)?|"
    r"questionable|quality ?detail|data ?integrity|"
    r"(?:якість|качество)(?: \w+)?|достовірність|достоверность|статус",
}
_ROLE_REMARKS = (
    "utc|local|місцевий|местное|київський|"
    "год хв|ч мин|hh mm(?: ss)?|чч мм|гг хх|dd mm yyyy|дд мм (?:рррр|гггг)"
)
_WORDS = {
    "pressure": r"тиск|давл\w*|press\w*|p",
    "temperature": r"темп\w*|temp\w*|тра|t",
    "speed": r"оберт\w*|оборот\w*|вращ\w*|speed|rotation\w*",
    "n": "n",
    "flow": r"витрат[аи]|расход|продуктивність|производительность|подача|flow(?:rate)?|throughput|q",
    "drop": r"перепад|dp|δp|differential|drop",
    "confuser": r"конфузор\w*|конф|confus[eo]r",
    "density": "густина|щільність|плотность|density|ρ|rho",
    "in": r"вхід\w*|вход\w*|вх|всмокт\w*|всас\w*|вс|inlet|suction|suct?|in|перед|до",
    "out": r"вихід\w*|виход\w*|выход\w*|вих|вых|нагнітанн\w*|нагнетани\w*|нагн?|"
    r"outlet|disch\w*|out|після|после",
    "gauge": r"надл\w*|изб\w*|ман|маном\w*|ga(?:u)?ge|g",
    "absolute": r"абс\w*|abs\w*|a",
    "fuel": r"палив\w*|пал|топл\w*|fuel|пг|тг",
    "air": r"повітр\w*|пов|возд\w*|air|ambient|amb|outside|outdoor|"
    r"зовн\w*|наруж\w*|нар|нв|навкол\w*|окруж\w*",
    "atmosphere": r"атм\w*|баром\w*|baro\w*",
    "turbine": r"турбін\w*|турбин\w*|turbine|ст",
    "exhaust": r"вихлоп\w*|выхлоп\w*|exhaust|відхідн\w*|уходящ\w*",
    "standard": r"станд\w*|су|комерц\w*|коммерч\w*|standard|std|commercial",
    "normal": r"норм\w*|ну|normal",
    "actual": r"обємн\w*|объемн\w*|факт\w*|робоч\w*|рабоч\w*|actual|volum\w*",
    "": r"газ[ауі]?|газ[іо]в|gas|на|at|the|of|за|при|в|у|частота|швидкість|скорость|rate|мас+ов\w+|mass|"
    r"нагнітач\w*|нагнетател\w*|компрес+ор\w*|вцн|цбн|вн|compressor|"
    r"гпа|gpa|агрегат\w*|unit|ротора|вала?у?|rotor|shaft|"
    r"умов\w*|услов\w*|conditions|силов\w+|power|середовища|среды|вміст|содержание|content",
}
_COMPONENTS = {
    "methane": "метан|ch4|c1",
    "ethane": "етан|этан|c2h6|c2",
    "propane": "пропан|c3h8|c3",
    "isobutane": "[іи](?:зо)? ?бутан|i(?:so)? ?butane|[iи] ?c4(?:h10)?",
    "n_butane": "н ?бутан|n ?butane|[nн] ?c4(?:h10)?",
    "isopentane": "[іи](?:зо)? ?пентан|i(?:so)? ?pentane|[iи] ?c5(?:h12)?",
    "n_pentane": "н ?пентан|n ?pentane|[nн] ?c5(?:h12)?",
    "hexane": "гексани?|гексаны|hexanes|c6(?:h14)?",
    "nitrogen": "азот|n2",
    "carbon_dioxide": r"co2|carbon dioxide|д[іи]оксид (?:вуглецю|углерода)|(?:вуглекислий|углекислый) газ",
    "hydrogen": "водень|водород|h2",
    "oxygen": "кисень|кислород|o2",
    "helium": "гелій|гелий",
    "hydrogen_sulfide": "сірководень|сероводород|h2s",
}
_SHORT = (
    r"(?<![^\W_])(?P<kind>[ptqn])"
    r"(?P<rest>вх|вих|вых|вс|нагн?|in|out|атм|бар|пг|тг|пов|нв|нар|зовн|air|ком|н|в|s|d|1|2)(?![^\W_])"
)
_SHORT_WORDS = {
    "1": "in",
    "s": "in",
    "d": "out",
    "b": "in",
    "2": "out",
    "h": "out",
    "бap": "baro",
    "kom": "commercial",
}
_QUANTITIES = {
    "p_in": ["pressure in"],
    "p_out": ["pressure out"],
    "p_atm": ["pressure atmosphere", "atmosphere", "pressure air", "pressure atmosphere air"],
    "t_in": ["temperature in"],
    "t_out": ["temperature out"],
    "t_air": [
        "temperature air",
        "temperature air in",
        "temperature atmosphere",
        "temperature atmosphere air",
    ],
    "t_turbine_in": ["temperature in turbine"],
    "t_exhaust": ["temperature exhaust", "temperature out turbine"],
    "confuser_dp": ["drop confuser", "drop pressure confuser"],
    "speed": ["speed", "n", "speed n"],
    "fuel": ["flow fuel", "fuel"],
    "flow": ["flow", "flow in"],
    "density_std": ["density"],
}
_BY_WORDS = {frozenset(words.split()): name for name, own in _QUANTITIES.items() for words in own}
_REMARKS = {"gauge", "absolute", "standard", "normal", "actual"}


@dataclass(frozen=True)
class Meaning:
    """`holds` is a role, a quantity, or `some_flow` if nothing shows whether a flow is actual or standard."""

    holds: str
    uom: str | None = None
    gauge: bool | None = None


def role_of(text: str) -> str | None:
    plain = pattern(rf"\b(?:{_ROLE_REMARKS})\b").sub("", " ".join(_tokens(skeleton(text))))
    return next((role for role, names in _ROLES.items() if pattern(names).fullmatch(plain.strip())), None)


def meaning_of(text: str) -> Meaning | None:
    """Of a skeleton, without the unit's code."""
    text = re.sub(r"\b([cht])\.\s?([ypг])\.", r"\1\2", text).replace("t-pa", "tpa")
    written = find_uom(pattern(r"\bт[ .]?н\. ?в\b").sub("t air", text))
    if component := _component(written):
        return Meaning(component, written.uom)
    rest = pattern(_SHORT).sub(
        lambda m: f"{m['kind']} {_SHORT_WORDS.get(m['rest'], m['rest'])}", written.rest
    )
    tokens = _tokens(rest)
    words = {next((name for name, own in _WORDS.items() if pattern(own).fullmatch(t)), "?") for t in tokens}
    if written.uom == "rpm" and words <= {"", "turbine"} | {"speed", "n"}:
        return Meaning("speed", "rpm") if "turbine" not in words or "speed" in words else None
    if words & {"in", "out"} and written.uom is None and "pressure" in words:
        words.discard("atmosphere")  # "атм" may be meant as kgf/cm², so it is asked about
    name = _BY_WORDS.get(frozenset(words - _REMARKS - {""}))
    if name is None or (name == "speed" and "speed" not in words) or {"gauge", "absolute"} <= words:
        return None
    if name in ("flow", "fuel"):
        return _flow(name, written, words)
    if name == "p_atm" and written.uom is None and pattern("гпа").search(text):
        return Meaning(name, "hPa")
    gauge = "gauge" in words if words & {"gauge", "absolute"} else written.gauge
    return Meaning(
        name, written.uom or ("degC" if name.startswith("t_") else "rpm" if name == "speed" else None), gauge
    )


def _tokens(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


def _component(written: Written) -> str | None:
    plain = pattern(r"\b(?:вміст|содержание|content)\b").sub("", " ".join(_tokens(written.rest))).strip()
    if plain.replace(" ", "_") in QUANTITIES and QUANTITIES[plain.replace(" ", "_")].uom == "mol%":
        return plain.replace(" ", "_")
    return next((name for name, own in _COMPONENTS.items() if pattern(own).fullmatch(plain)), None)


def _flow(name: str, written: Written, words: set[str]) -> Meaning:
    """By custom, m³/min is at suction, and thousands or millions of m³ are standard ones."""
    uom = written.uom
    if uom is None or "m3/" not in uom:
        return Meaning(name, uom)
    if "normal" in words and not written.is_standard:
        return Meaning(name, f"{uom}@0C")
    if name == "fuel" or written.is_standard or "standard" in words:
        return Meaning(name, uom)
    if not uom.startswith("m3"):
        return Meaning("some_flow" if {"actual", "in"} <= words else name, uom)
    return Meaning("inlet_flow" if words & {"actual", "in"} or uom == "m3/min" else "some_flow", uom)
