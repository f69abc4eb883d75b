"""The nonlinear analysis of a column on a code's terms: its imperfections, laws and creep."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calc.arrays import Array, take_worst
from calc.geometry.geometry import Geometry
from calc.member.equations import SlenderMember
from calc.member.peak import PeakState, find_peak
from calc.member.shapes import DeflectedShape, segments
from calc.section.capacity import solve_rays
from calc.section.response import SectionModel
from calc.section.turning import trial_offsets, turn_to_face

_NEARLY_WEAKEST = 1.03


@dataclass(frozen=True)
class Trials:
    """Load cases with an imperfection or minimum moment put in; a case may have several rows."""

    cases: Array
    labels: Array
    ends: Array
    turns: Array | None = None  # of a round cage

    @classmethod
    def gather(cls, variants: Iterable[tuple[str, Array, Array]]) -> "Trials":
        """The trials from (label, end moments, the cases that need them)."""
        cases, labels, ends = [np.empty(0, int)], [], [np.empty((2, 2, 0))]
        for label, moments, needed in variants:
            cases.append(np.flatnonzero(needed))
            labels += [label or "as given"] * len(cases[-1])
            ends.append(moments[..., needed])
        return cls(np.concatenate(cases), np.array(labels, dtype=object), np.concatenate(ends, axis=-1))

    def at_each_turn(self, geometry: Geometry) -> "Trials":
        """For a round cage, each row once for each turn that is tried."""
        if not geometry.is_round:
            return self
        (larger_end,) = take_worst(np.hypot(*self.ends), self.ends)
        offsets = trial_offsets(geometry)
        turns = (turn_to_face(geometry, larger_end) + offsets[:, None]).ravel()
        cases, labels, ends = (np.tile(each, len(offsets)) for each in (self.cases, self.labels, self.ends))
        return Trials(cases, labels, ends, turns)

    @property
    def uniform(self) -> Array:
        """The rows whose moments are the same all along, within 2 %."""
        size = np.hypot(*self.ends).max(axis=0)
        return np.hypot(*(self.ends[:, 0] - self.ends[:, 1])) <= 0.02 * size


@dataclass(frozen=True)
class PeakAnalyses:
    """Columns loaded to their peaks. `rows` are their trials; one analysed with and without creep stands twice."""

    member: SlenderMember
    peak: PeakState
    rows: Array


@dataclass(frozen=True)
class AnalysisBasis:
    """What the member methods start from. Only cases in compression have trials."""

    model: SectionModel
    P: Array
    creep: Array
    lengths: Array  # of the pin-ended column that stands for this one, for Mx and My
    trials: Trials
    framed_lengths: Array  # k·l with sway, for a method that allows for sway by itself
    unmagnified: Trials  # without the frame's sway magnification, for the same

    @cached_property
    def turned_trials(self) -> Trials:
        return self.trials.at_each_turn(self.model.geometry)

    def member(self, shape: DeflectedShape, rows: Array | slice = slice(None)) -> SlenderMember:
        """The column under the given rows of `turned_trials`."""
        trials = self.turned_trials
        cases, turns = trials.cases[rows], None if trials.turns is None else trials.turns[rows]
        P, ends = self.P[cases], trials.ends[..., rows]
        return SlenderMember.loaded(self.model, shape, self.lengths, P, ends, creep=self.creep[cases], turns=turns)

    def analyse(self, shape: DeflectedShape, rows: Array) -> PeakAnalyses:
        """The peak loads of the rows with creep; and before it, for those that may then be the weakest of their case.

        Creep passes load to the bars, which can strengthen a stocky column. Its load may come before the creep.
        """
        cases, member = self.turned_trials.cases[rows], self.member(shape, rows)
        crept = find_peak(member)
        # Before creep the column deflects less, so it is no weaker than its sections under the crept moments.
        forces = member.on_cage(critical_forces(member, crept.planes))
        sections = solve_rays(self.model, forces.reshape(3, -1)).factor.reshape(forces.shape[1:])
        floor = np.nan_to_num(sections.min(axis=0))

        def lowest(values: Array) -> Array:
            by_case = np.full(len(self.P), np.inf)
            np.fmin.at(by_case, cases, values)
            return by_case[cases] * _NEARLY_WEAKEST

        likely = (floor <= lowest(floor)) | (crept.factor <= lowest(crept.factor))
        likely &= floor <= lowest(crept.factor)
        geometry = self.model.geometry
        if not (geometry.is_doubly_symmetric or geometry.is_round):  # the stronger sense may have the lower φ
            likely |= floor <= crept.factor
        again = rows[likely & (self.creep[cases] > 0)]
        fresh = find_peak(replace(self.member(shape, again), stretch=np.ones(len(again))))
        both = np.concatenate([rows, again])
        stretch = np.append(1 + self.creep[cases], np.ones(len(again)))
        return PeakAnalyses(replace(self.member(shape, both), stretch=stretch), PeakState.join([crept, fresh]), both)

    @cached_property
    def integrated(self) -> PeakAnalyses:
        return self.analyse(segments(), np.arange(len(self.turned_trials.cases)))


def critical_forces(member: SlenderMember, planes: Array) -> Array:
    """Total forces (3, place, case) for a load factor of one: at both ends, and where it bends most between them."""
    forces = member.unit_forces(planes)
    if forces.shape[1] == 1:
        return forces
    strained = member.model.geometry.peak_strain(member.on_cage(planes).reshape(3, -1)).reshape(planes.shape[1:])
    between = forces[:, 1 + strained[1:-1].argmax(axis=0), np.arange(len(member))]
    return np.stack([forces[:, 0], between, forces[:, -1]], axis=1)
