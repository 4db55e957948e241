"""A stored study as its page shows it, and the request that a new form starts from."""

from statistics import fmean
from typing import Any

from django.utils.translation import gettext_lazy as _

from frontend.charts import regimes
from frontend.labels import MEASURES, objective_unit
from optimizer.models import Study
from optimizer.solver.running import in_stages
from optimizer.solver.studies.figures import VALUES
from optimizer.solver.studies.inputs import Inputs, Running
from optimizer.solver.studies.words import with_words
from units.files.results import Json
from units.files.station_spec import StationSpec

_HEADERS = ("p_in_mpa", "p_out_mpa", "t_in_c", "t_air_c")
_VARIABLES = {
    "flow_mmscmd": _("flow"),
    "pressure_ratio": _("pressure ratio"),
    "p_in_mpa": _("suction pressure"),
    "t_in_c": _("suction temperature"),
    "t_air_c": _("air temperature"),
}
_TERMS = ("objective", "condition", "prices", "unavailable", "must_run")


def result_context(study: Study) -> dict[str, Any]:
    if study.result is None:
        return {}
    result, inputs = with_words(study.result), Inputs.model_validate(study.inputs)
    objective, explanation = result["objective"], result.get("explanation") or {}
    context = {
        "result": result,
        "explanation": explanation,
        "inputs": inputs,
        "uom": objective_unit(objective, result.get("currency")),
        "measure": MEASURES[objective],
        "value": result.get(VALUES[objective]),
        "has_stages": any(unit["stage"] > 1 for unit in result.get("units", [])),
        "has_valves": any(u["recycle_mmscmd"] or u["throttle_mpa"] for u in result.get("units", [])),
    }
    if result.get("units"):
        context["maps"] = regimes.unit_maps(inputs, result)
    if explanation.get("splits"):
        context["split_figure"] = regimes.split_figure(explanation["splits"], str(context["uom"]))
    if explanation.get("speed_curves"):
        context["speed_figure"] = regimes.speed_figure(explanation["speed_curves"], result["units"])
    if explanation.get("envelope"):
        context["envelope_figure"] = regimes.envelope_figure(explanation["envelope"], study.request)
    for row in result["line_ups"] if study.kind == Study.Kind.EMPIRICAL else []:
        row["counts"] = [(shop.code, n) for shop in inputs.station.shops if (n := row["shops"][shop.code])]
        row["beyond"] = [(_VARIABLES[name], *row["ranges"][name]) for name in row["outside"]]
        row["is_in_series"] = row["in_first_stage"] < sum(row["shops"].values())
    if result.get("periods"):
        context["schedule_figure"] = regimes.schedule_figure(result["periods"], inputs.station)
        context["uom"] = objective_unit(objective, result["currency"], over_time=True)
    return context


def starting_request(kind: str, station: StationSpec, earlier: Study | None, running: Running | None) -> Json:
    """The duty, terms and units of an earlier study, or of the regime now running."""
    if earlier:
        result = earlier.result or {}
        request = {k: v for k, v in earlier.request.items() if k in (*_HEADERS, *_TERMS, "flow_mmscmd")}
        units = result.get("units", [])
        request = ({"flow_mmscmd": round(result["flow_mmscmd"], 2)} if units else {}) | request
    elif running and running.units:
        request, units = _as_it_runs(station, running)
    else:
        return {}
    if kind == "what_if":
        request["units"] = [_setting(unit, units) for unit in units]
    elif kind == "schedule":
        request["units"] = {
            code: {"running": True}
            for code in (running.codes if running else [unit["code"] for unit in units])
        }
    return request


def _as_it_runs(station: StationSpec, running: Running) -> tuple[Json, list[Json]]:
    by_code, units = {unit.code: unit for unit in running.units}, []
    for shop in station.shops:
        stages = in_stages([by_code[unit.code].build() for unit in shop.units if unit.code in by_code])
        for number, stage in enumerate(stages, 1):
            units += [by_code[one.unit].document() | {"shop": shop.code, "stage": number} for one in stage]
    stages = in_stages([unit.build() for unit in running.units])
    first, last = ([by_code[one.unit] for one in stage] for stage in (stages[0], stages[-1]))
    duty = {
        "flow_mmscmd": round(sum(unit.flow_mmscmd for unit in first), 1),
        "p_in_mpa": round(fmean(unit.p_in_mpa for unit in first), 2),
        "p_out_mpa": round(fmean(unit.p_out_mpa for unit in last), 2),
        "t_in_c": round(fmean(unit.t_in_c for unit in first), 1),
    }
    if running.turning:  # part of the flow is unknown, and a part must not pass for the whole
        del duty["flow_mmscmd"]
    return duty | ({} if running.t_air_c is None else {"t_air_c": round(running.t_air_c)}), units


def _setting(unit: Json, all_units: list[Json]) -> Json:
    before = min(other["stage"] for other in all_units if other["shop"] == unit["shop"]) - 1
    valves = {name: round(unit.get(name, 0), 3) for name in ("recycle_mmscmd", "throttle_mpa")}
    own = {"code": unit["code"], "stage": unit["stage"] - before, "passport": unit.get("passport")}
    return own | valves | {"speed_rpm": round(unit["speed_rpm"], 1)}
