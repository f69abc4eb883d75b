"""Users' names, and the kinds of sentence that are printed in a way of their own."""

from dataclasses import dataclass
from typing import Any

from calc.inputs.entries import Entry
from calc.inputs.parsing import DecimalMark

LONGEST_NAME = 255  # characters


@dataclass(frozen=True, eq=False)
class Name(Entry):
    """The name of a column, a case, a member or the like. It is printed many times over, so its length is limited."""

    def read(self, value: object, unit: str = "", mark: DecimalMark = DecimalMark.UNKNOWN) -> Any:
        name = super().read(value)
        if len(name) > LONGEST_NAME:
            raise ValueError(f"'{name[:20]}…' has {len(name):,} characters; the limit is {LONGEST_NAME}. Shorten it.")
        return name


class Verbatim(str):
    """Text that holds a user's name, and so is printed letter for letter: `_` starts no subscript in it."""

    __slots__ = ()


class Common(str):
    """An assumption that many columns share by its nature. A bound job states it once, at the front."""

    __slots__ = ()


class CommonVerbatim(Common, Verbatim):
    __slots__ = ()
