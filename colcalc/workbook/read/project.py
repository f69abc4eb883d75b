"""The Project sheet, and the title block that comes from it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calc.errors import Fault, InputError
from calc.inputs.entries import Choice, Entry, Measure, key_of
from calc.inputs.parsing import DecimalMark, settle_mark
from codes.checking.interface import DesignCode
from codes.register import CODES, design_code, option_entries
from colcalc.reading.cells import is_number, may_be_a_share, read_cell
from colcalc.reading.grid import Grid
from colcalc.reading.headers import is_unit, near_miss, split_unit
from colcalc.reading.titles_and_notes import (
    FilledCells,
    could_be_a_value,
    is_sentence,
    pairs_in,
    without_revision_tables,
)
from colcalc.workbook.read.cages import read_ties, spaces_ties
from colcalc.workbook.read.settings import ON_PROJECT, Setting, find_settings, is_title_field, reads_as
from colcalc.workbook.schema import FOR_EVERY_COLUMN, FORMAT, PROJECT, PROJECT_DEFAULTS
from colcalc.workbook.unread.unknown_headers import belongs_elsewhere, doubt_about

_A_CODE = re.compile(r"\b(ACI ?318|EN ?1992|EC ?2|Eurocode|BS ?8110|IS ?456|AS ?3600|CSA)", re.IGNORECASE)
_OLD_HELP = re.compile(
    r"(Eurocode|ACI): |ACI stiffness|The seismic system to|For the check of cover|Eurocode (effective|cmin|relative)"
)
_REMARKS_HEADER = re.compile(r"(note|remark|comment|description|meaning|help|default|example|option)s?")
_COMMON_WORDS = ("yes", "no", "true", "false", "none", "ordinary", "gravity")


@dataclass
class ProjectSheet:
    """The job's settings as plain values by field, wherever they stood. Any fault here bears on every column."""

    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, tuple[Grid, int, int]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    mentions: dict[str, str] = field(default_factory=dict)  # of a design code in passing, by address

    def take_settings(
        self, grid: Grid, rows: Mapping[int, FilledCells], own_sheet: bool = False
    ) -> dict[int, FilledCells]:
        """Reads the settings among some cells, and returns the rest. Another sheet's title is no title block."""
        found = list(find_settings(rows, ON_PROJECT) if own_sheet else filter(_counts_elsewhere, find_settings(rows)))
        mark = settle_mark(each.value for each in found if type(PROJECT.fields[each.field]) is Measure)
        for each in found:
            if each.field == "tie" and spaces_ties(each.value):
                self._set_ties(grid, each, {other.field: other.unit for other in found if other.unit}, mark)
            elif each.value is not None:
                self._set(grid, each, mark)
        if self.values.get("format", FORMAT) > FORMAT:
            problem = "The workbook is from a later colcalc. Upgrade colcalc."
            raise InputError([Fault(grid.at(*self.places["format"][1:]), problem)])
        taken = {(row, grid.rows[row][column]) for each in found for row, column in each.cells}
        for row, cells in rows.items():
            for column, cell in cells:
                named = _A_CODE.search(cell) if isinstance(cell, str) and not _is_our_help(cell) else None
                if named and not any(each.field == "code" and each.at == (row, column) for each in found):
                    self.mentions[grid.at(row, column)] = named[1]
        left = {row: [each for each in cells if (row, each[1]) not in taken] for row, cells in rows.items()}
        return {row: cells for row, cells in left.items() if cells}

    def _set(self, grid: Grid, setting: Setting, mark: DecimalMark) -> None:
        entry, where, style = PROJECT.fields[setting.field], grid.at(*setting.at), grid.style(*setting.at)
        as_a_share = may_be_a_share(entry, setting.value, setting.unit, style) and reads_as(
            setting.field, setting.value
        )
        try:
            value = read_cell(entry, setting.value, "" if as_a_share else setting.unit, mark, style)
            if self.values.setdefault(setting.field, value) != value:
                other, *place = self.places[setting.field]
                raise ValueError(f"It is given twice, with another value at {other.at(*place)}. Keep one.")
        except ValueError as error:
            fault = Fault(where, f"{entry.header}: {error}")
            if is_title_field(setting.field):
                self.warnings.append(str(fault))
            else:
                self.faults.append(fault)
            return
        self.places[setting.field] = grid, *setting.at
        if as_a_share:
            self.warnings.append(f"{where}: It is headed %, but {value:g} is read as {100 * value:g} %. Type it so.")
        if style and style.struck:
            self.warnings.append(f"{where}: It is struck out, but it is read. If it no longer holds, delete it.")

    def _set_ties(self, grid: Grid, setting: Setting, units: Mapping[str, str], mark: DecimalMark) -> None:
        try:
            for name, value in read_ties(setting.value, units, mark).items():
                if self.values.setdefault(name, value) != value:
                    raise ValueError(f"'{setting.value}' does not agree with {PROJECT.fields[name].header}. Keep one.")
                self.places[name] = grid, *setting.at
        except ValueError as error:
            self.faults.append(Fault(grid.at(*setting.at), f"Tie: {error}"))

    def _weigh_mentions(self, code: str) -> None:
        family = {"eurocode": "en1992", "ec2": "en1992"}
        for where, name in self.mentions.items():
            if key_of(code).startswith(family.get(key_of(name), key_of(name))):
                continue
            if "code" in self.values:
                self.warnings.append(f"{where}: This names {name}, but the job is checked to {code}, as Code says.")
            elif not any(fault.where == where for fault in self.faults):
                problem = f"This names {name}, but Code is not set. Set it on Project, to one of: {', '.join(CODES)}."
                self.faults.append(Fault(where, problem))

    @property
    def for_every_column(self) -> dict[str, Any]:
        return {name: value for name, value in self.values.items() if name in FOR_EVERY_COLUMN}

    def code(self) -> DesignCode:
        chosen, entries = PROJECT_DEFAULTS | self.values, option_entries()
        self._weigh_mentions(chosen["code"])
        own = CODES[chosen["code"]].Options.entries()
        options = {name: own[name].wrap(value) for name, value in self.values.items() if name in own}
        if unused := [entries[name].header for name in self.values if name in entries and name not in own]:
            self.warnings.append(
                f"Project: {', '.join(unused)} has no effect under {chosen['code']}. Check the Code cell."
            )
        return design_code(chosen["code"], chosen["units"], options)


def _is_our_help(text: str) -> bool:
    """Whether a text is our own help.

    It names codes that the job is not checked to. The pattern is for the wording of earlier releases.
    """
    return bool(_OLD_HELP.match(text)) or any(entry.help and entry.help in text for entry in PROJECT.fields.values())


def _counts_elsewhere(setting: Setting) -> bool:
    if is_title_field(setting.field) or setting.value is None:
        return False
    # "Units: kN, m" above a table is its title, and so is "Code: ACI 318", which `code` weighs as a mention.
    if setting.field == "code":
        return key_of(setting.value) in map(key_of, CODES)
    return setting.field not in ("units", "format") or reads_as(setting.field, setting.value)


def read_project(grid: Grid | None) -> ProjectSheet:
    project = ProjectSheet()
    if grid is None:
        return project
    rows = without_revision_tables({row: grid.filled(row) for row in range(len(grid.rows))})
    remarks = {column for cells in rows.values() for column in _remarks_columns(cells)}
    rows = {row: [each for each in cells if each[0] not in remarks] for row, cells in rows.items()}
    for row, cells in project.take_settings(grid, rows, own_sheet=True).items():
        if len(cells) < len(rows[row]):  # what else stands beside a setting is likely to be its help
            cells = [(n, cell) for n, cell in cells if not _is_help(cell)]
        _account_for(project, grid, row, cells)
    return project


def _is_help(cell: Any) -> bool:
    return is_sentence(cell) or (isinstance(cell, str) and cell.endswith(".") and len(cell.split()) >= 3)


def _remarks_columns(cells: FilledCells) -> list[int]:
    """The columns that a header row such as "Setting | Value | Default" marks as no input."""
    keys = {column: key_of(cell) for column, cell in cells}
    return (
        [column for column, key in keys.items() if _REMARKS_HEADER.fullmatch(key)] if "value" in keys.values() else []
    )


def _account_for(project: ProjectSheet, grid: Grid, row: int, cells: FilledCells) -> None:
    """Reports what is left of a row of the Project sheet: labels with their values, and cells on their own."""
    cells = [(n, cell) for n, cell in cells if cell not in (":", "=") and (n - 1, cell) not in cells]
    while cells:
        (column, first), paired = cells[0], len(cells) > 1 and isinstance(cells[0][1], str)
        label, value = (first, cells[1][1]) if paired else (None, first)
        if not paired and isinstance(first, str) and not (is_sentence(first) or _A_CODE.match(first)):
            label, value = next(iter(pairs_in(first)), (label, value))
        cells = cells[1 + paired :]
        if key_of(value) in ("value", "values"):
            continue  # a header row
        if problem := _problem_with(project, grid, row, label, value):
            project.faults.append(Fault(grid.at(row, column), problem))
        elif paired and not (is_sentence(label) and str(label).endswith(".")):
            project.warnings.append(f"{grid.at(row, column)}: '{label}' is not a known setting, so it was not read.")


def _problem_with(project: ProjectSheet, grid: Grid, row: int, label: str | None, value: Any) -> str | None:
    unset = [name for name in PROJECT.fields if name not in project.values and not is_title_field(name)]
    if "code" in unset and label and isinstance(value, str) and _A_CODE.search(value):
        return f"'{label}' is not a known setting. Did you mean 'Code'? It takes: {', '.join(CODES)}."
    if label is not None:
        # "Firm" is one letter from "Fire", so a default for the columns is suspected only by its value too.
        could_be = [name for name in unset if name not in FOR_EVERY_COLUMN or is_number(value) or reads_as(name, value)]
        if likely := near_miss(label, [PROJECT.fields[name] for name in could_be]):
            return f"'{label}' is not a known setting. Did you mean '{likely.header}'?"
        if named := _named_within(label, value):
            return f"'{label}' is not a known setting. Did you mean '{named.header}'?"
        doubt = doubt_about(key_of(split_unit(label)[0]))
        advice = belongs_elsewhere(label, PROJECT) or (doubt.advice if doubt and not doubt.settled_by else None)
        if advice:
            return f"'{label}' is not a setting of the project. {advice}"
    in_this_row = [name for name, (_, at, _) in project.places.items() if at == row and not is_title_field(name)]
    is_telling = len(key_of(value)) > 1 and key_of(value) not in _COMMON_WORDS
    choices = [name for name in unset if isinstance(PROJECT.fields[name], Choice) and is_telling]
    for name in (*(in_this_row if label is None else ()), *choices):
        if reads_as(name, value) and PROJECT.fields[name].read(value) != project.values.get(name):
            return (
                f"'{value}' could be a value of '{PROJECT.fields[name].header}'. Put it beside that name, or delete it."
            )
    if label is None and could_be_a_value(value):
        return "This could be a setting, but it has no name. Put it beside its name, or delete it."
    return None


def _named_within(label: str, value: Any) -> Entry | None:
    """A default for the columns that a longer label speaks of, as in "Cover to all columns"."""
    text, unit = split_unit(label)
    words = f" {' '.join(map(key_of, text.split()))} "
    for name, entry in FOR_EVERY_COLUMN.items():
        if any(f" {' '.join(map(key_of, each.split()))} " in words for each in (entry.header, *entry.aliases)):
            has_unit = is_unit(entry, unit)
            if is_number(value) or (reads_as(name, value, unit if has_unit else "") and not is_sentence(value)):
                return entry
    return None
