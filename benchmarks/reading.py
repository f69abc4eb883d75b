"""Reading files that are too large or ill-shaped, and how reading grows with the job.

python -m benchmarks.reading    (on Linux, whose /proc gives the peak memory)
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import xlsxwriter

from benchmarks.random_jobs import write_job
from colcalc.workbook.read.job import read_job
from colcalc.workbook.write.sheets import write_workbook

_HEADER = "Column,Case,P [kN],Mx [kNm],My [kNm]\n"
_READ = """
import sys, colcalc
from colcalc.workbook.read.job import read_job
try:
    outcome = f"read, with {len(read_job(*sys.argv[1:]).remarks.warnings)} warning(s)"
except colcalc.InputError:
    outcome = "refused"
"""


_NEW = """
import sys, colcalc
colcalc.new_workbook(sys.argv[1], members_from=sys.argv[2])
outcome = "written"
"""
_MEMORY = """
import re
print(outcome, "in", int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) // 1000, "MB")
"""


def in_a_process(title: str, *files: Path | str, script: str = _READ) -> None:
    start = time.perf_counter()
    command = [sys.executable, "-c", script + _MEMORY, *files]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    print(f"| {title} | {said.strip()} and {time.perf_counter() - start:.1f} s |")


def ill_shaped_files(folder: Path) -> None:
    workbook, _, loads = write_job(folder, columns=2, cases=2)
    texts: dict[str, Callable[[], str]] = {
        "A CSV of 3,000,000 rows": lambda: _HEADER + "C1,ULS,1000.5,20.5,30.5\n" * 3_000_000,
        "A CSV with rows 350,000 cells wide": lambda: _HEADER + ("," * 350_000 + "1\n") * 2 + "C1,U,1,2,3\n" * 1500,
    }
    for title, text in texts.items():
        (folder / "large.csv").write_text(text())
        in_a_process(title, workbook, folder / "large.csv")
    book = openpyxl.load_workbook(workbook)
    book["Bars"]["Z1048576"] = 42
    book.save(folder / "stray.xlsx")
    in_a_process("A workbook with a stray cell in its last row", folder / "stray.xlsx", loads)


def _seconds_to_read(folder: Path, columns: int, faulty: bool) -> float:
    """Each column takes its label on five storeys. In a faulty table no row has a case, which stops every column."""
    sizes = {"b": 400, "h": 400, "cover": 40, "tie": 10, "bar": 20, "bars_along_b": 3, "bars_along_h": 3}
    common = sizes | {"shape": "rectangle", "fc": 35, "fy": 420, "length": 3}
    rows = [common | {"name": f"K{n}", "members": f"*/C{n}"} for n in range(columns)]
    write_workbook(folder / "job.xlsx", {"units": "SI"}, {"Columns": rows})
    lines = ["Story,Column,Output Case,Case Type,Station,P,M2,M3", ",,,,m,kN,kN-m,kN-m"]
    case = "" if faulty else "ULS"
    lines += [f"S{s},C{n},{case},Combination,{z},-900,5,5" for s in range(5) for n in range(columns) for z in (0, 3)]
    (folder / "forces.csv").write_text("\n".join(lines))
    start = time.perf_counter()
    read_job(folder / "job.xlsx", folder / "forces.csv")
    return time.perf_counter() - start


def growth(folder: Path) -> None:
    _seconds_to_read(folder, 10, faulty=False)  # the first reading builds the models
    for title, faulty in (("matched by `*/C1` patterns", False), ("with a fault in every row of the loads", True)):
        small, large = (_seconds_to_read(folder, columns, faulty) for columns in (400, 4000))
        print(f"| 400 columns {title}, then 4,000 | {small:.1f} s, then {large / small:.1f}× as long |")


def _write_model(path: Path, members: int) -> None:
    """Fifty storeys, with 100 rows of forces for each member: five cases and twenty combinations at four stations."""
    storeys, cases = [f"L{n}" for n in range(50, 0, -1)], ["Dead", "SDL", "Live", "WX", "WY"]
    names = [(storey, f"C{n}") for storey in storeys for n in range(members // len(storeys))]
    random, factors = (
        np.random.default_rng(1),
        np.vstack([np.eye(5), np.random.default_rng(2).uniform(0.9, 1.6, (20, 5))]),
    )
    cases += [f"U{n}" for n in range(20)]

    def forces() -> Iterator[list[Any]]:
        for number, name in enumerate(names):
            for case, (P, M2, M3) in zip(cases, (factors @ random.uniform(10, 200, (5, 3))).tolist(), strict=True):
                kind = "Combination" if case[0] == "U" else "LinStatic"
                for at in (0, 1, 2, 3):
                    moments = [round(M * (1 - at / 1.5), 3) for M in (M2, M3)]
                    yield [
                        *name,
                        number,
                        case,
                        kind,
                        None,
                        at,
                        -round(9 * P, 3),
                        M3 / 1.5,
                        M2 / 1.5,
                        0,
                        *moments,
                        f"{number}-1",
                        at,
                    ]

    headers = (
        "Story|Column|Unique Name|Output Case|Case Type|Step Type|Station:m|P:kN|V2:kN|V3:kN|T:kN-m|M2:kN-m|M3:kN-m"
    )
    tables: dict[str, Iterable[list[Any]]] = {
        f"{headers}|Element|Elem Station:m": forces(),
        "Story|Label|Shape|Section Property": ([*name, "Concrete Rectangular", "R"] for name in names),
        "Story|ColumnBay|UniquePtI|UniquePtJ": ([*name, n + members // 50, n] for n, name in enumerate(names)),
        "Name|Material|Depth:mm|Width:mm": [["R", "C35", 800, 800]],
        "Name|RebarMatL|ReinfConfig|ReinfType|Cover:mm|NumBars3Dir|NumBars2Dir|BarSizeL|BarSizeC": [
            ["R", "S", "Rectangular", "Check", 40, 5, 5, "25", "10"]
        ],
        "Material|Fc:MPa|Fy:MPa": [["C35", 35], ["S", None, 420]],
        "Name|Load Name|SF": (
            [name, *term]
            for name, own in zip(cases[5:], factors[5:], strict=True)
            for term in zip(cases, own, strict=False)
        ),
    }
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        for text, rows in tables.items():
            sheet, columns = book.add_worksheet(), [header.partition(":") for header in text.split("|")]
            for number, row in enumerate(chain(([each[n] for each in columns] for n in (0, 2)), rows)):
                sheet.write_row(number, 0, row)


def whole_models(folder: Path) -> None:
    for members in (500, 5000):
        _write_model(folder / "model.xlsx", members)
        title, job = f"A model of {members:,} members and {100 * members:,} rows", folder / f"{members}.xlsx"
        in_a_process(f"{title}: `new --from`", job, folder / "model.xlsx", script=_NEW)
        in_a_process(f"{title}: reading its job", job)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        print("| Input | Result |\n|---|---|")
        ill_shaped_files(Path(name))
        growth(Path(name))
        whole_models(Path(name))
