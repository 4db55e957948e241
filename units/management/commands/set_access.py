from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User

from units.access import access_document, new_user, save_user
from units.management.base import DataCommand, find_station
from units.models import Role


class Command(DataCommand):
    help = (
        "Give a user a role. A user that is new has no password until `changepassword`, but can have tokens."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the user's name")
        parser.add_argument("role", choices=[name.lower() for name in Role.names])
        where = parser.add_mutually_exclusive_group()
        where.add_argument(
            "--station",
            action="append",
            metavar="CODE",
            help="only here; by default a user keeps their stations, and a new one has all",
        )
        where.add_argument("--all-stations", action="store_true")

    def handle(self, *args: Any, user: str, role: str, station: list[str] | None, **options: Any) -> None:
        row = User.objects.filter(username=user).first() or new_user(user)
        if row.pk and not station and not options["all_stations"]:
            station = access_document(row)["stations"]
        save_user(row, Role[role.upper()], None if station is None else [*map(find_station, station)])
