"""What the schedule says of one column as it is built."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from calc.geometry.limb_shapes import LimbShape
from calc.plain import COUPLER, NO_SPLICE, ColumnData, Joint
from calc.units import LENGTH, STRESS
from codes.checking.continuity import LAPS_IN_THE_MIDDLE
from codes.checking.ties import Foot, Ties, Zone
from codes.formulas.messages import Message
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.verdict.outcome import Outcome
from reports.schedule.starters import StartersAbove
from reports.schedule.walls import FROM_THE_WALL, Wall
from reports.text.messages import conditions_but_ties, sentences
from reports.text.numbers import measured, shown
from reports.text.sections import SEEN_FROM_BELOW, describe_bars, describe_shape


@dataclass(frozen=True)
class ScheduleCell:
    """A column at one place.

    `through` are the storeys above that it also fills. `revised_in` is the mark of the revision that is being issued,
    if that changes the cell.
    """

    outcome: Outcome
    storey: str
    line: str
    height: float
    through: tuple[str, ...] = ()
    revised_in: str = ""
    starters_above: StartersAbove | None = None

    def _number_among(self, joints: Iterable[Joint]) -> int | None:
        return next((n for n, joint in enumerate(joints) if (self.storey, self.line) in joint.places), None)

    @cached_property
    def foot_number(self) -> int | None:
        """Which of the column's feet it has here. None if it has no storey and line."""
        return self._number_among(self.outcome.column.feet) if self.outcome.column else None

    @property
    def joint_below(self) -> Joint | None:
        column, number = self.outcome.column, self.foot_number
        return None if column is None or number is None else column.feet[number]

    @cached_property
    def joint_above(self) -> Joint | None:
        heads = self.outcome.column.heads if self.outcome.column else ()
        number = self._number_among(heads)
        return None if number is None else heads[number]

    @cached_property
    def wall(self) -> Wall | None:
        """The wall from which the check sets it out here, if any. Nothing is set out in a column that exists."""
        column, head = self.outcome.column, self.joint_above
        is_held = any(each.kind == FROM_THE_WALL for each in self.outcome.conditions)
        return Wall.of(column, head) if is_held and column and head and not column.inputs.existing else None

    @property
    def clear(self) -> float:
        """From its foot to the top of the length that was checked."""
        length = self.outcome.column.length if self.outcome.column else 0.0
        return length + (self.wall.height if self.wall else 0.0)

    @property
    def is_set_out(self) -> bool:
        """Whether the heights of its splice above the floor are known."""
        return self.wall is None or self.wall.is_known

    @property
    def foot(self) -> Foot | None:
        """What is built at its foot. None if that was not designed."""
        ties, number = self.ties, self.foot_number
        return ties.feet[number] if ties and ties.feet and number is not None else None

    @cached_property
    def ties(self) -> Ties | None:
        """The column's ties, with the splice of this foot. Their heights are from the floor."""
        ties, number = self.outcome.ties, self.foot_number
        if ties and self.starters_above and (column := self.outcome.column):
            floor, frame = max(self.height - self.clear, 0.0), column.inputs.frame
            ties = self.starters_above.closed_up(ties, floor, frame not in LAPS_IN_THE_MIDDLE)
        ties = self.wall.under(ties) if ties and self.wall else ties
        return ties if ties is None or number is None else ties.at_foot(number)

    @cached_property
    def zones(self) -> list[Zone]:
        column = self.outcome.column
        return self.ties.zones(self.clear) if column and self.ties and column.section.tie else []

    @cached_property
    def limbs(self) -> LimbShape | None:
        return LimbShape.of(self.outcome.column.section.geometry) if self.outcome.column else None

    def length(self, value: float) -> str:
        return shown(value, LENGTH, self.outcome.code.units)

    def _up(self, *levels: float) -> str:
        """Heights above the floor, in words; or above a wall whose own is not known."""
        if self.wall and not self.wall.is_known:
            return f"{', '.join(self.length(level - self.wall.height) for level in levels)} above the wall"
        return f"{', '.join(map(self.length, levels))} up"

    @cached_property
    def lines(self) -> tuple[str, ...]:
        """Its text: the concrete, the bars and the ties, and then what passes from storey to storey."""
        column, ties = self.outcome.column, self.ties
        if column is None:
            return ()
        lines = list(self._cage_lines(column))
        if ties:
            lines += self.wall_words
            lines.append(", ".join(self.splice_words))
            lines += [", ".join(words) for words in (self.starter_words, self.crank_words) if words]
        if ties and ties.joint_spacing:
            name = self.outcome.code.notation.ties.capitalize()
            lines.append(f"{name} at {self.length(ties.joint_spacing)} through the joint above")
        return tuple(lines)

    def _cage_lines(self, column: ColumnData) -> Iterator[str]:
        section, code = column.section, self.outcome.code
        cover = f", cover {self.length(section.cover)}" if section.cover else ""
        concrete = section.grades.concrete or f"{self._stress(section.fc)} ({code.specimen})"
        yield f"{describe_shape(section.geometry, code.units)}{cover}, concrete {concrete}"
        yield f"Bars {describe_bars(section.geometry)}, steel {section.grades.bars or self._stress(section.fy)}"
        if self.ties:
            yield self._ties_line(column, self.ties)

    def _stress(self, value: float) -> str:
        return measured(value, STRESS, self.outcome.code.units, 3)

    def _ties_line(self, column: ColumnData, ties: Ties) -> str:
        section, name, cage = column.section, self.outcome.code.notation.ties, ties.cage
        if section.tie is None:
            return f"No {name} are given"
        steel = f" of {section.grades.ties or self._stress(section.fyt)}" if section.fyt else ""
        legs = f", {cage.legs[0]} × {cage.legs[1]} legs" if cage.takes_legs else ""
        if ties.is_existing:
            return f"Existing {name} {section.tie.name}{legs}{'' if ties.is_spacing_known else ', spacing not known'}"
        if self.limbs and not section.spiral:
            count = len(cage.cross_ties)
            legs = f", 2 hoops + {count} cross-tie{'s' * (count > 1)}" if count else ", 2 hoops"
        legs += ", all closed" if cage.has_closed_ties else ""
        legs += ", seismic hooks" if column.inputs.frame not in (None, "ordinary") else ""
        return f"{'Spiral' if section.spiral else name.capitalize()} {section.tie.name}{steel}{legs}"

    @property
    def wall_words(self) -> tuple[str, ...]:
        if self.wall is None:
            return ()
        return (
            f"Drawn for a wall {self.length(self.wall.height)} high" if self.is_set_out else "Wall's height not known",
        )

    @property
    def splice_words(self) -> tuple[str, ...]:
        """The lap or other splice, in phrases that each fit beside an elevation. So are the starters and the crank."""
        if self.ties is None:
            return ()
        if self.ties.splice == COUPLER and self.ties.coupler_levels:
            return (f"Couplers {self._up(*self.ties.coupler_levels)}",)
        if (lap := self.ties.lap) is None:
            otherwise = "Lap not known" if self.ties.is_existing else "No lap"
            return ({COUPLER: "Couplers", NO_SPLICE: "No splice"}.get(self.ties.splice or "", otherwise),)
        start = f", from {self._up(lap.start)}" if lap.start else ""
        staggered = [f"in {lap.sets} sets {self.length(lap.stagger)} apart"] if lap.sets > 1 else []
        return f"Lap {self.length(lap.length)}{start}", *staggered

    @property
    def starter_words(self) -> tuple[str, ...]:
        if not (self.outcome.column and self.foot and (starters := self.foot.starters)):
            return ()
        sizes = self.outcome.column.section.geometry.bar_sizes
        counts = Counter(sizes[bar].name for bar in starters.bars)
        listed = " + ".join(f"{count} × {name}" for name, count in counts.items())
        above = f"{self._up(starters.above)}, " if starters.above else ""
        return f"Starters {listed}", f"{above}{self.length(starters.below)} down"

    @property
    def crank_words(self) -> tuple[str, ...]:
        if not (self.foot and (crank := self.foot.crank)):
            return ()
        ties = [f"{crank.ties} more set{'s' * (crank.ties > 1)} at each bend"] if crank.ties else []
        shift = shown(crank.shift, LENGTH, self.outcome.code.units, 2)
        return f"Crank {shift} in {self.length(crank.length)}", *ties

    @cached_property
    def conditions(self) -> list[Message]:
        """The column's conditions that hold here. The ties that were chosen are drawn, and need no note."""
        own, place = conditions_but_ties(self.outcome), (self.storey, self.line)
        own = list(map(self.wall.as_drawn, own)) if self.wall else own
        own = [*own, *self.starters_above.conditions] if self.starters_above else own
        return [replace(each, places=()) for each in own if place in each.places or not each.places]

    @property
    def starter_cautions(self) -> tuple[str, ...]:
        is_drawn = self.starters_above is None or self.starters_above.is_drawn
        return () if is_drawn else ("Starters above may need more ties",)

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        unmade = (check for check in self.outcome.made if check.status == NOT_CHECKED and not check.is_elsewhere)
        names = ", ".join(check.topic.title.lower() for check in unmade)
        cautions = [f"Not checked: {names}. See its sheet."] if names else []
        cautions += self.starter_cautions
        if SEEN_FROM_BELOW in self.outcome.assumptions:
            cautions.append("Drawn as seen from BELOW: mirror it left for right in plan.")
        return tuple(cautions)

    @property
    def is_sound(self) -> bool:
        return self.outcome.status == PASS

    @property
    def stamp(self) -> str:
        """What is written across it, if it is not sound."""
        return "FAILS: DO NOT BUILD" if self.outcome.status == FAIL else "NOT CHECKED: DO NOT BUILD"

    @cached_property
    def shape(self) -> Hashable:
        """Its section, as it is drawn."""
        if self.outcome.column is None or self.ties is None:
            return None
        geometry, starters = self.outcome.column.section.geometry, self.foot and self.foot.starters
        points = tuple(tuple(each.round(3).flat) for each in (*geometry.rings, geometry.bar_points))
        return points, self.ties.cage.cross_ties, starters.bars if starters else ()

    @property
    def content(self) -> tuple[Any, ...]:
        """All that the drawing shows of it, apart from its calculation's name."""
        conditions = sentences(self.conditions, self.outcome.code.units)
        said = self.outcome.status, self.lines, self.cautions, conditions, self.through
        levels = self.joint_above and (self.height, self.joint_above.depth)
        return said, self.shape, tuple(self.zones), self.foot, levels


def under_their_starters(cells: Sequence[ScheduleCell], storeys: Sequence[str]) -> list[ScheduleCell]:
    """The cells, each with what the starters of the next one up its line ask of it."""
    level, lines = {storey: n for n, storey in enumerate(storeys)}, defaultdict[str, list[ScheduleCell]](list)
    for each in sorted((each for each in cells if each.storey in level), key=lambda each: level[each.storey]):
        lines[each.line].append(each)

    def joined(lower: ScheduleCell) -> ScheduleCell:
        top = level.get((lower.storey, *lower.through)[-1], math.inf)
        upper = next((each for each in lines[lower.line] if level[each.storey] > top), None)
        below = upper.joint_below.beyond if upper and upper.joint_below else None
        if not (upper and below and below.name == lower.outcome.name and upper.foot and upper.foot.starters):
            return lower
        own = replace(upper, starters_above=None).conditions
        return replace(lower, starters_above=StartersAbove.of(upper.foot.starters.below, own))

    return list(map(joined, cells))


def extent(built: ScheduleCell) -> float:
    geometry = built.outcome.column.section.geometry if built.outcome.column else None
    return max(geometry.width, geometry.depth) if geometry else -math.inf
