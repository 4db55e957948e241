import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("analytics", "0001_initial"),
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
        migrations.AddField(
            model_name="alert",
            name="acknowledged_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="alert",
            name="station",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="alerts",
                to="units.station",
            ),
        ),
        migrations.AddField(
            model_name="alert",
            name="unit",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="alerts", to="units.unit"
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="job",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="%(class)s",
                to="units.job",
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="analyses", to="units.unit"
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="calibrationnode",
            name="passport_version",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="units.passportversion",
            ),
        ),
        migrations.AddField(
            model_name="calibrationnode",
            name="unit",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="units.unit",
            ),
        ),
        migrations.AddField(
            model_name="daypoint",
            name="unit",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="units.unit",
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="alert",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="deliveries", to="analytics.alert"
            ),
        ),
        migrations.CreateModel(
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
        migrations.CreateModel(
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
        migrations.AddField(
            model_name="delivery",
            name="recipient",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="deliveries",
                to="analytics.recipient",
            ),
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
