"""A unit's dynamics, controller, inertia and fitted passport."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analytics import analysis_work
from analytics.methods.analyses.requests import SteadyRegime, parse_analysis
from analytics.methods.analyses.words import with_words
from analytics.methods.verdict import Status
from analytics.models import Analysis, Estimate
from analytics.storage.trends import history_span
from frontend.analysis_forms import FORMS, AnalysisForm, SaveForm
from frontend.analysis_results import result_context
from frontend.labels import COLUMNS
from frontend.views.units import unit_view
from units.errors import InputError
from units.files.results import Json
from units.models import Unit

ADDRESSES = {
    "linear": "dynamics",
    "transient": "transient",
    "control": "control",
    "identification": "inertia",
    "fit": "fit-passport",
}


@unit_view
def ask(request: HttpRequest, unit: Unit, kind: str) -> HttpResponse:
    if request.method != "POST":
        return _page(
            request, unit, FORMS[kind](request=_starting_request(unit, kind, request.GET.get("from", "")))
        )
    form = FORMS[kind](request.POST)
    if form.is_valid():
        try:
            return redirect(
                "analysis", analysis_work.ask(unit, parse_analysis(form.request()), request.user.pk).pk
            )
        except InputError as error:
            form.refuse(error)
    return _page(request, unit, form)


def analysis(request: HttpRequest, analysis_id: int) -> HttpResponse:
    analysis = get_object_or_404(
        Analysis.objects.select_related("unit__station", "user", "job"), pk=analysis_id
    )
    form = FORMS[analysis.kind](request=analysis.request)
    return _page(
        request, analysis.unit, form, analysis=analysis, save_form=SaveForm(), **result_context(analysis)
    )


@require_POST
def save(request: HttpRequest, analysis_id: int) -> HttpResponse:
    analysis, form = get_object_or_404(Analysis, pk=analysis_id), SaveForm(request.POST)
    try:
        with timezone.override(analysis.unit.station.zone):
            if not form.is_valid():
                raise InputError(" ".join(map(str, form.errors["valid_from"])))
        analysis_work.save_result(analysis, form.cleaned_data["valid_from"])
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, _("The station's file was changed."))
    return redirect("analysis", analysis.pk)


def export(request: HttpRequest, analysis_id: int) -> HttpResponse:
    analysis = get_object_or_404(Analysis, pk=analysis_id, kind=Analysis.Kind.LINEAR, result__isnull=False)
    model = {
        name: part
        for name, part in with_words(analysis.result or {}).items()
        if name not in ("steps", "bode")
    }
    disposition = content_disposition_header(True, f"linear-model-{analysis.pk}.json") or ""
    return JsonResponse(model, json_dumps_params={"indent": 1}, headers={"Content-Disposition": disposition})


def _starting_request(unit: Unit, kind: str, source: str) -> Json:
    """The regime of the analysis that `?from=` names or of the newest sound estimate; or a period."""
    if kind == "fit":
        overhaul = unit.events.filter(kind="overhaul", time__lte=timezone.now()).order_by("time").last()
        return {"since": timezone.localtime(overhaul.time).isoformat()} if overhaul else {}
    if kind == "identification":
        span = history_span(unit)
        ends = {"since": span[1] - timedelta(hours=1), "until": span[1]} if span else {}
        return {name: timezone.localtime(time).isoformat() for name, time in ends.items()}
    earlier = unit.analyses.filter(pk=source).first() if source.isdecimal() and len(source) < 15 else None
    if earlier and "speed_rpm" in earlier.request:
        return {name: value for name, value in earlier.request.items() if name in SteadyRegime.model_fields}
    last = Estimate.objects.filter(unit=unit, status=Status.OK).order_by("time").last()
    names = ("flow_mmscmd", "p_in_mpa", "t_in_c", "speed_rpm") if last else ()
    regime = {name: round(getattr(last, name), COLUMNS[name].decimals) for name in names}
    return regime | {"inertia_kg_m2": unit.inertia_kg_m2}


def _page(request: HttpRequest, unit: Unit, form: AnalysisForm, **context: Any) -> HttpResponse:
    context |= {
        "unit": unit,
        "station": unit.station,
        "form": form,
        "title": Analysis.Kind(form.kind).label,
        "action": f"analyse-{form.kind}",
        "tabs": [(kind, f"analyse-{kind}", Analysis.Kind(kind).label) for kind in ADDRESSES],
        "earlier": unit.analyses.filter(kind=form.kind).select_related("user").defer("inputs", "result")[:10],
    }
    return render(request, f"frontend/analyses/{form.kind}.html", context)
