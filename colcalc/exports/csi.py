"""Force tables exported by ETABS and SAP2000: whose each row is, and of which case."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.errors import Fault
from calc.inputs.entries import Entry, Measure, key_of
from calc.inputs.names import Common, Name
from calc.models.load import MAX_FORCE, MAX_MOMENT
from calc.units import FORCE, LENGTH, MOMENT
from colcalc.exports.records import CaseType, LoadSet, MemberLoads
from colcalc.exports.stations import MAX, MIN, SPECTRUM, ForceRows, StepKey
from colcalc.exports.table_units import NO_UNITS, TableUnits
from colcalc.reading import limits
from colcalc.reading.blocks import Block, SheetLayout, find_blocks
from colcalc.reading.grid import Grid
from colcalc.reading.headers import Vocabulary
from colcalc.reading.table import Table
from colcalc.reading.titles_and_notes import unexplained_numbers

_FIELDS: dict[str, Entry] = {
    "storey": Name("Story", "", aliases=("Storey",)),
    "column": Name("Column", ""),
    "frame": Name("Frame", ""),
    "unique": Name("Unique Name", ""),
    "case": Name("Output Case", ""),
    "case_or_combination": Name("Load Case/Combo", ""),
    "load": Name("Load", ""),  # ETABS 9's
    "design_case": Name("Combo", ""),
    "type": Entry("Case Type", ""),
    "step": Entry("Step Type", ""),
    "number": Name("Step Number", "", aliases=("StepNum",)),
    "station": Measure("Station", "", LENGTH, -limits.STATION, limits.STATION, aliases=("Loc",)),
    "element_station": Measure("Elem Station", "", LENGTH, -limits.STATION, limits.STATION),
    "P": Measure("P", "", FORCE, -MAX_FORCE, MAX_FORCE),
    "M3": Measure("M3", "", MOMENT, -MAX_MOMENT, MAX_MOMENT),
    "M2": Measure("M2", "", MOMENT, -MAX_MOMENT, MAX_MOMENT),
    "V3": Measure("V3", "", FORCE, -MAX_FORCE, MAX_FORCE),
    "V2": Measure("V2", "", FORCE, -MAX_FORCE, MAX_FORCE),
    "T": Measure("T", "", MOMENT, -MAX_MOMENT, MAX_MOMENT),
}
_ANALYSIS_CASES = ("case", "case_or_combination", "load")
_MEASURES = ("station", "P", "M3", "M2")
_OPTIONAL = ("V3", "V2", "T")
NEEDED_HEADERS = "A force table needs Column or Frame, Output Case, Station, P, M2 and M3. Export it again with them."
_OTHER_MEMBERS = {"beam", "brace", "pier", "spandrel", "joint", "link"}
_STAND_IN = TableUnits("N", "m")  # to list the members and cases of a table with no units; its fault stops them all
_STRAYS_LISTED = 20
_MODE_NAME = re.compile(r"^modal\b|\bmode\b", re.IGNORECASE)
_MODE_TYPES = ("linmodeigen", "linmodritz", "linmodal", "linbuckling", "modal")
_OLD_STEP = re.compile(r"(.*?)(?: (Max|Min))?", re.IGNORECASE)
_DESIGN_STEP = re.compile(r"(.*?)(-\d+)?")
_SIGNS = Common(
    "From the force table: compression is made positive, M_x = M3 and M_y = M2, so +y is local 2 and +x is local 3. "
    "V_y = V2, V_x = V3 and T are each the greatest along the member."
)


@dataclass(frozen=True)
class CsiSheet:
    """A sheet, laid out by an analysis program's headers."""

    grid: Grid
    layout: SheetLayout

    @classmethod
    def of(cls, grid: Grid) -> "CsiSheet":
        return cls(grid, find_blocks(grid, Vocabulary(_FIELDS), _MEASURES))

    @property
    def has_column_forces(self) -> bool:
        return any(map(_is_column_forces, self.layout.blocks))

    @property
    def has_force_headers(self) -> bool:
        """Whether it has forces by station, but not ones that can be read."""
        return any({"station", "M3"} <= set(block.columns) for block in self.layout.blocks)


def _is_column_forces(block: Block) -> bool:
    """Whether a block holds column or frame forces by station; not, say, a table of beam or pier forces."""
    named = set(block.columns)
    has_cases = named & {"case", "case_or_combination"} or ("M3" in named and named & {"design_case", "load"})
    return bool(named & {"column", "frame"} and has_cases and {"station", "P"} <= named)


def _is_for_design(block: Block) -> bool:
    return not set(_ANALYSIS_CASES) & set(block.columns)


def _account_for_the_rest(export: CsiSheet, found: LoadSet) -> None:
    """Reports what the sheet holds besides its column forces. Another table's cells are never echoed."""
    grid, layout = export.grid, export.layout
    model_rows = found.model.rows_read[grid.label]
    for block in (block for block in layout.blocks if not _is_column_forces(block) and block.header not in model_rows):
        headers = {key_of(header) for header in block.headers if header is not None}
        if headers & _OTHER_MEMBERS or not ("P" in block.columns and {"M2", "M3", "column"} & set(block.columns)):
            found.notes.append(f"{grid.row_at(block.header)}: This table is not of column forces, so it is left out.")
        else:
            found.faults.append(Fault(grid.row_at(block.header), f"This table cannot be read. {NEEDED_HEADERS}"))
    for title, rows in ((title, rows) for title, rows in layout.others.items() if title + 1 not in model_rows):
        numeric = [bool(unexplained_numbers(grid.filled(row))) for row in rows]
        of_columns = re.search(r"forces.*(column|frame)|column forces", str(grid.filled(title)[0][1]), re.IGNORECASE)
        if any(numeric) and (of_columns or numeric[0]):
            found.faults.append(Fault(grid.row_at(title), f"This table has no header row. {NEEDED_HEADERS}"))
        elif any(numeric):
            found.notes.append(f"{grid.row_at(title)}: This table is not of column forces, so it is left out.")
    strays = [(row, grid.filled(row)) for row in layout.loose]
    for block in filter(_is_column_forces, layout.blocks):
        unheaded = [column for column, header in enumerate(block.headers) if header is None]
        for row in block.rows if unheaded else ():
            strays.append((row, [(n, cell) for n in unheaded if (cell := grid.rows[row][n]) is not None]))
    for row, cells in strays:
        if len(numbers := unexplained_numbers(cells)) > 1:
            problem = "These numbers could be forces, but they have no header. Move them under one, or delete them."
            found.faults.append(Fault(grid.at(row, numbers[0][0]), problem))
        elif numbers and len(found.warnings) < _STRAYS_LISTED:
            found.warnings.append(f"{grid.at(row, numbers[0][0])}: This cell has no header, so it was not read.")


def read_forces(exports: Sequence[CsiSheet], found: LoadSet) -> None:
    """Reads the analysis's forces; failing those, the design forces, which repeat them."""
    tables = [(each.grid, block) for each in exports for block in filter(_is_column_forces, each.layout.blocks)]
    has_analysis = not all(_is_for_design(block) for _, block in tables)
    rows, unmeasured = ForceRows(), list[MemberLoads]()
    for export in exports:
        _account_for_the_rest(export, found)
    for grid, block in tables:
        if has_analysis and _is_for_design(block):
            found.notes.append(f"{grid.row_at(block.header)}: Design forces are left out, as the analysis's are there.")
            continue
        units = _supply_units(grid, block, found)
        if table := _sound_table(grid, block, found):
            _read_rows(table, block, found, rows)
        for member in (member for member in found.members.values() if units and grid.label in member.tables):
            if units is _STAND_IN:
                unmeasured.append(member)
            elif units and (said := _about_the_units(units)) not in member.assumptions:
                member.assumptions.append(said)
    rows.settle(found)
    for member in unmeasured:
        member.span = 0.0


def _supply_units(grid: Grid, block: Block, found: LoadSet) -> TableUnits | None:
    """Gives units to a table that states none. Later versions export in any units, whatever the model's own are."""
    if block.units or block.unusable:
        if found.given_units:
            found.warnings.append(f"Model units is not used for {grid.label}, which states its own.")
        return None
    is_version_9 = "load" in block.columns
    units = found.table_units if is_version_9 else found.given_units
    if units:
        found.notes.append(f"{grid.label} is read in {units.force} and {units.length}, from {units.origin}.")
    elif is_version_9:
        units = _STAND_IN
        found.faults.append(Fault(grid.row_at(block.header), NO_UNITS))
    for name in block.columns if units else ():
        if units and isinstance(entry := _FIELDS[name], Measure):
            block.units[name] = units.of(entry.kind)
    return units


def _about_the_units(units: TableUnits) -> Common:
    return Common(
        f"The force table states no units. They are taken as {units.force} and {units.length}, from {units.origin}."
    )


def _sound_table(grid: Grid, block: Block, found: LoadSet) -> Table | None:
    table = Table(grid, _FIELDS, [block])
    table.require_headers(block, _MEASURES)
    if not block.faults and (missing := [name for name in _MEASURES if name not in block.units]):
        headers = ", ".join(_FIELDS[name].header for name in missing)
        problem = f"No unit is given for {headers}. Keep the export's units row under the headers, or give Model units."
        block.faults.append(Fault(grid.at(block.header, block.columns[missing[0]]), problem))
    found.faults += block.faults
    return None if block.faults else table


def _numbers(table: Table, block: Block, found: LoadSet) -> Array:
    """A table's stations and forces, as `ForceRows` takes them.

    Of two rows at one station, the end of an element comes first.
    """
    station, P, M3, M2 = map(table.numbers, _MEASURES)
    within = table.numbers("element_station") if "element_station" in block.units else 0 * station
    return np.array([station, -within, -P, M3, M2, *(_if_given(table, block, name, found) for name in _OPTIONAL)])


def _read_rows(table: Table, block: Block, found: LoadSet, rows: ForceRows) -> None:
    grid, label = table.grid, "frame" if "frame" in table.columns else "column"
    case_field = next(name for name in (*_ANALYSIS_CASES, "design_case") if name in table.columns)
    numbers = _numbers(table, block, found)
    incomplete = np.isnan(numbers[[0, 2, 3, 4]].sum(axis=0))
    owners = [table.values(name, fill_down=True) for name in ("storey", label)]
    texts = [table.values(name) for name in ("unique", case_field, "type", "step", "number")]
    named_as_bounds = _named_as_bounds(table, case_field)
    steps: dict[tuple, tuple[StepKey, CaseType | None]] = {}
    counts: Counter[tuple] = Counter()
    kept, names, keys = [], [], []
    for row, (storey, own, unique, *cells) in enumerate(zip(*owners, *texts, strict=True)):
        if own is None or cells[0] is None:
            if not table.row_faults.get(row) and not unexplained_numbers(grid.filled(table.place(row))):
                continue  # a closing line of text
            table.require(row, label if own is None else case_field)
            found.faults += table.row_faults[row]
            continue
        name = f"{storey}/{own}" if storey else own
        if (member := found.members.get(name)) is None:
            member = found.members[name] = MemberLoads(table.at(row, label), is_exported=True, assumptions=[_SIGNS])
            member.storey, member.label, member.unique_name = storey or "", own, unique or ""
            member.unsure_signs = (case_field == "design_case",) * 2
        member.tables.add(grid.label)
        if (described := tuple(cells)) not in steps:
            steps[described] = _step(case_field, "type" in table.columns, cells[0] in named_as_bounds, *cells)
        key, nature = steps[described]
        counts[described] += 1
        if nature is None:
            continue
        for measure in _MEASURES if incomplete[row] else ():
            table.require(row, measure)
        member.warnings += table.row_warnings.get(row, ())
        if faults := table.row_faults.get(row):  # it may be another member's row, slipped sideways
            member.mentions |= {cell for _, cell in grid.filled(table.place(row))[:4] if type(cell) is str}
            member.case_faults[key.case] += faults
        if not incomplete[row]:
            kept.append(row)
            names.append(name)
            keys.append(key)
    for described, (key, nature) in steps.items():
        if nature is None:
            found.modes[key.case] += counts[described]
        else:
            case = found.count(key.case, key.number, nature, counts[described])
            case.has_bounds, case.is_for_design = case.has_bounds or bool(key.bound), case_field == "design_case"
            case.tables.add(grid.label)
    rows.add(grid, names, keys, np.array(grid.indices)[block.rows][kept], numbers[:, kept])
    found.notes.append(f"Read {len(table)} rows for {len(set(names))} members from {grid.label}.")


def _if_given(table: Table, block: Block, name: str, found: LoadSet) -> Array:
    if name in block.columns and name not in block.units:
        found.warnings.append(
            f"{table.grid.at(block.header, block.columns[name])}: {name} has no unit, so it is not read."
        )
        return np.full(len(table), np.nan)
    return table.numbers(name)


def split_old_case(text: str) -> tuple[str, str]:
    """A case's name, and its bound if it has one. ETABS 17 ends a case's name with its Max or Min."""
    parts = _OLD_STEP.fullmatch(text)
    return (parts[1], parts[2] or "") if parts else (text, "")


def _named_as_bounds(table: Table, case_field: str) -> set[str]:
    """The cases whose Max or Min is in their name. Where Case Type is given, the name may be the user's own."""
    names = {name: split_old_case(name) for name in set(table.values(case_field)) if name}
    if case_field == "case_or_combination" or not {"type", "step"} & set(table.columns):
        return set(names)
    bounds = Counter(stem for stem, bound in names.values() if bound)
    return set() if "step" in table.columns else {name for name, (stem, _) in names.items() if bounds[stem] == 2}


def count_piers(export: CsiSheet) -> int:
    """The number of piers in its tables of pier forces."""
    piers = set()
    for block in export.layout.blocks:
        headers = [key_of(header or "") for header in block.headers]
        if "pier" in headers and "P" in block.columns:
            places = [block.columns.get("storey", n := headers.index("pier")), n]
            piers |= {tuple(export.grid.rows[row][place] for place in places) for row in block.rows}
    return len({each for each in piers if each[-1] is not None})


def _step(
    case_field: str, has_types: bool, is_bound: bool, case: str, kind: str | None, step: str | None, number: str | None
) -> tuple[StepKey, CaseType | None]:
    """A row's step, and the nature of its case. A mode has no nature."""
    if case_field == "design_case" and (parts := _DESIGN_STEP.fullmatch(case)):
        return StepKey(parts[1], parts[2] or "", ""), CaseType.COMBINATION
    if is_bound:
        case, ending = split_old_case(case)
        step = ending or step
    step = key_of(step or "")
    if has_types:
        nature = _nature(key_of(kind or ""))
    else:
        nature = None if _MODE_NAME.search(case) else CaseType.UNTOLD
    bound = step if step in (MAX, MIN) else ""
    if nature is CaseType.SPECTRUM:
        bound = SPECTRUM
    return StepKey(case, "" if number in (None, "0") else number or "", bound), None if step == "mode" else nature


def _nature(case_type: str) -> CaseType | None:
    """The nature of a case, from its Case Type; None for a mode.

    A type that we do not know is checked as a combination, not dropped.
    """
    if case_type.startswith(_MODE_TYPES):
        return None
    if case_type.startswith(("linresp", "resp")):
        return CaseType.SPECTRUM
    if case_type.startswith("non"):
        return CaseType.NONLINEAR
    return CaseType.STATIC if case_type.startswith(("lin", "hyper", "static")) else CaseType.COMBINATION
