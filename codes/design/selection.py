"""The cage for one member, or for several that are to share it; or why there is none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from codes.checking.check import COVER
from codes.checking.interface import DesignCode
from codes.design.bounds import quick_look
from codes.design.cages import DesignMember, OfficeChoices, Reinforcement
from codes.design.governing import obstacle, what_governs
from codes.design.member_design import MemberDesign, with_ties
from codes.design.screens import is_too_small
from codes.design.search import PATIENCE, CageSearch
from codes.formulas.messages import Message
from codes.formulas.workings import NOT_CHECKED
from codes.verdict.column import check_column
from codes.verdict.situations import unfit_loads
from codes.verdict.status import work


@dataclass(frozen=True)
class Selection:
    """What a search found: a design for each member; or with none, what governs.

    It is `refused` if no cage could be checked. Where the members have joints, the `search` is there to go on with.
    """

    fitted: Sequence[MemberDesign] = ()
    messages: tuple[Message, ...] = ()
    refused: bool = False
    search: CageSearch | None = None


def obstacles_to_any_cage(code: DesignCode, member: DesignMember) -> tuple[Message, ...]:
    lacking = (topic for topic in code.lacking_topics() if topic.key not in code.taken_on(member.column))
    unmade = (f"{code.why_lacking(topic)}." for topic in lacking if topic.is_asked(member.column, member.loads))
    if obstacles := tuple(map(Message, (*unfit_loads(member.loads), *code.out_of_scope(member.column), *unmade))):
        return obstacles
    # What these lack is an input, which no cage can mend.
    s, taken_on = code.subject(member.column, member.loads), code.taken_on(member.column)
    topics = [topic for topic in code.topics if topic.key not in taken_on]
    found = (work(topic, s).findings for topic in topics if topic.key == COVER.key or topic.why_refused(s))
    awaited = filter(None, (topic.awaits(s) for topic in topics if topic.awaits))
    return (*(each.message for findings in found for each in findings if each.level == NOT_CHECKED), *awaited)


def select(
    code: DesignCode, members: Sequence[DesignMember], choices: OfficeChoices, most_area: float = math.inf
) -> Selection:
    """The cheapest cage that passes in all the members.

    The members have one size, cover and given ties; the most demanding should be first.
    """
    for member in members:
        if obstacles := obstacles_to_any_cage(code, member):
            return Selection(messages=obstacles, refused=True)
    search = CageSearch(code, members, choices, most_area)
    fitted = search.cheapest()
    if not fitted:
        return _why_none_passes(search)
    trials = [(trial.member, trial.screened, bool(trial.analysed)) for trial in search.trials]
    why = what_governs(search.code, trials, search.choices, search.layouts, fitted[0].cage)
    has_joints = any(member.column.feet for member in members)
    return Selection(
        [replace(each, governed_by=why) for each in fitted], search=search.paused() if has_joints else None
    )


def as_it_is(
    code: DesignCode, member: DesignMember, cage: Reinforcement, choices: OfficeChoices
) -> MemberDesign | None:
    """A member with a cage that was not searched for, if that passes all that a chosen one must."""
    outcome = check_column(code, cage.fitted(member.column), member.loads, ("nonlinear",) if choices.nonlinear else ())
    if outcome.ties is None or obstacle(outcome, choices):
        return None
    return MemberDesign.of(member, with_ties(cage, [outcome.ties]), outcome)


def could_pass(code: DesignCode, member: DesignMember, choices: OfficeChoices, most_area: float = math.inf) -> bool:
    """A quicker look for any cage at all, with the nonlinear analysis of the worst cases only."""
    if obstacles_to_any_cage(code, member) or is_too_small(code, member, choices):
        return False
    return CageSearch(code, [member], choices, most_area).has_any()


def _why_none_passes(search: CageSearch) -> Selection:
    if not search.cages:
        return Selection(messages=(Message("No cage fits within the limits on bar sizes, spacing and steel."),))
    if search.rejected:
        cage, outcome = min(reversed(search.rejected), key=lambda each: len(each[1].reasons))
        summary = f"No cage that is strong enough in bending passes every check. The nearest is {_named(cage)}."
        return Selection(messages=(Message(summary), *outcome.reasons), refused=outcome.status == NOT_CHECKED)
    heaviest = _heaviest(search)
    if heaviest is None:
        return Selection(
            messages=(Message("No cage meets the detailing rules."), *min(search.broken, key=len, default=()))
        )
    member = search.trials[0].member
    outcome = check_column(search.code, heaviest.fitted(member.column), member.loads)
    result = (
        f"utilisation {outcome.utilisation:.3f} in {outcome.governing_case}" if outcome.utilisation else outcome.status
    )
    summary = f"No cage passes at a target of {search.choices.target:g}. The nearest is {_named(heaviest)}: {result}."
    return Selection(messages=(Message(summary), *outcome.reasons), refused=outcome.status == NOT_CHECKED)


def _heaviest(search: CageSearch) -> Reinforcement | None:
    """The heaviest cage of those that meet the detailing rules."""
    for cage in search.cages[::-1][:PATIENCE]:
        if not (broken := quick_look(search.code, search.first, cage.fitted(search.first.column))[1]):
            return cage
        search.broken.append(broken)
    return None


def _named(cage: Reinforcement) -> str:
    if cage.bar == cage.corner:
        return f"{cage.number} × {cage.bar.name}"
    return f"{cage.in_corners} × {cage.corner.name} + {cage.number - cage.in_corners} × {cage.bar.name}"
