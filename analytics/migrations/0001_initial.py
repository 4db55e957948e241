import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from units.storage.partitions import CreatePartitionedModel


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("units", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Diagnosis",
            fields=[
                (
                    "unit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="diagnosis",
                        serialize=False,
                        to="units.unit",
                    ),
                ),
                ("report", models.JSONField(null=True)),
                ("computed", models.DateTimeField(null=True)),
                ("stale", models.BooleanField(default=True)),
                ("due", models.BooleanField(default=True)),
                ("revision", models.PositiveBigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("low_surge_margin", "Near surge"),
                            ("wear_limit", "Service is due"),
                            ("stale_data", "No new readings"),
                            ("failed_job", "A job failed"),
                            ("sensor_finding", "Sensor finding"),
                            ("inadequate", "Readings disagree"),
                            ("service_soon", "Service is near"),
                        ],
                        max_length=32,
                    ),
                ),
                ("key", models.CharField(max_length=128)),
                ("details", models.JSONField()),
                ("opened", models.DateTimeField(auto_now_add=True)),
                ("closed", models.DateTimeField(null=True)),
                ("acknowledged", models.DateTimeField(null=True)),
                ("comment", models.TextField(blank=True)),
                (
                    "acknowledged_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="alerts",
                        to="units.station",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="alerts",
                        to="units.unit",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Analysis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("request", models.JSONField()),
                ("inputs", models.JSONField()),
                ("result", models.JSONField(null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("transient", "Transient"),
                            ("linear", "Linear model"),
                            ("control", "Pressure control"),
                            ("identification", "Inertia from a log"),
                            ("fit", "Fit a passport"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "saved",
                    models.DateTimeField(
                        help_text="When its finding was put into the station's file.", null=True
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="%(class)s",
                        to="units.job",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="analyses", to="units.unit"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CalibrationNode",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "unit_id", "time", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("time", models.DateTimeField()),
                ("rows", models.PositiveIntegerField()),
                ("head_factor", models.FloatField()),
                ("efficiency_factor", models.FloatField()),
                ("flow_factor", models.FloatField()),
                ("head_sd", models.FloatField()),
                ("efficiency_sd", models.FloatField()),
                ("head_slope", models.FloatField()),
                ("efficiency_slope", models.FloatField()),
                ("speed", models.FloatField()),
                ("t_in", models.FloatField()),
                ("head_per_speed", models.FloatField()),
                ("head_per_kelvin", models.FloatField()),
                (
                    "passport_version",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.passportversion",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.unit",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DayPoint",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "unit_id",
                        "time",
                        "metered",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("time", models.DateTimeField()),
                ("metered", models.BooleanField()),
                ("rows", models.PositiveIntegerField()),
                ("reduced_flow", models.FloatField(null=True)),
                ("speed", models.FloatField(null=True)),
                ("t_in", models.FloatField(null=True)),
                ("efficiency", models.FloatField(null=True)),
                ("mass_flow", models.FloatField(null=True)),
                ("power", models.FloatField(null=True)),
                ("reduced_power", models.FloatField(null=True)),
                ("head_residual", models.FloatField(null=True)),
                ("efficiency_residual", models.FloatField(null=True)),
                ("head_noise", models.FloatField(null=True)),
                ("efficiency_noise", models.FloatField(null=True)),
                ("flow_noise", models.FloatField(null=True)),
                ("heating_value", models.FloatField(null=True)),
                ("drive_efficiency", models.FloatField(null=True)),
                ("fuel_ratio", models.FloatField(null=True)),
                ("head_scatter", models.FloatField(null=True)),
                ("efficiency_scatter", models.FloatField(null=True)),
                (
                    "unit",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.unit",
                    ),
                ),
            ],
        ),
        CreatePartitionedModel(
            name="Estimate",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "unit_id", "time", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("time", models.DateTimeField()),
                ("status", models.PositiveSmallIntegerField()),
                ("reasons", models.PositiveIntegerField()),
                ("subjects", models.PositiveSmallIntegerField()),
                ("gas_model", models.PositiveSmallIntegerField()),
                ("method_version", models.PositiveSmallIntegerField()),
                ("calibrated", models.BooleanField()),
                (
                    "gas_sample_time",
                    models.DateTimeField(help_text="Empty: the gas of the station file.", null=True),
                ),
                ("flow_mmscmd", models.FloatField(null=True)),
                ("flow_sd_mmscmd", models.FloatField(null=True)),
                ("inlet_flow_m3_min", models.FloatField(null=True)),
                ("p_in_mpa", models.FloatField(null=True)),
                ("p_out_mpa", models.FloatField(null=True)),
                ("t_in_c", models.FloatField(null=True)),
                ("t_out_c", models.FloatField(null=True)),
                ("speed_rpm", models.FloatField(null=True)),
                ("objective", models.FloatField(null=True)),
                ("head_kj_kg", models.FloatField(null=True)),
                ("efficiency", models.FloatField(null=True)),
                ("surge_margin", models.FloatField(null=True)),
                (
                    "passport_version",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.passportversion",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.unit",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        CreatePartitionedModel(
            name="HourlySummary",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "unit_id", "time", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("time", models.DateTimeField()),
                ("rows_ok", models.PositiveIntegerField()),
                ("rows_inadequate", models.PositiveIntegerField()),
                ("rows_outside_limits", models.PositiveIntegerField()),
                ("rows_stopped", models.PositiveIntegerField()),
                ("rows_missing", models.PositiveIntegerField()),
                ("rows_bad_sensor", models.PositiveIntegerField()),
                ("rows_failed", models.PositiveIntegerField()),
                ("flow_mmscmd", models.FloatField(null=True)),
                ("flow_mmscmd_min", models.FloatField(null=True)),
                ("flow_mmscmd_max", models.FloatField(null=True)),
                ("metered_flow_mmscmd", models.FloatField(null=True)),
                ("metered_flow_mmscmd_min", models.FloatField(null=True)),
                ("metered_flow_mmscmd_max", models.FloatField(null=True)),
                ("p_in_mpa", models.FloatField(null=True)),
                ("p_in_mpa_min", models.FloatField(null=True)),
                ("p_in_mpa_max", models.FloatField(null=True)),
                ("p_out_mpa", models.FloatField(null=True)),
                ("p_out_mpa_min", models.FloatField(null=True)),
                ("p_out_mpa_max", models.FloatField(null=True)),
                ("t_in_c", models.FloatField(null=True)),
                ("t_in_c_min", models.FloatField(null=True)),
                ("t_in_c_max", models.FloatField(null=True)),
                ("t_out_c", models.FloatField(null=True)),
                ("t_out_c_min", models.FloatField(null=True)),
                ("t_out_c_max", models.FloatField(null=True)),
                ("speed_rpm", models.FloatField(null=True)),
                ("speed_rpm_min", models.FloatField(null=True)),
                ("speed_rpm_max", models.FloatField(null=True)),
                ("flow_low_mmscmd", models.FloatField(null=True)),
                ("flow_high_mmscmd", models.FloatField(null=True)),
                ("t_air_c", models.FloatField(null=True)),
                ("fuel_m3_h", models.FloatField(null=True)),
                (
                    "unit",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.unit",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Recipient",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "address",
                    models.CharField(help_text="An e-mail address, or a webhook's URL.", max_length=500),
                ),
                ("language", models.CharField(max_length=16)),
                (
                    "secret",
                    models.CharField(blank=True, help_text="It signs a webhook's messages.", max_length=64),
                ),
                (
                    "station",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("due", models.DateTimeField(db_index=True, null=True)),
                ("delivered", models.DateTimeField(null=True)),
                ("error", models.TextField(blank=True)),
                (
                    "alert",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deliveries",
                        to="analytics.alert",
                    ),
                ),
                (
                    "recipient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deliveries",
                        to="analytics.recipient",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SensorFinding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=32)),
                ("quantity", models.CharField(max_length=32)),
                ("first", models.DateTimeField()),
                ("last", models.DateTimeField()),
                ("continues", models.BooleanField(default=False)),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="findings", to="units.unit"
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.UniqueConstraint(
                condition=models.Q(("closed", None)), fields=("station", "key"), name="open_alert"
            ),
        ),
    ]
