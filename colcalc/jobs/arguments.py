"""The arguments that `run`, `design` and `schedule` share."""

from collections.abc import Iterable

Names = str | Iterable[str] | None


def split_names(names: Names) -> tuple[str, ...]:
    return tuple(
        filter(None, (str(name).strip() for name in (names.split(",") if isinstance(names, str) else names or ())))
    )
