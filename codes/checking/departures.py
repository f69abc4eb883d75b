"""Rules of detailing and cover that fail a new column, and are only departures in an existing one.

A rule may use these only if no strength rests on it, or if `existing.py` has taken that strength away.
"""

from collections.abc import Sequence

from calc.units import NUMBER
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies
from codes.formulas.expressions import Inequality, Symbol, Term, greatest
from codes.formulas.workings import FAIL, PASS, Workings

DEPARTURE = "departures from the code"  # a kind of condition


def require_detail(
    s: Subject, clause: str, text: str, rule: Inequality, otherwise: str, w: Workings, remedy: MoreTies | None = None
) -> None:
    """Checks a rule that has the column's own figure on its left, and the limit on its right."""
    if not s.section.is_existing:
        w.require(clause, text, rule, otherwise, remedy)
    elif not w.test(clause, text, rule, PASS, "departure").all():
        depart(clause, otherwise.partition(". ")[0], rule.left, rule.right, w)


def depart(clause: str, what: str, found: Term, limit: Term, w: Workings) -> None:
    """Records a departure, with the column's figure and the code's."""
    kind = found.kind if isinstance(found, Symbol) else NUMBER
    figures = (Symbol("", each.value, kind) for each in (found, limit))
    w.stipulate(DEPARTURE, clause, f"Departure. {what}: {{}}, against a limit of {{}}", *figures)


def judge_cover(
    s: Subject, clause: str, covers: Sequence[tuple[Symbol, Symbol]], otherwise: str, w: Workings, cited: str = ""
) -> Symbol | None:
    """The utilisation of the worst of `covers`, each as needed and as found. A departure has none, which would fail."""
    U = w.let(cited or clause, "Utilisation", "U_c", greatest(*(needed / found for needed, found in covers)))
    is_thin = bool((U > 1).holds)
    if is_thin and s.section.is_existing:
        needed, found = max(covers, key=lambda pair: float(pair[0] / pair[1]))
        depart(clause, otherwise, found, needed, w)
        w.remark(clause, "The column exists, so this is a departure, and does not fail it.")
        return None
    w.find(FAIL, clause, otherwise, is_thin)
    return U
