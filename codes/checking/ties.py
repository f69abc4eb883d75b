"""The ties that a column is checked with: those given, and for each blank the least that passes."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from calc.geometry.cage import Cage
from calc.plain import SectionData
from calc.units import INCH, LENGTH, UnitSystem
from codes.formulas.expressions import Symbol

CHOSEN_TIES = "ties as chosen"  # the kind of condition that the ties themselves state, and a drawing shows
# From each spacing up, the step that engineers round to.
_STEPS = {"US": ((6 * INCH, INCH), (3 * INCH, INCH / 2), (0, INCH / 4)), "SI": ((100, 25), (0, 5))}
_SHORTEST_ZONE = 300.0  # mm
Zone = tuple[float, float, float]  # of ties: its foot, its top and their spacing


@dataclass(frozen=True)
class Lap:
    """A lap of the bars.

    `start` is its height above the foot. Staggered laps are in `sets`, each `stagger` above the last.
    """

    length: float
    tie_spacing: float
    start: float = 0.0
    sets: int = 1
    stagger: float = 0.0

    @property
    def extent(self) -> float:
        """The height that the laps take, from the start of the lowest to the end of the highest."""
        return self.length + (self.sets - 1) * self.stagger


@dataclass(frozen=True)
class Starters:
    """Bars that are cast in below a foot. Each has the size of the bar of the column that it serves.

    The lengths are from the foot: up to the end of the lowest lap, and down. `above` is 0 where there is no lap.
    """

    bars: tuple[int, ...]  # those that they serve, by their numbers in the column's geometry
    above: float
    below: float


@dataclass(frozen=True)
class Crank:
    """The bend that brings bars from below to their places. It ends at the foot."""

    shift: float  # the most that a bar moves sideways
    length: float  # up the column
    ties: int  # further sets, at each of its two bends


@dataclass(frozen=True)
class Foot:
    """What is built at one foot of a column. A bar that no other runs on to, and that has no starter, starts there."""

    splice: str | None
    lap: Lap | None = None
    running: tuple[tuple[int, int], ...] = ()  # each bar of the column with the bar below that runs on to it
    starters: Starters | None = None
    crank: Crank | None = None


@dataclass(frozen=True)
class Ties:
    """A column's ties, with its lap or other splice.

    `spacing` is in the middle, and `end_spacing` over `end_length` at each end.
    """

    cage: Cage
    spacing: float
    end_spacing: float
    end_length: float = 0.0
    lap: Lap | None = None
    splice: str | None = None  # as given or chosen; None until it is known
    legs_added: bool = False  # for strength, beyond those that hold the bars
    too_thin: bool = False  # a blank spacing has come down to the closest that can be built, and is not enough
    is_existing: bool = False  # they are as the row gives them, with no end zone or lap of ours
    is_spacing_known: bool = True  # if not, `spacing` only stands in for one
    feet: tuple[Foot, ...] = ()  # one for each of the column's; `lap` and `splice` are then of the most demanding
    joint_spacing: float | None = None  # through the joint at its head, where that is checked
    coupler_levels: tuple[float, ...] = ()  # above the foot, where the code says where any couplers must be
    under_starters: tuple[float, float] | None = None  # how far down from its head, and the spacing; for a schedule

    @property
    def s(self) -> Symbol:
        return Symbol("s", self.spacing, LENGTH)

    @property
    def s_end(self) -> Symbol:
        return Symbol("s_end", self.end_spacing, LENGTH)

    def at_foot(self, number: int) -> "Ties":
        """The ties with the splice of one of the column's feet, if it has any."""
        return replace(self, lap=self.feet[number].lap, splice=self.feet[number].splice) if self.feet else self

    def zones(self, height: float) -> list[Zone]:
        """The zones of the ties, from the foot up: where each starts and ends, and its spacing."""
        if not self.is_spacing_known:
            return []
        rules = [(0.0, height, self.spacing)]
        rules += [(0.0, self.end_length, self.end_spacing), (height - self.end_length, height, self.end_spacing)]
        if lap := self.lap:
            rules.append((lap.start, lap.start + lap.extent, lap.tie_spacing))
        if self.under_starters:
            rules.append((height - self.under_starters[0], height, self.under_starters[1]))
        found: list[Zone] = []
        for low, high in pairwise(sorted({min(max(edge, 0.0), height) for rule in rules for edge in rule[:2]})):
            spacing = min(each for start, end, each in rules if start <= (low + high) / 2 <= end)
            found.append((low, high, spacing))
        return _closed_up(found)


def _closed_up(zones: list[Zone]) -> list[Zone]:
    """The zones, with like ones joined. One too short to set out takes the spacing of a closer one beside it."""
    joined: list[Zone] = []
    for low, high, spacing in zones:
        joined.append((joined.pop()[0] if joined and joined[-1][2] == spacing else low, high, spacing))
    for n, (low, high, spacing) in enumerate(joined):
        closer = [beside for _, _, beside in joined[max(n - 1, 0) : n + 2] if beside < spacing]
        if closer and high - low < max(_SHORTEST_ZONE, spacing) - 1e-6:
            return _closed_up([*joined[:n], (low, high, max(closer)), *joined[n + 1 :]])
    return joined


TOO_SMALL = "section too small"  # the kind of a failure that no ties can mend


@dataclass(frozen=True)
class MoreTies:
    """What would mend a finding: a closer spacing, perhaps a known one, or a leg `along` x (0) or y (1).

    `steel` is the area of those legs over their spacing that is needed, if it is the same whatever the bars.
    """

    at_the_ends: bool = False
    spacing: float | None = None
    along: tuple[int, ...] = ()
    steel: float = 0.0


def chosen_details(section: SectionData, ties: Ties) -> list[str]:
    """The details of the ties that were left blank, and must now be built as chosen."""
    if ties.is_existing:
        return []
    blanks = {
        "legs": bool(ties.cage.cross_ties) and (None in section.legs or not ties.cage.takes_legs),
        "spacing": section.tie_spacing is None,
        "end spacing": section.end_tie_spacing is None and ties.end_spacing < ties.spacing,
        "lap spacing": section.lap_tie_spacing is None and bool(ties.lap and ties.lap.tie_spacing < ties.spacing),
    }
    return [name for name, is_blank in blanks.items() if is_blank and section.tie]


def rounded_down(spacing: float, units: UnitSystem) -> float:
    spacing *= 1 + 1e-9
    step = next(step for start, step in _STEPS.get(units.name, _STEPS["SI"]) if spacing >= start)
    return step * math.floor(spacing / step)


def rounded_up(lap: float, units: UnitSystem) -> float:
    step = _STEPS.get(units.name, _STEPS["SI"])[0][1]
    return step * math.ceil(lap / step * (1 - 1e-9))
