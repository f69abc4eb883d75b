"""Table 20.5.1.3.1 (20.6.1.3.1 in 318-14): cover in cast-in-place, nonprestressed columns."""

from calc.inputs.entries import Choice
from calc.units import LENGTH
from codes.aci318.parameters import Edition
from codes.checking.departures import judge_cover
from codes.checking.subject import Subject
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least
from codes.formulas.workings import NOT_CHECKED, Workings

EXPOSURES = Choice(
    "Exposure",
    "",
    ("interior", "weather", "cast against ground"),
    dict.fromkeys(("indoors", "indoor", "internal", "not exposed"), "interior")
    | dict.fromkeys(("exterior", "external", "exposed", "outdoors", "in contact with ground"), "weather")
    | {"cast against earth": "cast against ground", "cast against soil": "cast against ground"},
)
_LARGEST_SMALL_BAR = 16.01  # mm: No. 5, or No. 16


def check(s: Subject, w: Workings) -> Term | None:
    edition, geometry, tie = Edition.of(s.code), s.section.geometry, s.section.tie
    clause = "Table 20.6.1.3.1" if edition.year == 14 else "Table 20.5.1.3.1"
    if s.column.inputs.exposure is None:
        w.find(NOT_CHECKED, clause, f"Cover is not checked: it goes by Exposure. Use: {', '.join(EXPOSURES.options)}")
        return None
    exposure = EXPOSURES.read(s.column.inputs.exposure)
    to_bars = Symbol("c_bars", geometry.bar_covers.min().round(9), LENGTH)
    needed: Term = _least_cover(edition, exposure, geometry.bar_diameters.max())
    if geometry.largest_bundle > 1:  # 20.5.1.3.5
        bundle = Symbol("d_b,eq", geometry.bundled.bar_diameters.max(), LENGTH)
        needed = greatest(needed, least(bundle, edition.length(50, 2)))
    covers = [(w.let(clause, f"Least cover, {exposure}: bars", "c_min,bars", needed, LENGTH), to_bars)]
    if tie:
        needed = _least_cover(edition, exposure, tie.diameter)
        to_ties = Symbol("c_ties", max(float(to_bars) - tie.diameter, 0), LENGTH)
        covers.append((w.let(clause, f"Least cover, {exposure}: ties", "c_min,ties", needed, LENGTH), to_ties))
    U = judge_cover(s, clause, covers, f"The cover is too thin for '{exposure}' exposure", w)
    w.find(NOT_CHECKED, clause, "Cover to the ties is not checked. Give Tie", tie is None)
    w.cite(clause)
    return U


def _least_cover(edition: Edition, exposure: str, diameter: float) -> Constant:
    if exposure == "cast against ground":
        return edition.length(75, 3)
    return edition.length(50, 2) if exposure == "weather" and diameter > _LARGEST_SMALL_BAR else edition.length(40, 1.5)
