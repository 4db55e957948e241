"""Files of readings: their preview, import, report, original and undoing."""

import json
from typing import Any

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from units.api.idempotency import HEADERS, accepted_once, key_of
from units.api.jobs import JobSerializer, accepted
from units.api.nested import Nested
from units.api.paging import HistoryPages
from units.errors import InputError
from units.files.preview import preview_readings
from units.files.read_options import ReadOptions
from units.files.schema import validate
from units.files.station_file import parse_json
from units.files.times import format_times
from units.models import Import
from units.storage.repeats import digest_of
from units.storage.stations import load_station
from units.storage.uploads import chunks_of, keep_file, preview_of, remember
from units.tasks import record_import, record_undo

_PREVIEW_ROWS = 20


class FileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A readings file.")
    options = serializers.CharField(default="{}", help_text="JSON: what the file does not say by itself.")

    def validate_options(self, text: str) -> ReadOptions:
        try:
            return validate(ReadOptions, parse_json(text.encode()))
        except InputError as error:
            raise error.within("options") from None


class UploadSerializer(FileSerializer):
    replace = serializers.BooleanField(default=False, help_text="Overwrite stored values that differ.")
    remember = serializers.BooleanField(
        default=False, help_text="Use the options for all files with this header."
    )


class ImportSerializer(serializers.ModelSerializer[Import]):
    state = serializers.CharField(source="job.state")
    error = serializers.CharField(source="job.error")
    user = serializers.CharField(allow_null=True)

    class Meta:
        model = Import
        exclude = ["station", "read_with", "digest"]


class ImportViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, Nested):
    """A station's imports, newest first."""

    queryset = Import.objects.exclude(job=None).select_related("job", "user")
    serializer_class = ImportSerializer
    pagination_class = HistoryPages
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=UploadSerializer, parameters=HEADERS, responses={202: JobSerializer})
    def create(self, request: Request, station_code: str) -> Response:
        """Queue the import of a readings file. The job at `Location` tells how it ended."""
        (form := UploadSerializer(data=request.data)).is_valid(raise_exception=True)
        fields = {**form.validated_data, "options": form.validated_data["options"].document()}
        file = fields.pop("file")
        if not key_of(request):
            return accepted(request, record_import(self._keep(file, fields)))
        digest = digest_of(fields, file.chunks())
        return accepted_once(request, self.station, digest, lambda: self._keep(file, fields))

    def _keep(self, file: Any, fields: dict[str, Any]) -> Import:
        upload = keep_file(
            self.station,
            file.name,
            file,
            replace=fields["replace"],
            options=fields["options"],
            user_id=self.request.user.pk,
        )
        if fields["remember"] and not (preview := preview_of(upload)).error:
            remember(self.station, preview.layouts)
        return upload

    @extend_schema(request=FileSerializer, responses=OpenApiTypes.OBJECT)
    @action(["POST"], detail=False)
    def preview(self, request: Request, station_code: str) -> Response:
        """How the start of a file would be read: `columns`, `rows`, `warnings`, `error`. Stores nothing."""
        (form := FileSerializer(data=request.data)).is_valid(raise_exception=True)
        file, options = form.validated_data["file"], form.validated_data["options"]
        preview = preview_readings(load_station(self.station), file.chunks(), options)
        rows = preview.table[:_PREVIEW_ROWS]
        if len(rows):
            rows = rows.assign(time=format_times(rows["time"].to_numpy(), self.station.zone))
        columns = [
            {name: getattr(column, name) for name in ("name", "holds", "uom", "gauge", "unit", "doubt")}
            | {"cells": cells}
            for column, cells in preview.columns.values()
        ]
        return Response(
            {
                "columns": columns,
                "rows": json.loads(rows.to_json(orient="records")),
                "warnings": preview.warnings,
                "error": preview.error,
            }
        )

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(["GET"], detail=True)
    def file(self, request: Request, **address: str) -> StreamingHttpResponse:
        """The original file."""
        upload = self.get_object()
        headers = {"Content-Disposition": content_disposition_header(True, upload.file_name) or "attachment"}
        return StreamingHttpResponse(
            chunks_of(upload), content_type="application/octet-stream", headers=headers
        )

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["POST"], detail=True)
    def undo(self, request: Request, **address: str) -> Response:
        """Queue the taking back of what this import stored."""
        return accepted(request, record_undo(self.get_object()))
