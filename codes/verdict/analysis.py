"""The nonlinear analysis as a check of its own, for a job that has If the analysis fails set to fail."""

import numpy as np

from calc.units import FORCE
from codes.checking.check import ANALYSIS, Topic
from codes.checking.interface import DesignCode
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol, Term
from codes.formulas.workings import FAIL, NOT_CHECKED, Workings
from codes.methods.crosschecks import CrossChecks, MethodOutcome

OF_THE_ANALYSIS = "nonlinear analysis"  # the kind of warning that it gives where it is not a check


def topics_of(code: DesignCode) -> tuple[Topic, ...]:
    """The code's own checks; the nonlinear analysis, if that can fail a column; and then those that the code lacks."""
    analysis = (ANALYSIS.made_by("", check),) if code.fails_with_the_analysis else ()
    return (*code.topics, *analysis, *code.lacking_topics())


def nonlinear_outcome(s: Subject) -> MethodOutcome:
    return s.once("nonlinear", lambda: CrossChecks(s).nonlinear())


def check(s: Subject, w: Workings) -> Term:
    """Checks each case by the nonlinear analysis.

    A case with no compression has no second-order effect, and one that buckles has failed already.
    """
    found, applies = nonlinear_outcome(s), (s.loads.P > 0) & np.isfinite(s.assessment.utilisation)
    with w.only(applies & ~np.isnan(found.utilisation)):
        text = "Design capacity at these first-order eccentricities. The job's setting makes this a check"
        U = w.let(
            "", "Utilisation", "U_nl", Symbol("P", s.loads.P, FORCE) / w.state("", text, "P_nl", found.capacity, FORCE)
        )
        w.find(FAIL, "", "The nonlinear analysis is above 1, and If the analysis fails is set to fail", (U > 1).holds)
    w.find(NOT_CHECKED, "", "The nonlinear analysis did not converge", applies & np.isnan(found.utilisation))
    return Symbol("U_nl", np.where(applies, U.value, 0))
