from django.apps import AppConfig


class AnalyticsConfig(AppConfig):
    name = "analytics"

    def ready(self) -> None:
        from analytics.tasks import on_data_arrived
        from units.storage.months import data_arrived

        data_arrived.connect(on_data_arrived)
