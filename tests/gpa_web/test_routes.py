import re

import pytest
from django.urls import URLResolver, get_resolver
from django.utils.regex_helper import normalize

PUBLIC = {"/healthz", "/login/", "/login/oidc/", "/login/oidc/callback/", "/logout/"}


def routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        regex = prefix + entry.pattern.regex.pattern.removeprefix("^")
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, regex)
        else:
            yield "/" + re.sub(r"%\(\w+\)s", "1", normalize(regex)[0][0])


@pytest.mark.parametrize("path", sorted(set(routes()) - PUBLIC))
def test_a_stranger_gets_nothing(client, db, path):
    for method in (client.get, client.post):
        response = method(path)
        assert response.status_code == 401 or response.url.startswith("/login/?next=")


def test_health_needs_no_login(client, db):
    assert client.get("/healthz").json()["database"] == "ok"
