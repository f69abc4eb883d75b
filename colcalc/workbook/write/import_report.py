"""What `new --from` tells the engineer: what it found, which cells are left, and what to export next time."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from calc.errors import Fault
from codes.checking.interface import DesignCode
from colcalc.exports import model_tables as forms
from colcalc.exports.records import LoadSet
from colcalc.loading.joining import members_of
from colcalc.loading.plan import LoadPlan, listed
from colcalc.loading.storeys import storeys
from colcalc.workbook.read.columns import BAR_CELLS
from colcalc.workbook.schema import COLUMNS, FOR_EVERY_COLUMN
from colcalc.workbook.write.model_rows import ModelColumns
from colcalc.workbook.write.model_settings import p_delta
from reports.text.numbers import significant

_MANY = 40
_DEFINITIONS = "Frame Section Property Definitions"
# What a table gives, and its name in ETABS and in SAP2000.
_TO_EXPORT = {
    "forces": ("Element Forces - Columns", "Element Forces - Frames"),
    "assignments": ("Frame Assignments - Summary", "Frame Section Assignments"),
    "sizes": (f"{_DEFINITIONS} - Concrete Rectangular and Concrete Circle", "Frame Section Properties 01 - General"),
    "cages": (f"{_DEFINITIONS} - Concrete Column Reinforcing", "Frame Section Properties 02 - Concrete Column"),
    "bars": ("Reinforcing Bar Sizes", "Rebar Sizes"),
    "fc": ("Material Properties - Concrete Data", "Material Properties 03b - Concrete Data"),
    "fy": ("Material Properties - Rebar Data", "Material Properties 03e - Rebar Data"),
    "joints": ("Column, Beam, Floor and Point Object Connectivity", "Connectivity - Frame; Joint Coordinates"),
    "kinds": ("Load Pattern Definitions", "Load Pattern Definitions"),
    "combinations": ("Load Combination Definitions", "Combination Definitions"),
    "storeys": ("Story Forces; Story Drifts", ""),
}


def quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def why_no_columns(columns: ModelColumns, files: Sequence[Path]) -> list[Fault]:
    where = " + ".join(file.name for file in files)
    if columns.steel:
        return [
            Fault(where, f"It has no concrete column. These are steel or composite: {listed(columns.steel, _MANY)}.")
        ]
    return columns.found.faults or [Fault(where, "It lists no member. Export the column forces.")]


def what_was_found(columns: ModelColumns, code: DesignCode) -> Iterator[str]:
    found = columns.found
    tables = [f"forces of {_count(len(found.members), 'member')}"] if found.members else []
    yield f"Found: {', '.join([*tables, *(form.title for form in found.model.tables)])}."
    yield f"Columns has {_count(len(columns.rows), 'row')} for {_count(len(columns.members), 'member')}."
    for names, why in (
        (columns.steel, "steel or composite"),
        (columns.not_columns, "beams or braces"),
        (columns.without_forces, "columns that have no forces"),
    ):
        yield from [f"Left out, as {why} ({len(names)}): {listed(names, _MANY)}."] if names else []
    yield from [f"Left out, as colcalc checks no walls: {_count(found.piers, 'pier')}."] if found.piers else []
    if any(
        not member.storey and member.is_exported and name not in found.model.frames
        for name, member in found.members.items()
    ):
        yield "The table does not say which members are columns. Delete the rows of the others."
    for run, axes in columns.joined[:_MANY]:
        doubt = f"{' + '.join(members_of(run))} may be one column: {run[0].why} at the top of {run[0].lower}."
        done = f"They are joined for {axes}. If it is held there, part them, with Join set to no."
        yield f"{doubt} {done if axes else 'If so, put them in one row, with Join and the whole length.'}"
    if len(columns.joined) > _MANY:
        yield f"So may {len(columns.joined) - _MANY} more."
    if bare := [name for name, joint in columns.stack.above.items() if joint.is_bare]:
        yield f"No beam holds the top of {listed(bare)} in one direction or both. If no slab does, set Join."
    if columns.between_joints:
        yield f"Length is between the joints, not clear, for {listed(columns.between_joints)}."
    yield from columns.remarks
    if odd := [row.name for row in columns.rows if row.section and row.section.is_irregular]:
        yield f"So Shape is left to fill for {listed(odd, _MANY)}. Until it is, they are not checked."
    yield from _about_the_frames(columns)
    if found.members:
        of_members = (found.members[name].case_faults.values() for name in columns.members if name in found.members)
        faults = [*found.faults, *(first[0] for by_case in of_members for first in list(by_case)[:1] if first)]
        yield from (f"To mend before a run: {fault}" for fault in faults[:_MANY])


def _about_the_frames(columns: ModelColumns) -> Iterator[str]:
    if counts := Counter(row.frame.value for row in columns.rows if row.frame):
        each = ", ".join(f"{kind} in {_count(number, 'row')}" for kind, number in counts.items())
        yield f"Frame is as in the model: {each}."
        if untold := [row.name for row in columns.rows if not row.frame]:
            yield f"The model gives none for {listed(untold, _MANY)}. Fill in their Frame, or they are not seismic."


def about_the_loads(columns: ModelColumns, plan: LoadPlan, code: DesignCode) -> Iterator[str]:
    found = columns.found
    if names := [each.name for each in plan.combinations]:
        may_be_service = plan.combinations[0].is_ready and not found.model.for_strength.issuperset(names)
        advice = " Service ones would count as factored: narrow them with Cases to check." * may_be_service
        yield f"It will check {_count(len(names), 'combination')}: {listed(names)}.{advice}"
    else:
        yield "There is no combination to check. Fill in Combinations, or name the factored cases in Cases to check."
    if plan.unmarked:
        yield f"Left out, as the model does not mark them for the design of concrete: {listed(plan.unmarked, _MANY)}."
    if unplaced := [name for name in plan.unaccounted if not name.startswith("~")]:
        yield f"In no combination yet: {listed(unplaced)}. Give each its Kind and its factors, or mark it not used."
    has_frames = any(row.frame for row in columns.rows)
    if any(each.seismic == 1 for each in plan.combinations) and code.asks_for("frame") and not has_frames:
        yield "Some include earthquake: set Frame on Project for the seismic design."
    if not p_delta(found.model):
        yield from _about_sway(found, plan, code)


def _about_sway(found: LoadSet, plan: LoadPlan, code: DesignCode) -> Iterator[str]:
    indices = [(index, storey) for storey in storeys(found, plan).values() for index in storey.indices]
    limit = code.braced_storey[1]
    remedy = "Set Sway and k for those columns, or Analysis to P-delta if the forces have it."
    if soft := [f"{s.name} along {i.direction} ({significant(i.Q, 2)})" for i, s in indices if limit < i.Q]:
        yield f"Q is above {limit:.2g} in {listed(soft, _MANY)}. {remedy}"
    elif indices:
        yield f"The frame is taken as braced, and its highest Q is {significant(max(i.Q for i, _ in indices), 2)}."
    else:
        yield "The frame is taken as braced. If it is not, set Sway x and Sway y."


def _lacking(columns: ModelColumns, blanks: Counter[str]) -> Iterator[str]:
    model, found = columns.model, columns.found
    is_unassigned = any(row.section is None for row in columns.rows)
    needs = {
        "forces": not found.members,
        "assignments": is_unassigned,
        "sizes": blanks["b"] or blanks["diameter"],
        "cages": blanks["cover"],
        "bars": blanks["bar"] and not model.has(forms.BAR_SIZES) and not model.has(forms.CAGES, "bar_area"),
        "fc": blanks["fc"],
        "fy": blanks["fy"],
        "joints": not model.has(forms.MEMBERS, "start"),
        "kinds": not model.has(forms.PATTERNS),
        "combinations": not model.has(forms.COMBINATIONS),
        "storeys": not (model.has(forms.STOREY_FORCES) and model.has(forms.STOREY_DRIFTS)),
    }
    if model.is_text:  # it has all the rest
        needs = {name: needs[name] for name in ("forces", "storeys")}
    is_sap = "/" not in columns.members[0]
    return filter(None, (_TO_EXPORT[name][is_sap] for name, is_needed in needs.items() if is_needed))


def what_is_left(columns: ModelColumns, blanks: Counter[str], workbook: Path) -> Iterator[str]:
    members = columns.found.members.values()
    is_csi = not members or any(member.is_exported and not member.nodes for member in members)
    if is_csi and (tables := list(_lacking(columns, blanks))):
        yield f"Next time, export these too, whole and with their units: {'; '.join(tables)}."
    designed = sum(bool(row.section and row.section.to_be_designed) for row in columns.rows)
    if designed:
        yield f"The model's bars are only a template in {_count(designed, 'row')}, so they are left blank for design."
    if blanks:
        each = ", ".join(f"{COLUMNS.fields[name].header} ({count})" for name, count in blanks.items())
        bars = sum(blanks[name] for name in BAR_CELLS)
        yield f"Left to fill, in yellow: {_count(blanks.total(), 'cell')}, of which design can choose {bars}. {each}."
        if common := [FOR_EVERY_COLUMN[name].header for name in blanks if name in FOR_EVERY_COLUMN and name != "tie"]:
            yield f"If every row has the same {', '.join(common)}, type each once, on Project."
    to_type = any(name not in BAR_CELLS for name in blanks)
    is_for_design = designed or (blanks and not to_type)
    command = f"colcalc {'design' if is_for_design else 'run'} {quoted(workbook)}"
    command += "" if members else " --loads FILE"
    yield f"Wrote {workbook}. {'Fill it in, then' if to_type else 'No cell needs typing. Next'}: {command}"
