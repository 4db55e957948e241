"""The condition on a unit's page, and the fleet's ranking."""

from datetime import datetime
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analytics.methods.condition.report import with_words
from analytics.storage.condition import by_wear
from analytics.storage.context import StoredUnit
from analytics.unit_work import stored_condition, stored_findings
from frontend.charts.condition import calibration_figure, curves_figure, wear_figure
from frontend.forms import BaselineForm
from frontend.overview import stale_stations
from units.access import visible
from units.models import Unit

_FINDINGS_SHOWN = 50


def condition_context(unit: Unit) -> dict[str, Any]:
    condition = stored_condition(unit)
    findings = condition["findings"] if condition else stored_findings(unit)
    figures = {}
    if condition and any(month["curves"] for month in condition["months"]):
        figures = {"wear": wear_figure(unit, condition), "curves": curves_figure(condition)}
    if condition and condition["calibration"] and len(nodes := StoredUnit.load(unit).calibration().nodes):
        figures["calibration"] = calibration_figure(unit, nodes)
    work = condition["maintenance"] if condition else []
    regained = {(datetime.fromisoformat(entry["time"]), entry["kind"]): entry["regained"] for entry in work}
    return {
        "events": [(event, regained.get((event.time, event.kind))) for event in unit.events.all()],
        "condition": condition,
        "figures": figures,
        "has_drive_figures": condition and any(month["drive_efficiency"] for month in condition["months"]),
        "findings": findings[::-1][:_FINDINGS_SHOWN],
        "older_findings": max(len(findings) - _FINDINGS_SHOWN, 0),
        "baseline_form": BaselineForm(unit, initial=vars(unit)),
    }


def ranking(request: HttpRequest) -> HttpResponse:
    page = Paginator(visible(request.user, by_wear()), 100).get_page(request.GET.get("page"))
    rows = [(diagnosis.unit, with_words(diagnosis.report or {})) for diagnosis in page]
    return render(request, "frontend/wear.html", {"page": page, "rows": rows, "stale": stale_stations()})
