"""Setting a station up without its file."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.setup_forms import FORMS, SetupForm, StationForm
from units.errors import InputError
from units.files.results import Json
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.models import Station
from units.storage.stations import change_station, current_versions, load_station, save_station


def new_station(request: HttpRequest) -> HttpResponse:
    form = StationForm({}, None, request.POST or None)
    if form.is_valid():
        document: Json = {"format": 1, "shops": [{"code": "1", "units": []}]}
        form.apply(document)
        try:
            return redirect("setup-unit", save_station(validate(StationSpec, document), update=False)[0].code)
        except InputError as error:
            form.refuse(error)
    return render(request, "frontend/setup_form.html", {"form": form})


def setup(request: HttpRequest, code: str) -> HttpResponse:
    station = get_object_or_404(Station, code=code)
    versions = current_versions(station)
    context = {
        "station": station,
        "spec": load_station(station, versions),
        "versions": versions,
        "has_readings": station.imports.exclude(stored=None).exists(),
    }
    return render(request, "frontend/setup.html", context)


def edit(request: HttpRequest, code: str, part: str) -> HttpResponse:
    """`?code=` names the shop, unit or drive; without it, one is added."""
    station = get_object_or_404(Station, code=code)
    try:
        form = FORMS[part](load_station(station).document(), request.GET.get("code"), request.POST or None)
    except KeyError:
        raise Http404 from None
    zone = station.timezone
    is_removal = "remove" in request.POST and form.edited is not None and hasattr(form, "remove")
    if is_removal or form.is_valid():
        try:
            change_station(station, lambda spec: _changed(spec, form, is_removal))
        except InputError as error:
            form.refuse(error)
        else:
            messages.success(request, _("The station was saved."))
            warn_of_new_zone(request, Station.objects.get(pk=station.pk), zone)
            return redirect("setup", code)
    return render(
        request,
        "frontend/setup_form.html",
        {"station": station, "form": form, "can_remove": form.edited and hasattr(form, "remove")},
    )


def warn_of_new_zone(request: HttpRequest, station: Station, before: str) -> None:
    if station.timezone != before:
        warning = _(
            "The time zone changed, but stored readings keep their moments. Do not upload them again "
            "without offsets: they would be added a second time, shifted."
        )
        messages.warning(request, warning)


def _changed(spec: StationSpec, form: SetupForm, is_removal: bool) -> StationSpec:
    document = spec.document()
    try:
        getattr(form, "remove" if is_removal else "apply")(document)
    except KeyError:
        raise InputError(_("Someone has changed the station meanwhile. Open the page anew.")) from None
    return validate(StationSpec, document)
