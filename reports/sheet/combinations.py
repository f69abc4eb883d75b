"""A job's combinations as a matrix: combinations down, cases across, and factors in the cells."""

from collections.abc import Iterator, Sequence

from calc.inputs.names import Verbatim
from reports.job_loads import CombinationFactors, cases_in
from reports.sheet.tables import PrintedTable
from reports.text.numbers import significant

_ACROSS = 105  # characters across a page, where the headers are bold and may all be capitals
_WIDEST_NAME = 40  # a longer one wraps
_GAP = 3
_BOTH_SENSES = "± marks a response spectrum, which acts in each sense of P, M_x and M_y."


def matrix_of(combinations: Sequence[CombinationFactors]) -> list[PrintedTable]:
    """The matrix, in as many tables as its width needs. Each has the combinations that use any of its cases."""
    cells = [{case: _cell(each, case) for case in each.factors} for each in combinations]
    widths = {case: len(case) for case in cases_in(combinations)}
    for case, cell in (pair for row in cells for pair in row.items()):
        widths[case] = max(widths[case], len(cell))
    longest = max([len("Combination"), *(len(each.name) for each in combinations)])
    parts, tables = list(_side_by_side(widths, _ACROSS - min(longest, _WIDEST_NAME) - _GAP)), []
    for number, cases in enumerate(parts, start=1):
        rows = [[each.name, *(row.get(c, "") for c in cases)] for each, row in zip(combinations, cells, strict=True)]
        notes = [f"Part {number} of {len(parts)}: a combination takes its factors from every part."] * (len(parts) > 1)
        notes += [_BOTH_SENSES] * any(not each.spectra.isdisjoint(cases) for each in combinations)
        headers: list[tuple[str, str]] = [("Combination", ""), *((Verbatim(case), "") for case in cases)]
        tables.append(PrintedTable(headers, [row for row in rows if any(row[1:])], note=" ".join(notes)))
    return tables


def _cell(combination: CombinationFactors, case: str) -> str:
    factor = combination.factors[case]
    return f"±{significant(abs(factor), 6)}" if case in combination.spectra else significant(factor, 6)


def _side_by_side(widths: dict[str, int], room: int) -> Iterator[list[str]]:
    """The cases in runs that each fit the room."""
    run, used = list[str](), 0
    for case, width in widths.items():
        if run and used + width + _GAP > room:
            yield run
            run, used = [], 0
        run.append(case)
        used += width + _GAP
    if run:
        yield run
