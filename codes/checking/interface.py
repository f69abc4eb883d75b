"""What a design code must provide. Nothing outside `codes/` knows any more of it than this."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar

from calc.arrays import Array
from calc.errors import Fault
from calc.geometry.perimeter import Restraint
from calc.inputs.entries import key_of
from calc.inputs.grades import CUBE, CYLINDER
from calc.models.base import InputModel
from calc.plain import ColumnData, LoadTable, SectionData
from calc.section.capacity import Capacity
from calc.section.response import SectionModel
from calc.units import UnitSystem
from codes.checking.check import ANALYSIS, EXPECTED, SEISMIC, Topic
from codes.checking.combinations import BasicCombinations
from codes.checking.nonlinear import AnalysisBasis
from codes.checking.options import CodeOptions
from codes.checking.planes import MomentOption, PrincipalAxes, pairings
from codes.formulas.expressions import Symbol, Term
from codes.formulas.workings import Workings

if TYPE_CHECKING:
    from codes.checking.subject import Subject


@dataclass(frozen=True)
class Demand:
    """Design moments (Mx, My) at one place in the column, for the cases where they must be checked."""

    place: str
    moments: Array
    cases: Array | bool = True


@dataclass(frozen=True)
class Demands:
    """`unstable` cases have no bounded moment. `member` is a utilisation of the column as a whole.

    `swayed` are the end moments and those between, (axis, bottom/between/top, case), where sway has added to them.
    """

    sections: Sequence[Demand]
    basis: AnalysisBasis
    unstable: Array | bool = False
    member: Symbol | None = None
    member_clause: str = ""
    swayed: Array | None = None


@dataclass(frozen=True)
class StrengthFactors:
    """Design strength = `phi` × nominal strength, with its axial force no more than `axial_cap`."""

    phi: Symbol | None = None
    axial_cap: Symbol | None = None


@dataclass(frozen=True)
class Notation:
    """A code's own symbols and clause numbers for the lines that every code shares."""

    fc: str
    fy: str
    demand: tuple[str, str, str, str]  # axial force, Mx, My and their resultant
    resistance: tuple[str, str, str, str]
    neutral_axis: str
    section_clause: str
    strength_clause: str
    ties: str = "ties"


@dataclass(frozen=True)
class DesignCode(ABC):
    """One edition, with its options settled. It holds plain values only, since it crosses processes."""

    name: str
    units: UnitSystem = field(default_factory=UnitSystem)
    options: dict[str, Any] = field(default_factory=dict)  # those given, as validated by `Options`

    Options: ClassVar[type[InputModel]] = CodeOptions
    notation: ClassVar[Notation]
    topics: ClassVar[tuple[Topic, ...]]  # its checks, in the order of the calculation
    specimen: ClassVar[str] = CYLINDER  # on which its concrete's strength is measured
    seismic_standard: ClassVar[str] = ""  # where its seismic rules stand in another, which is not applied
    own_inputs: ClassVar[tuple[str, ...]] = ()  # fields of Column and Load that not every code uses
    also_read: ClassVar[tuple[str, ...]] = ()  # those that it reads if they are there, but does not ask for
    exposures: ClassVar[tuple[str, ...]] = ()
    combinations: ClassVar[BasicCombinations] = BasicCombinations((), "colcalc has none for this code: type them.")
    braced_storey: ClassVar[tuple[str, float]] = ("", 0.05)  # the clause, and the greatest stability index
    worked_example: ClassVar[tuple[tuple[str, str | None], ...]] = ()  # its own cells of a new workbook's row

    def all_topics(self) -> tuple[Topic, ...]:
        """Its own; the nonlinear analysis, if that can fail a column; and then those that it has no check of."""
        own = {topic.key for topic in self.topics}
        analysis = (ANALYSIS,) if self.fails_with_the_analysis else ()
        return (*self.topics, *analysis, *(topic for topic in EXPECTED if topic.key not in own))

    @property
    def fails_with_the_analysis(self) -> bool:
        return bool(self.option("if_analysis_fails") == "fail")

    def why_lacking(self, topic: Topic) -> str:
        why = topic.key == SEISMIC.key and self.why_no_seismic_design()
        return f"{topic.title} is not checked: {why or f'colcalc has no such check under {self.name}'}"

    def _may_be_taken_on(self) -> dict[str, str]:
        """The key of each such check, by its key and by its title."""
        topics = [topic for topic in (*self.topics, *EXPECTED, ANALYSIS) if not topic.is_essential]
        return {key_of(name).removesuffix("s"): topic.key for topic in topics for name in (topic.key, topic.title)}

    def taken_on(self, column: ColumnData) -> set[str | None]:
        """The keys of the checks named in Checked elsewhere; and None, if a name is not one."""
        keys = self._may_be_taken_on()
        return {keys.get(key_of(name).removesuffix("s")) for name in column.asked.checked_elsewhere}

    def input_faults(self, column: ColumnData) -> Iterator[Fault]:
        """Of the cells that only a code can judge, each at its field."""
        if None in self.taken_on(column):
            typed, keys = ", ".join(column.asked.checked_elsewhere), dict.fromkeys(self._may_be_taken_on().values())
            problem = f"'{typed}' is not a list of checks that you may take on. Use, with commas: {', '.join(keys)}."
            yield Fault("checked_elsewhere", problem)
        if column.asked.exposure is not None and not self.knows_exposure(column.asked.exposure):
            problem = f"'{column.asked.exposure}' is no exposure of {self.name}. Use: {', '.join(self.exposures)}."
            yield Fault("exposure", problem)

    def knows_exposure(self, text: str) -> bool:
        return not self.exposures or key_of(text) in map(key_of, self.exposures)

    def with_options(self, **options: Any) -> "DesignCode":
        return replace(self, options=self.options | options)

    def other_settings(self, column: ColumnData) -> Iterator[tuple[str, "DesignCode"]]:
        """Each that the job may have overlooked, and that could let this column pass: in words, and as a code."""
        if other := self.in_likelier_units(column):
            yield f"Units set to {other.units.name}", other

    def in_likelier_units(self, column: ColumnData) -> "DesignCode | None":
        """The same code with its other constants, if it has any that suit this column's bars better."""
        return None

    def left_out(self) -> list[str]:
        """What no column is checked for under this code."""
        unchecked = [topic.title.lower() for topic in self.all_topics() if topic.work is None]
        return unchecked + [topic.leaves_out for topic in reversed(self.topics) if topic.leaves_out]

    def option(self, name: str) -> Any:
        return self.options.get(name, (CodeOptions.model_fields | self.Options.model_fields)[name].default)

    @abstractmethod
    def material_limits(self, section: SectionData) -> Iterator[str]:
        """The code's limits on strength that this section is outside."""

    def unfit_materials(self, section: SectionData) -> Iterator[str]:
        if section.specimen in (None, self.specimen):
            yield from self.material_limits(section)
            return
        example = "a grade such as M30" if self.specimen == CUBE else "a class such as C30/37"
        yield (
            f"fc is given as a {section.specimen} strength, but {self.name} takes a {self.specimen} strength, and a "
            f"cylinder's is about 0.8 of a cube's. Give the {self.specimen} strength, or {example}; or check Code."
        )

    def why_no_seismic_design(self) -> str | None:
        if any(topic.key == SEISMIC.key for topic in self.topics):
            return None
        by_hand = f": check {self.seismic_standard} yourself" if self.seismic_standard else ""
        return f"colcalc has no seismic design under {self.name}{by_hand}"

    def out_of_scope(self, column: ColumnData) -> Iterator[str]:
        """Reasons why this column cannot be checked to the code."""
        yield from self.unfit_materials(column.section)
        yield from (fault.problem for fault in self.input_faults(column))

    def restraint(self, s: "Subject") -> Restraint:
        """How closely the ties must hold the bars."""
        return Restraint()

    def steel_limits(self, s: "Subject") -> tuple[float, float]:
        """The least and the greatest area of bars, on the whole section. It only narrows `design`'s search."""
        return 0.0, 0.1 * s.section.geometry.area

    def closest_ties(self, section: SectionData) -> float:
        """The least spacing, in mm, to which one that is left blank may come down."""
        return 50.0

    def effective_section(self, section: SectionData, w: Workings) -> SectionData:
        """The section on which a column's strength is to rest."""
        return section

    @abstractmethod
    def section_model(self, section: SectionData, w: Workings) -> SectionModel:
        """The section with the code's laws for its strength."""

    @abstractmethod
    def demands(self, column: ColumnData, loads: LoadTable, w: Workings) -> Demands:
        """The design moments after second-order effects."""

    def strength(self, section: SectionData, model: SectionModel, point: Capacity, w: Workings) -> StrengthFactors:
        """What reduces each point on the failure surface to a design strength."""
        return StrengthFactors()

    def beside(
        self, section: SectionData, model: SectionModel, forces: Array, passes: Array, w: Workings
    ) -> dict[str, Term]:
        """The code's own approximations, by key. They stand beside the verdict, which is `passes`."""
        return {}

    @abstractmethod
    def assumptions(self, column: ColumnData, loads: LoadTable) -> Iterator[str]:
        """Every default that this column's check used."""

    @abstractmethod
    def design_basis(self) -> list[str]:
        """How the code is applied, in a few sentences for the front of the job."""

    @abstractmethod
    def analysis_basis(self) -> str:
        """The laws and imperfections of the nonlinear analysis, for each sheet."""


def paired_demands(
    axes: PrincipalAxes | None, place: str, options: Sequence[Sequence[MomentOption]], cases: Array | bool = True
) -> list[Demand]:
    return [Demand(*each) for each in pairings(axes, place, options, cases)]
