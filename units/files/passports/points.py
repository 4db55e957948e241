"""A reduced passport through points that are read off an album's curves."""

import re
from typing import Annotated, Literal, Self

import numpy as np
from numpy.polynomial import polynomial
from pydantic import Field, model_validator

from units.errors import InputError
from units.files.measures import find_uom, skeleton
from units.files.passport_spec import ReducedSpec, ReferenceSpec
from units.files.passports.cells import as_number, number_in, rows_of
from units.files.quantities import QUANTITIES
from units.files.results import numbers
from units.files.schema import Code, Fraction, Note, Positive, RangeOrPoint, Spec, validate
from units.physics.constants import KW, M3_MIN
from units.text import gettext as _

_POWER_GAP, _MISS = 0.07, 0.01
_FEWEST_FOR_CUBIC = 6
_NAMES = (
    r"flow|продуктивн|витрат|расход|производит|^\W*q",
    r"ratio\b|ε|стисн|сжат",
    r"efficiency|η|ккд|кпд",
    r"power|потужн|мощн|^\W*n\w? ?/",
)
"""What a header may call each field of a point."""


class PointSpec(Spec):
    """`reduced_power` is in kW per kg/m³."""

    flow_m3_min: Annotated[Positive, Field(ge=0.01, le=1e6)]
    pressure_ratio: Annotated[Positive, Field(gt=1, le=20)]
    efficiency: Fraction
    reduced_power: Positive | None = None


class PointsSpec(Spec):
    """The points run from surge to choke at the nominal speed."""

    kind: Literal["points"] = "points"
    code: Code
    note: Note | None = None
    nominal_speed_rpm: Positive
    speed_range_rpm: RangeOrPoint
    reference: ReferenceSpec
    points: Annotated[list[PointSpec], Field(max_length=200)]

    @model_validator(mode="after")
    def _points_make_a_curve(self) -> Self:
        if len({round(point.flow_m3_min, 2) for point in self.points}) < 3:
            raise ValueError("points: " + _("three different flows are needed at least"))
        if len({point.reduced_power is None for point in self.points}) > 1:
            raise ValueError("points: " + _("give the power at every point, or at none"))
        return self


def parse_points(text: str) -> list[dict[str, float]]:
    """Rows of flow, pressure ratio, efficiency and perhaps power, or in the order that a header names."""
    rows, scales, header, places = list(rows_of(text)), [1.0] * 4, list[str](), None
    if rows and all(as_number(cell) is None for cell in rows[0][1]):
        line, header = rows.pop(0)
        places = _places(header)
        written = find_uom(skeleton(header[places[0] if places else 0]))
        uom, is_in_feet = written.uom or "m3/min", re.search(r"cf[mhsd]\b|\bft", written.rest)
        if uom not in ("m3/min", "m3/h", "m3/s") or written.is_standard or is_in_feet:
            raise InputError(
                _("line %(line)d: the flow must be in m³/min, m³/h or m³/s at suction.") % {"line": line}
            )
        scales[0] = QUANTITIES["inlet_flow"].measures[uom].scale / M3_MIN
        scales[2] = 0.01 if "%" in (header[places[2]] if places else "".join(header)) else 1
    points = []
    for line, cells in rows:
        if places and max(places[:3]) < len(cells) <= len(header):
            cells = [cells[place] for place in places if place < len(cells)]
        elif places or len(cells) not in (3, 4):
            message = _(
                "line %(line)d: a point is flow, pressure ratio, efficiency and perhaps reduced power."
            )
            raise InputError(message % {"line": line})
        values = (round(number_in(cell, line) * scale, 9) for cell, scale in zip(cells, scales, strict=False))
        points.append(dict(zip(PointSpec.model_fields, values, strict=False)))
    return points


def _places(header: list[str]) -> list[int] | None:
    """Of the columns of a point, unless the header leaves a doubt about one of the first three."""
    found = [[i for i, name in enumerate(header) if re.search(own, name, re.IGNORECASE)] for own in _NAMES]
    places = [own[0] for own in found if own]
    is_clear = all(found[:3]) and len(set(places)) == sum(map(len, found))
    return places if is_clear else None


def from_points(request: PointsSpec) -> tuple[ReducedSpec, list[str]]:
    """Least squares: a parabola, or a cubic from six flows on. Also returns warnings."""
    table = np.array([list(dict(point).values()) for point in request.points], float)
    flows, names = table[:, 0], list(PointSpec.model_fields)[1 : 3 + (not np.isnan(table[0, 3]))]
    degree = 2 + (np.unique(flows).size >= _FEWEST_FOR_CUBIC)
    curves = {
        name: polynomial.Polynomial.fit(flows, own, degree).convert().coef
        for name, own in zip(names, table.T[1:], strict=False)
    }
    document = request.model_dump(exclude={"points"}) | {
        "kind": "reduced",
        "flow_range_m3_min": [flows.min(), flows.max()],
    }
    passport = validate(ReducedSpec, document | {name: numbers(own, 10) for name, own in curves.items()})
    misses = np.abs(
        [polynomial.polyval(flows, own) / table[:, 1 + i] - 1 for i, own in enumerate(curves.values())]
    ).max(axis=0)
    warnings = []
    if misses.max() > _MISS:
        message = _("The curves miss the point at %(flow).4g m³/min by %(percent).1f%%. Check it.")
        warnings.append(message % {"flow": flows[misses.argmax()], "percent": 100 * misses.max()})
    return passport, warnings + power_warnings(passport, np.unique(flows))


def power_warnings(passport: ReducedSpec, flows: np.ndarray) -> list[str]:
    """Reduced power must be flow · head / efficiency."""
    if passport.reduced_power is None:
        return []
    built = passport.build()
    point = built.at(flows * M3_MIN, np.full(flows.size, built.nominal_speed))
    given, implied = (
        polynomial.polyval(flows, passport.reduced_power),
        flows * M3_MIN * point.head / point.efficiency / KW,
    )
    message = _(
        "At %(flow).4g m³/min the power is %(given).4g, but the ratio and the efficiency give %(implied).4g "
        "(%(percent)+.0f%%). One of the three is wrong; gpa uses the ratio and the efficiency."
    )
    return [
        message % {"flow": flow, "given": own, "implied": due, "percent": 100 * (due / own - 1)}
        for flow, own, due in zip(flows, given, implied, strict=True)
        if own > 0 and abs(due / own - 1) > _POWER_GAP
    ]
