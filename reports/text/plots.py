"""What a plot of a section's strength cannot show of a load case, in words."""

import numpy as np

from codes.checking.check import BENDING
from codes.verdict.outcome import Outcome

_BY_PEAK_LOAD = (
    "The column's peak load at these eccentricities (dashed) governs this case, and not the section's curve."
)
_BUCKLES = "The column buckles under this case, so it has no design moment to draw. The dashed line is its axial force."
_NOT_CHECKED = "This case is not checked in bending, so it has no design moment to draw."


def plot_notes(outcome: Outcome) -> list[str]:
    """For each case, why its place against the curve is not its whole result; blank if it is."""
    assert outcome.cases is not None
    utilisation = outcome.cases.utilisation
    reasons = [np.isinf(utilisation), np.isnan(utilisation), np.isfinite(outcome.peak_loads)]
    notes: list[str] = np.select(reasons, [_BUCKLES, _NOT_CHECKED, _BY_PEAK_LOAD], "").tolist()
    failed: dict[int, list[str]] = {}
    for check in outcome.checks:
        for case in check.failing_cases if check.topic.key != BENDING else ():
            failed.setdefault(case, []).append(check.topic.title.lower())
    for case, titles in failed.items():
        if utilisation[case] <= 1:
            notes[case] = f"This case lies within the curve, but fails in {' and '.join(titles)}. {notes[case]}".strip()
    return notes
