"""All the checks that need only a stretch of readings."""

from collections.abc import Sequence

import numpy as np

from analytics.methods.history import History
from analytics.methods.sensors.crosschecks import (
    check_against_machine,
    check_against_neighbours,
    check_gas_samples,
)
from analytics.methods.sensors.findings import Finding, apply_findings
from analytics.methods.sensors.straight import find_straight


def review(
    history: History, neighbours: Sequence[History] = (), straight: list[Finding] | None = None
) -> list[Finding]:
    """Each check sees only what the ones before it left, so that one fault is reported once.

    `straight` are the findings of `find_straight`, if the caller has them already.
    """
    with np.errstate(all="ignore"):
        findings = list(find_straight(history)[0] if straight is None else straight)
        findings += check_against_neighbours(history, apply_findings(history, findings), neighbours)
        findings += check_against_machine(history, apply_findings(history, findings))
    return sorted(findings + check_gas_samples(history))
