"""Numbers as a sheet prints them."""

import math

from calc.units import CURVATURE, QuantityKind, UnitSystem

MINUS, THIN_SPACE = "−", "\u202f"
_SUPERSCRIPT = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def significant(value: float, digits: int = 4) -> str:
    """A number to at least `digits` significant figures, without trailing zeros."""
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞"
    size = abs(float(f"{value:.{digits + 3}g}"))
    if size == 0:
        return "0"
    order = math.floor(math.log10(size))
    if not -4 <= order < 7:
        power = 3 * (order // 3)
        return (
            f"{significant(value / 10.0**power, digits)}{THIN_SPACE}×{THIN_SPACE}10{str(power).translate(_SUPERSCRIPT)}"
        )
    text = f"{size:{',' if order >= 4 else ''}.{max(digits - 1 - order, 0)}f}".replace(",", THIN_SPACE)
    return (MINUS if value < 0 else "") + (text.rstrip("0").rstrip(".") if "." in text else text)


def ratio(value: float | None) -> str:
    """A utilisation. Anything above one prints above one."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞"
    return f"{max(value, 1.001) if value > 1 + 1e-12 else value:.3f}"


def shown(value: float, kind: QuantityKind, units: UnitSystem, digits: int = 4) -> str:
    """A value in the report's units, without the unit. A solver's rounding residue prints as zero."""
    number = units.convert(value, kind)
    return significant(0.0 if abs(number) < (1e-14 if kind is CURVATURE else 1e-7) else number, digits)


def measured(value: float, kind: QuantityKind, units: UnitSystem, digits: int = 4) -> str:
    unit = units.unit(kind)
    return shown(value, kind, units, digits) + ("\u00a0" if unit not in ("", "°") else "") + unit
