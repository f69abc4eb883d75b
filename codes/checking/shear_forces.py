"""The shear that each case is checked for: as given, and never less than its moments need."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from calc.arrays import Array
from calc.inputs.names import Common
from calc.plain import AXES, LoadTable
from calc.units import FORCE, LENGTH, MOMENT
from codes.checking.shear_webs import ring_in
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol, Term, sqrt, total
from codes.formulas.workings import NOT_CHECKED, WARNING, When, Workings

_PLACES = ("bot", "mid", "top")
# Moments at the centres of the joints, over the clear length, overstate the shear by up to a quarter.
_AGREES = 0.8
_NOISE = 0.01  # of √fc Ag, about a twentieth of what the concrete carries
_NEARLY_UNIFORM = 0.8  # the smaller end moment over the larger


def design_shear(s: Subject, along: int, name: str, w: Workings) -> Symbol:
    """The shear to check along x (0) or y (1). The lines are written only where there is any."""
    loads, axis, about = s.loads, AXES[along], 1 - along
    given = Symbol(f"|V_{axis}|", np.abs(loads.shears[along]), FORCE)
    length = Symbol(f"ℓ_{AXES[about]}", s.column.lengths[about], LENGTH)
    (bottom, top), mid = loads.end_moments[about], loads.mid_moments[about]
    mark = "" if np.isnan(loads.sway_moments[about]).all() else ",sum"
    by_the_ends, by_a_point_load = _changes(f"M_{AXES[about]},{{}}{mark}", np.array([bottom, mid, top]))
    has_mid = ~np.isnan(mid)
    change = np.where(has_mid, by_a_point_load.value, by_the_ends.value)
    is_given = loads.shear_is_exact[along] | (given >= Symbol("", change) / length).holds
    _doubt_the_shear(s, along, np.where(is_given, 0, change / length.value), w)

    from_sway = _from_sway(s, about, np.array([bottom, mid, top]), change, length, w)
    with w.only((given.value > 0) | (change > 0)):
        branches = (
            When(is_given, given, "as given"),
            When(has_mid, by_a_point_load / length, "the least that the moments need"),
            When(None, by_the_ends / length, "from the end moments"),
        )
        if from_sway is None:
            return w.choose("", "Shear", name, *branches, kind=FORCE)
        first_order = w.choose("", "Shear", f"{name},0", *branches, kind=FORCE)
        return w.let("", "With the sway", name, first_order + from_sway, FORCE)


def _changes(name: str, moments: Array) -> tuple[Term, Term]:
    """How far the moment changes along the column: from end to end, and by way of the one between."""
    bottom, mid, top = (Symbol(name.format(place), each, MOMENT) for place, each in zip(_PLACES, moments, strict=True))
    return abs(top - bottom), abs(mid - bottom) + abs(top - mid)


def _from_sway(s: Subject, about: int, first_order: Array, change: Array, length: Symbol, w: Workings) -> Term | None:
    """The shear that sway adds; None if it adds nothing.

    The codes magnify the moments and are silent on the shear, which is their slope.
    """
    if not any(framing.sway for framing in s.column.framing) or (swayed := s.assessment.demands.swayed) is None:
        return None
    axis, loads, name = AXES[about], s.loads, f"V_sway,{AXES[1 - about]}"
    by_the_ends, by_a_point_load = _changes(f"M*_{axis},{{}}", swayed[about])
    before = Symbol(f"ΔM_{axis}", change, MOMENT)
    at_the_ends = Symbol(f"ΔM*_{axis},ends", np.abs(swayed[about] - first_order)[::2].sum(axis=0), MOMENT)
    # An envelope's or a spectrum's ends are taken in single curvature, which is not how the column sways.
    is_hidden = loads.shear_is_exact[1 - about] & (_AGREES * np.abs(loads.shears[1 - about]) * length.value > change)
    branches = (
        When(is_hidden, at_the_ends / length, "what it adds to both ends, in double curvature"),
        When(~np.isnan(first_order[1]), (by_a_point_load - before) / length),
        When(None, (by_the_ends - before) / length),
    )
    grows = w.unprinted.choose("", "", name, *branches).value * length.value > 1e-9 * change
    if not grows.any():
        return None
    with w.only(grows):
        with w.only(not s.code.asks_for("Mx_sway")):
            w.remark("", f"M*_{axis} is M_{axis}, grown in proportion until its peak has the second-order moment.")
        with w.only(~is_hidden):
            w.state("", f"Change of M_{axis} along the column, first-order", before.name, change, MOMENT)
        added = w.choose("", "From the sway, by our reading", name, *branches, kind=FORCE)
    return Symbol(name, np.where(grows, added.value, 0), FORCE)


def _doubt_the_shear(s: Subject, along: int, needed: Array, w: Workings) -> None:
    """Warns of, or refuses, a shear that does not suit the moments.

    `needed` is what the moments need, where that is more than is given.
    """
    loads, about, given = s.loads, 1 - along, np.abs(s.loads.shears[along])
    V, M, noise = f"V{AXES[along]}", f"M{AXES[about]}", _NOISE * np.sqrt(s.section.fc) * s.section.geometry.area
    blank, too_low = np.isnan(given), (given < _AGREES * needed) & (needed > noise)
    loaded = loads.transverse[about] | ~np.isnan(loads.mid_moments[about])
    # What the moments need is only a lower bound: a spread load gives twice the shear of a point load.
    unknown = f"Shear is not checked: a transverse load acts for {M}, but {V} is"
    w.find(NOT_CHECKED, "", f"{unknown} blank. Give it", loaded & blank)
    is_nil = (given == 0) & ~loads.shear_is_exact[along]
    w.find(NOT_CHECKED, "", f"{unknown} less than any such load would cause. Check it", loaded & (too_low | is_nil))
    doubt = f"{V} is well below the shear from the end moments {M}, so that is used. Check the axes and the signs"
    w.find(WARNING, "", doubt, too_low & ~loaded)
    if s.column.framing[about].sway:
        bottom, top = loads.end_moments[about]
        larger = np.maximum(np.abs(bottom), np.abs(top))
        is_uniform = (bottom * top >= _NEARLY_UNIFORM * larger**2) & (2 * larger / s.column.lengths[about] > noise)
        doubt = f"{M} is nearly uniform, which a column in sway seldom has, so {V} comes out small. Check the signs"
        w.find(WARNING, "", f"{doubt}, or give {V}", is_uniform & blank & ~loaded)


def resultant_shear(s: Subject, name: str, w: Workings) -> Symbol:
    """The resultant of the shears along x and y, for a round section."""
    Vx, Vy = (design_shear(s, along, f"{name}{axis}", w) for along, axis in enumerate(AXES))
    with w.only(Vx.value + Vy.value > 0):
        return w.let("", "Resultant shear", name, sqrt(Vx**2 + Vy**2), FORCE)


def has_shear(s: Subject) -> Array:
    """Whether each case has any shear. Any doubt about the shear is the shear check's to report."""
    return s.once("has shear", lambda: resultant_shear(s, "V", Workings(len(s.loads))).value > 0)


def heading(along: int) -> str:
    return f"Shear along {AXES[along]}, for M_{AXES[1 - along]}"


def each_way(s: Subject, name: str, one_way: Callable[[int | None, Symbol], Symbol], w: Workings) -> list[Symbol]:
    """The utilisations that `one_way(along, V)` gives: along x and y, or for a round cage under the resultant."""
    with w.only(~has_shear(s)):
        w.remark("", "This case has no shear.")
    return [one_way(along, V) for along, V in each_direction(s, name, w)]


def each_direction(s: Subject, name: str, w: Workings) -> Iterator[tuple[int | None, Symbol]]:
    """Under its heading, the shear along x and along y; or for a round cage, None and the resultant."""
    if ring_in(s):
        yield None, resultant_shear(s, name, w)
        return
    for along, axis in enumerate(AXES):
        w.heading(heading(along), axis)
        yield along, design_shear(s, along, name, w)


def marked(name: str, along: int | None) -> str:
    return name if along is None else name + AXES[along]


def resultant(parts: Sequence[Term]) -> Term:
    return parts[0] if len(parts) == 1 else sqrt(total([part**2 for part in parts]))


def where_there_is_shear(U: Symbol, V: Symbol) -> Symbol:
    """The utilisation, or nil in a case with no shear.

    Such a case uses none of the strength, even where that is nil.
    """
    return Symbol(U.name, np.where(V.value > 0, U.value, 0))


def assumptions(loads: LoadTable) -> Iterator[str]:
    blank = np.isnan(loads.shears)
    if names := [f"V_{axis}" for axis, cases in zip(AXES, blank, strict=True) if cases.any()]:
        yield Common(f"Where {' or '.join(names)} is blank, it is taken from the first-order end moments.")
    ends = loads.end_moments[::-1]
    if np.any(blank & (ends[:, 0] == ends[:, 1]) & (ends[:, 0] != 0)):
        yield "Equal end moments give no shear: if they stand for an envelope, give the shear."
