"""The joints at a column's foot and head."""

from calc.plain import ColumnData, Joint, Neighbour
from calc.units import LENGTH
from codes.formulas.expressions import Symbol
from codes.formulas.workings import OURS, ValuesOnly, Workings

FOOT, HEAD = 0, 1
END_NAMES = ("foot", "head")
SQUARE_ON = 0.5  # degrees: a column that is turned by less stands square to its neighbour
_NOT_CAPTIVE = 0.85  # of the storey, for the clear length with the floor
_DEEPEST_FLOOR, _LIKELY_FLOOR = 1 / 3, 1 / 6  # of the storey, where no beams are given
_BELOW_SPECIAL = ("ordinary", "intermediate", "gravity")


def joints_at(column: ColumnData, end: int) -> tuple[Joint, ...]:
    return column.heads if end == HEAD else column.feet


def is_in_the_frame(column: ColumnData, other: Neighbour | None) -> bool:
    """Whether a column beyond is designed for its part at a joint: it is new, and has this Frame or a stricter."""
    if other is None or other.is_existing:
        return False
    return other.frame == column.inputs.frame or (other.frame == "special" and column.inputs.frame in _BELOW_SPECIAL)


def beams_are_known(column: ColumnData, end: int, about: int) -> bool:
    """Whether every joint at an end says what beams bend the column about an axis. A foundation has none."""
    joints = joints_at(column, end)
    known = (each.floor.beams[about] is not None or (end == FOOT and each.beyond is None) for each in joints)
    return bool(joints) and all(known)


def axis_beyond(joint: Joint, about: int) -> int | None:
    """The axis about which the beams bend the column beyond; None if its section is not known, or stands askew."""
    beyond = joint.beyond
    if beyond is None or beyond.section is None:
        return None
    quarters = round(beyond.turn / 90)
    is_square_on = abs(beyond.turn - 90 * quarters) <= SQUARE_ON
    return (about + quarters) % 2 if is_square_on or beyond.section.geometry.is_round else None


def hides_a_wall(joint: Joint, storey: float) -> bool:
    """With no beams its depth is what Length leaves of the `storey` under it, which may be too much for a floor."""
    return not joint.floor.has_beams and joint.depth > _DEEPEST_FLOOR * storey + 1e-3


def floor_depth(joint: Joint) -> float:
    """The depth of the floor at a head. It is an estimate, if that of the joint includes a wall."""
    return _LIKELY_FLOOR * joint.height if hides_a_wall(joint, joint.height) else joint.depth


def is_captive(column: ColumnData, clear: Symbol, so: str, w: Workings) -> bool:
    """Whether something other than its floors holds it well short of its storey. `so` is what follows from that."""
    for head in column.heads:
        floor, storey = Symbol("h_floor", floor_depth(head), LENGTH), Symbol("H_storey", head.height, LENGTH)
        if not (fills := clear + floor >= _NOT_CAPTIVE * storey).holds:
            w.test(OURS, "It fills its storey", fills, "yes", f"captive: {so}")
            return True
    return False


def is_set_out_from_a_wall(column: ColumnData) -> bool:
    """Whether its zones and its splice start at the top of a wall, and not at the floor."""
    has_zones = column.inputs.frame not in (None, "ordinary")
    return has_zones and is_captive(column, Symbol("", column.length, LENGTH), "", ValuesOnly())


def above_any_wall(column: ColumnData) -> str:
    """The end of a condition that gives a height above the foot."""
    text = ". If a wall holds its lower part, take any height above the foot from the top of the wall"
    return text * is_set_out_from_a_wall(column)
