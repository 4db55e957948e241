"""The expected roles are written here anew, by address, and not taken from the product's table."""

import re
from datetime import timedelta
from itertools import product

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import transaction
from django.test import Client
from django.utils import timezone

from analytics.models import Alert, Analysis
from optimizer.models import Study
from tests.gpa_web.test_routes import PUBLIC, routes
from tests.support import stations
from tests.support.pages import text_of
from tests.support.stations import GOOD, csv
from tests.support.work import kept, run_jobs, saved
from units.models import ApiToken, Change, Job, PassportVersion
from units.tasks import record_import

ROLES = ("viewer", "dispatcher", "engineer", "administrator")
ANYONE_WRITES = r"/(preferences|password|tokens)/.*|.*/calculate/|/api/v1/tokens/.*"
DISPATCHER_WRITES = (
    r".*/(optimize|what-if|schedule|empirical|hindsight|recompute|without|acknowledge)/"
    r"|/alerts/\d+/|/api.*stations.*/studies/"
)
ADMINISTRATORS = r".*/(recipients|users|changes)/.*"
ENGINEERS = r".*/setup/\w+/|.*/passport/.*|/(new|load)-.*|/units/\d+/(events|flow-tests|rulings)/.*"
ENGINEER_WRITES = (
    r".*/(upload|again|undo|baseline|save|dynamics|transient|control|inertia|fit-passport|gaslib|passport-drafts)/|/imports/\d+/"
    r"|/api/v1/(stations/(\w+/(imports/.*|passports/|readings/)?)?|analyses/.*|units/\d+/(events|flow-tests|rulings|condition|analyses)/.*)"
)


@pytest.fixture
def addresses(transactional_db):
    """Every route, with the ids of one station's rows. All that is shown of it has the word secret."""
    station = saved(stations.document(code="secret", name="secret"))
    saved(stations.document(code="other"))
    record_import(upload := kept(station, csv(f"2024-01-15,1,{GOOD}"), "secret.csv"))
    run_jobs()
    unit, asked = station.units.first(), {"request": {"unavailable": [], "must_run": []}, "inputs": {}}
    ids = {
        "stations": "secret",
        "units": unit.pk,
        "users": (owner := User.objects.create_user("secret")).pk,
        "tokens": owner.api_tokens.create(name="secret", expires=timezone.now()).pk,
        "imports": upload.pk,
        "passports": PassportVersion.objects.filter(passport__station=station).get().pk,
        "jobs": Job.objects.first().pk,
        "alerts": Alert.objects.get().pk,
        "studies": Study.objects.create(station=station, kind="optimum", **asked).pk,
        "analyses": Analysis.objects.create(unit=unit, kind="fit", **asked).pk,
    }
    paths = set(routes()) - PUBLIC - {"/api/v1/", "/api/v1/schema/", "/api/v1/docs/"}
    return sorted(
        re.sub(r"(\w+)/1(?=/)", lambda own: f"{own[1]}/{ids.get(own[1], 999)}", path) for path in paths
    )


def client_of(role, *station):
    call_command(
        "set_access", name := f"{role}{len(station)}", role, *(f"--station={code}" for code in station)
    )
    client = Client()
    client.force_login(User.objects.get(username=name))
    return client


def needed(path, is_write):
    if re.fullmatch(ADMINISTRATORS, path):
        return 3
    if not is_write:
        return 2 if re.fullmatch(ENGINEERS, path) else 0
    patterns = (ANYONE_WRITES, DISPATCHER_WRITES, f"{ENGINEERS}|{ENGINEER_WRITES}", ".*")
    return next(level for level, pattern in enumerate(patterns) if re.fullmatch(pattern, path))


def methods(path):
    more = ["delete", *["patch"] * ("/users/" in path)]
    return ["get", "post", *more * path.startswith("/api")]


def test_every_route_as_each_role(addresses):
    clients, wrong = {role: client_of(role) for role in ROLES}, []
    for role, path in product(ROLES, addresses):
        for method in methods(path):
            with transaction.atomic():
                status = getattr(clients[role], method)(path).status_code
                transaction.set_rollback(True)
            if (status == 403) != (ROLES.index(role) < needed(path, method != "get")):
                wrong.append((role, method, path, status))
    assert wrong == []


def test_every_route_as_an_engineer_of_another_station(addresses):
    client, wrong = client_of("engineer", "other"), []
    for path in addresses:
        for method in (client.get, client.post, client.put, client.delete):
            response = method(path)
            is_of_one = re.search(r"/(secret|\d+)/", path)
            if (is_of_one and response.status_code not in (403, 404, 405)) or b"secret" in response.content:
                wrong.append((method.__name__, path, response.status_code))
    assert wrong == []
    assert client.get("/stations/other/").status_code == 200
    assert client.get(f"/api/v1/units/{'9' * 5000}/readings/").status_code == 404
    assert client.get("/api/v1/units/?export=csv").getvalue().count(b"other") == 2
    assert (
        client.post(
            "/api/v1/stations/", stations.document(code="new"), content_type="application/json"
        ).status_code
        == 403
    )


def test_a_user_without_a_role_sees_no_station(client, station):
    client.force_login(User.objects.create_user("new"))
    assert "Ask an administrator" in text_of(client.get("/"))
    assert client.get("/stations/test/").status_code == 404


def test_tokens_can_be_read_only_and_expire(client, user, station):
    headers = {"Authorization": "Bearer " + ApiToken.issue(user, "x", read_only=True)}
    assert client.get("/api/v1/units/", headers=headers).status_code == 200
    refused = client.post("/api/v1/stations/test/recompute/", headers=headers)
    assert refused.json() == {"code": "forbidden", "detail": "The token is read-only.", "fields": {}}
    ApiToken.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert client.get("/api/v1/units/", headers=headers).json()["code"] == "not_authenticated"


def test_the_api_has_a_rate_limit(api, settings):
    settings.API_RATE = 2
    answers = [api.get("/api/v1/units/") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[2]["Retry-After"] == "60"


def test_guessing_a_password_is_throttled_by_address(client, user):
    user.set_password("right")
    user.save()
    for password in ["wrong"] * 10 + ["right"]:
        page = client.post("/login/", {"username": "engineer", "password": password})
    assert "Too many attempts" in text_of(page)
    assert (
        client.post(
            "/login/", {"username": "engineer", "password": "right"}, REMOTE_ADDR="127.0.0.2"
        ).status_code
        == 302
    )


def test_an_administrator_makes_a_user_but_keeps_their_own_rights(station):
    client = client_of("administrator")
    given = {
        "username": "shift",
        "password": "12345678",
        "role": 20,
        "stations": [station.pk],
        "is_active": "on",
    }
    assert "too common" in text_of(client.post("/users/0/", given))
    client.post("/users/0/", given | {"password": "a long passphrase"})
    assert Change.objects.first().after == {
        "role": "dispatcher",
        "stations": ["test"],
        "is_active": True,
        "password": "set",
    }
    own = User.objects.get(username="administrator0").pk
    assert "Only another administrator" in text_of(
        client.post(f"/users/{own}/", {"role": 10, "is_active": "on"})
    )


def test_changes_are_logged_with_their_author_before_and_after(api, station, unit):
    api.put("/api/v1/stations/test/", stations.document(p_atm_kpa=99), format="json")
    event = api.post(
        f"/api/v1/units/{unit.pk}/events/", {"time": "2024-01-01T00:00Z", "kind": "wash"}, format="json"
    ).json()
    api.delete(f"/api/v1/units/{unit.pk}/events/{event['id']}/")
    removed, added, changed, _created = (
        client_of("administrator").get("/api/v1/changes/?station=test").json()["results"]
    )
    assert (changed["user"], changed["before"], changed["after"]) == (
        "engineer",
        {"p_atm_kpa": 101.325},
        {"p_atm_kpa": 99},
    )
    assert added["after"] == removed["before"] == {"time": "2024-01-01T00:00:00Z", "kind": "wash", "note": ""}
