"""One end of a column, for sway in one direction: its beams, and the column beyond them."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Array
from calc.plain import Beam, Joint, Neighbour, SectionData
from calc.section.extremes import ExtremeMoment
from codes.checking.beams import has_bars
from codes.checking.seismic.ends import FOOT, HEAD, SQUARE_ON, axis_beyond, is_in_the_frame
from codes.checking.subject import Subject


@dataclass(frozen=True, eq=False)
class FramePlane(ABC):
    """The foot or the head, whose beams bend the column about x (0) or y (1). With no storeys there is no `joint`."""

    s: Subject
    joint: Joint | None
    end: int
    about: int

    @abstractmethod
    def least_strength(self, section: SectionData, about: int, axial: tuple[float, float]) -> ExtremeMoment:
        """A column's least moment within a range of axial force, as the code's rule of strong columns takes it."""

    @property
    def beams(self) -> tuple[Beam, ...]:
        """Those of the Joints sheet."""
        return (self.joint.floor.beams[self.about] if self.joint else None) or ()

    @property
    def has_bars(self) -> bool:
        return bool(self.beams) and all(map(has_bars, self.beams))

    @property
    def beyond(self) -> Neighbour | None:
        return self.joint.beyond if self.joint else None

    @cached_property
    def axis_beyond(self) -> int | None:
        return axis_beyond(self.joint, self.about) if self.joint else None

    @property
    def counts_the_column_beyond(self) -> bool:
        return is_in_the_frame(self.s.column, self.beyond)

    @property
    def strength_beyond(self) -> ExtremeMoment | None:
        """None unless the column beyond is in the frame, and known. Its forces are, only where Joints gives beams."""
        beyond, axis = self.beyond, self.axis_beyond
        if not (self.beams and beyond and beyond.section) or axis is None or beyond.is_open:
            return None
        return self.least_strength(beyond.section, axis, beyond.axial) if self.counts_the_column_beyond else None

    @property
    def own_moments(self) -> Array:
        """The size of this column's moment at the joint, by case."""
        ends = [FOOT, HEAD] if self.joint and self.joint.is_drawn_downward else [self.end]
        return np.abs(self.s.loads.end_moments[self.about, ends]).max(axis=0)

    @property
    def moment_beyond(self) -> float:
        """The greatest moment at the joint in the column beyond; its resultant, if that stands askew."""
        if (beyond := self.beyond) is None:
            return 0.0
        if self.axis_beyond is None or abs(math.remainder(beyond.turn, 90)) > SQUARE_ON:
            return math.hypot(*beyond.moments)
        return beyond.moments[self.axis_beyond]

    @property
    def section_below(self) -> SectionData:
        """That of the column whose head this joint is, or this column's if that is not known."""
        return self.beyond.section if self.end == FOOT and self.beyond and self.beyond.section else self.s.section

    @property
    def materials(self) -> tuple[float, float]:
        """The beams' fc and fy. What the floor does not give is that of the column below."""
        assert self.joint is not None
        return self.joint.floor.fc or self.section_below.fc, self.joint.floor.fy or self.section_below.fy
