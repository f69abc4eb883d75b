"""What a column meets at its joints, in words, so that a revision can tell that a sheet changed through them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from calc.inputs.grades import BarSize
from calc.plain import AXES, Beam, ColumnData, Floor, Neighbour
from calc.units import FORCE, LENGTH, STRESS, UnitSystem
from colcalc.jobs.digests import digest
from colcalc.loading.plan import listed
from reports.text.numbers import measured
from reports.text.sections import describe_bars, describe_shape

_SHOWN = 3


def facts_of_the_joints(column: ColumnData, units: UnitSystem) -> Iterator[tuple[str, str]]:
    """Each fact ends in a few figures that change with whatever its words leave out."""
    for joints, side, end in ((column.feet, "below", "foot"), (column.heads, "above", "head")):
        if others := [joint.beyond for joint in joints if joint.beyond]:
            built = [
                replace(each, axial=(0.0, 0.0), moments=(0.0, 0.0), is_stretched=False, is_pulled=False)
                for each in others
            ]
            yield f"Column {side}", _fact((_neighbour(each, units) for each in others), built)
            loads = [(each.axial, each.moments, each.is_stretched, each.is_pulled) for each in others]
            greatest = measured(max(each.axial[1] for each in others), FORCE, units)
            yield f"Loads of the column {side}", _fact([f"P up to {greatest}"], loads)
        if floors := [joint.floor for joint in joints if joint.floor != Floor()]:
            yield f"Joints, at its {end}", _fact((_floor(each, units) for each in floors), floors)


def _fact(texts: Iterable[str], whole: object) -> str:
    return f"{listed(list(dict.fromkeys(texts)), _SHOWN)} ({digest(whole, rounded=True)[:6]})"


def _neighbour(other: Neighbour, units: UnitSystem) -> str:
    if other.section is None:
        return other.name
    geometry = other.section.geometry
    return f"{other.name}: {describe_shape(geometry, units)}; {describe_bars(geometry)}"


def _floor(floor: Floor, units: UnitSystem) -> str:
    parts = [
        f"{axis}: {' and '.join(_beam(each, units) for each in dict.fromkeys(beams)) or 'no beam'}"
        for axis, beams in zip(AXES, floor.beams, strict=True)
        if beams is not None
    ]
    strengths = {"fc": floor.fc, "fy": floor.fy}
    return "; ".join([*parts, *(f"{name} {measured(each, STRESS, units)}" for name, each in strengths.items() if each)])


def _beam(beam: Beam, units: UnitSystem) -> str:
    size = f"{units.convert(beam.width, LENGTH):.4g} × {measured(beam.depth, LENGTH, units)}"
    return f"{size}, {_bars(beam.top)} over {_bars(beam.bottom)}" if beam.top else size


def _bars(bars: Iterable[BarSize]) -> str:
    return " + ".join(f"{count} {name}" for name, count in Counter(bar.name for bar in bars).items())
