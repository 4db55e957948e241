"""Asking about a unit's dynamics or for a fitted passport, and reading the answers."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.analysis_work import ask, save_result
from analytics.methods.analyses.requests import AnalysisDocument, SaveRequest, parse_analysis
from analytics.methods.analyses.words import with_words
from analytics.models import Analysis
from units.api.fleet import code_of
from units.api.nested import Nested
from units.api.questions import LISTED, Questions, QuestionSerializer, accepted
from units.files.schema import validate


class AnalysisListSerializer(QuestionSerializer):
    station = code_of("unit.station")

    class Meta:
        model = Analysis
        fields = ["id", "station", "unit", *LISTED, "saved"]


class AnalysisSerializer(AnalysisListSerializer):
    result = serializers.SerializerMethodField(help_text="What the command of this kind prints.")

    class Meta(AnalysisListSerializer.Meta):
        fields = [*AnalysisListSerializer.Meta.fields, "result", "inputs"]

    def get_result(self, analysis: Analysis) -> dict[str, Any] | None:
        return analysis.result and with_words(analysis.result)


class AnalysisFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("unit__station__code")
    unit = django_filters.NumberFilter("unit_id", min_value=0, max_value=2**62)
    kind = django_filters.ChoiceFilter(choices=Analysis.Kind.choices)


class AnalysisViewSet(Questions):
    """Analyses of units, newest first."""

    queryset = Analysis.objects.select_related("unit__station", "user", "job")
    filterset_class = AnalysisFilter
    serializer_class, list_serializer_class = AnalysisSerializer, AnalysisListSerializer

    @extend_schema(request=SaveRequest, responses=AnalysisSerializer)
    @action(["POST"], detail=True)
    def save(self, request: Request, pk: str) -> Response:
        """Put the fitted passport, or the identified inertia, into the station's file."""
        analysis = self.get_object()
        save_result(analysis, validate(SaveRequest, request.data or {}).valid_from)
        return Response(AnalysisSerializer(analysis).data)


class AnalyseViewSet(Nested):
    @extend_schema(request=AnalysisDocument, responses={202: AnalysisSerializer})
    def create(self, request: Request, unit_id: str) -> Response:
        """Queue an analysis. Its result will be at `Location`."""
        return accepted(
            request, ask(self.unit, parse_analysis(request.data), request.user.pk), AnalysisSerializer
        )
