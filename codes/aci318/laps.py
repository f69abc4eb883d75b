"""Splices (10.7.5, 25.4.2, 25.5, 25.6.1). Uncoated bars; the largest governs."""

import numpy as np

from calc.plain import SectionData
from calc.units import AREA, LENGTH, STRESS
from codes.aci318 import detailing, torsion
from codes.aci318.development import bundle_factor, crossing_steel, development_length
from codes.aci318.parameters import SAME_GRADE, Edition
from codes.aci318.seismic import hoops
from codes.aci318.seismic.frames import follows_special_rules
from codes.checking import laps
from codes.checking.laps import LapZone, bar_strains, largest_bar
from codes.checking.subject import Subject
from codes.checking.ties import Lap
from codes.formulas.expressions import BareNumber, Constant, Symbol, Term, greatest
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, PASS, When, Workings

LARGEST_LAPPED = 36.01  # mm: No. 11, or No. 36
NO_ROOM_FOR_COUPLERS = "no room for couplers"  # the kind of that finding


def check(s: Subject, w: Workings) -> None:
    laps.check_splice(s, SPLICES, w)


def _coupler(s: Subject) -> tuple[str, str]:
    """25.5.7 and 18.2.7. The classes of 318-25 were seen by name only."""
    frame, is_latest = s.column.inputs.frame, Edition.of(s.code).year == 25
    if follows_special_rules(s):
        return "18.2.7", "are Class S" if is_latest else "are Type 2, and so develop the bars' tensile strength"
    if is_latest:
        return "25.5.7", "are Class L, G or S" + (", with none of Class L where the bars may yield" if frame else "")
    return "25.5.7", "develop 1.25 fy"


def _coupler_levels(s: Subject, w: Workings) -> tuple[float, ...]:
    """18.2.7 of 318-19: only in Grade 60 may a coupler lie within twice the depth of a hinge. It is recalled."""
    edition, geometry = Edition.of(s.code), s.section.geometry
    if edition.year != 19 or not follows_special_rules(s) or edition.within_grade(s.section.fy, 420, 60_000):
        return ()
    lu, length = Symbol("ℓ_u,min", s.column.shortest_length, LENGTH), Symbol("Length", s.column.length, LENGTH)
    reach = 2 * Symbol("h_max", max(geometry.width, geometry.depth), LENGTH)
    reach = reach if float(lu) == s.column.length else reach + (length - lu)
    clear = w.let(OURS, "Above Grade 60, from each end to a coupler", "ℓ_coupler", reach, LENGTH)
    no_room = "Above Grade 60, couplers must be twice the section's depth from each end. Use Grade 60, or no splice"
    has_room = w.test(OURS, "Room for them", 2 * clear <= length, PASS, FAIL)
    w.find(FAIL, OURS, no_room, ~has_room, kind=NO_ROOM_FOR_COUPLERS)
    w.stipulate("couplers clear of the hinges", "", "No coupler may be within {} of either end", clear)
    return (s.column.length / 2,)


def _least_gap(s: Subject) -> Term:
    return detailing.least_gap(Edition.of(s.code), Symbol("d_b,max", s.section.geometry.bar_diameters.max(), LENGTH))


def _lap(s: Subject, sets: int, w: Workings) -> Lap | None:
    edition, special, db = Edition.of(s.code), follows_special_rules(s), largest_bar(s, "d_b,max")
    if float(db) > LARGEST_LAPPED:
        w.find(FAIL, "25.5.1.1", "Bars above No. 11 (36 mm) may not be lapped")
        return None
    if laps.refuse_bundles_at_one_level(s, sets, "25.6.1.7", w):
        return None
    spacing, in_tension = _spacing_along_the_lap(s, special, w), _is_in_tension(s, special, w)
    ld = tension = None
    if in_tension or not edition.within_grade(s.section.fy, 550, 80_000):
        ld = development_length(s, spacing, "", w)
        tension = ld if _is_class_a(s, sets, special, w) else 1.3 * ld
    lap = compression_lap(edition, s.section, db, _tie_factor(s, spacing, w.unprinted), w.unprinted)
    with w.only(tension is None or float(tension) < float(lap)):
        lap = compression_lap(edition, s.section, db, _tie_factor(s, spacing, w), w)
    if tension is not None:
        text = f"Class {'A' if tension is ld else 'B'}, which is longer than in compression"
        longer = When(float(tension) >= float(lap), tension, text)
        lap = w.choose("25.5.2.1", "Lap", "ℓ_st", longer, When(None, greatest(tension, lap)), kind=LENGTH)
    if (factor := bundle_factor(s)) > 1:
        lap = w.let("25.6.1.5", f"In a bundle of {s.section.geometry.largest_bundle}", "ℓ_bundle", factor * lap, LENGTH)
    return laps.placed_lap(s, lap, lap, sets, spacing, _room(s, special), "10.6.1.1", w)


def _is_in_tension(s: Subject, special: bool, w: Workings) -> bool:
    """10.7.5.2.2, and 18.7.4."""
    if special:
        w.remark("18.7.4.4" if Edition.of(s.code).year > 14 else "18.7.4.3", "A tension lap, in the middle half.")
        return True
    if _carries_torsion(s):
        w.remark("10.7.5.2.2", "Torsion stretches the bars, so the lap is in tension.")
        return True
    if laps.is_stretched_below(s) and bar_strains(s)[0] >= 0:
        w.remark(OURS, "The bars below may be in tension at their head, so the lap is in tension.")
        return True
    strain, text = Symbol("ε_bar,min", bar_strains(s)[0]), "Least bar strain at failure, of all cases"
    return bool(w.test("10.7.5.2.2", text, strain < 0, "tension lap", "compression lap").all())


def _carries_torsion(s: Subject) -> bool:
    return not np.isnan(torsion.designed_torques(s)).all()


def _is_class_a(s: Subject, sets: int, special: bool, w: Workings) -> bool:
    """Table 10.7.5.2.2. Bars that may yield in an earthquake, or in torsion, never are."""
    if sets == 1 or s.column.inputs.frame or special or _carries_torsion(s) or (laps.lapped_share(s, sets) > 0.5).holds:
        return False
    if laps.is_stretched_below(s):  # by how much is not known
        return False
    _, fy, Es = Edition.of(s.code).materials(s.section)
    stress = Symbol("f_s,max", max(-bar_strains(s)[0], 0) * float(Es), STRESS)
    text = "Greatest tension in a bar at failure, as if elastic"
    return bool(w.test("Table 10.7.5.2.2", text, stress <= 0.5 * fy, "Class A", "Class B").all())


def _room(s: Subject, special: bool) -> LapZone:
    """The zone in which the laps must lie. Where one way is shorter, its middle half may lie towards either end."""
    if not special:
        return LapZone.whole(s)
    lu, length = Symbol("ℓ_u,min", s.column.shortest_length, LENGTH), Symbol("Length", s.column.length, LENGTH)
    return LapZone(
        lu / 2 if float(lu) == s.column.length else lu / 2 - (length - lu), "the middle half", is_central=True
    )


def needs_transverse_index(s: Subject) -> bool:
    """10.7.1.3, from 318-19."""
    edition = Edition.of(s.code)
    return edition.year > 14 and s.section.fy >= float(edition.stress(550, 80_000)) / SAME_GRADE


def _spacing_along_the_lap(s: Subject, special: bool, w: Workings) -> Symbol:
    """10.7.1.3 asks for Ktr of half a bar, from Grade 80 up; and a special frame, for the hoops of its ends."""
    limits = {}
    if special:
        limits["18.7.5.3"] = hoops.widest_at_the_ends(s, w)
    if needs_transverse_index(s):
        if (index := crossing_steel(s)) is None:
            w.find(NOT_CHECKED, "10.7.1.3", "Along a lap, these ties cannot be shown to give Ktr of half a bar")
        else:
            needed = 40 * index / (0.5 * largest_bar(s, "d_b,max"))
            limits["10.7.1.3"] = w.let("10.7.1.3", "Centres for K_tr = 0.5 d_b", "s_tr", needed, LENGTH)
    return laps.ties_along_the_lap(s, ", ".join(limits), list(limits.values()), w, s.ties.s_end if special else None)


def _tie_factor(s: Subject, spacing: Symbol, w: Workings) -> Constant | None:
    """10.7.5.2.1."""
    section, cage = s.section, s.ties.cage
    if section.spiral:
        return Constant(0.75)
    if section.tie is None or not cage.takes_legs:
        return None
    sides = section.geometry.depth, section.geometry.width  # that the legs along x, and along y, cross
    along = min(range(2), key=lambda n: cage.legs[n] / sides[n])
    legs, side = Symbol("A_legs", cage.legs[along] * section.tie.area, AREA), Symbol("hb"[along], sides[along], LENGTH)
    with w.only(bool((legs >= 0.0015 * side * spacing).holds)):
        qualify = w.test("10.7.5.2.1", "Ties, the weaker way", legs >= 0.0015 * side * spacing, "lap × 0.83", "")
    return Constant(0.83) if qualify.all() else None


def compression_lap(edition: Edition, section: SectionData, db: Symbol, factor: Constant | None, w: Workings) -> Symbol:
    """25.5.5.1."""
    unit, shortest = edition.constants.stress_unit, edition.length(300, 12)
    fy = BareNumber(edition.materials(section)[1], unit)
    if edition.within_grade(section.fy, 420, 60_000):
        length = edition.number(0.071, 0.0005) * fy * db
    else:
        length = (edition.number(0.13, 0.0009) * fy - 24) * db
    if section.fc * (1 + 1e-9) < float(edition.stress(21, 3000)):
        length = Constant(4) / 3 * greatest(length, shortest)
    text = f"Lap in compression, with f_y in {unit}"
    return w.let("25.5.5.1", text, "ℓ_sc", greatest(factor * length if factor else length, shortest), LENGTH)


SPLICES = laps.SpliceRules(_lap, _coupler, _least_gap, coupler_levels=_coupler_levels)
