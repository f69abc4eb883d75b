"""25.1 to 25.4 and Annex E: effective length, the limits on slenderness, and the minimum eccentricity."""

from collections.abc import Sequence

import numpy as np

from calc.geometry.geometry import Geometry
from calc.plain import AXES, PINNED, ColumnData, LoadTable
from calc.units import AREA, INERTIA, LENGTH
from codes.checking.framing import stability_index
from codes.checking.planes import ENDS, Plane, PrincipalAxes
from codes.checking.spacing import least_side
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least, sqrt
from codes.formulas.workings import NOT_CHECKED, WARNING, Workings
from codes.is456.parameters import NO_SWAY, mm

_LEAST_RATIO = {False: 0.65, True: 1.2}  # Table 28, for two fixed ends: braced, and in sway
_CANTILEVER = 2.0
_SOFT = 0.1  # a stability index at which sway adds about a tenth to the moments


def refuse_soft_storeys(column: ColumnData, loads: LoadTable, w: Workings) -> None:
    """Annex E. The code sets no limit on a storey that sways, and adds nothing to a short column in one."""
    for n, (axis, framing) in enumerate(zip(AXES, column.framing, strict=True)):
        Q = np.fmax(stability_index(column, loads, n), loads.storey_load / loads.storey_critical_load[n])
        message = f"Q{axis} is above {NO_SWAY}, so the storey sways. Set Sway {axis} to yes, and give its k{axis}"
        w.find(NOT_CHECKED, "Annex E", message, (Q > NO_SWAY * (1 + 1e-9)) & (not framing.sway))
        w.find(NOT_CHECKED, "", f"Q{axis} is 1 or more, so the storey is unstable. Check it", (Q >= 1) & framing.sway)
        message = f"Q{axis} is above {_SOFT}, but is not used under this code. Check that the forces include P-Δ"
        w.find(WARNING, "", message, (Q > _SOFT) & framing.sway)


def unsupported(lengths: Sequence[float], n: int, name: str) -> Symbol:
    return Symbol("ℓ" if len(set(lengths)) == 1 else f"ℓ_{name}", lengths[n], LENGTH)


def effective_length(column: ColumnData, n: int, w: Workings) -> float:
    """Annex E. The code's own k is the factor of 39.7.1.1, so this one is printed as K."""
    axis, framing = AXES[n], column.framing[n]
    floor, ratio = _LEAST_RATIO[framing.sway], Symbol(f"K_{axis}", framing.k or 1.0)
    if framing.k is None and framing.psi is not None:
        text = "A fit to the charts, which were not seen; at least Table 28's value"
        ratio = w.let("", text, ratio.name, greatest(_from_the_joints(framing.psi, framing.sway, axis, w), floor))
    w.find(WARNING, "Table 28", f"k{axis} is below {floor}, the least that the code recommends", float(ratio) < floor)
    text = f"Effective length for M_{axis}, {'unbraced' if framing.sway else 'braced'}"
    return float(w.let("Annex E", text, f"ℓ_e{axis}", ratio * unsupported(column.lengths, n, axis), LENGTH))


def _from_the_joints(ends: tuple[float, float], sways: bool, axis: str, w: Workings) -> Term:
    """Annex E, where β = ΣKc / (ΣKc + ΣKb)."""

    def restraint(n: int) -> Symbol:
        name, psi = f"β_{n + 1}{axis}", Symbol(f"ψ_{axis},{ENDS[n]}", ends[n])
        if ends[n] >= PINNED:  # exactly 1, or a column that is just slender would be found short
            return w.state("Annex E", f"Joint restraint: the {ENDS[n]} turns freely", name, 1.0)
        return w.let("Annex E", "Joint restraint", name, psi / (1 + psi))

    b1, b2 = restraint(0), restraint(1)
    if sways:
        return sqrt((1 - 0.2 * (b1 + b2) - 0.12 * b1 * b2) / (1 - 0.8 * (b1 + b2) + 0.6 * b1 * b2))
    return (1 + 0.145 * (b1 + b2) - 0.265 * b1 * b2) / (2 - 0.364 * (b1 + b2) - 0.247 * b1 * b2)


def depth(geometry: Geometry, plane: Plane, w: Workings) -> Symbol:
    """D for slenderness. The code speaks of rectangles; no other shape is let be deeper than one as stiff."""
    name, h = f"D_{plane.name}", plane.h
    if geometry.is_rectangle or geometry.is_round:
        return w.state("", f"Size in the plane of M_{plane.name}", name, plane.depth, LENGTH)
    stiffness = Symbol(f"I_{plane.name}", plane.inertia, INERTIA) / Symbol("A_g", geometry.area, AREA)
    text = "No rule for this shape: its size, or that of a rectangle as stiff"
    return w.let("", text, name, least(h, sqrt(12 * stiffness)), LENGTH)


def check_limits(column: ColumnData, axes: PrincipalAxes, effective: Sequence[float], w: Workings) -> None:
    """25.3. Table 28 gives a cantilever twice its length, so a sway column with as much is taken to have a free end."""
    lengths = axes.lengths(column)
    longest = unsupported(lengths, n := int(np.argmax(lengths)), axes.planes[n].name)
    too_long = "The unsupported length is over 60 times the least dimension"
    w.require("25.3.1", "Greatest length", longest <= 60 * least_side(axes.geometry, w), too_long)
    sways = axes.per_plane([framing.sway for framing in column.framing])
    for n, (plane, other) in enumerate(zip(axes.planes, axes.planes[::-1], strict=True)):
        if sways[n] and round(effective[n] / lengths[n], 3) >= _CANTILEVER:
            limit = unsupported(lengths, n, plane.name) <= 100 * other.h**2 / plane.h
            w.require("25.3.2", "As for a free end, since K is 2 or more", limit, "It is too long for a free end")


def minimum_eccentricity(length: Symbol, plane: Plane, w: Workings) -> Symbol:
    """25.4."""
    eccentricity = greatest(length / Constant(500) + plane.h / 30, mm(20))
    return w.let("25.4", "Minimum eccentricity", f"e_min,{plane.name}", eccentricity, LENGTH)
