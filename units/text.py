"""Translation and local forms for code that must not import Django.

The web application installs Django's translator at start-up; without it, text stays English.
"""

import re
from collections.abc import Callable
from datetime import date, datetime
from typing import Any

_PLACE = re.compile(r"%%|%\((\w+)\)([-+\d.]*[a-z])")
_translate: Callable[[str], str] = str
_language: Callable[[], str | None] = str


def install_translator(translate: Callable[[str], str], language: Callable[[], str | None]) -> None:
    global _translate, _language
    _translate, _language = translate, language


class _WithCommas(str):
    """A message whose numbers get a decimal comma."""

    def __mod__(self, values: Any) -> str:
        def filled(match: re.Match[str]) -> str:
            text = match[0] % values
            return text.replace(".", ",") if match[0][-1] in "efg" else text

        return _PLACE.sub(filled, self)


def gettext(message: str) -> str:
    return _WithCommas(_translate(message)) if is_ukrainian() else _translate(message)


def gettext_noop(message: str) -> str:
    """Mark a message for the catalogue; it is translated where it is shown."""
    return message


def is_ukrainian() -> bool:
    return _language() == "uk"


def local_date(day: date) -> str:
    return day.strftime("%d.%m.%Y" if is_ukrainian() else "%Y-%m-%d")


def local_moment(moment: datetime) -> str:
    return f"{local_date(moment)} {moment:%H:%M}"
