"""Which bars of the column below can run on into the one above. It is geometry alone, with no analysis."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry, rotation
from calc.geometry.limb_shapes import LimbShape
from calc.inputs.grades import BarSize
from calc.plain import COUPLER, NO_SPLICE, ColumnData, Joint, SectionData
from codes.checking.subject import Subject

STEEPEST_CRANK = 6  # along the column, for one across it
MOST_STEP = 75.0  # mm: the bars of a face that steps in so far may not be cranked (ACI 318, 10.7.4.2)
_SLACK = 1.0  # mm
_IN_LINE = 10.0  # mm: a fixer eases a bar by so much


@dataclass(frozen=True, eq=False)
class Crossing:
    """The bars that can run on at one foot.

    `running` pairs each such bar of the column with the bar below. `shifts` is how far that has to be cranked along x
    and y to lap, and `offsets` how far to be in line. `step` is the most that a face steps in, and `overhang` the most
    that one stands out.
    """

    running: tuple[tuple[int, int], ...] = ()
    shifts: Array | None = None
    offsets: Array | None = None
    step: float = 0.0
    overhang: float = 0.0


def crossing_at(column: ColumnData, foot: Joint) -> Crossing:
    """The pairing that carries the most steel through the floor, with the least cranking."""
    lower, above = foot.beyond, column.section.geometry
    if lower is None or lower.section is None:
        return Crossing()
    below = in_place(lower.section.geometry, lower.turn, above)
    edges = [np.array([-each.rings[0].min(axis=0), each.rings[0].max(axis=0)]) for each in (below, above)]
    steps = (edges[0] - edges[1]).max(axis=0)
    outline = Crossing(step=max(float(steps.max()), 0.0), overhang=_overhang(above, below))
    if lower.is_open:
        return outline
    is_placed = not lower.turn or lower.section.geometry.is_doubly_symmetric or below.is_even_ring
    if lower.is_existing or not is_placed:
        return outline
    from scipy.optimize import linear_sum_assignment  # slow to load, and most jobs never get here

    shifts = above.bar_points[:, None] - below.bar_points[None]
    distances = np.hypot(*shifts.transpose(2, 0, 1))
    # Every lap sets a bar aside by its own diameter, so that much is no crank.
    is_straight = distances <= np.maximum(above.bar_diameters[:, None], below.bar_diameters) + 1e-6
    reach = np.where(steps >= MOST_STEP - 1e-6, MOST_STEP / 2, MOST_STEP - 1e-6)
    # A cranked bar ends beside its fellow, and at a corner that is farther in.
    moved = distances + (above.bar_diameters[:, None] + below.bar_diameters) / 2 * _may_lap(column)
    fits = (moved * STEEPEST_CRANK <= (foot.depth or math.inf) + 1e-6) & (np.abs(shifts) < reach).all(axis=2)
    allowed = (is_straight | fits) & _may_join(column, below)
    worth = np.minimum(above.bar_areas[:, None], below.bar_areas) + below.bar_areas * -1e-6 - 1e-3 * distances
    pairs = [
        (a, b) for a, b in zip(*linear_sum_assignment(allowed * worth, maximize=True), strict=True) if allowed[a, b]
    ]
    chosen = tuple(np.array(pairs, int).reshape(-1, 2).T)
    to_lap = np.where(is_straight, 0, moved / np.maximum(distances, _SLACK))[chosen][:, None]
    in_line = (distances > _IN_LINE)[chosen][:, None]
    return replace(
        outline,
        running=tuple((int(a), int(b)) for a, b in pairs),
        shifts=shifts[chosen] * to_lap,
        offsets=shifts[chosen] * in_line,
    )


def widest_gap(above: Geometry, bars: Sequence[int], below: Geometry, turn: float) -> float:
    """The most that is clear between one of these `bars`, carried straight down, and the nearest bar below."""
    below, own = in_place(below, turn, above), list(bars)
    distances = np.linalg.norm(above.bar_points[own, None] - below.bar_points, axis=2)
    return float((distances - (above.bar_diameters[own, None] + below.bar_diameters) / 2).min(axis=1).max())


def _may_lap(column: ColumnData) -> bool:
    return column.inputs.splice not in (COUPLER, NO_SPLICE)


def _may_join(column: ColumnData, below: Geometry) -> Array:
    """By pair of bars: with no splice they must be one bar, and a plain bar cannot lap as a ribbed one does."""
    above = column.section.geometry
    if column.inputs.splice == NO_SPLICE:
        return np.isclose(above.bar_areas[:, None], below.bar_areas)
    is_plain = [np.array([size.is_mild for size in each.bar_sizes]) for each in (above, below)]
    return is_plain[0][:, None] | ~is_plain[1]


def in_place(below: Geometry, turn: float, above: Geometry) -> Geometry:
    """The lower section in the axes of the upper: centroid on centroid, or junction on junction for limbs."""
    limbs = LimbShape.of(above), LimbShape.of(below)
    if turn:
        matrix = rotation(math.radians(turn))
        return replace(below, rings=tuple(each @ matrix for each in below.rings), bar_points=below.bar_points @ matrix)
    if limbs[0] is None or limbs[1] is None or limbs[0].junction != limbs[1].junction:
        return below
    move = _junction(above, limbs[0]) - _junction(below, limbs[1])
    return replace(below, rings=tuple(each + move for each in below.rings), bar_points=below.bar_points + move)


def _junction(geometry: Geometry, limbs: LimbShape) -> Array:
    middle = (geometry.rings[0].min(axis=0) + geometry.rings[0].max(axis=0)) / 2
    return middle + [sum(limbs.stops(axis)[1:3]) / 2 for axis in range(2)]


def _overhang(above: Geometry, below: Geometry) -> float:
    if above.is_rectangle and below.is_rectangle:
        most = max(above.width - below.width, above.depth - below.depth) / 2
    else:
        import shapely

        bearing = below.shape()
        outside = above.shape().difference(bearing.buffer(_SLACK, join_style="mitre"))
        corners = shapely.points(shapely.get_coordinates(outside.segmentize(25)))
        most = 0.0 if outside.is_empty else max(float(shapely.distance(bearing, corners).max()), 2 * _SLACK)
    return most if most > _SLACK else 0.0


def crossing_of(s: Subject, foot: Joint) -> Crossing:
    return s.once(("crossing", foot), lambda: crossing_at(s.column, foot))


def heaviest_at_the_foot(s: Subject) -> SectionData:
    """The section with each bar as the larger of itself and any that runs on to it; `s.section` if none is larger.

    Below a splice, the bars in the column are those from below.
    """

    own = s.section.geometry.bar_sizes

    def heaviest() -> tuple[BarSize, ...]:
        sizes = list(own)
        for foot in s.column.feet:
            for bar, lower in crossing_of(s, foot).running:
                assert foot.beyond and foot.beyond.section
                sizes[bar] = max(sizes[bar], foot.beyond.section.geometry.bar_sizes[lower], key=lambda size: size.area)
        return tuple(sizes)

    sizes = s.once(("heaviest at the foot", s.column.feet), heaviest) if s.column.feet else own
    return s.section if sizes == own else replace(s.section, geometry=replace(s.section.geometry, bar_sizes=sizes))


def strongest_at_the_foot(s: Subject) -> SectionData:
    """The heaviest section, in the highest grade of any bar that runs on; `s.section` if nothing is more."""
    heaviest = heaviest_at_the_foot(s)
    below = (foot.beyond.section for foot in s.column.feet if foot.beyond and crossing_of(s, foot).running)
    fy = max((section.fy for section in below if section), default=0.0)
    return replace(heaviest, fy=fy) if fy > heaviest.fy else heaviest


def at_one_foot(s: Subject, foot: Joint) -> Subject:
    """The column as it stands at one of its feet, with the ties that are settled for all."""
    return replace(s, column=replace(s.column, feet=(foot,)), trial_ties=s.ties)


def likeness(foot: Joint) -> Hashable:
    """A key that two feet share if they are built alike, whatever the columns below are called."""
    lower = foot.beyond
    if lower is None or lower.section is None:
        return foot.floor, foot.depth, lower and lower.name
    geometry = lower.section.geometry
    shape = tuple(each.round(3).tobytes() for each in (*geometry.rings, geometry.bar_points)), geometry.bar_sizes
    state = lower.turn, lower.is_existing, lower.is_open, lower.is_stretched, lower.height, lower.lengths
    return (
        foot.floor,
        foot.depth,
        foot.is_drawn_downward,
        shape,
        lower.section.fc,
        lower.section.fy,
        lower.section.tie,
        state,
        lower.is_pulled,
        lower.frame,
        lower.splice,
    )
