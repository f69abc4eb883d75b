"""ETABS's column design summary, from version 9 on. It is only ever compared with, so nothing in it is a fault."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from calc.inputs.entries import Entry, Measure, key_of
from calc.inputs.names import Name
from calc.units import AREA, LENGTH, NUMBER
from colcalc.reading import limits
from colcalc.reading.blocks import Block, find_blocks, is_table_title
from colcalc.reading.grid import Grid
from colcalc.reading.headers import Vocabulary
from colcalc.reading.table import Table

_FIELDS: dict[str, Entry] = {
    "storey": Name("Story", "", aliases=("Storey",)),
    "label": Name("Label", "", aliases=("Column",)),
    "line": Name("ColLine", ""),  # ETABS 9's label
    "section": Name("DesignSect", "", aliases=("SecID", "Design Section")),
    "station": Measure("Station", "", LENGTH, -limits.STATION, limits.STATION, aliases=("StnLoc",)),
    "option": Entry("DesignOpt", "", aliases=("Design/Check",)),
    "status": Entry("Status", ""),
    "case": Name("PMMCombo", ""),
    "least": Measure("AsMin", "", AREA, 0, 1e12),
    "steel": Measure("As", "", AREA, 0, 1e12),
    "ratio": Measure("PMMRatio", "", NUMBER, 0, 1e12),
    "error": Entry("ErrMsg", "", aliases=("Errors",)),
    "warning": Entry("WarnMsg", "", aliases=("Warnings",)),
}
_VOCABULARY = Vocabulary(_FIELDS)
_AREAS = ("least", "steel")
_NO_NEWS = {"", "nomessage", "nomessages", "seewarnmsg", "seeerrmsg", "seeerrmsgandwarnmsg", "seewarnings", "seeerrors"}
# The table does not state the ratio that ETABS designs to. These are those of the real models seen.
_LIMIT_IN_VERSION_9, _LATER_LIMIT = 0.95, 1.0


@dataclass(frozen=True)
class StationDesign:
    """One row of the summary. ETABS gives a `ratio` if it checks the bars, and `steel` in mm² if it chooses them."""

    section: str
    case: str
    ratio: float | None
    steel: float | None
    least: float | None
    limit: float
    is_overstressed: bool  # it gives O/S for a figure
    messages: tuple[str, ...]
    problem: str  # why the row cannot be read


@dataclass
class DesignSummary:
    """The stations of each member, by its name in the force table."""

    members: dict[str, list[StationDesign]] = field(default_factory=lambda: defaultdict(list))
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class SummarySheet:
    """A sheet's tables of column design."""

    grid: Grid
    blocks: Sequence[Block]
    is_alone: bool  # the sheet has no other table

    @classmethod
    def of(cls, grid: Grid) -> "SummarySheet | None":
        if not any(type(cell) is str and cell[:3] == "PMM" for row in grid.rows for cell in row):
            return None  # far quicker than laying out a long table of forces
        layout = find_blocks(grid, _VOCABULARY)
        blocks = list(filter(_is_summary, layout.blocks))
        is_alone = len(blocks) == len(layout.blocks) and sum(map(is_table_title, grid.rows)) <= len(blocks)
        return cls(grid, blocks, is_alone) if blocks else None


def _is_summary(block: Block) -> bool:
    named = set(block.columns)
    return bool({"storey", "case"} <= named and named & {"label", "line"} and named & {"steel", "ratio"})


def read_design_summary(
    sheets: Sequence[SummarySheet], length_in_version_9: str | None, later_length: str | None
) -> DesignSummary:
    """Reads the summaries. The two units of length are for a table that states none."""
    summary = DesignSummary()
    for grid, block in ((sheet.grid, block) for sheet in sheets for block in sheet.blocks):
        where, length = grid.row_at(block.header), length_in_version_9 if "line" in block.columns else later_length
        if block.faults:
            summary.warnings.append(f"ETABS's design is not compared. {block.faults[0]}")
            continue
        is_unstated = "steel" in block.columns and not block.units
        if is_unstated and length:
            block.units |= dict.fromkeys(_AREAS, f"{length}²")
        names = set()
        for name, station in _stations(Table(grid, _FIELDS, [block]), block, summary.warnings):
            summary.members[name].append(station)
            names.add(name)
        taken = f", with its areas taken as {length}²" if is_unstated and length else ""
        summary.notes.append(f"{where}: Read ETABS's design of {len(names)} members{taken}. It affects no result.")
        if grid.ends_in_a_row:
            summary.warnings.append(f"{grid.label} may be cut short, and ETABS's design of its last member with it.")
    return summary


def _stations(table: Table, block: Block, warnings: list[str]) -> Iterator[tuple[str, StationDesign]]:
    is_version_9, nameless = "line" in block.columns, []
    figures: dict[str, list] = {name: [None] * len(table) for name in _AREAS}
    for name in ("ratio", *(name for name in _AREAS if name in block.units)):
        figures[name] = table.values(name, whole=_is_text_for_a_figure)
    texts = {name: table.values(name) for name, entry in _FIELDS.items() if not isinstance(entry, Measure)}
    for row in range(len(table)):
        storey, label = texts["storey"][row], texts["line" if is_version_9 else "label"][row]
        if not (storey and label):
            nameless += [row] if len(table.grid.filled(table.place(row))) > 1 else []
            continue
        is_designed = key_of(texts["option"][row] or "") == "design" or table.cell(row, "ratio") is None
        figure = "steel" if is_designed else "ratio"
        cell, problem = table.cell(row, figure), ""
        if is_designed and cell is not None and "steel" not in block.units and not _is_overstressed(cell):
            problem = "The summary states no units. Keep its units row, or give Model units."
        elif faults := table.row_faults.get(row):
            problem = str(faults[0])
        elif figures[figure][row] is None and not _is_overstressed(cell):
            problem = f"{table.at(row, figure)}: {_FIELDS[figure].header} has no figure."
        said = [cell if _is_overstressed(cell) else None, *(texts[n][row] for n in ("status", "error", "warning"))]
        station = StationDesign(
            section=texts["section"][row] or "",
            case=texts["case"][row] or "",
            ratio=None if is_designed else figures["ratio"][row],
            steel=figures["steel"][row] if is_designed else None,
            least=figures["least"][row],
            limit=_LIMIT_IN_VERSION_9 if is_version_9 else _LATER_LIMIT,
            is_overstressed=_is_overstressed(cell),
            messages=tuple(text for text in said if text and key_of(text) not in _NO_NEWS),
            problem=problem,
        )
        yield f"{storey}/{label}", station
    if nameless:
        where = table.grid.row_at(table.place(nameless[0]))
        warnings.append(f"{where}: Rows of ETABS's design that name no member are left out: {len(nameless)}.")


def _is_overstressed(cell: object) -> bool:
    return isinstance(cell, str) and cell.upper().startswith("O/S")


def _is_text_for_a_figure(cell: object) -> bool:
    return _is_overstressed(cell) or cell in ("N/A", "N/C", "N/N")
