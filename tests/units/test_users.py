import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from rest_framework.test import APIClient

from tests.support.pages import text_of
from units.access import access_document
from units.errors import InputError
from units.models import Access, ApiToken, Change, Role

USERS, TOKENS = "/api/v1/users/", "/api/v1/tokens/"
SHIFT = {"username": "shift", "role": "dispatcher", "stations": ["test"]}


@pytest.fixture
def admin(api, station):
    Access.objects.update(role=Role.ADMINISTRATOR)
    return api


def client_of(user, name, **options):
    return APIClient(headers={"Authorization": f"Bearer {ApiToken.issue(user, name, **options)}"})


def test_a_user_is_made_changed_and_disabled_with_each_step_in_the_log(admin):
    made = admin.post(USERS, SHIFT, "json")
    assert made.status_code == 201
    assert made.json().items() >= (SHIFT | {"is_active": True, "identity": None}).items()
    assert admin.get(USERS, {"username": "shift"}).json()["results"] == [made.json()]
    shift, address = User.objects.get(username="shift"), f"{USERS}{made.json()['id']}/"
    own = client_of(shift, "SCADA")
    assert not shift.has_usable_password()
    assert own.post("/api/v1/stations/test/readings/").status_code == 403
    assert admin.patch(address, {"role": "engineer"}, "json").json()["stations"] == ["test"]
    assert own.post("/api/v1/stations/test/readings/").status_code == 400
    admin.patch(address, {"is_active": False}, "json")
    assert admin.patch(address, {"stations": None}, "json").json()["is_active"] is False
    assert own.get(TOKENS).status_code == 401
    log = Change.objects.filter(kind="user", subject="shift", user="engineer").order_by("pk")
    assert [(change.before, change.after) for change in log[1:]] == [
        ({"role": "dispatcher"}, {"role": "engineer"}),
        ({"is_active": True}, {"is_active": False}),
        ({"stations": ["test"]}, {}),
    ]


def test_the_api_the_page_and_the_command_refuse_alike(admin, pages, user):
    for change, field in [
        ({"username": "Engineer"}, "username"),
        ({"username": "two words"}, "username"),
        ({"username": "x" * 151}, "username"),
        ({"role": "king"}, "role"),
        ({"stations": ["test", "tset"]}, "stations[1]"),
    ]:
        assert list(admin.post(USERS, SHIFT | change, "json").json()["fields"]) == [field]
    assert list(admin.post(USERS, {"username": "x", "role": "viewer"}, "json").json()["fields"]) == [
        "stations"
    ]
    for change in ({"role": "engineer"}, {"is_active": False}):
        assert (
            "Only another administrator" in admin.patch(f"{USERS}{user.pk}/", change, "json").json()["detail"]
        )
    given = {"username": "Engineer", "password": "a long passphrase", "role": 10}
    assert "such a user already" in text_of(pages.post("/users/0/", given))
    with pytest.raises(InputError, match="such a user already"):
        call_command("set_access", "Engineer", "viewer")
    assert User.objects.get().is_active


def test_tokens_are_listed_and_revoked_by_their_owner_or_an_administrator(admin):
    shift = User.objects.create_user("shift")
    own, reader = client_of(shift, "SCADA"), client_of(shift, "reports", read_only=True)
    listed = reader.get(TOKENS).json()["results"]
    assert [(row["name"], row["read_only"]) for row in listed] == [("SCADA", False), ("reports", True)]
    assert set(listed[0]) == {"id", "name", "read_only", "created", "expires"}
    assert admin.get(f"{USERS}{shift.pk}/tokens/").json()["results"] == listed
    first, second = (row["id"] for row in listed)
    assert reader.delete(f"{TOKENS}{first}/").status_code == 403
    assert own.delete(f"{TOKENS}{ApiToken.objects.get(name='tests').pk}/").status_code == 404
    assert own.delete(f"{TOKENS}{second}/").status_code == 204
    assert admin.delete(f"{USERS}{shift.pk}/tokens/{first}/").status_code == 204
    assert own.get(TOKENS).status_code == reader.get(TOKENS).status_code == 401
    revoked = Change.objects.filter(kind="token").values_list("user", "subject")
    assert list(revoked) == [("engineer", "shift: SCADA"), ("shift", "shift: reports")]


def test_a_token_makes_neither_a_token_nor_a_password(admin, user):
    for address in (TOKENS, f"{USERS}{user.pk}/tokens/"):
        assert admin.post(address, {"name": "longer", "days": 1000}, "json").status_code == 405
    assert admin.post("/tokens/", {"name": "longer", "days": 1000}).url.startswith("/login/")
    password = {"password": "a long passphrase"}
    for answer in (
        admin.post(USERS, SHIFT | password, "json"),
        admin.patch(f"{USERS}{user.pk}/", password, "json"),
    ):
        assert answer.json()["fields"] == {"password": ["no such field"]}
    assert ApiToken.objects.count() == 1


def test_a_new_role_by_command_keeps_the_users_stations(station):
    for arguments, due in ((["--station=test"], ["test"]), ([], ["test"]), (["--all-stations"], None)):
        call_command("set_access", "shift", "dispatcher", *arguments)
        assert access_document(User.objects.get(username="shift"))["stations"] == due
