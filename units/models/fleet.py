"""Stations and what they are made of. `units.storage.stations` writes these."""

from zoneinfo import ZoneInfo

from django.db import models
from django.utils.translation import gettext_lazy as _


class Station(models.Model):
    code = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200, blank=True)
    timezone = models.CharField(max_length=64)
    simulated = models.BooleanField(default=False)
    gas = models.JSONField()
    p_atm_kpa = models.FloatField()
    limits = models.JSONField()
    tags = models.JSONField()

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name or self.code

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)


class Part(models.Model):
    """Something that has a code within its station, and a place in the station's file."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="%(class)ss")
    code = models.CharField(max_length=64)
    position = models.PositiveIntegerField()

    class Meta:
        abstract = True
        ordering = ["station_id", "position"]
        constraints = [models.UniqueConstraint(fields=["station", "code"], name="%(class)s_code_in_station")]

    def __str__(self) -> str:
        return self.code


class Shop(Part):
    name = models.CharField(max_length=200, blank=True)
    max_stages = models.PositiveSmallIntegerField(default=1)


class Drive(Part):
    definition = models.JSONField()


class Passport(Part):
    pass


class PassportVersion(models.Model):
    """Never edited, because estimates name it. One that was corrected or withdrawn is no longer `current`."""

    passport = models.ForeignKey(Passport, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    valid_from = models.DateTimeField(null=True, help_text="Empty: from the beginning.")
    definition = models.JSONField()
    current = models.BooleanField(default=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["passport", models.F("valid_from").asc(nulls_first=True), "number"]
        constraints = [
            models.UniqueConstraint(fields=["passport", "number"], name="version_number_in_passport")
        ]

    def __str__(self) -> str:
        return f"{self.passport} v{self.number}"


class Unit(Part):
    shop = models.ForeignKey(Shop, models.RESTRICT, related_name="units")
    name = models.CharField(max_length=200, blank=True)
    passport = models.ForeignKey(Passport, models.RESTRICT, related_name="units")
    drive = models.ForeignKey(Drive, models.RESTRICT, null=True, related_name="units")
    head_factor = models.FloatField(default=1)
    efficiency_factor = models.FloatField(default=1)
    confuser_coefficient = models.FloatField(null=True)
    inertia_kg_m2 = models.FloatField(null=True)


class Instrument(models.Model):
    """The errors of one readings column: a unit's own or, without a unit, the whole station's."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="instruments")
    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="instruments")
    column = models.CharField(max_length=32)
    sd = models.FloatField(null=True)
    max_error = models.FloatField(null=True)
    relative = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["unit", "column"], name="instrument_of_unit"),
            models.UniqueConstraint(
                fields=["station", "column"], condition=models.Q(unit=None), name="instrument_of_station"
            ),
        ]

    def __str__(self) -> str:
        return self.column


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
