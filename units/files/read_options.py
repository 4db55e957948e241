"""What settles a file of readings that does not say enough by itself."""

import re
from datetime import timedelta, timezone, tzinfo
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from units.errors import quoted
from units.files.quantities import QUANTITIES
from units.files.schema import Code, Name, Note, Number, Spec, unknown_name
from units.text import gettext as _

ROLES = ("time", "date", "offset", "unit", "tag", "value", "uom", "quality", "ignore")
"""What a column may hold, other than a quantity."""


class ColumnSpec(Spec):
    """`holds` is a role or a quantity. Without `uom` a quantity is in its clean column's unit."""

    holds: str
    uom: Name | None = None
    gauge: bool | None = None
    unit: Code | None = None

    @model_validator(mode="after")
    def _is_known(self) -> Self:
        if self.holds not in (*ROLES, *QUANTITIES):
            raise ValueError("holds: " + unknown_name(self.holds, [*QUANTITIES, *ROLES]))
        quantity = QUANTITIES.get(self.holds)
        if quantity and self.uom and quantity.find_measure(self.uom) is None:
            raise ValueError("uom: " + unknown_name(self.uom, list(quantity.measures)))
        return self


class ReadOptions(Spec):
    """`columns` are by header or, in a log with one tag a row, by tag. `unit` is for rows that name none."""

    pressure: Literal["gauge", "absolute"] | None = None
    dates: Literal["dmy", "mdy"] | None = None
    decimal: Literal[".", ","] | None = None
    timezone: Annotated[str, Field(max_length=64)] | None = None
    encoding: Literal["utf-8", "utf-16", "cp1251", "cp1252"] | None = None
    unit: Code | None = None
    align_s: Annotated[Number, Field(ge=0, le=600)] | None = None
    good_quality: Annotated[list[Name], Field(max_length=50)] | None = None
    columns: Annotated[dict[Note, ColumnSpec], Field(max_length=2000)] = {}

    @field_validator("timezone")
    @classmethod
    def _is_a_zone(cls, name: str | None) -> str | None:
        try:
            return name and str(find_zone(name) and name)
        except (LookupError, ValueError, OSError):
            message = _("%(name)s is neither a time zone, such as UTC, nor an offset, such as +02:00")
            raise ValueError(message % {"name": quoted(name)}) from None

    def over(self, other: "ReadOptions") -> "ReadOptions":
        """These, and the other's where these are silent."""
        given = {name: value for name, value in self if value is not None}
        return other.model_copy(update=given | {"columns": other.columns | self.columns})


class LayoutSpec(Spec):
    """The options for every file whose header is this one."""

    header: list[Note]
    options: ReadOptions


def find_zone(name: str) -> tzinfo:
    if match := re.fullmatch(r"(?:UTC)?([+-])(\d\d?)(?::?(\d\d))?", name):
        return timezone(int(match[1] + "1") * timedelta(hours=int(match[2]), minutes=int(match[3] or 0)))
    return ZoneInfo(name)
