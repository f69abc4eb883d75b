"""The schedule's elevations: each line from its foundation up, to scale in height."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from codes.checking.interface import DesignCode
from codes.checking.ties import Zone
from reports.schedule.bars import StoreyBars
from reports.schedule.callouts import LINE, Note, column_notes, splice_notes, spread, under_notes
from reports.schedule.frame import FOOT, HEAD, MARGIN, draw_heading, draw_revision
from reports.schedule.groups import LineGroup
from reports.schedule.page import Dimension, Layer, Page, Point
from reports.schedule.storeys import SideView, Storey, runs_of

_SCALES = {"US": (48, 64, 96, 192, 384, 1200, 4800), "SI": (50, 75, 100, 200, 500, 1000, 5000)}
_ACROSS = 4
# All in mm of the paper. Across a strip: the storey's height, the words, the starters' and laps' lengths.
# Then the axis, and the zones of the ties.
_HEIGHTS, _WORDS, _STARTERS, _LAPS, _AXIS, _ZONES = 4.5, 6.5, 43.5, 47.0, 63.0, 79.0
_WIDEST, _FLOOR = 23.0, 14.5  # a column; and a floor, each side of the axis
_GREATEST_RATIO = 1 / 20  # of widths
_STUB = 5.0  # of the column below, under all that reaches down into it
_UNDER, _OVER = 7.0, 6.0  # for the words at each end of a strip
_TEXT, _UNDER_A_LEVEL = 1.8, 2.6
_CLOSEST_TIES = 0.45  # any closer would print as a solid block


@dataclass(frozen=True)
class _Strip:
    """As much of a line as fits the height of a sheet. `ratio` is the paper's width for the building's."""

    marks: str
    storeys: Sequence[Storey]
    ratio: float
    middle: float  # of the line's width
    part: int
    parts: int
    under: Storey | None  # the last of the part before, if it stands on that
    is_continued: bool


def elevation_pages(
    groups: Sequence[LineGroup], storeys: Sequence[str], paper: Point, code: DesignCode
) -> Iterator[Page]:
    """The sheets of elevations. `storeys` are from the bottom up. A tall line goes on in the next strip."""
    lines = [(group.marks, list(runs_of(group, storeys))) for group in groups]
    (width, height), scales = paper, _SCALES.get(code.units.name, _SCALES["SI"])
    room = height - 2 * MARGIN - FOOT - HEAD - _UNDER - _STUB - _OVER
    scale = _scale([run for _, runs in lines for run in runs], room, scales)
    strips = [strip for marks, runs in lines for strip in _strips(marks, runs, room * scale)]
    for first in range(0, len(strips), _ACROSS):
        page = Page(width, height, scale, "Column elevations", "heights", _notes(code))
        some = strips[first : first + _ACROSS]
        deepest = max(strip.storeys[0].reach for strip in some)
        for n, strip in enumerate(some):
            # Where there is room, the floors of lines side by side are level.
            spare = max(room * scale - _height_of(strip.storeys), 0.0)
            _StripDrawing(page, strip, n, min(deepest, strip.storeys[0].reach + spare)).draw()
        yield page


def _notes(code: DesignCode) -> list[str]:
    return [
        f"Widths are not to scale, and one line may stand for several bars. On the right are the {code.notation.ties}: "
        "each zone's length and centres.",
        "Starters are dashed. Heavy lines across are a crank's extra sets. A bar that stops has a tick. "
        "A box is a coupler: see its condition.",
    ]


def _height_of(storeys: Sequence[Storey]) -> float:
    return storeys[0].reach + sum(each.height for each in storeys)


def _scale(runs: Sequence[Sequence[Storey]], room: float, scales: Sequence[int]) -> int:
    """The largest scale, if every line is then whole; or else the next that holds the tallest storey."""
    if all(_height_of(run) <= room * scales[0] for run in runs):
        return scales[0]
    tallest = max(_height_of([each]) for run in runs for each in run)
    return next((scale for scale in scales[1:] if tallest <= room * scale), scales[-1])


def _strips(marks: str, runs: Sequence[Sequence[Storey]], room: float) -> Iterator[_Strip]:
    parts: list[list[Storey]] = []
    for run in runs:
        for n, storey in enumerate(run):
            if not n or _height_of([*parts[-1], storey]) > room:
                parts.append([])
            parts[-1].append(storey)
    faces = [view.faces for part in parts for each in part for view in (each.view, each.below) if view] or [(0, 1)]
    low, high = float(np.min(faces)), float(np.max(faces))
    ratio, middle = min(_WIDEST / (high - low), _GREATEST_RATIO), (low + high) / 2
    under = {upper: lower for run in runs for lower, upper in pairwise(run)}
    for number, part in enumerate(parts, start=1):
        yield _Strip(marks, part, ratio, middle, number, len(parts), under.get(part[0]), part[-1] in under.values())


class _StripDrawing:
    """Draws one strip, down to `reach` under its lowest foot.

    Within a storey, places are in mm of the paper from the axis, and in mm of the building upward.
    """

    def __init__(self, page: Page, strip: _Strip, number: int, reach: float) -> None:
        self.page, self.strip = page, strip
        self.wide = (page.width - 2 * MARGIN) / _ACROSS
        self.left, self.bottom, self.top = MARGIN + number * self.wide, MARGIN + FOOT, page.height - MARGIN - HEAD
        self.axis = self.left + _AXIS - strip.middle * strip.ratio
        self.stub = reach + _STUB * page.scale
        self.level = self.bottom + _UNDER + self.stub / page.scale  # of the foot of the storey in hand
        # The notes on each side from the bottom up, with the level at which each would best stand.
        self.words, self.zones = list[tuple[float, Note]](), list[tuple[float, Note]]()

    def draw(self) -> None:
        page, strip, storeys = self.page, self.strip, self.strip.storeys
        draw_heading(page, self.left, self.top + HEAD, self.wide, strip.marks)
        page.box(Layer.GRID, self.left, self.bottom, self.wide, self.top - self.bottom)
        self._describe_under(storeys[0], self.level)
        self._what_it_stands_on(storeys[0])
        for storey, above in zip(storeys, [*storeys[1:], None], strict=True):
            self._describe(storey)
            if above:
                self._describe_under(above, self._y(storey.height))
            self._concrete(storey)
            self._ties(storey)
            self._bars(storey, above)
            self._dimensions(storey)
            self._status(storey)
            self.level += storey.height / page.scale
        head = storeys[-1].cell.joint_above
        if strip.is_continued or (head and head.beyond):
            goes_on = f"Continued in part {strip.part + 1}" if strip.is_continued else "The column above is not drawn"
            page.write((self.left + _AXIS, self.level + 2), goes_on, 2.0, 50, centred=True, bold=True)
        if strip.parts > 1:
            part = f"Part {strip.part} of {strip.parts}"
            page.write((self.left + 2, self.top - 3.5), part, 2.0, 30, bold=True)
        self._write(self.words, _WORDS, _STARTERS - _WORDS - 1)
        self._write(self.zones, _ZONES + 1.2, self.wide - _ZONES - 1.5)

    def _y(self, up: float) -> float:
        return self.level + up / self.page.scale

    def _line(self, layer: Layer, points: Iterable[Point]) -> None:
        self.page.marks.append(layer.line([(self.axis + x, self._y(up)) for x, up in points]))

    def _faces(self, view: SideView | None) -> tuple[float, float]:
        low, high = view.faces if view else self.strip.middle + np.array([-1, 1]) * _WIDEST / 4 / self.strip.ratio
        return low * self.strip.ratio, high * self.strip.ratio

    def _outline(self, view: SideView | None, low: float, high: float) -> None:
        """A column's faces, and lightly any other corner that is seen."""
        for x in self._faces(view):
            self._line(Layer.ELEVATION, [(x, low), (x, high)])
        for x in view.corners[1:-1] * self.strip.ratio if view and len(view.corners) <= 8 else ():
            self._line(Layer.FLOORS, [(x, low), (x, high)])

    def _floor(self, top: float, depth: float, view: SideView | None, name: str) -> None:
        """A floor, with its level carried across to its name. `view` is of the column under it."""
        middle, (left, right) = self.strip.middle * self.strip.ratio, self._faces(view)
        self._line(Layer.FLOORS, [(self.left + 2 - self.axis, top), (middle + _FLOOR, top)])
        for start, end in ((middle - _FLOOR, left), (middle + _FLOOR, right)) if depth else ():
            self._line(Layer.ELEVATION, [(end, top), (start, top)])
            self._line(Layer.ELEVATION, [(end, top - depth), (start, top - depth)])
        self._line(Layer.ELEVATION, [(left, top), (right, top)])
        self.words.append((self._y(top) - _UNDER_A_LEVEL, Note(name, is_bold=True)))

    def _what_it_stands_on(self, storey: Storey) -> None:
        joint, middle = storey.cell.joint_below, self.strip.middle * self.strip.ratio
        if joint and joint.beyond is None:
            self._floor(0.0, 0.0, storey.view, "Foundation or beam")
            for x in (middle - _FLOOR, middle + _FLOOR):
                self._line(Layer.ELEVATION, [(middle, 0.0), (x, 0.0)])
        elif joint and joint.beyond:
            under = self.strip.under
            name = under.floor_name if under else "Floor below"
            depth = under.depth if under and under.cell.wall else joint.depth
            self._floor(
                0.0, depth, storey.below, name + self._deep(storey, under.known_depth if under else joint.depth)
            )
            self._outline(storey.below, -self.stub, -depth)
            below = f"Continued from part {self.strip.part - 1}" if under else "The column below is not drawn"
            self.page.write((self.left + _AXIS, self.bottom + 1.8), below, 2.0, 70, centred=True, bold=True)
        # A break line, where the drawing stops.
        jog = 1.2 * self.page.scale
        kinks = ((-_FLOOR - 1, 0), (-1.2, 0), (-0.5, jog), (0.5, -jog), (1.2, 0), (_FLOOR + 1, 0))
        if joint:
            self._line(Layer.FLOORS, [(middle + x, up - self.stub) for x, up in kinks])

    @staticmethod
    def _deep(storey: Storey, depth: float) -> str:
        return f", {storey.cell.length(depth)} deep" if depth else ""

    def _concrete(self, storey: Storey) -> None:
        self._outline(storey.view, 0.0, storey.height - storey.depth)
        self._floor(
            storey.height, storey.depth, storey.view, storey.floor_name + self._deep(storey, storey.known_depth)
        )
        if wall := storey.cell.wall:
            middle = self.strip.middle * self.strip.ratio
            for edge, face in zip((middle - _FLOOR, middle + _FLOOR), self._faces(storey.view), strict=True):
                self._line(Layer.FLOORS, [(face, wall.height), (edge, wall.height), (edge, 0.0)])

    def _ties(self, storey: Storey) -> None:
        cell, ties = storey.cell, storey.cell.ties
        if not (ties and cell.zones):
            return
        for zone in ties.zones(storey.clear):
            self._zone(storey, zone, cell.length(zone[1] - zone[0]) if cell.is_set_out else "All")
        if storey.height > storey.clear + 1 and not ties.is_existing:
            self._zone(storey, (storey.clear, storey.height, ties.joint_spacing or ties.end_spacing), "Joint")
        elif ties.joint_spacing:
            self.zones.append((self._y(storey.height) - 0.9, Note(f"Joint at {cell.length(ties.joint_spacing)}")))
        if storey.foot and (crank := storey.foot.crank) and crank.ties:
            for view, level in ((storey.below, -crank.length), (storey.view, 0.0)):
                left, right = self._faces(view)
                self._line(Layer.CRANK_TIES, [(left + 0.5, level), (right - 0.5, level)])

    def _zone(self, storey: Storey, zone: Zone, name: str) -> None:
        (low, high, spacing), (left, right) = zone, self._faces(storey.view)
        count = max(math.ceil((high - low) / max(spacing, _CLOSEST_TIES * self.page.scale) - 1e-9), 1)
        for level in low + (np.arange(count) + 0.5) * (high - low) / count:
            self._line(Layer.ELEVATION_TIES, [(left + 0.7, level), (right - 0.7, level)])
        x = self.left + _ZONES - self.axis
        self._line(Layer.DIMENSIONS, [(x - 1, low), (x, low), (x, high), (x - 1, high)])
        self.zones.append((self._y((low + high) / 2) - 0.9, Note(f"{name} at {storey.cell.length(spacing)}")))

    def _bars(self, storey: Storey, above: Storey | None) -> None:
        if storey.view is None:
            return
        bars, head, ties = StoreyBars(storey, storey.view, self.strip.ratio), storey.cell.joint_above, storey.cell.ties
        do_stop = bool(head and head.beyond is None and ties and not ties.is_existing)
        top = storey.height - (above.bend if above else 0.0)
        bottom = -self.stub if storey is self.strip.storeys[0] else -storey.bend
        strokes = {*bars.own(top, do_stop), *bars.from_below(bottom), *bars.starters()}
        for layer, points in sorted(strokes, key=lambda stroke: (stroke[0].title, stroke[1])):
            self._line(layer, points)
        for x, up in sorted(bars.couplers()):
            self.page.box(Layer.COUPLERS, self.axis + x - 0.55, max(self._y(up) - 1.1, self.level), 1.1, 2.2)

    def _dimensions(self, storey: Storey) -> None:
        def dimension(low: float, high: float, start: float, across: float) -> None:
            points = [(self.left + x, self._y(up)) for x, up in ((start, low), (start, high), (across, low))]
            self.page.dimensions.append(Dimension(points[0], points[1], points[2], storey.cell.length(high - low)))

        if storey.view:
            dimension(0.0, storey.height, _HEIGHTS + 1.8, _HEIGHTS)
        if (foot := storey.foot) is None:
            return
        if (lap := foot.lap) and storey.cell.is_set_out and lap.start + lap.length <= storey.height:
            for low, high in pairwise(sorted({0.0, lap.start, lap.start + lap.length})):
                dimension(low, high, _LAPS + 2.6, _LAPS)
        if foot.starters:
            dimension(-foot.starters.below, 0.0, _LAPS + 2.6, _STARTERS if storey.below else _LAPS)

    def _describe(self, storey: Storey) -> None:
        """Notes the splice over the foot, and the column in the middle of its storey."""
        splice, column = splice_notes(storey), column_notes(storey)
        middle = self._y(storey.height / 2) - LINE * len(column) / 2
        self._add(splice, self.level + 1)
        self._add(column, max(middle, self.level + 2 + LINE * len(splice)))

    def _describe_under(self, storey: Storey, foot: float) -> None:
        """Notes what happens to the bars under a storey's foot, below the name of that floor."""
        notes = under_notes(storey)
        self._add(notes, foot - _UNDER_A_LEVEL - LINE * len(notes))

    def _add(self, notes: Sequence[Note], lowest: float) -> None:
        self.words += [(lowest + n * LINE, note) for n, note in enumerate(reversed(notes))]

    def _write(self, notes: Sequence[tuple[float, Note]], across: float, room: float) -> None:
        levels = spread([level for level, _ in notes], self.bottom + 1, self.top - _OVER)
        for (_, note), level in zip(notes, levels, strict=True):
            self.page.write((self.left + across, level), note.text, _TEXT, room, note.layer, bold=note.is_bold)

    def _status(self, storey: Storey) -> None:
        page, high = self.page, storey.height / self.page.scale
        if not storey.cell.is_sound:
            left, right, top = self.left + _AXIS - _FLOOR, self.left + _AXIS + _FLOOR, self.level + high
            page.box(Layer.STATUS, left, self.level, right - left, high)
            page.marks += [Layer.STATUS.line([(a, self.level), (b, top)]) for a, b in ((left, right), (right, left))]
        if storey.cell.revised_in:
            draw_revision(page, (self.left, self.level - 1), self.wide, high + 2, storey.cell.revised_in)
