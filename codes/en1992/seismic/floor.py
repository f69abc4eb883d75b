"""One joint of a DCM column, for sway in one direction: the design strengths of its beams and of the column beyond."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from calc.plain import Joint, SectionData
from calc.section.extremes import ExtremeMoment, least_moment
from calc.units import MOMENT
from codes.checking.beams import BeamSection, beam_at_failure, beam_section, layer_inset, senses, span_of
from codes.checking.seismic.ends import joints_at
from codes.checking.seismic.frame_plane import FramePlane
from codes.checking.subject import Subject
from codes.en1992.parameters import Parameters
from codes.en1992.seismic.frames import DCM
from codes.en1992.strength import section_model, tensile_strength
from codes.formulas.expressions import Symbol, Term, total
from codes.formulas.workings import ValuesOnly

BEAM_COVER = 25.0  # mm, to the bars: about the least, which gives the strongest beam


def mean_tensile_strength(p: Parameters, fck: float) -> float:
    return float(tensile_strength(p, fck, "", ValuesOnly())) * p.gamma_c / 0.7


@lru_cache(maxsize=4096)
def beam_moment(p: Parameters, beam: BeamSection, hogs: bool) -> Symbol:
    found = beam_at_failure(beam, hogs, lambda section: section_model(p, section, ValuesOnly()))
    return Symbol("M_Rb,hog" if hogs else "M_Rb,sag", found.moment, MOMENT)


@lru_cache(maxsize=8192)  # `design` meets each of its cages at both of its ends
def weakest(p: Parameters, section: SectionData, axial: tuple[float, float], about: int) -> ExtremeMoment:
    return least_moment(section_model(p, section, ValuesOnly()), about, *axial)


@dataclass(frozen=True, eq=False)
class FrameJoint(FramePlane):
    """A joint under EN 1998-1, whose columns count at their design moments."""

    joint: Joint

    def least_strength(self, section: SectionData, about: int, axial: tuple[float, float]) -> ExtremeMoment:
        return weakest(self.p, section, axial, about)

    @cached_property
    def p(self) -> Parameters:
        return Parameters.of(self.s.code)

    @property
    def has_all_its_steel(self) -> bool:
        """Whether the slab's bars are given too, which count in a beam's strength (5.2.3.3(3))."""
        return self.has_bars and all(beam.slab_steel is not None for beam in self.beams)

    @property
    def typed_share(self) -> float | None:
        shares = self.s.column.inputs.joint_share
        return shares[self.end] if shares else None

    @cached_property
    def sections(self) -> Sequence[BeamSection]:
        """The beams. A layer that is not given has the least steel of (5.12), and a grade that of the column below."""
        fc, fy = self.materials
        fctm = mean_tensile_strength(self.p, fc)
        found = []
        for beam in self.beams:
            insets = layer_inset(BEAM_COVER, beam.top), layer_inset(BEAM_COVER, beam.bottom)
            least = [0.5 * fctm / fy * beam.width * (beam.depth - inset) for inset in insets]
            found.append(beam_section(beam, fc, fy, insets, span_of(beam) / 4, least))
        return found

    @cached_property
    def beams_strength(self) -> Term:
        """ΣMRb, in the stronger sense of sway. It is NaN if either sense is unsolved."""
        if any(beam.depth <= beam.top_inset + beam.bottom_inset for beam in self.sections):
            return Symbol("M_Rb", np.nan, MOMENT)
        sums = [
            total([beam_moment(self.p, beam, hogs) for beam, hogs in zip(sense, (True, False), strict=True) if beam])
            for sense in senses(tuple(self.sections))
        ]
        return sums[int(np.argmax([float(each) for each in sums]))]

    @property
    def is_open(self) -> bool:
        """Whether `design` has yet to choose the bars of a column beyond that will count."""
        return self.joint.beyond is not None and self.joint.beyond.is_open and self.why_not_counted is None

    @property
    def why_not_counted(self) -> str | None:
        """Why the column beyond is not counted, if there is one and it is not."""
        beyond = self.joint.beyond
        if beyond is None:
            return None
        if beyond.section is None:
            return "its row has a fault"
        if beyond.is_existing:
            return "it exists"
        if beyond.frame != DCM:
            return "its Frame is not DCM"
        return "it stands askew" if self.axis_beyond is None else None


def frame_joints(s: Subject, end: int, about: int) -> list[FrameJoint]:
    """Each joint at an end, whether or not it has beams in that direction."""
    return [FrameJoint(s, joint, end, about) for joint in joints_at(s.column, end)]
