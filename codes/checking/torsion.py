"""What the codes' rules for torsion have in common: the tubes, their shares, and the bars that torsion takes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.geometry.tubes import Loop, Tube, tubes_of
from calc.units import AREA, INERTIA, LENGTH, MOMENT
from codes.checking.bending import show_the_section
from codes.checking.options import COMPATIBILITY
from codes.checking.shear_webs import ShadedSection, has_a_web
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies
from codes.checking.utilisation import Assessment, DesignSection, reassess
from codes.formulas.expressions import Symbol, Term, greatest, pi
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, Workings

# Of the cracking torque with no axial force. Net tension can bring a code's threshold to nil, and an analysis leaves
# this much in every column. It would take under 1 % of the least steel.
TRACE = 0.01
AGAIN = "Axial force and bending again, "
_STEPS = 100  # in which the bars are reduced, so that cases can share a section


@dataclass(frozen=True)
class TubeShare:
    """A tube with its share of the torque. `mark` ends the names of its symbols."""

    tube: Tube
    T: Symbol
    mark: str = ""

    def sides(self, loop: Loop, names: tuple[str, str, str]) -> list[Symbol]:
        """A loop's sides as symbols: the two of a rectangle, or by the third name the one of a circle."""
        own = names[:2] if len(loop.sides) == 2 else names[2:]
        return [Symbol(name + self.mark, side, LENGTH) for name, side in zip(own, loop.sides, strict=False)]

    def stated_sides(self, loop: Loop, text: str, names: tuple[str, str, str], w: Workings) -> list[Symbol]:
        sides = self.sides(loop, names)
        return [w.state("", "" if n else text, side.name, side.value, LENGTH) for n, side in enumerate(sides)]

    def measure(self, loop: Loop, sides: list[Term], text: str, names: tuple[str, str], w: Workings) -> list[Symbol]:
        """The area within a loop, and its length. They are worked from its `sides`, if it has any."""
        texts, (area, length) = (f"Area within {text}", "Its length"), (name + self.mark for name in names)
        if not sides:
            return [w.state("", texts[0], area, loop.area, AREA), w.state("", texts[1], length, loop.length, LENGTH)]
        b, h = sides[0], sides[-1]
        formulas = (b * h, 2 * (b + h)) if len(sides) == 2 else (pi * b**2 / 4, pi * b)
        return [w.let("", texts[0], area, formulas[0], AREA), w.let("", texts[1], length, formulas[1], LENGTH)]


@dataclass(frozen=True, eq=False)
class MoreBars:
    """What would mend a finding. `utilisation` is that of the bars, by case."""

    utilisation: Array


def torque(s: Subject, name: str) -> Symbol:
    return Symbol(name, np.abs(np.nan_to_num(s.loads.torque)), MOMENT)


def is_from_compatibility(s: Subject) -> bool:
    return bool(s.code.option("torsion_from") == COMPATIBILITY)


def tubes_in(s: Subject) -> tuple[Tube, ...]:
    return s.once("tubes", lambda: tubes_of(s.section.geometry, s.ties.cage, s.tie_diameter))


def each_tube(s: Subject, T: Symbol, w: Workings) -> Iterator[TubeShare]:
    """Each tube with its torque: the whole; or under its heading each limb, with its share by uncracked stiffness."""
    tubes, geometry = tubes_in(s), s.section.geometry
    if len(tubes) == 1:
        yield TubeShare(tubes[0], T)
        return
    caption = (
        "Each limb has its own closed hoop, and shares the torque by its uncracked stiffness J, as in EN 1992-1-1, "
        "6.3.1. By our reading each in turn keeps the junction, so the shares add up to more than the whole. For sides "
        "t and l, with r = t/l, J = l t³ (1/3 − 0.21 r + 0.0175 r⁵). Warping is not checked."
    )
    names = tuple(str(number + 1) for number in range(len(tubes)))
    w.show(ShadedSection(caption, geometry, tuple(tube.corners for tube in tubes), s.ties.cage, s.tie_diameter, names))
    for name, tube in zip(names, tubes, strict=True):
        w.heading(f"Limb {name}")
        for text, side, size in zip(("Thickness", "Length"), "bh", tube.outside.sides, strict=True):
            w.state("", text, f"{side}_limb,{name}", size, LENGTH)
        own = w.state("", "Its stiffness", f"J_{name}", tube.stiffness, INERTIA)
        rest = w.state(
            "", "That of what stands off it: the other limbs, less the junction", f"J_rest,{name}", tube.rest, INERTIA
        )
        yield TubeShare(tube, w.let("", "Its torque", f"{T.name},{name}", T * own / (own + rest), MOMENT), f",{name}")


def outside_sides(part: TubeShare) -> list[Symbol]:
    return part.sides(part.tube.outside, ("b_limb", "h_limb", "D") if part.mark else ("b", "h", "D"))


def require_closed_ties(s: Subject, clause: str, w: Workings) -> bool:
    """Whether the section can be designed for torsion. If it can, the result rests on closed ties."""
    ties, problem = s.code.notation.ties, None
    if not s.section.ties_count:
        w.find(FAIL, clause, f"The torque needs closed {ties}, and those of this column do not count")
        return False
    if not (tubes_in(s) and has_a_web(s)):
        problem = "no closed hoops can follow this shape"
    elif s.section.tie is None:
        problem = f"it needs {ties}. Give Tie"
    if problem:
        w.find(NOT_CHECKED, clause, f"Torsion is not checked: {problem}")
        return False
    if s.section.is_existing:  # they are still worked, since they may fail even if they are closed
        text = f"Torsion is not checked: it needs closed {ties} and anchored bars, and their hooks are not known"
        w.find(NOT_CHECKED, OURS, text)
        return True
    which = f"The outer {ties}" if len(tubes_in(s)) == 1 else "Each limb needs its own hoop, and these"
    text = f"{which} carry torsion: close them with 135° hooks, and anchor every bar for tension at both ends"
    w.stipulate(f"closed {ties} for torsion", clause, text)
    text = "Each limb's hoop carries torsion, and needs a bar in every corner. Add those that the section lacks"
    w.stipulate("a bar in each hoop's corners", clause, text, cases=any(tube.bare_corners for tube in tubes_in(s)))
    return True


def where_designed(designed: Array, U: Term, otherwise: Term) -> Symbol:
    """The utilisation in torsion, by case.

    Once any case needs steel, those below the threshold no longer compete to govern.
    """
    return Symbol("U_t", np.where(designed, U.value, 0) if designed.any() else otherwise.value)


def _with_steps_taken(s: Subject, steps: int, cases: Array) -> Assessment:
    found = s.assessment
    section = replace(found.design.section, geometry=s.section.geometry.with_less_steel(steps / _STEPS))
    return reassess(found, DesignSection.of(s.code, section), found.demands.sections, cases)


def _steps(s: Subject, area: Array) -> Array:
    return np.ceil(np.nan_to_num(area, posinf=1e12) / s.section.geometry.steel_area * _STEPS - 1e-9).astype(int)


def bending_without(s: Subject, area: Array, cases: Array) -> Array:
    """By case, the utilisation in axial force and bending once that area is taken evenly from the bars."""
    steps, utilisation = np.broadcast_to(_steps(s, area), cases.shape), np.zeros(len(cases))
    for step in np.unique(steps[cases & (steps < _STEPS)]).tolist():
        own, known = (
            cases & (steps == step),
            s.once(("bending with less steel", step), lambda: np.full(len(cases), -1.0)),
        )
        if (missing := own & (known < 0)).any():
            known[missing] = _with_steps_taken(s, step, missing).utilisation[missing]
        utilisation[own] = known[own]
    return np.where(steps < _STEPS, utilisation, np.inf)


def check_the_bars(s: Subject, clause: str, area: Symbol, w: Workings, mendable: Array | bool = False) -> Symbol:
    """Checks that the bars can carry the torsion too, and gives their utilisation.

    Torsion's steel is added to that for axial force and bending. Closer ties would mend the `mendable` cases.
    """
    As, steps = Symbol("A_bars", s.section.geometry.steel_area, AREA), _steps(s, area.value)
    w.heading(AGAIN + "on the bars that are left")
    share = w.let(clause, "Torsion's share of the bars", f"r_{area.name[2:]}", area / As)
    has_some_left, too_few = steps < _STEPS, "The bars cannot carry the torsion with the axial force and bending"
    with w.only(has_some_left):
        w.state("", "Taken evenly from every bar, rounded up to the next 1 %", "r_taken", steps / _STEPS)
        if s.verdict and w.cases.all():
            found = _with_steps_taken(s, int(steps.max()), w.cases)
            show_the_section(found, w)
            w.include(found.strength_workings)
        bending = Symbol("U", bending_without(s, area.value, w.cases))
    U = Symbol("U", np.where(has_some_left, bending.value, greatest(share, 1 + 1 / _STEPS).value))
    fails = (U > 1).holds & np.isfinite(U.value)
    w.find(FAIL, clause, too_few, fails & mendable, remedy=MoreTies())
    w.find(FAIL, clause, too_few, fails & ~np.asarray(mendable), remedy=MoreBars(U.value))
    return U
