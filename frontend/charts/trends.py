"""A unit's flow, status and readings over one time axis."""

import textwrap
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analytics.methods.sensors.findings import REPORTS_ONLY, joined
from analytics.methods.summaries import COUNTS
from analytics.methods.verdict import WITH_FLOW, explain_all
from analytics.storage.findings import load_findings
from analytics.storage.trends import Trend
from frontend.charts import style
from frontend.charts.style import clock, numbers
from frontend.labels import CELSIUS, COLUMNS, MMSCMD, STATUSES, shown_column
from frontend.pressures import scale
from units.files.results import Json
from units.models import Unit
from units.physics.arrays import groups

# Each panel's share of the height, from the top: flow, status, pressures, temperatures, speed.
_PANELS = {"": (0.70, 1.0), "2": (0.545, 0.675), "3": (0.35, 0.50), "4": (0.16, 0.31), "5": (0.0, 0.12)}
_READINGS = {"p_in_mpa": "3", "p_out_mpa": "3", "t_in_c": "4", "t_out_c": "4", "speed_rpm": "5"}
_PANEL_OF = {"p_in": "3", "p_out": "3", "t_in": "4", "t_out": "4", "efficiency": "4", "speed": "5"}
_MOST_SHADES = 100
_LIMITS = {"p_out_max_mpa": "y3", "t_out_max_c": "y4"}


def trend_figure(unit: Unit, trend: Trend, start: datetime, end: datetime) -> Json:
    zone = unit.station.zone
    table = with_gaps(trend.summaries, trend.step)
    table = table.assign(
        **{str(c): scale().shown(table[c], unit.station.p_atm_kpa) for c in table.filter(like="_mpa")}
    )
    times = clock(table["time"], zone)
    statuses = [status for status, column in COUNTS.items() if table[column].sum()]
    titles = [MMSCMD, "", scale().label, CELSIUS, COLUMNS["speed_rpm"].uom]
    axes = {
        f"yaxis{panel}": style.axis(title, domain=domain, fixedrange=True)
        for (panel, domain), title in zip(_PANELS.items(), titles, strict=True)
    }
    flows = pd.concat([table["flow_mmscmd"], table["metered_flow_mmscmd"]]).dropna()
    if table["flow_mmscmd"].count():  # one wild row's interval must not flatten all the others
        low = min(table["flow_mmscmd"].min(), table["flow_low_mmscmd"].quantile(0.02), flows.quantile(0.02))
        high = max(table["flow_mmscmd"].max(), table["flow_high_mmscmd"].quantile(0.98), flows.quantile(0.98))
        room = 0.06 * (high - low)
        axes["yaxis"] |= {"range": numbers([low - room, high + room])}
    axes["yaxis2"] |= {
        "tickvals": list(range(len(statuses))),
        "ticktext": [str(STATUSES[status]) for status in statuses],
        "range": [len(statuses) - 0.5, -0.5],
    }
    span = [f"{moment.astimezone(zone):%Y-%m-%dT%H:%M:%S}" for moment in (start, end)]
    return {
        "data": [
            *_flow(table, times, trend.step),
            *_statuses(trend, statuses, unit),
            *_readings(table, times, trend.step),
        ],
        "layout": style.layout(
            860,
            xaxis=style.axis(
                _("Time in %(zone)s") % {"zone": zone.key}, type="date", anchor="y5", range=span
            ),
            shapes=_marks(unit, start, end),
            hovermode="closest",
            **{f"legend{panel}": style.legend_at(_PANELS[panel][1]) for panel in "345"},
            **axes,
        ),
    }


def with_gaps(summaries: pd.DataFrame, step: timedelta | None) -> pd.DataFrame:
    """An empty row wherever data are lacking, so that no line is drawn across."""
    pauses = summaries["time"].diff()
    if len(summaries) < 3:
        return summaries
    usual = pauses.median()
    before_gap = summaries["time"].shift()[pauses > (1.5 * step if step and usual <= step else 3 * usual)]
    gaps = pd.DataFrame({"time": before_gap + pd.Timedelta(milliseconds=1)})
    return pd.concat([summaries, gaps]).sort_values("time", ignore_index=True)


def _band(times: list[str], low: pd.Series, high: pd.Series, **parts: Any) -> Json:
    """One closed shape for each unbroken stretch. A lone row's shape is a vertical stroke."""
    known = np.flatnonzero(low.notna())
    x: list[str | None] = []
    y: list[float | None] = []
    for _stretch, members in groups(known - np.arange(known.size)):
        rows = known[members]
        x += [times[row] for row in (*rows, *rows[::-1])] + [None]
        y += [*numbers(low.iloc[rows]), *numbers(high.iloc[rows[::-1]]), None]
    outline = {"width": 1, "color": style.BAND}
    return {
        "x": x,
        "y": y,
        "mode": "lines",
        "fill": "toself",
        "fillcolor": style.BAND,
        "line": outline,
        "hoverinfo": "skip",
        **parts,
    }


def _flow(table: pd.DataFrame, times: list[str], step: timedelta | None) -> list[Json]:
    low, high, flow = table["flow_low_mmscmd"], table["flow_high_mmscmd"], table["flow_mmscmd"]
    traces = [
        _band(times, low, high, name=_("Range of the intervals, 95%") if step else _("Interval, 95%")),
        {
            "uid": "flow",
            "name": _("Estimated flow"),
            "x": times,
            "y": numbers(flow, 6),
            "customdata": list(zip(numbers(low), numbers(high), strict=True)),
            "hovertemplate": "%{x}<br>%{y:.2f} (%{customdata[0]:.2f}–%{customdata[1]:.2f}) " + str(MMSCMD),
            "mode": "lines+markers",
            "line": {"color": style.INK, "width": 1.2},
            "marker": {"size": 2.5 if flow.count() > 30 else 7},
        },
    ]
    if table["metered_flow_mmscmd"].count():
        marker = {"symbol": "circle-open", "size": 4, "color": style.SLATE}
        meter = {"x": times, "y": numbers(table["metered_flow_mmscmd"]), "mode": "markers", "marker": marker}
        traces.insert(1, {"name": _("Meter"), **meter})
    for status in WITH_FLOW[1:]:
        doubtful = np.flatnonzero(
            2 * table[COUNTS[status]] > table[[COUNTS[each] for each in WITH_FLOW]].sum(axis=1)
        )
        if doubtful.size:
            points = {
                "x": [times[row] for row in doubtful],
                "y": numbers(flow.iloc[doubtful]),
                "hoverinfo": "skip",
            }
            marker = {**style.MARKERS[status], "size": 6}
            traces.append({"name": str(STATUSES[status]), "mode": "markers", "marker": marker, **points})
    return traces


def _statuses(trend: Trend, statuses: list[Any], unit: Unit) -> list[Json]:
    if trend.step is None:
        index, reasons = explain_all(
            trend.estimates["reasons"].to_numpy(), trend.estimates["subjects"].to_numpy()
        )
        notes = np.array(["<br>".join(textwrap.wrap(reason, 60)) for reason in reasons], object)[index]
    traces, share = [], _("%(count)d of %(total)d rows")
    totals = trend.summaries[list(COUNTS.values())].sum(axis=1)
    for level, status in enumerate(statuses):
        rows = trend.summaries[trend.summaries[COUNTS[status]] > 0]
        counts = zip(rows[COUNTS[status]], totals[rows.index], strict=True)
        shares = (share % {"count": count, "total": total} for count, total in counts)
        traces.append(
            {
                "name": str(STATUSES[status]),
                "x": clock(rows["time"], unit.station.zone),
                "y": [level] * len(rows),
                "text": list(shares if trend.step else notes[rows.index]),
                "hovertemplate": "%{x}<br>%{text}",
                "yaxis": "y2",
                "mode": "markers",
                "marker": {**style.MARKERS[status], "size": 5},
                "showlegend": False,
            }
        )
    return traces


def _readings(table: pd.DataFrame, times: list[str], step: timedelta | None) -> list[Json]:
    traces = []
    for column, panel in _READINGS.items():
        place = {"yaxis": f"y{panel}", "legend": f"legend{panel}", "legendgroup": column}
        if step:
            traces.append(
                _band(times, table[f"{column}_min"], table[f"{column}_max"], showlegend=False, **place)
            )
        label = shown_column(column)
        traces.append(
            {
                "name": str(label.name),
                "x": times,
                "y": numbers(table[column]),
                "hovertemplate": f"%{{x}}<br>%{{y:.{label.decimals}f}} {label.uom}",
                "mode": "lines+markers",
                "line": {"color": style.GREY if "_in_" in column else style.INK, "width": 1},
                "marker": {"size": 2 if len(table) > 30 else 6},
                **place,
            }
        )
    return traces


def _marks(unit: Unit, start: datetime, end: datetime) -> list[Json]:
    """The station's limits, the unit's maintenance, and a shade over each sensor that is in doubt."""
    zone, limits = unit.station.zone, unit.limits_in_force
    if highest := limits.get("p_out_max_mpa"):
        limits["p_out_max_mpa"] = scale().shown(highest, unit.station.p_atm_kpa)
    marks = [style.limit_mark(axis, limits[name]) for name, axis in _LIMITS.items() if limits.get(name)]
    marks += style.event_marks(unit.events.filter(time__gte=start, time__lt=end), zone)
    findings = joined(load_findings(unit.findings.exclude(kind__in=REPORTS_ONLY), start, end))
    for index, finding in enumerate(findings[-_MOST_SHADES:]):
        x0, x1 = clock(pd.Series([finding.first, finding.last]), zone)
        y0, y1 = _PANELS[_PANEL_OF.get(finding.quantity, "")]
        shade = {"fillcolor": style.AMBER, "opacity": 0.15, "line": {"width": 0}, "layer": "below"}
        legend = {"name": _("Sensor finding"), "showlegend": not index}
        marks.append(
            {"type": "rect", "yref": "paper", "x0": x0, "x1": x1, "y0": y0, "y1": y1, **shade, **legend}
        )
    return marks
