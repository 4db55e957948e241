"""Requests for an import that can be sent again safely."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from units.api.jobs import accepted
from units.errors import InputError
from units.models import Import, Station
from units.storage.repeats import KEY_HEADER
from units.tasks import record_once

_KEY, _REPLAYED = "[!-~]{1,255}", "Idempotent-Replayed"
HEADERS = [
    OpenApiParameter(
        KEY_HEADER,
        location=OpenApiParameter.HEADER,
        pattern=f"^{_KEY}$",
        description="The client's name for this import in the station. Other content under it gets 409.",
    ),
    OpenApiParameter(
        _REPLAYED,
        location=OpenApiParameter.HEADER,
        enum=["true", "false"],
        response=[202],
        description="Whether the job is that of an earlier request.",
    ),
]


def key_of(request: Request) -> str:
    """Empty if the request has none."""
    key = request.headers.get(KEY_HEADER)
    if key is not None and not re.fullmatch(_KEY, key):
        raise InputError(f"{KEY_HEADER}: " + _("1 to 255 ASCII characters without spaces are expected"))
    return key or ""


def accepted_once(request: Request, station: Station, digest: str, keep: Callable[[], Import]) -> Response:
    job, is_new = record_once(station, key_of(request), digest, keep)
    response = accepted(request, job)
    response[_REPLAYED] = "false" if is_new else "true"
    return response
