from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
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
            ],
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
            ],
        ),
    ]
