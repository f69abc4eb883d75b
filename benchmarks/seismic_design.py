"""Designing columns whose ties govern, beside an earlier commit: python -m benchmarks.seismic_design [job ...]

A job is one of those below, or a workbook of one column, with any file of loads after a comma. Times are the
processor's: for the call, in a process that has already checked a column; and for the whole command. To choose the
commit, set BESIDE. A cost is the steel in kg as it is built, with 1 kg for each piece, by today's code for both.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import openpyxl

import colcalc
from benchmarks.jobs import ROOT, as_installed, within
from benchmarks.loop import BESIDE, earlier_tree
from codes.design.quantities import steel_in

_TIMED = """
import sys, time, colcalc
command, warm_up, out, job, *loads = sys.argv[1:]
colcalc.run(warm_up, out + "/first", pdf=False, jobs=1)
start, given = time.process_time(), {"loads": loads or None, "jobs": 1}
colcalc.design(job, out, **given) if command == "design" else colcalc.run(job, out, pdf=False, **given)
print(time.process_time() - start)
"""
_COLUMN = ("Column", "Shape", "b [mm]", "h [mm]", "Cover [mm]", "fc [MPa]", "fy [MPa]", "Length [m]", "Frame")
_ENDS = [f"M{axis} {end} [kN*m]" for axis in "xy" for end in ("top", "bottom")]
_LOAD = ("Column", "Case", "P [kN]", *_ENDS, "Seismic")
Row = Sequence[Any]


def _quake(P: float, Mx: float, My: float) -> list[Row]:
    """The gravity case, and earthquake each way under more and less axial force."""
    ways = {"U2": (Mx, 0.3 * My), "U3": (0.3 * Mx, My)}
    cases = [(f"{way}.{n}", f * P, x, -x, y, -y, "yes") for way, (x, y) in ways.items() for n, f in enumerate((1, 0.4))]
    return [("U1", 1.2 * P, 0.1 * Mx, 0, 0.1 * My, 0, "no"), *cases]


# Each job's code; its column, from b to Frame; and its loads.
JOBS: dict[str, tuple[str, Row, Sequence[Row]]] = {
    "special": ("ACI 318-19", (800, 800, 40, 35, 420, 3.2, "special"), _quake(4200, 700, 600)),
    "blade": ("IS 456:2000", (300, 2000, 40, "M30", "Fe 500", 3.2, None), [("U1", 5200, 1500, 4300, 60, 100, "yes")]),
    "too-small": ("ACI 318-19", (450, 450, 40, 30, 420, 0.6, None), [("U1", 1200, 350, -350, 10, 10, "no")]),
}


def _write(path: Path, code: str, column: Row, loads: Sequence[Row], cage: dict[str, int] | None = None) -> Path:
    book, cage = openpyxl.Workbook(write_only=True), cage or {}
    sheets: dict[str, Sequence[Row]] = {
        "Project": [("Code", code)],
        "Columns": [(*_COLUMN, *cage), ("A", "rectangle", *column, *cage.values())],
        "Loads": [_LOAD, *(("A", *load) for load in loads)],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def _seconds(tree: Path, command: str, files: Sequence[str], warm_up: Path, out: Path) -> tuple[float, float]:
    """The time of the call, and that of the whole command."""
    words = [sys.executable, "-c", _TIMED, command, str(warm_up), str(out), *files]
    call, before = float(subprocess.check_output(words, **within(tree))), sum(os.times()[2:4])
    flags = [f"--loads={each}" for each in files[1:]] + ["--no-pdf", "--fresh"] * (command == "run")
    words = [sys.executable, "-m", "colcalc", command, files[0], *flags, f"--out={out}", "--jobs=1"]
    subprocess.run(words, capture_output=True, check=False, **within(tree))
    return call, sum(os.times()[2:4]) - before


def _cage(files: Sequence[str]) -> str:
    """The cost of the cage in a designed workbook, and today's verdict on it."""
    (result,) = colcalc.run(files[0], loads=files[1:] or None, jobs=1)
    column, ties = result._outcome.column, result._outcome.ties
    return f"{steel_in(column, ties, column.length).cost(1.0):.0f} ({result.status})" if column and ties else "no cage"


def main(names: Sequence[str], folder: Path) -> None:
    trees = {"then": as_installed(earlier_tree(folder)), "now": as_installed(ROOT)}
    cage = {"Bar [mm]": 25, "Bars along b": 6, "Bars along h": 6, "Tie [mm]": 12}
    warm_up = _write(folder / "caged.xlsx", *JOBS["special"], cage)
    for name in names:
        given = [_write(folder / f"{name}.xlsx", *JOBS[name])] if name in JOBS else map(Path, name.split(","))
        files = [str(each.resolve()) for each in given]
        then, now = (_seconds(tree, "design", files, warm_up, folder / when) for when, tree in trees.items())
        designed = [[str(folder / when / f"{Path(files[0]).stem}-designed.xlsx"), *files[1:]] for when in trees]
        checking = _seconds(ROOT, "run", designed[1], warm_up, folder / "run")
        print(f"{name}: cost {_cage(designed[0])} at {BESIDE}, now {_cage(designed[1])}")
        for what, old, new, check in zip(("the call", "the command"), then, now, checking, strict=True):
            print(f"  {what}: {old:.1f} s, now {new:.2f} s: {new / old:.3f}; checking takes {check:.2f} s", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1:] or list(JOBS), Path(scratch))
