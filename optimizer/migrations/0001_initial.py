from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="HindsightDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("fingerprint", models.CharField(max_length=64)),
                ("objective", models.CharField(max_length=8)),
                ("hours", models.PositiveSmallIntegerField(help_text="Compared.")),
                ("hours_outside_limits", models.PositiveSmallIntegerField()),
                ("hours_skipped", models.PositiveSmallIntegerField()),
                (
                    "used",
                    models.FloatField(
                        help_text="MWh of fuel heat or shaft power, or money, as the objective is."
                    ),
                ),
                (
                    "same_units",
                    models.FloatField(help_text="With the load shared best among the units that ran."),
                ),
                ("optimum", models.FloatField()),
                ("fuel_used_m3", models.FloatField()),
                ("fuel_optimum_m3", models.FloatField()),
                ("fuel_metered_m3", models.FloatField(null=True)),
            ],
            options={
                "ordering": ["station_id", "day"],
            },
        ),
        migrations.CreateModel(
            name="Study",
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
                            ("optimum", "Cheapest regime"),
                            ("what_if", "What if"),
                            ("schedule", "Schedule"),
                            ("empirical", "From past regimes"),
                        ],
                        max_length=16,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
    ]
