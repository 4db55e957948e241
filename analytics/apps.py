from importlib import import_module

from django.apps import AppConfig


class AnalyticsConfig(AppConfig):
    name = "analytics"

    def ready(self) -> None:
        from analytics.tasks import on_data_arrived, on_units_changed
        from units.storage.months import data_arrived, units_changed

        for name in ("analysis_work", "housekeeping"):  # their tasks are not among those that Celery finds
            import_module(f"analytics.{name}")
        data_arrived.connect(on_data_arrived)
        units_changed.connect(on_units_changed)
