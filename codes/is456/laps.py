"""26.2.1 and 26.2.5: splices. A lap is at the bars' design strength, and the largest bar governs."""

import numpy as np

from calc.units import LENGTH, STRESS
from codes.checking import laps
from codes.checking.laps import LapZone, bar_strains, largest_bar
from codes.checking.subject import Subject
from codes.checking.ties import Lap
from codes.formulas.expressions import Constant, Symbol, Term, greatest
from codes.formulas.workings import FAIL, Workings
from codes.is456 import torsion
from codes.is456.detailing import least_gap
from codes.is456.parameters import grade_in, mm
from codes.is456.seismic.standard import cited, is_framed
from codes.is456.strength import materials

_BOND = {20: 1.2, 25: 1.4, 30: 1.5, 35: 1.7, 40: 1.9}  # MPa, of plain bars in tension
_DEFORMED_FROM = 400  # MPa: Fe 415, in any units
LARGEST_LAPPED = 32  # mm. The first print allows 36; Amendment 3 is reported to lower it.
LINKS_AT_A_LAP = 100  # mm, in a seismic frame
_COUPLERS_APART = 300  # mm, in a seismic frame
_IN_A_BUNDLE = {2: 1.1, 3: 1.2, 4: 1.33}  # 26.2.1.2


def check(s: Subject, w: Workings) -> None:
    laps.check_splice(s, SPLICES, w)


def _coupler(s: Subject) -> tuple[str, str]:
    if is_framed(s.column):
        return cited("7.3"), "meet IS 16172"
    return "26.2.5.2", "are shown by test to have the bars' full design strength"


def _coupler_levels(s: Subject, w: Workings) -> tuple[float, ...]:
    """7.3 of IS 13920: half of the steel at most at one level, 300 mm from the next, in the middle half."""
    if not is_framed(s.column):
        return ()
    fewest = max(2, s.section.geometry.largest_bundle)
    count = next((n for n in range(fewest, 4) if (laps.lapped_share(s, n) <= 0.5).holds), 4)
    extent = (Symbol("n_levels", count) - 1) * mm(_COUPLERS_APART)
    no_room = "Staggered couplers do not fit in the middle half. Run the bars through, and set Splice to none"
    w.require(cited("7.3"), "Couplers, in the middle half", extent <= _middle_half(s).length, no_room)
    return tuple((s.column.length - float(extent)) / 2 + n * _COUPLERS_APART for n in range(count))


def _least_gap(s: Subject) -> Term:
    return least_gap(Symbol("φ_max", s.section.geometry.bar_diameters.max(), LENGTH))


def _lap(s: Subject, sets: int, w: Workings) -> Lap | None:
    size = largest_bar(s, "φ_max")
    if round(float(size), 6) > LARGEST_LAPPED:
        w.find(FAIL, "", "colcalc laps no bar above 32 mm under this code")
        return None
    if laps.refuse_bundles_at_one_level(s, sets, "26.2.5.1", w):
        return None
    is_seismic = is_framed(s.column)
    if is_seismic and not _laps_half_at_most(s, sets, w):
        return None
    Ld = development_length(s, size, w)
    if s.loads.least_P.min() < 0:
        text, length = "Lap in direct tension, as a case pulls the column", greatest(2 * Ld, 30 * size)
    elif is_seismic:
        text, length = "Lap in flexural tension, as in any seismic frame", in_tension(s, Ld, size, w)
    elif bar_strains(s)[0] < 0:
        text, length = "Lap in flexural tension, as a bar is stretched at failure", in_tension(s, Ld, size, w)
    elif laps.is_stretched_below(s):
        text, length = "Lap in flexural tension, as the bars below may be stretched", in_tension(s, Ld, size, w)
    elif torsion.needs_steel(s):
        text, length = "Lap in flexural tension, as torsion stretches the bars", in_tension(s, Ld, size, w)
    else:
        text, length = "Lap in compression, with 25 % more bond", greatest(Ld / 1.25, 24 * size)
    text_of_spiral = (
        "A case pulls the whole section, so enclose each lap in a spiral of {}, at a pitch of no more than {}"
    )
    spiral = (Symbol("", each.value, LENGTH) for each in (mm(6), mm(100)))
    w.stipulate("a spiral round each lap", "26.2.5.1", text_of_spiral, *spiral, cases=_is_wholly_in_tension(s))
    lap = w.let("26.2.5.1", text, "ℓ_lap", length, LENGTH)
    if is_seismic:
        spacing, room = laps.ties_along_the_lap(s, cited("7.3"), [mm(LINKS_AT_A_LAP)], w), _middle_half(s)
    else:
        spacing, room = laps.ties_along_the_lap(s, "", [], w), LapZone.whole(s)
    return laps.placed_lap(s, lap, 1.3 * lap, sets, spacing, room, "26.5.3.1", w)


def _laps_half_at_most(s: Subject, sets: int, w: Workings) -> bool:
    """7.3 of IS 13920."""
    too_many = "No more than half of the bars may be lapped at one level"
    return bool(w.require(cited("7.3"), "Lapped at one level", laps.lapped_share(s, sets) <= 0.5, too_many).all())


def _middle_half(s: Subject) -> LapZone:
    """Where one way is shorter, its middle half may lie towards either end."""
    lu, length = Symbol("ℓ_u,min", s.column.shortest_length, LENGTH), Symbol("Length", s.column.length, LENGTH)
    room = lu / 2 if float(lu) == s.column.length else lu / 2 - (length - lu)
    return LapZone(room, "the middle half", is_central=True)


def _is_wholly_in_tension(s: Subject) -> bool:
    """Whether any case leaves the foot, where the laps are, wholly in tension.

    A pull that lies within the bars leaves no concrete in compression.
    """
    reach = np.abs(s.section.geometry.bar_points).max(axis=0)[::-1, None]
    return bool(np.any(np.all(np.abs(s.loads.end_moments[:, 0]) < -s.loads.least_P * reach, axis=0)))


def development_length(s: Subject, size: Symbol, w: Workings) -> Symbol:
    """26.2.1, in tension."""
    section, bundle = s.section, s.section.geometry.largest_bundle
    grade, is_deformed = (grade_in(_BOND, section.fc), round(section.fy, 6) >= _DEFORMED_FROM and not s.has_plain_bars)
    plain = Constant(_BOND[grade], "MPa", STRESS)
    text = f"Bond of {'deformed' if is_deformed else 'plain'} bars, as for M{grade}"
    bond = w.let("26.2.1", text, "τ_bd", 1.6 * plain if is_deformed else plain, STRESS)
    length = size * 0.87 * materials(section)[1] / (4 * bond)
    if bundle > 1:
        return w.let(
            "26.2.1.2", f"Development length, in a bundle of {bundle}", "L_d", _IN_A_BUNDLE[bundle] * length, LENGTH
        )
    return w.let("26.2.1", "Development length", "L_d", length, LENGTH)


def in_tension(s: Subject, Ld: Symbol, size: Symbol, w: Workings) -> Term:
    geometry, length = s.section.geometry, greatest(Ld, 30 * size)
    thin_cover = geometry.bar_covers.min() < 2 * float(size) * (1 - 1e-9)
    close_laps = geometry.clear_gaps.min() - float(size) < max(75, 6 * float(size))
    if not (thin_cover or close_laps):
        return length
    w.remark("", "The cover is under two bars, or the laps are within six bars or 75 mm, so we add 40 %.")
    return 1.4 * length


SPLICES = laps.SpliceRules(_lap, _coupler, _least_gap, bonds_plain_bars=True, coupler_levels=_coupler_levels)
