"""Stations, units and passports."""

from typing import Any

import django_filters
from django.db.models import Count
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from units.errors import InputError
from units.files.passport_spec import PassportDocument
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.models import PassportVersion, Station, Unit
from units.storage.stations import add_passport_version, load_station, save_station

STATION_CODE = r"[^/\x00]+"


class StationSerializer(serializers.ModelSerializer[Station]):
    class Meta:
        model = Station
        fields = ["code", "name", "timezone", "simulated"]


class StationViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Station]):
    """A station is read and written as its station file."""

    queryset = Station.objects.all()
    serializer_class = StationSerializer
    filterset_fields = ["simulated"]
    lookup_field = "code"
    lookup_value_regex = STATION_CODE

    @extend_schema(responses=StationSpec)
    def retrieve(self, request: Request, code: str) -> Response:
        return _document(self.get_object())

    @extend_schema(request=StationSpec, responses={200: StationSpec, 201: StationSpec})
    def create(self, request: Request) -> Response:
        """Create a station. Sending it again is harmless; a different one under a stored code gets 409."""
        return _document(*save_station(validate(StationSpec, request.data), update=False))

    @extend_schema(request=StationSpec, responses={200: StationSpec, 201: StationSpec})
    def update(self, request: Request, code: str) -> Response:
        """Create or replace a station. The months that the change affects become stale."""
        spec = validate(StationSpec, request.data)
        if spec.code != code:
            raise InputError("code: " + _("it differs from the one in the address"))
        return _document(*save_station(spec))

    @extend_schema(request=PassportDocument, responses=StationSpec)
    @action(["POST"], detail=True)
    def passports(self, request: Request, code: str) -> Response:
        """Add a passport version, or correct the one with the same `code` and `valid_from`."""
        station = self.get_object()
        add_passport_version(station, validate(PassportDocument, request.data).root)
        return _document(station)


def _document(station: Station, is_new: bool = False) -> Response:
    return Response(
        load_station(station).document(), status.HTTP_201_CREATED if is_new else status.HTTP_200_OK
    )


def code_of(source: str, **options: Any) -> serializers.CharField:
    """A related row, shown by its code."""
    return serializers.CharField(source=f"{source}.code", read_only=True, **options)


class UnitSerializer(serializers.ModelSerializer[Unit]):
    station = code_of("station")
    shop = code_of("shop")
    passport = code_of("passport", allow_null=True)
    drive = code_of("drive", allow_null=True)
    stale_months = serializers.IntegerField(
        help_text="Months whose estimates are out of date or not yet made."
    )

    class Meta:
        model = Unit
        fields = ["id", "station", "shop", "code", "name", "passport", "drive", "stale_months"]


class UnitFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("station__code")
    shop = django_filters.CharFilter("shop__code")
    code = django_filters.CharFilter()


class UnitViewSet(viewsets.ReadOnlyModelViewSet[Unit]):
    queryset = (
        Unit.objects.select_related("station", "shop", "passport", "drive")
        .annotate(stale_months=Count("months__stale_from"))
        .order_by("station__code", "position")
    )
    serializer_class = UnitSerializer
    filterset_class = UnitFilter


class PassportVersionSerializer(serializers.ModelSerializer[PassportVersion]):
    station = code_of("passport.station")
    code = code_of("passport")

    class Meta:
        model = PassportVersion
        fields = ["id", "station", "code", "number", "valid_from", "current", "created", "definition"]


class PassportVersionFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("passport__station__code")
    code = django_filters.CharFilter("passport__code")
    current = django_filters.BooleanFilter()


class PassportVersionViewSet(viewsets.ReadOnlyModelViewSet[PassportVersion]):
    """Every version ever stored, the corrected and withdrawn ones too. Estimates name them by `id`."""

    queryset = PassportVersion.objects.select_related("passport__station")
    serializer_class = PassportVersionSerializer
    filterset_class = PassportVersionFilter
