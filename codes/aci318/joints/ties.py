"""The ties through the joint at a column's head (15.7, 18.4.4.4, 18.8.3). They are the column's own, with its legs."""

from collections.abc import Sequence

from calc.units import AREA, LENGTH, STRESS
from codes.aci318.floor.panel import Panel
from codes.aci318.parameters import Edition
from codes.aci318.seismic import hoops
from codes.aci318.seismic.frames import follows_special_rules, is_highly_loaded
from codes.checking.subject import Subject
from codes.checking.ties import rounded_down
from codes.formulas.expressions import BareNumber, Symbol, Term, greatest, least, sqrt
from codes.formulas.workings import FAIL, NOT_CHECKED, Workings

Panels = Sequence[Panel]  # of one joint: one for each direction that has beams


def check_ties(s: Subject, joints: Sequence[Panels], w: Workings) -> None:
    """Gives the one spacing that serves all the column's heads."""
    edition, frame = Edition.of(s.code), s.column.inputs.frame
    w.heading("Ties through the joint at the head", "ties")
    # 318-14 holds a gravity column's joint to 18.8.3.1.
    has_hoops = frame == "special" or (frame == "gravity" and edition.year == 14)
    can_count_legs = s.section.tie is not None and (s.ties.cage.takes_legs or s.ties.cage.is_circular)
    if (has_hoops or edition.year == 14) and not can_count_legs:
        w.find(NOT_CHECKED, "", "The ties in the joint are not checked. Give Tie, with bars in a rectangle or a circle")
        return
    limits = _of_any_joint(s, joints, w)
    if has_hoops:
        limits.append(_hoops(s, joints, w))
    elif edition.year > 14 and (frame == "intermediate" or follows_special_rules(s)):
        limits.append(w.let("18.4.4.4", "As within ℓ_o", "s_j,o", hoops.widest_when_intermediate(s), LENGTH))
    rounded = rounded_down(min(map(float, limits)), s.code.units) if limits else s.ties.spacing
    # A spiral's pitch is already as close as it can be wound.
    is_crowded = rounded < min(s.code.closest_ties(s.section), s.ties.end_spacing) * (1 - 1e-9)
    w.find(FAIL, "", "The ties in the joint would be too close to build. Use larger ones, or more legs", is_crowded)
    spacing = w.state("", "Rounded down, and no wider than the column's", "s_j", min(rounded, s.ties.spacing), LENGTH)
    w.provide(joint_spacing=float(spacing))
    text = f"The {'spiral' if s.section.spiral else 'ties'} must go on through the joint at the head, at {{}} or closer"
    w.stipulate("ties in the joint", "", text, spacing)


def _of_any_joint(s: Subject, joints: Sequence[Panels], w: Workings) -> list[Term]:
    """15.7.1 (15.3.1 in 318-19, and 15.4.2 in 318-14)."""
    edition = Edition.of(s.code)
    clause = {14: "15.4.2", 19: "15.3.1", 25: "15.7.1"}[edition.year]
    depths = [beam.depth for panels in joints if not _is_exempt(s, panels) for each in panels for beam in each.beams]
    if not depths:
        w.remark(clause, "Beams confine the joint on four sides, and no case includes earthquake.")
        return []
    half = Symbol("h_beam,min", min(depths), LENGTH) / 2
    if edition.year > 14:
        limit = least(half, edition.length(200, 8))
        return [w.let(clause, "Two layers within the shallowest beam", "s_j,max", limit, LENGTH)]
    fc = max(each.fc for panels in joints for each in panels)
    return [w.let(clause, "Half the shallowest beam", "s_j,max", half, LENGTH), _by_least_area(s, fc, w)]


def _is_exempt(s: Subject, panels: Panels) -> bool:
    """With no earthquake, the building is taken to be outside categories D to F. 318-14's exemption is not used."""
    if s.column.inputs.frame is not None or (s.loads.seismic == 1).any() or Edition.of(s.code).year == 14:
        return False
    return len(panels) == 2 and all(each.is_confined for each in panels)


def _by_least_area(s: Subject, fc: float, w: Workings) -> Symbol:
    """15.4.2 of 318-14, in the direction that has the fewest legs for its width."""
    edition, geometry, cage, tie = Edition.of(s.code), s.section.geometry, s.ties.cage, s.section.tie
    assert tie is not None
    counts = (2, 2) if cage.is_circular else cage.legs
    legs, width = min(zip(counts, (geometry.depth, geometry.width), strict=True), key=lambda pair: pair[0] / pair[1])
    root = sqrt(BareNumber(Symbol("f′_c,j", fc, STRESS), edition.constants.stress_unit))
    stress = greatest(edition.stress(0.062, 0.75) * root, edition.stress(0.35, 50))
    fyt = least(edition.tie_strength(s.section), edition.stress(420, 60_000))
    spacing = Symbol("A_v", legs * tie.area, AREA) * fyt / (stress * Symbol("b_col", width, LENGTH))
    return w.let("15.4.2", "By the least area of the legs", "s_j,v", spacing, LENGTH)


def _hoops(s: Subject, joints: Sequence[Panels], w: Workings) -> Symbol:
    """18.8.3.1 and 18.8.3.2. Whether the column's own end zones are confined is for the seismic check to find."""
    confinement = Symbol("U_sh", max(map(float, hoops.confinement(s, is_highly_loaded(s), Workings()))))
    is_every_head = len(joints) == len(s.column.heads)  # one with no beams given takes this spacing too
    if s.column.inputs.frame == "special" and is_every_head and all(map(_has_four_like_beams, joints)):
        limit = least(2 * s.ties.s_end / confinement, Edition.of(s.code).length(150, 6))
        return w.let("18.8.3.2", "Half the hoops of ℓ_o, with wide beams on four sides", "s_j,o", limit, LENGTH)
    limit = least(s.ties.s_end / confinement, Symbol("s_o,max", float(hoops.widest_at_the_ends(s, Workings())), LENGTH))
    return w.let("18.8.3.1", "As within ℓ_o, by Table 18.7.5.4 and 18.7.5.3", "s_j,o", limit, LENGTH)


def _has_four_like_beams(panels: Panels) -> bool:
    """The relief is only within the shallowest beam, so one spacing can use it only if all are of one depth."""
    beams = [beam for each in panels for beam in each.confining(across=False)]
    return len(beams) == 4 and len({beam.depth for beam in beams}) == 1
