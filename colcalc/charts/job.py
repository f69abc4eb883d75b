"""`colcalc chart`: charts and tables for each distinct section of a job."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from calc.errors import Fault, InputError, NotSolvedError
from calc.plain import ColumnData, LoadTable
from codes.checking.interface import DesignCode
from colcalc.charts import pages
from colcalc.charts.arguments import read_axis
from colcalc.charts.pages import DIMENSIONLESS, FAMILY, KINDS, SLENDER, TABLE, Ranges
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.digests import digest
from colcalc.jobs.plan import engine_for
from colcalc.jobs.workers import Progress
from colcalc.reading.source import WorkbookLike
from colcalc.workbook.read.job import Paths, read_job
from reports.charts.curves import dimensionless_page
from reports.charts.page import ChartPage, charts_html
from reports.charts.workbook import write_charts
from reports.output_folder import OutputFolder
from reports.printing.pages import PageSetup, read_overrides
from reports.printing.pdf import NO_ENGINE, print_pages

LoadedColumns = list[tuple[ColumnData, LoadTable]]


@dataclass(frozen=True)
class JobCharts:
    """The files that were written. `faults` say what was left out of them."""

    files: tuple[Path, ...]
    count: int
    faults: tuple[str, ...]
    warnings: tuple[str, ...]


def chart_job(
    workbook: WorkbookLike,
    out: Path,
    ranges: Ranges,
    *,
    kinds: Names = None,
    axis: str | None = None,
    loads: Paths = None,
    cases: Names = None,
    only: Names = None,
    pdf_engine: str = "auto",
    templates: Path | None = None,
    progress: Progress | None = None,
) -> JobCharts:
    """Writes charts.pdf and charts.xlsx to `out`."""
    wanted, about = split_names(kinds) or KINDS, None if axis is None else read_axis(axis)
    if unknown := [kind for kind in wanted if kind not in KINDS]:
        raise InputError([Fault("kind", f"'{unknown[0]}' is not a kind of chart. Use {', '.join(KINDS)}.")])
    job, overrides = read_job(workbook, loads, split_names(cases), split_names(only)), read_overrides(templates)
    engine, no_pdf = engine_for(job, pdf_engine, bool(overrides))
    faults, groups = list(job.remarks.faults), dict[str, LoadedColumns]()
    for each in job.columns:
        if each.faults or each.column is None or each.loads is None:
            faults.append(" ".join([f"{each.name} is left out.", *each.faults]))
        elif each.column.inputs.existing:
            faults.append(f"{each.name} is left out. {pages.ONLY_NEW}")
        else:
            key = digest(replace(each.column.section, given=frozenset()), each.column.section.grades, rounded=True)
            groups.setdefault(key, []).append((each.column, each.loads))

    made, assumed = list[ChartPage](), {each.name: each.assumptions for each in job.columns}
    for done, group in enumerate(groups.values(), start=1):
        for kind, make in _pages(job.code, group, about, ranges):
            try:
                if kind in wanted:
                    pages.refuse_unfit(job.code, group[0][0].section)
                    page = make()
                    in_reading = [text for column, _ in group for text in assumed[column.name] if kind == FAMILY]
                    made.append(replace(page, assumptions=[*dict.fromkeys([*page.assumptions, *in_reading])]))
            except (InputError, NotSolvedError) as error:
                faults.append(f"{group[0][0].name} has no {kind} page. {error}")
        if progress:
            progress(done, len(groups))
    if not made:
        raise InputError("\n".join(dict.fromkeys(faults)) or "The job has no columns to chart.")
    if some := split_names(cases):
        said = f"Only these load cases are drawn and checked: {', '.join(some)}."
        made = [replace(page, warnings=[said, *page.warnings]) if page.table else page for page in made]
    made[0] = replace(made[0], warnings=[*dict.fromkeys(faults), *made[0].warnings])

    names = ["charts.html" if engine == NO_ENGINE else "charts.pdf", "charts.xlsx"]
    with OutputFolder(out, "chart", names, job.files).writing() as folder:
        html = charts_html(made, PageSetup(job.title, overrides, engine))
        folder.path(names[0]).write_bytes(print_pages(html, engine))
        write_charts(folder.path(names[1]), made, job.title)
    of_columns = (f"{each.name}: {text}" for each in job.columns for text in each.warnings)
    warnings = tuple(filter(None, (*job.remarks.warnings, *of_columns, no_pdf, *folder.warnings)))
    return JobCharts(tuple(out / name for name in names), len(made), tuple(dict.fromkeys(faults)), warnings)


def _pages(
    code: DesignCode, group: LoadedColumns, axis: int | None, ranges: Ranges
) -> Iterator[tuple[str, Callable[[], ChartPage]]]:
    """The pages of one section. Those that need a column take the longest."""
    column = max((column for column, _ in group), key=lambda each: max(each.lengths))
    section = column.section
    about = _most_bent(group) if axis is None else axis
    yield FAMILY, partial(pages.family, code, section, group, about, ranges.bars)
    yield DIMENSIONLESS, partial(dimensionless_page, code, section, about)
    yield SLENDER, partial(pages.slender, code, column, about, ranges.lengths)
    bars = ranges.bars or pages.usual_family(section, code.units)
    yield TABLE, partial(pages.table, code, column, about, replace(ranges, bars=bars))


def _most_bent(group: LoadedColumns) -> int:
    """The axis with the greater end moment for the section's depth."""
    geometry = group[0][0].section.geometry
    moments = np.max([np.abs(loads.end_moments).max(axis=(1, 2), initial=0) for _, loads in group], axis=0)
    return int(np.argmax(moments / [geometry.depth, geometry.width]))
