from argparse import ArgumentParser
from typing import Any

from units.errors import InputError
from units.management.base import DataCommand, run_here
from units.models import Import
from units.tasks import record_undo


class Command(DataCommand):
    help = "Take back what an import stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", type=int, help="the import's number")

    def handle(self, *args: Any, number: int, **options: Any) -> None:
        if (upload := Import.objects.filter(pk=number).first()) is None:
            raise InputError(f"There is no import {number}.")
        if result := run_here(self, record_undo(upload)):
            self.stdout.write(f"{result['undone_rows']} rows were removed or put back.")
