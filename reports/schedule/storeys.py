"""A line's columns stood one on another, and seen from one side."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry, rotation
from codes.checking.crossing import in_place
from codes.checking.ties import Foot
from reports.schedule.cells import ScheduleCell
from reports.schedule.groups import LineGroup

_UNKNOWN_HEIGHT = 3000.0  # mm, for a row whose length could not be read
_SIDES = np.eye(2)


@dataclass(frozen=True, eq=False)
class SideView:
    """A section from the side: where its corners and its bars stand, across the line's axis."""

    corners: Array
    bars: Array

    @classmethod
    def of(cls, geometry: Geometry, across: Array, shift: float) -> "SideView":
        corners = geometry.rings[0] @ across
        corners = np.array([corners.min(), corners.max()]) if geometry.is_round else np.unique(corners.round(3))
        return cls(corners + shift, geometry.bar_points @ across + shift)

    @property
    def faces(self) -> tuple[float, float]:
        return float(self.corners[0]), float(self.corners[-1])


@dataclass(frozen=True, eq=False)
class Storey:
    """One column of an elevation, with the floor at its top. `side` is b or h, where that tells which face is seen."""

    cell: ScheduleCell
    view: SideView | None  # None if its row has a fault
    below: SideView | None
    side: str = ""
    is_set_aside: bool = False  # bars that lap are drawn side by side, so those of every other storey are moved in
    is_below_set_aside: bool = False

    @property
    def floor_name(self) -> str:
        return f"Top of {(self.cell.storey, *self.cell.through)[-1]}"

    @property
    def depth(self) -> float:
        if self.cell.wall:
            return self.cell.height - self.cell.clear
        return self.cell.joint_above.depth if self.cell.joint_above else 0.0

    @property
    def known_depth(self) -> float:
        """The depth to write beside its floor. An estimate is drawn, but has no figure."""
        return self.depth if self.cell.is_set_out else 0.0

    @property
    def depth_below(self) -> float:
        return self.cell.joint_below.depth if self.cell.joint_below else 0.0

    @property
    def clear(self) -> float:
        """Its clear length, with any wall; or its height, if it is only a piece of the length that was checked."""
        column, height = self.cell.outcome.column, self.cell.height or _UNKNOWN_HEIGHT
        return min(self.cell.clear, height) if column else height

    @property
    def height(self) -> float:
        """From floor to floor. With no more than the clear length to go by, the floor's depth is added to that."""
        column, height = self.cell.outcome.column, self.cell.height
        if column and math.isclose(height, column.length):
            return height + self.depth
        return max(height, self.clear)

    @property
    def foot(self) -> Foot | None:
        """What crosses its foot, if that was designed."""
        foot = self.cell.foot
        return foot if foot and (foot.running or foot.starters) else None

    @property
    def spliced(self) -> list[int]:
        """Its bars that a bar from below, or a starter, runs on to."""
        if (foot := self.foot) is None:
            return []
        return [*(bar for bar, _ in foot.running), *(foot.starters.bars if foot.starters else ())]

    @property
    def stopped(self) -> list[int]:
        """The bars of the column below that do not run on."""
        lower = self.cell.joint_below and self.cell.joint_below.beyond
        if not (self.foot and self.below and lower) or lower.is_existing:
            return []
        return sorted(set(range(len(self.below.bars))) - {bar for _, bar in self.foot.running})

    @property
    def bend(self) -> float:
        """How far under its foot the bars from below are still straight."""
        return max(self.depth_below, self.foot.crank.length if self.foot and self.foot.crank else 0.0)

    @property
    def reach(self) -> float:
        """How far under its foot anything of it goes."""
        return max(self.bend, self.foot.starters.below if self.foot and self.foot.starters else 0.0)


def runs_of(group: LineGroup, storeys: Sequence[str]) -> Iterator[list[Storey]]:
    """A line's unbroken runs of storeys, from the bottom up. It is broken where a column is left out."""
    alike = list({id(group.cells[each][0]): group.cells[each] for each in storeys if each in group.cells}.values())
    cells = [each[0] for each in alike]
    breaks = [n for n in range(1, len(cells)) if not _stands_on(cells[n], alike[n - 1])]
    for start, end in pairwise([0, *breaks, len(cells)]):
        views = [_seen(cells[start:end], across) for across in _SIDES]
        yield list(_with_laps_side_by_side(max(views, key=_steps)))


def _stands_on(upper: ScheduleCell, lower: Sequence[ScheduleCell]) -> bool:
    joint = upper.joint_below
    return joint is None or bool(joint.beyond and joint.beyond.name in {each.outcome.name for each in lower})


def _seen(cells: Sequence[ScheduleCell], across: Array) -> list[Storey]:
    """The storeys, with `across` the direction of the paper's width in the axes of the top one."""
    storeys, shift = [], 0.0
    for cell in reversed(cells):
        column, lower = cell.outcome.column, cell.joint_below and cell.joint_below.beyond
        if column is None:
            storeys.append(Storey(cell, None, None))
            continue
        geometry, below = column.section.geometry, None
        side = "".join(name for name, along in zip("bh", across, strict=True) if abs(along) > 1 - 1e-6)
        view = SideView.of(geometry, across, shift)
        if lower and lower.section:
            below = SideView.of(in_place(lower.section.geometry, lower.turn, geometry), across, shift)
            across = np.array(rotation(math.radians(lower.turn))) @ across
            shift = float(below.bars[0] - lower.section.geometry.bar_points[0] @ across)
        storeys.append(Storey(cell, view, below, side if abs(geometry.width - geometry.depth) > 1 else ""))
    return storeys[::-1]


def _steps(storeys: Sequence[Storey]) -> float:
    """How much the faces step, as seen from that side."""
    pairs = [(each.view.faces, each.below.faces) for each in storeys if each.view and each.below]
    return round(sum(float(np.abs(np.subtract(*pair)).sum()) for pair in pairs), 3)


def _with_laps_side_by_side(storeys: Sequence[Storey]) -> Iterator[Storey]:
    is_aside = False
    for each in storeys:
        is_lapped = bool(each.foot and each.foot.lap and each.foot.running)
        yield replace(each, is_set_aside=is_aside != is_lapped, is_below_set_aside=is_aside)
        is_aside = is_aside != is_lapped
