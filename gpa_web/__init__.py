"""Wiring: settings, URLs, the Celery app, the gpa command and the embedded services."""
