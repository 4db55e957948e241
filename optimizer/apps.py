from django.apps import AppConfig


class OptimizerConfig(AppConfig):
    name = "optimizer"

    def ready(self) -> None:
        from analytics.tasks import night_began, station_settled
        from optimizer.tasks import on_night, on_settled

        night_began.connect(on_night)
        station_settled.connect(on_settled)
