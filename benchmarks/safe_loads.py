"""A table of 27 safe loads, against a bisection on `check` to the same tolerance. The aim is a fifth of its time.

python -m benchmarks.safe_loads
"""

import time
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from codes.charts.safe_loads import TOLERANCE
from colcalc import Column, Concrete, Load, Section, Steel, check, load_table

CODES = {"ACI 318-19": ("35 MPa", "420 MPa"), "EC2": ("C35/45", "500 MPa"), "IS 456": ("M35", "Fe 500")}
BARS, LENGTHS = (20, 25, 32), (3000, 4500, 6000)
TABLES = {  # sizes and eccentricities
    "cage, length, e": ((450,), (25, 100, 200)),
    "size, cage, length": ((450, 500, 600), (100,)),
}


def column(code: str, size: int = 450, bar: int = 25, length: int = 3000) -> Column:
    fc, fy = CODES[code]
    cage: dict[str, Any] = {"cover": "40 mm", "tie": "10 mm", "bar": f"{bar} mm", "bars_along_b": 3, "bars_along_h": 3}
    section = Section.rectangle(b=f"{size} mm", h=f"{size} mm", concrete=Concrete(fc=fc), steel=Steel(fy=fy), **cage)
    return Column(name="C1", section=section, length=f"{length} mm")


def by_bisection(code: str, sizes: tuple[int, ...], eccentricities: tuple[int, ...]) -> list[float]:
    """In kN. It leaves out the cross-checks, as a careful script would."""
    found = []
    for size, bar, length in product(sizes, BARS, LENGTHS):
        member = column(code, size, bar, length)
        for e in eccentricities:
            low, high = 0.0, (35 * size**2 + 500 * member.section.steel_area.m) / 1000
            while high - low > TOLERANCE * low and high > 1:
                P = (low + high) / 2
                load = Load(name="1", P=f"{P} kN", Mx=f"{P * e / 1000} kN*m")
                low, high = (P, high) if check(member, load, code, methods="none").status == "pass" else (low, P)
            found.append(low)
    return found


def by_table(code: str, sizes: tuple[int, ...], eccentricities: tuple[int, ...]) -> list[float]:
    lists = {"sizes": sizes, "bars": BARS, "lengths": LENGTHS, "eccentricities": eccentricities}
    given: dict[str, Any] = {name: [f"{x} mm" for x in values] for name, values in lists.items()}
    table = load_table(column(code), code, **given)
    return [row["Safe load [kN]"] for row in table.records()]


def timed(work: Callable[[], list[float]]) -> tuple[float, list[float]]:
    start = time.process_time()
    loads = work()
    return time.process_time() - start, sorted(loads)


def main() -> None:
    for code, (name, lists) in product(CODES, TABLES.items()):
        ours, theirs = (partial(way, code, *lists) for way in (by_table, by_bisection))
        ours()  # loads the engines
        (fast, loads), (slow, expected) = timed(ours), timed(theirs)
        apart = max(abs(a - b) / max(b, 1) for a, b in zip(loads, expected, strict=True))
        print(f"{code:11} by {name:19} {fast:5.2f} s / {slow:5.2f} s = {fast / slow:.3f}; loads within {apart:.2%}")


if __name__ == "__main__":
    main()
