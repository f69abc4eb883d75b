"""An existing column: the steel that its strength may rest on. The codes are for new work, so the readings are ours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.geometry.cage import Cage, tie_up
from calc.geometry.perimeter import Restraint
from calc.inputs.grades import MILD_STEEL
from calc.plain import ColumnData, SectionData
from calc.units import AREA, LENGTH, STRESS
from codes.checking.ties import Ties
from codes.formulas.expressions import Symbol, Term, greatest, least, pi, sqrt
from codes.formulas.messages import Message
from codes.formulas.workings import OURS, Workings

_TRACE = 1e-3  # of a bar that does not count, so that the section can still be solved
_MAY_BE_PLAIN = 300.0  # MPa


@dataclass(frozen=True)
class TieRules:
    """What a code asks of the ties that hold one section's bars; and the greatest ratio of steel that it allows."""

    smallest: float
    widest: float
    restraint: Restraint
    most_steel: float


def ties_as_given(column: ColumnData, rule: Restraint) -> Ties:
    """The row's own ties. Blank legs are the outer hoop's two, and a blank spacing stands for none in the length."""
    section = column.section
    legs = section.legs[0] or 2, section.legs[1] or 2
    cage = tie_up(section.geometry, section.spiral, Restraint(), legs)
    if cage.takes_legs:  # the legs that are given go to the bars that need them
        cage = tie_up(section.geometry, section.spiral, rule, legs)
    spacing = section.tie_spacing or column.length
    return Ties(
        replace(cage, has_hooks=False),
        spacing,
        min(section.end_tie_spacing or spacing, spacing),
        splice=column.inputs.splice,
        is_existing=True,
        is_spacing_known=section.tie_spacing is not None,
    )


def after_loss(found: SectionData, loss: float, w: Workings) -> SectionData:
    """The section less its Bar loss. Bars and ties keep their places and their nominal diameters."""
    geometry, tie = found.geometry, found.tie
    fyt = found.fyt or (min(found.fy, MILD_STEEL) if tie else None)
    if loss:
        lost = w.state("", "Bar loss, as given", "r_loss", loss)
        built = Symbol("A_built", geometry.steel_area, AREA)
        w.let(OURS, "Bars that are left", "A_left", (1 - lost) * built, AREA)
        geometry = geometry.with_less_steel(loss)
    if loss and tie:
        thickest = Symbol("d_max", max(geometry.bar_diameters.max(), tie.diameter), LENGTH)
        text = "The ties lose as much diameter as the thickest bar"
        left = greatest(Symbol("d_tie", tie.diameter, LENGTH) - thickest * (1 - sqrt(1 - lost)), 0)
        diameter = float(w.let(OURS, text, "d_tie,left", left, LENGTH))
        tie = replace(tie, area=tie.area * max((diameter / tie.diameter) ** 2, _TRACE))
    return replace(found, geometry=geometry, tie=tie, fyt=fyt, as_built=found, bar_loss=loss)


def tie_diameter_left(section: SectionData) -> float:
    built = section.as_built
    if not (built and built.tie and section.tie):
        return 0.0
    return built.tie.diameter * math.sqrt(section.tie.area / built.tie.area)


def counted_section(section: SectionData, cage: Cage, rules: TieRules, w: Workings) -> SectionData:
    """The section with only the share of each bar that its ties hold, and no more steel than the code allows."""
    geometry, shares = section.geometry, np.ones(len(section.geometry.bar_sizes))
    if section.tie is None or section.tie_spacing is None:
        w.remark(OURS, "The ties are not known. So they carry no shear and hold no bar, and the bars do not count.")
        ties_count, shares = False, 0 * shares
    else:
        shortfalls = list(_shares_held(section, section.tie_spacing, rules, w))
        ties_count, shares = not shortfalls, shares * math.prod(map(float, shortfalls))
        if shortfalls:
            w.remark(OURS, "These ties carry no shear or torsion. Each bar counts by the share above, in tension too.")
        if (loose := _loose_bars(cage, rules.restraint)[geometry.bundle_of]).any():
            w.state(OURS, "Bars that no tie holds as the code asks, and that do not count", "n_loose", int(loose.sum()))
            shares[loose] = 0
    held = float(np.maximum(shares, _TRACE) @ geometry.bar_areas)
    if (most := rules.most_steel * geometry.area) < held:
        w.state(OURS, "Steel above the code's greatest does not count", "A_most", most, AREA)
        shares *= most / held
    shares = np.maximum(shares, _TRACE)
    sizes = (
        replace(size, area=float(share * size.area)) for size, share in zip(geometry.bar_sizes, shares, strict=True)
    )
    geometry = replace(geometry, bar_sizes=tuple(sizes))
    w.state(OURS, "Bars that the strength rests on", "A_counted", geometry.steel_area, AREA)
    return replace(section, geometry=geometry, ties_count=ties_count)


def _shares_held(section: SectionData, spacing: float, rules: TieRules, w: Workings) -> Iterator[Term]:
    """The share of the bars' yield force that the ties can hold: one for each of the code's rules that they miss."""
    left, smallest = Symbol("d_tie,left", tie_diameter_left(section), LENGTH), Symbol("d_least", rules.smallest, LENGTH)
    if not (left >= smallest).holds:
        yield w.let(OURS, "Thin ties hold the bars in proportion to their area", "r_tie", (left / smallest) ** 2)
    s = Symbol("s", spacing, LENGTH)
    if not (s <= Symbol("s_max", rules.widest, LENGTH)).holds:
        bar = Symbol("d_left", section.geometry.bar_diameters.min() * math.sqrt(1 - section.bar_loss), LENGTH)
        euler = pi**2 * Symbol("E_s", section.Es, STRESS) * (bar / (4 * s)) ** 2
        stress = w.let(OURS, "Wide ties: the thinnest bar as a pin-ended strut", "σ_cr", euler, STRESS)
        yield w.let(OURS, "Its share of the yield stress", "r_s", least(stress / Symbol("f_y", section.fy, STRESS), 1))


def _loose_bars(cage: Cage, rule: Restraint) -> Array:
    """The bars away from every face, and the free bars of each run that breaks the code's rule."""
    loose = np.ones(len(cage.held), bool)
    loose[np.concatenate(cage.rows)] = False
    for span in cage.spans:
        if span.free and (span.free > rule.most_free or span.reach(rule) > rule.reach * (1 + 1e-9)):
            loose[span.bars] = True
    return loose & ~cage.held


def conditions_of_the_steel(section: SectionData, ties: str) -> Iterator[Message]:
    """What the result takes of an existing column's steel. `ties` is the code's word for them."""
    geometry, built = section.geometry, section.as_built
    if built is None:
        return
    if not section.ties_count:
        why = "are not known" if None in (section.tie, section.tie_spacing) else "are too thin or too far apart"
        yield Message(f"The {ties} {why}, so they carry no shear or torsion", OURS, f"{ties} not counted")
    if geometry.steel_area < built.geometry.steel_area * (1 - 1e-9):
        text = "The strength rests on {} of the {} of bars. The rest is lost, too weakly held, or above the code's most"
        areas = (geometry.steel_area, AREA), (built.geometry.steel_area, AREA)
        yield Message(text, OURS, "bars counted in part", areas)
    if section.fy < _MAY_BE_PLAIN or any(size.is_mild for size in geometry.bar_sizes):
        text = "Mild-steel bars may be plain. These bond far less than ribbed bars, and need longer laps, and hooks"
        yield Message(f"{text} in tension. Their anchorage must be confirmed", OURS, "bond of plain bars")
    if section.bar_loss:
        text = "The concrete, its cover and its bond must be sound: only the steel is reduced for Bar loss"
        yield Message(text, OURS, "sound concrete")
