"""Cages for the building, not each column alone: bars that lap up a line, and few types for each size."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TypeAlias

from codes.design.cages import CageLimits, DesignMember, Reinforcement, laps_onto
from codes.design.search import MemberDesign, Selection

Unit: TypeAlias = tuple[int, ...]  # rows that share a cage
Solve: TypeAlias = Callable[[Sequence[tuple[Sequence[DesignMember], CageLimits]]], Sequence[Selection]]


@dataclass
class Building:
    """The designs of a building's rows, and which stands on which.

    `fitted` is by row, and is changed in place. Each of `joints` is a row, and one that stands on it. A row in `kept`
    changes only to bear one that has changed, and then leaves it. One in `fixed` has a cage, and never changes.
    """

    fitted: dict[int, MemberDesign]
    joints: Collection[tuple[int, int]]
    solve: Solve
    allowance: float
    unshared: list[Unit] = field(default_factory=list)  # types for which no one cage was found
    kept: set[int] = field(default_factory=set)
    fixed: Mapping[int, Reinforcement] = field(default_factory=dict)

    @property
    def steel(self) -> float:
        return sum(each.steel.total * each.member.count for each in self.fitted.values())

    def _cage(self, unit: Unit) -> Reinforcement:
        return self.fixed.get(unit[0]) or self.fitted[unit[0]].cage

    def _stays(self, unit: Unit) -> bool:
        return unit[0] in self.kept or unit[0] in self.fixed

    def limits_among_the_kept(self, row: int) -> list[CageLimits]:
        """The limits within which a row's new cage changes no other, from the tightest. The last is none."""
        above = tuple(self._cage((upper,)) for lower, upper in self.joints if lower == row and self._stays((upper,)))
        below = tuple(self._cage((lower,)) for lower, upper in self.joints if upper == row and self._stays((lower,)))
        return list(dict.fromkeys((CageLimits(above, below), CageLimits(above), CageLimits())))

    def _redesign(self, asked: Mapping[Unit, CageLimits]) -> set[Unit]:
        """Designs each unit again within its limits.

        Returns those for which there is no such cage; they keep what they had.
        """
        answers = self.solve([([self.fitted[row].member for row in unit], limits) for unit, limits in asked.items()])
        for unit, answer in zip(asked, answers, strict=True):
            self.fitted.update(zip(unit, answer.fitted, strict=False))
            self.kept -= set(unit) if answer.fitted else set()
        return {unit for unit, answer in zip(asked, answers, strict=True) if not answer.fitted}

    def line_up(self, units: Sequence[Unit] = ()) -> None:
        """Makes the cages lap up each line.

        Downward, each bar gets one to lap onto. Then upward, steel that grows is cut back if the loads allow.
        """
        unit_of = {row: unit for unit in units or [(row,) for row in (*self.fitted, *self.fixed)] for row in unit}
        above, below = defaultdict[Unit, set[Unit]](set), defaultdict[Unit, set[Unit]](set)
        for lower, upper in ((unit_of[a], unit_of[b]) for a, b in self.joints if a in unit_of and b in unit_of):
            if lower != upper:
                above[lower].add(upper)
                below[upper].add(lower)

        def cages(some: Collection[Unit]) -> tuple[Reinforcement, ...]:
            return tuple(dict.fromkeys(self._cage(unit) for unit in sorted(some)))

        def must_change(unit: Unit) -> bool:
            if self._stays(unit):
                uppers = {upper for upper in above[unit] if not self._stays(upper)}
            else:
                uppers = _all_above(unit, above, stuck)
            return not CageLimits(above=cages(uppers)).allow(self._cage(unit))

        stuck: set[Unit] = {(row,) for row in self.fixed}
        while waiting := list(filter(must_change, sorted(set(above) - stuck))):
            stuck |= self._redesign({unit: CageLimits(above=cages(_all_above(unit, above, stuck))) for unit in waiting})
        for with_less_steel in (True, False):
            tried: set[tuple[Unit, CageLimits]] = set()
            while asked := dict(self._cut_back(above, below, cages, with_less_steel, tried)):
                self._redesign(asked)

    def _cut_back(
        self,
        above: Mapping[Unit, set[Unit]],
        below: Mapping[Unit, set[Unit]],
        cages: Callable[[Collection[Unit]], tuple[Reinforcement, ...]],
        with_less_steel: bool,
        tried: set[tuple[Unit, CageLimits]],
    ) -> Iterator[tuple[Unit, CageLimits]]:
        """The units to design again for the cages below them, each with its limits.

        Never two neighbours at once, as each is held to the other's cage.
        """
        taken: set[Unit] = set()
        for unit in sorted(unit for unit in below if not self._stays(unit)):
            own, lower = self._cage(unit), cages(below[unit])
            most = min(cage.area for cage in lower) if with_less_steel else math.inf
            uppers = tuple(cage for cage in cages(above.get(unit, ())) if laps_onto(cage, own))
            limits = CageLimits(uppers, lower, most)
            if (
                not limits.allow(own)
                and (unit, limits) not in tried
                and not taken & {*below[unit], *above.get(unit, ())}
            ):
                tried.add((unit, limits))
                taken.add(unit)
                yield unit, limits

    def reduce_to(self, types: int) -> None:
        by_size: dict[object, list[int]] = defaultdict(list)
        for row, each in self.fitted.items():
            by_size[tuple(round(side, 3) for side in each.member.size), each.member.limbs].append(row)
        units = [unit for rows in by_size.values() for unit in self._clusters(rows, types)]
        mixed = [unit for unit in units if len({self.fitted[row].cage for row in unit}) > 1]
        self.unshared = sorted(self._redesign(dict.fromkeys(mixed, CageLimits())))
        self.line_up([part for unit in units for part in ([(r,) for r in unit] if unit in self.unshared else [unit])])

    def _clusters(self, rows: Sequence[int], types: int) -> list[Unit]:
        """Runs of cages, in order of cost a metre, that waste least if each run takes its dearest.

        Rows that differ in what the user gave cannot share, so they stay apart even if that makes more.
        """
        alike: dict[tuple[str, Reinforcement], list[int]] = defaultdict(list)
        for row in rows:
            alike[_given(self.fitted[row].member), self.fitted[row].cage].append(row)
        heights = {
            key: sum(self.fitted[r].member.height * self.fitted[r].member.count for r in own)
            for key, own in alike.items()
        }
        rates = {key: max(map(self._rate, own)) for key, own in alike.items()}
        order = sorted(alike, key=lambda key: (key[0], -rates[key]))

        @cache
        def best(start: int, runs: int) -> tuple[float, tuple[int, ...]]:
            """The least waste from `start` on, and where each run ends."""
            if start == len(order) or not runs:
                return 0.0 if start == len(order) else math.inf, ()
            options, waste = [], 0.0
            for end, key in enumerate(order[start:], start=start + 1):
                if key[0] != order[start][0]:
                    break
                waste += (rates[order[start]] - rates[key]) * heights[key]
                rest, ends = best(end, runs - 1)
                options.append((waste + rest, (end, *ends)))
            return min(options)

        ends = best(0, min(len(order), max(types, len({key[0] for key in order}))))[1]
        return [tuple(row for key in order[a:b] for row in alike[key]) for a, b in zip((0, *ends), ends, strict=False)]

    def _rate(self, row: int) -> float:
        return self.fitted[row].steel.cost(self.allowance) / self.fitted[row].member.height


def _given(member: DesignMember) -> str:
    section = member.column.section
    ties = member.tie, section.tie_spacing, section.end_tie_spacing, section.legs
    return repr((section.cover, section.spiral, member.bundle, ties))


def _all_above(unit: Unit, above: Mapping[Unit, set[Unit]], stuck: Collection[Unit]) -> set[Unit]:
    """The units above this one, as far up as the bars run on."""
    found, waiting = set[Unit](), list(above.get(unit, ()))
    while waiting:
        if (upper := waiting.pop()) not in found and upper != unit:
            found.add(upper)
            waiting += () if upper in stuck else above.get(upper, ())
    return found
