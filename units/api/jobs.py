"""Imports, and the state of all background work."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from units.api.fleet import code_of
from units.api.nested import Nested
from units.jobs import send
from units.models import Job
from units.tasks import record_import


class JobSerializer(serializers.ModelSerializer[Job]):
    station = code_of("station", allow_null=True)
    unit = code_of("unit", allow_null=True)

    class Meta:
        model = Job
        exclude = ["language"]


class JobFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("station__code")
    task = django_filters.CharFilter()
    state = django_filters.MultipleChoiceFilter(choices=Job.State.choices, distinct=False)


class JobViewSet(viewsets.ReadOnlyModelViewSet[Job]):
    """Background work, newest first. An import's `result` is its report."""

    queryset = Job.objects.select_related("station", "unit")
    serializer_class = JobSerializer
    filterset_class = JobFilter


class ImportSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A readings file.")
    replace = serializers.BooleanField(default=False, help_text="Overwrite stored values that differ.")


class ImportViewSet(Nested):
    serializer_class = ImportSerializer
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(responses={202: JobSerializer})
    def create(self, request: Request, station_code: str) -> Response:
        """Queue the import of a readings file. The job at `Location` tells how it ended."""
        form = ImportSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        file, replace = form.validated_data["file"], form.validated_data["replace"]
        job = record_import(self.station, file.name, file.read(), replace, request.user.pk)
        send([job])
        location = reverse("api:job-detail", [job.pk], request=request)
        return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED, headers={"Location": location})
