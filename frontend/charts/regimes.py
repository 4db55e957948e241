"""The charts of a study and of hindsight."""

from datetime import datetime, timedelta
from itertools import cycle

import numpy as np
from django.utils.translation import gettext as _

from frontend.charts import style
from frontend.charts.passport_map import head_map
from frontend.charts.style import plain
from frontend.labels import MMSCMD
from optimizer.models import HindsightDay
from optimizer.solver.problem import Aggregate
from optimizer.solver.studies.inputs import Inputs
from units.files.results import Json
from units.files.station_spec import StationSpec
from units.physics.arrays import spans

_LOOKS = [(style.SLATE, "solid"), (style.INK, "dash"), (style.GREY, "dot"), (style.SLATE, "dashdot")]
_POINT = {"color": style.SLATE, "size": 11, "line": {"color": "#fff", "width": 1}}


def _flow_title() -> str:
    return _("Flow, million m³/day")


def unit_maps(inputs: Inputs, result: Json) -> list[tuple[str, str, Json]]:
    """Codes, passport and figure of each map. Units that have the very same map share it."""
    plant, by_map = inputs.plant(result["condition"]), dict[Aggregate | None, list[Json]]()
    for unit in result["units"]:
        by_map.setdefault(plant.aggregate(inputs.station.units[unit["code"]], unit["passport"]), []).append(
            unit
        )
    return [
        (", ".join(unit["code"] for unit in units), aggregate.passport_code, _unit_map(aggregate, units))
        for aggregate, units in by_map.items()
        if aggregate
    ]


def _unit_map(aggregate: Aggregate, units: list[Json]) -> Json:
    lines, labels = head_map(aggregate.passport, aggregate.limits.surge_margin, aggregate.factors)
    points = {
        "x": [unit["inlet_flow_m3_min"] for unit in units],
        "y": [unit["head_kj_kg"] for unit in units],
        "text": [plain(unit["code"]) for unit in units],
        "mode": "markers",
        "marker": _POINT
        | {
            "color": [style.RED if unit["broken"] else style.SLATE for unit in units],
            "symbol": ["x" if unit["broken"] else "circle" for unit in units],
        },
        "hovertemplate": "%{text}<br>%{x:.1f}; %{y:.1f}<extra></extra>",
        "showlegend": False,
    }
    axes = {
        "xaxis": style.axis(style.title_of("inlet_flow_m3_min")),
        "yaxis": style.axis(_("Polytropic head, kJ/kg")),
    }
    return {"data": [*lines, points], "layout": style.layout(320, annotations=labels, **axes)}


def split_figure(rows: list[Json], uom: str) -> Json:
    def trace(own: list[Json], **parts: object) -> Json:
        return {
            "x": [100 * row["share"] for row in own],
            "y": [row["value"] for row in own],
            "text": [" + ".join(str(shop["units"]) for shop in row["shops"]) for row in own],
            "hovertemplate": "%{x:.0f}%: %{y:.4~g} (%{text})<extra></extra>",
            **parts,
        }

    best = [row for row in rows if row["is_optimum"]]
    impossible = [row for row in rows if row["value"] is None]
    data = [
        trace(rows, name=_("Least at this split"), mode="markers", marker={"color": style.SLATE, "size": 7}),
        trace(
            best, name=_("Optimum"), mode="markers", marker={"color": style.INK, "size": 14, "symbol": "star"}
        ),
        trace(
            impossible,
            name=_("Impossible"),
            mode="markers",
            marker={"color": style.GREY, "symbol": "x", "size": 9},
        )
        | {"y": [0.04] * len(impossible), "yaxis": "y2", "hovertemplate": "%{x:.0f}%<extra></extra>"},
    ]
    title = _("Share of the flow through shop %(shop)s, %%") % {"shop": plain(rows[0]["shops"][1]["code"])}
    hidden = {"overlaying": "y", "range": [0, 1], "visible": False}
    return {
        "data": data,
        "layout": style.layout(
            320, xaxis=style.axis(title, range=[-3, 103]), yaxis=style.axis(plain(uom)), yaxis2=hidden
        ),
    }


def speed_figure(curves: list[Json], units: list[Json]) -> Json:
    data = []
    for curve, (color, dash) in zip(curves, cycle(_LOOKS)):
        name = _("%(passport)s as unit %(unit)s, %(p_in_mpa).3g to %(p_out_mpa).3g MPa") % curve
        look = {
            "name": plain(name),
            "legendgroup": name,
            "line": {"color": color, "dash": dash},
            "mode": "lines",
        }
        own = [
            unit for unit in units if unit["code"] == curve["unit"] and unit["passport"] == curve["passport"]
        ]
        for column, axes in (
            ("flow_mmscmd", {}),
            ("power_mw", {"xaxis": "x2", "yaxis": "y2", "showlegend": False}),
        ):
            data.append({"x": curve["speed_rpm"], "y": curve[column], **look, **axes})
            data += [
                {
                    "x": [unit["speed_rpm"]],
                    "y": [unit[column] + unit["recycle_mmscmd"] * (column == "flow_mmscmd")],
                    **look
                    | axes
                    | {"mode": "markers", "marker": _POINT | {"color": color}, "showlegend": False},
                }
                for unit in own
                if not unit["throttle_mpa"]
            ]
    speed = style.title_of("speed_rpm")
    layout = style.layout(
        340,
        xaxis=style.axis(speed, domain=[0, 0.45]),
        yaxis=style.axis(_flow_title(), rangemode="tozero"),
        xaxis2=style.axis(speed, domain=[0.55, 1], anchor="y2"),
        yaxis2=style.axis(_("Shaft power, MW"), anchor="x2", rangemode="tozero"),
    )
    return {"data": data, "layout": layout}


def envelope_figure(rows: list[Json], request: Json) -> Json:
    ratios = [row["pressure_ratio"] for row in rows]
    most: Json = {"x": [row["most_mmscmd"] for row in rows], "y": ratios, "name": _("Greatest flow")}
    least: Json = {
        "x": [row["least_unrecycled_mmscmd"] for row in rows],
        "y": ratios,
        "name": _("Least flow without recycle"),
    }
    duty: Json = {
        "x": [request["flow_mmscmd"]],
        "y": [request["p_out_mpa"] / request["p_in_mpa"]],
        "name": _("This duty"),
    }
    data = [
        most
        | {
            "mode": "lines+markers",
            "line": {"color": style.SLATE},
            "fill": "tozerox",
            "fillcolor": style.BAND,
        },
        least | {"mode": "lines", "line": {"color": style.INK, "dash": "dash", "width": 1}},
        duty | {"mode": "markers", "marker": {"color": style.INK, "size": 14, "symbol": "star"}},
    ]
    data = [trace for trace in data if any(flow is not None for flow in trace["x"])]
    axes = {"xaxis": style.axis(_flow_title(), rangemode="tozero"), "yaxis": style.axis(_("Pressure ratio"))}
    return {"data": data, "layout": style.layout(340, **axes)}


def schedule_figure(periods: list[Json], station: StationSpec) -> Json:
    """The flow asked for, over a bar for each time that a unit runs."""
    starts = [datetime.fromisoformat(period["time"]) for period in periods]
    moments = [*starts, starts[-1] + timedelta(hours=periods[-1]["hours"])]
    clock = [f"{moment.astimezone(station.zone):%Y-%m-%dT%H:%M}" for moment in moments]
    flows = [period["flow_mmscmd"] for period in periods]
    codes = [code for code in station.units if any(u["code"] == code for p in periods for u in p["units"])]
    x, y = list[str | None](), list[int | None]()
    for row, code in enumerate(codes):
        for first, end in spans(np.array([any(u["code"] == code for u in p["units"]) for p in periods])):
            x += [clock[first], clock[end], None]
            y += [row, row, None]
    data: list[Json] = [
        {
            "x": clock,
            "y": [*flows, flows[-1]],
            "line": {"shape": "hv", "color": style.INK},
            "name": _("Flow"),
        },
        {"x": x, "y": y, "yaxis": "y2", "line": {"color": style.SLATE, "width": 14}, "hoverinfo": "skip"},
    ]
    height = 240 + 28 * len(codes)
    bars = (28 * len(codes) + 10) / (height - 80)
    ticks = {"tickvals": list(range(len(codes))), "ticktext": list(map(plain, codes))}
    layout = style.layout(
        height,
        showlegend=False,
        xaxis=style.axis(anchor="y2", type="date"),
        yaxis=style.axis(MMSCMD, domain=[bars + 0.05, 1], rangemode="tozero"),
        yaxis2=style.axis(_("Unit"), domain=[0, bars], range=[len(codes) - 0.5, -0.5], **ticks),
    )
    return {"data": [trace | {"mode": "lines"} for trace in data], "layout": layout}


def hindsight_figure(days: list[HindsightDay], uom: str) -> Json:
    parts = [
        (_("By sharing the load better"), style.SLATE, [day.used - day.same_units for day in days]),
        (_("By running other units"), style.GREY, [day.same_units - day.optimum for day in days]),
    ]
    dates = [day.day.isoformat() for day in days]
    data = [
        {"type": "bar", "x": dates, "y": style.numbers(values, 2), "name": name, "marker": {"color": color}}
        for name, color, values in parts
    ]
    title = _("Could have been saved, %(uom)s") % {"uom": plain(uom)}
    layout = style.layout(320, barmode="relative", xaxis=style.axis(type="date"), yaxis=style.axis(title))
    return {"data": data, "layout": layout}
