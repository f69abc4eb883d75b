"""ETABS's answer beside ours, as the summary and the overview show it."""

from dataclasses import dataclass

from calc.units import AREA, UnitSystem

NOTES = (
    "This is axial force and bending alone. It has no part in any column's result.",
    "Where ETABS checked the bars, ours is the utilisation with the row's own bars. Where ETABS chose the steel, ours "
    "is the utilisation with that steel, its most at any station, shared equally among the row's bars.",
    "A ratio at ETABS's steel is the limit that it designs to. The table does not state it: it is taken as 0.95 for "
    "ETABS 9, and 1 for later versions. At its minimum steel, its ratio is at most that, so there is a difference only "
    "if ours is higher.",
    "The difference is ours over ETABS's, less 1. Where it is positive, colcalc is the more cautious.",
)


@dataclass(frozen=True)
class MemberComparison:
    """One member in both programs. Areas are in mm². `ours` is infinite if the column buckles."""

    member: str
    column: str
    basis: str  # the steel that both figures are for
    theirs: float | None = None
    is_at_most: bool = False  # their ratio is only a bound
    is_overstressed: bool = False
    ours: float | None = None
    difference: float | None = None
    their_steel: float | None = None
    our_steel: float | None = None
    their_case: str = ""
    our_case: str = ""
    their_section: str = ""
    messages: tuple[str, ...] = ()  # ETABS's
    remark: str = ""


def steel_headers(units: UnitSystem) -> list[str]:
    return [units.heading(name, AREA) for name in ("ETABS's steel", "Row's steel")]


def steel_of(each: MemberComparison, units: UnitSystem) -> list[float | None]:
    return [None if area is None else units.convert(area, AREA) for area in (each.their_steel, each.our_steel)]
