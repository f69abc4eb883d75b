"""Bars, ties and spirals (10.6, 10.7, 25.2 and 25.7)."""

import numpy as np

from calc.geometry.outline import bare_corners, inscribed_circle, is_triangle, least_thickness, void_area
from calc.geometry.perimeter import Restraint
from calc.plain import SectionData
from calc.units import AREA, LENGTH
from codes.aci318.parameters import Edition
from codes.aci318.seismic.hoops import end_zone
from codes.aci318.shear import WALL
from codes.checking.departures import require_detail
from codes.checking.existing import TieRules
from codes.checking.restraint import check_restraint
from codes.checking.spacing import (
    ask_for_ties,
    check_spacing,
    is_a_wall,
    least_side,
    tightest_bars,
    warn_of_a_wall,
    warn_of_cover_and_plain_bars,
)
from codes.checking.subject import Subject
from codes.checking.utilisation import DesignSection, reassess
from codes.formulas.expressions import Symbol, Term, greatest, least, pi
from codes.formulas.workings import FAIL, NOT_CHECKED, WARNING, When, Workings

LEAST_STEEL, MOST_STEEL = 0.01, 0.08  # 10.6.1.1


def check(s: Subject, w: Workings) -> None:
    edition, section = Edition.of(s.code), s.section
    _wall(s, w)
    _steel_ratio(edition, s, w)
    _number_of_bars(s, w)
    if len(section.geometry.bundles) > 1:
        _clear_spacing(edition, s, w)
    if section.spiral:
        _spiral(edition, s, w)
        if not section.spiral_counts:
            _ties(edition, s, w)
    elif section.tie is None:
        ask_for_ties(s, "25.7.2", _ties(edition, s, w), w)
    else:
        _ties(edition, s, w)
        check_restraint(s, "25.7.2.3", edition.length(150, 6), restraint(edition), w)
    warn_of_cover_and_plain_bars(section, w)
    has_end_zone = s.ties.end_spacing < s.ties.spacing and not s.section.is_existing
    if has_end_zone and s.column.inputs.frame in (None, "ordinary"):
        w.remark(
            "", "The code asks for no zone at the ends. The one that is given is drawn as long as ℓ_o of 18.7.5.1."
        )
        end_zone(s, "", w)


def restraint(edition: Edition) -> Restraint:
    """25.7.2.3."""
    return Restraint(float(edition.length(150, 6)), clear_each_side=True, most_free=1)


def tie_rules(edition: Edition, section: SectionData) -> TieRules:
    """25.7.2, by which an existing column's ties count; or its spiral, as ties."""
    geometry, c = section.geometry, edition.constants
    is_small = (Symbol("d_b", geometry.bar_diameters.max(), LENGTH) <= c.largest_bar_in_small_ties).holds
    smallest = float(c.small_tie if is_small and geometry.largest_bundle == 1 else c.large_tie)
    tie = section.tie.diameter if section.tie else smallest
    widest = min(16 * geometry.bar_diameters.min(), 48 * tie, least_thickness(geometry))
    return TieRules(smallest, widest, restraint(edition), MOST_STEEL)


def spiral_conforms(s: Subject) -> bool:
    """Whether the spiral of a column, taken as new, meets 10.7.3.1 and 25.7.3."""
    w = Workings()
    _number_of_bars(s, w)
    _spiral(Edition.of(s.code), s, w)
    return not w.findings


def _wall(s: Subject, w: Workings) -> None:
    """2.3. A wall has no reduced effective area, so where that decides, the whole section's figure is given too."""
    warn_of_a_wall(s.section.geometry, WALL, "2.3", "chapter 11, apart from its cap on shear", w)
    if is_a_wall(s.section.geometry, WALL) and s.design.section.concrete_share < 1:
        found, design = s.assessment, DesignSection.of(s.code, s.section)
        over = np.isfinite(found.utilisation) & (found.utilisation > 1)
        whole = s.once("whole section", lambda: reassess(found, design, found.demands.sections, over).utilisation)
        text = "A wall's strength rests on its whole section. On that, the cases that fail here are at"
        w.find(WARNING, "10.3.1.2", f"{text} {whole[over].max(initial=0):.3f} or less", bool(over.any()))


def least_gap(edition: Edition, db: Symbol) -> Term:
    """25.2.3."""
    return greatest(edition.constants.least_bar_gap, 1.5 * db)


def _clear_spacing(edition: Edition, s: Subject, w: Workings) -> None:
    """25.2.3. A bundle counts as one bar of its area (25.6.1.6)."""
    gap, db = tightest_bars(s.section.geometry, lambda sizes: least_gap(edition, Symbol("", sizes)).value)
    clear = Symbol("s_clear", gap, LENGTH) >= least_gap(edition, Symbol("d_b", db, LENGTH))
    require_detail(s, "25.2.3", "Clear spacing of the bars", clear, "The bars are too close together", w)


def _steel_ratio(edition: Edition, s: Subject, w: Workings) -> None:
    """10.6.1.1, and 10.3.1.2 for a column that is larger than it need be."""
    Ag, Ast = Symbol("A_g", s.section.geometry.area, AREA), Symbol("A_st", s.section.steel_present, AREA)
    rho = w.let("10.6.1.1", "Steel ratio", "ρ", Ast / Ag)
    if (rho >= LEAST_STEEL).holds:
        w.require("10.6.1.1", "Least steel", rho >= LEAST_STEEL, "The steel ratio is below 1 %")
    else:
        text, too_little = "Least steel: 1 % of at least half the area", "The steel ratio is below 0.5 %, the least"
        w.require(
            "10.6.1.2" if edition.year >= 25 else "10.6.1.1",
            f"{text} (10.3.1.2)",
            rho >= 0.005,
            f"{too_little} even on a reduced effective area",
        )
    require_detail(s, "10.6.1.1", "Most steel", rho <= MOST_STEEL, "The steel ratio is above 8 %", w)


def _number_of_bars(s: Subject, w: Workings) -> None:
    """10.7.3.1."""
    section, geometry = s.section, s.section.geometry
    in_ties = 3 if is_triangle(geometry) else 4
    fewest = 6 if section.spiral else in_ties
    bars = Symbol("bars", len(geometry.bundles))
    require_detail(s, "10.7.3.1", "Number of bars", bars >= fewest, f"There are fewer than {fewest} bars", w)
    bare = not section.spiral and bare_corners(geometry) > 0
    w.find(WARNING, "10.7.3.1", "A corner has no bar. Check that the ties can be formed round the bars", bare)


def _ties(edition: Edition, s: Subject, w: Workings) -> Symbol:
    """25.7.2.1 and 25.7.2.2. Returns the smallest tie, which stands for one that is not given."""
    geometry, c = s.section.geometry, edition.constants
    small = Symbol("d_b,max", geometry.bar_diameters.max(), LENGTH) <= c.largest_bar_in_small_ties
    bundled = When(geometry.largest_bundle > 1, c.large_tie, "round bundles")
    branches = bundled, When(small, c.small_tie), When(small.as_found(0), c.large_tie)
    tie = needed = w.choose("25.7.2.2", "Smallest tie", "d_tie,min", *branches, kind=LENGTH)
    if s.section.tie:
        tie = Symbol("d_tie", s.section.tie.diameter, LENGTH)
        require_detail(s, "25.7.2.2", "Tie size", tie >= needed, "The ties are too small for the bars", w)
    smallest = Symbol("d_b,min", geometry.bar_diameters.min(), LENGTH)
    check_spacing(s, "25.7.2.1", "ties", least(16 * smallest, 48 * tie, least_side(geometry, w)), w)
    return needed


def _spiral(edition: Edition, s: Subject, w: Workings) -> None:
    """25.7.3."""
    section, geometry, c = s.section, s.section.geometry, edition.constants
    if section.tie is None or section.cover is None:
        w.find(NOT_CHECKED, "25.7.3", "A spiral earns a higher φ only if it conforms. Give Tie and Cover")
        return
    fc, fyt, cap = edition.materials(section)[0], edition.tie_strength(section), edition.stress(690, 100_000)
    bar, Asp = Symbol("d_sp", section.tie.diameter, LENGTH), Symbol("A_sp", section.tie.area, AREA)
    thinnest = c.large_tie if geometry.largest_bundle > 1 else c.small_tie  # 25.6.1.2
    require_detail(s, "25.7.3.2", "Spiral size", bar >= thinnest, "The spiral is too thin", w)
    centre, diameter = inscribed_circle(geometry)
    radius = diameter / 2 - section.cover
    bars_reach = np.hypot(*(geometry.bar_points - centre).T) + geometry.bar_diameters / 2 + section.tie.diameter
    holes_reach = [np.hypot(*(hole - centre).T).max() for hole in geometry.rings[1:]]
    if bars_reach.max() > 1.01 * radius or max(holes_reach, default=0) >= radius:
        w.find(FAIL, "25.7.3", "A circular spiral within the cover cannot enclose these bars. Use ties")
        w.remark("25.7.3", "No circular spiral within the cover encloses these bars, so it has no pitch.")
        return
    size, cover = Symbol("D", diameter, LENGTH), Symbol("c_c", section.cover, LENGTH)
    Dch = w.let("25.7.3.3", "Core, to the outside of the spiral", "D_ch", size - 2 * cover, LENGTH)
    core = pi * Dch**2 / 4
    if holes_reach:
        core -= w.state("", "The void, which is taken from A_ch as it is from A_g", "A_void", void_area(geometry), AREA)
    Ach = w.let("25.7.3.3", "", "A_ch", core, AREA)
    Ag = Symbol("A_g", geometry.area, AREA)
    rho = w.let(
        "25.7.3.3",
        "Least spiral ratio",
        "ρ_s",
        0.45 * (Ag / Ach - 1) * fc / (fyt if (fyt <= cap).holds else least(fyt, cap)),
    )
    pitch = least(Asp * pi * (Dch - bar) / (rho * Ach), c.greatest_spiral_gap + bar)
    widest = w.let("25.7.3.1, 25.7.3.3", "Greatest pitch", "s_max", pitch, LENGTH)
    closest = s.ties.s_end if s.ties.end_spacing < s.ties.spacing else s.ties.s
    if section.tie_spacing is None and float(widest) < float(closest):
        closest = widest
    too_close = "The spiral's turns are too close. Use a larger spiral"
    if s.ties.is_spacing_known:
        require_detail(s, "25.7.3.1", "Clear spacing of the turns", closest >= c.least_spiral_gap + bar, too_close, w)
    check_spacing(s, "25.7.3.1, 25.7.3.3", "spiral's turns", widest, w)
