"""What the commands on stored data share."""

from units.errors import InputError
from units.files.schema import unknown_name
from units.models import Station


def find_station(code: str) -> Station:
    stations = {station.code: station for station in Station.objects.all()}
    if code not in stations:
        raise InputError(f"station: {unknown_name(code, list(stations))}")
    return stations[code]
