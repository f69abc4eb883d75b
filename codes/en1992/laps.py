"""8.4, 8.7 and 8.9: splices. A lap is at the bars' design strength, in good bond, and the largest bar governs."""

from calc.plain import SectionData
from calc.units import AREA, LENGTH
from codes.checking import laps
from codes.checking.crossing import heaviest_at_the_foot
from codes.checking.laps import LapZone, bar_strains, largest_bar
from codes.checking.subject import Subject
from codes.checking.ties import Lap
from codes.en1992.bond import ALL_LAPPED, LARGE_BAR, basic_anchorage, cover_factor, lap_length
from codes.en1992.detailing import least_gap, widest_links
from codes.en1992.parameters import Parameters
from codes.en1992.seismic import splices
from codes.en1992.seismic.frames import is_dcm
from codes.en1992.strength import design_strengths
from codes.formulas.expressions import Symbol, Term, greatest, least, sqrt
from codes.formulas.workings import FAIL, Workings


def check(s: Subject, w: Workings) -> None:
    laps.check_splice(s, SPLICES, w)


def _coupler(s: Subject) -> tuple[str, str]:
    """8.7.1 permits them, and gives no rules."""
    if is_dcm(s.column):
        return splices.LAP_CLAUSE, "are approved for the bars' full strength, and tested for the cyclic loads of DCM"
    return "8.7.1", "are approved for the bars' full strength, in tension and compression"


def _least_gap(s: Subject) -> Term:
    return least_gap(Symbol("φ_max", s.section.geometry.bar_diameters.max(), LENGTH))


def _why_barred(s: Subject, sets: int, size: Symbol) -> tuple[str, str] | None:
    """The clause that forbids this lap, and why; None if it is allowed."""
    geometry, bundle = s.section.geometry, s.section.geometry.largest_bundle
    if round(float(size), 6) > LARGE_BAR and geometry.least_dimension < 1000:
        return "8.8(4)", "Bars above 32 mm are lapped only in sections of 1 m"
    if bundle == 4:
        return "8.9.3(3)", "A bundle of four bars is not lapped"
    if sets == 1 and bundle > 1 and (bundle == 3 or geometry.bundled.bar_diameters.max() >= LARGE_BAR):
        return "8.9.3(3)", "The bars of so large a bundle are lapped one by one"
    if sets == 1 and s.ties.cage.inner_bars and (laps.may_be_stretched(s) or is_dcm(s.column)):
        return "8.7.2(4)", "Of bars in tension in several layers, only half are lapped at one level"
    return None


def _lap(s: Subject, sets: int, w: Workings) -> Lap | None:
    p, section, geometry, size = Parameters.of(s.code), s.section, s.section.geometry, largest_bar(s, "φ_max")
    if barred := _why_barred(s, sets, size):
        w.find(FAIL, *barred)
        return None
    if sets == 1 and (pair := geometry.bundled.bar_diameters.max()) > float(size):
        size = w.state("8.9.3(2)", "A pair is lapped as one bar", "φ_n", pair, LENGTH)
    basic = basic_anchorage(p, section.fc, size, design_strengths(p, section, w.unprinted)[1], w)
    shape, alpha_6 = None, ALL_LAPPED
    if bar_strains(s)[1] < 0 and not is_dcm(s.column):  # a hinge may press a bar that no case does
        w.remark("", "Every bar is in tension, in every case.")
        cd = Symbol("c_d", min(geometry.bar_covers.min(), geometry.clear_gaps.min() / 2), LENGTH)
        shape = cover_factor(size, cd, w)
    if sets > 1:
        by_share = least(greatest(sqrt(laps.lapped_share(s, sets) / 0.25), 1), 1.5)
        alpha_6 = w.let("8.7.3(1)", "For the share that is lapped at one level", "α_6", by_share)
    lap = splices.lengthened(s, lap_length(size, basic, alpha_6, shape, w), w)
    clause, limits = "9.5.3(4), 8.7.4", _limits_on_links(p, s, size, lap, w)
    if is_dcm(s.column):
        clause, limits = f"8.7.4; {splices.LAP_CLAUSE}", limits + splices.limits_at_a_lap(s, size)
    spacing = laps.ties_along_the_lap(s, clause, limits, w)
    return laps.placed_lap(s, lap, 1.3 * lap, sets, spacing, LapZone.whole(s), "9.5.2(3)", w)


def _limits_on_links(p: Parameters, s: Subject, size: Symbol, lap: Symbol, w: Workings) -> list[Term]:
    lapped = s.section.geometry.bundled if size.name == "φ_n" else heaviest_at_the_foot(s).geometry
    return limits_on_links(p, s.section, size, Symbol("A_bar", lapped.bar_areas.max(), AREA), lap, w)


def limits_on_links(
    p: Parameters, section: SectionData, size: Symbol, bar: Symbol, lap: Symbol, w: Workings, whose: str = ""
) -> list[Term]:
    """9.5.3(4) and 8.7.4: at least three, closer together; and from 20 mm, one bar's area in the outer thirds."""
    tie, diameter = section.tie, round(float(size), 6)
    if diameter <= 14:
        return []
    w.remark("8.7.4.2", "Put one more link within 4φ beyond each end of a lap.")
    limits: list[Term] = [0.6 * widest_links(p, section, w.unprinted), lap / 3]
    if diameter >= 20 and tie:
        limits.append(2 * lap * Symbol("A_link", tie.area, AREA) / (3 * bar))
    text = f"No Tie is given{whose}. The links in the outer thirds of each lap must add up to {{}}"
    w.stipulate("links at the laps", "8.7.4", text, bar, cases=diameter >= 20 and tie is None)
    return limits


SPLICES = laps.SpliceRules(_lap, _coupler, _least_gap)
