"""A row's status, and the reasons for it in plain words.

The numbers of `Status` and `Reason`, and the order of `SUBJECTS`, are stored: add to them, never renumber.
"""

from enum import IntEnum, IntFlag

import numpy as np

from units.physics.arrays import Bools, Ints
from units.text import gettext, gettext_noop


class Status(IntEnum):
    OK = 0
    INADEQUATE = 1
    OUTSIDE_LIMITS = 2
    STOPPED = 3
    MISSING = 4
    BAD_SENSOR = 5
    FAILED = 6

    @property
    def code(self) -> str:
        return self.name.lower()


STATUS_CODES = [status.code for status in Status]
WITH_FLOW = (Status.OK, Status.INADEQUATE, Status.OUTSIDE_LIMITS)


class Reason(IntFlag):
    STOPPED = 1 << 0
    MISSING = 1 << 1
    IMPOSSIBLE_VALUE = 1 << 2
    NO_COMPRESSION = 1 << 3
    IMPOSSIBLE_EFFICIENCY = 1 << 4
    NO_GAS_STATE = 1 << 5
    NO_PASSPORT = 1 << 6
    NO_SOLUTION = 1 << 7
    CONTRADICTION = 1 << 8
    SUSPECTS = 1 << 9
    METER_IGNORED = 1 << 10
    BELOW_SURGE = 1 << 11
    BEYOND_CHOKE = 1 << 12
    TOO_SLOW = 1 << 13
    TOO_FAST = 1 << 14
    PRESSURE_LIMIT = 1 << 15
    TEMPERATURE_LIMIT = 1 << 16
    GAS_MODEL_RANGE = 1 << 17
    TWO_SOLUTIONS = 1 << 18
    WIDE_INTERVAL = 1 << 19
    FROZEN = 1 << 20
    UNLIKE_NEIGHBOURS = 1 << 21
    EXCLUDED = 1 << 22
    METER_SET_ASIDE = 1 << 23
    METER_DOUBTED = 1 << 24
    OUTSIDE_DATA = 1 << 25
    FAR_OUTSIDE_DATA = 1 << 26


SUBJECTS = {
    "p_in": gettext_noop("suction pressure"),
    "p_out": gettext_noop("discharge pressure"),
    "t_in": gettext_noop("suction temperature"),
    "t_out": gettext_noop("discharge temperature"),
    "speed": gettext_noop("speed"),
    "inlet_flow": gettext_noop("inlet flow meter"),
    "flow": gettext_noop("standard flow meter"),
    "confuser_dp": gettext_noop("confuser"),
    "head": gettext_noop("the passport's head"),
    "efficiency": gettext_noop("the passport's efficiency"),
}
SUBJECT_BIT = {name: 1 << index for index, name in enumerate(SUBJECTS)}

_SENTENCES = {
    Reason.STOPPED: gettext_noop("The unit is stopped or idling."),
    Reason.MISSING: gettext_noop("No reading of: %(subjects)s."),
    Reason.IMPOSSIBLE_VALUE: gettext_noop("Impossible for a running unit: %(subjects)s."),
    Reason.NO_COMPRESSION: gettext_noop(
        "The shaft turns but discharge pressure is not above suction: the unit is unloaded, "
        "or a pressure or the speed is wrong."
    ),
    Reason.IMPOSSIBLE_EFFICIENCY: gettext_noop(
        "The gas warms less than any compression would warm it: a temperature or pressure is wrong."
    ),
    Reason.FROZEN: gettext_noop("Frozen, or a straight line drawn by the historian: %(subjects)s."),
    Reason.UNLIKE_NEIGHBOURS: gettext_noop("Unlike the other units on the same headers: %(subjects)s."),
    Reason.EXCLUDED: gettext_noop("An engineer has excluded this period."),
    Reason.NO_GAS_STATE: gettext_noop("The gas model has no answer at these pressures and temperatures."),
    Reason.NO_PASSPORT: gettext_noop("No version of the passport holds at this time."),
    Reason.NO_SOLUTION: gettext_noop(
        "No flow on or near the passport's map fits these readings: a sensor is wrong, "
        "or the passport is not this machine's."
    ),
    Reason.CONTRADICTION: gettext_noop(
        "The readings and the passport disagree by more than their errors allow: "
        "a sensor is wrong, or the machine has changed."
    ),
    Reason.SUSPECTS: gettext_noop("An error in one of these alone would explain it: %(subjects)s."),
    Reason.METER_IGNORED: gettext_noop(
        "Left out of the estimate for contradicting the machine: %(subjects)s."
    ),
    Reason.BELOW_SURGE: gettext_noop("The readings put the flow below the surge line, off the map."),
    Reason.BEYOND_CHOKE: gettext_noop("The readings put the flow beyond the choke line, off the map."),
    Reason.OUTSIDE_DATA: gettext_noop("The point is outside the data that the passport was fitted to."),
    Reason.FAR_OUTSIDE_DATA: gettext_noop(
        "No flow near the data that the passport was fitted to fits these readings: the unit runs far "
        "outside them, or a sensor is wrong."
    ),
    Reason.TOO_SLOW: gettext_noop("The speed is below the passport's range."),
    Reason.TOO_FAST: gettext_noop("The speed is above the passport's range."),
    Reason.PRESSURE_LIMIT: gettext_noop("Discharge pressure is above the station's limit."),
    Reason.TEMPERATURE_LIMIT: gettext_noop("Discharge temperature is above the station's limit."),
    Reason.GAS_MODEL_RANGE: gettext_noop("Pressure or temperature is outside the gas model's range."),
    Reason.TWO_SOLUTIONS: gettext_noop("Two different flows fit these readings; the interval holds both."),
    Reason.WIDE_INTERVAL: gettext_noop(
        "The flow is only roughly known: here the head changes little with flow."
    ),
    Reason.METER_SET_ASIDE: gettext_noop("A meter is not used in this period; see the sensor findings."),
    Reason.METER_DOUBTED: gettext_noop(
        "In this period the meter contradicts the machine; so may flow and power."
    ),
}


def explain(reasons: int, subjects: int) -> str:
    names = ", ".join(gettext(name) for key, name in SUBJECTS.items() if subjects & SUBJECT_BIT[key])
    return " ".join(
        gettext(sentence) % {"subjects": names} for reason, sentence in _SENTENCES.items() if reasons & reason
    )


def explain_all(reasons: Ints, subjects: Ints) -> tuple[Ints, list[str]]:
    """Each row's index into a list of the distinct explanations."""
    pairs, index = np.unique(reasons.astype(np.int64) << 16 | subjects, return_inverse=True)
    return index, [explain(pair >> 16, pair & 0xFFFF) for pair in pairs.tolist()]


def subject_bits(masks: dict[str, Bools]) -> Ints:
    return _bits({SUBJECT_BIT[name]: mask for name, mask in masks.items()})


def reason_bits(masks: dict[Reason, Bools]) -> Ints:
    return _bits({int(reason): mask for reason, mask in masks.items()})


def _bits(masks: dict[int, Bools]) -> Ints:
    bits = np.zeros(next(iter(masks.values())).shape, np.int32)
    for bit, mask in masks.items():
        bits[mask] |= bit
    return bits
