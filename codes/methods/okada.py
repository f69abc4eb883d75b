"""Okada, Kojima and Hirasawa (1974): the modified additional moment method."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array, find_roots, nonzero
from calc.geometry.geometry import Geometry
from calc.plain import AXES
from calc.section.curves import UniaxialCurves
from calc.section.response import SectionModel
from calc.units import CURVATURE, FORCE, LENGTH, MOMENT, STRESS
from codes.checking.planes import ENDS
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least, sqrt
from codes.formulas.workings import OURS, ValuesOnly, When, Workings
from codes.methods.reduction_factor import BALANCED
from codes.methods.squash import show_squash_load

SCOPE = "Only for solid rectangles"
PLACES = ("mid-length", "bottom", "top")
# The curvature falls with l/h, and far beyond the tests it would make a longer column stronger.
_GREATEST_LENGTH = 60  # depths, past which the curvature is held
_CLEARLY_STRONGER = 0.15
_TIED = 1e-4  # of that margin: the solver's own rounding
_ALONG = ("y", "x")  # the eccentricities that go with Mx and with My
_INFERRED = "Inferred"  # in place of an equation's number: the paper does not print it


def applies(geometry: Geometry) -> bool:
    return geometry.is_rectangle


def curves_of(model: SectionModel) -> UniaxialCurves:
    """The section's P–M curves. The method knows no sense of bending, so unsymmetrical bars count in their weaker."""
    return UniaxialCurves.of(model) if model.geometry.is_doubly_symmetric else UniaxialCurves.weaker_sense(model)


@dataclass(frozen=True)
class UltimateLoad:
    """The load at failure, and its final eccentricities (ey, ex): in the order of Mx and My."""

    load: Symbol
    eccentricities: Array


def ultimate(
    model: SectionModel, curves: UniaxialCurves, lengths: Array, P: Symbol, ends: Array, places: Array, w: Workings
) -> UltimateLoad:
    """The whole method, for first-order end moments (axis, end, row). Each row is at one of `PLACES`, by its index."""
    given = [
        Symbol(f"M_{axis},{end}", ends[n, at], MOMENT) for n, axis in enumerate(AXES) for at, end in enumerate(ENDS)
    ]
    with w.only(places == 0):
        w.state_all("", "End moments, as arranged", *given)
        with w.only(np.any(ends[:, 0] != ends[:, 1], axis=0)):
            text = "Unequal ends are beyond the paper's tests. M_2 is the larger; M_1 is negative in double curvature."
            w.remark(OURS, text)
    with w.only(places > 0):
        w.remark(OURS, "Each end is checked too, with no additional moment.")
    ey, ex = (_first_order(n, P, ends[n], places, w) for n in range(2))
    e = w.let("", "Resultant", "e", sqrt(ex**2 + ey**2), LENGTH)
    is_between, Nuz = places == 0, Symbol("N_uz", curves.squash, FORCE)
    with w.only(is_between):
        fy, Es = Symbol("f_s", model.steel.yield_stress, STRESS), Symbol("E_s", model.steel.modulus, STRESS)
        w.remark(_INFERRED, "The paper does not print its additional moment. This CEB-FIP form fits its Table 1.")
        strain = w.let(OURS, "Strain across the depth. f_s is the yield stress", "ε", greatest(0.005, 0.003 + fy / Es))
        if model.geometry.is_doubly_symmetric:
            show_squash_load(model, Nuz.name, w)
        else:
            w.state("", "The section's strength with no eccentricity", Nuz.name, Nuz.value, FORCE)
        w.remark("", f"ℓ_e is with the ends held against sway, which is in the end moments. N_bal is {BALANCED}.")
    with w.only(not model.geometry.is_doubly_symmetric):
        w.remark(OURS, "The bars are not symmetrical, so each axis's strength is that of its weaker sense.")
    alone = [_uniaxial(model, curves, n, lengths[n], is_between, e, strain, Nuz, w) for n in range(2)]
    loads, finals = ([each[part] for each in alone] for part in range(2))

    with w.only(is_between):
        text = (
            "Eq. 4 squares the term of the axis with the greater N. Eq. 7 is its root: we read √(A² + 1) for √(A + 1)."
        )
        w.remark(_INFERRED, text)
    with w.only(e.value == 0):
        w.remark(OURS, "With no eccentricity, the load is taken to lie along the weaker direction.")
    weaker = np.array([loads[0].value <= loads[1].value, loads[0].value > loads[1].value])
    direction = np.where(e.value > 0, np.array([ey.value, ex.value]) / nonzero(e.value), weaker)
    return combine(P, loads, finals, direction, w)


def _first_order(n: int, P: Symbol, ends: Array, places: Array, w: Workings) -> Symbol:
    """The eccentricity that goes with one axis's moments.

    Unequal ends are made equivalent as in the additional-moment method that the paper builds on.
    """
    axis, name, sizes = AXES[n], f"e_{_ALONG[n]}", np.abs(ends)
    M2 = Symbol("M_2", sizes.max(axis=0), MOMENT)
    M1 = Symbol("M_1", sizes.min(axis=0) * np.sign(ends[0] * ends[1]), MOMENT)
    M = Symbol(f"M_{axis}", np.where(places == 1, ends[0], ends[1]), MOMENT)
    equivalent = greatest(0.6 * M2 + 0.4 * M1, 0.4 * M2) / P
    branches = (
        When(places > 0, abs(M) / P),
        When(M1.value == M2.value, M2 / P, "equal ends"),
        When(None, equivalent, "equivalent"),
    )
    return w.choose("", f"From M_{axis}", name, *branches, kind=LENGTH)


def _uniaxial(
    model: SectionModel,
    curves: UniaxialCurves,
    n: int,
    length: float,
    is_between: Array,
    e: Symbol,
    strain: Symbol,
    Nuz: Symbol,
    w: Workings,
) -> tuple[Symbol, Symbol]:
    """The failure load and the final eccentricity, with the whole of e in the plane of one moment."""
    along, about = _ALONG[n], AXES[n]
    h, le = Symbol("h", (model.geometry.depth, model.geometry.width)[n], LENGTH), Symbol("ℓ_e", length, LENGTH)
    Nbal = Symbol("N_bal", curves.balanced_loads[n], FORCE)
    with w.only(is_between):
        w.state_all("", f"All of e along {along}, so with M_{about}", le, h, Nbal)
        clause, text, depths = _INFERRED, "Curvature", le / h
        if float(depths) > _GREATEST_LENGTH:
            clause, text, depths = OURS, "Curvature, with ℓ_e/h held at its limit", Constant(_GREATEST_LENGTH)
        curvature = w.let(clause, text, "1/r", (strain - depths / 50000) / h, CURVATURE)
    is_tiny = e.value < 1e-4 * h.value
    with w.only(is_tiny):
        start = w.let(OURS, "Not zero, for the solver", "e", greatest(e, 1e-4 * h), LENGTH)

    def final(N: Symbol, rows: Array | slice, w: Workings) -> Symbol:
        first, name = Symbol("e", start.value[rows], LENGTH), f"e_{along}0"
        with w.only(is_between[rows]):
            K = w.let(_INFERRED, "Reduction above N_bal", f"K_{along}", least((Nuz - N) / (Nuz - Nbal), 1))
            added = w.let(_INFERRED, "Additional eccentricity", f"e_add,{along}", K * curvature * le**2 / 10, LENGTH)
        branches = When(is_between[rows], first + added), When(None, first, "at an end")
        return w.choose("", "Final", name, *branches, kind=LENGTH)

    def excess(N: Array, rows: Array) -> Array:
        return N * final(Symbol("N", N), rows, ValuesOnly(len(rows))).value - curves.moment(n, N)

    load = find_roots(excess, 0 * start.value, 0 * start.value + curves.squash)
    N, strength = Symbol(f"N_{along}", load, FORCE), Symbol(f"M_{about}0", curves.moment(n, load), MOMENT)
    w.state_all("", f"Exact strength at e_{along}0, below, by iteration", N, strength)
    eccentricity = final(N, slice(None), w)
    w.let("", f"Check: this is {strength.name}", "M", N * eccentricity, MOMENT)
    return N, eccentricity


def combine(P: Symbol, loads: list[Symbol], finals: list[Symbol], direction: Array, w: Workings) -> UltimateLoad:
    """Eqs. 1 to 9, from each axis's uniaxial load and final eccentricity.

    `direction` is the unit vector of the first-order (Mx, My). Eq. 4 is not symmetric: it holds with
    the strong axis on its left, so the axes are told apart by capacity. As the capacities draw
    together, the answer passes to the lower of the two orders.
    """
    eccentricities, used = [], []
    for along, about, share, N, alone in zip(_ALONG, AXES, direction, loads, finals, strict=True):
        part = Symbol(f"e_{along}/e", share)
        final = w.let("Eq. 1", f"Both together: along {along}", f"e_{along},f", alone * part, LENGTH)
        used.append(w.let("", f"M_{about}/M_{about}0, under {P.name}", f"m_{about}", P * final / (N * alone)))
        eccentricities.append(final.value)

    def factor(strong: int) -> Term:
        # This is eq. 7, with √(A² + 1) for its misprinted √(A + 1).
        s, weak = used[strong], used[1 - strong]
        return 2 / (weak + sqrt(weak**2 + 4 * s**2))

    clarity = (greatest(*loads) / least(*loads) - 1) / _CLEARLY_STRONGER
    is_close, is_x_stronger, orders = clarity.value < 1, loads[0].value > loads[1].value, []
    for n, is_stronger in enumerate((is_x_stronger, ~is_x_stronger)):
        strong, weak = AXES[n], AXES[1 - n]
        with w.only(is_close | is_stronger):
            text = f"Root of (λ m_{strong})² + λ m_{weak} = 1"
            orders.append(w.let("Eqs. 4, 7", text, f"λ_{strong}", factor(n)))
    with w.only(is_close):
        is_tied = clarity.value < _TIED
        with w.only(~is_tied):
            weight = w.let(OURS, "N_x and N_y are within 15 %: a weight", "ω", clarity)
        blends = [least(*orders) + weight * (order - least(*orders)) for order in orders]
        leanings = (
            When(is_tied, least(*orders), "N_x = N_y, so the lower"),
            When(is_x_stronger, blends[0], "From the lower, towards λ_x, as N_y is greater"),
            When(None, blends[1], "From the lower, towards λ_y, as N_x is greater"),
        )
        blended = w.choose(OURS, "", "λ", *leanings)
    branches = When(is_close, blended * P), When(is_x_stronger, orders[0] * P), When(None, orders[1] * P)
    return UltimateLoad(w.choose("Eq. 9", "Failure load", "P_r", *branches, kind=FORCE), np.array(eccentricities))
