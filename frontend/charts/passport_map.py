"""Operating points on a passport's map."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from numpy.polynomial.polynomial import polyval

from analytics.methods.verdict import WITH_FLOW
from frontend.charts import style
from frontend.charts.style import clock, numbers
from frontend.labels import COLUMNS, STATUSES
from units.files.passport_spec import PassportDocument, PassportSpec, ReducedSpec
from units.files.results import Json
from units.models import PassportVersion, Unit
from units.physics.arrays import Floats
from units.physics.constants import KJ, KW, RPM
from units.physics.constants import M3_MIN as SI_M3_MIN
from units.physics.machine import Factors
from units.physics.passport import MapPoint, Passport

_PANELS = {"head": {"xaxis": "x", "yaxis": "y"}, "efficiency": {"xaxis": "x2", "yaxis": "y2"}}
_SPEED_LINES = 5
_ALONG = np.linspace(0, 1, 41)
_GREY = {"color": style.GREY, "width": 1}


def map_figure(unit: Unit, version: PassportVersion, estimates: pd.DataFrame) -> Json:
    """Head over inlet flow with speed lines, beside efficiency over the flow reduced to nominal speed."""
    passport = PassportDocument.model_validate(version.definition | {"code": "map"}).root.build()
    lines, labels = head_map(passport, unit.limits_in_force["surge_margin"], Factors(unit.head_factor))
    nominal = passport.along(_ALONG, np.array(passport.nominal_speed))
    lines.append(
        _line(
            nominal.inlet_flow,
            100 * nominal.efficiency * unit.efficiency_factor,
            line=_GREY,
            showlegend=False,
        )
        | _PANELS["efficiency"]
    )
    return {
        "data": _points(unit, estimates, passport.nominal_speed / RPM) + lines,
        "layout": style.layout(
            460,
            xaxis=style.axis(style.title_of("inlet_flow_m3_min"), domain=[0, 0.56]),
            yaxis=style.axis(_("Polytropic head, kJ/kg")),
            xaxis2=style.axis(_("Reduced flow, m³/min"), domain=[0.65, 1], anchor="y2"),
            yaxis2=style.axis(_("Polytropic efficiency, %"), anchor="x2"),
            annotations=labels,
        ),
    }


def passport_figure(spec: PassportSpec, surge_margin: float) -> Json:
    """A passport by itself: its head map and, at nominal speed, the curves that an album prints."""
    passport = spec.build()
    lines, labels = head_map(passport, surge_margin, Factors())
    point = passport.along(_ALONG, np.array(passport.nominal_speed))
    panels = {_("Polytropic efficiency, %"): 100 * point.efficiency}
    if isinstance(spec, ReducedSpec):
        panels[_("Pressure ratio")] = polyval(point.inlet_flow / SI_M3_MIN, spec.pressure_ratio)
        panels[_("Reduced power")] = point.inlet_flow * point.head / point.efficiency / KW
    axes, share = {}, 1 / len(panels)
    for row, (title, values) in enumerate(panels.items()):
        own = {"xaxis": "x2", "yaxis": f"y{row + 2}"}
        lines.append(_line(point.inlet_flow, values, line={"color": style.SLATE}, showlegend=False, **own))
        axes[f"yaxis{row + 2}"] = style.axis(title, anchor="x2", domain=[row * share, (row + 0.92) * share])
    if isinstance(spec, ReducedSpec) and spec.reduced_power:
        given = polyval(point.inlet_flow / SI_M3_MIN, spec.reduced_power)
        look = {"color": style.AMBER, "dash": "dash"}
        lines.append(_line(point.inlet_flow, given, name=_("Power as entered"), line=look, **own))
    return {
        "data": lines,
        "layout": style.layout(
            560,
            xaxis=style.axis(style.title_of("inlet_flow_m3_min"), domain=[0, 0.54]),
            yaxis=style.axis(_("Polytropic head, kJ/kg")),
            xaxis2=style.axis(_("Reduced flow, m³/min"), domain=[0.65, 1], anchor="y2"),
            annotations=labels,
            **axes,
        ),
    }


def head_map(passport: Passport, surge_margin: float, factors: Factors) -> tuple[list[Json], list[Json]]:
    """The traces of speed lines, surge, its margin and choke; and the speed lines' labels."""

    def head_line(point: MapPoint, speed: Floats, **parts: object) -> Json:
        return _line(point.inlet_flow * factors.flow, point.head * factors.head_at(speed) / KJ, **parts)

    speeds = np.unique(np.linspace(*passport.speed_range, _SPEED_LINES))
    lines = [head_line(passport.along(_ALONG, n), n, line=_GREY, showlegend=False) for n in speeds]
    look = {"showarrow": False, "xanchor": "left", "yanchor": "top", "font": {"size": 10}}
    labels = [
        {
            "x": line["x"][-1],
            "y": line["y"][-1],
            "text": f"{speed / RPM:.0f} {COLUMNS['speed_rpm'].uom}",
            **look,
        }
        for line, speed in zip(lines, speeds, strict=True)
    ]
    sweep = np.linspace(*passport.speed_range, 21)
    (least, most), surge = passport.flow_range(sweep), passport.surge_flow(sweep)
    margin_name = _("Surge margin, %(percent)g%%") % {"percent": round(100 * surge_margin, 1)}
    edges = [
        (_("Surge"), surge, "solid"),
        (margin_name, surge * (1 + surge_margin), "dash"),
        (_("Choke"), most, "dot"),
    ]
    if passport.is_fitted:
        edges = [
            (_("Least flow in the data"), least, "dashdot"),
            (_("Greatest flow in the data"), most, "dot"),
        ]
    lines += [
        head_line(
            passport.at(flow, sweep), sweep, name=name, line={"color": style.INK, "width": 1, "dash": dash}
        )
        for name, flow, dash in edges
    ]
    return lines, labels


def _line(inlet_flow: Floats, values: Floats, **parts: object) -> Json:
    return {
        "x": numbers(inlet_flow / SI_M3_MIN),
        "y": numbers(values),
        "mode": "lines",
        "hoverinfo": "skip",
        **parts,
    }


def _points(unit: Unit, estimates: pd.DataFrame, nominal_rpm: float) -> list[Json]:
    traces: list[Json] = []
    size = {"size": 5, "opacity": 0.55} if len(estimates) > 30 else {"size": 11}
    for status in WITH_FLOW:
        rows = estimates[estimates["status"] == status]
        if rows.empty:
            continue
        flow = rows["inlet_flow_m3_min"]
        common = {
            "name": str(STATUSES[status]),
            "legendgroup": status.code,
            "mode": "markers",
            "marker": style.MARKERS[status] | size,
            "text": [time[:16].replace("T", " ") for time in clock(rows["time"], unit.station.zone)],
            "hovertemplate": "%{text}<br>%{x:.1f}; %{y:.1f}<extra></extra>",
        }
        reduced = {
            "x": numbers(flow * nominal_rpm / rows["speed_rpm"]),
            "y": numbers(100 * rows["efficiency"]),
        }
        traces += [
            {"x": numbers(flow), "y": numbers(rows["head_kj_kg"]), **common},
            {**reduced, **common, **_PANELS["efficiency"], "showlegend": False},
        ]
    return traces
