"""Any table that the API gives, as a file for a spreadsheet: `?export=csv` or `xlsx`, with all its pages."""

import copy
import tempfile
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import urlsplit

from django.http import FileResponse, HttpRequest, HttpResponseBase, JsonResponse, QueryDict
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from units.api.protocol import error_body
from units.errors import InputError
from units.files.schema import unknown_name
from units.files.spreadsheets import DIALECTS, KINDS, write_table

_OWN = ("export", "table", "dialect", "page", "cursor")


class _PageRefused(Exception):
    def __init__(self, response: HttpResponseBase) -> None:
        self.response = response


class ExportMiddleware(MiddlewareMixin):
    """`table` is the path to a list within the answer, such as `result.units`."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any
    ) -> HttpResponseBase | None:
        if request.method != "GET" or "export" not in request.GET or not hasattr(view, "actions"):
            return None

        def answer(query: QueryDict) -> Any:
            own: Any = copy.copy(request)
            own.GET, own.META = (
                query,
                request.META | {"QUERY_STRING": query.urlencode(), "HTTP_ACCEPT": "*/*"},
            )
            return view(own, *args, **kwargs)

        query = request.GET.copy()
        kind, path, dialect, *_paging = (query.pop(name, [""])[-1] for name in _OWN)
        query["page_size"] = "10000"
        if (first := answer(query)).status_code != 200 or not hasattr(first, "data"):
            return first
        try:
            return _as_file(_rows(first.data, path, answer), request.path.split("/")[3:], path, kind, dialect)
        except InputError as error:
            return JsonResponse(error_body(400, str(error)), status=400)
        except _PageRefused as refusal:
            return refusal.response


def _as_file(rows: Iterator[Any], address: list[str], path: str, kind: str, dialect: str) -> FileResponse:
    dialect = dialect or ("uk" if get_language() == "uk" else "en")
    for name, value, known in (("export", kind, list(KINDS)), ("dialect", dialect, list(DIALECTS))):
        if value not in known:
            raise InputError(f"{name}: {unknown_name(value, known)}")
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        write_table(file, rows, kind, dialect)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    name = "-".join(filter(None, [*address, path.rpartition(".")[2]]))
    return FileResponse(file, as_attachment=True, filename=f"{name}.{kind}", content_type=KINDS[kind])


def _rows(data: Any, path: str, answer: Callable[[QueryDict], Any]) -> Iterator[Any]:
    if isinstance(data, dict) and {"results", "next"} <= set(data):
        yield from data["results"]
        while data["next"]:
            page = answer(QueryDict(urlsplit(data["next"]).query))
            if page.status_code != 200:  # such as by the rate limit
                raise _PageRefused(page)
            data = page.data
            yield from data["results"]
        return
    for key in filter(None, path.split(".")):
        if not isinstance(data, dict) or key not in data:
            raise InputError("table: " + unknown_name(key, list(data) if isinstance(data, dict) else []))
        data = data[key]
    if isinstance(data, dict):
        columns = {key: values for key, values in data.items() if isinstance(values, list)}
        is_by_column = len(columns) == len(data) and len(set(map(len, columns.values()))) == 1
        data = (
            [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
            if is_by_column
            else [data]
        )
    if not isinstance(data, list) or not all(isinstance(row, dict) for row in data):
        raise InputError("table: " + _("there is no table here"))
    yield from data
