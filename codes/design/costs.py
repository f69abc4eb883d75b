"""What a cage costs: alone, at its places, and at the least on a given column below."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.plain import NO_SPLICE, ColumnData, SectionData
from codes.checking.crossing import Crossing
from codes.checking.starters import BETWEEN, BOTTOM, end_strength, section_on, why_all_must_cross
from codes.checking.subject import Subject
from codes.checking.ties import Ties
from codes.design.bounds import ideal
from codes.design.cages import DesignMember, OfficeChoices
from codes.design.quantities import COUPLER, DENSITY, SteelQuantity, steel_in

_SHORTEST_ANCHORAGE = 15  # bar diameters
_HOPE = 0.9  # of a length that is scaled from another, for the rounding of both
_LEEWAY = 1.02  # for a cage with other design moments, or with its bars better placed
_NEAR_ENOUGH = 0.05


def cost_alone(column: ColumnData, ties: Ties, height: float, allowance: float) -> float:
    """The cost of a cage with each bar spliced to one like it."""
    return steel_in(column, replace(ties, feet=()), height).cost(allowance)


def steel_at_its_places(member: DesignMember, column: ColumnData, ties: Ties) -> list[tuple[int, SteelQuantity]]:
    """The steel of a member's cage as it is built at each kind of foot, after the number of such places."""
    if not ties.feet:
        return [(member.count, steel_in(column, ties, member.height))]
    return [(len(foot.places), steel_in(column, ties, foot.height, n)) for n, foot in enumerate(column.feet)]


def least_of_any_cage(s: Subject, member: DesignMember, choices: OfficeChoices, least: float) -> float:
    """The least area of bars that must cross a member's foot, from the code's `least`; infinite if all must.

    The subject is the member with a sound cage.
    """
    if all(foot.beyond is None or why_all_must_cross(s, foot) for foot in s.column.feet):
        return math.inf
    if not (s.section.cover and (s.section.geometry.is_rectangle or len(member.size) == 1)):
        return least
    return _least_that_holds(
        s, lambda area: [ideal(member, choices, area).section], least, s.section.geometry.steel_area
    )


def least_of_one_cage(s: Subject, section: SectionData, least: float) -> float:
    """The least area of one cage's bars that must cross the foot, from the `least` of any cage.

    The bars that count for most are taken first: those in the corners, then those of one pair of faces or the other.
    """
    geometry = section.geometry
    if not geometry.is_rectangle or least >= geometry.steel_area:
        return least
    out = (geometry.bar_points / [geometry.width, geometry.depth]) ** 2

    def parts(area: float) -> Iterator[SectionData]:
        for rank in ((out @ weights).round(6) for weights in ([100, 1], [1, 100])):
            before, alike = (geometry.bar_areas @ mask for mask in (rank[:, None] > rank, rank[:, None] == rank))
            shares = np.clip((area - before) / alike, 0, 1)
            sizes = zip(geometry.bar_sizes, shares.tolist(), strict=True)
            yield section_on(
                section, [replace(size, area=size.area * share) if share else None for size, share in sizes]
            )

    return _least_that_holds(s, parts, least, geometry.steel_area)


def _least_that_holds(s: Subject, sections: Callable[[float], Iterable[SectionData]], low: float, high: float) -> float:
    """An area below which none of the sections that have it holds at the foot; or `low`."""

    if not s.column.feet:
        return low
    foot = min(s.column.feet, key=lambda each: each.is_drawn_downward)

    def could_hold(area: float) -> bool:
        found = (end_strength(s, foot, section, BOTTOM, BETWEEN) for section in sections(area))
        return any(each is None or each.utilisation <= _LEEWAY for each in found)

    if could_hold(max(low, 1.0)):
        return low
    while high - low > _NEAR_ENOUGH * high:
        middle = (low + high) / 2
        low, high = (low, middle) if could_hold(middle) else (middle, high)
    return low


def least_depth(diameter: float, anchorage: float) -> float:
    """How far a starter goes down, at the least. `anchorage` is that of like bars, or 0."""
    return max(_SHORTEST_ANCHORAGE * diameter, _HOPE * anchorage)


@dataclass(frozen=True)
class FootFloor:
    """The floor under a cage's cost at one foot, whatever is below it.

    `bare` leaves out the splices, each of which is worth `splice` of bar. An area of `needed` must cross the foot.
    `buried` is what its starters cost in a foundation, if it is known to stand on one.
    """

    bare: float
    splice: float
    needed: float
    buried: float = 0.0

    @classmethod
    def of(cls, column: ColumnData, ties: Ties, foot: int, needed: float, allowance: float) -> "FootFloor":
        """The floor for a cage whose ties are known."""
        geometry, own = column.section.geometry, ties.at_foot(foot)
        steel = steel_in(column, replace(own, feet=()), column.feet[foot].height)
        bare, splice = steel.cost(allowance) - steel.coupled, 0.0
        if own.lap:
            bare, splice = bare - own.lap.length * geometry.steel_area * DENSITY, own.lap.length
        elif own.splice != NO_SPLICE:
            splice = COUPLER * float(geometry.bar_diameters.min())
        return cls(bare, splice, min(needed, geometry.steel_area))

    @property
    def on_any(self) -> float:
        return self.bare + self.needed * self.splice * DENSITY + self.buried

    def on(self, column: ColumnData, foot: int, crossing: Crossing, anchorage: float, allowance: float) -> float:
        """The floor on the bars that are really below, if any are: their laps, and the fewest starters.

        `anchorage` is that of like bars in a foundation.
        """
        own, lower = column.section.geometry, column.feet[foot].beyond
        if crossing.overhang or (lower and not lower.section):
            return self.bare + own.steel_area * self.splice * DENSITY
        below, largest = np.zeros(len(own.bar_sizes)), float(own.bar_diameters.max())
        splice = self.splice
        if crossing.running and lower and lower.section:
            bars, others = np.transpose(crossing.running)
            below[bars] = lower.section.geometry.bar_areas[others]
            splice *= max(1.0, _HOPE * float(lower.section.geometry.bar_diameters[others].max()) / largest)
        down = least_depth(largest, 0.0 if lower else anchorage)
        if (
            lower and self.splice < COUPLER * own.bar_diameters.min()
        ):  # a starter laps below too, with no help from ties
            down = max(down, _HOPE * self.splice)
        gains = np.maximum(own.bar_areas - below, 0.0)
        short = gains > 1e-6
        costs = (DENSITY * (own.bar_areas * (splice + down) - below * splice) + allowance)[short]
        # The starters that give most for their cost come first, and the last may be a part of one.
        lacking = math.inf if lower is None else self.needed - float(np.minimum(below, own.bar_areas).sum())
        order = np.argsort(costs / gains[short])
        started = np.interp(lacking, [0, *np.cumsum(gains[short][order])], [0, *np.cumsum(costs[order])])
        return self.bare + DENSITY * float(below.sum()) * splice + float(started)
