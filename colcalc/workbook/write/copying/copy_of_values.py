"""The designed copy of an .xls or .ods workbook: an .xlsx with every sheet's values, and a list of the formulas."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

from calc.errors import InputError
from colcalc.reading.grid import BadCell, SheetSurvey, cell_name
from colcalc.reading.source import Source
from colcalc.workbook.read.job import JobWorkbook
from colcalc.workbook.read.other_sheets import LOST_FORMULA_HEADERS, LOST_FORMULAS
from colcalc.workbook.schema import COLUMNS
from colcalc.workbook.write.copying.areas import Address, Area, listed
from colcalc.workbook.write.copying.cell_styles import SHADE
from colcalc.workbook.write.copying.dependents import stale_cells
from colcalc.workbook.write.copying.new_cells import Changes, NewCells, new_cells
from colcalc.workbook.write.copying.precedents import Precedents
from colcalc.workbook.write.sheets import put, save_book, style_header

_REMEDY = "To keep your formulas, save your own workbook as .xlsx, and design that."


def copy_values(target: Path, original: JobWorkbook, changes: Changes) -> list[str]:
    """Writes the copy, and returns warnings. A value that may be out of date becomes #N/A."""
    from openpyxl import Workbook

    book, warnings, source, grid = Workbook(), [], original.source, original.table.grid
    book.remove(book.active)
    book.properties.creator = "colcalc"
    formulas: dict[Area, str | None] = {}
    names: dict[tuple[str, str], str] = {}
    sheets = {name: book.create_sheet(name) for name in source.sheet_names}
    for name, sheet in sheets.items():
        try:
            survey = _copy_sheet(source, name, sheet)
        except InputError as error:  # every sheet that the job needs has been read already
            warnings.append(f"The sheet '{name}' could not be copied to the new workbook. {error}")
        else:
            formulas |= {Area(name, *span): text for span, text in survey.formulas.items()}
            names |= {("", each): text for each, text in survey.named_ranges.items()}
    cells = [(area.sheet, *place) for area in formulas for place in area.places()]
    saved = {(name, row, column): sheets[name].cell(row + 1, column + 1).value for name, row, column in cells}
    new = new_cells(original, changes, len(grid.rows[0]))
    designed = {(grid.name, *place) for place in new.cells}
    split = _revise(sheets[grid.name], original, new)
    changed = [*new.cells, *new.headers, *(place for area in split for place in area.places())]
    stale = stale_cells(formulas, [(grid.name, *place) for place in changed], Precedents(source.sheet_names, names))
    for area in (area for area in split if (grid.name, area.top, area.left) in stale):
        stale |= {(grid.name, *place) for place in area.places()}
    stale -= designed
    for name, row, column in stale:
        put(sheets[name], row, column, "#N/A")
    if saved:
        titles = (LOST_FORMULAS if n == 1 else f"{LOST_FORMULAS} {n}" for n in count(1))
        title = next(each for each in titles if each.lower() not in map(str.lower, sheets))
        _list_formulas(book.create_sheet(title), saved, designed, stale)
        warnings.append(
            f"In the copy these formulas became values: {listed(saved)}. See its sheet '{title}'. {_REMEDY}"
        )
    if overwritten := designed & saved.keys():
        warnings.append(f"In the copy, designed values take the place of the formulas in {listed(overwritten, None)}.")
    if stale:
        warnings.append(
            f"These formulas may depend on a designed cell, so the copy has #N/A for them: {listed(stale)}. "
            f"A column that needs one is not checked. {_REMEDY}"
        )
    save_book(book, target)
    return warnings


def _copy_sheet(source: Source, name: str, sheet: Any) -> SheetSurvey:
    """Copies a sheet's values, with the merges and the few styles that change how it is read."""
    from openpyxl.styles import Font

    cells, survey = source.copy_of(name)
    widths: dict[int, int] = {}
    for row, column, value in cells:
        # A faulty cell must stay a fault, never turn into a blank.
        cell = put(sheet, row, column, "#N/A" if isinstance(value, BadCell) else value)
        widths[column] = max(widths.get(column, 9), min(len(str(value)) + 2, 40))
        if style := survey.styles.get(column, {}).get(row):
            cell.number_format, cell.font = style.number_format, Font("Calibri", 11, strike=style.struck)
    for column, width in widths.items():
        sheet.column_dimensions[cell_name(0, column)[:-1]].width = width
    for top, left, bottom, right in survey.merged:
        sheet.merged_cells.add(f"{cell_name(top, left)}:{cell_name(bottom, right)}")
    return survey


def _revise(sheet: Any, original: JobWorkbook, new: NewCells) -> list[Area]:
    """Writes the new cells, and returns the merged cells that had to be split."""
    from openpyxl.styles import Font, PatternFill

    table, grid, split = original.table, original.table.grid, []
    for place, header in new.headers.items():
        split += _unmerge(sheet, *place)
        style_header(put(sheet, *place, header), None)
    for place, each in new.cells.items():
        split += _unmerge(sheet, *place)
        cell = put(sheet, *place, each.value)
        if each.value is None:
            cell.value = None
        else:
            cell.number_format, cell.font, cell.fill = "General", Font("Calibri", 11), PatternFill("solid", SHADE)
    for block in table.blocks:
        for name, column in block.columns.items():
            style_header(
                sheet.cell(grid.indices[block.header] + 1, column + 1), COLUMNS.fields[name], name in COLUMNS.needed
            )
    sheet.freeze_panes = f"A{grid.indices[table.blocks[0].header] + 2}"
    return split


def _unmerge(sheet: Any, row: int, column: int) -> list[Area]:
    """Splits a cell that rows shared into one for each, so that one of them can change."""
    found = [each for each in sheet.merged_cells.ranges if cell_name(row, column) in each]
    for merged in found:
        sheet.merged_cells.remove(merged)
        first = sheet.cell(merged.min_row, merged.min_col)
        for place in merged.cells:
            sheet.cell(*place, first.value).data_type = first.data_type
    return [Area("", each.min_row - 1, each.min_col - 1, each.max_row - 1, each.max_col - 1) for each in found]


def _list_formulas(sheet: Any, saved: Mapping[Address, Any], designed: set[Address], stale: set[Address]) -> None:
    for column, (header, width) in enumerate(zip(LOST_FORMULA_HEADERS, (24, 20, 70), strict=True)):
        style_header(put(sheet, 0, column, header), None)
        sheet.column_dimensions[cell_name(0, column)[:-1]].width = width
    for row, (address, value) in enumerate(saved.items(), start=1):
        if address in designed:
            fate = "The designed value."
        elif address in stale:
            fate = "#N/A, as the formula may depend on a designed cell. Type the right value."
        else:
            fate = "That result, as a value. It no longer follows other cells."
        for column, cell in enumerate((f"{address[0]}!{cell_name(*address[1:])}", value, fate)):
            put(sheet, row, column, cell)
