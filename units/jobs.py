"""Celery tasks that keep a Job row: its state, progress and error."""

import json
import logging
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from celery import Task, current_app
from django.db import Error, InterfaceError, OperationalError, connections, transaction
from django.db.models import F, Max, Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from units.errors import InputError
from units.models import Job, Question
from units.progress import show_progress
from units.storage.locks import advisory_lock

logger = logging.getLogger(__name__)
_MOST_ATTEMPTS = 10
_FIRST_REPORT_S = 2  # a shorter job is not worth a connection
_BaseTask = Task[Any, Any] if TYPE_CHECKING else Task


class RecordedJob(_BaseTask):  # type: ignore[valid-type,misc]
    """The base of every task. A message carries a job's id alone, and may come twice or never.

    A task takes keyword arguments and returns JSON, and must be safe to run again after a crash.
    """

    typing = False  # the message's arguments are not the function's
    is_awaited = False  # someone sits and waits for it, so it goes ahead of the queue
    is_background = False  # it lets every other job go first

    def record(self, about: dict[str, Any], **arguments: Any) -> Job:
        """A queued job for these arguments, new unless one is waiting. `about` is its station and unit."""
        fields = {"task": self.name, "arguments": arguments, "state": Job.State.QUEUED, **about}
        language = translation.get_language() or "en"
        return Job.objects.filter(**fields).first() or Job.objects.create(language=language, **fields)

    def answer(self, question: Question, about: dict[str, Any]) -> None:
        """Store a new question, and queue its job. The task takes the question's id, as `<model>_id`."""
        with transaction.atomic():
            question.save()
            question.job = self.record(about, **{f"{question._meta.model_name}_id": question.pk})
            question.save(update_fields=["job"])
            send([question.job])

    def __call__(self, job_id: int | None = None) -> bool:
        """Run a job, unless another worker has it or it is over. Without an id a new one is made."""
        job_id = job_id or self.record({}).pk
        if self.is_background:
            while first := _queued().exclude(task__in=_tasks("is_background")).last():
                if not current_app.tasks[first.task](first.pk):
                    break
        elif not self.is_awaited:
            run_awaited()
        with advisory_lock(f"job {job_id}", wait=False) as is_mine:
            job = Job.objects.filter(pk=job_id)
            if is_mine and job.filter(state__in=Job.UNFINISHED).update(
                state=Job.State.RUNNING, started=timezone.now(), attempts=F("attempts") + 1
            ):
                row, start = job.select_related("station").get(), time.monotonic()
                outcome = self._outcome(row)
                job.update(**outcome, finished=timezone.now())
                _log(row, outcome, time.monotonic() - start)
                return True
        return False

    def _outcome(self, job: Job) -> dict[str, Any]:
        with translation.override(job.language), _Progress(job).active():
            if job.attempts > _MOST_ATTEMPTS:
                return {
                    "state": Job.State.FAILED,
                    "error": _("The job was cut short too many times. The worker may lack memory."),
                }
            try:
                return {"result": self.run(**job.arguments), "state": Job.State.DONE, "progress": 1}
            except (OperationalError, InterfaceError):
                raise  # the database went away, or chose it in a deadlock: the job stays, and is sent again
            except InputError as error:
                return {"state": Job.State.FAILED, "error": str(error)}
            except Exception as error:
                logger.exception("Job %s failed", job)
                message = _("Unexpected error; the worker's log has the details.")
                return {
                    "state": Job.State.FAILED,
                    "error": f"{message} {type(error).__name__}: {error}"[:2000],
                }


def _log(job: Job, outcome: dict[str, Any], seconds: float) -> None:
    arguments = {name: value for name, value in job.arguments.items() if name != "station_id"}
    about = json.dumps({"station": job.station and job.station.code} | arguments, ensure_ascii=False)
    level = logging.INFO if outcome["state"] == Job.State.DONE else logging.WARNING
    ending = f"{outcome['state']} in {seconds:.2f} s, attempt {job.attempts}"
    logger.log(
        level, "Job %s %s: %s%s", job, about, ending, f": {outcome['error']!r}" if "error" in outcome else ""
    )


def run_awaited() -> None:
    """Run the queued jobs that someone sits and waits for. Not within a transaction."""
    for job in _queued().filter(task__in=_tasks("is_awaited")).order_by("pk"):
        current_app.tasks[job.task](job.pk)


def _queued() -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.QUEUED)


def _tasks(flag: str) -> list[str]:
    return [name for name, task in current_app.tasks.items() if getattr(task, flag, False)]


def attempt() -> int:
    """From inside a task: 1, or more if it was cut short before."""
    return progress.attempt if (progress := _progress.get()) else 1


def send(jobs: Iterable[Job]) -> None:
    """Tell the workers, once the rows are committed. If the broker is down, the jobs stay queued."""
    messages = [(job.task, job.pk) for job in jobs]

    def publish() -> None:
        for task, job_id in messages:
            current_app.send_task(task, kwargs={"job_id": job_id})

    transaction.on_commit(publish, robust=True)


def resend_unfinished() -> None:
    """For messages lost with a broker or a worker. A job that is really running ignores the second one."""
    send(Job.objects.filter(state__in=Job.UNFINISHED).order_by("pk"))


def resend_lost(patience: timedelta) -> list[Job]:
    """Jobs whose worker is gone, and queued ones that later jobs have overtaken or that nobody comes for."""
    lost, now = [], timezone.now()
    for job in Job.objects.filter(state=Job.State.RUNNING):
        with advisory_lock(f"job {job.pk}", wait=False) as is_abandoned:
            lost += [job] * is_abandoned
    lately, is_background = (
        Job.objects.filter(started__gt=now - patience),
        Q(task__in=_tasks("is_background")),
    )
    waiting, ahead = _queued().exclude(is_background), lately.exclude(task__in=_tasks("is_awaited"))
    if not waiting.exists():
        waiting, ahead = _queued(), lately.filter(is_background)
    reached = ahead.aggregate(newest=Max("created"))["newest"] or now
    lost += waiting.filter(created__lt=reached - patience).order_by("pk")
    if lost:
        logger.warning("Jobs that seem lost are sent again: %d", len(lost))
    send(lost)
    return lost


def report_progress(share: float) -> None:
    """From inside a task: how much of it is done, from 0 to 1."""
    if _is_in_terminal.get():
        show_progress(share)
    if progress := _progress.get():
        progress.report(share)


@contextmanager
def in_terminal() -> Iterator[None]:
    """For a command that runs jobs itself: their progress is shown."""
    token = _is_in_terminal.set(True)
    try:
        yield
    finally:
        _is_in_terminal.reset(token)
        show_progress(1)


class _Progress:
    """Writes through a connection of its own, because the task's is often in a transaction."""

    def __init__(self, job: Job) -> None:
        self._job_id, self.attempt, self._due = job.pk, job.attempts, time.monotonic() + _FIRST_REPORT_S
        self._connection = connections.create_connection("default")

    def report(self, share: float) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.5
            with suppress(Error), self._connection.cursor() as cursor:
                cursor.execute(
                    f"UPDATE {Job._meta.db_table} SET progress = %s WHERE id = %s", [share, self._job_id]
                )

    @contextmanager
    def active(self) -> Iterator[None]:
        token = _progress.set(self)
        try:
            yield
        finally:
            _progress.reset(token)
            self._connection.close()


_progress: ContextVar[_Progress | None] = ContextVar("progress", default=None)
_is_in_terminal = ContextVar("is in a terminal", default=False)
