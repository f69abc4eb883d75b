"""From a column and the lists that vary it, to the page of each kind of chart."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from calc.errors import Fault, InputError
from calc.plain import ColumnData, LoadTable, SectionData
from calc.units import INCH, UnitSystem
from codes.charts.sections import FamilyCage
from codes.charts.variants import Bars, layout_of, varied, with_length
from codes.checking.interface import DesignCode
from colcalc.jobs.designing.choices import usual_bars
from reports.charts.curves import family_page, slender_page
from reports.charts.page import ChartPage
from reports.charts.table import table_page
from reports.text.sections import describe_bars, describe_shape

FAMILY, DIMENSIONLESS, SLENDER, TABLE = KINDS = "family", "dimensionless", "slender", "table"
ONLY_NEW = "Charts and tables are for new columns, whose bars all count. For an existing one, use capacity."
_USUAL_CAGES = 5
_SAME_CENTRES = "Other bars stand at the centres of the section's own, so larger ones have less cover."


@dataclass(frozen=True)
class Ranges:
    """What is to vary, in mm. An empty list leaves the column's own, or for eccentricities the usual ones."""

    bars: Sequence[Bars] = ()
    sizes: Sequence[tuple[float, float]] = ()
    lengths: Sequence[float] = ()
    eccentricities: Sequence[float] = ()


def refuse_unfit(code: DesignCode, section: SectionData) -> None:
    if reasons := list(code.unfit_materials(section)):
        raise InputError([Fault("section", reason) for reason in reasons])


def usual_family(section: SectionData, units: UnitSystem) -> list[Bars]:
    """The usual bar sizes that fit, and that are nearest to the section's own."""
    own, layout, fitting = section.geometry.bar_sizes[0], layout_of(section), []
    for size in usual_bars(UnitSystem("US") if own.name.startswith("#") else units):
        with suppress(InputError):
            varied(section, layout, None, Bars(size))
            fitting.append(size)
    nearest = sorted(fitting, key=lambda size: abs(size.diameter - own.diameter))[:_USUAL_CAGES]
    return [Bars(size) for size in sorted(nearest, key=lambda size: size.area)]


def _with_bars_placed(page: ChartPage, bars: Sequence[Bars], sections: Sequence[SectionData]) -> ChartPage:
    """The page, saying where the bars stand in the cages that its drawing does not show."""
    notes = [_SAME_CENTRES] if bars and layout_of(page.section) is None else []
    for section in sections if any(each.count for each in bars) else ():
        if (layout := layout_of(section)) and len(layout.counts) == 2:
            cage = f"{describe_shape(section.geometry, page.code.units)}, {describe_bars(section.geometry)}"
            notes.append(f"{cage}: {layout.counts[0]} bars along b and {layout.counts[1]} along h, corners counted.")
    return replace(page, notes=[*dict.fromkeys(notes), *page.notes])


def family(
    code: DesignCode,
    section: SectionData,
    columns: Sequence[tuple[ColumnData, LoadTable]],
    axis: int,
    bars: Sequence[Bars],
) -> ChartPage:
    """The section's own cage and those of `bars`, with the columns' loads."""
    bars, layout, own = bars or usual_family(section, code.units), layout_of(section), section.geometry
    sections = [section]
    for other in (varied(section, layout, None, each) for each in bars):
        areas = np.sort(other.geometry.bar_areas)
        if len(areas) != len(own.bar_areas) or not np.allclose(areas, np.sort(own.bar_areas)):
            sections.append(other)
    cages = [FamilyCage.checked(code, each, columns) for each in sections]
    in_order = sorted(cages, key=lambda cage: cage.section.geometry.steel_area)
    return _with_bars_placed(family_page(code, cages[0], in_order, axis), bars, sections)


def slender(code: DesignCode, column: ColumnData, axis: int, lengths: Sequence[float]) -> ChartPage:
    if reasons := list(code.out_of_scope(column)):
        raise InputError([Fault("column", reason) for reason in reasons])
    return slender_page(code, [with_length(column, each) for each in lengths] or [column], axis)


def table(code: DesignCode, column: ColumnData, axis: int, ranges: Ranges) -> ChartPage:
    layout, columns = layout_of(column.section), list[ColumnData]()
    if column.section.geometry.radius and any(b != h for b, h in ranges.sizes):
        raise InputError([Fault("sizes", "A circle has one size. Give diameters, such as '400, 500 mm'.")])
    as_it_is = (None,)
    for sides, bars in product(ranges.sizes or as_it_is, ranges.bars or as_it_is):
        other = replace(column, section=varied(column.section, layout, sides, bars))
        columns += [with_length(other, each) for each in ranges.lengths] or [other]
    usual = np.array([0, 2, 4, 8]) * (INCH if code.units.name == "US" else 25.0)
    e = np.array(ranges.eccentricities) if ranges.eccentricities else usual
    sections = list(dict.fromkeys(each.section for each in columns))
    return _with_bars_placed(table_page(code, column, columns, axis, e), ranges.bars, sections)
