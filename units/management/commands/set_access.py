from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User

from units.access import new_user, save_user
from units.management.base import DataCommand, find_station
from units.models import Role


class Command(DataCommand):
    help = (
        "Give a user a role. A user that is new has no password until `changepassword`, but can have tokens."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the user's name")
        parser.add_argument("role", choices=[name.lower() for name in Role.names])
        parser.add_argument(
            "--station", action="append", metavar="CODE", help="only here; by default, everywhere"
        )

    def handle(self, *args: Any, user: str, role: str, station: list[str] | None, **options: Any) -> None:
        row = User.objects.filter(username=user).first() or new_user(user)
        save_user(row, Role[role.upper()], [find_station(code) for code in station] if station else None)
