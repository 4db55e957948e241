import pytest
from celery import current_app, shared_task
from django.db import connections, transaction

from units import jobs
from units.errors import InputError
from units.models import Job

pytestmark = pytest.mark.django_db(transaction=True)
calls = []


@shared_task(base=jobs.RecordedJob, name="test_task")
def task(outcome):
    calls.append(outcome)
    if outcome == "progress":
        with transaction.atomic():
            jobs.report_progress(0.4)
            outside = connections.create_connection("default")
            with outside.cursor() as cursor:
                cursor.execute("SELECT state, progress FROM units_job")
                seen = cursor.fetchone()
            outside.close()
            return seen
    if outcome == "refusal":
        raise InputError("line 3: no good")
    return 1 / outcome


def run(outcome):
    job = task.record({}, outcome=outcome)
    task(job.pk)
    job.refresh_from_db()
    return job


def test_a_job_keeps_its_result_and_runs_once_however_often_it_is_delivered():
    calls.clear()
    job = run(4)
    task(job.pk)
    assert (job.state, job.progress, job.result, calls) == ("done", 1, 0.25, [4])
    assert job.created <= job.started <= job.finished


def test_progress_shows_while_the_task_is_in_a_transaction(
    monkeypatch,
):
    monkeypatch.setattr("units.jobs._FIRST_REPORT_S", 0)
    assert run("progress").result == ["running", 0.4]


def test_errors_are_kept():
    assert (run("refusal").state, run("refusal").error) == ("failed", "line 3: no good")
    assert "ZeroDivisionError" in run(0).error


def test_a_waiting_job_is_not_queued_twice():
    assert task.record({}, outcome=1) == task.record({}, outcome=1) != task.record({}, outcome=2)


def test_jobs_outlast_a_broker_that_is_down(monkeypatch):
    def down(*arguments, **options):
        raise ConnectionError

    monkeypatch.setattr(current_app, "send_task", down)
    waiting, abandoned = task.record({}, outcome=1), task.record({}, outcome=2)
    jobs.send([waiting])
    Job.objects.filter(pk=abandoned.pk).update(state="running")
    sent = []
    monkeypatch.setattr(current_app, "send_task", lambda name, kwargs: sent.append(kwargs["job_id"]))
    jobs.resend_unfinished()
    assert sent == [waiting.pk, abandoned.pk]
    task(abandoned.pk)
    assert Job.objects.get(pk=abandoned.pk).result == 0.5
