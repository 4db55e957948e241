"""What an engineer enters on a unit's page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from analytics.unit_work import add_flow_test
from frontend.forms import BaselineForm, EventForm, FlowTestForm, RulingForm
from frontend.views.units import unit_view
from units.errors import InputError
from units.files.schema import validate
from units.models import Unit
from units.storage.entries import EVENTS, FLOW_TESTS, RULINGS, EntryKind, delete_entry, save_entry
from units.storage.stations import change_unit

_PAGES: dict[EntryKind, tuple[Any, Any, Any]] = {
    EVENTS: (EventForm, _("Log maintenance"), _("A wash, repair or overhaul starts a new trend of wear.")),
    FLOW_TESTS: (
        FlowTestForm,
        _("Enter a flow test"),
        _("One steady regime whose flow was measured, as by a portable meter. It calibrates the unit."),
    ),
    RULINGS: (
        RulingForm,
        _("Exclude or restore a period"),
        _("Excluded data stay stored, but are not used. Restored data are used in spite of findings."),
    ),
}


@unit_view
def add(request: HttpRequest, unit: Unit, kind: EntryKind) -> HttpResponse:
    form_class, title, explanation = _PAGES[kind]
    form = (
        form_class(unit, request.POST)
        if request.method == "POST"
        else form_class(unit, initial=request.GET.dict())
    )
    if form.is_valid():
        try:
            entry: Any = validate(kind.spec, form.cleaned_data)
            add_flow_test(unit, entry) if kind is FLOW_TESTS else save_entry(unit, kind, entry)
        except InputError as error:
            form.add_error(None, str(error).splitlines())
        else:
            return _back(unit, kind.field)
    context = {
        "unit": unit,
        "station": unit.station,
        "form": form,
        "title": title,
        "explanation": explanation,
    }
    return render(request, "frontend/entry.html", context)


@require_POST
@unit_view
def delete(request: HttpRequest, unit: Unit, kind: EntryKind, entry_id: int) -> HttpResponse:
    delete_entry(get_object_or_404(kind.model, unit=unit, pk=entry_id))
    return _back(unit, kind.field)


@require_POST
@unit_view
def baseline(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = BaselineForm(unit, request.POST)
    if not form.is_valid():
        return render(
            request,
            "frontend/entry.html",
            {"unit": unit, "station": unit.station, "form": form, "title": _("Baseline")},
        )
    change_unit(unit, **form.cleaned_data)
    return _back(unit, "condition")


def _back(unit: Unit, section: str) -> HttpResponse:
    return redirect(reverse("unit", args=[unit.pk], fragment=section))
