"""The sentences of an analysis's result, by their codes."""

from units.files.results import Json, spell_out
from units.text import gettext as _
from units.text import gettext_noop

EDGES = {
    "surge": gettext_noop("the surge line"),
    "choke": gettext_noop("the choke line"),
    "speed_min": gettext_noop("the lowest speed"),
    "speed_max": gettext_noop("the highest speed"),
    "data": gettext_noop("the edge of the data that the passport was fitted to"),
}
_SENTENCES = {
    "left_map": gettext_noop(
        "At %(time).4g s the unit passes %(edge)s. The model does not hold beyond it, and stops."
    ),
    "within_margin": gettext_noop(
        "The flow comes nearer to surge than its margin of %(percent).3g%%. No anti-surge valve is modelled."
    ),
    "overload": gettext_noop("The drive is asked for more than the %(power).4g MW that it has in this air."),
    "no_drive": gettext_noop(
        "What the unit's drive consumes is not known, so the first input is the drive's shaft power."
    ),
    "unstable": gettext_noop(
        "This regime is unstable by itself: the least disturbance grows. Move it away from surge, or check "
        "the piping."
    ),
    "uncontrollable": gettext_noop(
        "No PI controller is advised here: the regime is unstable, or more fuel does not raise the pressure."
    ),
    "saturates": gettext_noop(
        "In the responses shown the drive reaches its available power or idles, so the linear loop is too "
        "hopeful."
    ),
    "few_rows": gettext_noop("The period has no %(rows)d readings in a row with the unit running."),
    "little_movement": gettext_noop(
        "The log holds too little movement: the speed spans %(percent).2g%%, and %(least).2g%% is needed."
    ),
    "no_fuel": gettext_noop("The log has no fuel flow, so nothing shows what moved the rotor."),
    "still_fuel": gettext_noop(
        "The log holds too little movement: the fuel flow does not change beyond its noise."
    ),
    "unexplained": gettext_noop(
        "The speed does not follow the fuel as a rotor would: the model explains %(percent).0f%% of its "
        "movement."
    ),
    "slow_log": gettext_noop("The readings are %(step).3g s apart, which is too slow for this rotor."),
    "too_wide": gettext_noop(
        "The log cannot tell the rotor's lag from the drive's and the meters': the interval would span a "
        "factor of %(factor).2g. Give the drive's lag and the meters' damping, or log larger and quicker "
        "changes."
    ),
    "too_quick": gettext_noop(
        "The speed follows the logged fuel quicker than a rotor could. If the fuel meter is damped, give its "
        "damping."
    ),
    "held": gettext_noop("A meter is renewed only every %(step).3g s, which is too slow for this rotor."),
    "damped": gettext_noop("A meter seems to lag behind what it measures. Give the damping of both meters."),
    "unknown_flow_damping": gettext_noop(
        "The flow meter's damping is not given. One second of it would change the answer by "
        "%(percent)+.0f%%; the interval allows for that, and no more."
    ),
    "unknown_fuel_damping": gettext_noop(
        "The fuel meter's damping is not given. One second of it would change the answer by "
        "%(percent)+.0f%%; the interval allows for that, and no more."
    ),
    "above_limit": gettext_noop("The discharge pressure or temperature is above the station's limit."),
    "off_map": gettext_noop("The logged flow is off the passport's map, so only a time constant is given."),
    "apparent": gettext_noop(
        "Without a passport and a metered flow there is no inertia. The time constant is that of the unit "
        "with its pipeline, as they were."
    ),
    "drive_lag": gettext_noop("The drive follows its fuel with a lag of about %(lag).2g s."),
    "few_points": gettext_noop(
        "A fit needs %(least)d steady points with a metered flow, and the period has %(points)d."
    ),
    "narrow": gettext_noop("The points cover too narrow a range of flow to make a speed line."),
    "unphysical": gettext_noop(
        "The fitted curves are not physical over the data's range. Try a lower degree, or exclude bad "
        "readings."
    ),
    "flat": gettext_noop(
        "The fitted head does not fall clearly with flow, so flows estimated from it without a meter will be "
        "poor."
    ),
    "drift": gettext_noop(
        "The newest points are much further from the fit than the others: the unit or a sensor has changed. "
        "Try a shorter period."
    ),
    "no_surge": gettext_noop(
        "The surge line is unknown. The optimizer keeps to the flows that the unit has run at, with no "
        "margin."
    ),
}


def sentence(phrase: Json) -> str:
    return _(_SENTENCES[phrase["code"]]) % (phrase | {"edge": _(EDGES[phrase.get("edge", "data")])})


def with_words(result: Json) -> Json:
    return spell_out(result, sentence)
