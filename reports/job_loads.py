"""What the outputs say of a whole job's loads: its combinations, and the loads on its foundations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calc.arrays import Array


@dataclass(frozen=True)
class CombinationFactors:
    """A combination that the job makes from unfactored cases. Its `spectra` act in both senses."""

    name: str
    factors: Mapping[str, float]
    spectra: frozenset[str] = frozenset()


def cases_in(combinations: Sequence[CombinationFactors]) -> list[str]:
    return list(dict.fromkeys(case for each in combinations for case in each.factors))


@dataclass(frozen=True, eq=False)
class FootLoads:
    """The unfactored loads at the foot of one column.

    `forces` are (P, Mx, My, Vx, Vy, T; case), with NaN for one not given. With none, the `remark` says why.
    """

    line: str
    storey: str
    column: str
    member: str = ""
    cases: tuple[str, ...] = ()
    forces: Array | None = None
    remark: str = ""

    def withheld(self, why: str) -> "FootLoads":
        return replace(self, cases=(), forces=None, remark=why)


@dataclass(frozen=True)
class Foundations:
    """The foot of each line, and then the columns that are on none. It has no `feet` if no case is unfactored."""

    feet: tuple[FootLoads, ...] = ()
    notes: tuple[str, ...] = ()
