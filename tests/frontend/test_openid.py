import hmac
import socket
import time
from dataclasses import replace

import pytest
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.test import Client

from frontend import openid
from frontend.openid_provider import OidcProvider
from gpa_web.variables import oidc_provider
from tests.support import stations
from tests.support.pages import text_of
from tests.support.provider import CLIENT_ID, CLIENT_SECRET, running_provider
from tests.support.work import saved
from units.errors import InputError
from units.models import Change, Identity

START = "/login/oidc/"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running_provider(tmp_path_factory.mktemp("provider")) as provider:
        yield provider


@pytest.fixture
def provider(server, settings, db):
    server.reset()
    settings.OIDC = OidcProvider(server.issuer, CLIENT_ID, CLIENT_SECRET, server.ca_file, "Plant ID")
    return server


def log_in(client, provider, target=""):
    response = client.get(START, {"next": target})
    return client.get(provider.authorize(response.url)) if "/authorize?" in response.url else response


def refusal(client, response):
    """The login page, to which the browser must have been sent back."""
    assert response.url.startswith("/login/?next=")
    assert get_user(client).is_anonymous
    return text_of(client.get(response.url))


def test_it_is_off_unless_it_is_set_up(client, db):
    assert "Log in with" not in text_of(client.get("/login/"))
    assert client.get(START).status_code == client.get(f"{START}callback/").status_code == 404


def test_a_new_user_sees_nothing_until_an_administrator_gives_access(client, provider):
    saved(stations.document())
    page = client.get("/login/?next=/wear/")
    assert f'<a class="button" href="{START}?next=%2Fwear%2F">Log in with Plant ID</a>' in page.text
    assert log_in(client, provider, "/wear/").url == "/wear/"
    user = get_user(client)
    assert (user.username, user.has_usable_password()) == ("olena", False)
    assert Change.objects.first().after == {"issuer": provider.issuer, "subject": "f81d4fae"}
    assert "Ask an administrator" in text_of(client.get("/"))
    assert client.get("/api/v1/stations/test/").status_code == 404

    (admin := Client()).force_login(User.objects.create_superuser("admin"))
    assert "knows this user as f81d4fae" in text_of(admin.get(f"/users/{user.pk}/"))
    address = f"/api/v1/users/{user.pk}/"
    changed = admin.patch(address, {"stations": ["test"]}, "application/json").json()
    assert changed["identity"] == {"issuer": provider.issuer, "subject": "f81d4fae"}
    assert client.get("/api/v1/stations/test/").status_code == 200
    admin.patch(address, {"is_active": False}, "application/json")
    assert client.get("/").status_code == 302
    assert "disabled" in refusal(client, log_in(client, provider))


def test_a_user_is_known_by_issuer_and_subject_alone(client, provider):
    local = User.objects.create_superuser("Olena", "olena@plant.example")
    Identity.objects.create(user=local, issuer="https://other.example", subject="f81d4fae")
    names = []
    for claims in (
        {"email": local.email, "email_verified": True},
        {"preferred_username": "renamed"},
        {"sub": "another"},
        {"sub": "third", "preferred_username": "Олена К.\0"},
        {"sub": "fourth", "preferred_username": None},
    ):
        provider.claims = claims
        log_in(client, provider)
        names.append(get_user(client).username)
    assert names == ["olena-2", "olena-2", "olena-3", "Олена_К._", "user"]


def test_addresses_and_the_providers_way_of_taking_the_secret(client, provider, settings):
    provider.metadata = {"token_endpoint_auth_methods_supported": ["client_secret_post"]}
    for target in ("//other.example/", "https://other.example/", "logout"):
        assert log_in(client, provider, target).url == "/"
    settings.PUBLIC_URL = "https://gpa.example"
    assert provider.authorize(client.get(START).url).startswith("https://gpa.example/login/oidc/callback/?")


def test_an_id_token_that_is_not_for_this_login_is_refused(client, provider, caplog):
    for cause, bends in [
        ("iss", {"claims": {"iss": "https://other.example"}}),
        ("aud", {"claims": {"aud": "other", "azp": CLIENT_ID}}),
        ("azp", {"claims": {"aud": [CLIENT_ID, "other"], "azp": "other"}}),
        ("Expired", {"claims": {"exp": int(time.time()) - 200}}),
        ("exp", {"claims": {"exp": None}}),
        ("nonce", {"claims": {"nonce": "of another login"}}),
        ("nonce", {"claims": {"nonce": None}}),
        ("subject", {"claims": {"sub": "a\0"}}),
        ("BadSignature", {"sign": lambda content: bytes(256)}),
        ("Algorithm", {"algorithm": "none", "sign": lambda content: b""}),
        (
            "Algorithm",
            {"algorithm": "HS256", "sign": lambda c: hmac.digest(CLIENT_SECRET.encode(), c, "sha256")},
        ),
        ("no ID token", {"tokens": {"id_token": None, "userinfo": {"sub": "f81d4fae"}}}),
    ]:
        provider.reset()
        vars(provider).update(bends)
        assert "answer is not valid" in refusal(client, log_in(client, provider)), cause
        assert cause in caplog.messages[-1]
    assert not User.objects.exists()


def test_a_code_works_once_and_only_in_the_browser_that_asked(client, provider):
    back, other = provider.authorize(client.get(START).url), Client()
    assert "not begun in this browser" in refusal(other, other.get(back))
    own_state = provider.authorize(other.get(START).url).partition("&")[2]
    stolen = provider.authorize(client.get(START).url).partition("&")[0]
    assert "invalid_grant" in refusal(other, other.get(f"{stolen}&{own_state}"))  # by PKCE
    assert client.get(back).url == "/"
    assert client.get(back).url.startswith("/login/")
    assert "refused the login. (access_denied)" in refusal(
        other, other.get(f"{START}callback/?error=access_denied")
    )
    assert "555" not in refusal(other, other.get(f"{START}callback/?error=call+555"))


def test_a_provider_that_is_broken_or_wrongly_set_gives_a_message(client, provider, settings, monkeypatch):
    right = settings.OIDC
    for words, bends in [
        ("does not answer", {"broken": {"openid-configuration": lambda: (503, {})}}),
        ("does not answer", {"broken": {"token": lambda: None}}),
        ("does not answer", {"broken": {"keys": lambda: (500, {})}}),
        ("not valid", {"broken": {"openid-configuration": lambda: (200, b"<html>")}}),
        ("not valid", {"broken": {"token": lambda: (200, [])}}),
        ("not valid", {"metadata": {"token_endpoint": provider.issuer.replace("https", "http")}}),
        ("not GPA_OIDC_ISSUER", {"metadata": {"issuer": provider.issuer + "/"}}),
    ]:
        vars(provider).update(bends)
        assert words in refusal(client, log_in(client, provider)), bends
        provider.reset()
    for words, change in [("invalid_client", {"client_secret": "x"}), ("GPA_OIDC_CA_FILE", {"ca_file": ""})]:
        settings.OIDC = replace(right, **change)
        assert words in refusal(client, log_in(client, provider))
    monkeypatch.setattr(openid, "TIMEOUT_S", 0.05)
    with socket.socket() as mute:
        mute.bind(("127.0.0.1", 0))
        settings.OIDC = replace(right, issuer=f"http://127.0.0.1:{mute.getsockname()[1]}")
        assert "does not answer" in refusal(client, client.get(START))
        mute.listen()
        assert "does not answer" in refusal(client, client.get(START))


def test_attempts_are_counted(client, provider, monkeypatch):
    monkeypatch.setattr("frontend.views.openid._OF_ADDRESS", 1)
    assert "Too many attempts" in refusal(client, log_in(client, provider))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"CLIENT_ID": "", "CLIENT_SECRET": " "}, "Also set GPA_OIDC_CLIENT_ID, GPA_OIDC_CLIENT_SECRET"),
        ({"ISSUER": "http://sso.example"}, "GPA_OIDC_ISSUER is not an https"),
        ({"ISSUER": "https://sso.example:port"}, "GPA_OIDC_ISSUER is not an https"),
        ({"CA_FILE": __file__}, "GPA_OIDC_CA_FILE: no certificates"),
    ],
)
def test_wrong_variables_are_named(monkeypatch, change, words):
    def read(variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"GPA_OIDC_{name}", value)
        return oidc_provider()

    whole = {"ISSUER": "https://sso.example/realms/plant", "CLIENT_ID": "gpa", "CLIENT_SECRET": "x"}
    assert read(whole) == OidcProvider(*whole.values())
    with pytest.raises(InputError, match=words):
        read(change)
