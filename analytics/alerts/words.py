"""An alert in words, and as JSON."""

from datetime import date, datetime

from django.conf import settings
from django.utils import timezone
from django.utils.text import capfirst

from analytics.methods.sensors.findings import DESCRIPTIONS, QUANTITIES
from analytics.models import Alert
from units.files.results import Json
from units.text import gettext as _
from units.text import gettext_noop, local_date, local_moment

_SENTENCES = {
    "low_surge_margin": gettext_noop(
        "At %(until)s the flow was %(margin).0f%% above surge; the margin to keep is %(limit).0f%%."
    ),
    "wear_limit": gettext_noop(
        "The unit has lost %(wear).1f ± %(half_width).1f%% of its efficiency; the limit is %(limit).1f%%."
    ),
    "service_soon": gettext_noop(
        "The limit of wear is expected on %(expected)s, between %(earliest)s and %(latest)s."
    ),
    "stale_data": gettext_noop("The newest reading is of %(since)s."),
    "inadequate": gettext_noop(
        "In the day up to %(until)s, %(share).0f%% of the readings disagreed with the passport."
    ),
    "sensor_finding": gettext_noop("%(quantity)s, since %(since)s. %(finding)s"),
    "failed_job": "%(error)s",
}


def sentence(alert: Alert) -> str:
    zone, values = alert.station.zone if alert.station else timezone.get_default_timezone(), {}
    for name, value in alert.details.items():
        if name in ("since", "until"):
            value = local_moment(datetime.fromisoformat(value).astimezone(zone))
        elif name in ("expected", "earliest", "latest"):
            value = local_date(date.fromisoformat(value))
        elif name in ("quantity", "finding"):
            value = capfirst(_((QUANTITIES | DESCRIPTIONS)[value]))
        elif name not in ("job", "error"):
            value = 100 * value
        values[name] = value
    return _(_SENTENCES[alert.kind]) % values


def title(alert: Alert) -> str:
    unit = alert.unit and _("Unit %(unit)s") % {"unit": alert.unit.code}
    return ": ".join(
        filter(None, [", ".join(str(own) for own in (alert.station, unit) if own), alert.get_kind_display()])
    )


def as_message(alert: Alert) -> Json:
    return {
        "id": alert.pk,
        "kind": alert.kind,
        "station": alert.station and alert.station.code,
        "unit": alert.unit and alert.unit.code,
        "simulated": bool(alert.station and alert.station.simulated),
        "opened": alert.opened.isoformat(),
        "title": title(alert),
        "text": sentence(alert),
        "details": alert.details,
        "url": f"{settings.PUBLIC_URL}/alerts/{alert.pk}/" if settings.PUBLIC_URL else None,
    }
