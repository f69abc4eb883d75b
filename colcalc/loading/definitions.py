"""The model's own combinations as plain sums of its load cases."""

from collections import Counter
from collections.abc import Mapping
from itertools import product
from math import prod
from typing import TypeAlias

from colcalc.exports.model import Definition

Factors: TypeAlias = dict[str, float]
ENVELOPE = "envelope"
MOST_SUMS = 500  # that one combination may stand for


def expand(name: str, definitions: Mapping[str, Definition], within: tuple[str, ...] = ()) -> list[Factors] | None:
    """One sum, or one for each choice that its envelopes leave. None if it is no sum, as an SRSS is not."""
    definition = definitions.get(name)
    if definition is None:
        return [{name: 1.0}]
    if name in within or definition.how not in ("linearadd", "add", ENVELOPE) or not definition.terms:
        return None
    terms = []
    for part, factor in definition.terms:
        sums = expand(part, definitions, (*within, name))
        if sums is None or factor is None:
            return None
        terms.append([{case: factor * own for case, own in each.items()} for each in sums])
    if definition.how == ENVELOPE:
        return [each for sums in terms for each in sums]
    return list(map(_added, product(*terms))) if prod(map(len, terms)) <= MOST_SUMS else None


def _added(parts: tuple[Factors, ...]) -> Factors:
    total: Counter[str] = Counter()
    for part in parts:
        total.update(part)
    return {case: factor for case, factor in total.items() if factor}


def formula(factors: Mapping[str, float]) -> str:
    terms = (f"{'−' if factor < 0 else '+'} {abs(factor):g} {case}" for case, factor in factors.items())
    return " ".join(terms).removeprefix("+ ")
