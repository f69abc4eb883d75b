"""What each column meets at its foot and its head: the floor, and the column beyond it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from calc.geometry.outline import perimeter
from calc.inputs.names import Verbatim
from calc.plain import ColumnData, Floor, Joint, LoadTable, Neighbour, SectionData
from colcalc.job import JobColumn, Place, Spot, Stance

_FOOT, _HEAD = 0, 1
_WIDEST_GAP = 500.0  # mm between a head and the foot that stands on it, in a model
_SQUARE = 5.0  # degrees: axes that are turned by no more than this have the same beams
_NEGLIGIBLE_TORSION = 0.06  # of √fc A²/u: the threshold of ACI 318, with its φ and no axial force
FloorAt = Callable[[str, str], Floor]  # at the top of a storey, on a line, in the axes of the column under it


class Building:
    """The columns of a job, by where they stand.

    `storeys` are from the bottom up. `left_out` names the members of a model that are in no row: a line stops at one.
    """

    def __init__(
        self, columns: Sequence[JobColumn], storeys: Sequence[str], floor_at: FloorAt, left_out: Mapping[Spot, str]
    ) -> None:
        self._floor_at, self._left_out = floor_at, left_out
        self._level = {storey: n for n, storey in enumerate(storeys)}
        self._at: dict[Spot, list[tuple[JobColumn, Place]]] = defaultdict(list)
        for each in columns:
            for place in _places_of(each):
                for storey in (place.storey, *place.through):
                    self._at[storey, place.line].append((each, place))
        lines: dict[str, list[str]] = defaultdict(list)
        for storey, line in dict.fromkeys((*self._at, *left_out)):
            lines[line] += [storey] if storey in self._level else []
        self._below, self._above = dict[Spot, Spot](), dict[Spot, Spot]()
        for line, used in lines.items():
            for lower, upper in pairwise(sorted(used, key=self._level.__getitem__)):
                self._below[upper, line], self._above[lower, line] = (lower, line), (upper, line)
        self._neighbours: dict[tuple[str, int, bool], Neighbour] = {}

    def joined(self, entered: JobColumn) -> JobColumn:
        """A column with its feet and its heads, and with what was assumed in finding them."""
        column, places = _column_of(entered), _places_of(entered)
        if column is None or not places:
            return entered
        feet = _merged(joint for place in places for joint in self._feet(place, column))
        heads = _merged(joint for place in places for joint in self._heads(place, column))
        brief = entered.brief

        def placed(own: ColumnData | None) -> ColumnData | None:
            return own and replace(own, feet=feet, heads=heads)

        afresh = brief and brief.afresh and replace(brief.afresh, outline=placed(brief.afresh.outline))
        brief = brief and replace(brief, outline=placed(brief.outline), afresh=afresh)
        assumptions = (*entered.assumptions, *self._assumed(places))
        return replace(entered, column=placed(entered.column), brief=brief, assumptions=assumptions)

    def floors_met(self, entered: JobColumn) -> Iterator[Spot]:
        """The floors that are at a column's heads and feet."""
        for place in _places_of(entered):
            yield place.top, place.line
            yield from ((lower.top, place.line) for _, lower in self._under(place))

    def _under(self, place: Place) -> list[tuple[JobColumn, Place]]:
        spot = self._below.get((place.storey, place.line))
        return [each for each in self._at.get(spot, ()) if _meet(each[1], place)] if spot else []

    def _over(self, place: Place) -> list[tuple[JobColumn, Place]]:
        spot = self._above.get((place.top, place.line))
        return [each for each in self._at.get(spot, ()) if _meet(place, each[1])] if spot else []

    def _feet(self, place: Place, column: ColumnData) -> Iterator[Joint]:
        end = _end_of(place)
        if not (under := self._under(place)):
            yield end
        for entered, at in under:
            floor = self._floor_at(at.top, place.line)
            for lower in self._as_neighbours(entered, at, _HEAD, column, place):
                depth = _depth(floor, lower.height, lower.lengths) if lower.section else 0.0
                yield replace(end, beyond=lower, floor=_turned(floor, lower.turn), depth=depth)

    def _heads(self, place: Place, column: ColumnData) -> Iterator[Joint]:
        floor = self._floor_at(place.top, place.line)
        end = replace(_end_of(place), floor=floor, depth=_depth(floor, place.height, column.lengths))
        if not (over := self._over(place)):
            yield end
        for entered, at in over:
            yield from (replace(end, beyond=upper) for upper in self._as_neighbours(entered, at, _FOOT, column, place))

    def _as_neighbours(
        self, entered: JobColumn, at: Place, end: int, column: ColumnData, place: Place
    ) -> Iterator[Neighbour]:
        """The column `at` a place as `column` meets it, in each way that it may be turned. `end` is at the joint."""
        key = entered.name, end, at.stance.is_downward
        if key not in self._neighbours:
            self._neighbours[key] = _as_neighbour(entered, [_FOOT, _HEAD] if at.stance.is_downward else [end])
        neighbour = self._neighbours[key]
        for turn in _turns(column.section, place.stance, neighbour.section, at.stance):
            yield replace(neighbour, height=at.height, turn=turn)

    def _assumed(self, places: Sequence[Place]) -> Iterator[str]:
        """What is taken for granted where a line has a gap. Each kind is told once, by its first case."""
        told: dict[str, str] = {}
        for place in places:
            below, above = self._below.get((place.storey, place.line)), self._above.get((place.top, place.line))
            if below and below not in self._at:
                told.setdefault(
                    "foot", f"{self._left_out[below]} is in no row, so the line is taken to start above it."
                )
            if above and above not in self._at:
                told.setdefault("head", f"{self._left_out[above]} is in no row, so the line is taken to end below it.")
            for entered, lower in self._under(place):
                is_shown = lower.stance.levels and place.stance.levels
                if self._level[place.storey] - self._level[lower.top] > 1 and not is_shown:
                    text = f"Line {place.line} has no column between {lower.top} and {place.storey}"
                    told.setdefault("gap", f"{text}, so this one is taken to stand on {entered.name}.")
        return map(Verbatim, told.values())


def _places_of(entered: JobColumn) -> list[Place]:
    return [place for place in entered.places if place.storey and place.line]


def _column_of(entered: JobColumn) -> ColumnData | None:
    return entered.column or (entered.brief.outline if entered.brief else None)


def _end_of(place: Place) -> Joint:
    return Joint(((place.storey, place.line),), place.height, is_drawn_downward=place.stance.is_downward)


def _meet(lower: Place, upper: Place) -> bool:
    """Whether one stands on the next below it on its line. It does, unless the model shows a gap."""
    below, above = lower.stance.levels, upper.stance.levels
    return below is None or above is None or above[_FOOT] - below[_HEAD] <= _WIDEST_GAP


def _depth(floor: Floor, height: float, lengths: tuple[float, float]) -> float:
    """The floor's depth: that of its deepest beam, or else what the storey has beyond the column's clear length.

    A length that is more than the storey's runs through the floor, and tells nothing of it.
    """
    depths = [beam.depth for beams in floor.beams for beam in beams or ()]
    clear = max((length for length in lengths if length <= height + 1e-3), default=height)
    return max(depths) if depths else round(max(height - clear, 0.0), 6)


def _turns(own: SectionData, stance: Stance, other: SectionData | None, others: Stance) -> list[float]:
    """The angles by which the other's axes may be turned from this one's, from −180° to 180°."""
    is_alike = (stance.view, stance.is_downward) == (others.view, others.is_downward)
    if is_alike and len({*stance.angles, *others.angles}) == 1:
        return [0.0]
    shapes = [own.geometry, *([other.geometry] if other else [])]
    period = 180 if any(shape.is_point_symmetric for shape in shapes) else 360
    may_be_mirrored = not is_alike and not any(shape.is_doubly_symmetric for shape in shapes)
    turns = set()
    for ours, theirs in product(stance.angles, others.angles):
        turn = period / 2 - round(period / 2 - (theirs - ours), 2) % period
        # A half turn has the same axes, but lets no bar of an unsymmetrical section run on.
        turns.add(180.0 if may_be_mirrored and not turn else round(turn, 2))
    return sorted(turns)


def _turned(floor: Floor, turn: float) -> Floor:
    """A floor in the axes of a column that is turned from the one under it."""
    quarters = round(turn / 90)
    if abs(turn - 90 * quarters) > _SQUARE:
        has_none = floor.beams == ((), ())
        return floor if has_none else replace(floor, beams=(None, None))
    return replace(floor, beams=(floor.beams[1], floor.beams[0])) if quarters % 2 else floor


def _as_neighbour(entered: JobColumn, ends: Sequence[int]) -> Neighbour:
    """A column as the one beyond a joint. Any of its `ends` may be at the joint."""
    column, loads = _column_of(entered), entered.loads and entered.loads.cold
    if column is None or entered.faults or not loads:
        return Neighbour(entered.name)
    seismic = loads.take(np.flatnonzero(loads.seismic_cases)) if loads.seismic_cases.any() else loads
    Mx, My = np.abs(seismic.end_moments[:, ends]).max(axis=(1, 2)).tolist()
    return Neighbour(
        entered.name,
        column.section,
        column.lengths,
        axial=(float(seismic.least_P.min()), float(seismic.greatest_P.max())),
        moments=(Mx, My),
        is_stretched=any(is_stretched(column, loads, end) for end in ends),
        frame=column.inputs.frame,
        splice=column.inputs.splice,
        share=min(shares[end] for end in ends) if (shares := column.inputs.joint_share) else None,
        is_pulled=bool(loads.least_P.min() < 0),
        is_existing=column.inputs.existing,
        is_open=entered.column is None,
    )


def is_stretched(column: ColumnData, loads: LoadTable, end: int) -> bool:
    """Whether any case has a torque that may need steel, or a force outside the kern.

    The kern is taken as that of a circle: an eighth of each side.
    """
    geometry, (Mx, My) = column.section.geometry, np.abs(loads.end_moments[:, end])
    negligible = _NEGLIGIBLE_TORSION * np.sqrt(column.section.fc) * geometry.area**2 / perimeter(geometry)
    is_twisted = np.abs(loads.torque) > negligible
    return bool(np.any(is_twisted | (8 * (Mx / geometry.depth + My / geometry.width) > loads.least_P)))


def _without_unused_loads(joint: Joint) -> Joint:
    """Only beams bring the other column's forces into a check. Without them, a change there revises no sheet here."""
    if joint.beyond is None or joint.floor.has_beams:
        return joint
    return replace(joint, beyond=replace(joint.beyond, axial=(0.0, 0.0), moments=(0.0, 0.0)))


def _merged(joints: Iterable[Joint]) -> tuple[Joint, ...]:
    """The joints, with those that are alike made one."""
    alike: dict[Hashable, tuple[Joint, list[Spot]]] = {}
    for joint in map(_without_unused_loads, joints):
        other = joint.beyond
        beyond = other and (other.name, round(other.height, 3), other.turn, other.moments, other.is_stretched)
        key = round(joint.height, 3), beyond, joint.floor, round(joint.depth, 3), joint.is_drawn_downward
        alike.setdefault(key, (joint, []))[1].extend(joint.places)
    return tuple(replace(joint, places=tuple(dict.fromkeys(places))) for joint, places in alike.values())
