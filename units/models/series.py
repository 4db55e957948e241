"""Time series. They are written in bulk (`units.storage.bulk`), and so have no row-level foreign keys."""

from django.db import models

from units.models.fleet import Station, Unit


class UnitSeries(models.Model):
    """A row for each unit and time, in a table that is partitioned by month."""

    pk = models.CompositePrimaryKey("unit_id", "time")
    unit = models.ForeignKey(Unit, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+")
    time = models.DateTimeField()

    class Meta:
        abstract = True


class StationSeries(models.Model):
    pk = models.CompositePrimaryKey("station_id", "time")
    station = models.ForeignKey(
        Station, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+"
    )
    time = models.DateTimeField()

    class Meta:
        abstract = True


class Reading(UnitSeries):
    """What was logged, in the clean form's units. Analysis never changes it."""

    p_in_mpa = models.FloatField(null=True)
    p_out_mpa = models.FloatField(null=True)
    t_in_c = models.FloatField(null=True)
    t_out_c = models.FloatField(null=True)
    speed_rpm = models.FloatField(null=True)
    inlet_flow_m3_min = models.FloatField(null=True)
    flow_mmscmd = models.FloatField(null=True)
    confuser_dp_kpa = models.FloatField(null=True)
    fuel_m3_h = models.FloatField(null=True)
    t_air_c = models.FloatField(null=True)
    p_atm_kpa = models.FloatField(null=True)
    t_turbine_in_c = models.FloatField(null=True)
    t_exhaust_c = models.FloatField(null=True)
    p_in_gauge_mpa = models.FloatField(null=True)
    p_out_gauge_mpa = models.FloatField(null=True)


class BarometerReading(StationSeries):
    p_atm_kpa = models.FloatField()


class GasSample(StationSeries):
    """A sample that cannot be right is kept, but is not `usable`."""

    usable = models.BooleanField()
    methane_molpct = models.FloatField(null=True)
    nitrogen_molpct = models.FloatField(null=True)
    carbon_dioxide_molpct = models.FloatField(null=True)
    ethane_molpct = models.FloatField(null=True)
    propane_molpct = models.FloatField(null=True)
    isobutane_molpct = models.FloatField(null=True)
    n_butane_molpct = models.FloatField(null=True)
    isopentane_molpct = models.FloatField(null=True)
    n_pentane_molpct = models.FloatField(null=True)
    hexane_molpct = models.FloatField(null=True)
    heptane_molpct = models.FloatField(null=True)
    octane_molpct = models.FloatField(null=True)
    nonane_molpct = models.FloatField(null=True)
    decane_molpct = models.FloatField(null=True)
    hydrogen_molpct = models.FloatField(null=True)
    oxygen_molpct = models.FloatField(null=True)
    carbon_monoxide_molpct = models.FloatField(null=True)
    water_molpct = models.FloatField(null=True)
    hydrogen_sulfide_molpct = models.FloatField(null=True)
    helium_molpct = models.FloatField(null=True)
    argon_molpct = models.FloatField(null=True)
    density_std_kg_m3 = models.FloatField(null=True)


class UnitMonth(models.Model):
    """A calendar month, in the station's zone, in which a unit has readings: the piece of work.

    Results from `stale_from` on are out of date: all, or `only_estimates`. `revision` counts the changes,
    so that a computation can tell whether another one came while it ran.
    """

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="months")
    month = models.DateField()
    start = models.DateTimeField()
    end = models.DateTimeField()
    stale_from = models.DateTimeField(null=True)
    only_estimates = models.BooleanField(default=False)
    revision = models.PositiveBigIntegerField(default=0)
    method_version = models.PositiveSmallIntegerField(default=0)
    computed = models.DateTimeField(null=True)

    class Meta:
        ordering = ["unit_id", "month"]
        constraints = [models.UniqueConstraint(fields=["unit", "month"], name="month_of_unit")]
        indexes = [
            models.Index(fields=["unit"], condition=models.Q(stale_from__isnull=False), name="stale_months")
        ]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"
