"""What passes from storey to storey: at each foot, the bars that cross it, their starters and cranks, and the floor."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from calc.inputs.grades import BarSize, counted_bars
from calc.inputs.names import Verbatim
from calc.plain import COUPLER, NO_SPLICE, Joint, Neighbour
from calc.units import AREA, FORCE, INCH, LENGTH, STRESS
from codes.checking import laps
from codes.checking.check import CONTINUITY, Topic
from codes.checking.crossing import STEEPEST_CRANK, Crossing, at_one_foot, crossing_of, heaviest_at_the_foot, likeness
from codes.checking.floors import FloorRule, check_floor
from codes.checking.seismic.ends import above_any_wall, hides_a_wall
from codes.checking.starters import BOTTOM, TOP, choose_starters, corner_bars, crossing_bars, section_on
from codes.checking.subject import Subject
from codes.checking.ties import Crank, Foot, Starters, rounded_up
from codes.formulas.expressions import Symbol, Term, greatest
from codes.formulas.messages import Places, named_places
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, Workings

OVERHANG = "overhang"  # the kind of a finding that no cage can mend
STARTERS = "starter bars"  # kinds of condition
CRANKS = "cranked bars"
LINKS_ALONG_STARTERS = "links along the starters"  # these three are on the column below: a spacing, as its value;
HOOPS_ALONG_STARTERS = "hoops along the starters"  # the spacing of its ends;
INDEX_ALONG_STARTERS = "ties along the starters"  # and a least Ktr
LAPS_IN_THE_MIDDLE = ("special", "gravity", "ductile")  # frames
_GENTLEST_CRANK = 12
_MOST_SETS_AT_A_BEND = 8
_FOUNDATION = {"US": 3000 * 0.006894757293168, "SI": 25.0}  # MPa: the most that we count on in it


@dataclass(frozen=True)
class ContinuityRules:
    """A code's own rules for a foot.

    `anchorage` and `starter_lap` give a length for the subject's own bars, in tension or not, with no help from ties.
    `along_the_starters` has what that lap asks of the column below, in which it lies. `crank_clauses` are those of the
    slope and of the ties that hold it.
    """

    splices: laps.SpliceRules
    anchorage: Callable[[Subject, bool, Workings], Symbol]
    starter_lap: Callable[[Subject, Neighbour, tuple[int, ...], bool, Workings], Symbol]
    along_the_starters: Callable[[Subject, Neighbour, tuple[int, ...], Symbol, Workings], None]
    largest_lapped: float  # mm
    largest_pair: float = 0.0  # mm: a bundle of two is lapped as one bar, if that is smaller than this
    floor: Callable[[Subject], FloorRule] = field(default=lambda s: FloorRule())
    crank_clauses: tuple[str, str] = (OURS, OURS)

    def topic(self, clause: str) -> Topic:
        return CONTINUITY.made_by(clause, self.check)

    def can_start(self, s: Subject, foot: Joint) -> bool:
        """Whether any starter could lap with the bars below a foot. It only narrows `design`'s search."""
        assert foot.beyond is not None
        w, smallest = Workings(), int(s.section.geometry.bar_diameters.argmin())
        _FootCheck(at_one_foot(s, foot), self, w).lap_below(foot.beyond, (smallest,))
        return not w.cases_with(FAIL).any()

    def check(self, s: Subject, w: Workings) -> Term | None:
        """Checks each foot, and any floor at a head. Its utilisation is that of a foot that lacks some steel."""
        built, utilisations = dict[Joint, Foot](), list[Symbol]()
        for feet in _alike(s.column.feet, likeness):
            w.heading(_title("Foot", feet))
            with w.at(_places(feet)):
                foot, utilisation = _FootCheck(at_one_foot(s, feet[0]), self, w).made()
            built |= dict.fromkeys(feet, foot)
            utilisations += [utilisation] if utilisation else []
        for heads in _alike(s.column.heads, lambda head: (head.floor, head.beyond is None, head.is_drawn_downward)):
            w.heading(_title("Head", heads))
            with w.at(_places(heads)):
                if heads[0].beyond or heads[0].floor.fc:
                    check_floor(s, heads[0], s.section, TOP, self.floor(s), w)
                with w.only(any(differs(s, head.beyond) for head in heads)):
                    w.remark("", "The column above differs. Its sheet gives any starters or cranks to cast in here.")
                text = "No column is entered above it. Anchor its bars in the floor at its top"
                w.stipulate("bars anchored at the top", "", text, cases=heads[0].beyond is None)
        w.provide(feet=tuple(built[foot] for foot in s.column.feet))
        return greatest(*utilisations) if utilisations else None


def _alike(joints: Sequence[Joint], key: Callable[[Joint], Hashable]) -> list[list[Joint]]:
    groups = defaultdict(list)
    for joint in joints:
        groups[key(joint)].append(joint)
    return list(groups.values())


def differs(s: Subject, other: Neighbour | None) -> bool:
    """Whether the other column has other bars, or has them elsewhere."""
    if other is None or other.section is None:
        return False
    own, theirs = s.section.geometry, other.section.geometry
    return own.bar_sizes != theirs.bar_sizes or not np.allclose(own.bar_points, theirs.bar_points) or bool(other.turn)


def _places(joints: Sequence[Joint]) -> Places:
    return tuple(place for joint in joints for place in joint.places)


def _title(end: str, joints: Sequence[Joint]) -> Verbatim:
    names = list(dict.fromkeys(joint.beyond.name for joint in joints if joint.beyond))
    beyond = f", {'on' if end == 'Foot' else 'under'} {', '.join(names[:3])}{' and others' * (len(names) > 3)}"
    return Verbatim(f"{end} of {named_places(_places(joints))}{beyond if names else ''}")


class _FootCheck:
    """The check of one foot. The subject has that foot alone."""

    def __init__(self, s: Subject, rules: ContinuityRules, w: Workings) -> None:
        self.s, self.rules, self.w, self.joint = s, rules, w, s.column.feet[0]
        self.every_bar = tuple(range(len(s.section.geometry.bar_sizes)))

    @cached_property
    def spliced(self) -> Workings:
        return laps.splice_at_its_foot(self.s, self.rules.splices)

    @cached_property
    def foot(self) -> Foot:
        return Foot(self.spliced.provided.get("splice"), self.spliced.provided.get("lap"))

    def made(self) -> tuple[Foot, Symbol | None]:
        """What is built at the foot, and its utilisation if it lacks some of the column's steel."""
        s, w, lower = self.s, self.w, self.joint.beyond
        if lower is None:
            return replace(self.foot, starters=self._into_the_foundation()), None
        if lower.section is None:
            text = f"Continuity is not checked: {lower.name}, below it, has no bars or has a fault. Mend that first"
            w.find(NOT_CHECKED, "", Verbatim(text), kind="column below not known")
            return self.foot, None
        crossing = crossing_of(s, self.joint)
        if not self._bears(crossing):
            return self.foot, None
        if lower.is_open:
            return replace(self.foot, running=tuple(zip(self.every_bar, self.every_bar, strict=True))), None
        self._state_the_bars_below(lower, crossing)
        bars, utilisation = choose_starters(s, self.joint, w)
        kept = [n for n, (bar, _) in enumerate(crossing.running) if bar not in bars]
        running = tuple(crossing.running[n] for n in kept)
        shifts = crossing.shifts if self.foot.lap else crossing.offsets
        crank = self._crank(lower, running, shifts[kept]) if running and shifts is not None else None
        starters = self._into_the_column(lower, bars) if bars else None
        stopped = len(lower.section.geometry.bar_sizes) - len(running)
        text = "Some bars from below have no bar to join, or give way to starters. Anchor them in the floor"
        w.stipulate("bars from below anchored", "", text, cases=stopped > 0 and not lower.is_existing)
        through = section_on(s.section, crossing_bars(s, self.joint, bars))
        check_floor(s, self.joint, through, BOTTOM, self.rules.floor(s), w)
        return replace(self.foot, running=running, starters=starters, crank=crank), utilisation

    def _bears(self, crossing: Crossing) -> bool:
        text = (
            "Continuity is not checked: the column stands out {} beyond the one below, so the floor must pass on its "
            "load. Change a size; or check that, and put continuity in Checked elsewhere"
        )
        overhang = Symbol("", crossing.overhang, LENGTH)
        self.w.find(NOT_CHECKED, "", text, crossing.overhang > 0, kind=OVERHANG, values=[overhang])
        text = "It is taken as centred on the larger column below. If a face is flush, detail the other's bars anew"
        self.w.stipulate("centred on the column below", "", text, cases=crossing.step > 1 and not crossing.overhang)
        return not crossing.overhang

    def _state_the_bars_below(self, lower: Neighbour, crossing: Crossing) -> None:
        assert lower.section is not None
        s, w, sizes = self.s, self.w, lower.section.geometry.bar_sizes
        can_run = counted_bars(sizes[bar] for _, bar in crossing.running) or "none"
        w.remark("", Verbatim(f"The bars below are {counted_bars(sizes)}. Can run on: {can_run}."))
        geometry = lower.section.geometry
        given = {"b_below": geometry.width, "h_below": geometry.depth, "h_floor": self.joint.depth}
        w.state_all("", "The column below", *(Symbol(name, size, LENGTH) for name, size in given.items() if size))
        with w.only(crossing.step > 1):
            w.state(self.rules.crank_clauses[0], "The most that a face steps in", "step", crossing.step, LENGTH)
        with w.only(lower.section.fy < s.section.fy):
            w.state("", "They are weaker, and count in proportion", "f_y,below", lower.section.fy, STRESS)
        if heaviest_at_the_foot(s) is not s.section:
            w.remark("", "Some are larger than the column's own. Their splice is worked under Laps.")
            w.findings += [replace(each, places=w.places) for each in self.spliced.findings if each.level == FAIL]

    @property
    def _is_in_tension(self) -> bool:
        s = self.s
        return bool(s.column.inputs.frame or np.nan_to_num(s.loads.torque).any()) or laps.may_be_stretched(s)

    def _in_concrete_of(self, fc: float, text: str, beside: Sequence[BarSize] = ()) -> Subject | None:
        """The column's bars in other concrete, as large as any that they lap `beside`; None if they have no bond."""
        s, w = self.s, self.w
        if s.has_plain_bars and not self.rules.splices.bonds_plain_bars:
            w.find(
                NOT_CHECKED, "", "Starters are not checked: a bar marked R is plain, and the code has no bond for it"
            )
            return None
        w.state("", text, s.code.notation.fc, fc, STRESS)
        geometry = s.section.geometry
        largest = max((*geometry.bar_sizes, *beside), key=lambda size: size.diameter)
        if largest not in geometry.bar_sizes:
            geometry = replace(geometry, bar_sizes=(largest,) * len(geometry.bar_sizes))
        return replace(s, column=replace(s.column, section=replace(s.section, fc=fc, geometry=geometry), feet=()))

    def _starters(self, bars: tuple[int, ...], below: Term, where: str, *values: Symbol) -> Starters:
        """The starters, as a condition. `where` says what they go down into, with a {} for each of `values`."""
        lap, geometry = self.foot.lap, self.s.section.geometry
        starters = Starters(bars, lap.start + lap.length if lap else 0.0, rounded_up(float(below), self.s.code.units))
        named = counted_bars(geometry.bar_sizes[bar] for bar in bars).replace("{", "{{").replace("}", "}}")
        which = "one to each bar" if bars == self.every_bar else self._which(bars)
        lengths = [Symbol("", starters.below, LENGTH), *values]
        if lap:
            above = f"and {' or '.join(['{}'] * lap.sets)} above the foot" + ", for each set of laps" * (lap.sets > 1)
            above += above_any_wall(self.s.column)
            lengths += [Symbol("", starters.above + n * lap.stagger, LENGTH) for n in range(lap.sets)]
            with self.w.only(lap.start > 0):
                to_its_end = Symbol("h_lap", lap.start, LENGTH) + Symbol("ℓ_splice", lap.length, LENGTH)
                self.w.let("", "Above the foot, to the end of the lap", "ℓ_up", to_its_end, LENGTH)
        else:
            above = "and coupled to the bars above" if self.foot.splice == COUPLER else "and running on as its bars"
        self.w.stipulate(STARTERS, "", f"Cast in starter bars, {named}, {which}: {{}} {where}, {above}", *lengths)
        return starters

    def _which(self, bars: tuple[int, ...]) -> str:
        if list(bars) == corner_bars(self.s.section.geometry):
            return "at the corners"
        self.w.remark("", "The starters stand at:")
        for bar in bars:
            x, y = self.s.section.geometry.bar_points[bar]
            self.w.state_all("", "", Symbol("x", x, LENGTH), Symbol("y", y, LENGTH))
        return "at the places that its sheet and the schedule give"

    def _into_the_foundation(self) -> Starters | None:
        s, w = self.s, self.w
        fc = min(s.section.fc, _FOUNDATION.get(s.code.units.name, _FOUNDATION["SI"]))
        if (cast := self._in_concrete_of(fc, "Nothing is entered below it. The foundation is taken as")) is None:
            return None
        depth = self.rules.anchorage(cast, False, w)
        if self._is_in_tension:
            pushed = Symbol("", rounded_up(float(depth), s.code.units), LENGTH)
            text = "A hook may shorten the starters, if the foundation's design shows so, to no less than {} straight"
            pulled = self.rules.anchorage(cast, True, w)
            longer = depth if pulled.name == depth.name else greatest(depth, pulled)
            depth = w.let("", "Depth, as a bar may be in tension", "ℓ_depth", longer, LENGTH)
            w.remark("", "A hook does not help in compression.")
            starters = self._in_the_foundation(depth, fc)
            w.stipulate("hooks in the foundation", "", text, pushed, cases=float(pushed) < starters.below)
            return starters
        return self._in_the_foundation(depth, fc)

    def _in_the_foundation(self, depth: Symbol, fc: float) -> Starters:
        where = "straight down into the foundation or beam that it stands on, in concrete of at least {}"
        return self._starters(self.every_bar, depth, where, Symbol("", fc, STRESS))

    def lap_below(self, lower: Neighbour, bars: tuple[int, ...]) -> tuple[Symbol, Symbol] | None:
        """The starters' lap with the bars below, and how far down they reach."""
        assert lower.section is not None
        s, w, geometry = self.s, self.w, lower.section.geometry
        largest = s.section.geometry.bar_diameters[list(bars)].max()
        in_tension = self._is_in_tension or bool(lower.frame)
        if max(largest, geometry.bar_diameters.max() * in_tension) > self.rules.largest_lapped:
            text = "Starters are needed, but bars above {} may not be lapped. Use smaller bars, or a cage that runs on"
            w.find(FAIL, "", text, values=[Symbol("", round(self.rules.largest_lapped), LENGTH)])
            return None
        fc = min(s.section.fc, lower.section.fc)
        if lower.frame not in LAPS_IN_THE_MIDDLE:
            fc = min(fc, self.joint.floor.fc or fc)
        text = "The starters lap with the bars below, by the larger bar and the weakest concrete"
        if (cast := self._in_concrete_of(fc, text, geometry.bar_sizes)) is None:
            return None
        lap = self.rules.starter_lap(cast, lower, bars, in_tension, w)
        if lower.frame not in LAPS_IN_THE_MIDDLE:
            return lap, lap
        below = self._to_the_middle(lower, lap)
        return None if below is None else (lap, below)

    def _to_the_middle(self, lower: Neighbour, lap: Symbol) -> Symbol | None:
        """How far down starters go, to lap in the middle half of both clear lengths of the column below.

        The shorter may lie towards either end of the longer.
        """
        w, joint = self.w, self.joint
        lengths = [each for each in lower.lengths if each <= lower.height + 1e-3] or lower.lengths
        length, shorter = Symbol("ℓ_u,below", max(lengths), LENGTH), Symbol("ℓ_u,min,below", min(lengths), LENGTH)
        room = length / 2 if min(lengths) == max(lengths) else shorter / 2 - (length - shorter)
        too_long = "The starters' lap is longer than the middle half of the column below. Use smaller bars"
        w.require(OURS, "That lap lies in the middle half", lap <= room, too_long)
        if hides_a_wall(joint, lower.height):
            text = (
                "Continuity is not checked: the column below is captive, so the level of the starters' lap rests on "
                "the floor's depth. Give the beams on Joints; or detail it, and put continuity in Checked elsewhere"
            )
            w.find(NOT_CHECKED, "", text)
            return None
        # The longer length hangs from the shallower beams.
        depths = [max(beam.depth for beam in beams) for beams in joint.floor.beams if beams]
        least = min(depths) if len(depths) == 2 else min(joint.depth, max(lower.height - max(lengths), 0.0))
        top = max(joint.depth - (max(lengths) - min(lengths)), least)
        floor = Symbol("h_floor" if top == joint.depth else "h_floor,min", top, LENGTH)
        return w.let("", "", "ℓ_down", floor + (length + lap) / 2, LENGTH)

    def _into_the_column(self, lower: Neighbour, bars: tuple[int, ...]) -> Starters | None:
        if (found := self.lap_below(lower, bars)) is None:
            return None
        s, w, (lap, below) = self.s, self.w, found
        self.rules.along_the_starters(s, lower, bars, lap, w)
        self._refuse_bundles(bars)
        room = Symbol("H_below", max(lower.height, max(lower.lengths) + self.joint.depth), LENGTH)
        w.require("", "Room below", below <= room, "The starters are longer than the storey below. Use smaller bars")
        self._limit_the_steel_below(lower, bars, bool((below + lap > room).holds) or below is not lap)
        text = (
            "The column below exists, so the starters are fixed in drilled holes. Their anchorage needs its own design"
        )
        w.stipulate("starters in drilled holes", "", text, cases=lower.is_existing)
        return self._starters(bars, below, "down from the top of the floor")

    def _refuse_bundles(self, bars: tuple[int, ...]) -> None:
        """Starters all stop at one level, but the bars of a bundle are lapped one by one."""
        geometry = self.s.section.geometry
        bundles = (geometry.bar_diameters[np.intersect1d(bundle, bars)] for bundle in geometry.bundles)
        is_barred = any(
            len(each) > 2 or (len(each) == 2 and math.hypot(*each) >= self.rules.largest_pair) for each in bundles
        )
        text = (
            "Continuity is not checked: starters that share a bundle must lap one by one with the bars below. Use a "
            "cage that runs on; or detail them, and put continuity in Checked elsewhere"
        )
        self.w.find(NOT_CHECKED, "", text, is_barred)

    def _limit_the_steel_below(self, lower: Neighbour, bars: tuple[int, ...], reach_its_lap: bool) -> None:
        assert lower.section is not None
        geometry, added = lower.section.geometry, self.s.section.geometry.bar_areas[list(bars)].sum()
        own: Term = Symbol("A_below", geometry.steel_area, AREA)
        text, crowded = "Steel ratio below", "The starters would crowd the column below"
        if reach_its_lap and lower.splice not in (COUPLER, NO_SPLICE) and not lower.is_existing:
            own, text = 2 * own, f"{text}, at its own lap"
            crowded += ", at its own lap. Use less steel, or set its Splice to coupler"
        ratio = (own + Symbol("A_starters", added, AREA)) / Symbol("A_gross,below", geometry.area, AREA)
        self.w.require("", text, ratio <= laps.MOST_AT_A_LAP, crowded)

    def _crank(self, lower: Neighbour, running: Sequence[tuple[int, int]], shifts: np.ndarray) -> Crank | None:
        """The crank of the bars that need one, and the ties for one and a half times its thrust."""
        assert lower.section is not None
        s, w, (of_slope, of_ties) = self.s, self.w, self.rules.crank_clauses
        if not shifts.any():
            return None
        beside = ", with one diameter to lie beside its fellow" if self.foot.lap else ""
        shift = w.state("", f"The most that a bar is cranked{beside}", "e_crank", np.hypot(*shifts.T).max(), LENGTH)
        steepest = rounded_up(STEEPEST_CRANK * float(shift), s.code.units)
        length = min(self.joint.depth, rounded_up(_GENTLEST_CRANK * float(shift), s.code.units)) or steepest
        over = w.state("", "Over a length of", "ℓ_crank", length, LENGTH)
        w.require(of_slope, "Slope", STEEPEST_CRANK * shift <= over, "The bars cannot be cranked so far")
        # The thrust on the face that has most, for each leg that crosses it.
        areas, cage = lower.section.geometry.bar_areas[[bar for _, bar in running]], s.ties.cage
        legs = cage.legs if cage.takes_legs else (2, 2)
        faces = [(float(areas @ np.maximum(sign * shifts[:, n], 0)), legs[n]) for n in range(2) for sign in (1, -1)]
        moved, crossing = max(faces, key=lambda face: face[0] / face[1])
        text = "The bars that move the same way along x or y: Σ A × (that move / e_crank)"
        face = w.state("", text, "A_face", moved / float(shift), AREA)
        fy, fyt = Symbol("f_y,below", lower.section.fy, STRESS), Symbol("f_yt", s.section.fyt or s.section.fy, STRESS)
        thrust = w.let(of_ties, "Thrust", "F_crank", 1.5 * fy * face * shift / over, FORCE)
        needed = w.let("", f"Area of {s.code.notation.ties} at each bend", "A_crank", thrust / fyt, AREA)
        near = Symbol("", 6 * INCH if s.code.units.name == "US" else 150.0, LENGTH)
        within = "within the floor" if self.joint.depth else "within the floor, which must be that deep"
        text = f"Crank the bars from below by up to {{}}, over {{}} {within}. Within {{}} of each bend, add"
        most, cited, ties = (
            Symbol("", math.ceil(float(shift) - 1e-6), LENGTH),
            "" if of_ties == OURS else of_ties,
            s.code.notation.ties,
        )
        if s.section.tie is None:
            w.stipulate(CRANKS, cited, f"{text} {ties} with {{}} across each face", most, over, near, needed)
            return Crank(float(shift), length, 0)
        one_set = Symbol("n_legs", crossing) * Symbol("A_tie", s.section.tie.area, AREA)
        sets = math.ceil(float(w.let("", "Sets, to be rounded up", "n_sets", needed / one_set)) - 1e-9)
        too_many = f"The crank needs more {ties} than can be built at its bends. Use larger ones"
        w.find(FAIL, cited, too_many, sets > _MOST_SETS_AT_A_BEND)
        w.stipulate(CRANKS, cited, f"{text} {sets} set{'s' * (sets > 1)} of the {ties}", most, over, near)
        return Crank(float(shift), length, sets)
