"""Opening, closing and acknowledging alerts."""

from django.db import transaction
from django.db.models import Case, Q, QuerySet, When
from django.utils import timezone
from django.utils.translation import gettext as _

from analytics.alerts.conditions import conditions_of
from analytics.models import Alert, Delivery, Recipient
from units.errors import InputError
from units.models import Station
from units.storage.audit import log_change
from units.storage.locks import advisory_lock


def review_alerts(station: Station | None) -> None:
    with advisory_lock(f"alerts {station and station.pk}"), transaction.atomic():
        now, left = (
            timezone.now(),
            {alert.key: alert for alert in Alert.objects.filter(station=station, closed=None)},
        )
        for condition in conditions_of(station, set(left), now):
            if (alert := left.pop(condition.key, None)) is None:
                alert = Alert.objects.create(
                    station=station,
                    unit_id=condition.unit_id,
                    kind=condition.kind,
                    key=condition.key,
                    details=condition.details,
                )
                recipients = Recipient.objects.filter(Q(station=None) | Q(station=station))
                Delivery.objects.bulk_create(
                    Delivery(alert=alert, recipient=own, due=now) for own in recipients
                )
            elif alert.details != condition.details:
                Alert.objects.filter(pk=alert.pk).update(details=condition.details)
        Alert.objects.filter(pk__in=[alert.pk for alert in left.values()]).update(closed=now)


def acknowledge(alert: Alert, user_id: int | None, comment: str) -> None:
    fields = {"acknowledged": timezone.now(), "acknowledged_by_id": user_id, "comment": comment}
    is_first = Alert.objects.filter(pk=alert.pk, acknowledged=None).update(**fields)
    alert.refresh_from_db()
    if is_first:
        log_change("alert", f"{alert.pk} {alert.kind}", alert.station, {}, {"comment": comment})
    if not is_first and (alert.acknowledged_by_id, alert.comment) != (user_id, comment):
        raise InputError(_("The alert has been acknowledged already."))


def worst_first(alerts: QuerySet[Alert]) -> QuerySet[Alert]:
    """Those that nobody has acknowledged come first."""
    rank = Case(*(When(kind=kind, then=index) for index, kind in enumerate(Alert.Kind)))
    return alerts.select_related("station", "unit", "acknowledged_by").order_by(
        Case(When(acknowledged=None, then=0), default=1), rank, "-pk"
    )
