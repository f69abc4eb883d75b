"""The time of `capacity` over that of one `check`, in one run: `python -m benchmarks.capacity`. The aim is 10."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import colcalc
from colcalc import Column, Concrete, Load, Section, Steel

_ACI, _EN, _IS = "ACI 318-19", "EN 1992-1-1:2004", "IS 456:2000"


def _column(length: str, is_round: bool = False, **more: Any) -> Column:
    both: dict[str, Any] = {"cover": "40 mm", "tie": "12 mm", "bar": "25 mm"}
    both |= {"concrete": Concrete(fc="30 MPa"), "steel": Steel(fy="420 MPa")}
    if is_round:
        section = Section.circle(diameter="550 mm", bars=8, **both)
    else:
        section = Section.rectangle(b="450 mm", h="550 mm", bars_along_b=4, bars_along_h=4, **both)
    return Column(name="C1", section=section, length=length, **more)


def _loads(count: int, moment: float) -> list[Load]:
    random = np.random.default_rng(count)

    def ends(size: float) -> tuple[str, ...]:
        return tuple(f"{each} kN*m" for each in random.uniform(-size, size, 2))

    return [
        Load(name=str(n), P=f"{random.uniform(600, 1800)} kN", Mx=ends(moment), My=ends(moment / 2))
        for n in range(count)
    ]


def _subjects() -> Iterator[tuple[str, Column, dict[str, Any]]]:
    for code in (_ACI, _EN, _IS):
        yield f"{code}, short", _column("3 m"), {"code": code}
        yield f"{code}, slender, P alone", _column("7 m"), {"code": code, "grow": "P"}
        yield f"{code}, round", _column("5 m", is_round=True), {"code": code}
    yield "Special frame", _column("3.5 m", frame="special", sway_x=False, sway_y=False), {"code": _ACI}
    yield "Fire", _column("3 m", fire="120 min"), {"code": _EN}
    yield "General method", _column("7 m"), {"code": _EN, "second_order": "general"}


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    highest = 0.0
    for title, column, options in _subjects():
        figures = []
        for count in (1, 10, 50):
            loads = _loads(count, 30 if column.fire else 130)  # the tables for fire stop at a small eccentricity
            check = partial(colcalc.check, column, loads, **{n: v for n, v in options.items() if n != "grow"})
            search = partial(colcalc.capacity, column, loads, **options)
            check()
            factor, ratio = search().factor, float(np.median([_seconds(search) / _seconds(check) for _ in range(3)]))
            highest = max(highest, ratio)
            figures.append(f"{ratio:.1f} with {count} (factor {factor})")
        print(f"{title}: {', '.join(figures)}")
    print(f"The highest is {highest:.1f}.")


if __name__ == "__main__":
    main()
