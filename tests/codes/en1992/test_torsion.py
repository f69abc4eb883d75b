"""6.3.2, worked by hand in N and mm. The square is 500 × 500, with a wall of 125, so Ak is 375 square."""

import math

import pytest

from tests.builders import EN, box, caged, circle, column, load, polygon, said, verdict, worked

AK, UK, FYD, LEG = 375**2, 1500, 500 / 1.15, math.pi * 25
NU_FCD, Z = 0.6 * (1 - 30 / 250) * 20, 0.9 * 437.5
FCTD = 0.7 * 0.3 * 30 ** (2 / 3) / 1.5


def post(spacing=100, **more):
    return column(caged(tie_spacing=spacing, code=EN, **more), 3000)


def values(*given, **options):
    return worked("torsion", *given, code=EN, **options)


def test_links_and_struts_share_one_angle_with_the_shear():
    found = values(post(), load(1000, Vy=300, T=70))
    links = 70e6 * 100 / (2 * AK * LEG * FYD) + 300e3 * 100 / (3 * LEG * FYD * Z)
    struts = 70e6 / (2 * NU_FCD * AK * 125) + 300e3 / (500 * Z * NU_FCD)
    cot = math.sqrt(links / struts - 1)
    assert 1 < cot < 2.5
    assert (found["U_link"], found["U_strut"]) == pytest.approx((links / cot, struts * (cot + 1 / cot)))
    assert found["A_sl,T"] == pytest.approx(70e6 * UK * cot / (2 * AK * FYD))


def test_the_angle_is_no_flatter_than_the_code_allows():
    assert values(post(200), load(1000, T=55))["cot θ_T"] == 2.5


def test_the_struts_are_steepened_where_the_bars_are_too_few():
    """At the best angle the torque takes a third of the bars, and at 45° a fifth."""
    found = values(post(), load(0, 260, T=60))
    assert found["A_sl,T"] == pytest.approx(60e6 * UK / (2 * AK * FYD))
    assert verdict(post(), load(0, 260, T=60), code=EN).status == "pass"


def test_a_small_square_cannot_take_200_kNm():
    small = column(caged(300, bar=20, along=(2, 2), tie=8, code=EN), 3000)
    most = NU_FCD * 184**2 * 116 / 1e6  # 41.5, with the wall twice the 58 mm to the bars
    assert ["6.3.2(4)" in said(verdict(small, load(800, T=n * most), code=EN)) for n in (0.99, 1.01)] == [False, True]
    assert verdict(small, load(800, T=200), code=EN).status == "fail"


def test_a_circle():
    found = values(column(circle(fc=30, fy=500), 3000), load(400, T=5))
    assert found["T_Rd,c"] == pytest.approx(2 * math.pi * 375**2 / 4 * 125 * FCTD)


def test_another_shape_needs_steel_from_a_quarter_of_its_cracking_torque():
    cracking = 2 * math.pi * 375**2 / 4 * 125 * FCTD / 1e6
    round_ = column(circle(fc=30, fy=500), 3000)
    results = [verdict(round_, load(400, T=share * cracking), code=EN) for share in (0.24, 0.26)]
    assert [(each.status, "carry torsion" in said(each)) for each in results] == [("pass", False), ("pass", True)]


def test_a_hollow_sections_wall_is_no_thicker_than_it_is_built():
    found = values(column(box(fc=30, fy=500), 3000), load(400, T=5))
    assert (found["t_ef"], found["A_k"]) == pytest.approx((200, 800**2))


def test_each_limb_of_an_l_is_its_own_tube():
    found = values(column(polygon(fc=30, fy=500), 1000), load(400, T=5))
    assert (found["t_ef,1"], found["A_k,1"]) == pytest.approx((120, 120 * 480))
    assert found["r_c"] == pytest.approx(found["T_Ed,1"] / (2 * 120 * 480 * 120 * FCTD))


@pytest.mark.parametrize(("post_", "clause"), [(post(260), "9.2.3(3)"), (post(along=(2, 2), bar=32), "9.2.3(4)")])
def test_detailing(post_, clause):
    """u/8 is 250; and the four bars are 368 apart."""
    assert [clause in said(verdict(post_, load(1000, T=T), code=EN)) for T in (20, 55)] == [False, True]


def test_a_torque_from_compatibility_needs_only_the_detailing():
    results = [verdict(post(s), load(1000, T=400), code=EN, torsion_from="compatibility") for s in (200, 260)]
    assert [each.status for each in results] == ["pass", "fail"]
    assert any("must stand without it" in text for text in results[0].conditions)
