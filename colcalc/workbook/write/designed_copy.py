"""A copy of the job's workbook with new bars. Every sheet's values are kept; formulas become values."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from calc.errors import InputError
from calc.inputs.entries import Measure
from colcalc.reading.grid import BadCell, cell_name
from colcalc.reading.source import Source
from colcalc.workbook.read.job import JobWorkbook
from colcalc.workbook.schema import COLUMNS, PROJECT
from colcalc.workbook.write.sheets import put, save_book, style_header


def write_revised(target: Path, original: JobWorkbook, changes: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """Writes a copy of the workbook with new cells.

    `changes` gives the new cells by field, for each column by name. Returns warnings.
    """
    from openpyxl import Workbook

    book, warnings = Workbook(), []
    book.remove(book.active)
    book.properties.creator = "colcalc"
    for name in original.source.sheet_names:
        try:
            _copy_sheet(original.source, name, book.create_sheet(name))
        except InputError as error:  # every sheet that the job needs has been read already
            warnings.append(f"The sheet '{name}' could not be copied to the new workbook. {error}")
    _revise(book[original.table.grid.name], original, changes)
    for name in (name for name in ("logo", "force_table") if name in original.project.places):
        _point_back(book, original, name)
    save_book(book, target)
    return warnings


def _point_back(book: Any, original: JobWorkbook, name: str) -> None:
    """Gives a setting's files in full, since the new workbook is in another folder."""
    (grid, row, column), given = original.project.places[name], original.project.values[name]
    names = [given] if isinstance(given, str) else given
    paths = "; ".join(str((original.source.path.parent / each.replace("\\", "/")).resolve()) for each in names)
    in_one_cell = PROJECT.fields[name].read(grid.rows[row][column]) != given
    put(book[grid.name], grid.indices[row], column, f"{PROJECT.fields[name].header}: {paths}" if in_one_cell else paths)


def _copy_sheet(source: Source, name: str, sheet: Any) -> None:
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


def _revise(sheet: Any, original: JobWorkbook, changes: Mapping[str, Mapping[str, Any]]) -> None:
    from openpyxl.styles import PatternFill

    table, grid = original.table, original.table.grid
    added: dict[str, int] = {}
    for row, cells in ((original.rows[name], cells) for name, cells in changes.items()):
        block, index = table.block(row), grid.indices[table.place(row)]
        for name, value in cells.items():
            if name not in block.columns:
                if name == "bars" and "bars_along_b" in cells:
                    continue  # the count stood with the size, and the faces now give it
                added.setdefault(name, len(grid.rows[0]) + len(added))
                for header in (block.header, *block.repeats):
                    style_header(put(sheet, grid.indices[header], added[name], COLUMNS.fields[name].header), None)
            column = block.columns[name] if name in block.columns else added[name]
            value = _in_unit(name, value, block.units.get(name, ""))
            _unmerge(sheet, index, column)
            cell = put(sheet, index, column, value)
            cell.number_format, cell.fill = "General", PatternFill("solid", fgColor="FFF2B3")
    for block in table.blocks:
        for name, column in block.columns.items():
            style_header(
                sheet.cell(grid.indices[block.header] + 1, column + 1), COLUMNS.fields[name], name in COLUMNS.needed
            )
    sheet.freeze_panes = f"A{grid.indices[table.blocks[0].header] + 2}"


def _in_unit(name: str, value: Any, unit: str) -> Any:
    """A length as a number, if its header has a unit."""
    entry = COLUMNS.fields[name]
    if unit and type(entry) is Measure and isinstance(value, str):
        return float(f"{entry.read(value) / entry.kind.size_of(unit):.10g}")
    return value


def _unmerge(sheet: Any, row: int, column: int) -> None:
    """Splits a cell that rows shared into one for each, so that one of them can change."""
    for merged in [each for each in sheet.merged_cells.ranges if cell_name(row, column) in each]:
        sheet.merged_cells.remove(merged)
        first = sheet.cell(merged.min_row, merged.min_col)
        for place in merged.cells:
            sheet.cell(*place, first.value).data_type = first.data_type
