"""Chapter 18, worked by hand. The moments are checked against a layer-by-layer sum written here."""

import numpy as np
import pytest

from tests.builders import EN, box, circle, column, load, polygon, rectangle, said, verdict, worked

LEG, ROOT = 132.732, 35**0.5  # of a 13 mm hoop
LIGHT = load(1500, (-50, 50), seismic=True)


def square(spacing=125, end=100, legs=4, **more):
    """600 × 600 with twelve 25 mm bars 160 mm apart; the core is 531 mm square."""
    ties = {"tie_spacing": spacing and f"{spacing} mm", "end_tie_spacing": end and f"{end} mm"}
    return rectangle(**{"b": 600, "tie": 13, "legs_along_b": legs, "legs_along_h": legs} | ties | more)


def framed(section=None, frame="special", length=3300, **more):
    return column(section or square(), length, frame=frame, sway_x=False, **more)


def moment_by_layers(P, fy):
    """For the square, in N and mm."""
    depths, areas, c = (
        np.array([60, 220, 380, 540]),
        490.874 * np.array([4, 2, 2, 4]),
        np.arange(20, 900, 0.01)[:, None],
    )
    bars = areas * (np.clip(600 * (c - depths) / c, -fy, fy) - 29.75 * (depths < 0.8 * c))
    block = np.minimum(0.8 * c[:, 0], 600)
    forces = 29.75 * 600 * block + bars.sum(axis=1)
    return np.interp(P, np.maximum.accumulate(forces), 29.75 * 600 * block * (300 - block / 2) + bars @ (300 - depths))


def test_the_probable_moment_is_the_peak_within_the_range_not_at_its_ends():
    found = worked("seismic", framed(), load(1000), load(7000, name="2"))
    peak = moment_by_layers(np.linspace(1e6, 7e6, 3000), 525).max()
    assert found["x.M_pr"] == pytest.approx(peak, rel=1e-3)
    assert peak > 1.1 * moment_by_layers([1e6, 7e6], 525).max()
    assert found["x.V_e"] == pytest.approx(2 * peak / 3300, rel=1e-3)
    assert found["x.M_nc"] == pytest.approx(moment_by_layers([1e6, 7e6], 420).min(), rel=1e-4)


def test_only_the_seismic_cases_set_the_range():
    found = worked("seismic", framed(), load(5000, name="gravity"), LIGHT)
    assert (found["P_u,min"], found["P_u,max"]) == (1.5e6, 1.5e6)
    unmarked = verdict(framed(), load(1500))
    assert any("taken to include earthquake" in text for text in unmarked.assumptions)
    assert verdict(framed(), load(1500, seismic=False)).status == "not checked"


@pytest.mark.parametrize("cell", [{}, {"frame": "none"}])
def test_a_frame_of_none_is_not_called_blank(cell):
    words = said(verdict(column(length=2000, **cell), LIGHT))
    assert "the column has no Frame" in words and "Frame is blank" not in words


def test_the_beams_cap_the_shear_but_never_below_the_analysis():
    Mpr = moment_by_layers(1.5e6, 525)

    def shear(case=LIGHT, **beams):
        return worked("seismic", framed(**beams), case)["x.V_e"] * 3300

    assert shear(beams_Mpr_x="600 kN*m") == pytest.approx(2 * 600e6)
    assert shear(beams_Mn_x="600 kN*m", joint_share=0.5) == pytest.approx(2 * 0.5 * 1.25 * 600e6)
    assert shear(beams_Mpr_x=("0 kN*m", "600 kN*m")) == pytest.approx(Mpr + 600e6, rel=1e-4)
    assert shear(beams_Mpr_x="6000 kN*m") == pytest.approx(2 * Mpr, rel=1e-4)
    assert shear(load(1500, Vy=400), beams_Mpr_x="600 kN*m") == pytest.approx(400e3 * 3300)


def test_under_light_load_the_concrete_carries_no_shear_in_the_end_zones():
    # Ag f'c/20 = 630 kN
    found = worked("seismic", framed(), load(629), load(1500, name="2"))
    assert found["x.U_Mx,end"] == pytest.approx(found["x.V_e"] / (0.75 * 4 * LEG * 420 * 540 / 100), rel=1e-5)
    Vc = (0.17 * ROOT + 629e3 / (6 * 360000)) * 600 * 540
    assert found["x.U_Mx,mid"] == pytest.approx(found["x.V_e"] / (0.75 * (Vc + 4 * LEG * 420 * 540 / 125)), rel=1e-5)
    assert "x.U_Mx,end" not in worked("seismic", framed(), load(630))


def test_phi_is_0_6_where_shear_comes_before_bending():
    found = worked("seismic", framed(length=1100, beams_Mpr_x="200 kN*m"), LIGHT)
    strength = (0.17 * ROOT + 1.5e6 / (6 * 360000)) * 324000 + 4 * LEG * 420 * 540 / 125
    assert strength < 2 * moment_by_layers(1.5e6, 420) / 1100
    assert found["x.U_Mx,mid"] == pytest.approx(400e6 / 1100 / (0.6 * strength), rel=1e-5)


@pytest.mark.parametrize(("year", "fyt"), [(14, 420), (19, 550)])
def test_special_hoops_may_be_grade_80_in_shear_from_2019(year, fyt):
    found = worked("seismic", framed(square(150, fyt="690 MPa")), LIGHT, code=f"ACI 318-{year}")
    assert found["x.V_s"] == pytest.approx(4 * LEG * fyt * 540 / 150, rel=1e-5)


def test_strong_column_and_weak_beam():
    Mnc = moment_by_layers(1.5e6, 420) / 1e6

    def result(times, **more):
        return verdict(framed(beams_Mn_x=f"{times * Mnc / 1.2} kN*m", beams_Mn_y="0 kN*m", **more), LIGHT)

    assert [result(times).status for times in (0.99, 1.01, 2.01)] == ["pass", "not checked", "fail"]
    assert [result(times, joint_share=0.5).status for times in (1.99, 2.01)] == ["pass", "fail"]
    assert result(2.01, joint_share=0.5).checks["seismic"].utilisation == pytest.approx(1.005, rel=1e-4)
    found = worked("seismic", framed(), LIGHT)
    assert [found["x.ΣM_nb,1"], found["x.ΣM_nb,2"]] == pytest.approx([Mnc * 1e6 / 1.2, Mnc * 2e6 / 1.2], rel=1e-4)
    assert "Beams Mn x is blank" in said(verdict(framed(), LIGHT))


@pytest.mark.parametrize(("year", "P", "status"), [(19, 1259, "pass"), (19, 1261, "fail"), (14, 1259, "fail")])
def test_a_light_roof_column_is_spared_from_2019(year, P, status):
    roof = framed(beams_Mn_x=("0 kN*m", "3000 kN*m"), joint_share=1)
    result = verdict(roof, load(P), code=f"ACI 318-{year}")
    assert (result.status, "no column may stand above" in " ".join(result.conditions)) == (status, status == "pass")


def test_confinement():
    found = worked("seismic", framed(), load(5000))
    a, c = 0.3 * (360000 / 531**2 - 1) * 35 / 420, 0.2 * 1 * 1.2 * 5e6 / (420 * 531**2)
    assert [found[name] for name in ("ρ_a", "ρ_b", "ρ_c")] == pytest.approx([a, 0.0075, c])
    assert found["U_sh,b"] == pytest.approx(c / (4 * LEG / (100 * 531)), rel=1e-5)
    assert "ρ_c" not in worked("seismic", framed(), load(3780))


def test_each_direction_is_confined_by_the_legs_that_cross_it():
    section = rectangle(400, 800, along=(3, 6), tie=13, end_tie_spacing="100 mm", legs_along_b=6, legs_along_h=3)
    found = worked("seismic", framed(section), LIGHT)
    assert [found["ρ_sh,b"], found["ρ_sh,h"]] == pytest.approx([6 * LEG / 73100, 3 * LEG / 33100], rel=1e-5)


def test_a_spiral_in_strong_concrete():
    section = circle(700, 12, fc=80, tie=16, transverse="spiral", fyt="550 MPa", tie_spacing="45 mm")
    found = worked("seismic", framed(section, length=4500), load(12000))
    names, expected = ("k_f", "ρ_d", "ρ_e", "ρ_f", "ℓ_o"), [1.0571, 0.017981, 0.017455, 0.026739, 750]
    assert [found[name] for name in names] == pytest.approx(expected, rel=1e-4)
    assert found["ρ_s"] == pytest.approx(4 * 201.062 * 604 / (620**2 * 45), rel=1e-5)


@pytest.mark.parametrize(
    ("post", "P", "clause"),
    [
        (framed(), 1500, None),
        (framed(square(fc=20)), 1000, "18.2.5.1"),
        (framed(square(fy=560), length=5000), 1500, "18.2.6.1"),
        (framed(square(None, None, None, b=290, along=(2, 4))), 500, "18.7.2.1"),
        (framed(square(None, None, None, b=300, h=800, along=(2, 5))), 500, "18.7.2.1"),
        (framed(square(100, bar=19)), 1500, "18.7.4.1"),
        (framed(square(None, None, None, b=400, h=400, bar=32, along=(4, 4)), length=4500), 500, "18.7.4.1"),
        (framed(circle(bars=5, tie=13)), 500, "18.7.4.2"),
        (framed(length=1600, beams_Mpr_x="1 kN*m", beams_Mpr_y="1 kN*m"), 1500, "18.7.4.3"),  # 2.5 × 645.4 = 1613
        (framed(square(100, 50, legs=2)), 1500, "18.7.5.2(e)"),  # 480 apart
        (framed(square(100, 50, legs=3)), 3781, "18.7.5.2(f)"),
        (framed(square(151)), 1500, "18.7.5.5"),
        (framed(square(130, fy=550), length=5000), 1500, "18.7.5.5"),  # 5 × 25
        (framed(square(125, 111, legs=3, tie=16)), 1500, "18.7.5.3"),  # so = 100 + (350 − 320)/3
        (framed(square(150, 133)), 1500, None),  # 4 × 132.7/(531 × 0.0075) = 133.3
        (framed(square(150, 134)), 1500, "Table 18.7.5.4"),
    ],
)
def test_the_limits_of_a_special_frame(post, P, clause):
    check = verdict(post, load(P)).checks["seismic"]
    assert (check.status, check.clause) == (("fail", clause) if clause else ("pass", "18.7"))


def test_the_bond_rule_by_edition():
    # Ktr = 40 × 132.7/125 = 42.5, which is above 1.2 db.
    short = framed(length=1600, beams_Mpr_x="1 kN*m", beams_Mpr_y="1 kN*m")
    statuses = [verdict(short, LIGHT, code=f"ACI 318-{year}").checks["seismic"].status for year in (14, 19, 25)]
    assert statuses == ["pass", "fail", "pass"]
    assert "middle half" in said(verdict(short, LIGHT))


def test_blank_hoops_are_chosen_and_then_pass_as_given():
    ties = verdict(framed(square(None, None, None)), load(5000)).ties
    # Every bar is held, and (c) allows 4 × 132.7/(531 × 0.01013) = 98.7 mm.
    lengths = [each.m_as("mm") for each in (ties.spacing, ties.end_spacing, ties.end_length, ties.lap_spacing)]
    assert (ties.legs_along_b, ties.legs_along_h, lengths) == (4, 4, [150, 95, 600, 95])
    assert verdict(framed(square(150, 95)), load(5000)).status == "pass"


def test_an_ordinary_frame_needs_capacity_shear_only_if_short():
    assert verdict(framed(frame="ordinary", length=3001), LIGHT).checks["seismic"].utilisation is None
    short, Mn = framed(frame="ordinary", length=3000), moment_by_layers(1.5e6, 420)
    assert worked("seismic", short, LIGHT)["x.V_e"] == pytest.approx(2 * Mn / 3000, rel=1e-4)
    found = worked("seismic", short, LIGHT, overstrength=3)
    assert [found["x.V_e"], found["y.V_e"]] == pytest.approx([3 * 100e6 / 3000, 2 * Mn / 3000], rel=1e-4)


@pytest.mark.parametrize(
    ("year", "section", "end", "middle"),
    [
        (19, square(None, None), 200, 250),
        (19, square(None, None, fy=550), 150, 250),
        (19, square(None, None, bar=20), 150, 250),
        (14, square(None, None, bar=32), 250, 250),
    ],
)
def test_an_intermediate_frame(year, section, end, middle):
    result = verdict(framed(section, "intermediate", 6000), LIGHT, code=f"ACI 318-{year}")
    lengths = [each.m_as("mm") for each in (result.ties.end_spacing, result.ties.spacing, result.ties.end_length)]
    assert (result.status, lengths) == ("pass", [end, middle, 1000])


def test_a_gravity_column():
    # 0.35 Po = 0.35 × (29.75 × 354110 + 420 × 5890) = 4553 kN
    loose = square(150, 150)
    assert verdict(framed(loose, "gravity"), LIGHT).clause == "Table 18.7.5.4"
    within = framed(loose, "gravity", drift_forces=True)
    assert (verdict(within, LIGHT).status, verdict(within, LIGHT, code="ACI 318-14").status) == ("pass", "fail")
    assert "U_sh,b" not in worked("seismic", within, LIGHT, load(4550, name="2"))
    assert worked("seismic", within, LIGHT, load(4556, name="2"))["U_sh,b"] == pytest.approx(
        0.00375 * 150 * 531 / (4 * LEG), rel=1e-5
    )
    assert verdict(framed(square(151, 150), "gravity", drift_forces=True), LIGHT).clause == "18.14.3.2"


@pytest.mark.parametrize("section", [polygon(), box()])
def test_other_shapes_are_not_checked(section):
    result = verdict(framed(section, length=2000), LIGHT)
    assert (result.status, "solid sections" in said(result)) == ("not checked", True)


def test_a_frame_under_another_code_is_not_checked():
    result = verdict(framed(square(fy=500)), LIGHT, code=EN)
    assert (result.status, "Frame may be DCM, not special" in said(result)) == ("not checked", True)
    assert verdict(framed(square(fy=500), "none"), load(1500), code=EN).status == "pass"


def test_a_moment_frame_that_says_nothing_of_sway_is_questioned():
    assert "usually sways" in said(verdict(column(square(), 3300, frame="special"), LIGHT))


def test_a_blank_case_beside_marked_ones_is_not_left_out_in_silence():
    assert "Seismic is blank for heavy" in said(verdict(framed(), LIGHT, load(5500, name="heavy")))
    assert "Seismic is blank" not in said(verdict(framed(), LIGHT, load(5500, name="heavy", seismic=False)))


def test_a_shorter_length_one_way_moves_the_hinges():
    assert verdict(framed(length=6000, length_y="3 m"), LIGHT).status == "not checked"
    assert verdict(framed(length_y="3.1 m"), LIGHT).ties.end_length.m_as("mm") == 800
    # 1350 − 600 is less than the lap, 1.3 × 645.4.
    assert verdict(framed(length_y="2.7 m"), LIGHT).ties.splice == "coupler"


def test_closer_hoops_that_earn_the_better_phi_are_found():
    section = rectangle(600, 900, along=(3, 6), fc=28)
    result = verdict(framed(section, length=2200, beams_Mn_y="500 kN*m", joint_share=0.5), load(2500))
    assert "whatever its ties" not in said(result)
    assert result.ties.spacing.m_as("mm") < 100


def test_probable_beam_moments_alone_can_show_a_weak_column():
    assert verdict(framed(beams_Mpr_x="5000 kN*m", joint_share=0.5), LIGHT).clause == "18.7.3.2"


@pytest.mark.parametrize(
    ("fy", "length", "year", "status", "is_placed"),
    [
        (550, 2400, 19, "pass", True),
        (550, 2350, 19, "fail", True),
        (420, 2350, 19, "pass", False),
        (550, 2350, 25, "pass", False),
    ],
)
def test_couplers_above_grade_60_keep_twice_the_depth_from_a_hinge(fy, length, year, status, is_placed):
    result = verdict(framed(square(fy=fy), length=length, splice="coupler"), LIGHT, code=f"ACI 318-{year}")
    assert (result.checks["laps"].status, "within 1200\xa0mm of either end" in said(result)) == (status, is_placed)
