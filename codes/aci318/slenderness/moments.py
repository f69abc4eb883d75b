"""The design moments at each place in the column: which clauses apply, and which moments are paired.

A sway part can relieve a moment. So a sway column is checked for its first-order moments as well as
its magnified ones, which covers every δs between.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array, nonzero
from calc.plain import AXES, DEFAULT_SUSTAINED, ColumnData, LoadTable
from calc.units import FORCE, INERTIA, LENGTH, MOMENT
from codes.aci318.parameters import Edition
from codes.aci318.slenderness import magnifier as clauses
from codes.aci318.slenderness.magnifier import EndMoments, MagnifierPlane
from codes.aci318.slenderness.sway import frame_effects
from codes.aci318.strength import analysis_model
from codes.checking.nonlinear import AnalysisBasis, Trials
from codes.checking.p_delta import after_the_analysis, sway_in_the_forces
from codes.checking.planes import MomentDiagram, MomentOption, PrincipalAxes, pairings, uniform
from codes.checking.rules import Demand, Demands, paired_demands
from codes.formulas.expressions import Symbol
from codes.formulas.workings import OURS, Workings


@dataclass(frozen=True)
class _MagnifiedMoments:
    """The magnified moments of one plane along the length."""

    slender: Array
    unstable: Array
    moments: list[MomentOption]
    minimum: Array
    magnified_minimum: Array
    minimum_governs: Array


def demands(edition: Edition, column: ColumnData, loads: LoadTable, w: Workings) -> Demands:
    axes, analysed = PrincipalAxes(column.section.geometry), sway_in_the_forces(column, edition.p_delta)
    if edition.p_delta:
        column, loads = after_the_analysis(column, loads, "R6.2", w, keeps_psi=True)
        with w.only(any(analysed)):
            w.remark(OURS, "The limit for a short column in sway is not tried, so 6.6.4.5 applies at any length.")
            text = "No moment, once magnified, may exceed 1.4 times that of a first-order analysis, which is not given"
            w.stipulate("1.4 limit after P-delta", edition.moment_limit_clause, text)
    frames = [frame_effects(edition, column, loads, axes, n, w) for n in range(2)]
    ends, mid = np.array([f.ends for f in frames]), np.array([f.mid for f in frames])
    swayed = MomentDiagram.pair(axes, ends, mid, loads)
    first_order = MomentDiagram.pair(axes, loads.end_moments, loads.mid_moments, loads)
    ks, lengths = axes.per_plane([f.k_braced for f in frames]), axes.lengths(column)
    sways = axes.per_plane([f.slender_in_sway or is_in for f, is_in in zip(frames, analysed, strict=True)])
    is_magnified = any(f.slender_in_sway for f in frames)
    storey_buckles = frames[0].unstable | frames[1].unstable
    Pu, beta_dns = Symbol("P_u", loads.P, FORCE), Symbol("β_dns", np.nan_to_num(loads.sustained, nan=DEFAULT_SUSTAINED))

    def along_the_length(ends: Array, diagrams: Sequence[MomentDiagram]) -> list[_MagnifiedMoments]:
        axes.show_resolved(w, ends, "M*" if is_magnified else "M")
        found = []
        for n, plane in enumerate(axes.planes):
            k, lu = Symbol("k_ns" if sways[n] else "k", ks[n]), Symbol("ℓ_u", lengths[n], LENGTH)
            bending = MagnifierPlane(edition, column, plane, Pu, k, beta_dns, lu)
            found.append(_along_the_length(bending, diagrams[n], first_order[n], bool(sways[n]), axes.signs_matter, w))
        return found

    with w.only(~storey_buckles):
        along = along_the_length(ends, swayed)
    sections = [*_at_the_ends(axes, ends, loads.end_moments), *_at_mid_length(axes, swayed, along)]
    unstable = storey_buckles | along[0].unstable | along[1].unstable
    for label, cases, its_ends, its_mid in _one_sway_at_a_time(axes, loads, ends, mid):
        diagrams = MomentDiagram.pair(axes, its_ends, its_mid, loads)
        with w.only(cases & ~storey_buckles):
            w.heading(f"Again, with {label}")
            w.remark("", "Sway about x and about y each bend both principal planes, and one can relieve the other.")
            again = along_the_length(its_ends, diagrams)
        sections += [
            Demand(f"{d.place}, with {label}", d.moments, d.cases & cases)
            for d in _at_mid_length(axes, diagrams, again)
        ]
        unstable = unstable | again[0].unstable | again[1].unstable

    compressed = loads.P > 0
    basis = AnalysisBasis(
        model=analysis_model(edition, column.section),
        P=loads.P,
        creep=beta_dns.value,
        lengths=np.array(ks) * lengths,
        trials=_trials(axes, swayed, first_order, along, compressed & ~storey_buckles),
        framed_lengths=np.array([f.k for f in frames]) * lengths,
        unmagnified=_trials(axes, first_order, first_order, along, compressed),
    )
    after_sway = np.stack([ends[:, 0], mid, ends[:, 1]], axis=1) if is_magnified else None
    return Demands(sections, basis, unstable, swayed=after_sway)


def _one_sway_at_a_time(
    axes: PrincipalAxes, loads: LoadTable, ends: Array, mid: Array
) -> Iterator[tuple[str, Array, Array, Array]]:
    """The moments with one axis at a time not magnified for sway, each with its cases.

    About skew axes, pairing the planes does not give these.
    """
    moved = np.any(ends != loads.end_moments, axis=1) | (np.nan_to_num(mid) != np.nan_to_num(loads.mid_moments))
    for n, axis in enumerate(AXES) if axes.angle and moved.all(axis=0).any() else ():
        its_ends, its_mid = ends.copy(), mid.copy()
        its_ends[n], its_mid[n] = loads.end_moments[n], loads.mid_moments[n]
        yield f"M{axis} not magnified for sway", moved.all(axis=0), its_ends, its_mid


def _along_the_length(
    b: MagnifierPlane, swayed: MomentDiagram, first_order: MomentDiagram, sways: bool, signs_matter: bool, w: Workings
) -> _MagnifiedMoments:
    axis, compressed, moved = b.plane.name, b.Pu.value > 0, _differ(swayed, first_order)
    w.heading(f"Slenderness, for M_{axis}", axis)
    with w.only(~compressed):
        w.remark("", "No compression, so nothing is magnified along the length.")
    with w.only(compressed):
        w.state("", "Gross section", "I_g", b.plane.inertia, INERTIA)
        ends = clauses.end_moments(b, swayed, w)
        slender = compressed if sways else compressed & clauses.slender_if_braced(b, ends, w)
    with w.only(slender | moved):
        minimum = clauses.minimum_moment(b, w)
    with w.only(slender):
        largest = np.max([ends.M2.value, np.abs(first_order.peak), minimum.value], axis=0)
        Pc = clauses.critical_load(b, clauses.effective_stiffness(b, Symbol("M_max", largest, MOMENT), w), w)
        magnified = slender & clauses.stands(b, Pc, w)

    with w.only(magnified):
        delta, Mc, moments = _magnify(b, ends, Pc, signs_matter, w)
        low = slender & _minimum_governs(minimum, ends, first_order, w)
        with w.only(low):
            Mc_min = clauses.magnified_minimum(b, minimum, Pc, w)
        with w.only(~moved):
            clauses.limit_magnifier(b, ends, delta, minimum, w)
        if sways:
            with w.only(moved):
                ends_before = clauses.end_moments(b, first_order, w, mark=",0")
                delta_before, _, before = _magnify(b, ends_before, Pc, signs_matter, w)
                clauses.limit_magnifier(b, ends_before, delta_before, minimum, w)
                clauses.limit_swayed_moment(b, "along the length", Mc, ends_before.M2, minimum, w)
            can_govern = moved & (signs_matter | (np.abs(before[0].moment) > np.abs(moments[0].moment)))
            moments += [_first_order(option, axis, can_govern) for option in before]
    if sways:
        with w.only(magnified | ~compressed):
            clauses.limit_swayed_ends(b, swayed, first_order, minimum, w)
        with w.only(~compressed & swayed.loaded & moved):
            peaks = ends.M2, Symbol("M_2,0", np.abs(first_order.peak), MOMENT)
            clauses.limit_swayed_moment(b, "along the length", *peaks, minimum, w)
    return _MagnifiedMoments(slender, slender & ~magnified, moments, minimum.value, Mc_min.value, low)


def _magnify(
    b: MagnifierPlane, ends: EndMoments, Pc: Symbol, signs_matter: bool, w: Workings
) -> tuple[Symbol, Symbol, list[MomentOption]]:
    """δ, Mc, and the moments to check along the length. Outside the workings' cases nothing is magnified."""
    diagram, axis = ends.diagram, b.plane.name
    delta = clauses.magnifier(b, clauses.moment_factor(ends, w), Pc, w, "δ_0" if ends.mark else "δ")
    Mc = clauses.magnified_moment(b, ends, delta, w)
    factor = np.where(w.cases, delta.value, 1)
    moments = [MomentOption(factor * diagram.peak)]
    if signs_matter:
        unequal = diagram.other_peak != diagram.peak
        with w.only(unequal & ~diagram.loaded):
            clauses.magnified_smaller_moment(b, ends, delta, w)
        moments.append(MomentOption(factor * diagram.other_peak, f"smaller M{axis}", unequal & ~diagram.loaded))
        moments.append(MomentOption(factor * diagram.other_peak, f"M{axis} reversed", unequal & diagram.loaded))
    return delta, Mc, moments


def _minimum_governs(minimum: Symbol, ends: EndMoments, first_order: MomentDiagram, w: Workings) -> Array:
    """The cases in which the minimum moment governs, at any δs up to the storey's own.

    So more sway cannot lift a moment clear of the minimum.
    """
    lowest = _lowest_peak(first_order, ends.diagram)
    only_with_less_sway = (lowest < minimum.value) & (ends.M2.value >= minimum.value)
    with w.only(only_with_less_sway):
        M2 = w.state("", "Least of M_2 as δ_s rises from 1", "M_2,low", lowest, MOMENT)
        with_less_sway = w.test("6.6.4.5.4", "Minimum moment", minimum > M2, "governs", "does not govern")
    with w.only(~only_with_less_sway):
        as_it_stands = w.test("6.6.4.5.4", "Minimum moment", minimum > ends.M2, "governs", "does not govern")
    return with_less_sway | as_it_stands


def _lowest_peak(before: MomentDiagram, after: MomentDiagram) -> Array:
    """The least M2 on the way from one diagram to the other. It lies at either, or where the ends are equal in size."""
    (bottom, top), change = before.ends, after.ends - before.ends
    equal_at = [-(bottom + sign * top) / nonzero(change[0] + sign * change[1]) for sign in (1, -1)]
    shares = np.clip([0 * top, 0 * top + 1, *equal_at], 0, 1)
    lowest = np.abs(before.ends[:, None] + shares * change[:, None]).max(axis=0).min(axis=0)
    return np.fmax(lowest, np.fmin(np.abs(before.mid), np.abs(after.mid)))


def _differ(swayed: MomentDiagram, first_order: MomentDiagram) -> Array:
    return np.any(swayed.ends != first_order.ends, axis=0) | (swayed.peak != first_order.peak)


def _first_order(option: MomentOption, axis: str, cases: Array) -> MomentOption:
    label = ", ".join(filter(None, (f"M{axis} before sway", option.label)))
    return MomentOption(option.moment, label, option.cases & cases)


def _at_the_ends(axes: PrincipalAxes, swayed: Array, first_order: Array) -> Iterator[Demand]:
    for end, where in enumerate(("bottom", "top")):
        options = []
        for axis, after, before in zip(AXES, swayed[:, end], first_order[:, end], strict=True):
            can_govern = before != after if axes.signs_matter else np.abs(before) > np.abs(after)
            options.append([MomentOption(after), _first_order(MomentOption(before), axis, can_govern)])
        yield from paired_demands(None, where, options)


def _both_senses(axes: PrincipalAxes, n: int, moment: Array, cases: Array) -> list[MomentOption]:
    axis = axes.planes[n].name
    reverse = MomentOption(-moment, f"minimum M{axis}, M{axis} reversed", cases & axes.signs_matter)
    return [MomentOption(moment, f"minimum M{axis}", cases), reverse]


def _at_mid_length(
    axes: PrincipalAxes, diagrams: Sequence[MomentDiagram], along: Sequence[_MagnifiedMoments]
) -> Iterator[Demand]:
    options = [plane.moments for plane in along]
    needed = along[0].slender | along[1].slender | diagrams[0].loaded | diagrams[1].loaded
    yield from paired_demands(axes, "mid-length", options, needed)
    for n, plane in enumerate(along):
        raised = list(options)
        raised[n] = _both_senses(axes, n, diagrams[n].sign * plane.magnified_minimum, plane.minimum_governs)
        yield from paired_demands(axes, "mid-length", raised)


def _trials(
    axes: PrincipalAxes,
    swayed: Sequence[MomentDiagram],
    first_order: Sequence[MomentDiagram],
    along: Sequence[_MagnifiedMoments],
    cases: Array,
) -> Trials:
    """The end moments for the member methods: as they stand, and with the minimum about one axis at a time."""
    options = []
    for plane, after, before in zip(axes.planes, swayed, first_order, strict=True):
        reverse = MomentOption(-after.envelope, f"M{plane.name} reversed", after.loaded & axes.signs_matter)
        unswayed = _first_order(MomentOption(before.envelope), plane.name, _differ(after, before))
        options.append([MomentOption(after.envelope), reverse, unswayed])
    # A uniform minimum covers any smaller moments in its plane.
    covered = [
        plane.minimum_governs & (np.maximum(np.abs(after.peak), np.abs(before.peak)) <= plane.minimum)
        for plane, after, before in zip(along, swayed, first_order, strict=True)
    ]
    variants = list(pairings(axes, "", options, cases & ~covered[0] & ~covered[1]))
    for n in range(2):
        raised = list(options)
        raised[n] = _both_senses(axes, n, uniform(swayed[n].sign * along[n].minimum), along[n].minimum_governs)
        variants += pairings(axes, "", raised, cases)
    return Trials.gather(variants)
