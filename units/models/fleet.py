"""Stations and what they are made of. `units.storage.stations` writes these."""

from zoneinfo import ZoneInfo

from django.db import models


class Station(models.Model):
    code = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200, blank=True)
    timezone = models.CharField(max_length=64)
    simulated = models.BooleanField(default=False)
    gas = models.JSONField()
    p_atm_kpa = models.FloatField()
    heating_value_mj_m3 = models.FloatField(null=True)
    limits = models.JSONField()
    sections = models.JSONField(default=list)
    prices = models.JSONField(null=True)
    tags = models.JSONField()
    layouts = models.JSONField(default=list)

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
    configurations = models.JSONField(default=list)

    @property
    def is_parallel(self) -> bool:
        return max((len(way["stages"]) for way in self.configurations), default=self.max_stages) == 1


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
    passport = models.ForeignKey(Passport, models.RESTRICT, null=True, related_name="units")
    drive = models.ForeignKey(Drive, models.RESTRICT, null=True, related_name="units")
    head_factor = models.FloatField(default=1)
    efficiency_factor = models.FloatField(default=1)
    confuser_coefficient = models.FloatField(null=True)
    inertia_kg_m2 = models.FloatField(null=True)
    wheels = models.JSONField(default=list)
    limits = models.JSONField(default=dict)
    baseline_month = models.CharField(max_length=7, null=True)  # noqa: DJ001 (as in the station file)
    feature_interval = models.CharField(max_length=16, default="overlap")

    @property
    def limits_in_force(self) -> dict[str, float]:
        return dict(self.station.limits | self.limits)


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
