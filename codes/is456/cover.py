"""26.4.2 with Tables 5 and 16: cover and grade for durability. What the notes to Table 16 allow is not taken."""

from calc.inputs.entries import key_of
from calc.units import LENGTH, STRESS
from codes.checking.departures import judge_cover, require_detail
from codes.checking.subject import Subject
from codes.formulas.expressions import Constant, Symbol, Term
from codes.formulas.workings import NOT_CHECKED, Workings
from codes.is456.strength import materials

# The nominal cover in mm, and the least grade.
EXPOSURES = {"mild": (20, 20), "moderate": (30, 25), "severe": (45, 30), "very severe": (50, 35), "extreme": (75, 40)}


def check(s: Subject, w: Workings) -> Term | None:
    asked, tie = s.column.inputs, s.section.tie
    name = next((name for name in EXPOSURES if key_of(name) == key_of(asked.exposure or "")), None)
    if name is None:
        w.find(NOT_CHECKED, "26.4.2", f"Cover is not checked: it goes by Exposure. Use: {', '.join(EXPOSURES)}")
        return None
    cover, grade = EXPOSURES[name]
    strong_enough = materials(s.section)[0] >= Constant(grade, "MPa", STRESS)
    require_detail(
        s, "Table 5", f"Least grade: {name}", strong_enough, f"The exposure, {name}, needs at least M{grade}", w
    )
    nominal = w.state("Table 16", f"Nominal cover to all steel: {name}", "c_nom", cover, LENGTH)
    if (asked.durability_cover or 0) > cover:
        nominal = w.state("", "Durability cover, as given", "c_dur", asked.durability_cover, LENGTH)
    to_the_steel = max(s.section.geometry.bar_covers.min().round(9) - (tie.diameter if tie else 0), 0)
    found = Symbol("c_ties" if tie else "c_bars", to_the_steel, LENGTH)
    U = judge_cover(s, "26.4.2", [(nominal, found)], "The cover is less than the nominal cover", w)
    w.find(NOT_CHECKED, "26.4.2", "Cover to the ties is not checked. Give Tie", tie is None)
    return U
