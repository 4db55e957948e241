"""The monthly report as the sheets of a workbook, with its headings in the user's language."""

from django.utils.translation import gettext as _

from analytics.methods.sensors.findings import QUANTITIES
from units.files.results import Json
from units.models import Station


def report_sheets(station: Station, report: Json) -> dict[str, list[Json]]:
    titles = {
        "unit": _("Unit"),
        "running_h": _("Running, h"),
        "stopped_h": _("Stopped, h"),
        "unknown_flow_h": _("Running with unknown flow, h"),
        "uncalibrated_h": _("Not calibrated, h"),
        "volume_million_m3": _("Volume, million m³"),
        "volume_half_width": _("± of the volume"),
        "fuel_m3": _("Fuel, m³"),
        "fuel_metered_h": _("Fuel metered, h"),
        "fuel_unknown_h": _("Fuel unknown, h"),
        "co2_t": _("CO2, t"),
    }
    units = [
        {title: row.get(name) for name, title in titles.items()} | _wear(row)
        for row in (*report["units"], {"unit": _("Total")} | report["totals"])
    ]
    remarks = [_("Simulated data")] * report["simulated"] + [_("Out of date")] * report["stale"]
    summary = {_("Station"): str(station), _("Month"): report["month"], _("Remark"): remarks}
    if savings := report["savings"]:
        summary |= {
            _("Hours compared with the optimum"): savings["hours"],
            _("Saving on offer, percent"): round(100 * savings["share"], 2),
            _("Fuel that the optimum saves, m³"): savings["fuel_saved_m3"]
            and round(savings["fuel_saved_m3"]),
        }
    findings = [
        {
            _("Unit"): own["unit"],
            _("Sensor"): _(QUANTITIES[own["quantity"]]),
            _("From"): own["from"],
            _("To"): own["to"],
            _("Finding"): own["description"],
        }
        for own in report["findings"]
    ]
    return {_("Station"): [summary], _("Units"): units, _("Sensor findings"): findings}


def _wear(row: Json) -> Json:
    value = row.get("efficiency_feature")
    if value is None:
        return {}
    return {
        _("Efficiency lost, percent"): round(100 * value, 2),
        _("± of the loss"): round(100 * (row["efficiency_feature_high"] - value), 2),
        _("Baseline"): row["baseline"],
        _("Flow from"): _("meter") if row["flow_source"] == "meter" else _("passport"),
    }
