"""Alerts, their evidence, and their recipients."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from analytics.alerts.delivery import add_recipient, remove_recipient, send_test
from analytics.alerts.episodes import acknowledge, worst_first
from analytics.alerts.words import title
from analytics.models import Alert, Delivery, Recipient
from analytics.storage.trends import load_trend
from analytics.unit_work import stored_condition
from frontend.charts.condition import wear_figure
from frontend.charts.passport_map import map_figure
from frontend.charts.trends import trend_figure
from frontend.forms import Form
from frontend.views.units import version_shown
from units.access import visible
from units.errors import InputError
from units.models import Station

_ADVICE = {
    "low_surge_margin": _(
        "This is an estimate, not the anti-surge system. Check the unit's flow and its recycle valve."
    ),
    "wear_limit": _("Check both thermometers, then plan a wash or a repair. Log the work when it is done."),
    "service_soon": _("Check both thermometers, then plan a wash or a repair. Log the work when it is done."),
    "stale_data": _("The figures shown are that old. Check the export from the historian."),
    "failed_job": _("Until it succeeds, some figures may be missing or out of date."),
    "sensor_finding": _("Check the instrument. If it is right, restore the period on the unit's page."),
    "inadequate": _("A sensor is wrong, or the machine has changed. Its flows are less certain meanwhile."),
}


class CommentForm(Form):
    comment = forms.CharField(label=_("What was found or done"), max_length=2000)


class RecipientForm(Form):
    address = forms.CharField(label=_("E-mail address or webhook URL"), max_length=500)
    station = forms.ModelChoiceField(
        Station.objects.all(), label=_("Station"), required=False, empty_label=_("All stations")
    )
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)


def alerts(request: HttpRequest) -> HttpResponse:
    is_past = "past" in request.GET
    rows = worst_first(visible(request.user, Alert.objects.filter(closed__isnull=not is_past)))
    page = Paginator(rows.order_by("-closed") if is_past else rows, 50).get_page(request.GET.get("page"))
    return render(request, "frontend/alerts.html", {"page": page, "is_past": is_past})


def alert(request: HttpRequest, alert_id: int) -> HttpResponse:
    alert, form = get_object_or_404(Alert, pk=alert_id), CommentForm(request.POST or None)
    if form.is_valid():
        try:
            acknowledge(alert, request.user.pk, form.cleaned_data["comment"])
        except InputError as error:
            messages.error(request, str(error))
        return redirect("alert", alert.pk)
    context = {
        "alert": alert,
        "form": form,
        "title": title(alert),
        "advice": _ADVICE[alert.kind],
        "station": alert.station,
        "unit": alert.unit,
        "zone": alert.station.zone if alert.station else timezone.get_default_timezone(),
    }
    return render(request, "frontend/alert.html", context | _evidence(alert))


def recipients(request: HttpRequest) -> HttpResponse:
    action = next((name for name in ("test", "remove") if request.POST.get(name, "").isdecimal()), None)
    form = RecipientForm(None if action else request.POST or None)
    if action:
        recipient = get_object_or_404(Recipient, pk=request.POST[action][:15])
        if action == "remove":
            remove_recipient(recipient)
        elif failure := send_test(recipient):
            messages.error(request, failure)
        else:
            messages.success(request, _("The test was sent."))
        return redirect("recipients")
    if form.is_valid():
        try:
            add_recipient(**form.cleaned_data)
            return redirect("recipients")
        except InputError as error:
            form.refuse(error)
    last = Delivery.objects.filter(recipient=OuterRef("pk"), attempts__gt=0).order_by("-pk")
    rows = Recipient.objects.select_related("station").annotate(
        **{name: Subquery(last.values(name)[:1]) for name in ("error", "delivered")}
    )
    return render(
        request,
        "frontend/recipients.html",
        {"form": form, "recipients": rows, "zone": timezone.get_default_timezone()},
    )


def _evidence(alert: Alert) -> dict[str, Any]:
    """The address of the page that shows the cause, and a chart of it."""
    unit, details = alert.unit, alert.details
    if "job" in details:
        return {"evidence": reverse("job", args=[details["job"]])}
    if unit is None or alert.kind == Alert.Kind.STALE_DATA:
        return {"evidence": reverse("upload", args=[alert.station and alert.station.code])}
    if "wear" in details:
        condition = stored_condition(unit)
        figure = (
            condition
            and any(month["curves"] for month in condition["months"])
            and wear_figure(unit, condition)
        )
        return {"evidence": reverse("unit", args=[unit.pk], fragment="condition"), "figure": figure}
    first, last = (datetime.fromisoformat(details.get(name, details["until"])) for name in ("since", "until"))
    start, end = first - max(last - first, timedelta(days=3)), last + timedelta(hours=6)
    trend = load_trend(unit, start, end)
    version = alert.kind == Alert.Kind.LOW_SURGE_MARGIN and version_shown(unit, trend)
    period = {
        name: f"{own.astimezone(unit.station.zone):%Y-%m-%dT%H:%M}"
        for name, own in (("since", start), ("until", end))
    }
    return {
        "evidence": reverse("unit", args=[unit.pk], query=period),
        "figure": map_figure(unit, version, trend.estimates)
        if version
        else trend_figure(unit, trend, start, end),
    }
