"""What every endpoint shares: JSON parsing, paging and errors."""

from typing import IO, Any

from django.core.exceptions import ValidationError
from rest_framework import exceptions, pagination, parsers, status
from rest_framework.response import Response

from units.errors import InputError
from units.files.station_file import parse_json
from units.storage.stations import StationExists


class JsonParser(parsers.JSONParser):
    """The station file's parser, with its messages."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            return parse_json(stream.read())
        except InputError as error:
            raise exceptions.ParseError(str(error)) from None


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class TimePages(pagination.CursorPagination):
    """For a series: a page deep in the history costs as little as the first."""

    ordering = "time"
    page_size = 1000
    page_size_query_param = "page_size"
    max_page_size = 10_000


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # that module imports this one, through the settings

    if isinstance(error, ValidationError):  # such as a time in a forged cursor
        error = InputError(" ".join(error.messages))
    if isinstance(error, InputError):
        code = status.HTTP_409_CONFLICT if isinstance(error, StationExists) else status.HTTP_400_BAD_REQUEST
        return Response({"detail": str(error)}, code)
    return exception_handler(error, context)
