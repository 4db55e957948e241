"""Passports made from points, Engauge files or the catalogue, and stations from GasLib."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from units.files import limits
from units.files.passports.catalogue import whole_catalogue
from units.files.passports.drafts import DraftRequest, draft_passport
from units.files.passports.gaslib import parse_gaslib
from units.storage.stations import save_stations


class DraftViewSet(viewsets.ViewSet):
    @extend_schema(request=DraftRequest, responses={200: OpenApiTypes.OBJECT})
    def create(self, request: Request) -> Response:
        """Gives a `passport` and `warnings`. To store it, send it to a station's `passports/`."""
        passport, warnings = draft_passport(request.data)
        return Response({"passport": passport.document(), "warnings": warnings})


class CatalogueViewSet(viewsets.ViewSet):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def list(self, request: Request) -> Response:
        """Textbook `passports` and `drives`, as a station's file has them, with their `credit`."""
        return Response(whole_catalogue())


class GasLibSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A GasLib file of compressor stations.")
    station = serializers.CharField(default=None, help_text="Its id in the file. By default, all.")
    timezone = serializers.CharField(default="UTC")
    replace = serializers.BooleanField(default=False, help_text="Replace stored stations with these codes.")


class GasLibViewSet(viewsets.ViewSet):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=GasLibSerializer, responses={201: OpenApiTypes.OBJECT})
    def create(self, request: Request) -> Response:
        """Store the file's `stations`, all or none. `notes` name what was left out or is unknown."""
        (form := GasLibSerializer(data=request.data)).is_valid(raise_exception=True)
        file, only, zone, replace = (form.validated_data[name] for name in form.fields)
        specs, notes = parse_gaslib(file.read(limits.DOCUMENT_BYTES + 1), file.name, only, zone)
        codes = [station.code for station in save_stations(specs, update=replace)]
        return Response({"stations": codes, "notes": notes}, status.HTTP_201_CREATED)
