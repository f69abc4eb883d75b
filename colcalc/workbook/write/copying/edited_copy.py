"""The designed copy of an .xlsx or .xlsm workbook: the same package, with only the designed cells changed."""

import re
from collections.abc import Iterator

from colcalc.reading.grid import cell_name
from colcalc.workbook.read.job import JobWorkbook
from colcalc.workbook.write.copying.areas import Address, Area, area_of, listed
from colcalc.workbook.write.copying.cell_styles import CellStyles
from colcalc.workbook.write.copying.dependents import stale_cells
from colcalc.workbook.write.copying.new_cells import Changes, NewCells, new_cells
from colcalc.workbook.write.copying.package import WORKBOOK, Package
from colcalc.workbook.write.copying.precedents import ExcelTable, Precedents
from colcalc.workbook.write.copying.worksheet import Place, Worksheet
from colcalc.workbook.write.copying.xml_part import Element

_FORMULA = re.compile(rb"<(?:[\w.-]+:)?f[\s/>]")


def edit_package(package: Package, original: JobWorkbook, changes: Changes) -> list[str]:
    """Puts the new cells into the package, and takes out the saved results that they outdate. Returns warnings."""
    name, parts = original.table.grid.name, package.sheet_parts()
    sheet = Worksheet(name, package.xml(parts[name]))
    tables = [package.xml(part) for _, part in package.links(parts[name], "/table")]
    new = new_cells(original, changes, _free_column(sheet, original, tables))
    if not new.cells:
        return []
    places = [*new.headers, *new.cells]
    merges = {area: merge for area, merge in sheet.merges().items() if any(area.holds(*each) for each in places)}
    changed = {*places, *(place for area in merges for place in area.places())}
    sheet.unshare(changed)
    had_formulas = {place for area in sheet.formulas() for place in area.places()}
    for area, merge in merges.items():
        sheet.unmerge(area, merge)
    lost = {area: text for area, text in sheet.formulas().items() if not new.cells.keys().isdisjoint(area.places())}
    _write(sheet, new, CellStyles(next((package.xml(part) for _, part in package.links(WORKBOOK, "/styles")), None)))
    for (row, column), header in sorted(new.headers.items()):
        _widen(sheet, tables, (row, column), header)

    sheets = {each.name: each for each in _sheets_with_formulas(package, sheet)}
    formulas = {area: text for each in sheets.values() for area, text in each.formulas().items()}
    # What is left of an array formula stays as values, and these too may be out of date.
    remains = {area: text for area, text in lost.items() if not new.cells.keys() >= set(area.places())}
    stale = stale_cells(formulas | remains, [(name, *place) for place in changed], _precedents(package))
    stale -= {(name, *place) for place in new.cells}
    warnings = [_overwritten(lost)] if lost else []
    for place in (place for area in remains for place in area.places() if place not in new.cells):
        cell = sheet.cell(place)
        cell.remove(*cell.all("f"))
        cell.set(cm=None)
        if (name, *place) in stale:
            stale.remove((name, *place))
            sheet.put(place, None).add("v").write("#N/A")
            cell.set(t="e")
    if remains:
        warnings.append(
            "An array formula cannot be changed in part. Its other cells are now values, or #N/A where they may "
            f"depend on a designed cell: {', '.join(f'{name}!{area.reference}' for area in remains)}."
        )
    if had_formulas & changed:
        package.drop(WORKBOOK, "/calcChain")  # the order of calculation, which Excel works out again
    if stale:
        warnings.append(_forget(package, sheets, stale))
    if any(each.is_on("sheet") for each in sheet.root.all("sheetProtection")):
        warnings.append(f"The sheet {name} is protected. The copy has the designed cells, and is still protected.")
    return warnings


def _free_column(sheet: Worksheet, original: JobWorkbook, tables: list[Element]) -> int:
    """The first column to the right of everything: values, formulas that show nothing, merged cells and tables."""
    grid = original.table.grid
    first = grid.indices[original.table.blocks[0].header]
    merged = (area for area in sheet.merges() if area.bottom >= first and area.top not in grid.banners)
    taken = [*sheet.formulas(), *merged, *map(sheet.area, tables)]
    return max([len(grid.rows[0]), *(area.right + 1 for area in taken)])


def _write(sheet: Worksheet, new: NewCells, styles: CellStyles) -> None:
    for (row, column), header in sorted(new.headers.items()):
        beside = sheet.cells.get((row, column - 1))
        cell = sheet.put((row, column), header)
        if beside:
            cell.set(s=beside.get("s") or None)
    for place, each in new.cells.items():
        cell = sheet.put(place, each.value)
        if each.value is not None:
            cell.set(s=styles.designed(int(cell.get("s", "0")), each))
    for column in {column for (_, column), each in new.cells.items() if each.value is not None}:
        sheet.show_column(column)


def _widen(sheet: Worksheet, tables: list[Element], place: Place, header: str) -> None:
    """Takes an added header into the table or filter beside it, so that its cells are sorted with their rows."""
    for owner in (*tables, *sheet.root.all("autoFilter")):
        area = sheet.area(owner)
        if (area.top, area.right + 1) != place or owner.get("headerRowCount") == "0":
            continue
        for each in (owner, *owner.all("autoFilter")):
            each.set(ref=sheet.area(each)._replace(right=place[1]).reference)
        for columns in owner.all("tableColumns"):
            number = max(int(each.get("id")) for each in columns.children) + 1
            columns.add("tableColumn", {"id": number, "name": header})
            columns.set(count=len(columns.children))


def _sheets_with_formulas(package: Package, columns: Worksheet) -> Iterator[Worksheet]:
    yield columns
    for name, part in package.sheet_parts().items():
        if part and name != columns.name and _FORMULA.search(package.archive.read(part)):
            yield Worksheet(name, package.xml(part))


def _precedents(package: Package) -> Precedents:
    parts, names, tables = package.sheet_parts(), {}, {}
    scopes = {str(number): sheet for number, sheet in enumerate(parts)}
    for each in package.xml(WORKBOOK).all("definedNames", "definedName"):
        names[scopes.get(each.get("localSheetId"), ""), each.get("name").lower()] = each.text
    for sheet, part in parts.items():
        for table in (package.xml(found) for _, found in package.links(part, "/table")):
            headers = [each.get("name").lower() for each in table.all("tableColumns", "tableColumn")]
            if area := area_of(sheet, table.get("ref")):
                tables[table.get("displayName").lower()] = ExcelTable(area, headers)
    return Precedents(list(parts), names, tables, has_macros=any(package.links(WORKBOOK, "/vbaProject")))


def _overwritten(lost: dict[Area, str | None]) -> str:
    cells = [(area.sheet, *place) for area in lost for place in area.places()]
    first = min(lost)
    example = f" {cell_name(first.top, first.left)} was ={lost[first]}" if lost[first] else ""
    return f"In the copy, designed values take the place of the formulas in {listed(cells, None)}.{example}"


def _forget(package: Package, sheets: dict[str, Worksheet], stale: set[Address]) -> str:
    """Takes out the stale results, and returns the warning."""
    for name, row, column in stale:
        sheets[name].forget_result((row, column))
    # Excel recalculates a file that an older version saved. fullCalcOnLoad would do it too, but it is also the sign
    # of a program that saves 0 for every result, so true zeros would then be refused.
    book = package.xml(WORKBOOK)
    if not book.find("calcPr"):
        earlier = ("sheets", "functionGroups", "externalReferences", "definedNames")
        book.add("calcPr", at=max(n for n, each in enumerate(book.children) if each.name in earlier) + 1)
    for settings in book.all("calcPr"):
        settings.set(calcId=0)
    return (
        f"These formulas may depend on a designed cell, so the copy has no saved result for them: {listed(stale)}. "
        "Open the copy in Excel or LibreOffice, and save it. Until then, a column that needs one is not checked."
    )
