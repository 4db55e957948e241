from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from units.files.decoding import opened
from units.files.read_flags import add_read_flags, read_options_of
from units.files.read_options import ReadOptions
from units.files.schema import validate
from units.management.base import DataCommand, find_station, print_report, run_here
from units.storage.uploads import keep_file, preview_of, remember
from units.tasks import record_import


class Command(DataCommand):
    help = "Store a file of readings, and queue its estimates."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("station", help="the station's code")
        parser.add_argument("file", type=Path, help="the readings file")
        parser.add_argument("--replace", action="store_true", help="overwrite stored values that differ")
        parser.add_argument(
            "--remember", action="store_true", help="use the flags below for all files with this header"
        )
        add_read_flags(parser)

    def handle(self, *args: Any, station: str, file: Path, replace: bool, **flags: Any) -> None:
        options = validate(ReadOptions, read_options_of(flags)).document()
        with opened(file) as content:
            upload = keep_file(find_station(station), file.name, content, replace=replace, options=options)
        if report := run_here(self, record_import(upload)):
            if flags["remember"]:
                remember(upload.station, preview_of(upload).layouts)
            print_report(self, report)
            self.stderr.write(f"To take it back: gpa undo_import {upload.pk}", str)
