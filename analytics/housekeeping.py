"""The scheduler's round: a sign of life, lost jobs, and the nightly run when it is due or was missed."""

from datetime import datetime, timedelta
from typing import cast

from celery import shared_task
from django.conf import settings
from django.utils import timezone

from analytics.tasks import nightly
from units.jobs import RecordedJob, resend_lost, send
from units.models import Heartbeat, Job


@shared_task(name="housekeeping")
def housekeeping() -> None:
    """Rounds that piled up while no worker ran count as one."""
    now, pause = timezone.now(), timedelta(seconds=settings.ROUND_SECONDS)
    if Heartbeat.objects.filter(time__range=(now - pause / 2, now)).exists():
        return
    Heartbeat.objects.update_or_create(pk=1, defaults={"time": now})
    resend_lost(pause)
    if overdue(Job.objects.filter(task="nightly").values_list("created", flat=True).first()) > timedelta(0):
        send([cast(RecordedJob, nightly).record({})])


def overdue(last: datetime | None) -> timedelta:
    """How long ago the first nightly run after `last` was due. Before any, that is the oldest job's time."""
    last = last or Job.objects.values_list("created", flat=True).last()
    if last is None:
        return timedelta(0)
    remaining: timedelta = settings.NIGHTLY.remaining_estimate(
        last.astimezone(timezone.get_default_timezone())
    )
    return -remaining
