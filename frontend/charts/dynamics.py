"""Responses in time and in frequency."""

from django.utils.translation import gettext as _

from frontend.charts import style
from frontend.labels import SIGNALS
from units.files.results import Json

_SOLID, _DASHED = {"color": style.SLATE, "width": 2.5}, {"color": style.INK, "width": 1.5, "dash": "dash"}


def _panels(panels: list[tuple[Json, list[Json]]], columns: int, x_axis: Json, height: int = 210) -> Json:
    """Each panel is its y axis and its traces. A name stands in the legend once."""
    rows, data, axes, named = -(-len(panels) // columns), [], Json(), {None}
    for index, (y_axis, traces) in enumerate(panels):
        suffix = str(index + 1) if index else ""
        axes |= {
            f"xaxis{suffix}": x_axis if index >= len(panels) - columns else x_axis | {"title": {}},
            f"yaxis{suffix}": y_axis,
        }
        for trace in traces:
            name = trace.get("name")
            look = {
                "mode": "lines",
                "line": _SOLID,
                "showlegend": name not in named,
                "legendgroup": name,
                "name": "",
            }
            data.append(look | trace | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"})
            named.add(name)
    grid = {"rows": rows, "columns": columns, "pattern": "independent", "xgap": 0.22, "ygap": 0.2}
    return {"data": data, "layout": style.layout(height * rows + 80, grid=grid, **axes)}


def _seconds() -> Json:
    return style.axis(_("Time, s"))


def transient_figure(result: Json) -> Json:
    series, panels = result["series"], []
    for name in (result["intake"], "speed_rpm", "mass_flow_kg_s", "surge_margin", "p_in_mpa", "p_out_mpa"):
        axis = style.axis(SIGNALS[name], **({"tickformat": ".1%"} if name == "surge_margin" else {}))
        panels.append((axis, [{"x": series["time_s"], "y": series[name]}]))
    return _panels(panels, 2, _seconds())


def step_figure(step: Json) -> Json:
    panels = [
        (
            style.axis(f"Δ {SIGNALS[name]}"),
            [
                {"x": step["time_s"], "y": step[name]["nonlinear"], "name": _("Nonlinear")},
                {"x": step["time_s"], "y": step[name]["linear"], "name": _("Linear"), "line": _DASHED},
            ],
        )
        for name in ("speed_rpm", "p_out_mpa")
    ]
    return _panels(panels, 2, _seconds(), 190)


def bode_figure(bode: Json, intake: str) -> Json:
    looks = {intake: _SOLID}
    for curve in bode["curves"]:
        looks.setdefault(curve["input"], _DASHED if len(looks) == 1 else {"color": style.GREY, "dash": "dot"})
    panels = [
        (
            style.axis(f"{SIGNALS[output]}: {uom}" if part == "gain_db" else uom),
            [
                {
                    "x": bode["rad_s"],
                    "y": own[part],
                    "name": str(SIGNALS[own["input"]]),
                    "line": looks[own["input"]],
                }
                for own in bode["curves"]
                if own["output"] == output
            ],
        )
        for part, uom in (("gain_db", _("dB")), ("phase_deg", _("Phase, °")))
        for output in ("speed_rpm", "p_out_mpa")
    ]
    return _panels(panels, 2, style.axis(_("Frequency, rad/s"), type="log", dtick=1))


def closed_loop_figure(result: Json) -> Json:
    """The step of the set point on the left, and that of flow on the right."""
    step, flow = result["responses"]["set_point"], result["responses"]["flow"]
    panels = [
        (style.axis(SIGNALS[name]), [{"x": own["time_s"], "y": own[name], "name": _("Nonlinear")}])
        for name in ("p_out_mpa", result["intake"])
        for own in (step, flow)
    ]
    linear = step["linear"]
    panels[0][1].append(
        {"x": linear["time_s"], "y": linear["p_out_mpa"], "name": _("Linear"), "line": _DASHED}
    )
    return _panels(panels, 2, _seconds())


def identification_figure(series: Json) -> Json:
    points = {"mode": "markers", "marker": {"color": style.SLATE, "size": 4, "opacity": 0.6}}
    traces = [{"x": series["time_s"], "y": series["speed_rpm"], "name": _("Logged"), **points}]
    if "model_rpm" in series:
        traces.append(
            {
                "x": series["time_s"],
                "y": series["model_rpm"],
                "name": _("Model"),
                "line": {"color": style.INK},
            }
        )
    return _panels([(style.axis(SIGNALS["speed_rpm"]), traces)], 1, _seconds(), 300)
