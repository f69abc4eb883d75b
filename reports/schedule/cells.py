"""What the schedule says of one column as it is built."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from calc.geometry.limb_shapes import LimbShape
from calc.inputs.grades import CUBE
from calc.plain import COUPLER, NO_SPLICE
from calc.units import LENGTH, STRESS, UnitSystem
from codes.checking.laps import STAGGERED_LAPS
from codes.checking.ties import Ties
from codes.formulas.workings import NOT_CHECKED, PASS
from codes.verdict.joints import JointOutcome
from codes.verdict.outcome import Outcome
from reports.text.messages import conditions_but_ties, sentence
from reports.text.numbers import measured, shown
from reports.text.sections import SEEN_FROM_BELOW, describe_bars, describe_shape


@dataclass(frozen=True)
class ScheduleCell:
    """A column at one place.

    `through` are the storeys above that it also fills, and `joint` is at its foot. `revised_in` is the mark of the
    revision that is being issued, if that changes the cell.
    """

    outcome: Outcome
    storey: str
    line: str
    height: float
    through: tuple[str, ...] = ()
    joint: JointOutcome | None = None
    revised_in: str = ""

    @property
    def ties(self) -> Ties | None:
        return self.joint.ties if self.joint else self.outcome.ties

    @cached_property
    def limbs(self) -> LimbShape | None:
        return LimbShape.of(self.outcome.column.section.geometry) if self.outcome.column else None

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
        if ties.is_existing:
            return f"Existing {name} {section.tie.name}{legs}{'' if ties.is_spacing_known else ', spacing not known'}"
        if self.limbs and not section.spiral:
            count = len(ties.cage.cross_ties)
            legs = f", 2 hoops + {count} cross-tie{'s' * (count > 1)}" if count else ", 2 hoops"
        legs += ", seismic hooks" if self.outcome.column.inputs.frame not in (None, "ordinary") else ""
        return f"{'Spiral' if section.spiral else name.capitalize()} {section.tie.name}{steel}{legs}"

    @staticmethod
    def _lap_line(ties: Ties, units: UnitSystem) -> str:
        if (lap := ties.lap) is None:
            otherwise = "Lap not known" if ties.is_existing else "No lap"
            return {COUPLER: "Couplers", NO_SPLICE: "No splice"}.get(ties.splice or "", otherwise)
        start = f", from {shown(lap.start, LENGTH, units)} up" if lap.start else ""
        staggered = f", in {lap.sets} sets {shown(lap.stagger, LENGTH, units)} apart" if lap.sets > 1 else ""
        return f"Lap {shown(lap.length, LENGTH, units)}{start}{staggered}"

    @property
    def _is_coupled_for_the_bars_below(self) -> bool:
        return bool(self.joint and self.joint.needs_couplers)

    @cached_property
    def conditions(self) -> dict[str, str]:
        """Each condition's sentence with its kind. The ties that were chosen are drawn, and need no note."""
        own = conditions_but_ties(self.outcome)
        own = [each for each in own if not (self._is_coupled_for_the_bars_below and each.kind == STAGGERED_LAPS)]
        return {sentence(each, self.outcome.code.units): each.kind for each in own}

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        unmade = (check for check in self.outcome.made if check.status == NOT_CHECKED and not check.is_elsewhere)
        names = ", ".join(check.topic.title.lower() for check in unmade)
        cautions = [f"Not checked: {names}. See its sheet."] if names else []
        if SEEN_FROM_BELOW in self.outcome.assumptions:
            cautions.append("Drawn as seen from BELOW: mirror it left for right in plan.")
        if self._is_coupled_for_the_bars_below:
            cautions.append("The larger bars below cannot lap here: use couplers.")
        if self.joint and self.joint.needs_starters:
            cautions.append("Not all the bars below run on: provide starter bars.")
        return tuple(cautions)

    @property
    def is_sound(self) -> bool:
        return self.outcome.status == PASS

    @cached_property
    def content(self) -> tuple[Any, ...]:
        """All that the cell shows, apart from its calculation's name."""
        column, ties = self.outcome.column, self.ties
        said = self.outcome.status, self.lines, self.cautions, tuple(self.conditions), self.through
        if column is None or ties is None:
            return said
        geometry = column.section.geometry
        shape = tuple(tuple(each.round(3).flat) for each in (*geometry.rings, geometry.bar_points))
        return said, shape, ties.cage.cross_ties, tuple(ties.zones(column.length))

    @property
    def look(self) -> Hashable:
        """A key that is the same for two cells that are drawn alike. One that does not pass keeps a cell to itself."""
        return (self.content, self.revised_in) if self.is_sound and self.ties else self.outcome.name


def extent(built: ScheduleCell) -> float:
    geometry = built.outcome.column.section.geometry if built.outcome.column else None
    return max(geometry.width, geometry.depth) if geometry else -math.inf
