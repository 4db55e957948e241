import django.core.serializers.json
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from units.storage.partitions import CreatePartitionedModel


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("task", models.CharField(max_length=64)),
                ("arguments", models.JSONField(default=dict)),
                ("language", models.CharField(default="en", max_length=16)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                        max_length=16,
                    ),
                ),
                ("progress", models.FloatField(default=0, help_text="From 0 to 1.")),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("result", models.JSONField(null=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("started", models.DateTimeField(null=True)),
                ("finished", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Station",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64, unique=True)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("timezone", models.CharField(max_length=64)),
                ("simulated", models.BooleanField(default=False)),
                ("gas", models.JSONField()),
                ("p_atm_kpa", models.FloatField()),
                ("heating_value_mj_m3", models.FloatField(null=True)),
                ("limits", models.JSONField()),
                ("sections", models.JSONField(default=list)),
                ("prices", models.JSONField(null=True)),
                ("tags", models.JSONField()),
                ("layouts", models.JSONField(default=list)),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Tally",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("since", models.DateTimeField()),
                ("count", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("read_only", models.BooleanField(default=False)),
                ("expires", models.DateTimeField()),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Identity",
            fields=[
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="identity",
                        serialize=False,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("issuer", models.CharField(max_length=500)),
                ("subject", models.CharField(max_length=255)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("issuer", "subject"), name="one_user_of_a_subject")
                ],
            },
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_name", models.CharField(max_length=255)),
                ("size", models.PositiveBigIntegerField(help_text="In bytes.")),
                ("replace", models.BooleanField(default=False)),
                ("options", models.JSONField(default=dict)),
                ("read_with", models.JSONField(default=dict)),
                ("report", models.JSONField(null=True)),
                ("first", models.DateTimeField(null=True)),
                ("last", models.DateTimeField(null=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("stored", models.DateTimeField(null=True)),
                ("undone", models.DateTimeField(null=True)),
                ("idempotency_key", models.CharField(blank=True, max_length=255)),
                ("digest", models.CharField(blank=True, max_length=64)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="upload",
                        to="units.job",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="imports",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ImportChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("series", models.CharField(max_length=16)),
                (
                    "owner",
                    models.BigIntegerField(
                        help_text="The id of the unit or, for its own series, the station."
                    ),
                ),
                ("first", models.DateTimeField()),
                ("last", models.DateTimeField()),
                ("has_replaced", models.BooleanField()),
                ("content", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="changes", to="units.import"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ImportChunk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("content", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="chunks", to="units.import"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Shop",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("position", models.PositiveIntegerField()),
                ("name", models.CharField(blank=True, max_length=200)),
                ("max_stages", models.PositiveSmallIntegerField(default=1)),
                ("configurations", models.JSONField(default=list)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["station_id", "position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Passport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("position", models.PositiveIntegerField()),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["station_id", "position"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="job",
            name="station",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="jobs",
                to="units.station",
            ),
        ),
        migrations.CreateModel(
            name="GasSample",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "station_id", "time", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("time", models.DateTimeField()),
                ("usable", models.BooleanField()),
                ("methane_molpct", models.FloatField(null=True)),
                ("nitrogen_molpct", models.FloatField(null=True)),
                ("carbon_dioxide_molpct", models.FloatField(null=True)),
                ("ethane_molpct", models.FloatField(null=True)),
                ("propane_molpct", models.FloatField(null=True)),
                ("isobutane_molpct", models.FloatField(null=True)),
                ("n_butane_molpct", models.FloatField(null=True)),
                ("isopentane_molpct", models.FloatField(null=True)),
                ("n_pentane_molpct", models.FloatField(null=True)),
                ("hexane_molpct", models.FloatField(null=True)),
                ("heptane_molpct", models.FloatField(null=True)),
                ("octane_molpct", models.FloatField(null=True)),
                ("nonane_molpct", models.FloatField(null=True)),
                ("decane_molpct", models.FloatField(null=True)),
                ("hydrogen_molpct", models.FloatField(null=True)),
                ("oxygen_molpct", models.FloatField(null=True)),
                ("carbon_monoxide_molpct", models.FloatField(null=True)),
                ("water_molpct", models.FloatField(null=True)),
                ("hydrogen_sulfide_molpct", models.FloatField(null=True)),
                ("helium_molpct", models.FloatField(null=True)),
                ("argon_molpct", models.FloatField(null=True)),
                ("density_std_kg_m3", models.FloatField(null=True)),
                (
                    "station",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Drive",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("position", models.PositiveIntegerField()),
                ("definition", models.JSONField()),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["station_id", "position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.CharField(
                        blank=True, help_text="Empty: a command or the watched folder.", max_length=150
                    ),
                ),
                ("kind", models.CharField(max_length=32)),
                ("subject", models.CharField(max_length=500)),
                ("before", models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("after", models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                (
                    "station",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="BarometerReading",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "station_id", "time", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("time", models.DateTimeField()),
                ("p_atm_kpa", models.FloatField()),
                (
                    "station",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Access",
            fields=[
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="access",
                        serialize=False,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "role",
                    models.PositiveSmallIntegerField(
                        choices=[(10, "Viewer"), (20, "Dispatcher"), (30, "Engineer"), (40, "Administrator")],
                        default=10,
                    ),
                ),
                ("has_all_stations", models.BooleanField(default=False)),
                ("stations", models.ManyToManyField(related_name="+", to="units.station")),
            ],
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64)),
                ("position", models.PositiveIntegerField()),
                ("name", models.CharField(blank=True, max_length=200)),
                ("head_factor", models.FloatField(default=1)),
                ("efficiency_factor", models.FloatField(default=1)),
                ("confuser_coefficient", models.FloatField(null=True)),
                ("inertia_kg_m2", models.FloatField(null=True)),
                ("wheels", models.JSONField(default=list)),
                ("limits", models.JSONField(default=dict)),
                ("baseline_month", models.CharField(max_length=7, null=True)),
                ("feature_interval", models.CharField(default="overlap", max_length=16)),
                (
                    "drive",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="units",
                        to="units.drive",
                    ),
                ),
                (
                    "passport",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="units",
                        to="units.passport",
                    ),
                ),
                (
                    "shop",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT, related_name="units", to="units.shop"
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="units.station",
                    ),
                ),
            ],
            options={
                "ordering": ["station_id", "position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Ruling",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateTimeField()),
                ("until", models.DateTimeField()),
                (
                    "action",
                    models.CharField(choices=[("exclude", "Exclude"), ("restore", "Restore")], max_length=16),
                ),
                (
                    "scope",
                    models.CharField(
                        choices=[
                            ("readings", "Pressures, temperatures and speed"),
                            ("meters", "Flow meters"),
                        ],
                        default="readings",
                        max_length=16,
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=2000)),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="rulings", to="units.unit"
                    ),
                ),
            ],
            options={
                "ordering": ["since", "id"],
            },
        ),
        CreatePartitionedModel(
            name="Reading",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "unit_id", "time", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("time", models.DateTimeField()),
                ("p_in_mpa", models.FloatField(null=True)),
                ("p_out_mpa", models.FloatField(null=True)),
                ("t_in_c", models.FloatField(null=True)),
                ("t_out_c", models.FloatField(null=True)),
                ("speed_rpm", models.FloatField(null=True)),
                ("inlet_flow_m3_min", models.FloatField(null=True)),
                ("flow_mmscmd", models.FloatField(null=True)),
                ("confuser_dp_kpa", models.FloatField(null=True)),
                ("fuel_m3_h", models.FloatField(null=True)),
                ("t_air_c", models.FloatField(null=True)),
                ("p_atm_kpa", models.FloatField(null=True)),
                ("t_turbine_in_c", models.FloatField(null=True)),
                ("t_exhaust_c", models.FloatField(null=True)),
                ("p_in_gauge_mpa", models.FloatField(null=True)),
                ("p_out_gauge_mpa", models.FloatField(null=True)),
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
            name="MaintenanceEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("wash", "Wash"),
                            ("overhaul", "Overhaul"),
                            ("repair", "Repair"),
                            ("inspection", "Inspection"),
                            ("other", "Other work"),
                        ],
                        max_length=16,
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=2000)),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="events", to="units.unit"
                    ),
                ),
            ],
            options={
                "ordering": ["time", "id"],
            },
        ),
        migrations.AddField(
            model_name="job",
            name="unit",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="jobs", to="units.unit"
            ),
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("column", models.CharField(max_length=32)),
                ("sd", models.FloatField(null=True)),
                ("max_error", models.FloatField(null=True)),
                ("relative", models.BooleanField(default=False)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="instruments",
                        to="units.station",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="instruments",
                        to="units.unit",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="FlowTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField()),
                ("p_in_mpa", models.FloatField()),
                ("p_out_mpa", models.FloatField()),
                ("t_in_c", models.FloatField()),
                ("t_out_c", models.FloatField()),
                ("speed_rpm", models.FloatField()),
                ("flow_mmscmd", models.FloatField(null=True)),
                ("inlet_flow_m3_min", models.FloatField(null=True)),
                ("flow_sd", models.FloatField(default=0.015, help_text="As a fraction of the flow.")),
                ("note", models.CharField(blank=True, max_length=2000)),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="flow_tests",
                        to="units.unit",
                    ),
                ),
            ],
            options={
                "ordering": ["time"],
            },
        ),
        migrations.CreateModel(
            name="UnitMonth",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField()),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("stale_from", models.DateTimeField(null=True)),
                ("only_estimates", models.BooleanField(default=False)),
                ("revision", models.PositiveBigIntegerField(default=0)),
                ("method_version", models.PositiveSmallIntegerField(default=0)),
                ("computed", models.DateTimeField(null=True)),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="months", to="units.unit"
                    ),
                ),
            ],
            options={
                "ordering": ["unit_id", "month"],
            },
        ),
        migrations.CreateModel(
            name="WatchedFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                (
                    "stamp",
                    models.CharField(help_text="Its size and the time of its last change.", max_length=64),
                ),
                ("is_taken", models.BooleanField(default=False)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="watched_files",
                        to="units.station",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PassportVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("valid_from", models.DateTimeField(help_text="Empty: from the beginning.", null=True)),
                ("definition", models.JSONField()),
                ("current", models.BooleanField(default=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "passport",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="versions",
                        to="units.passport",
                    ),
                ),
            ],
            options={
                "ordering": ["passport", models.OrderBy(models.F("valid_from"), nulls_first=True), "number"],
                "constraints": [
                    models.UniqueConstraint(fields=("passport", "number"), name="version_number_in_passport")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="shop",
            constraint=models.UniqueConstraint(fields=("station", "code"), name="shop_code_in_station"),
        ),
        migrations.AddConstraint(
            model_name="passport",
            constraint=models.UniqueConstraint(fields=("station", "code"), name="passport_code_in_station"),
        ),
        migrations.AddIndex(
            model_name="import",
            index=models.Index(fields=["station", "digest"], name="imports_by_digest"),
        ),
        migrations.AddConstraint(
            model_name="import",
            constraint=models.UniqueConstraint(
                condition=models.Q(("idempotency_key", ""), _negated=True),
                fields=("station", "idempotency_key"),
                name="one_import_of_a_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="drive",
            constraint=models.UniqueConstraint(fields=("station", "code"), name="drive_code_in_station"),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(fields=("station", "code"), name="unit_code_in_station"),
        ),
        migrations.AddConstraint(
            model_name="ruling",
            constraint=models.UniqueConstraint(
                fields=("unit", "since", "until", "action", "scope"), name="one_ruling_of_a_kind"
            ),
        ),
        migrations.AddConstraint(
            model_name="maintenanceevent",
            constraint=models.UniqueConstraint(fields=("unit", "time", "kind"), name="one_event_of_a_kind"),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(fields=["state", "station"], name="jobs_by_state"),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(fields=["task", "id"], name="jobs_by_task"),
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.UniqueConstraint(fields=("unit", "column"), name="instrument_of_unit"),
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.UniqueConstraint(
                condition=models.Q(("unit", None)), fields=("station", "column"), name="instrument_of_station"
            ),
        ),
        migrations.AddConstraint(
            model_name="flowtest",
            constraint=models.UniqueConstraint(fields=("unit", "time"), name="one_flow_test_at_a_time"),
        ),
        migrations.AddIndex(
            model_name="unitmonth",
            index=models.Index(
                condition=models.Q(("stale_from__isnull", False)), fields=["unit"], name="stale_months"
            ),
        ),
        migrations.AddConstraint(
            model_name="unitmonth",
            constraint=models.UniqueConstraint(fields=("unit", "month"), name="month_of_unit"),
        ),
        migrations.AddConstraint(
            model_name="watchedfile",
            constraint=models.UniqueConstraint(fields=("station", "name"), name="watched_file_of_station"),
        ),
    ]
