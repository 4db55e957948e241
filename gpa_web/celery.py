"""The Celery app."""

import os
from importlib import import_module
from typing import Any

from celery import Celery
from celery.signals import worker_ready
from django.db import connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gpa_web.settings")

app = Celery("gpa")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # for every thread of the web server


@worker_ready.connect
def resume_jobs(**details: Any) -> None:
    """Take up at once what a stopped worker left, without waiting for the broker to notice."""
    import_module("units.jobs").resend_unfinished()
    connections.close_all()
