"""Which role each route needs, and which station an address belongs to. Pages and the API both ask here."""

import re
from collections.abc import Callable
from typing import Any

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import ResolverMatch
from django.utils.translation import gettext as _
from rest_framework import permissions
from rest_framework.request import Request

from units.access import rights_of, visible
from units.models import Role
from units.storage.audit import acting

VIEWER, DISPATCHER, ENGINEER, ADMINISTRATOR = Role
_RULES = {
    "logout|preferences|password|tokens|revoke-token|api:(calculate|token)-.*": (VIEWER, VIEWER),
    "alert|ask-.*|study-without|hindsight|recompute": (VIEWER, DISPATCHER),
    "api:(alert-acknowledge|ask-list|hindsightday-list|recompute-list)": (VIEWER, DISPATCHER),
    "upload|import|import-.*|baseline|analyse-.*|analysis-save": (VIEWER, ENGINEER),
    "(add|delete|setup|passport|load)-.*|new-station": (ENGINEER, ENGINEER),
    "api:(station|import|batch|draft|gaslib)-.*": (VIEWER, ENGINEER),
    "api:(maintenanceevent|ruling|flowtest|condition|analyse|analysis)-.*": (VIEWER, ENGINEER),
    "recipients|users|user|changes|api:(recipient|change|user)-.*": (ADMINISTRATOR, ADMINISTRATOR),
}
"""By a route's name: the roles to read and to write. Only administrators write to any other."""
_OF_ALL_STATIONS = "new-station|load-station|load-gaslib|api:(gaslib|metrics)-list"
_OWNERS = {
    "code": ("units.Station", "code"),
    "station_code": ("units.Station", "code"),
    "unit_id": ("units.Unit", "pk"),
    "import_id": ("units.Import", "pk"),
    "version_id": ("units.PassportVersion", "pk"),
    "job_id": ("units.Job", "pk"),
    "analysis_id": ("analytics.Analysis", "pk"),
    "alert_id": ("analytics.Alert", "pk"),
    "study_id": ("optimizer.Study", "pk"),
}
_CONTENT_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def check(user: Any, route: ResolverMatch, is_write: bool) -> None:
    """What belongs to another station is not found, so that nothing is learnt of it."""
    rights, name = rights_of(user), route.view_name
    if rights.station_ids is not None:
        for key in _OWNERS.keys() & route.kwargs.keys():
            model, field = _OWNERS[key]
            if (
                not visible(user, apps.get_model(model)._default_manager.all())
                .filter(**{field: route.kwargs[key]})
                .exists()
            ):
                raise Http404
        if re.fullmatch(_OF_ALL_STATIONS, name) or (is_write and name == "api:station-list"):
            raise PermissionDenied(_("This needs access to all stations."))
    needs = next(
        (roles for names, roles in _RULES.items() if re.fullmatch(names, name)), (VIEWER, ADMINISTRATOR)
    )
    if rights.role < needs[is_write]:
        raise PermissionDenied(_("This needs the role: %(role)s.") % {"role": needs[is_write].label})


class ApiPermission(permissions.IsAuthenticated):
    def has_permission(self, request: Request, view: Any) -> bool:
        if not super().has_permission(request, view) or request.resolver_match is None:
            return False
        is_write = request.method not in permissions.SAFE_METHODS
        if (
            is_write
            and getattr(request.auth, "read_only", False)
            and request.resolver_match.url_name != "calculate-list"
        ):
            raise PermissionDenied(_("The token is read-only."))
        check(request.user, request.resolver_match, is_write)
        return True


class PolicyMiddleware:
    """Checks pages, names the actor for the log of changes, and lets a page load nothing from elsewhere."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        token = acting.set(request)
        try:
            response = self._get_response(request)
        finally:
            acting.reset(token)
        response.headers.setdefault("Content-Security-Policy", _CONTENT_POLICY)
        return response

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> None:
        if getattr(view, "login_required", True) and request.resolver_match:
            check(request.user, request.resolver_match, request.method not in permissions.SAFE_METHODS)


def template_context(request: HttpRequest) -> dict[str, Any]:
    return {"may": rights_of(request.user).may}
