"""Asking for a regime or a schedule, and its result."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from frontend.study_forms import FORMS, StudyForm
from frontend.study_results import result_context, starting_request
from optimizer import tasks
from optimizer.models import Study
from optimizer.solver.studies.requests import parse_request
from optimizer.storage.inputs import now_running
from units.errors import InputError
from units.models import Station
from units.storage.stations import load_station

ADDRESSES = {"optimum": "optimize", "what_if": "what-if", "schedule": "schedule", "empirical": "empirical"}


def ask(request: HttpRequest, code: str, kind: str) -> HttpResponse:
    """The form starts from the study that `?from=` names, or else from the regime now running."""
    station = get_object_or_404(Station, code=code)
    if request.method == "POST":
        with timezone.override(station.zone):
            form = FORMS[kind](load_station(station), request.POST)
            if form.is_valid():
                try:
                    return redirect(
                        "study", tasks.ask(station, parse_request(form.request()), request.user.pk).pk
                    )
                except InputError as error:
                    form.refuse(error)
        return _page(request, station, form)
    source = request.GET.get("from", "")
    earlier = station.studies.filter(pk=source).first() if source.isdecimal() and len(source) < 15 else None
    spec, running = load_station(station), None if earlier else now_running(station)
    form = FORMS[kind](spec, request=starting_request(kind, spec, earlier, running))
    return _page(request, station, form, running=running)


def study(request: HttpRequest, study_id: int) -> HttpResponse:
    study = get_object_or_404(Study.objects.select_related("station", "user", "job"), pk=study_id)
    form = FORMS[study.kind](load_station(study.station), request=study.request)
    return _page(request, study.station, form, study=study, **result_context(study))


@require_POST
def without(request: HttpRequest, study_id: int) -> HttpResponse:
    """The same question, with one more unit unavailable."""
    study = get_object_or_404(Study, pk=study_id, kind=Study.Kind.OPTIMUM)
    code, asked = request.POST.get("unit", ""), study.request
    asked |= {
        "objective": asked.get("objective") or (study.result or {}).get("objective"),
        "unavailable": [*asked["unavailable"], code],
        "must_run": [other for other in asked["must_run"] if other != code],
    }
    try:
        return redirect("study", tasks.ask(study.station, parse_request(asked), request.user.pk).pk)
    except InputError as error:  # the station's file has changed since
        form = FORMS[study.kind](load_station(study.station), request=asked)
        return _page(request, study.station, form, refusal=str(error))


def studies(request: HttpRequest, code: str) -> HttpResponse:
    station = get_object_or_404(Station, code=code)
    rows = station.studies.defer("inputs").select_related("user", "job")
    page = Paginator(rows, 30).get_page(request.GET.get("page"))
    return render(request, "frontend/studies/list.html", {"station": station, "page": page, "tab": "studies"})


def _page(request: HttpRequest, station: Station, form: StudyForm, **context: Any) -> HttpResponse:
    context |= {"station": station, "form": form, "tab": form.kind, "action": f"ask-{form.kind}"}
    return render(request, f"frontend/studies/{form.kind}.html", context)
