"""The `passports` of a station file."""

from itertools import pairwise
from typing import Annotated, Literal, Self, TypeAlias

import numpy as np
from numpy.polynomial.polynomial import polyval
from pydantic import AfterValidator, Field, RootModel, model_validator

from units.files.schema import Code, Fraction, Moment, Note, Number, Positive, Range, RangeOrPoint, Spec
from units.physics.constants import KJ, M3_MIN, RPM
from units.physics.curves_passport import CurvesPassport, SpeedLine
from units.physics.passport import Passport
from units.physics.reduced_passport import ReducedPassport
from units.text import gettext as _

Polynomial = Annotated[list[Number], Field(min_length=1, max_length=10)]


class ToleranceSpec(Spec):
    """Relative sd of a real machine about its passport."""

    head: Annotated[Number, Field(ge=0, le=0.3)] = 0.03
    efficiency: Annotated[Number, Field(ge=0, le=0.3)] = 0.02


class _CommonSpec(Spec):
    code: Code
    valid_from: Moment | None = None
    note: Note | None = None
    nominal_speed_rpm: Positive
    speed_range_rpm: RangeOrPoint
    tolerance: ToleranceSpec = ToleranceSpec()

    def _speeds(self) -> tuple[float, tuple[float, float]]:
        slowest, fastest = self.speed_range_rpm
        return self.nominal_speed_rpm * RPM, (slowest * RPM, fastest * RPM)

    @model_validator(mode="after")
    def _speeds_agree(self) -> Self:
        slowest, fastest = self.speed_range_rpm
        if not slowest / 2 <= self.nominal_speed_rpm <= 2 * fastest:
            raise ValueError("speed_range_rpm: " + _("it is far from nominal_speed_rpm; both are in rpm"))
        return self


class ReferenceSpec(Spec):
    z: Annotated[Number, Field(ge=0.5, le=1.5)]
    r_j_kg_k: Annotated[Number, Field(ge=150, le=4200)]
    t_k: Annotated[Number, Field(ge=200, le=400)]


class ReducedSpec(_CommonSpec):
    kind: Literal["reduced"]
    flow_range_m3_min: Range
    reference: ReferenceSpec
    pressure_ratio: Polynomial
    efficiency: Polynomial
    reduced_power: Polynomial | None = None

    @model_validator(mode="after")
    def _curves_are_physical(self) -> Self:
        flows = np.linspace(*self.flow_range_m3_min, 101)
        for field, low, high in (("pressure_ratio", 1, 20), ("efficiency", 0.05, 1)):
            values = polyval(flows, getattr(self, field))
            for flow, value in zip(flows.tolist(), values.tolist(), strict=True):
                if not low < value <= high:
                    message = _(
                        "%(field)s: it is %(value).4g at %(flow).4g m³/min, but must stay between "
                        "%(low)g and %(high)g from surge to choke (no percentages; constant term first)"
                    )
                    raise ValueError(
                        message % {"field": field, "value": value, "flow": flow, "low": low, "high": high}
                    )
        return self

    def build(self) -> Passport:
        def per_si_flow(coefficients: list[float]) -> list[float]:
            return [coefficient / M3_MIN**power for power, coefficient in enumerate(coefficients)]

        surge, choke = self.flow_range_m3_min
        return ReducedPassport(
            *self._speeds(),
            flow_range=(surge * M3_MIN, choke * M3_MIN),
            reference_zrt=self.reference.z * self.reference.r_j_kg_k * self.reference.t_k,
            pressure_ratio=per_si_flow(self.pressure_ratio),
            efficiency=per_si_flow(self.efficiency),
        )


def _by_flow(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    points = sorted(set(points))
    for (flow, _value), (next_flow, _next_value) in pairwise(points):
        if flow == next_flow:
            raise ValueError(_("two different values at a flow of %(flow)g") % {"flow": flow})
    if len(points) < 2:
        raise ValueError(_("a curve needs two points at least"))
    return points


class LineSpec(Spec):
    speed_rpm: Positive
    head: Annotated[list[tuple[Positive, Annotated[Positive, Field(le=2000)]]], AfterValidator(_by_flow)]
    efficiency: Annotated[list[tuple[Positive, Fraction]], AfterValidator(_by_flow)]
    surge_m3_min: Positive | None = None

    def build(self) -> SpeedLine:
        head, efficiency = np.array(self.head) * [M3_MIN, KJ], np.array(self.efficiency) * [M3_MIN, 1]
        return SpeedLine(self.speed_rpm * RPM, head, efficiency, (self.surge_m3_min or np.nan) * M3_MIN)

    @model_validator(mode="after")
    def _curves_overlap(self) -> Self:
        surge, choke = self.build().flow_range
        if surge >= choke:
            raise ValueError(_("head and efficiency have no flows in common"))
        return self


class CurvesSpec(_CommonSpec):
    kind: Literal["curves"]
    lines: Annotated[list[LineSpec], Field(min_length=1, max_length=50)]
    fitted: bool = False

    @model_validator(mode="after")
    def _speeds_differ(self) -> Self:
        if len({line.speed_rpm for line in self.lines}) < len(self.lines):
            raise ValueError("lines: " + _("two lines have the same speed"))
        if sum(line.surge_m3_min is not None for line in self.lines) not in (
            0,
            self.fitted * len(self.lines),
        ):
            raise ValueError(
                "lines: " + _("surge_m3_min belongs on every line of a fitted passport, or on none")
            )
        return self

    def build(self) -> Passport:
        return CurvesPassport(*self._speeds(), [line.build() for line in self.lines], self.fitted)


PassportSpec: TypeAlias = Annotated[ReducedSpec | CurvesSpec, Field(discriminator="kind")]


class PassportDocument(RootModel[PassportSpec]):
    """One entry of a station file's `passports`."""
