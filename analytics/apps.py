from django.apps import AppConfig


class AnalyticsConfig(AppConfig):
    name = "analytics"

    def ready(self) -> None:
        from analytics.tasks import on_data_arrived, on_units_changed
        from units.storage.months import data_arrived, units_changed

        data_arrived.connect(on_data_arrived)
        units_changed.connect(on_units_changed)
