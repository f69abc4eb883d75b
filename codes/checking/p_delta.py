"""Forces from a P-Δ analysis: the frame's sway is in the end moments, so the column is checked between its ends."""

from dataclasses import replace
from typing import Annotated, TypeAlias

import numpy as np

from calc.inputs.entries import Choice
from calc.plain import AXES, FREE, ColumnData, Framing, LoadTable
from codes.checking.framing import stability_index
from codes.checking.rules import CodeRules
from codes.formulas.workings import NOT_CHECKED, OURS, WARNING, Workings

FIRST_ORDER, P_DELTA = "first order", "P-delta"
Analysis: TypeAlias = Annotated[
    str,
    Choice(
        "Analysis",
        "P-delta, if the forces already hold the frame's sway, which is then not added again. Blank: first order.",
        (FIRST_ORDER, P_DELTA),
        {"1st order": FIRST_ORDER, "P-Δ": P_DELTA, "second order": P_DELTA, "2nd order": P_DELTA},
    ),
]
OF_P_DELTA = "P-delta analysis"  # the kind of its condition
SOFT_STOREY = 1 - 1 / 1.4  # the Q at which sway adds 40 %
_K_OF_A_CANTILEVER = 2.0
_OF_THE_ANALYSIS = (
    "The forces must be from a P-Δ analysis of the frame as built, under factored loads and with cracked stiffnesses. "
    "Cases that are added together, and spectra, must each have had the P-Δ of the factored gravity load"
)
_OF_THE_ENDS = (
    "A floor, beams or a footing must hold each end of the column. For a cantilever, set Sway to yes and give its k"
)


def is_p_delta(code: CodeRules) -> bool:
    return code.options.get("analysis") == P_DELTA


def _may_be_a_cantilever(framing: Framing) -> bool:
    has_a_free_end = FREE in (framing.psi or ()) + (framing.flexibility or ())
    return has_a_free_end or (framing.k or 1) >= _K_OF_A_CANTILEVER


def sway_in_the_forces(column: ColumnData, p_delta: bool) -> list[bool]:
    """By axis, whether sway is left to the analysis: not where Sway is no, nor for a cantilever."""
    return [
        p_delta and (framing.sway or f"sway_{axis}" not in column.given) and not _may_be_a_cantilever(framing)
        for axis, framing in zip(AXES, column.framing, strict=True)
    ]


def between_its_ends(column: ColumnData, p_delta: bool, keeps_psi: bool = False) -> ColumnData:
    """The column as braced, wherever its sway is left to the analysis.

    Restraints that were worked out for sway may be too stiff for a braced column. ACI's serve for both: `keeps_psi`.
    """

    def braced(framing: Framing) -> Framing:
        if framing.sway and keeps_psi:
            framing = replace(framing, k=framing.k_braced, flexibility=None)
        elif framing.sway:
            framing = replace(framing, k=None, psi=None, flexibility=None)
        return replace(framing, sway=False, stability_index=None)

    if not any(analysed := sway_in_the_forces(column, p_delta)):
        return column
    x, y = (braced(framing) if is_in else framing for framing, is_in in zip(column.framing, analysed, strict=True))
    return replace(column, framing=(x, y))


def after_the_analysis(
    column: ColumnData, loads: LoadTable, clause: str, w: Workings, keeps_psi: bool = False
) -> tuple[ColumnData, LoadTable]:
    """The column and the loads that a code's slenderness rules are to see. It states what that rests on."""
    analysed = sway_in_the_forces(column, True)
    w.heading("P-Δ analysis")
    for n, (axis, framing) in enumerate(zip(AXES, column.framing, strict=True)):
        if analysed[n]:
            w.remark(clause, f"M_{axis} holds the frame's sway, so the column is checked as braced between its ends.")
            with w.only(framing.sway and not keeps_psi):
                w.remark(OURS, f"For M_{axis}, the effective length is then the whole unsupported length.")
            _doubt_a_soft_storey(column, loads, n, w)
        elif framing.sway:
            text = f"For M_{axis} it may be a cantilever, whose own bending adds to its sway. A P-Δ analysis can miss"
            w.remark(OURS, f"{text} that, so the moments are taken as first-order ones.")
            doubt = f"With a free end, or k{axis} of 2 or more, sway is added to M{axis} although Analysis is P-delta"
            w.find(WARNING, "", f"{doubt}. If floors hold both ends, clear k{axis}")
        else:
            w.remark("", f"For M_{axis} the frame is braced, so the analysis changes nothing.")
    if any(analysed):
        w.stipulate(OF_P_DELTA, "", _OF_THE_ANALYSIS)
        w.stipulate("both ends held", "", _OF_THE_ENDS)
    unused = np.array(analysed)[:, None]
    loads = replace(
        loads,
        stability_index=np.where(unused, np.nan, loads.stability_index),
        storey_critical_load=np.where(unused, np.nan, loads.storey_critical_load),
    )
    return between_its_ends(column, True, keeps_psi), loads


def _doubt_a_soft_storey(column: ColumnData, loads: LoadTable, n: int, w: Workings) -> None:
    """What is given of the storey magnifies nothing, but it may still show that the frame is too soft."""
    Q = np.fmax(stability_index(column, loads, n), loads.storey_load / loads.storey_critical_load[n])
    given = f"Q{AXES[n]} or ΣPu/ΣPc{AXES[n]}"
    w.find(NOT_CHECKED, "", f"{given} is 1 or more, so the storey is unstable. Check it", Q >= 1)
    soft = f"{given} is above {SOFT_STOREY:.2f}, so sway adds over 40 %. The storey is very flexible"
    w.find(WARNING, "", soft, (Q > SOFT_STOREY) & (Q < 1))
