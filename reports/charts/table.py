"""The page of a table of safe loads."""

from collections.abc import Sequence
from itertools import cycle

from calc.arrays import Array
from calc.plain import AXES, ColumnData
from calc.units import FORCE, LENGTH
from codes.charts.safe_loads import SafeLoad, safe_loads
from codes.checking.interface import DesignCode
from codes.formulas.workings import FAIL, PASS
from reports.charts.curves import sense_notes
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
from reports.text.messages import conditions_of
from reports.text.numbers import measured, shown
from reports.text.sections import describe_bars, describe_shape

_NOTES = (
    "A safe load is a factored load. It passes every check, as do the lesser loads that were tried on the way up "
    "from nil. The word beside it is the check that stops it.",
    "The eccentricity e is first-order, the same at both ends, in single curvature, so there is no shear or torque. "
    "The code's least moments and imperfections are allowed for, about both axes.",
    "The numbers in brackets are the conditions, below, on which a load rests.",
    "The nonlinear analysis limits a load only where the job's settings make it a check.",
)


def table_page(code: DesignCode, own: ColumnData, columns: Sequence[ColumnData], axis: int, e: Array) -> ChartPage:
    """The safe loads of `columns`, which are variants of `own`, at each eccentricity."""
    units, found = code.units, [safe_loads(code, column, axis, e) for column in columns]
    by_length = len({column.lengths for column in columns}) > 1
    titles = units.heading("Length" if by_length else "e", LENGTH), units.heading("Safe load", FORCE)
    table = [["Size", "Cage", "Length", *(f"e = {measured(each, LENGTH, units)}" for each in e)]]
    series, conditions, warnings = dict[str, list[Row]](), dict[str, int](), []
    for column, loads in zip(columns, found, strict=True):
        size, cage = describe_shape(column.section.geometry, units), describe_bars(column.section.geometry)
        table.append([size, cage, describe_length(column, units)])
        for eccentricity, load in zip(e.tolist(), loads, strict=True):
            name = f"{size}, {cage}" + (f", e = {measured(eccentricity, LENGTH, units)}" if by_length else "")
            row = {"Size": size, "Cage": cage, units.heading("Length", LENGTH): units.convert(column.length, LENGTH)}
            row[units.heading("e", LENGTH)] = units.convert(eccentricity, LENGTH)
            series.setdefault(name, []).append(row | _result(load))
            numbers = sorted(conditions.setdefault(text, len(conditions) + 1) for text in _conditions(load))
            table[-1].append(_cell(load, numbers))
            messages = unnamed((*load.outcome.reasons, *load.outcome.warnings), units)
            warnings += [f"{size}, {cage}: {text}" for text in messages]
    lines = [Line(name, rows, colour) for (name, rows), colour in zip(series.items(), cycle(COLOURS))]
    facts = [*section_facts(code, own.section), *column_facts(own, units)]
    notes = [*_NOTES, *sense_notes(own.section)]
    assumed = assumptions_of(code, (load.outcome for loads in found for load in loads))
    heading = f"Safe loads in {units.unit(FORCE)}, with bending about {AXES[axis]}"
    said = [*dict.fromkeys(warnings)]
    numbered = [f"({number}) {text}" for text, number in conditions.items()]
    return ChartPage(
        heading, code, own.section, titles, lines, facts, notes, assumed, table, said, numbered, is_a_table=True
    )


def _conditions(load: SafeLoad) -> tuple[str, ...]:
    return conditions_of(load.outcome) if load.outcome.status == PASS else ()


def _result(load: SafeLoad) -> Row:
    outcome, units = load.outcome, load.outcome.code.units
    P = float(f"{units.convert(load.P, FORCE):.10g}")
    return {
        units.heading("Safe load", FORCE): P if outcome.status in (PASS, FAIL) else None,
        "Status": outcome.status,
        "Limited by": load.limit.key if load.limit else None,
        "Reason": " ".join(unnamed(outcome.reasons, units)),
        "Conditions": " ".join(_conditions(load)),
    }


def _cell(load: SafeLoad, conditions: Sequence[int]) -> str:
    check, status = load.limit.key if load.limit else "scope", load.outcome.status
    if status != PASS:
        return f"none: fails {check}" if status == FAIL else f"not checked: {check}"
    numbers = f" ({', '.join(map(str, conditions))})" if conditions else ""
    return f"{shown(load.P, FORCE, load.outcome.code.units)} {check}{numbers}"
