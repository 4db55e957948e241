"""The product's marked messages, found without the gettext tools that make the catalogue."""

import io

from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

from tests.support.needs import ROOT

_KEYWORDS = DEFAULT_KEYWORDS | {"gettext_lazy": None, "gettext_noop": None}
PACKAGES = ("gpa_web", "frontend", "optimizer", "analytics", "units")


def marked_messages():
    """Each as its context and its text, or its singular and plural."""
    found = {}
    for path in sorted(
        path for name in PACKAGES for path in (ROOT / name).rglob("*") if path.suffix in (".py", ".html")
    ):
        source = path.read_text()
        if path.suffix == ".html":
            source = "\n".join(line.lstrip() for line in templatize(source).splitlines())
        for _line, message, _comments, context in extract("python", io.BytesIO(source.encode()), _KEYWORDS):
            found[context, message] = path.relative_to(ROOT)
    return found
