"""The watched folder, which has a folder for each station's exports. Nothing in it is moved or changed."""

import logging
from collections.abc import Callable
from pathlib import Path

from django.db import transaction

from units.errors import InputError
from units.files.decoding import opened
from units.models import Import, Job, Station
from units.storage.locks import advisory_lock
from units.storage.uploads import keep_file

logger = logging.getLogger(__name__)
SUFFIXES = (".csv", ".tsv", ".txt", ".xls", ".xlsx")


def scan(folder: Path, queue: Callable[[Import], Job]) -> list[Job]:
    """Queue each new or changed file, once two scans have seen it the same: it is then no longer written."""
    if not folder.is_dir():
        raise InputError(f"{folder} is no folder.")
    with advisory_lock("watched folder", wait=False) as is_mine:
        stations = [own for own in Station.objects.all() if is_mine and (folder / own.code).is_dir()]
        return [job for station in stations for job in _scan_station(station, folder / station.code, queue)]


def _scan_station(station: Station, folder: Path, queue: Callable[[Import], Job]) -> list[Job]:
    seen, jobs = {row.name: row for row in station.watched_files.all()}, []
    try:
        files = _stamps(folder)
    except OSError as error:
        logger.error("The watched folder %s cannot be read: %s", folder, error)
        return []
    for name, stamp in files.items():
        row = seen.get(name)
        if row is None or row.stamp != stamp:
            station.watched_files.update_or_create(name=name, defaults={"stamp": stamp, "is_taken": False})
        elif not row.is_taken:
            try:
                with transaction.atomic(), opened(folder / name) as file:
                    jobs.append(queue(keep_file(station, name, file)))
                    station.watched_files.filter(pk=row.pk).update(is_taken=True)
            except (InputError, OSError) as error:
                logger.error("A file in the watched folder cannot be taken: %s", error)
    if files:  # an empty folder may be a share that is not mounted
        station.watched_files.exclude(name__in=files).delete()
    return jobs


def _stamps(folder: Path) -> dict[str, str]:
    """By name, the oldest first."""
    files = [
        (path.stat(), path.name)
        for path in folder.iterdir()
        if path.suffix.lower() in SUFFIXES
        and path.name.isprintable()
        and not path.name.startswith((".", "~"))
        and path.is_file()
        and not path.is_symlink()
    ]
    files.sort(key=lambda file: (file[0].st_mtime_ns, file[1]))
    return {name: f"{stat.st_size} {stat.st_mtime_ns}" for stat, name in files if stat.st_size}
