"""The arguments that `run`, `design` and `schedule` share."""

from collections.abc import Iterable

from calc.errors import InputError

Names = str | Iterable[str] | None


def split_names(names: Names) -> tuple[str, ...]:
    if not (names is None or isinstance(names, Iterable)):
        raise InputError(f"Names are text, such as 'C1, C2', or a list of texts; not {type(names).__name__}.")
    return tuple(
        filter(None, (str(name).strip() for name in (names.split(",") if isinstance(names, str) else names or ())))
    )
