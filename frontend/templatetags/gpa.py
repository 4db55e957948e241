"""How numbers, times and states are written on every page."""

import math
import re
from datetime import date, datetime
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from django import template
from django.template.defaultfilters import floatformat
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.html import format_html, format_html_join, json_script
from django.utils.text import capfirst
from django.utils.translation import gettext

from analytics.alerts.words import sentence
from analytics.methods.flow.profile import Z_95
from analytics.methods.sensors.findings import QUANTITIES, scope_of
from analytics.methods.verdict import Status
from analytics.models import Alert, Estimate
from frontend.labels import STATUSES, TASKS
from frontend.pressures import scale
from optimizer.solver.studies.words import LIMITS
from units.access import visible
from units.files.passports.catalogue import CREDIT
from units.files.spreadsheets import KINDS
from units.models import Job, Station
from units.text import local_date, local_moment

register = template.Library()


@register.simple_tag
def with_interval(value: float | None, sd: float | None) -> str:
    """The value ± its 95% half-width."""
    return "—" if value is None or sd is None else plus_minus(value, Z_95 * sd)


@register.simple_tag
def plus_minus(value: float | None, half_width: float | None, scale: float = 1) -> str:
    """With no more digits than the half-width supports."""
    if value is None or half_width is None:
        return "—"
    value, half_width = value * scale, half_width * scale
    decimals = min(1 - math.floor(math.log10(half_width)), 3) if half_width > 0 else 1
    return " ± ".join(
        floatformat(round(number, decimals), f"{max(decimals, 0)}g") for number in (value, half_width)
    )


@register.simple_tag
def feature(month: dict[str, Any], name: str) -> str:
    value, high = month[f"{name}_feature"], month[f"{name}_feature_high"]
    return "—" if value is None else plus_minus(value, high - value, 100)


@register.filter
def local_time(text: str) -> str:
    """A time that is in ISO 8601 in the station's zone already."""
    return local_moment(datetime.fromisoformat(text))


@register.filter
def day(value: str | date) -> str:
    return local_date(value if isinstance(value, date) else date.fromisoformat(value[:10]))


@register.filter
def pressure(mpa: float | None, station: Station) -> str:
    """In the user's unit."""
    return number(mpa and scale().shown(mpa, station.p_atm_kpa), scale().decimals)


@register.simple_tag
def pressure_uom() -> str:
    return str(scale().label)


@register.filter
def credited(note: str | None) -> str:
    """A note, with the catalogue's credit in the user's language."""
    return (note or "").replace(CREDIT, gettext(CREDIT))


@register.filter
def without_flags(message: str) -> str:
    """A page has a field for what a message names a command's flag for."""
    return re.sub(r" \(--[^)]*\)", "", message)


@register.filter
def thousands(value: float | None) -> str:
    return number(value and value / 1000, 0)


@register.filter
def alert_text(alert: Alert) -> str:
    return sentence(alert)


@register.filter
def alert_badge(alert: Alert) -> str:
    is_grave = alert.kind in (Alert.Kind.LOW_SURGE_MARGIN, Alert.Kind.WEAR_LIMIT)
    look = (
        "stopped" if alert.closed else "seen" if alert.acknowledged else "failed" if is_grave else "attention"
    )
    return format_html('<span class="badge {}">{}</span>', look, alert.get_kind_display())


@register.simple_tag
def new_alerts(user: object) -> int:
    return visible(user, Alert.objects.filter(closed=None, acknowledged=None)).count()


@register.filter
def in_words(text: str) -> str:
    """A date or a month in ISO 8601, as it is said."""
    day = date.fromisoformat((text + "-01")[:10])
    return date_format(day, "j E Y" if len(text) > 7 else "F Y").replace(" ", "\N{NO-BREAK SPACE}")


@register.filter
def quantity_name(quantity: str) -> str:
    return capfirst(gettext(QUANTITIES[quantity]))


@register.filter
def ruling_for(finding: dict[str, Any]) -> str:
    """The query that fills the form in, to restore this finding's period."""
    period = {"since": finding["from"][:19], "until": finding["to"][:19]}
    return urlencode({"action": "restore", "scope": scope_of(finding["quantity"]), **period})


@register.filter
def codes(units: list[str]) -> str:
    """A list of units' codes, none of which breaks at its hyphen."""
    return format_html_join(", ", '<span class="time">{}</span>', ((code,) for code in units))


@register.filter
def significant(value: float | None, digits: int = 3) -> str:
    if not value:
        return number(value, 0)
    return number(value, min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 12))


@register.filter
def limit_names(limits: list[str]) -> str:
    return ", ".join(gettext(LIMITS[limit]) for limit in limits)


@register.simple_tag
def embedded_chart(figure: dict[str, Any], name: str, number: int | None = None) -> str:
    """A chart that `charts.js` draws from JSON in the page."""
    name = name if number is None else f"{name}-{number}"
    data = json_script(figure, f"{name}-figure")
    return format_html('<div id="{0}" data-embedded="{0}-figure"></div>{1}', name, data)


@register.simple_tag
def export(route: str, *address: object, title: str = "", **query: object) -> str:
    """Links to a table of the API as CSV and XLSX."""
    given = {name: value for name, value in query.items() if value}
    links = ((reverse(route, args=address, query=given | {"export": kind}), kind.upper()) for kind in KINDS)
    return format_html(
        '<p class="export">{}: {}</p>',
        title or gettext("Download"),
        format_html_join(" · ", '<a href="{}">{}</a>', links),
    )


@register.filter
def number(value: float | None, decimals: int) -> str:
    """Digits are grouped from 10,000 on."""
    if not isinstance(value, int | float):
        return "—"
    return floatformat(value, f"{decimals}g" if abs(value) >= 10_000 else decimals)


@register.filter
def percent(value: float | None, decimals: int = 0) -> str:
    return "—" if value is None else floatformat(100 * value, decimals) + "%"


@register.filter
def clock(moment: datetime | None, zone: ZoneInfo) -> str:
    return local_moment(moment.astimezone(zone)) if moment else "—"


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
