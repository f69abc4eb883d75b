"""The properties of benchmarks/whole_verdict.py, on a few seeds."""

from dataclasses import replace

import pytest

from benchmarks import whole_verdict
from benchmarks.random_lines import random_line
from benchmarks.whole_verdict import WORSENINGS, Findings, asymmetries, compare, examine, examine_job


@pytest.mark.parametrize("seed", [0, *range(2, 12)])  # 1 needs the calculation in fire, which is slow
def test_every_check_of_a_random_column(seed):
    assert examine(seed, cases=3).breaches == []


@pytest.mark.parametrize("seed", [3])
def test_a_random_line_as_a_workbook(seed):
    found = examine_job(seed)
    assert found.breaches == [] and found.reached["job designed", "column", "pass"]


@pytest.mark.parametrize(("seed", "relief"), [(24, "shear of the moments"), (171, "capacity shear")])
def test_a_relief_explains_its_own_change_and_no_other(seed, relief):
    _, (short, long, _) = whole_verdict.steps_of(random_line(seed))
    compare(short, long, "length", rightly := Findings())
    compare(short, long, "torque", wrongly := Findings())
    assert rightly.relieved[relief] and not rightly.breaches and wrongly.breaches


@pytest.mark.parametrize(("seed", "relief"), [(174, "shear of the moments"), (264, "room for a coupler"), (1196, "Kr")])
def test_the_rarer_reliefs(seed, relief):
    found = examine(seed)
    assert found.relieved[relief] and not found.breaches


def test_each_property_notices_a_wrong_answer(monkeypatch):
    each = random_line(6, 3)
    light, heavy = (WORSENINGS["load"](each, factor) for factor in (0.2, 8))
    compare(heavy, light, "load", found := Findings())
    assert any(text.startswith("bending") for text in found.breaches)
    monkeypatch.setitem(whole_verdict.SYMMETRIES, "mirrored", lambda _: light)
    assert list(asymmetries(each, "mirrored"))
    vars(heavy)["outcome"] = replace(heavy.outcome, status="pass")
    assert list(whole_verdict.unsound_verdicts(heavy))
