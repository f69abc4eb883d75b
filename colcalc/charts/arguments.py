"""The lists that a chart or a table is given: bars, sizes, lengths and eccentricities."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar

from calc.errors import Fault, InputError
from calc.inputs.entries import Measure
from calc.models.column import Column
from calc.models.layouts import BAR, DIAMETER
from calc.plain import AXES
from calc.units import LENGTH, Quantity
from codes.charts.variants import Bars

T = TypeVar("T")
Values: TypeAlias = str | Quantity | Iterable[str | Quantity] | None

_ECCENTRICITY = Measure("Eccentricity", "", LENGTH, 0, 20e3)
_UNIT = re.compile(r"(?<=[\d\s])(mm|cm|m|in|ft)$")
_COUNTED = re.compile(r"(\d+)\s*(?:[x×-]\s*(.+)|([ØΦ#THYD]\d.*))")


def _listed(name: str, values: Values, read: Callable[[Any, str], T], example: str) -> list[T]:
    """Reads each value once. A unit at the end of the list serves those that have none."""
    if values is None:
        return []
    items: list[Any]
    if isinstance(values, str):
        items = [each.strip() for each in values.split(",") if each.strip()]
    else:
        try:
            items = list(values)
        except TypeError:
            items = [values]
    unit = _UNIT.search(items[-1]) if items and isinstance(items[-1], str) else None
    try:
        if not items:
            raise ValueError("The list is empty.")
        return list(dict.fromkeys(read(each, unit[1] if unit else "") for each in items))
    except (ValueError, TypeError) as error:
        raise InputError([Fault(name, f"{error} Give a list such as '{example}'.")]) from None


def read_bars(values: Values) -> list[Bars]:
    def read(value: Any, unit: str) -> Bars:
        if counted := isinstance(value, str) and _COUNTED.fullmatch(value):
            return Bars(BAR.read(counted[2] or counted[3], unit), int(counted[1]))
        return Bars(BAR.read(value, unit))

    return _listed("bars", values, read, "20, 25, 12x25 mm")


def read_sizes(values: Values) -> list[tuple[float, float]]:
    def read(value: Any, unit: str) -> tuple[float, float]:
        sides = [value]
        if isinstance(value, str):
            own = _UNIT.search(value)
            sides, unit = re.split("[x×]", value), own[1] if own else unit
        if len(sides) > 2:
            raise ValueError(f"'{value}' has more than two sides.")
        return DIAMETER.read(sides[0], unit), DIAMETER.read(sides[-1], unit)

    return _listed("sizes", values, read, "400, 400x600 mm")


def read_lengths(values: Values) -> list[float]:
    return _listed("lengths", values, Column.entries()["length"].read, "3, 4.5, 6 m")


def read_eccentricities(values: Values) -> list[float]:
    return _listed("eccentricities", values, _ECCENTRICITY.read, "0, 50, 100 mm")


def read_axis(axis: object) -> int:
    if axis not in AXES:
        raise InputError([Fault("axis", f"'{axis}' is not an axis. Give 'x' for Mx, or 'y' for My.")])
    return AXES.index(axis)
