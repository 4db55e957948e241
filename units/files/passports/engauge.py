"""A `curves` passport from the two CSV files that Engauge Digitizer exports of a map."""

import re
from typing import Annotated, Any, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from units.errors import InputError, quoted
from units.files.passport_spec import CurvesSpec
from units.files.passports.cells import as_number, number_in, rows_of
from units.files.results import numbers
from units.files.schema import Code, Note, Positive, Spec, validate
from units.text import gettext as _

FLOWS = {"m3/min": 1.0, "m3/h": 1 / 60, "m3/s": 60.0, "kg/h": 1 / 60, "kg/s": 60.0}
"""To m³/min, or to kg/min."""
HEADS = {"kJ/kg": 1.0, "J/kg": 1e-3, "m": 9.80665e-3}
_SPEED = re.compile(r"(\d[\d ]*(?:[.,]\d+)?) ?(?:rpm|об/хв|об/мин)?", re.IGNORECASE)


class EngaugeSpec(Spec):
    """`head` (polytropic) and `efficiency` are the files' text."""

    kind: Literal["engauge"] = "engauge"
    code: Code
    note: Note | None = None
    head: str
    efficiency: str
    flow_uom: Literal["m3/min", "m3/h", "m3/s", "kg/h", "kg/s"]
    head_uom: Literal["kJ/kg", "J/kg", "m"] = "kJ/kg"
    suction_density_kg_m3: Annotated[Positive, Field(ge=0.05, le=500)] | None = None
    nominal_speed_rpm: Positive | None = None

    @model_validator(mode="after")
    def _mass_has_a_density(self) -> Self:
        if self.flow_uom.startswith("kg") and self.suction_density_kg_m3 is None:
            raise ValueError(
                "suction_density_kg_m3: " + _("a mass flow needs the density that the map was drawn for")
            )
        return self


def from_engauge(request: EngaugeSpec) -> tuple[CurvesSpec, list[str]]:
    """Also returns warnings."""
    head, efficiency = _curves(request.head, "head"), _curves(request.efficiency, "efficiency")
    if not (speeds := sorted(set(head) & set(efficiency))):
        raise InputError(_("The two files have no speed in common."))
    if max(own[:, 1].max() for own in head.values()) <= 1:
        raise InputError("head: " + _("these values look like efficiencies; are the files swapped?"))
    per_flow = FLOWS[request.flow_uom] / (
        (request.flow_uom.startswith("kg") and request.suction_density_kg_m3) or 1
    )
    per_efficiency = 0.01 if min(own[:, 1].min() for own in efficiency.values()) > 1.5 else 1

    def pairs(points: np.ndarray, scale: float) -> list[Any]:
        means = pd.Series(points[:, 1] * scale).groupby(np.array(numbers(points[:, 0] * per_flow, 6))).mean()
        return list(zip(means.index, numbers(means, 6), strict=True))

    document = {
        "code": request.code,
        "kind": "curves",
        "note": request.note,
        "nominal_speed_rpm": request.nominal_speed_rpm or speeds[-1],
        "speed_range_rpm": [speeds[0], speeds[-1]],
        "lines": [
            {
                "speed_rpm": n,
                "head": pairs(head[n], HEADS[request.head_uom]),
                "efficiency": pairs(efficiency[n], per_efficiency),
            }
            for n in speeds
        ],
    }
    warnings = []
    if alone := ", ".join(f"{speed:g}" for speed in sorted(set(head) ^ set(efficiency))):
        warnings.append(_("Speeds that only one file has were left out: %(speeds)s.") % {"speeds": alone})
    if len(speeds) == 1:
        warnings.append(
            _("With one line the passport has one speed. Widen speed_range_rpm if the speed varies.")
        )
    elif len({(head[n][:, 0].min(), head[n][:, 0].max()) for n in speeds}) == 1:
        warnings.append(
            _(
                "All lines span the same flows, so Engauge may have extended them beyond surge and choke. "
                "Export raw points, one curve on each line."
            )
        )
    return validate(CurvesSpec, document), warnings


def _curves(text: str, name: str) -> dict[float, np.ndarray]:
    """By speed. A row `x,<rpm>` starts a curve, or one for each further cell."""
    curves, speeds = dict[float, list[tuple[float, float]]](), list[float]()
    try:
        for line, (first, *cells) in rows_of(text):
            if as_number(first) is None and cells and (first.lower() in ("x", "") or not speeds):
                speeds = [_speed(cell, line, curves) for cell in cells]
            elif not 0 < len(cells) <= len(speeds):
                message = _(
                    "line %(line)d: a curve is a row such as x,11373 and then rows of flow and value."
                )
                raise InputError(message % {"line": line})
            else:
                for speed, cell in zip(speeds, cells, strict=False):
                    curves[speed] += [(number_in(first, line), number_in(cell, line))] if cell else []
        if not curves or not all(curves.values()):
            raise InputError(_("a curve needs two points at least"))
    except InputError as error:
        raise error.within(name) from None
    return {speed: np.array(points) for speed, points in curves.items()}


def _speed(cell: str, line: int, curves: dict[float, list[tuple[float, float]]]) -> float:
    match = _SPEED.fullmatch(cell[:40])
    if not match or (speed := number_in(match[1], line)) < 300 or speed in curves:
        message = _("line %(line)d: name each curve by its own speed in rpm; this one is %(name)s.")
        raise InputError(message % {"line": line, "name": quoted(cell)})
    curves[speed] = []
    return speed
