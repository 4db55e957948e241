"""Sending alerts by e-mail and signed webhook. A message may come twice, but is not lost in an outage."""

import hmac
import http.client
import json
import logging
import secrets
import time
from contextlib import closing
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.core.validators import validate_email
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from analytics.alerts.words import as_message
from analytics.models import Delivery, Recipient
from units.errors import InputError
from units.files.results import Json
from units.models import Station
from units.storage.audit import log_change
from units.storage.locks import advisory_lock

logger = logging.getLogger(__name__)
MOST_ATTEMPTS = 12  # each after twice the last pause, from a minute: a day and a half in all
_TIMEOUT_S = 10


def add_recipient(address: str, station: Station | None, language: str) -> Recipient:
    recipient = Recipient(address=address, station=station, language=language)
    try:
        if recipient.is_webhook:
            parts, recipient.secret = urlsplit(address), secrets.token_hex(32)
            is_plain = address.isascii() and address.isprintable() and " " not in address
            if (
                not (is_plain and parts.scheme in ("http", "https") and parts.hostname and parts.port != 0)
                or parts.username
            ):
                raise ValueError
        else:
            validate_email(address)
    except (ValueError, ValidationError):
        raise InputError(
            "address: " + _("give an e-mail address, or an http or https URL without a password")
        ) from None
    recipient.save()
    log_change("recipient", _without_path(address), station, {}, {"language": language})
    return recipient


def remove_recipient(recipient: Recipient) -> None:
    log_change(
        "recipient", _without_path(recipient.address), recipient.station, {"language": recipient.language}, {}
    )
    recipient.delete()


def _without_path(address: str) -> str:
    """A webhook's path may be a secret."""
    return "/".join(address.partition("?")[0].split("/")[:3])


def deliver_due() -> None:
    """A recipient that fails is tried no more in this round, so that it does not hold the others up."""
    with advisory_lock("deliveries", wait=False) as is_mine:
        due = (
            Delivery.objects.filter(due__lte=timezone.now())
            .select_related("recipient", "alert")
            .order_by("attempts", "pk")
        )
        failing = set[int]()
        for delivery in due if is_mine else []:
            if delivery.recipient_id not in failing and not _attempt(delivery):
                failing.add(delivery.recipient_id)


def send_test(recipient: Recipient) -> str:
    """Returns the error, if there is one."""
    with translation.override(recipient.language):
        return _send(
            recipient,
            {"id": None, "kind": "test", "title": _("A test"), "text": _("Alerts reach this address.")},
        )


def _attempt(delivery: Delivery) -> bool:
    with translation.override(delivery.recipient.language):
        error, now = _send(delivery.recipient, as_message(delivery.alert)), timezone.now()
    attempts = delivery.attempts + 1
    due = now + timedelta(minutes=2**delivery.attempts) if error and attempts < MOST_ATTEMPTS else None
    Delivery.objects.filter(pk=delivery.pk).update(
        attempts=attempts, error=error, due=due, delivered=None if error else now
    )
    if error:
        logger.warning(
            "Alert %s did not reach recipient %s: %s", delivery.alert_id, delivery.recipient_id, error
        )
    return not error


def _send(recipient: Recipient, message: Json) -> str:
    try:
        return _post(recipient, message) if recipient.is_webhook else _mail(recipient, message)
    except (OSError, ValueError, http.client.HTTPException) as error:
        return f"{type(error).__name__}: {error}"[:300].replace("\0", "")


def _mail(recipient: Recipient, message: Json) -> str:
    if not settings.EMAIL_HOST:
        return _("No mail server is set (GPA_SMTP_URL).")
    lines = [message["text"], message.get("simulated") and _("Simulated data"), message.get("url")]
    send_mail(
        "gpa: " + " ".join(message["title"].split()),
        "\n\n".join(filter(None, lines)),
        None,
        [recipient.address],
    )
    return ""


def _post(recipient: Recipient, message: Json) -> str:
    """To that address alone: through no proxy, and after no redirect."""
    parts, body, stamp = urlsplit(recipient.address), json.dumps(message).encode(), str(int(time.time()))
    signature = hmac.new(recipient.secret.encode(), f"{stamp}.".encode() + body, "sha256").hexdigest()
    headers = {
        "Content-Type": "application/json",
        "X-Gpa-Timestamp": stamp,
        "X-Gpa-Signature": f"sha256={signature}",
    }
    kind = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
    with closing(kind(parts.netloc, timeout=_TIMEOUT_S)) as connection:
        connection.request("POST", (parts.path or "/") + f"?{parts.query}" * bool(parts.query), body, headers)
        status = connection.getresponse().status
    return "" if 200 <= status < 300 else f"HTTP {status}"
