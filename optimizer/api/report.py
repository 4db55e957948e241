from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.storage.report import month_report
from units.api.nested import Nested


class ReportViewSet(Nested):
    pagination_class = None

    @extend_schema(
        parameters=[OpenApiParameter("month", description="YYYY-MM; by default the newest.")],
        responses=OpenApiTypes.OBJECT,
    )
    def list(self, request: Request, station_code: str) -> Response:
        """The monthly report: `totals`, `units`, `findings` and `savings`."""
        return Response(month_report(self.station, request.query_params.get("month")))
