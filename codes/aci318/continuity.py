"""A foot: starters (25.4, 25.5), cranks (10.7.4, 10.7.6.4) and a weaker floor (15.8)."""

from calc.plain import Joint, Neighbour
from calc.units import LENGTH, STRESS
from codes.aci318 import laps
from codes.aci318.development import bundle_factor, compression_development, development_length
from codes.aci318.parameters import Edition
from codes.aci318.seismic.frames import follows_special_rules
from codes.checking.continuity import HOOPS_ALONG_STARTERS, INDEX_ALONG_STARTERS, ContinuityRules
from codes.checking.floors import FloorRule
from codes.checking.laps import largest_bar
from codes.checking.starters import largest_in_the_lap
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol, greatest, least
from codes.formulas.workings import OURS, Workings

_COVERED = 0.75


def _anchorage(s: Subject, in_tension: bool, w: Workings) -> Symbol:
    length = development_length(s, None, "", w) if in_tension else compression_development(s, w)
    if in_tension and follows_special_rules(s):
        length = w.let(OURS, "The bars may yield here, so at 1.25 f_y", "ℓ_d,hinge", 1.25 * length, LENGTH)
    return _in_a_bundle(s, length, w)


def _starter_lap(s: Subject, lower: Neighbour, bars: tuple[int, ...], in_tension: bool, w: Workings) -> Symbol:
    edition = Edition.of(s.code)
    lap = laps.compression_lap(edition, s.section, largest_bar(s, "d_b,max"), None, w)
    if in_tension or not edition.within_grade(s.section.fy, 550, 80_000):
        lap = w.let("25.5.2.1", "Class B", "ℓ_st", greatest(1.3 * development_length(s, None, "", w), lap), LENGTH)
    return _in_a_bundle(s, lap, w)


def _in_a_bundle(s: Subject, length: Symbol, w: Workings) -> Symbol:
    if (factor := bundle_factor(s)) == 1:
        return length
    return w.let("25.6.1.5", "In a bundle", f"{length.name},bundle", factor * length, LENGTH)


def _along_the_starters(s: Subject, lower: Neighbour, bars: tuple[int, ...], lap: Symbol, w: Workings) -> None:
    """10.7.1.3 and 18.7.4.4: the ties that a lap needs."""
    Ktr = Symbol("", largest_in_the_lap(s, lower, bars).diameter / 2, LENGTH)
    text = "Along the starters' lap, in the floor and the column below, the ties must give Ktr of at least {}"
    w.stipulate(INDEX_ALONG_STARTERS, "10.7.1.3", text, Ktr, cases=laps.needs_transverse_index(s))
    text = "Along the starters' lap, in the middle of the column below, its hoops must be as close as at its ends"
    w.stipulate(HOOPS_ALONG_STARTERS, "18.7.4", text, cases=lower.frame in ("special", "gravity"))


def _floor_rule(s: Subject) -> FloorRule:
    """318-14 is recalled to start at a ratio of 1.4, which is the safer; it was not seen."""
    year = Edition.of(s.code).year
    return FloorRule({14: OURS, 19: "15.5", 25: "15.8"}[year], 1 / 1.4 if year == 14 else 0.7, _confined)


def _confined(s: Subject, joint: Joint, floor: Symbol, w: Workings) -> Symbol | None:
    """15.8.1(c), for four beams that each cover three quarters of a face, in width and in area."""
    sections = [s.section, *([joint.beyond.section] if joint.beyond and joint.beyond.section else [])]
    beams = [(beam, about) for about, own in enumerate(joint.floor.beams) for beam in own or ()]
    if len(beams) < 4 or (joint.beyond and joint.beyond.turn):
        return None
    deepest = max(beam.depth for beam, _ in beams)
    for beam, about in beams:
        face = max((each.geometry.width, each.geometry.depth)[about] for each in sections)
        covered = min(face / 2, beam.offset + beam.width / 2) - max(-face / 2, beam.offset - beam.width / 2)
        if covered * beam.depth < _COVERED * face * deepest * (1 - 1e-9):
            return None
    fc, text = Symbol("f′_c", s.section.fc, STRESS), "Four beams confine the joint"
    return w.let(_floor_rule(s).clause, text, "f′_ce", 0.75 * least(fc, 2.5 * floor) + 0.35 * floor, STRESS)


RULES = ContinuityRules(
    laps.SPLICES,
    _anchorage,
    _starter_lap,
    _along_the_starters,
    laps.LARGEST_LAPPED,
    floor=_floor_rule,
    crank_clauses=("10.7.4", "10.7.6.4"),
)
