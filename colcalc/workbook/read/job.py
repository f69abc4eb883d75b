"""A whole job read from its files: every column with its loads, or with its faults."""

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import TypeAlias

from calc.errors import Fault, InputError
from calc.inputs.entries import key_of
from codes.checking.interface import DesignCode
from codes.register import CODES, option_entries
from colcalc.exports.records import LoadSet
from colcalc.loading.loader import Loader
from colcalc.loading.plan import LoadPlanner
from colcalc.project import read_logo, title_block
from colcalc.reading.patterns import NameIndex
from colcalc.reading.source import Source
from colcalc.reading.table import Table
from colcalc.workbook.read.columns import ColumnRow, read_columns, refuse_unfit_cells
from colcalc.workbook.read.combinations import read_combinations, sheets_of_combinations
from colcalc.workbook.read.load_files import add_typed, holds_table, open_files, read_loads
from colcalc.workbook.read.members import LoadedRow, attach_loads
from colcalc.workbook.read.model_comparison import compare_with_model
from colcalc.workbook.read.places import Places, places_of
from colcalc.workbook.read.plausibility import doubt_the_sign, doubts
from colcalc.workbook.read.project import ProjectSheet, read_project
from colcalc.workbook.read.settings import find_settings, is_title_field, reads_as
from colcalc.workbook.read.shapes import NamedShapes, read_shapes
from colcalc.workbook.read.tables import InputTable, read_table
from colcalc.workbook.schema import (
    CASES,
    COLUMNS,
    COMBINATIONS,
    LOADS,
    PROJECT,
    PROJECT_DEFAULTS,
    SOURCE_HEADERS,
    SOURCES,
    TABLES,
)
from colcalc.workbook.unread.stray_cells import names_in
from reports.project import JobRemarks, TitleBlock

_FAULTS_ON_A_SHEET = 25
Paths: TypeAlias = str | Path | Iterable[str | Path] | None


@dataclass
class Job:
    source: Source
    table: Table
    project: ProjectSheet
    code: DesignCode
    title: TitleBlock
    columns: list[LoadedRow]
    remarks: JobRemarks
    files: list[Path]
    places: Places


def paths_of(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else list(map(Path, paths or ()))


def read_job(
    workbook: str | Path,
    loads: Paths = None,
    cases: Sequence[str] = (),
    only: Sequence[str] = (),
    choosing_bars: bool = False,
    opening: Callable[[Path], None] = lambda path: None,
) -> Job:
    """Raises InputError only where there is no column to report on. `opening` is told of the files that it names."""
    source, notes = Source(workbook), list[str]()
    project, shapes, own, rows = _read_sheets(source, notes, choosing_bars)
    others = open_files(paths_of(loads) or _remembered(project, source, opening))
    found = _read_all_loads(source, others, project, rows, remembered=not paths_of(loads))
    kinds, written = read_combinations(source, project, found)
    patterns = cases or project.values.get("cases", ())
    plan = LoadPlanner(found, kinds, written, patterns, "--cases" if cases or not patterns else "Cases to check").plan()
    found.faults += [
        Fault("The force table", text) for case, text in plan.unaccounted.items() if found.cases[case].is_exported
    ]
    code = project.code()
    if not code.asks_for("sustained") and (lasting := [e for e in kinds.rows if e.sustained is not None]):
        found.warnings.append(
            f"{lasting[0].where}: Its Sustained is not used under {code.name}. Check Code, or clear it."
        )
    refuse_unfit_cells(rows, own.table, code)
    columns = attach_loads(rows, Loader(found, plan, code), own.table)
    compare_with_model(columns, found, plan, own.table, code)
    if "axial_sign" not in project.values:
        typed = [each for each in columns if not any(found.members[name].is_exported for name in each.members)]
        doubt_the_sign(typed, code, others[0].path.name if others and not found.is_export else LOADS.name)
    notes += found.notes
    if only:
        columns = _only(columns, only)
        project.warnings.append(f"Only these columns were run: {', '.join(only)}.")

    faults = _settle_faults(columns, [project.faults, own.leftovers.faults, found.faults])
    for each in columns:
        if "code" not in project.values and not project.faults:
            each.assumptions.append(f"The code is {code.name}, as the workbook names none.")
        if each.row.column and each.loads and not each.faults:
            each.row.warnings += doubts(each.row.column, each.loads, code.units)
    # A fault in a shape that no column uses stops nothing, but is still told.
    of_shapes = chain(shapes.faults, *(shape.faults for shape in shapes.by_name.values()))
    idle = [] if only else [text for text in map(str, of_shapes) if text not in faults]
    files = list(dict.fromkeys(each.path for each in (source, *others)))
    places = places_of(columns, found, project.values.get("storeys", ()), code.units)
    title = _title(project, code, [source, *others], files, opening)
    warnings = project.warnings + own.leftovers.warnings + shapes.warnings + idle + found.warnings
    remarks = JobRemarks(tuple(faults), tuple(dict.fromkeys(warnings)), tuple(notes))
    return Job(source, own.table, project, code, title, columns, remarks, files, places)


def _remembered(project: ProjectSheet, source: Source, opening: Callable[[Path], None]) -> list[Path]:
    paths = [source.path.parent / name.replace("\\", "/") for name in project.values.get("force_table", ())]
    for path in paths:
        opening(path)
    if missing := [path for path in paths if not os.path.isfile(path)]:
        grid, *place = project.places["force_table"]
        raise InputError(
            [Fault(grid.at(*place), f"There is no file {missing[0]}. Correct Force table, or give --loads.")]
        )
    return paths


def _read_all_loads(
    source: Source, others: Sequence[Source], project: ProjectSheet, rows: Sequence[ColumnRow], remembered: bool
) -> LoadSet:
    """--loads takes the place of the Loads sheet; a force table that the job remembers stands beside it."""
    names = {row.name.casefold() for row in rows}
    found = read_loads(others or [source], project, names, own_workbook=not others)
    if others and holds_table(source.find(LOADS.name), LOADS) and not remembered:
        found.notes.append("The workbook's own Loads sheet is not used.")
    elif others and remembered and (grid := source.find(LOADS.name)) and len(grid.rows) > 1:
        typed = read_loads([source], project, names, own_workbook=True)
        if typed.is_export or not found.is_export:
            problem = "Only typed cases may stand here beside an exported Force table. Clear one of the two."
            found.faults.append(Fault(grid.label, problem))
        else:
            add_typed(found, typed)
    return found


def _read_sheets(
    source: Source, notes: list[str], choosing_bars: bool
) -> tuple[ProjectSheet, NamedShapes, InputTable, list[ColumnRow]]:
    """All of the workbook but its loads."""
    grid = None if source.is_csv else source.find(COLUMNS.name)
    if grid is None:
        remedy = "Start a workbook with: colcalc new job.xlsx. A force table goes after --loads."
        raise InputError([Fault(str(source.path), f"It has no sheet named Columns. {remedy}")])
    settings = source.find(PROJECT.name) or next(map(source.grid, source.resembling(PROJECT.name)), None)
    project = read_project(settings)
    _look_over_other_sheets(source, project, settings.name if settings else "")
    shapes = read_shapes(source.find("Outlines"), source.find("Bars"), project)
    own = read_table(grid, COLUMNS, project)
    rows = read_columns(own.table, shapes, project.for_every_column, notes, choosing_bars)
    if not rows:
        faults = [*own.table.faults, *(fault for block in own.table.blocks for fault in block.faults)]
        raise InputError([*project.faults, *(faults or [Fault(grid.label, "It lists no column. Add a row for each.")])])
    by_name = own.leftovers.faults_by_name
    for row in rows:  # a faulty row that names another column may be that one's, out of place
        for name in names_in(grid.filled(own.table.place(row.row)), own.names) if row.faults else ():
            by_name[name] += row.faults if name != row.name.casefold() else []
    for row in rows:
        row.shared_faults.append(by_name.get(row.name.casefold(), []))
    return project, shapes, own, rows


def _look_over_other_sheets(source: Source, project: ProjectSheet, settings_sheet: str) -> None:
    """They are not read. One that holds a table of ours is told; one that holds a setting we lack is a fault."""
    ours = {key_of(sheet.name).removesuffix("s") for sheet in TABLES if sheet not in (COMBINATIONS, CASES)}
    ours |= {key_of(grid.name).removesuffix("s") for grid in sheets_of_combinations(source) if grid}
    for name in (name for name in source.sheet_names if not is_sources_sheet(source, name)):
        if name == settings_sheet or key_of(name).removesuffix("s") in ours:
            if not key_of(name).startswith("load") and holds_table(source.grid(name), LOADS):
                project.faults.append(Fault(name, "This sheet holds a table of loads. Move it to Loads."))
            continue
        grid = source.glance(name)
        for sheet in (COLUMNS, LOADS):
            if name in source.resembling(sheet.name) or holds_table(grid, sheet):
                advice = f"If it belongs to the job, move its rows to {sheet.name}."
                project.warnings.append(f"The sheet '{name}' is not read. {advice}")
        for each in find_settings({n: grid.filled(n) for n in range(min(len(grid.rows), 100))}) if grid else ():
            if grid and _differs(project, each.field, each.value, each.unit):
                problem = f"'{PROJECT.fields[each.field].header}' is not read on this sheet. Give it on Project."
                if each.field in project.values:
                    project.warnings.append(f"{grid.at(*each.at)}: {problem}")
                else:
                    project.faults.append(Fault(grid.at(*each.at), problem))


def _differs(project: ProjectSheet, name: str, value: object, unit: str) -> bool:
    if value is None or is_title_field(name) or name in ("units", "format") or not reads_as(name, value, unit):
        return False
    chosen = PROJECT_DEFAULTS | project.values
    of_another_code = name in option_entries() and name not in CODES[chosen["code"]].Options.entries()
    return not of_another_code and PROJECT.fields[name].read(value, unit) != chosen.get(name)


def _settle_faults(columns: Sequence[LoadedRow], on_all: Sequence[Sequence[Fault]]) -> dict[str, None]:
    """Gives each column the first few of its faults, and returns all of them, each once."""
    everything: dict[int, Sequence[Fault]] = {}
    for each in columns:
        lists = {id(faults): faults for faults in (each.row.faults, *each.row.shared_faults, *on_all) if faults}
        everything |= lists
        each.faults = tuple(_first_few(list(lists.values())))
        each.row.faults, each.row.shared_faults = [], []  # a row goes to a worker, and these need not
    return dict.fromkeys(str(fault) for faults in everything.values() for fault in faults)


def _first_few(lists: Sequence[Sequence[Fault]]) -> Iterator[str]:
    yield from dict.fromkeys(map(str, islice(chain(*lists), _FAULTS_ON_A_SHEET)))
    if (more := sum(map(len, lists)) - _FAULTS_ON_A_SHEET) > 0:
        yield f"And {more} more faults; the summary's Notes list them all."


def _title(
    project: ProjectSheet,
    code: DesignCode,
    sources: Sequence[Source],
    files: Sequence[Path],
    opening: Callable[[Path], None],
) -> TitleBlock:
    logo, source = "", sources[0]
    if "logo" in project.values:
        opening(path := source.path.parent / project.values["logo"].replace("\\", "/"))
        try:
            logo = read_logo(path)
        except InputError as error:
            project.warnings.append(f"Project: {error}")
    digests = "".join(each.digest for each in sources)
    digest = hashlib.sha256(digests.encode()).hexdigest() if sources[1:] else digests
    return title_block(project.values, code.units.name, " + ".join(path.name for path in files), digest, logo)


def _only(columns: Sequence[LoadedRow], only: Sequence[str]) -> list[LoadedRow]:
    names = {each.row.name for each in columns}
    index = NameIndex(names)
    chosen = {wanted: [wanted] if wanted in names else index.matching(wanted) for wanted in only}
    if unknown := [wanted for wanted, some in chosen.items() if not some]:
        raise InputError(
            Fault("--only", f"'{wanted}' is not in Columns. Check its spelling; for a comma in a name, type ?.")
            for wanted in unknown
        )
    kept = set(chain(*chosen.values()))
    return [each for each in columns if each.row.name in kept]


def is_sources_sheet(source: Source, name: str) -> bool:
    grid = source.glance(name) if name == SOURCES else None
    return bool(grid and grid.rows and grid.rows[0][: len(SOURCE_HEADERS)] == SOURCE_HEADERS)
