"""The cheapest cages for columns that stand on one another, with their laps, starters and couplers in the cost.

It is a shortest path over floors on the costs. Whatever the cheapest path uses is examined a step further, which can
only raise its cost, until a path is cheapest in which everything is known. From the quickest, the steps are: which bars
can run on; how much steel must cross; the cage's own checks; its starters; its whole check on the cage below; and its
nonlinear analysis.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from codes.checking.interface import DesignCode
from codes.design.cages import DesignMember, OfficeChoices, Reinforcement
from codes.design.candidates import FIRST, THE_REST, Candidate, Candidates, Known, SharedCage
from codes.design.links import FAILURE, Link
from codes.design.member_design import MemberDesign, with_ties
from codes.design.neighbours import among, faults_of_the_cage
from codes.design.paths import Pair, cheapest_path, forests
from codes.verdict.column import check_column
from codes.verdict.outcome import Outcome

KEPT, IN_USE = 2e6, 1e6  # kg: the reluctance to change such a cage outweighs any steel
_EFFORT = 60  # cages examined for each row
_LESS_EFFORT = 8  # where a check is slow: with hinges, or for many rows of one type
_MOST_CANDIDATES = 250
_PAIRS = 4  # times as many are weighed at each joint
_PERSISTENCE = 4  # times as many, beside a joint that fails
_DRAWN_TOGETHER = 4
_OF_HINGES = ("special", "gravity", "ductile", "DCM")


@dataclass(frozen=True)
class LineDesign:
    """The design of each member, in the order of the shared cages, and the numbers of those that were changed.

    If the search was cut short, the cheapest may cost `doubt` less. Each of `upset` is a member, and a column on it
    that is not ours to change, whose foot fails.
    """

    fitted: Sequence[Sequence[MemberDesign]]
    changed: frozenset[int] = frozenset()
    doubt: float = 0.0
    upset: tuple[tuple[str, str], ...] = ()


def design_lines(
    code: DesignCode, choices: OfficeChoices, shared: Sequence[SharedCage], fixed: Sequence[DesignMember] = ()
) -> LineDesign:
    """The cheapest cages for rows that stand on one another. `fixed` are their neighbours that keep their own bars."""
    if code.fails_with_the_analysis:  # it does not depend on the neighbours, so it is made once for each cage
        code, choices = code.with_options(if_analysis_fails="warn"), replace(choices, nonlinear=True)
    return _LineSearch(code, choices, shared, fixed).cheapest()


class _LineSearch:
    """The nodes are the shared cages, then the fixed columns, and last the ground."""

    def __init__(
        self, code: DesignCode, choices: OfficeChoices, shared: Sequence[SharedCage], fixed: Sequence[DesignMember]
    ) -> None:
        self.code, self.free, self.ground = code, range(len(shared)), len(shared) + len(fixed)
        self.nodes = [Candidates.starting_with(code, choices, each) for each in shared]
        self.nodes += [Candidates.as_given(code, choices, members) for members in (*([each] for each in fixed), ())]
        self.chosen = dict.fromkeys(range(len(self.nodes)), FIRST)
        self.node_of = {name: n for n, node in enumerate(self.nodes) for name in node.all[FIRST].sections}
        self.links = dict(self._links())
        self.links_at: dict[int, list[Pair]] = defaultdict(list)
        for pair in self.links:
            for node in set(pair):
                self.links_at[node].append(pair)
        self.forests = list(forests(self.free, self.links))
        self.costs: dict[int, Array] = {}
        self.finished: dict[tuple[int, ...], list[MemberDesign]] = {}

    def _links(self) -> Iterator[tuple[Pair, Link]]:
        for upper, node in enumerate(self.nodes):
            own: dict[int, Link] = {}
            for number, member in enumerate(node.all[FIRST].members):
                for foot, joint in enumerate(member.column.feet):
                    lower = self.node_of.get(joint.beyond.name, self.ground) if joint.beyond else self.ground
                    if upper in self.free or lower in self.free:
                        own.setdefault(lower, Link(self.nodes[lower], node)).feet.setdefault(number, []).append(foot)
            if own and (upper in self.free or self._takes_part(node.all[FIRST], list(own.values()))):
                yield from (((lower, upper), link) for lower, link in own.items())

    def _takes_part(self, fixed: Candidate, links: Sequence[Link]) -> bool:
        """Whether a fixed column's foot depends on the cage below. What it fails on any is not held against one."""
        outcome = check_column(self.code, among(fixed.column(0), {}, {}), fixed.members[0].loads)
        if outcome.ties is None or not outcome.ties.feet:
            return False
        fixed.ties = [outcome.ties]
        for link in links:
            link.excused = {fault.text for fault in faults_of_the_cage(outcome)}
        return True

    def cheapest(self) -> LineDesign:
        for link in self.links.values():
            link.check(FIRST, FIRST)
        fitted: list[list[MemberDesign] | None] = [None]
        while None in fitted:
            self._improve_all()
            while self._is_cut_short() and self._lend() and self._improve_all():
                pass
            fitted = [self._finish(node) for node in self.free]
        changed = frozenset(node for node in self.free if self.chosen[node] != FIRST)
        return LineDesign([each or () for each in fitted], changed, self._doubt(), tuple(self._upset()))

    def _improve_all(self) -> bool:
        """Returns whether anything was saved."""
        before = self.chosen
        while sum(self._improve(forest) for forest in self.forests) and len(self.forests) > 1:
            pass
        return self.chosen != before

    def _lend(self) -> bool:
        """Offers each node its neighbours' cages, whatever the effort. Returns whether any such pair is new.

        A cage on its like needs no starters or cranks. Those at a joint that fails are offered to the whole line, as
        changing one column alone may only move the failure.
        """
        joints = [(a, b) for a, b in self.links if a in self.free and b in self.free and a != b]
        failing = {node for a, b in joints if self.links[a, b].fails(self.chosen[a], self.chosen[b]) for node in (a, b)}
        cages = {node: self.nodes[node].all[self.chosen[node]].cage for node in self.free}
        lent: dict[int, dict[Reinforcement, int]] = {}
        for node in self.free:
            lenders = sorted({node, *failing, *(each for pair in joints if node in pair for each in pair)})
            offers = {cage: self.nodes[node].borrow(cage) for each in lenders if (cage := cages[each])}
            lent[node] = {cage: number for cage, number in offers.items() if number is not None}
            for number in lent[node].values():
                self._has_changed(node, number)
            self._has_changed(node, THE_REST)
        is_new = False
        for (a, b), link in self.links.items():
            lower, upper = lent.get(a, {}), lent.get(b, {})
            pairs = [(lower[cage], upper[cage]) for cage in lower if cage in upper]
            pairs += [(own, self.chosen[b]) for own in lower.values()] + [
                (self.chosen[a], own) for own in upper.values()
            ]
            is_new |= link.admit(pairs)
        return is_new

    def _is_cut_short(self) -> bool:
        is_spent = any(self._is_spent(node) or self._is_full(node) for node in self.free)
        return is_spent or any(map(self._is_spent_at, self.links))

    def _improve(self, forest: Sequence[int]) -> bool:
        """Takes the cheapest cages for these nodes, with the others held. Returns whether that saves anything."""
        pairs = list(dict.fromkeys(pair for node in forest for pair in self.links_at[node]))
        while True:
            costs = {node: self._costs(node, within_effort=True) for node in forest}
            tables = {pair: self.links[pair].table(weighed_only=self._is_spent_at(pair)) for pair in pairs}
            path = self.chosen | cheapest_path(costs, tables, self.chosen)
            if not (self._examine(path, forest, pairs) or self._check(path, pairs) or self._confirm(path, forest)):
                break
        if saves := self._total(path) < self._total(self.chosen) - 1e-3:
            self.chosen = path
        return saves

    def _effort(self, node: int) -> int:
        members = self.nodes[node].all[FIRST].members
        effort = _EFFORT
        if any(each.column.inputs.frame in _OF_HINGES for each in members):
            effort = _LESS_EFFORT
        elif len(members) > 1:
            effort = max(_EFFORT // len(members), _LESS_EFFORT)
        return effort * (_PERSISTENCE if self._has_a_failure(node) else 1)

    def _is_spent(self, node: int) -> bool:
        """Whether a node has had its share of the effort. Then only its sound cages count."""
        return self.nodes[node].examined >= self._effort(node)

    def _is_full(self, node: int) -> bool:
        """Whether a node may draw no more candidates. Those that it has are still examined."""
        return len(self.nodes[node].all) > _MOST_CANDIDATES

    def _is_spent_at(self, pair: Pair) -> bool:
        """Whether a link has had its share. Then only the pairs that were weighed count. The ground takes no checks."""
        return pair[0] != self.ground and len(self.links[pair].weighed) > _PAIRS * self._effort(pair[1])

    def _has_a_failure(self, node: int) -> bool:
        return any(self.links[a, b].fails(self.chosen[a], self.chosen[b]) for a, b in self.links_at[node])

    def _costs(self, node: int, within_effort: bool = False) -> Array:
        """Each candidate's own cost: all but that at its feet, which is in the links."""
        own = self.nodes[node]
        if node not in self.costs:
            self.costs[node] = np.array([each.penalty + own.cost_off_the_lines(n) for n, each in enumerate(own.all)])
        if within_effort and self._is_spent(node):
            return np.where([each.known > Known.FLOOR for each in own.all], self.costs[node], np.inf)
        if within_effort and self._is_full(node):
            return np.where(np.arange(len(own.all)) == THE_REST, np.inf, self.costs[node])
        return self.costs[node]

    def _total(self, path: Mapping[int, int]) -> float:
        own = sum(self._costs(node)[path[node]] for node in self.free)
        return float(own + sum(link.table()[path[a], path[b]] for (a, b), link in self.links.items()))

    def _examine(self, path: Mapping[int, int], forest: Sequence[int], pairs: Sequence[Pair]) -> bool:
        """Takes each part of a path one step further, the cheapest steps first. Returns False if all are weighed."""
        moved = {node for node in forest if path[node] == THE_REST}
        real = [(a, b) for a, b in pairs if not {a, b} & moved]
        looked = [(a, b) for a, b in real if self.links[a, b].look(path[a], path[b])]
        for node in moved:
            self.nodes[node].draw(max(_DRAWN_TOGETHER, len(self.nodes[node].all) // 3))
            self._has_changed(node, THE_REST)
        waiting = {node for pair in (*looked, *set(pairs) - set(real)) for node in pair} | moved
        for node in (node for node in forest if node not in waiting):
            own, number = self.nodes[node], path[node]
            has_a_column_below = any(b == node and a != self.ground for a, b in self.links_at[node])
            if not (has_a_column_below and own.gauge(number)):
                if own.all[number].known is not Known.FLOOR:
                    continue
                own.examine(number)
            self._has_changed(node, number)
            moved.add(node)
        waiting |= moved
        sound = [(a, b) for a, b in real if not {a, b} & waiting]
        weighed = [(a, b) for a, b in sound if self.links[a, b].weigh(path[a], path[b])]
        return bool(waiting or weighed)

    def _check(self, path: Mapping[int, int], pairs: Sequence[Pair]) -> bool:
        """Makes the whole checks that a path lacks. Returns whether there were any."""
        waiting = [(a, b) for a, b in pairs if (path[a], path[b]) not in self.links[a, b].exact]
        for a, b in waiting:
            self.links[a, b].check(path[a], path[b])
        return bool(waiting)

    def _confirm(self, path: Mapping[int, int], forest: Sequence[int]) -> bool:
        """Makes the nonlinear analyses that a path lacks. Returns whether there were any."""
        waiting = [node for node in forest if self.nodes[node].all[path[node]].known is Known.SOUND]
        for node in waiting:
            self.nodes[node].confirm(path[node])
            self._has_changed(node, path[node])
        return bool(waiting)

    def _has_changed(self, node: int, number: int) -> None:
        self.costs.pop(node, None)
        for pair in (pair for pair in self.links_at[node] if pair[1] == node):
            self.links[pair].forget(number)
            self.links[pair].forget(THE_REST)

    def _finish(self, node: int) -> list[MemberDesign] | None:
        """The node's members, checked as `run` will check them. None if that fails, and the choice is now forbidden."""
        candidate = self.nodes[node].all[self.chosen[node]]
        joints = (joint for each in candidate.members for joint in (*each.column.feet, *each.column.heads))
        beside = sorted({self.node_of[j.beyond.name] for j in joints if j.beyond and j.beyond.name in self.node_of})
        key = (node, *(self.chosen[each] for each in (node, *beside)))
        if key in self.finished:
            return self.finished[key]
        sections = {name: s for each in beside for name, s in self.nodes[each].all[self.chosen[each]].sections.items()}

        members = [replace(each, column=among(each.column, sections, sections)) for each in candidate.members]

        def outcomes(cage: Reinforcement) -> list[Outcome]:
            return [check_column(self.code, cage.fitted(each.column), each.loads) for each in members]

        assert candidate.cage and candidate.settled
        cage, found = candidate.settled, outcomes(candidate.settled)
        if any(map(faults_of_the_cage, found)):
            needed = [each.ties for each in outcomes(candidate.cage) if each.ties]
            if (closer := with_ties(candidate.cage, needed)) != cage:
                cage, found = closer, outcomes(closer)
        self.finished[key] = [
            replace(MemberDesign.of(member, cage, outcome), governed_by=self._what_governs(node))
            for member, outcome in zip(members, found, strict=True)
        ]
        if any(map(faults_of_the_cage, found)) and not self._has_a_failure(node):
            self._forbid(node)
            return None
        return self.finished[key]

    def _forbid(self, node: int) -> None:
        """Forbids a cage that passes on each column below, but not with those above as well."""
        heads = [(a, b) for a, b in self.links_at[node] if a == node]
        for a, b in heads:
            self.links[a, b].forbid(self.chosen[a], self.chosen[b])
        if not heads:
            self.nodes[node].all[self.chosen[node]].penalty += FAILURE
            self.costs.pop(node, None)

    def _what_governs(self, node: int) -> str:
        shared = self.nodes[node].shared
        assert shared is not None
        if self.chosen[node] == FIRST:
            return shared.fitted[0].governed_by
        if any(self.links[pair].fails(FIRST, FIRST) for pair in self.links_at[node]):
            return "The joints with the columns above and below"
        return "Cost: another cage is cheaper alone, but needs more laps, starters or cranks on this line"

    def _doubt(self) -> float:
        """The most by which the cost may be above the least, where effort ran out."""
        if not self._is_cut_short():
            return 0.0
        costs, tables = {node: self._costs(node) for node in self.free}, {p: k.table() for p, k in self.links.items()}
        if len(self.forests) > 1:
            least = sum(each.min() for each in (*costs.values(), *tables.values()))
        else:
            least = self._total(self.chosen | cheapest_path(costs, tables, self.chosen))
        return max(self._total(self.chosen) - float(least), 0.0)

    def _upset(self) -> Iterator[tuple[str, str]]:
        for (lower, upper), link in self.links.items():
            if upper not in self.free and link.fails(self.chosen[lower], FIRST):
                column = self.nodes[upper].all[FIRST].column(0)
                below = (column.feet[foot].beyond for foot in link.feet[0])
                yield from dict.fromkeys((each.name, column.name) for each in below if each)
