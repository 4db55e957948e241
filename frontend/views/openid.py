"""Logging in by OpenID Connect. The login page has a link, as its content policy keeps forms at home."""

from datetime import timedelta
from urllib.parse import urlencode

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from frontend.openid_provider import OidcProvider
from units.access import user_of_identity
from units.errors import ServiceError
from units.storage.tallies import count_attempt

_NEXT = "after_oidc"
_WINDOW, _OF_ADDRESS = timedelta(minutes=15), 400


@login_not_required
@never_cache
@require_GET
def start(request: HttpRequest) -> HttpResponse:
    from frontend.openid import redirect_to_provider  # its libraries would slow every command's start

    target = request.GET.get("next", "")
    is_own = target.startswith("/") and url_has_allowed_host_and_scheme(target, None)
    target, path = target if is_own else reverse("stations"), reverse("oidc-callback")
    try:
        provider = _admit(request)
        request.session[_NEXT] = target
        return redirect_to_provider(provider, request, request.build_absolute_uri(settings.PUBLIC_URL + path))
    except ServiceError as error:
        return _refuse(request, str(error), target)


@login_not_required
@never_cache
@require_GET
def callback(request: HttpRequest) -> HttpResponse:
    from frontend.openid import verified_claims

    target = request.session.pop(_NEXT, reverse("stations"))
    try:
        claims = verified_claims(provider := _admit(request), request)
    except ServiceError as error:
        return _refuse(request, str(error), target)
    user = user_of_identity(provider.issuer, claims["sub"], str(claims.get("preferred_username") or ""))
    if not user.is_active:
        return _refuse(request, _("This user is disabled. Ask an administrator."), target)
    auth.login(request, user)
    return HttpResponseRedirect(target)


def _admit(request: HttpRequest) -> OidcProvider:
    """Each request of a stranger's costs one to the provider."""
    if not settings.OIDC:
        raise Http404
    if count_attempt(f"oidc {request.META.get('REMOTE_ADDR')}", _WINDOW) > _OF_ADDRESS:
        raise ServiceError(_("Too many attempts. Try again in a quarter of an hour."))
    return settings.OIDC


def _refuse(request: HttpRequest, cause: str, target: str) -> HttpResponse:
    messages.error(request, cause)
    return redirect(f"{reverse('login')}?{urlencode({'next': target})}")
