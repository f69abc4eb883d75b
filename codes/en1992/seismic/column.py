"""The check of a DCM column (EN 1998-1, 5.4). The clauses in this folder are that standard's."""

import re
from collections.abc import Iterator

from calc.geometry.cage import tie_up
from calc.geometry.perimeter import Restraint
from calc.plain import AXES, ColumnData, LoadTable
from calc.units import AREA, LENGTH, STRESS
from codes.checking.seismic.scope import (
    cases_taken,
    obstacle,
    stipulate_against_flat_slabs,
    stipulate_for_the_column_below,
    stipulate_if_captive,
    warn_if_taken_as_braced,
)
from codes.checking.subject import Subject
from codes.en1992.parameters import Parameters
from codes.en1992.seismic import capacity_shear, hoops, strong_column
from codes.en1992.seismic.frames import DCM, axial_range, is_dcm, naming_the_standard
from codes.en1992.seismic.hinges import ENHinges
from codes.en1992.strength import design_strengths
from codes.formulas.expressions import Constant, Symbol, Term, greatest
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, Workings

CLAUSE = "EN 1998-1, 5.4"
LEAST_STEEL, MOST_STEEL = 0.01, 0.04
NOT_SEEN = "The clauses here are those of EN 1998-1:2004. Its text was not seen: they come from secondary sources."
_LONGEST_SECTION = 4  # times its thickness; beyond that it is a wall


def check(s: Subject, w: Workings) -> Term | None:
    if why := obstacle(s, (DCM,)) or _why_a_wall(s):
        w.find(NOT_CHECKED, "", why)
        return None
    w.remark("", NOT_SEEN)
    warn_if_taken_as_braced(s, "", w)
    stipulate_against_flat_slabs(s, w)
    stipulate_for_the_column_below(s, w)
    stipulate_if_captive(s, w)
    axial_range(s).state(s, w)
    with naming_the_standard(w):
        _materials(s, w)
        nu, by_axial_force = _axial_force(s, w)
        _size(s, w)
        _bars(s, w)
        utilisations = [by_axial_force, *hoops.check(s, nu, w)]
    for about, axis in enumerate(AXES):
        w.heading(f"Hinges, for M_{axis}", axis)
        hinges = ENHinges(s, about)
        utilisations += capacity_shear.check(hinges, w)
        with naming_the_standard(w):
            utilisations += strong_column.check_without_a_floor(hinges, w)
    w.citations.clear()  # those of the resistance to shear
    return greatest(*utilisations)


def _why_a_wall(s: Subject) -> str | None:
    geometry = s.section.geometry
    if max(geometry.width, geometry.depth) <= _LONGEST_SECTION * geometry.least_dimension * (1 + 1e-9):
        return None
    return "Seismic design is not checked: a section over four times as long as it is thick is a wall in EN 1998-1"


def _materials(s: Subject, w: Workings) -> None:
    """5.4.1.1."""
    strong_enough = Symbol("f_ck", s.section.fc, STRESS) >= Constant(16, "MPa", STRESS)
    w.require("5.4.1.1", "Concrete", strong_enough, "DCM needs concrete of at least C16/20")
    steel_class = s.column.inputs.steel_class
    if s.has_plain_bars or steel_class == "A":
        w.find(FAIL, "5.4.1.1", "DCM needs ribbed bars of class B or C")
        return
    w.find(FAIL, "5.4.1.1", "DCM needs hoops of class B or C", _has_hoops_of_class_a(s))
    text = f"The bars must be ribbed, and of class {'C' if steel_class == 'C' else 'B or C'}"
    w.stipulate("class of steel", "5.4.1.1", f"{text}. The hoops and cross-ties must be of class B or C")


def _has_hoops_of_class_a(s: Subject) -> bool:
    return bool(re.search(r"\d\s*A$", s.section.grades.ties or "", re.IGNORECASE))


def _axial_force(s: Subject, w: Workings) -> tuple[Symbol, Term]:
    """5.4.3.2.1(3). Returns νd, and its utilisation."""
    fcd = design_strengths(Parameters.of(s.code), s.section, w.unprinted)[0]
    Ac = Symbol("A_c", s.section.geometry.area, AREA)
    nu = w.let("5.4.3.2.1(3)", "Normalised axial force", "ν_d", axial_range(s).greatest / (Ac * fcd))
    w.require("5.4.3.2.1(3)", "", nu <= 0.65, "νd is above 0.65. Use a larger section, or stronger concrete")
    return nu, nu / 0.65


def _size(s: Subject, w: Workings) -> None:
    """5.4.1.2.2. The point of contraflexure may lie anywhere in the clear height."""
    geometry = s.section.geometry
    for axis, side, length in zip(AXES, (geometry.depth, geometry.width), s.column.lengths, strict=True):
        text = f"For M{axis}, the point of contraflexure must be within {{}} of both ends, unless θ is at most 0.1"
        w.stipulate("size for drift", "5.4.1.2.2", text, Symbol("", 10 * side, LENGTH), cases=length > 10 * side)


def _bars(s: Subject, w: Workings) -> None:
    """5.4.3.2.2(1) and (2)."""
    geometry = s.section.geometry
    rho = Symbol("A_s", geometry.steel_area, AREA) / Symbol("A_c", geometry.area, AREA)
    w.require("5.4.3.2.2(1)", "Least steel", rho >= LEAST_STEEL, "The steel ratio is below 1 %")
    w.require("5.4.3.2.2(1)", "Most steel", rho <= MOST_STEEL, "The steel ratio is above 4 %")
    if s.ties.cage.is_circular:
        bars = Symbol("bars", len(geometry.bundles))
        w.require(OURS, "Bars in a round hoop", bars >= 6, "There are fewer than 6 bars")
        return
    w.find(FAIL, "5.4.3.2.2(1)", "The bars must be symmetrical about both axes", not geometry.is_doubly_symmetric)
    faces = s.once("faces", lambda: tie_up(geometry, False, Restraint(), (2, 2)).spans)
    fewest = Symbol("bars between the corners", min(face.free for face in faces))
    w.require("5.4.3.2.2(2)", "On each face", fewest >= 1, "Each face needs a bar between its corners")


def assumptions(column: ColumnData, loads: LoadTable) -> Iterator[str]:
    if not is_dcm(column):
        return
    yield cases_taken(loads)
    yield "It is a primary seismic column of a frame, with no masonry infill against it and no wall on it."
    if any(framing.beams for framing in column.framing):
        yield "Beams Mn is taken as the sum of the beams' design strengths, ΣM_Rb."
        if column.inputs.joint_share is None:
            yield "This column alone takes Beams Mn, as Joint share is blank."
