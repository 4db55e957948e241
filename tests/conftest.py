import dj_database_url
import psycopg
import pytest
from django.conf import settings
from django.contrib.contenttypes.management import create_contenttypes
from django.db.models.signals import post_migrate
from django.utils import translation
from rest_framework.test import APIClient

from gpa_web.embedded.data_dir import DataDir
from gpa_web.embedded.postgres import Postgres
from tests.support import stations
from units.models import Access, ApiToken, Role
from units.storage.stations import save_station

_WITH_SERVERS = (
    "test_faults.py",
    "test_journeys.py",
    "test_field_history.py",
    "test_services.py",
    "test_regimes.py",
)


def pytest_collection_modifyitems(items):
    """The tests that start servers take longest, so they go first."""
    items.sort(key=lambda item: item.path.name not in _WITH_SERVERS)


@pytest.fixture(autouse=True)
def english():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


@pytest.fixture(scope="session")
def postgres_url(tmp_path_factory):
    with Postgres(DataDir(tmp_path_factory.mktemp("database"))).running() as url:
        with psycopg.connect(url, autocommit=True) as connection:  # its data are thrown away
            connection.execute("ALTER SYSTEM SET fsync = off")
            connection.execute("SELECT pg_reload_conf()")
        yield url


@pytest.fixture(scope="session")
def django_db_modify_db_settings(postgres_url):
    """Whatever DATABASE_URL says, tests use a server of their own."""
    # Django's permissions are not used, and making them anew after each test takes longer than most tests.
    post_migrate.disconnect(create_contenttypes)
    post_migrate.disconnect(dispatch_uid="django.contrib.auth.management.create_permissions")
    own = dj_database_url.parse(postgres_url)
    settings.DATABASES["default"].update(
        {key: own[key] for key in ("NAME", "USER", "PASSWORD", "HOST", "PORT")}
    )
    settings.DATABASES["default"]["OPTIONS"] = {}


@pytest.fixture
def station(transactional_db):
    """Real commits, because jobs are queued after them."""
    return save_station(stations.spec())[0]


@pytest.fixture
def unit(station):
    return station.units.get(code="1")


@pytest.fixture
def user(transactional_db, django_user_model):
    user = django_user_model.objects.create_user("engineer")
    Access.objects.create(user=user, role=Role.ENGINEER, has_all_stations=True)
    return user


@pytest.fixture
def pages(client, user):
    client.force_login(user)
    return client


@pytest.fixture
def api(user):
    return APIClient(headers={"Authorization": f"Bearer {ApiToken.issue(user, 'tests')}"})
