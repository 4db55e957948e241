import time
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from units.errors import InputError
from units.management.base import DataCommand, print_report, run_here
from units.storage.watching import scan
from units.tasks import record_import


class Command(DataCommand):
    help = "Import what is new in a folder that has a folder for each station, as GPA_WATCH_DIR has."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path)
        parser.add_argument(
            "--settle", type=int, default=2, metavar="SECONDS", help="that a file must stay the same (2)"
        )

    def handle(self, *args: Any, folder: Path, settle: int, **options: Any) -> None:
        jobs, errors = scan(folder, record_import), []
        time.sleep(max(settle, 0))
        for job in jobs + scan(folder, record_import):
            self.stdout.write(f"{job.station}: {job.upload}")
            try:
                if report := run_here(self, job):
                    print_report(self, report)
            except InputError as error:
                errors.append(str(error))
        if errors:
            raise InputError("\n".join(errors))
