"""What JSON results share: rounded numbers, and sentences stored as codes, to be read in any language."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Json: TypeAlias = dict[str, Any]


def number(value: float | None, digits: int = 7) -> float | None:
    """To so many significant digits; None for what JSON cannot hold."""
    return float(f"{value:.{digits}g}") + 0.0 if value is not None and math.isfinite(value) else None


def numbers(values: ArrayLike, digits: int = 7) -> list[float | None]:
    return [number(value, digits) for value in np.ravel(values).tolist()]


def phrase(code: str, **values: Any) -> Json:
    return {"code": code, **values}


def spell_out(result: Json, sentence: Callable[[Json], str]) -> Json:
    """With `reason` and `notes` for `reason_phrases` and `note_phrases`, and the first reason's code."""
    reasons, notes = result.get("reason_phrases", []), result.get("note_phrases", [])
    words = {
        "reason": " ".join(map(sentence, reasons)) or None,
        "reason_code": reasons[0]["code"] if reasons else None,
        "notes": [sentence(note) for note in notes],
    }
    rest = {key: value for key, value in result.items() if not key.endswith("_phrases")}
    return {"feasible": result["feasible"]} | words | rest
