"""The designer's choices, and the constants that several clauses share."""

from collections.abc import Collection
from typing import Annotated

from calc.inputs.entries import Choice, Flag
from calc.units import LENGTH
from codes.checking.options import CodeOptions
from codes.checking.p_delta import FIRST_ORDER, Analysis
from codes.formulas.expressions import Constant

NO_SWAY = 0.04  # Annex E: the greatest stability index
CREEP = 1.6  # the ultimate creep coefficient, for loading at 28 days


class ISOptions(CodeOptions):
    analysis: Analysis = FIRST_ORDER
    reduce_by_k: Annotated[
        bool, Flag("Reduce by k", "IS 456: whether the additional moments take the factor k of 39.7.1.1.")
    ] = True
    least_steel_on: Annotated[
        str,
        Choice(
            "Least steel on",
            "IS 456: the area of which the bars must be 0.8 %. 26.5.3.1 lets an oversized column use what it needs.",
            ("gross area", "area needed"),
        ),
    ] = "gross area"


def mm(length: float) -> Constant:
    return Constant(length, "mm", LENGTH)


def grade_in(table: Collection[int], fck: float) -> int:
    """The grade of a table to use for fck. A strength between two of its grades takes the lower."""
    return max((grade for grade in table if grade <= round(fck, 6)), default=min(table))
