"""Bresler (1960): the reciprocal load (eq. 4) and the load contour (eqs. 5 to 7)."""

import numpy as np

from calc.arrays import Array
from calc.inputs.grades import CYLINDER
from calc.plain import AXES, SectionData
from calc.section.capacity import solve_rays
from calc.section.curves import UniaxialCurves, moments_at
from calc.section.internal_forces import neutral_axes
from calc.section.response import SectionModel
from calc.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from codes.formulas.expressions import Symbol, Term
from codes.formulas.workings import OURS, When, Workings
from codes.methods.rays import factor_on_ray
from codes.methods.squash import show_squash_load

SCOPE = "Only for sections symmetrical about both axes"
_ALL_BUT = 1 - 1e-6


def least_load(section: SectionData, specimen: str = CYLINDER) -> Term:
    """The load below which the ACI commentary gives up eq. 4. Its strength is a cylinder's."""
    fc = Symbol("f_c,cyl", section.cylinder_strength(specimen), STRESS)
    return 0.1 * fc * Symbol("A_g", section.geometry.area, AREA)


def reciprocal_load(model: SectionModel, ex: Array, ey: Array, w: Workings) -> tuple[Symbol, dict[str, Symbol]]:
    """Eq. 4; and its Px, Py and Po: the strengths at ex alone, at ey alone, and with no eccentricity."""
    count, one, zero = len(ex), np.ones(len(ex)), np.zeros(len(ex))
    points = solve_rays(model, np.hstack([[one, zero, ex], [one, ey, zero], [[1], [0], [0]]]))
    depths, loads = neutral_axes(model.geometry, points.planes)[0], {}
    for n, (along, about) in enumerate((AXES, AXES[::-1])):
        own = slice(n * count, (n + 1) * count)
        loads[f"P{along}"] = load = Symbol(f"P_{along}", points.factor[own], FORCE)
        moment, text = Symbol(f"M_{about}", points.forces[2 - n, own], MOMENT), f"At e_{along} alone"
        is_bent = np.isfinite(depths[own]) & ((ex, ey)[n] != 0)
        with w.only(is_bent):
            depth = Symbol("neutral-axis depth", depths[own], LENGTH)
            w.state_all("", f"{text}, so with M_{about}", load, moment, depth)
        with w.only(~is_bent):
            w.state_all("", f"{text}, which is zero", load)
    loads["Po"] = Symbol("P_o", points.factor[-1] * one, FORCE)
    show_squash_load(model, "P_o", w)
    Px, Py, Po = loads.values()
    return w.let("Eq. 4", "The reciprocal load", "P_i", 1 / (1 / Px + 1 / Py - 1 / Po), FORCE), loads


def contour_exponent(model: SectionModel, P: Array) -> Array:
    """The α whose contour meets the exact one where Mx/Mx0 = My/My0; NaN if P alone fails the section."""
    count = len(P)
    uniaxial = moments_at(model, np.tile(P, 2), np.repeat(np.eye(2), count, axis=1)).reshape(2, count)
    share = moments_at(model, np.where(np.isnan(uniaxial).any(axis=0), np.nan, P), uniaxial)
    return np.log(0.5) / np.log(np.minimum(share, 0.99))


def _contour_sum(curves: UniaxialCurves, P: Array, moments: list[Term], alpha: Symbol) -> tuple[Term, list[Symbol]]:
    """The left side of eq. 7; and its Mx0 and My0, at P."""
    alone = [Symbol(f"M_{axis}0", curves.moment(n, P), MOMENT) for n, axis in enumerate(AXES)]
    return (moments[0] / alone[0]) ** alpha + (moments[1] / alone[1]) ** alpha, alone


def _show_the_exponent(P: Symbol, levels: Array, exponents: Array, w: Workings) -> None:
    """The lines by which α is interpolated between the two nearest of the loads at which it was fitted."""
    w.remark(OURS, "α is fitted at two loads. At each, β is M_x/M_x0 = M_y/M_y0 on the section's exact contour.")
    below, fits = np.clip(np.searchsorted(levels, P.value) - 1, 0, len(levels) - 2), []
    for n in (1, 2):
        load, share = (
            Symbol(f"P_{n}", levels[below + n - 1], FORCE),
            Symbol(f"β_{n}", 0.5 ** (1 / exponents[below + n - 1])),
        )
        fits.append((load, Symbol(f"α_{n}", exponents[below + n - 1])))
        w.state_all(OURS, "With α = ln 0.5 / ln β", load, share, fits[-1][1])
    (P1, a1), (P2, a2) = fits
    between = When(None, a1 + (a2 - a1) * (P - P1) / (P2 - P1), "between them")
    w.choose(OURS, "The exponent", "α", When(P <= P1, a1, "held"), When(P >= P2, a2, "held"), between)


def contour_factor(
    model: SectionModel, curves: UniaxialCurves, forces: list[Symbol], w: Workings, alpha: float | None = None
) -> tuple[Symbol, Symbol]:
    """The factor that brings each (P, Mx, My) onto the contour surface, and the α there."""
    levels = np.concatenate([np.array([0.8, 0.4]) * curves.tension, np.linspace(0, 0.9, 13) * curves.squash])
    exponents = contour_exponent(model, levels) if alpha is None else np.full(len(levels), alpha)
    levels, exponents = levels[~np.isnan(exponents)], exponents[~np.isnan(exponents)]

    def used(P: Array, *moments: Array) -> Array:
        a = Symbol("α", np.interp(P, levels, exponents))
        return (_contour_sum(curves, P, [Symbol("M", each) for each in moments], a)[0] ** (1 / a)).value

    found = factor_on_ray(curves, np.array([each.value for each in forces]), used)
    factor = w.state("", "The factor on all three forces that brings them on to the contour, by iteration", "λ", found)
    P = w.let("", "Axial force at failure", "P_f", factor * forces[0], FORCE)
    fitted = Symbol("α", np.interp(P.value, levels, exponents))
    is_axial = (P.value >= _ALL_BUT * curves.squash) | (P.value <= _ALL_BUT * curves.tension)
    with w.only(is_axial):
        w.remark("", "That is the section's strength under axial force alone. There is no moment to speak of.")
    with w.only(~is_axial):
        total, alone = _contour_sum(curves, P.value, [factor * abs(moment) for moment in forces[1:]], fitted)
        w.state_all("", "Each axis alone, at P_f", *alone)
        _show_the_exponent(P, levels, exponents, w)
        w.let("Eq. 7", "Check: the sum is 1", "Σ", total)
    return factor, fitted
