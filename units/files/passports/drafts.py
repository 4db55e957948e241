"""One request for every way to make a passport."""

from typing import Annotated

from pydantic import Field, RootModel

from units.files.passport_spec import PassportSpec
from units.files.passports.catalogue import CatalogueSpec, compressor
from units.files.passports.engauge import EngaugeSpec, from_engauge
from units.files.passports.points import PointsSpec, from_points
from units.files.schema import validate


class DraftRequest(
    RootModel[Annotated[PointsSpec | EngaugeSpec | CatalogueSpec, Field(discriminator="kind")]]
):
    """What a passport is made from."""


def draft_passport(document: object) -> tuple[PassportSpec, list[str]]:
    """Also returns warnings."""
    request = validate(DraftRequest, document).root
    if isinstance(request, CatalogueSpec):
        return compressor(request.name, request.code), []
    return from_points(request) if isinstance(request, PointsSpec) else from_engauge(request)
