"""Writes model.xlsx: an invented three-storey frame, in the tables that ETABS exports.

It has a corner column that stands free through the first floor, a round column, and a steel post on the roof.
"""

import datetime
import math
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
from frame_analysis import Member, analyse

HERE = Path(__file__).parent
Row = list[Any]
LEVELS = {"Base": 0.0, "L1": 3.8, "L2": 7.2, "Roof": 10.6, "Mast": 13.0}
GRID = list(product((0.0, 6.0, 12.0), (0.0, 7.0)))
FREE, ROUND, BEAM_DEPTH, E = 5, 2, 0.6, 4700e3 * math.sqrt(35)
# Depth, width and the cage: bars along b and along h, and their size.
SECTIONS: dict[str, tuple[float, float, tuple[int, ...]]] = {
    "C450x550": (0.45, 0.55, (3, 3, 22)),
    "C550x550": (0.55, 0.55, (3, 3, 25)),
    "D600": (0.6, 0.6, (8, 0, 22)),
    "B600x400": (BEAM_DEPTH, 0.4, ()),
    "SHS150": (0.15, 0.15, ()),
}
SHAPES = {"D": "Concrete Circle", "S": "Steel Tube"}
# Each case's type, its line load on the beams, and its push on each joint along X and Y.
CASES = {
    "Dead": ("Dead", 16, 0, 0),
    "SDL": ("Super Dead", 6, 0, 0),
    "Live": ("Live", 9, 0, 0),
    "WX": ("Wind", 0, 7, 0),
    "WY": ("Wind", 0, 0, 11),
}
COMBINATIONS: dict[str, dict[str, float]] = {
    "U1": {"Dead": 1.4, "SDL": 1.4},
    "U2": {"Dead": 1.2, "SDL": 1.2, "Live": 1.6},
}
for gravity, wind, sense in product(
    ({"Dead": 1.2, "SDL": 1.2, "Live": 1}, {"Dead": 0.9, "SDL": 0.9}), ("WX", "WY"), (1, -1)
):
    COMBINATIONS[f"U{len(COMBINATIONS) + 1}"] = gravity | {wind: sense}
POINTS = np.array([(x, y, z) for z in list(LEVELS.values())[:4] for x, y in GRID] + [(*GRID[0], LEVELS["Mast"])])


def frames() -> Iterator[tuple[str, str, str, int, int]]:
    """Storey, label, section, and the joints at its start and end."""
    yield "Mast", "C1", "SHS150", 18, 24
    for level, storey in reversed(list(enumerate(("L1", "L2", "Roof"), start=1))):
        for n in range(6):
            section = "D600" if n == ROUND else "C550x550" if n in (3, FREE) else "C450x550"
            yield storey, f"C{n + 1}", section, 6 * (level - 1) + n, 6 * level + n
        for number, (a, b) in enumerate(((0, 2), (2, 4), (1, 3), (3, 5), (0, 1), (2, 3), (4, 5)), start=1):
            if level > 1 or FREE not in (a, b):
                yield storey, f"B{number}", "B600x400", 6 * level + a, 6 * level + b


FRAMES = list(frames())
COLUMNS = [n for n, frame in enumerate(FRAMES) if frame[1][0] == "C"]
LENGTHS = [round(float(np.linalg.norm(POINTS[end] - POINTS[start])), 3) for *_, start, end in FRAMES]
OFFSETS = [
    BEAM_DEPTH * (n in COLUMNS and any(f[1][0] == "B" and end in f[3:] for f in FRAMES))
    for n, (*_, end) in enumerate(FRAMES)
]


def member(section: str, start: int, end: int) -> Member:
    """Cracked, as Table 6.6.3.1.1(a) of ACI 318 has it."""
    h, b, _ = SECTIONS[section]
    share = {"B": 0.35, "D": 0.7 * 12 * math.pi / 64}.get(section[0], 0.7)
    return Member(start, end, E * b * h, 0.005 * E * b**3 * h, share * E * b * h**3 / 12, share * E * h * b**3 / 12)


def case_forces(name: str) -> tuple[Any, Any]:
    """The joints' movements; and P, V2, V3, T, M2 and M3 at three stations of each column."""
    _, on_beams, along_x, along_y = CASES[name]
    weights = {n: 24 * math.prod(SECTIONS[frame[2]][:2]) * (name == "Dead") for n, frame in enumerate(FRAMES)}
    downward = {n: weight + on_beams * (n not in COLUMNS) for n, weight in weights.items()}
    pushes = np.zeros((len(POINTS), 6))
    pushes[[n for n in range(6, 24) if n != 6 + FREE], :2] = along_x, along_y
    moved, actions = analyse(POINTS, [member(*frame[2:]) for frame in FRAMES], pushes, downward)
    forces = []
    for n in COLUMNS:
        (F1, F2, F3, T, M2, M3), at = actions[n], stations(n)
        forces.append(np.broadcast_arrays(-F1 + downward[n] * at, -F2, -F3, -T, M2 + F3 * at, -M3 + F2 * at))
    return moved, np.array(forces)


def stations(n: int) -> Any:
    return np.linspace(0, LENGTHS[n] - OFFSETS[n], 3)


def results() -> dict[str, list[Row]]:
    solved = {name: case_forces(name) for name in CASES}
    for name, factors in COMBINATIONS.items():
        moved, forces = (sum(factor * solved[case][part] for case, factor in factors.items()) for part in range(2))
        solved[name] = moved, forces
    tables: dict[str, list[Row]] = {"columns": [], "forces": [], "drifts": []}
    for (place, n), (name, (_, forces)) in product(enumerate(COLUMNS), solved.items()):
        kind = "LinStatic" if name in CASES else "Combination"
        for at, values in zip(stations(n), forces[place].T, strict=True):
            tables["columns"].append([*FRAMES[n][:2], n + 1, name, kind, None, round(at, 3), *(values.round(3) + 0.0)])
    for storey, (name, (moved, forces)) in product(("Roof", "L2", "L1"), solved.items()):
        own = [place for place, n in enumerate(COLUMNS) if FRAMES[n][0] == storey]
        start = [storey, name, "LinStatic" if name in CASES else "Combination", None]
        tables["forces"].append([*start, "Bottom", *(0.0 - forces[own, :3, 0].sum(axis=0).round(2))])
        held = [n for n in (COLUMNS[place] for place in own) if FRAMES[n][1] != f"C{FREE + 1}"]
        drifts = np.abs([(moved[FRAMES[n][4]] - moved[FRAMES[n][3]])[:2] / LENGTHS[n] for n in held]).max(axis=0)
        tables["drifts"] += [
            [*start, direction, round(drift, 6)] for direction, drift in zip("XY", drifts, strict=True)
        ]
    return tables


def tables() -> Iterator[tuple[str, str, str, list[Row]]]:
    """Each sheet's name, its title, its headers with their units, and its rows."""
    solved, case, definitions = results(), "Output Case|Case Type|Step Type", "Frame Section Property Definitions"
    forces = f"Story|Column|Unique Name|{case}|Station:m|P:kN|V2:kN|V3:kN|T:kN-m|M2:kN-m|M3:kN-m"
    yield "Element Forces - Columns", "", forces, solved["columns"]
    named = [[*frame[:2], n + 1] for n, frame in enumerate(FRAMES)]
    rows = [[*who, SHAPES.get(f[2][0], "Concrete Rectangular"), f[2]] for who, f in zip(named, FRAMES, strict=True)]
    yield (
        "Frame Assigns - Sect Prop",
        "Frame Assignments - Section Properties",
        "Story|Label|UniqueName|Shape|Section Property",
        rows,
    )
    rows = [[*who, "Column" if n in COLUMNS else "Beam", LENGTHS[n], FRAMES[n][2]] for n, who in enumerate(named)]
    yield (
        "Frame Assigns - Summary",
        "Frame Assignments - Summary",
        "Story|Label|UniqueName|Design Type|Length:m|Analysis Section",
        rows,
    )
    rows = [[*named[n], "Auto", 0, 1000 * OFFSETS[n]] for n in COLUMNS]
    headers = "Story|Label|UniqueName|Offset Option|Offset I:mm|Offset J:mm"
    yield "Frame Assigns - End Len Offsets", "Frame Assignments - End Length Offsets", headers, rows
    rows = [[name, "C35", 1000 * h, 1000 * b] for name, (h, b, _) in SECTIONS.items() if name[0] not in SHAPES]
    yield "Frame Sec Def - Conc Rect", f"{definitions} - Concrete Rectangular", "Name|Material|Depth:mm|Width:mm", rows
    yield (
        "Frame Sec Def - Conc Circle",
        f"{definitions} - Concrete Circle",
        "Name|Material|Diameter:mm",
        [["D600", "C35", 600]],
    )
    headers = (
        "Name|Longitudinal Bar Material|Tie Bar Material|Reinforcement Configuration|Is Designed?|"
        "Clear Cover to Ties:mm|Number Bars 3-Dir|Number Bars 2-Dir|Number Bars Circle|Longitudinal Bar Size|"
        "Corner Bar Size|Tie Bar Size|Tie Bar Spacing:mm|Number Ties 3-Dir|Number Ties 2-Dir"
    )
    rows = [
        [name, "Gr420", "Gr420", "Rectangular", "No", 40, *cage[:2], None, str(cage[2]), str(cage[2]), "10", 150, 3, 3]
        for name, (_, _, cage) in SECTIONS.items()
        if name[0] == "C"
    ]
    rows.append(["D600", "Gr420", "Gr420", "Circular", "No", 40, None, None, 8, "22", None, "10", 200])
    yield "Frame Sec Def - Conc Col Reinf", f"{definitions} - Concrete Column Reinforcing", headers, rows
    rows = [[str(size), size, round(math.pi * size**2 / 400, 3)] for size in (10, 12, 16, 20, 22, 25, 32)]
    yield "Reinforcing Bar Sizes", "", "Name|Diameter:mm|Area:cm²", rows
    yield (
        "Mat Prop - Concrete Data",
        "Material Properties - Concrete Data",
        "Material|Fc:MPa|LtWtConc",
        [["C35", 35, "No"]],
    )
    rows = [["Gr420", 420, 620, 462, 682]]
    yield "Mat Prop - Rebar Data", "Material Properties - Rebar Data", "Material|Fy:MPa|Fu:MPa|Fye:MPa|Fue:MPa", rows
    for role in ("Column", "Beam"):
        rows = [[n + 1, *f[:2], f[3] + 1, f[4] + 1, LENGTHS[n]] for n, f in enumerate(FRAMES) if f[1][0] == role[0]]
        yield f"{role} Object Connectivity", "", f"Unique Name|Story|{role}Bay|UniquePtI|UniquePtJ|Length:m", rows
    floors = [[n, storey, "F1"] for n, storey in enumerate(("Roof", "L2", "L1"), start=101)]
    yield "Floor Object Connectivity", "", "Unique Name|Story|FloorBay", floors
    yield "Point Object Connectivity", "", "UniqueName|X:m|Y:m|Z:m", [[n + 1, *at] for n, at in enumerate(POINTS)]
    heights = zip(list(LEVELS)[1:], np.diff(list(LEVELS.values())).round(3), strict=True)
    yield "Story Definitions", "", "Tower|Name|Height:m|Master Story", [["T1", *each, "No"] for each in heights][::-1]
    yield "Story Forces", "", f"Story|{case}|Location|P:kN|VX:kN|VY:kN", solved["forces"]
    yield "Story Drifts", "", f"Story|{case}|Direction|Drift", solved["drifts"]
    rows = [[name, "No", each[0], int(name == "Dead")] for name, each in CASES.items()]
    yield "Load Pattern Definitions", "", "Name|Is Auto Load|Type|Self Weight Multiplier", rows
    rows = [[name, "Linear Add", "No", *term] for name, factors in COMBINATIONS.items() for term in factors.items()]
    yield "Load Combination Definitions", "", "Name|Type|Is Auto|Load Name|SF", rows


if __name__ == "__main__":
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.properties.creator, book.properties.created = "colcalc", datetime.datetime(2026, 1, 1)
    for name, title, headers, rows in tables():
        sheet, columns = book.create_sheet(name), [header.partition(":") for header in headers.split("|")]
        for row in (
            [f"TABLE:  {title or name}"],
            [each[0] for each in columns],
            [each[2] or None for each in columns],
            *rows,
        ):
            sheet.append(row)
    book.save(HERE / "model.xlsx")
