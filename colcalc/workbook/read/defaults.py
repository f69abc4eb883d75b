"""Which of Project's values a row of Columns takes. None may overrule what the row itself says."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from calc.inputs.entries import key_of
from calc.plain import AXES
from colcalc.workbook.schema import COLUMNS

# A default gives way to a row that has any of these, as well as to its own cell.
_GIVES_WAY_TO: dict[str, tuple[str, ...]] = {
    "durability_cover": ("exposure",),
    "corner_bar": ("bars",),
    "corner_bundle": ("bars",),
    **{f"k{axis}": (f"psi_{axis}", f"flexibility_{axis}", f"sway_{axis}") for axis in AXES},
    **{f"k{axis}_braced": (f"psi_{axis}",) for axis in AXES},
    **{f"beams_Mpr_{axis}": (f"beams_Mn_{axis}",) for axis in AXES},
    **{f"beams_Mn_{axis}": (f"beams_Mpr_{axis}",) for axis in AXES},
}
# A length for the job cannot be meant for a column that is much taller than the rest.
_LEAST_SHARE_OF_LENGTH = {"length_x": 1.0, "length_y": 1.0, "fire_length": 0.5}


def _whole(name: str) -> str:
    """A field's name without its end, since a pair is taken from one place."""
    return name.partition(".")[0]


def _same(one: Any, other: Any) -> bool:
    return key_of(one) == key_of(other) if isinstance(one, str) else bool(one == other)


def inherited(
    own: Mapping[str, Any], defaults: Mapping[str, Any], unusable: Collection[str]
) -> tuple[dict[str, Any], list[str]]:
    """The values to take; and the headers of those held back, which the user must be told of."""
    filled = {_whole(name) for name in own}
    differing = {_whole(name) for name, value in own.items() if not _same(value, defaults.get(name))}
    taken, held_back = {}, []
    for name, value in defaults.items():
        if _whole(name) in filled or name in unusable:
            continue
        if name == "end_tie_spacing" and value > own.get("tie_spacing", math.inf):
            continue  # the row's ties are closer all along
        too_short = (
            name in _LEAST_SHARE_OF_LENGTH and value < _LEAST_SHARE_OF_LENGTH[name] * own.get("length", 0) - 1e-6
        )
        if too_short or differing & set(_GIVES_WAY_TO.get(_whole(name), ())):
            held_back.append(COLUMNS.fields[name].header)
        else:
            taken[name] = value
    return taken, held_back


def overruled(defaults: Mapping[str, Any], rows: Sequence[Mapping[str, Any]], taken: Collection[str]) -> Iterator[str]:
    """The fields of Project that no row has `taken`, and for which some row has another value."""
    for name, value in defaults.items():
        with_their_own = (row for row in rows if _whole(name) in map(_whole, row))
        if _whole(name) not in taken and any(not _same(value, row.get(name)) for row in with_their_own):
            yield name
