"""Numbered pages for lists of things, and cursors for what grows while it is read."""

from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from rest_framework import exceptions, pagination
from rest_framework.request import Request
from rest_framework.response import Response

from units.errors import InputError


def _page_schema(rows: Any, *, is_counted: bool) -> dict[str, Any]:
    count = {"count": {"type": "integer", "description": "The rows of all pages."}} if is_counted else {}
    links = {name: {"type": ["string", "null"], "format": "uri"} for name in ("next", "previous")}
    properties = count | links | {"results": rows}
    return {"type": "object", "required": list(properties), "properties": properties}


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        return _page_schema(schema, is_counted=True)


class _CursorPages(pagination.CursorPagination):
    page_size_query_param = "page_size"

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> Any:
        self._field = queryset.model._meta.get_field(
            self.get_ordering(request, queryset, view)[0].lstrip("-")
        )
        return super().paginate_queryset(queryset, request, view)

    def decode_cursor(self, request: Request) -> pagination.Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            if cursor and cursor.position is not None:
                position = self._field.clean(cursor.position, None)
                if position in (None, "") or (isinstance(position, datetime) and position.tzinfo != UTC):
                    raise ValueError(position)
        except (exceptions.NotFound, ValidationError, ValueError):
            raise InputError("cursor: " + _("it is not from this list; follow next as it is given")) from None
        return cursor


class TimePages(_CursorPages):
    """For a series: a page deep in the history costs as little as the first."""

    ordering = "time"
    page_size = 1000
    max_page_size = 10_000

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        return _page_schema(schema, is_counted=False)


class HistoryPages(_CursorPages):
    """Newest first, or in the view's `ordering`. Rows that come or go do not shift the pages."""

    page_size = 100
    max_page_size = 1000

    def get_ordering(self, request: Request, queryset: Any, view: Any) -> tuple[str, ...]:
        return getattr(view, "ordering", ("-id",))

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> Any:
        self._count = queryset.count()
        return super().paginate_queryset(queryset, request, view)

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"count": self._count, **super().get_paginated_response(data).data})

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        return _page_schema(schema, is_counted=True)
