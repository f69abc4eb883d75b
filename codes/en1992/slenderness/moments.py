"""The design moments at each place in the column: which clauses apply, and which moments are paired (5.8.9).

Each plane is taken in the sense of its larger moment. An unsymmetrical section is also taken in the
reverse sense, which the smaller end moment or the imperfection may give it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.plain import AXES, ColumnData, LoadTable
from calc.units import MOMENT
from codes.checking.framing import stability_index
from codes.checking.nonlinear import AnalysisBasis, Trials
from codes.checking.p_delta import P_DELTA, after_the_analysis, sway_in_the_forces
from codes.checking.planes import (
    MomentDiagram,
    MomentOption,
    PrincipalAxes,
    as_analysed,
    pairings,
    reversed_minimum,
    with_sway,
)
from codes.checking.rules import Demand, Demands, paired_demands
from codes.en1992.parameters import Parameters
from codes.en1992.slenderness import first_order, general
from codes.en1992.slenderness.first_order import ColumnTerms, FirstOrderPlane
from codes.en1992.slenderness.second_order import equivalent_moment, nominal_curvature, nominal_stiffness
from codes.en1992.strength import analysis_model, section_model
from codes.formulas.expressions import Symbol, Term, greatest
from codes.formulas.workings import OURS, WARNING, When, Workings

_Arrangement = tuple[int, ...]  # the planes that carry the imperfection


@dataclass(frozen=True)
class _MidLength:
    """One plane's design moments: with the imperfection in this plane, and without."""

    imperfect: list[MomentOption]
    straight: list[MomentOption]
    unstable: Array
    slender: Array
    from_sway: Array  # what second-order effects add to the larger end moment


def demands(p: Parameters, column: ColumnData, loads: LoadTable, w: Workings) -> Demands:
    if p.analysis == P_DELTA:
        text = "The analysis must include the frame's imperfections, and creep. Only the member's own are added here"
        w.stipulate("imperfections in the analysis", "5.2", text, cases=any(sway_in_the_forces(column, True)))
        column, loads = after_the_analysis(column, loads, OURS, w)
    axes, compressed, is_general = PrincipalAxes(column.section.geometry), loads.P > 0, p.second_order == "general"
    diagrams = MomentDiagram.pair(axes, loads.end_moments, loads.mid_moments, loads)
    unbraced = [bool(sway) for sway in axes.per_plane([framing.sway for framing in column.framing])]
    _warn_of_storey_data(column, loads, w)
    w.heading("Slenderness")
    with w.only(~compressed):
        w.remark("", "No compression, so there is no imperfection and no second-order effect.")
    bendings, between = [], []
    with w.only(compressed):
        shared = first_order.shared_values(p, column, loads.P, w)
        lengths = axes.per_plane([first_order.effective_length(column, n, w) for n in range(2)])
        axes.show_resolved(w, loads.end_moments)
        with w.only(bool(axes.angle) and column.framing[0].sway != column.framing[1].sway):
            w.remark("", "Sway about x or y bends the column about both principal axes, so both count as unbraced.")
        for n, plane in enumerate(axes.planes):
            w.heading(f"Bending, for M_{plane.name}", plane.name)
            bendings.append(first_order.first_order_moments(p, shared, plane, diagrams[n], lengths[n], unbraced[n], w))
            with w.only(axes.signs_matter):
                text = "The section is not symmetrical, so an end with a moment M is also checked in the reverse sense"
                w.remark("", f"{text}, for max(M_i − |M|; min(M_min; 3 M_min − 2 |M|)).")
            if not is_general:
                between.append(_mid_length(p, shared, bendings[n], unbraced[1 - n], axes.signs_matter, w))

    arrangements: list[_Arrangement] = [(0, 1)] if p.imperfection == "both directions" else [(0,), (1,)]
    sections = [*_at_the_ends(axes, bendings, arrangements, compressed), *_under_transverse_load(axes, diagrams)]
    with w.only(compressed & is_general):
        w.heading("General method")
        model = analysis_model(p, column.section, w)
    trials, effective = _trials(axes, bendings, arrangements, compressed), np.array(lengths)
    creep = np.full(len(loads), float(shared.creep))
    basis = AnalysisBasis(model, loads.P, creep, effective, trials, framed_lengths=effective, unmagnified=trials)
    if is_general:
        found = general.demands(basis, sections, unbraced, section_model(p, column.section, w.unprinted), w)
        return replace(found, swayed=_with_analysed_sway(axes, bendings, found.sections, compressed))
    # An envelope's two peaks need not act together, so a short column's is checked at its ends alone.
    peaks_between = between[0].slender | between[1].slender | diagrams[0].loaded | diagrams[1].loaded
    needed = compressed & (~loads.is_envelope | peaks_between)
    for imperfect in arrangements:
        options = [plane.imperfect if n in imperfect else plane.straight for n, plane in enumerate(between)]
        sections += paired_demands(axes, f"mid-length, {_named(axes, imperfect)}", options, needed)
    swayed = with_sway(axes, diagrams, [plane.from_sway for plane in between]) if any(unbraced) else None
    return Demands(sections, basis, between[0].unstable | between[1].unstable, swayed=swayed)


def _with_analysed_sway(
    axes: PrincipalAxes, bendings: Sequence[FirstOrderPlane], sections: Sequence[Demand], compressed: Array
) -> Array | None:
    """The diagrams with what the general method's analysis adds to an unbraced plane."""
    if not any(b.unbraced for b in bendings):
        return None
    totals = np.max([np.abs(axes.resolve(each.moments)) * each.cases for each in sections], axis=0)
    added = [
        np.maximum(totals[n] - greatest(b.M02, b.minimum).value, 0) * b.unbraced * compressed
        for n, b in enumerate(bendings)
    ]
    return with_sway(axes, [b.diagram for b in bendings], added)


def _warn_of_storey_data(column: ColumnData, loads: LoadTable, w: Workings) -> None:
    """5.8.2(6) lets second-order effects be ignored below 10 %. This code takes sway through ℓ0 alone."""
    for n, axis in enumerate(AXES):
        soft = np.fmax(stability_index(column, loads, n), loads.storey_load / loads.storey_critical_load[n]) > 0.1
        message = f"Q{axis} or ΣPu/ΣPc{axis} is above 0.1, but neither is used under this code"
        w.find(WARNING, "5.8.2(6)", f"{message}. Check that Sway {axis} and k{axis} allow for the storey's sway", soft)


def _mid_length(
    p: Parameters, s: ColumnTerms, b: FirstOrderPlane, other_sways: bool, signs_matter: bool, w: Workings
) -> _MidLength:
    axis, one_at_a_time = b.plane.name, p.imperfection == "worse direction"
    slenderness = first_order.slenderness_ratio(s, b, w)
    slender = first_order.is_slender(p, s, b, slenderness, w)
    with w.only(slender):
        if p.second_order == "nominal stiffness":
            method = nominal_stiffness(p, s, b, slenderness, w)
        else:
            method = nominal_curvature(s, b, slenderness, w)
    with_the_end = other_sways and not b.unbraced
    with w.only(with_the_end):
        w.remark(
            "",
            "This axis is braced, but the other sways, and its second-order moment peaks at an end. So the larger "
            "end moment about this axis is taken to act with it.",
        )

    def design(text: str, mark: str, sense: Array, larger: Term, smaller: Term, *floors: Term) -> Array:
        M0e = _critical_moment(b, text, f"M_0e{mark}", larger, smaller, w)
        floors += (larger,) if with_the_end else ()
        total, short = (greatest(moment, *floors) if floors else moment for moment in (method.total(M0e, sense), M0e))
        with w.only(slender | bool(floors)):
            branches = When(slender, total), When(None, short)
            return (
                sense
                * w.choose(
                    method.clause, "Design moment at mid-length", f"M_Ed{axis}{mark}", *branches, kind=MOMENT
                ).value
            )

    sign, elsewhere = b.diagram.sign, "imperfection in the other plane"
    with w.only(method.stable | ~slender):
        imperfect = [MomentOption(design("First-order moment", "", sign, b.M02, b.M01, b.minimum))]
        with w.only(one_at_a_time):
            straight = [MomentOption(design(f"With the {elsewhere}", ",o", sign, b.larger, b.smaller))]
        if signs_matter:
            text = "The reverse sense is now positive. The greatest moment from the loads in that sense"
            Mrev = w.state("", text, "M_rev", -sign * b.diagram.other_peak, MOMENT)
            moment = design("Reversed", ",rev", -sign, Mrev + b.Mi, b.Mi - b.larger, reversed_minimum(b.minimum, Mrev))
            imperfect.append(MomentOption(moment, b.plane.reversed_label))
            with w.only(one_at_a_time):
                moment = design(f"Reversed, with the {elsewhere}", ",rev,o", -sign, Mrev, -b.larger)
                straight.append(MomentOption(moment, b.plane.reversed_label))
    added = np.where(slender & method.stable & b.unbraced, method.total(b.larger, sign).value - b.larger.value, 0)
    return _MidLength(imperfect, straight, slender & ~np.asarray(method.stable), slender, added)


def _critical_moment(b: FirstOrderPlane, text: str, name: str, larger: Term, smaller: Term, w: Workings) -> Symbol:
    """5.8.8.2(2) is for a braced column with no load between its ends. Otherwise the largest moment is taken."""
    return w.choose(
        "(5.32)",
        text,
        name,
        When(b.unbraced, larger, "unbraced, so at the end"),
        When(b.diagram.loaded, larger, "transverse load"),
        When(b.diagram.is_envelope, larger, "an envelope"),
        When(larger.value < 0, larger, "negative, so that of the nearer end"),
        When(None, equivalent_moment(larger, smaller)),
        kind=MOMENT,
    )


def _named(axes: PrincipalAxes, imperfect: _Arrangement) -> str:
    return f"imperfection in {' and '.join('M' + axes.planes[n].name for n in imperfect)}"


def _at_the_ends(
    axes: PrincipalAxes, bendings: Sequence[FirstOrderPlane], arrangements: Sequence[_Arrangement], compressed: Array
) -> Iterator[Demand]:
    for end, where in enumerate(("bottom", "top")):
        given = [[MomentOption(b.diagram.ends[end])] for b in bendings]
        yield from paired_demands(axes, where, given, ~compressed)
        for imperfect in arrangements:
            options = [_imperfect_end(axes, b, end) if n in imperfect else given[n] for n, b in enumerate(bendings)]
            yield from paired_demands(axes, f"{where}, {_named(axes, imperfect)}", options, compressed)


def _imperfect_end(axes: PrincipalAxes, b: FirstOrderPlane, end: int) -> list[MomentOption]:
    size, sign = Symbol("|M|", np.abs(b.diagram.ends[end])), np.where(b.diagram.ends[end] < 0, -1, 1)
    along, against = greatest(size + b.Mi, b.minimum), greatest(b.Mi - size, reversed_minimum(b.minimum, -size))
    return [
        MomentOption(sign * along.value),
        MomentOption(-sign * against.value, b.plane.reversed_label, axes.signs_matter),
    ]


def _under_transverse_load(axes: PrincipalAxes, diagrams: Sequence[MomentDiagram]) -> list[Demand]:
    options = [
        [
            MomentOption(d.peak),
            MomentOption(d.other_peak, plane.reversed_label, axes.signs_matter & (d.other_peak != d.peak)),
        ]
        for plane, d in zip(axes.planes, diagrams, strict=True)
    ]
    return paired_demands(axes, "mid-length, first order", options, diagrams[0].loaded | diagrams[1].loaded)


def _trials(
    axes: PrincipalAxes, bendings: Sequence[FirstOrderPlane], arrangements: Sequence[_Arrangement], cases: Array
) -> Trials:
    variants: list[tuple[str, Array, Array]] = []
    for imperfect in arrangements:
        options = [_column_moments(axes, b, n in imperfect) for n, b in enumerate(bendings)]
        variants += pairings(axes, _named(axes, imperfect), options, cases)
    return Trials.gather(variants)


def _column_moments(axes: PrincipalAxes, b: FirstOrderPlane, imperfect: bool) -> list[MomentOption]:
    given, other = as_analysed(axes, b.plane, b.diagram, b.unbraced)
    if not imperfect:
        return [given, other]
    # In double curvature, each sense of the imperfection adds to one end.
    Mi, double_curvature = b.diagram.sign * b.Mi.value, given.moment[0] * given.moment[1] < 0
    return [
        MomentOption(given.moment + Mi),
        MomentOption(other.moment - Mi, other.label, axes.signs_matter | double_curvature),
    ]
