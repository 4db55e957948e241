"""A station's units side by side."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from frontend.charts.stations import comparison_figure
from frontend.forms import PeriodForm
from frontend.views.units import period_of, refusal_of
from units.models import Station, Unit

_BY_DEFAULT = 3


def compare(request: HttpRequest, code: str) -> HttpResponse:
    station = get_object_or_404(Station, code=code)
    context = {"station": station, "chosen": _chosen(request, station), "period": PeriodForm(request.GET)}
    return render(request, "frontend/compare.html", context)


def charts(request: HttpRequest, code: str) -> HttpResponse:
    station, form = get_object_or_404(Station, code=code), PeriodForm(request.GET)
    with timezone.override(station.zone):
        if not form.is_valid():
            return refusal_of(form)
    if not (units := [unit for unit in _chosen(request, station) if unit.months.exists()]):
        return JsonResponse({"detail": _("There are no estimates in this period.")})
    starts, ends = zip(*(period_of(unit, **form.cleaned_data) for unit in units), strict=True)
    caption = _(
        "Drag to zoom. Over a long period the lines are means. Each unit's wear is against its own baseline."
    )
    return JsonResponse(
        {
            "figures": {"trends": comparison_figure(units, min(starts), max(ends))},
            "captions": {"trends": caption},
        }
    )


def _chosen(request: HttpRequest, station: Station) -> list[Unit]:
    units = list(station.units.all())
    return [unit for unit in units if unit.code in request.GET.getlist("unit")] or units[:_BY_DEFAULT]
