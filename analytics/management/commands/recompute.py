from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from analytics.tasks import estimate_month, queue_stale
from units.management.base import find_station
from units.models import Job, UnitMonth
from units.storage.months import mark_stale


class Command(BaseCommand):
    help = "Queue the estimation of whatever is stale, as the nightly run does."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("station", nargs="?", help="only this station")
        parser.add_argument("--all", action="store_true", help="also the months that are up to date")
        parser.add_argument(
            "--now", action="store_true", help="do the work here, without waiting for a worker"
        )

    def handle(self, *args: Any, station: str | None, **options: Any) -> None:
        months = (
            UnitMonth.objects.filter(unit__station=find_station(station))
            if station
            else UnitMonth.objects.all()
        )
        if options["all"]:
            mark_stale(months)
        jobs = queue_stale(months)
        self.stdout.write(f"Unit-months queued: {len(jobs)}.")
        if options["now"]:
            for count, job in enumerate(jobs, 1):
                estimate_month(job.pk)
                if self.stderr.isatty():
                    self.stderr.write(f"\r{count} of {len(jobs)}", str, ending="\n" * (count == len(jobs)))
            if failed := Job.objects.filter(pk__in=[job.pk for job in jobs], state=Job.State.FAILED).first():
                raise CommandError(f"Job {failed.pk}: {failed.error}")
