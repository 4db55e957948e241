from importlib import import_module
from typing import Any

from django.apps import AppConfig, apps
from django.conf import settings
from django.db import connections, transaction
from django.db.models.signals import post_migrate

INSTALLED_APPS: list[str] = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_filters",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "units",
    "analytics",
    "optimizer",
    "frontend",
    "gpa_web",
]


class WebConfig(AppConfig):
    name = "gpa_web"

    def ready(self) -> None:
        import_module("gpa_web.celery")  # so that whatever sends a task uses the configured broker
        post_migrate.connect(install_queue, sender=apps.get_app_config("units"))


def install_queue(using: str, **details: Any) -> None:
    """Give the database PGMQ's schema, if that is the broker."""
    if not settings.CELERY_BROKER_URL.startswith("pgmq:"):
        return
    with transaction.atomic(using), connections[using].cursor() as cursor:
        cursor.execute("SELECT to_regclass('pgmq.meta')")
        if cursor.fetchone()[0] is None:
            cursor.execute(import_module("pgmq.install").get_embedded_install_sql())
