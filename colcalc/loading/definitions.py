"""The model's own combinations as plain sums of its load cases."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import product
from math import prod
from typing import TypeAlias

from colcalc.exports.model import CombinationDefinition

Factors: TypeAlias = dict[str, float]
ENVELOPE = "envelope"
MOST_SUMS = 500  # that one combination may stand for
_TERM = re.compile(r"([-+−]?)\s*(\d*[.,]?\d+)?\s*[*×·]?\s*([^\W\d][\w ]*)")


def expand(
    name: str,
    definitions: Mapping[str, CombinationDefinition],
    spectra: Collection[str] = (),
    ranges: Collection[str] = (),
    within: tuple[str, ...] = (),
) -> list[Factors] | None:
    """A combination as sums of load cases: one, or one for each choice that its envelopes leave.

    None if it is no sum, as an SRSS is not. `spectra` have no sign, so their factors add by size. `ranges` have a Max
    and a Min, or steps: the program takes the worse each time that one occurs, so they never cancel.
    """
    definition = definitions.get(name)
    if definition is None:
        return [{name: 1.0}]
    if name in within or definition.how not in ("linearadd", "add", ENVELOPE) or not definition.terms:
        return None
    terms = []
    for part, factor in definition.terms:
        sums = expand(part, definitions, spectra, ranges, (*within, name))
        if sums is None or factor is None:
            return None
        terms.append([{c: own * (abs(factor) if c in spectra else factor) for c, own in each.items()} for each in sums])
    if definition.how == ENVELOPE:
        return [each for sums in terms for each in sums]
    if prod(map(len, terms)) > MOST_SUMS or any(_acts_both_ways(case, terms) for case in ranges):
        return None
    return list(map(_added, product(*terms)))


def _acts_both_ways(case: str, terms: list[list[Factors]]) -> bool:
    signs = [{each[case] > 0 for each in sums if case in each} for sums in terms]
    return sum(map(bool, signs)) > 1 and len(set().union(*signs)) > 1


def _added(parts: tuple[Factors, ...]) -> Factors:
    total: Counter[str] = Counter()
    for part in parts:
        total.update(part)
    return {case: factor for case, factor in total.items() if factor}


def formula(factors: Mapping[str, float]) -> str:
    terms = (f"{'−' if factor < 0 else '+'} {abs(factor):g} {case}" for case, factor in factors.items())
    return " ".join(terms).removeprefix("+ ")


def terms_in(name: str) -> Factors | None:
    """The factors that a name such as "U2: 1.2D + 1.6 Live" claims, by its words. None unless it is such a sum."""
    text = re.sub(r"^[^:=]*[:=]", "", name)
    terms = [_TERM.fullmatch(part) for part in re.split(r"(?<=\S)\s*(?=[-+−])", text.strip())]
    if not all(terms) or not any(term and term[2] for term in terms):
        return None
    return {t[3]: float((t[2] or "1").replace(",", ".")) * (-1 if t[1] in ("-", "−") else 1) for t in terms if t}
