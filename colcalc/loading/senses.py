"""Which faces of an unsymmetrical section a force table's moments compress."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from calc.geometry.geometry import Geometry
from calc.plain import AXES, LoadTable
from codes.checking.planes import PrincipalAxes
from colcalc.loading.remarks import LoadRemarks
from reports.text.sections import SEEN_FROM_BELOW

FROM_ABOVE, FROM_BELOW = VIEWS = "from above", "from below"
_NO_VIEW = (
    "The shape is not its own mirror image, and View is blank, so it is checked both ways round. With local 2 up, set "
    f"View to '{FROM_ABOVE}' if it is drawn as in plan, or to '{FROM_BELOW}' if +x is local 3."
)
_IN_PLAN = "The shape is drawn as seen from above, with local 2 up. Local 3 is then −x, so M_y = −M2."


def in_each_sense(
    loads: LoadTable, geometry: Geometry, unsure: Sequence[bool], view: str | None, said: LoadRemarks
) -> Iterator[LoadTable]:
    """The cases, and again with each moment reversed whose sense is not known. `unsure` is the program's, by axis."""
    if not PrincipalAxes(geometry).signs_matter:
        yield loads
        return
    if any(unsure):
        which = " and ".join(f"M_{axis}" for axis, is_unsure in zip(AXES, unsure, strict=True) if is_unsure)
        said.assumptions.append(f"The program's sign for {which} is not confirmed, so each sense is checked.")
    hand_matters = not unsure[1] and not geometry.is_own_mirror_image
    if hand_matters and view is None:
        said.warnings.append(_NO_VIEW)
        unsure = unsure[0], True
    elif hand_matters and view == FROM_ABOVE:
        said.assumptions.append(_IN_PLAN)
        loads = _with_signs(loads, (1, -1))
    elif hand_matters:
        said.assumptions.append(SEEN_FROM_BELOW)
    for signs in product(*((1, -1) if each else (1,) for each in unsure)):
        turned = " and ".join(f"M{axis}" for axis, sign in zip(AXES, signs, strict=True) if sign < 0)
        yield replace(_with_signs(loads, signs), names=loads.names + f" [{turned} reversed]") if turned else loads


def _with_signs(loads: LoadTable, signs: Sequence[int]) -> LoadTable:
    turn = np.array(signs)
    return replace(
        loads,
        moments=loads.moments * turn[:, None, None],
        sway_moments=loads.sway_moments * turn[:, None, None],
        mid_moments=loads.mid_moments * turn[:, None],
        origins=tuple(
            replace(each, signs=(each.signs[0] * signs[0], each.signs[1] * signs[1])) for each in loads.origins
        ),
    )
