"""Each branch of EN 1992-1-1, worked by hand. The usual column is 400 × 400 with 4 Ø25, C30 and B500."""

import math

import numpy as np
import pytest

import colcalc
from colcalc import Section
from colcalc.validation.clause_values import clause_values
from tests.builders import EN, circle, column, design_moments, load, materials, polygon, rectangle, said, verdict

STEEL, FCD, FYD = math.pi * 25**2, 20, 500 / 1.15
OMEGA, RADIUS = STEEL * FYD / (160000 * FCD), 400 / math.sqrt(12)


def square(**more):
    return rectangle(**{"b": 400, "h": 400, "along": (2, 2), "fc": 30, "fy": 500} | more)


def post(length=6000, section=None, **more):
    return column(section or square(), length, **{"creep": 1.0} | more)


def values(case, column=None, **options):
    return clause_values(column or post(), case, EN, **options)


def imperfection(N, length=6000, k=1):
    return N * min(max(2 / math.sqrt(length / 1000), 2 / 3), 1) / 200 * k * length / 2 / 1000


def second_order(N, l0=6000, c=10, creep=1.0):
    Kr = min((1 + OMEGA - N / 3200) / (1 + OMEGA - 0.4), 1)
    Kphi = max(1 + (0.35 + 30 / 200 - l0 / RADIUS / 150) * creep, 1)
    return N * Kr * Kphi * FYD / 200e3 / (0.45 * 340) * l0**2 / c / 1000


@pytest.mark.parametrize(
    ("options", "fcd"),
    [({}, 20), ({"national_annex": "UK"}, 17), ({"national_annex": "UK", "alpha_cc": 0.9, "gamma_c": 1.35}, 20)],
)
def test_annexes_and_overrides(options, fcd):
    found = colcalc.section_capacity(square(), P="1 kN", code=EN, **options)
    assert found.P.m_as("N") == pytest.approx(fcd * (160000 - STEEL) + 400 * STEEL)


def test_tension_uses_gamma_s():
    assert verdict(post(), load(-500), code=EN, gamma_s=1.0).utilisation == pytest.approx(500e3 / (500 * STEEL))


@pytest.mark.parametrize(
    ("fck", "peak", "limit", "n", "x"),
    [
        (30, 0.002, 0.0035, 2, 200),
        (30, 0.002, 0.0035, 2, 600),
        (70, 0.002 + 0.085e-3 * 20**0.53, 0.0026 + 0.035 * 0.2**4, 1.4 + 23.4 * 0.2**4, 200),
        (70, 0.002 + 0.085e-3 * 20**0.53, 0.0026 + 0.035 * 0.2**4, 1.4 + 23.4 * 0.2**4, 600),
        (90, 0.0026, 0.0026, 1.4, 200),
    ],
)
def test_section_strength_by_strips(fck, peak, limit, n, x):
    curvature = limit / x if x <= 400 else peak / (x - (1 - peak / limit) * 400)

    def concrete(depth):
        return fck / 1.5 * (1 - (1 - np.clip(curvature * (x - depth) / peak, 0, 1)) ** n)

    strips, bars = np.arange(0.05, 400, 0.1), np.array([60, 340])
    forces = np.append(
        concrete(strips) * 40, STEEL / 2 * (np.clip(200e3 * curvature * (x - bars), -FYD, FYD) - concrete(bars))
    )
    N, M = forces.sum(), forces @ (200 - np.append(strips, bars))
    assert colcalc.section_capacity(square(fc=fck), P=f"{N} N", Mx=f"{M} Nmm", code=EN).utilisation == pytest.approx(
        1, abs=2e-4
    )


@pytest.mark.parametrize(("depth", "e0"), [(400, 20), (900, 30)])
def test_the_minimum_eccentricity(depth, e0):
    assert values(load(1000), post(1000, square(h=depth)))["x.M_min"] == pytest.approx(1e6 * e0)
    assert sorted(design_moments(verdict(post(1000), load(1000), code=EN))) == pytest.approx([0, 20])


@pytest.mark.parametrize(
    ("framing", "factor"),
    [
        ({"kx": 0.85}, 0.85),
        ({"flexibility_x": (0.45, 0.9)}, 0.5 * math.sqrt(1.5 * (1 + 0.9 / 1.35))),
        ({"flexibility_x": "fixed"}, 0.5 * (1 + 0.1 / 0.55)),
        ({"flexibility_x": (2, 2), "sway_x": True}, math.sqrt(11)),
        ({"flexibility_x": ("fixed", "pinned"), "sway_x": True}, (1 + 0.1 / 1.1) * 2),
    ],
)
def test_effective_length(framing, factor):
    assert values(load(500), post(**framing))["ℓ_0x"] == pytest.approx(6000 * factor, rel=1e-5)


@pytest.mark.parametrize(("length", "alpha_h"), [(3000, 1), (6250, 0.8), (12000, 2 / 3)])
def test_the_imperfection(length, alpha_h):
    assert values(load(1000), post(length))["x.M_i"] == pytest.approx(1e6 * alpha_h / 200 * length / 2)
    assert values(load(1000), post(length), theta_0=1 / 400)["x.M_i"] == pytest.approx(1e6 * alpha_h / 400 * length / 2)


@pytest.mark.parametrize(
    ("case", "framing", "rm"),
    [
        (load(1000, (100, 100)), {}, 1),
        (load(1000, (-50, 100)), {}, (imperfection(1000) - 50) / (imperfection(1000) + 100)),
        (load(1000, (-5, 10)), {}, 1),
        (load(1000, (-50, 100), transverse_x=True), {}, 1),
        (load(1000, (-50, 100)), {"sway_x": True, "kx": 1}, 1),
    ],
)
def test_the_slenderness_limit(case, framing, rm):
    expected = 20 / 1.2 * math.sqrt(1 + 2 * OMEGA) * (1.7 - rm) / math.sqrt(1000 / 3200)
    assert values(case, post(**framing))["x.λ_lim"] == pytest.approx(expected)


def test_creep_defaults_to_the_value_behind_a_of_0_7():
    assert values(load(1000), post(creep=None))["A"] == pytest.approx(0.7, abs=1e-3)
    assert any("2.14" in text for text in verdict(post(creep=None), load(1000), code=EN).assumptions)


def test_a_short_column_has_the_imperfection_in_one_direction_or_both():
    case, extra = load(1000, 150, 60), imperfection(1000, 2000)
    assert design_moments(verdict(post(2000), case, code=EN)) == pytest.approx((150 + extra, 60))
    assert design_moments(verdict(post(2000), case, code=EN, imperfection="both directions")) == pytest.approx(
        (150 + extra, 60 + extra)
    )


@pytest.mark.parametrize(
    ("case", "first_order", "c"),
    [
        (load(1000, 80), 80, 8),
        (load(2000, 80), 80, 8),  # Kr below one
        (load(2000, (40, 80)), 0.6 * 80 + 0.4 * 40, 10),
        (load(2000, (40, 80), Mx_mid=110), 110, 8),
    ],
)
def test_nominal_curvature(case, first_order, c):
    N = case.P.m_as("kN")
    expected = first_order + imperfection(N) + second_order(N, c=c)
    assert values(case)["x.M_Edx"] / 1e6 == pytest.approx(expected)
    assert design_moments(verdict(post(), case, code=EN)) == pytest.approx((expected, second_order(N, c=10)))


@pytest.mark.parametrize("method", ["nominal curvature", "nominal stiffness", "general"])
@pytest.mark.parametrize(
    "case", [load(1500, 80, Mx_mid=0), load(1500, (-80, 80), transverse_x=True), load(1500, 0, Mx_mid=80)]
)
def test_a_transverse_load_is_as_bad_as_its_largest_moment_all_along(case, method):
    uniform, loaded = (
        verdict(post(), each, code=EN, second_order=method).utilisation for each in (load(1500, 80), case)
    )
    assert loaded == pytest.approx(uniform)


def test_the_equivalent_moment_has_a_floor_and_k_phi_has_too():
    found = values(load(1000, (-200, 200)), post(12000))
    assert found["x.K_φ"] == 1
    assert found["x.M_Edx"] / 1e6 == pytest.approx(0.4 * (200 + imperfection(1000, 12000)) + second_order(1000, 12000))


def test_an_unbraced_column_adds_m2_to_its_larger_end():
    result = verdict(post(3000, sway_x=True, kx=2, ky=0.7), load(1000, (80, 0), (30, -20)), code=EN)
    assert design_moments(result) == pytest.approx((80 + imperfection(1000, 3000, 2) + second_order(1000), 30))


def test_a_load_past_squash_gets_no_relief_from_a_negative_kr():
    assert values(load(5000, 50))["x.M_2"] == 0
    assert verdict(post(), load(5000, 50), code=EN).status == "fail"


def buckling_load(N, l0):
    Kc = math.sqrt(30 / 20) * min(N / 3200 * l0 / RADIUS / 170, 0.2) / 2
    return math.pi**2 * (Kc * 22000 * 3.8**0.3 / 1.2 * 400**4 / 12 + 200e3 * STEEL * 140**2) / l0**2 / 1e3


@pytest.mark.parametrize("N", [1000, 2200])  # k2 below its cap, and at it
def test_nominal_stiffness(N):
    expected = (80 + imperfection(N)) * (1 + math.pi**2 / 8 / (buckling_load(N, 6000) / N - 1))
    assert design_moments(verdict(post(), load(N, 80), code=EN, second_order="nominal stiffness")) == pytest.approx(
        (expected, 0)
    )


def test_nominal_stiffness_beyond_its_limits():
    assert buckling_load(1500, 12000) < 1500
    result = verdict(post(12000), load(1500, 80), code=EN, second_order="nominal stiffness")
    assert (result.status, result.clause, result.utilisation) == ("fail", "5.8.7.3(1)", math.inf)
    assert "0.2 % of steel" in said(
        verdict(post(section=square(bar=10)), load(1000, 80), code=EN, second_order="nominal stiffness")
    )


def test_the_general_method_against_a_column_deflection_curve():
    """An independent analysis: moment–curvature by strips, then shooting from mid-height."""
    N, length, creep = 1200e3, 7000, 1.0
    peak = 0.7 * 38**0.31 / 1000
    k = 1.05 * 22000 * 3.8**0.3 / 1.2 * peak / FCD
    y, curvatures = np.append(np.arange(-199, 200, 2.0), [-140, 140]), np.linspace(0, 3e-5, 600)[:, None]
    low, high = np.full_like(curvatures, -0.01), np.full_like(curvatures, 0.004)
    for _ in range(40):
        strain = (low + high) / 2 + curvatures * y
        eta = np.clip(strain / (peak * (1 + creep)), 0, k)
        stress = FCD * (k * eta - eta**2) / (1 + (k - 2) * eta)
        forces = np.hstack(
            [800 * stress[:, :-2], STEEL / 2 * (np.clip(200e3 * strain[:, -2:], -FYD, FYD) - stress[:, -2:])]
        )
        enough = forces.sum(axis=1, keepdims=True) > N
        low, high = np.where(enough, low, (low + high) / 2), np.where(enough, (low + high) / 2, high)
    rising = slice(0, np.argmax(forces @ y) + 1)
    arms, slopes = (forces @ y / N)[rising], 0
    offsets = arms.copy()
    for _ in range(500):
        bend = np.interp(offsets, arms, curvatures[rising, 0]) * length / 1000
        offsets, slopes = offsets - (slopes + bend / 2) * length / 1000, slopes + bend
    moment = N * offsets.max() / 1e6 - imperfection(1200, length)
    result = verdict(post(length, ky=0.5), load(1200, moment), code=EN, second_order="general", methods="nonlinear")
    assert result.cases[0].methods["nonlinear"].utilisation == pytest.approx(1, abs=3e-3)
    assert result.utilisation == pytest.approx(1, abs=0.01)


def test_the_general_method_lightens_a_slender_column_and_still_checks_its_ends():
    by_hand, general = (
        verdict(post(8000), load(1000, 40), code=EN, second_order=method) for method in ("nominal curvature", "general")
    )
    assert general.utilisation < by_hand.utilisation
    assert general.clause == "5.8.6"
    stub = [
        verdict(post(1000), load(3000), code=EN, second_order=method).utilisation
        for method in ("nominal curvature", "general")
    ]
    assert stub[1] == pytest.approx(stub[0])


@pytest.mark.parametrize(
    ("section", "share", "a"),
    [(square(), 0.05, 1), (square(), 0.4, 1.25), (square(), 0.85, 1.75), (circle(fc=30, fy=500), 0.4, 2)],
)
def test_expression_5_39(section, share, a):
    N = share * (section.area.m * FCD + section.steel_area.m * FYD) / 1e3
    result = verdict(post(100, section), load(N, 90, 80), code=EN)
    # A circle's is that of its weakest direction.
    contour = colcalc.moment_contour(section, P=f"{N} kN", points=1440 if section.diameter else 4, code=EN)
    resistance = np.hypot(contour.Mx.m_as("kN*m"), contour.My.m_as("kN*m")).min()
    expected = sum((moment / resistance) ** a for moment in design_moments(result))
    assert result.cases[0].beside["expression_5_39"] == pytest.approx(expected, rel=1e-4 if section.diameter else 1e-6)


def test_nominal_curvature_refuses_a_slender_unsymmetrical_section():
    lopsided = Section(
        diameter="500 mm",
        bars=[(f"{x} mm", f"{y} mm", "32 mm") for x, y in ((0, 180), (90, 150), (-90, 150), (0, -180))],
        **materials(30, 500),
    )
    for section in (polygon(fy=500), lopsided):
        result = verdict(post(9000, section), load(1000, 80), code=EN)
        assert (result.status, result.clause) == ("not checked", "5.8.8.3(1)")
    assert verdict(post(1500, polygon(fy=500)), load(1000, 80), code=EN).status == "pass"
    assert verdict(post(9000, circle(bars=7, fy=500)), load(1000, 80), code=EN).status == "pass"


@pytest.mark.parametrize(
    ("column", "text"),
    [
        (post(section=square(fc=95)), "3.1.2"),
        (post(section=square(fc=10)), "3.1.2"),
        (post(section=square(fy=300)), "3.2.2"),
        (post(sway_x=True), "5.8.3.2"),
        (post(psi_y=1), "5.8.3.2"),
    ],
)
def test_out_of_scope(column, text):
    result = verdict(column, load(500), code=EN)
    assert result.status == "not checked"
    assert text in said(result)


@pytest.mark.parametrize(
    ("section", "N", "options", "clause"),
    [
        (square(bar=10, along=(3, 3)), 100, {}, None),
        (square(bar=10, along=(3, 3)), 100, {"national_annex": "UK"}, "9.5.2(1)"),
        (square(bar=10), 100, {}, "9.5.2(2)"),  # 314 mm², under 0.002 × 160000
        (square(bar=12), 1960, {}, None),  # 452 mm² serves 452.4 × 434.8/0.1 = 1967 kN
        (square(bar=12), 1975, {}, "9.5.2(2)"),
        (square(bar=32, along=(3, 3)), 100, {}, "9.5.2(3)"),  # 4.02 %
        (square(bar=32, along=(3, 3)), 100, {"most_steel": 0.06}, None),
        (circle(400, 3, fy=500), 100, {}, "9.5.2(4)"),
        (
            polygon([(0, 0), (400, 0), (400, 400), (0, 400)], [(x, 200) for x in (60, 150, 250, 340)]),
            100,
            {},
            "9.5.2(4)",
        ),
        (square(along=(7, 2), h=600), 100, {}, "8.2(2)"),  # 21.7 clear, under the bar
        (square(bar=16, along=(9, 2)), 100, {}, "8.2(2)"),  # 19 clear
        (square(tie=6), 100, {}, "9.5.3(1)"),
        (square(tie=5, bar=16), 100, {}, "9.5.3(1)"),
        (square(bar=16, tie_spacing="321 mm"), 100, {}, "9.5.3(3)"),
        (square(b=300, tie_spacing="301 mm"), 100, {}, "9.5.3(3)"),
        (square(b=500, h=500, tie_spacing="401 mm"), 100, {}, "9.5.3(3)"),
        (square(tie_spacing="301 mm"), 100, {"link_spacing": "300 mm"}, "9.5.3(3)"),
    ],
)
def test_detailing(section, N, options, clause):
    result = verdict(post(1000, section), load(N), code=EN, **options)
    assert (result.status, result.clause) == (("fail", clause) if clause else ("pass", "6.1"))


def test_warnings_for_rules_that_are_not_applied():
    assert "rules for walls" in said(verdict(post(1000, square(b=200, h=1000)), load(100), code=EN))
    assert "C50/60" in said(verdict(post(1000, square(fc=60)), load(100), code=EN, national_annex="UK"))
