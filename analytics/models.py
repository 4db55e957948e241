"""Stored results. All but analyses and alerts can be recomputed from the readings."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from analytics.methods.verdict import Status, explain
from units.models import PassportVersion, Question, Station, Unit
from units.models.series import UnitSeries


class Estimate(UnitSeries):
    """The estimate for one reading, with the passport version, gas and method that it came from."""

    status = models.PositiveSmallIntegerField()
    reasons = models.PositiveIntegerField()
    subjects = models.PositiveSmallIntegerField()
    gas_model = models.PositiveSmallIntegerField()
    method_version = models.PositiveSmallIntegerField()
    passport_version = models.ForeignKey(
        PassportVersion, models.DO_NOTHING, null=True, db_constraint=False, db_index=False, related_name="+"
    )
    calibrated = models.BooleanField()
    gas_sample_time = models.DateTimeField(null=True, help_text="Empty: the gas of the station file.")
    flow_mmscmd = models.FloatField(null=True)
    flow_sd_mmscmd = models.FloatField(null=True)
    inlet_flow_m3_min = models.FloatField(null=True)
    p_in_mpa = models.FloatField(null=True)
    p_out_mpa = models.FloatField(null=True)
    t_in_c = models.FloatField(null=True)
    t_out_c = models.FloatField(null=True)
    speed_rpm = models.FloatField(null=True)
    objective = models.FloatField(null=True)
    head_kj_kg = models.FloatField(null=True)
    efficiency = models.FloatField(null=True)
    surge_margin = models.FloatField(null=True)

    @property
    def status_code(self) -> str:
        return Status(self.status).code

    @property
    def reason(self) -> str:
        return explain(self.reasons, self.subjects)


class HourlySummary(UnitSeries):
    """Rows by status, and each series' mean and extremes, in the hour from `time`."""

    rows_ok = models.PositiveIntegerField()
    rows_inadequate = models.PositiveIntegerField()
    rows_outside_limits = models.PositiveIntegerField()
    rows_stopped = models.PositiveIntegerField()
    rows_missing = models.PositiveIntegerField()
    rows_bad_sensor = models.PositiveIntegerField()
    rows_failed = models.PositiveIntegerField()
    flow_mmscmd = models.FloatField(null=True)
    flow_mmscmd_min = models.FloatField(null=True)
    flow_mmscmd_max = models.FloatField(null=True)
    metered_flow_mmscmd = models.FloatField(null=True)
    metered_flow_mmscmd_min = models.FloatField(null=True)
    metered_flow_mmscmd_max = models.FloatField(null=True)
    p_in_mpa = models.FloatField(null=True)
    p_in_mpa_min = models.FloatField(null=True)
    p_in_mpa_max = models.FloatField(null=True)
    p_out_mpa = models.FloatField(null=True)
    p_out_mpa_min = models.FloatField(null=True)
    p_out_mpa_max = models.FloatField(null=True)
    t_in_c = models.FloatField(null=True)
    t_in_c_min = models.FloatField(null=True)
    t_in_c_max = models.FloatField(null=True)
    t_out_c = models.FloatField(null=True)
    t_out_c_min = models.FloatField(null=True)
    t_out_c_max = models.FloatField(null=True)
    speed_rpm = models.FloatField(null=True)
    speed_rpm_min = models.FloatField(null=True)
    speed_rpm_max = models.FloatField(null=True)
    flow_low_mmscmd = models.FloatField(null=True)
    flow_high_mmscmd = models.FloatField(null=True)
    t_air_c = models.FloatField(null=True)
    fuel_m3_h = models.FloatField(null=True)


class DayPoint(models.Model):
    """A row of `methods.condition.points`, in SI units."""

    pk = models.CompositePrimaryKey("unit_id", "time", "metered")
    unit = models.ForeignKey(Unit, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+")
    time = models.DateTimeField()
    metered = models.BooleanField()
    rows = models.PositiveIntegerField()
    reduced_flow = models.FloatField(null=True)
    speed = models.FloatField(null=True)
    t_in = models.FloatField(null=True)
    efficiency = models.FloatField(null=True)
    mass_flow = models.FloatField(null=True)
    power = models.FloatField(null=True)
    reduced_power = models.FloatField(null=True)
    head_residual = models.FloatField(null=True)
    efficiency_residual = models.FloatField(null=True)
    head_noise = models.FloatField(null=True)
    efficiency_noise = models.FloatField(null=True)
    flow_noise = models.FloatField(null=True)
    heating_value = models.FloatField(null=True)
    drive_efficiency = models.FloatField(null=True)
    fuel_ratio = models.FloatField(null=True)
    head_scatter = models.FloatField(null=True)
    efficiency_scatter = models.FloatField(null=True)


class CalibrationNode(UnitSeries):
    """A row of `methods.condition.calibration`, in SI units."""

    passport_version = models.ForeignKey(
        PassportVersion, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+"
    )
    rows = models.PositiveIntegerField()
    head_factor = models.FloatField()
    efficiency_factor = models.FloatField()
    flow_factor = models.FloatField()
    head_sd = models.FloatField()
    efficiency_sd = models.FloatField()
    head_slope = models.FloatField()
    efficiency_slope = models.FloatField()
    speed = models.FloatField()
    t_in = models.FloatField()
    head_per_speed = models.FloatField()
    head_per_kelvin = models.FloatField()


class SensorFinding(models.Model):
    """A `methods.sensors.findings.Finding`, or the piece of one that a single job saw."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="findings")
    kind = models.CharField(max_length=32)
    quantity = models.CharField(max_length=32)
    first = models.DateTimeField()
    last = models.DateTimeField()
    continues = models.BooleanField(default=False)


class Diagnosis(models.Model):
    """A unit's condition. A `stale` one is made again at night, or as soon as it can be if it is `due`."""

    unit = models.OneToOneField(Unit, models.CASCADE, primary_key=True, related_name="diagnosis")
    report = models.JSONField(null=True)
    computed = models.DateTimeField(null=True)
    stale = models.BooleanField(default=True)
    due = models.BooleanField(default=True)
    revision = models.PositiveBigIntegerField(default=0)


class Analysis(Question):
    """Its request is one of `methods.analyses.requests`."""

    class Kind(models.TextChoices):
        TRANSIENT = "transient", _("Transient")
        LINEAR = "linear", _("Linear model")
        CONTROL = "control", _("Pressure control")
        IDENTIFICATION = "identification", _("Inertia from a log")
        FIT = "fit", _("Fit a passport")

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="analyses")
    kind = models.CharField(max_length=16, choices=Kind)
    saved = models.DateTimeField(null=True, help_text="When its finding was put into the station's file.")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} #{self.pk}"


class Alert(models.Model):
    """One episode. `key` names its subject within the station; `details` are its newest figures."""

    class Kind(models.TextChoices):
        """The worst first."""

        LOW_SURGE_MARGIN = "low_surge_margin", _("Near surge")
        WEAR_LIMIT = "wear_limit", _("Service is due")
        STALE_DATA = "stale_data", _("No new readings")
        FAILED_JOB = "failed_job", _("A job failed")
        SENSOR_FINDING = "sensor_finding", _("Sensor finding")
        INADEQUATE = "inadequate", _("Readings disagree")
        SERVICE_SOON = "service_soon", _("Service is near")

    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="alerts")
    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="alerts")
    kind = models.CharField(max_length=32, choices=Kind)
    key = models.CharField(max_length=128)
    details = models.JSONField()
    opened = models.DateTimeField(auto_now_add=True)
    closed = models.DateTimeField(null=True)
    acknowledged = models.DateTimeField(null=True)
    acknowledged_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["station", "key"], condition=models.Q(closed=None), name="open_alert"
            )
        ]


class Recipient(models.Model):
    """Where alerts go: those of one station, or without one all."""

    address = models.CharField(max_length=500, help_text="An e-mail address, or a webhook's URL.")
    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="+")
    language = models.CharField(max_length=16)
    secret = models.CharField(max_length=64, blank=True, help_text="It signs a webhook's messages.")

    class Meta:
        ordering = ["id"]

    @property
    def is_webhook(self) -> bool:
        return "://" in self.address


class Delivery(models.Model):
    """`due` is the time of the next attempt; there is none once it is delivered or given up."""

    alert = models.ForeignKey(Alert, models.CASCADE, related_name="deliveries")
    recipient = models.ForeignKey(Recipient, models.CASCADE, related_name="deliveries")
    attempts = models.PositiveSmallIntegerField(default=0)
    due = models.DateTimeField(null=True, db_index=True)
    delivered = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
