"""Accidental and fire cases beside persistent ones. An accidental case must match a job that has its factors."""

from dataclasses import replace

import numpy as np
import pytest

import colcalc
from calc.models.load import plain_loads
from codes.register import design_code
from codes.verdict.column import check_column
from tests.builders import ACI, EN, IS, caged, column, load, said, verdict

EASED = {"gamma_c": 1.2, "gamma_s": 1.0}
BLOW = load(1650, (60, -60), name="Blow", situation="accidental")
USUAL = load(1200, (30, -30), name="Usual")
HOT = load(700, (5, -5), name="Hot", situation="fire")


def small(code=EN, **more):
    return column(caged(300, bar=20, along=(2, 2), tie=8, code=code), 3000, **more)


def test_only_the_accidental_case_is_eased():
    result = verdict(small(), BLOW, load(1650, (60, -60), name="Accident"), code=EN)
    assert [each.utilisation for each in result.cases] == pytest.approx([0.858, 1.044], abs=5e-4)
    assert [(each.status, each.situation) for each in result.cases] == [("pass", "accidental"), ("fail", "persistent")]
    assert verdict(small(), USUAL, BLOW, code=EN).status == "pass"


@pytest.mark.parametrize(("annex", "alpha_cc"), [("recommended", 1), ("UK", 0.85)])
def test_tension_and_the_printed_strengths_by_hand(annex, alpha_cc):
    pull = load(-500, name="Pull", situation="accidental")
    result = verdict(small(), pull, load(1000, Vy=60), code=EN, national_annex=annex)
    assert result.cases[0].utilisation == pytest.approx(500e3 / (4 * np.pi * 100 * 500), rel=1e-3)
    sheet = result.to_html()
    assert "with the accidental factors" in sheet
    assert "with the persistent factors" in sheet
    assert f"γc = 1.2 and γs = 1 (Table 2.1N), with αcc = {alpha_cc}" in " ".join(result.assumptions)


def test_each_case_and_its_cross_checks_are_as_in_a_job_of_its_own():
    blow = load(900, 40, name="Blow", situation="accidental", Vy=120, T=4)
    mixed = verdict(small(fire="30 min"), HOT, blow, USUAL, code=EN, methods="nonlinear")
    alone = verdict(small(), load(900, 40, Vy=120, T=4), code=EN, methods="nonlinear", **EASED)
    usual = verdict(small(), USUAL, code=EN, methods="nonlinear")
    for case, expected in zip(mixed.cases[1:], (alone.cases[0], usual.cases[0]), strict=True):
        assert case.utilisation == pytest.approx(expected.utilisation)
        assert case.methods["nonlinear"].utilisation == pytest.approx(expected.methods["nonlinear"].utilisation)
    for key in ("shear", "torsion"):
        assert (mixed.checks[key].case, mixed.checks[key].status) == ("Blow", "pass")
        assert mixed.checks[key].utilisation == pytest.approx(alone.checks[key].utilisation)
    assert mixed.ties.spacing == alone.ties.spacing < usual.ties.spacing


def test_the_worse_axial_force_is_found_for_an_accidental_case():
    loads = replace(plain_loads([USUAL, load(600, 90, situation="accidental")]), other_P=np.array([np.nan, 50e3]))
    found = check_column(design_code(EN), small().plain(), loads).cases.utilisation[1]
    assert found == pytest.approx(verdict(small(), load(50, 90), code=EN, **EASED).utilisation)


def test_the_checks_of_the_whole_column_are_not_eased():
    pull = {"P": -100, "Mx": 30, "name": "Pull"}
    marked = verdict(small(), USUAL, BLOW, load(**pull, situation="accidental"), code=EN)
    plain = verdict(small(), USUAL, load(1650, (60, -60)), load(**pull), code=EN)
    assert marked.ties.lap_length == plain.ties.lap_length
    assert marked.checks["detailing"] == plain.checks["detailing"]


@pytest.mark.parametrize(
    ("code", "options", "more", "words"),
    [
        (ACI, {}, {}, "is checked as persistent"),
        (IS, {}, {}, "is checked as persistent"),
        (EN, {"gamma_c": 1.6}, {}, "is checked with the persistent factors"),
        (EN, {}, {"seismic": True}, "Earthquake is not accidental"),
    ],
)
def test_where_an_accidental_case_keeps_the_persistent_factors(code, options, more, words):
    result = verdict(small(code), load(900, 50, situation="accidental", **more), load(900, 50), code=code, **options)
    assert result.cases[0].utilisation == result.cases[1].utilisation
    assert words in " ".join((*result.assumptions, *result.warnings))


def test_a_fire_case_is_listed_and_is_not_checked_cold():
    result = verdict(small(fire="30 min"), HOT, USUAL, code=EN)
    assert [(each.name, each.utilisation is None) for each in result.cases] == [("Hot", True), ("Usual", False)]
    assert result.cases[0].status == result.checks["fire"].status
    assert result.governing_case == result.checks["shear"].case == "Usual"
    assert result.to_dict()["cases"][0]["situation"] == "fire"
    assert "Hot (fire)" in result.to_html()
    assert "only tried on the cold column" in " ".join(verdict(small(ACI, fire="60 min"), HOT, USUAL).assumptions)


@pytest.mark.parametrize(
    ("more", "loads", "words"),
    [
        ({}, [USUAL, HOT], "has fire cases, but no Fire"),
        ({"fire": "30 min"}, [HOT], "only fire cases: Hot"),
        ({"fire": "30 min"}, [USUAL, load(500, situation="fire", seismic=True)], "includes earthquake"),
        ({"fire": "30 min"}, [load(500, situation="accidental")], "do not tell the load in fire"),
    ],
)
def test_loads_that_leave_a_column_not_checked(more, loads, words):
    result = verdict(small(**more), *loads, code=EN)
    assert result.status == "not checked"
    assert words in said(result)
    assert "not checked" in result.to_html()


@pytest.mark.parametrize(
    ("code", "forces", "words"),
    [
        (ACI, {"P": 3200}, "axial force"),  # it squashes at 0.85 × 35 × 88,743 + 420 × 1257 = 3168 kN
        (IS, {"P": 3200}, "axial force"),
        (EN, {"P": 500, "Vy": 500}, "shear"),  # the struts crush at 300 × 216 × 0.528 × 25/2 = 428 kN
    ],
)
def test_a_fire_case_that_the_cold_column_cannot_carry_does_not_pass(code, forces, words):
    post, usual = column(caged(300, bar=20, along=(2, 2), code=code), 1500, fire="30 min"), load(600, 10)
    assert verdict(post, usual, load(500, situation="fire"), code=code).status == "pass"
    result = verdict(post, usual, load(**forces, name="Hot", situation="fire"), code=code)
    assert (result.status, result.cases[1].status) == ("not checked", "not checked")
    assert f"the cold column fails in {words}" in said(result)


@pytest.mark.parametrize("code", [ACI, EN, IS])
def test_a_fire_case_that_cannot_be_checked_cold_does_not_pass(code):
    def found(taken_on=None, **shear):
        post = column(caged(400, code=code), 2500, fire="60 min", checked_elsewhere=taken_on)
        return verdict(post, load(400), load(300, name="Hot", situation="fire", Mx_mid=20, **shear), code=code)

    assert [each.status for each in (found(), found(Vy=40), found("shear"))] == ["not checked", "pass", "pass"]
    assert "Vy is blank" in said(found())
    assert "must check shear elsewhere under a fire case, Hot" in " ".join(found("shear").conditions)


@pytest.mark.parametrize("code", [ACI, IS])
def test_a_fire_case_brings_the_conditions_on_which_the_cold_column_carries_it(code):
    post = column(caged(400, code=code, tie_spacing=100), 2500, fire="60 min")
    result = verdict(post, load(400), load(300, name="Hot", situation="fire", T=30), code=code)
    assert result.status == "pass" and "close them with 135° hooks" in " ".join(result.conditions)


def test_a_member_with_no_fire_case_is_not_lost():
    loads = replace(plain_loads([USUAL, HOT, USUAL]), members=np.array(["A", "A", "B"], dtype=object))
    assert check_column(design_code(EN), small(fire="30 min").plain(), loads).status == "not checked"


def test_capacity_takes_each_case_with_its_own_factors():
    mixed = colcalc.capacity(small(fire="30 min"), [0.1 * HOT, 0.2 * USUAL, BLOW], EN, grow="Blow")
    alone = colcalc.capacity(small(), load(1650, (60, -60)), EN, **EASED)
    assert mixed.nonlinear_factor == pytest.approx(alone.nonlinear_factor, abs=2e-3)
    assert colcalc.capacity(small(), [0.2 * USUAL, BLOW], EN).factor == pytest.approx(alone.factor, abs=2e-3)


def test_sums_of_loads_keep_a_situation():
    assert (0.5 * USUAL + BLOW).situation == "accidental"
    assert (USUAL + 0 * BLOW + 0 * HOT).situation == "persistent"
    with pytest.raises(colcalc.InputError, match="both accidental and fire"):
        BLOW + HOT


def test_saying_persistent_changes_no_fingerprint():
    stated = load(1200, (30, -30), name="Usual", situation="persistent")
    assert verdict(small(), stated).fingerprint == verdict(small(), USUAL).fingerprint


def test_a_torque_that_only_the_hot_column_cannot_carry_is_said_to_be_left_to_the_frame():
    post = column(caged(300, bar=20, code=EN, tie_spacing=100), 3000, fire="90 min")

    def found(T, source):
        result = verdict(post, load(500, (-45, 45), T=T), code=EN, torsion_from=source)
        return result.status, "must stand without it" in " ".join(result.conditions)

    assert (found(3, "equilibrium"), found(3, "compatibility")) == (("not checked", False), ("pass", True))
    assert found(0.01, "compatibility") == ("pass", False)
