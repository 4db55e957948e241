"""The cheapest of the line-ups that a station has run before, by polynomials fitted to its past."""

import math

import numpy as np
import pandas as pd

from optimizer.solver.empirical import FEWEST_HOURS, covers, fit
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.requests import EmpiricalRequest
from units.files.results import Json, number, phrase

# Each variable, and how nearly it is known.
_RESOLUTION = {"flow_mmscmd": 0.005, "pressure_ratio": 0.004, "p_in_mpa": 0.02, "t_in_c": 0.7, "t_air_c": 2}


def choose_from_past(inputs: Inputs, request: EmpiricalRequest, past: pd.DataFrame) -> Json:
    """`past` is from `past_regimes`. A line-up has a `value` only if it has run at duties around this one."""
    objective = request.objective or ("fuel" if 2 * past["fuel"].count() > len(past) else "power")
    past = past.assign(pressure_ratio=past["p_out_mpa"] / past["p_in_mpa"]).dropna(subset=objective)
    duty = request.model_dump() | {"pressure_ratio": request.p_out_mpa / request.p_in_mpa}
    rows = []
    for _key, hours in past.groupby("line_up"):
        *counts, first_stage = hours["line_up"].iloc[0]
        shops = list(zip(inputs.station.shops, counts, strict=True))
        if len(hours) >= FEWEST_HOURS:
            free = [
                sum(unit.code not in request.unavailable for unit in shop.units) >= n for shop, n in shops
            ]
            row = {"shops": {shop.code: count for shop, count in shops}, "in_first_stage": first_stage}
            rows.append(row | {"available": all(free)} | _predict(hours, objective, duty))
    rows.sort(
        key=lambda row: (row["value"] is None or not row["available"], row["value"] or 0, -row["hours"])
    )
    able = [row for row in rows if row["available"] and row["value"] is not None]
    is_close = able[1:] and able[1]["value"] - able[0]["value"] < math.hypot(
        *(r["error_95"] for r in able[:2])
    )
    reason = phrase("extrapolation") if rows else phrase("no_history", hours=FEWEST_HOURS)
    return {
        "feasible": bool(able),
        "objective": objective,
        "reason_phrases": [] if able else [reason],
        "note_phrases": [phrase("rivals")] if is_close else [],
        "hours": len(past),
        "line_ups": rows,
    }


def _predict(hours: pd.DataFrame, objective: str, duty: Json) -> Json:
    has_air = objective == "fuel" and hours["t_air_c"].count() >= max(0.9 * len(hours), FEWEST_HOURS)
    names = list(_RESOLUTION)[: 5 if has_air else 4]
    hours = hours.dropna(subset=names)
    x, point = hours[names].to_numpy(), np.array([duty[name] for name in names])
    resolution = np.array([_RESOLUTION[name] for name in names])
    resolution[0] *= x[:, 0].mean()
    energy, warmth = (fit(x, hours[name].to_numpy(), resolution) for name in (objective, "t_out_c"))
    beyond = (point < x.min(axis=0) - resolution) | (point > x.max(axis=0) + resolution)
    is_known = covers(x, point, resolution)
    return {
        "hours": len(hours),
        "value": number(float(energy(point)), 5) if is_known else None,
        "error": number(energy.error, 3),
        "error_95": number(energy.error_95, 3),
        "outside": [name for name, is_out in zip(names, beyond, strict=True) if is_out],
        "degree": energy.degree,
        "t_out_c": number(float(warmth(point)), 4) if is_known else None,
        "t_out_error": number(warmth.error, 3),
        "t_out_error_95": number(warmth.error_95, 3),
        "ranges": {
            name: [number(own.min(), 4), number(own.max(), 4)] for name, own in zip(names, x.T, strict=True)
        },
    }
