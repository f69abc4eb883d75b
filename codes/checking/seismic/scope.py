"""Which columns and cases a seismic check takes."""

from collections.abc import Sequence

import numpy as np

from calc.plain import AXES, LoadTable
from calc.units import LENGTH
from codes.checking.p_delta import is_p_delta
from codes.checking.seismic.ends import (
    END_NAMES,
    HEAD,
    hides_a_wall,
    is_in_the_frame,
    is_set_out_from_a_wall,
    joints_at,
)
from codes.checking.shear_webs import ring_in, webs_in
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol
from codes.formulas.workings import FAIL, OURS, WARNING, Workings

_ONE_CLEAR_HEIGHT = 0.75  # of Length: a deeper beam explains so much, and no more
_USUAL_FLOOR = 0.25  # of the storey: a deeper one may well be a floor and a low wall


def obstacle(s: Subject, frames: Sequence[str]) -> str | None:
    """Why the column's seismic design cannot be checked, if it cannot. `frames` are those that the code checks."""
    frame = s.column.inputs.frame
    if frame not in frames:
        return f"Seismic design is not checked: under {s.code.name}, Frame may be {' or '.join(frames)}, not {frame}"
    if len(s.section.geometry.rings) > 1 or not ((s.ties.cage.takes_legs and webs_in(s)) or ring_in(s)):
        return "Seismic design is only for solid sections with their bars in a rectangle or a circle"
    if s.section.tie is None:
        return "Seismic design needs the hoops. Give Tie"
    if frame != "ordinary" and min(s.column.lengths) < _ONE_CLEAR_HEIGHT * s.column.length:
        return "Length x or y is much less than Length, so it may hinge between its ends. Enter each part as a column"
    if not s.loads.seismic_cases.any():
        return "Frame is given, but no case includes earthquake. Set Seismic to yes for those that do"
    return None


def warn_if_taken_as_braced(s: Subject, clause: str, w: Workings) -> None:
    braced = "A moment frame usually sways, but Sway x and Sway y are blank, so it is checked as braced. Set them"
    w.find(WARNING, clause, braced, not {"sway_x", "sway_y"} & s.column.given and not is_p_delta(s.code))


def refuse_plain_bars(s: Subject, w: Workings) -> None:
    """With couplers or no splice, no check of bond would notice them."""
    text = "A seismic frame needs ribbed bars, and a bar marked R is plain. If it is ribbed, write Ø"
    w.find(FAIL, OURS, text, s.has_plain_bars)


def stipulate_for_the_column_below(s: Subject, w: Workings) -> None:
    """Its own check knows nothing of the hinge that stands on it."""
    feet = (foot for foot in s.column.feet if foot.beyond and foot.beyond.section)
    unframed = [foot for foot in feet if not is_in_the_frame(s.column, foot.beyond)]
    with w.at(tuple(place for foot in unframed for place in foot.places)):
        text = "The column below is not checked in this Frame. It must carry this one's hinge, with the joint between"
        w.stipulate("the column below", "", text, cases=bool(unframed))


def stipulate_if_captive(s: Subject, w: Workings) -> None:
    """Zones and splices are set out from the floor, but a wall may put the lower hinge well above it."""
    text = (
        "Its Length is well short of its storey. If a wall holds its lower part, set out its end zones and any splice "
        f"from the top of that wall, and continue the end zone's {s.code.notation.ties} down to the floor"
    )
    w.stipulate("set out from the wall", OURS, text, cases=is_set_out_from_a_wall(s.column))
    text = (
        "The {} that Length leaves of its storey is taken as the floor's depth, so no wall may hold the column. If one "
        "does, give the beams at its head on Joints"
    )
    for head in (head for head in s.column.heads if not (head.floor.has_beams or hides_a_wall(head, head.height))):
        with w.at(head.places):
            is_deep = head.depth > _USUAL_FLOOR * head.height + 1e-3
            w.stipulate("no wall beside it", OURS, text, Symbol("", head.depth, LENGTH), cases=is_deep)


def stipulate_against_flat_slabs(s: Subject, w: Workings) -> None:
    """The rules for a ductile frame are for one with beams. Joints, or else Beams Mn at a head, may say it has none."""
    for end, name in enumerate(END_NAMES):
        joints, bare = [joint for joint in joints_at(s.column, end) if end == HEAD or joint.beyond], []
        for about, framing in enumerate(s.column.framing):
            given = [joint.floor.beams[about] for joint in joints] or [None]
            if () in given or (None in given and end == HEAD and framing.beams and not framing.beams[HEAD]):
                bare.append(f"M{AXES[about]}")
        text = (
            f"No beams bend it in {' or '.join(bare)} at its {name}. The rules do not cover a frame of flat slabs, so "
            "the slab there must not be relied on to resist earthquake"
        )
        w.stipulate("no frame of flat slabs", OURS, text, cases=bool(bare))


def cases_taken(loads: LoadTable) -> str:
    """The assumption about which cases are seismic."""
    if not np.any(loads.seismic == 1):
        return "No case is marked Seismic, so each unmarked one is taken to include earthquake."
    return f"The seismic design takes the cases marked Seismic: {int(np.sum(loads.seismic == 1))} of {len(loads)}."
