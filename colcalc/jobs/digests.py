"""Digests: of a column's input, to print on its sheet; and of all that a result depends on, to find it again."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from calc.plain import ColumnData, LoadTable
from codes.checking.interface import DesignCode


def _encoded(value: Any, rounded: bool) -> bytes:
    """If `rounded`, another computer or other units give the same."""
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
    return _encoded([getattr(value, field.name) for field in fields(value)], rounded)


def digest(*values: Any, rounded: bool = False) -> str:
    """Of numbers, texts, arrays, and collections and dataclasses of those."""
    return hashlib.sha256(_encoded(values, rounded)).hexdigest()[:32]


def fingerprint(code: DesignCode, column: ColumnData | str, loads: LoadTable | None) -> str:
    """Of the values alone. The rows that they stand in shift when another column changes."""
    values = None if loads is None else replace(loads, sources=np.empty(0))
    return digest(code, column, values, rounded=True)[:12]
