"""What the codes' rules for splices have in common: the choice of a lap, a staggered lap or couplers."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.inputs.names import Verbatim
from calc.plain import COUPLER, LAP, NO_SPLICE, STAGGERED, Joint
from calc.units import AREA, LENGTH, UnitSystem
from codes.checking.crossing import at_one_foot, heaviest_at_the_foot
from codes.checking.seismic.ends import above_any_wall
from codes.checking.subject import Subject
from codes.checking.ties import Lap, MoreTies, rounded_down, rounded_up
from codes.formulas.expressions import Symbol, Term, least
from codes.formulas.messages import named_places
from codes.formulas.workings import FAIL, NOT_CHECKED, Workings

STAGGERED_LAPS = "staggered laps"  # a kind of condition
STRAINS = "bar strains"
MOST_AT_A_LAP = 0.08  # of the gross area
_MAY_HINGE = ("special", "gravity", "ductile", "DCM")  # frames, whose bars may yield whatever the cases show


def bar_strains(s: Subject) -> tuple[float, float]:
    """The least and the greatest strain in the bars, at failure on any case's ray.

    That is how ACI's commentary to 10.7.5.2 judges a bar. A case with no point of failure may strain a bar either way.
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


def largest_bar(s: Subject, name: str) -> Symbol:
    """The largest of the column's bars, and of those from below that run on into it."""
    return Symbol(name, heaviest_at_the_foot(s).geometry.bar_diameters.max(), LENGTH)


def is_stretched_below(s: Subject) -> bool:
    """Whether the bars from below may be in tension at the head of their own column. The lap must anchor them."""
    below = (foot.beyond for foot in s.column.feet if foot.beyond)
    return any(each.is_stretched or each.frame in _MAY_HINGE for each in below)


def may_be_stretched(s: Subject) -> bool:
    return bar_strains(s)[0] < 0 or is_stretched_below(s)


@dataclass(frozen=True)
class SpliceRules:
    """A code's own rules for splices.

    `lap` works a lap in so many sets, and gives None where a rule bars it. `coupler` gives the clause and the words for
    what a coupler must be, and `least_gap` is that between bars. `coupler_levels` gives their heights above the foot,
    if the code fixes them.
    """

    lap: Callable[[Subject, int, Workings], Lap | None]
    coupler: Callable[[Subject], tuple[str, str]]
    least_gap: Callable[[Subject], Term]
    bonds_plain_bars: bool = False
    coupler_levels: Callable[[Subject, Workings], tuple[float, ...]] | None = None


def check_splice(s: Subject, rules: SpliceRules, w: Workings) -> None:
    """Checks the splice, once for each kind of bars that it is made onto. It provides the most demanding."""
    if len(s.column.feet) < 2:
        w.include(splice_at_its_foot(s, rules))
        return
    alike = defaultdict[int, list[Joint]](list)
    worked = {foot: splice_at_its_foot(at_one_foot(s, foot), rules) for foot in s.column.feet}
    for foot, found in worked.items():
        alike[id(found)].append(foot)
    for feet in alike.values():
        places = tuple(place for foot in feet for place in foot.places)
        with w.only(len(alike) > 1):
            w.heading(Verbatim(f"At the foot of {named_places(places)}"))
        with w.at(places):
            w.include(worked[feet[0]])
    hardest = max((found.provided for found in worked.values()), key=_demand)
    w.provide(splice=hardest.get("splice"), lap=hardest.get("lap"))


def _demand(provided: Mapping[str, Any]) -> float:
    return provided["lap"].extent if provided.get("lap") else math.inf


def splice_at_its_foot(s: Subject, rules: SpliceRules) -> Workings:
    """The check of the splice of a column that has one foot, or none. Feet with like bars share the one record."""

    def worked() -> Workings:
        w = Workings()
        if rules.bonds_plain_bars or not _refuse_plain_bars(s, w):
            _check_one_splice(s, rules, w)
        return w

    bars = heaviest_at_the_foot(s).geometry.bar_sizes
    return s.once(("splice", bars, is_stretched_below(s), s.ties.spacing, s.ties.end_spacing, s.ties.cage.legs), worked)


def _check_one_splice(s: Subject, rules: SpliceRules, w: Workings) -> None:
    """The splice as given; or else the first that works of a lap at one level, a staggered lap and couplers."""
    if (below := heaviest_at_the_foot(s)) is not s.section:
        bars = Symbol("d_below", below.geometry.bar_diameters.max(), LENGTH)
        w.state_all("", "With the larger bars from below", bars, Symbol("A_below", below.geometry.steel_area, AREA))
    kind, trial, why = s.column.inputs.splice, None, ""
    if kind is None:
        kind, trial, why = _first_that_works(s, rules)
    w.provide(splice=kind)
    if why:
        w.remark("", f"Splice is blank. {why}. So the bars take {'couplers' if kind == COUPLER else 'staggered laps'}.")
    if kind == NO_SPLICE:
        w.remark("", "The bars run through with no splice, as Splice says.")
    elif kind == COUPLER:
        _couplers(s, rules, why, w)
    elif trial and s.section.lap_tie_spacing is None:
        w.include(trial)
    else:
        w.include(lapped := _lapped(s, rules, kind))
        is_barred = any(finding.level == FAIL and finding.remedy is None for finding in lapped.findings)
        w.find(FAIL, "", "Leave Splice blank for a splice that works, or give another", is_barred)


def _first_that_works(s: Subject, rules: SpliceRules) -> tuple[str, Workings | None, str]:
    """The first kind of splice that works, with its workings, and what bars those before it.

    A Lap tie spacing that is too wide is no reason.
    """
    free = replace(s, column=replace(s.column, section=replace(s.section, lap_tie_spacing=None)), trial_ties=s.ties)
    reasons: dict[str, None] = {}
    for kind in (LAP, STAGGERED):
        trial = _lapped(free, rules, kind)
        if not (barred := [finding for finding in trial.findings if finding.level in (FAIL, NOT_CHECKED)]):
            return kind, trial, ". ".join(reasons)
        reasons[barred[0].text] = None
    return COUPLER, None, ". ".join(reasons)


def _lapped(s: Subject, rules: SpliceRules, kind: str) -> Workings:
    w, sets = Workings(), 1 if kind == LAP else max(2, s.section.geometry.largest_bundle)
    if lap := rules.lap(s, sets, w):
        w.provide(lap=lap)
        which = (
            "one bar of each bundle, and a like share of the others,"
            if s.section.geometry.largest_bundle > 1
            else "every other bar of each size"
        )
        text = f"Stagger the laps in {sets} sets, with {which} in each: {{}} long, and starting {{}} apart"
        lengths = (Symbol("", each, LENGTH) for each in (lap.length, lap.stagger))
        w.stipulate(STAGGERED_LAPS, "", text, *lengths, cases=sets > 1)
    return w


def _couplers(s: Subject, rules: SpliceRules, why: str, w: Workings) -> None:
    """States the conditions on couplers.

    Their size is the maker's, so the sheet gives the most that the cover and the gaps allow.
    """
    geometry, (clause, what) = s.section.geometry, rules.coupler(s)
    if heaviest_at_the_foot(s) is not s.section:
        what += ", and that suit the larger bars from below"
    db = Symbol("d_bar", geometry.bar_diameters.min(), LENGTH)
    text = f"Greatest size of a coupler that keeps the cover of the {s.code.notation.ties}"
    by_cover = w.let("", text, "D_cover", db + 2 * Symbol("d_tie", s.tie_diameter, LENGTH), LENGTH)
    text = (
        f"{why}. " * bool(why)
        + f"Splice the bars with couplers that {what}. Any part over {{}} across lessens the cover"
    )
    if levels := rules.coupler_levels and rules.coupler_levels(s, w):
        w.provide(coupler_levels=levels)
    if levels and len(levels) > 1:
        heights = ", ".join(["{}"] * (len(levels) - 1)) + " and {}"
        text += f". Set them {heights} above the foot, sharing each size of bar equally between those levels"
        text += ", with no two of a bundle at one" * (geometry.largest_bundle > 1) + above_any_wall(s.column)
        w.stipulate("couplers", clause, text, by_cover, *(Symbol("", level, LENGTH) for level in levels))
    elif geometry.largest_bundle > 1:
        w.stipulate("couplers", clause, f"{text}. Stagger them, so that no two in a bundle are at one level", by_cover)
    elif len(geometry.bar_sizes) > 1:
        gap = Symbol("s_gap", geometry.clear_gaps.min(), LENGTH)
        by_gap = w.let("", "Greatest size of couplers side by side", "D_gap", db + gap - rules.least_gap(s), LENGTH)
        w.stipulate("couplers", clause, f"{text}. Stagger them if they are over {{}} across", by_cover, by_gap)
    else:
        w.stipulate("couplers", clause, text, by_cover)


def lapped_share(s: Subject, sets: int) -> Symbol:
    """The share of the bars' area that is lapped in the heaviest set."""
    geometry = s.section.geometry
    area = sum(size.area * math.ceil(count / sets) for size, count in Counter(geometry.bar_sizes).items())
    return Symbol("share_lap", area / geometry.steel_area)


def refuse_bundles_at_one_level(s: Subject, sets: int, clause: str, w: Workings) -> bool:
    barred = sets < s.section.geometry.largest_bundle
    w.find(FAIL, clause, "The bars of a bundle are lapped one by one", barred)
    return barred


def ties_along_the_lap(
    s: Subject, clause: str, limits: Sequence[Term], w: Workings, usual: Symbol | None = None
) -> Symbol:
    """The centres of the ties along the lap.

    They are as given, within the `limits`; or else the `usual` ones, closed up to meet those.
    """
    usual, given, ties = usual or s.ties.s, s.section.lap_tie_spacing, s.code.notation.ties
    if not limits:
        return usual if given is None else Symbol("s_lap", min(given, s.ties.spacing), LENGTH)
    limit = w.let(clause, f"Greatest centres of the {ties} along the lap", "s_lap,max", least(*limits), LENGTH)
    if given is not None:
        spacing, too_wide = (
            Symbol("s_lap", min(given, s.ties.spacing), LENGTH),
            f"The {ties} are too far apart along the lap",
        )
        w.require(clause, "", spacing <= limit, f"{too_wide}. Reduce Lap tie spacing, or leave it blank", MoreTies())
        return spacing
    too_light = float(limit) < min(s.code.closest_ties(s.section), float(usual))
    w.find(FAIL, clause, f"Along a lap, {ties} of this size would be too close to build", too_light)
    chosen = float(usual) if (usual <= limit).holds else rounded_down(float(limit), s.code.units) or float(limit)
    return w.state("", f"{ties.capitalize()} along the lap", "s_lap", chosen, LENGTH)


@dataclass(frozen=True)
class LapZone:
    """Where the laps must lie: from the foot, or about the middle."""

    length: Term
    name: str = "the column"
    is_central: bool = False

    @classmethod
    def whole(cls, s: Subject) -> "LapZone":
        return cls(Symbol("Length", s.column.length, LENGTH))


def placed_lap(
    s: Subject, length: Symbol, stagger: Term, sets: int, spacing: Symbol, room: LapZone, clause: str, w: Workings
) -> Lap | None:
    """The lap in its place, if the steel at the lap and the room allow. `clause` is that of the limit on steel."""
    geometry = s.section.geometry
    ratio = Symbol("A_bars", geometry.steel_area, AREA) / Symbol("A_gross", geometry.area, AREA)
    at_the_lap = 2 * ratio if sets == 1 else (1 + lapped_share(s, sets)) * ratio
    if (below := heaviest_at_the_foot(s)) is not s.section:
        own, gross = Symbol("A_bars", geometry.steel_area, AREA), Symbol("A_gross", geometry.area, AREA)
        lapped = own if sets == 1 else lapped_share(s, sets) * own
        at_the_lap = (Symbol("A_below", below.geometry.steel_area, AREA) + lapped) / gross
    too_much = (
        "Laps at one level would hold too much steel" if sets == 1 else "Staggered laps would hold too much steel"
    )
    holds = w.require(clause, "Steel ratio at the lap", at_the_lap <= MOST_AT_A_LAP, too_much).all()
    extent: Term = length
    apart = 0.0
    if sets > 1:
        step = w.let("", "From the start of one set to the next", "ℓ_stagger", stagger, LENGTH)
        extent, apart = length + (step if sets == 2 else (sets - 1) * step), float(step)
    too_long = f"{'A lap is' if sets == 1 else 'Staggered laps are'} longer than {room.name}"
    if not (w.require("", f"Room in {room.name}", extent <= room.length, too_long).all() and holds):
        return None
    lap = _rounded(Lap(float(length), float(spacing), sets=sets, stagger=apart), float(room.length), s.code.units)
    return replace(lap, start=(s.column.length - lap.extent) / 2 if room.is_central else 0.0)


def _rounded(exact: Lap, room: float, units: UnitSystem) -> Lap:
    """A lap with its lengths rounded up, if there is room for that."""
    length = rounded_up(exact.length, units)
    rounded = replace(exact, length=length, stagger=rounded_up(exact.stagger * length / exact.length, units))
    if rounded.extent <= room:
        return rounded
    return exact if exact.sets > 1 else replace(exact, length=room)


def _refuse_plain_bars(s: Subject, w: Workings) -> bool:
    """Refuses laps of plain bars, and says whether it did.

    It is for a code whose rules for bond are for ribbed bars alone.
    """
    is_refused = s.has_plain_bars and s.column.inputs.splice not in (COUPLER, NO_SPLICE)
    text = "Laps are not checked: a bar marked R is plain, and the code has no bond for it. Give Splice, or write Ø"
    w.find(NOT_CHECKED, "", text, is_refused)
    return is_refused
