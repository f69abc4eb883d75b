"""Lets a model draw itself, although drawing belongs to a higher layer."""

from collections.abc import Callable
from typing import Any

# The front door fills this in, with "plot" and "svg".
painters: dict[str, Callable[..., Any]] = {}


class NotebookDisplay:
    """A mixin by which a model plots itself, and shows itself in a notebook."""

    def plot(self, ax: Any = None, *, units: str = "SI") -> Any:
        """Draw to scale on matplotlib axes, and return them."""
        return painters["plot"](self, ax, units)

    def _repr_svg_(self) -> str:
        return str(painters["svg"](self))
