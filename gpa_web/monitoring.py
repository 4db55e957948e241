"""Health and metrics."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.db.models import Count, Max, Min
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import negotiation, viewsets
from rest_framework.request import Request

from analytics.housekeeping import overdue
from analytics.models import Alert, Delivery
from units.models import Heartbeat, Job
from units.storage.months import stale_months

_ROUNDS_MISSED, _NIGHT_LATE = 10, timedelta(hours=2)


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    """503 if the database is unreachable or, with `?strict`, if anything is not ok."""
    try:
        parts = {"database": "ok", "worker": _worker(), "nightly": _nightly()}
    except Error:
        return JsonResponse({"status": "failing", "database": "unreachable"}, status=503)
    is_ok = set(parts.values()) == {"ok"}
    code = 503 if not is_ok and "strict" in request.GET else 200
    return JsonResponse({"status": "ok" if is_ok else "degraded", **parts}, status=code)


def _worker() -> str:
    """Behind a long queue the scheduler's round is late, but jobs are being started."""
    since = timezone.now() - _ROUNDS_MISSED * timedelta(seconds=settings.ROUND_SECONDS)
    is_alive = (
        Heartbeat.objects.filter(time__gt=since).exists()
        or Job.objects.filter(state=Job.State.RUNNING, started__gt=since).exists()
    )
    return "ok" if is_alive else "silent"


def _nightly() -> str:
    last = Job.objects.filter(task="nightly", finished__isnull=False).first()
    if last and last.state == Job.State.FAILED:
        return "failed"
    return "late" if overdue(last.created if last else None) > _NIGHT_LATE else "ok"


class _AnyAccept(negotiation.DefaultContentNegotiation):
    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class MetricsViewSet(viewsets.ViewSet):
    content_negotiation_class = _AnyAccept

    @extend_schema(responses={(200, "text/plain"): OpenApiTypes.STR})
    def list(self, request: Request) -> HttpResponse:
        """In Prometheus's text format."""
        lines = []
        for name, (meaning, values) in _gauges().items():
            lines += [f"# HELP gpa_{name} {meaning}", f"# TYPE gpa_{name} gauge"]
            lines += [f"gpa_{name}{labels} {value}" for labels, value in values.items()]
        return HttpResponse("\n".join([*lines, ""]), content_type="text/plain; version=0.0.4")


def _gauges() -> dict[str, tuple[str, dict[str, float]]]:
    def moment(rows: Any, which: Any) -> dict[str, float]:
        time = rows.aggregate(time=which)["time"]
        return {"": time.timestamp() if time else 0}

    def counts(rows: Any, field: str, values: list[str]) -> dict[str, float]:
        found = dict(rows.order_by().values_list(field).annotate(Count("pk")))
        return {f'{{{field}="{value}"}}': found.get(value, 0) for value in values}

    jobs = Job.objects
    return {
        "jobs": ("Job records, by state.", counts(jobs, "state", Job.State.values)),
        "oldest_queued_timestamp_seconds": (
            "When the oldest waiting job was queued; 0 for none.",
            moment(jobs.filter(state=Job.State.QUEUED), Min("created")),
        ),
        "worker_timestamp_seconds": (
            "When a worker last did the scheduler's round.",
            moment(Heartbeat.objects, Max("time")),
        ),
        "nightly_timestamp_seconds": (
            "When the nightly run last queued its work.",
            moment(jobs.filter(task="nightly", state=Job.State.DONE), Max("finished")),
        ),
        "stale_months": ("Unit-months whose estimates are out of date.", {"": stale_months().count()}),
        "open_alerts": (
            "Open alerts, by kind.",
            counts(Alert.objects.filter(closed=None), "kind", Alert.Kind.values),
        ),
        "undelivered_alerts": (
            "Messages that have not reached their recipients.",
            {"": Delivery.objects.filter(delivered=None).count()},
        ),
    }
