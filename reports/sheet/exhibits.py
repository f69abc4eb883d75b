"""The tables and figures that stand among a check's lines, each set out by its type."""

import math
from dataclasses import dataclass, field
from functools import singledispatch

import numpy as np

from calc.arrays import Array
from calc.units import ANGLE, AREA, FORCE, FORCE_KINDS, LENGTH, MOMENT, STRESS
from codes.checking.bending import PlacesTable, SectionAtFailure
from codes.checking.interface import DesignCode
from codes.checking.shear_webs import ShadedSection
from reports.figures.section import shaded_drawing
from reports.figures.vector import embedded
from reports.sheet.tables import PrintedTable, force_cells, headers_in
from reports.text.numbers import measured, ratio, shown, significant

_BARS_SHOWN = 48


@dataclass(frozen=True)
class Exhibit:
    """A table or a figure, with the words that go with it. `kind` is the table's CSS class."""

    lead: str
    table: PrintedTable = field(default_factory=lambda: PrintedTable([], []))
    kind: str = ""
    figure: str = ""  # a data URI


@singledispatch
def set_out(exhibit: object, code: DesignCode) -> Exhibit:
    raise TypeError(f"Register a function here that sets out a {type(exhibit).__name__}.")


@set_out.register
def _shaded(shaded: ShadedSection, code: DesignCode) -> Exhibit:
    return Exhibit(shaded.caption, figure=embedded(shaded_drawing(shaded, code.units), 64, 58))


@set_out.register
def _places(places: PlacesTable, code: DesignCode) -> Exhibit:
    rows = [[place.name, *force_cells(place.forces, code.units), ratio(place.utilisation)] for place in places.rows]
    marks = {row: "strong" for row, place in enumerate(places.rows) if place.governs}
    headers = headers_in(code.units, "Place", *zip(code.notation.demand, FORCE_KINDS, strict=False), "Utilisation")
    return Exhibit("Design forces at each place checked.", PrintedTable(headers, rows, marks))


@set_out.register
def _failure(failure: SectionAtFailure, code: DesignCode) -> Exhibit:
    units, notation, geometry, parts = code.units, code.notation, failure.geometry, failure.internal_forces

    def row(name: str, forces: Array, area: float | None, *details: str, at: Array | None = None) -> list[str]:
        if at is None:
            at = forces[:0:-1] / forces[0] if abs(forces[0]) > 1e-3 else np.full(2, np.nan)
        position = [shown(value, LENGTH, units) for value in at]
        return [
            name,
            *position,
            "" if area is None else shown(area, AREA, units),
            *(details or [""] * 3),
            *force_cells(forces, units),
        ]

    order = np.argsort(-parts.bar_strains.round(9), kind="stable")
    if len(order) <= _BARS_SHOWN:
        rows = [
            row(
                geometry.bar_sizes[bar].name,
                parts.bar_forces[:, bar],
                geometry.bar_areas[bar],
                significant(round(1000 * parts.bar_strains[bar], 6)),
                shown(parts.bar_stresses[bar], STRESS, units),
                shown(parts.displaced_stresses[bar], STRESS, units),
                at=geometry.bar_points[bar],
            )
            for bar in order
        ]
    else:
        bands = np.array_split(order, 16)
        rows = [row(f"{len(b)} bars", parts.bar_forces[:, b].sum(axis=1), geometry.bar_areas[b].sum()) for b in bands]
    rows.append(row("Concrete", parts.concrete, parts.block_area))
    rows.append(["Sum", *[""] * 6, *force_cells(parts.total, units)])

    facts = [("Greatest concrete strain", significant(parts.peak_strain))]
    if math.isinf(parts.depth):
        facts.append(("Neutral axis", "none, as the strain is uniform"))
    else:
        facts.append((f"Neutral-axis depth {notation.neutral_axis}", measured(parts.depth, LENGTH, units)))
        facts.append(("Its angle, anticlockwise from x", measured(parts.angle, ANGLE, units)))
        if parts.block_edge is not None and parts.peak_strain > parts.block_edge:
            facts.append(
                ("Block depth", measured((parts.peak_strain - parts.block_edge) / parts.curvature, LENGTH, units))
            )
    headers = headers_in(
        units,
        "Part",
        ("x", LENGTH),
        ("y", LENGTH),
        ("Area", AREA),
        "ε [‰]",
        ("σ_s", STRESS),
        ("σ_c", STRESS),
        ("F", FORCE),
        ("F y", MOMENT),
        ("F x", MOMENT),
    )
    sums = ", ".join(notation.resistance[:3])
    note = (
        "Compression is positive. For a bar, F = Area × (σ_s − σ_c), which deducts "
        f"the concrete it displaces. The sums are {sums}."
    )
    if len(order) > _BARS_SHOWN:
        note += " The bars are summed in bands, from the most compressed."
    plane = f"the strain plane at failure whose forces lie on the load's ray ({notation.section_clause})"
    lead = f"Section strength ({failure.place}): {plane}."
    return Exhibit(lead, PrintedTable(headers, rows, {len(rows) - 1: "strong"}, note, facts), "anatomy")
