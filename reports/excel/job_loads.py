"""The summary's sheets of the job's loads: Combinations and Foundations."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from calc.units import FORCE, MOMENT, UnitSystem
from reports.excel.book import ExcelBook
from reports.job_loads import CombinationFactors, FootLoads, Foundations, cases_in
from reports.records import numbers

_FORCES = (("P", FORCE), ("Mx", MOMENT), ("My", MOMENT), ("Vx", FORCE), ("Vy", FORCE), ("T", MOMENT))
_BASIS = (
    "Unfactored forces in the lowest column of each line, at its foot. No self-weight or slenderness is added.",
    "x runs along the width b, and y along the depth h. P is positive in compression. A positive Mx compresses the +y "
    "face, and a positive My the +x face. Vx acts along x, and goes with My. Vx, Vy and T keep the signs that they "
    "were given with; a blank one was not given, and may not be nil.",
    "± marks a response spectrum, whose forces have no sign. [max] and [min] are bounds, not forces that act together.",
)


def write_combinations(book: ExcelBook, combinations: Sequence[CombinationFactors]) -> None:
    cases, spectra = cases_in(combinations), {case for each in combinations for case in each.spectra}
    rows = (
        [each.name, *(abs(f) if (f := each.factors.get(case)) and case in spectra else f for case in cases)]
        for each in combinations
    )
    formats = {case: '"±"0.0####' if case in spectra else "0.0####" for case in cases}
    widths = {case: min(len(case) + 4.0, 30) for case in cases if len(case) > 8}
    widths["Combination"] = min(max(16, *(len(each.name) + 3 for each in combinations)), 60)
    book.table("Combinations", ["Combination", *cases], rows, widths, formats)


def write_foundations(book: ExcelBook, foundations: Foundations, units: UnitSystem) -> None:
    forces = [units.heading(name, kind) for name, kind in _FORCES]
    headers = ["Line", "Storey", "Column", "Member", "Case", *forces, "Remark"]
    rows = [row for foot in foundations.feet for row in _rows(foot, units)]
    widths = {"Storey": 14, "Column": 16, "Member": 16, "Case": 22, "Remark": 50}
    sheet = book.table("Foundations", headers, rows, widths, dict.fromkeys(forces, "0.00"))
    book.notes_under(sheet, len(rows), (*_BASIS, *foundations.notes))


def _rows(foot: FootLoads, units: UnitSystem) -> Iterator[list[Any]]:
    where = [text or None for text in (foot.line, foot.storey, foot.column, foot.member)]
    if foot.forces is None:
        yield [*where, None, *[None] * len(_FORCES), foot.remark]
        return
    forces = np.array([units.convert(values, kind) for values, (_, kind) in zip(foot.forces, _FORCES, strict=True)])
    for case, own in zip(foot.cases, forces.T + 0.0, strict=True):
        yield [*where, case, *numbers(own), foot.remark or None]
