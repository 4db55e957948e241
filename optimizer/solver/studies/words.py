"""The sentences of a study's result, by their codes."""

from units.files.results import Json, spell_out
from units.text import gettext as _
from units.text import gettext_noop

LIMITS = {
    "surge": gettext_noop("surge margin"),
    "choke": gettext_noop("choke"),
    "data": gettext_noop("the data that its passport was fitted to"),
    "speed_min": gettext_noop("lowest speed"),
    "speed_max": gettext_noop("highest speed"),
    "power": gettext_noop("drive power"),
    "t_out": gettext_noop("discharge temperature"),
    "p_out": gettext_noop("discharge pressure"),
    "recycle": gettext_noop("recycle"),
    "throttle": gettext_noop("throttling"),
}
_SENTENCES = {
    "no_flow": gettext_noop("There is no flow, so no unit need run."),
    "bypass": gettext_noop(
        "The discharge pressure is not above the suction's: the gas can pass the station, and no unit "
        "need run."
    ),
    "must_run_ignored": gettext_noop("Units marked to run are left standing, since nothing is compressed."),
    "no_passport": gettext_noop("These units have no passport, and are left out: %(units)s."),
    "no_drive": gettext_noop(
        "The fuel of these units is unknown, and without a drive in the station's file so is their power "
        "limit: %(units)s."
    ),
    "example_prices": gettext_noop(
        "No prices were given. Example ones are used: %(gas_per_1000_m3)g %(currency)s for 1000 m³ of gas, "
        "%(electricity_per_mwh)g for a MWh of electricity, and nothing for CO2."
    ),
    "gas_range": gettext_noop("The duty is outside the range that the gas model %(model)s is meant for."),
    "bwr": gettext_noop(
        "The gas is known only by its density (bwr), which is less exact than a composition."
    ),
    "turning": gettext_noop(
        "These units run, but their flow is unknown: %(units)s. Make sure that the duty includes it."
    ),
    "free_electricity": gettext_noop(
        "Only fuel is counted, so electricity is taken as free. To weigh both, spend the least money."
    ),
    "backwards": gettext_noop(
        "There is no steady regime: unit %(unit)s carries less than its recycle at that speed."
    ),
    "new_wheels": gettext_noop("This regime needs another wheel in: %(units)s."),
    "no_units": gettext_noop("No unit is available."),
    "pressure_limit": gettext_noop("The discharge pressure is above its limit of %(limit)g MPa abs."),
    "too_much_flow": gettext_noop(
        "The flow is too high: at these pressures the available units carry at most %(flow).5g million "
        "m³/day."
    ),
    "flow_in_gap": gettext_noop(
        "No line-up carries this flow at these pressures; the nearest that one does is %(flow).5g million "
        "m³/day."
    ),
    "too_much_pressure": gettext_noop(
        "The pressure is too high: at this flow the available units reach at most %(p_out).4g MPa abs."
    ),
    "pressure_in_gap": gettext_noop(
        "No line-up gives this pressure at this flow; the nearest that one does is %(p_out).4g MPa abs."
    ),
    "nothing_near": gettext_noop(
        "No line-up of the available units gives this pressure at any flow, or this flow at any pressure."
    ),
    "too_warm": gettext_noop("The gas is above the limit of discharge temperature before it is compressed."),
    "no_map": gettext_noop("The surge margin leaves no unit any flow on its map."),
    "flat": gettext_noop(
        "The head of these units hardly falls with flow here, so other flows fit their speeds too: %(units)s."
    ),
    "falling": gettext_noop(
        "A stage ends below the pressure that it starts from. The search for an optimum does not try that."
    ),
    "limited_by": gettext_noop("What limits it: %(limits)s."),
    "must_run": gettext_noop("It could be met if these units were free to stand: %(units)s."),
    "too_slow": gettext_noop(
        "There is no steady regime: unit %(unit)s cannot make that pressure as it is set, and would surge."
    ),
    "too_fast": gettext_noop(
        "There is no steady regime: unit %(unit)s would be far beyond choke as it is set."
    ),
    "broken": gettext_noop("The regime breaks limits: %(limits)s."),
    "off_map": gettext_noop("Figures for a unit beyond surge, choke or its speeds are extrapolated."),
    "unlisted": gettext_noop("The station's file lists no such configuration of shop %(shop)s."),
    "periods": gettext_noop("No regime meets the duty of these periods: %(periods)s. In the first of them:"),
    "rules": gettext_noop(
        "Each duty can be met, but no schedule was found that keeps the least times of running and rest."
    ),
    "no_history": gettext_noop(
        "No line-up has %(hours)d hours with metered flow and energy on every running unit."
    ),
    "extrapolation": gettext_noop(
        "No available line-up has run at a duty like this one, and the polynomials are not extrapolated."
    ),
    "rivals": gettext_noop("The next line-up is within the errors of the fit: either may be the cheaper."),
}


def sentence(phrase: Json) -> str:
    """`limits`, if it is among the values, maps limits to the codes of units."""
    limits = "; ".join(
        f"{_(LIMITS[name])} ({', '.join(own)})" for name, own in phrase.get("limits", {}).items()
    )
    return _(_SENTENCES[phrase["code"]]) % (phrase | {"limits": limits})


def with_words(result: Json) -> Json:
    return spell_out(result, sentence)
