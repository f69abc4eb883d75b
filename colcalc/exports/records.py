"""Load cases by member, as every reader of loads gives them."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from enum import Enum
from typing import TypeAlias

from calc.arrays import Array
from calc.errors import Fault
from calc.origins import ExportRows
from calc.plain import LoadTable
from colcalc.exports.design_summary import DesignSummary
from colcalc.exports.model import AnalysisModel
from colcalc.exports.table_units import TableUnits

Step: TypeAlias = tuple[str, str]  # a case, and its step number or ""
P, MX, MY, VX, VY, T = range(6)


class CaseType(Enum):
    """What a table of loads itself says of a case."""

    COMBINATION = "combination"
    STATIC = "static"
    NONLINEAR = "nonlinear"
    SPECTRUM = "spectrum"
    UNTOLD = "untold"  # exported, with no case type
    TYPED = "typed"


@dataclass
class CaseRows:
    """What was read of one case, over all the members: its nature, its steps and how many rows."""

    nature: CaseType
    steps: dict[str, None] = field(default_factory=dict)
    rows: int = 0
    has_bounds: bool = False  # Max and Min rows
    is_for_design: bool = False  # of the program's design forces, which need not be the same for every member
    tables: set[str] = field(default_factory=set)

    @property
    def is_exported(self) -> bool:
        return self.nature is not CaseType.TYPED


@dataclass(frozen=True)
class StationForces:
    """One member's forces, in our own signs, as (force, station, step). Shears and torque may be NaN.

    Each lies within `half` of `centre`: that is nil for forces that act together, and all there is of a spectrum.
    """

    stations: Array  # rising
    centre: Array
    half: Array
    steps: tuple[Step, ...]
    places: tuple[str, ...]  # the table and rows of each step
    place: str  # and of them all
    rows: tuple[ExportRows, ...] = ()  # of each piece
    is_joined_one_way: bool = False


@dataclass
class MemberLoads:
    """All the cases read for one name: `loads` in our own layout, and `forces` from an export."""

    where: str
    loads: LoadTable | None = None
    forces: StationForces | None = None
    is_exported: bool = False
    tables: set[str] = field(default_factory=set)  # that it has rows in
    storey: str = ""
    label: str = ""  # an ETABS label, the same on every storey
    unique_name: str = ""
    nodes: tuple[str, str] | None = None
    span: float = 0.0  # between the end stations; 0 if it is not known
    unsure_signs: tuple[bool, bool] = (False, False)  # which face Mx and My compress
    mentions: set[str] = field(default_factory=set)  # the names in its rows, if they may have slipped
    faults: list[Fault] = field(default_factory=list)
    case_faults: dict[str, list[Fault]] = field(default_factory=lambda: defaultdict(list))  # if that case is used
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


@dataclass
class LoadSet:
    """All the loads that were read, by member.

    `faults` bear on every member, and `faults_by_name` on the columns and members so named, in lower case. An export
    also holds members that are no concern of the job.
    """

    members: dict[str, MemberLoads] = field(default_factory=dict)
    cases: dict[str, CaseRows] = field(default_factory=dict)
    modes: Counter[str] = field(default_factory=Counter)  # rows, which are never used
    model: AnalysisModel = field(default_factory=AnalysisModel)
    given_units: TableUnits | None = None  # Model units
    is_export: bool = False
    piers: int = 0
    design_summary: DesignSummary = field(default_factory=DesignSummary)
    faults: list[Fault] = field(default_factory=list)
    faults_by_name: dict[str, list[Fault]] = field(default_factory=lambda: defaultdict(list))
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def table_units(self) -> TableUnits | None:
        """The units of ETABS 9's tables, which state none."""
        own = self.model.units
        return self.given_units or (TableUnits(*own, "the model") if own else None)

    def count(self, case: str, step: str, nature: CaseType, rows: int) -> CaseRows:
        known = self.cases.setdefault(case, CaseRows(nature))
        known.steps[step], known.rows = None, known.rows + rows
        return known
