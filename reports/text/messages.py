"""A result's conditions as sentences."""

from calc.units import UnitSystem
from codes.checking.ties import CHOSEN_TIES, chosen_details
from codes.formulas.workings import Condition
from codes.verdict.outcome import Outcome
from reports.text.numbers import measured
from reports.text.ties import describe_ties


def sentence(condition: Condition, units: UnitSystem) -> str:
    """For any but the chosen ties, which are the column's to describe."""
    values = [measured(value, kind, units) for value, kind in condition.values]
    text = condition.text.format(*values) if values else condition.text
    return f"{condition.clause + ': ' if condition.clause else ''}{text}."


def conditions_of(outcome: Outcome) -> tuple[str, ...]:
    units = outcome.code.units
    return tuple(
        _chosen_ties(outcome) if each.kind == CHOSEN_TIES else sentence(each, units) for each in outcome.conditions
    )


def conditions_but_ties(outcome: Outcome) -> list[Condition]:
    return [each for each in outcome.conditions if each.kind != CHOSEN_TIES]


def messages_of(outcome: Outcome) -> tuple[str, ...]:
    """The reasons for its status, its warnings, and the conditions that its ties do not show."""
    others = (sentence(each, outcome.code.units) for each in conditions_but_ties(outcome))
    return (*outcome.reasons, *outcome.warnings, *others)


def _chosen_ties(outcome: Outcome) -> str:
    assert outcome.column is not None and outcome.ties is not None
    section = outcome.column.section
    names, name = chosen_details(section, outcome.ties), "spiral" if section.spiral else outcome.code.notation.ties
    listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
    return f"Build the {name} as {describe_ties(outcome)}. Left blank, and chosen here: the {listed}."
