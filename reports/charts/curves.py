"""The pages of the three kinds of chart."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle

from calc.arrays import Array
from calc.plain import AXES, ColumnData, SectionData
from calc.units import FORCE, MOMENT, UnitSystem
from codes.charts.handbooks import dimensionless_curve, handbook_for
from codes.charts.safe_loads import checked_up_to, nil_load, slender_curves
from codes.charts.sections import FamilyCage, load_points, senses_of, strength_curve
from codes.checking.interface import DesignCode
from codes.checking.utilisation import DesignSection
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.verdict.outcome import Outcome
from codes.verdict.status import worst_status
from reports.charts.page import (
    COLOURS,
    ChartPage,
    Line,
    Row,
    assumptions_of,
    column_facts,
    describe_length,
    section_facts,
    unnamed,
)
from reports.figures.style import ALARM, INK, MUTED
from reports.text.messages import conditions_but_ties, reasons_of, sentences, warnings_of
from reports.text.numbers import ratio, significant
from reports.text.sections import describe_bars, describe_shape

_SECTION_ONLY = "The curves are the section's strength alone: no slenderness, least moment, shear or detailing."
_LOADS = (
    "Each load is drawn at its design moment with the section's own cage, slenderness and least moments included.",
    "A biaxial load, or one about the other axis, is drawn at the moment about this axis that alone gives the same "
    "utilisation. That holds for the own cage; a point is moved further out if it would lie inside the curve of "
    "a cage whose strength it exceeds.",
    "A cross fails a check with the own cage, even if it lies inside the curve. Choose another cage from the table, "
    "which has every check of these columns but their joints with the floors.",
)
_SLENDER = (
    "M is the first-order moment, the same at both ends, in single curvature. The code's least moments and "
    "imperfections are allowed for, about both axes, so do not add them.",
    "The code's curve ends each eccentricity where slenderness or bending first fails. It leaves out shear, "
    "detailing, laps and fire; a table of safe loads has every check.",
)
_MARKS = {
    PASS: ("Loads that pass", INK, "o"),
    FAIL: ("Loads that fail", ALARM, "x"),
    NOT_CHECKED: ("Loads that are not checked", ALARM, "^"),
    "": ("Loads that buckle or have no design moment", ALARM, ">"),
}


def _rows(name: str, titles: tuple[str, str], curve: Array) -> list[Row]:
    return [{"Curve": name, titles[0]: x, titles[1]: y} for x, y in curve.T.tolist()]


def _in_units(curve: Array, units: UnitSystem) -> Array:
    return curve * [[units.convert(1.0, MOMENT)], [units.convert(1.0, FORCE)]]


def sense_notes(section: SectionData) -> list[str]:
    if section.geometry.is_round:
        return ["The cage is taken at its worst turn."]
    is_unsymmetric = len(senses_of(section.geometry)) > 1
    return ["The section is not symmetric, so the moment is taken in its worse sense."] if is_unsymmetric else []


def _heading(kind: str, code: DesignCode, section: SectionData, axis: int) -> str:
    return f"{kind}: {describe_shape(section.geometry, code.units)}, about {AXES[axis]}"


def family_page(code: DesignCode, own: FamilyCage, cages: Sequence[FamilyCage], axis: int) -> ChartPage:
    """A curve for each cage, `own` among them, with the loads of the columns that were checked."""
    units, lines = code.units, []
    titles = units.heading(f"Design M{AXES[axis]}", MOMENT), units.heading("P", FORCE)
    table = [["Cage", "Steel", *(["Result", "Decided by", "In bending", "Column and case"] if own.outcomes else [])]]
    for cage, colour, dash in zip(cages, cycle(COLOURS), cycle(("--", "-.", ":"))):
        geometry = cage.section.geometry
        name = describe_bars(geometry) + (" (own)" if cage is own else "")
        verdict = _verdict(cage.outcomes) if cage.outcomes else []
        table.append([name, f"{100 * geometry.steel_area / geometry.area:.2f} %", *verdict])
        label = f"{name}: {verdict[0]}, {verdict[1].lower()}" if verdict and verdict[0] != PASS else name
        rows = _rows(describe_bars(geometry), titles, _in_units(strength_curve(cage.design, axis), units))
        lines.append(Line(label, rows, colour, *((1.6, "-") if cage is own else (1.0, dash))))
    loads = list(_load_rows(own, cages, axis, titles))
    for key, (name, colour, marker) in _MARKS.items():
        if rows := [{"Curve": name} | row for kind, row in loads if kind == key]:
            lines.append(Line(name, rows, colour, marker=marker))
    facts, notes = section_facts(code, own.section), [_SECTION_ONLY, *sense_notes(own.section)]
    if own.outcomes:
        facts.append(("Loads of", ", ".join(each.name for each in own.outcomes)))
        notes += _LOADS
    if any(cage.design.section.concrete_share < 1 for cage in cages):
        notes.append("The strength of a cage with little steel rests on a reduced effective area, as in its check.")
    warnings = [f"{each.name}: {text}" for each in own.outcomes for text in (*reasons_of(each), *warnings_of(each))]
    for each in own.outcomes:
        left = [message for message in conditions_but_ties(each) if message.kind.endswith("checked elsewhere")]
        warnings += [f"{each.name}: {text}" for text in sentences(left, units)]
    if own.outcomes:
        notes.append("A pass rests on the ties, laps and other conditions that the column's own sheet would give.")
    assumed = assumptions_of(code, own.outcomes)
    heading = _heading("Design chart", code, own.section, axis)
    return ChartPage(heading, code, own.section, titles, lines, facts, notes, assumed, table, warnings)


def _verdict(outcomes: Sequence[Outcome]) -> list[str]:
    """A cage's result, with the check that decides it; and its highest utilisation in bending, with where that is."""
    status = worst_status([each.status for each in outcomes])
    worst = max((each for each in outcomes if each.status == status), key=lambda each: each.deciding_utilisation or 0)
    bent = max(outcomes, key=lambda each: each.utilisation or 0)
    check = worst.deciding.topic.title if worst.deciding else "Scope"
    return [status, check, ratio(bent.utilisation), ", ".join(filter(None, (bent.name, bent.governing_case)))]


def _load_rows(
    own: FamilyCage, cages: Sequence[FamilyCage], axis: int, titles: tuple[str, str]
) -> Iterator[tuple[str, Row]]:
    """Each load's row, with the key of its mark."""
    for number, outcome in enumerate(own.outcomes):
        if outcome.cases is None:
            continue
        points = _in_units(load_points(own, cages, number, axis), outcome.code.units).T.tolist()
        cases = zip(outcome.cases.loads.labels, outcome.case_statuses, outcome.cases.utilisation, points, strict=True)
        for case, status, utilisation, (M, P) in cases:
            is_drawn = math.isfinite(M)
            row = {titles[0]: M if is_drawn else None, titles[1]: P, "Column": outcome.name, "Case": case}
            row |= {"Status": str(status), "Utilisation": float(utilisation) if is_drawn else None}
            yield status if is_drawn else "", row


def dimensionless_page(code: DesignCode, section: SectionData, axis: int) -> ChartPage:
    book, lines = handbook_for(code, section, axis), list[Line]()
    for value in book.values.tolist():
        name, curve = f"{book.parameter} = {value:g}", dimensionless_curve(code, section, axis, book, value)
        lines.append(Line(name, _rows(name, book.titles, curve), width=0.8, tag=f"{value:g}"))
    own = section.geometry.steel_area / section.geometry.area / book.steel
    facts = [*section_facts(code, section), (book.depth_ratio[0], f"{book.depth_ratio[1]:.3f}")]
    facts.append(("Curves", f"by {book.parameter}, which is {significant(own, 3)} for this cage"))
    notes = [
        book.basis,
        "The bars keep the arrangement that is drawn, and the concrete that they displace is deducted.",
        f"{_SECTION_ONLY} Some may be outside the code's limits on steel.",
        *sense_notes(section),
    ]
    heading = _heading("Dimensionless chart", code, section, axis)
    return ChartPage(heading, code, section, book.titles, lines, facts, notes, code.design_basis())


def slender_page(code: DesignCode, columns: Sequence[ColumnData], axis: int) -> ChartPage:
    """The code's curve and the nonlinear one for each of `columns`, which differ only in length."""
    units, section = code.units, columns[0].section
    titles = units.heading(f"First-order M{AXES[axis]}", MOMENT), units.heading("P", FORCE)
    bare = strength_curve(DesignSection.for_column(code, section), axis)
    rows = _rows("Section", titles, _in_units(bare[:, bare[1] >= 0], units))
    lines, warnings, outcomes = [Line("Section", rows, MUTED, 0.8, ":")], list[str](), []
    for column, colour in zip(columns, cycle(COLOURS)):
        length = describe_length(column, units)
        outcomes.append(checked_up_to(code, column, axis, nil_load(column), 0.0))
        warnings += [f"{length}, under almost no load: {text}" for text in unnamed(outcomes[-1].reasons, units)]
        curves = slender_curves(code, column, axis)
        for method, curve, width, dash in zip(("code", "nonlinear"), curves, (1.4, 0.9), ("-", "--"), strict=True):
            name = f"{length}, {method}"
            if curve.size:
                lines.append(Line(name, _rows(name, titles, _in_units(curve, units)), colour, width, dash))
            else:
                warnings.append(f"{length}: the {method} method gives no load, so it has no curve.")
    facts = [*section_facts(code, section), *column_facts(columns[0], units)]
    notes = [*_SLENDER, f"Nonlinear: {code.analysis_basis()}", *sense_notes(section)]
    heading = _heading("Slender column", code, section, axis)
    return ChartPage(
        heading, code, section, titles, lines, facts, notes, assumptions_of(code, outcomes), warnings=warnings
    )
