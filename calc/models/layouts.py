"""The standard bar arrangements."""

from typing import Annotated, Any

import numpy as np

from calc.arrays import Array
from calc.errors import Fault, InputError
from calc.geometry.bundles import MOST_IN_A_BUNDLE, corner_offsets
from calc.geometry.limb_shapes import JUNCTIONS, LimbShape
from calc.inputs.entries import BarEntry, Choice, Count, Measure
from calc.inputs.grades import BarSize
from calc.models.base import InputModel
from calc.models.fields import Measured
from calc.units import LENGTH, magnitude

COVER = Measure("Cover", "Clear cover to the ties.", LENGTH, 4, 300, aliases=("Clear cover", "Nominal cover", "cnom"))
TIE = BarEntry(
    "Tie",
    "Size of the ties, links or spiral: 10 mm, T10, #3, 10M, D10. In a workbook, T10@150 gives the spacing too.",
    aliases=("Link", "Ties", "Links", "Stirrup", "Stirrups", "Tie size", "Link size", "Tie diameter"),
)
BAR = BarEntry(
    "Bar",
    "Size of the main bars: 25 mm, Ø25, T25, H25, #8, 25M, D25.",
    aliases=("Bar size", "Bar diameter", "Bar dia", "Main bars", "Reinforcement", "Rebar"),
    may_be_on_project=False,
)
DIAMETER = Measure("Diameter", "Diameter of a circle.", LENGTH, 40, 20e3, may_be_on_project=False)
_OVERALL = "Of an L, a T or a cross, it is overall."
_WIDTH = Measure(
    "b",
    f"Width of a rectangle, along x. {_OVERALL}",
    LENGTH,
    40,
    20e3,
    aliases=("Width", "Breadth"),
    may_be_on_project=False,
)
_DEPTH = Measure(
    "h", f"Depth of a rectangle, along y. {_OVERALL}", LENGTH, 40, 20e3, aliases=("Depth",), may_be_on_project=False
)
_OF_LIMBS: dict[str, Any] = {"group": "Cage", "may_be_on_project": False}
_WEB = Measure(
    "Web", "Thickness of a T's stem, or of the limb along y in an L or a cross.", LENGTH, 40, 20e3, **_OF_LIMBS
)
_FLANGE = Measure(
    "Flange", "Thickness of a T's head, or of the limb along x in an L or a cross.", LENGTH, 40, 20e3, **_OF_LIMBS
)
_BAR_SPACING = Measure(
    "Bar spacing",
    "The widest centres of the bars in an L, a T or a cross. There is also a bar at each corner of each limb's hoop.",
    LENGTH,
    20,
    5000,
    **_OF_LIMBS,
)
_LIMBS_MEET = Choice(
    "Limbs meet",
    "Where they meet, with x to the right and y up. Blank: bottom left in an L, and top in a T.",
    tuple(junction for own in JUNCTIONS.values() for junction in own),
    **_OF_LIMBS,
)
_CORNER_BUNDLE = Count(
    "Corner bundle",
    "Bars in contact in each corner of a rectangle, 2 to 4. A bundle counts as one in Bars along b and h.",
    low=1,
    high=MOST_IN_A_BUNDLE,
    group="Cage",
)


class _BarLayout(InputModel):
    cover: Annotated[Measured, COVER]
    tie: Annotated[Any, TIE]
    bar: Annotated[Any, BAR]

    def _inset(self) -> float:
        return magnitude(self.cover, LENGTH) + self.tie.diameter + self.bar.diameter / 2


class RectangleLayout(_BarLayout):
    b: Annotated[Measured, _WIDTH]
    h: Annotated[Measured, _DEPTH]
    bars_along_b: Annotated[
        int,
        Count(
            "Bars along b", "Bars on each face of length b, corners counted.", low=2, high=200, may_be_on_project=False
        ),
    ]
    bars_along_h: Annotated[
        int,
        Count(
            "Bars along h", "Bars on each face of length h, corners counted.", low=2, high=200, may_be_on_project=False
        ),
    ]
    corner_bar: Annotated[
        Any, BarEntry("Corner bar", "Size of a rectangle's corner bars, where it is not Bar.", group="Cage")
    ] = None
    corner_bundle: Annotated[int, _CORNER_BUNDLE] = 1

    def placed_bars(self) -> list[tuple[float, float, BarSize]]:
        """Each bar's x, y and size.

        Every bar lies against the tie, and those between are evenly spaced from corner to corner.
        """
        corner = self.corner_bar or self.bar
        larger_by = (corner.diameter - self.bar.diameter) / 2
        x, y = (magnitude(side, LENGTH) / 2 - self._inset() - larger_by for side in (self.b, self.h))
        counts, faults = (self.bars_along_b, self.bars_along_h), []
        for where, half, count in zip(("bars_along_b", "bars_along_h"), (x, y), counts, strict=True):
            spread = bundle_spread(self.corner_bundle, corner, count)
            faults += _crowding(where, 2 * half / (count - 1) - abs(larger_by) - spread, self.bar)
        if faults:
            raise InputError(faults)
        points, sizes = rectangle_bars(x, y, counts, self.bar, corner, self.corner_bundle)
        return [(x, y, size) for (x, y), size in zip(points, sizes, strict=True)]


def rectangle_bars(
    x: float, y: float, counts: tuple[int, int], bar: BarSize, corner: BarSize, bundle: int = 1
) -> tuple[Array, list[BarSize]]:
    """The centres and sizes of a rectangle's bars.

    The corner bars are at ±x, ±y; a bundle spreads inward from there.
    """
    points = perimeter_points(x, y, *counts)
    on_a_face = np.abs(points) == [x, y]
    at_a_corner = on_a_face.all(axis=1)
    points += (corner.diameter - bar.diameter) / 2 * np.sign(points) * (on_a_face & ~at_a_corner[:, None])
    inward = corner.diameter * corner_offsets(bundle)
    places = [
        at - np.sign(at) * inward if is_corner else [at] for at, is_corner in zip(points, at_a_corner, strict=True)
    ]
    sizes = [size for is_corner in at_a_corner for size in ([corner] * bundle if is_corner else [bar])]
    return np.vstack(places), sizes


def bundle_spread(bundle: int, corner: BarSize, on_the_face: int) -> float:
    """How much of the gap to the next bar is taken by the corner bundles."""
    return float(corner_offsets(bundle).max()) * corner.diameter * (2 if on_the_face == 2 else 1)


class CircleLayout(_BarLayout):
    diameter: Annotated[Measured, DIAMETER]
    bars: Annotated[
        int,
        Count(
            "Bars",
            "Number of bars, evenly round a circle. In a workbook, 8T25 gives their size too.",
            low=3,
            high=400,
            aliases=("Number of bars", "No. of bars"),
            may_be_on_project=False,
        ),
    ]

    def bar_points(self) -> Array:
        radius = magnitude(self.diameter, LENGTH) / 2 - self._inset()
        if faults := _crowding("bars", 2 * radius * np.sin(np.pi / self.bars), self.bar):
            raise InputError(faults)
        return circle_points(radius, self.bars)


class LimbLayout(_BarLayout):
    """The sizes and the bars of an L, a T or a cross."""

    b: Annotated[Measured, _WIDTH]
    h: Annotated[Measured, _DEPTH]
    web: Annotated[Measured, _WEB]
    flange: Annotated[Measured, _FLANGE]
    bar_spacing: Annotated[Measured, _BAR_SPACING]
    limbs_meet: Annotated[str | None, _LIMBS_MEET] = None

    def shape(self, kind: str) -> LimbShape:
        junctions = list(JUNCTIONS[kind])
        if (junction := self.limbs_meet or junctions[0]) not in junctions:
            problem = f"The limbs of this {kind} cannot meet at the {junction}. Leave it blank, or use: "
            raise InputError([Fault("limbs_meet", f"{problem}{', '.join(junctions)}.")])
        b, h, web, flange = (magnitude(size, LENGTH) for size in (self.b, self.h, self.web, self.flange))
        shape, faults = LimbShape(kind, b, h, web, flange, junction), []
        for limb, side, thickness, overall in zip(_limbs(shape), "bh", shape.thicknesses, (b, h), strict=True):
            if thickness >= overall * (1 - 1e-9):
                problem = f"{limb.capitalize()} must be less than {side}, which is the overall size of the {kind}."
                faults.append(Fault(limb, f"{problem} Check both, or use a rectangle."))
        if faults:
            raise InputError(faults)
        return shape

    def placed_bars(self, shape: LimbShape) -> list[tuple[float, float, BarSize]]:
        """Each bar's x, y and size."""
        inset, spacing, faults = self._inset(), magnitude(self.bar_spacing, LENGTH), []
        runs, bars = shape.runs(inset), f"{self.bar.name} bars"
        for limb, side, across, outstand in zip(_limbs(shape), "bh", runs[::2], runs[1::2], strict=True):
            if across < self.bar.diameter:
                problem = f"The {limb} is too thin for its cover, its hoop and two bars."
                faults.append(Fault(limb, f"{problem} Use a thicker {limb}, less cover or smaller bars."))
            if outstand < self.bar.diameter:
                problem = f"The limb along {side} stands out too little from the {limb}, so bars would overlap."
                faults.append(Fault(side, f"{problem} Check {side} and {limb.capitalize()}, or use a rectangle."))
        if not faults and min(shape.centres(inset, spacing)) < self.bar.diameter:
            faults.append(Fault("bar_spacing", f"The {bars} would overlap. Use a wider spacing, and check its unit."))
        if faults:
            raise InputError(faults)
        return [(x, y, self.bar) for x, y in shape.bar_points(inset, spacing)]


def _limbs(shape: LimbShape) -> tuple[str, str]:
    """The limbs whose thicknesses are measured along x and along y."""
    return ("flange", "web") if shape.is_on_its_side else ("web", "flange")


def circle_points(radius: float, count: int) -> Array:
    angles = 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.sin(angles), np.cos(angles)])


def perimeter_points(x: float, y: float, along_b: int, along_h: int) -> Array:
    """Points evenly round the rectangle ±x, ±y, row by row from the top."""
    across, down = np.linspace(-x, x, along_b), np.linspace(y, -y, along_h)
    rows = [across if row in (0, along_h - 1) else across[[0, -1]] for row in range(along_h)]
    return np.array([(at, level) for row, level in zip(rows, down, strict=True) for at in row])


def _crowding(where: str, spacing: float, bar: BarSize) -> list[Fault]:
    if spacing >= bar.diameter:
        return []
    remedy = "Use fewer or smaller bars, less cover or a larger section."
    return [Fault(where, f"The {bar.name} bars do not fit: they would overlap. {remedy}")]
