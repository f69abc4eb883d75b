"""Signs that a workbook which names no code was written for another than the default."""

import re
from collections.abc import Iterable, Iterator

from calc.inputs.entries import key_of
from codes.register import DEFAULT_CODE
from colcalc.loading.plan import listed
from colcalc.reading.grid import Grid
from colcalc.reading.headers import split_unit
from colcalc.reading.table import Table
from colcalc.workbook.read.project import ProjectSheet

_HEADER = re.compile(r"fck|fyk|[nt]ed|(top|bottom)?med[xy](top|bot|bottom)?")
_GRADE = re.compile(r"C\d+/\d+|M-?\d+|B\d{3}[ABC]?|FE-?\d{3}[DS]?")
_MATERIALS = ("fc", "fy", "fyt")
_TOP_ROWS = 100


def doubt_the_code(project: ProjectSheet, columns: Table, loads: Iterable[Grid | None]) -> list[str]:
    """A warning if Code is blank, and the headers or grades are those of the Eurocode or IS 456."""
    if "code" in project.values or project.faults:
        return []
    places = [project.places[name] for name in _MATERIALS if name in project.places]
    grids = [columns.grid, *filter(None, loads), *(grid for grid, _, _ in places)]
    cells = [grid.rows[row][column] for grid, row, column in places]
    cells += [cell for name in _MATERIALS for cell in columns.cells(name)]
    grades = [cell for cell in cells if isinstance(cell, str) and _GRADE.fullmatch(cell.upper().replace(" ", ""))]
    signs = list(dict.fromkeys([*(header for grid in grids for header in _headers(grid)), *grades]))
    if not signs:
        return []
    return [
        f"Code is blank, so the job is checked to {DEFAULT_CODE}. But it has another code's terms: {listed(signs)}. "
        "Set Code on Project, such as to EC2, IS456 or ACI."
    ]


def _headers(grid: Grid) -> Iterator[str]:
    for cells in grid.rows[:_TOP_ROWS]:
        texts = (split_unit(cell)[0] for cell in cells if isinstance(cell, str))
        # Ted and Ned may be the engineer and the checker.
        yield from (text for text in texts if _HEADER.fullmatch(key_of(text)) and text not in ("Ted", "Ned"))
