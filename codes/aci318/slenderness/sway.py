"""Effective length (6.6.4.4.3) and the sway magnifier (6.6.4.6)."""

import math
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.plain import AXES, ColumnData, Framing, LoadTable
from calc.units import AREA, FORCE, INERTIA, LENGTH, MOMENT
from codes.aci318.parameters import Edition
from codes.checking.framing import stability_index
from codes.checking.planes import ENDS, PrincipalAxes
from codes.formulas.expressions import Symbol, Term, greatest, sqrt
from codes.formulas.workings import NOT_CHECKED, WARNING, When, Workings

_MAGNIFIER = "6.6.4.6.2"
_GREATEST_MAGNIFIER = 2.5  # the bound of editions up to 318-05


def k_from_restraints(psi_a: float, psi_b: float, sway: bool) -> float:
    """The effective length factor, by the Jackson and Moreland alignment charts.

    They are solved from the equations that they plot.
    """
    from scipy.optimize import brentq

    a, b = max(psi_a, 1e-6), max(psi_b, 1e-6)

    def unbraced(x: float) -> float:
        return (a * b * x**2 - 36) / (6 * (a + b)) - x / math.tan(x)

    def braced(x: float) -> float:
        return a * b / 4 * x**2 + (a + b) / 2 * (1 - x / math.tan(x)) + 2 * math.tan(x / 2) / x - 1

    low, high = (0, math.pi) if sway else (math.pi, 2 * math.pi)
    return math.pi / brentq(unbraced if sway else braced, low + 1e-11, high - 1e-11)


@dataclass(frozen=True)
class FrameEffects:
    """The effective length factors about one axis, and its moments after sway."""

    k: float  # as framed
    k_braced: float  # for the check along the length
    slender_in_sway: bool
    ends: Array
    mid: Array
    unstable: Array


@dataclass(frozen=True)
class _StoreyData:
    """What is given of the storey, about one axis; NaN where it is not."""

    axis: str
    Q: Symbol
    sum_Pu: Symbol
    sum_Pc: Symbol

    @property
    def has_index(self) -> Array:
        return ~np.isnan(self.Q.value)

    @property
    def has_sums(self) -> Array:
        return ~np.isnan(self.sum_Pu.value + self.sum_Pc.value)

    def magnifier_from_index(self) -> Term:
        """6.6.4.6.2(a)."""
        return 1 / (1 - self.Q)

    def magnifier_from_sums(self) -> Term:
        """6.6.4.6.2(b)."""
        return 1 / (1 - self.sum_Pu / (0.75 * self.sum_Pc))


def frame_effects(
    edition: Edition, column: ColumnData, loads: LoadTable, axes: PrincipalAxes, n: int, w: Workings
) -> FrameEffects:
    axis, framing = AXES[n], column.framing[n]
    w.heading(f"Frame, for M_{axis}", axis)
    storey = _StoreyData(
        axis,
        Q=Symbol("Q", stability_index(column, loads, n)),
        sum_Pu=Symbol("ΣP_u", loads.storey_load, FORCE),
        sum_Pc=Symbol("ΣP_c", loads.storey_critical_load[n], FORCE),
    )
    k = _effective_length_factor("k", framing.k, framing, framing.sway, w)
    ends, mid = loads.end_moments[n], loads.mid_moments[n]
    if not framing.sway:
        _warn_if_not_braced(storey, w)
        return FrameEffects(k, k, False, ends, mid, unstable=np.zeros(len(loads), bool))

    cracked = "Where Q is the model's, its drifts must be from a first-order analysis with cracked stiffnesses"
    may_be_the_models = edition.takes_the_models_Q and framing.stability_index is None
    w.stipulate("Q from the model", "6.6.3.1.1", cracked, cases=storey.has_index & may_be_the_models)
    overridden = loads.stability_index[n] < (framing.stability_index or 0)
    w.find(WARNING, _MAGNIFIER, f"The case's own Q{axis} is used, although the column's is larger", overridden)
    k_braced = _effective_length_factor("k_ns", framing.k_braced, framing, False, w)
    slender = _slender_in_sway(edition, column, axes, n, k, w)
    # Where no sway part is given, all of the moment is taken as sway.
    non_sway = np.where(np.isnan(loads.sway_moments[n]).all(axis=0), 0, loads.moments[n])
    swaying = np.any(ends != non_sway, axis=0) | ~np.isnan(mid)
    # A storey can buckle under gravity alone, and take even its stocky columns with it.
    with w.only(swaying | (loads.P > 0)):
        if slender:
            _require_storey_data(storey, w)
        delta_s, unstable = _sway_magnifier(storey, loads.P, w)
    if slender:
        with w.only(swaying & ~unstable):
            ends, mid = _magnified_moments(axis, non_sway, ends - non_sway, mid, delta_s, w)
    return FrameEffects(k, k_braced, slender, ends, mid, unstable)


def _effective_length_factor(name: str, given: float | None, framing: Framing, sway: bool, w: Workings) -> float:
    """6.6.4.4.3."""
    if given is not None or framing.psi is None:
        return given or 1.0
    bottom, top = ("pinned" if psi >= 1e6 else f"{psi:g}" for psi in framing.psi)
    text = f"{'Sway' if sway else 'Non-sway'} alignment chart, with ψ = {bottom} at the bottom and {top} at the top"
    return float(w.state("6.6.4.4.3", text, name, k_from_restraints(*framing.psi, sway)))


def _warn_if_not_braced(storey: _StoreyData, w: Workings) -> None:
    """6.6.4.3: a storey is non-sway while second-order effects add at most 5 %."""
    as_braced = "yet the column is checked as braced"
    w.find(WARNING, "6.6.4.3", f"Q{storey.axis} is above 0.05, {as_braced}", storey.Q.value > 0.05)
    soft = (storey.sum_Pu / (0.75 * storey.sum_Pc)).value > 0.05
    w.find(WARNING, "6.6.4.3", f"ΣPu is above 0.05 of 0.75 ΣPc for M{storey.axis}, {as_braced}", soft)


def _slender_in_sway(edition: Edition, column: ColumnData, axes: PrincipalAxes, n: int, k: float, w: Workings) -> bool:
    """6.2.5.1(a)."""
    if axes.angle:
        Ig = Symbol("I_g,min", min(plane.inertia for plane in axes.planes), INERTIA)
    else:
        Ig = Symbol("I_g", axes.planes[n].inertia, INERTIA)
    Ag = Symbol("A_g", axes.geometry.area, AREA)
    r = w.let(edition.gyration_clause, "Radius of gyration", "r_min" if axes.angle else "r", sqrt(Ig / Ag), LENGTH)
    ratio = Symbol("k", k) * Symbol("ℓ_u", axes.lengths(column)[n], LENGTH) / r
    return not w.test(edition.slenderness_clause, "Unbraced against sway", ratio <= 22, "short", "slender").all()


def _require_storey_data(storey: _StoreyData, w: Workings) -> None:
    """6.6.4.6.2: Q alone serves only up to δs = 1.5."""
    axis = storey.axis
    sums = f"give Sum Pu and Sum Pc{axis}"
    with w.only(~storey.has_sums):
        w.find(NOT_CHECKED, _MAGNIFIER, f"δs for M{axis} is not known: give Q{axis}, or {sums}", ~storey.has_index)
        too_high = (storey.Q.value < 1) & (storey.magnifier_from_index() > 1.5).holds
        w.find(NOT_CHECKED, _MAGNIFIER, f"δs from Q{axis} is above 1.5, so Q may not be used: {sums}", too_high)


def _sway_magnifier(storey: _StoreyData, P: Array, w: Workings) -> tuple[Symbol, Array]:
    """6.6.4.6.2: δs, the larger where there are two, and the cases in which the storey buckles."""
    axis, has_index, has_sums = storey.axis, storey.has_index, storey.has_sums
    too_light = storey.sum_Pu.value < P
    w.find(NOT_CHECKED, _MAGNIFIER, "Sum Pu is less than this column's own P. Check its unit", too_light)
    with w.only(has_sums):
        stands = storey.sum_Pu < 0.75 * storey.sum_Pc
        buckles = f"The storey buckles in sway for M{axis}: ΣPu ≥ 0.75 ΣPc"
        w.require_stability(_MAGNIFIER, "Stability of the storey", stands, buckles)
        unstable = w.cases & ~stands.holds
    boundless = storey.Q.value >= 1
    unbounded = f"Q{axis} is 1 or more, so δs is above 1.5 and has no bound. Check Q{axis}, or stiffen the frame"
    w.find(NOT_CHECKED, _MAGNIFIER, unbounded, boundless & ~unstable)

    known = (has_index | has_sums) & ~unstable & ~boundless
    with w.only(known):
        delta_s = w.choose(
            _MAGNIFIER,
            "Sway magnifier",
            "δ_s",
            When(has_index & has_sums, greatest(storey.magnifier_from_index(), storey.magnifier_from_sums())),
            When(has_index, storey.magnifier_from_index()),
            When(None, storey.magnifier_from_sums()),
        )
        _judge_magnifier(axis, delta_s, w)
    return Symbol("δ_s", np.where(known, delta_s.value, 1.0)), unstable


def _judge_magnifier(axis: str, delta_s: Symbol, w: Workings) -> None:
    """Refuses a δs above 2.5, and warns of one above 1.4.

    The 1.4 limit has replaced a bound on δs, but it says nothing of a case with no sway moment.
    """
    beyond = (delta_s > _GREATEST_MAGNIFIER).holds
    with w.only(beyond):
        value = f"δs for M{axis} reaches {w.highest(delta_s):.3g}"
        w.find(NOT_CHECKED, _MAGNIFIER, f"{value}, above 2.5, the bound of earlier editions. Stiffen the frame")
    with w.only((delta_s > 1.4).holds & ~beyond):
        value = f"δs for M{axis} reaches {w.highest(delta_s):.3g}"
        w.find(WARNING, _MAGNIFIER, f"{value}, above 1.4. The storey is very flexible in sway")


def _magnified_moments(
    axis: str, non_sway: Array, sway: Array, mid: Array, delta_s: Symbol, w: Workings
) -> tuple[Array, Array]:
    """6.6.4.6.1."""
    ends = []
    for end, ns, s in zip(ENDS, non_sway, sway, strict=True):
        Mns, Ms = Symbol(f"M_ns,{end}", ns, MOMENT), Symbol(f"M_s,{end}", s, MOMENT)
        ends.append(w.let("6.6.4.6.1", "After sway", f"M*_{axis},{end}", Mns + delta_s * Ms, MOMENT).value)
    with w.only(~np.isnan(mid)):
        between = Symbol(f"M_{axis},mid", mid, MOMENT)
        magnified = w.let("", "Between the ends, magnified whole", f"M*_{axis},mid", delta_s * between, MOMENT)
    return np.array(ends), magnified.value
