"""One column from input to outcome: each check of the code's list, the verdict that they give, and the cross-checks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from calc.arrays import Array
from calc.plain import AXES, ColumnData, LoadTable
from calc.units import UTILISATION
from codes.checking import shear_forces
from codes.checking.bending import under_the_other_sign
from codes.checking.check import SHEAR, Check
from codes.checking.existing import conditions_of_the_steel
from codes.checking.interface import DesignCode
from codes.checking.p_delta import between_its_ends, is_p_delta, sway_in_the_forces
from codes.checking.subject import Subject
from codes.checking.ties import CHOSEN_TIES, Ties, chosen_details
from codes.checking.utilisation import DesignSection, with_worse_axial_force
from codes.formulas.messages import Message, merged_by_place
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS, WARNING, Finding, ValuesOnly
from codes.methods.crosschecks import METHODS, NOT_CONVERGED, CrossChecks
from codes.verdict import situations
from codes.verdict.analysis import OF_THE_ANALYSIS, nonlinear_outcome, topics_of
from codes.verdict.existing import as_assessed, without_a_verdict
from codes.verdict.outcome import CaseOutcomes, Outcome
from codes.verdict.status import CheckFindings, cases_with, column_status, deciding_check, finished_check, work
from codes.verdict.unused_inputs import unused_inputs

_CASES_NAMED = 3


def check_column(
    code: DesignCode, column: ColumnData, loads: LoadTable, methods: Sequence[str] = (), notes: Sequence[str] = ()
) -> Outcome:
    """Makes every check of a column, and gives its outcome. `notes` are assumptions made in reading the loads."""
    obstacles = list(situations.unfit_loads(loads)) or code.out_of_scope(column)
    if reasons := tuple(map(Message, obstacles)):
        return Outcome(column.name, code, NOT_CHECKED, reasons, column=column)

    column = code.assessed(column, loads.cold, ValuesOnly())
    loads = with_worse_axial_force(DesignSection.for_column(code, column.section), column, loads)
    s = code.subject(column, loads, is_cross_checked="nonlinear" in methods)
    topics = map(as_assessed, topics_of(code)) if column.inputs.existing else topics_of(code)
    found, taken_on = [work(topic, s, code.why_lacking) for topic in topics], code.taken_on(column)
    found = [situations.with_fire_cases_tried_cold(each, s) for each in found]
    checks = tuple(finished_check(each, s, each.topic.key in taken_on) for each in found)
    by_case, of_the_column = _findings_that_count(found, checks)
    cases = _cases(s, by_case, methods)
    by_case = sorted([*by_case, *_doubts(s, cases)], key=lambda finding: not finding.buckles)
    messages = [*_merged(by_case, s.loads), *((finding.level, finding.message) for finding in of_the_column)]
    messages += [(WARNING, Message(text)) for text in (*_doubts_about_the_cage(s), *unused_inputs(code, column, loads))]
    messages += [(WARNING, Message(text)) for text in situations.doubts(code, column, loads)]
    provided = {name: value for each in found for name, value in each.provided.items()}
    ties = s.ties if s.ties.is_existing else replace(s.ties, **provided)
    places = [place for foot in column.feet for place in foot.places]
    outcome = Outcome(
        column.name,
        code,
        column_status(checks),
        reasons=tuple(merged_by_place((each for level, each in messages if level in (FAIL, NOT_CHECKED)), places)),
        warnings=tuple(merged_by_place((each for level, each in messages if level == WARNING), places)),
        conditions=tuple(merged_by_place(_conditions(code, s, ties, found, checks), places)),
        assumptions=(
            *_assumptions(code, s),
            *code.assumptions(column, s.loads),
            *situations.assumptions(code, loads),
            *notes,
        ),
        made=checks,
        deciding=deciding_check(found, checks),
        column=column,
        cases=cases,
        ties=ties,
    )
    outcome = situations.with_fire_cases(outcome, loads)
    if limits := code.limits_passed_over(column):
        doubts = tuple(each for each in outcome.warnings if each.kind != OF_THE_ANALYSIS)
        return without_a_verdict(replace(outcome, warnings=doubts), limits)
    return outcome


def with_advice_on_units(outcome: Outcome, loads: LoadTable) -> Outcome:
    """The outcome, with advice if a failing column would pass under the other Units.

    Sizes that are round in one system can just miss the constants of the other, as 6 in does 150 mm.
    """
    other = outcome.column and outcome.status == FAIL and outcome.code.in_likelier_units(outcome.column)
    if not (other and outcome.column and check_column(other, outcome.column, loads).status == PASS):
        return outcome
    advice = f"The code's constants go by Units. With Units set to {other.units.name}, this column would pass."
    return replace(outcome, reasons=(*outcome.reasons, Message(advice)))


def _findings_that_count(
    found: Sequence[CheckFindings], checks: Sequence[Check]
) -> tuple[list[Finding], list[Finding]]:
    """The findings that count: those by case, and those of the column.

    Why a check is left to the engineer goes into its condition.
    """
    by_case, of_the_column = list[Finding](), list[Finding]()
    for each, check in zip(found, checks, strict=True):
        counting = [f for f in each.findings if f.level != NOT_CHECKED or not check.is_elsewhere]
        (by_case if each.topic.by_case else of_the_column).extend(counting)
    return by_case, of_the_column


def _conditions(
    code: DesignCode, s: Subject, ties: Ties, found: Sequence[CheckFindings], checks: Sequence[Check]
) -> Iterator[Message]:
    for each, check in zip(found, checks, strict=True):
        why = next((f.text for f in each.findings if f.level == NOT_CHECKED and f.text), None)
        if check.is_elsewhere and why:
            name = check.topic.title.lower()
            yield Message(f"The engineer must check {name} elsewhere. {why}", kind=f"{name} checked elsewhere")
    if np.any(s.loads.seismic == 1) and s.column.inputs.frame is None:
        why = code.why_no_seismic_design() or "the column has no Frame, so there is no seismic design"
        yield Message(
            f"A case includes earthquake, but {why}. The column must meet any such rules", kind="no seismic design"
        )
    for each in found:
        yield from each.conditions
    yield from conditions_of_the_steel(s.section, code.notation.ties)
    if chosen_details(s.section, ties):
        yield Message("", kind=CHOSEN_TIES)


def _cases(s: Subject, findings: Sequence[Finding], methods: Sequence[str]) -> CaseOutcomes:
    failing, refused = (cases_with(findings, level, len(s.loads)) for level in (FAIL, NOT_CHECKED))
    statuses = np.select([failing, refused], [FAIL, NOT_CHECKED], PASS).astype(object)
    batches = [(cases, _cases_of_a_batch(batch, statuses[cases], methods)) for cases, batch in s.batches()]
    return situations.joined_cases(s.loads, batches)


def _cases_of_a_batch(s: Subject, statuses: Array, methods: Sequence[str]) -> CaseOutcomes:
    found, count = s.assessment, len(s.loads)
    places = np.array([each.place for each in found.demands.sections], dtype=object)
    crosschecks = CrossChecks(s)
    beside = s.code.beside(s.section, s.design.model, found.forces, statuses == PASS, ValuesOnly(count))
    return CaseOutcomes(
        loads=s.loads,
        utilisation=found.utilisation,
        status=statuses,
        design=found.forces,
        place=np.where(np.isfinite(found.utilisation), places[found.place], ""),
        turns=found.turns,
        methods={key: nonlinear_outcome(s) if key == "nonlinear" else METHODS[key].run(crosschecks) for key in methods},
        beside={key: term.value for key, term in beside.items()},
    )


def _doubts(s: Subject, cases: CaseOutcomes) -> Iterator[Finding]:
    if (nonlinear := cases.methods.get("nonlinear")) and not s.code.fails_with_the_analysis:
        weaker = (nonlinear.utilisation > 1) & (cases.utilisation <= 1) & (cases.status != FAIL)
        highest = max(nonlinear.utilisation[weaker].max(initial=0), 1.001)
        text = "The code check passes, but the nonlinear analysis is above 1, at {}. Review the column"
        yield Finding(WARNING, text, weaker, kind=OF_THE_ANALYSIS, values=((float(highest), UTILISATION),))
        unsolved = nonlinear.reasons == NOT_CONVERGED
        yield Finding(WARNING, "The nonlinear analysis did not converge", unsolved, kind=OF_THE_ANALYSIS)
    # Most analysis programs give compression as negative, and a column in tension is spared its slenderness.
    P = s.loads.P
    if P.min() < 0 and -P.min() > P.max():
        text = (
            "The largest axial force is tension. Check the sign of P: compression is positive, unless Axial sign says"
        )
        yield Finding(
            WARNING,
            f"{text} otherwise. Under the other sign the column {under_the_other_sign(s).in_words}",
            P.min() == P,
        )


def _doubts_about_the_cage(s: Subject) -> Iterator[str]:
    ties = s.code.notation.ties
    if s.ties.too_thin and s.section.tie_spacing is None and s.ties.spacing == s.section.end_tie_spacing:
        yield "End tie spacing is too wide even for the middle. Reduce it, or leave it blank."
    elif s.ties.too_thin:
        yield f"Even as close as they can be built, {ties} of this size are not enough. Use larger ones."
    elif s.ties.legs_added and s.section.tie_spacing is not None:
        yield f"At the spacing given, the {ties} need more legs than those that hold the bars. Provide them as drawn."


def _merged(findings: Sequence[Finding], loads: LoadTable) -> Iterator[tuple[str, Message]]:
    """Each message once with its level, naming the first few of its cases."""
    merged: dict[tuple[str, Message], Array] = {}
    for finding in findings:
        key = (finding.level, finding.message)
        merged[key] = merged.get(key, False) | finding.cases
    for (level, message), mask in merged.items():
        if message.text and mask.any():
            named, more = np.split(np.flatnonzero(mask), [_CASES_NAMED])
            cases = tuple(loads.take(named).labels)
            yield level, replace(message, cases=cases, more_cases=len(more), is_of_all_cases=bool(mask.all()))


def _about_the_existing_ties(s: Subject) -> Iterator[str]:
    section, cage, ties = s.section, s.ties.cage, s.code.notation.ties
    yield "The column exists, so nothing is chosen for it. Loads and safety factors are those for new work."
    if section.tie and "fyt" not in section.given:
        yield f"The {ties} are taken as mild steel, and no stronger than the bars. If they are not, give fyt."
    if cage.takes_legs and None in section.legs:
        yield "Where legs are blank, there is the outer hoop alone."


def _assumptions(code: DesignCode, s: Subject) -> Iterator[str]:
    if s.section.is_existing:
        yield from _about_the_existing_ties(s)
    elif s.section.fyt and "fyt" not in s.section.given:
        yield f"The {s.code.notation.ties} are marked R, and so are taken as mild steel. If they are not, give fyt."
    column, loads = s.column, s.loads
    framings = list(
        zip(AXES, between_its_ends(column, is_p_delta(code), code.asks_for("kx_braced")).framing, strict=True)
    )
    analysed = [axis for axis, is_in in zip(AXES, sway_in_the_forces(column, is_p_delta(code)), strict=True) if is_in]
    if analysed:
        moments = " and ".join(f"M_{axis}" for axis in analysed)
        yield f"The analysis is P-delta, so no sway is added to {moments}. The column is checked between its ends."
    if braced := [f"M_{axis}" for axis in AXES if f"sway_{axis}" not in column.given and axis not in analysed]:
        yield f"The frame is braced for {' and '.join(braced)}."
    if pinned := [f"k_{axis}" for axis, f in framings if f.k is None and f.psi is None and f.flexibility is None]:
        yield f"{' = '.join(pinned)} = 1."
    if np.any(loads.transverse & np.isnan(loads.mid_moments)):
        yield "Where a transverse load has no moment given between the ends, that moment is no larger than at an end."
    if column.section.geometry.is_round:
        yield "The cage may stand at any turn, so each place is checked at its worst turn."
    if any(topic.key == SHEAR.key for topic in code.topics):
        yield from shear_forces.assumptions(loads)
