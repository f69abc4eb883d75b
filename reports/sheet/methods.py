"""The cross-checks on a column's sheet: their results for the first page, and their lines."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from markupsafe import Markup

from codes.formulas.workings import PASS
from codes.methods.crosschecks import METHODS, MethodOutcome
from codes.verdict.governing import MethodWorkings, own_worst_case, work_the_methods
from codes.verdict.outcome import CaseOutcomes, Outcome
from reports.sheet.tables import load_case
from reports.text.maths import PrintedLine, compact_line, prose
from reports.text.numbers import ratio


@dataclass(frozen=True)
class MethodSummary:
    """The utilisations side by side, a method to a column. The notes have users' text in them."""

    titles: list[str]
    rows: list[tuple[str, list[float]]]
    above_one: str
    notes: list[str]


def summary(outcome: Outcome) -> MethodSummary | None:
    """The first page's table. It works nothing again."""
    cases, case = outcome.cases, outcome.governing
    if cases is None or case is None or not cases.methods:
        return None
    found = {METHODS[key].short_title: method for key, method in cases.methods.items()}
    shown = {title: method for title, method in found.items() if any(method.reasons == "")}
    verdict, elsewhere = float(cases.utilisation[case]), list(_worst_elsewhere(cases, case, shown))
    rows = [("Governing case", [verdict, *(float(method.utilisation[case]) for method in shown.values())])]
    if elsewhere:
        rows.append(("Its worst case", [verdict, *(method.worst for method in shown.values())]))
    above_one = _above_one(shown) if outcome.status == PASS else ""
    notes = [*elsewhere, *_not_applicable(case, found)]
    return MethodSummary(["Code check", *shown], rows, above_one, notes)


def _label(cases: CaseOutcomes, case: int) -> str:
    return cases.loads.take([case]).labels[0]


def _worst_elsewhere(cases: CaseOutcomes, governing: int, methods: dict[str, MethodOutcome]) -> Iterator[str]:
    by_case = defaultdict(list)
    for title, method in methods.items():
        case = own_worst_case(cases, method)
        if case is not None and ratio(method.worst) != ratio(method.utilisation[governing]):
            by_case[case].append(title)
    for case, titles in by_case.items():
        yield f"Worst in {_label(cases, case)}: {', '.join(titles)}."


def _above_one(methods: dict[str, MethodOutcome]) -> str:
    above = [f"{title} ({ratio(each.worst)})" for title, each in methods.items() if each.worst > 1 + 1e-12]
    if not above:
        return ""
    return f"The column passes by the code, but is above 1 by {', '.join(above)}. Review the difference."


def _not_applicable(governing: int, methods: dict[str, MethodOutcome]) -> Iterator[str]:
    by_reason = defaultdict(list)
    for title, method in methods.items():
        if reason := method.reasons[governing]:
            by_reason[reason].append(title)
    if by_reason:
        listed = (f"{', '.join(titles)} ({_in_a_sentence(reason)})" for reason, titles in by_reason.items())
        yield f"Not applicable to the governing case: {'; '.join(listed)}."


def _in_a_sentence(reason: str) -> str:
    """Without its capital, unless that is a symbol."""
    return reason[0].lower() + reason[1:] if reason[1].islower() else reason


def worked(outcome: Outcome) -> list[PrintedLine]:
    """The methods line by line. Each is run again for it."""
    return [line for method in work_the_methods(outcome) for line in _lines(outcome, method)]


def _lines(outcome: Outcome, method: MethodWorkings) -> Iterator[PrintedLine]:
    assert outcome.cases is not None
    title = Markup("{}. Case {}: ").format(method.title, _label(outcome.cases, method.case))
    for number, line in enumerate(method.lines):
        printed = compact_line(line, outcome.code.units)
        yield replace(printed, text=title + printed.text) if line.is_heading else printed
        if number == 0 and method.instead:
            yield PrintedLine(False, "", _instead(outcome, method), [], Markup(), "")


def _instead(outcome: Outcome, method: MethodWorkings) -> Markup:
    """Why another case is worked, and its forces as given."""
    why, load = _in_a_sentence(method.instead), load_case(outcome, method.case)
    cells = zip(load.headers, load.rows[0], strict=True)
    given = ", ".join(f"{name} = {value} {unit}".strip().replace(" ", "\u00a0") for (name, unit), value in cells)
    return prose(f"It does not apply to the governing case ({why}), so its own worst case is worked: {given}.")
