"""Several units on one time axis."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import cycle

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analytics.methods.summaries import COUNTS
from analytics.methods.verdict import WITH_FLOW, Status
from analytics.models import Diagnosis, HourlySummary
from analytics.storage.trends import load_trend
from frontend.charts import style
from frontend.charts.style import clock, numbers
from frontend.charts.trends import with_gaps
from frontend.labels import MMSCMD
from units.files.results import Json
from units.models import Station, Unit
from units.storage.bulk import fetch

_DAYS_SHOWN = 30
_COMPARED = ("flow_mmscmd", "speed_rpm", "t_out_c")
_COLOURS = (style.INK, style.SLATE, "#2a8f7b", "#9a62b3", style.GREY)
_MARKS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross")


def timeline_figure(station: Station, units: Sequence[Unit], until: datetime) -> Json:
    """A bar for each stretch in which a unit pumped, stood, or had no known flow."""
    rows = HourlySummary.objects.filter(
        unit__in=units, time__gt=until - timedelta(_DAYS_SHOWN), time__lte=until
    )
    table = fetch(rows.order_by("unit_id", "time"), ["unit_id", "time", *COUNTS.values()])
    pumping, stopped = table[[COUNTS[own] for own in WITH_FLOW]].sum(axis=1), table[COUNTS[Status.STOPPED]]
    state = np.argmax(
        [pumping, stopped, table[list(COUNTS.values())].sum(axis=1) - pumping - stopped], axis=0
    )
    steps = -table.groupby("unit_id")["time"].diff(-1)
    usual = steps.median() if steps.count() else pd.Timedelta(hours=1)
    is_cut = ~(steps <= 3 * usual)
    table = table.assign(state=state, end=table["time"] + steps.mask(is_cut, usual))
    starts = is_cut.shift(fill_value=True) | (table["state"].diff() != 0)
    bars = table.groupby(starts.cumsum()).agg(
        {"unit_id": "first", "state": "first", "time": "first", "end": "last"}
    )
    levels = {unit.pk: level for level, unit in enumerate(units)}
    looks = [
        (_("Pumping"), style.SLATE, 16),
        (_("Stopped"), style.GREY, 2),
        (_("Flow unknown"), style.AMBER, 8),
    ]
    traces = []
    for index, (name, colour, width) in enumerate(looks):
        own = bars[bars["state"] == index]
        ends = zip(clock(own["time"], station.zone), clock(own["end"], station.zone), strict=True)
        traces.append(
            {
                "name": name,
                "x": [time for pair in ends for time in (*pair, None)],
                "y": [level for pk in own["unit_id"] for level in (levels[pk], levels[pk], None)],
                "mode": "lines",
                "line": {"color": colour, "width": width},
                "hovertemplate": "%{x}",
            }
        )
    ticks = {"tickvals": list(levels.values()), "ticktext": [style.plain(unit.code) for unit in units]}
    axis = style.axis(_("Unit"), range=[len(units) - 0.5, -0.5], fixedrange=True, showgrid=False, **ticks)
    return {
        "data": traces,
        "layout": style.layout(
            110 + 30 * len(units), xaxis=style.axis(type="date"), yaxis=axis, showlegend=True
        ),
    }


def comparison_figure(units: Sequence[Unit], start: datetime, end: datetime) -> Json:
    """Flow, speed, discharge temperature and wear, with a line for each unit."""
    zone, traces = units[0].station.zone, []
    months = dict(Diagnosis.objects.filter(unit__in=units).values_list("unit_id", "report__months"))
    for unit, colour, symbol in zip(units, cycle(_COLOURS), cycle(_MARKS)):
        trend = load_trend(unit, start, end)
        table = with_gaps(trend.summaries, trend.step)
        table.loc[table[COUNTS[Status.STOPPED]] > 0, list(_COMPARED)] = np.nan
        look = {
            "name": style.plain(unit.code),
            "legendgroup": str(unit.pk),
            "line": {"color": colour, "width": 1.2},
            "mode": "lines+markers",
        }
        for panel, column in enumerate(_COMPARED, 1):
            series = {"x": clock(table["time"], zone), "y": numbers(table[column]), "yaxis": f"y{panel}"}
            traces.append(look | series | {"marker": {"size": 3, "symbol": symbol}, "showlegend": False})
        own = [month for month in months.get(unit.pk) or [] if month["efficiency_feature"] is not None]
        value, high = (
            100 * np.array([month[f"efficiency_feature{suffix}"] for month in own])
            for suffix in ("", "_high")
        )
        wear = {
            "x": [month["month"] + "-15" for month in own] or [None],
            "y": numbers(value) or [None],
            "yaxis": "y4",
        }
        traces.append(
            look
            | wear
            | {
                "marker": {"size": 7, "symbol": symbol},
                "error_y": {"array": numbers(high - value), "thickness": 1},
            }
        )
    titles = [MMSCMD, _("Speed, rpm"), _("Discharge, °C"), _("Efficiency lost, %")]
    axes = {
        f"yaxis{i + 1 if i else ''}": style.axis(
            title, domain=[0.78 - 0.26 * i, 1 - 0.26 * i], fixedrange=True
        )
        for i, title in enumerate(titles)
    }
    span = [f"{moment.astimezone(zone):%Y-%m-%dT%H:%M:%S}" for moment in (start, end)]
    return {
        "data": traces,
        "layout": style.layout(980, xaxis=style.axis(type="date", anchor="y4", range=span), **axes),
    }
