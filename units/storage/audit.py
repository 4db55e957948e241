"""The log of who changed what."""

from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

from units.models import Change, Station

acting: ContextVar[Any] = ContextVar("the request that is being served", default=None)


def log_change(
    kind: str, subject: str, station: Station | None, before: dict[str, Any], after: dict[str, Any]
) -> None:
    """Nothing is logged if nothing differs."""
    old, new = dict(_values(before)), dict(_values(after))
    if old != new:
        Change.objects.create(
            user=request.user.get_username() if (request := acting.get()) else "",
            station=station,
            kind=kind,
            subject=subject[:500],
            before={path: value for path, value in old.items() if new.get(path) != value},
            after={path: value for path, value in new.items() if old.get(path) != value},
        )


def _values(part: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Items of a list go by their codes where they have them, so that adding one does not move the others."""
    if isinstance(part, dict):
        for name, value in part.items():
            yield from _values(value, f"{path}.{name}".lstrip("."))
    elif isinstance(part, list) and all(isinstance(item, dict) and "code" in item for item in part):
        for item in part:
            yield from _values(
                item, f"{path}[{' '.join(filter(None, (item['code'], item.get('valid_from'))))}]"
            )
    elif part is not None:
        yield path, part
