from argparse import ArgumentParser
from typing import Any

from celery import current_app
from django.core.management import CommandError
from django.db.models import QuerySet

from analytics.tasks import RECOMPUTING, queue_stale
from units.management.base import DataCommand, find_station
from units.models import Job, Unit, UnitMonth
from units.storage.months import mark_stale


class Command(DataCommand):
    help = "Queue whatever is stale, as the nightly run does."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("station", nargs="?", help="only this station")
        parser.add_argument("--all", action="store_true", help="also the months that are up to date")
        parser.add_argument(
            "--now", action="store_true", help="do the work here, without waiting for a worker"
        )

    def handle(self, *args: Any, station: str | None, **options: Any) -> None:
        units = find_station(station).units.all() if station else Unit.objects.all()
        if options["all"]:
            mark_stale(UnitMonth.objects.filter(unit__in=units))
        jobs = queue_stale(units)
        self.stdout.write(f"Jobs queued: {len(jobs)}.")
        if options["now"] and jobs:
            self._work(
                Job.objects.filter(
                    station__in=units.values("station"),
                    task__in=RECOMPUTING,
                    pk__gte=min(job.pk for job in jobs),
                )
            )

    def _work(self, jobs: QuerySet[Job]) -> None:
        """These jobs, and the ones that they queue."""
        waiting = jobs.filter(state=Job.State.QUEUED)
        while job := waiting.last():
            if self.stderr.isatty():
                self.stderr.write(f"\rJobs left: {waiting.count()} ", str, ending="")
            current_app.tasks[job.task](job.pk)
        if failed := jobs.filter(state=Job.State.FAILED).first():
            raise CommandError(f"Job {failed.pk}: {failed.error}")
