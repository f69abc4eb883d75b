"""What each row of Columns settles, and what it leaves to `design`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from calc.geometry.limb_shapes import LimbShape
from calc.plain import ColumnData
from codes.design.cages import LimbReinforcement, Reinforcement
from colcalc.job import DesignBrief
from colcalc.workbook.read.columns import LAYOUTS, SIZE_CELLS, ColumnRow, make_outline
from colcalc.workbook.read.defaults import inherited

_TIE_CELLS = ("tie", "tie_spacing", "end_tie_spacing", "lap_tie_spacing", "legs_along_b", "legs_along_h")


def design_brief(row: ColumnRow, on_project: Mapping[str, Any]) -> DesignBrief | None:
    """None for a shape whose bars are placed freely, and for an existing column."""
    if row.layout is None or row.values.get("existing"):
        return None
    values, is_circle = row.values, row.layout == "circle"
    sides = {name: values.get(name) for name in SIZE_CELLS if name in LAYOUTS[row.layout]}
    # Project's corner bar, held back from the row as it is, could apply to it once it has been designed.
    filled = frozenset([*values, *(["corner_bar"] if "corner_bar" in on_project else [])])
    bundle = values.get("corner_bundle", 1) if row.layout == "rectangle" else 1
    cage = _own_cage(values, row.column, is_circle, bundle) if row.column else None
    brief = DesignBrief(is_circle, sides, row.outline, values.get("tie"), bundle, filled, cage)
    own_ties = frozenset(name for name in _TIE_CELLS if name in values and name not in row.inherited)
    if row.outline is None or not own_ties:
        return brief
    rest = {name: value for name, value in values.items() if name not in own_ties}
    has_legs = row.layout == "rectangle"
    defaults = {name: on_project[name] for name in own_ties if name in on_project and (has_legs or "legs" not in name)}
    taken = inherited(rest, defaults, ())[0]
    outline = replace(make_outline(rest | taken, row.layout), inherited=row.inherited | frozenset(taken))
    afresh = replace(brief, outline=outline, tie=(rest | taken).get("tie"), filled=filled - own_ties | set(taken))
    return replace(brief, afresh=replace(afresh, released=own_ties))


def _own_cage(values: Mapping[str, Any], column: ColumnData, is_circle: bool, bundle: int) -> Reinforcement:
    bar, spacings = values["bar"], (values.get("tie_spacing"), values.get("end_tie_spacing"))
    if is_circle:
        return Reinforcement(bar, bar, (values["bars"],), values["tie"], (None, None), *spacings)
    if shape := LimbShape.of(column.section.geometry):
        cage = LimbReinforcement.of(shape, values["cover"], bar, values["tie"], values["bar_spacing"])
        return replace(cage, spacing=spacings[0], end_spacing=spacings[1])
    counts = values["bars_along_b"], values["bars_along_h"]
    legs = values.get("legs_along_b"), values.get("legs_along_h")
    return Reinforcement(bar, values.get("corner_bar", bar), counts, values["tie"], legs, *spacings, bundle)
