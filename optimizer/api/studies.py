"""Asking for a regime or a schedule, and reading the answers."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.models import Study
from optimizer.solver.studies.requests import RequestDocument, parse_request
from optimizer.solver.studies.words import with_words
from optimizer.tasks import ask
from units.api.fleet import code_of
from units.api.nested import Nested
from units.api.questions import LISTED, Questions, QuestionSerializer, accepted


class StudyListSerializer(QuestionSerializer):
    station = code_of("station")

    class Meta:
        model = Study
        fields = ["id", "station", *LISTED]


class StudySerializer(StudyListSerializer):
    result = serializers.SerializerMethodField(help_text="What the command of this kind prints.")

    class Meta(StudyListSerializer.Meta):
        fields = [*StudyListSerializer.Meta.fields, "result", "inputs"]

    def get_result(self, study: Study) -> dict[str, Any] | None:
        return study.result and with_words(study.result)


class StudyFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("station__code")
    kind = django_filters.ChoiceFilter(choices=Study.Kind.choices)


class StudyViewSet(Questions):
    """Studies, newest first. An optimum has a `result` early, and its explanation when `state` is done."""

    queryset = Study.objects.select_related("station", "user", "job")
    filterset_class = StudyFilter
    serializer_class, list_serializer_class = StudySerializer, StudyListSerializer


class AskViewSet(Nested):
    @extend_schema(request=RequestDocument, responses={202: StudySerializer})
    def create(self, request: Request, station_code: str) -> Response:
        """Queue a study; without `kind`, of the cheapest regime. Its result will be at `Location`."""
        study = ask(self.station, parse_request(request.data), request.user.pk)
        return accepted(request, study, StudySerializer)
