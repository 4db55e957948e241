"""Imports and jobs, run in the test's own process."""

from celery import current_app

from units.files.readings_file import parse_readings
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.models import Job, UnitMonth
from units.storage.importing import store_log
from units.storage.stations import load_station, save_station


def saved(document):
    return save_station(validate(StationSpec, document))[0]


def store(station, content, replace=False):
    return store_log(station, parse_readings(load_station(station), content, "log.csv"), replace)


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
