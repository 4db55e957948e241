"""Importing files of readings, undoing that, and watching a folder for them."""

from collections.abc import Callable
from typing import Any, cast

from celery import shared_task
from django.conf import settings
from django.db import transaction

from units.jobs import RecordedJob, report_progress, send
from units.models import Import, Job, Station
from units.storage import undoing
from units.storage.audit import log_change
from units.storage.importing import store_import
from units.storage.locks import advisory_lock
from units.storage.repeats import earlier_import
from units.storage.watching import scan


@shared_task(base=RecordedJob, name="import_readings")
def import_readings(import_id: int) -> dict[str, Any]:
    return store_import(Import.objects.select_related("station").get(pk=import_id), report_progress)


@shared_task(base=RecordedJob, name="undo_import")
def undo_import(import_id: int) -> dict[str, int]:
    return {"undone_rows": undoing.undo_import(Import.objects.get(pk=import_id), report_progress)}


@shared_task(name="watch_folder")
def watch_folder() -> None:
    """It runs every minute, and so keeps no job's record."""
    send(scan(settings.WATCH_DIR, record_import))


def record_import(upload: Import) -> Job:
    """Give a draft its job, unless it has one; the caller sends the job or runs it."""
    with transaction.atomic():
        job = Import.objects.select_for_update().get(pk=upload.pk).job
        if job is None:
            log_change(
                "import",
                upload.file_name,
                upload.station,
                {},
                {"import": upload.pk, "replace": upload.replace},
            )
        upload.job = job or cast(RecordedJob, import_readings).record(
            {"station": upload.station}, import_id=upload.pk
        )
        upload.save(update_fields=["job"])
    return upload.job


def record_once(station: Station, key: str, digest: str, keep: Callable[[], Import]) -> tuple[Job, bool]:
    """The job of the import that this request made before or else of `keep`'s draft, and whether it is new.

    Equal requests take turns, so the second sees what the first committed.
    """
    with advisory_lock(f"import {station.pk} {key or digest}"), transaction.atomic():
        if earlier := earlier_import(station, key, digest):
            return record_import(earlier), False
        upload = keep()
        Import.objects.filter(pk=upload.pk).update(idempotency_key=key, digest=digest)
        return record_import(upload), True


def record_undo(upload: Import) -> Job:
    undoing.check_undo(upload)
    log_change("undo", upload.file_name, upload.station, {"import": upload.pk}, {})
    return cast(RecordedJob, undo_import).record({"station": upload.station}, import_id=upload.pk)
