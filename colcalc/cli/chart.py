"""The `chart` command: its own flags, and its work."""

from pathlib import Path
from typing import Annotated, Any

import typer

from colcalc.charts.arguments import read_bars, read_eccentricities, read_lengths, read_sizes
from colcalc.charts.job import chart_job
from colcalc.charts.pages import Ranges
from colcalc.cli import terminal

Kinds = Annotated[list[str] | None, typer.Option(help="family, dimensionless, slender or table. Default: all four.")]
Bars = Annotated[str | None, typer.Option(help="The cages, such as '20,25,12x25 mm' or '#8,12#9'.")]
Sizes = Annotated[str | None, typer.Option(help="The table's sizes, such as '400,400x600 mm'.")]
Lengths = Annotated[str | None, typer.Option(help="For slender and table, such as '3,4.5,6 m'.")]
Eccentricities = Annotated[str | None, typer.Option(help="For the table, such as '0,50,100 mm'.")]
Axis = Annotated[str | None, typer.Option(help="x or y. Default: that of each section's greater moments.")]


def chart(
    workbook: Path, out: Path, bars: Bars, sizes: Sizes, lengths: Lengths, eccentricities: Eccentricities, **rest: Any
) -> int:
    """Writes the charts, says what was written, and gives the exit status. `rest` go to `chart_job`."""
    ranges = Ranges(read_bars(bars), read_sizes(sizes), read_lengths(lengths), read_eccentricities(eccentricities))
    with terminal.progress_bar("Charting") as progress:
        result = chart_job(workbook, out, ranges, progress=progress, **rest)
    terminal.list_problems("Warning", result.warnings)
    terminal.list_problems("Error", result.faults)
    terminal.say(f"Charts and tables: {result.count}, in {' and '.join(map(str, result.files))}")
    return 2 if result.faults else 0
