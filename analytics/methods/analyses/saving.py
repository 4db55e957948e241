"""A station's file with what an analysis found."""

from datetime import datetime

from units.errors import InputError
from units.files.own_passport import with_own_version
from units.files.passport_spec import CurvesSpec
from units.files.results import Json
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.text import gettext as _


def with_result(station: StationSpec, result: Json | None, valid_from: datetime | None = None) -> StationSpec:
    """With a fitted passport as a version of the unit's own, or with an identified inertia."""
    if result and result.get("passport"):
        code = result["unit"]
        start = valid_from or (result["to"] if station.units[code].passport else None)
        return with_own_version(
            station, code, validate(CurvesSpec, result["passport"] | {"valid_from": start})
        )
    if result and result.get("inertia_kg_m2"):
        return station.with_unit_fields({"inertia_kg_m2": result["inertia_kg_m2"]["value"]}, result["unit"])
    raise InputError(_("This analysis found neither a passport nor an inertia."))
