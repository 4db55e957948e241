from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from frontend.forms import EventForm
from frontend.views.units import unit_view
from units.errors import InputError
from units.files.schema import validate
from units.files.station_spec import EventSpec
from units.models import Unit
from units.storage.events import delete_event, save_event


@require_POST
@unit_view
def add(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = EventForm(request.POST)
    if form.is_valid():
        try:
            save_event(unit, validate(EventSpec, form.cleaned_data))
        except InputError as error:
            form.add_error(None, str(error))
        else:
            return _to_log(unit)
    return render(request, "frontend/event.html", {"unit": unit, "station": unit.station, "form": form})


@require_POST
@unit_view
def delete(request: HttpRequest, unit: Unit, event_id: int) -> HttpResponse:
    delete_event(get_object_or_404(unit.events, pk=event_id))
    return _to_log(unit)


def _to_log(unit: Unit) -> HttpResponse:
    return redirect(reverse("unit", args=[unit.pk], fragment="maintenance"))
