"""The general method (5.8.6): the nonlinear analysis gives the verdict."""

from collections.abc import Sequence

import numpy as np

from calc.arrays import Array, take_worst, worst_rows
from calc.member.peak import find_peak
from calc.member.shapes import segments
from calc.section.capacity import solve_rays
from calc.section.response import SectionModel
from calc.units import FORCE, MOMENT
from codes.checking.nonlinear import AnalysisBasis
from codes.checking.rules import Demand, Demands
from codes.formulas.expressions import Symbol
from codes.formulas.workings import NOT_CHECKED, Workings


def demands(
    basis: AnalysisBasis, ends: Sequence[Demand], unbraced: Sequence[bool], section: SectionModel, w: Workings
) -> Demands:
    """The member's peak load, and a check to 6.1, with `section`, of the moments at the design load."""
    trials, count, compressed = basis.turned_trials, len(basis.P), basis.P > 0
    moments, severity = _total_moments(basis, unbraced, section)
    moments = np.append(moments, np.zeros((2, 1)), axis=1)  # for a case with no row
    sections = list(ends)
    for label in dict.fromkeys(trials.labels):
        rows = worst_rows(trials.cases, np.where(trials.labels == label, severity, -np.inf), count)
        tried = np.isin(np.arange(count), trials.cases[trials.labels == label])
        sections.append(Demand(f"critical section, {label}", moments[:, rows], tried))

    factor = np.full(count, np.inf)
    with np.errstate(invalid="ignore"):
        np.minimum.at(factor, trials.cases[basis.integrated.rows], basis.integrated.peak.factor)
    factor[trials.cases[np.isnan(severity)]] = np.nan
    w.find(NOT_CHECKED, "5.8.6", "The nonlinear analysis did not converge", np.isnan(factor))
    with w.only(compressed):
        for axis, moment in zip("xy", moments[:, worst_rows(trials.cases, severity, count)], strict=True):
            w.state(
                "5.8.6",
                "Total moment from the analysis, at the critical section of its worst arrangement",
                f"M_Ed{axis}",
                moment,
                MOMENT,
            )
        text = "Peak load at these first-order eccentricities"
        peak = w.state("5.8.6", text, "N_peak", factor * np.where(compressed, basis.P, 1), FORCE)
        utilisation = w.let("5.8.6", "", "U_member", Symbol("N_Ed", basis.P, FORCE) / peak)
    return Demands(sections, basis, member=utilisation, member_clause="5.8.6")


def _total_moments(basis: AnalysisBasis, unbraced: Sequence[bool], section: SectionModel) -> tuple[Array, Array]:
    """For each trial, the moments at its worst node, and how severe they are; NaN if it did not converge."""
    member = basis.member(segments())
    # An overloaded column never reaches its design load; its eccentricities at the peak serve.
    state = find_peak(member, stop_at=1.0)
    forces = member.unit_forces(state.planes)
    if sum(unbraced) == 1:  # The sway moment peaks at an end, where the braced plane's moment may peak too.
        swaying = forces[1 + unbraced.index(True)]
        swaying[:] = take_worst(np.abs(swaying), swaying)[0]
    if section.geometry.is_round:
        severity = np.hypot(forces[1], forces[2])
    else:
        severity = 1 / solve_rays(section, forces.reshape(3, -1)).factor.reshape(forces.shape[1:])
    moments, severity = take_worst(np.nan_to_num(severity, nan=np.inf), forces[1:], severity)
    return moments, np.where(np.isnan(state.factor), np.nan, severity)
