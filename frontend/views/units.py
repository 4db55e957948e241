from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from analytics.models import Estimate
from analytics.storage.trends import Trend, history_span, load_trend
from frontend.charts.passport_map import map_figure
from frontend.charts.trends import trend_figure
from frontend.forms import PeriodForm
from frontend.overview import Backlog
from frontend.views.condition import condition_context
from units.models import PassportVersion, Unit

View = Callable[..., HttpResponse]


def unit_view(view: View) -> View:
    """Look the unit up, and read and write times in its station's zone."""

    @wraps(view)
    def with_unit(request: HttpRequest, unit_id: int, **arguments: Any) -> HttpResponse:
        unit = get_object_or_404(
            Unit.objects.select_related("station", "shop", "passport", "drive"), pk=unit_id
        )
        with timezone.override(unit.station.zone):
            return view(request, unit, **arguments)

    return with_unit


@unit_view
def unit(request: HttpRequest, unit: Unit) -> HttpResponse:
    span = history_span(unit)
    rows = list(Estimate.objects.filter(unit=unit).order_by("-time")[:8])
    presets = [(_("Day"), 1), (_("Week"), 7), (_("Month"), 31), (_("Year"), 366)]
    context = {
        "unit": unit,
        "station": unit.station,
        "neighbours": unit.station.units.all(),
        "backlog": Backlog.of(unit.station),
        "has_readings": span is not None,
        "latest": rows[0] if rows else None,
        "rows": rows,
        "period": PeriodForm(request.GET),
        "presets": [(name, span[1] - timedelta(days)) for name, days in presets] if span else [],
        **condition_context(unit),
    }
    return render(request, "frontend/unit.html", context)


@unit_view
def charts(request: HttpRequest, unit: Unit) -> HttpResponse:
    """The figures of the unit's page for the period in the query."""
    form = PeriodForm(request.GET)
    if not form.is_valid():
        return refusal_of(form)
    start, end = period_of(unit, **form.cleaned_data)
    trend = load_trend(unit, start, end)
    figures, captions = {"trends": trend_figure(unit, trend, start, end)}, {"trends": _resolution(trend)}
    if version := version_shown(unit, trend):
        points = trend.estimates[trend.estimates["passport_version_id"] == version.pk]
        figures["map"] = map_figure(unit, version, points)
        caption = _("Passport %(code)s, version %(number)d, and the period's points estimated with it.")
        captions["map"] = caption % {"code": version.passport.code, "number": version.number}
    else:
        captions["map"] = _("The unit has no passport, and so no map.")
    return JsonResponse({"figures": figures, "captions": captions})


def refusal_of(form: PeriodForm) -> JsonResponse:
    return JsonResponse(
        {"detail": " ".join(str(e) for errors in form.errors.values() for e in errors)}, status=400
    )


def period_of(unit: Unit, since: datetime | None, until: datetime | None) -> tuple[datetime, datetime]:
    """An open end is the history's, with a little room."""
    first, last = history_span(unit) or (timezone.now(), timezone.now())
    room = max(((until or last) - (since or first)) / 200, timedelta(minutes=1))
    start, end = since or min(first, until or first) - room, until or max(last, since or last) + room
    return start.astimezone(UTC), end.astimezone(UTC)


def version_shown(unit: Unit, trend: Trend) -> PassportVersion | None:
    used = trend.estimates["passport_version_id"]
    used = used[used >= 0]
    if len(used):
        return PassportVersion.objects.select_related("passport").get(pk=used.iloc[-1])
    return list(unit.passport.versions.filter(current=True))[-1] if unit.passport else None


def _resolution(trend: Trend) -> str:
    if trend.summaries.empty:
        return _("There are no estimates in this period.")
    if trend.step is None:
        return _("Every reading is shown. Drag to zoom; double-click for the whole history.")
    return _("Means of %(hours)d h each, with their extremes shaded. Drag to zoom in to single readings.") % {
        "hours": trend.step / timedelta(hours=1)
    }
