"""A foot: the anchorage (8.4) and the lap (8.7) of starters. Upright bars are in good bond."""

from calc.plain import Neighbour
from calc.units import AREA, LENGTH
from codes.checking.continuity import LINKS_ALONG_STARTERS, ContinuityRules
from codes.checking.crossing import widest_gap
from codes.checking.starters import largest_in_the_lap
from codes.checking.subject import Subject
from codes.checking.ties import rounded_down
from codes.en1992 import bond, laps
from codes.en1992.parameters import Parameters
from codes.en1992.seismic.frames import DCM
from codes.en1992.seismic.splices import WIDEST_AT_A_LAP, lengthened
from codes.en1992.strength import design_strengths
from codes.formulas.expressions import Constant, Symbol, greatest, least
from codes.formulas.workings import Workings


def _size(s: Subject) -> Symbol:
    """8.9.1: a bundle counts as one bar of its area."""
    return Symbol("φ_max", s.section.geometry.bundled.bar_diameters.max(), LENGTH)


def _basic(s: Subject, w: Workings) -> Symbol:
    p = Parameters.of(s.code)
    return bond.basic_anchorage(p, s.section.fc, _size(s), design_strengths(p, s.section, w.unprinted)[1], w)


def _anchorage(s: Subject, in_tension: bool, w: Workings) -> Symbol:
    """8.4.4. With every α at 1, it is the same in tension and in compression."""
    length = greatest(_basic(s, w.unprinted if in_tension else w), 10 * _size(s), Constant(100, "mm", LENGTH))
    anchorage = (w.unprinted if in_tension else w).let("8.4.4", "Anchorage, with each α at 1", "ℓ_bd", length, LENGTH)
    return lengthened(s, anchorage, w) if in_tension else anchorage


def _starter_lap(s: Subject, lower: Neighbour, bars: tuple[int, ...], in_tension: bool, w: Workings) -> Symbol:
    assert lower.section is not None
    own, lap = s.section.geometry, bond.lap_length(_size(s), _basic(s, w), bond.ALL_LAPPED, None, w)
    lap = lengthened(s, lap, w, is_pulled_below=lower.frame == DCM and lower.is_pulled)
    return bond.spread_lap(lap, _size(s), widest_gap(own, bars, lower.section.geometry, lower.turn), w)


def _along_the_starters(s: Subject, lower: Neighbour, bars: tuple[int, ...], lap: Symbol, w: Workings) -> None:
    """9.5.3(4) and 8.7.4. A DCM column below states its own limit, which is seldom the wider."""
    assert lower.section is not None
    if lower.is_existing:
        return
    largest, clause = largest_in_the_lap(s, lower, bars), "9.5.3(4), 8.7.4"
    size, bar = Symbol("φ_max", largest.diameter, LENGTH), Symbol("A_bar", largest.area, AREA)
    if limits := laps.limits_on_links(Parameters.of(s.code), lower.section, size, bar, lap, w, " for the column below"):
        limit = w.let(clause, "Greatest centres of the links below, along that lap", "s_below", least(*limits), LENGTH)
        spacing = Symbol("", rounded_down(float(limit), s.code.units) or float(limit), LENGTH)
        text = "Along the starters' lap, in the floor and the column below, the links must be at {} or closer"
        is_new = lower.frame != DCM or float(limit) < WIDEST_AT_A_LAP
        w.stipulate(LINKS_ALONG_STARTERS, clause, text, spacing, cases=is_new)


RULES = ContinuityRules(
    laps.SPLICES, _anchorage, _starter_lap, _along_the_starters, bond.LARGE_BAR + 1e-6, largest_pair=bond.LARGE_BAR
)
