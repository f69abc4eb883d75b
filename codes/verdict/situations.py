"""Design situations in a verdict: the batches' results joined, the fire cases put back, and what the sheet says."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from calc.arrays import Array, gathered
from calc.inputs.names import Common, Verbatim
from calc.plain import ACCIDENTAL, ColumnData, LoadTable
from codes.checking.check import FIRE, Check
from codes.checking.interface import DesignCode
from codes.checking.rules import may_be_seismic
from codes.checking.subject import DESIGN_SECTION, Subject
from codes.checking.utilisation import with_worse_axial_force
from codes.formulas.expressions import Symbol
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS, Workings
from codes.methods.crosschecks import MethodOutcome
from codes.verdict.outcome import CaseOutcomes, Outcome
from codes.verdict.status import CheckFindings, cases_with, work

_NAMED = 12
_NOT_COLD = "A fire case is not checked cold"


def _named(loads: LoadTable, cases: Array) -> str:
    labels = loads.take(np.flatnonzero(cases)).labels
    return ", ".join(labels[:_NAMED]) + (f" and {len(labels) - _NAMED} more" if len(labels) > _NAMED else "")


def unfit_loads(loads: LoadTable) -> Iterator[str]:
    """Reasons why no column can be checked for these loads."""
    if not len(loads):
        yield "The column has no load cases."
    elif loads.is_fire.all():
        yield f"The column has only fire cases: {_named(loads, loads.is_fire)}. Give its persistent cases too."
    elif (both := loads.is_fire & (loads.seismic == 1)).any():
        yield f"A fire case includes earthquake, and so would not be checked for it: {_named(loads, both)}. Change one."


def assumptions(code: DesignCode, loads: LoadTable) -> Iterator[str]:
    if loads.is_accidental.any():
        yield Common(code.accidental_basis())
    if loads.is_fire.any():
        use = "which serve only the check in fire"
        unused = f"which are only tried on the cold column, as the fire tables of {code.name} take no load"
        use = use if code.uses_loads_in_fire else unused
        yield Verbatim(f"Fire cases, {use}: {_named(loads, loads.is_fire)}.")


def doubts(code: DesignCode, column: ColumnData, loads: LoadTable) -> Iterator[str]:
    if code.when_accidental() is None or not loads.is_accidental.any():
        return
    if (shaken := loads.is_accidental & may_be_seismic(column, loads)).any():
        yield (
            f"Earthquake is not accidental, so the persistent factors are kept for {_named(loads, shaken)}. "
            "If a case has no earthquake, set its Seismic to no."
        )
    if not loads.is_persistent.any():
        yield "The column has no persistent case. Check Situation."


def with_fire_cases_tried_cold(found: CheckFindings, s: Subject) -> CheckFindings:
    """The check in fire, which cannot pass unless even the cold column is shown to carry every fire case.

    No table looks at shear or torsion, and some take no load at all.
    """
    if found.topic.key != FIRE.key or found.status != PASS or s.loads_in_fire is None:
        return found
    loads = replace(s.loads_in_fire, situation=np.full(len(s.loads_in_fire), ACCIDENTAL, dtype=object))
    loads = with_worse_axial_force(s.design, s.column, loads)
    cold = replace(s, loads=loads, loads_in_fire=None, trial_ties=s.ties, kept={DESIGN_SECTION: s.design})
    code, w = cast(DesignCode, s.code), Workings()
    for topic in (topic for topic in code.topics if topic.by_case and topic.work):
        tried, name = work(topic, cold), topic.title.lower()
        w.conditions += tried.conditions
        if tried.status == PASS:
            continue
        cases = _named(loads, cases_with(tried.findings, tried.status, len(loads)))
        why = next((each for each in tried.findings if each.level == tried.status == NOT_CHECKED and each.text), None)
        advice = why.text if why else "Check its Situation and its forces"
        values = [Symbol("", *each) for each in why.values] if why else []
        if tried.status == NOT_CHECKED and topic.key in code.taken_on(s.column):
            text = f"The engineer must check {name} elsewhere under a fire case, {cases}. {advice}"
            w.stipulate(f"{name} checked elsewhere", "", text, *values)
            continue
        words = "fails" if tried.status == FAIL else "cannot be checked"
        text = f"Fire is not checked: even the cold column {words} in {name} under a fire case, {cases}. {advice}"
        w.find(NOT_CHECKED, "", text, values=values)
        return CheckFindings(found.topic, w.findings)
    return replace(found, conditions=[*found.conditions, *w.conditions])


def joined_cases(loads: LoadTable, batches: Sequence[tuple[Array, CaseOutcomes]]) -> CaseOutcomes:
    """The results for all of `loads`, from those of each batch with its cases' numbers. Fire cases are in no batch."""
    count, numbers, parts = len(loads), [cases for cases, _ in batches], [part for _, part in batches]
    if len(numbers[0]) == count:
        return replace(parts[0], loads=loads)

    def joined(arrays: Sequence[Array | None], blank: object = np.nan) -> Array:
        pairs = zip(numbers, arrays, strict=True)
        return gathered(count, [(cases, array) for cases, array in pairs if array is not None], blank)

    def by_key(tables: Sequence[Mapping[str, Array]]) -> dict[str, Array]:
        keys = dict.fromkeys(key for table in tables for key in table)
        return {key: joined([table.get(key) for table in tables]) for key in keys}

    def method(found: Sequence[MethodOutcome]) -> MethodOutcome:
        kinds = {name: kind for each in found for name, (_, kind) in each.values.items()}
        values = by_key([{name: array for name, (array, _) in each.values.items()} for each in found])
        extended = [each.extended for each in found]
        return MethodOutcome(
            joined([each.utilisation for each in found]),
            joined([each.capacity for each in found]),
            joined([each.reasons for each in found], _NOT_COLD),
            {name: (array, kinds[name]) for name, array in values.items()},
            None if all(each is None for each in extended) else joined(extended, False),
        )

    design = joined([part.design for part in parts])
    design[0, loads.is_fire] = loads.P[loads.is_fire]
    return CaseOutcomes(
        loads=loads,
        utilisation=joined([part.utilisation for part in parts]),
        status=joined([part.status for part in parts], NOT_CHECKED),
        design=design,
        place=joined([part.place for part in parts], ""),
        turns=joined([part.turns for part in parts], 0.0),
        methods={key: method([part.methods[key] for part in parts]) for key in parts[0].methods},
        beside=by_key([part.beside for part in parts]),
    )


def with_fire_cases(outcome: Outcome, loads: LoadTable) -> Outcome:
    """An outcome of the cold cases, with the fire cases back in their places. They have the fire check's status."""
    if outcome.cases is None or not loads.is_fire.any():
        return outcome
    cold = np.flatnonzero(~loads.is_fire)

    def renumbered(check: Check) -> Check:
        return replace(
            check,
            case=None if check.case is None else int(cold[check.case]),
            failing_cases=tuple(int(cold[case]) for case in check.failing_cases),
            peak_load_cases=tuple(int(cold[case]) for case in check.peak_load_cases),
        )

    cases = joined_cases(loads, [(cold, outcome.cases)])
    cases.status[loads.is_fire] = next(check.status for check in outcome.made if check.topic.key == FIRE.key)
    deciding = outcome.deciding and renumbered(outcome.deciding)
    return replace(outcome, cases=cases, made=tuple(map(renumbered, outcome.made)), deciding=deciding)
