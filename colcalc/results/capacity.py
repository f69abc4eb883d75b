"""What `capacity` returns."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from codes.capacity.column import SpareCapacity
from codes.checking.p_delta import OF_P_DELTA
from codes.formulas.messages import Message
from codes.formulas.workings import NOT_CHECKED
from colcalc.results.column import ColumnResult
from colcalc.results.job import exit_code
from reports.text.messages import conditions_of, reasons_of, sentence
from reports.text.ties import describe_splice


@dataclass(frozen=True, repr=False)
class CapacityResult:
    """A column's spare capacity. Factors have no unit: 1.25 is a quarter more than the given load.

    Attributes:
        factor: The column passes at this factor, and not just above it. It is below 1 if the column fails already, 0 if
            no less load helps, and None if the column is not checked. The search ends at 1000.
        check: The key of the check that sets the limit, such as "bending" or "shear". None if nothing fails.
        case: That check's load case. None for a check of the whole column.
        nonlinear_factor: The factor at which the nonlinear analysis reaches 1, in axial force and bending alone. None
            if it is not solved there, or does not fail.
        grown: What was grown, and what was not.
        messages: What stops the column just above the factor, or why there is no factor.
        conditions: What must be built, or be true, for the factor to hold.
        given: The code's check under the given loads.
        at_factor: The code's check at the factor, with the ties and splice filled in. None if nothing passes.
    """

    name: str
    factor: float | None
    check: str | None
    case: str | None
    nonlinear_factor: float | None
    grown: str
    messages: tuple[str, ...]
    conditions: tuple[str, ...]
    given: ColumnResult
    at_factor: ColumnResult | None

    @classmethod
    def _of(cls, found: SpareCapacity, grown: str) -> "CapacityResult":
        limit, passing = found.beyond, found.passing
        if passing:
            note = f"These are not the given loads: they bear a factor of {found.factor:.3f}. {grown}"
            warnings = (*passing.warnings, *_doubts(found))
            passing = replace(passing, assumptions=(note, *passing.assumptions), warnings=warnings)
        return cls(
            name=found.given.name,
            factor=found.factor,
            check=limit.deciding.topic.key if limit and limit.deciding else None,
            case=limit.case_of(limit.deciding) if limit else None,
            nonlinear_factor=found.nonlinear_factor,
            grown=grown,
            messages=tuple(_messages(found)),
            conditions=tuple(_conditions(found)),
            given=ColumnResult(found.given),
            at_factor=ColumnResult(passing) if passing else None,
        )

    @property
    def status(self) -> str:
        """Under the given loads: "pass", "fail" or "not checked"."""
        return self.given.status

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those under the given loads, and then any more at the factor."""
        more = [text for text in self.at_factor.warnings if text not in self.given.warnings] if self.at_factor else []
        return *self.given.warnings, *(f"At the factor: {text}" for text in more)

    def record(self) -> dict[str, Any]:
        """The result as a plain row."""
        return {
            "Column": self.name,
            "Status": self.status,
            "Factor": self.factor,
            "First to fail": self.check,
            "Its case": self.case,
            "Nonlinear factor": self.nonlinear_factor,
            "Why": " ".join(self.messages),
            "Grown": self.grown,
            "Conditions": " ".join(self.conditions),
            "Warnings": " ".join(self.warnings),
        }

    def __repr__(self) -> str:
        if self.factor is None:
            return f"<CapacityResult {self.name}: not checked>"
        limit = f"limited by {self.check}" if self.check else "and nothing fails"
        return f"<CapacityResult {self.name}: factor {self.factor:.3f}, {limit}>"


def _doubts(found: SpareCapacity) -> Iterator[Message]:
    if found.nonlinear_factor is not None and found.nonlinear_factor < (found.factor or 0):
        text = f"The nonlinear analysis fails before the code's checks do, at a factor of {found.nonlinear_factor:.3f}"
        yield Message(f"{text}. Review the column")


def _messages(found: SpareCapacity) -> Iterator[str]:
    if found.factor is None:
        yield from reasons_of(found.given)
        return
    if found.beyond is None:
        yield f"Nothing fails up to a factor of {found.factor:g}, where the search ends."
        return
    if found.factor == 0:
        yield "No factor up to 1 was found at which the column passes."
    elif found.beyond.status == NOT_CHECKED:
        yield "Above this factor the column cannot be checked."
    yield from reasons_of(found.beyond)
    if found.least_factor:
        yield f"Much less load fails too. The least factor found to pass is {found.least_factor:.3f}."


def _conditions(found: SpareCapacity) -> Iterator[str]:
    yield from conditions_of(found.given)
    if any(each.kind == OF_P_DELTA for each in found.given.conditions):
        yield "P-Δ moments grow faster than the loads, so a factor above 1 is too high. Analyse the frame again at it."
    if found.passing is None:
        return
    stated = {each.kind for each in found.given.conditions}
    yield from (sentence(each, found.given.code.units) for each in found.passing.conditions if each.kind not in stated)
    if found.given.ties and found.given.ties.is_existing:
        return
    splice = describe_splice(found.given)
    yield "The ties stay as they are for the given loads." + (f" So does the splice: {splice}." if splice else "")


@dataclass(frozen=True, repr=False)
class JobCapacityResult:
    """A job's spare capacity: its columns in order, and by name as `result["C1"]`."""

    columns: tuple[CapacityResult, ...]
    faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()

    def __iter__(self) -> Iterator[CapacityResult]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def __getitem__(self, key: str | int) -> CapacityResult:
        return self.columns[key] if isinstance(key, int) else {each.name: each for each in self}[key]

    @property
    def factor(self) -> float | None:
        """The least factor of any column. None if one is not checked, as its factor may be less."""
        factors = [each.factor for each in self if each.factor is not None]
        return min(factors) if len(factors) == len(self) else None

    @property
    def exit_code(self) -> int:
        """As for `run`, under the given loads."""
        return exit_code({each.status for each in self}, self.faults)

    def records(self) -> list[dict[str, Any]]:
        """A plain row for each column: `pandas.DataFrame(result.records())`."""
        return [each.record() for each in self]

    def __repr__(self) -> str:
        least = "not all checked" if self.factor is None else f"least factor {self.factor:.3f}"
        return f"<JobCapacityResult: {len(self)} columns, {least}>"
