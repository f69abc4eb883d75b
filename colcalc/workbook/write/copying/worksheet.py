"""A worksheet's XML as cells that can be changed one at a time. Rows and columns are counted from zero."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from calc.errors import Fault, InputError
from colcalc.reading.grid import cell_name
from colcalc.workbook.write.copying.areas import Area, area_of
from colcalc.workbook.write.copying.xml_part import Element

Place = tuple[int, int]


class Worksheet:
    def __init__(self, name: str, root: Element) -> None:
        self.name, self.root = name, root
        self.cells: dict[Place, Element] = {}
        self._rows: dict[int, Element] = {}
        self._columns: dict[int, list[int]] = defaultdict(list)  # of each row's cells
        row = -1
        for line in root.all("sheetData", "row"):  # one with no address follows the last
            row, column = int(line.get("r", str(row + 2))) - 1, -1
            self._rows[row] = line
            for cell in line.all("c"):
                column = self.area(cell, "r").left if cell.get("r") else column + 1
                self.cells[row, column] = cell
                self._columns[row].append(column)

    def area(self, element: Element, attribute: str = "ref") -> Area:
        if area := area_of(self.name, element.get(attribute)):
            return area
        problem = f"'{element.get(attribute)}' is not an address. Open the workbook in Excel, and save it again."
        raise InputError([Fault(self.name, problem)])

    def formulas(self) -> dict[Area, str | None]:
        """Each formula by the cells that it fills. It is None if it cannot be spelt out."""
        from openpyxl.formula.tokenizer import TokenizerError
        from openpyxl.formula.translate import Translator, TranslatorError

        found = {place: formula for place, cell in self.cells.items() if (formula := cell.find("f"))}
        masters = {each.get("si"): place for place, each in found.items() if each.get("t") == "shared" and each.text}
        translators: dict[Place, Any] = {}
        texts: dict[Area, str | None] = {}
        for place, formula in found.items():
            is_array = formula.get("t") in ("array", "dataTable") and formula.get("ref")
            filled = self.area(formula) if is_array else Area(self.name, *place, *place)
            texts[filled] = formula.text or None
            if formula.get("t") == "shared" and not formula.text and (master := masters.get(formula.get("si"))):
                try:
                    if master not in translators:
                        translators[master] = Translator(f"={found[master].text}", cell_name(*master))
                    texts[filled] = translators[master].translate_formula(cell_name(*place))[1:]
                except (TokenizerError, TranslatorError, IndexError):
                    continue
        return texts

    def unshare(self, places: Iterable[Place]) -> None:
        """Spells out, in each of its cells, any shared formula that one of these has a part in."""
        formulas = {place: formula for place, cell in self.cells.items() if (formula := cell.find("f"))}
        shared = {place: formula for place, formula in formulas.items() if formula.get("t") == "shared"}
        groups = {shared[place].get("si") for place in places if place in shared}
        texts = self.formulas() if groups else {}
        for place, formula in shared.items():
            if formula.get("si") in groups:
                if not (text := texts[Area(self.name, *place, *place)]):
                    problem = "Its formula is shared with a designed cell, and cannot be read. Type a value."
                    raise InputError([Fault(f"{self.name}!{cell_name(*place)}", problem)])
                formula.set(t=None, si=None, ref=None)
                formula.write(text)

    def merges(self) -> dict[Area, Element]:
        return {self.area(each): each for each in self.root.all("mergeCells", "mergeCell")}

    def unmerge(self, area: Area, merge: Element) -> None:
        """Splits a merged cell into one for each row and column, all with what it held."""
        listing, (first, *others) = merge.parent, area.places()
        assert listing
        listing.remove(merge)
        listing.set(count=len(listing.children))
        if not listing.children:
            self.root.remove(listing)
        held = self.cell(first)
        for cell in map(self.cell, others):
            cell.remove(*cell.children)
            cell.set(t=held.get("t") or None, s=held.get("s") or None)
            for part in held.children:
                if cell.add_copy(part).get("ref"):
                    cell.children[-1].set(ref=cell.get("r"))

    def cell(self, place: Place) -> Element:
        """A cell to be changed. One that is missing is made, in the style that it has from its row or column."""
        row, column = place
        if row not in self._rows:
            (data,) = self.root.all("sheetData")
            self._rows[row] = data.add("row", {"r": row + 1}, at=sum(each < row for each in self._rows))
        if place not in self.cells:
            line, across = self._rows[row], self._column(column)
            self.cells[place] = line.add("c", at=sum(each < column for each in self._columns[row]))
            self._columns[row].append(column)
            line.set(spans=None)
            self.cells[place].set(r=cell_name(*place))
            if line.is_on("customFormat"):
                self.cells[place].set(s=line.get("s") or None)
            elif across:
                self.cells[place].set(s=across.get("style") or None)
            for size in self.root.all("dimension"):
                _, top, left, bottom, right = self.area(size)
                grown = Area("", min(top, row), min(left, column), max(bottom, row), max(right, column))
                size.set(ref=grown.reference)
        self.cells[place].set(r=cell_name(*place))
        return self.cells[place]

    def put(self, place: Place, value: Any) -> Element:
        """Gives a cell a number or text, or with None clears it. Its style stays."""
        cell = self.cell(place)
        cell.remove(*cell.children)
        cell.write("")
        cell.set(t="inlineStr" if isinstance(value, str) else None, cm=None, vm=None)
        if isinstance(value, str):
            cell.add("is").add("t").write(value)
        elif value is not None:
            cell.add("v").write(f"{value:.15g}")
        return cell

    def forget_result(self, place: Place) -> None:
        if place in self.cells:
            cell = self.cell(place)
            cell.remove(*cell.all("v"), *cell.all("is"))
            cell.set(t=None, vm=None)

    def _column(self, column: int) -> Element | None:
        spans = self.root.all("cols", "col")
        return next((each for each in spans if int(each.get("min")) <= column + 1 <= int(each.get("max"))), None)

    def show_column(self, column: int) -> None:
        """Brings a hidden column into view: with its group if it is folded, or else alone."""
        span = self._column(column)
        if span and span.get("outlineLevel", "0") != "0":
            self._unfold(column)
        if not span or not span.parent or not span.is_on("hidden"):
            return
        at = span.parent.children.index(span)
        if int(span.get("max")) > column + 1:
            span.parent.add_copy(span, at + 1).set(min=column + 2)
        if int(span.get("min")) < column + 1:
            span.parent.add_copy(span, at).set(max=column)
        span.set(min=column + 1, max=column + 1, hidden=None, width=float(span.get("width", "0")) or 11.5)

    def _unfold(self, column: int) -> None:
        for step in (-1, 1):
            at = column
            while (span := self._column(at)) and span.get("outlineLevel", "0") != "0":
                span.set(hidden=None, collapsed=None)
                at += step
            if span:  # on both sides, as LibreOffice heeds the one on the right wherever the button is
                span.set(collapsed=None)
