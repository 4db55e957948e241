import json
from argparse import ArgumentParser
from typing import Any

from units.management.base import DataCommand, find_station
from units.storage.stations import load_station


class Command(DataCommand):
    help = "Print a stored station's file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("station", help="the station's code")

    def handle(self, *args: Any, station: str, **options: Any) -> None:
        self.stdout.write(
            json.dumps(load_station(find_station(station)).document(), indent=2, ensure_ascii=False)
        )
