"""Situations that a check can miss, or fail without need. Sizes in mm, kN and kN·m; pairs are (bottom, top).

The figures to three places are from an independent dense-fibre calculation: see tests/independent/.
"""

import math

import numpy as np
import pytest

import colcalc
from colcalc import EurocodeLaw, Section, WarnerLaw
from colcalc.validation.clause_values import clause_values
from tests.builders import ELL, ELL_BARS, EN, column, design_moments, load, materials, polygon, said, verdict


def section(b, h, bar, along, cover=40, tie=10, fc=35, fy=420, **more):
    sizes = {name: f"{size} mm" for name, size in {"b": b, "h": h, "bar": bar, "cover": cover, "tie": tie}.items()}
    return Section.rectangle(**sizes, bars_along_b=along[0], bars_along_h=along[1], **materials(fc, fy), **more)


def ring(radius, count, start=0.0):
    angles = start + 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.sin(angles), np.cos(angles)])


@pytest.mark.parametrize(
    ("Mx", "My", "utilisation"), [((118, -118), (176, -88), 1.072), ((118, -124), (176, -88), 1.051)]
)
@pytest.mark.parametrize("way_up", [1, -1])
def test_the_imperfection_is_tried_in_both_senses(Mx, My, utilisation, way_up):
    post = column(section(450, 300, 20, (3, 3), cover=30, tie=8, fc=50, fy=500), 8000)
    result = verdict(post, load(1100, Mx[::way_up], My[::way_up]), code=EN, second_order="general", methods="nonlinear")
    assert (result.status, result.clause) == ("fail", "5.8.6")
    assert result.cases[0].methods["nonlinear"].utilisation == pytest.approx(utilisation, rel=0.01)
    assert result.utilisation == pytest.approx(utilisation, rel=0.01)


def hollow(void, pitch):
    return Section.polygon(
        outline=ring(500, 120),
        holes=[ring(void / 2, 120)],
        bars=[(*at, 25) for at in ring(437.5, 20)],
        unit="mm",
        cover="40 mm",
        tie="10 mm",
        transverse="spiral",
        tie_spacing=f"{pitch} mm",
        **materials(),
    )


@pytest.mark.parametrize("void", [300, 500])
def test_a_void_is_taken_from_the_core_as_from_the_gross_area(void):
    Ag, Ach = math.pi / 4 * (1000**2 - void**2), math.pi / 4 * (920**2 - void**2)
    pitch = 25 * math.pi * math.pi * 910 / (0.45 * (Ag / Ach - 1) * 35 / 420 * Ach)
    assert pitch == pytest.approx(50, abs=0.5)
    statuses = [verdict(column(hollow(void, s), 3000), load(9000, 300)).status for s in (pitch - 1, pitch + 1, 75)]
    assert statuses == ["pass", "fail", "fail"]


TRIANGLE, TRIANGLE_BARS = ring(400, 3), ring(270, 3)


@pytest.mark.parametrize("outline, bars", [(ELL, ELL_BARS), (TRIANGLE, np.vstack([TRIANGLE_BARS, ring(-135, 3)]))])
def test_no_spiral_fits_an_l_or_the_corners_of_a_triangle(outline, bars):
    result = verdict(column(polygon(outline, bars).replace(transverse="spiral", cover="35 mm"), 1000), load(100))
    assert (result.status, result.clause) == ("fail", "25.7.3")
    assert "Greatest centres" not in result.to_html()


@pytest.mark.parametrize("code", ["ACI 318-19", EN])
def test_three_bars_serve_a_triangle_but_not_a_round_outline(code):
    assert verdict(column(polygon(TRIANGLE, TRIANGLE_BARS), 1000), load(100), code=code).status == "pass"
    assert "fewer than 4 bars" in said(
        verdict(column(polygon(ring(200, 24), ring(130, 3)), 1000), load(100), code=code)
    )


@pytest.mark.parametrize("code", ["ACI 318-19", EN])
def test_ties_are_spaced_by_the_thinnest_limb_and_for_a_box_by_its_outside(code):
    box = np.array([(0, 0), (350, 0), (350, 700), (0, 700)])
    bars = [(x, y) for x in (60, 290) for y in (60, 350, 640)]
    for shape, thickness in ((polygon(), 240), (polygon(box, bars, [box * 2 / 7 + [125, 250]]), 350)):
        spaced = [shape.replace(tie_spacing=f"{s} mm") for s in (thickness, thickness + 1)]
        assert [verdict(column(s, 1000), load(100), code=code).status for s in spaced] == ["pass", "fail"]


@pytest.mark.parametrize("code", ["ACI 318-19", EN])
def test_k_above_one_needs_sway_to_be_settled(code):
    def result(**sway):
        post = column(section(400, 400, 25, (3, 3), fy=500), 4000, kx=2.2, **sway)
        return verdict(post, load(700, (230, 0), (10, -5)), code=code)

    assert result().status == "not checked"
    assert "Sway x is blank" in said(result())
    assert any("checked as braced" in text for text in result(sway_x=False).warnings)
    if code == EN:
        assert result(sway_x=True).utilisation == pytest.approx(1.072, abs=2e-3)


def swaying(**more):
    return column(section(500, 500, 25, (4, 4)), 4000, sway_x=True, kx=1.5, **more)


def test_the_1_4_limit_holds_at_each_end():
    case = load(1500, (0, -200), (20, -10), Mx_sway=(120, -20), sum_Pu=30000, sum_Pcx=80000)
    result = verdict(swaying(), case)
    assert (result.status, result.clause) == ("fail", "6.2.5.3")
    assert "at the bottom" in said(result) and "at the top" not in said(result)
    assert any("δs for Mx reaches 2," in text for text in result.warnings)


@pytest.mark.parametrize(("sway", "status"), [(31, "pass"), (32, "fail")])
def test_an_end_is_judged_against_the_minimum_at_least(sway, status):
    # δs = 2, and 1.4 × 1500 × (15 + 0.03 × 500) is 63 kN·m.
    assert verdict(swaying(), load(1500, (0, -200), Mx_sway=(sway, 0), sum_Pu=30000, sum_Pcx=80000)).status == status


@pytest.mark.parametrize("length", [4000, 2000], ids=["slender", "stocky"])
@pytest.mark.parametrize(
    ("total", "status", "text"),
    [(17000, "pass", None), (18000, "pass", "1.43"), (36000, "pass", "2.5"), (58800, "not checked", "50")],
)
def test_a_large_sway_magnifier_warns_and_then_is_refused(total, status, text, length):
    post = swaying().replace(length=f"{length} mm")
    result = verdict(post, load(1500, (200, -100), (20, -10), Mx_sway=0, sum_Pu=total, sum_Pcx=80000))
    assert result.status == status
    assert f"reaches {text}," in said(result) if text else not result.messages


@pytest.mark.parametrize(("Q", "status"), [(0.2, "pass"), (0.3, "fail"), (0.5, "fail"), (1.5, "not checked")])
def test_a_larger_q_never_helps_wherever_it_is_entered(Q, status):
    sums = {"Mx_sway": (300, -300), "sum_Pu": 3000, "sum_Pcx": 80000}
    assert verdict(swaying(), load(1500, Qx=Q, **sums)).status == status
    assert verdict(swaying(Qx=Q), load(1500, **sums)).status == status


def test_sway_that_relieves_a_moment_earns_nothing():
    result = verdict(swaying(), load(1500, (-100, 400), Mx_sway=(0, -100), Qx=0.25))
    assert design_moments(result)[0] == pytest.approx(400 - 100)


def four_bars(start):
    bars = [(f"{x} mm", f"{y} mm", "32 mm") for x, y in ring(184, 4, start)]
    return Section(diameter="500 mm", bars=bars, tie="10 mm", **materials(fy=500))


@pytest.mark.parametrize("start", [0, 0.3, np.pi / 4])
def test_a_round_cage_is_checked_at_its_worst_turn(start):
    result = verdict(column(four_bars(start), 3000), load(0, 250), code=EN)
    assert (result.status, result.utilisation) == ("fail", pytest.approx(1.134, abs=2e-3))
    bars = result.plot_section().patches[-1].get_path().vertices.reshape(4, -1, 2)[:, :-1].mean(axis=1)
    assert np.abs(bars) == pytest.approx(np.full((4, 2), 184 / 2**0.5), abs=0.1)


@pytest.mark.parametrize("options", [{}, {"code": EN}])
@pytest.mark.parametrize("P", [300, 1500, 3000])
def test_no_turn_is_weaker_than_the_verdicts(P, options):
    result = verdict(column(four_bars(0), 100), load(P, 200), **options)
    forces = {"P": f"{P} kN", "Mx": result.cases[0].design.Mx, "My": result.cases[0].design.My}
    turns = [
        colcalc.section_capacity(four_bars(start), **forces, **{"code": "ACI 318-19"} | options).utilisation
        for start in np.radians(np.arange(0, 90, 1.5))
    ]
    assert result.utilisation == pytest.approx(max(turns), rel=1e-3)


def test_a_turned_cage_is_analysed_as_if_it_were_drawn_so():
    law = WarnerLaw(peak_stress="29.75 MPa", gamma1=4700 * math.sqrt(35) * 0.002 / 29.75, strain_limit=0.003)
    peaks = [
        colcalc.peak_loads(column(four_bars(start), 7000, ky=0.7), ey="80 mm", ex="60 mm", concrete_law=law)
        for start in np.radians(np.arange(0, 90, 5))
    ]
    found = colcalc.check(column(four_bars(0), 7000, ky=0.7), load(1000, 80, 60, sustained=0)).cases[0]
    assert found.methods["nonlinear"].values["nominal_capacity"].m == pytest.approx(min(peaks).m, rel=3e-3)


def lopsided(fy=420):
    bars = [(x, -85, 32) for x in (-235, -78, 78, 235)] + [(x, 92, 16) for x in (-240, 0, 240)]
    outline = [(-300, -150), (300, -150), (300, 150), (-300, 150)]
    return Section.polygon(outline=outline, bars=bars, unit="mm", tie="10 mm", **materials(fy=fy))


@pytest.mark.parametrize(("Mx", "utilisation"), [((122, -120), 1.451), ((120, -120), 1.383)])
def test_the_smaller_end_moment_is_magnified_too(Mx, utilisation):
    assert verdict(column(lopsided(), 9000), load(635, Mx)).utilisation == pytest.approx(utilisation, rel=5e-3)


@pytest.mark.parametrize("method", ["nominal stiffness", "general"])
@pytest.mark.parametrize("sway", [False, True])
def test_the_smaller_end_moment_counts_under_eurocode(method, sway):
    post = column(lopsided(500), 9000 if not sway else 5000, sway_x=sway, kx=1)
    equal, unequal = (verdict(post, load(635, (M, -120)), code=EN, second_order=method) for M in (120, 122))
    assert unequal.utilisation == pytest.approx(equal.utilisation, rel=0.01)


@pytest.mark.parametrize(("P", "Mx"), [(3500, -25), (3600, (-45, 0)), (3500, 0)])
def test_unsymmetrical_bars_bow_a_column_under_nominal_stiffness_as_in_the_analysis(P, Mx):
    for method in ("general", "nominal stiffness"):
        assert verdict(column(lopsided(500), 4000), load(P, Mx), code=EN, second_order=method).status == "fail"


def test_the_bow_from_unsymmetrical_bars():
    found = clause_values(column(lopsided(500), 4000, creep=1), load(2000), EN, second_order="nominal stiffness")
    concrete, low, high = found["x.K_c"] * found["x.E_cd"], 200e3 * 4 * 256 * math.pi, 200e3 * 3 * 64 * math.pi
    centre = (high * 92 - low * 85) / (concrete * 180000 + low + high)
    EI = concrete * 180000 * (300**2 / 12 + centre**2) + low * (85 + centre) ** 2 + high * (92 - centre) ** 2
    growth = math.pi**2 / 8 / (math.pi**2 * EI / 4000**2 / 2e6 - 1)
    assert found["x.M_Edx"] == pytest.approx(2e6 * (10 * (1 + growth) - centre * growth))


def test_cancelling_moments_do_not_fail_a_column_in_tension():
    assert verdict(swaying(), load(-100, (20, -30), Mx_sway=(100, 30), Qx=0.06)).status == "pass"


def gravity(length):
    return column(section(400, 400, 20, (3, 3)), length)


@pytest.mark.parametrize("M", [40, 41])
def test_the_1_4_limit_takes_the_real_cm_where_the_minimum_governs(M):
    result = verdict(gravity(5000), load(1500, (M, -M / 2), (M, -M / 2)))
    EI = (0.2 * 4700 * 35**0.5 * 400**4 / 12 + 200e3 * 6 * 100 * math.pi * 140**2) / 1.6
    with_cm_of_one = 40.5 / (1 - 1500e3 / (0.75 * math.pi**2 * EI / 5000**2))
    assert result.status == "pass"
    assert max(design_moments(result)) == pytest.approx(with_cm_of_one if M < 40.5 else M)


def test_a_failure_on_the_notional_minimum_says_so_and_can_be_a_warning():
    case = load(2200, (60, -30))
    result = verdict(gravity(3500), case)
    assert (result.status, result.clause) == ("fail", "6.2.5.3")
    for words in ("only the notional minimum", "Give the end moments My", "set 1.4 limit to analysed moments"):
        assert words in said(result)
    relaxed = verdict(gravity(3500), case, moment_limit="analysed moments")
    assert (relaxed.status, relaxed.utilisation) == ("pass", result.utilisation)
    assert "only the notional minimum" in relaxed.warnings[0]
    rounding = load(2200, (60, -30), 0.05)
    assert "set 1.4 limit to analysed moments" in said(verdict(gravity(3500), rounding))
    assert verdict(gravity(3500), rounding, moment_limit="analysed moments").status == "pass"
    assert verdict(gravity(3500), load(2200, (60, -30), 70), moment_limit="analysed moments").status == "fail"


def test_an_oversized_column_rests_on_a_reduced_area():
    post, steel = column(section(600, 600, 20, (3, 3)), 3000), 800 * math.pi
    cap = 0.65 * 0.8 * (0.85 * 35 * (100 * steel - steel) + 420 * steel) / 1e3
    light, heavy = (verdict(post, load(share * cap)) for share in (0.5, 1.01))
    assert (light.status, light.utilisation) == ("pass", pytest.approx(0.5))
    assert "Reduced effective area" in light.to_html()
    assert heavy.status == "fail" and "reduced effective area" in said(heavy)
    assert "below 0.5 %" in said(verdict(column(section(720, 720, 20, (3, 3)), 3000), load(100)))


def test_the_reduced_area_in_bending():
    # Only the bars at 540 mm, all yielding, against a block of 0.85 f'c × Ae/Ag.
    bars, share = [(x, 60) for x in range(100, 501, 100)], 5 * 490.874 / 0.01 / 360000
    force = 5 * 490.874 * 420
    strength = 0.9 * force * (540 - force / (0.85 * 35 * share * 600) / 2) / 1e6
    post = column(polygon([(0, 0), (600, 0), (600, 600), (0, 600)], bars), 1000)
    assert verdict(post, load(0, 100)).utilisation == pytest.approx(100 / strength, rel=1e-5)


def slender():
    return column(section(350, 350, 25, (3, 3), cover=30, tie=8, fy=500), 6500, creep=1.2)


def test_c_does_not_jump():
    equal, unequal = (
        verdict(slender(), load(1150, Mx, My), code=EN, national_annex="UK")
        for Mx, My in (((45, 45), (20, 20)), ((46, 45), (20.5, 20)))
    )
    assert equal.utilisation == pytest.approx(1.051, abs=1e-3)
    assert (unequal.status, unequal.utilisation) == ("fail", pytest.approx(1.051, rel=0.015))


@pytest.mark.parametrize(("ratio", "c"), [(1, 8), (0.875, 9), (0.75, 10), (-0.5, 10)])
def test_c_follows_the_moment_ratio(ratio, c):
    assert clause_values(slender(), load(1000, (100, 100 * ratio)), EN)["x.c"] == pytest.approx(c)


def test_a_braced_axis_is_not_called_unbraced():
    post = slender().replace(length="5 m", sway_x=True, kx=1.2)
    html = verdict(post, load(1500, (60, 0), (50, 10)), code=EN).to_html()
    braced_part = html[html.index("Bending, for M<sub>y") :]
    assert "unbraced" not in braced_part and "This axis is braced, but the other sways" in braced_part


def test_heavy_creep_does_not_let_a_longer_column_have_less_second_order_moment():
    posts = [slender().replace(length=f"{length} m", creep=6) for length in np.arange(6, 9, 0.25)]
    moments = [clause_values(post, load(800, 50), EN)["x.M_2"] for post in posts]
    assert np.all(np.diff(moments) >= -1e-9 * moments[0])


def strong(fc):
    return column(section(300, 300, 20, (2, 2), cover=27, tie=8, fc=fc, fy=500), 9000)


def test_the_default_law_follows_the_strength():
    def peak_load(law=None):
        return colcalc.analyse(strong(90), ey="30 mm", concrete_law=law).peak_load.m_as("kN")

    # The independent figure has the right modulus, but the full strength as its peak.
    assert peak_load(WarnerLaw(peak_stress="90 MPa", peak_strain=0.003, gamma1=44600 * 0.003 / 90)) == pytest.approx(
        1940, rel=0.01
    )
    eurocode = EurocodeLaw(fcm=f"{90 * (40 / 90) ** (1 / 3)} MPa", Ecm=f"{22 * 9**0.3} GPa", peak_strain=0.0028)
    assert peak_load() == pytest.approx(peak_load(eurocode), rel=0.01)
    assert peak_load() < 1940
    law = WarnerLaw.for_strength("90 MPa")
    peak = law.peak_stress.m_as("MPa")
    assert (peak, law.peak_strain) == pytest.approx((90 * (40 / 90) ** (1 / 3), 0.0028))
    assert law.gamma1 * peak / law.peak_strain == pytest.approx(1.05 * 22000 * 9**0.3)


def test_the_default_law_is_warners_own_up_to_35_mpa_and_then_continuous():
    for fc in (20, 35):
        own = colcalc.peak_loads(strong(fc), ey="30 mm", concrete_law=WarnerLaw(peak_stress=f"{fc} MPa"))
        assert colcalc.peak_loads(strong(fc), ey="30 mm") == own
    laws = [WarnerLaw.for_strength(f"{fc} MPa").curve() for fc in np.geomspace(30, 249, 400)]
    shapes = np.array([(law.peak_stress, law.peak_strain, law.gamma1, law.strain_limit) for law in laws])
    assert np.abs(np.diff(np.log(shapes), axis=0)).max() < 0.012


def test_the_eurocode_law():
    # C30/37 in Table 3.1: fcm 38 MPa, Ecm 33 GPa, εc1 2.2 ‰ and εcu1 3.5 ‰.
    curve = EurocodeLaw(fcm="38 MPa").curve()
    assert (curve.peak_strain, curve.strain_limit) == pytest.approx((0.0022, 0.0035), abs=5e-5)
    assert curve.k == pytest.approx(1.05 * 33000 * 0.0022 / 38, rel=0.03)
    given = EurocodeLaw(fcm="40 MPa", Ecm="40 GPa", peak_strain=0.002).curve()
    assert given.evaluate(np.array([0.001]))[0] == pytest.approx(40 * (2.1 * 0.5 - 0.25) / (1 + 0.1 * 0.5))
    with pytest.raises(colcalc.InputError, match="must exceed 1"):
        EurocodeLaw(fcm="200 MPa")


def banner(result):
    html = result.to_html()
    return html[html.index('<table class="verdict') :].partition("</table>")[0]


def test_the_banner_names_a_case_that_fails_and_its_clause():
    cases = load(300, 175, (1, 0), name="strongest"), load(2200, (60, -30), name="limited")
    result = verdict(gravity(3500), *cases)
    assert (result.governing_case, result.failing_case, result.clause) == ("strongest", "limited", "6.2.5.3")
    assert "Its case</small><b>limited" in banner(result) and "strongest" not in banner(result)
    thin_ties = verdict(column(section(400, 400, 20, (3, 3), tie=6), 1000), cases[0])
    assert thin_ties.failing_case is None
    assert "Detailing" in banner(thin_ties) and "25.7.2.2" in banner(thin_ties)


def test_a_sheet_says_why_it_passes_with_5_39_above_one():
    post = column(section(400, 400, 25, (3, 3), fy=500), 1000)
    results = [verdict(post, load(400, M, M), code=EN) for M in (100, 170, 260)]
    assert [(r.status, r.cases[0].beside["expression_5_39"] > 1) for r in results] == [
        ("pass", False),
        ("pass", True),
        ("fail", True),
    ]
    assert ["yet the column passes" in result.to_html() for result in results] == [False, True, False]


@pytest.mark.parametrize(
    ("code", "restraint"), [("ACI 318-19", "psi_x"), ("IS 456:2000", "psi_x"), (EN, "flexibility_x")]
)
@pytest.mark.parametrize("sway", [{}, {"sway_x": False}])
def test_a_column_with_a_free_end_is_not_braced(code, restraint, sway):
    free, pinned = (
        verdict(column(length=3000, **{restraint: ("fixed", end)}, **sway), load(1500, 50), code=code)
        for end in ("free", "pinned")
    )
    assert (free.status, pinned.status) == ("not checked", "pass") and "An end is free" in said(free)
