from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from units.errors import InputError
from units.files.decoding import read_file
from units.files.station_file import parse_station
from units.management.base import DataCommand
from units.storage.months import stale_months
from units.storage.stations import save_station


class Command(DataCommand):
    help = "Create or update a station from its file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the station file")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        spec = parse_station(read_file(file), str(file))
        try:
            station, is_new = save_station(spec)
        except InputError as error:
            raise error.within(str(file)) from None
        self.stdout.write(
            f"{'Created' if is_new else 'Updated'} station {station.code}; units: {len(spec.units)}."
        )
        if stale := stale_months().filter(unit__station=station).count():
            self.stdout.write(
                f"Stale unit-months: {stale}. They are recomputed tonight, or by `gpa recompute`."
            )
