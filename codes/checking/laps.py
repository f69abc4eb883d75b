"""What the codes' rules for laps have in common."""

import numpy as np

from calc.arrays import Array
from calc.units import AREA, LENGTH
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol, Term
from codes.formulas.workings import OMITTED, PASS, Workings

NO_LAP = "Laps are not checked"
STRAINS = "bar strains"
BAR_BELOW = "bar below"  # the diameter of those that the column's own bars lap onto, where it is known
MOST_AT_A_LAP = 0.08  # of the gross area


def bar_strains(s: Subject) -> tuple[float, float]:
    """The least and the greatest at failure on any case's ray, which is how ACI's commentary to 10.7.5.2 judges a bar.

    A case with no point of failure may strain a bar either way.
    """
    return s.once(STRAINS, lambda: _bar_strains(s))


def _bar_strains(s: Subject) -> tuple[float, float]:
    found, design = s.assessment, s.design
    planes: list[Array] = [found.point.planes[:, found.point.solved]]
    varies = found.point.solved & (s.loads.other_P < s.loads.P)
    if varies.any() and design.model.bar_strains(planes[0]).min() >= 0:
        planes.append(design.solve(np.vstack([s.loads.other_P + 1e-9, found.forces[1:]])[:, varies])[0].planes)
    strains = design.model.bar_strains(np.hstack(planes))
    if found.point.solved.all():
        return float(strains.min()), float(strains.max())
    limit = design.model.concrete.strain_limit
    return float(strains.min(initial=-limit)), float(strains.max(initial=limit))


def lapped_steel(s: Subject, clause: str, w: Workings) -> bool:
    """With every bar lapped at one level."""
    geometry = s.section.geometry
    doubled = 2 * Symbol("A_bars", geometry.steel_area, AREA) / Symbol("A_gross", geometry.area, AREA)
    fits = w.test(clause, "Steel ratio at the lap", doubled <= MOST_AT_A_LAP, PASS, "stagger or couple")
    w.find(
        OMITTED, clause, f"{NO_LAP}: at one level they would hold too much steel. Stagger them, or use couplers", ~fits
    )
    return bool(fits.all())


def fits_in(lap: Symbol, room: Term, clause: str, where: str, w: Workings) -> bool:
    fits = w.test(clause, f"Room in {where}", lap <= room, PASS, "use couplers")
    w.find(OMITTED, clause, f"{NO_LAP}: a lap is longer than {where}. Use smaller bars, or couplers", ~fits)
    return bool(fits.all())


def largest_bar(s: Subject, name: str) -> Symbol:
    return Symbol(name, max(s.section.geometry.bar_diameters.max(), s.once(BAR_BELOW, float)), LENGTH)
