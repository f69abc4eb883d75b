"""Chapter 18's check of one column, by its `Frame`."""

from collections.abc import Iterator

import numpy as np

from calc.plain import AXES, ColumnData, LoadTable
from calc.units import AREA, FORCE, LENGTH
from codes.aci318 import development, shear
from codes.aci318.parameters import Edition
from codes.aci318.seismic import hinges, hoops
from codes.aci318.seismic.frames import follows_special_rules, gross_area, is_highly_loaded
from codes.aci318.strength import squash_load
from codes.checking.laps import largest_bar
from codes.checking.seismic.axial_range import AxialRange
from codes.checking.seismic.ends import END_NAMES, beams_are_known, joints_at
from codes.checking.seismic.scope import (
    cases_taken,
    obstacle,
    refuse_plain_bars,
    stipulate_against_flat_slabs,
    stipulate_for_the_column_below,
    stipulate_if_captive,
    warn_if_taken_as_braced,
)
from codes.checking.shear_webs import webs_in
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies
from codes.formulas.expressions import Symbol, Term, greatest, least
from codes.formulas.workings import NOT_CHECKED, PASS, Workings

_CLAUSES = {"ordinary": "18.3.3", "intermediate": "18.4.3", "special": "18.7", "gravity": "18.14.3"}
_JOINTS = {"intermediate": "18.4.4", "special": "18.8"}


def check(s: Subject, w: Workings) -> Term | None:
    frame = s.column.inputs.frame or ""
    clause = _CLAUSES.get(frame, "18")
    w.cite(clause)
    if why := obstacle(s, tuple(_CLAUSES)):
        w.find(NOT_CHECKED, clause, why)
        return None
    refuse_plain_bars(s, w)
    if frame != "gravity":
        warn_if_taken_as_braced(s, "6.6.4.3", w)
    if frame == "special":
        stipulate_against_flat_slabs(s, w)
        stipulate_for_the_column_below(s, w)
    if frame != "ordinary":
        stipulate_if_captive(s, w)
    AxialRange.of(s).state(s, w)
    if frame in _JOINTS:
        _leave_the_joints(s.column, _JOINTS[frame], w)
    if frame in ("ordinary", "intermediate"):
        _grade_of_steel(s, w)
        utilisations = _ordinary(s, w) if frame == "ordinary" else _intermediate(s, w)
    else:
        utilisations = (_special(s, w) if follows_special_rules(s) else _within_drift(s, w)) + _hinges(s, w)
    return greatest(*utilisations) if utilisations else None


def _leave_the_joints(column: ColumnData, clause: str, w: Workings) -> None:
    """States which joints are left to the engineer: those whose beams are not known, and those of a bare slab."""
    joints = (*column.heads, *(foot for foot in column.feet if foot.beyond))
    if not any(joint.floor.has_beams for joint in joints):
        w.stipulate("joints to be checked", "", f"The joints at its ends are not checked, and must meet {clause}")
        return
    for end, name in enumerate(END_NAMES):
        has_a_bare_slab = any(joint.floor.beams == ((), ()) for joint in joints_at(column, end))
        unknown = [f"M{axis}" for about, axis in enumerate(AXES) if not beams_are_known(column, end, about)]
        if unknown or has_a_bare_slab:
            moments = "" if has_a_bare_slab else f" for {' and '.join(unknown)}"
            text = f"Where no beams are given{moments}, the joint at its {name} is not checked, and must meet {clause}"
            w.stipulate("joints to be checked", "", text)


def _planes(s: Subject, w: Workings) -> Iterator[hinges.HingePlane]:
    for about, axis in enumerate(AXES):
        w.heading(f"Hinges, for M_{axis}", axis)
        yield hinges.HingePlane(s, about)


def _grade_of_steel(s: Subject, w: Workings) -> None:
    """Limits the bars' grade, by a note to Table 20.2.2.4(a).

    It is known from one secondary source, so the limit is printed as ours.
    """
    edition = Edition.of(s.code)
    with w.only(not edition.within_grade(s.section.fy, 550, 80_000)):
        within = edition.materials(s.section)[1] <= edition.stress(550, 80_000)
        text = "Bars, by a note to Table 20.2.2.4(a) that we could not confirm"
        w.require("", text, within, "Bars above 550 MPa (80 ksi) are not accepted in a seismic moment frame")


def _ordinary(s: Subject, w: Workings) -> list[Term]:
    """18.3.3."""
    geometry, utilisations = s.section.geometry, []
    shear.materials(s, AxialRange.of(s).least, w)
    for h in _planes(s, w):
        c1 = Symbol("c_1", (geometry.depth, geometry.width)[h.about], LENGTH)
        if w.test("18.3.3", "A short column", h.lu <= 5 * c1, "applies", "does not apply").all():
            utilisations += hinges.nominal_shear(h, "18.3.3", w)
    return utilisations


def _intermediate(s: Subject, w: Workings) -> list[Term]:
    """18.4.3."""
    hoops.end_zone(s, "18.4.3.3", w)
    if not s.section.spiral:  # 18.4.3.2
        hoops.intermediate_spacing(s, w)
        along = None if s.ties.cage.is_circular else _shallower(s)
        d = Symbol("d_min", shear.web_of(s, along, w.unprinted).d.value, LENGTH)
        hoops.limit_spacing(s, "18.4.3.5", least(d / 2, Edition.of(s.code).length(600, 24)), False, w)
    shear.materials(s, AxialRange.of(s).least, w)
    return [U for h in _planes(s, w) for U in hinges.nominal_shear(h, "18.4.3.1", w)]


def _shallower(s: Subject) -> int:
    return int(np.argmin([web.depth for web in webs_in(s) or ()]))


def _special(s: Subject, w: Workings) -> list[Term]:
    """18.7, and as much of it as 18.14.3.3 asks of a gravity column."""
    edition, is_gravity = Edition.of(s.code), s.column.inputs.frame == "gravity"
    with w.only(is_gravity):
        w.remark("18.14.3.3", "The forces at the design displacement are not relied on, so 18.7.4 to 18.7.6 apply.")
    _materials(s, w)
    if not is_gravity:
        _size(s, w)
    _amount_of_steel(s, w)
    if edition.year == 19 or (edition.year == 25 and not is_gravity):
        _bond(s, w)
    w.heading("Hoops")
    hoops.end_zone(s, "18.7.5.1", w)
    fc, high = edition.materials(s.section)[0], is_highly_loaded(s)
    w.test("18.7.5.2(f)", "Axial force", AxialRange.of(s).greatest > 0.3 * gross_area(s) * fc, "high", "not high")
    with w.only((fc > edition.stress(70, 10_000)).holds):
        w.test("18.7.5.2(f)", "Strength", fc > edition.stress(70, 10_000), "high", "")
    hoops.held_bars(s, high, w)
    hoops.special_spacing(s, w)
    return hoops.confinement(s, high, w)


def _within_drift(s: Subject, w: Workings) -> list[Term]:
    """18.14.3.2: a gravity column whose strength is enough for the forces at the design displacement."""
    w.remark("18.14.3.2", "The seismic cases hold the forces at the design displacement, as Drift forces says.")
    _amount_of_steel(s, w)
    w.heading("Hoops")
    hoops.end_zone(s, "18.7.5.1", w)
    hoops.held_bars(s, False, w)
    hoops.gravity_spacing(s, w)
    Po, Pu = squash_load(Edition.of(s.code), s.section, w), Symbol("P_u,all", s.loads.greatest_P.max(), FORCE)
    heavy = w.test("18.14.3.2", "Greatest axial force of any case", Pu > 0.35 * Po, "confine", "light").all()
    return hoops.confinement(s, False, w, halved=True) if heavy else []


def _hinges(s: Subject, w: Workings) -> list[Term]:
    """18.7.3 and 18.7.6. The earthquake is taken to give at least half of the shear."""
    Pu, is_special = AxialRange.of(s).least, s.column.inputs.frame == "special"
    w.heading("Shear")
    m = shear.materials(s, Pu, w, special=is_special)
    counts = w.test(
        "18.7.6.2.1", "Concrete within ℓ_o", Pu >= gross_area(s) * m.fc / 20, "counts", "does not count"
    ).all()
    utilisations = []
    for h in _planes(s, w):
        utilisations += hinges.probable_shear(h, m, bool(counts), w)
        utilisations += hinges.strong_column(h, w) if is_special else []
    return utilisations


def _materials(s: Subject, w: Workings) -> None:
    """18.2.5 and 18.2.6."""
    edition = Edition.of(s.code)
    fc, fy, _ = edition.materials(s.section)
    weakest = edition.least_special_fc(s.section.fc)
    w.require("18.2.5.1", "Concrete", fc >= weakest, "The concrete is too weak for a special frame")
    grade = (420, 60_000) if edition.year == 14 else (550, 80_000)
    with w.only((fy <= edition.stress(*grade)).holds or not edition.within_grade(s.section.fy, *grade)):
        w.require("18.2.6.1", "Bars", fy <= edition.stress(*grade), "The bars are too strong for a special frame")


def _size(s: Subject, w: Workings) -> None:
    """18.7.2.1."""
    geometry = s.section.geometry
    short, long = (
        Symbol("b_min", geometry.least_dimension, LENGTH),
        Symbol("h_max", max(geometry.width, geometry.depth), LENGTH),
    )
    w.require("18.7.2.1", "Least side", short >= Edition.of(s.code).length(300, 12), "The section is too thin")
    w.require("18.7.2.1", "Ratio of the sides", short / long >= 0.4, "The section is too long for its thickness")


def _amount_of_steel(s: Subject, w: Workings) -> None:
    """18.7.4.1 and 18.7.4.2."""
    geometry = s.section.geometry
    rho = Symbol("A_st", geometry.steel_area, AREA) / gross_area(s)
    w.require("18.7.4.1", "Least steel", rho >= 0.01, "The steel ratio is below 1 %")
    w.require("18.7.4.1", "Most steel", rho <= 0.06, "The steel ratio is above 6 %")
    with w.only(s.ties.cage.is_circular):
        bars = Symbol("bars", len(geometry.bundles))
        w.require("18.7.4.2", "Bars in a round hoop", bars >= 6, "There are fewer than 6 bars")


def _bond(s: Subject, w: Workings) -> None:
    """18.7.4.3. 318-25 accepts enough Ktr instead."""
    ld = development.development_length(s, s.ties.s, ",mid", w)
    if development.bundle_factor(s) > 1:
        ld = w.let("25.6.1.5", "In a bundle", "ℓ_d,bundle", development.bundle_factor(s) * ld, LENGTH)
    develops = 1.25 * ld <= Symbol("ℓ_u,min", s.column.shortest_length, LENGTH) / 2
    Ktr, db = w.values["K_tr,mid"], largest_bar(s, "d_b,max")
    is_latest = Edition.of(s.code).year == 25
    if is_latest and not develops.holds and (Ktr >= 1.2 * db).holds:
        w.test("18.7.4.3", "Bond, by the hoops", Ktr >= 1.2 * db, PASS, "")
        return
    ties_can_help = is_latest or float(w.values["c_term,mid"]) < 2.5
    too_long = "The bars cannot develop in so short a column. Use smaller bars"
    w.require("18.7.4.3", "Bond", develops, too_long, MoreTies(along=(0, 1)) if ties_can_help else None)


def assumptions(column: ColumnData, loads: LoadTable) -> Iterator[str]:
    if column.inputs.frame is None:
        return
    yield cases_taken(loads)
    if column.inputs.frame != "ordinary":
        yield "The column carries no discontinued wall. Hoops and cross-ties have seismic hooks."
    if column.inputs.joint_share is None and any(f.beams or f.probable_beams for f in column.framing):
        yield "This column alone takes the beams' moments, as Joint share is blank."
