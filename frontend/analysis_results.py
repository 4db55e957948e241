"""A stored analysis as its page shows it."""

from typing import Any

from django.utils.translation import gettext as _

from analytics.methods.analyses.words import with_words
from analytics.models import Analysis
from frontend.charts import dynamics, fits
from frontend.labels import SIGNALS
from frontend.templatetags.gpa import significant
from units.files.results import Json

_POWERS = ["", "", "²", "³", "⁴"]


def result_context(analysis: Analysis) -> dict[str, Any]:
    if analysis.result is None:
        return {}
    result = with_words(analysis.result)
    context: dict[str, Any] = {"result": result}
    if "steady" in result:
        context |= {"intake": SIGNALS[result["intake"]], "steady_intake": result["steady"][result["intake"]]}
    if analysis.kind == Analysis.Kind.TRANSIENT:
        context["figure"] = dynamics.transient_figure(result)
    elif analysis.kind == Analysis.Kind.LINEAR:
        context |= _linear(result)
    elif "responses" in result:
        context |= {"figure": dynamics.closed_loop_figure(result)}
    elif "series" in result:
        context["figure"] = dynamics.identification_figure(result["series"])
    elif "models" in result:
        context |= _fit(result)
    return context


def _linear(result: Json) -> dict[str, Any]:
    functions = [
        (SIGNALS[own["input"]], SIGNALS[own["output"]], *map(_of_s, (own["numerator"], own["denominator"])))
        for own in result["transfer_functions"]
        if own["output"] in ("speed_rpm", "p_out_mpa")
    ]
    causes = (result["intake"], "speed_rpm", "mass_flow_kg_s", "p_in_mpa", "p_out_mpa")
    effects = ("drive_torque_knm", "shaft_torque_knm", "shaft_torque_at_held_temperatures_knm", "p_out_mpa")
    steps = [(SIGNALS[step["input"]], step, dynamics.step_figure(step)) for step in result.get("steps", [])]
    return {
        "functions": functions,
        "causes": [SIGNALS[cause] for cause in causes],
        "gains": [
            (SIGNALS[effect], [result["gains"][effect].get(cause) for cause in causes]) for effect in effects
        ],
        "steps": steps,
        "bode": result.get("bode") and dynamics.bode_figure(result["bode"], result["intake"]),
    }


def _fit(result: Json) -> dict[str, Any]:
    names = {
        "head": _("Head at nominal speed, kJ/kg"),
        "pressure_ratio": _("Pressure ratio"),
        "efficiency": _("Efficiency"),
    }
    models = []
    for key in (result["target"], "efficiency"):
        model = result["models"][key]
        finalists = [
            own | {"terms": ", ".join(_term(p) or "1" for p in own["powers"])} for own in model["finalists"]
        ]
        shown = {
            "name": names[key],
            "formula": _sum(zip(model["coefficients"], map(_term, model["powers"]), strict=True)),
            "finalists": finalists,
            "present": (result["present_passport"] or {}).get(key),
            "figure": fits.fit_figure(result["data"], key, names[key]),
        }
        models.append(model | shown)
    return {"models": models, "region": fits.region_figure(result)}


def _term(powers: list[int]) -> str:
    return "·".join(name + _POWERS[power] for name, power in zip("qn", powers, strict=False) if power)


def _of_s(coefficients: list[float]) -> str:
    return _sum((value, "s" + _POWERS[power] if power else "") for power, value in enumerate(coefficients))


def _sum(terms: Any) -> str:
    parts = [
        ("− " if value < 0 else "+ ") + f"{significant(abs(value), 4)} {name}".strip()
        for value, name in terms
        if value
    ]
    return " ".join(parts).removeprefix("+ ") or "0"
