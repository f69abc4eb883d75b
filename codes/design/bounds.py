"""What lets the search pass over most cages: a floor under each one's cost, and the failures that it cannot beat."""

import math
import operator
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from calc.arrays import Array
from calc.geometry.perimeter import BarRun, Restraint
from calc.inputs.grades import BarSize
from calc.plain import COUPLER as COUPLED
from calc.plain import NO_SPLICE, ColumnData, LoadTable
from codes.checking.check import LAPS
from codes.checking.interface import DesignCode
from codes.checking.laps import MOST_AT_A_LAP, STRAINS
from codes.checking.subject import Subject
from codes.checking.ties import Ties, rounded_down
from codes.design.cages import DesignMember, LimbReinforcement, OfficeChoices, Reinforcement
from codes.design.quantities import COUPLER, DENSITY, hooks, sets_of_ties
from codes.design.tie_needs import ENDS, MIDDLE, TieNeeds, tie_needs, with_boundless_ties
from codes.formulas.messages import Message
from codes.formulas.workings import FAIL, NOT_CHECKED
from codes.verdict.status import work

_DETAILING = "detailing"
_QUICK = (_DETAILING, "cover")
_BETTER_CONFINED = 0.8  # of the sparsest cage's lap: closer ties and more legs shorten one
_STAGGERED = 1 / 1.3  # of a lap at one level, at the least
_SHORTEST_LAP = 15  # bar diameters
_HOPE = 0.85  # of the ties that another cage needed, for the rounding of spacings
_DOUBT, _DOUBT_IN_A_CIRCLE = 0.02, 0.06  # by which the placing of the same steel may change a utilisation
_IDEAL_RING = 24


def quick_look(
    code: DesignCode, member: DesignMember, column: ColumnData, keys: Container[str] = _QUICK
) -> tuple[Subject, list[Message]]:
    """The column with the ties that detailing alone asks for, and the rules that it then breaks."""
    s, topics = code.subject(column, member.loads), [topic for topic in code.topics if topic.key in keys]
    s = replace(s, trial_ties=code.settled_ties(s, topics))
    broken = []
    for topic in topics:
        levels = (FAIL,) if topic.key in code.taken_on(column) else (FAIL, NOT_CHECKED)
        broken += [finding.message for finding in work(topic, s).findings if finding.level in levels]
    return s, broken


_Sizes = tuple[BarSize, ...]


class _CostParts(NamedTuple):
    """The parts of a cage's cost: its bars, their splices, and one set of its ties."""

    bars: float
    splices: float
    set_of_ties: float
    sets: float
    legs: tuple[int, int]


@dataclass
class CostBound:
    """The least that a cage can cost in a member, in three steps: `of_bars`, `as_detailed` and `of`.

    `strains` are the bars' least and greatest, made hopeful, since they decide the kind of lap.
    """

    code: DesignCode
    member: DesignMember
    choices: OfficeChoices
    strains: tuple[float, float]
    _looks: dict[_Sizes, tuple[Subject, int]] = field(default_factory=dict)
    _families: dict[_Sizes, tuple[Ties, Restraint]] = field(default_factory=dict)
    _laps: dict[_Sizes, Ties] = field(default_factory=dict)
    _own_laps: dict[Reinforcement, float] = field(default_factory=dict)
    _closed: dict[tuple[_Sizes, int], bool] = field(default_factory=dict)
    _held: dict[tuple[object, ...], int] = field(default_factory=dict)
    _parts: dict[Reinforcement, _CostParts] = field(default_factory=dict)
    _needed: set[tuple[float, float, float]] = field(default_factory=set)  # sets of ties, and the areas of their legs
    _needs: dict[_Sizes, TieNeeds] = field(default_factory=dict)
    _for_its_needs: dict[Reinforcement, float] = field(default_factory=dict)
    _joint_spacing: float = 0.0  # the widest that any cage has had

    def of_bars(self, cage: Reinforcement) -> float:
        return cage.area * self.member.height * DENSITY + self.choices.allowance * cage.number

    def as_detailed(self, cage: Reinforcement, spliced: bool = True) -> float:
        """The floor with the fewest ties that detailing allows, with the splices or without."""
        parts = self._parts_of(cage)
        return parts.bars + spliced * parts.splices + parts.sets * parts.set_of_ties

    def of(self, cage: Reinforcement, spliced: bool = True) -> float:
        """The floor from all that has been learnt, whatever legs are added.

        Shear or confinement asks about as many ties of one cage as of another, or fewer with more legs.
        """
        bars, splices, set_of_ties, sets, legs = self._parts_of(cage)
        areas = legs[0] * cage.tie.area, legs[1] * cage.tie.area
        hopes = (_HOPE * count * min(1.0, x / areas[0], y / areas[1]) for count, x, y in self._needed)
        ties = max(sets, min(hopes, default=0.0)) * set_of_ties
        if needs := self._needs.get((cage.bar, cage.corner)):
            if cage not in self._for_its_needs:
                self._for_its_needs[cage] = self._least_that_meets(needs, cage)
            ties = max(ties, self._for_its_needs[cage])
        return bars + spliced * splices + ties

    def gauge_lap(self, cage: Reinforcement) -> bool:
        """Finds a cage's own shortest lap, which crowded bars lengthen. Returns whether that raises its floor."""
        if cage in self._own_laps:
            return False
        s = self.code.subject(cage.fitted(self.member.column), self.member.loads)
        lap = self._with_the_best_ties(s, self._look(cage)[0].ties).lap
        before = self.splice_of(cage)
        self._own_laps[cage] = min(lap.length, COUPLER * cage.bar.diameter) if lap else 0.0
        self._parts.pop(cage, None)
        return self.splice_of(cage) > before

    def gauge(self, cage: Reinforcement, ties: Sequence[BarSize], loads: LoadTable) -> bool:
        """Finds what the checks ask of the ties, for cages with the same bars. Returns False if that is known.

        `ties` are the sizes that those may have, from the thinnest.
        """
        if (cage.bar, cage.corner) in self._needs:
            return False
        s = self.code.subject(replace(cage, tie=ties[0], legs=(None, None)).fitted(self.member.column), loads)
        topics = [topic for topic in self.code.topics if topic.sets_ties and topic.key not in _QUICK]
        widest = self._family(replace(cage, tie=ties[-1]))[0]
        sparsest = self.code.subject(
            self.member.sparsest(cage.bar, cage.corner, ties[0]).fitted(self.member.column), loads
        )
        self._needs[cage.bar, cage.corner] = tie_needs(s, sparsest, ties[-1], widest, topics)
        return True

    def learn(self, cage: Reinforcement, ties: Ties) -> bool:
        """Corrects the bound from the ties that a cage needed. Returns whether any floor may have fallen."""
        sets = sets_of_ties(ties, self.member.column.length, self.member.height)
        x, y = (legs * cage.tie.area for legs in ties.cage.legs)
        is_new = not any(n <= sets and n * a <= sets * x and n * b <= sets * y for n, a, b in self._needed)
        if is_new:
            self._needed.add((sets, x, y))
        needs, joint = self._needs.get((cage.bar, cage.corner)), max(self._joint_spacing, ties.joint_spacing or 0)
        if needs and ((eased := needs.eased_to(ties, cage.tie.area)) != needs or joint > self._joint_spacing):
            self._needs[cage.bar, cage.corner], self._joint_spacing, is_new = eased, joint, True
            self._for_its_needs.clear()
        return is_new

    def may_open_out(self, cage: Reinforcement, ties: Ties) -> bool:
        """Whether more legs might let a cage's ties stand wider apart."""
        widest, needs = self._family(cage)[0], self._needs.get((cage.bar, cage.corner))
        middle, ends = needs.spacings if needs else (math.inf, math.inf)
        return ties.spacing < min(widest.spacing, middle) or ties.end_spacing < min(widest.end_spacing, ends)

    def _least_that_meets(self, needs: TieNeeds, cage: Reinforcement) -> float:
        """The least cost of ties that meet the needs, with the cage's legs or with more."""
        column, widest, parts = self.member.column, self._family(cage)[0], self._parts_of(cage)
        ends, floor = self._closed_up_length(cage, needs.end_length), max(self.member.height - column.length, 0.0)
        has_beams = any(head.floor.has_beams for head in column.heads)
        in_the_joint = self._joint_spacing or has_beams * widest.spacing

        def sets(legs: Sequence[int]) -> float:
            areas = [count * cage.tie.area for count in legs]
            middle, end = (needs.spacing(zone, areas) for zone in (MIDDLE, ENDS))
            middle = column.section.tie_spacing or min(widest.spacing, rounded_down(middle, self.code.units) or middle)
            end = column.section.end_tie_spacing or min(middle, rounded_down(end, self.code.units) or end)
            return (column.length - ends) / middle + ends / end + floor / max(end, in_the_joint)

        if not self._takes_legs(cage):
            return sets(parts.legs) * parts.set_of_ties

        def counts(along: int) -> range:
            needed = max(needs.steel.get((zone, along), 0.0) * needs.spacings[zone] for zone in (MIDDLE, ENDS))
            most = column.section.legs[along] or min(cage.counts[1 - along], math.ceil(needed / cage.tie.area))
            return range(parts.legs[along], max(parts.legs[along], most) + 1)

        return min(sets(legs) * self._set_of_ties(cage, legs) for legs in product(counts(0), counts(1)))

    def _takes_legs(self, cage: Reinforcement) -> bool:
        return not (isinstance(cage, LimbReinforcement) or len(cage.counts) == 1 or self.member.column.section.spiral)

    def _set_of_ties(self, cage: Reinforcement, legs: Sequence[int]) -> float:
        """The cost of a rectangle's hoop and cross-ties."""
        b, h = (2 * cage.half_spans(self.member.column)).tolist()
        is_closed = any(legs[along] > 2 and self._has_closed_ties(cage, along) for along in range(2))
        crossing = (b + cage.bar.diameter) * (legs[0] - 2) + (h + cage.bar.diameter) * (legs[1] - 2)
        pieces = sum(legs) - 3
        length = 2 * (b + h + cage.corner.diameter) + (1 + is_closed) * crossing + pieces * hooks(cage.tie)
        return length * cage.tie.area * DENSITY + self.choices.allowance * pieces

    def _has_closed_ties(self, cage: Reinforcement, along: int) -> bool:
        """Whether a cross-tie in that direction makes the code ask for closed ties."""
        if (key := ((cage.bar, cage.corner, cage.tie), along)) not in self._closed:
            s = self._look(cage)[0]
            crossed = replace(s.ties.cage, legs=(3 - along, 2 + along), cross_ties=((0, 1),))
            provided = self._provided(replace(s, trial_ties=replace(s.ties, cage=crossed)), _DETAILING)
            self._closed[key] = provided.get("cage", crossed).has_closed_ties
        return self._closed[key]

    def _parts_of(self, cage: Reinforcement) -> _CostParts:
        if parts := self._parts.get(cage):
            return parts
        ties, column = self._family(cage)[0], self.member.column
        ends, legs = min(2 * ties.end_length, column.length), (2, 2)
        sets = (self.member.height - ends) / ties.spacing + ends / ties.end_spacing
        if self._takes_legs(cage):
            set_of_ties = self._set_of_ties(cage, legs := self.least_legs(cage))
        else:
            is_limbed = isinstance(cage, LimbReinforcement)
            hoops = cage.hoops if isinstance(cage, LimbReinforcement) else 2 * math.pi * cage.half_spans(column).min()
            pieces = 2 if is_limbed else int(not column.section.spiral)
            mass = float(hoops + pieces * hooks(cage.tie)) * cage.tie.area * DENSITY
            set_of_ties = mass + self.choices.allowance * pieces
        splices = cage.area * self.splice_of(cage) * DENSITY
        self._parts[cage] = _CostParts(self.of_bars(cage), splices, set_of_ties, sets, legs)
        return self._parts[cage]

    def splice_of(self, cage: Reinforcement) -> float:
        """The least that a splice can cost, as a length of bar."""
        column, sparsest = self.member.column, self._family(cage)[0]
        share_that_may_lap = MOST_AT_A_LAP * column.section.geometry.area * (1 + 1e-9) / cage.area - 1
        if column.inputs.splice == NO_SPLICE:
            return 0.0
        if column.inputs.splice == COUPLED or share_that_may_lap < 1 / max(cage.bundle, 2):
            return COUPLER * cage.bar.diameter
        if (best := self._best_lapped(cage)).splice == COUPLED and not sparsest.lap:
            return COUPLER * cage.bar.diameter
        shortest = best.lap.length if best.lap else _SHORTEST_LAP * cage.bar.diameter
        if sparsest.lap:
            shortest = min(max(shortest, _BETTER_CONFINED * sparsest.lap.length), sparsest.lap.length)
        return max(shortest * (1 if share_that_may_lap >= 1 else _STAGGERED), self._own_laps.get(cage, 0.0))

    def _best_lapped(self, cage: Reinforcement) -> Ties:
        """The splice of the sparsest cage of these sizes, with the best of ties, closer at the ends."""
        if (key := (cage.bar, cage.corner, cage.tie)) not in self._laps:
            s = self._look(cage)[0]
            self._laps[key] = self._with_the_best_ties(s, s.ties)
        return self._laps[key]

    def _with_the_best_ties(self, s: Subject, widest: Ties) -> Ties:
        s = with_boundless_ties(s, widest.spacing, min(widest.end_spacing, self.code.closest_ties(s.section)))
        return replace(s.ties, **self._provided(replace(s, kept={STRAINS: self.strains}), LAPS.key))

    def _closed_up_length(self, cage: Reinforcement, end_length: float) -> float:
        """The height over which the ties are as at the ends. Some codes carry those along the lap."""
        length, best = self.member.column.length, self._best_lapped(cage)
        ends, lap = min(2 * end_length, length), best.lap
        if not lap or lap.tie_spacing > best.end_spacing or self.splice_of(cage) < lap.length:
            return ends
        is_lapped = self.splice_of(cage) < COUPLER * cage.bar.diameter
        return ends + is_lapped * max(min(lap.start + lap.length, length - end_length) - max(lap.start, end_length), 0)

    def thinnest_tie(self, cage: Reinforcement, ties: Sequence[BarSize]) -> BarSize:
        """The first of `ties` that breaks no more rules for bars of this size than the last does."""
        for tie in ties[:-1]:
            broken = self._look(replace(cage, tie=tie))[1]
            if not broken or broken <= self._look(replace(cage, tie=ties[-1]))[1]:
                return tie
        return ties[-1]

    def least_legs(self, cage: Reinforcement) -> tuple[int, int]:
        """The legs that it takes to hold a rectangle's bars."""
        half, rule = cage.half_spans(self.member.column), self._family(cage)[1]
        return 2 + self._cross_ties(cage, 0, half, rule), 2 + self._cross_ties(cage, 1, half, rule)

    def _look(self, cage: Reinforcement) -> tuple[Subject, int]:
        """The sparsest cage of these sizes, and how many rules of detailing it breaks."""
        if (key := (cage.bar, cage.corner, cage.tie)) not in self._looks:
            column = self.member.sparsest(*key).fitted(self.member.column)
            s, broken = quick_look(self.code, self.member, column, (_DETAILING,))
            self._looks[key] = s, len(broken)
        return self._looks[key]

    def _family(self, cage: Reinforcement) -> tuple[Ties, Restraint]:
        """The ties of the sparsest cage of these sizes, and their rule."""
        if (key := (cage.bar, cage.corner, cage.tie)) not in self._families:
            s = self._look(cage)[0]
            s.kept[STRAINS] = self.strains
            provided = self._provided(s, _DETAILING) | self._provided(s, LAPS.key)
            self._families[key] = replace(s.ties, **provided), self.code.restraint(s)
        return self._families[key]

    def _provided(self, s: Subject, key: str) -> dict[str, Any]:
        return next((work(topic, s).provided for topic in self.code.topics if topic.key == key), {})

    def _cross_ties(self, cage: Reinforcement, along: int, half: Array, rule: Restraint) -> int:
        """How many cross-ties a cage needs along x or y. Those along x hold the bars of the faces of length h."""
        if given := cage.legs[along] or self.member.column.section.legs[along]:
            return given - 2
        count, reach = cage.counts[1 - along], half[1 - along]
        if (key := (cage.bar, cage.corner, count, reach)) not in self._held:
            points = np.column_stack([np.linspace(-reach, reach, count), np.zeros(count)])
            radii = np.array([cage.corner.diameter, *[cage.bar.diameter] * (count - 2), cage.corner.diameter]) / 2
            points[[0, -1], 0] *= 1 - (cage.bundle > 1) * cage.corner.diameter / reach  # a bundle reaches inward
            self._held[key] = len(BarRun(np.arange(count), points, radii).choose(rule))
        return self._held[key]


def ideal(member: DesignMember, choices: OfficeChoices, area: float) -> ColumnData:
    """The column with an ideal cage.

    No cage of that area is much stronger: it is all in the corners, as far out as the thinnest bar could stand.
    """
    is_round = len(member.size) == 1
    thinnest, number = min(size.diameter for size in choices.bars), _IDEAL_RING if is_round else 4
    bar = BarSize("ideal", thinnest, area / number)
    tie = member.tie or min(choices.ties, key=lambda size: size.diameter)
    return Reinforcement(bar, bar, (number,) if is_round else (2, 2), tie).fitted(member.column)


@dataclass
class WeakCages:
    """Cages that were too weak. One with no more steel, placed no farther out, is taken to be too weak as well."""

    column: ColumnData
    _weak: list[tuple[Reinforcement, tuple[float, ...]]] = field(default_factory=list)
    _strengths: dict[Reinforcement, tuple[float, ...]] = field(default_factory=dict)

    def add(self, cage: Reinforcement, excess: float) -> None:
        """Notes a cage that was too weak.

        `excess` is how far its utilisation was over. A near miss rules out only those clearly lighter.
        """
        if isinstance(cage, LimbReinforcement):
            self._weak.append((cage, ()))
            return
        doubt = _DOUBT_IN_A_CIRCLE if len(cage.counts) == 1 else _DOUBT
        share = 1 + 1e-9 - 2 * max(0.0, doubt - excess)
        self._weak.append((cage, tuple(share * each for each in cage.steel_moments(self.column))))

    def cover(self, cage: Reinforcement) -> bool:
        if isinstance(cage, LimbReinforcement):  # it matters which limb the steel is in, so compare run by run
            return any(
                cage.bar.area <= weak.bar.area and cage.tie.area >= weak.tie.area and cage.has_no_more_bars_than(weak)
                for weak, _ in self._weak
            )
        if self._weak and cage not in self._strengths:
            self._strengths[cage] = cage.steel_moments(self.column)
        return any(
            all(map(operator.le, self._strengths[cage], limits))
            or (
                cage.bar == weak.bar
                and cage.corner == weak.corner
                and cage.tie.area >= weak.tie.area
                and cage.has_no_more_bars_than(weak)
            )
            for weak, limits in reversed(self._weak)
        )
