"""The steel in one column's cage, as it is cut and fixed."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from calc.geometry.hoops import hoop_lines
from calc.inputs.grades import BarSize
from calc.plain import NO_SPLICE, ColumnData
from calc.units import UnitSystem
from codes.checking.ties import Ties

DENSITY = 7850e-9  # kg/mm³
COUPLER = 100  # bar diameters of steel that one costs: more than any lap, so that a cage which can lap is preferred
_SPIRAL_ANCHORAGE = 3  # turns, for its two ends


@dataclass(frozen=True)
class SteelQuantity:
    """The steel in one cage.

    `mass` is in kg, by size. `coupled` is what the couplers are worth in kg, where the bars take them.
    """

    mass: dict[BarSize, float]
    pieces: int
    coupled: float = 0.0

    @property
    def total(self) -> float:
        return sum(self.mass.values())

    def cost(self, allowance: float) -> float:
        return self.total + self.coupled + allowance * self.pieces


def mass_unit(units: UnitSystem) -> tuple[str, float]:
    """The report's unit of mass: its name, and its size in kg."""
    return ("lb", 0.45359237) if units.name == "US" else ("kg", 1.0)


def hooks(tie: BarSize) -> float:
    """What a tie's two hooks add to its length."""
    return 2 * max(10 * tie.diameter, 75)


def sets_of_ties(ties: Ties, length: float, height: float) -> int:
    """The number of sets of ties: each zone's length over its spacing, rounded up.

    Through the joint, they go on as at the end.
    """
    zones = [*ties.zones(length), (length, max(height, length), ties.end_spacing)]
    return sum(math.ceil((top - foot) / spacing - 1e-9) for foot, top, spacing in zones)


def steel_in(column: ColumnData, ties: Ties, height: float) -> SteelQuantity:
    """The steel in a column's cage over `height`, from floor to floor. Each bar has one lap."""
    section, geometry, mass = column.section, column.section.geometry, defaultdict[BarSize, float](float)
    for size, count in Counter(geometry.bar_sizes).items():
        mass[size] += count * size.area * (height + (ties.lap.length if ties.lap else 0)) * DENSITY
    coupled = (
        (not ties.lap and ties.splice != NO_SPLICE)
        * COUPLER
        * float(geometry.bar_diameters @ geometry.bar_areas)
        * DENSITY
    )
    if (tie := section.tie) is None:
        return SteelQuantity(mass, len(geometry.bar_sizes), coupled)
    hoops = [float(np.hypot(*np.diff(line, axis=0).T).sum()) for line in hoop_lines(geometry, ties.cage, tie.diameter)]
    # A cross-tie is measured between the outsides of its two bars.
    held = geometry.bundled
    ends = [(held.bar_points[list(pair)], held.bar_diameters[list(pair)]) for pair in ties.cage.cross_ties]
    separate = [math.dist(*points) + float(sizes.mean()) for points, sizes in ends] + hoops[section.spiral :]
    sets = sets_of_ties(ties, column.length, height)
    length = sets * sum(each + hooks(tie) for each in separate)
    length += (sets + _SPIRAL_ANCHORAGE) * hoops[0] if section.spiral else 0
    mass[tie] += length * tie.area * DENSITY
    return SteelQuantity(mass, len(geometry.bar_sizes) + sets * len(separate) + section.spiral, coupled)
