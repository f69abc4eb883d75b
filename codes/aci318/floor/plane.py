"""One joint of a column, for sway in one direction: its beams, its panel, and the column beyond it."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

from calc.plain import Joint, SectionData
from calc.section.extremes import ExtremeMoment, least_moment
from codes.aci318.floor.panel import Panel
from codes.aci318.parameters import Edition
from codes.aci318.strength import effective_section, section_model
from codes.checking.seismic.ends import FOOT, HEAD, joints_at
from codes.checking.seismic.frame_plane import FramePlane
from codes.checking.subject import Subject
from codes.formulas.workings import ValuesOnly


@lru_cache(maxsize=8192)  # `design` meets each of its cages at both of its ends
def least_moments(edition: Edition, section: SectionData, axial: tuple[float, float]) -> tuple[ExtremeMoment, ...]:
    """A column's least nominal Mx and My within a range of axial force."""
    model = section_model(edition, effective_section(section, ValuesOnly()), ValuesOnly())
    return tuple(least_moment(model, about, *axial) for about in range(2))


@dataclass(frozen=True, eq=False)
class JointPlane(FramePlane):
    """A joint under ACI 318, whose columns count at their nominal moments."""

    joint: Joint

    def least_strength(self, section: SectionData, about: int, axial: tuple[float, float]) -> ExtremeMoment:
        return least_moments(self.edition, section, axial)[about]

    @cached_property
    def edition(self) -> Edition:
        return Edition.of(self.s.code)

    @property
    def frame(self) -> str | None:
        return self.s.column.inputs.frame

    @property
    def typed_share(self) -> float | None:
        """Joint share, if the column beyond takes the rest. Where its strength is known, the worse of the two holds."""
        shares, beyond = self.s.column.inputs.joint_share, self.joint.beyond
        if not (shares and beyond and self.counts_the_column_beyond):
            return None
        return shares[self.end] if shares[self.end] + (beyond.share or 1) >= 0.99 else None

    @property
    def _mean_storey(self) -> float | None:
        """A storey whose height is not known beyond its clear length has the floor's depth added."""
        joint = self.joint
        if joint.beyond is None:
            return None
        own = joint.height, self.s.column.lengths
        storeys = own, (joint.beyond.height, joint.beyond.lengths) if joint.beyond.height else own  # 0 in a faulty row
        return sum(height if height > min(lengths) + 1e-3 else height + joint.depth for height, lengths in storeys) / 2

    @cached_property
    def analysed_moments(self) -> tuple[float, float]:
        """The greatest moments at the joint, in this column and in the one beyond; in a frame, of the seismic cases."""
        seismic, moments = self.s.loads.seismic_cases, self.own_moments
        return float((moments[seismic] if self.frame and seismic.any() else moments).max()), self.moment_beyond

    @cached_property
    def panel(self) -> Panel | None:
        """None unless the column below is a solid rectangle or circle, with each beam's axis inside it."""
        geometry, about = self.section_below.geometry, self.about if self.end == HEAD else self.axis_beyond
        if about is None:
            return None
        if geometry.is_round and len(geometry.rings) == 1:
            depth = width = math.sqrt(geometry.area)
        elif geometry.is_rectangle:
            depth, width = (geometry.depth, geometry.width) if about == 0 else (geometry.width, geometry.depth)
        else:
            return None
        if any(2 * abs(beam.offset) >= width for beam in self.beams):
            return None
        joint = self.joint
        return Panel(
            edition=self.edition,
            frame=self.frame,
            depth=depth,
            width=width,
            diameter=geometry.width if geometry.is_round else None,
            fc=min(self.materials[0], self.section_below.fc),
            beams=self.beams,
            cross_beams=joint.floor.beams[1 - self.about] or (),
            storey=self._mean_storey,
            is_relieved=self.frame is None or self.end == FOOT or self.counts_the_column_beyond,
        )


def planes_at(s: Subject, end: int, about: int) -> list[JointPlane]:
    """Each joint at an end, whether or not it has beams in that direction."""
    return [JointPlane(s, joint, end, about) for joint in joints_at(s.column, end)]
