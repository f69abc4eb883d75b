"""Each branch of ACI 318, worked by hand. The usual column is 400 × 600 with 12 Ø25, f'c 35 and fy 420."""

import math

import pytest

import colcalc
from codes.aci318.slenderness.sway import k_from_restraints
from colcalc import Concrete, Section, Steel
from colcalc.validation.clause_values import clause_values
from tests.builders import EN, circle, column, design_moments, load, polygon, rectangle, said, verdict

BAR = math.pi * 25**2 / 4
EC = 4700 * math.sqrt(35)
IG_X, IG_Y = 400 * 600**3 / 12, 600 * 400**3 / 12
ISE_X, ISE_Y = BAR * (8 * 240**2 + 4 * 80**2), BAR * (8 * 140**2 + 4 * (140 / 3) ** 2)
PO = (0.85 * 35 * (240000 - 12 * BAR) + 420 * 12 * BAR) / 1e3


def critical_load(Ig, Ise, length, beta=0.6):
    return math.pi**2 * (0.2 * EC * Ig + 200e3 * Ise) / (1 + beta) / length**2 / 1e3


def by_hand(c, fc=35, beta1=0.8, b=400, fy=420):
    """Pn [kN] and Mn [kN·m] with four bars 60 mm from each of two faces of a 600 mm depth."""
    a = beta1 * c
    P, M = 0.85 * fc * b * a, 0.85 * fc * b * a * (300 - a / 2)
    for depth in (60, 540):
        force = 4 * BAR * (max(-fy, min(fy, 600 * (c - depth) / c)) - 0.85 * fc * (depth < a))
        P, M = P + force, M + force * (300 - depth)
    return P / 1e3, M / 1e6


@pytest.mark.parametrize(("fc", "beta1"), [(25, 0.85), (28, 0.85), (42, 0.75), (55, 0.65), (70, 0.65)])
def test_the_depth_of_the_block(fc, beta1):
    result = verdict(column(rectangle(along=(4, 2), fc=fc), 1000), load(*by_hand(400, fc, beta1)))
    assert result.utilisation == pytest.approx(1 / 0.65)


@pytest.mark.parametrize(
    ("code", "strain", "transverse", "phi"),
    [
        ("ACI 318-19", 0.002, "tied", 0.65),
        ("ACI 318-19", 0.002, "spiral", 0.75),
        ("ACI 318-19", 0.0036, "tied", 0.65 + 0.25 * 0.0015 / 0.003),
        ("ACI 318-19", 0.0036, "spiral", 0.75 + 0.15 * 0.0015 / 0.003),
        ("ACI 318-19", 0.00505, "tied", 0.65 + 0.25 * 0.00295 / 0.003),
        ("ACI 318-19", 0.0052, "tied", 0.9),
        ("ACI 318-14", 0.0036, "tied", 0.65 + 0.25 * 0.0015 / 0.0029),
        ("ACI 318-14", 0.00505, "tied", 0.9),
        ("ACI 318-25", 0.002, "tied", 0.65),
        ("ACI 318-25", 0.02, "tied", 0.9),
    ],
)
def test_phi(code, strain, transverse, phi):
    post = column(rectangle(along=(4, 2), transverse=transverse), 1000)
    assert verdict(post, load(*by_hand(540 * 0.003 / (0.003 + strain))), code=code).utilisation == pytest.approx(
        1 / phi
    )


def test_318_25_limits_phi_above_a_tenth_of_fc_ag():
    (P, M), balanced = by_hand(190), by_hand(540 * 0.003 / 0.0051)[0]
    post, phi = column(rectangle(along=(4, 2)), 1000), 0.9 - 0.25 * (P - 840) / (balanced - 840)
    assert verdict(post, load(P, M), code="ACI 318-25").utilisation == pytest.approx(1 / phi)
    assert verdict(post, load(P, M), code="ACI 318-19").utilisation == pytest.approx(1 / 0.9)


def test_318_25_sets_no_limit_where_the_balanced_load_is_below_a_tenth():
    # Heavy steel on the tension face alone puts the balanced point in net tension.
    bars = [(x, y) for x in range(50, 351, 50) for y in (60, 130, 200)]
    post = column(polygon([(0, 0), (400, 0), (400, 600), (0, 600)], bars), 1000)
    newer, older = (verdict(post, load(-1500, 700), code=code).utilisation for code in ("ACI 318-25", "ACI 318-19"))
    assert newer == older


@pytest.mark.parametrize(
    ("section", "P", "strength"),
    [
        (rectangle(), 4000, 0.65 * 0.80 * PO),
        (rectangle(transverse="spiral"), 4000, 0.75 * 0.85 * PO),
        (rectangle(fy=690), 4000, 0.65 * 0.80 * (PO + (550 - 420) * 12 * BAR / 1e3)),
        (rectangle(), -1000, -0.9 * 420 * 12 * BAR / 1e3),
    ],
)
def test_axial_strength(section, P, strength):
    assert verdict(column(section, 1000), load(P)).utilisation == pytest.approx(P / strength)


def test_no_load_and_overload():
    assert verdict(column(), load(0)).utilisation == 0
    barely = verdict(column(length=1000), load(1.0001 * 0.52 * PO))
    assert (barely.status, barely.clause) == ("fail", "10.5.1.1")


@pytest.mark.parametrize(
    ("ends", "limit"),
    [((100, 100), 22), ((50, 100), 28), ((0, 100), 34), ((-25, 100), 37), ((100, -100), 40), ((0, 0), 22)],
)
def test_the_slenderness_limit_takes_acis_own_sign(ends, limit):
    assert clause_values(column(), load(2000, ends), "ACI 318-19")["x.limit"] == pytest.approx(limit)


def test_a_column_is_magnified_only_past_the_limit():
    length = 22 * 400 / math.sqrt(12)
    assert design_moments(verdict(column(length=length - 1), load(2000, 0, 100))) == pytest.approx((0, 100))
    delta = 1 / (1 - 2000 / (0.75 * critical_load(IG_Y, ISE_Y, length + 1)))
    assert design_moments(verdict(column(length=length + 1), load(2000, 0, 100))) == pytest.approx((0, 100 * delta))


def test_each_axis_is_magnified_by_its_own_k_and_cm():
    result = verdict(column(length=7000, ky=0.8), load(2000, (-200, -250), (120, 60), sustained=0.4))
    x = (0.6 + 0.4 * 0.8) / (1 - 2000 / (0.75 * critical_load(IG_X, ISE_X, 7000, 0.4)))
    y = (0.6 + 0.4 * 0.5) / (1 - 2000 / (0.75 * critical_load(IG_Y, ISE_Y, 5600, 0.4)))
    assert design_moments(result) == pytest.approx((-250 * x, 120 * y))


def test_cm_has_no_floor_but_the_magnifier_has():
    values = clause_values(column(length=9000), load(2000, (-250, 250)), "ACI 318-19")
    assert (values["x.C_m"], values["x.δ"]) == pytest.approx((0.2, 1))


def test_a_transverse_load_makes_cm_one():
    delta = 1 / (1 - 1500 / (0.75 * critical_load(IG_Y, ISE_Y, 3500)))
    post = column(length=3500)
    assert design_moments(verdict(post, load(1500, 0, (-100, 100), transverse_y=True))) == pytest.approx(
        (0, 100 * delta)
    )
    assert design_moments(verdict(post, load(1500, 0, (-100, -100), My_mid=140))) == pytest.approx((0, 140 * delta))
    assert design_moments(verdict(post, load(-300, 0, (20, 20), My_mid=140))) == pytest.approx((0, 140))


def test_the_minimum_moment_acts_about_one_axis_at_a_time_with_cm_of_one():
    post, case = column(length=5000), load(2000, (0, 0), (5, 10))
    values = clause_values(post, case, "ACI 318-19")
    x, y = (1 / (1 - 2000 / (0.75 * critical_load(*inertias, 5000))) for inertias in ((IG_X, ISE_X), (IG_Y, ISE_Y)))
    assert values["x.M_cx,min"] / 1e6 == pytest.approx(2000 * 0.033 * x)
    assert values["y.M_cy,min"] / 1e6 == pytest.approx(2000 * 0.027 * y)
    longer = 1 / (1 - 2000 / (0.75 * critical_load(IG_Y, ISE_Y, 8000)))
    assert design_moments(verdict(column(length=8000), case)) == pytest.approx((0, 54 * longer))


def test_the_inch_pound_constants():
    values = clause_values(column(), load(2000), "ACI 318-19", "US")
    assert values["x.M_2,min"] == pytest.approx(2e6 * (0.6 * 25.4 + 0.03 * 600))
    assert values["x.E_c"] == pytest.approx(57000 * math.sqrt(35 / 0.00689476) * 0.00689476, rel=1e-6)
    assert values["ε_ty"] == pytest.approx(420 / (29e6 * 0.00689476), rel=1e-6)
    P, M = by_hand(700, beta1=0.85 - 0.05 * (35 / 6.89476 - 4), fy=420)
    stiff = rectangle(along=(4, 2)).replace(steel=Steel(fy="420 MPa", Es="200 GPa"))
    assert colcalc.section_capacity(stiff, P=f"{P} kN", Mx=f"{M} kNm", code="ACI 318-19", units="US").P.m_as(
        "kN"
    ) == pytest.approx(P)


@pytest.mark.parametrize(
    ("choice", "moment", "rigidity"),
    [
        ("gross", 250, 0.4 * EC * IG_X),
        ("with bars", 250, 0.2 * EC * IG_X + 200e3 * ISE_X),
        ("detailed", 450, EC * IG_X * (0.8 + 25 * 12 * BAR / 240000) * (1 - 450 / 1200 - 1000 / PO)),
        ("detailed", 100, EC * IG_X * 0.875),
        ("detailed", 1000, EC * IG_X * 0.35),
    ],
)
def test_the_choice_of_ei(choice, moment, rigidity):
    assert clause_values(column(), load(2000, moment), "ACI 318-19", EI=choice)["x.EI_eff"] == pytest.approx(
        rigidity / 1.6
    )


@pytest.mark.parametrize(("code", "clause"), [("ACI 318-14", "6.2.6"), ("ACI 318-19", "6.2.5.3")])
@pytest.mark.parametrize("moment", [0, 100])
def test_the_limit_of_1_4(code, clause, moment):
    at_limit = 0.75 * critical_load(IG_Y, ISE_Y, 7000) * (1 - 1 / 1.4)
    below, above = (
        verdict(column(length=7000), load(share * at_limit, 0, moment), code=code) for share in (0.999, 1.001)
    )
    assert (below.status, above.status, above.clause) == ("pass", "fail", clause)
    assert above.utilisation < 1


def test_buckling_fails_without_a_number():
    result = colcalc.check(column(length=12000), load(1.001 * 0.75 * critical_load(IG_Y, ISE_Y, 12000), 50, 50))
    assert (result.status, result.clause, result.utilisation) == ("fail", "6.6.4.5.2", math.inf)
    assert result.to_dict()["utilisation"] is None
    assert result.cases[0].design.My is None


def test_an_l_section_buckles_about_its_minor_principal_axis():
    # Two rectangles about the centroid (232.5, 232.5): Ix = Iy, so the least is Ix − |Ixy|.
    Ix = 600 * 240**3 / 12 + 144000 * 112.5**2 + 240 * 360**3 / 12 + 86400 * 187.5**2
    Ixy = 144000 * 67.5 * -112.5 + 86400 * -112.5 * 187.5
    values = clause_values(column(polygon()), load(1500, 100), "ACI 318-19", EI="gross")
    assert min(values["x′.P_c"], values["y′.P_c"]) == pytest.approx(math.pi**2 * 0.4 * EC * (Ix + Ixy) / 1.6 / 6000**2)


@pytest.mark.parametrize(
    ("psi", "sway", "k"),
    [
        ((0, 0), False, 0.5),
        ((0, 1e6), False, 0.699),
        ((1e6, 1e6), False, 1),
        ((1, 1), False, 0.774),
        ((0, 0), True, 1),
        ((0, 1e6), True, 2),
        ((1, 1), True, 1.317),
    ],
)
def test_the_alignment_charts(psi, sway, k):
    assert k_from_restraints(*psi, sway) == pytest.approx(k, abs=1e-3)


def swaying(length=3000, **more):
    return column(length=length, sway_x=True, kx=1.5, ky=0.7, **more)


@pytest.mark.parametrize(
    ("storey", "delta"),
    [
        ({"Qx": 0.2}, 1.25),
        ({"Qx": 0}, 1),
        ({"sum_Pu": 15000, "sum_Pcx": 100000}, 1.25),
        ({"Qx": 0.05, "sum_Pu": 15000, "sum_Pcx": 100000}, 1.25),
        ({"Qx": 0.4, "sum_Pu": 30000, "sum_Pcx": 100000}, 1 / 0.6),
    ],
)
def test_the_sway_magnifier(storey, delta):
    result = verdict(swaying(), load(1500, (-80, 150), Mx_sway=(-90, 100), **storey))
    assert design_moments(result) == pytest.approx((150 + 100 * delta, 0))
    assert result.status == "pass"


def test_a_sway_column_is_then_checked_along_its_length_with_the_braced_k():
    delta = 1 / (1 - 1500 / (0.75 * critical_load(IG_X, ISE_X, 0.8 * 3500)))
    result = verdict(swaying(3500, kx_braced=0.8), load(1500, 150, Mx_sway=100, Qx=0.2))
    assert design_moments(result) == pytest.approx((275 * delta, 0))


def test_a_stocky_sway_column_is_not_magnified():
    assert design_moments(verdict(swaying(2500), load(1500, 150, Mx_sway=100, Qx=0.3))) == pytest.approx((250, 0))


def test_a_braced_axis_adds_its_sway_parts_unmagnified():
    result = verdict(column(length=2000, sway_x=False), load(1500, 150, Mx_sway=100, Qx=0.3))
    assert design_moments(result) == pytest.approx((250, 0))
    assert "above 0.05" in said(result)


def test_without_sway_parts_the_whole_moment_sways():
    result = verdict(swaying(Qx=0.2), load(1500, (-80, 200)))
    assert design_moments(result) == pytest.approx((250, 0))
    assert any("taken as sway" in text for text in result.assumptions)


@pytest.mark.parametrize(
    ("storey", "status", "text"),
    [
        ({}, "not checked", "δs for Mx is not known"),
        ({"Qx": 0.34}, "not checked", "above 1.5"),
        ({"Qx": 1.2}, "not checked", "above 1.5"),
        ({"sum_Pu": 76000, "sum_Pcx": 100000}, "fail", "storey buckles"),
        ({"Qx": 0.05, "sum_Pu": 76000, "sum_Pcx": 100000}, "fail", "storey buckles"),
        ({"sum_Pu": 15, "sum_Pcx": 100000}, "not checked", "less than this column's own P"),
        ({"Qx": 0.33}, "fail", "more than 1.4 times"),
    ],
)
def test_sway_beyond_its_limits(storey, status, text):
    result = colcalc.check(swaying(), load(1500, 0, Mx_sway=(-90, 100), **storey))
    assert result.status == status
    assert text in said(result)


@pytest.mark.parametrize(
    ("storey", "status"),
    [
        ({}, "not checked"),
        ({"Qx": 1.5}, "not checked"),
        ({"sum_Pu": 8e4, "sum_Pcx": 1e5}, "fail"),
        ({"Qx": 0.1}, "pass"),
    ],
)
def test_a_storey_must_be_stable_even_with_no_sway_moment(storey, status):
    assert [verdict(swaying(), load(1500, **sway, **storey)).status for sway in ({}, {"Mx_sway": 0})] == [status] * 2


@pytest.mark.parametrize("code", ["ACI 318-19", EN])
@pytest.mark.parametrize(
    "data", [{"Mx_sway": 100}, {"Qx": 0.3}, {"sum_Pu": 3e4, "sum_Pcx": 2e4}, {"transverse_y": True}]
)
def test_sway_data_without_the_flag_or_a_transverse_load_without_a_moment_is_not_checked(code, data):
    assert verdict(column(length=2000), load(1500, 50, **data), code=code).status == "not checked"


def test_a_bar_inside_the_stated_cover_is_warned_of():
    assert "nearer a face" in said(verdict(column(polygon().replace(cover="50 mm"), 1000), load(100)))


@pytest.mark.parametrize(
    ("post", "code", "text"),
    [
        (column(rectangle(fc=16)), "ACI 318-19", "19.2.1.1"),
        (column(rectangle(fy=600)), "ACI 318-14", "20.2.2.4"),
        (column(rectangle(fy=700)), "ACI 318-25", "20.2.2.4"),
        (column(sway_y=True), "ACI 318-19", "ky is not known"),
        (column(flexibility_x=0.5), "ACI 318-19", "kx is not known"),
    ],
)
def test_out_of_scope(post, code, text):
    result = verdict(post, load(1000, 100), code=code)
    assert (result.status, result.utilisation) == ("not checked", None)
    assert text in said(result)


# For Ø500 with 40 cover: ρs = 0.45 (500²/420² − 1) 35/420 = 0.015646, so a Ø10 spiral may have
# a pitch of 78.54 π 410/(0.015646 × 138544) = 46.7 mm.
@pytest.mark.parametrize(
    ("section", "clause"),
    [
        (rectangle(bar=16), None),  # 2413 mm², 1.005 %
        (rectangle(bar=11.3), None),  # 0.501 %, on a reduced area
        (rectangle(bar=11.2), "10.6.1.1"),
        (rectangle(300, 300, 40, (3, 2), tie=13), "10.6.1.1"),  # 8.4 %
        (circle(300, 3), "10.7.3.1"),
        (circle(400, 5, transverse="spiral"), "10.7.3.1"),
        (rectangle(380, along=(5, 2)), None),  # 65 centres, 40 clear
        (rectangle(379, along=(5, 2)), "25.2.3"),
        (rectangle(430, bar=32, along=(5, 2)), "25.2.3"),  # 45.5 clear, under 1.5 × 32
        (rectangle(tie=8), "25.7.2.2"),
        (rectangle(bar=32), None),
        (rectangle(bar=36, tie=12), "25.7.2.2"),
        (rectangle(bar=20, tie_spacing="321 mm"), "25.7.2.1"),  # 16 × 20
        (rectangle(600, bar=32, tie_spacing="481 mm"), "25.7.2.1"),  # 48 × 10
        (rectangle(350, tie_spacing="351 mm"), "25.7.2.1"),  # the least side
        (rectangle(350, tie_spacing="350 mm"), None),
        (circle(transverse="spiral", tie_spacing="46 mm"), None),
        (circle(transverse="spiral", tie_spacing="47 mm"), "25.7.3.1, 25.7.3.3"),
        (circle(transverse="spiral", tie=20, tie_spacing="96 mm"), "25.7.3.1, 25.7.3.3"),  # 76 clear
        (circle(transverse="spiral", tie_spacing="34 mm"), "25.7.3.1"),
        (circle(transverse="spiral", fc=60), "25.7.3.1"),  # no pitch can give both the ratio and 25 clear
        (circle(transverse="spiral", tie=9), "25.7.3.2"),
        (rectangle(transverse="spiral"), "25.7.3"),
    ],
)
def test_detailing(section, clause):
    result = verdict(column(section, 1000), load(100, 10))
    assert (result.status, result.clause) == (("fail", clause) if clause else ("pass", "10.5.1.1"))


def test_ties_in_inch_pound_sizes():
    def status(bar, tie):
        strengths = {"concrete": Concrete(fc="4 ksi"), "steel": Steel(fy="Grade 60")}
        section = Section.rectangle(
            b="18 in", h="18 in", cover="1.5 in", tie=tie, bar=bar, bars_along_b=2, bars_along_h=2, **strengths
        )
        return verdict(column(section, 1000), load(100), units="US").status

    assert [status("#10", "#3"), status("#11", "#3"), status("#11", "#4")] == ["pass", "fail", "pass"]


def test_missing_ties_are_a_condition_and_a_missing_spiral_is_not_checked():
    bare = polygon().replace(tie=None)
    assert "No Tie is given" in verdict(column(bare, 1000), load(100)).conditions[0]
    assert verdict(column(bare.replace(transverse="spiral"), 1000), load(100)).status == "not checked"
