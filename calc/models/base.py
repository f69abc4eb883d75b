"""The base of every input model."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from calc.errors import Fault, InputError
from calc.inputs.entries import Entry


class InputModel(BaseModel):
    """The base of the input models: immutable, and validated when made.

    All its faults are raised together as one InputError.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True, defer_build=True)

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**{name: value for name, value in values.items() if value is not None})
        except ValidationError as error:
            raise InputError(_faults(error, type(self))) from None

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some values changed."""
        return type(self)(**{name: getattr(self, name) for name in self.model_fields_set} | changes)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        # pydantic's own copy skips validation, and would carry the old plain numbers along.
        return self.replace(**(update or {}))

    @classmethod
    @cache
    def entries(cls) -> dict[str, Entry]:
        """The fields that a workbook cell can fill."""
        fields = cls.model_fields.items()
        return {name: note for name, spec in fields for note in spec.metadata if isinstance(note, Entry)}


def _faults(error: ValidationError, model: type[InputModel]) -> Iterator[Fault]:
    for item in error.errors():
        where = ".".join(map(str, item["loc"]))
        cause = item.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            yield from (Fault(".".join(filter(None, (where, f.where))), f.problem) for f in cause.faults)
        elif item["type"] == "missing":
            yield Fault(where, "This is needed. Give a value.")
        elif item["type"] == "extra_forbidden":
            yield Fault(where, f"This is not known here. Use: {', '.join(model.model_fields)}.")
        else:
            yield Fault(where, str(cause or item["msg"]))


def expect(name: str, value: object, model: type[InputModel]) -> None:
    """Raises InputError unless an argument is that kind of model."""
    if not isinstance(value, model):
        raise InputError([Fault(name, f"A {model.__name__} is needed here, not {type(value).__name__}.")])
