"""Django's management commands, with the embedded database at hand for those that need it."""

import argparse
import os
import secrets
from importlib.util import find_spec
from pathlib import Path

from django.core.management import execute_from_command_line, find_commands

from gpa_web.apps import INSTALLED_APPS
from gpa_web.embedded.data_dir import DataDir
from gpa_web.embedded.processes import interrupt_on_signals
from gpa_web.environment import application, is_migrated, migrate, start_django
from units.errors import InputError, ServiceError

_WITHOUT_DATABASE = {
    "help",
    "version",
    "check",
    "makemessages",
    "compilemessages",
    "findstatic",
    "spectacular",
}
_ON_THE_SCHEMA = {"migrate", "makemigrations", "showmigrations", "sqlmigrate", "squashmigrations", "dbshell"}


def run(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="gpa", add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir", type=Path)
    options, arguments = parser.parse_known_args(arguments)
    if arguments[0] in _WITHOUT_DATABASE or {"-h", "--help"} & set(arguments):
        os.environ.setdefault("GPA_SECRET_KEY", secrets.token_hex(32))
        start_django()
        execute_from_command_line(["gpa", *arguments])
        return
    if not _is_command(arguments[0]):
        raise InputError(f"There is no command {arguments[0]!r}. See `gpa --help` and `gpa help`.")
    interrupt_on_signals()
    with application(DataDir(options.data_dir)) as own_server:
        if arguments[0] not in _ON_THE_SCHEMA and not is_migrated():
            if not own_server:
                raise ServiceError("The database lacks this version's tables. Run `gpa migrate`.")
            migrate()
        execute_from_command_line(["gpa", *arguments])


def _is_command(name: str) -> bool:
    """Looked up without the settings, which cannot be read until the database runs."""
    for app in ("django.core", *INSTALLED_APPS):
        package = find_spec(app)
        if (
            package
            and package.origin
            and name in find_commands(str(Path(package.origin).parent / "management"))
        ):
            return True
    return False
