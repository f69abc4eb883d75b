"""The hoops of a DCM column along the starters for the column above, whose lap lies in this one (5.6.3)."""

from dataclasses import replace
from functools import partial

from calc.plain import Joint, Neighbour
from calc.units import LENGTH, STRESS
from codes.checking.continuity import differs
from codes.checking.crossing import widest_gap
from codes.checking.starters import crossing_bars
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies, rounded_down, rounded_up
from codes.en1992 import bond
from codes.en1992.parameters import Parameters
from codes.en1992.seismic.splices import IN_TENSION, limits_at_a_lap
from codes.formulas.expressions import Symbol, least
from codes.formulas.workings import ValuesOnly, Workings


def check(s: Subject, spacing: Symbol, at_the_ends: bool, w: Workings) -> float:
    """Holds the hoops at the head to the limits of a lap. Returns how far the starters reach below the floor."""
    heads = [head for head in s.column.heads if _starters(s, head)]
    if not heads:
        return 0.0
    above = [head.beyond.section for head in heads if head.beyond and head.beyond.section]
    size = Symbol("φ_max", max(each.geometry.bundled.bar_diameters.max() for each in (s.section, *above)), LENGTH)
    fy = max(each.fy for each in (s.section, *above))
    limit = least(*limits_at_a_lap(s, size, fy))
    too_wide = "The hoops at the head are too far apart for the lap of the starters from above"
    w.require("5.6.3", "Along the starters from above", spacing <= limit, too_wide, MoreTies(at_the_ends, float(limit)))
    text = "Along the starters for the column above, the hoops of this one must be at {} or closer"
    w.stipulate("hoops at the starters", "5.6.3", text, Symbol("", rounded_down(float(limit), s.code.units), LENGTH))
    lap, depth = max(((_lap(s, head, size), head.depth) for head in heads), key=lambda each: each[0] - each[1])
    reach = Symbol("ℓ_lap,starters", lap, LENGTH) - Symbol("h_floor", depth, LENGTH)
    return float(w.let("", "Their lap, as on the sheet above, less the floor", "ℓ_down", reach, LENGTH))


def _starters(s: Subject, head: Joint) -> list[int]:
    return s.once(("starters from above", head), partial(_short_bars, s, head))


def _short_bars(s: Subject, head: Joint) -> list[int]:
    """The bars above that have none to run on to them at their full size, as that column's own check will find."""
    above = head.beyond
    if above is None or above.section is None or above.is_open or above.is_existing:
        return []
    if not differs(s, above) and above.section.fy <= s.section.fy:
        return []
    foot = replace(head, beyond=Neighbour("", s.section, turn=-above.turn))
    upper = replace(s.column, section=above.section, inputs=s.column.inputs.changed(splice=above.splice))
    crossing = crossing_bars(replace(s, column=upper, kept={}), foot)
    pairs = zip(crossing, above.section.geometry.bar_areas, strict=True)
    return [bar for bar, (size, area) in enumerate(pairs) if size is None or size.area < area * (1 - 1e-9)]


def _lap(s: Subject, head: Joint, size: Symbol) -> float:
    """By the larger bar and the weakest concrete, as under Continuity for the column above."""
    above, p, w = head.beyond, Parameters.of(s.code), ValuesOnly()
    assert above and above.section
    fc = min(s.section.fc, above.section.fc, head.floor.fc or s.section.fc)
    basic = bond.basic_anchorage(p, fc, size, Symbol("f_yd", above.section.fy / p.gamma_s, STRESS), w)
    is_pulled = above.is_pulled or s.loads.least_P.min() < 0
    lap = float(bond.lap_length(size, basic, bond.ALL_LAPPED, None, w))
    gap = widest_gap(above.section.geometry, _starters(s, head), s.section.geometry, -above.turn)
    whole = bond.spread_lap(Symbol("", IN_TENSION * lap if is_pulled else lap, LENGTH), size, gap, w)
    return rounded_up(float(whole), s.code.units)
