import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("units", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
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
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="studies",
                        to="units.station",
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
            name="HindsightDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("basis", models.JSONField()),
                ("stamp", models.CharField(blank=True, max_length=64)),
                ("objective", models.CharField(max_length=8)),
                (
                    "currency",
                    models.CharField(blank=True, help_text="If the objective is `cost`.", max_length=16),
                ),
                ("has_example_prices", models.BooleanField(default=False)),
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
                ("fuel_used_m3", models.FloatField(null=True)),
                ("fuel_optimum_m3", models.FloatField(null=True)),
                ("fuel_metered_m3", models.FloatField(null=True)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="hindsight",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["station_id", "day"],
                "constraints": [
                    models.UniqueConstraint(fields=("station", "day"), name="hindsight_day_of_station")
                ],
            },
        ),
    ]
