"""Estimates, their hourly summaries, the calculator and recomputation."""

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field, inline_serializer
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.estimator import ReadingSet, calculate
from analytics.methods.summaries import AGGREGATES
from analytics.methods.tables import EXTRA_COLUMNS, GAS_MODELS, NUMBER_COLUMNS
from analytics.methods.verdict import STATUS_CODES
from analytics.models import Estimate, HourlySummary
from analytics.tasks import queue_stale
from units.api.nested import Nested, PeriodFilter, Series
from units.files.schema import validate


class EstimateSerializer(serializers.ModelSerializer[Estimate]):
    status = serializers.ChoiceField(STATUS_CODES, source="status_code")
    reason = serializers.CharField(help_text="Why the status is not ok, or a remark on the interval.")
    gas_model = serializers.SerializerMethodField()

    class Meta:
        model = Estimate
        fields = [
            *("time", "status", *NUMBER_COLUMNS, "reason", *EXTRA_COLUMNS),
            *("calibrated", "passport_version", "gas_model", "gas_sample_time", "method_version"),
        ]

    @extend_schema_field(serializers.ChoiceField(GAS_MODELS))
    def get_gas_model(self, estimate: Estimate) -> str:
        return GAS_MODELS[estimate.gas_model]


class EstimateFilter(PeriodFilter):
    status = django_filters.MultipleChoiceFilter(
        choices=[(code, code) for code in STATUS_CODES], method="by_status"
    )

    def by_status(self, rows: QuerySet[Estimate], name: str, codes: list[str]) -> QuerySet[Estimate]:
        return rows.filter(status__in=[STATUS_CODES.index(code) for code in codes])


class EstimateViewSet(Series):
    """A unit's estimates: the columns of `gpa estimate`, and what each came from."""

    queryset = Estimate.objects.all()
    serializer_class = EstimateSerializer
    filterset_class = EstimateFilter


class HourlySummarySerializer(serializers.ModelSerializer[HourlySummary]):
    class Meta:
        model = HourlySummary
        fields = ["time", *AGGREGATES]


class HourlySummaryViewSet(Series):
    """By the hour: rows of each status; mean and extremes of the flow and of the logged readings."""

    queryset = HourlySummary.objects.all()
    serializer_class = HourlySummarySerializer


class CalculatorViewSet(Nested):
    @extend_schema(request=ReadingSet, responses={200: EstimateSerializer})
    def create(self, request: Request, unit_id: str) -> Response:
        """Estimate one set of readings, with the passport and gas of `time` or of now. Nothing is stored."""
        return Response(EstimateSerializer(calculate(self.unit, validate(ReadingSet, request.data))).data)


class RecomputeViewSet(Nested):
    @extend_schema(
        request=None, responses={202: inline_serializer("Queued", {"queued": serializers.IntegerField()})}
    )
    def create(self, request: Request, station_code: str) -> Response:
        """Queue the station's stale months and diagnoses now, rather than tonight."""
        jobs = queue_stale(self.station.units.all())
        return Response({"queued": len(jobs)}, status.HTTP_202_ACCEPTED)
