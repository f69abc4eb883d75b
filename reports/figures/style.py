"""The house style, and figures made without touching matplotlib's global state."""

import base64
import io
import threading
from collections.abc import Callable
from typing import Any, TypeAlias

Axes: TypeAlias = Any  # Matplotlib's, or None for new ones

INK, ACCENT, MUTED, PALE, ALARM = "#111111", "#17456e", "#777777", "#d5d5d5", "#a4161a"
DASHES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (1, 3)), (0, (8, 3)))
MARKERS = "osD^vP*X"
LABEL_SIZE = 7.5

_SHEET_SETTINGS: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "colcalc",
    "font.size": LABEL_SIZE,
    "font.family": "sans-serif",
    "font.sans-serif": ["Arial", "Liberation Sans", "DejaVu Sans"],
    "axes.linewidth": 0.6,
    "text.parse_math": False,
}
_SETTINGS_LOCK = threading.Lock()  # the settings are shared by every thread while they are in force


def new_axes(ax: Axes = None, **options: Any) -> Axes:
    if ax is not None:
        return ax
    from matplotlib.figure import Figure

    return Figure(figsize=(5.5, 4.2), layout="constrained").add_subplot(**options)


def frame(ax: Axes, x: str, y: str, legend: str | None = "best") -> Axes:
    """Adds axis titles, a light grid and the legend. `legend` is a place, or "above"."""
    ax.set_xlabel(x, labelpad=2, parse_math=False)
    ax.set_ylabel(y, labelpad=2, parse_math=False)
    ax.locator_params(nbins=5)
    ax.ticklabel_format(style="plain", useOffset=False)
    ax.tick_params(length=2, width=0.6, pad=2)
    ax.grid(color=PALE, linewidth=0.4)
    ax.set_axisbelow(True)
    if legend and ax.get_legend_handles_labels()[0]:
        above = {"loc": "lower left", "bbox_to_anchor": (0, 1), "ncols": 2, "borderaxespad": 0.1, "borderpad": 0.2}
        place = above if legend == "above" else {"loc": legend}
        box = ax.legend(
            frameon=legend != "above", handlelength=1.8, columnspacing=1, handletextpad=0.5, labelspacing=0.2, **place
        )
        for text in box.get_texts():
            text.set_parse_math(False)
    return ax


def plotted(draw: Callable[[Axes], object], width: float, height: float) -> str:
    """A vector figure of the given size in mm, as a data URI."""
    import matplotlib
    from matplotlib.figure import Figure

    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with _SETTINGS_LOCK, matplotlib.rc_context(defaults | _SHEET_SETTINGS):
        figure = Figure(figsize=(width / 25.4, height / 25.4))
        left, bottom, right, top = 15, 9, 4, 8.5
        box = (left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height)
        draw(figure.add_axes(box))
        out = io.StringIO()
        figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
    text = out.getvalue()
    return data_uri(text[text.index("<svg") :].encode(), "image/svg+xml")


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
