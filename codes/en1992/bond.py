"""8.4 and 8.7.3: the lengths that bond needs, in good conditions."""

from calc.units import LENGTH, STRESS
from codes.en1992.parameters import Parameters
from codes.en1992.strength import tensile_strength
from codes.formulas.expressions import Constant, Symbol, greatest, least
from codes.formulas.workings import Workings

ALL_LAPPED = Symbol("α_6", 1.5)  # Table 8.3
LARGE_BAR = 32  # mm


def _mm(length: float) -> Constant:
    return Constant(length, "mm", LENGTH)


def basic_anchorage(p: Parameters, fck: float, size: Symbol, stress: Symbol, w: Workings) -> Symbol:
    """8.4.2(2) and 8.4.3(2). Bond gains nothing from concrete above C60/75."""
    fctd = tensile_strength(p, min(fck, 60), "f_ctd" if fck <= 60 else "f_ctd,60", w)
    large = round(float(size), 6) > LARGE_BAR
    fbd = w.let("(8.2)", "Bond", "f_bd", 2.25 * ((_mm(132) - size) / _mm(100) * fctd if large else fctd), STRESS)
    return w.let("(8.3)", "Basic anchorage", "ℓ_b,rqd", size * stress / (4 * fbd), LENGTH)


def cover_factor(size: Symbol, cd: Symbol, w: Workings) -> Symbol:
    """Table 8.2, for a straight bar in tension."""
    return w.let("Table 8.2", "", "α_2", least(greatest(1 - 0.15 * (cd - size) / size, 0.7), 1))


def lap_length(size: Symbol, basic: Symbol, alpha_6: Symbol, alpha_2: Symbol | None, w: Workings) -> Symbol:
    """8.7.3. α2 is for tension alone, so a bar that is ever in compression goes without. 0.3 α6 cannot govern."""
    length = alpha_6 * basic if alpha_2 is None else alpha_2 * alpha_6 * basic
    text = "Lap, for compression or tension" if alpha_2 is None else "Lap in tension"
    return w.let("(8.10), (8.11)", text, "ℓ_lap", greatest(length, 15 * size, _mm(200)), LENGTH)


def spread_lap(lap: Symbol, size: Symbol, gap: float, w: Workings) -> Symbol:
    """8.7.2(3): bars that are over 4φ or 50 mm apart lap for longer, by the clear gap."""
    if gap <= min(4 * float(size), 50) + 1e-6:
        return lap
    longer = lap + Symbol("s_clear", gap, LENGTH)
    return w.let("8.7.2(3)", "With the clear gap to the nearest bar below", "ℓ_0,apart", longer, LENGTH)
