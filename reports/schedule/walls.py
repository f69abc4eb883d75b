"""A captive column, stood on top of the wall that holds it.

The check measures its zones and its splice within its Length. The drawing and the quantities measure from the floor.
"""

from dataclasses import dataclass, replace

from calc.plain import COUPLER, ColumnData, Joint
from calc.units import LENGTH
from codes.checking.seismic.ends import floor_depth, is_captive
from codes.checking.ties import Foot, Lap, Ties, Zone
from codes.formulas.expressions import Symbol
from codes.formulas.messages import Message
from codes.formulas.workings import ValuesOnly

FROM_THE_WALL = "set out from the wall"  # the kind of the check's condition


@dataclass(frozen=True)
class _TiesFromTheFloor(Ties):
    """Ties whose heights include the `wall`. Beside it, they go on as in the end zone."""

    wall: float = 0.0

    def zones(self, height: float) -> list[Zone]:
        checked = replace(self, lap=_raised(self.lap, -self.wall))
        above = [(low + self.wall, high + self.wall, s) for low, high, s in Ties.zones(checked, height - self.wall)]
        (_, top, first), beside = above[0], min(self.spacing, self.end_spacing)
        return [(0.0, top, first), *above[1:]] if first == beside else [(0.0, self.wall, beside), *above]


@dataclass(frozen=True)
class Wall:
    """What a storey has beyond a captive column's Length and its floor. With no floor's depth, that is an estimate."""

    height: float
    is_known: bool

    @classmethod
    def of(cls, column: ColumnData, head: Joint) -> "Wall | None":
        """None if the column fills its storey at this one of its heads."""
        if not is_captive(replace(column, heads=(head,)), Symbol("", column.length, LENGTH), "", ValuesOnly()):
            return None
        depth = floor_depth(head)
        return cls(head.height - depth - column.length, 0 < depth == head.depth)

    def under(self, ties: Ties) -> Ties:
        """The ties and their splices, measured from the floor."""
        if not self.is_known:  # so a hinge or a lap may be anywhere
            laps = (lap.tie_spacing for lap in (ties.lap, *(foot.lap for foot in ties.feet)) if lap)
            closest = min(ties.spacing, ties.end_spacing, *laps, *(ties.under_starters or ())[1:])
            in_the_joint = ties.joint_spacing and min(ties.joint_spacing, closest)
            ties = replace(ties, spacing=closest, end_spacing=closest, joint_spacing=in_the_joint)
        has_couplers = COUPLER in (ties.splice, *(foot.splice for foot in ties.feet))
        return replace(
            _TiesFromTheFloor(**vars(ties), wall=self.height),
            lap=_raised(ties.lap, self.height),
            feet=tuple(map(self._under_the_foot, ties.feet)),
            coupler_levels=tuple(self.height + level for level in ties.coupler_levels or (0.0,) if has_couplers),
        )

    def _under_the_foot(self, foot: Foot) -> Foot:
        starters = foot.starters
        if starters and starters.above:
            starters = replace(starters, above=starters.above + self.height)
        return replace(foot, lap=_raised(foot.lap, self.height), starters=starters)

    def as_drawn(self, condition: Message) -> Message:
        """One of the check's conditions, worded so that the wall is allowed for once, and only once."""
        if condition.kind != FROM_THE_WALL:
            return condition
        otherwise = "If it is held in any other way, do not build it as drawn: ask the engineer"
        if self.is_known:
            text = "It is drawn for a wall that holds its lowest {}. The drawing's heights are from the floor"
            return replace(condition, text=f"{text}, and include that. {otherwise}", values=((self.height, LENGTH),))
        text = (
            "It is drawn for a wall that holds its lower part. The wall's height is not known, as Joints gives no "
            "beams at its head. So set out any splice from the top of the wall, and do not scale the drawing"
        )
        return replace(condition, text=f"{text}. {otherwise}")


def _raised(lap: Lap | None, by: float) -> Lap | None:
    return lap and replace(lap, start=lap.start + by)
