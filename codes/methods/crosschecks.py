"""The other methods, put on the design code's footing so that they can stand beside its verdict."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from calc.arrays import Array, take_worst, worst_rows
from calc.errors import InputError
from calc.member.shapes import cosine
from calc.plain import ColumnData
from calc.section.capacity import solve_rays
from calc.section.curves import UniaxialCurves
from calc.section.turning import rotated, trial_offsets, turn_to_face
from calc.units import FORCE, NUMBER, QuantityKind
from codes.checking.nonlinear import PeakAnalyses, Trials, critical_forces
from codes.checking.planes import PrincipalAxes
from codes.checking.utilisation import Assessment
from codes.formulas.workings import NOT_CHECKED
from codes.methods import bresler, okada, ramamurthy, reduction_factor

NOT_CONVERGED = "The solution did not converge"
_WORTH_TRYING = 0.7  # of the worst place's utilisation: a hand method may rank the places otherwise


@dataclass(frozen=True)
class MethodOutcome:
    """One method's results, by case.

    Where `reasons` is not empty the method does not apply, and the numbers are NaN.
    """

    utilisation: Array
    capacity: Array  # the design axial capacity at the load's eccentricities
    reasons: Array
    values: dict[str, tuple[Array, QuantityKind]] = field(default_factory=dict)
    extended: Array | None = None  # the cases that lie beyond the method's own tests

    @property
    def worst(self) -> float:
        """The highest utilisation; NaN if the method applies to no case."""
        return float(np.fmax.reduce(self.utilisation))


@dataclass(frozen=True)
class _NominalFactors:
    """A method's nominal factor on the load, and its φ, for some cases or trials."""

    factor: Array
    phi: Array
    values: dict[str, tuple[Array, QuantityKind]] = field(default_factory=dict)


class CrossChecks:
    def __init__(self, column: ColumnData, assessment: Assessment) -> None:
        self.column, self.assessment = column, assessment
        self.design, self.basis = assessment.design, assessment.demands.basis
        self.model, self.geometry, self.P = self.design.model, column.section.geometry, self.basis.P
        self.cap = self.design.factors(assessment.point)[1]

    @cached_property
    def curves(self) -> UniaxialCurves:
        return UniaxialCurves.of(self.model)

    def _reasons(self, *rules: tuple[Array | bool, str]) -> Array:
        """For each case, the first rule that excludes it."""
        reasons = np.full(len(self.P), "", dtype=object)
        refused = (self.assessment.cases_with(NOT_CHECKED), "The case is not checked")
        for excluded, reason in reversed((refused, *rules)):
            reasons[np.broadcast_to(excluded, reasons.shape)] = reason
        return reasons

    def _outcome(self, reasons: Array, found: _NominalFactors | None, rows: Array) -> MethodOutcome:
        """A method's outcome, from its nominal factors. `rows` gives each case's row of `found`."""
        applies = reasons == ""

        def by_case(values: Array) -> Array:
            return np.where(applies, np.append(values, np.nan)[np.where(applies, rows, -1)], np.nan)

        found = found or _NominalFactors(np.empty(0), np.empty(0))
        factor, phi = by_case(found.factor), by_case(found.phi)
        utilisation = np.maximum(1 / (phi * factor), self.P / self.cap)
        reasons[applies & np.isnan(utilisation)] = NOT_CONVERGED
        values = {name: (by_case(array), kind) for name, (array, kind) in found.values.items()}
        values |= {"nominal_capacity": (factor * self.P, FORCE), "phi": (phi, NUMBER)}
        return MethodOutcome(utilisation, self.P / utilisation, reasons, values)

    def _section_method(
        self, method: Callable[[Array], tuple[Array, dict]], *rules: tuple[Array | bool, str]
    ) -> MethodOutcome:
        utilisation = self.assessment.utilisation
        reasons = self._reasons(
            *rules, (np.isinf(utilisation), "The column buckles"), (utilisation == 0, "There is no load")
        )
        by_place = np.nan_to_num(self.assessment.by_place)
        places, cases = np.nonzero((by_place > _WORTH_TRYING * by_place.max(axis=0)) & (reasons == ""))
        if not len(cases):
            return self._outcome(reasons, None, np.full(len(self.P), -1))
        moments = np.array([demand.moments for demand in self.assessment.demands.sections])[places, :, cases].T
        forces, phi = np.vstack([self.P[cases], moments]), self.assessment.phi_by_place[places, cases]
        if self.geometry.is_round:
            turns = turn_to_face(self.geometry, moments) + trial_offsets(self.geometry)[:, None]
            forces, phi, cases = (np.tile(each, len(turns)) for each in (forces, phi, cases))
            forces = rotated(forces, -turns.ravel())
        factor, values = method(forces)
        return self._outcome(
            reasons, _NominalFactors(factor, phi, values), worst_rows(cases, -factor * phi, len(self.P))
        )

    def _member_method(
        self, trials: Trials, method: Callable[[Array], _NominalFactors], *rules: tuple[Array | bool, str]
    ) -> MethodOutcome:
        tried = np.isin(np.arange(len(self.P)), trials.cases)
        reasons = self._reasons(
            (self.P <= 0, "The column is not in compression"), *rules, (~tried, "The storey buckles")
        )
        rows = np.flatnonzero(reasons[trials.cases] == "")
        if not len(rows):
            return self._outcome(reasons, None, np.full(len(self.P), -1))
        found = method(rows)
        score, place = np.full(len(trials.cases), -np.inf), np.full(len(trials.cases) + 1, -1)
        score[rows], place[rows] = -found.factor * found.phi, np.arange(len(rows))
        return self._outcome(reasons, found, place[worst_rows(trials.cases, score, len(self.P))])

    def _phi_on(self, rays: Array) -> Array:
        """For rays (3, place, row): the φ that weighs each place by how near it is to failure, so it never jumps."""
        point = solve_rays(self.model, np.nan_to_num(rays).reshape(3, -1))
        nominal, phi = (a.reshape(rays.shape[1:]) for a in (point.factor, self.design.factors(point)[0]))
        return (phi * nominal).min(axis=0) / nominal.min(axis=0)

    def _analysed(self, found: PeakAnalyses, rows: Array) -> _NominalFactors:
        """For each of `rows`, the weaker of its analyses."""
        factor = found.peak.factor
        phi = self._phi_on(found.member.on_cage(critical_forces(found.member, found.peak.planes)))
        weakest_first = np.argsort(np.nan_to_num(factor * phi), kind="stable")
        analysed, first = np.unique(found.rows[weakest_first], return_index=True)
        chosen = weakest_first[first][np.searchsorted(analysed, rows)]
        return _NominalFactors(factor[chosen], phi[chosen])

    @cached_property
    def _varies(self) -> Array:
        trials = self.basis.trials
        return np.isin(np.arange(len(self.P)), trials.cases[~trials.uniform])

    def nonlinear(self) -> MethodOutcome:
        return self._member_method(self.basis.turned_trials, lambda rows: self._analysed(self.basis.integrated, rows))

    def warner(self) -> MethodOutcome:
        def analyse(rows: Array) -> _NominalFactors:
            return self._analysed(self.basis.analyse(cosine(), rows), rows)

        uniform_only = (self._varies, "Only for equal eccentricities at both ends")
        return self._member_method(self.basis.turned_trials, analyse, uniform_only)

    def okada(self) -> MethodOutcome:
        trials = self.basis.trials

        def solve(rows: Array) -> _NominalFactors:
            P = self.P[trials.cases[rows]]
            found = okada.at_each_place(self.model, self.basis.lengths, trials.ends[..., rows] / P)
            rays = np.vstack([np.ones(found.load.size), found.eccentricities.reshape(2, -1)])
            phi = self._phi_on(rays[:, None]).reshape(found.load.shape)
            load, phi = take_worst(-found.load * phi, found.load, phi)
            return _NominalFactors(load / P, phi)

        outside = not okada.applies(self.geometry)
        return replace(self._member_method(trials, solve, (outside, okada.SCOPE)), extended=self._varies)

    def aci_reduction_factor(self) -> MethodOutcome:
        trials, column = self.basis.unmagnified, self.column
        axes = PrincipalAxes(self.geometry)
        lengths = np.array(axes.per_plane(list(self.basis.framed_lengths)))
        slenderness = reduction_factor.slenderness(self.geometry, np.array(axes.lengths(column)), lengths)[:, None]
        braced = np.logical_not(axes.per_plane([framing.sway for framing in column.framing]))[:, None]

        def solve(rows: Array) -> _NominalFactors:
            ends = trials.ends[..., rows]
            contraflexure = axes.resolve(ends).prod(axis=1) < 0
            R = reduction_factor.long_column_factor(slenderness, braced & contraflexure).min(axis=0)
            point, _ = self.design.solve(np.vstack([np.tile(self.P[trials.cases[rows]], 2), ends.reshape(2, -1)]))
            R = reduction_factor.with_tension(np.tile(R, 2), self.model, point)
            # R divides the load before the section is checked, so it reduces the axial cap too.
            phi = self.design.reduction(point)
            by_place = [a.reshape(2, -1) for a in (R * point.factor, phi, R)]
            factor, phi, R = take_worst(-by_place[0] * by_place[1], *by_place)
            return _NominalFactors(factor, phi, {"R": (R, NUMBER)})

        outside = bool(slenderness.max() > reduction_factor.GREATEST_SLENDERNESS * (1 + 1e-9))
        return self._member_method(trials, solve, (outside, reduction_factor.SCOPE))

    def bresler_reciprocal(self) -> MethodOutcome:
        def solve(forces: Array) -> tuple[Array, dict]:
            loads = bresler.uniaxial_loads(self.model, forces[2] / forces[0], forces[1] / forces[0])
            values = {name: (load, FORCE) for name, load in zip(("Px", "Py", "Po"), loads, strict=True)}
            return bresler.reciprocal_load(*loads) / forces[0], values

        light = bresler.least_load(self.column.section, self.design.code.specimen) > self.P
        return self._section_method(
            solve, (not self.geometry.is_doubly_symmetric, bresler.SCOPE), (light, "P < 0.1 fc Ag")
        )

    def bresler_contour(self) -> MethodOutcome:
        def solve(forces: Array) -> tuple[Array, dict]:
            factor, alpha = bresler.contour_factor(self.model, self.curves, forces)
            return factor, {"alpha": (alpha, NUMBER)}

        return self._section_method(solve, (not self.geometry.is_doubly_symmetric, bresler.SCOPE))

    def ramamurthy(self) -> MethodOutcome:
        rules = ((not ramamurthy.applies(self.geometry), ramamurthy.SCOPE), (self.P < 0, "The column is in tension"))
        return self._section_method(lambda forces: (ramamurthy.load_factor(self.curves, forces), {}), *rules)


@dataclass(frozen=True)
class Method:
    """A cross-check's title, and the function that runs it."""

    title: str
    run: Callable[[CrossChecks], MethodOutcome]


METHODS = {
    "nonlinear": Method("Nonlinear analysis", CrossChecks.nonlinear),
    "warner": Method("Warner, cosine shape", CrossChecks.warner),
    "okada": Method("Okada, additional moment", CrossChecks.okada),
    "aci_reduction_factor": Method("ACI 318-63, factor R", CrossChecks.aci_reduction_factor),
    "bresler_reciprocal": Method("Bresler, reciprocal load", CrossChecks.bresler_reciprocal),
    "bresler_contour": Method("Bresler, load contour", CrossChecks.bresler_contour),
    "ramamurthy": Method("Ramamurthy, square", CrossChecks.ramamurthy),
}

BASIS = (
    "Cross-checks do not give the verdict. Bresler's and Ramamurthy's take the code's design moments, factors and "
    "axial cap, and replace only the exact surface. The others start from the first-order load with the code's "
    "minimum eccentricity or imperfection, and give the axial capacity at those eccentricities with the code's "
    "factors. The two analyses take creep by stretching the concrete strains."
)
BEYOND_THE_TESTS = "In a case with unequal end moments it takes an equivalent one, which goes beyond the paper's tests."


def choose_methods(methods: str | Iterable[str] | None) -> tuple[str, ...]:
    """Method keys from names, a comma-separated string, "all" or "none"."""
    if methods is None:
        return tuple(METHODS)
    given = methods.split(",") if isinstance(methods, str) else methods
    names = {name.strip().lower() for name in given} - {"none", ""}
    if unknown := sorted(names - {"all", *METHODS}):
        raise InputError(f"'{unknown[0]}' is not a method. Use all, none, or some of: {', '.join(METHODS)}.")
    return tuple(key for key in METHODS if key in names or "all" in names)
