from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from units.errors import InputError
from units.files.decoding import read_file
from units.management.base import find_station
from units.tasks import import_readings, record_import


class Command(BaseCommand):
    help = "Store a file of readings, all of it or none, and queue its estimates."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("station", help="the station's code")
        parser.add_argument("file", type=Path, help="the readings file")
        parser.add_argument("--replace", action="store_true", help="overwrite stored values that differ")

    def handle(self, *args: Any, station: str, file: Path, replace: bool, **options: Any) -> None:
        job = record_import(find_station(station), file.name, read_file(file), replace)
        import_readings(job.pk)
        job.refresh_from_db()
        if job.error:
            raise InputError(job.error)
        if job.result is None:
            self.stdout.write(f"A worker has taken the import over, as job {job.pk}.")
            return
        for warning in job.result.pop("warnings"):
            self.stderr.write(f"gpa: warning: {warning}")
        for series, counts in job.result.items():
            if outcomes := ", ".join(f"{count} {outcome}" for outcome, count in counts.items() if count):
                self.stdout.write(f"{series.replace('_', ' ')}: {outcomes}")
