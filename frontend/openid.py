"""The exchange with an OpenID Connect provider: the code flow with PKCE, by Authlib."""

import logging
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.base_client import MismatchingStateError, OAuthError
from authlib.integrations.django_client import OAuth
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from joserfc.errors import JoseError

from frontend.openid_provider import OidcProvider
from units.errors import ServiceError, quoted

logger = logging.getLogger(__name__)
TIMEOUT_S, _CLOCK_ERROR_S = 5, 120
_ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")
_SIGNATURES = [f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)]
_REFUSALS = ("access_denied", "invalid_client", "invalid_grant", "invalid_scope", "unauthorized_client")


def redirect_to_provider(provider: OidcProvider, request: HttpRequest, callback: str) -> HttpResponse:
    """The state, the nonce and PKCE's verifier stay in the session."""
    with _explained():
        response: HttpResponse = _client(provider).authorize_redirect(request, callback)
    return response


def verified_claims(provider: OidcProvider, request: HttpRequest) -> dict[str, Any]:
    """Of the ID token for the code with which the browser came back."""
    expected = {
        "iss": {"essential": True, "value": provider.issuer},
        "aud": {"essential": True, "value": provider.client_id},
    }
    with _explained():
        token = _client(provider).authorize_access_token(
            request, claims_options=expected, leeway=_CLOCK_ERROR_S
        )
        if "id_token" not in token:  # Authlib has then checked nothing
            raise ValueError("there is no ID token")
        subject = token["userinfo"]["sub"]
        if not (isinstance(subject, str) and 0 < len(subject) <= 255 and subject.isprintable()):
            raise ValueError("the subject is no text of up to 255 characters")
        return dict(token["userinfo"])


def _client(provider: OidcProvider) -> Any:
    """Nothing is cached, so that new keys and addresses hold at once. No proxy is used."""
    authorities = provider.ca_file or ssl.get_default_verify_paths().cafile or True
    metadata = _discover(provider.issuer, authorities)
    methods = metadata.get("token_endpoint_auth_methods_supported") or ["client_secret_basic"]
    method = "client_secret_basic" if "client_secret_basic" in methods else "client_secret_post"
    return OAuth().register(
        "oidc",
        client_id=provider.client_id,
        client_secret=provider.client_secret,
        id_token_signing_alg_values_supported=_SIGNATURES,
        client_kwargs={
            "scope": "openid profile",
            "code_challenge_method": "S256",
            "token_endpoint_auth_method": method,
            "default_timeout": TIMEOUT_S,
            "verify": authorities,
            "trust_env": False,
        },
        **{name: metadata[name] for name in _ENDPOINTS},
    )


def _discover(issuer: str, authorities: str | bool) -> dict[str, Any]:
    with requests.Session() as session:
        session.trust_env = False
        address = issuer.rstrip("/") + "/.well-known/openid-configuration"
        response = session.get(address, timeout=TIMEOUT_S, verify=authorities, allow_redirects=False)
    response.raise_for_status()
    metadata: dict[str, Any] = response.json()
    if metadata["issuer"] != issuer:
        message = _("The login provider calls itself %(issuer)s, which is not GPA_OIDC_ISSUER.")
        raise ServiceError(message % {"issuer": quoted(metadata["issuer"], 200)})
    for name in _ENDPOINTS:
        if urlsplit(metadata[name]).scheme not in ("https", urlsplit(issuer).scheme):
            raise ValueError(f"{name} is not an https address")
    return metadata


@contextmanager
def _explained() -> Iterator[None]:
    """The user gets the kind of fault, and the log its details. The provider's JSON may have any shape."""
    try:
        yield
    except (
        OSError,
        AuthlibBaseError,
        JoseError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
    ) as error:
        logger.warning("A login by OpenID Connect failed: %.500r", error)
        raise ServiceError(_in_words(error)) from None


def _in_words(error: Exception) -> str:
    if isinstance(error, requests.exceptions.SSLError):
        return _("The login provider's certificate is not trusted; see GPA_OIDC_CA_FILE.")
    if isinstance(error, OSError) and not isinstance(error, ValueError):
        return _("The login provider does not answer. Try again later, or log in with a password.")
    if isinstance(error, MismatchingStateError):
        return _("This login was not begun in this browser, or is used up. Try again.")
    if isinstance(error, OAuthError):  # anyone can put words into the address, so only known ones are shown
        return _("The login provider refused the login.") + f" ({error.error})" * (error.error in _REFUSALS)
    return _("The login provider's answer is not valid. The server's log has the details.")
