"""41, worked by hand in N and mm. The square is 500 × 500, with its corner bars 375 apart."""

import math

import pytest

from tests.builders import IS, both_ways, box, caged, circle, column, load, polygon, said, verdict, worked

D, FYD, LEG = 437.5, 0.87 * 415, math.pi * 25
TAU_C = 0.49 + 0.08 * (100 * 3 * math.pi * 12.5**2 / (500 * D) - 0.5) / 0.25  # Table 19, M25


def post(spacing=100, **more):
    return column(caged(tie_spacing=spacing, code=IS, **more), 3000)


def values(*given):
    return worked("torsion", *given, code=IS)


def test_the_equivalent_shear_and_the_ties():
    found = values(post(), load(0, Vy=150, T=40))
    stress = (150e3 + 1.6 * 40e6 / 500) / (500 * D)
    assert found["U_strut"] == pytest.approx(stress / 3.1)
    assert found["U_tie"] == pytest.approx((40e6 / (2 * 375**2) + 150e3 / (2.5 * 375 * 3)) * 100 / (FYD * LEG))
    assert found["U_legy"] == pytest.approx((stress - TAU_C) * 500 * 100 / (FYD * 3 * LEG))


def test_the_equivalent_moment_is_added_about_each_axis_in_turn():
    oblong = column(caged(400, 600, tie_spacing=100, code=IS), 1000)
    Mt = 40 * (1 + 600 / 400) / 1.7, 40 * (1 + 400 / 600) / 1.7
    by_hand = verdict(oblong, load(0, 250 + Mt[0], 30), load(0, 250, 30 + Mt[1], name="2"), code=IS).utilisation
    assert verdict(oblong, load(0, 250, 30, T=40), code=IS).checks["torsion"].utilisation == pytest.approx(by_hand)


def test_no_steel_is_needed_within_the_concretes_strength():
    of_shear = 50e3 / (500 * D) / (1 + 3 * 500e3 / (250000 * 25))
    most = (TAU_C - of_shear) * 500**2 * D / 1.6 / 1e6
    results = [verdict(post(), load(500, Vy=50, T=share * most), code=IS) for share in (0.99, 1.01)]
    assert [(each.status, "carry torsion" in said(each)) for each in results] == [("pass", False), ("pass", True)]


def test_the_trace_that_an_analysis_leaves_passes_with_nothing_said():
    small = column(caged(230, 450, bar=16, along=(2, 3), tie=8, code=IS), 3000)
    result = verdict(small, load(600, both_ways(30), T=0.35), code=IS)
    assert (result.status, result.checks["torsion"].status, result.messages) == ("pass", "pass", ())


def test_a_small_square_cannot_take_200_kNm():
    small = column(caged(300, bar=20, along=(2, 2), tie=8, code=IS), 3000)
    assert values(small, load(800, T=200))["τ_ve"] == pytest.approx(1.6 * 200e6 / (300**2 * 242))  # 14.7
    assert verdict(small, load(800, T=200), code=IS).status == "fail"


@pytest.mark.parametrize(
    ("section", "stress"),
    [(circle(fc=25, fy=500), 1 / (2 * math.pi * 375**2 / 4 * 125)), (box(fc=25, fy=500), 1 / (2 * 800**2 * 200))],
)
def test_another_shape_has_the_stress_of_a_tube(section, stress):
    assert values(column(section, 3000), load(0, T=10))["τ_tube"] == pytest.approx(10e6 * stress)


def test_a_limb_is_a_rectangle():
    found = values(column(polygon(fc=25, fy=500), 1000), load(0, T=10))
    assert found["τ_tube,1"] == pytest.approx(1.6 * found["T_u,1"] / (240**2 * 540))


def test_the_ties_are_no_wider_apart_than_a_quarter_of_their_two_sides():
    assert ["26.5.1.7: The ties are too far" in said(verdict(post(s), load(0, T=40), code=IS)) for s in (205, 206)] == [
        False,
        True,
    ]


def test_a_torque_from_compatibility_is_left_on_a_condition():
    result = verdict(post(), load(500, T=400), code=IS, torsion_from="compatibility")
    assert result.status == "pass" and any("no torsional stiffness" in text for text in result.conditions)
