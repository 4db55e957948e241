from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analytics.alerts.episodes import worst_first
from analytics.models import Alert
from analytics.tasks import queue_stale
from frontend.charts.stations import timeline_figure
from frontend.diagram import sections
from frontend.forms import GasLibForm, StationFileForm
from frontend.overview import Backlog, overviews, stale_stations
from frontend.views.setup import warn_of_new_zone
from optimizer.storage.savings import newest_days
from units.access import visible
from units.errors import InputError
from units.files import limits
from units.files.gas_samples import GasHistory
from units.files.passports.gaslib import parse_gaslib
from units.files.station_file import parse_station
from units.models import Station
from units.storage.stations import StationExists, load_station, save_station, save_stations

_ALERTS_SHOWN = 8


def stations(request: HttpRequest) -> HttpResponse:
    rows = visible(request.user, Station.objects.all())
    alerts = worst_first(visible(request.user, Alert.objects.filter(closed=None)))
    days = newest_days(rows)
    context = {
        "overviews": [(overview, days.get(overview.station.pk)) for overview in overviews(list(rows))],
        "alerts": Paginator(alerts, _ALERTS_SHOWN).page(1),
        "stale": stale_stations(),
    }
    return render(request, "frontend/stations.html", context)


def station(request: HttpRequest, code: str) -> HttpResponse:
    station = get_object_or_404(Station, code=code)
    spec, [overview] = load_station(station), overviews([station])
    units = [unit for unit, _estimate in overview.units]
    context = {
        "station": station,
        "overview": overview,
        "sections": sections(spec, overview),
        "alerts": worst_first(station.alerts.filter(closed=None)),
        "timeline": overview.time
        and not request.headers.get("HX-Request")
        and timeline_figure(station, units, overview.time),
        "backlog": Backlog.of(station),
        "caveats": GasHistory(spec.gas).caveats(),
        "imports": station.imports.select_related("job", "user")[:5],
    }
    return render(request, "frontend/station.html", context)


def load(request: HttpRequest) -> HttpResponse:
    form = StationFileForm(request.POST, request.FILES) if request.method == "POST" else StationFileForm()
    if form.is_valid():
        file, zones = form.cleaned_data["file"], dict(Station.objects.values_list("code", "timezone"))
        try:
            station, is_new = save_station(
                parse_station(file.read(limits.DOCUMENT_BYTES + 1), file.name),
                update=form.cleaned_data["update"],
            )
        except StationExists as error:
            form.add_error("update", str(error))
        except InputError as error:
            form.add_error("file", str(error).splitlines())
        else:
            messages.success(
                request, _("The station was created.") if is_new else _("The station was saved.")
            )
            warn_of_new_zone(request, station, zones.get(station.code, station.timezone))
            return redirect("station", station.code)
    return render(request, "frontend/load_station.html", {"form": form})


def gaslib(request: HttpRequest) -> HttpResponse:
    form = GasLibForm(request.POST, request.FILES) if request.method == "POST" else GasLibForm()
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        file, only, zone, update = form.cleaned_data.values()
        try:
            specs, notes = parse_gaslib(file.read(limits.DOCUMENT_BYTES + 1), file.name, only, zone)
            context |= {"stations": save_stations(specs, update=update), "notes": notes}
        except InputError as error:
            form.add_error("update" if isinstance(error, StationExists) else "file", str(error).splitlines())
    return render(request, "frontend/gaslib.html", context)


def export(request: HttpRequest, code: str) -> HttpResponse:
    return JsonResponse(
        load_station(get_object_or_404(Station, code=code)).document(),
        json_dumps_params={"indent": 2, "ensure_ascii": False},
        headers={"Content-Disposition": content_disposition_header(True, f"{code}.json") or ""},
    )


def backlog(request: HttpRequest, code: str) -> HttpResponse:
    """Polled while workers are busy; when they are done, the page reloads with their results."""
    backlog = Backlog.of(get_object_or_404(Station, code=code))
    if not backlog.unfinished_jobs:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "frontend/backlog.html", {"backlog": backlog})


@require_POST
def recompute(request: HttpRequest, code: str) -> HttpResponse:
    queue_stale(get_object_or_404(Station, code=code).units.all())
    return redirect("station", code)
