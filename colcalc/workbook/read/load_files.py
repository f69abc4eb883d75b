"""Which sheets of which files hold the loads and the model, and whose layout they are in."""

import re
from collections.abc import Sequence
from pathlib import Path

from calc.errors import Fault
from colcalc.exports.csi import NEEDED_HEADERS, CsiSheet, count_piers, read_forces
from colcalc.exports.design_summary import SummarySheet, read_design_summary
from colcalc.exports.others import recognise, refuse_model_file
from colcalc.exports.records import LoadSet
from colcalc.exports.staad import StaadSheet, read_end_forces
from colcalc.exports.table_units import table_units
from colcalc.reading.blocks import find_blocks
from colcalc.reading.grid import Grid
from colcalc.reading.headers import Vocabulary
from colcalc.reading.source import Source
from colcalc.workbook.read.loads import read_own_layout
from colcalc.workbook.read.project import ProjectSheet
from colcalc.workbook.schema import LOADS, Sheet

# A whole model's export has these too, and they can be its largest.
_NO_CONCERN = re.compile(
    r"(Element|Design) Forces - (Beams|Braces|Area|Links)|Joint (Displ|React|Drift)", re.IGNORECASE
)


def open_files(paths: Sequence[str | Path]) -> list[Source]:
    for path in paths:
        refuse_model_file(Path(path))
    sources = [Source(path, named=True) for path in paths]
    return list({source.digest: source for source in sources}.values())


def holds_table(grid: Grid | None, sheet: Sheet) -> bool:
    """Whether it has the headers that one of our sheets needs, with rows under them."""
    blocks = find_blocks(grid, Vocabulary(sheet.fields)).blocks if grid else []
    return any(block.rows and set(sheet.needed) <= set(block.columns) for block in blocks)


def read_loads(
    sources: Sequence[Source], project: ProjectSheet, columns: set[str], own_workbook: bool = False
) -> LoadSet:
    """Reads the loads from the Loads sheet.

    In separate files, they come from any sheet that holds loads, column forces or the model.
    """
    grids = [grid for source in sources for grid in _sheets_to_read(source, own_workbook)]
    summaries = [each for grid in grids if (each := SummarySheet.of(grid))]
    apart = [each.grid for each in summaries if each.is_alone and not _has_loads(each.grid)]
    if apart and any(map(_has_loads, grids)):  # with no loads, a summary stays, to be named in the fault
        grids = [grid for grid in grids if not any(grid is each for each in apart)]
    units = project.values.get("model_units")
    found = LoadSet(is_export=True, given_units=table_units(units) if units else None)
    for grid in grids:
        found.model.add(grid)
    for summary in summaries:
        found.model.rows_read[summary.grid.label] |= {block.header for block in summary.blocks}
    staad = list(filter(None, map(StaadSheet.of, grids)))
    sheets = [CsiSheet.of(grid) for grid in grids if not any(grid is each.grid for each in staad)]
    if exports := [each for each in sheets if each.has_column_forces] or staad:
        read = [each.grid for each in exports]
        read_forces([each for each in exports if isinstance(each, CsiSheet)], found)
        read_end_forces([each for each in exports if isinstance(each, StaadSheet)], found)
        found.warnings += [
            f"{each.grid.label} is another program's, and is not read." for each in staad if exports is not staad
        ]
        if piers := sum(map(count_piers, sheets)):
            found.piers = piers
            found.warnings.append(f"Piers, which are left out as colcalc checks no walls: {piers}.")
        if "axial_sign" in project.values:
            found.notes.append("Axial sign is not used: the force table has its program's own signs.")
    else:
        typed = [each.grid for each in sheets if len(sheets) == 1 or holds_table(each.grid, LOADS)]
        if fault := _why_no_loads(sources, sheets, typed, found, own_workbook):
            return LoadSet(model=found.model, faults=[fault])
        found, read = read_own_layout(typed[0], project, columns), typed
        if units and not project.values.get("force_table"):
            found.warnings.append("Model units is not used: the loads are in our own layout, with their own units.")
    for source in sources:
        found.warnings += [] if own_workbook else _unread(source, read)
        found.warnings += source.warnings
    lengths = (each.length if each else None for each in (found.table_units, found.given_units))
    found.design_summary = read_design_summary(summaries, *lengths)
    found.warnings += found.design_summary.warnings
    found.notes += found.design_summary.notes
    return found


def _has_loads(grid: Grid) -> bool:
    return CsiSheet.of(grid).has_column_forces or holds_table(grid, LOADS)


def _sheets_to_read(source: Source, own_workbook: bool) -> list[Grid]:
    named = source.find(LOADS.name)
    if named and (own_workbook or named.rows):
        return [named]
    names = [] if own_workbook else source.sheet_names
    return [source.grid(name) for name in names if len(names) == 1 or not _NO_CONCERN.match(name)]


def _why_no_loads(
    sources: Sequence[Source], sheets: Sequence[CsiSheet], typed: Sequence[Grid], found: LoadSet, own_workbook: bool
) -> Fault | None:
    is_ours = len(typed) == 1 and holds_table(typed[0], LOADS)
    if not is_ours and (known := next(filter(None, (recognise(each.grid) for each in sheets)), None)):
        return known
    if len(typed) == 1 and (is_ours or not found.model.tables):
        lacking = any(each.grid is typed[0] and each.has_force_headers for each in sheets)
        return Fault(typed[0].label, NEEDED_HEADERS) if lacking else None
    remedy = (
        "Add a sheet named Loads, or give --loads FILE."
        if own_workbook
        else "Name one sheet Loads, or export the column or frame forces."
    )
    return Fault(" + ".join(source.path.name for source in sources), f"It has no one table of loads. {remedy}")


def _unread(source: Source, read: Sequence[Grid]) -> list[str]:
    names = [name for name in source.sheet_names if any(source.has_given(name, grid) for grid in read)]
    by_name = source.resembling(LOADS.name) if source.find(LOADS.name) else []
    others = [name for name in source.sheet_names if name not in names and not _NO_CONCERN.match(name)]
    unread = [name for name in others if name in by_name or holds_table(source.glance(name), LOADS)]
    only = f"only {', '.join(names)} is read, not " if names else "no loads are read from "
    return [f"{source.path.name}: {only}{', '.join(unread)}."] if unread else []


def add_typed(found: LoadSet, typed: LoadSet) -> None:
    """Adds the workbook's own Loads, beside those of its force table."""
    for name, member in typed.members.items():
        if (exported := found.members.setdefault(name, member)) is not member:
            exported.loads, exported.faults = member.loads, exported.faults + member.faults
            exported.warnings, exported.assumptions = (
                exported.warnings + member.warnings,
                exported.assumptions + member.assumptions,
            )
    for name, rows in typed.cases.items():
        found.count(name, "", rows.nature, rows.rows)
    for name, faults in typed.faults_by_name.items():
        found.faults_by_name[name] += faults
    found.faults, found.warnings = found.faults + typed.faults, found.warnings + typed.warnings
    found.notes += typed.notes
