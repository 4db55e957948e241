"""Importing a file of readings."""

import zlib
from typing import Any, cast

from celery import shared_task
from django.db import transaction

from units.files.readings_file import parse_readings
from units.jobs import RecordedJob, report_progress
from units.models import Import, Job, Station
from units.storage.importing import store_log
from units.storage.stations import load_station


@shared_task(base=RecordedJob, name="import_readings")
def import_readings(import_id: int) -> dict[str, Any]:
    upload = Import.objects.select_related("station").get(pk=import_id)
    log = parse_readings(load_station(upload.station), zlib.decompress(upload.content), upload.file_name)
    return store_log(upload.station, log, upload.replace, report_progress)


def record_import(
    station: Station, name: str, content: bytes, replace: bool, user_id: int | None = None
) -> Job:
    """Keep the file and queue its job; the caller sends the job or runs it."""
    printable = "".join(character if character.isprintable() else "?" for character in name[-255:])
    with transaction.atomic():
        upload = Import.objects.create(
            station=station,
            user_id=user_id,
            file_name=printable,
            content=zlib.compress(content, 1),
            replace=replace,
        )
        upload.job = cast(RecordedJob, import_readings).record({"station": station}, import_id=upload.pk)
        upload.save(update_fields=["job"])
    return upload.job
