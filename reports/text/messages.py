"""A result's reasons, warnings and conditions as sentences."""

from collections.abc import Iterable

from calc.units import UTILISATION, UnitSystem
from codes.checking.check import FIRE
from codes.checking.ties import CHOSEN_TIES, chosen_details
from codes.formulas.messages import Message, named_places
from codes.formulas.workings import NOT_CHECKED
from codes.verdict.outcome import Outcome
from reports.text.numbers import measured
from reports.text.ties import describe_ties


def sentence(message: Message, units: UnitSystem) -> str:
    """A message as a sentence: its clause, its words and its cases.

    The chosen ties have no words: they are the column's to describe.
    """
    values = [f"{value:.3f}" if kind is UTILISATION else measured(value, kind, units) for value, kind in message.values]
    text = message.text.format(*values) if values else message.text
    if message.cases:
        text += f" ({_cases(message)})"
    if message.places:
        text = f"{text.removesuffix('.')} (at {named_places(message.places, most=None)})"
    stop = "" if text.endswith((".", "?")) else "."
    return f"{message.clause}: {text}{stop}" if message.clause else text + stop


def _cases(message: Message) -> str:
    named = ", ".join(message.cases)
    if not message.more_cases:
        return named
    return "all cases" if message.is_of_all_cases else f"{named} and {message.more_cases} more"


def sentences(messages: Iterable[Message], units: UnitSystem) -> tuple[str, ...]:
    return tuple(sentence(each, units) for each in messages)


def reasons_of(outcome: Outcome) -> tuple[str, ...]:
    return sentences(outcome.reasons, outcome.code.units)


def warnings_of(outcome: Outcome) -> tuple[str, ...]:
    return sentences(outcome.warnings, outcome.code.units)


def conditions_of(outcome: Outcome) -> tuple[str, ...]:
    units = outcome.code.units
    return tuple(
        _chosen_ties(outcome) if each.kind == CHOSEN_TIES else sentence(each, units) for each in outcome.conditions
    )


def deciding_case_of(outcome: Outcome) -> str:
    """The case of the check that decides; or what that takes, if it is made once for the whole column."""
    check = outcome.deciding
    if check is None or outcome.cases is None or check.topic.by_case or check.status == NOT_CHECKED:
        return outcome.case_of(check) or ""
    if check.topic.key != FIRE.key or not outcome.code.uses_loads_in_fire:
        return "All cases"
    loads = outcome.cases.loads
    names = [label for label, is_fire in zip(loads.labels, loads.is_fire, strict=True) if is_fire]
    if len(names) > 1:
        return f"The {len(names)} fire cases"
    return names[0] if names else "From the cold cases"


def conditions_but_ties(outcome: Outcome) -> list[Message]:
    return [each for each in outcome.conditions if each.kind != CHOSEN_TIES]


def messages_of(outcome: Outcome) -> tuple[str, ...]:
    """The reasons for its status, its warnings, and the conditions that its ties do not show."""
    return sentences((*outcome.reasons, *outcome.warnings, *conditions_but_ties(outcome)), outcome.code.units)


def _chosen_ties(outcome: Outcome) -> str:
    assert outcome.column is not None and outcome.ties is not None
    section = outcome.column.section
    names, name = chosen_details(section, outcome.ties), "spiral" if section.spiral else outcome.code.notation.ties
    listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
    return f"Build the {name} as {describe_ties(outcome)}. Left blank, and chosen here: the {listed}."
