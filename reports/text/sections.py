"""A section and its bars, in words."""

from collections import Counter

from calc.geometry.geometry import Geometry
from calc.units import LENGTH, UnitSystem
from reports.text.numbers import measured, shown


def describe_shape(geometry: Geometry, units: UnitSystem) -> str:
    if geometry.radius:
        return f"Ø{measured(geometry.width, LENGTH, units)}"
    size = f"{shown(geometry.width, LENGTH, units)} × {measured(geometry.depth, LENGTH, units)}"
    return size if geometry.is_rectangle else f"{'hollow' if len(geometry.rings) > 1 else 'polygon'}, {size}"


def describe_bars(geometry: Geometry) -> str:
    counts = Counter(size.name for size in geometry.bar_sizes)
    bundles = f", with bundles of {geometry.largest_bundle}" if geometry.largest_bundle > 1 else ""
    return " + ".join(f"{count} × {name}" for name, count in counts.items()) + bundles
