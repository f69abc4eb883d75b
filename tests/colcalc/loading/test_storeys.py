"""A storey's Q in the check. Along X it is 20000 × 0.0016 / 400 = 0.08, and along Y, 0.02."""

import pytest

from tests.builders import said
from tests.colcalc.exports.layouts import row, run_model
from tests.colcalc.exports.test_models import storey_tables

ACCEPTED = {"Project": [["Storey Q", "from the model"]]}
SWAYS = {"Sway x": "yes", "kx": 1.5}


def checked(tmp_path, project=None, model=None, **cells):
    return run_model(
        tmp_path, [row(members="C3", length=2.5, b=600, h=300, **cells)], model or storey_tables(None), project
    )


def test_Q_is_not_used_until_it_is_accepted(tmp_path):
    job = checked(tmp_path, **SWAYS)
    assert "δs for Mx is not known" in said(job["K"])
    assert "set Storey Q to 'from the model'" in " ".join(job.notes)


def test_once_accepted_it_is_as_if_typed(tmp_path):
    result = checked(tmp_path, ACCEPTED, **SWAYS)["K"]
    assert result.utilisation == pytest.approx(checked(tmp_path, Qx=0.08, **SWAYS)["K"].utilisation)
    assert result.utilisation > checked(tmp_path, Qx=0, **SWAYS)["K"].utilisation
    assert "Qx is the model's where none is typed, as Storey Q says. Storey L1" in " ".join(result.assumptions)
    assert "cracked stiffnesses" in " ".join(result.conditions)


def test_a_typed_Q_wins(tmp_path):
    result, typed = (checked(tmp_path, project, Qx=0.01, **SWAYS)["K"] for project in (ACCEPTED, None))
    assert (result.utilisation, result.conditions) == (typed.utilisation, typed.conditions)
    assert "more than the row gives" in said(result)


def test_a_soft_storey_is_not_left_as_braced_by_default(tmp_path):
    result = checked(tmp_path, ACCEPTED)["K"]
    assert (result.status, "Sway x is blank" in said(result), "Sway y" in said(result)) == ("not checked", True, False)


@pytest.mark.parametrize("angle", [None, 45])
def test_a_direction_with_no_Q_is_not_passed(angle, tmp_path):
    model = storey_tables(angle)
    model["SD"].pop()  # the drift along Y
    result = checked(tmp_path, ACCEPTED, model, **{"Sway y": "yes", "ky": 1.9})["K"]
    assert (result.status, "gives no Q for My of L1/C3" in said(result)) == ("not checked", True)


def test_after_p_delta_the_model_is_not_said_to_be_braced(tmp_path):
    result = checked(tmp_path, {"Project": [["Analysis", "P-delta"], *ACCEPTED["Project"]]})["K"]
    assert "Q" not in said(result)
    assert result.status == checked(tmp_path)["K"].status
