import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import colcalc
from codes.methods.crosschecks import METHODS
from codes.verdict.governing import work_the_methods
from colcalc import StressBlockLaw, WarnerLaw, check
from colcalc.validation.clause_values import subject_of
from tests.builders import ACI, EN, IS, caged, circle, column, load, polygon, rectangle, said

BLOCK = StressBlockLaw(stress="29.75 MPa", beta1=0.8)
SQUARE = rectangle(500, 500)


def methods(post, case, **options):
    return check(post, case, **options).cases[0].methods


def nominal(section, ex=0, ey=0):
    return colcalc.section_capacity(section, P="1 kN", Mx=f"{ey} kN*mm", My=f"{ex} kN*mm", concrete_law=BLOCK).P.m_as(
        "kN"
    )


def test_the_reciprocal_load_takes_capacities_at_constant_eccentricity_and_an_uncapped_po():
    section = rectangle()
    Pn = 1 / (1 / nominal(section, ex=60) + 1 / nominal(section, ey=125) - 1 / nominal(section))
    found = methods(column(length=1000), load(2000, 250, 120))["bresler_reciprocal"]
    assert (found.utilisation, found.capacity.m_as("kN")) == pytest.approx((2000 / (0.65 * Pn), 0.65 * Pn))


@pytest.mark.parametrize("case", [load(2000, 300), load(300, 0, -300), load(5000, 5), load(0, 200)])
def test_section_methods_are_exact_for_uniaxial_bending(case):
    result = check(column(SQUARE, 1000), case)
    for key in ("bresler_contour", "ramamurthy"):
        assert result.cases[0].methods[key].utilisation == pytest.approx(result.utilisation, rel=2e-3)


def test_section_methods_take_the_magnified_demand():
    slender = check(column(SQUARE, 7000), load(1500, 200, 120)).cases[0]
    stub = methods(column(SQUARE, 1000), load(1500, slender.design.Mx.m, slender.design.My.m))
    for key in ("bresler_reciprocal", "bresler_contour", "ramamurthy"):
        assert slender.methods[key].utilisation == pytest.approx(stub[key].utilisation)


def test_the_two_analyses_take_phi_creep_and_the_minimum_moment():
    law = WarnerLaw(peak_stress="29.75 MPa", gamma1=4700 * math.sqrt(35) * 0.002 / 29.75, strain_limit=0.003)
    found = methods(column(length=9000), load(1000, sustained=0.5))
    for key, shape in (("nonlinear", "integrated"), ("warner", "cosine")):
        peak = colcalc.peak_loads(column(length=9000), ex="27 mm", concrete_law=law, creep=0.5, shape=shape)
        assert found[key].capacity.m_as("kN") == pytest.approx(0.65 * peak.m_as("kN"), rel=5e-4)


@pytest.mark.parametrize(
    ("case", "framing", "R"),
    [
        (load(2000, 150, 100), {}, 1.07 - 0.008 * 7200 / 120),
        (load(2000, (-150, 150), (-100, 100)), {}, 1.32 - 0.006 * 7200 / 120),
        (load(2000, 150, (-100, 100)), {}, 1.07 - 0.008 * 7200 / 180),
        (load(2000, (-150, 150), (-100, 100), Qy=0.1), {"sway_y": True, "ky": 1.25}, 1.07 - 0.008 * 9000 / 120),
    ],
)
def test_the_reduction_factor(case, framing, R):
    found = methods(column(length=7200, **framing), case)["aci_reduction_factor"]
    assert found.values["R"] == pytest.approx(R)
    assert found.utilisation == pytest.approx(2000 / (0.65 * R * nominal(rectangle(), 50, 75)))


def worked(post, case, key, **options):
    """A method's printed values by name, in N and mm; and its words. A name that stands twice has its last value."""
    (method,) = work_the_methods(check(post, case, methods=key, **options)._outcome)
    symbols = [each for line in method.lines for each in (*line.stated, line.result) if each is not None]
    return {each.name: float(each) for each in symbols}, " ".join(line.text for line in method.lines)


@pytest.mark.parametrize("code", [{"code": EN, "national_annex": "UK"}, {"code": IS}, {"code": ACI}], ids=str)
def test_the_form_of_r_does_not_go_by_the_size_of_the_moments(code):
    # The imperfection is 17.0 kN·m, and the minimum moments are 42 and 51 kN·m: all are passed on the way.
    post = column(caged(400, bar=16, along=(2, 2), tie=12, cover=30, fc=32, fy=500), 4225, kx=0.85, ky=0.85)
    sizes = (1, 16, 16.5, 17, 20, 25, 30, 40)
    cases = [load(1898, (-50.08, 100.2), (-size, 2 * size), name=str(size)) for size in sizes]
    found = [case.methods["aci_reduction_factor"] for case in check(post, cases, **code).cases]
    assert [each.values["R"] for each in found] == [1] * len(sizes)  # 1.32 − 0.006 × 4225/120 is above 1
    assert [each.utilisation for each in found] == sorted(each.utilisation for each in found)


@pytest.mark.parametrize("code", [ACI, EN, IS])
@pytest.mark.parametrize(
    ("My", "more", "framing", "form"),
    [
        ((-10, 20), {}, {}, "Second form: contraflexure"),
        ((10, 20), {}, {}, "First form: single curvature"),
        ((0, 20), {}, {}, "First form: no contraflexure"),
        ((-1e-9, 20), {}, {}, "First form: no contraflexure"),
        ((-10, 20), {"transverse_y": True}, {}, "First form (our choice): a transverse load"),
        ((-10, 20), {"My_mid": 15}, {}, "First form (our choice): a transverse load"),
        ((-10, 20), {"Qy": 0.01}, {"sway_y": True, "ky": 1}, "First form: it sways"),
    ],
)
def test_the_sheet_says_which_form_of_r_it_took(code, My, more, framing, form):
    post, case = column(length=7200, **framing), load(2500, (-50, 50), My, **more)
    values, words = worked(post, case, "aci_reduction_factor", code=code)
    assert form in words
    assert values["R_y"] == pytest.approx(1.32 - 0.006 * 60 if "Second" in form else 1.07 - 0.008 * 60)


@pytest.mark.parametrize("code", [ACI, EN, IS])
def test_an_envelope_takes_the_first_form_of_r(code):
    s = subject_of(column(length=7200), [load(2500, (-50, 50), (-10, 20))], code)
    s = replace(s, loads=replace(s.loads, is_envelope=np.array([True])), kept={})
    lines = METHODS["aci_reduction_factor"].lines(s)
    forms = [float(line.result) for line in lines if line.text == "First form (our choice): an envelope"]
    assert forms == pytest.approx([1.07 - 0.008 * 40, 1.07 - 0.008 * 60])


CORNERS = rectangle(bar=32, along=(2, 2))
FACE = 2 * math.pi * 16**2
SQUASH = 29.75 * (400 * 600 - 2 * FACE) + 420 * 2 * FACE


def by_hand(h, c):
    """N and M of `CORNERS` by ACI's block, with the depth h in the plane of bending and the neutral axis at c."""
    a = min(0.8 * c, h)
    forces = [(29.75 * 400 * 600 / h * a, a / 2)]
    forces += [(FACE * (max(-420, min(420, 600 * (c - d) / c)) - 29.75 * (d < a)), d) for d in (60, h - 60)]
    return sum(F for F, _ in forces), sum(F * (h / 2 - d) for F, d in forces)


def balanced(h):
    return by_hand(h, (h - 60) * 0.003 / 0.0051)[0]


def failure(h, eccentricity):
    """The load and the neutral-axis depth at which M = N × eccentricity(N)."""
    c = brentq(lambda c: by_hand(h, c)[1] - by_hand(h, c)[0] * eccentricity(by_hand(h, c)[0]), 80, 2 * h)
    return by_hand(h, c)[0], c


def assert_printed(values, expected, rel):
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=rel)


def test_the_reduction_factor_by_hand():
    values, _ = worked(column(CORNERS, 3600), load(1500, 0, (150, 180)), "aci_reduction_factor")
    (Pn, c), R = failure(400, lambda N: 120), 1.07 - 0.008 * 3600 / 120
    expected = {"R": R, "P_u/R": 1500e3 / R, "M_y/R": 180e6 / R, "P_n": Pn, "c": c, "P_b": balanced(400), "φ": 0.65}
    values["φ"] = values["the code's strength reduction factor φ"]
    assert_printed(values, expected | {"U": 1500e3 / R / (0.65 * Pn)}, 1e-6)


def test_r_counts_against_the_axial_cap():
    values, _ = worked(column(CORNERS, 2500), load(3000), "aci_reduction_factor")
    assert values["U"] == pytest.approx(3000e3 / (1.07 - 0.008 * 2500 / 120) / (0.65 * 0.8 * SQUASH))


def test_the_reciprocal_load_by_hand():
    values, _ = worked(column(CORNERS, 1000), load(2000, 250, 120), "bresler_reciprocal")
    Px, Py = failure(400, lambda N: 60)[0], failure(600, lambda N: 125)[0]
    Pi = 1 / (1 / Px + 1 / Py - 1 / SQUASH)
    expected = {"e_x": 60, "e_y": 125, "P_x": Px, "M_y": 60 * Px, "P_y": Py, "M_x": 125 * Py, "P_o": SQUASH}
    assert_printed(values, expected | {"P_i": Pi, "U": 2000e3 / (0.65 * Pi)}, 1e-6)


def test_the_load_contour_by_hand():
    values, _ = worked(column(CORNERS, 1000), load(2000, 250, 120), "bresler_contour")
    factor, P = values["λ"], values["λ"] * 2000e3
    Mx0, My0 = (by_hand(h, brentq(lambda c, h=h: by_hand(h, c)[0] - P, 80, h))[1] for h in (600, 400))
    assert_printed(values, {"M_x0": Mx0, "M_y0": My0, "U": 1 / (0.65 * factor)}, 1e-3)
    assert (factor * 250e6 / Mx0) ** values["α"] + (factor * 120e6 / My0) ** values["α"] == pytest.approx(1, rel=1e-3)


def test_okadas_method_by_hand_in_the_papers_own_form():
    values, _ = worked(column(CORNERS, 6000), load(1500, 120, 90), "okada")
    expected = {"e": 100, "N_uz": SQUASH}
    for along, h in (("y", 600), ("x", 400)):

        def K(N, h=h):
            return min((SQUASH - N) / (SQUASH - balanced(h)), 1)

        full = 6000**2 / 10 * (0.0051 - 6000 / (50000 * h)) / h
        N, _ = failure(h, lambda N, K=K, full=full: 100 + K(N) * full)
        expected |= {f"N_{along}": N, f"K_{along}": K(N), f"e_add,{along}": K(N) * full}
    ex0, ey0 = 100 + expected["e_add,x"], 100 + expected["e_add,y"]
    Mx0, My0, beta = expected["N_y"] * ey0, expected["N_x"] * ex0, math.atan(ey0 / ex0 * 80 / 60)
    A = 2 * My0 / Mx0 * math.tan(beta)
    Pr = Mx0 / (A * math.sin(beta)) * (math.sqrt(A**2 + 1) - 1) / math.hypot(0.6 * ex0, 0.8 * ey0)
    assert_printed(values, expected | {"P_r": Pr, "U": 1500e3 / (0.65 * Pr)}, 1e-3)


def test_okadas_additional_moment_is_worked_even_where_an_end_is_weaker():
    values, words = worked(column(CORNERS, 2400), load(1500, (-300, 300)), "okada")
    assert words.index("mid-length, as given (an end is weaker") < words.index("Each end is checked too")
    assert values["e_add,y"] > 0
    assert values["P_r"] == pytest.approx(failure(600, lambda N: 200)[0], rel=1e-3)


def test_the_reduction_factor_rises_where_tension_governs():
    # Balanced, with two layers that both yield: c = 540 × 0.003/0.0051.
    section = rectangle(along=(4, 2))
    balanced = 29.75 * (400 * 0.8 * 540 * 0.003 / 0.0051 - 4 * 490.874) / 1e3
    found = colcalc.aci_reduction_factor(column(section, 6000), ey="900 mm", concrete_law=BLOCK)
    assert found.values["R"] == pytest.approx(1 - (1 - 0.67) * nominal(section, ey=900) / balanced)


def test_okadas_uniaxial_load_satisfies_the_additional_moment():
    found = colcalc.okada(column(length=8000), ey="600 mm", concrete_law=BLOCK)
    final = 600 + 8000**2 / 10 * (0.0051 - 8000 / (50000 * 600)) / 600  # below balance, K = 1
    assert found.values["ey"].m_as("mm") == pytest.approx(final)
    assert found.load.m_as("kN") == pytest.approx(nominal(rectangle(), ey=final), rel=1e-3)


@pytest.mark.parametrize(("ends", "equivalent"), [((300, 600), 480), ((-600, 600), 240), ((600, -150), 300)])
def test_okada_takes_an_equivalent_eccentricity_and_checks_the_ends(ends, equivalent):
    for length in (4000, 14000):
        added = length**2 / 10 * (0.0051 - length / (50000 * 600)) / 600
        found = colcalc.okada(column(length=length), ey=tuple(f"{e} mm" for e in ends), concrete_law=BLOCK)
        assert found.load.m_as("kN") == pytest.approx(nominal(rectangle(), ey=max(equivalent + added, 600)), rel=1e-3)


def test_okada_serves_every_compressed_solid_rectangle():
    lopsided = polygon(
        [(0, 0), (400, 0), (400, 600), (0, 600)], [(60, 60), (200, 60), (340, 60), (60, 540), (340, 540)]
    )
    for post in (column(), column(length=25000), column(lopsided)):
        result = check(post, load(100, (100, 200), (30, -20)), methods="okada")
        assert result.cases[0].methods["okada"].utilisation > 0
        assert "beyond the paper&#39;s tests" in result.to_html()
    assert "beyond the paper" not in check(column(), load(1500, 200, 100), methods="okada").to_html()
    weaker = min(nominal(lopsided, ey=e) for e in (500, -500))
    found = colcalc.okada(column(lopsided, 50), ey="500 mm", concrete_law=BLOCK)
    assert found.load.m_as("kN") == pytest.approx(weaker, rel=2e-3)


@pytest.mark.parametrize(
    ("post", "case", "key", "reason"),
    [
        (column(), load(800, 100, 50), "bresler_reciprocal", "P < 0.1 fc Ag"),
        (column(polygon()), load(1500, 100), "bresler_contour", "symmetrical"),
        (column(), load(1500, 100), "ramamurthy", "square"),
        (column(rectangle(500, 500, 32, (2, 2))), load(1500, 100), "ramamurthy", "eight or more"),
        (column(circle()), load(1500, 100), "okada", "rectangles"),
        (column(), load(1500, (100, 200), 100), "warner", "equal eccentricities"),
        (column(length=12100), load(300, 100), "aci_reduction_factor", "up to 100"),
        (column(), load(-300, 100), "nonlinear", "not in compression"),
        (column(length=14000), load(4000, 100), "bresler_contour", "buckles"),
    ],
)
def test_each_method_says_when_it_does_not_apply(post, case, key, reason):
    result = check(post, case, methods=key)
    assert reason in result.cases[0].methods[key].not_applicable
    assert list(result.to_dict()["cases"][0]["methods"][key]) == ["not_applicable"]


def test_a_weaker_nonlinear_analysis_warns_but_leaves_the_verdict():
    # Just under the slenderness limit the code adds no moment, although the column does deflect.
    post = column(rectangle(400, 400, along=(3, 3)), 2500)
    results = [check(post, load(P, 0.08 * P), methods="nonlinear") for P in range(1800, 2800, 50)]
    warned = ["nonlinear analysis is above 1" in said(each) for each in results]
    assert warned == [each.status == "pass" and each.cases[0].methods["nonlinear"].utilisation > 1 for each in results]
    first = results[warned.index(True)]
    assert f"at {max(first.cases[0].methods['nonlinear'].utilisation, 1.001):.3f}" in said(first)
