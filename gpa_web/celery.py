"""The Celery app."""

import gc
import os
from importlib import import_module
from typing import Any

from celery import Celery
from celery.signals import worker_init, worker_ready
from django.db import connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gpa_web.settings")

app = Celery("gpa")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # for every thread of the web server


@worker_init.connect
def prepare_to_fork(**details: Any) -> None:
    """The processes share what is loaded now, and the collector need not look through it again."""
    for name in ("scipy.linalg", "scipy.ndimage", "scipy.special"):
        import_module(name)
    gc.freeze()


@worker_ready.connect
def resume_jobs(**details: Any) -> None:
    """Take up at once what a stopped worker left, without waiting for the broker to notice."""
    import_module("units.jobs").resend_unfinished()
    connections.close_all()
