"""How numbers, times and states are written on every page."""

import math
from datetime import datetime
from zoneinfo import ZoneInfo

from django import template
from django.template.defaultfilters import floatformat
from django.utils.html import format_html

from analytics.methods.profile import Z_95
from analytics.methods.verdict import Status
from analytics.models import Estimate
from frontend.labels import STATUSES, TASKS
from units.models import Job

register = template.Library()


@register.simple_tag
def with_interval(value: float | None, sd: float | None) -> str:
    """The value ± its 95% half-width, with no more digits than that width supports."""
    if value is None or sd is None:
        return "—"
    half_width = Z_95 * sd
    decimals = min(max(1 - math.floor(math.log10(max(half_width, 1e-9))), 0), 3)
    return f"{floatformat(value, decimals)} ± {floatformat(half_width, decimals)}"


@register.filter
def number(value: float | None, decimals: int) -> str:
    return "—" if value is None else floatformat(value, decimals)


@register.filter
def percent(value: float | None, decimals: int = 0) -> str:
    return "—" if value is None else floatformat(100 * value, decimals) + "%"


@register.filter
def clock(moment: datetime | None, zone: ZoneInfo) -> str:
    return f"{moment.astimezone(zone):%Y-%m-%d %H:%M}" if moment else "—"


@register.filter
def status_badge(estimate: Estimate) -> str:
    return format_html(
        '<span class="badge {}">{}</span>', estimate.status_code, STATUSES[Status(estimate.status)]
    )


@register.filter
def state_badge(job: Job) -> str:
    return format_html('<span class="badge {}">{}</span>', job.state, job.get_state_display())


@register.filter
def task_name(job: Job) -> str:
    return str(TASKS.get(job.task, job.task))
