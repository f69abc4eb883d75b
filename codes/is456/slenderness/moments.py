"""39.2 and 39.7: the design moments at the ends, and at the critical section of a slender or side-loaded column.

Each plane is taken in the sense of its larger moment. An unsymmetrical section is also taken in the reverse sense.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.plain import DEFAULT_SUSTAINED, ColumnData, LoadTable
from calc.section.response import SectionModel
from calc.units import FORCE, LENGTH, MOMENT
from codes.checking.nonlinear import AnalysisBasis, Trials
from codes.checking.p_delta import after_the_analysis
from codes.checking.planes import (
    MomentDiagram,
    MomentOption,
    Plane,
    PrincipalAxes,
    as_analysed,
    pairings,
    reversed_minimum,
    uniform,
    with_sway,
)
from codes.checking.rules import Demand, Demands, paired_demands
from codes.formulas.expressions import Symbol, Term, greatest, least
from codes.formulas.workings import OURS, When, Workings
from codes.is456.parameters import CREEP
from codes.is456.slenderness import lengths
from codes.is456.strength import analysis_model, axial_strength, balanced_load, section_model


@dataclass(frozen=True)
class _PlaneMoments:
    """One plane's moments. `minimum` and `additional` are nil without compression, and the latter in a short column."""

    plane: Plane
    diagram: MomentDiagram
    unbraced: bool
    minimum: Symbol
    additional: Symbol


def demands(column: ColumnData, loads: LoadTable, reduce_by_k: bool, w: Workings, p_delta: bool = False) -> Demands:
    if p_delta:
        column, loads = after_the_analysis(column, loads, OURS, w)
    section, compressed = column.section, loads.P > 0
    axes, Pu = PrincipalAxes(section.geometry), Symbol("P_u", np.maximum(loads.P, 0), FORCE)
    diagrams = MomentDiagram.pair(axes, loads.end_moments, loads.mid_moments, loads)
    unbraced = axes.per_plane([framing.sway for framing in column.framing])
    lengths.refuse_soft_storeys(column, loads, w)
    w.heading("Slenderness")
    effective = axes.per_plane([lengths.effective_length(column, n, w) for n in range(2)])
    lengths.check_limits(column, axes, effective, w)
    with w.only(~compressed):
        w.remark("", "No compression, so there is no minimum eccentricity and no additional moment.")
    with w.only(compressed):
        le = [Symbol(f"ℓ_e{plane.name}", length, LENGTH) for plane, length in zip(axes.planes, effective, strict=True)]
        with w.only(bool(axes.angle)):
            w.remark("", "The longer effective length serves both principal axes, and so does any sway.")
        D = [lengths.depth(section.geometry, plane, w) for plane in axes.planes]
        slender = compressed & ~w.test("25.1.2", "", greatest(le[0] / D[0], le[1] / D[1]) < 12, "short", "slender")
        with w.only(slender):
            w.remark("", "The code is silent, so we add a moment about both axes, and on top of any minimum moment.")
        with w.only(slender & reduce_by_k):
            Puz = axial_strength(section, w)
            w.require("", "Our own limit, as k would vanish", Pu < Puz, "The axial load alone reaches Puz")
    axes.show_resolved(w, loads.end_moments)

    model, bendings, critical = section_model(section, w.unprinted), [], []
    has_critical_section = slender | diagrams[0].loaded | diagrams[1].loaded
    for n, plane in enumerate(axes.planes):
        w.heading(f"Design moments, for M_{plane.name}", plane.name)
        with w.only(compressed):
            e = lengths.minimum_eccentricity(lengths.unsupported(axes.lengths(column), n, plane.name), plane, w)
            minimum = w.let("39.2", "Minimum moment, about one axis at a time", "M_min", Pu * e, MOMENT)
        with w.only(slender):
            Ma = w.let("39.7.1", "Additional moment", f"M_a{plane.name}", Pu * le[n] ** 2 / (2000 * D[n]), MOMENT)
            if reduce_by_k:
                Ma = _reduced(Ma, Pu, Puz, model, axes, n, w)
        additional = Symbol(Ma.name, np.where(slender, Ma.value, 0), MOMENT)
        bendings.append(_PlaneMoments(plane, diagrams[n], bool(unbraced[n]), minimum, additional))
        with w.only(has_critical_section):
            critical.append(_critical_section(bendings[n], slender, axes.signs_matter, w))
        with w.only(compressed & ~slender):
            w.remark("39.2", "Each end takes its own moment; and with the minimum in this plane, at least M_min.")

    sections = list(_at_the_ends(axes, bendings, compressed))
    for least_in, name, cases in _arrangements(axes, compressed):
        options = [critical[n][n == least_in] for n in range(2)]
        sections += paired_demands(axes, f"critical section{name}", options, has_critical_section & cases)
    sustained = np.nan_to_num(loads.sustained, nan=DEFAULT_SUSTAINED)
    creep = CREEP * sustained if column.creep is None else np.full(len(loads), column.creep)
    trials, spans = _trials(axes, bendings, compressed), np.array(effective)
    basis = AnalysisBasis(analysis_model(section), loads.P, creep, spans, trials, spans, trials)
    swayed = with_sway(axes, diagrams, [b.additional.value * b.unbraced for b in bendings]) if any(unbraced) else None
    return Demands(sections, basis, swayed=swayed)


def _reduced(
    Ma: Symbol, Pu: Symbol, Puz: Symbol, model: SectionModel, axes: PrincipalAxes, n: int, w: Workings
) -> Symbol:
    """39.7.1.1."""
    name, balanced = axes.planes[n].name, balanced_load(model, axes.restore(np.eye(2))[:, n])
    text = "Axial force with 0.0035 in the concrete, and 0.002 in the outermost bars in tension"
    Pb = w.state("39.7.1.1", text, f"P_b{name}", balanced, FORCE)
    k = w.let("39.7.1.1", "Factor", f"k_a{name}", least(greatest((Puz - Pu) / (Puz - Pb), 0), 1))
    return w.let("39.7.1.1", "Reduced", f"M_a{name},k", k * Ma, MOMENT)


def _initial_moment(b: _PlaneMoments, name: str, M2: Symbol, M1: Term, slender: Array, w: Workings) -> Symbol:
    """39.7.1, note 2. It is silent on a transverse load, so the largest moment is taken."""
    return w.choose(
        "39.7.1",
        "Initial moment",
        name,
        When(b.unbraced, M2, "unbraced, so at the end"),
        When(b.diagram.loaded, M2, "transverse load"),
        When(b.diagram.is_envelope, M2, "an envelope"),
        When(~slender | (M2.value < 0), M2),
        When(None, greatest(0.4 * M1 + 0.6 * M2, 0.4 * M2)),
        kind=MOMENT,
    )


def _critical_section(b: _PlaneMoments, slender: Array, signs_matter: bool, w: Workings) -> list[list[MomentOption]]:
    """The moments that this plane may carry: with the minimum in the other plane, and in this one."""
    name, diagram = b.plane.name, b.diagram

    def design(mark: str, sense: Array, label: str, M2: Symbol, M1: Term, minimum: Term) -> list[MomentOption]:
        Mi, options = _initial_moment(b, f"M_i{mark}", M2, M1, slender, w), []
        for text, suffix, start in (("the other plane", ",o", Mi), ("this plane", "", greatest(Mi, minimum))):
            branches = When(slender, greatest(start + b.additional, M2)), When(None, start)
            moment = w.choose(
                "39.7.1", f"With the minimum in {text}", f"M_u{name}{mark}{suffix}", *branches, kind=MOMENT
            )
            options.append(MomentOption(sense * moment.value, label))
        return options

    M2 = w.state("", "Largest first-order moment", "M_2", np.abs(diagram.peak), MOMENT)
    with w.only(slender & ~diagram.may_be_uniform & (not b.unbraced)):
        M1 = w.state("", "Smaller end moment, negative in double curvature", "M_1", diagram.smaller_end, MOMENT)
    senses = [design("", diagram.sign, "", M2, M1, b.minimum)]
    if signs_matter:
        text = "The section is not symmetrical. The greatest moment from the loads in the reverse sense"
        Mrev = w.state("", text, "M_rev", -diagram.sign * diagram.other_peak, MOMENT)
        senses.append(
            design(",rev", -diagram.sign, b.plane.reversed_label, Mrev, -M2, reversed_minimum(b.minimum, Mrev))
        )
    return [list(options) for options in zip(*senses, strict=True)]


def _arrangements(axes: PrincipalAxes, compressed: Array) -> Iterator[tuple[int | None, str, Array]]:
    """The plane that has the minimum, what to call that, and the cases that need it."""
    yield None, "", ~compressed
    yield from ((n, f", minimum in M{plane.name}", compressed) for n, plane in enumerate(axes.planes))


def _at_the_ends(axes: PrincipalAxes, bendings: Sequence[_PlaneMoments], compressed: Array) -> Iterator[Demand]:
    for end, where in enumerate(("bottom", "top")):
        for least_in, name, cases in _arrangements(axes, compressed):
            options = [
                _at_least_the_minimum(axes, b, b.diagram.ends[end])
                if n == least_in
                else [MomentOption(b.diagram.ends[end])]
                for n, b in enumerate(bendings)
            ]
            yield from paired_demands(axes, where + name, options, cases)


def _at_least_the_minimum(axes: PrincipalAxes, b: _PlaneMoments, moment: Array) -> list[MomentOption]:
    size, sign = Symbol("|M|", np.abs(moment)), np.where(moment < 0, -1, 1)
    along, against = greatest(size, b.minimum), greatest(-size, reversed_minimum(b.minimum, -size))
    return [
        MomentOption(sign * along.value),
        MomentOption(-sign * against.value, b.plane.reversed_label, axes.signs_matter),
    ]


def _trials(axes: PrincipalAxes, bendings: Sequence[_PlaneMoments], cases: Array) -> Trials:
    """The trials for the analysis: as loaded; and with the minimum moment all along one plane, in place of its own."""
    given = [as_analysed(axes, b.plane, b.diagram, b.unbraced) for b in bendings]
    variants = list(pairings(axes, "", given, cases))
    for n, b in enumerate(bendings):
        # Only a moment that never leaves its sense holds off the minimum in the other.
        sign, held = b.diagram.sign, Symbol("", np.minimum(-b.diagram.sign * b.diagram.other_peak, 0))
        against = greatest(held, reversed_minimum(b.minimum, held)).value
        least_moments = [
            MomentOption(uniform(sign * b.minimum.value)),
            MomentOption(uniform(-sign * against), b.plane.reversed_label, axes.signs_matter),
        ]
        options = [least_moments if m == n else given[m] for m in range(2)]
        variants += pairings(axes, f"minimum in M{b.plane.name}", options, cases)
    return Trials.gather(variants)
