"""The models' fields, as an editor sees them: each takes text such as "400 mm", and gives a quantity."""

from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from calc.units import Dimension, EndDimensions, Quantity

Taken = TypeVar("Taken")
Given = TypeVar("Given")

if TYPE_CHECKING:

    class Field(Generic[Taken, Given]):
        def __get__(self, model: object, owner: type | None = None) -> Given: ...

        def __set__(self, model: object, value: Taken) -> None: ...

    Measured: TypeAlias = Field[Dimension, Quantity]
    MaybeMeasured: TypeAlias = Field[Dimension | None, Quantity | None]
    AtTheEnds: TypeAlias = Field[EndDimensions, tuple[Quantity, Quantity]]
    MaybeAtTheEnds: TypeAlias = Field[EndDimensions | None, tuple[Quantity, Quantity] | None]
else:  # each field's entry validates it
    Measured = MaybeMeasured = AtTheEnds = MaybeAtTheEnds = Any

# Defaults for those, which a type checker would otherwise want to be Fields.
BLANK: Any = None
NIL: Any = 0
