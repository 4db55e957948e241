"""A finding, and what findings and engineers' rulings together keep out of the results."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytics.methods.history import History
from analytics.methods.screening import Verdicts
from analytics.methods.verdict import SUBJECT_BIT, SUBJECTS, Reason, Status
from units.files.times import format_times
from units.physics.arrays import Bools, Times, spans
from units.physics.machine import METERS, PROCESS, Readings
from units.text import gettext, gettext_noop

FROZEN = "frozen_sensor"
IMPOSSIBLE_EFFICIENCY = "impossible_efficiency"
METER_CONTRADICTION = "meter_contradiction"
METER_SHIFT = "meter_shift"
EFFICIENCY_SHIFT = "efficiency_shift"
NEIGHBOUR_MISMATCH = "neighbour_mismatch"
BAD_GAS_SAMPLE = "bad_gas_sample"

DESCRIPTIONS = {
    FROZEN: gettext_noop("The value is frozen, or is a straight line drawn by the historian."),
    IMPOSSIBLE_EFFICIENCY: gettext_noop(
        "Efficiency is above 100%: a thermometer or a pressure gauge is wrong."
    ),
    METER_CONTRADICTION: gettext_noop("The meter contradicts the machine's pressures and speed."),
    METER_SHIFT: gettext_noop(
        "Meter and machine moved apart at once, and stayed so. The calibration follows the meter: check its "
        "scale, or log the work that was done."
    ),
    EFFICIENCY_SHIFT: gettext_noop(
        "Efficiency changed at once, with no work logged: damage, a wash, or a thermometer. Check the "
        "thermometers before trusting the wear. The trend starts anew here."
    ),
    NEIGHBOUR_MISMATCH: gettext_noop("The value differs from those of the other units on the same headers."),
    BAD_GAS_SAMPLE: gettext_noop("The gas samples cannot be right; the last sound one holds."),
}
QUANTITIES = SUBJECTS | {
    "efficiency": gettext_noop("efficiency"),
    "meter": gettext_noop("flow meter"),
    "gas": gettext_noop("chromatograph"),
    "fuel": gettext_noop("fuel meter"),
    "t_turbine_in": gettext_noop("turbine inlet temperature"),
    "t_exhaust": gettext_noop("exhaust temperature"),
}
"""What a finding may be about."""
REPORTS_ONLY = (METER_SHIFT, EFFICIENCY_SHIFT, BAD_GAS_SAMPLE)
"""Kinds that keep no reading out."""

_REASONS = {
    FROZEN: Reason.FROZEN,
    NEIGHBOUR_MISMATCH: Reason.UNLIKE_NEIGHBOURS,
    IMPOSSIBLE_EFFICIENCY: Reason.IMPOSSIBLE_EFFICIENCY,
}


@dataclass(frozen=True, order=True)
class Finding:
    """From the row at `first` to the row at `last`. `continues` if it was cut from a longer one's start."""

    first: np.datetime64
    last: np.datetime64
    kind: str
    quantity: str
    continues: bool = False

    def rows(self, times: Times) -> slice:
        return slice(times.searchsorted(self.first), times.searchsorted(self.last, "right"))

    def within(self, times: Times) -> "Finding | None":
        """The part that lies on these rows."""
        inside = times[self.rows(times)]
        if not inside.size:
            return None
        return replace(self, first=inside[0], last=inside[-1], continues=bool(self.first < inside[0]))


def from_flags(flags: Bools, times: Times, kind: str, quantity: str) -> list[Finding]:
    return [Finding(times[first], times[end - 1], kind, quantity) for first, end in spans(flags)]


def joined(pieces: Iterable[Finding]) -> list[Finding]:
    """Findings that were cut at the ends of months or days, made whole again."""
    whole: list[Finding] = []
    latest: dict[tuple[str, str], int] = {}
    for piece in sorted(pieces):
        index = latest.get((piece.kind, piece.quantity))
        if index is not None and (piece.continues or piece.first <= whole[index].last):
            whole[index] = replace(whole[index], last=max(piece.last, whole[index].last))
        else:
            latest[piece.kind, piece.quantity] = len(whole)
            whole.append(piece)
    return whole


def scope_of(quantity: str) -> str:
    return "meters" if quantity in (*METERS, "meter") else "readings"


def ruled(history: History, times: Times, action: str, scope: str) -> Bools:
    """The times that the engineers' rulings of this action and scope cover."""
    flags = np.zeros(times.size, bool)
    for ruling in history.unit.rulings:
        if (ruling.action, ruling.scope) == (action, scope):
            flags |= (times >= history.moment(ruling.since)) & (times <= history.moment(ruling.until))
    return flags


@dataclass(frozen=True)
class Trusted:
    """`readings` lack the values that were set aside; `set_aside` tells where that was a meter's."""

    readings: Readings
    doubts: Verdicts
    set_aside: Bools


def apply_findings(history: History, findings: Sequence[Finding]) -> Trusted:
    """A fault in one of the five readings rules its rows out. Any other quantity is only set aside."""
    times, readings = history.times, dict(history.readings)
    doubts, set_aside = Verdicts.all_ok(times.size), np.zeros(times.size, bool)
    doubts.reject(
        np.flatnonzero(ruled(history, times, "exclude", "readings")), Status.BAD_SENSOR, Reason.EXCLUDED
    )
    restored = {scope: ruled(history, times, "restore", scope) for scope in ("readings", "meters")}
    unused = {meter: ruled(history, times, "exclude", "meters") for meter in METERS}
    order = [*_REASONS, METER_CONTRADICTION]
    for finding in sorted(
        (f for f in findings if f.kind not in REPORTS_ONLY), key=lambda f: order.index(f.kind)
    ):
        span = finding.rows(times)
        rows = span.start + np.flatnonzero(~restored[scope_of(finding.quantity)][span])
        if finding.quantity in (*PROCESS, "efficiency"):
            reason = _REASONS[finding.kind]
            doubts.reject(rows, Status.BAD_SENSOR, reason)
            if finding.quantity in PROCESS:
                doubts.subjects[rows[doubts.reasons[rows] == reason]] |= SUBJECT_BIT[finding.quantity]
        else:
            for quantity in METERS if finding.quantity == "meter" else [finding.quantity]:
                unused.setdefault(quantity, np.zeros(times.size, bool))[rows] = True
    for quantity, flags in unused.items():
        if quantity in readings and flags.any():
            set_aside |= flags & ~np.isnan(readings[quantity]) & (quantity in METERS)
            readings[quantity] = np.where(flags, np.nan, readings[quantity])
    return Trusted(readings, doubts, set_aside)


def describe_findings(history: History, findings: Iterable[Finding]) -> list[dict[str, Any]]:
    """As JSON. `restored` if an engineer's ruling covers the whole of a finding."""
    described = []
    for finding in joined(findings):
        ends = np.array([finding.first, finding.last], "datetime64[s]")
        first, last = format_times(ends, history.station.zone)
        restored = any(
            (ruling.action, ruling.scope) == ("restore", scope_of(finding.quantity))
            and history.moment(ruling.since) <= finding.first
            and history.moment(ruling.until) >= ends[1]
            for ruling in history.unit.rulings
        )
        described.append(
            {
                "kind": finding.kind,
                "quantity": finding.quantity,
                "from": first,
                "to": last,
                "description": gettext(DESCRIPTIONS[finding.kind]),
                "kept_out": finding.kind not in REPORTS_ONLY and not restored,
                "restored": restored and finding.kind not in REPORTS_ONLY,
            }
        )
    return described
