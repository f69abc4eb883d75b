"""The page that a new workbook opens on: the steps, and a sketch of the axes and signs. Nothing reads it."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

from colcalc.workbook.write.sheets import put

_BLUE = "17456E"
_LINE_LENGTH = 105  # in letters; the column is a little wider
_SKETCH_SIZE = (7.6, 2.3)  # in inches
_SIGNS = (
    "P is positive in compression. Mx bends the depth h, and compresses the +y face. My compresses the +x face.",
    "kx goes with Mx, and ky with My. The frame is taken as braced, unless you fill in Sway on Columns.",
)
_MORE = (
    "Hold the pointer over a header for its help. Click the + by a ▸ to see the rarer inputs.",
    "Headers and combinations go by the code. For another, start again: colcalc new --code ACI, EC2 or IS456.",
    "For an L, a T or a cross, open ▸ Cage on Columns.",
    "To draw any other shape, right-click a sheet's tab, and unhide Outlines and Bars.",
    "To give the beams and the concrete of the floors, fill in Joints. It is hidden too, unless a model has filled it.",
)


def _steps(file: str, is_from_a_model: bool, has_combinations: bool) -> Iterator[str]:
    if is_from_a_model:
        yield "On Project, check the design code. A value typed there serves every column that leaves it blank."
        yield "On Columns, check what was taken from the model, and fill in the yellow cells."
        yield "The forces are read from the model's export at each run. Sources shows where each value came from."
    else:
        yield "On Project, check the design code, and type your own concrete (fc), steel (fy) and cover."
        yield "On Columns, type over the example C1, and add your other columns. Blank fc, fy and Cover are Project's."
        if has_combinations:
            yield "On Loads, type each column's UNFACTORED loads. If the job has no wind or roof, delete those rows."
        else:
            yield "On Loads, type over the example, with a row for each FACTORED load case of each column."
    if has_combinations:
        yield "Check the factors on Combinations. Then on Project, set Combinations confirmed to yes."
    yield f"Save, and in a terminal type   colcalc run {file}"
    yield f"Or, to have the bars chosen, leave the bars and ties blank, and type   colcalc design {file}"


def write_start_page(sheet: Any, file: str, is_from_a_model: bool, has_combinations: bool) -> None:
    """`file` is the workbook's name, as it is typed in a command."""
    from openpyxl.drawing.image import Image
    from openpyxl.styles import Alignment, Font

    *steps, other_way = _steps(file, is_from_a_model, has_combinations)
    numbered = [f"{number}.  {step}" for number, step in enumerate(steps, start=1)]
    parts: dict[str, Sequence[str | None]] = {
        "To check your columns": [*numbered, f"     {other_way}"],
        "Axes and signs": [None, *_SIGNS],
        "More": _MORE,
    }
    row = 0
    for title, lines in parts.items():
        put(sheet, row, 1, title).font = Font("Calibri", 13, bold=True, color=_BLUE)
        sheet.row_dimensions[row + 1].height = 28
        row += 1
        for line in lines:
            if line is None:
                picture = Image(_sketch())
                picture.width, picture.height = (round(96 * side) for side in _SKETCH_SIZE)
                sheet.add_image(picture, f"B{row + 1}")
                sheet.row_dimensions[row + 1].height = 72 * _SKETCH_SIZE[1] + 4
            else:
                put(sheet, row, 1, line).alignment = Alignment(wrap_text=True, vertical="center")
                sheet.row_dimensions[row + 1].height = 17 * (1 + len(line) // (_LINE_LENGTH + 10))
            row += 1
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 2, _LINE_LENGTH + 5
    sheet.sheet_view.showGridLines = False


def _sketch() -> io.BytesIO:
    """A PNG of a section with its axes, and of a column bent each way."""
    import numpy as np
    from matplotlib.figure import Figure
    from matplotlib.patches import Rectangle

    figure = Figure(figsize=_SKETCH_SIZE)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 330), ylim=(0, 100), aspect="equal")
    axes.set_axis_off()

    def label(x: float, y: float, text: str, align: str = "left") -> None:
        axes.text(x, y, text, fontsize=9, ha=align, va="center", color="black")

    def arrow(start: tuple[float, float], end: tuple[float, float]) -> None:
        axes.annotate("", end, start, arrowprops={"arrowstyle": "->", "color": "black", "shrinkA": 0, "shrinkB": 0})

    axes.add_patch(Rectangle((14, 20), 44, 58, facecolor="#eeeeee", edgecolor="black"))
    for x in (20, 36, 52):
        heights = (26, 72) if x == 36 else (26, 41.3, 56.7, 72)
        axes.plot([x] * len(heights), heights, "o", color=f"#{_BLUE}", markersize=4)
    arrow((36, 49), (72, 49))
    arrow((36, 49), (36, 94))
    label(74, 49, "x")
    label(29, 93, "y")
    label(36, 14, "b", "center")
    label(6, 49, "h")
    label(41, 84, "+Mx compresses this face")
    label(61, 34, "+My compresses\nthis face")
    label(2, 4, "Here, 3 bars along b and 4 along h")

    along = np.linspace(0, 1, 40)
    for x, waves, bottom, words in ((185, 1, "+", "Equal signs: single"), (272, 2, "−", "Opposite: double")):
        axes.plot([x, x], [26, 80], "--", color="grey", linewidth=0.7)
        axes.plot(x - 9 / waves * np.sin(waves * np.pi * along), 80 - 54 * along, color=f"#{_BLUE}", linewidth=2)
        arrow((x, 96), (x, 81))
        arrow((x, 14), (x, 25))
        label(x + 4, 92, "+P")
        label(x + 7, 77, "Mx top  +")
        label(x + 7, 29, f"Mx bottom  {bottom}")
        label(x + 10, 7, f"{words}\ncurvature", "center")
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=160, facecolor="white")
    return file
