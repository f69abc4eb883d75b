"""Checks reinforced-concrete columns under axial load and biaxial bending.

Only the names in `__all__` are public.
"""

from colcalc import shadowing  # noqa: F401, I001 - must run before any of our other packages is imported

from calc.errors import InputError, NotSolvedError, OutputError
from calc.models.column import Column
from calc.models.laws import ConcreteLaw, EurocodeLaw, JensenLaw, ParabolaRectangleLaw, StressBlockLaw, WarnerLaw
from calc.models.load import Load
from calc.models.materials import Concrete, Steel
from calc.models.section import Bar, Section
from calc.version import __version__
from colcalc.results.design import ColumnDesign
from colcalc.results.design import DesignResult
from colcalc.jobs.design import design
from colcalc.mechanics.hand_methods import (
    aci_reduction_factor,
    bresler_contour,
    bresler_reciprocal,
    fit_contour_exponent,
    okada,
    ramamurthy,
)
from colcalc.mechanics.members import (
    LoadPath,
    analyse,
    long_column_interaction,
    peak_loads,
    strength_against_angle,
    strength_against_slenderness,
)
from colcalc.mechanics.moment_curvature import SectionPath, deformation_path, force_path, moment_curvature
from colcalc.mechanics.sections import failure_surface, interaction_curve, moment_contour, section_capacity
from colcalc.results.column import CaseResult
from colcalc.results.column import CheckResult
from colcalc.results.column import ColumnResult
from colcalc.results.job import JobResult
from colcalc.results.column import MethodResult
from colcalc.results.column import TiesResult
from colcalc.results.changes import Change
from colcalc.jobs.check import check
from colcalc.jobs.run import run
from colcalc.results.schedule import ScheduleResult
from colcalc.jobs.schedule import schedule
from colcalc.validation.report import ValidationResult, validate
from colcalc.project import Project
from colcalc.workbook.write.new_workbook import new_workbook
from reports.results_json import read_results

__all__ = [
    "Bar",
    "CaseResult",
    "Change",
    "CheckResult",
    "Column",
    "ColumnDesign",
    "ColumnResult",
    "Concrete",
    "ConcreteLaw",
    "DesignResult",
    "EurocodeLaw",
    "InputError",
    "JensenLaw",
    "JobResult",
    "Load",
    "LoadPath",
    "MethodResult",
    "NotSolvedError",
    "OutputError",
    "ParabolaRectangleLaw",
    "Project",
    "ScheduleResult",
    "Section",
    "SectionPath",
    "Steel",
    "StressBlockLaw",
    "TiesResult",
    "ValidationResult",
    "WarnerLaw",
    "__version__",
    "aci_reduction_factor",
    "analyse",
    "bresler_contour",
    "bresler_reciprocal",
    "check",
    "deformation_path",
    "design",
    "failure_surface",
    "fit_contour_exponent",
    "force_path",
    "interaction_curve",
    "long_column_interaction",
    "moment_contour",
    "moment_curvature",
    "new_workbook",
    "okada",
    "peak_loads",
    "ramamurthy",
    "read_results",
    "run",
    "schedule",
    "section_capacity",
    "strength_against_angle",
    "strength_against_slenderness",
    "validate",
]
