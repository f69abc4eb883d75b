"""A member with the cage that was chosen for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc.plain import ColumnData
from codes.checking.ties import Ties
from codes.design.cages import DesignMember, Reinforcement
from codes.formulas.messages import Message
from codes.formulas.workings import PASS
from codes.verdict.outcome import Outcome


@dataclass(frozen=True)
class MemberDesign:
    """One member with its cage."""

    member: DesignMember
    cage: Reinforcement
    ties: Ties
    utilisation: float | None
    warnings: tuple[Message, ...]
    conditions: tuple[Message, ...] = ()
    governed_by: str = ""  # what ruled out a lighter cage
    status: str = PASS
    reasons: tuple[Message, ...] = ()  # why it does not pass at a joint

    @classmethod
    def of(cls, member: DesignMember, cage: Reinforcement, outcome: Outcome) -> "MemberDesign":
        assert outcome.ties is not None
        found = outcome.ties, outcome.utilisation, outcome.warnings, outcome.conditions
        return cls(member, cage, *found, status=outcome.status, reasons=outcome.reasons)

    @property
    def column(self) -> ColumnData:
        return self.cage.fitted(self.member.column)


def with_ties(cage: Reinforcement, needed: Sequence[Ties]) -> Reinforcement:
    """The cage with the closest spacings and the most legs of those needed."""
    spacing, at_the_ends = min(each.spacing for each in needed), min(each.end_spacing for each in needed)
    legs = [max(each.cage.legs[along] for each in needed) if needed[0].cage.takes_legs else None for along in range(2)]
    return replace(
        cage, legs=(legs[0], legs[1]), spacing=spacing, end_spacing=at_the_ends if at_the_ends < spacing else None
    )
