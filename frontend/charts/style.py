"""The look that all charts share: grey for what is normal, and colour with a shape for what is not."""

import html
from collections.abc import Iterable
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from numpy.typing import ArrayLike

from analytics.methods.verdict import Status
from frontend.labels import COLUMNS
from units.files.results import Json
from units.files.times import local_clock
from units.models import MaintenanceEvent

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


def plain(text: object) -> str:
    """Users' text for Plotly, which reads tags in its labels."""
    return html.escape(str(text), quote=False)


def numbers(values: ArrayLike, decimals: int = 4) -> list[float | None]:
    return [
        value if value == value else None for value in np.round(np.asarray(values, float), decimals).tolist()
    ]


def clock(times: pd.Series, zone: ZoneInfo) -> list[str]:
    """Plotly knows no time zones: it gets the station's clock."""
    return np.datetime_as_string(local_clock(times.to_numpy(), zone), unit="ms").tolist()


_MARK = {"type": "line", "line": {"color": GREY, "width": 1, "dash": "dash"}}


def limit_mark(axis: str, level: float) -> Json:
    label = {"text": _("limit"), "textposition": "start", "xanchor": "left", "font": {"size": 10}}
    return _MARK | {"xref": "paper", "x0": 0, "x1": 1, "yref": axis, "y0": level, "y1": level, "label": label}


def event_marks(events: Iterable[MaintenanceEvent], zone: ZoneInfo) -> list[Json]:
    marks = []
    for event in events:
        at = f"{event.time.astimezone(zone):%Y-%m-%dT%H:%M:%S}"
        label = {
            "text": event.get_kind_display(),
            "textposition": "end",
            "textangle": 0,
            "xanchor": "left",
            "yanchor": "top",
        }
        marks.append(_MARK | {"yref": "paper", "y0": 0, "y1": 1, "x0": at, "x1": at, "label": label})
    return marks
