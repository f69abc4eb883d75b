"""The settings that every code has."""

from typing import Annotated

from calc.inputs.entries import Choice
from calc.models.base import InputModel

COMPATIBILITY = "compatibility"


class CodeOptions(InputModel):
    """The options that every code has. A code's own options are a subclass."""

    torsion_from: Annotated[
        str,
        Choice(
            "Torsion from",
            "compatibility, if the frame stands without the columns' torques. Blank: equilibrium, so they are carried.",
            ("equilibrium", COMPATIBILITY),
        ),
    ] = "equilibrium"
    if_analysis_fails: Annotated[
        str,
        Choice(
            "If the analysis fails",
            "Whether a column fails, or only warns, where the nonlinear analysis is above 1. Blank: warn.",
            ("warn", "fail"),
        ),
    ] = "warn"
