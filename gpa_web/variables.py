"""Environment variables that need more than reading."""

import math
import os
from urllib.parse import unquote, urlsplit

from units.errors import InputError

_MAIL_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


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
