from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User

from units.access import issue_token
from units.errors import InputError, quoted
from units.management.base import DataCommand
from units.models.tokens import MOST_DAYS, USUAL_DAYS


class Command(DataCommand):
    help = "Print a new API token for a user. It cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the user's name")
        parser.add_argument("--name", default="command line", help="what the token is for")
        parser.add_argument("--days", type=int, default=USUAL_DAYS, help="until it expires (%(default)s)")
        parser.add_argument("--read-only", action="store_true", help="it can change nothing")

    def handle(self, *args: Any, user: str, name: str, **options: Any) -> None:
        owner = User.objects.filter(username=user).first()
        if owner is None:
            raise InputError(f"There is no user {quoted(user)}; `gpa createsuperuser` makes one.")
        if not 1 <= options["days"] <= MOST_DAYS:
            raise InputError(f"--days: a token lasts 1 to {MOST_DAYS} days.")
        self.stdout.write(issue_token(owner, name[:100], options["days"], options["read_only"]))
