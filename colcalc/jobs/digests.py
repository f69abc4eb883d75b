"""Digests: of a column's input, to print on its sheet; and of all that a result depends on, to find it again."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields, replace
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.plain import ColumnData, LoadTable
from codes.checking.interface import DesignCode


def _encoded(value: Any, rounded: bool) -> bytes:
    """A value as bytes to be hashed. If `rounded`, another computer or other units give the same."""
    match value:
        case None | str():
            return ascii(value if value is None else str(value)).encode()
        case float() | int() | np.number() | np.bool():
            return (f"{round(float(value), 6) + 0.0:.7g}" if rounded else float(value).hex()).encode()
        case bytes():
            return hashlib.sha256(value).digest()
        case np.ndarray() if value.dtype == object:
            return ascii(list(map(str, value))).encode()
        case np.ndarray():
            numbers = np.asarray(value, "<f8")
            if rounded:
                numbers = np.where(np.isnan(numbers), -1e30, numbers.round(6) + 0.0).astype("<f4")
            return str(numbers.shape).encode() + numbers.tobytes()
        case Mapping() | frozenset():
            return _encoded(sorted(value.items() if isinstance(value, Mapping) else value), rounded)
        case tuple() | list():
            return b"(" + b",".join([_encoded(each, rounded) for each in value]) + b")"
    return _encoded(_named_values(value, rounded), rounded)


def _named_values(record: Any, rounded: bool) -> dict[str, Any]:
    """A dataclass's fields by name, less those at their defaults, so that a new field changes no digest."""
    named = {}
    for field in fields(record):
        value, default = getattr(record, field.name), field.default
        is_plain = isinstance(value, str | float | tuple | frozenset) and default is not MISSING
        is_default = value is default or (is_plain and _encoded(value, rounded) == _encoded(default, rounded))
        if field.compare and not is_default:
            named[field.name] = value
    return named


def digest(*values: Any, rounded: bool = False) -> str:
    """A hash of numbers, texts, arrays, and collections and dataclasses of those."""
    return hashlib.sha256(_encoded(values, rounded)).hexdigest()[:32]


def fingerprint(
    code: DesignCode, column: ColumnData | str, loads: LoadTable | None = None, methods: Sequence[str] = ()
) -> str:
    """A short digest of what a calculation means: the values that are not defaults, by name, and the methods.

    Where a value was typed is left out, as rows shift when another column changes. So are the loads' origins.
    """
    usual = code.Options.model_fields
    options = {name: value for name, value in code.options.items() if value != usual[name].default}
    own = replace(column, inherited=frozenset()) if isinstance(column, ColumnData) else column
    filled = {} if loads is None else filled_arrays(loads)
    return digest(code.name, code.units.name, options, own, filled, tuple(methods), rounded=True)[:12]


def filled_arrays(loads: LoadTable) -> dict[str, Array]:
    """What a table of loads means: its arrays that hold something, by name."""
    by_case = {
        each.name: getattr(loads, each.name) for each in fields(loads) if each.name not in ("sources", "origins")
    }
    return {name: values for name, values in by_case.items() if not _is_blank(values)}


def _is_blank(values: Array) -> bool:
    return bool(np.isnan(values).all() if values.dtype.kind == "f" else not any(values.flat))
