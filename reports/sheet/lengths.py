"""The three lengths of a sheet, and the steps by which a short one is made to fit."""

import math
from dataclasses import dataclass

from codes.checking.check import BENDING, Check
from codes.formulas.workings import FAIL, Line
from codes.verdict.outcome import Outcome
from reports.project import BRIEF, FULL, GOVERNING


@dataclass(frozen=True)
class Layout:
    """One way to set a sheet. No layout leaves out a result, a message, or a word of the engineer's."""

    cases_shown: int = 6
    scale: float = 1.0  # of the type and the figures
    is_whole: bool = True  # or of the check that decides, only the parts that do are worked
    with_slenderness: bool = True  # where it only leads up to the check that decides


MOST_PAGES = {GOVERNING: 3, BRIEF: 1}
LAYOUTS = {
    FULL: (Layout(),),
    GOVERNING: (
        Layout(),
        Layout(3, 0.9),
        Layout(3, 0.9, is_whole=False),
        Layout(3, 0.9, is_whole=False, with_slenderness=False),
        Layout(1, 0.8, is_whole=False, with_slenderness=False),
    ),
    BRIEF: (Layout(3, 0.92), Layout(1, 0.85), Layout(1, 0.78)),
}


def checks_to_work(outcome: Outcome, detail: str, layout: Layout) -> list[Check] | None:
    """The checks whose lines are printed; None for all of them."""
    if detail == FULL:
        return None
    if detail == BRIEF or (deciding := outcome.deciding) is None:
        return []
    needs_moments = deciding.topic.key == BENDING and layout.with_slenderness
    return [
        each
        for each in outcome.checks
        if each.topic.key == deciding.topic.key or (needs_moments and each.topic.feeds_the_next)
    ]


def deciding_parts(lines: list[Line], utilisation: float | None) -> list[Line]:
    """A check's lines, in full only under the headings that hold a failure or its utilisation."""

    def is_utilisation(line: Line) -> bool:
        return line.result is not None and line.result.name.partition("_")[0] == "U"

    def decides(line: Line) -> bool:
        is_its_own = is_utilisation(line) and math.isclose(float(line.result or 0), utilisation or -1, rel_tol=1e-6)
        return line.outcome == FAIL or is_its_own

    starts = [n for n, line in enumerate(lines) if line.is_heading]
    if not starts or not any(map(decides, lines)):
        return lines
    kept = lines[: starts[0]]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        part = lines[start:end]
        if any(map(decides, part)) or not any(map(is_utilisation, part)):  # with none, it serves the other parts
            kept += part
        else:
            kept += [part[0], Line(text="This part does not decide. The full sheet has its steps.")]
            kept += filter(is_utilisation, part)
    return kept
