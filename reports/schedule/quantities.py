"""Concrete, formwork and steel, by column and by storey."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from calc.inputs.grades import BarSize
from calc.units import FOOT, UnitSystem
from codes.design.quantities import mass_unit, steel_in
from reports.excel.book import new_book
from reports.project import TitleBlock
from reports.schedule.cells import ScheduleCell

_BASIS = (
    "Concrete and formwork are over the clear length, as the joint is the floor's. The faces of holes are formed too.",
    "A captive column includes its part beside the wall, with the end zone's ties. Where no beams give the floor's "
    "depth, the wall's height is an estimate, and the closest ties are counted all the way up.",
    "Bars run from floor to floor. Where that height is not known, it is the clear length.",
    "A column has all that crosses its foot. A bar from below is at its own size, up to the end of its lap. Starters "
    "are counted whole, with their length in the column below or in the foundation.",
    "A column with no storey and line has one lap of each bar, and no starters.",
    "Couplers are counted and not weighed, each by the larger of its two bars.",
    "Each zone has its length over its spacing in ties, rounded up. Through the joint they go on as at the end, "
    "unless it has its own spacing. A crank has further sets at both bends. Ties that are drawn closer along the "
    "starters from above are counted so.",
    "A hoop is measured on its centre line, and a cross-tie over its two bars. Each has two hooks of ten diameters, "
    "and at least 75 mm. A closed tie in place of a cross-tie is measured as a hoop. A spiral has three more turns.",
    "Steel is 7850 kg/m³, with no waste, and no hooks on the bars that stop or on the starters.",
    "Columns that fail are counted as they stand. Those that could not be checked may lack some or all.",
)


@dataclass
class _Totals:
    """The quantities of one or more columns, added up."""

    columns: int = 0
    unsound: int = 0
    concrete: float = 0.0
    formwork: float = 0.0
    steel: dict[BarSize, float] = field(default_factory=lambda: defaultdict(float))
    couplers: Counter[BarSize] = field(default_factory=Counter)

    def add(self, other: "_Totals") -> None:
        self.columns, self.unsound = self.columns + other.columns, self.unsound + other.unsound
        self.concrete, self.formwork = self.concrete + other.concrete, self.formwork + other.formwork
        for size, mass in other.steel.items():
            self.steel[size] += mass
        self.couplers.update(other.couplers)

    def cells(self, whole: "_Totals", units: UnitSystem) -> dict[str, Any]:
        """Its cells of a row, with one for each size that the `whole` job has."""
        sizes, coupled = (sorted(each, key=lambda size: size.area) for each in (whole.steel, whole.couplers))
        (mass, kilograms), is_us = mass_unit(units), units.name == "US"
        volume, area = (("yd³", (3 * FOOT) ** 3), ("ft²", FOOT**2)) if is_us else (("m³", 1e9), ("m²", 1e6))
        concrete, steel = self.concrete / volume[1], sum(self.steel.values()) / kilograms
        return {
            f"Concrete [{volume[0]}]": concrete,
            f"Formwork [{area[0]}]": self.formwork / area[1],
            **{f"{size.name} [{mass}]": self.steel.get(size, 0) / kilograms or None for size in sizes},
            f"Steel [{mass}]": steel,
            f"Steel [{mass}/{volume[0]}]": steel / concrete if concrete else None,
            **{f"Couplers {size.name}": self.couplers[size] or None for size in coupled},
        }


def _of(built: ScheduleCell) -> _Totals:
    found, column = _Totals(1, not built.is_sound), built.outcome.column
    if column and not column.inputs.existing:  # there is nothing to buy for one that stands
        geometry, length = column.section.geometry, min(built.clear, built.height)
        edges = sum(np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).sum() for ring in geometry.rings)
        found.concrete, found.formwork = geometry.area * length, float(edges) * length
        if ties := built.ties:
            # One piece of a joined column has its share of the whole.
            share = min(1.0, built.height / column.length)
            whole = replace(column, length=built.clear)
            steel = steel_in(whole, ties, max(built.height, column.length), built.foot_number or 0)
            found.steel.update({size: share * mass for size, mass in steel.mass.items()})
            found.couplers.update(steel.couplers)
    return found


def quantities(
    columns: Sequence[ScheduleCell], storeys: Sequence[str], units: UnitSystem
) -> tuple[list[dict], list[dict]]:
    """The quantities as rows: by storey, from the top down and then the total; and by column."""
    each, total = [_of(built) for built in columns], _Totals()
    by_storey = {storey: _Totals() for storey in (*reversed(storeys), "")}
    for built, own in zip(columns, each, strict=True):
        by_storey[built.storey].add(own)
        total.add(own)
    sums = [(storey or "No storey", own) for storey, own in by_storey.items() if own.columns and storeys]
    return [
        {"Storey": name, "Columns": own.columns, **own.cells(total, units), "Failing or not checked": int(own.unsound)}
        for name, own in (*sums, ("Total", total))
    ], [
        {
            "Column": b.outcome.name,
            "Storey": b.storey or None,
            "Line": b.line or None,
            "Status": b.outcome.status,
            **own.cells(total, units),
        }
        for b, own in zip(columns, each, strict=True)
    ]


def write_quantities(target: Path, by_storey: Sequence[dict], by_column: Sequence[dict], title: TitleBlock) -> None:
    formats = {header: "0.00" for header in by_storey[0] if header.startswith(("Concrete", "Formwork"))}
    with new_book(target, title) as book:
        for name, rows in (("By storey", by_storey), ("By column", by_column)):
            book.table(
                name,
                list(rows[0]),
                [list(row.values()) for row in rows],
                {"Column": 24, "Storey": 14, "Status": 13},
                formats,
            )
        book.table("Basis", ["Note"], [[note] for note in _BASIS], {"Note": 140})
