"""What the validation cases share: sections given by their bar centres, and the papers' units."""

import math
from typing import Any

from calc.inputs.grades import BarSize
from calc.models.layouts import perimeter_points
from calc.models.materials import Concrete, Steel
from calc.models.section import Section
from calc.units import FORCE, KGF, KIP, Quantity, magnitude


def rectangle(
    b: float,
    h: float,
    inset: float,
    along: tuple[int, int],
    bar: str | BarSize,
    fc: str,
    fy: str,
    Es: str = "200 GPa",
    **more: Any,
) -> Section:
    """A rectangular section in mm, with the bar centres `inset` from the faces."""
    bars = [(x, y, bar) for x, y in perimeter_points(b / 2 - inset, h / 2 - inset, *along)]
    outline = [(-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2)]
    return Section.polygon(
        outline=outline, bars=bars, unit="mm", concrete=Concrete(fc=fc), steel=Steel(fy=fy, Es=Es), **more
    )


def bar_of_area(area: float) -> BarSize:
    return BarSize.of_diameter(math.sqrt(4 * area / math.pi))


def eccentricities(e: float, degrees: float) -> dict[str, Any]:
    """The arguments ex and ey for `e` in mm, at an angle from x."""
    angle = math.radians(degrees)
    return {"ex": f"{e * math.cos(angle):.9f} mm", "ey": f"{e * math.sin(angle):.9f} mm"}


def kips(load: Quantity) -> float:
    return float(magnitude(load, FORCE)) / KIP


def tonnes(load: Quantity) -> float:
    return float(magnitude(load, FORCE)) / (1000 * KGF)
