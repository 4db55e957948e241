"""What engineers enter about a unit."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from units.models.fleet import Unit


class MaintenanceEvent(models.Model):
    class Kind(models.TextChoices):
        WASH = "wash", _("Wash")
        OVERHAUL = "overhaul", _("Overhaul")
        REPAIR = "repair", _("Repair")
        INSPECTION = "inspection", _("Inspection")
        OTHER = "other", _("Other work")

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="events")
    time = models.DateTimeField()
    kind = models.CharField(max_length=16, choices=Kind)
    note = models.CharField(max_length=2000, blank=True)

    class Meta:
        ordering = ["time", "id"]
        constraints = [models.UniqueConstraint(fields=["unit", "time", "kind"], name="one_event_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.kind} {self.time:%Y-%m-%d}"


class FlowTest(models.Model):
    """One regime whose flow was measured independently."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="flow_tests")
    time = models.DateTimeField()
    p_in_mpa = models.FloatField()
    p_out_mpa = models.FloatField()
    t_in_c = models.FloatField()
    t_out_c = models.FloatField()
    speed_rpm = models.FloatField()
    flow_mmscmd = models.FloatField(null=True)
    inlet_flow_m3_min = models.FloatField(null=True)
    flow_sd = models.FloatField(default=0.015, help_text="As a fraction of the flow.")
    note = models.CharField(max_length=2000, blank=True)

    class Meta:
        ordering = ["time"]
        constraints = [models.UniqueConstraint(fields=["unit", "time"], name="one_flow_test_at_a_time")]


class Ruling(models.Model):
    """A period, both ends included, that an engineer excluded, or restored in spite of findings."""

    class Action(models.TextChoices):
        EXCLUDE = "exclude", _("Exclude")
        RESTORE = "restore", _("Restore")

    class Scope(models.TextChoices):
        READINGS = "readings", _("Pressures, temperatures and speed")
        METERS = "meters", _("Flow meters")

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="rulings")
    since = models.DateTimeField()
    until = models.DateTimeField()
    action = models.CharField(max_length=16, choices=Action)
    scope = models.CharField(max_length=16, choices=Scope, default=Scope.READINGS)
    note = models.CharField(max_length=2000, blank=True)

    class Meta:
        ordering = ["since", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["unit", "since", "until", "action", "scope"], name="one_ruling_of_a_kind"
            )
        ]
