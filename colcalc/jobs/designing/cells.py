"""A cage as the cells of its row."""

from collections.abc import Sequence
from typing import Any

from calc.geometry.limb_shapes import LimbShape
from calc.plain import LAP
from calc.units import INCH, LENGTH, UnitSystem
from codes.design.cages import LimbReinforcement, Reinforcement
from codes.design.member_design import MemberDesign
from colcalc.job import DesignBrief, JobColumn

_STEPS = {"US": (INCH, INCH / 4, INCH / 20), "SI": (25.0, 5.0, 1.0)}  # to which a bar spacing is rounded, if it can be


def cells_of_a_design(brief: DesignBrief, fitted: MemberDesign, units: UnitSystem) -> dict[str, Any]:
    """The cells of a row's new cage. A cell holds for every foot, so one in which the feet differ is left blank."""
    ties = fitted.ties
    feet = ties.feet or (ties,)
    splices, spacings = {foot.splice for foot in feet}, {foot.lap.tie_spacing for foot in feet if foot.lap}
    at_the_lap = min(spacings) if len(spacings) == 1 and min(spacings) < ties.spacing else None
    return _cells(
        brief, fitted.cage, fitted.member.size, at_the_lap, splices.pop() if len(splices) == 1 else None, units
    )


def cells_as_before(brief: DesignBrief, earlier: JobColumn, units: UnitSystem) -> dict[str, Any]:
    """The cells that give a row the cage which it has in an earlier designed workbook."""
    assert earlier.column and earlier.brief and earlier.brief.cage
    has_limbs = bool(brief.outline and LimbShape.of(brief.outline.section.geometry))
    if has_limbs != isinstance(earlier.brief.cage, LimbReinforcement):
        return {}  # its shape has changed since
    column, size = earlier.column, [side or 0.0 for side in earlier.brief.sides.values()]
    return _cells(brief, earlier.brief.cage, size, column.section.lap_tie_spacing, column.inputs.splice, units)


def _cells(
    brief: DesignBrief,
    cage: Reinforcement,
    size: Sequence[float],
    at_the_lap: float | None,
    splice: str | None,
    units: UnitSystem,
) -> dict[str, Any]:
    """The new inputs: the bars, and whatever else was left blank. None clears a cell."""

    def length(value: float | None) -> str | None:
        return f"{units.convert(value, LENGTH):.10g} {units.unit(LENGTH)}" if value else None

    cells: dict[str, Any] = {"bar": cage.bar.name}
    if isinstance(cage, LimbReinforcement):
        steps = _STEPS.get(units.name, _STEPS["SI"])
        cells["bar_spacing"] = length(cage.shape.round_spacing(cage.inset, cage.bar_spacing, steps))
    elif brief.is_circle:
        cells["bars"] = cage.number
    else:
        cells |= zip(("bars_along_b", "bars_along_h"), cage.counts, strict=True)
        if cage.corner != cage.bar or "corner_bar" in brief.filled:
            cells["corner_bar"] = cage.corner.name
        if "bars" in brief.filled:  # its count must go on agreeing with its faces
            cells["bars"] = cage.number
    ours = {"tie": cage.tie.name, "tie_spacing": length(cage.spacing), "end_tie_spacing": length(cage.end_spacing)}
    ours |= dict(zip(("legs_along_b", "legs_along_h"), cage.legs, strict=True))  # type: ignore[arg-type]
    ours["lap_tie_spacing"] = length(at_the_lap)
    ours["splice"] = None if splice == LAP else splice
    ours |= dict(zip(brief.sides, map(length, size), strict=True))
    cells |= dict.fromkeys(sorted(brief.released))
    return cells | {name: value for name, value in ours.items() if value and name not in brief.filled}
