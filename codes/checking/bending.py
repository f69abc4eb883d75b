"""The two checks that every code has: the design moments, and the section's strength under them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.plain import SectionData
from calc.section.internal_forces import InternalForces
from calc.section.turning import rotated
from calc.units import ANGLE
from codes.checking.check import BENDING, Topic
from codes.checking.subject import Subject
from codes.checking.utilisation import Assessment, DesignSection, assess
from codes.formulas.expressions import Symbol, Term
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS, Workings


def slenderness_topic(clause: str) -> Topic:
    return Topic(
        "slenderness", "Slenderness", clause, _slenderness, by_case=True, feeds_the_next=True, is_essential=True
    )


def bending_topic(clause: str) -> Topic:
    title = "Axial force and bending"
    return Topic(BENDING, title, clause, _bending, by_case=True, leaves_out="serviceability", is_essential=True)


@dataclass(frozen=True)
class PlaceForces:
    name: str
    forces: Array
    utilisation: float
    governs: bool


@dataclass(frozen=True)
class PlacesTable:
    """The design forces of one case, wherever it was checked."""

    rows: list[PlaceForces]


@dataclass(frozen=True)
class SectionAtFailure:
    """The section at failure, on the ray of the governing place's forces."""

    place: str
    geometry: Geometry
    internal_forces: InternalForces


def _slenderness(s: Subject, w: Workings) -> None:
    """Writes the lines of the slenderness check.

    The code's `demands` has worked it already, on the way to the design moments.
    """
    w.include(s.assessment.demand_workings)


def _bending(s: Subject, w: Workings) -> Term:
    found = s.assessment
    if s.verdict:
        show_the_section(found, w)
    w.include(found.strength_workings)
    if s.verdict:
        s.code.beside(s.section, s.design.model, found.forces, np.array([s.verdict == PASS]), w)
    if found.demands.member is not None:
        w.cite(found.demands.member_clause, found.by_peak_load)
    return Symbol("U", found.utilisation)


def show_the_section(found: Assessment, w: Workings) -> None:
    """Shows one case's forces at each place, and the section at failure."""
    failure, geometry = failure_of(found), found.design.section.geometry
    if failure is None:
        w.remark("", "The column buckles, so its moments have no bound and no section can carry them.")
        return
    w.show(PlacesTable(list(_places(found))))
    w.show(failure)
    with w.only(geometry.is_round):
        degrees = math.degrees(found.turns[0] % geometry.cage_period)
        w.state("", "The cage's worst turn, anticlockwise from the bars as entered", "θ_cage", degrees, ANGLE)


def _places(found: Assessment) -> Iterator[PlaceForces]:
    for number, (demand, utilisation) in enumerate(zip(found.demands.sections, found.by_place[:, 0], strict=True)):
        if not np.isnan(utilisation):
            forces = np.append(found.forces[0], demand.moments)
            yield PlaceForces(demand.place, forces, float(utilisation), governs=number == found.place[0])


def turned(section: SectionData, turn: float) -> SectionData:
    return replace(section, geometry=section.geometry.turned(turn)) if turn else section


def failure_of(found: Assessment) -> SectionAtFailure | None:
    """The section at failure in one case, with a round cage at its worst turn; None if the column buckles."""
    design, point = found.design, found.point
    if not point.solved[0]:
        return None
    model = DesignSection.of(design.code, turned(design.section, found.turns[0])).model
    in_block = None if point.in_block is None else point.in_block[:, 0]
    internal_forces = InternalForces.of(model, rotated(point.planes[:, 0], found.turns[0]), in_block)
    return SectionAtFailure(found.demands.sections[found.place[0]].place, model.geometry, internal_forces)


@dataclass(frozen=True)
class SignTrial:
    """How a column would fare in bending with every axial force reversed."""

    status: str
    utilisation: float

    @property
    def in_words(self) -> str:
        if self.status != FAIL:
            return "would pass" if self.status == PASS else "could not be checked"
        if math.isinf(self.utilisation):
            return "would fail, by buckling"
        if self.utilisation > 1:
            return f"would fail, with a utilisation of {self.utilisation:.3f}"
        return "would fail a slenderness limit"


def under_the_other_sign(s: Subject) -> SignTrial:
    other = assess(s.design, s.column, replace(s.loads, P=-s.loads.P))
    highest = float(np.fmax.reduce(other.utilisation))
    if highest > 1 or other.cases_with(FAIL).any():
        return SignTrial(FAIL, highest)
    return SignTrial(NOT_CHECKED if other.cases_with(NOT_CHECKED).any() else PASS, highest)
