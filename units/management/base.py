"""What the commands on stored data share."""

from typing import Any

from celery import current_app
from django.core.management import BaseCommand

from units.errors import InputError
from units.files.schema import unknown_name
from units.jobs import in_terminal
from units.models import Job, Station
from units.storage.writing import SERIES


class DataCommand(BaseCommand):
    requires_system_checks = ()  # they load every page, which takes as long as the rest of the start


def find_station(code: str) -> Station:
    stations = {station.code: station for station in Station.objects.all()}
    if code not in stations:
        raise InputError(f"station: {unknown_name(code, list(stations))}")
    return stations[code]


def run_here(command: BaseCommand, job: Job) -> Any:
    """The job's result, or None if a worker was quicker to take it."""
    with in_terminal():
        current_app.tasks[job.task](job.pk)
    job.refresh_from_db()
    if job.error:
        raise InputError(job.error)
    if job.result is None:
        command.stdout.write(f"A worker has taken it over, as job {job.pk}.")
    return job.result


def print_report(command: BaseCommand, report: dict[str, Any]) -> None:
    for warning in report["warnings"]:
        command.stderr.write(f"gpa: warning: {warning}")
    for series in SERIES:
        if outcomes := ", ".join(f"{count} {outcome}" for outcome, count in report[series].items() if count):
            command.stdout.write(f"{series.replace('_', ' ')}: {outcomes}")
    if report["refused"]:
        command.stdout.write(f"rows refused: {report['refused']}")
