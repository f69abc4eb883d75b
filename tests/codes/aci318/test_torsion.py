"""22.7, worked by hand in N and mm. The square is 500 × 500, with its ties' centre line 410 square."""

import math

import pytest

from tests.builders import (
    both_ways,
    box,
    caged,
    chamfered,
    circle,
    column,
    load,
    polygon,
    ring_of_bars,
    said,
    verdict,
    worked,
)

ROOT, LEG, PHI = math.sqrt(35), math.pi * 25, 0.75
AOH, PH, D = 410**2, 1640, 437.5


def post(spacing=100, **more):
    return column(caged(tie_spacing=spacing, **more), 3000)


def torsion(*given, **options):
    return verdict(*given, **options).checks["torsion"]


def leg_needed(T, Aoh=AOH, spacing=100):
    return T * 1e6 * spacing / (2 * PHI * 0.85 * Aoh * 420)


def test_the_struts_the_outer_leg_and_the_bars():
    found = worked("torsion", post(), load(1000, Vy=400, T=50))
    vc, v = 0.17 * ROOT + 1e6 / (6 * 250000), 400e3 / (500 * D)
    for_shear = (400e3 / PHI - vc * 500 * D) * 100 / (420 * D * 3)
    assert found["U_strut"] == pytest.approx(math.hypot(v, 50e6 * PH / (1.7 * AOH**2)) / (PHI * (vc + 0.66 * ROOT)))
    assert found["U_tie"] == pytest.approx((leg_needed(50) + for_shear) / LEG)
    assert found["A_l"] == pytest.approx(leg_needed(50) / 100 * PH)


def test_a_small_torque_takes_the_least_longitudinal_steel():
    found = worked("torsion", post(), load(0, T=15))
    assert found["A_l"] == pytest.approx(0.42 * ROOT * 250000 / 420 - 0.175 * 500 / 420 * PH)


def test_bending_is_checked_again_on_the_bars_that_are_left():
    """Al is 911 mm², which is 24 % of the bars, rounded up."""
    case = load(0, 250, T=50)
    thinner = column(chamfered(0, bars=ring_of_bars(25 * math.sqrt(0.76))), 3000)
    result = verdict(post(), case)
    assert result.checks["torsion"].utilisation == pytest.approx(verdict(thinner, load(0, 250)).utilisation, rel=1e-4)
    assert (result.utilisation < 1, result.status, result.clause) == (True, "fail", "9.5.4.3")


def test_a_square_cannot_take_400_kNm_with_any_ties():
    most = PHI * (0.17 * ROOT + 1e6 / 1.5e6 + 0.66 * ROOT) * 1.7 * AOH**2 / PH / 1e6  # 122.5
    crushes = ["22.7.7.1" in said(verdict(post(), load(1000, T=share * most))) for share in (0.99, 1.01)]
    result = verdict(column(caged(), 3000), load(1000, both_ways(100), T=400))
    assert (crushes, result.status, result.governing_check) == ([False, True], "fail", "torsion")


def test_blank_ties_close_up_to_what_the_torque_needs():
    result = verdict(column(caged(), 3000), load(1000, T=50))
    assert 125 < 100 * LEG / leg_needed(50) < 150
    assert (result.status, result.ties.spacing.m_as("mm")) == ("pass", 125)
    assert any("135° hooks" in text for text in result.conditions)


@pytest.mark.parametrize(
    ("post_", "clause"),
    [
        (post(210), "9.7.6.3.3"),  # ph/8 is 205
        (post(bar=32, along=(2, 2)), "9.7.5.1"),  # the bars are 368 apart
        (column(caged(900, along=(5, 5), bar=32, tie_spacing=290, legs_along_b=2, legs_along_h=2), 3000), "9.6.4.2"),
    ],
)
def test_detailing(post_, clause):
    assert clause in said(verdict(post_, load(0, T=75 if clause == "9.6.4.2" else 15)))
    assert clause not in said(verdict(post_, load(0, T=1)))


def test_the_steel_counts_for_no_more_than_420():
    assert worked("torsion", post(fy=550), load(0, T=50))["A_t"] == pytest.approx(leg_needed(50))


def test_a_torque_from_compatibility_is_cut_to_the_cracking_torque():
    cracking = PHI * 0.33 * ROOT * 250000**2 / 2000 / 1e6
    found = worked("torsion", post(), load(0, T=400), torsion_from="compatibility")
    assert found["A_t"] == pytest.approx(leg_needed(cracking))
    result = verdict(post(), load(0, T=400), torsion_from="compatibility")
    assert result.status == "pass" and any("adjoining members" in text for text in result.conditions)


def test_a_circle():
    found = worked("torsion", column(circle(tie_spacing="100 mm"), 3000), load(0, Vx=30, Vy=40, T=30))
    Aoh, ph = math.pi * 410**2 / 4, math.pi * 410
    assert found["A_t"] == pytest.approx(leg_needed(30, Aoh))
    stress = math.hypot(50e3 / (500 * 400), 30e6 * ph / (1.7 * Aoh**2))
    assert found["U_strut"] == pytest.approx(stress / (PHI * 0.83 * ROOT))


def test_in_a_thin_wall_the_stresses_add():
    """The hoop is 915 square, so Aoh/ph is 229, and more than the wall."""
    found = worked("torsion", column(box(tie_spacing="100 mm"), 3000), load(0, Vy=200, T=200))
    assert found["U_strut"] * found["v_max"] == pytest.approx(200e3 / (400 * 940) + 200e6 / (1.7 * 915**2 * 200))


def test_the_limbs_of_an_l_share_the_torque():
    """Each 240 × 600 limb in turn keeps the corner, beside a stub of 240 × 360."""

    def stiffness(length):
        r = 240 / length
        return length * 240**3 * (1 / 3 - 0.21 * r * (1 - r**4 / 12))

    share = stiffness(600) / (stiffness(600) + stiffness(360))
    found = worked("torsion", column(polygon().replace(tie_spacing="100 mm"), 2000), load(0, T=20))
    assert [found[f"A_t,{n}"] for n in (1, 2)] == pytest.approx([leg_needed(20 * share, 155 * 515)] * 2, rel=1e-4)
    assert 0.5 < share < 1


def test_shear_both_ways_has_only_what_torsion_leaves_of_the_ties():
    Vn = (0.17 * ROOT * 500 + (LEG - leg_needed(20)) * 3 * 420 / 100) * D
    assert torsion(post(), load(0, Vx=300, Vy=300, T=20)).utilisation == pytest.approx(2 * 300e3 / (PHI * Vn) / 1.5)


def test_an_earthquakes_design_shear_shares_the_ties_with_the_torque():
    framed = column(caged(tie_spacing=100), 3000, frame="intermediate", sway_x=False)
    found = worked("seismic", framed, load(0, T=50))
    for_shear = max(found["x.V_e"] / PHI - 0.17 * ROOT * 500 * D, 0) * 100 / (420 * D * 3)
    assert for_shear > 0 and found["x.U_tie"] == pytest.approx((leg_needed(50) + for_shear) / LEG)


def test_without_ties_only_a_torque_below_the_threshold_passes():
    bare = column(chamfered(0, tie=None), 3000)
    assert [verdict(bare, load(500, T=T)).status for T in (1, 50)] == ["pass", "not checked"]
