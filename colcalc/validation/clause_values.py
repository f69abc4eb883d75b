"""A code's intermediate values by name, as its clauses computed them."""

from collections.abc import Sequence
from typing import Any

from calc.models.column import Column
from calc.models.load import Load, plain_loads
from codes.checking.subject import Subject
from codes.checking.utilisation import DesignSection, assess
from codes.formulas.workings import Workings
from codes.register import CODES, design_code


def clause_values(column: Column, load: Load, code: str, units: str = "SI", **options: Any) -> dict[str, float]:
    """The values that the clauses give for one load, in N and mm.

    Keys are as printed, such as "x.P_c"; a value is there even if its branch was not printed.
    """
    data = column.plain()
    found = assess(DesignSection.for_column(design_code(code, units, options), data.section), data, plain_loads([load]))
    return {
        name: float(symbol)
        for w in (found.demand_workings, found.strength_workings)
        for name, symbol in w.values.items()
    }


def subject_of(column: Column, loads: Sequence[Load], code: str, units: str = "SI", **options: Any) -> Subject:
    return design_code(code, units, options).subject(column.plain(), plain_loads(loads))


def check_values(s: Subject, key: str) -> dict[str, float]:
    """As `clause_values`, for one check; if it goes by case, for the first."""
    topic = next(topic for topic in CODES[s.code.name].topics if topic.key == key)
    assert topic.work is not None
    w = Workings(len(s.loads) if topic.by_case else 1)
    topic.work(s, w)
    return {name: float(symbol) for name, symbol in w.values.items()}
