"""Performance, findings, calibration and wear."""

from typing import Any, Literal

import django_filters
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.methods.condition.calibration import EFFECTS, FACTORS
from analytics.methods.sensors.findings import DESCRIPTIONS
from analytics.methods.tables import DRIVE_COLUMNS, PERFORMANCE_COLUMNS, in_words, performance_table
from analytics.methods.verdict import STATUS_CODES
from analytics.models import CalibrationNode, Diagnosis
from analytics.storage.condition import by_wear
from analytics.storage.context import StoredUnit
from analytics.storage.findings import load_findings
from analytics.unit_work import add_flow_test, stored_condition, stored_findings
from units.api.entries import Entries, EntrySerializer
from units.api.fleet import code_of
from units.api.nested import Nested, Series
from units.errors import InputError
from units.files.schema import Month, Spec, validate
from units.models import FlowTest, Reading
from units.storage.entries import FLOW_TESTS
from units.storage.series import INSTANT
from units.storage.stations import change_unit


class PerformanceSerializer(serializers.Serializer[Any]):
    time = serializers.DateTimeField()
    status = serializers.ChoiceField(STATUS_CODES)
    reason = serializers.CharField()

    def get_fields(self) -> dict[str, Any]:
        numbers = {
            name: serializers.FloatField(allow_null=True) for name in PERFORMANCE_COLUMNS + DRIVE_COLUMNS
        }
        return super().get_fields() | numbers


class PerformanceViewSet(Series):
    """The columns of `gpa performance`, computed from the unit's readings on request."""

    queryset = Reading.objects.all()
    serializer_class = PerformanceSerializer

    def paginate_queryset(self, queryset: Any) -> Any:
        page = super().paginate_queryset(queryset)
        if not page:
            return page
        start, end = page[0].time, page[-1].time + INSTANT
        history = StoredUnit.load(self.unit).history(start, end)
        table = in_words(performance_table(history, load_findings(self.unit.findings.all(), start, end)))
        table["time"] = table["time"].dt.tz_localize("UTC")
        return table.astype(object).where(table.notna(), None).to_dict("records")


class FindingSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(list(DESCRIPTIONS))
    quantity = serializers.CharField()
    to = serializers.DateTimeField()
    description = serializers.CharField()
    kept_out = serializers.BooleanField(help_text="The data are kept out of estimates, fits and trends.")
    restored = serializers.BooleanField()

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"from": serializers.DateTimeField()}


class FindingViewSet(Nested):
    serializer_class = FindingSerializer
    filter_backends = ()

    def list(self, request: Request, unit_id: str) -> Response:
        """The unit's sensor findings, oldest first."""
        findings: Any = stored_findings(self.unit)
        return self.get_paginated_response(self.paginate_queryset(findings))


class BaselineChoice(Spec):
    """An empty `baseline_month` is the first good month, or the first after an overhaul."""

    baseline_month: Month | None = None
    feature_interval: Literal["overlap", "paper"] = "overlap"


class ConditionViewSet(Nested):
    pagination_class = None
    filter_backends = ()

    @extend_schema(operation_id="units_condition_retrieve", responses={200: OpenApiTypes.OBJECT})
    def list(self, request: Request, unit_id: str) -> Response:
        """The unit's part of what `gpa diagnose` prints, with `computed` and `stale`."""
        condition = stored_condition(self.unit)
        if condition is None:
            raise exceptions.NotFound(_("The unit has not been diagnosed yet."))
        return Response(condition)

    @extend_schema(request=BaselineChoice, responses={202: None})
    def create(self, request: Request, unit_id: str) -> Response:
        """Choose the baseline and the interval of the features; the diagnosis is then made again."""
        choice = validate(BaselineChoice, request.data)
        if choice.baseline_month not in (None, *map(str, self.unit.months.all())):
            raise InputError("baseline_month: " + _("the unit has no readings in this month"))
        change_unit(self.unit, **choice.model_dump())
        return Response(status=202)


class CalibrationSerializer(serializers.ModelSerializer[CalibrationNode]):
    class Meta:
        model = CalibrationNode
        fields = ["time", "passport_version", "rows", *FACTORS, "head_sd", "efficiency_sd", *EFFECTS]


class CalibrationViewSet(Series):
    """The unit's factors on its passport, for each day with a measured flow. Empty without one."""

    queryset = CalibrationNode.objects.all()
    serializer_class = CalibrationSerializer


class FlowTestSerializer(EntrySerializer):
    class Meta:
        model = FlowTest
        exclude = ["unit"]


class FlowTestViewSet(Entries):
    """One-off measurements of flow, from which the unit is calibrated."""

    kind = FLOW_TESTS
    queryset = FlowTest.objects.all()
    serializer_class = FlowTestSerializer

    def save(self, entry: Any) -> FlowTest:
        return add_flow_test(self.unit, entry)


class WearSerializer(serializers.ModelSerializer[Diagnosis]):
    station = code_of("unit.station")
    code = code_of("unit")
    wear = serializers.JSONField(source="report.wear", allow_null=True)
    after_shift = serializers.BooleanField(source="report.after_shift")
    limit = serializers.FloatField(source="report.limit", allow_null=True)
    limit_date = serializers.JSONField(source="report.limit_date", allow_null=True)

    class Meta:
        model = Diagnosis
        fields = [
            "unit",
            "station",
            "code",
            "wear",
            "after_shift",
            "limit",
            "limit_date",
            "computed",
            "stale",
        ]


class WearFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("unit__station__code")


class WearViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Diagnosis]):
    """The diagnosed units, the most worn first."""

    queryset = by_wear()
    serializer_class = WearSerializer
    filterset_class = WearFilter
