"""What every endpoint shares: JSON parsing, limits and errors."""

import logging
import re
from datetime import timedelta
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _
from rest_framework import exceptions, filters, parsers, throttling
from rest_framework.request import Request
from rest_framework.response import Response

from units.access import visible
from units.errors import InputError
from units.files import limits
from units.files.station_file import parse_json
from units.storage.repeats import KEY_HEADER, KeyReused
from units.storage.stations import StationExists
from units.storage.tallies import count_attempt

logger = logging.getLogger(__name__)
ERROR_CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    415: "unsupported_media_type",
    429: "throttled",
    500: "server_error",
    503: "unavailable",
}
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")


class JsonParser(parsers.BaseParser):
    """The station file's parser, with its messages and its limit. DRF's own would stop at 2.5 MiB."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            document = parse_json(stream.read(limits.DOCUMENT_BYTES + 1))
        except InputError as error:
            raise exceptions.ParseError(str(error)) from None
        _check_text(document)
        return document


def _check_text(part: Any, path: str = "") -> None:
    """JSON can spell a NUL and half a surrogate pair, which can be neither stored nor quoted in an answer."""
    if isinstance(part, str) and _UNSTORABLE.search(part):
        raise InputError(f"{path.lstrip('.')}: " * bool(path) + _("control characters are not allowed"))
    if isinstance(part, dict):
        _check_text("".join(part), path)
        for name, value in part.items():
            if isinstance(value, str | dict | list):
                _check_text(value, f"{path}.{name[:64]}")
    elif isinstance(part, list):
        for index, item in enumerate(part):
            _check_text(item, f"{path}[{index}]")


class OwnStations(filters.BaseFilterBackend):
    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        """Under one station or unit, the permission has checked that one."""
        return queryset if hasattr(view, "station") else visible(request.user, queryset)


class RateLimit(throttling.BaseThrottle):
    def allow_request(self, request: Request, view: Any) -> bool:
        return count_attempt(f"api {request.user.pk}", timedelta(minutes=1)) <= settings.API_RATE

    def wait(self) -> float:
        return 60


def error_body(status_code: int, detail: str, fields: dict[str, list[str]] | None = None) -> dict[str, Any]:
    """The one form of every error."""
    return {"code": ERROR_CODES.get(status_code, "error"), "detail": detail, "fields": fields or {}}


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # that module imports this one, through the settings

    if isinstance(error, OperationalError | InterfaceError):
        logger.error("The database failed: %s", error)
        detail = _("The database does not answer. Try again later.")
        return Response(error_body(503, detail), 503, headers={"Retry-After": "10"})
    if isinstance(error, ValidationError):
        error = InputError(" ".join(error.messages))
    if isinstance(error, InputError):
        code, fields = 409 if isinstance(error, StationExists | KeyReused) else 400, dict[str, list[str]]()
        for path, message in re.findall(rf"(?m)^([a-z][\w.\[\]]*|{KEY_HEADER}): (.*)", str(error)):
            fields.setdefault(path, []).append(message)
        return Response(error_body(code, str(error), fields), code)
    if response := exception_handler(error, context):
        if isinstance(error, exceptions.ValidationError):
            given = error.detail if isinstance(error.detail, dict) else {"": error.detail}
            fields = {
                str(name): list(map(str, own if isinstance(own, list) else [own]))
                for name, own in given.items()
            }
            detail = "\n".join(f"{name}: {message}" for name, own in fields.items() for message in own)
            response.data = error_body(400, detail, fields)
        else:
            response.data = error_body(response.status_code, str(response.data["detail"]))
    return response
