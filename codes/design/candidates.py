"""The cages that are in the running for some rows of a line, and how much is known of each."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from itertools import islice

from calc.plain import ColumnData, SectionData
from codes.checking.interface import DesignCode
from codes.checking.subject import Subject
from codes.checking.ties import Ties
from codes.checking.utilisation import DesignSection, with_worse_axial_force
from codes.design.bounds import ideal
from codes.design.cages import DesignMember, OfficeChoices, Reinforcement
from codes.design.costs import FootFloor, cost_alone, least_depth, least_of_any_cage, least_of_one_cage
from codes.design.member_design import MemberDesign
from codes.design.quantities import DENSITY
from codes.design.search import CageSearch

THE_REST, FIRST = 0, 1  # numbers of candidates


@dataclass(frozen=True)
class SharedCage:
    """Rows that share a cage, with the cheapest that passes beside open neighbours, or with one that is to be kept.

    Another cage would be chosen for `members`, and would cost `reluctance` more. `search` found the first, if any did.
    """

    fitted: Sequence[MemberDesign]
    members: Sequence[DesignMember]
    search: CageSearch | None = None
    reluctance: float = 0.0


class Known(IntEnum):
    FLOOR = 0  # only a floor under its cost
    SOUND = 1  # it passes beside open neighbours
    CONFIRMED = 2  # and so does its nonlinear analysis


@dataclass
class Candidate:
    """A cage for some members. `cage` has its spacings blank, and `settled` has those that it needs alone."""

    members: Sequence[DesignMember]
    cage: Reinforcement | None = None  # None if the members have their own bars
    known: Known = Known.FLOOR
    settled: Reinforcement | None = None
    ties: Sequence[Ties] = ()  # by member; until it is sound, those of some cases only, if any
    penalty: float = 0.0
    needed: Sequence[float] = ()  # by member, the least area of its bars that must cross the foot
    _columns: dict[tuple[int, Reinforcement | None], ColumnData] = field(default_factory=dict, init=False)
    _subjects: dict[int, Subject] = field(default_factory=dict, init=False)

    def column(self, member: int, settled: bool = True) -> ColumnData:
        cage, column = (settled and self.settled) or self.cage, self.members[member].column
        if (member, cage) not in self._columns:
            self._columns[member, cage] = cage.fitted(column) if cage else column
        return self._columns[member, cage]

    def subject(self, code: DesignCode, member: int) -> Subject:
        """A member with its ties, for single checks. It is kept, so that its bending is worked only once."""
        if member not in self._subjects:
            column, loads = self.column(member), self.members[member].loads
            loads = with_worse_axial_force(DesignSection.for_column(code, column.section), column, loads)
            self._subjects[member] = code.subject(column, loads, trial_ties=self.ties[member])
        return self._subjects[member]

    @cached_property
    def bars(self) -> tuple[float, float, float]:
        """The number of its bars, their area, and the largest diameter."""
        geometry = self.column(0).section.geometry
        return len(geometry.bar_sizes), geometry.steel_area, float(geometry.bar_diameters.max())

    @cached_property
    def sections(self) -> dict[str, SectionData]:
        return {each.column.name: self.column(n).section for n, each in enumerate(self.members)}


@dataclass
class Candidates:
    """The candidates for rows that share a cage. Number `THE_REST` stands for all that are not yet among them.

    With no `shared` cage to choose, there is only the `FIRST`.
    """

    code: DesignCode
    choices: OfficeChoices
    all: list[Candidate]
    shared: SharedCage | None = None
    examined: int = 0  # with a whole check
    _waiting: list[tuple[float, int, Reinforcement]] = field(default_factory=list)
    _borrowed: set[Reinforcement] = field(default_factory=set)
    _seen: int = 0  # of the cages that the search has on offer

    @classmethod
    def starting_with(cls, code: DesignCode, choices: OfficeChoices, shared: SharedCage) -> "Candidates":
        settled, members = shared.fitted[0].cage, [each.member for each in shared.fitted]
        blank = replace(settled, legs=(None, None), spacing=None, end_spacing=None)
        cage = (shared.search and shared.search.chosen) or blank
        first = Candidate(members, cage, Known.CONFIRMED, settled, [each.ties for each in shared.fitted])
        found = cls(code, choices, [Candidate(shared.members, penalty=shared.reluctance), first], shared)
        if shared.search:
            found.draw(0)
        return found

    @classmethod
    def as_given(cls, code: DesignCode, choices: OfficeChoices, members: Sequence[DesignMember]) -> "Candidates":
        return cls(code, choices, [Candidate((), penalty=math.inf), Candidate(members, known=Known.CONFIRMED)])

    @cached_property
    def search(self) -> CageSearch:
        """The search that other cages come from. For a cage that is kept, it is not made until one is wanted."""
        assert self.shared is not None
        if self.shared.search:
            return self.shared.search
        search = CageSearch(self.code, self.shared.members, self.choices)
        if not search.cheapest():
            search.offered.clear()
        return search.paused()

    @cached_property
    def _least_by_member(self) -> list[tuple[Subject, float]]:
        """Each member with its first cage, and the least area of any cage's bars that must cross its foot."""
        first = self.all[FIRST]
        subjects = [first.subject(self.code, n) for n in range(len(first.members))]
        pairs = zip(subjects, first.members, strict=True)
        return [(s, least_of_any_cage(s, member, self.choices, self.code.steel_limits(s)[0])) for s, member in pairs]

    def gauge(self, number: int) -> bool:
        """Finds how much of a candidate's steel must cross each member's foot. Returns False if that is nothing new."""
        candidate = self.all[number]
        if candidate.needed or not candidate.members:
            return False
        candidate.needed = [
            least_of_one_cage(s, candidate.column(n).section, least)
            for n, (s, least) in enumerate(self._least_by_member)
        ]
        return True

    def draw(self, count: int) -> None:
        """Takes the cheapest of the rest as candidates, and leaves the next to stand for the others."""
        assert self.shared is not None
        search, rest = self.search, self.all[THE_REST]
        rest.cage, rest.penalty = None, math.inf
        least = min(each for _, each in self._least_by_member)
        while self._take_offers():
            floor, order, cage = heapq.heappop(self._waiting)
            if cage in search.dropped or cage in self._borrowed or search.failures.cover(cage):
                continue
            bound = self._floor_of(cage, least)
            if (risen := replace(bound, bare=search.floor.as_detailed(cage, spliced=False)).on_any) > floor:
                heapq.heappush(self._waiting, (risen, order, cage))
            elif bound.on_any > floor:
                search.offer_thicker(cage)
                heapq.heappush(self._waiting, (bound.on_any, order, cage))
            elif count:
                ties = search.needed.get(cage, ())
                self.all.append(Candidate(self.shared.members, cage, ties=ties, penalty=self.shared.reluctance))
                count -= 1
            else:
                heapq.heappush(self._waiting, (floor, order, cage))
                rest.cage, rest.penalty = cage, self.shared.reluctance
                return

    def borrow(self, cage: Reinforcement) -> int | None:
        """The number of the candidate that is like another row's cage, if that is on offer here and is sound."""
        if not self.shared or not self.shared.search or not (own := self.search.like(cage)):
            return None
        number = next((n for n, each in enumerate(self.all) if n != THE_REST and each.cage == own), len(self.all))
        if number == len(self.all):
            self._borrowed.add(own)
            self.all.append(Candidate(self.shared.members, own, penalty=self.shared.reluctance))
        candidate = self.all[number]
        while candidate.known is Known.FLOOR and candidate.penalty < math.inf:
            self.examine(number)
        return number if candidate.penalty < math.inf else None

    def _take_offers(self) -> bool:
        """Adds the cages that the search has newly on offer to those waiting. Returns whether any are waiting."""
        assert self.shared is not None
        search = self.search
        for cage in islice(search.offered, self._seen, None) if self._seen < len(search.offered) else ():
            self._seen += 1
            if not self.shared.search or cage != search.chosen:
                heapq.heappush(self._waiting, (search.floor.of_bars(cage), self._seen, cage))
        return bool(self._waiting)

    @cached_property
    def strongest(self) -> Candidate:
        """A cage that cannot be built, and that none on offer is stronger than."""
        members, area = self.all[THE_REST].members, max(cage.area for cage in self.search.offered)
        return Candidate([replace(each, column=ideal(each, self.choices, area)) for each in members])

    def _floor_of(self, cage: Reinforcement, needed: float) -> FootFloor:
        floor, buried = self.search.floor, 0.0
        if self._is_founded:
            depth = least_depth(cage.corner.diameter, self.anchorage(cage.corner.diameter))
            buried = cage.area * depth * DENSITY + self.choices.allowance * cage.number
        return FootFloor(floor.of(cage, spliced=False), floor.splice_of(cage), min(needed, cage.area), buried)

    @cached_property
    def _is_founded(self) -> bool:
        """Whether every member stands on a foundation, and on nothing else."""
        columns = [member.column for member in self.all[FIRST].members]
        return all(each.feet and not any(foot.beyond for foot in each.feet) for each in columns)

    def floor(self, number: int, member: int, foot: int) -> FootFloor:
        """The floor under a candidate's cost, at one foot of one member."""
        candidate = self.all[number]
        needed = candidate.needed[member] if candidate.needed else self._least_by_member[member][1]
        if candidate.ties:
            return FootFloor.of(candidate.column(member), candidate.ties[member], foot, needed, self.choices.allowance)
        if candidate.cage is None:
            return FootFloor(0.0, 0.0, 0.0)
        floor, height = self._floor_of(candidate.cage, needed), candidate.members[member].column.feet[foot].height
        return replace(floor, bare=floor.bare * height / self.search.first.height)

    def cost_off_the_lines(self, number: int) -> float:
        """A candidate's cost in the members that have no feet; or a floor under it."""
        candidate, cost = self.all[number], 0.0
        for n, member in enumerate(candidate.members):
            if member.column.feet or candidate.cage is None:
                continue
            if candidate.ties:
                one = cost_alone(candidate.column(n), candidate.ties[n], member.height, self.choices.allowance)
            else:
                one = self.search.floor.of(candidate.cage) * member.height / self.search.first.height
            cost += member.count * one
        return cost

    def anchorage(self, diameter: float) -> float:
        """The least depth in a foundation that has been found for starters of this size; 0 if none has."""
        known = self.search.needed.items() if self.shared and len(self.all) > FIRST + 1 else ()
        feet = (foot for cage, own in known if cage.corner.diameter == diameter for ties in own for foot in ties.feet)
        return min((foot.starters.below for foot in feet if foot.starters), default=0.0)

    def examine(self, number: int) -> None:
        """Finds whether a candidate is sound; or first, if its bars are new, what they ask of their ties."""
        candidate, search = self.all[number], self.search
        assert candidate.cage is not None
        is_ruled_out = search.is_ruled_out(candidate.cage)
        if not is_ruled_out and search.gauge(candidate.cage):
            return
        self.examined += not is_ruled_out and candidate.cage not in search.on_all
        if not is_ruled_out and (ties := search.ties_needed(candidate.cage)):
            candidate.known, candidate.ties, candidate.settled = Known.SOUND, ties, search.sound[candidate.cage]
        else:
            candidate.penalty = math.inf
        self.draw(0)

    def confirm(self, number: int) -> None:
        candidate = self.all[number]
        assert candidate.cage is not None
        if self.search.is_confirmed(candidate.cage):
            candidate.known = Known.CONFIRMED
        else:
            candidate.penalty = math.inf
