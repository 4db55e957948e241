"""Operating points on a passport's map."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analytics.methods.verdict import WITH_FLOW
from frontend.charts import style
from frontend.charts.style import Json, clock, numbers
from frontend.labels import COLUMNS, M3_MIN, STATUSES
from units.files.passport_spec import PassportDocument
from units.models import PassportVersion, Unit
from units.physics.constants import KJ, RPM
from units.physics.constants import M3_MIN as SI_M3_MIN
from units.physics.passport import MapPoint

_PANELS = {"head": {"xaxis": "x", "yaxis": "y"}, "efficiency": {"xaxis": "x2", "yaxis": "y2"}}
_SPEED_LINES = 5


def map_figure(unit: Unit, version: PassportVersion, estimates: pd.DataFrame) -> Json:
    """Head over inlet flow with speed lines, beside efficiency over the flow reduced to nominal speed."""
    passport = PassportDocument.model_validate(version.definition | {"code": "map"}).root.build()
    speeds = np.unique(np.linspace(*passport.speed_range, _SPEED_LINES))
    along = np.linspace(0, 1, 41)

    def head_line(point: MapPoint, **parts: object) -> Json:
        flow, head = numbers(point.inlet_flow / SI_M3_MIN), numbers(point.head * unit.head_factor / KJ)
        return {"x": flow, "y": head, "mode": "lines", "hoverinfo": "skip", **parts}

    grey = {"color": style.GREY, "width": 1}
    lines = [head_line(passport.along(along, speed), line=grey, showlegend=False) for speed in speeds]
    labels = [
        {"x": line["x"][-1], "y": line["y"][-1], "text": f"{speed / RPM:.0f} {COLUMNS['speed_rpm'].uom}"}
        for line, speed in zip(lines, speeds, strict=True)
    ]
    sweep = np.linspace(*passport.speed_range, 21)
    surge, choke = passport.flow_range(sweep)
    margin = unit.limits_in_force["surge_margin"]
    edges = [
        (_("Surge"), surge, "solid"),
        (
            _("Surge margin, %(percent)g%%") % {"percent": round(100 * margin, 1)},
            surge * (1 + margin),
            "dash",
        ),
        (_("Choke"), choke, "dot"),
    ]
    lines += [
        head_line(passport.at(flow, sweep), name=name, line={"color": style.INK, "width": 1, "dash": dash})
        for name, flow, dash in edges
    ]
    nominal = passport.along(along, np.array(passport.nominal_speed))
    efficiency = {"y": numbers(100 * nominal.efficiency * unit.efficiency_factor), **_PANELS["efficiency"]}
    lines.append(head_line(nominal, line=grey, showlegend=False, **efficiency))
    return {
        "data": _points(unit, estimates, passport.nominal_speed / RPM) + lines,
        "layout": style.layout(
            460,
            xaxis=style.axis(style.title_of("inlet_flow_m3_min"), domain=[0, 0.56]),
            yaxis=style.axis(_("Polytropic head, kJ/kg")),
            xaxis2=style.axis(
                f"{_('Flow reduced to nominal speed')}, {M3_MIN}", domain=[0.65, 1], anchor="y2"
            ),
            yaxis2=style.axis(_("Polytropic efficiency, %"), anchor="x2"),
            annotations=[
                {"showarrow": False, "xanchor": "left", "yanchor": "top", "font": {"size": 10}, **label}
                for label in labels
            ],
        ),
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
