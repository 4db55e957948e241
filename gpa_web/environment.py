"""Filling in the environment that the settings read, and starting Django."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import django
from django.core.management import call_command
from django.db import OperationalError, connection, connections
from django.db.migrations.executor import MigrationExecutor

from gpa_web.embedded.data_dir import DataDir
from gpa_web.embedded.postgres import Postgres
from units.errors import InputError, ServiceError
from units.storage.locks import advisory_lock


def start_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gpa_web.settings")
    django.setup()


@contextmanager
def application(data: DataDir, *, alone: bool = False) -> Iterator[Postgres | None]:
    """Django with a database: DATABASE_URL's, the folder's running one, or the folder's for the time being.

    Yields the embedded server if this process runs it. With `alone`, a folder in use is refused.
    """
    with ExitStack() as stack:
        server = None
        is_embedded = not os.environ.get("DATABASE_URL")
        is_mine = (alone or is_embedded) and stack.enter_context(data.claim())
        if alone and not is_mine:
            raise InputError(f"{data.path} is in use by another gpa. Stop it, or choose another --data-dir.")
        if is_embedded and is_mine:
            server = Postgres(data)
            os.environ["DATABASE_URL"] = stack.enter_context(server.running())
        elif is_embedded:
            os.environ["DATABASE_URL"] = Postgres(data).attach()
        os.environ["GPA_SECRET_KEY"] = os.environ.get("GPA_SECRET_KEY") or data.secret("secret-key", 64)
        start_django()
        stack.callback(_disconnect)
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise ServiceError(f"The database of DATABASE_URL cannot be reached: {error}") from None
        yield server


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate() -> None:
    with advisory_lock("migrations"):
        call_command("migrate", verbosity=0, skip_checks=True)


def _disconnect() -> None:
    from gpa_web.celery import app

    app.pool.force_close_all()  # type: ignore[attr-defined]
    connections.close_all()
