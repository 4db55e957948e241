"""What engineers enter about a unit: maintenance, flow tests, and periods excluded or restored."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from units.files.schema import Moment, Note, Number, Positive, Pressure, Spec
from units.text import gettext as _

RENEWALS = ("wash", "overhaul", "repair")
"""The kinds of work that change a machine, and so break its trend."""

Temperature = Annotated[Number, Field(ge=-90, le=350)]


class EventSpec(Spec):
    time: Moment
    kind: Literal["wash", "overhaul", "repair", "inspection", "other"]
    note: Note = ""


class FlowTestSpec(Spec):
    """One steady regime whose flow was measured independently. `flow_sd` is a fraction of the flow."""

    time: Moment
    p_in_mpa: Pressure
    p_out_mpa: Pressure
    t_in_c: Temperature
    t_out_c: Temperature
    speed_rpm: Positive
    flow_mmscmd: Positive | None = None
    inlet_flow_m3_min: Positive | None = None
    flow_sd: Annotated[Positive, Field(le=0.2)] = 0.015
    note: Note = ""

    @model_validator(mode="after")
    def _is_a_compression(self) -> Self:
        if (self.flow_mmscmd is None) == (self.inlet_flow_m3_min is None):
            raise ValueError(_("give either the standard flow or the inlet flow"))
        if self.p_out_mpa <= self.p_in_mpa or self.t_out_c <= self.t_in_c:
            raise ValueError(_("discharge pressure and temperature must be above suction"))
        return self


class RulingSpec(Spec):
    """A period, both ends included, to leave out or to use in spite of findings.

    `scope` is `readings` for whole rows, or `meters` for the flow meters alone.
    """

    since: Moment
    until: Moment
    action: Literal["exclude", "restore"]
    scope: Literal["readings", "meters"] = "readings"
    note: Note = ""

    @model_validator(mode="after")
    def _is_forward(self) -> Self:
        if (self.since.tzinfo is None) != (self.until.tzinfo is None):
            raise ValueError(_("give an offset on both ends of the period, or on neither"))
        if self.until < self.since:
            raise ValueError(_("the period ends before it starts"))
        return self
