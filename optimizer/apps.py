from django.apps import AppConfig


class OptimizerConfig(AppConfig):
    name = "optimizer"

    def ready(self) -> None:
        from analytics.tasks import night_began
        from optimizer.tasks import on_night

        night_began.connect(on_night)
