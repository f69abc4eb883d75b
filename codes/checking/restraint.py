"""Whether the ties hold the bars as a code's `Restraint` asks."""

import math

from calc.geometry.outline import is_convex
from calc.geometry.perimeter import Restraint
from calc.units import LENGTH
from codes.checking.departures import DEPARTURE, require_detail
from codes.checking.subject import Subject
from codes.formulas.expressions import Constant, Inequality, Symbol
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, PASS, WARNING, Workings


def check_restraint(s: Subject, clause: str, reach: Constant, rule: Restraint, w: Workings) -> None:
    cage, ties = s.ties.cage, s.code.notation.ties
    _check_legs(s, clause, w)
    if s.section.is_existing:
        _note_the_existing_hoops(s, clause, w)
    else:
        away = f"Some bars stand away from every face. Hold them with {ties} of their own"
        w.stipulate("hold the inner bars", clause, away, cases=cage.inner_bars > 0)
    free = max((span.free for span in cage.spans), default=0)
    if not free:
        w.remark(clause, f"The {ties} as drawn hold every bar beside a face.")
        return

    def require(text: str, condition: Inequality) -> None:
        if s.section.is_existing:
            require_detail(s, clause, text, condition, f"Bars are not held closely enough ({text.lower()})", w)
            return
        if w.test(clause, text, condition, PASS, FAIL if cage.takes_legs else "see the conditions").all():
            return
        if cage.takes_legs:
            w.find(FAIL, clause, "The bars are not held closely enough. Add legs, or leave Legs along b and h blank")
        else:
            text = f"A bar that must be held has none opposite for a cross-tie. Detail {ties} that hold it"
            w.stipulate(f"more {ties} to be detailed", clause, text)

    if rule.most_free < math.inf:
        require("Bars in a row with no tie corner", Symbol("free bars", free) <= rule.most_free)
    which = "farther" if rule.clear_each_side or rule.centres_each_side else "nearer"
    measure = f"{'clear' if rule.clear_each_side else 'between centres'}, to the {which}"
    farthest = Symbol("x_free", max(span.reach(rule) for span in cage.spans), LENGTH)
    require(f"From a free bar: {measure} held one", farthest <= reach)


def _note_the_existing_hoops(s: Subject, clause: str, w: Workings) -> None:
    cage, geometry = s.ties.cage, s.section.geometry
    away = f"Departure. Bars that stand away from every face, with nothing known to hold them: {cage.inner_bars}"
    w.stipulate(DEPARTURE, clause, away, cases=cage.inner_bars > 0)
    has_one_hoop = len(cage.rows) == 1 and (cage.is_circular or is_convex(geometry))
    text = "Detailing is not checked: this shape needs several hoops, and no input says that it has those drawn"
    w.find(NOT_CHECKED, OURS, text, not has_one_hoop and s.section.tie_spacing is not None)


def _check_legs(s: Subject, clause: str, w: Workings) -> None:
    cage = s.ties.cage
    for side, given, placed in zip("bh", s.section.legs, cage.legs, strict=True):
        if given is None or given <= placed:
            continue
        if cage.takes_legs:
            message = f"Legs along {side} is {given}, but only {placed} have bars to hold. Add bars, or give {placed}"
            w.require(clause, f"Legs along {side}", Symbol("legs with bars", placed) >= Symbol("legs", given), message)
        else:
            w.find(WARNING, "", f"Legs along {side} is {given}, but in this shape only those drawn are counted")
