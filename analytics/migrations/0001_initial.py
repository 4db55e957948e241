import django.db.models.deletion
from django.db import migrations, models

from units.storage.partitions import CreatePartitionedModel


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("units", "0001_initial"),
    ]

    operations = [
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
    ]
