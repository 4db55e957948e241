from django.apps import AppConfig
from django.utils.translation import get_language, gettext

from units.text import install_translator


class UnitsConfig(AppConfig):
    name = "units"

    def ready(self) -> None:
        install_translator(gettext, get_language)
