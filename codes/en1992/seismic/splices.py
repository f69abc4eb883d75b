"""What EN 1998-1 adds to a DCM column's laps and anchorages (5.6)."""

from calc.units import AREA, LENGTH, STRESS
from codes.checking.crossing import strongest_at_the_foot
from codes.checking.subject import Subject
from codes.en1992.parameters import Parameters
from codes.en1992.seismic.frames import axial_range, is_dcm
from codes.formulas.expressions import Constant, Symbol, Term
from codes.formulas.workings import Workings

LAP_CLAUSE = "EN 1998-1, 5.6.3"
IN_TENSION = 1.5  # times a length, in a column that an earthquake pulls
WIDEST_AT_A_LAP = 100  # mm
_STRONGEST_HOOPS = 600  # MPa, as in EN 1992-1-1, 3.2.2(3)


def hoop_strength(s: Subject) -> Symbol:
    fywk = min(s.section.fyt or s.section.fy, _STRONGEST_HOOPS)
    return Symbol("f_ywd", fywk / Parameters.of(s.code).gamma_s, STRESS)


def limits_at_a_lap(s: Subject, size: Symbol, fy: float | None = None) -> list[Term]:
    """5.6.3(3) and (4): the hoops' greatest centres. The last gives one leg the area s (dbL/50) (fyld/fywd)."""
    side = Symbol("b_min", s.section.geometry.least_dimension, LENGTH)
    limits: list[Term] = [side / 4, Constant(WIDEST_AT_A_LAP, "mm", LENGTH)]
    if tie := s.section.tie:
        fyd = Symbol("f_yd", (fy or strongest_at_the_foot(s).fy) / Parameters.of(s.code).gamma_s, STRESS)
        limits.append(50 * Symbol("A_link", tie.area, AREA) * hoop_strength(s) / (size * fyd))
    return limits


def lengthened(s: Subject, length: Symbol, w: Workings, is_pulled_below: bool = False) -> Symbol:
    """5.6.2.1(2): half as long again, in a column that an earthquake puts in tension. We apply it to laps too."""
    if not (is_pulled_below or (is_dcm(s.column) and float(axial_range(s).least) < 0)):
        return length
    text = "A case pulls the column below" if is_pulled_below else "A seismic case is in tension"
    return w.let("EN 1998-1, 5.6.2.1", text, f"{length.name},E", IN_TENSION * length, LENGTH)
