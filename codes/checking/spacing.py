"""The parts of the spacing rules that codes have in common."""

from collections.abc import Callable

import numpy as np

from calc.arrays import Array
from calc.geometry.cage import Cage
from calc.geometry.geometry import Geometry
from calc.geometry.outline import least_thickness
from calc.inputs.grades import MILD_STEEL
from calc.plain import SectionData
from calc.units import LENGTH
from codes.checking.departures import DEPARTURE, require_detail
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies
from codes.formulas.expressions import Symbol, Term
from codes.formulas.workings import WARNING, Workings


def tightest_bars(geometry: Geometry, needed_gap: Callable[[Array], Array]) -> tuple[float, float]:
    """The clear gap of the pair that has least to spare, and the diameter of its larger bar or bundle."""
    diameters = geometry.bundled.bar_diameters[geometry.bundle_of]
    larger = np.maximum.outer(diameters, diameters)
    pair = np.argmin(geometry.clear_gaps - needed_gap(larger))
    return float(geometry.clear_gaps.flat[pair]), float(larger.flat[pair])


def widest_bar_spacing(geometry: Geometry, cage: Cage) -> Symbol:
    """The widest centres between neighbours round the outside; in a round cage, along the arc."""
    points = geometry.bundled.bar_points[cage.rows[0]]
    if cage.is_circular:
        points = points - points.mean(axis=0) * (not geometry.is_round)
        angles = np.sort(np.arctan2(points[:, 1], points[:, 0]))
        steps = np.diff(angles, append=angles[:1] + 2 * np.pi) * np.hypot(*points.T).max(initial=0)
    else:
        steps = np.hypot(*(points - np.roll(points, 1, axis=0)).T)
    return Symbol("s_bars", steps.max(initial=0), LENGTH)


def least_side(geometry: Geometry, w: Workings) -> Symbol:
    """A code's "least dimension". It is silent on an L or a T, so we take the thinnest limb."""
    thickness = least_thickness(geometry)
    with w.only(thickness < geometry.least_dimension):
        return w.state("", "Least dimension, taken as the thinnest limb", "b_min", thickness, LENGTH)


def check_spacing(s: Subject, clause: str, what: str, limit: Term, w: Workings) -> None:
    text, too_wide = f"Centres of the {what}", f"The {what} are too far apart"
    if s.ties.is_spacing_known:
        require_detail(s, clause, text, s.ties.s <= limit, too_wide, w, MoreTies(spacing=float(limit)))
    else:
        unknown = f"Departure. The centres of the {what} are not known, against a limit of {{}}"
        w.stipulate(DEPARTURE, clause, unknown, Symbol("", limit.value, LENGTH))


def ask_for_ties(s: Subject, clause: str, smallest: Term, w: Workings) -> None:
    """Where no Tie is given, states as a condition the least that the code would accept."""
    if s.section.is_existing:
        return
    name = s.code.notation.ties
    text = (
        f"No Tie is given. Provide {name} of at least {{}}, at no more than {{}}, that hold the bars as the code asks"
    )
    w.stipulate(f"{name} to be detailed", clause, text, Symbol("", smallest.value, LENGTH), s.ties.s)


def warn_of_a_wall(geometry: Geometry, ratio: float, clause: str, rules: str, w: Workings) -> None:
    text = (
        f"It is a wall, as it is over {ratio:g} times as long as it is thick. It is checked as a column. The rules "
        f"for walls ({rules}) are not checked. They ask more in some things, and may allow less steel"
    )
    w.find(WARNING, clause, text, is_a_wall(geometry, ratio))


def is_a_wall(geometry: Geometry, ratio: float) -> bool:
    return max(geometry.width, geometry.depth) > ratio * least_thickness(geometry) * (1 + 1e-6)


def warn_of_cover_and_plain_bars(section: SectionData, w: Workings) -> None:
    """Warns of a doubtful cover, and of a bar marked R whose fy is high.

    Freely placed bars may not leave the room that the row's cover and tie imply.
    """
    needed = (section.cover or 0) + (section.tie.diameter if section.tie else 0)
    thin = section.cover is not None and section.cover < 15
    w.find(WARNING, "", "The cover is under 15 mm. Check its unit", thin)
    tight = section.geometry.bar_covers.min() < needed - 5
    w.find(WARNING, "", "A bar is nearer a face than Cover and Tie allow. Check its position", tight)
    is_marked_mild = any(size.is_mild for size in section.geometry.bar_sizes) and section.fy > 1.2 * MILD_STEEL
    text = "A main bar is marked R, as plain mild steel is, but fy is higher. Check fy; if it is ribbed, write Ø"
    w.find(WARNING, "", text, is_marked_mild)
