"""Stored questions about a station, with their answers; and hindsight by the day."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from units.models import Question, Station


class Study(Question):
    """Its request is one of `solver.studies.requests`."""

    class Kind(models.TextChoices):
        OPTIMUM = "optimum", _("Cheapest regime")
        WHAT_IF = "what_if", _("What if")
        SCHEDULE = "schedule", _("Schedule")
        EMPIRICAL = "empirical", _("From past regimes")

    station = models.ForeignKey(Station, models.CASCADE, related_name="studies")
    kind = models.CharField(max_length=16, choices=Kind)

    def __str__(self) -> str:
        return f"{self.get_kind_display()} #{self.pk}"


class HindsightDay(models.Model):
    """A result of `solver.studies.hindsight`. `basis` tells what it was made from.

    `stamp` is of its month's estimates when `basis` was last found to hold.
    """

    station = models.ForeignKey(Station, models.CASCADE, related_name="hindsight")
    day = models.DateField()
    basis = models.JSONField()
    stamp = models.CharField(max_length=64, blank=True)
    objective = models.CharField(max_length=8)
    currency = models.CharField(max_length=16, blank=True, help_text="If the objective is `cost`.")
    has_example_prices = models.BooleanField(default=False)
    hours = models.PositiveSmallIntegerField(help_text="Compared.")
    hours_outside_limits = models.PositiveSmallIntegerField()
    hours_skipped = models.PositiveSmallIntegerField()
    used = models.FloatField(help_text="MWh of fuel heat or shaft power, or money, as the objective is.")
    same_units = models.FloatField(help_text="With the load shared best among the units that ran.")
    optimum = models.FloatField()
    fuel_used_m3 = models.FloatField(null=True)
    fuel_optimum_m3 = models.FloatField(null=True)
    fuel_metered_m3 = models.FloatField(null=True)

    class Meta:
        ordering = ["station_id", "day"]
        constraints = [models.UniqueConstraint(fields=["station", "day"], name="hindsight_day_of_station")]

    @property
    def saving_share(self) -> float:
        return saving_share(self.used, self.optimum)

    @property
    def fuel_m3_h(self) -> float | None:
        return self.fuel_used_m3 and self.fuel_used_m3 / self.hours


def saving_share(used: float, instead: float) -> float:
    """Never negative: a regime that was beyond a limit may have cost less than the optimum."""
    return max(1 - instead / used, 0) if used else 0
