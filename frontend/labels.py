"""Names that several pages and charts share."""

from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext_lazy as _

from analytics.methods.verdict import Status
from frontend.pressures import scale
from units.files.quantities import UNIT_QUANTITIES
from units.physics.gerg2008 import COMPONENTS

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Column(NamedTuple):
    name: "StrOrPromise"
    uom: "StrOrPromise"
    decimals: int


MPA, CELSIUS, MMSCMD, M3_MIN = _("MPa abs."), _("°C"), _("million m³/day"), _("m³/min")
COLUMNS = {
    "p_in_mpa": Column(_("Suction pressure"), MPA, 3),
    "p_out_mpa": Column(_("Discharge pressure"), MPA, 3),
    "t_in_c": Column(_("Suction temperature"), CELSIUS, 1),
    "t_out_c": Column(_("Discharge temperature"), CELSIUS, 1),
    "speed_rpm": Column(_("Speed"), _("rpm"), 0),
    "inlet_flow_m3_min": Column(_("Inlet flow"), M3_MIN, 1),
    "flow_mmscmd": Column(_("Standard flow"), MMSCMD, 2),
    "confuser_dp_kpa": Column(_("Confuser pressure drop"), _("kPa"), 2),
    "fuel_m3_h": Column(_("Fuel flow"), _("m³/h"), 0),
    "t_air_c": Column(_("Air temperature"), CELSIUS, 1),
    "p_atm_kpa": Column(_("Air pressure"), _("kPa"), 2),
    "t_turbine_in_c": Column(_("Power turbine's inlet"), CELSIUS, 0),
    "t_exhaust_c": Column(_("Exhaust temperature"), CELSIUS, 0),
}
_FORMULAS = "CH₄ N₂ CO₂ C₂H₆ C₃H₈ i-C₄ n-C₄ i-C₅ n-C₅ C₆ C₇ C₈ C₉ C₁₀ H₂ O₂ CO H₂O H₂S He Ar"
FORMULAS = dict(zip(COMPONENTS, _FORMULAS.split(), strict=True))
HOLDS = {
    "ignore": _("Leave out"),
    "time": _("Time"),
    "date": _("Date"),
    "offset": _("Offset from UTC"),
    "unit": _("Unit"),
    "tag": _("Tag"),
    "value": _("Value"),
    "uom": _("Unit of measure"),
    "quality": _("Quality"),
    **{quantity.name: COLUMNS[quantity.column].name for quantity in UNIT_QUANTITIES},
    "density_std": _("Standard density"),
    **FORMULAS,
}
"""What a column of a readings file may hold."""
STATUSES = {
    Status.OK: _("OK"),
    Status.INADEQUATE: _("Inadequate"),
    Status.OUTSIDE_LIMITS: _("Outside limits"),
    Status.STOPPED: _("Stopped"),
    Status.MISSING: _("Missing data"),
    Status.BAD_SENSOR: _("Bad sensor"),
    Status.FAILED: _("No solution"),
}
FEATURES = {
    "efficiency": _("Efficiency"),
    "power": _("Power at a mass flow"),
    "reduced_power": _("Reduced power"),
}
SIGNALS = {
    "fuel_mw": _("Fuel heat, MW"),
    "electricity_mw": _("Electric power, MW"),
    "drive_power_mw": _("Drive's power, MW"),
    "power_mw": _("Compressor's power, MW"),
    "speed_rpm": _("Speed, rpm"),
    "mass_flow_kg_s": _("Mass flow, kg/s"),
    "demand_kg_s": _("Demand, kg/s"),
    "p_in_mpa": _("Suction, MPa abs."),
    "p_supply_mpa": _("Supply, MPa abs."),
    "p_out_mpa": _("Discharge, MPa abs."),
    "surge_margin": _("Flow above surge"),
    "drive_torque_knm": _("Drive's torque, kN·m"),
    "shaft_torque_knm": _("Compressor's torque, kN·m"),
    "shaft_torque_at_held_temperatures_knm": _("The same with both temperatures held, as in the paper"),
}
PRICES = {
    "gas_per_1000_m3": _("Gas, for 1000 m³"),
    "electricity_per_mwh": _("Electricity, for a MWh"),
    "co2_per_t": _("CO2, for a tonne"),
}
MEASURES = {"power": _("shaft power"), "fuel": _("fuel heat"), "cost": _("money")}
TASKS = {
    "import_readings": _("Import of readings"),
    "undo_import": _("Undoing of an import"),
    "estimate_month": _("Flow estimate"),
    "diagnose_units": _("Diagnosis"),
    "analyse_unit": _("Analysis of a unit"),
    "solve_study": _("Study of a regime"),
    "review_hindsight": _("Hindsight"),
    "compare_day": _("Hindsight of a day"),
    "nightly": _("Nightly run"),
}


def shown_column(column: str) -> Column:
    """With a pressure in the user's unit."""
    return (
        Column(COLUMNS[column].name, scale().label, scale().decimals)
        if column.endswith("_mpa")
        else COLUMNS[column]
    )


def objective_unit(objective: str, currency: str | None, *, over_time: bool = False) -> "StrOrPromise":
    if objective == "cost":
        return str(currency) if over_time else _("%(currency)s/h") % {"currency": currency}
    return _("MWh") if over_time else _("MW")
