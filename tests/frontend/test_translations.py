import gettext
import re

from babel.messages.pofile import read_po

from tests.support.messages import PACKAGES, marked_messages
from tests.support.needs import ROOT

FOLDER = ROOT / "frontend/locale/uk/LC_MESSAGES"


def catalogue():
    with (FOLDER / "django.po").open("rb") as file:
        return {(entry.context, entry.id): entry for entry in read_po(file) if entry.id}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def test_every_marked_message_is_translated_and_no_other():
    translated = {key for key, entry in catalogue().items() if all(forms(entry.string)) and not entry.fuzzy}
    assert translated == set(marked_messages())


def test_a_translation_keeps_its_values_and_markup():
    def parts(text):
        return sorted(re.findall(r"%%|%\(\w+\)[-+\d.]*[a-z]|</?\w+>", text))

    for entry in catalogue().values():
        for text in forms(entry.string):
            assert parts(text) == parts(forms(entry.id)[-1]), entry.id


def test_the_compiled_catalogue_is_the_sources():
    with (FOLDER / "django.mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    for (context, message), entry in catalogue().items():
        if entry.pluralizable:
            assert [compiled.ngettext(*message, count) for count in (1, 2, 5)] == list(entry.string)
        else:
            assert (
                compiled.pgettext(context, message) if context else compiled.gettext(message)
            ) == entry.string


def test_no_message_hides_in_an_f_string():
    """The tools that gather messages do not look there."""
    files = (path for name in PACKAGES for path in (ROOT / name).rglob("*.py"))
    assert [path for path in files if re.search(r"""f"[^"\n]*\{_\('""", path.read_text())] == []
