"""The search for the cheapest cage that passes every check.

Cages wait in a queue under a floor on their cost. The first is examined a step further, which raises its floor or
drops it, until one comes first that has passed everything.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from itertools import islice

import numpy as np

from calc.arrays import Array
from calc.inputs.grades import BarSize
from calc.plain import LoadTable
from codes.checking.check import BENDING, COVER, FIRE, JOINT, OF_THE_FIRE_ANALYSIS, SEISMIC, SHEAR
from codes.checking.interface import DesignCode
from codes.checking.laps import bar_strains
from codes.checking.ties import Ties
from codes.design.bounds import CostBound, WeakCages, quick_look
from codes.design.cages import DesignMember, OfficeChoices, Reinforcement, families, layouts
from codes.design.costs import cost_alone
from codes.design.member_design import MemberDesign, with_ties
from codes.design.neighbours import faults_of_the_cage
from codes.design.screens import beyond_ties, is_too_small, shortfall
from codes.formulas.messages import Message
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.methods.crosschecks import NOT_CONVERGED
from codes.verdict.analysis import OF_THE_ANALYSIS
from codes.verdict.column import check_column
from codes.verdict.outcome import Outcome
from codes.verdict.status import work

_OF_COVER = (COVER.key, FIRE.key)
_OF_STRENGTH = (SHEAR.key, SEISMIC.key, JOINT.key)
PATIENCE, _HASTE = 120, 12  # cages that are strong enough in bending but fail otherwise, before giving up
_SCREEN = 5  # cases, to begin with
_HEAVIEST = 6
_CARRIED_OVER, _EASING = 0.6, 1.005  # of the analysis's excess, into a case's target; and the slack on that
_STRAIN_DOUBT = 5e-4
_UNCHECKED = 6  # what a cage that could not be checked counts for: the next seldom can be


class _Stage(IntEnum):
    """How much is known of a cage in the queue."""

    BARS = 0
    FLOOR = 1
    SOME_CASES = 2
    ALL_CASES = 3


@dataclass
class _MemberScreen:
    """A member, with the cases that have stopped or governed a cage so far.

    `targets` are by case. They come down where the nonlinear analysis has been harder than the code.
    """

    member: DesignMember
    targets: Array
    screen: list[int] = field(default_factory=list)
    analysed: list[int] = field(default_factory=list)

    @property
    def screened(self) -> LoadTable:
        return self.member.loads.take(self.screen)

    @property
    def for_fire(self) -> list[int]:
        """The cases without which fire would be judged on other loads: those in fire, and one that is persistent."""
        loads = self.member.loads
        if not any(loads.situation):
            return []
        heaviest = np.lexsort((loads.P, ~loads.is_fire, loads.is_persistent))[-1]
        return [*np.flatnonzero(loads.is_fire).tolist(), int(heaviest)]

    def learn(self, cases: Iterable[int | None]) -> None:
        self.screen += [case for case in dict.fromkeys(cases) if case is not None and case not in self.screen]


class CageSearch:
    """The cages that some members could share, and what is known of each."""

    def __init__(
        self, code: DesignCode, members: Sequence[DesignMember], choices: OfficeChoices, most_area: float = math.inf
    ) -> None:
        if code.fails_with_the_analysis:  # the search makes that check last, as it is the slowest
            code, choices = code.with_options(if_analysis_fails="warn"), replace(choices, nonlinear=True)
        self.code, self.choices, self.members, self.first = code, choices, members, members[0]
        self.trials = [_MemberScreen(member, np.full(len(member.loads), choices.target)) for member in members]
        self.ties = [self.first.tie] if self.first.tie else sorted(choices.ties, key=lambda size: size.diameter)
        self.scale = sum(each.height * each.count for each in members) / self.first.height
        steel = np.array([code.steel_limits(code.subject(each.column, each.loads)) for each in members])
        least, self.most_steel = steel[:, 0].max() * (1 - 1e-9), steel[:, 1].min() * (1 + 1e-9)
        self.thinnest: dict[tuple[BarSize, BarSize], BarSize] = {}
        self._bound = CostBound(code, self.first, choices, (0.0, 0.0))
        self._covered: dict[Reinforcement, bool] = {}
        self.layouts = sorted(self._cages(), key=lambda cage: cage.area)
        self.offered = dict.fromkeys(
            cage for cage in self.layouts if cage.area >= least
        )  # others follow, for their ties
        self.cages = [cage for cage in self.offered if cage.area <= most_area * (1 + 1e-9)]
        self.queue: list[tuple[float, int, _Stage, Reinforcement]] = []
        self.pushed, self.failures = 0, WeakCages(self.first.column)
        self.strong: set[Reinforcement] = set()  # on the cases screened so far
        self.is_narrowed = False
        self.broken: list[list[Message]] = []
        self.rejected: list[tuple[Reinforcement, Outcome]] = []
        self.unmended: set[tuple[str, str]] = set()  # the checks and clauses that a cage failed with the best of ties
        self.crushed = 0  # further cages, rejected for those with no whole check
        self.is_too_small = False  # for its shear, with any cage
        self.sound: dict[Reinforcement, Reinforcement] = {}  # with the ties that all its members need
        self.needed: dict[Reinforcement, list[Ties]] = {}  # by member; perhaps for some of the cases only
        self.on_all: set[Reinforcement] = set()  # those whose ties are for every case
        self.chosen: Reinforcement | None = None  # the cheapest, with its spacings still blank
        self.dropped: set[Reinforcement] = set()  # for anything but bending

    def _cages(self) -> Iterator[Reinforcement]:
        """Each layout within the code's most steel, with the thinnest tie that its bars may have.

        A thicker tie would draw the bars in, but it is never chosen for that.
        """
        for bar, corner in families(self.choices, self.first.column.section.geometry.is_rectangle):
            family = self.first.sparsest(bar, corner, self.ties[0])
            if next(layouts(self.first.column, family, math.inf, self.most_steel), None):
                family = replace(family, tie=self._bound.thinnest_tie(family, self.ties))
                self.thinnest[bar, corner] = family.tie
                yield from layouts(self.first.column, family, self.choices.max_spacing, self.most_steel)

    def _thinnest(self, cage: Reinforcement) -> Reinforcement:
        return replace(cage, tie=self.thinnest[cage.bar, cage.corner], legs=(None, None))

    def _has_cover(self, cage: Reinforcement) -> bool:
        """Whether a cage has its cover with its thinnest tie. A thicker one is not there to give it."""
        if (thinnest := self._thinnest(cage)) not in self._covered:
            s = self.code.subject(thinnest.fitted(self.first.column), self.first.loads)
            taken_on = self.code.taken_on(s.column)
            self._covered[thinnest] = not any(
                work(topic, s).status in ((FAIL,) if topic.key in taken_on else (FAIL, NOT_CHECKED))
                for topic in self.code.topics
                if topic.key in _OF_COVER and topic.is_asked(s.column, s.loads)
            )
        return self._covered[thinnest]

    def _thicker(self, cage: Reinforcement, tie: BarSize) -> Reinforcement:
        thinnest = self._thinnest(cage)
        thicker = replace(thinnest, tie=tie)
        if len(cage.counts) != 2 or self.floor.least_legs(thicker) == self.floor.least_legs(thinnest):
            return thicker
        return replace(thicker, legs=self.floor.least_legs(thinnest))  # nor does it spare a leg by moving a bar

    @cached_property
    def floor(self) -> CostBound:
        s = self.code.subject(self.cages[len(self.cages) // 2].fitted(self.first.column), self.first.loads)
        least, greatest = bar_strains(s) if s.assessment.point.solved.all() else (0.0, 0.0)
        return replace(self._bound, strains=(least + _STRAIN_DOUBT, greatest - _STRAIN_DOUBT))

    def _choose_screens(self, cage: Reinforcement) -> None:
        for trial in self.trials:
            loads = trial.member.loads
            worst = np.argsort(-shortfall(self.code, cage.fitted(trial.member.column), loads, 1.0), kind="stable")
            moments = np.abs(loads.end_moments)
            shears = np.nan_to_num(np.abs(loads.shears)) + np.abs(np.diff(loads.end_moments, axis=1))[::-1, 0]
            eccentric = moments.max(axis=(0, 1)) / np.maximum(loads.least_P, 1) - (loads.least_P < 0) * loads.least_P
            extremes = (*shears.argmax(axis=1), eccentric.argmax(), loads.greatest_P.argmax())
            trial.learn(int(case) for case in (*worst[:_SCREEN], *extremes, *trial.for_fire))

    def cheapest(self, patience: int = PATIENCE, any_will_do: bool = False) -> list[MemberDesign] | None:
        if not self.cages:
            return None
        if not self.trials[0].screen:
            self._choose_screens(self.cages[len(self.cages) // 3])
        for cage in self.cages:
            self._push(self.scale * self.floor.of_bars(cage), _Stage.BARS, cage)
        while self.queue and self._setbacks() < patience and not self.is_too_small:
            cost, _, known, cage = heapq.heappop(self.queue)
            if self.failures.cover(cage):
                continue
            if known is _Stage.BARS:
                self._push(self.scale * self.floor.as_detailed(cage), _Stage.FLOOR, cage)
            elif known is _Stage.FLOOR:
                if round(risen := self.scale * self.floor.of(cage), 6) > cost:
                    self.offer_thicker(cage)
                    self._push(risen, known, cage)
                elif not self._is_strong(cage):
                    self._narrow()
                elif not any_will_do and self.gauge(cage):
                    self._push(cost, known, cage)
                elif self._screen(cage) and any_will_do and (fitted := self._confirm(cage, quickly=True)):
                    return fitted
            elif known is _Stage.SOME_CASES:
                if self._is_strong(cage):
                    self._check(cage, _Stage.ALL_CASES)
            elif self._is_strong(cage) and (fitted := self._confirm(cage)):
                self.chosen = cage
                return fitted
        return None

    def paused(self) -> "CageSearch":
        """The search, less what only `cheapest` needs, which is too much to keep for every row of a building."""
        self.dropped.update(cage for cage, _ in self.rejected)
        self.queue, self.layouts, self.rejected, self.broken = [], [], [], []
        return self

    def is_ruled_out(self, cage: Reinforcement) -> bool:
        """Whether a cage is known to fail, or is found to by the quick looks."""
        return cage in self.dropped or self.failures.cover(cage) or not self._is_promising(cage)

    def ties_needed(self, cage: Reinforcement) -> list[Ties] | None:
        """Each member's ties with a cage, if it passes every check but the nonlinear analysis."""
        return self.needed[cage] if cage in self.on_all or self._check(cage, _Stage.ALL_CASES) else None

    def is_confirmed(self, cage: Reinforcement) -> bool:
        """Whether a cage whose ties are known passes the nonlinear analysis too, if that is asked for."""
        return not self.choices.nonlinear or bool(self._confirm(cage))

    def _setbacks(self) -> float:
        rejected = sum(_UNCHECKED if each.status == NOT_CHECKED else 1 for _, each in self.rejected)
        return rejected + self.crushed + len(self.broken) / 2

    def has_any(self) -> bool:
        """Whether any cage passes.

        The heaviest are tried first. If they fail for their weight, as in shear under earthquake, then the lightest.
        """
        if not self.cages:
            return False
        self._choose_screens(self.cages[-1])
        for cage in islice((cage for cage in reversed(self.cages) if not self.failures.cover(cage)), _HEAVIEST):
            if self._is_strong(cage):
                if cage.tie in self.ties[:-2] and self._has_cover(cage):
                    cage = self._thicker(cage, self.ties[-2])
                self.sound[cage] = cage
                if self._confirm(cage, quickly=True):
                    return True
                if self.rejected:
                    break
        if not self.rejected or self.is_too_small:
            return False
        ends = self.rejected[0][0], self.cages[0]  # the heaviest may break a rule of detailing that the lightest meets
        is_hopeless = all(quick_look(self.code, self.first, cage.fitted(self.first.column))[1] for cage in ends)
        return not is_hopeless and bool(self.cheapest(_HASTE, any_will_do=True))

    def _push(self, cost: float, known: _Stage, cage: Reinforcement) -> None:
        self.pushed += 1
        heapq.heappush(self.queue, (round(cost, 6), self.pushed, known, cage))

    def _offer(self, cage: Reinforcement) -> None:
        if cage not in self.offered:
            self.offered[cage] = None
            self._push(self.scale * self.floor.as_detailed(cage), _Stage.FLOOR, cage)

    def offer_thicker(self, cage: Reinforcement) -> None:
        """Offers a cage with the next size of tie, which may cost less if strength has closed up its own."""
        for tie in self.ties[self.ties.index(cage.tie) + 1 :][:1]:
            self._offer(self._thicker(cage, tie))

    def like(self, cage: Reinforcement) -> Reinforcement | None:
        """The cage on offer that has the same bars as another's, and the same size of tie if it may."""
        if (cage.bar, cage.corner) not in self.thinnest or (thinnest := self._thinnest(cage)) not in self.offered:
            return None
        return self._thicker(thinnest, cage.tie) if cage.tie in self.ties[self.ties.index(thinnest.tie) :] else thinnest

    def gauge(self, cage: Reinforcement) -> bool:
        """Finds what the checks ask of the ties round these bars, or of their lap. False if that is nothing new."""
        own = next(trial for trial in self.trials if trial.member is self.first)
        ties = self.ties[self.ties.index(self.thinnest[cage.bar, cage.corner]) :]
        return self.floor.gauge(cage, ties, own.screened) or self.floor.gauge_lap(cage)

    def _screen(self, cage: Reinforcement) -> bool:
        return self._is_promising(cage) and self._check(cage, _Stage.SOME_CASES)

    def _is_promising(self, cage: Reinforcement) -> bool:
        """Whether a cage passes the quick looks. One that is strong enough is offered with thicker ties too."""
        if (cage.tie != self.thinnest[cage.bar, cage.corner] and not self._has_cover(cage)) or not self._is_strong(
            cage
        ):
            return False
        # Settling the ties is slow, and is wasted on a cage that no ties can save.
        if self.unmended & self._beyond_ties(cage, self.trials[0].member, {key for key, _ in self.unmended}):
            self.crushed += 1
            return False
        self.offer_thicker(cage)
        if broken := quick_look(self.code, self.first, cage.fitted(self.first.column))[1]:
            self.broken.append(broken)
        return not broken

    def _is_strong(self, cage: Reinforcement) -> bool:
        """Whether the cage is strong enough in the member that stopped the last cage, on its screen."""
        if cage not in self.strong:
            trial = self.trials[0]
            worst = shortfall(
                self.code, cage.fitted(trial.member.column), trial.screened, trial.targets[trial.screen]
            ).max()
            if worst > 1:
                self.failures.add(cage, float(worst) - 1)
                return False
            self.strong.add(cage)
        return True

    def _narrow(self) -> None:
        """Halves the cages by cost, trying the heaviest of the cheaper half: its failure rules out most others."""
        if self.is_narrowed:
            return
        self.is_narrowed, cages = True, sorted(self.cages, key=self.floor.of_bars)
        while cages := [cage for cage in cages if not self.failures.cover(cage)]:
            half = cages[: len(cages) // 2 + 1]
            place = max(range(len(half)), key=lambda n: half[n].area)
            cages = cages[:place] if self._is_strong(half[place]) else cages

    def _harden(self, trial: _MemberScreen, cases: Iterable[int | None]) -> None:
        """Adds cases to a member's screen, after a cage has failed in a way that the screens did not foresee."""
        trial.learn(cases)
        self.trials.sort(key=lambda each: each is not trial)
        self.strong, self.is_narrowed = set(), False

    def _check(self, cage: Reinforcement, known: _Stage) -> bool:
        """Whether a cage passes every check: on some cases of one member, or on all the cases of all.

        One that does goes back in the queue at its cost.
        """
        if len(self.trials) == 1 and len(self.trials[0].screen) == len(self.first.loads):
            known = _Stage.ALL_CASES
        cost, needed, on_all = 0.0, {}, known is _Stage.ALL_CASES
        for trial in list(self.trials) if on_all else self.trials[:1]:
            member, cases = trial.member, range(len(trial.member.loads)) if on_all else list(trial.screen)
            column = cage.fitted(member.column)
            outcome = check_column(self.code, column, member.loads.take(cases))
            if not self._accept(cage, trial, outcome, cases) or outcome.ties is None:
                return False
            trial.learn(cases[check.case] for check in outcome.checks if check.case is not None)
            needed[id(member)] = outcome.ties
            weight = member.count if on_all else self.scale * self.first.height / member.height
            cost += weight * cost_alone(column, outcome.ties, member.height, self.choices.allowance)
        self.sound[cage] = with_ties(cage, list(needed.values()))
        self._learn_ties(cage, next(iter(needed.values())))
        self._push(cost, known, cage)
        if len(needed) == len(self.members):
            self.needed[cage] = [needed[id(member)] for member in self.members]
        if on_all:
            self.on_all.add(cage)
        return True

    def _accept(self, cage: Reinforcement, trial: _MemberScreen, outcome: Outcome, cases: Sequence[int]) -> bool:
        if not faults_of_the_cage(outcome) and (outcome.utilisation or 0) <= self.choices.target:
            return True
        blamed = [check.case for check in outcome.checks if check.status != PASS or check.topic.key == BENDING]
        self._harden(trial, (cases[case] for case in blamed if case is not None))
        if self._is_strong(cage):
            self.rejected.append((cage, outcome))
            self._learn_what_ties_cannot_mend(cage, trial.member, outcome)
        return False

    def _learn_what_ties_cannot_mend(self, cage: Reinforcement, member: DesignMember, outcome: Outcome) -> None:
        keys = {each.topic.key for each in outcome.checks if each.status == FAIL and each.topic.key in _OF_STRENGTH}
        failed = {fault.clause for fault in faults_of_the_cage(outcome) if fault.clause}
        self.unmended |= {(key, clause) for key, clause in self._beyond_ties(cage, member, keys) if clause in failed}
        self.is_too_small = SHEAR.key in keys and is_too_small(self.code, member, self.choices)

    def _beyond_ties(self, cage: Reinforcement, member: DesignMember, keys: Iterable[str]) -> set[tuple[str, str]]:
        found = ((key, beyond_ties(self.code, cage.fitted(member.column), member.loads, key)) for key in keys)
        return {(key, each.clause) for key, findings in found for each in findings}

    def _learn_ties(self, cage: Reinforcement, ties: Ties) -> None:
        """Updates the floors from the ties that a cage needed, and offers it with more legs.

        Where strength, not detailing, has closed up the ties, another leg may let them open out.
        """
        if self.floor.learn(cage, ties):
            self.queue = [
                (
                    min(cost, round(self.scale * self.floor.of(each), 6)) if known is _Stage.FLOOR else cost,
                    n,
                    known,
                    each,
                )
                for cost, n, known, each in self.queue
            ]
            heapq.heapify(self.queue)
        given = self.first.column.section.legs
        if ties.cage.takes_legs and self.floor.may_open_out(cage, ties):
            for along in (n for n in range(2) if given[n] is None and ties.cage.legs[n] < cage.counts[1 - n]):
                self._offer(replace(cage, legs=(ties.cage.legs[0] + (along == 0), ties.cage.legs[1] + (along == 1))))

    def _confirm(self, cage: Reinforcement, quickly: bool = False) -> list[MemberDesign] | None:
        """Each member's design with this cage; None if it fails.

        It is checked just as `run` will check the new workbook, after the cases that are likeliest to stop it.
        """
        whole, methods, fitted = self.sound[cage], ("nonlinear",) if self.choices.nonlinear else (), {}
        for trial in list(self.trials):
            column, loads = whole.fitted(trial.member.column), trial.member.loads
            every = list(range(len(loads)))
            steps = (
                [(every, ()), (list(trial.screen), methods)]
                if quickly
                else [(trial.analysed[:], methods), (every, methods)]
            )
            for some, used in (step for step in steps if step[0]):
                cases = list(dict.fromkeys([*some, *trial.for_fire]))
                outcome = check_column(self.code, column, loads.take(cases), used)
                if not self._accept(cage, trial, outcome, cases) or not self._analysis_passes(
                    cage, trial, outcome, cases
                ):
                    return None
            fitted[id(trial.member)] = MemberDesign.of(trial.member, whole, outcome)
        return [fitted[id(member)] for member in self.members]

    def _analysis_passes(
        self, cage: Reinforcement, trial: _MemberScreen, outcome: Outcome, cases: Sequence[int]
    ) -> bool:
        if not (outcome.cases and (analysis := outcome.cases.methods.get("nonlinear"))):
            return True
        worst = np.where(analysis.reasons == NOT_CONVERGED, 1 + 1e-9, np.nan_to_num(analysis.utilisation))
        if worst.max() <= 1:
            if in_fire := tuple(warning for warning in outcome.warnings if warning.kind == OF_THE_FIRE_ANALYSIS):
                self.rejected.append((cage, replace(outcome, reasons=in_fire)))
            return not in_fire
        failing = [n for n in np.argsort(-worst)[:_SCREEN] if worst[n] > 1]
        for n in failing:  # more steel may help the analysis more than it helps the code's check
            eased = outcome.cases.utilisation[n] * _EASING / (1 + _CARRIED_OVER * min(worst[n] - 1, 0.5))
            trial.targets[cases[n]] = min(trial.targets[cases[n]], eased)
        trial.analysed += [cases[n] for n in failing if cases[n] not in trial.analysed]
        self._harden(trial, trial.analysed)
        self.failures.add(cage, float(worst.max()) - 1)
        reasons = tuple(warning for warning in outcome.warnings if warning.kind == OF_THE_ANALYSIS)
        self.rejected.append((cage, replace(outcome, reasons=reasons)))
        return False
