"""Environment variables that need more than reading."""

import math
import os
import ssl
from urllib.parse import unquote, urlsplit

from frontend.openid_provider import OidcProvider
from units.errors import InputError

_MAIL_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
_OIDC_NEEDS = ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")


def number_setting(name: str, default: float) -> float:
    try:
        value = float(os.environ.get(name) or default)
    except ValueError:
        value = math.nan
    if not 0 < value <= 1e6:
        raise InputError(f"{name}: {os.environ[name]!r} is no number above 0 and up to a million.")
    return value


def mail_settings(url: str) -> tuple[str, int, str, str, bool, bool]:
    """Host, port, user, password, whether STARTTLS and whether TLS. Without a URL there is no host."""
    if not url:
        return "", 0, "", "", False, False
    try:
        parts = urlsplit(url)
        usual, user, password = (
            _MAIL_PORTS[parts.scheme],
            unquote(parts.username or ""),
            unquote(parts.password or ""),
        )
        return parts.hostname or "", parts.port or usual, user, password, usual == 587, usual == 465
    except (KeyError, ValueError):
        raise InputError(
            "GPA_SMTP_URL is not smtp://, smtp+starttls:// or smtps://user:password@host:port."
        ) from None


def oidc_provider() -> OidcProvider | None:
    given = {
        name: os.environ.get(f"GPA_OIDC_{name}", "").strip() for name in (*_OIDC_NEEDS, "CA_FILE", "NAME")
    }
    if not any(given.values()):
        return None
    if missing := [f"GPA_OIDC_{name}" for name in _OIDC_NEEDS if not given[name]]:
        raise InputError(f"OpenID Connect is set up in part. Also set {', '.join(missing)}.")
    provider = OidcProvider(**{name.lower(): value for name, value in given.items()})
    if not _is_issuer(provider.issuer):
        raise InputError("GPA_OIDC_ISSUER is not an https address, such as https://sso.example/realms/plant.")
    if provider.ca_file:
        try:
            ssl.create_default_context(cafile=provider.ca_file)
        except OSError as error:
            raise InputError(
                f"GPA_OIDC_CA_FILE: no certificates in PEM can be read from it: {error}"
            ) from None
    return provider


def _is_issuer(url: str) -> bool:
    """Plain HTTP will do only within this machine."""
    try:
        parts = urlsplit(url)
        schemes = ("https", "http") if parts.hostname in ("localhost", "127.0.0.1", "::1") else ("https",)
        is_plain = (
            len(url) <= 500 and parts.port != 0 and not (parts.query or parts.fragment or parts.username)
        )
    except ValueError:
        return False
    return parts.scheme in schemes and bool(parts.hostname) and is_plain
