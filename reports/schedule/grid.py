"""The schedule's grid: storeys down, marks across, and in each cell a section with the zones of its ties."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from calc.geometry.hoops import cross_tie_lines, hoop_lines
from calc.geometry.limb_shapes import LimbShape
from calc.plain import ColumnData
from calc.units import LENGTH
from codes.checking.interface import DesignCode
from codes.checking.ties import Ties
from reports.figures.elevation import lap_marks
from reports.schedule.cells import ScheduleCell, extent
from reports.schedule.conditions import ConditionNotes
from reports.schedule.frame import FOOT, HEAD, MARGIN, draw_heading, draw_revision
from reports.schedule.groups import LineGroup
from reports.schedule.page import Dimension, Layer, Page, Point
from reports.text.numbers import shown

_SCALES = {"US": (8, 12, 16, 24, 32, 48, 96, 192, 384, 1200), "SI": (10, 20, 25, 30, 40, 50, 75, 100, 200, 500, 1000)}
_SIDE = 10.0  # mm, for the storeys' names
_ACROSS, _DOWN = 5, 4
_LINE, _NOTES = 2.9, 11.4  # mm of a cell's height: for each line of its text, and for the notes under them
_MOST_LINES = 5  # of text in a cell; with more, a sheet has a row fewer
_OVER_LIMBS = 4.0  # mm more, for the dimensions above an L, a T or a cross
_MOST_TIES_DRAWN = 40
_CAUTIONS = 3  # lines of them in a cell


def grid_pages(
    groups: Sequence[LineGroup], storeys: Sequence[str], paper: Point, code: DesignCode, notes: ConditionNotes
) -> Iterator[Page]:
    """The sheets of the lines. `storeys` are from the bottom up."""
    for some in _batches(groups, _ACROSS):
        used = [storey for storey in reversed(storeys) if any(storey in each.cells for each in some)]
        while used:
            cells = [each.cells[storey][0] for each in some for storey in used[:_DOWN] if storey in each.cells]
            is_full = len(used) >= _DOWN and all(len(built.lines) <= _MOST_LINES for built in cells)
            down = _DOWN if is_full else _DOWN - 1
            yield _GridSheet(paper, code, some, used[:down], down, notes).draw()
            used = used[down:]


def loose_pages(groups: Sequence[LineGroup], paper: Point, code: DesignCode, notes: ConditionNotes) -> Iterator[Page]:
    """The sheets of the columns that have no place in the grid. Each cell has its own heading."""
    for some in _batches(groups, _ACROSS * (_DOWN - 1)):
        yield _GridSheet(paper, code, some, None, _DOWN - 1, notes).draw()


def _batches(items: Sequence, size: int) -> Iterator[Sequence]:
    return (items[n : n + size] for n in range(0, len(items), size))


class _GridSheet:
    """Draws one sheet, with room for so many rows `down`. With no `storeys`, each cell has its own heading."""

    def __init__(
        self,
        paper: Point,
        code: DesignCode,
        stacks: Sequence[LineGroup],
        storeys: Sequence[str] | None,
        down: int,
        notes: ConditionNotes,
    ) -> None:
        self.units, self.stacks, self.storeys, self.notes = code.units, stacks, storeys, notes
        width, height = paper
        self.wide = (width - 2 * MARGIN - (_SIDE if storeys else 0)) / _ACROSS
        inside = height - 2 * MARGIN - FOOT
        self.high = (inside - HEAD) / down if storeys else inside / down - HEAD
        drawn = [built[0] for each in stacks for at, built in each.cells.items() if at in (storeys or ("",))]
        self.words = _NOTES + _LINE * max(4, *(len(built.lines) for built in drawn))
        self.room = min(self.high - self.words - 8, self.wide - 38)
        needed = max(extent(built) / (self.room - (_OVER_LIMBS if built.limbs else 0)) for built in drawn)
        scales = _SCALES.get(self.units.name, _SCALES["SI"])
        self.page = Page(width, height, next((s for s in scales if s >= needed), scales[-1]))
        self.page.notes.append(
            f"Beside each section are the zones of its clear length, with the centres of its {code.notation.ties}, "
            "not to scale. Heavy lines are the lap."
        )
        if any(built.starter_words for built in drawn):
            self.page.notes.append(
                "A ringed bar has a starter. Its lengths are from the floor at the foot. A crank is in the bars below."
            )

    def draw(self) -> Page:
        page, top = self.page, self.page.height - MARGIN
        for n, stack in enumerate(self.stacks):
            left = MARGIN + (_SIDE if self.storeys else 0) + self.wide * (n % _ACROSS)
            head = top - (n // _ACROSS) * (HEAD + self.high)
            draw_heading(page, left, head, self.wide, stack.marks)
            for row, storey in enumerate(self.storeys or ("",), start=1):
                self._cell((left, head - HEAD - row * self.high), stack.cells.get(storey, ()), storey)
        for row, storey in enumerate(self.storeys or (), start=1):
            bottom = top - HEAD - row * self.high
            page.box(Layer.GRID, MARGIN, bottom, _SIDE, self.high)
            lines = textwrap.wrap(storey, 28, max_lines=3, placeholder="…")
            size = 3.0 if len(lines) == 1 else 2.0
            for n, line in enumerate(lines):
                across = MARGIN + _SIDE / 2 + size / 2 + 1.5 * size * (n - (len(lines) - 1) / 2)
                at = (across, bottom + self.high / 2)
                page.write(at, line, size, self.high - 4, centred=True, upright=True, bold=True)
        return page

    def _cell(self, corner: Point, alike: Sequence[ScheduleCell], storey: str) -> None:
        page, (left, bottom) = self.page, corner
        page.box(Layer.GRID, left, bottom, self.wide, self.high)
        if not alike:
            return
        built, middle, room = alike[0], (left + self.wide / 2, bottom + self.high / 2), self.wide - 4
        if storey and storey != built.storey:
            page.write(middle, f"Runs on from {built.storey}, with no joint", 2.2, room, centred=True)
        elif column := built.outcome.column:
            above = self.high - self.words - 8
            self._section((left + 8 + self.room / 2, bottom + self.words + 5.5 + above / 2), column, built)
            if built.ties and column.section.tie:
                self._elevation((left + self.wide - 25, bottom + self.words + 2), above, built, built.ties)
            for n, line in enumerate(built.lines):
                page.write((left + 2, bottom + self.words - 3 - _LINE * n), line, 2.0, room)
            room_for = max(_CAUTIONS - len(built.cautions), 1)
            conditions = textwrap.wrap(self.notes.in_a_cell(alike), 64, max_lines=room_for, placeholder=" …")
            for n, caution in enumerate((*conditions, *built.cautions)):
                page.write((left + 2, bottom + 8.5 - 2.4 * n), caution, 1.7, room, Layer.STATUS)
        names = ", ".join(dict.fromkeys(each.outcome.name for each in alike))
        page.write((left + 2, bottom + 1.3), f"Calculation: {names}", 1.5, room)
        if built.revised_in:
            draw_revision(page, corner, self.wide, self.high, built.revised_in)
        if not built.is_sound:
            page.box(Layer.STATUS, left + 0.6, bottom + 0.6, self.wide - 1.2, self.high - 1.2)
            page.marks.append(
                Layer.STATUS.line([(left + 0.6, bottom + self.words), (left + self.wide - 0.6, bottom + self.high - 5)])
            )
            page.write(
                (middle[0], bottom + self.high - 4), built.stamp, 2.5, room, Layer.STATUS, centred=True, bold=True
            )

    def _section(self, centre: Point, column: ColumnData, built: ScheduleCell) -> None:
        section, geometry, marks, scale = column.section, column.section.geometry, self.page.marks, self.page.scale
        low, high = geometry.rings[0].min(axis=0), geometry.rings[0].max(axis=0)
        origin = np.array(centre) - (low + high) / 2 / scale
        if geometry.radius:
            marks.append(Layer.CONCRETE.circle(centre, geometry.radius / scale))
        else:
            marks += [Layer.CONCRETE.outline(origin + ring / scale) for ring in geometry.rings]
        if (ties := built.ties) and section.tie:
            bent = (
                *hoop_lines(geometry, ties.cage, section.tie.diameter),
                *cross_tie_lines(geometry, ties.cage, section.tie.diameter),
            )
            marks += [Layer.TIES.line(origin + line / scale) for line in bent]
        for (x, y), size in zip(origin + geometry.bar_points / scale, geometry.bar_diameters, strict=True):
            marks.append(Layer.BARS.circle((x, y), size / 2 / scale, filled=True))
        for bar in built.foot.starters.bars if built.foot and built.foot.starters else ():
            x, y = origin + geometry.bar_points[bar] / scale
            marks.append(Layer.STARTERS.circle((x, y), geometry.bar_diameters[bar] / 2 / scale + 0.5))
        (left, bottom), (right, top) = origin + low / scale, origin + high / scale
        width, depth = (shown(side, LENGTH, self.units) for side in high - low)
        self.page.dimensions.append(
            Dimension((left, bottom), (right, bottom), (left, bottom - 4), width, bool(geometry.radius))
        )
        if not geometry.radius:
            self.page.dimensions.append(Dimension((left, bottom), (left, top), (left - 3, bottom), depth))
        if limbs := LimbShape.of(geometry):
            self._limb_dimensions(centre, limbs)

    def _limb_dimensions(self, centre: Point, limbs: LimbShape) -> None:
        """Dimensions each limb's thickness and each outstand, above the section and to its right."""
        (x, y), scale = centre, self.page.scale
        right, top = x + limbs.b / 2 / scale, y + limbs.h / 2 / scale
        for axis in range(2):
            for start, end in (pair for pair in pairwise(limbs.stops(axis)) if pair[1] > pair[0]):
                first, last = centre[axis] + start / scale, centre[axis] + end / scale
                if axis:
                    points = (right, first), (right, last), (right + 4, first)
                else:
                    points = (first, top), (last, top), (first, top + 1.6)
                self.page.dimensions.append(Dimension(*points, shown(end - start, LENGTH, self.units)))

    def _elevation(self, foot: Point, height: float, built: ScheduleCell, ties: Ties) -> None:
        """Draws a column's elevation, with its ties and lap. It is not to the section's scale."""
        page, (left, bottom), ratio = self.page, foot, height / built.clear
        page.box(Layer.CONCRETE, left, bottom, 5, height)
        if built.wall:
            page.box(Layer.DIMENSIONS, left - 2, bottom, 2, ratio * built.wall.height)
        zones, last = built.zones, -math.inf
        for n, (low, high, spacing) in enumerate(zones):
            count = min(max(math.ceil((high - low) / spacing - 1e-9), 1), _MOST_TIES_DRAWN)
            levels = bottom + ratio * (low + (np.arange(count) + 0.5) * (high - low) / count)
            page.marks += [Layer.TIES.line([(left + 0.5, level), (left + 4.5, level)]) for level in levels]
            ends = (bottom + ratio * low, bottom + ratio * high)
            page.marks.append(
                Layer.DIMENSIONS.line(
                    [(left + 5.6 + 0.8 * inner, ends[end]) for inner, end in ((0, 0), (1, 0), (1, 1), (0, 1))]
                )
            )
            last = min(max(sum(ends) / 2 - 0.9, last + 2.6), bottom + height - 1 - 2.6 * (len(zones) - 1 - n))
            name = built.length(high - low) if built.is_set_out else "All"
            page.write((left + 7.2, last), f"{name} at {built.length(spacing)}", 1.8, 17.3)
        if lap := ties.lap:
            for x, start in lap_marks(lap, left + 1.1, left + 3.9):
                page.marks.append(
                    Layer.LAPS.line([(x, bottom + ratio * y) for y in (start, min(start + lap.length, built.clear))])
                )
