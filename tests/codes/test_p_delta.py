"""Forces from a P-Δ analysis. 400 × 400 with eight Ø20, unless a test says otherwise."""

import pytest

import colcalc
from tests.builders import ACI, EN, IS, caged, column, design_moments, load, said, verdict
from tests.colcalc.exports.layouts import piece, row, run_model

CODES = pytest.mark.parametrize("code", [ACI, EN, IS])
LOAD = load(1200, (60, 40), (20, -10))


def slender(code=ACI, length=6000, **more):
    return column(caged(400, bar=20, code=code, fc=30), length, **more)


def p_delta(column, *loads, **options):
    return verdict(column, *loads, analysis="P-delta", **options)


def test_the_moment_is_magnified_along_the_length_alone():
    # EI = (0.2 × 25743 × 2.133e9 + 200000 × 36.95e6) / 1.6, so Pc = 4533 kN at 5 m, and δ = 1/(1 − 900/3400) = 1.360.
    result = p_delta(slender(length=5000, sway_x=True), load(900, 60))
    assert result.status == "pass"
    assert design_moments(result)[0] == pytest.approx(1.360 * 60, rel=1e-3)


@CODES
@pytest.mark.parametrize("framing", [{}, {"sway_x": True, "sway_y": True}, {"sway_x": True, "kx": 1.6}])
def test_a_slender_column_is_as_if_braced_and_needs_no_k_or_Q(code, framing):
    braced = verdict(slender(code), LOAD, code=code, methods="all")
    result = p_delta(slender(code, **framing), LOAD, code=code, methods="all")
    assert (result.status, result.utilisation) == (braced.status, pytest.approx(braced.utilisation))
    assert result.cases[0].methods.keys() == braced.cases[0].methods.keys()
    for key, method in braced.cases[0].methods.items():
        assert result.cases[0].methods[key].utilisation == pytest.approx(method.utilisation, nan_ok=True)


def test_aci_does_not_spare_a_sway_column_by_the_braced_limit():
    # ℓ/r = 3500/115.5 = 30, under the braced limit of 40. The minimum is 2500 × 27 mm, and Pc = 9251 kN.
    result = p_delta(slender(length=3500), load(2500, (10, -10), (10, -10)))
    assert max(map(abs, design_moments(result))) == pytest.approx(67.5 / (1 - 2500 / (0.75 * 9251)), rel=1e-3)


@CODES
@pytest.mark.parametrize("held", ["by k", "by a free end"])
def test_a_cantilever_still_has_its_sway_added(code, held):
    ends = {"flexibility_x" if code == EN else "psi_x": ("fixed", "free")}
    cantilever = slender(code, 3000, sway_x=True, Qx=0.1, **({"kx": 2.2} if held == "by k" else ends))
    result, first = (each(cantilever, load(900, (150, 0)), code=code) for each in (p_delta, verdict))
    assert result.utilisation == pytest.approx(first.utilisation)
    assert design_moments(result)[0] > 160
    assert "sway is added to Mx although" in said(result)


@CODES
def test_a_free_end_is_not_passed_as_held(code):
    ends = {"flexibility_x" if code == EN else "psi_x": ("fixed", "free")}
    assert p_delta(slender(code, 3000, **ends), load(900, (150, 0)), code=code).status == "not checked"


@pytest.mark.parametrize(("code", "own"), [(ACI, "1.4 times"), (EN, "imperfections"), (IS, "spectra")])
def test_what_the_pass_rests_on_is_a_condition(code, own):
    conditions = " ".join(p_delta(slender(code, 3000), LOAD, code=code).conditions)
    assert all(words in conditions for words in (own, "cracked stiffnesses", "hold each end"))
    assert "P-Δ" not in " ".join(verdict(slender(code, 3000), LOAD, code=code).conditions)


@CODES
def test_a_braced_frame_is_as_before(code):
    braced = slender(code, sway_x=False, sway_y=False, kx=0.8)
    result, first = (each(braced, LOAD, code=code) for each in (p_delta, verdict))
    assert (result.utilisation, result.conditions) == (first.utilisation, first.conditions)


def test_cells_that_only_add_sway_warn():
    result = p_delta(slender(length=3000, sway_x=True, kx=1.5, Qx=0.1), load(900, 60, sum_Pu=9000))
    assert "Qx, kx and Sum Pu are not used for sway, as Analysis is P-delta." in result.warnings


@CODES
def test_a_storey_that_is_given_as_unstable_is_not_passed(code):
    assert p_delta(slender(code, 3000, sway_x=True, Qx=1.2), LOAD, code=code).status == "not checked"
    assert "very flexible" in said(p_delta(slender(code, 3000, sway_x=True, Qx=0.3), LOAD, code=code))


def test_fire_needs_a_frame_that_is_said_to_be_braced():
    unsaid, braced = (slender(EN, 3000, fire=60, **more) for more in ({}, {"sway_x": False, "sway_y": False}))
    assert p_delta(unsaid, load(900, 10), code=EN).checks["fire"].status == "not checked"
    assert p_delta(braced, load(900, 10), code=EN).checks["fire"].status == "pass"


def test_only_p_delta_changes_the_fingerprint():
    blank, first, second = (
        verdict(slender(), LOAD, **each) for each in ({}, {"analysis": "first order"}, {"analysis": "P-Δ"})
    )
    assert blank.fingerprint == first.fingerprint != second.fingerprint


def test_spare_capacity_asks_for_another_analysis():
    found = colcalc.capacity(slender(length=3000), LOAD, analysis="P-delta")
    assert "Analyse the frame again" in " ".join(found.conditions)


def test_it_is_a_setting_on_project(tmp_path):
    rows, forces = [row(members="K", **{"Sway x": "yes"})], piece("L1/K", "U", 900, (60, -60))
    assert run_model(tmp_path, rows, forces)["K"].status == "not checked"
    assert run_model(tmp_path, rows, forces, {"Project": [["Analysis", "P-delta"]]})["K"].status == "pass"
