"""The Columns sheet: each row as a column, or as the faults that stop it being one."""

import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain
from typing import Any

from calc.errors import Fault, InputError
from calc.geometry.limb_shapes import CROSS, ELL, KINDS, TEE
from calc.inputs.entries import EndMeasures, key_of
from calc.inputs.grades import BarSize
from calc.inputs.names import Name
from calc.models.column import Column
from calc.models.materials import Concrete, Steel
from calc.models.section import Section
from calc.plain import ColumnData
from calc.units import without_pint
from codes.checking.interface import DesignCode
from colcalc.loading.plan import listed
from colcalc.reading import limits
from colcalc.reading.table import Table
from colcalc.reading.titles_and_notes import is_total_label
from colcalc.workbook.read.cages import WHOLE_CELLS, lay_out, read_whole_cells
from colcalc.workbook.read.defaults import inherited
from colcalc.workbook.read.shapes import NamedShape, NamedShapes
from colcalc.workbook.schema import CIRCLE, COLUMNS, ENDS, LIMBS, RECTANGLE

_STANDARD = dict.fromkeys(("rectangle", "rectangular", "rect", "square"), "rectangle")
_STANDARD |= dict.fromkeys(("circle", "circular", "round"), "circle")
_STANDARD |= dict.fromkeys(("l", "ell", "lshape", "lshaped"), ELL)
_STANDARD |= dict.fromkeys(("t", "tee", "tshape", "tshaped"), TEE)
_STANDARD |= dict.fromkeys(("cross", "cruciform", "plus"), CROSS)
LAYOUTS = {"rectangle": RECTANGLE, "circle": CIRCLE, ELL: LIMBS, TEE: LIMBS, CROSS: LIMBS}
_METHODS = {ELL: "ell", TEE: "tee"}  # of `Section`, where they are not the shape's name
_LEGS = ("legs_along_b", "legs_along_h")
_OPTIONAL = {"rectangle": ("corner_bar", "corner_bundle", *_LEGS), "circle": (), None: _LEGS}
_OPTIONAL |= {ELL: ("limbs_meet",), TEE: ("limbs_meet",), CROSS: ()}
_OF_ANY_SECTION = [name for name in Section.entries() if name not in (*CIRCLE, *_LEGS)]
_OF_SECTIONS = {*chain(_OF_ANY_SECTION, ("fc", "fy", "Es", "cover", "tie"), *LAYOUTS.values(), *_OPTIONAL.values())}
SIZE_CELLS = ("b", "h", "diameter")
BAR_CELLS = ("bar", "bars_along_b", "bars_along_h", "bars", "bar_spacing", "tie")
_NO_COUNT = "This shape takes Bar spacing, not a count of bars. Give Bar as a size alone, and leave Bars blank."


@dataclass
class ColumnRow:
    """One row of the Columns sheet.

    `values` are the row's plain values by field; `layout` is a key of `LAYOUTS`, or None. `shared_faults` are lists
    that many rows have in common. They are not copied, as there may be thousands of each.
    """

    name: str
    row: int
    values: dict[str, Any]
    layout: str | None = None
    column: ColumnData | None = None
    outline: ColumnData | None = None  # with token bars, where they are yet to be chosen
    faults: list[Fault] = field(default_factory=list)
    shared_faults: list[Sequence[Fault]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    awaits_bars: bool = False  # its bars are blank, in a job that is to be checked
    inherited: frozenset[str] = frozenset()  # the fields that Project filled
    namesakes: list[dict[str, Any]] = field(default_factory=list)  # the values of later rows with this name


def make_column(values: Mapping[str, Any], shape: str | NamedShape) -> ColumnData:
    """A column from a row's plain values, through the same models that a script uses."""
    return _column(_Cells.of(values, shape))


@dataclass(frozen=True)
class _Cells:
    """What a column or a section is made from. It is compared as pickled, since == takes a grade for a bare number.

    So each is made only once, though columns share sections, and a watch reads them all again at each save.
    """

    pickled: bytes
    values: Mapping[str, Any] = field(compare=False)
    shape: str | NamedShape = field(compare=False)

    @classmethod
    def of(cls, values: Mapping[str, Any], shape: str | NamedShape) -> "_Cells":
        outline = (sorted(shape.rings.items()), shape.bars) if isinstance(shape, NamedShape) else shape
        return cls(pickle.dumps((dict(values), outline)), values, shape)

    def given(self, *names: str) -> dict[str, Any]:
        return {name: COLUMNS.fields[name].wrap(self.values[name]) for name in names if name in self.values}


@lru_cache(maxsize=1024)
@without_pint()
def _column(cells: _Cells) -> ColumnData:
    own = {name: value for name, value in cells.values.items() if name in _OF_SECTIONS}
    return Column(section=_section(_Cells.of(own, cells.shape)), **cells.given(*Column.entries())).plain()


@lru_cache(maxsize=256)
def _section(cells: _Cells) -> Section:
    given, shape = cells.given, cells.shape
    common: dict[str, Any] = given(*_OF_ANY_SECTION) | {
        "concrete": Concrete(**given("fc")),
        "steel": Steel(**given("fy", "Es")),
    }
    if isinstance(shape, NamedShape):
        rings = [shape.rings[number] for number in sorted(shape.rings)]
        section = Section.polygon(
            outline=rings[0],
            holes=rings[1:],
            bars=shape.bars,
            unit="mm",
            **given("cover", "tie", *_OPTIONAL[None]),
            **common,
        )
    else:
        if shape in KINDS and common.pop("transverse", None) == "spiral":
            raise InputError([Fault("transverse", f"This {shape} has a hoop in each limb, not a spiral. Use tied.")])
        section = getattr(Section, _METHODS.get(shape, shape))(**given(*LAYOUTS[shape], *_OPTIONAL[shape]), **common)
    return section


def make_outline(values: Mapping[str, Any], layout: str) -> ColumnData:
    """The concrete, with token bars, and any blank size, for a search to replace."""
    sizes = dict.fromkeys(("bar", "corner_bar", "tie"), BarSize.of_diameter(3))
    stand_ins = {name: 2000.0 for name in SIZE_CELLS if name in LAYOUTS[layout]}
    counts = {"bars": 4, "bars_along_b": 2, "bars_along_h": 2, "corner_bundle": 1, "bar_spacing": 5000.0}
    return make_column({**stand_ins, **values, **sizes, **counts}, layout)


def read_columns(
    table: Table, shapes: NamedShapes, defaults: Mapping[str, Any], notes: list[str], choosing_bars: bool = False
) -> list[ColumnRow]:
    """The rows of Columns, one for each name.

    A name that is repeated has the faults of all its rows. `defaults` fill blank cells.
    """
    limits.refuse_above(len(table), limits.COLUMNS, table.grid.label, "columns", "Split the job.")
    cells = {name: table.values(name, whole=WHOLE_CELLS.get(name)) for name in table.columns}
    by_name: dict[str, ColumnRow] = {}
    for row in range(len(table)):
        if is_total_label(table.cell(row, "name")) and table.cell(row, "shape") is None:
            notes.append(f"{table.at(row, 'name')}: This row holds totals, so it is left out.")
            continue
        values = {name: column[row] for name, column in cells.items() if column[row] is not None}
        each = ColumnRow(values.get("name") or f"({table.at(row, 'name')})", row, values)
        _complete(each, table, shapes, defaults, choosing_bars)
        if (first := by_name.setdefault(each.name, each)) is not each:
            problem = f"'{each.name}' is also at {table.at(first.row, 'name')}. Give each column its own name."
            first.faults += [Fault(table.at(row, "name"), problem), *each.faults]
            first.namesakes.append(each.values)
    _refuse_rows_without_bars([each for each in by_name.values() if each.awaits_bars], table)
    return list(by_name.values())


def _refuse_rows_without_bars(rows: Sequence[ColumnRow], table: Table) -> None:
    """Gives the rows whose bars are yet to be chosen one fault between them."""
    problem = (
        f"There are no bars yet in {listed([each.name for each in rows])}. To have them chosen, use colcalc design "
        "in place of this command. Or fill in Tie, Bar and the numbers of bars, or Bar spacing."
    )
    faults = [Fault(table.grid.label, problem)]
    for each in rows:
        each.shared_faults.append(faults)


def _complete(
    each: ColumnRow, table: Table, shapes: NamedShapes, defaults: Mapping[str, Any], choosing_bars: bool
) -> None:
    row, values = each.row, each.values
    table.require_under_header(row, (name for name in COLUMNS.needed if name not in defaults))
    shape = shapes.by_name.get(values.get("shape", "").casefold())
    each.layout = None if shape else _STANDARD.get(key_of(values.get("shape", "")))
    settled = read_whole_cells(table, row, values) | _fill_blanks(each, table, defaults)
    is_blank = all(table.cell(row, name) is None for name in BAR_CELLS if name != "tie")
    is_lacking = any(name in BAR_CELLS and name not in values for name in LAYOUTS.get(each.layout or "", ()))
    is_existing = values.get("existing", False)  # so nothing is to be chosen
    choosing_bars = choosing_bars and not is_existing
    each.awaits_bars = is_blank and is_lacking and not (choosing_bars or is_existing)
    if choosing_bars or each.awaits_bars:
        settled |= set(BAR_CELLS) if each.layout in KINDS else {*BAR_CELLS, *SIZE_CELLS}
    _pair_ends(table, row, values)
    _refuse_long_places(table, row, values)
    used = LAYOUTS.get(each.layout or "", ("cover", "tie"))
    if each.layout == "rectangle" and ("bars" in values or "bars" in settled):
        _share_out_bars(each, table, choosing_bars)
        used, settled = (*used, "bars"), settled | {"bars", "bars_along_b", "bars_along_h"}
    if each.layout:
        for name in (name for name in used if name not in settled):
            table.require(row, name, f" for {'an' if each.layout == ELL else 'a'} {each.layout}")
    elif "shape" in values:
        each.shared_faults += [shapes.faults, shape.faults if shape else []]
        if not shape and not shapes.faults:
            problem = f"'{values['shape']}' is not a shape. Use rectangle, circle, L, T, cross or a name in Outlines."
            table.fault(row, "shape", problem)
    if each.layout in KINDS and "bars" in values:
        table.fault(row, "bar" if table.cell(row, "bars") is None else "bars", _NO_COUNT)
    of_a_shape = dict.fromkeys(RECTANGLE + CIRCLE + LIMBS + _OPTIONAL["rectangle"] + _OPTIONAL[ELL])
    used += _OPTIONAL[each.layout]
    unused = [name for name in of_a_shape if name in values and name not in used]
    if unused and (each.layout or shape):
        table.warn(row, unused[0], f"This shape does not use {', '.join(COLUMNS.fields[n].header for n in unused)}.")
    each.faults, each.warnings = table.faults_of([row]), table.row_warnings[row]

    # Whatever cells are sound are still put together, so that every fault shows at once.
    stand_ins = {"name": each.name, "fc": 30.0, "fy": 500.0, "length": 3000.0}
    whole_layout = each.layout and all(name in values for name in LAYOUTS[each.layout])
    if whole_layout or (shape and not shape.faults and not shapes.faults):
        try:
            column = make_column(stand_ins | values, shape or each.layout or "")
            each.column = None if each.faults else replace(column, inherited=each.inherited)
        except InputError as error:
            # A limb that is too thin for these bars may suit others. If it suits none, its outline says so.
            may_change = (*BAR_CELLS, *LIMBS) if each.layout in KINDS else BAR_CELLS
            faults = [f for f in error.faults if not (choosing_bars and each.layout and f.where in may_change)]
            each.faults += [_placed(fault, table, row, shape) for fault in faults]
    if choosing_bars and each.layout and not each.faults:
        try:
            each.outline = replace(make_outline(values, each.layout), inherited=each.inherited)
        except InputError as error:
            each.faults += [_placed(fault, table, row, shape) for fault in error.faults]


def _refuse_long_places(table: Table, row: int, values: dict[str, Any]) -> None:
    for name in ("storey", "line"):
        try:
            for each in values.get(name, ()):
                Name(name, "").read(each)
        except ValueError as error:
            table.fault(row, name, str(error))
            del values[name]


def _fill_blanks(each: ColumnRow, table: Table, defaults: Mapping[str, Any]) -> set[str]:
    """Fills a row's blank cells from Project. Returns the fields filled."""
    of_other_shapes = set(_OPTIONAL["rectangle"]) - set(_OPTIONAL[each.layout])
    taken, held_back = inherited(each.values, defaults, of_other_shapes)
    each.values.update(taken)
    each.inherited = frozenset(name.partition(".")[0] for name in taken)
    if taken:
        each.assumptions.append(f"From Project: {', '.join(COLUMNS.fields[name].header for name in taken)}.")
    if held_back:
        text = f"Project's {', '.join(held_back)} may not suit this row's own cells, so it is not taken"
        table.warn(each.row, "name", f"{text}. If it holds, give it in the row.")
    return set(taken)


def _share_out_bars(each: ColumnRow, table: Table, choosing_bars: bool) -> None:
    try:
        if "bars" in each.values and (assumed := lay_out(each.values)):
            each.assumptions.append(assumed)
    except ValueError as error:
        if not choosing_bars:
            table.fault(each.row, "bar" if table.cell(each.row, "bars") is None else "bars", str(error))


def _placed(fault: Fault, table: Table, row: int, shape: NamedShape | None) -> Fault:
    """A model's fault, at its cell."""
    if shape and (keys := [key for key in shape.cells if f"{fault.where}.".startswith(f"{key}.")]):
        return Fault(shape.cells[max(keys, key=len)], fault.problem)
    return Fault(table.at(row, fault.where.partition(".")[0]), fault.problem)


def refuse_unfit_cells(rows: Sequence[ColumnRow], table: Table, code: DesignCode) -> None:
    """Adds the faults of the cells that only the code can judge, such as an Exposure."""
    for each in rows:
        for fault in code.input_faults(column) if (column := each.column or each.outline) else ():
            header = COLUMNS.fields[fault.where].header
            where = f"Project, {header}" if fault.where in each.inherited else table.at(each.row, fault.where)
            each.faults.append(Fault(where, fault.problem))


def _pair_ends(table: Table, row: int, values: dict[str, Any]) -> None:
    for name, entry in Column.entries().items():
        ends = [f"{name}.{end}" for end in ENDS]
        if isinstance(entry, EndMeasures) and any(end in values for end in ends):
            if name in values:
                table.fault(row, name, f"{entry.header} is given both for each end and for both. Keep one.")
            elif all(end in values for end in ends):
                values[name] = tuple(values[end] for end in ends)
            else:
                table.require(row, next(end for end in ends if end not in values), " with the other end's")
