"""The Outlines and Bars sheets: named shapes."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from calc.errors import Fault
from colcalc.reading.grid import Grid
from colcalc.workbook.read.project import ProjectSheet
from colcalc.workbook.read.tables import read_table
from colcalc.workbook.schema import BARS, OUTLINES, Sheet


@dataclass
class NamedShape:
    """An outline with its bars, in mm, with the cell that each part came from."""

    rings: dict[int, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    bars: list[tuple[float, float, Any]] = field(default_factory=list)
    cells: dict[str, str] = field(default_factory=dict)  # by the model's own path: "outline", "bars.3"
    faults: list[Fault] = field(default_factory=list)


@dataclass
class NamedShapes:
    by_name: dict[str, NamedShape] = field(default_factory=dict)  # in lower case
    faults: list[Fault] = field(default_factory=list)  # these bear on every shape
    warnings: list[str] = field(default_factory=list)

    def rows_of(
        self, grid: Grid | None, sheet: Sheet, project: ProjectSheet
    ) -> list[tuple[str, str, dict[str, Any], list[Fault]]]:
        if grid is None or not grid.rows:
            return []
        own = read_table(grid, sheet, project)
        table = own.table
        self.warnings += own.leftovers.warnings
        self.faults += own.leftovers.faults
        if broken := [*table.faults, *(fault for block in table.blocks for fault in block.faults)]:
            self.faults += broken
            return []
        values = {name: table.values(name) for name in sheet.fields if name != "shape"}
        values["shape"] = own.owners("shape")
        self.warnings += [text for texts in table.row_warnings.values() for text in texts]
        rows = []
        for row, shape in enumerate(values["shape"]):
            for name in sheet.needed[1:] if shape else sheet.needed:
                table.require(row, name)
            if shape is None:
                self.faults += table.row_faults[row]
            else:
                cells = {name: column[row] for name, column in values.items()}
                rows.append((shape.casefold(), table.at(row, "x"), cells, table.row_faults[row]))
        return rows


def read_shapes(outlines: Grid | None, bars: Grid | None, project: ProjectSheet) -> NamedShapes:
    shapes, ring, above = NamedShapes(), 0, None
    for name, where, cells, faults in shapes.rows_of(outlines, OUTLINES, project):
        shape = shapes.by_name.setdefault(name, NamedShape(cells={"outline": where, "bars": where}))
        if cells["ring"] is not None:
            ring = cells["ring"]
        elif name != above:
            ring = 0
        shape.rings[ring].append((cells["x"], cells["y"]))
        shape.faults += faults
        above = name
    for name, where, cells, faults in shapes.rows_of(bars, BARS, project):
        if name not in shapes.by_name:
            if shapes.by_name or not shapes.faults:  # a bar lost to a slip could belong to any shape
                shapes.faults.append(
                    Fault(where, f"'{cells['shape']}' is not in Outlines. Correct the name, or delete the row.")
                )
            continue
        shape = shapes.by_name[name]
        shape.cells[f"bars.{len(shape.bars)}"] = where
        shape.bars.append((cells["x"], cells["y"], cells["size"]))
        shape.faults += faults
    for shape in shapes.by_name.values():
        if 0 not in shape.rings:
            shape.faults.append(Fault(shape.cells["outline"], "The shape has no ring 0. Number its outside 0."))
        if not shape.bars and not shapes.faults:
            shape.faults.append(Fault(shape.cells["outline"], "The shape has no bars. List them on the Bars sheet."))
    return shapes
