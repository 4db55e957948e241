"""A station as sections in series, each of shops in parallel, each of a tile for every unit."""

from dataclasses import dataclass

from analytics.models import Estimate
from frontend.overview import Overview
from units.files.station_spec import ShopSpec, StationSpec
from units.models import Unit
from units.physics.constants import KJ, MMSCMD


@dataclass(frozen=True)
class Tile:
    """`load` is shaft power over the drive's nominal power. One that `is_old` lags behind the others."""

    unit: Unit
    estimate: Estimate | None
    load: float | None = None
    is_near_surge: bool = False
    is_old: bool = False


def sections(spec: StationSpec, overview: Overview) -> list[list[tuple[ShopSpec, list[Tile]]]]:
    density, current = float(spec.gas.build().standard_density), overview.current
    tiles = {
        unit.code: _tile(spec, density, unit, estimate, estimate not in current)
        for unit, estimate in overview.units
    }
    shops = {
        shop.code: (shop, [tiles[unit.code] for unit in shop.units]) for shop in spec.shops if shop.units
    }
    return [
        [shops[code] for code in codes if code in shops]
        for codes in [s.shops for s in spec.sections] or [list(shops)]
    ]


def _tile(spec: StationSpec, density: float, unit: Unit, estimate: Estimate | None, is_old: bool) -> Tile:
    if estimate is None or not (estimate.flow_mmscmd and estimate.head_kj_kg and estimate.efficiency):
        return Tile(unit, estimate, is_old=is_old and estimate is not None)
    own, margin = spec.units[unit.code], estimate.surge_margin
    power, drive = (
        estimate.flow_mmscmd * MMSCMD * density * estimate.head_kj_kg * KJ / estimate.efficiency,
        spec.drive_of(own),
    )
    load = power / drive.mechanical_efficiency / drive.nominal_power if drive else None
    return Tile(
        unit, estimate, load, margin is not None and margin < spec.limits_of(own).surge_margin, is_old
    )
