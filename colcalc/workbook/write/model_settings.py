"""What a text model gives the whole job: its design code, and whether P-Δ was run."""

import re
from collections.abc import Iterator

from calc.inputs.entries import key_of
from codes.checking.interface import DesignCode
from codes.register import CODES
from colcalc.exports import model_tables as forms
from colcalc.exports.model import AnalysisModel
from colcalc.exports.model_tables import TracedValue

_OTHER_NAMES = {"eurocode22004": "EN 1992-1-1:2004"}


def code_of(model: AnalysisModel) -> str | None:
    """The model's code for concrete frames, if it is one of ours."""
    told = model.look_up(forms.SETTINGS, forms.CODE, "value")
    key = re.sub(r"^indian", "", key_of(told.value)) if told else ""
    return ({key_of(name): name for name in CODES} | _OTHER_NAMES).get(key)


def p_delta(model: AnalysisModel) -> TracedValue | None:
    """The model's method of P-Δ analysis, if it has one."""
    method = model.look_up(forms.SETTINGS, forms.P_DELTA, "value")
    return method if method and "iterative" in key_of(method.value) else None


def about_the_settings(model: AnalysisModel, code: DesignCode) -> Iterator[str]:
    if told := model.look_up(forms.SETTINGS, forms.CODE, "value"):
        if code_of(model) == code.name:
            yield f"Code is {code.name}, as in the model. Its factors and national choices are not read."
        else:
            lacking = "" if code_of(model) else ", which colcalc does not have"
            yield f"The model is designed to {told.value}{lacking}. Code is {code.name}."
    if p_delta(model):
        loads = " + ".join(record.get("value") for record in model.named(forms.SETTINGS, forms.P_DELTA_LOAD))
        yield (
            f"The model runs P-Δ{f' under {loads}' if loads else ''}, so Analysis is P-delta. That needs the factored "
            "gravity load and cracked stiffnesses. If the model lacks them, set Analysis to first order."
        )
