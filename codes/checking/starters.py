"""The strength of a foot on the bars that cross it, and the starter bars that make up what it lacks."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.inputs.grades import BarSize
from calc.inputs.names import Verbatim
from calc.plain import Joint, Neighbour, SectionData
from calc.units import AREA, FORCE_KINDS
from codes.checking.bending import show_the_section
from codes.checking.check import SHEAR
from codes.checking.crossing import crossing_of
from codes.checking.interface import DesignCode
from codes.checking.subject import Subject
from codes.checking.utilisation import Assessment, DesignSection, assess, reassess
from codes.formulas.expressions import Symbol
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, Workings

BOTTOM, BETWEEN, TOP = "bottom", "between", "top"  # the codes' names for places start with an end's
_SAME = 1 - 1e-9
_NO_STEEL = 1e-6  # mm²: a bar that is not there keeps its place in the cage


@dataclass(frozen=True, eq=False)
class EndStrength:
    """How a section fares under some of a column's design forces. `case` and `P` are of the worst."""

    utilisation: float
    design: DesignSection
    case: int
    P: float
    places: tuple[str, ...]

    def show(self, s: Subject, name: str, in_full: bool, w: Workings) -> Symbol:
        """Writes the worst case's forces and utilisation; `in_full`, with the section at failure."""
        if not s.verdict:
            return Symbol(name, self.utilisation)
        loads = replace(s.loads.take([self.case]), P=np.array([self.P]))
        found = _on(assess(s.design, s.column, loads), self.design, self.places)
        case = Verbatim(f"Case {loads.labels[0]}, {found.demands.sections[found.place[0]].place}")
        w.state_all("", case, *map(Symbol, s.code.notation.demand, found.forces[:, 0], FORCE_KINDS))
        if in_full:
            show_the_section(found, w)
        else:
            at_failure = found.point.forces[:, 0]
            w.state_all(
                "", "At failure, on that ray", *map(Symbol, s.code.notation.resistance, at_failure, FORCE_KINDS)
            )
        return self.design.utilisation(found.forces, found.point, w, name, found.turns)


def _part_of(place: str) -> str:
    return next((end for end in (BOTTOM, TOP) if place.startswith(end)), BETWEEN)


def _on(found: Assessment, design: DesignSection, places: tuple[str, ...]) -> Assessment:
    demands = [each for each in found.demands.sections if _part_of(each.place) in places]
    return reassess(found, design, demands, np.ones(len(found.utilisation), bool))


def end_strength(s: Subject, joint: Joint, section: SectionData, *places: str) -> EndStrength | None:
    """A section at a joint, under the design forces at `places`. None if a case has none.

    Where the axial force varies along the column, both of its extremes are tried.
    """
    places = (*places, BOTTOM, TOP) if joint.is_drawn_downward else places
    varies = np.flatnonzero(s.loads.least_P < s.loads.greatest_P)
    trials = [(np.arange(len(s.loads)), s.assessment)]
    if len(varies):
        loads = replace(s.loads.take(varies), P=s.loads.other_P[varies])
        trials.append((varies, s.once("at the other axial force", lambda: assess(s.design, s.column, loads))))
    design, worst = DesignSection.for_column(s.code, section), []
    for cases, whole in trials:
        found = _on(whole, design, places)
        if not np.isfinite(found.utilisation).all():
            return None
        n = int(found.utilisation.argmax())
        P = float(whole.demands.basis.P[n])
        worst.append(EndStrength(float(found.utilisation[n]), design, int(cases[n]), P, places))
    return max(worst, key=lambda each: each.utilisation)


def crossing_bars(s: Subject, foot: Joint, starters: Collection[int] = ()) -> list[BarSize | None]:
    """What crosses the foot to each bar: the lesser of it and the bar below, in the column's grade; or a starter."""
    own = s.section.geometry.bar_sizes
    sizes: list[BarSize | None] = [size if bar in starters else None for bar, size in enumerate(own)]
    for bar, lower in crossing_of(s, foot).running:
        assert foot.beyond and foot.beyond.section
        below = foot.beyond.section.geometry.bar_sizes[lower]
        area = min(below.area, own[bar].area) * min(foot.beyond.section.fy / s.section.fy, 1)
        lesser = below if below.area < own[bar].area else own[bar]
        sizes[bar] = sizes[bar] or replace(lesser, area=area)
    return sizes


def largest_in_the_lap(s: Subject, lower: Neighbour, starters: Collection[int]) -> BarSize:
    """The largest of the starters, and of the bars below that they lap with."""
    assert lower.section is not None
    sizes = (*(s.section.geometry.bar_sizes[bar] for bar in starters), *lower.section.geometry.bar_sizes)
    return max(sizes, key=lambda size: size.diameter)


def section_on(section: SectionData, sizes: list[BarSize | None]) -> SectionData:
    there = [size is not None for size in sizes]
    points, kept = section.geometry.bar_points[there], tuple(filter(None, sizes))
    return replace(section, geometry=replace(section.geometry, bar_points=points, bar_sizes=kept))


def choose_starters(s: Subject, foot: Joint, w: Workings) -> tuple[tuple[int, ...], Symbol | None]:
    """The bars that need starters; and the foot's utilisation, if any of its bars is then still short.

    They are added in symmetrical groups, the most useful first, until the foot holds and has the code's least steel.
    """
    own, running = s.section.geometry, crossing_bars(s, foot)
    short = [bar for bar, size in enumerate(running) if size is None or size.area < own.bar_areas[bar] * _SAME]
    if not short:
        w.remark("", "Each bar has one below, at least as strong, that runs on to it.")
        return (), None
    w.state_all(
        "",
        "The column's bars; and what crosses, each in the place of its bar above",
        Symbol("A_bars", own.steel_area, AREA),
        Symbol("A_cross", sum(size.area for size in running if size), AREA),
    )
    if why := why_all_must_cross(s, foot):
        w.remark(OURS, f"{why}, so every bar must cross at its full size.")
        return tuple(short), None
    bare_corners = [bar for bar in corner_bars(own) if running[bar] is None]
    least = min(_code_of(s).steel_limits(s)[0], own.steel_area) * _SAME
    for chosen in _trials(s, [bar for bar in short if bar not in bare_corners], running):
        starters = tuple(sorted((*bare_corners, *chosen)))
        sizes = crossing_bars(s, foot, starters)
        if sum(size is not None for size in sizes) < 4:
            continue
        section = section_on(s.section, sizes)
        found = end_strength(s, foot, section, BOTTOM, BETWEEN)
        has_the_least = section.geometry.steel_area >= least
        in_shear = _in_shear(s, sizes) if found and found.utilisation <= 1 and has_the_least else None
        if found and (in_shear is not None or not starters):
            on = f"with {len(starters)} starters" if starters else "on the bars that run on"
            ends = "either end, as it is drawn downward," if foot.is_drawn_downward else "the bottom"
            w.remark(OURS, f"The foot {on}, under the design forces at {ends} and along the length:")
            U = found.show(s, "U_foot" if in_shear is not None else "U_bare", in_shear is not None, w)
            w.test(OURS, "", U <= 1, "holds", "starters are needed")
            steel, needed = Symbol("A_foot", section.geometry.steel_area, AREA), Symbol("A_least", least, AREA)
            w.test(OURS, "The code's least steel", steel >= needed, "holds", "starters are needed")
            if in_shear is not None:
                w.state(OURS, "Shear on these bars, worked as under Shear", "U_V,foot", in_shear)
                return starters, U
            with w.only(found.utilisation <= 1 and has_the_least):
                w.remark(OURS, "Shear does not hold on these bars, so starters are needed.")
    w.remark("", "With a starter for each bar that is short, the foot has the column's own strength.")
    return tuple(short), None


def _code_of(s: Subject) -> DesignCode:
    assert isinstance(s.code, DesignCode)
    return s.code


def why_all_must_cross(s: Subject, foot: Joint) -> str | None:
    if s.column.inputs.frame or (foot.beyond and foot.beyond.frame):
        return "The seismic design counts on all the bars"
    if s.column.inputs.fire:
        return "The check in fire counts on all the bars"
    if np.nan_to_num(s.loads.torque).any():
        return "Torsion may count on all the bars"
    if s.assessment.demands.member is not None:
        return "The analysis of the whole column counts on all the bars"
    return None


def corner_bars(geometry: Geometry) -> list[int]:
    """The bars at the corners of the cage, which hold its ties. A ring has none."""
    if geometry.is_round:
        return []
    import shapely

    hull = shapely.get_coordinates(shapely.MultiPoint(geometry.bar_points).convex_hull.simplify(10))
    return np.flatnonzero(np.abs(geometry.bar_points[:, None] - hull).max(axis=2).min(axis=1) < 1e-6).tolist()


def _trials(s: Subject, short: list[int], running: list[BarSize | None]) -> Iterator[list[int]]:
    """Ever more of the bars that are short, from none to all but the last group."""
    geometry, groups = s.section.geometry, defaultdict[object, list[int]](list)
    out = (geometry.bar_points / [geometry.width, geometry.depth]) ** 2
    lacking = geometry.bar_areas - [size.area if size else 0.0 for size in running]
    for bar in short:
        place = (np.sort(out[bar]) if geometry.is_square else out[bar]).round(6)
        groups["ring" if geometry.is_round else tuple(place)].append(bar)
    worth: Array = lacking * out.sum(axis=1) / geometry.bar_areas
    ordered = sorted(groups.values(), key=lambda bars: -round(float(worth[bars].mean()), 9))
    step = 1 + len(ordered) // 5  # a large cage is not worth a trial for each group
    for count in range(0, len(ordered), step):
        yield [bar for bars in ordered[:count] for bar in bars]


def _in_shear(s: Subject, sizes: list[BarSize | None]) -> float | None:
    """The utilisation in shear, which goes by the steel in tension too; None if that does not hold."""
    own = s.section.geometry
    areas = [size.area if size else _NO_STEEL for size in sizes]
    geometry = replace(
        own, bar_sizes=tuple(replace(each, area=a) for each, a in zip(own.bar_sizes, areas, strict=True))
    )
    column = replace(s.column, section=replace(s.section, geometry=geometry), feet=())
    w, shear = Workings(len(s.loads)), next(topic for topic in _code_of(s).topics if topic.key == SHEAR.key)
    U = shear.work and shear.work(replace(s, column=column, trial_ties=s.ties, verdict=None, kept={}), w)
    highest = 0.0 if U is None else float(np.max(U.value))
    holds = highest <= 1 and not (w.cases_with(FAIL) | w.cases_with(NOT_CHECKED)).any()
    return highest if holds else None
