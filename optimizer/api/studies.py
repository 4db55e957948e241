"""Asking for a regime or a schedule, and reading the answers."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from optimizer.models import Study
from optimizer.solver.studies.requests import RequestDocument, parse_request
from optimizer.solver.studies.words import with_words
from optimizer.tasks import ask
from units.api.fleet import code_of
from units.api.nested import Nested


class StudyListSerializer(serializers.ModelSerializer[Study]):
    station = code_of("station")
    user = serializers.CharField(source="user.username", allow_null=True)
    state = serializers.CharField(help_text="As a job's: queued, running, done or failed.")
    error = serializers.CharField(source="job.error", allow_null=True)

    class Meta:
        model = Study
        fields = ["id", "station", "user", "created", "kind", "job", "state", "error", "request"]


class StudySerializer(StudyListSerializer):
    result = serializers.SerializerMethodField(help_text="What the command of this kind prints.")

    class Meta(StudyListSerializer.Meta):
        fields = [*StudyListSerializer.Meta.fields, "result", "inputs"]

    def get_result(self, study: Study) -> dict[str, Any] | None:
        return study.result and with_words(study.result)


class StudyFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("station__code")
    kind = django_filters.ChoiceFilter(choices=Study.Kind.choices)


class StudyViewSet(viewsets.ReadOnlyModelViewSet[Study]):
    """Studies, newest first. An optimum has a `result` early, and its explanation when `state` is done."""

    queryset = Study.objects.select_related("station", "user", "job")
    filterset_class = StudyFilter

    def get_queryset(self) -> QuerySet[Study]:
        rows = super().get_queryset()
        return rows.defer("inputs") if self.action == "list" else rows

    def get_serializer_class(self) -> type[StudyListSerializer]:
        return StudyListSerializer if self.action == "list" else StudySerializer


class AskViewSet(Nested):
    @extend_schema(request=RequestDocument, responses={202: StudySerializer})
    def create(self, request: Request, station_code: str) -> Response:
        """Queue a study; without `kind`, of the cheapest regime. Its result will be at `Location`."""
        study = ask(self.station, parse_request(request.data), request.user.pk)
        location = reverse("api:study-detail", [study.pk], request=request)
        return Response(StudySerializer(study).data, status.HTTP_202_ACCEPTED, headers={"Location": location})
