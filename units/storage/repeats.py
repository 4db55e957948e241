"""Knowing a request for an import when it comes again, as it does after a time-out."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from units.errors import InputError
from units.models import Import, Job, Station

KEY_HEADER = "Idempotency-Key"


class KeyReused(InputError):
    pass


def digest_of(fields: dict[str, Any], chunks: Iterable[bytes] = ()) -> str:
    """Of a request's fields, in whatever order, and its file."""
    digest = hashlib.sha256(json.dumps(fields, sort_keys=True).encode())
    for chunk in chunks:
        digest.update(chunk)
    return digest.hexdigest()


def earlier_import(station: Station, key: str, digest: str) -> Import | None:
    """The one with this key, whatever became of it. Without a key, one with this content that still holds."""
    if key:
        earlier = station.imports.filter(idempotency_key=key).first()
        if earlier and earlier.digest != digest:
            message = _("import %(number)d has this key and other content; use a new key for new content")
            raise KeyReused(f"{KEY_HEADER}: " + message % {"number": earlier.pk})
        return earlier
    standing = station.imports.filter(undone=None).exclude(job=None).exclude(job__state=Job.State.FAILED)
    earlier = standing.filter(digest=digest).first()
    if earlier and earlier.replace:  # a correction may be meant to take a later one back
        overlaps = Q(first__lte=earlier.last, last__gte=earlier.first) | Q(first=None, stored=None)
        if standing.filter(overlaps, replace=True, pk__gt=earlier.pk).exists():
            return None
    return earlier
