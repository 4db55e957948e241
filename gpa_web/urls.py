from django.contrib.auth.decorators import login_not_required, login_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import include, path, re_path
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import APIRootView

import analytics.api.routes
import optimizer.api.routes
import units.api.routes
from gpa_web.monitoring import MetricsViewSet, health
from units.api.protocol import error_body


@csrf_exempt
@login_not_required
def no_such_endpoint(request: HttpRequest) -> JsonResponse:
    return JsonResponse(
        error_body(404, "No such endpoint. Addresses end in a slash; see /api/v1/docs/."), status=404
    )


def handler400(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return defaults.bad_request(request, exception)
    detail = _("The request is malformed or too large, or its host is not in GPA_ALLOWED_HOSTS.")
    return JsonResponse(error_body(400, detail), status=400)


def handler500(request: HttpRequest) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return defaults.server_error(request)
    detail = _("The server's log has the details. Try again, or tell the administrator.")
    return JsonResponse(error_body(500, detail), status=500)


_INDEX = {
    "stations": "station-list",
    "units": "unit-list",
    "passports": "passportversion-list",
    "alerts": "alert-list",
    "wear": "diagnosis-list",
    "studies": "study-list",
    "analyses": "analysis-list",
    "jobs": "job-list",
    "schema": "schema",
    "docs": "docs",
}
api = [
    path("", APIRootView.as_view(api_root_dict=_INDEX)),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", login_required(SpectacularSwaggerSplitView.as_view(url_name="api:schema")), name="docs"),
    path("metrics/", MetricsViewSet.as_view({"get": "list"}), name="metrics-list"),
    *units.api.routes.router.urls,
    *analytics.api.routes.router.urls,
    *optimizer.api.routes.router.urls,
    re_path("", no_such_endpoint),
]

urlpatterns = [
    path("healthz", health),
    path("api/v1/", include((api, "api"))),
    path("", include("frontend.urls")),
]
