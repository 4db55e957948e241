"""A file of readings as one unit's log."""

from collections.abc import Iterator
from datetime import datetime

from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.methods.whole_log import reviewed, with_meter_checked
from units.errors import InputError, quoted
from units.files.log import Log
from units.files.station_spec import StationSpec
from units.text import gettext as _


class FileLog:
    def __init__(self, station: StationSpec, log: Log, code: str) -> None:
        found = next(reviewed(station, log, [code]), None)
        if found is None:
            raise InputError(_("The file has no readings of unit %(unit)s.") % {"unit": quoted(code)})
        self._history, self._findings = found

    def whole(self, since: datetime | None, until: datetime | None) -> History:
        history, times = self._history, self._history.times
        first = times.searchsorted(history.moment(since)) if since else 0
        return history.between(
            int(first), int(times.searchsorted(history.moment(until), "right") if until else times.size)
        )

    def pieces(
        self, since: datetime | None, until: datetime | None
    ) -> Iterator[tuple[History, list[Finding]]]:
        yield self.whole(since, until), with_meter_checked(self._history, self._findings)
