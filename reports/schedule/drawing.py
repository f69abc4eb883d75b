"""The schedule's sheets: storeys down, marks across, and in each cell a section with its elevation."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calc.geometry.hoops import cross_tie_lines, hoop_lines
from calc.geometry.limb_shapes import LimbShape
from calc.plain import ColumnData
from calc.units import LENGTH
from calc.version import __version__
from codes.checking.interface import DesignCode
from codes.checking.ties import Ties
from codes.formulas.workings import FAIL
from reports.figures.elevation import lap_marks
from reports.project import TitleBlock
from reports.schedule.cells import ScheduleCell, extent
from reports.schedule.conditions import ConditionNotes, draw_notes
from reports.schedule.page import Dimension, Layer, Page, Point
from reports.text.numbers import shown

_PAPER = {"A4": (420.0, 297.0), "Letter": (431.8, 279.4)}  # A3, and 17 × 11 in
_SCALES = {"US": (8, 12, 16, 24, 32, 48, 96, 192, 384, 1200), "SI": (10, 20, 25, 30, 40, 50, 75, 100, 200, 500, 1000)}
_MARGIN, _FOOT, _HEAD, _SIDE = 10.0, 20.0, 11.0, 10.0
_ACROSS, _DOWN = 5, 4
_WORDS = 23.0  # mm of a cell's height that its text takes
_OVER_LIMBS = 4.0  # mm more, for the dimensions above an L, a T or a cross
_MARKS_IN_A_HEADING = 90  # characters
_MOST_TIES_DRAWN = 40
_CAUTIONS = 3  # lines of them in a cell


@dataclass(frozen=True)
class _LineGroup:
    """The marks whose columns are alike all the way up, with the cell at each storey."""

    marks: str
    cells: Mapping[str, Sequence[ScheduleCell]]


def _stacks(lines: Mapping[str, Mapping[str, ScheduleCell]]) -> Iterator[_LineGroup]:
    alike: dict[Hashable, list[str]] = defaultdict(list)
    for mark, line in lines.items():
        alike[frozenset((storey, built.storey, built.look) for storey, built in line.items())].append(mark)
    for marks in alike.values():
        at_once = max(1, _MARKS_IN_A_HEADING // (2 + max(map(len, marks))))
        for some in (marks[n : n + at_once] for n in range(0, len(marks), at_once)):
            yield _LineGroup(
                ", ".join(some), {storey: [lines[mark][storey] for mark in some] for storey in lines[some[0]]}
            )


def draw_schedule(
    columns: Sequence[ScheduleCell],
    storeys: Sequence[str],
    title: TitleBlock,
    code: DesignCode,
    partial: str = "",
    revised: str = "",
) -> list[Page]:
    """The pages of the schedule.

    `storeys` are from the bottom up. Columns with no place, or whose place is taken, follow on other sheets. `partial`
    says what the run left out, and `revised` what the revision changes.
    """
    lines: dict[str, dict[str, ScheduleCell]] = defaultdict(dict)
    loose: dict[str, dict[str, ScheduleCell]] = {}
    for built in sorted(columns, key=lambda built: built.is_sound):
        own = (built.storey, *built.through)
        if built.storey and built.line and not any(storey in lines[built.line] for storey in own):
            lines[built.line] |= dict.fromkeys(own, built)
        else:
            loose[built.outcome.name] = {"": built}
    marks, names = dict.fromkeys(b.line for b in columns), dict.fromkeys(b.outcome.name for b in columns)
    stacks = list(_stacks({mark: lines[mark] for mark in marks if lines.get(mark)}))
    notes = ConditionNotes.of(columns)
    sheets = [
        _ScheduleSheet(title, code, some, rows, notes)
        for some in _batches(stacks, _ACROSS)
        for rows in _rows_of(some, storeys)
    ]
    singles = list(_stacks({name: loose[name] for name in names if name in loose}))
    sheets += [_ScheduleSheet(title, code, some, None, notes) for some in _batches(singles, _ACROSS * (_DOWN - 1))]
    unsound = len({built.outcome.name for built in columns if not built.is_sound})
    pages, (width, height) = [sheet.draw() for sheet in sheets], _PAPER[title.paper]
    for some in notes.by_sheet(height - 2 * _MARGIN - _FOOT - _HEAD):
        pages.append(Page(width, height, pages[-1].scale))
        draw_notes(pages[-1], some, _MARGIN + 5, height - _MARGIN - _HEAD)
    for number, page in enumerate(pages, start=1):
        _title_block(page, title, code, f"{number} of {len(pages)}", unsound)
        page.write(
            (_MARGIN, page.height - _MARGIN + 1), partial, 2.5, page.width - 2 * _MARGIN, Layer.STATUS, bold=True
        )
        page.write((_MARGIN, _MARGIN - 4), revised, 2.2, page.width - 2 * _MARGIN, Layer.REVISION)
    return pages


def _batches(items: Sequence, size: int) -> Iterator[Sequence]:
    return (items[n : n + size] for n in range(0, len(items), size))


def _rows_of(stacks: Sequence[_LineGroup], storeys: Sequence[str]) -> Iterator[Sequence[str]]:
    return _batches([storey for storey in reversed(storeys) if any(storey in each.cells for each in stacks)], _DOWN)


class _ScheduleSheet:
    """Draws one sheet of the schedule. With no `storeys`, each cell has its own heading."""

    def __init__(
        self,
        title: TitleBlock,
        code: DesignCode,
        stacks: Sequence[_LineGroup],
        storeys: Sequence[str] | None,
        notes: ConditionNotes,
    ) -> None:
        self.units, self.stacks, self.storeys, self.notes = code.units, stacks, storeys, notes
        width, height = _PAPER[title.paper]
        self.wide = (width - 2 * _MARGIN - (_SIDE if storeys else 0)) / _ACROSS
        inside = height - 2 * _MARGIN - _FOOT
        self.high = (inside - _HEAD) / _DOWN if storeys else inside / (_DOWN - 1) - _HEAD
        self.room = min(self.high - _WORDS - 8, self.wide - 38)
        drawn = [built[0] for each in stacks for at, built in each.cells.items() if at in (storeys or ("",))]
        needed = max(extent(built) / (self.room - (_OVER_LIMBS if built.limbs else 0)) for built in drawn)
        scales = _SCALES.get(self.units.name, _SCALES["SI"])
        self.page = Page(width, height, next((s for s in scales if s >= needed), scales[-1]))

    def draw(self) -> Page:
        page, top = self.page, self.page.height - _MARGIN
        for n, stack in enumerate(self.stacks):
            left = _MARGIN + (_SIDE if self.storeys else 0) + self.wide * (n % _ACROSS)
            head = top - (n // _ACROSS) * (_HEAD + self.high)
            self._heading(left, head, stack.marks)
            for row, storey in enumerate(self.storeys or ("",), start=1):
                self._cell((left, head - _HEAD - row * self.high), stack.cells.get(storey, ()), storey)
        for row, storey in enumerate(self.storeys or (), start=1):
            bottom = top - _HEAD - row * self.high
            page.box(Layer.GRID, _MARGIN, bottom, _SIDE, self.high)
            lines = textwrap.wrap(storey, 28, max_lines=3, placeholder="…")
            size = 3.0 if len(lines) == 1 else 2.0
            for n, line in enumerate(lines):
                across = _MARGIN + _SIDE / 2 + size / 2 + 1.5 * size * (n - (len(lines) - 1) / 2)
                at = (across, bottom + self.high / 2)
                page.write(at, line, size, self.high - 4, centred=True, upright=True, bold=True)
        return page

    def _heading(self, left: float, top: float, marks: str) -> None:
        self.page.box(Layer.GRID, left, top - _HEAD, self.wide, _HEAD)
        lines = textwrap.wrap(marks, 26 if len(marks) <= 26 else 42, max_lines=3, placeholder="…")
        size = 3.0 if len(marks) <= 26 else 2.0
        for n, line in enumerate(lines):
            level = top - _HEAD / 2 - size / 2 + 1.6 * size * ((len(lines) - 1) / 2 - n)
            self.page.write((left + self.wide / 2, level), line, size, self.wide - 3, centred=True, bold=True)

    def _cell(self, corner: Point, alike: Sequence[ScheduleCell], storey: str) -> None:
        page, (left, bottom) = self.page, corner
        page.box(Layer.GRID, left, bottom, self.wide, self.high)
        if not alike:
            return
        built, middle, room = alike[0], (left + self.wide / 2, bottom + self.high / 2), self.wide - 4
        if storey and storey != built.storey:
            page.write(middle, f"Runs on from {built.storey}, with no joint", 2.2, room, centred=True)
        elif column := built.outcome.column:
            self._section(
                (left + 8 + self.room / 2, bottom + _WORDS + 5.5 + (self.high - _WORDS - 8) / 2), column, built.ties
            )
            if built.ties and column.section.tie:
                self._elevation(
                    (left + self.wide - 25, bottom + _WORDS + 2), self.high - _WORDS - 8, column.length, built.ties
                )
            for n, line in enumerate(built.lines):
                page.write((left + 2, bottom + _WORDS - 3 - 2.9 * n), line, 2.0, room)
            room_for = max(_CAUTIONS - len(built.cautions), 1)
            conditions = textwrap.wrap(self.notes.in_a_cell(built), 64, max_lines=room_for, placeholder=" …")
            for n, caution in enumerate((*conditions, *built.cautions)):
                page.write((left + 2, bottom + 8.5 - 2.4 * n), caution, 1.7, room, Layer.STATUS)
        names = ", ".join(dict.fromkeys(each.outcome.name for each in alike))
        page.write((left + 2, bottom + 1.3), f"Calculation: {names}", 1.5, room)
        if built.revised_in:
            self._revision_mark(corner, built.revised_in)
        if not built.is_sound:
            word = "FAILS: DO NOT BUILD" if built.outcome.status == FAIL else "NOT CHECKED: DO NOT BUILD"
            page.box(Layer.STATUS, left + 0.6, bottom + 0.6, self.wide - 1.2, self.high - 1.2)
            page.marks.append(
                Layer.STATUS.line([(left + 0.6, bottom + _WORDS), (left + self.wide - 0.6, bottom + self.high - 5)])
            )
            page.write((middle[0], bottom + self.high - 4), word, 2.5, room, Layer.STATUS, centred=True, bold=True)

    def _revision_mark(self, corner: Point, mark: str) -> None:
        """Draws a cloud round a cell, and the revision's triangle in its corner."""
        (left, bottom), turn = corner, np.linspace(0, np.pi, 7)
        corners = (left + 1, bottom + 1) + np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * (
            self.wide - 2,
            self.high - 2,
        )
        scallops = []
        for start, end in pairwise(corners):
            count = round(math.dist(start, end) / 4)
            step = (end - start) / count
            scallop = np.outer((1 - np.cos(turn)) / 2, step) + np.outer(np.sin(turn) / 4, (step[1], -step[0]))
            scallops += [start + n * step + scallop for n in range(count)]
        x, y = left + self.wide - 7, bottom + 3
        self.page.marks += [
            Layer.REVISION.line(np.vstack(scallops)),
            Layer.REVISION.outline([(x - 5, y), (x + 5, y), (x, y + 7.5)]),
        ]
        self.page.write((x, y + 1), mark, 2.6, 6.5, Layer.REVISION, centred=True, bold=True)

    def _section(self, centre: Point, column: ColumnData, ties: Ties | None) -> None:
        section, geometry, marks, scale = column.section, column.section.geometry, self.page.marks, self.page.scale
        low, high = geometry.rings[0].min(axis=0), geometry.rings[0].max(axis=0)
        origin = np.array(centre) - (low + high) / 2 / scale
        if geometry.radius:
            marks.append(Layer.CONCRETE.circle(centre, geometry.radius / scale))
        else:
            marks += [Layer.CONCRETE.outline(origin + ring / scale) for ring in geometry.rings]
        if ties and section.tie:
            bent = (
                *hoop_lines(geometry, ties.cage, section.tie.diameter),
                *cross_tie_lines(geometry, ties.cage, section.tie.diameter),
            )
            marks += [Layer.TIES.line(origin + line / scale) for line in bent]
        for (x, y), size in zip(origin + geometry.bar_points / scale, geometry.bar_diameters, strict=True):
            marks.append(Layer.BARS.circle((x, y), size / 2 / scale, filled=True))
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

    def _elevation(self, foot: Point, height: float, length: float, ties: Ties) -> None:
        """Draws a column's elevation, with its ties and lap. It is not to the section's scale."""
        page, (left, bottom), ratio = self.page, foot, height / length
        page.box(Layer.CONCRETE, left, bottom, 5, height)
        zones, last = ties.zones(length), -math.inf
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
            page.write(
                (left + 7.2, last),
                f"{shown(high - low, LENGTH, self.units)} at {shown(spacing, LENGTH, self.units)}",
                1.8,
                17.3,
            )
        if lap := ties.lap:
            for x, start in lap_marks(lap, left + 1.1, left + 3.9):
                page.marks.append(
                    Layer.LAPS.line([(x, bottom + ratio * y) for y in (start, min(start + lap.length, length))])
                )


def _title_block(page: Page, title: TitleBlock, code: DesignCode, sheet: str, unsound: int) -> None:
    units = code.units
    page.box(Layer.TITLE, _MARGIN, _MARGIN, page.width - 2 * _MARGIN, page.height - 2 * _MARGIN)
    fields = (
        (
            ("Project", title.project, 75),
            ("Job no.", title.job_no, 25),
            ("Calculated by", title.engineer, 30),
            ("Checked by", title.checker, 30),
            ("Approved by", title.approved_by, 30),
        ),
        (
            ("Drawing", "Column schedule", 40),
            ("Status", title.status, 35),
            ("Scale of sections", f"1:{page.scale}", 25),
            ("Date", title.date, 30),
            ("Revision", title.revision, 30),
            ("Sheet", sheet, 30),
        ),
    )
    start = page.width - _MARGIN - 190
    for row, cells in enumerate(fields):
        left, bottom = start, _MARGIN + _FOOT / 2 * (1 - row)
        for label, value, width in cells:
            page.box(Layer.TITLE, left, bottom, width, _FOOT / 2)
            page.write((left + 1.5, bottom + 7), label, 1.6, width - 3)
            page.write((left + 1.5, bottom + 2), value, 2.6, width - 3, bold=True)
            left += width
    page.box(Layer.TITLE, _MARGIN, _MARGIN, start - _MARGIN, _FOOT)
    ties = code.notation.ties
    notes = (
        f"To {code.name}. Sizes are in {units.unit(LENGTH)}; cover is to the {ties}. "
        "Sections have b across and h up, and legs are along b × along h.",
        f"Elevations give each zone of the clear length, and the centres of its {ties}. "
        "Heavy lines are the lap. They are not to scale.",
        "Joints and anchorage are not designed here. "
        f"colcalc {__version__}, from {title.source}, fingerprint {title.fingerprint}.",
    )
    for n, note in enumerate(notes):
        page.write((_MARGIN + 2, _MARGIN + 16 - 4 * n), note, 2.0, start - _MARGIN - 4)
    if unsound:
        warning = f"NOT FOR CONSTRUCTION: {unsound} of the job's calculations failed or could not be checked."
        page.write((_MARGIN + 2, _MARGIN + 2.5), warning, 2.5, start - _MARGIN - 4, Layer.STATUS, bold=True)
