"""`design_chart` and `load_table`: one section or column, from a script."""

from collections.abc import Iterable
from typing import Any, Literal

from calc.errors import Fault, InputError
from calc.models.base import expect
from calc.models.column import Column
from calc.models.load import Load, listed_loads, plain_loads
from calc.models.section import Section
from codes.register import DEFAULT_CODE, design_code
from colcalc.charts import pages
from colcalc.charts.arguments import Values, read_axis, read_bars, read_eccentricities, read_lengths, read_sizes
from colcalc.charts.pages import DIMENSIONLESS, FAMILY, SLENDER
from colcalc.charts.results import DesignChart, SafeLoadTable
from reports.charts.curves import dimensionless_page


def design_chart(
    column: Column | Section,
    loads: Load | Iterable[Load] = (),
    code: str = DEFAULT_CODE,
    *,
    kind: Literal["family", "dimensionless", "slender"] = "family",
    bars: Values = None,
    lengths: Values = None,
    axis: Literal["x", "y"] = "x",
    units: str = "SI",
    **options: Any,
) -> DesignChart:
    """A chart of moment about `axis` against axial force.

    A "family" has a curve for each of `bars`, such as "20, 25, 12x25 mm", and the `loads` at their design moments.
    "dimensionless" is the chart of the code's handbooks. "slender" has the code's curve and the nonlinear one for each
    of `lengths`, such as "4, 6 m". A Section serves, unless there are loads or the chart is "slender". `units` and
    `options` are those of `check`.
    """
    if not isinstance(column, Column | Section):
        raise InputError([Fault("column", f"A Column or a Section is needed here, not {type(column).__name__}.")])
    if isinstance(loads, str):
        raise InputError([Fault("loads", f"Loads are needed here. For a code, write code='{loads}'.")])
    cases = listed_loads(loads)
    _refuse_unused(kind, loads=bool(cases), bars=bars is not None, lengths=lengths is not None)
    if isinstance(column, Section) and (cases or kind == SLENDER):
        problem = "Design moments depend on the length. Pass Column(name=..., section=..., length=...)."
        raise InputError([Fault("column", problem)])

    _refuse_existing(column)
    chosen, about = design_code(code, units, options), read_axis(axis)
    section = (column if isinstance(column, Section) else column.section).plain()
    pages.refuse_unfit(chosen, section)
    if kind == DIMENSIONLESS:
        return DesignChart(dimensionless_page(chosen, section, about))
    if isinstance(column, Section):
        return DesignChart(pages.family(chosen, section, [], about, read_bars(bars)))
    if kind == SLENDER:
        return DesignChart(pages.slender(chosen, column.plain(), about, read_lengths(lengths)))
    loaded = [(column.plain(), plain_loads(cases))] if cases else []
    return DesignChart(pages.family(chosen, section, loaded, about, read_bars(bars)))


def _refuse_existing(column: Column | Section) -> None:
    if isinstance(column, Column) and column.plain().inputs.existing:
        raise InputError([Fault("existing", pages.ONLY_NEW)])


def _refuse_unused(kind: str, **given: bool) -> None:
    if kind not in (FAMILY, DIMENSIONLESS, SLENDER):
        raise InputError([Fault("kind", f"'{kind}' is not a kind of chart. Use family, dimensionless or slender.")])
    for name, used_by in {"loads": FAMILY, "bars": FAMILY, "lengths": SLENDER}.items():
        if given[name] and kind != used_by:
            raise InputError([Fault(name, f"A {kind} chart takes no {name}. Leave them out, or use kind='{used_by}'.")])


def load_table(
    column: Column,
    code: str = DEFAULT_CODE,
    *,
    sizes: Values = None,
    bars: Values = None,
    lengths: Values = None,
    eccentricities: Values = None,
    axis: Literal["x", "y"] = "x",
    units: str = "SI",
    **options: Any,
) -> SafeLoadTable:
    """The greatest factored loads that pass every check, with the check that limits each.

    There is one for each of `sizes` ("400, 400x600 mm"), `bars` ("20, 12x25 mm"), `lengths` ("3, 4.5 m") and
    `eccentricities` ("0, 100 mm"), which bend the column about `axis` in single curvature. A list left out keeps the
    column's own; eccentricities are then 0, 50, 100 and 200 mm, or 0, 2, 4 and 8 in. `units` and `options` are those
    of `check`.
    """
    expect("column", column, Column)
    _refuse_existing(column)
    ranges = pages.Ranges(
        read_bars(bars), read_sizes(sizes), read_lengths(lengths), read_eccentricities(eccentricities)
    )
    return SafeLoadTable(pages.table(design_code(code, units, options), column.plain(), read_axis(axis), ranges))
