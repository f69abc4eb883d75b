"""Every method that applies, against a set of tested columns."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from calc.errors import InputError
from calc.models.column import Column
from calc.models.laws import ParabolaRectangleLaw, WarnerLaw
from calc.units import Quantity
from colcalc.mechanics import hand_methods
from colcalc.mechanics.members import peak_loads
from colcalc.validation import bounds
from colcalc.validation.specimens import tonnes
from reports.validation.comparisons import ComparedSeries, Comparison

_SHORT = 10  # l/b, up to which the papers call a column short
_BOUNDS = {
    "nonlinear": bounds.ANALYSIS_AGAINST_TESTS,
    "Warner": bounds.ANALYSIS_AGAINST_TESTS,
    "factor R": bounds.FACTOR_R_AGAINST_TESTS,
}


@dataclass(frozen=True)
class Specimen:
    column: Column
    law: WarnerLaw
    eccentricities: dict[str, Any]
    load: float  # tf

    def methods(self) -> Iterator[tuple[str, Callable[[], Quantity]]]:
        column, at = self.column, self.eccentricities
        by_hand: dict[str, Any] = at | {"concrete_law": ParabolaRectangleLaw(peak_stress=self.law.peak_stress)}
        yield "nonlinear", lambda: peak_loads(column, **at, concrete_law=self.law)
        yield "Warner", lambda: peak_loads(column, **at, concrete_law=self.law, shape="cosine")
        yield "Okada", lambda: hand_methods.okada(column, **by_hand).load
        yield "factor R", lambda: hand_methods.aci_reduction_factor(column, **by_hand).load
        if column.plain().length <= _SHORT * column.section.plain().geometry.least_dimension:
            yield "reciprocal load", lambda: hand_methods.bresler_reciprocal(column.section, **by_hand).load
            yield "load contour", lambda: hand_methods.bresler_contour(column.section, **by_hand).load
            yield "Ramamurthy", lambda: hand_methods.ramamurthy(column.section, **by_hand).load


def against_tests(
    group: str, source: str, note: str, tests: Sequence[Specimen], only: Sequence[str] = ()
) -> Iterator[ComparedSeries]:
    cases: dict[str, list[Comparison]] = defaultdict(list)
    for test in tests:
        for method, load in test.methods():
            try:
                if method in only or not only:
                    ours = tonnes(load())
                    cases[method].append(Comparison(test.column.name, test.load, ours, "tf"))
            except InputError:
                continue  # outside the method's scope
    if not only:
        note += (
            " The hand methods use a parabola-rectangle at the same strength. Bresler's and Ramamurthy's ignore "
            f"slenderness, so they are tried only up to l/b = {_SHORT}."
        )
    for number, (method, found) in enumerate(cases.items()):
        held = _BOUNDS.get(method, bounds.HAND_METHOD_AGAINST_TESTS)
        yield ComparedSeries(
            f"{group}: {method}", source, found, "" if number else note, True, group=group, bounds=held
        )
