"""Readings that another system sends as JSON."""

import io

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from units.api.idempotency import HEADERS, accepted_once
from units.api.jobs import JobSerializer
from units.api.nested import Nested
from units.errors import InputError
from units.files.batch import Batch, as_file
from units.files.schema import validate
from units.models import Import
from units.storage.bulk import as_datetime64
from units.storage.importing import refuse_future
from units.storage.repeats import digest_of
from units.storage.uploads import keep_file


class BatchViewSet(Nested):
    @extend_schema(request=Batch, parameters=HEADERS, responses={202: JobSerializer})
    def create(self, request: Request, station_code: str) -> Response:
        """Queue the import of a batch, all rows or none. Sent again, it gets the same job."""
        batch = validate(Batch, request.data)
        return accepted_once(request, self.station, digest_of(batch.document()), lambda: self._keep(batch))

    def _keep(self, batch: Batch) -> Import:
        file = as_file(batch, list(self.station.units.values_list("code", flat=True)), self.station.zone)
        first, last = min(file.times), max(file.times)
        try:
            refuse_future(np.array([as_datetime64(last)]), self.station.zone)
        except InputError as error:
            raise error.within(f"rows[{file.times.index(last)}].time") from None
        return keep_file(
            self.station,
            f"batch-{first:%Y%m%dT%H%M%SZ}.csv",
            io.BytesIO(file.content),
            replace=batch.replace,
            options=file.options.document(),
            user_id=self.request.user.pk,
            first=first,
            last=last,
        )
