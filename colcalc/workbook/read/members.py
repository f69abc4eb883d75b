"""Which members' loads each column takes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from calc.errors import Fault
from calc.plain import LoadTable
from colcalc.exports.records import LoadSet
from colcalc.exports.sections import ModelSections
from colcalc.loading.loader import Loader
from colcalc.loading.plan import listed
from colcalc.loading.remarks import LoadRemarks
from colcalc.reading import limits
from colcalc.reading.patterns import NameIndex
from colcalc.reading.table import Table
from colcalc.workbook.read.columns import ColumnRow

_WARNINGS_SHOWN = 12
_SHORTEST_SPAN = 0.7  # of Length: a deep beam explains so much


@dataclass
class LoadedRow:
    """One column as entered. It can be checked if it has no `faults`, which are the first few, as text."""

    row: ColumnRow
    loads: LoadTable | None = None
    assumptions: list[str] = field(default_factory=list)
    faults: tuple[str, ...] = ()
    members: Sequence[str] = ()
    wholes: Sequence[tuple[str, ...]] = ()  # its exported members, with those together that are one column both ways


def _key(name: str) -> str:
    """A member's name as it is looked up. A storey's own name may have a slash in it, with or without spaces."""
    return "/".join(part.strip() for part in name.casefold().split("/"))


class MemberIndex:
    def __init__(self, loads: LoadSet, column_names: Sequence[str]) -> None:
        self._columns, self._order = set(column_names), {name: n for n, name in enumerate(loads.members)}
        self._by_name: dict[str, list[str]] = defaultdict(list)
        self._by_unique_name: dict[str, list[str]] = defaultdict(list)
        for name, member in loads.members.items():
            for key in {_key(name), _key(member.label)} - {""}:
                self._by_name[key].append(name)
            self._by_unique_name[member.unique_name.casefold()].append(name)
        self._index = NameIndex(self._by_name)

    def of_column(self, name: str) -> list[str]:
        """The members of a column with no Members cell.

        They have its own name, in any letter case unless that is another column's.
        """
        return [each for each in self._by_name.get(_key(name), ()) if each == name or each not in self._columns]

    def matching(self, wanted: str) -> list[str]:
        """The members that match a name.

        It is a full name, a label on every storey, a pattern of either, or failing those a unique name.
        """
        wanted = _key(wanted)
        if "*" in wanted or "?" in wanted:
            names = {name for key in self._index.matching(wanted) for name in self._by_name[key]}
            return sorted(names, key=self._order.__getitem__)
        return self._by_name.get(wanted) or self._by_unique_name.get(wanted, [])


def attach_loads(rows: Sequence[ColumnRow], loader: Loader, table: Table) -> list[LoadedRow]:
    found, columns, count = loader.found, list[LoadedRow](), 0
    index, takers = MemberIndex(found, [row.name for row in rows]), Counter[str]()
    taken = [(row, _members_of(row, index, found, table)) for row in rows]
    _refuse_too_many(sum(loader.least_count(names, row.values.get("join")) for row, names in taken), table)
    for row, names in taken:
        takers.update(names)
        columns.append(_with_members(row, names, loader, table))
        count += len(columns[-1].loads or ())
        _refuse_too_many(count, table)  # spectra and envelopes make more than was foreseen

    if bare := [
        name for name in takers if found.is_export and (j := loader.joiner.stack.above.get(name)) and j.is_bare
    ]:
        text = "A slab is taken to hold it. If none does, set Join."
        found.warnings.append(f"No beam holds the top of {listed(bare)} in one direction or both. {text}")
    if shared := [name for name, count in takers.items() if count > 1]:
        found.warnings.append(f"Members checked under more than one column: {', '.join(shared)}.")
    _tell_of_spare([name for name, each in found.members.items() if name not in takers and each.is_exported], found)
    for name, member in ((name, member) for name, member in found.members.items() if name not in takers):
        if member.is_exported and len(found.warnings) < _WARNINGS_SHOWN:  # it may be a piece of a column that is listed
            found.warnings += map(str, loader.faults_of(name)[:1])
        for mentioned in (each for text in member.mentions for each in index.matching(text) if member.is_exported):
            found.faults_by_name[mentioned.casefold()] += loader.faults_of(name)
        if member.loads is not None:
            fault = Fault(member.where, f"'{name}' is not in Columns. Correct the name, or add the column.")
            columns.append(LoadedRow(ColumnRow(name, -1, {}, faults=[fault, *member.faults])))
            for mentioned in member.mentions:  # its rows may have slipped sideways
                found.faults_by_name[mentioned].append(fault)
    for each in columns[: len(rows)]:
        names = [each.row.name, *each.members]
        each.row.shared_faults += [found.faults_by_name.get(name.casefold(), []) for name in names]
    return columns


def _refuse_too_many(cases: int, table: Table) -> None:
    limits.refuse_above(cases, limits.ROWS, table.grid.label, "load cases or more", "Split the job, or use --cases.")


def _members_of(row: ColumnRow, index: MemberIndex, found: LoadSet, table: Table) -> list[str]:
    """The members whose loads a row takes.

    Typed loads go by the row's name, and so do exported ones if it lists no member.
    """
    own = index.of_column(row.name)
    names = [name for name in own if found.members[name].loads is not None or "members" not in row.values]
    has_own_rows = bool(names) and not found.is_export
    for wanted in row.values.get("members", ()):
        if not (matched := index.matching(wanted)) and not found.faults and not has_own_rows:
            problem = f"'{wanted}' matches no member in the loads. Correct it, or check the load file."
            row.faults.append(Fault(table.at(row.row, "members"), problem))
        names += matched
    return list(dict.fromkeys(names))


def _tell_of_spare(names: Sequence[str], found: LoadSet) -> None:
    sections, frames = ModelSections(found.model), found.model.frames
    steel = [name for name in names if (section := sections.of(name)) and section.is_steel]
    beams = [name for name in names if name in frames and found.model.is_column(frames[name]) is False]
    for what, some in (("Steel or composite members", steel), ("Beams and braces", beams)):
        found.notes += [f"{what}, which are not checked ({len(some)}): {', '.join(some)}."] if some else []
    if found.members and (absent := _columns_without_forces(found, sections)):
        found.warnings.append(f"Columns of the model with no forces, so not checked ({len(absent)}): {listed(absent)}.")
    explained = {*steel, *beams}
    if spare := [name for name in names if name not in explained]:
        found.warnings.append(f"Members without a column, so not checked ({len(spare)}): {', '.join(spare)}.")


def _columns_without_forces(found: LoadSet, sections: ModelSections) -> list[str]:
    absent = [name for name, frame in found.model.frames.items() if found.model.is_column(frame)]
    return [name for name in absent if name not in found.members and not ((s := sections.of(name)) and s.is_steel)]


def _few(warnings: list[str]) -> list[str]:
    more = len(warnings) - _WARNINGS_SHOWN
    return warnings if more <= 1 else [*warnings[:_WARNINGS_SHOWN], f"And {more} more warnings about its input."]


def _with_members(row: ColumnRow, names: Sequence[str], loader: Loader, table: Table) -> LoadedRow:
    found, said, column = loader.found, LoadRemarks(), row.column or row.outline
    loads, inside = loader.loads(row.name, names, column, row.values.get("join"), row.values.get("view"), said)
    members = [found.members[name] for name in inside]
    row.shared_faults += [loader.faults_of(name) for name in inside]
    warnings = [*row.warnings, *(text for each in members for text in each.warnings), *said.warnings]
    row.warnings = _few(list(dict.fromkeys(warnings)))
    where = table.at(row.row, "members" if "members" in row.values else "name")
    row.faults += [Fault(where, problem) for problem in dict.fromkeys(said.problems)]
    is_explained = found.faults or row.faults or any(row.shared_faults)
    if (loads is None and not is_explained) or not (names or found.faults or "members" in row.values):
        remedy = "Fill in its Members cell, or check --cases." if found.is_export else "Add its cases to Loads."
        row.faults.append(Fault(table.at(row.row, "name"), f"{', '.join(names) or row.name} has no loads. {remedy}"))
    length = row.values.get("length", np.inf)
    if longer := [name for name in names if found.members[name].span > 1.05 * length]:
        row.warnings.append(f"The end stations of {', '.join(longer[:5])} are farther apart than Length. Check it.")
    joined = {name for whole in said.wholes for name in whole}
    # With one case, nothing else shows that a row at an end is missing.
    lone = [name for name in names if (forces := found.members[name].forces) and len(forces.steps) == 1]
    shorter = [name for name in lone if 0 < found.members[name].span < _SHORTEST_SPAN * length]
    if shorter and column and not joined and "join" not in row.values:
        row.warnings.append(f"The stations of {listed(shorter)} cover only part of Length. Check that none is missing.")
    wholes = [*said.wholes, *((name,) for name in names if name not in joined and found.members[name].is_exported)]
    assumed = [*(text for member in members for text in member.assumptions), *said.assumptions]
    assumed += loader.plan.assumptions + (said.about_sustained if loader.code.asks_for("sustained") else [])
    return LoadedRow(row, loads, row.assumptions + list(dict.fromkeys(assumed)), members=inside, wholes=wholes)
