"""Worked by hand. Unless a test says otherwise: 300 × 500, M25, Fe 415, eight Ø20 with their centres 60 mm in."""

import numpy as np
import openpyxl
import pytest

import colcalc
from calc.laws import ColdWorked
from calc.member.equations import SlenderMember
from calc.member.peak import find_peak
from calc.member.shapes import segments
from codes.is456.strength import analysis_model
from colcalc import Concrete, Section, Steel
from colcalc.validation.clause_values import clause_values
from tests.builders import (
    EN,
    EXAMPLES,
    circle,
    column,
    design_moments,
    job_sheets,
    load,
    polygon,
    quick_run,
    rectangle,
    said,
    write_book,
)
from tests.builders import verdict as any_verdict
from tests.builders import worked as any_worked

IS = "IS 456:2000"


def section(b=300, h=500, bar=20, along=(3, 3), fc=25, fy=415, tie=8, **more):
    return rectangle(b, h, bar, along, fc, fy, tie, **more)


def post(length=3000, shape=None, **more):
    return column(shape or section(), length, **more)


def verdict(*given, **options):
    return any_verdict(*given, code=IS, **options)


def worked(key, *given, **options):
    return any_worked(key, *given, code=IS, **options)


def graded(fc, fy="Fe 415"):
    return section().replace(concrete=Concrete(fc=fc), steel=Steel(fy=fy))


def test_grades_are_read_and_each_code_refuses_the_others_specimen():
    case = load(1000, 100)
    by_grade, by_number = verdict(post(shape=graded("M25")), case), verdict(post(), case)
    assert by_grade.utilisation == by_number.utilisation and "cube strength" in " ".join(by_number.assumptions)
    assert Steel(fy="Fe500D").fy.m_as("MPa") == 500
    refused = verdict(post(shape=graded("C25/30")), case)
    assert refused.status == "not checked" and "given as a cylinder strength" in said(refused)
    copied = graded(Concrete(fc="M30").replace().fc, "500 MPa")
    for code in ("ACI 318-19", EN):
        refused = any_verdict(post(shape=copied), case, code=code)
        assert refused.status == "not checked" and "given as a cube strength" in said(refused)
        with pytest.raises(colcalc.InputError, match="cube strength"):
            colcalc.section_capacity(copied, P="1 kN", code=code)


@pytest.mark.parametrize("on_project", [False, True])
def test_a_workbooks_grade_keeps_its_specimen(tmp_path, on_project):
    sheets = job_sheets()
    sheets["Columns"][1][9:11], sheets["Columns"][2][9] = (None if on_project else "M35", "Fe 500"), "C35/45"
    sheets["Project"] += [["fc", "M35"]] if on_project else []
    for code, statuses in ((IS, ["pass", "not checked"]), (EN, ["not checked", "pass"])):
        sheets["Project"][1][1] = code
        assert [each.status for each in quick_run(write_book(tmp_path / "job.xlsx", sheets))] == statuses


def test_no_cross_check_or_bare_analysis_takes_a_cube_for_a_cylinder():
    # Bresler's floor is 0.1 × 20 × 150 000 = 300 kN, and not 375.
    low, high = (verdict(post(), load(P, 50, 20), methods="all").cases[0].methods for P in (290, 310))
    assert low["bresler_reciprocal"].not_applicable and not high["bresler_reciprocal"].not_applicable
    cube, cylinder = (colcalc.peak_loads(post(shape=graded(fc)), ex="50 mm") for fc in ("M25", "20 MPa"))
    assert cube == cylinder
    assert colcalc.section_capacity(graded("M25"), P="1 kN").P == colcalc.section_capacity(graded("20 MPa"), P="1 kN").P
    # A stub bends too little to matter, so the analysis is near the code's own strength.
    stub = verdict(post(600), load(1500, 100), methods="nonlinear").cases[0]
    assert stub.methods["nonlinear"].utilisation == pytest.approx(stub.utilisation, rel=0.04)


@pytest.mark.parametrize(
    ("fc", "fy", "status", "words"),
    [
        (15, 415, "not checked", "M20 to M80"),
        (85, 415, "not checked", "M20 to M80"),
        (25, 650, "not checked", "240 to 600"),
        (60, 415, "pass", "Above M55"),
        (25, 550, "pass", "up to Fe 500"),
    ],
)
def test_the_range_of_materials(fc, fy, status, words):
    result = verdict(post(shape=section(fc=fc, fy=fy)), load(500))
    assert result.status == status and words in said(result)


def test_cold_worked_bars_in_both_engines():
    # Fe 415 at 0.002 lies between 324.8 MPa at 0.001924 and 342.8 at 0.002414: 327.6. Fe 250 has yielded, at 217.4.
    assert ColdWorked(415 / 1.15, 200e3).stress(np.array([0.001, 0.002, -0.01])) == pytest.approx(
        [200, 327.6, -360.9], abs=0.05
    )
    for fy, stress in ((415, 327.6), (250, 217.4)):
        squash = 11.167 * (150e3 - 2513.3) + stress * 2513.3
        assert colcalc.section_capacity(section(fy=fy), P="1 kN", code=IS).P.m_as("N") == pytest.approx(
            squash, rel=2e-4
        )
    stub = SlenderMember.loaded(
        analysis_model(section().plain()), segments(), np.full(2, 100), np.ones(1), np.zeros((2, 2, 1))
    )
    assert find_peak(stub).factor[0] == pytest.approx(11.167 * (150e3 - 2513.3) + 327.6 * 2513.3, rel=1e-3)


def test_the_minimum_eccentricity_replaces_a_smaller_one_about_one_axis_at_a_time():
    # 3000/500 + 500/30 = 22.67 mm; and 3000/500 + 300/30 = 16, so 20.
    values = clause_values(post(kx=0.8), load(1500), IS)
    assert (values["x.e_min,x"], values["y.e_min,y"]) == pytest.approx((22.667, 20), abs=1e-3)
    assert design_moments(verdict(post(), load(1500, 10))) == pytest.approx((10, 30))
    assert design_moments(verdict(post(), load(1500, 10, -60))) == pytest.approx((34, -60))
    assert design_moments(verdict(post(), load(1500, 100, 60))) == pytest.approx((100, 60))
    assert design_moments(verdict(post(9000), load(-200, 10))) == pytest.approx((10, 0))


def test_twelve_is_slender_and_then_both_axes_take_an_additional_moment():
    case = load(1000, 100, 40)
    assert design_moments(verdict(post(3599), case)) == pytest.approx((100, 40))
    # 1000 × 3.6² / (2000 × 0.5) = 12.96, and with 0.3 m, 21.6.
    assert design_moments(verdict(post(3600), case, reduce_by_k=False)) == pytest.approx((112.96, 61.6))


@pytest.mark.parametrize(
    ("My", "more", "frame", "expected"),
    [
        ((30, 60), {}, {}, 48 + 60),  # 0.4 × 30 + 0.6 × 60, and Ma = 1000 × 6² / (2000 × 0.3)
        ((-60, 60), {}, {}, 24 + 60),  # not below 0.4 M2
        ((-150, 150), {}, {}, 150),  # the total is not below M2
        ((5, 5), {}, {}, 22 + 60),  # the minimum, at 6000/500 + 10 mm, comes before Ma
        ((-60, 60), {}, {"sway_y": True, "ky": 1.2}, 60 + 86.4),  # unbraced: on the end moment
        ((-20, 20), {"My_mid": 45}, {}, 45 + 60),  # a transverse load
    ],
)
def test_the_initial_moment(My, more, frame, expected):
    result = verdict(post(6000, **frame), load(1000, 40, My, **more), reduce_by_k=False)
    assert np.abs(design_moments(result)) == pytest.approx((40 + 36, expected))


def test_a_short_column_with_a_transverse_load_is_checked_between_its_ends():
    assert design_moments(verdict(post(), load(1000, 20, Mx_mid=150))) == pytest.approx((150, 20))


def test_the_factor_k():
    # About x, xu = 440 × 3.5/5.5 = 280. The concrete gives 0.8095 × 11.167 × 300 × 280 = 759.3 kN. The top bars, at
    # 0.00275, give 942.5 × (351.6 − 11.17); the middle, at 0.000375, 628.3 × (75 − 3.79); the bottom −942.5 × 327.6.
    Pb, Puz = 759.3 + 320.9 + 44.7 - 308.8, 0.45 * 25 * 147.487 + 0.75 * 415 * 2.5133
    values = clause_values(post(6000), load(1500), IS)
    assert (values["x.P_bx"], values["P_uz"]) == pytest.approx((Pb * 1e3, Puz * 1e3), rel=1e-3)
    assert values["x.M_ax,k"] == pytest.approx((Puz - 1500) / (Puz - Pb) * 54e6, rel=1e-3)
    assert values["y.P_by"] < 0.95 * values["x.P_bx"] and clause_values(post(6000), load(500), IS)["x.k_ax"] == 1
    assert "reaches Puz" in said(verdict(post(6000), load(2450)))


def test_a_circle_takes_its_diameter_and_an_l_a_rectangle_as_stiff():
    assert clause_values(post(6000, circle()), load(1000), IS)["x.M_ax"] == pytest.approx(36e6)
    # The L has Ix = 6.4843e9 and Ixy = −2.916e9, so √(12 × 3.5683e9 / 230 400) = 431.1 about its weak axis.
    values = clause_values(post(6000, polygon()), load(1000), IS)
    assert min(values["D_x′"], values["D_y′"]) == pytest.approx(431.1, abs=0.05)


def test_an_unsymmetrical_section_takes_the_minimum_in_its_weaker_sense():
    bars = [(x, y, size) for x in (60, 240) for y, size in ((60, 12), (440, 32))]
    outline = [(0, 0), (300, 0), (300, 500), (0, 500)]
    lopsided = Section.polygon(
        outline=outline, bars=bars, unit="mm", concrete=Concrete(fc="M25"), steel=Steel(fy="Fe 415")
    )
    assert design_moments(verdict(post(shape=lopsided), load(1500, 1))) == pytest.approx((-34, 0))
    # Slender, with 1500 × 0.02467 = 37, and 1500 × 6² / 1000 = 54.
    assert design_moments(verdict(post(4000, lopsided, ky=0.65, kx=1.5, sway_x=True), load(1500), reduce_by_k=False))[
        0
    ] == pytest.approx(-91)


@pytest.mark.parametrize(
    ("frame", "ratio"),
    [
        ({"psi_x": 1}, 1.07875 / 1.57425),
        ({"psi_x": "fixed"}, 0.65),
        ({"psi_x": "pinned"}, 1),
        ({"psi_x": 1, "sway_x": True}, (0.77 / 0.35) ** 0.5),
        ({"psi_x": "fixed", "sway_x": True}, 1.2),
        ({"psi_x": ("fixed", "free"), "sway_x": True}, 2),
        ({"kx": 0.8, "psi_x": 9}, 0.8),
        ({}, 1),
    ],
)
def test_the_effective_length(frame, ratio):
    assert clause_values(post(**frame), load(500), IS)["ℓ_ex"] == pytest.approx(3000 * ratio, rel=1e-4)


@pytest.mark.parametrize(
    ("length", "ends", "k"), [(3000, {"psi_x": ("fixed", "free"), "sway_x": True}, 2), (6000, {"psi_x": "pinned"}, 1)]
)
def test_named_ends_make_a_column_slender_at_exactly_12(length, ends, k):
    """Ma = 1000 kN × 0.5 m / 2000 × 12² = 36 kN·m."""
    shape, case = section(600, 500), load(1000, 100)
    by_ends = verdict(post(length, shape, **ends), case, reduce_by_k=False)
    by_k = verdict(post(length, shape, kx=k, sway_x=k > 1), case, reduce_by_k=False)
    assert abs(design_moments(by_ends)[0]) == pytest.approx(136)
    assert by_ends.utilisation == pytest.approx(by_k.utilisation)


def test_an_earthquake_case_with_no_frame_says_so():
    assert "has no Frame" in said(verdict(post(), load(500, seismic=True)))


BLADE = {"shape": section(300, 900, along=(3, 4), bar=25), "sway_x": True}  # 100 b²/D is 10 m


@pytest.mark.parametrize(
    ("given", "status", "words"),
    [
        ({"length": 18001}, "fail", "60 times"),
        (BLADE | {"length": 10001, "kx": 2}, "fail", "free end"),
        (BLADE | {"length": 10001, "psi_x": ("fixed", "free")}, "fail", "free end"),
        (BLADE | {"length": 9999, "kx": 2}, "pass", ""),
        ({"sway_x": True}, "not checked", "is not known"),
        ({"flexibility_x": 1}, "not checked", "is not known"),
        ({"sway_x": True, "kx": 1.1}, "pass", "below 1.2"),
        ({"sway_x": False, "Qx": 0.041}, "not checked", "the storey sways"),
        ({"sway_x": False, "Qx": 0.04}, "pass", ""),
        ({"sway_x": True, "kx": 1.2, "Qx": 0.11}, "pass", "include P-Δ"),
        ({"sway_x": True, "kx": 1.2, "Qx": 1}, "not checked", "unstable"),
        ({"frame": "special"}, "not checked", "may be ductile or gravity"),
        ({"sway_x": True, "psi_x": "pinned"}, "not checked", "cannot resist sway"),
    ],
)
def test_limits_on_the_column(given, status, words):
    result = verdict(post(**given), load(10))
    assert result.status == status and words in said(result)


@pytest.mark.parametrize(("P", "alpha"), [(400, 1), (1220.75, 1.5), (2000, 2)])
def test_the_load_contour_stands_beside_the_verdict(P, alpha):
    """Puz is 2441.5 kN."""
    ring = colcalc.moment_contour(section(), P=f"{P} kN", code=IS)
    Mx1, My1 = ring.Mx.m_as("kN*m").max(), ring.My.m_as("kN*m").max()
    result = verdict(post(), load(P, 0.6 * Mx1, 0.8 * My1))
    assert result.cases[0].beside["contour_39_6"] == pytest.approx(0.6**alpha + 0.8**alpha, rel=2e-3)
    assert "the load contour" in result.to_html()
    assert verdict(post(), load(-10, 5)).cases[0].beside["contour_39_6"] is None


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (section(bar=12), "less than 0.8 % of steel. This one rule would pass"),
        (section(bar=40, tie=10), "more than 6 %"),
        (section(bar=10, along=(4, 6)), "smaller than 12 mm"),
        (circle(350, 5), "fewer than 6 bars"),
        (section(along=(3, 2)), "over 300 mm apart"),
        (circle(720, 6, 32), "over 300 mm apart"),  # 294 mm as a chord, but 308 as an arc
        (section(along=(6, 3)), "too close together"),
        (section(bar=25, tie=6), "ties are too small"),
        (section(bar=16, tie_spacing="260 mm"), "too far apart"),
        (section(250, tie_spacing="260 mm"), "too far apart"),
        (section(400, tie_spacing="310 mm"), "too far apart"),
        (section(legs_along_b=2), "not held closely enough"),
    ],
)
def test_detailing_fails(shape, words):
    result = verdict(post(shape=shape), load(100))
    assert result.checks["detailing"].status == "fail" and words in said(result)


def test_an_oversized_column_may_rest_on_the_area_that_it_needs():
    # 904.8 mm² of bars serve 113 100 mm², which carry 0.4 × 25 × 0.992 + 0.67 × 415 × 0.008 = 12.144 MPa: 1373.5 kN.
    for P, status in ((1370, "pass"), (1377, "fail")):
        result = verdict(post(shape=section(bar=12)), load(P), least_steel_on="area needed")
        assert result.checks["detailing"].status == status


def test_ties_hold_every_bar_unless_they_are_within_75_mm():
    close, wide = (verdict(post(shape=section(b, along=(3, 3))), load(100)) for b in (270, 272))
    assert (close.ties.legs_along_h, wide.ties.legs_along_h, close.ties.spacing.m_as("mm")) == (2, 3, 250)
    # The corner bars are 380 mm apart: within 48 × 8, but not 48 × 6.
    assert not close.warnings and "closed ties" in said(verdict(post(shape=section(tie=6)), load(100)))


@pytest.mark.parametrize(
    ("b", "bar", "cover", "status"),
    [(230, 12, 32, "pass"), (230, 12, 31, "fail"), (200, 12, 17, "pass"), (200, 16, 17, "fail")],
)
def test_the_cover_to_the_bars(b, bar, cover, status):
    sizes = {name: f"{size} mm" for name, size in {"b": b, "h": 230, "bar": bar, "cover": cover, "tie": 8}.items()}
    shape = Section.rectangle(
        **sizes, bars_along_b=2, bars_along_h=2, concrete=Concrete(fc="M25"), steel=Steel(fy="Fe 415")
    )
    assert verdict(post(2000, shape), load(100)).checks["detailing"].status == status


@pytest.mark.parametrize(
    ("exposure", "fc", "status", "utilisation"),
    [
        ("Moderate", 25, "pass", 30 / 42),
        ("moderate", 20, "fail", 30 / 42),
        ("severe", 30, "fail", 45 / 42),
        ("XC1", 25, "not checked", None),
    ],
)
def test_cover_and_grade_for_the_exposure(exposure, fc, status, utilisation):
    check = verdict(post(shape=section(fc=fc), exposure=exposure), load(100)).checks["cover"]
    assert (check.status, check.utilisation) == (status, pytest.approx(utilisation))


@pytest.mark.parametrize(
    ("shape", "case", "length"),
    [
        (section(), load(2000), 644.7),  # Ld = 20 × 361.05 / (4 × 2.24) = 805.9, over 1.25
        (section(fc=40), load(2800), 480),  # 475.1, so 24φ
        (section(400, bar=16), load(300, 100), 644.7),  # Ld of Ø16
        (section(), load(300, 100), 1.4 * 805.9),  # the laps are 50 mm apart
        (section(400, bar=16, fc=40), load(300, 100), 480),  # 30φ
        (section(), load(-100), 2 * 805.9),
        (section(fy=250, fc=27), load(-100), 2 * 776.8),  # plain bars, and the bond of M25
    ],
)
def test_laps(shape, case, length):
    assert worked("laps", post(shape=shape), case)["ℓ_lap"] == pytest.approx(length, rel=2e-4)


@pytest.mark.parametrize(
    ("shape", "words"), [(section(500, bar=36, tie=10), "above 32 mm"), (section(bar=32), "too much steel")]
)
def test_bars_that_cannot_be_lapped_at_one_level(shape, words):
    result = verdict(post(shape=shape), load(100))
    assert result.status == "pass" and result.ties.splice != "lap" and words in result.to_html()
    assert verdict(post(shape=shape, splice="lap"), load(100)).status == "fail"


# Along y: b d = 300 × 440, pt = 0.714, so τc = 0.49 + 0.08 × 0.214/0.25 = 0.5585, which gives 73.72 kN.
# Three legs of Ø8 at 200: 0.87 × 415 × 150.8 × 440/200 = 119.78 kN.
@pytest.mark.parametrize(
    ("P", "V", "more", "strength"),
    [
        (0, 100, {}, 73.72 + 119.78),
        (250, 100, {}, 1.2 * 73.72 + 119.78),
        (1500, 100, {}, 1.5 * 73.72 + 119.78),
        (-10, 100, {}, 119.78),
        (0, 100, {"fyt": "500 MPa"}, 73.72 + 119.78),  # no more than 415
        (0, 400, {"tie": 12, "tie_spacing": "75 mm"}, 3.1 * 132),  # Table 20
        (0, 50, {"tie": 6, "tie_spacing": "300 mm"}, 73.72),  # 0.00094 is under 0.4/361: the ties do not count
    ],
)
def test_shear(P, V, more, strength):
    check = verdict(post(shape=section(**{"tie_spacing": "200 mm"} | more)), load(P, Vy=V)).checks["shear"]
    assert (check.status, check.utilisation) == ("pass", pytest.approx(V / strength, rel=3e-4))


@pytest.mark.parametrize(
    ("shears", "more", "words"),
    [
        ({"Vy": 195}, {}, "exceeds the design strength"),
        ({"Vy": 410}, {"tie_spacing": None}, "too small for the shear"),
        ({"Vy": 75}, {"tie": 6, "tie_spacing": "300 mm"}, "too light"),
        ({"Vx": 80}, {}, "too far apart to carry shear"),  # 0.75 × 240 is 180
        ({"Vy": 185, "Vx": 80}, {"tie_spacing": "180 mm"}, "ellipse"),
    ],
)
def test_shear_fails(shears, more, words):
    result = verdict(post(shape=section(**{"tie_spacing": "200 mm"} | more)), load(0, **shears))
    assert result.checks["shear"].status == "fail" and words in said(result)


def test_blank_ties_close_up_for_shear_and_other_shapes_follow_the_shared_rules():
    # 250 − 73.72 kN needs 119.78 × 200/176.28 = 135.9 mm.
    assert verdict(post(), load(0, Vy=250)).ties.spacing.m_as("mm") == 125
    # d = 250 + 2 × 187.5/π = 369.4, and the ties count at 0.85: 0.85 × 361.05 × 157.08 × 369.4/200 = 89.03 kN.
    assert worked("shear", post(shape=circle(tie_spacing="200 mm")), load(0, Vx=150))["V_us"] == pytest.approx(
        89.03e3, rel=1e-3
    )
    assert worked("shear", post(shape=polygon()), load(100, Vx=10))["x.b_w"] == 240


# A torque of 1 kN·m counts as 1.6/0.3 = 5.33 kN along y, where 5 % of the concrete's strength is 3.686 kN.


def test_a_new_workbook_with_table_18_runs_cleanly(tmp_path):
    job = quick_run(colcalc.new_workbook(tmp_path / "job.xlsx", code="is 456 2000", combinations=True))
    assert job.exit_code == 0 and all("are not confirmed" in text for text in job.warnings)
    # Dead, live, roof and wind are 1000, 400, 100 and 40 kN.
    loads = sorted(case.design.P.m_as("kN") for case in job[0].cases)
    assert loads == pytest.approx([840, 960, 1272, 1368, 1440, 1500, 1560, 1632, 1650, 1728, 1752, 1848, 2100, 2250])
    for units in ("SI", "US", "MKS"):
        job = quick_run(colcalc.new_workbook(tmp_path / f"{units}.xlsx", code=IS, units=units))
        assert (job.exit_code, job.warnings, job[0].checks["cover"].status) == (0, (), "not asked")


@pytest.mark.parametrize(("code", "status"), [(IS, "pass"), ("ACI 318-19", "not checked")])
def test_a_models_cube_grade_serves_only_this_code(code, status, tmp_path):
    model = openpyxl.load_workbook(EXAMPLES / "model.xlsx")
    concrete = next(sheet for sheet in model if "Concrete Data" in str(sheet["A1"].value))["A4"].value
    for cell in (cell for sheet in model for row in sheet for cell in row if cell.value == concrete):
        cell.value = "M35 columns"
    model.save(tmp_path / "model.xlsx")
    book = colcalc.new_workbook(tmp_path / "job.xlsx", code=code, members_from=tmp_path / "model.xlsx", group=True)
    job = quick_run(book)
    assert job[0].checks["bending"].status == status and ("cube strength" in said(job[0])) == (code != IS)
