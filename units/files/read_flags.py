"""The flags that settle how a file of readings is read."""

import argparse
from typing import Any

from units.errors import InputError, quoted


def add_read_flags(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("where the readings file does not say")
    group.add_argument("--pressure", choices=["gauge", "absolute"])
    group.add_argument("--dates", choices=["dmy", "mdy"], help="whether day or month comes first")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="a point or a comma")
    group.add_argument("--timezone", metavar="ZONE", help="of times without an offset (the station's)")
    group.add_argument("--encoding", choices=["utf-8", "utf-16", "cp1251", "cp1252"])
    group.add_argument("--for-unit", metavar="UNIT", help="whose the rows are")
    group.add_argument(
        "--align", type=float, metavar="SECONDS", help="tags stamped this close are one reading"
    )
    group.add_argument(
        "--good-quality", action="append", metavar="CODE", help="a quality code that means good"
    )
    group.add_argument(
        "--column",
        action="append",
        metavar="NAME=HOLDS[,UOM][,gauge|absolute][,unit=UNIT]",
        help="what a column or tag holds, as in 'PT101=p_in,kgf/cm2,gauge,unit=1' or 'Notes=ignore'",
    )


def read_options_of(flags: dict[str, Any]) -> dict[str, Any]:
    """The document of a `ReadOptions`."""
    given = {
        name: flags[name] for name in ("pressure", "dates", "decimal", "timezone", "encoding", "good_quality")
    }
    given |= {
        "unit": flags["for_unit"],
        "align_s": flags["align"],
        "columns": dict(map(_column, flags["column"] or [])),
    }
    return {name: value for name, value in given.items() if value not in (None, {})}


def _column(text: str) -> tuple[str, dict[str, Any]]:
    rest, _mark, unit = text.partition(",unit=")
    name, _mark, meaning = rest.rpartition("=")
    holds, *words = (word.strip() for word in meaning.split(","))
    uoms = [word for word in words if word not in ("gauge", "absolute")]
    if not name or len(uoms) > 1:
        raise InputError(f"--column: {quoted(text)} is not NAME=HOLDS[,UOM][,gauge|absolute][,unit=UNIT]")
    gauge = "gauge" in words if len(uoms) < len(words) else None
    return " ".join(name.split()), {
        "holds": holds,
        "uom": next(iter(uoms), None),
        "gauge": gauge,
        "unit": unit or None,
    }
