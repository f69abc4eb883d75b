"""The errors that a user can mend."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: where it is, and what to do about it."""

    where: str
    problem: str
    kind: str = field(default="", repr=False, compare=False)  # for code that must tell one from the others

    def __str__(self) -> str:
        return f"{self.where}: {self.problem}" if self.where else self.problem


class InputError(ValueError):
    """Input that cannot be used. `faults` lists every fault found."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class OutputError(OSError):
    """An output that could not be written. Earlier outputs are left as they were."""


class NotSolvedError(ArithmeticError):
    """An analysis that did not reach equilibrium, and so has no number to give."""
