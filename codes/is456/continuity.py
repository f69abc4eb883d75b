"""A foot: the anchorage (26.2.1) and the lap (26.2.5.1) of starters."""

from dataclasses import replace

from calc.plain import COUPLER, NO_SPLICE, Neighbour
from calc.units import AREA, LENGTH
from codes.checking.continuity import LINKS_ALONG_STARTERS, ContinuityRules
from codes.checking.laps import largest_bar
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol, greatest
from codes.formulas.workings import NOT_CHECKED, ValuesOnly, Workings
from codes.is456 import laps
from codes.is456.seismic.standard import FRAMES, cited, is_framed


def _anchorage(s: Subject, in_tension: bool, w: Workings) -> Symbol:
    """26.2.1. The length in compression is worked first, and from that in tension, so one line serves both."""
    Ld = laps.development_length(s, largest_bar(s, "φ_max"), w.unprinted if in_tension else w)
    return Ld if in_tension else w.let("26.2.1.1", "In compression, with 25 % more bond", "L_d,c", Ld / 1.25, LENGTH)


def _starter_lap(s: Subject, lower: Neighbour, bars: tuple[int, ...], in_tension: bool, w: Workings) -> Symbol:
    size = largest_bar(s, "φ_max")
    Ld = laps.development_length(s, size, w)
    if lower.is_pulled or s.loads.least_P.min() < 0:
        text = "Lap in direct tension" + ", as a case pulls the column below" * lower.is_pulled
        return w.let("26.2.5.1", text, "ℓ_lap", greatest(2 * Ld, 30 * size), LENGTH)
    if in_tension:
        return w.let("26.2.5.1", "Lap in flexural tension", "ℓ_lap", laps.in_tension(s, Ld, size, w), LENGTH)
    return w.let("26.2.5.1", "Lap in compression", "ℓ_lap", greatest(Ld / 1.25, 24 * size), LENGTH)


def _may_be_lapped(s: Subject, lower: Neighbour) -> bool:
    """Whether the column below is lapped, or has room in its middle half for the shortest staggered laps."""
    assert lower.section is not None
    if lower.splice is not None:
        return lower.splice not in (COUPLER, NO_SPLICE)
    below = replace(s, column=replace(s.column, section=lower.section, feet=()))
    Ld = laps.development_length(below, largest_bar(below, ""), ValuesOnly())
    return 2.3 * float(Ld) <= min(lower.lengths) / 2


def _along_the_starters(s: Subject, lower: Neighbour, bars: tuple[int, ...], lap: Symbol, w: Workings) -> None:
    """7.3 of IS 13920, for starters, which all lap with the bars below at one level."""
    assert lower.section is not None
    if lower.frame not in FRAMES:
        text = "Continuity is not checked: starters would lap in the joint. Give the column below this one's Frame"
        w.find(NOT_CHECKED, cited("7.3"), text, is_framed(s.column))
        return
    starters = Symbol("A_starters", s.section.geometry.bar_areas[list(bars)].sum(), AREA)
    below = Symbol("A_below", lower.section.geometry.steel_area, AREA)
    too_many = "The starters would lap with more than half of the bars below at one level. Use a cage that runs on"
    w.require(cited("7.3"), "Lapped at one level", starters <= below / 2, too_many)
    text = "Continuity is not checked: the column below may lap beside the starters. Set its Splice to coupler"
    w.find(NOT_CHECKED, cited("7.3"), text, _may_be_lapped(s, lower))
    text = "Along the starters' lap, in the middle of the column below, close its links to {}"
    w.stipulate(LINKS_ALONG_STARTERS, cited("7.3"), text, Symbol("", laps.LINKS_AT_A_LAP, LENGTH))


RULES = ContinuityRules(laps.SPLICES, _anchorage, _starter_lap, _along_the_starters, laps.LARGEST_LAPPED + 1e-6)
