"""A fitted passport over its data."""

from django.utils.translation import gettext as _

from frontend.charts import style
from units.files.results import Json


def _flow_axis(**parts: object) -> Json:
    return style.axis(_("Reduced flow, m³/min"), **parts)


def fit_figure(data: Json, key: str, title: str) -> Json:
    """Measured and fitted values against flow, beside the one against the other."""
    sets = {
        "A": (_("Training, A"), {"color": style.GREY, "symbol": "circle-open"}),
        "B": (_("Checking, B"), {"color": style.SLATE, "symbol": "square-open"}),
        "C": (_("Examination, C"), {"color": style.AMBER, "symbol": "diamond-open"}),
    }
    flow, measured, fitted, traces = data["reduced_flow_m3_min"], data[key], data[f"{key}_fit"], []
    for name, (label, marker) in sets.items():
        rows = [row for row, own in enumerate(data["set"]) if own == name]
        look = {"mode": "markers", "marker": marker | {"size": 5}, "name": label, "legendgroup": name}
        y = [measured[row] for row in rows]
        traces += [
            {"x": [flow[row] for row in rows], "y": y, **look},
            {
                "x": [fitted[row] for row in rows],
                "y": y,
                **look,
                "xaxis": "x2",
                "yaxis": "y2",
                "showlegend": False,
            },
        ]
    ends, ink = [min(fitted), max(fitted)], {"color": style.INK, "width": 1}
    traces += [
        {
            "x": flow,
            "y": fitted,
            "mode": "markers",
            "marker": {"color": style.INK, "size": 3},
            "name": _("Fit"),
        },
        {
            "x": ends,
            "y": ends,
            "mode": "lines",
            "line": ink,
            "xaxis": "x2",
            "yaxis": "y2",
            "showlegend": False,
        },
    ]
    layout = style.layout(
        340,
        xaxis=_flow_axis(domain=[0, 0.56]),
        yaxis=style.axis(title),
        xaxis2=style.axis(_("Fitted"), domain=[0.66, 1], anchor="y2"),
        yaxis2=style.axis(_("Measured"), anchor="x2"),
    )
    return {"data": traces, "layout": layout}


def region_figure(result: Json) -> Json:
    passport, data = result["passport"], result["data"]
    edges = [
        (line["head"][end][0] * passport["nominal_speed_rpm"] / line["speed_rpm"], line["speed_rpm"])
        for end, order in ((0, 1), (-1, -1))
        for line in passport["lines"][::order]
    ]
    x, y = zip(*edges, edges[0], strict=True)
    region = {
        "x": x,
        "y": y,
        "mode": "lines",
        "fill": "toself",
        "fillcolor": style.BAND,
        "line": {"color": style.SLATE},
    }
    points = {"x": data["reduced_flow_m3_min"], "y": data["speed_rpm"], "mode": "markers"}
    traces = [
        region | {"name": _("Where the passport holds")},
        points | {"marker": {"color": style.INK, "size": 3}, "name": _("Points")},
    ]
    return {
        "data": traces,
        "layout": style.layout(340, xaxis=_flow_axis(), yaxis=style.axis(style.title_of("speed_rpm"))),
    }
