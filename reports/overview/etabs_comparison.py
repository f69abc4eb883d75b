"""The overview's table of ETABS's answer beside ours."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calc.units import UnitSystem
from reports.etabs_comparison import MemberComparison, steel_of


@dataclass(frozen=True)
class ComparisonRow:
    """One member's line, in words. `said` goes on a line below it."""

    member: str
    column: str
    figures: tuple[str, ...]
    basis: str
    said: tuple[str, ...]


def comparison_rows(compared: Sequence[MemberComparison], units: UnitSystem) -> list[ComparisonRow]:
    rows, digits = [], 2 if units.name == "US" else 0
    for each in compared:
        steel = ["" if area is None else f"{area:.{digits}f}" for area in steel_of(each, units)]
        figures = _difference(each), _theirs(each), _ours(each), *steel
        said = (*(f"ETABS: {text}" for text in each.messages), *filter(None, [each.remark]))
        rows.append(ComparisonRow(each.member, each.column, figures, each.basis, said))
    return rows


def _difference(each: MemberComparison) -> str:
    if each.difference is None or math.isinf(each.difference):
        return ""
    return f"{100 * each.difference:+.1f} %".replace("-", "−")


def _theirs(each: MemberComparison) -> str:
    if each.is_overstressed:
        return "O/S"
    return "" if each.theirs is None else f"{'≤ ' * each.is_at_most}{each.theirs:.3f}"


def _ours(each: MemberComparison) -> str:
    if each.ours is None:
        return ""
    return "buckles" if math.isinf(each.ours) else f"{each.ours:.3f}"
