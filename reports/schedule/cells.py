"""What the schedule says of one column as it is built."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

from calc.inputs.grades import CUBE
from calc.plain import COUPLER, NO_SPLICE, LoadTable
from calc.units import LENGTH, STRESS, UnitSystem
from codes.checking.laps import BAR_BELOW, STAGGERED_LAPS
from codes.checking.ties import Lap, Ties
from codes.formulas.workings import NOT_CHECKED, PASS
from codes.verdict.outcome import Outcome
from codes.verdict.status import work
from reports.text.messages import conditions_but_ties, sentence
from reports.text.numbers import measured, shown
from reports.text.sections import describe_bars, describe_shape

_MOST_OFFSET = 75.0  # mm: a face that steps in by more needs starter bars (ACI 318, 10.7.4.2)


@dataclass(frozen=True)
class ScheduleCell:
    """`below` is the column that it stands on. `through` are the storeys above that it also fills."""

    outcome: Outcome
    storey: str
    line: str
    height: float
    through: tuple[str, ...] = ()
    below: Outcome | None = None
    loads: LoadTable | None = None

    @cached_property
    def ties(self) -> Ties | None:
        """Larger bars from below lap in this column, with its concrete, its ties and its stresses."""
        own, column, code = self.outcome.ties, self.outcome.column, self.outcome.code
        if not (own and own.lap and column and self.loads and self._is_on_larger_bars):
            return own
        free = replace(column, section=replace(column.section, lap_tie_spacing=None))
        s = code.subject(free, self.loads, trial_ties=own)
        s.kept[BAR_BELOW] = self._largest(self.below)
        found = work(next(topic for topic in code.topics if topic.key == "laps"), s)
        here, lower = found.provided.get("lap"), self.below and self.below.ties
        coupled = replace(own, lap=None, splice=COUPLER)
        if not (here and found.status == PASS and here.sets == 1 and lower and lower.splice != COUPLER):
            return coupled
        length = max(own.lap.length, here.length, lower.lap.length if lower.lap else 0)
        if length > (column.shortest_length / 2 if here.start else column.length) * (1 + 1e-9):
            return coupled
        start = max(here.start - (length - here.length) / 2, 0.0)
        return replace(own, lap=Lap(length, min(own.lap.tie_spacing, here.tie_spacing), start))

    @property
    def _is_on_larger_bars(self) -> bool:
        return self._largest(self.below) > self._largest(self.outcome)

    @staticmethod
    def _largest(outcome: Outcome | None) -> float:
        return float(outcome.column.section.geometry.bar_diameters.max()) if outcome and outcome.column else 0.0

    @cached_property
    def lines(self) -> tuple[str, ...]:
        column, code, ties = self.outcome.column, self.outcome.code, self.ties
        if column is None:
            return ()
        section, units = column.section, code.units
        cover = f", cover {shown(section.cover, LENGTH, units)}" if section.cover else ""
        is_cube = (section.specimen or code.specimen) == CUBE
        concrete = f"M{section.fc:.3g}" if is_cube else measured(section.fc, STRESS, units, 3)
        lines = [f"{describe_shape(section.geometry, units)}{cover}, concrete {concrete}"]
        lines.append(f"Bars {describe_bars(section.geometry)}, steel {measured(section.fy, STRESS, units, 3)}")
        if ties:
            lines += [self._ties_line(ties, units), self._lap_line(ties, units)]
        return tuple(lines)

    def _ties_line(self, ties: Ties, units: UnitSystem) -> str:
        assert self.outcome.column is not None
        section, name = self.outcome.column.section, self.outcome.code.notation.ties
        if section.tie is None:
            return f"No {name} are given"
        steel = f" of {measured(section.fyt, STRESS, units, 3)}" if section.fyt else ""
        legs = f", {ties.cage.legs[0]} × {ties.cage.legs[1]} legs" if ties.cage.takes_legs else ""
        legs += ", seismic hooks" if self.outcome.column.inputs.frame not in (None, "ordinary") else ""
        return f"{'Spiral' if section.spiral else name.capitalize()} {section.tie.name}{steel}{legs}"

    @staticmethod
    def _lap_line(ties: Ties, units: UnitSystem) -> str:
        if (lap := ties.lap) is None:
            return {COUPLER: "Couplers", NO_SPLICE: "No splice"}.get(ties.splice or "", "No lap")
        start = f", from {shown(lap.start, LENGTH, units)} up" if lap.start else ""
        staggered = f", in {lap.sets} sets {shown(lap.stagger, LENGTH, units)} apart" if lap.sets > 1 else ""
        return f"Lap {shown(lap.length, LENGTH, units)}{start}{staggered}"

    @property
    def _is_coupled_for_the_bars_below(self) -> bool:
        return bool(self.outcome.ties and self.outcome.ties.lap and self.ties and not self.ties.lap)

    @cached_property
    def conditions(self) -> dict[str, str]:
        """Each sentence with its kind. The ties that were chosen are drawn, and need no note."""
        own = conditions_but_ties(self.outcome)
        own = [each for each in own if not (self._is_coupled_for_the_bars_below and each.kind == STAGGERED_LAPS)]
        return {sentence(each, self.outcome.code.units): each.kind for each in own}

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        unmade = (check for check in self.outcome.made if check.status == NOT_CHECKED and not check.is_elsewhere)
        names = ", ".join(check.topic.title.lower() for check in unmade)
        cautions = [f"Not checked: {names}. See its sheet."] if names else []
        if self._is_coupled_for_the_bars_below:
            cautions.append("The larger bars below cannot lap here: use couplers.")
        return (*cautions, *self._about_the_joint())

    def _about_the_joint(self) -> list[str]:
        if not (self.outcome.column and self.below and self.below.column and self.ties):
            return []
        own, lower = self.outcome.column.section.geometry, self.below.column.section.geometry
        steps = [(lower.width - own.width) / 2, (lower.depth - own.depth) / 2]
        is_unlike = own.is_rectangle != lower.is_rectangle or max(steps) >= _MOST_OFFSET or min(steps) < -1e-6
        faces = [_on_each_face(each) for each in (self.outcome, self.below)]
        if is_unlike or any(a > b for a, b in zip(*faces, strict=True)):
            return ["Not all the bars below run on: provide starter bars."]
        return []

    @property
    def is_sound(self) -> bool:
        return self.outcome.status == PASS

    @cached_property
    def look(self) -> Hashable:
        """The same for two that are drawn alike. One that does not pass keeps a cell to itself."""
        column, ties = self.outcome.column, self.ties
        if not self.is_sound or column is None or ties is None:
            return self.outcome.name
        geometry = column.section.geometry
        shape = tuple(each.round(3).tobytes() for each in (*geometry.rings, geometry.bar_points))
        said = self.lines, self.cautions, tuple(self.conditions)
        return said, shape, ties.cage.cross_ties, tuple(ties.zones(column.length)), self.through


def _on_each_face(outcome: Outcome) -> tuple[int, ...]:
    """The bars in all, along the top, and along the right of a rectangle."""
    assert outcome.column is not None
    geometry = outcome.column.section.geometry
    near = geometry.bar_points >= geometry.bar_points.max(axis=0) - geometry.bar_diameters.max()
    return len(near), *(near.sum(axis=0)[::-1].tolist() if geometry.is_rectangle else (0, 0))


def extent(built: ScheduleCell) -> float:
    geometry = built.outcome.column.section.geometry if built.outcome.column else None
    return max(geometry.width, geometry.depth) if geometry else -math.inf
