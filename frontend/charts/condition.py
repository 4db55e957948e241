"""A unit's wear by month, its fitted curves, and its calibration."""

import pandas as pd
from django.utils.translation import gettext as _

from frontend.charts import style
from frontend.charts.style import clock, numbers
from frontend.labels import FEATURES
from units.files.results import Json
from units.models import Unit

_CURVES_SHOWN = 12


def _percent(values: list[float]) -> list[float | None]:
    return numbers([100 * value for value in values], 2)


def wear_figure(unit: Unit, report: Json) -> Json:
    """Efficiency's feature with its trends and the limit; under it, the two features of power."""
    months = report["months"]
    by_source = {
        "meter": (_("By metered flow"), "circle"),
        "passport": (_("By flow through the passport"), "circle-open"),
    }
    data = [
        _feature([m for m in months if m["flow_source"] == source], "efficiency", name, style.INK, symbol)
        | {"uid": source}
        for source, (name, symbol) in by_source.items()
    ]
    for name, colour, symbol in (("power", style.GREY, "square"), ("reduced_power", style.SLATE, "diamond")):
        data.append(
            _feature(months, name, str(FEATURES[name]), colour, symbol) | {"yaxis": "y2", "legend": "legend2"}
        )
    for index, trend in enumerate(report["trends"]):
        ends = {"x": [trend["from"], trend["to"]], "y": _percent([trend["wear_from"], trend["wear_to"]])}
        data.append(
            {
                "name": _("Trend"),
                "mode": "lines",
                "line": {"color": style.SLATE},
                "showlegend": not index,
                **ends,
            }
        )
    marks = style.event_marks(unit.events.all(), unit.station.zone)
    if limit := report["limit"]:
        marks.append(style.limit_mark("y", 100 * limit))
        data += _forecast(report, limit)
    return {
        "data": [trace for trace in data if trace["x"]],
        "layout": style.layout(
            520,
            xaxis=style.axis(type="date", anchor="y2"),
            yaxis=style.axis(_("Efficiency lost, %"), domain=[0.42, 1], zeroline=True),
            yaxis2=style.axis(_("Below baseline, %"), domain=[0, 0.3], zeroline=True),
            legend2=style.legend_at(0.3),
            shapes=marks,
        ),
    }


def _feature(months: list[Json], feature: str, name: str, colour: str, symbol: str) -> Json:
    key = f"{feature}_feature"
    months = [month for month in months if month[key] is not None]
    return {
        "name": name,
        "x": [f"{month['month']}-15" for month in months],
        "y": _percent([month[key] for month in months]),
        "error_y": {
            "array": _percent([m[f"{key}_high"] - m[key] for m in months]),
            "thickness": 1,
            "width": 2,
            "color": colour,
        },
        "mode": "markers",
        "marker": {"color": colour, "symbol": symbol, "size": 7},
        "xhoverformat": "%Y-%m",
    }


def _forecast(report: Json, limit: float) -> list[Json]:
    if not (dates := report["limit_date"]):
        return []
    level, last = 100 * limit, report["trends"][-1]
    onward = {"x": [last["to"], dates["expected"]], "y": [100 * last["wear_to"], level], "showlegend": False}
    return [
        {"mode": "lines", "line": {"color": style.SLATE, "dash": "dot"}, "hoverinfo": "skip", **onward},
        {
            "name": _("Limit reached, with its interval"),
            "x": [dates[key] for key in ("earliest", "expected", "latest")],
            "y": [level] * 3,
            "mode": "lines+markers",
            "line": {"color": style.AMBER, "width": 3},
            "marker": {"symbol": "triangle-up", "size": [0, 12, 0], "opacity": 1},
        },
    ]


def curves_figure(report: Json) -> Json:
    """The newest months' fitted curves over their baseline's; the newer a month, the darker."""
    months = [month for month in report["months"] if month["curves"]]
    newest = months[-1]
    alike = [
        m for m in months if (m["baseline"], m["flow_source"]) == (newest["baseline"], newest["flow_source"])
    ]
    shown = [month for month in alike if month["month"] != month["baseline"]][-_CURVES_SHOWN:]
    reduced_flow = _("Reduced flow, m³/min")
    panels = {
        "efficiency": (reduced_flow, _("Polytropic efficiency, %"), 100),
        "power": (_("Mass flow, kg/s"), _("Internal power, MW"), 1),
        "reduced_power": (reduced_flow, _("Reduced power, kW per kg/m³"), 1),
    }
    lines = [
        (
            month,
            "month",
            month["month"],
            {"color": f"rgba(82, 112, 143, {0.15 + 0.6 * rank / len(shown):.2f})", "width": 1.2},
        )
        for rank, month in enumerate(shown[:-1])
    ]
    lines += [(month, "month", month["month"], {"color": style.INK, "width": 2.5}) for month in shown[-1:]]
    name = _("Baseline, %(month)s") % {"month": newest["baseline"]}
    lines.append((newest, "baseline", name, {"color": style.INK, "width": 2, "dash": "dash"}))
    data, axes = [], {}
    for index, (feature, (x_title, y_title, scale)) in enumerate(panels.items()):
        suffix = str(index + 1) if index else ""
        axes[f"xaxis{suffix}"] = style.axis(
            x_title, domain=[0.36 * index, 0.36 * index + 0.28], anchor=f"y{suffix}"
        )
        axes[f"yaxis{suffix}"] = style.axis(y_title, anchor=f"x{suffix}")
        for position, (month, key, name, line) in enumerate(lines):
            owners = alike if key == "baseline" else [month]
            points: list[list[float]] = next(
                (each["curves"][feature][key] for each in owners if feature in each["curves"]), []
            )
            data.append(
                {
                    "name": name,
                    "x": [x for x, _y in points],
                    "y": numbers([scale * y for _x, y in points]),
                    "mode": "lines",
                    "line": {"shape": "spline", **line},
                    "xaxis": f"x{suffix}",
                    "yaxis": f"y{suffix}",
                    "showlegend": not index and position >= len(lines) - 2,
                }
            )
    return {"data": data, "layout": style.layout(360, **axes)}


def calibration_figure(unit: Unit, nodes: pd.DataFrame) -> Json:
    nodes = nodes[nodes["rows"] > 0]
    times = clock(nodes["time"], unit.station.zone)
    factors = {
        "head_factor": (_("Head"), style.INK, "solid"),
        "efficiency_factor": (_("Efficiency"), style.SLATE, "dash"),
        "flow_factor": (_("Flow"), style.GREY, "dot"),
    }
    data = [
        {
            "name": name,
            "x": times,
            "y": numbers(nodes[column]),
            "mode": "lines+markers" if len(nodes) < 30 else "lines",
            "line": {"color": colour, "dash": dash, "width": 1.8},
        }
        for column, (name, colour, dash) in factors.items()
    ]
    marks = style.event_marks(unit.events.all(), unit.station.zone)
    yaxis = style.axis(_("Actual over passport"))
    return {
        "data": data,
        "layout": style.layout(300, xaxis=style.axis(type="date"), yaxis=yaxis, shapes=marks),
    }
