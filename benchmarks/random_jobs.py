"""Seeded buildings of any size, as a workbook and a CSV of loads."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from colcalc.workbook.write.sheets import write_workbook

_ELL = [(0, 0), (600, 0), (600, 250), (250, 250), (250, 600), (0, 600)]
_ELL_BARS = [(60, 60), (300, 60), (540, 60), (540, 190), (190, 190), (190, 540), (60, 540), (60, 300)]
_BOX = [[(0, 0), (700, 0), (700, 900), (0, 900)], [(180, 180), (520, 180), (520, 720), (180, 720)]]
_BOX_BARS = [(x, y) for x in (60, 253, 447, 640) for y in (60, 840)] + [
    (x, y) for x in (60, 640) for y in (255, 450, 645)
]


def _column(random: np.random.Generator, shape: str) -> tuple[dict[str, Any], float, float, float]:
    """The row, its gross area, its width and its depth."""
    row = {
        "shape": shape,
        "tie": 10,
        "fc": int(random.choice([30, 35, 40, 50])),
        "fy": 420,
        "length": round(random.uniform(2.8, 5.5), 1),
    }
    b, h = (float(side) for side in random.choice([400, 450, 500, 600], 2))
    if shape == "rectangle":
        return (
            row
            | {"b": b, "h": h, "cover": 40, "bar": 25, "bars_along_b": 3, "bars_along_h": int(random.integers(3, 6))},
            b * h,
            b,
            h,
        )
    if shape == "circle":
        return (
            row | {"diameter": b, "cover": 40, "bar": 25, "bars": int(random.choice([6, 8, 10]))},
            0.785 * b * b,
            b,
            b,
        )
    return (row, 237500, 600, 600) if shape == "ell" else (row, 446400, 700, 900)


def write_job(
    folder: Path,
    columns: int,
    cases: int,
    shapes: tuple[str, ...] = ("rectangle",),
    seed: int = 0,
    code: str = "ACI 318-19",
) -> list[str]:
    """Shapes are rectangle, circle, ell and box, taken in turn. Returns the arguments of `colcalc run`."""
    folder.mkdir(parents=True, exist_ok=True)
    random, rows = np.random.default_rng(seed), []
    with (folder / "loads.csv").open("w", newline="") as file:
        loads = csv.writer(file)
        loads.writerow(
            ["Column", "Case", "P [kN]", *(f"M{a} {end} [kNm]" for a in "xy" for end in ("top", "bottom")), "Sustained"]
        )
        for number in range(columns):
            row, area, b, h = _column(random, shapes[number % len(shapes)])
            rows.append(row | {"name": f"C{number + 1}"})
            force = row["fc"] * area / 1e3
            P = force * random.uniform(-0.03, 0.45, cases)
            tops = force * np.array([[h], [b]]) / 1e3 * random.normal(0, 0.025, (2, cases))
            # A quarter of the cases have equal end moments, so that every cross-check has work to do.
            bottoms = tops * np.where(random.random(cases) < 0.25, 1, random.uniform(-1, 1, (2, cases)))
            values = np.array([P, tops[0], bottoms[0], tops[1], bottoms[1], random.uniform(0.3, 0.9, cases)]).round(2)
            loads.writerows([f"C{number + 1}", f"ULS{n + 1}", *case] for n, case in enumerate(values.T.tolist()))
    rings = [("ell", 0, _ELL), ("box", 0, _BOX[0]), ("box", 1, _BOX[1])]
    sheets = {
        "Columns": rows,
        "Outlines": [
            {"shape": shape, "ring": ring, "x": x, "y": y} for shape, ring, points in rings for x, y in points
        ],
        "Bars": [
            {"shape": shape, "x": x, "y": y, "size": 25}
            for shape, bars in (("ell", _ELL_BARS), ("box", _BOX_BARS))
            for x, y in bars
        ],
    }
    write_workbook(folder / "job.xlsx", {"project": "Seeded building", "code": code, "units": "SI"}, sheets)
    return [str(folder / "job.xlsx"), "--loads", str(folder / "loads.csv")]
