"""Imports and jobs, run in the test's own process."""

import io

from celery import current_app

from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.models import Job, UnitMonth
from units.storage.importing import store_import
from units.storage.stations import save_station
from units.storage.uploads import keep_file


def saved(document):
    return save_station(validate(StationSpec, document))[0]


def kept(station, content, name="log.csv", **fields):
    return keep_file(station, name, io.BytesIO(content), **fields)


def store(station, content, replace=False):
    return store_import(kept(station, content, replace=replace))


def run_jobs():
    """Work the queue off, and return how many jobs that was."""
    count = 0
    while job := Job.objects.filter(state=Job.State.QUEUED).last():
        current_app.tasks[job.task](job.pk)
        count += 1
    return count


def store_and_estimate(station, content):
    store(station, content)
    run_jobs()
    assert not stale(), list(Job.objects.values_list("error", flat=True))


def stale():
    return [f"{month.unit.code} {month}" for month in UnitMonth.objects.exclude(stale_from=None)]
