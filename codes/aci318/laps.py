"""Lap splices (10.7.5.2, 25.4.2, 25.5), with every bar lapped at one level. Uncoated bars; the largest governs."""

import math

import numpy as np

from calc.plain import SectionData
from calc.units import AREA, LENGTH
from codes.aci318.parameters import SAME_GRADE, Edition
from codes.aci318.seismic.frames import follows_special_rules
from codes.checking.laps import NO_LAP, bar_strains, fits_in, lapped_steel, largest_bar
from codes.checking.subject import Subject
from codes.checking.ties import Lap, rounded_down, rounded_up
from codes.formulas.expressions import Bare, Constant, Symbol, Term, greatest, least
from codes.formulas.workings import OMITTED, When, Workings

_LARGEST_LAPPED = 36.01  # mm: No. 11, or No. 36
_LARGEST_SMALL_BAR = 19.1  # mm: No. 6, or No. 19


def check(s: Subject, w: Workings) -> None:
    edition, special = Edition.of(s.code), follows_special_rules(s)
    db = largest_bar(s, "d_b,max")
    if float(db) > _LARGEST_LAPPED:
        w.find(OMITTED, "25.5.1.1", f"{NO_LAP}: bars above No. 11 (36 mm) may not be lapped. Use couplers")
        return
    spacing = _spacing_along_the_lap(s, special, w)
    if special:
        w.remark(
            "18.7.4.4" if edition.year > 14 else "18.7.4.3", "A tension lap, in the middle half, within hoops at s_end."
        )
        in_tension = True
    else:
        strain = Symbol("ε_bar,min", bar_strains(s)[0])
        text = "Least bar strain at failure, of all cases"
        in_tension = bool(w.test("10.7.5.2.2", text, strain < 0, "tension lap", "compression lap").all())
    ld = None
    if in_tension or not edition.within_grade(s.section.fy, 550, 80_000):
        ld = development_length(s, spacing, "", w)
    unprinted = Workings()
    lap = compression_lap(edition, s.section, db, _tie_factor(s, spacing, unprinted), unprinted)
    with w.only(ld is None or 1.3 * float(ld) < float(lap)):
        lap = compression_lap(edition, s.section, db, _tie_factor(s, spacing, w), w)
    if ld is not None:
        longer = When(1.3 * float(ld) >= float(lap), 1.3 * ld, "Class B, which is longer than in compression")
        lap = w.choose("25.5.2.1", "Lap", "ℓ_st", longer, When(None, greatest(1.3 * ld, lap)), kind=LENGTH)
    room, where = _room(s, special), "the middle half" if special else "the column"
    if lapped_steel(s, "10.6.1.1", w) and fits_in(lap, room, "", where, w):
        length = min(rounded_up(float(lap), s.code.units), float(room))
        w.provide(lap=Lap(length, float(spacing), (s.column.length - length) / 2 if special else 0.0))


def _room(s: Subject, special: bool) -> Term:
    """Where one way is shorter, its middle half may lie towards either end."""
    lu = Symbol("ℓ_u,min", s.column.shortest_length, LENGTH)
    if not special:
        return lu
    return lu / 2 if float(lu) == s.column.length else lu / 2 - (Symbol("Length", s.column.length, LENGTH) - lu)


def _spacing_along_the_lap(s: Subject, special: bool, w: Workings) -> Symbol:
    """10.7.1.3 asks for Ktr of half a bar, from Grade 80 up."""
    edition, spacing = Edition.of(s.code), s.ties.s_end if special else s.ties.s
    if edition.year == 14 or s.section.fy < float(edition.stress(550, 80_000)) / SAME_GRADE:
        return spacing
    index = crossing_steel(s)
    widest = 0.0 if index is None else float(40 * index / (0.5 * largest_bar(s, "")))
    if index is None or widest < s.code.closest_ties(s.section):
        w.find(OMITTED, "10.7.1.3", f"{NO_LAP}: these ties cannot give Ktr of half a bar. Add legs, or use couplers")
        return spacing
    limit = w.let(
        "10.7.1.3", "Centres for K_tr = 0.5 d_b", "s_tr", 40 * index / (0.5 * largest_bar(s, "d_b,max")), LENGTH
    )
    chosen = float(spacing) if (spacing <= limit).holds else rounded_down(float(limit), s.code.units)
    return w.state("", "Ties along the lap", "s_lap", chosen, LENGTH)


def crossing_steel(s: Subject) -> Term | None:
    """Atr/n, for the face that has least. A round cage is split across its middle."""
    cage, tie, points = s.ties.cage, s.section.tie, s.section.geometry.bar_points
    if tie is None or not (cage.takes_legs or cage.is_circular):
        return None
    if cage.is_circular:
        legs, bars = 2, math.ceil(len(cage.rows[0]) / 2)
    else:
        reach = s.section.geometry.bar_diameters.max()
        faces = [
            (n, np.abs(points[:, n] - edge) <= reach)
            for n in range(2)
            for edge in (points[:, n].min(), points[:, n].max())
        ]
        legs, bars = min(((cage.legs[n], int(on.sum())) for n, on in faces), key=lambda face: face[0] / face[1])
    return Symbol("A_tr", legs * tie.area, AREA) / Symbol("n_bars", bars)


def development_length(s: Subject, spacing: Symbol, mark: str, w: Workings) -> Symbol:
    """25.4.2.4 (25.4.2.3 in 318-14). `mark` sets its symbols apart from those of another spacing."""
    edition, geometry = Edition.of(s.code), s.section.geometry
    clause, db, index = "25.4.2.3" if edition.year == 14 else "25.4.2.4", largest_bar(s, "d_b,max"), crossing_steel(s)
    radii = geometry.bar_diameters / 2
    nearest = min((geometry.bar_covers + radii).min(), (geometry.bar_gaps + radii + radii[:, None]).min() / 2)
    cb = w.state(clause, "Bar centre to a face, or half way to the next", "c_b", nearest, LENGTH)
    Ktr = None if index is None else transverse_index(index, spacing, mark, w)
    return tension_development(edition, s.section, db, confinement_term(cb, Ktr, db, mark, w), w, f"ℓ_d{mark}")


def transverse_index(steel_for_each_bar: Term, spacing: Symbol, mark: str, w: Workings) -> Symbol:
    return w.let(
        "",
        "The ties, for the n_bars of the weakest face, or of half a ring",
        f"K_tr{mark}",
        40 * steel_for_each_bar / spacing,
        LENGTH,
    )


def confinement_term(cb: Symbol, Ktr: Symbol | None, db: Symbol, mark: str, w: Workings) -> Symbol:
    return w.let("", "Confinement term", f"c_term{mark}", least((cb if Ktr is None else cb + Ktr) / db, 2.5))


def tension_development(
    edition: Edition, section: SectionData, db: Symbol, confinement: Symbol, w: Workings, name: str = "ℓ_d"
) -> Symbol:
    """ψt = ψe = λ = 1."""
    fy, root = edition.materials(section)[1], edition.roots(section, "25.4.1.4", Workings())[1]
    factors = Symbol("ψ_s", 0.8 if float(db) <= _LARGEST_SMALL_BAR else 1) * db
    if edition.year > 14:
        grade = (
            1
            if edition.within_grade(section.fy, 420, 60_000)
            else 1.15
            if edition.within_grade(section.fy, 550, 80_000)
            else 1.3
        )
        factors = Symbol("ψ_g", grade) * factors
    length = (
        3 * fy * factors / (40 * root * confinement)
        if edition.inch_pound
        else fy * factors / (1.1 * root * confinement)
    )
    clause = "25.4.2.3" if edition.year == 14 else "25.4.2.4"
    return w.let(clause, "Development length", name, greatest(length, edition.length(300, 12)), LENGTH)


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
    fy = Bare(edition.materials(section)[1], unit)
    if edition.within_grade(section.fy, 420, 60_000):
        length = edition.number(0.071, 0.0005) * fy * db
    else:
        length = (edition.number(0.13, 0.0009) * fy - 24) * db
    if section.fc * (1 + 1e-9) < float(edition.stress(21, 3000)):
        length = Constant(4) / 3 * greatest(length, shortest)
    text = f"Lap in compression, with f_y in {unit}"
    return w.let("25.5.5.1", text, "ℓ_sc", greatest(factor * length if factor else length, shortest), LENGTH)
