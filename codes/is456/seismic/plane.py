"""One end of a ductile column, for sway in one direction: its beams, and the column beyond them."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from calc.plain import SectionData
from calc.section.extremes import ExtremeMoment, least_moment
from calc.units import LENGTH, MOMENT
from codes.checking.beams import Beams
from codes.checking.planes import ENDS
from codes.checking.seismic.ends import FOOT, floor_depth, joints_at
from codes.checking.seismic.frame_plane import FramePlane
from codes.checking.seismic.hinges import Hinges
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol, Term, greatest
from codes.formulas.messages import Places
from codes.formulas.workings import ValuesOnly
from codes.is456.seismic.beams import SHALLOWEST, greatest_sum, section_of
from codes.is456.seismic.standard import RATIO
from codes.is456.strength import section_model

_LIKE_COLUMNS = 0.5  # the share of each


@lru_cache(maxsize=8192)  # `design` meets each of its cages at both of its ends
def weakest(section: SectionData, about: int, axial: tuple[float, float]) -> ExtremeMoment:
    """A column's least design moment within a range of axial force."""
    return least_moment(section_model(section, ValuesOnly()), about, *axial)


@dataclass(frozen=True, eq=False)
class Plane(FramePlane):
    """An end under IS 13920, whose columns count at their design moments."""

    def least_strength(self, section: SectionData, about: int, axial: tuple[float, float]) -> ExtremeMoment:
        return weakest(section, about, axial)

    @property
    def places(self) -> Places:
        return self.joint.places if self.joint else ()

    @property
    def stands_alone(self) -> bool:
        """Whether it is known that no column is beyond."""
        return self.joint is not None and self.beyond is None

    @property
    def is_too_shallow(self) -> bool:
        return any(beam.depth < SHALLOWEST for beam in self.beams)

    @property
    def typed(self) -> float | None:
        """Beams Mn."""
        typed = self.s.column.framing[self.about].beams
        return typed[self.end] if typed else None

    @property
    def has_no_beams(self) -> bool:
        """Whether that is known: from Joints, from a Beams Mn of 0, or as it stands on a foundation."""
        if self.beams or self.typed:
            return False
        is_bare = self.joint is not None and self.joint.floor.beams[self.about] == ()
        return is_bare or self.typed == 0 or (self.end == FOOT and self.stands_alone)

    @cached_property
    def sections(self) -> Beams:
        """The beams, with the least steel in any layer that is not given."""
        return () if self.is_too_shallow else tuple(section_of(beam, *self.materials) for beam in self.beams)

    @property
    def known_strength(self) -> Term | None:
        """ΣMb, from the bars or as typed; the greater, if there are both. None if there is neither."""
        typed = Symbol(f"ΣM_b,{ENDS[self.end]}", self.typed, MOMENT) if self.typed else None
        if not self.sections or not (self.has_bars or typed):
            return typed
        worked = greatest_sum(self.sections)
        if typed and float(worked) < float(typed):
            return typed
        return worked

    @property
    def own_strength(self) -> Symbol:
        return Symbol("M_c", Hinges(self.s, self.about).extreme(highest=False).moment, MOMENT)

    @property
    def typed_share(self) -> float | None:
        """Joint share. Where Joints gives beams and no column is beyond them, this one takes all."""
        shares = self.s.column.inputs.joint_share
        return shares[self.end] if shares and not (self.beams and self.stands_alone) else None

    @property
    def likely_share(self) -> Symbol:
        """Joint share; or else a half, unless it is known that no column is beyond."""
        return Symbol(f"share_{ENDS[self.end]}", self.typed_share or (1 if self.stands_alone else _LIKE_COLUMNS))

    @property
    def strength_needed(self) -> Symbol:
        """An estimate of the least ΣMb that would do: the beams balance the columns' moments, with some steel."""
        own = float(self.own_moments[self.s.loads.seismic_cases].max(initial=0))
        if not (self.joint and self.sections):
            return Symbol("ΣM_b,need", own / float(self.likely_share), MOMENT)
        own += self.moment_beyond
        return Symbol("ΣM_b,need", max(own, self.typed or 0, float(greatest_sum(self.sections))), MOMENT)

    @property
    def ceiling(self) -> Term:
        """The ΣMb that the column's shear is designed for, where the beams' is not known.

        It does not rest on the bars of the column beyond, so that `design` can settle each column's links alone.
        """
        by_the_column = self.own_strength / (RATIO * self.likely_share)
        return greatest(by_the_column, self.strength_needed) if self.sections else by_the_column

    @property
    def storey_height(self) -> Symbol:
        """hst. A column that is held short of its storey has only its own length and the floor's depth."""
        clear = self.s.column.lengths[self.about]
        return Symbol("h_st", min(self.joint.height, clear + floor_depth(self.joint)) if self.joint else clear, LENGTH)


def planes_at(s: Subject, end: int, about: int) -> list[Plane]:
    """Each way in which an end is met."""
    return [Plane(s, joint, end, about) for joint in joints_at(s.column, end) or (None,)]
