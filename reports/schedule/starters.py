"""What the starters of a column ask of the ties of the one below, in which they lap.

Only the upper column's check knows of it, but it is the lower one's cage that is fixed to suit.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from codes.checking.continuity import HOOPS_ALONG_STARTERS, INDEX_ALONG_STARTERS, LINKS_ALONG_STARTERS
from codes.checking.ties import Ties
from codes.formulas.messages import Message

_KINDS = (LINKS_ALONG_STARTERS, HOOPS_ALONG_STARTERS, INDEX_ALONG_STARTERS)


@dataclass(frozen=True)
class StartersAbove:
    """`reach` is how far they go down from the top of the floor."""

    reach: float
    conditions: tuple[Message, ...]

    @classmethod
    def of(cls, reach: float, conditions: Iterable[Message]) -> "StartersAbove | None":
        """From the conditions of the column above. None if they ask nothing of this one."""
        lead = "From the sheet of the column above, to which this is the column below. "
        asked = tuple(replace(each, text=lead + each.text) for each in conditions if each.kind in _KINDS)
        return cls(reach, asked) if asked else None

    @property
    def is_drawn(self) -> bool:
        """Whether all that they ask is a spacing."""
        return all(each.kind != INDEX_ALONG_STARTERS for each in self.conditions)

    def closed_up(self, ties: Ties, floor: float, is_in_the_floor: bool) -> Ties:
        """The ties of the column below, whose head is `floor` under the top of the floor."""
        spacings = [each.values[0][0] for each in self.conditions if each.kind == LINKS_ALONG_STARTERS]
        spacings += [ties.end_spacing for each in self.conditions if each.kind == HOOPS_ALONG_STARTERS]
        if ties.is_existing or not spacings:
            return ties
        spacing = min(spacings)
        if is_in_the_floor and spacing < (ties.joint_spacing or ties.end_spacing):
            ties = replace(ties, joint_spacing=spacing)
        return replace(ties, under_starters=(self.reach - floor, spacing)) if self.reach > floor else ties
