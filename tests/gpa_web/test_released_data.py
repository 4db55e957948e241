"""What each release stored, in `tests/released`, must open whole. The expected values are its own."""

import gzip
import json
from contextlib import contextmanager

import pytest
from django.core.management import call_command
from django.db import connection
from django.test import Client

from tests.support.needs import ROOT
from tests.support.servers import gpa
from tests.support.work import run_jobs, stale
from units.models import Job

RELEASES = sorted(path.parent for path in (ROOT / "tests/released").glob("*/backup.gpa"))


def lost(old, new, place=""):
    """Where `new` lacks or differs in something of `old`. It may have more fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [path for key in old for path in lost(old[key], new.get(key, ...), f"{place}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [path for i, own in enumerate(old) for path in lost(own, new[i], f"{place}[{i}]")]
    return [] if old == new else [place]


def test_a_loss_is_noticed():
    assert lost({"a": [{"b": 1}], "c": None}, {"a": [{"b": 1, "new": 2}], "c": None}) == []
    assert lost({"a": [{"b": 1}], "c": None, "d": [1]}, {"a": [{"b": 2}], "d": []}) == [".a[0].b", ".c", ".d"]
    assert RELEASES


@contextmanager
def using_database(name):
    usual = connection.settings_dict["NAME"]
    connection.close()
    connection.settings_dict["NAME"] = name
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict["NAME"] = usual


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_releases_data_are_migrated_and_still_work(
    release, transactional_db, postgres_url, tmp_path, settings
):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    record, name = (
        json.loads(gzip.decompress((release / "record.json.gz").read_bytes())),
        f"release{RELEASES.index(release)}",
    )
    connection.cursor().execute(f"CREATE DATABASE {name}")
    url = f"{postgres_url.rpartition('/')[0]}/{name}"
    gpa("restore", release / "backup.gpa", "--data-dir", tmp_path, DATABASE_URL=url)

    api, pages = Client(headers={"Authorization": f"Bearer {record['token']}"}), Client()
    with using_database(name):
        assert [
            own for path, old in record["answers"].items() for own in lost(old, api.get(path).json(), path)
        ] == []
        for path, content in record["files"].items():
            assert api.get(path).getvalue().decode() == content
        assert pages.post("/login/", record["login"]).status_code == 302
        assert [path for path in record["pages"] if pages.get(path).status_code != 200] == []

        assert api.post(record["undo"]["post"]).status_code == 202
        call_command("recompute", "--all")
        run_jobs()
        assert (stale(), list(Job.objects.exclude(state="done"))) == ([], [])
        assert api.get(record["undo"]["get"]).json()["results"][0]["t_in_c"] == record["undo"]["t_in_c"]
