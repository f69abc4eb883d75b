"""Which rows are to share a cage, so that each size has few types."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import TypeAlias

from codes.design.cages import DesignMember, Reinforcement
from codes.design.costs import cost_alone
from codes.design.member_design import MemberDesign

Rows: TypeAlias = tuple[int, ...]


def rows_by_type(fitted: Mapping[int, MemberDesign], types: int, allowance: float) -> list[Rows]:
    """The rows in groups: at most `types` for each size, if they can share. `fitted` has their own cages, by row."""
    by_size: dict[object, dict[int, MemberDesign]] = defaultdict(dict)
    for row, each in fitted.items():
        by_size[tuple(round(side, 3) for side in each.member.size), each.member.limbs][row] = each
    return [rows for alike in by_size.values() for rows in _clusters(alike, types, allowance)]


def _clusters(fitted: Mapping[int, MemberDesign], types: int, allowance: float) -> list[Rows]:
    """Runs of cages, in order of cost a metre, that waste least if each run takes its dearest.

    Rows that differ in what the user gave cannot share, so they stay apart even if that makes more.
    """
    alike: dict[tuple[str, Reinforcement], list[int]] = defaultdict(list)
    for row in fitted:
        alike[_given(fitted[row].member), fitted[row].cage].append(row)
    heights = {key: sum(fitted[r].member.height * fitted[r].member.count for r in own) for key, own in alike.items()}
    rates = {key: max(_rate(fitted[row], allowance) for row in own) for key, own in alike.items()}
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


def _rate(fitted: MemberDesign, allowance: float) -> float:
    return cost_alone(fitted.column, fitted.ties, fitted.member.height, allowance) / fitted.member.height


def _given(member: DesignMember) -> str:
    section = member.column.section
    ties = member.tie, section.tie_spacing, section.end_tie_spacing, section.legs
    return repr((section.cover, section.spiral, member.bundle, ties))
