"""Stored results. All of them can be recomputed from the readings."""

from django.db import models

from analytics.methods.verdict import Status, explain
from units.models import PassportVersion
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
