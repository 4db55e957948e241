"""Tables with a partition for each month of UTC."""

from typing import Any

import numpy as np
from django.db import connection, migrations, models, transaction

from units.physics.arrays import Times


class CreatePartitionedModel(migrations.CreateModel):
    """As CreateModel, for a table that is partitioned by its `time`."""

    def database_forwards(self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any) -> None:
        sql, parameters = schema_editor.table_sql(to_state.apps.get_model(app_label, self.name))
        schema_editor.execute(f'{sql} PARTITION BY RANGE ("time")', parameters or None)


def ensure_partitions(model: type[models.Model], times: Times) -> None:
    """Call this before a long transaction, not inside it: others who need a new partition would wait."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        for month in np.unique(times.astype("datetime64[M]")):
            name = f"{table}_{str(month).replace('-', '_')}"
            if _exists(cursor, name):
                continue
            with transaction.atomic():
                # ATTACH, unlike CREATE … PARTITION OF, needs no stronger lock, so readers and writers go on.
                cursor.execute(f"LOCK TABLE ONLY {table} IN SHARE UPDATE EXCLUSIVE MODE")
                if not _exists(cursor, name):
                    cursor.execute(f"CREATE TABLE {name} (LIKE {table} INCLUDING ALL)")
                    cursor.execute(
                        f"ALTER TABLE {table} ATTACH PARTITION {name} "
                        f"FOR VALUES FROM ('{month}-01 00:00+00') TO ('{month + 1}-01 00:00+00')"
                    )


def _exists(cursor: Any, table: str) -> bool:
    cursor.execute("SELECT FROM pg_class WHERE relname = %s AND pg_table_is_visible(oid)", [table])
    return bool(cursor.rowcount)
