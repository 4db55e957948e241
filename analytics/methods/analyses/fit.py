"""A passport fitted to a unit's history: its terms, its errors, and the entry for the station's file."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.analyses.requests import FitRequest
from analytics.methods.fitting.gmdh import FEWEST_ROWS, Selection
from analytics.methods.fitting.observations import without_outliers
from analytics.methods.fitting.passport import FittedMap, covered_lines, fit_map
from analytics.methods.situation import Situation
from units.errors import InputError
from units.files.passport_spec import CurvesSpec
from units.files.results import Json, number, numbers, phrase
from units.files.schema import validate
from units.files.station_spec import UnitSpec
from units.files.times import format_times
from units.physics.arrays import Floats
from units.physics.constants import KJ, M3_MIN, RPM
from units.physics.passport import Passport

_SHOWN = 1500
_TOLERANCES = (0.005, 0.3)
_LEAST_FALL = 0.15  # of ln head, for a unit of ln flow


def run_fit(situation: Situation, code: str, request: FitRequest, found: pd.DataFrame) -> Json:
    """`found` are the period's `observations`."""
    rows = without_outliers(found) if len(found) >= FEWEST_ROWS else found
    result = {"feasible": False, "unit": code, "points": len(rows), "outliers": len(found) - len(rows)}
    if len(rows) < FEWEST_ROWS:
        return result | {"reason_phrases": [phrase("few_points", least=FEWEST_ROWS, points=len(rows))]}
    if not (lines := covered_lines(rows)):
        return result | {"reason_phrases": [phrase("narrow")]}
    station, unit = situation.station, situation.station.units[code]
    version = station.passport_at(unit.passport, situation.time)
    present = version.build() if version else None
    nominal_speed = present.nominal_speed if present else float(f"{rows['speed'].median() / RPM:.3g}") * RPM
    fitted = fit_map(rows, nominal_speed, request.target, request.criterion, request.degree)
    first, last = format_times(rows.index.to_numpy()[[0, -1]].astype("datetime64[s]"), station.zone)
    note = f"GMDH ({request.criterion}), unit {code}, {len(rows)} points, {first[:10]} to {last[:10]}"
    # The fit is in metered flows, in which the calibration may put the former surge line higher.
    factor = max(situation.factors(code).flow, 1)
    surge = [factor * float(present.surge_flow(np.array(n))) if present else np.nan for n, _flows in lines]
    try:
        passport = _passport(fitted, rows, lines, unit, surge, note)
    except InputError:
        return result | {"reason_phrases": [phrase("unphysical")]}
    scale = KJ if request.target == "head" else 1
    return result | {
        "feasible": True,
        "note_phrases": _notes(fitted, lines, passport),
        "from": first,
        "to": last,
        "target": request.target,
        "criterion": request.criterion,
        "candidates": fitted.main.candidates,
        "set_sizes": np.bincount(fitted.main.sets).tolist(),
        "models": {request.target: _model(fitted.main, scale), "efficiency": _model(fitted.efficiency, 1)},
        "present_passport": _present_errors(fitted, rows, unit, present) if present else None,
        "data": _data(fitted, rows),
        "passport": passport.document(),
    }


def _model(selection: Selection, scale: float) -> Json:
    polynomial = selection.polynomial
    x_range = polynomial.x_range / [M3_MIN, 1][: polynomial.x_range.shape[1]]
    return {
        "powers": polynomial.powers.tolist(),
        "coefficients": numbers(polynomial.coefficients),
        "variables": dict(
            zip(("reduced_flow_m3_min", "relative_speed"), map(numbers, x_range.T), strict=False)
        ),
        "range": numbers(polynomial.y_range / scale),
        "chosen": selection.chosen,
        "finalists": [
            {
                "powers": own.powers.tolist(),
                "criterion": number(own.criterion, 4),
                "errors": dict(zip("ABC", numbers(np.divide(own.errors, scale), 3), strict=True)),
            }
            for own in selection.finalists
        ],
    }


def _passport(
    fitted: FittedMap,
    rows: pd.DataFrame,
    lines: list[tuple[float, Floats]],
    unit: UnitSpec,
    surge: list[float],
    note: str,
) -> CurvesSpec:
    """Without the unit's own factors, which will multiply it again."""
    documents: list[dict[str, Any]] = []
    for (speed, flows), its_surge in zip(lines, surge, strict=True):
        head, efficiency = fitted.at(flows, np.full(flows.size, speed))
        curves = {
            "head": head / KJ / unit.head_factor,
            "efficiency": np.minimum(efficiency / unit.efficiency_factor, 1),
        }
        points = {
            name: list(zip(numbers(flows / M3_MIN, 6), numbers(own, 6), strict=True))
            for name, own in curves.items()
        }
        documents.append(
            {"speed_rpm": round(speed / RPM, 1), "surge_m3_min": number(its_surge / M3_MIN, 5), **points}
        )
    per_head = rows["pressure_ratio"].mean() * np.log(rows["pressure_ratio"].mean())
    sizes = (
        fitted.main.polynomial.y_range.mean() if fitted.target == "head" else per_head,
        rows["efficiency"].mean(),
    )
    errors = [max(own.finalists[own.chosen].errors[1:]) for own in (fitted.main, fitted.efficiency)]
    doubt = 1 + FEWEST_ROWS / len(rows)  # errors that are measured on few points may be small by luck
    tolerances = numbers(np.clip(doubt * np.divide(errors, sizes), *_TOLERANCES), 2)
    document = {
        "code": unit.passport or unit.code,
        "kind": "curves",
        "fitted": True,
        "note": note,
        "nominal_speed_rpm": round(fitted.nominal_speed / RPM, 1),
        "speed_range_rpm": [documents[0]["speed_rpm"], documents[-1]["speed_rpm"]],
        "tolerance": dict(zip(("head", "efficiency"), tolerances, strict=True)),
        "lines": documents,
    }
    return validate(CurvesSpec, document)


def _notes(fitted: FittedMap, lines: list[tuple[float, Floats]], passport: CurvesSpec) -> list[Json]:
    speed, flows = lines[len(lines) // 2]
    head = fitted.at(flows, np.full(flows.size, speed))[0]
    errors = [own.finalists[own.chosen].errors for own in (fitted.main, fitted.efficiency)]
    checks = {
        "flat": np.log(head[0] / head[-1]) < _LEAST_FALL * np.log(flows[-1] / flows[0]),
        "drift": any(c > 2 * max(a, b) + 1e-4 for a, b, c in errors),
        "no_surge": passport.lines[0].surge_m3_min is None,
    }
    return [phrase(code) for code, holds in checks.items() if holds]


def _present_errors(fitted: FittedMap, rows: pd.DataFrame, unit: UnitSpec, present: Passport) -> Json:
    """On the examination set, in the units of the finalists' errors."""
    exam = rows[fitted.main.sets == 2]
    point = present.at(exam["inlet_flow"].to_numpy(), exam["speed"].to_numpy())
    head, efficiency = point.head * unit.head_factor, point.efficiency * unit.efficiency_factor
    sigma = fitted.exponent / efficiency
    misses = {
        "head": (head - exam["head"]) * (fitted.nominal_speed / exam["speed"]) ** 2 / KJ,
        "pressure_ratio": (1 + sigma * head / exam["zrt"]) ** (1 / sigma) - exam["pressure_ratio"],
        "efficiency": efficiency - exam["efficiency"],
    }
    return {
        name: number(float(np.sqrt(np.mean(misses[name] ** 2))), 3) for name in (fitted.target, "efficiency")
    }


def _data(fitted: FittedMap, rows: pd.DataFrame) -> Json:
    """An even sample of the points, with the fit at each."""
    shown = slice(None, None, 1 + len(rows) // _SHOWN)
    rows, scale = rows.iloc[shown], KJ if fitted.target == "head" else 1
    x, y = fitted.points(rows)
    return {
        "set": ["ABC"[own] for own in fitted.main.sets[shown]],
        "reduced_flow_m3_min": numbers(x[:, 0] / M3_MIN, 5),
        "speed_rpm": numbers(rows["speed"] / RPM, 5),
        fitted.target: numbers(y / scale, 5),
        f"{fitted.target}_fit": numbers(fitted.main.polynomial(x) / scale, 5),
        "efficiency": numbers(rows["efficiency"], 4),
        "efficiency_fit": numbers(fitted.efficiency.polynomial(x), 4),
    }
