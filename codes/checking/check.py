"""A check: what it is about, and how it came out for one column."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from calc.plain import ColumnData, LoadTable
from codes.checking.subject import Subject
from codes.formulas.expressions import Term
from codes.formulas.messages import Message
from codes.formulas.workings import NOT_ASKED, Line, Workings

BENDING = "bending"
OF_THE_FIRE_ANALYSIS = "analysis in fire"  # the kind of warning that it gives where a table passes the column
TOO_SMALL_A_JOINT = "joint too small"  # the kind of a finding that no cage of the column can mend


@dataclass(frozen=True)
class Topic:
    """One line of a code's list of checks.

    `work` writes its lines and findings, and returns its utilisation if it has one. If `by_case`, it does so for all
    the load cases at once; otherwise once, for the column. A utilisation above 1 fails, and NaN is not checked,
    whatever `work` finds. A topic with no `work` is not checked under that code.
    """

    key: str
    title: str
    clause: str = ""
    work: Callable[[Subject, Workings], Term | None] | None = None
    by_case: bool = False
    feeds_the_next: bool = False  # so it is worked for the column's governing case, whichever is its own
    leaves_out: str = ""  # what an engineer might expect of it, and does not get
    asked_by: Callable[[ColumnData, LoadTable], bool] | None = None  # None: every column has it
    sets_ties: bool = False  # it has a say in legs and spacings that are left blank
    by_load: bool = True  # its utilisation tells how hard the column works
    is_essential: bool = False  # without it nothing is checked, so the engineer cannot take it on
    refused_by: Callable[[Subject], str | None] | None = None  # why the loads leave it not checked, asked for or not
    awaits: Callable[[Subject], Message | None] | None = None  # an input without which no cage or size can pass it

    def why_refused(self, s: Subject) -> str | None:
        return self.refused_by(s) if self.refused_by else None

    def is_asked(self, column: ColumnData, loads: LoadTable) -> bool:
        return self.asked_by is None or self.asked_by(column, loads)

    def made_by(self, clause: str, work: Callable[[Subject, Workings], Term | None]) -> "Topic":
        return replace(self, clause=clause, work=work)


def _has_torque(column: ColumnData, loads: LoadTable) -> bool:
    return not np.isnan(loads.torque).all()


def _has_exposure(column: ColumnData, loads: LoadTable) -> bool:
    return column.inputs.exposure is not None or column.inputs.durability_cover is not None


def _has_fire(column: ColumnData, loads: LoadTable) -> bool:
    return column.inputs.fire is not None


def _why_not_in_fire(s: Subject) -> str | None:
    inputs, in_fire = s.column.inputs, s.loads_in_fire
    if inputs.fire is None:
        return None if in_fire is None else "Fire is not checked: the column has fire cases, but no Fire. Give it"
    if not s.code.uses_loads_in_fire:
        return None
    if in_fire is not None and set(s.loads.members) - set(in_fire.members):
        return "Fire is not checked: some of the row's members have no fire case. Give each one"
    if in_fire is None and s.loads.is_accidental.any() and not s.loads.is_persistent.any():
        return "Fire is not checked: accidental cases do not tell the load in fire. Give a fire case"
    return None


def _has_frame(column: ColumnData, loads: LoadTable) -> bool:
    return column.inputs.frame is not None


def _has_feet(column: ColumnData, loads: LoadTable) -> bool:
    return bool(column.feet) and not column.inputs.existing


def _has_beams(column: ColumnData, loads: LoadTable) -> bool:
    return any(joint.floor.has_beams for joint in (*column.feet, *column.heads))


# What a column's whole calculation takes in. A code that has no check of one of these says so.
SHEAR = Topic("shear", "Shear", by_case=True, sets_ties=True)
TORSION = Topic("torsion", "Torsion", by_case=True, asked_by=_has_torque, sets_ties=True)
COVER = Topic("cover", "Cover", asked_by=_has_exposure, by_load=False)
LAPS = Topic("laps", "Laps", leaves_out="anchorage, joints")
FIRE = Topic("fire", "Fire", asked_by=_has_fire, refused_by=_why_not_in_fire)
SEISMIC = Topic("seismic", "Seismic design", asked_by=_has_frame, sets_ties=True)
CONTINUITY = Topic("continuity", "Continuity", asked_by=_has_feet, by_load=False)
JOINT = Topic("joint", "Joints", asked_by=_has_beams, by_load=False)
ANALYSIS = Topic("nonlinear", "Nonlinear analysis", by_case=True)  # a check only where the job says so
EXPECTED = (SHEAR, TORSION, COVER, LAPS, FIRE, SEISMIC, CONTINUITY)


@dataclass(frozen=True)
class Check:
    """How one check came out for a column.

    `case` is the governing one, by its number, and `utilisation` is that case's. A check of the column as a whole has
    no case.
    """

    topic: Topic
    status: str
    utilisation: float | None = None
    clause: str = ""
    case: int | None = None
    is_elsewhere: bool = False  # it is not checked, and the engineer has taken it on
    has_departures: bool = False  # an existing column falls short of its rules, and that does not fail it
    failing_cases: tuple[int, ...] = ()
    peak_load_cases: tuple[int, ...] = ()  # whose utilisation is that of the column's peak load, and not of a section

    def workings(self, subject: Subject) -> list[Line]:
        """The lines for the sheet. They are worked again when wanted, since a job has far too many to keep."""
        if self.topic.work is None or self.status == NOT_ASKED or self.topic.why_refused(subject):
            return []
        w = Workings()
        self.topic.work(subject, w)
        return w.lines()
