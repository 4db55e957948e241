"""A job's round of a station's units, which one bad unit does not end."""

import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _

from units.errors import InputError, quoted
from units.jobs import attempt, report_progress, run_awaited
from units.models import Unit

logger = logging.getLogger(__name__)
T = TypeVar("T")


class Round:
    def __init__(self) -> None:
        self._errors: dict[str, Exception] = {}

    def through(self, items: Sequence[T]) -> Iterator[T]:
        """Backwards at every other attempt, in case one of them is what kills the worker."""
        last_pause = time.monotonic()
        for done, item in enumerate(items if attempt() % 2 else items[::-1]):
            report_progress(done / len(items))
            if time.monotonic() > last_pause + 1:
                run_awaited()
                last_pause = time.monotonic()
            yield item

    @contextmanager
    def guarding(self, unit: Unit) -> Iterator[None]:
        try:
            yield
        except (OperationalError, InterfaceError):
            raise  # not the unit's fault: the job is sent again
        except Exception as error:
            logger.exception("Unit %s of station %s failed", unit.code, unit.station.code)
            self._errors[unit.code] = error

    def raise_errors(self) -> None:
        if self._errors:
            message = _(
                "These units failed, and the others are done: %(units)s. The worker's log has the details."
            )
            first, units = next(iter(self._errors.values())), ", ".join(map(quoted, self._errors))
            raise InputError(f"{message % {'units': units}} {type(first).__name__}: {first}"[:2000])
