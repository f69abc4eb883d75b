"""One column's calculation sheet, as HTML."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from markupsafe import Markup

from calc.units import FORCE
from codes.checking.interface import DesignCode
from codes.checking.shear_webs import ShadedSection
from codes.formulas.workings import Line
from codes.methods import crosschecks
from codes.verdict.governing import ColumnWorkings, work_through
from codes.verdict.outcome import Outcome
from reports.figures.curves import deflection_chart
from reports.figures.elevation import elevation
from reports.figures.section import section_drawing
from reports.figures.strength import contour_chart, interaction_chart
from reports.figures.vector import embedded
from reports.printing.pages import PageSetup
from reports.sheet import methods, tables
from reports.sheet.exhibits import Exhibit, set_out
from reports.text.maths import PrintedLine, print_line
from reports.text.messages import conditions_but_ties
from reports.text.numbers import measured
from reports.text.ties import describe_lap, describe_splice, describe_ties

_PLOT_SIZE = (60, 53)


@dataclass(frozen=True)
class _SheetPart:
    """A check on the sheet. `load` is its case as given, unless the part before had the same one."""

    title: str
    case: str | None
    load: tables.PrintedTable | None
    pieces: list[list[PrintedLine] | Exhibit]


def sheet_html(outcome: Outcome, page_setup: PageSetup) -> str:
    worked, units = work_through(outcome), outcome.code.units
    content: dict[str, Any] = {"outcome": outcome, "not_covered": ", ".join(outcome.code.left_out())}
    content |= {"worked": None, "section": None, "checks": None, "cases": None}
    content |= {"cross_checks": methods.summary(outcome), "worked_methods": methods.worked(outcome)}
    if column := outcome.column:
        section, internal_forces = (worked.section, worked.internal_forces) if worked else (column.section, None)
        ties, cage = outcome.ties, outcome.cage
        content["section"] = embedded(section_drawing(section, units, internal_forces, cage), 72, 70)
        content["elevation"] = ties and embedded(elevation(column, ties, units), 30, 70)
        content["inputs"] = list(tables.inputs(column, outcome.code))
        content["provide"] = _provide(outcome)
    if outcome.cases is not None:
        content["checks"], content["cases"] = tables.checks(outcome), tables.worst_cases(outcome)
    if worked is not None:
        content["worked"] = _worked_content(outcome, worked)
    own = replace(page_setup, title=replace(page_setup.title, fingerprint=outcome.fingerprint))
    return own.render("sheet.html", outcome.name, **content)


def _provide(outcome: Outcome) -> dict[str, Any]:
    """The ties and the splice to provide, in words for the sheet.

    Ties that were chosen stand among the conditions instead. `lap` and `ours` serve an office's older sheet.html.
    """
    is_chosen = len(conditions_but_ties(outcome)) < len(outcome.conditions)
    details = {"ties": describe_ties(outcome), "splice": describe_splice(outcome), "is_chosen": is_chosen}
    return details | {"lap": describe_lap(outcome), "ours": "ties" * is_chosen}


def _without_repeats(lines: Iterable[PrintedLine], seen: set[Hashable]) -> Iterator[PrintedLine]:
    """The lines, with repeated values shortened.

    Values that the check has worked already, figure for figure, are only recalled: a square has many.
    """

    def is_repeat(line: PrintedLine) -> bool:
        key = (line.text, tuple(line.steps), line.result)
        was_seen = key in seen
        seen.add(key)
        return was_seen and bool(line.result) and not line.outcome

    for repeats, group in groupby(lines, key=is_repeat):
        run = list(group)
        if repeats and (len(run) > 1 or run[0].steps):
            text = Markup("As above") + (": " if run[:-1] else "") + Markup(", ").join(line.result for line in run[:-1])
            yield PrintedLine(False, run[-1].clause, text, [], run[-1].result, "")
        else:
            yield from run


def _without_figures_drawn(lines: list[Line], drawn: set[str]) -> Iterator[Line]:
    """The lines, less the figures that are drawn already.

    `drawn` are the captions of the figures that the sheet has already.
    """
    for line in lines:
        if not isinstance(line.exhibit, ShadedSection):
            yield line
        elif line.exhibit.caption not in drawn:
            drawn.add(line.exhibit.caption)
            yield line


def _pieces(lines: list[Line], code: DesignCode, drawn: set[str]) -> Iterator[list[PrintedLine] | Exhibit]:
    seen: set[Hashable] = set()
    for are_exhibits, run in groupby(_without_figures_drawn(lines, drawn), key=lambda line: line.exhibit is not None):
        if are_exhibits:
            yield from (set_out(line.exhibit, code) for line in run)
        else:
            yield list(_without_repeats((print_line(line, code.units) for line in run), seen))


def _parts(outcome: Outcome, worked: ColumnWorkings) -> Iterator[_SheetPart]:
    assert outcome.cases is not None
    before, opening, drawn = None, worked.materials, set[str]()
    for part in worked.parts:
        label = None if part.case is None else outcome.cases.loads.take([part.case]).labels[0]
        load = tables.load_case(outcome, part.case) if part.case is not None and part.case != before else None
        yield _SheetPart(part.check.topic.title, label, load, list(_pieces(opening + part.lines, outcome.code, drawn)))
        before, opening = before if part.case is None else part.case, []


def _worked_content(outcome: Outcome, worked: ColumnWorkings) -> dict[str, Any]:
    units = outcome.code.units
    content: dict[str, Any] = {
        "parts": list(_parts(outcome, worked)),
        "anatomy": worked.internal_forces,
        "turned": worked.section.geometry.is_round,
        "methods": tables.methods(outcome, worked.case),
        "method_basis": crosschecks.BASIS,
        "interaction": embedded(interaction_chart(outcome, worked.curves), *_PLOT_SIZE),
        "contour": embedded(contour_chart(outcome, worked.curves), *_PLOT_SIZE),
        "has_contour": worked.curves.contour is not None,
        "analysis": None,
    }
    if analysis := worked.analysis:
        path, P = analysis.path, analysis.P
        content["analysis"] = {
            "figure": embedded(deflection_chart(path, P, units, P), *_PLOT_SIZE),
            "peak": measured(path.factors[path.peak] * P, FORCE, units),
            "failure": path.failure,
            "label": analysis.label,
            "is_nominal": analysis.is_nominal,
        }
    return content
