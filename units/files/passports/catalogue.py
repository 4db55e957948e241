"""Compressors and drives of Soviet-era fleets, as textbooks give them."""

from typing import Any, Literal

from units.errors import InputError
from units.files.drive_spec import DriveSpec
from units.files.passport_spec import ReducedSpec, ReferenceSpec
from units.files.passports.points import PointSpec, PointsSpec, from_points
from units.files.schema import Code, Spec, unknown_name, validate
from units.text import gettext_noop

CREDIT = gettext_noop(
    "Textbook figures, not a manufacturer's: after ONTP 51-1-85, as collected by Rostyslav Miniukov in "
    "embyth/gas-and-oil-systems (MIT licence)."
)
# Nominal rpm with the least and the greatest share of it; the reference Z, R and T; and the `PointSpec`s.
_COMPRESSORS: dict[str, tuple[Any, Any, Any]] = {
    "Н-16-76-1,37": (
        (6500, 0.7, 1.1), (0.895, 508, 288),
        [(360, 1.4, 0.8, 340), (510, 1.38, 0.82, 445), (660, 1.23, 0.65, 500)],
    ),
    "Н-16-76-1,44": (
        (6500, 0.7, 1.1), (0.898, 508, 288),
        [(340, 1.46, 0.79, 375), (455, 1.45, 0.82, 475), (570, 1.33, 0.72, 500)],
    ),
    "НЦ-16/76-1,45": (
        (4900, 0.81, 1.14), (0.89, 508, 288),
        [(320, 1.47, 0.8, 360), (425, 1.43, 0.86, 405), (530, 1.34, 0.8, 430)],
    ),
    "RF2BB-30": (
        (6200, 0.7, 1.1), (0.9, 490, 288),
        [(250, 1.66, 0.796, 360), (300, 1.595, 0.81, 390), (350, 1.48, 0.77, 395)],
    ),
    "CDP-224": (
        (6200, 0.8, 1.1), (0.9, 490, 288),
        [(155, 1.63, 0.78, 218), (215, 1.55, 0.82, 260), (275, 1.42, 0.77, 277)],
    ),
    "PCL-802/24": (
        (6200, 0.6, 1.1), (0.9, 490.5, 288),
        [(150, 1.61, 0.79, 218), (212.5, 1.55, 0.81, 260), (275, 1.42, 0.79, 272)],
    ),
    "PCL-1002/40": (
        (4670, 0.75, 1.1), (0.9, 490.5, 288),
        [(440, 1.59, 0.83, 562), (555, 1.54, 0.84, 640), (670, 1.44, 0.76, 700)],
    ),
    "PCL-804-2": (
        (4460, 0.7, 1.1), (0.9, 510, 288),
        [(420, 1.5, 0.8, 520), (580, 1.47, 0.84, 635), (740, 1.38, 0.76, 700)],
    ),
    "655-Р2": (
        (6500, 0.7, 1.05), (0.9, 478, 298),
        [(165, 1.57, 0.79, 215), (235, 1.47, 0.81, 250), (305, 1.2, 0.68, 175)],
    ),
}  # fmt: skip
# MW; nominal air, °C; condition factor; temperature factor; mechanical efficiency; fuel, m³/h.
_DRIVES = {
    "ГТК-5": (4.4, 15, 0.85, 4.4, 0.977, 1880),
    "ГТ-750-6": (6, 15, 0.85, 3.7, 0.933, 2450),
    "ГТ-6-750": (6, 15, 0.95, 2.8, 0.975, 2820),
    "ГТН-6": (6, 15, 0.95, 2.8, 0.984, 2820),
    "ГПА-Ц-6,3": (6.3, 15, 0.95, 1.3, 0.984, 3280),
    "ГТК-10": (10, 15, 0.95, 3.7, 0.99, 3700),
    "ГПУ-10": (10, 25, 0.95, 3.7, 0.99, 4050),
    "ГТН-10И": (10.2, 15, 0.95, 2, 0.99, 4220),
    "ГТК-16": (16, 15, 0.95, 3.2, 0.99, 6860),
    "ГТН-16": (16, 15, 0.95, 3.2, 0.99, 5930),
    "ГПА-Ц-16": (16, 15, 0.95, 2.8, 0.993, 6240),
    "ГТН-25": (24, 25, 0.95, 3.2, 0.992, 9370),
    "ГТН-25И": (24.4, 25, 0.95, 2.2, 0.992, 9380),
}
_HEATING_VALUE = 34.5  # MJ/m³, of that fuel
COMPRESSORS, DRIVES = list(_COMPRESSORS), list(_DRIVES)


class CatalogueSpec(Spec):
    kind: Literal["catalogue"] = "catalogue"
    name: Code
    code: Code | None = None


def compressor(name: str, code: str | None = None) -> ReducedSpec:
    if name not in _COMPRESSORS:
        raise InputError("name: " + unknown_name(name, COMPRESSORS))
    (speed, least, most), reference, points = _COMPRESSORS[name]
    document = {
        "code": code or name,
        "note": f"{name}. {CREDIT}",
        "nominal_speed_rpm": speed,
        "speed_range_rpm": [round(least * speed), round(most * speed)],
        "reference": dict(zip(ReferenceSpec.model_fields, reference, strict=True)),
        "points": [dict(zip(PointSpec.model_fields, point, strict=True)) for point in points],
    }
    return from_points(validate(PointsSpec, document))[0]


def drive(name: str) -> DriveSpec:
    power, air, condition, temperature, mechanical, fuel = _DRIVES[name]
    return DriveSpec(
        code=name,
        kind="gas_turbine",
        note=CREDIT,
        nominal_power_mw=power,
        nominal_efficiency=round(3600 * power / fuel / _HEATING_VALUE, 4),
        nominal_air_t_c=air,
        condition_factor=condition,
        temperature_factor=temperature,
        mechanical_efficiency=mechanical,
    )


def whole_catalogue() -> dict[str, object]:
    """With the two lists as a station's file has them."""
    return {
        "credit": CREDIT,
        "passports": [compressor(name).document() for name in COMPRESSORS],
        "drives": [drive(name).document() for name in DRIVES],
    }
