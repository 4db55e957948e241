"""The look that all charts share: grey for what is normal, and colour with a shape for what is not."""

from typing import Any, TypeAlias
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.methods.verdict import Status
from frontend.labels import COLUMNS

Json: TypeAlias = dict[str, Any]

INK, SLATE, GREY, RULE, BAND = "#1f2933", "#52708f", "#8a949e", "#e4e7eb", "rgba(82, 112, 143, 0.22)"
AMBER, RED = "#b86e00", "#b3261e"
MARKERS = {
    Status.OK: {"color": SLATE, "symbol": "circle"},
    Status.INADEQUATE: {"color": AMBER, "symbol": "triangle-up"},
    Status.OUTSIDE_LIMITS: {"color": AMBER, "symbol": "diamond-open"},
    Status.STOPPED: {"color": GREY, "symbol": "square"},
    Status.MISSING: {"color": GREY, "symbol": "circle-open"},
    Status.BAD_SENSOR: {"color": RED, "symbol": "x"},
    Status.FAILED: {"color": RED, "symbol": "cross"},
}


def layout(height: int, **parts: Any) -> Json:
    return {
        "height": height,
        "margin": {"l": 70, "r": 16, "t": 36, "b": 44},
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "legend": legend_at(1),
        **parts,
    }


def legend_at(top: float) -> Json:
    return {"orientation": "h", "x": 0, "y": top, "yanchor": "bottom", "bgcolor": "rgba(0,0,0,0)"}


def axis(title: object = "", **parts: Any) -> Json:
    return {
        "title": {"text": str(title)},
        "gridcolor": RULE,
        "zeroline": False,
        "automargin": True,
        "exponentformat": "none",
        **parts,
    }


def title_of(column: str) -> str:
    return f"{COLUMNS[column].name}, {COLUMNS[column].uom}"


def numbers(values: ArrayLike, decimals: int = 4) -> list[float | None]:
    return [
        value if value == value else None for value in np.round(np.asarray(values, float), decimals).tolist()
    ]


def clock(times: pd.Series, zone: ZoneInfo) -> list[str]:
    """Plotly knows no time zones: it gets the station's clock."""
    local = pd.DatetimeIndex(times, tz="UTC").tz_convert(zone).tz_localize(None)
    return np.datetime_as_string(local.to_numpy(), unit="ms").tolist()
