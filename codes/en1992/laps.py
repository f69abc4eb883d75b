"""8.4 and 8.7: laps, with every bar lapped at one level at its design strength, in good bond. The largest governs."""

from calc.units import AREA, LENGTH, STRESS
from codes.checking.laps import NO_LAP, bar_strains, fits_in, lapped_steel, largest_bar
from codes.checking.subject import Subject
from codes.checking.ties import Lap, rounded_down, rounded_up
from codes.en1992.detailing import widest_links
from codes.en1992.parameters import Parameters
from codes.en1992.strength import design_strengths, tensile_strength
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least
from codes.formulas.workings import OMITTED, Workings

ALL_LAPPED = Symbol("α_6", 1.5)  # Table 8.3
_LARGE_BAR = 32  # mm


def _mm(length: float) -> Constant:
    return Constant(length, "mm", LENGTH)


def check(s: Subject, w: Workings) -> None:
    p, section, geometry = Parameters.of(s.code), s.section, s.section.geometry
    size = largest_bar(s, "φ_max")
    if round(float(size), 6) > _LARGE_BAR and geometry.least_dimension < 1000:
        w.find(OMITTED, "8.8(4)", f"{NO_LAP}: bars above 32 mm are lapped only in sections of 1 m. Use couplers")
        return
    basic = basic_anchorage(p, section.fc, size, design_strengths(p, section, Workings())[1], w)
    shape = None
    if bar_strains(s)[1] < 0:
        w.remark("", "Every bar is in tension, in every case.")
        shape = cover_factor(
            size, Symbol("c_d", min(geometry.bar_covers.min(), geometry.bar_gaps.min() / 2), LENGTH), w
        )
    lap = lap_length(size, basic, ALL_LAPPED, shape, w)
    if lapped_steel(s, "9.5.2(3)", w) and fits_in(
        lap, Symbol("ℓ_min", s.column.shortest_length, LENGTH), "", "the column", w
    ):
        w.provide(lap=Lap(rounded_up(float(lap), s.code.units), _links_along_the_lap(p, s, lap, w)))


def basic_anchorage(p: Parameters, fck: float, size: Symbol, stress: Symbol, w: Workings) -> Symbol:
    """8.4.2(2) and 8.4.3(2). Bond gains nothing from concrete above C60/75."""
    fctd = tensile_strength(p, min(fck, 60), "f_ctd" if fck <= 60 else "f_ctd,60", w)
    large = round(float(size), 6) > _LARGE_BAR
    fbd = w.let("(8.2)", "Bond", "f_bd", 2.25 * ((_mm(132) - size) / _mm(100) * fctd if large else fctd), STRESS)
    return w.let("(8.3)", "Basic anchorage", "ℓ_b,rqd", size * stress / (4 * fbd), LENGTH)


def cover_factor(size: Symbol, cd: Symbol, w: Workings) -> Symbol:
    """Table 8.2, for a straight bar in tension."""
    return w.let("Table 8.2", "", "α_2", least(greatest(1 - 0.15 * (cd - size) / size, 0.7), 1))


def lap_length(size: Symbol, basic: Symbol, alpha_6: Symbol, alpha_2: Symbol | None, w: Workings) -> Symbol:
    """8.7.3. α2 is for tension alone, so a bar that is ever in compression goes without. 0.3 α6 cannot govern."""
    length = alpha_6 * basic if alpha_2 is None else alpha_2 * alpha_6 * basic
    text = "Lap, for compression or tension" if alpha_2 is None else "Lap in tension"
    return w.let("(8.10), (8.11)", text, "ℓ_lap", greatest(length, 15 * size, _mm(200)), LENGTH)


def _links_along_the_lap(p: Parameters, s: Subject, lap: Symbol, w: Workings) -> float:
    """9.5.3(4) and 8.7.4: at least three, closer together; and from 20 mm, one bar's area in the outer thirds."""
    geometry, tie, size = s.section.geometry, s.section.tie, round(float(largest_bar(s, "")), 6)
    if size <= 14:
        return s.ties.spacing
    limits: list[Term] = [s.ties.s, 0.6 * widest_links(p, s.section, Workings()), lap / 3]
    if size >= 20 and tie:
        limits.append(
            2 * lap * Symbol("A_link", tie.area, AREA) / (3 * Symbol("A_bar", geometry.bar_areas.max(), AREA))
        )
    limit = w.let(
        "9.5.3(4), 8.7.4", "Links along the lap, and one within 4φ beyond each end", "s_lap", least(*limits), LENGTH
    )
    too_light = float(limit) < min(s.code.closest_ties(s.section), s.ties.spacing)
    w.find(OMITTED, "8.7.4", f"{NO_LAP}: these links would be too close along them. Use larger links there", too_light)
    w.find(OMITTED, "8.7.4", f"{NO_LAP}: they need links, but no Tie is given", tie is None)
    return s.ties.spacing if (s.ties.s <= limit).holds else rounded_down(float(limit), s.code.units) or float(limit)
