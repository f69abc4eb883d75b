"""EN 1998-1 DCM, worked by hand. The moments are checked against a sum of strips written here."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import colcalc
from calc.inputs.grades import BarSize
from calc.models.load import plain_loads
from calc.plain import Beam, Floor, Joint, Neighbour
from codes.checking.check import TOO_SMALL_A_JOINT
from codes.en1992.seismic.strong_column import check_at_the_floors
from codes.formulas.workings import Workings
from codes.register import design_code
from codes.verdict.column import check_column
from colcalc.validation.clause_values import check_values
from tests.builders import ACI, EN, box, circle, column, drawn, load, rectangle, ring_of_bars, said, verdict
from tests.reports.test_printed_lines import check_lines

SPECTRUM = {"q0": 3.0, "T1": 0.6, "TC": 0.5}
CASE = load(1500, (-50, 50), seismic=True)
FYD, LINK, BAR = 500 / 1.15, 78.54, 314.16
LAYERS = [(60, 4 * BAR), (60 + 380 / 3, 2 * BAR), (440 - 380 / 3, 2 * BAR), (440, 4 * BAR)]
OUTLINE = [(-250, -250), (250, -250), (250, 250), (-250, 250)]
D20 = BarSize("Ø20", 20, BAR)
BEAM = Beam(300, 600, top=(D20,) * 4, bottom=(D20,) * 2, slab_steel=0.0)


def square(spacing=150, end=100, legs=4, **more):
    """500 × 500 in C30, with twelve 20 mm bars 126.7 mm apart. The core is 410 mm square."""
    ties = {"tie_spacing": spacing and f"{spacing} mm", "end_tie_spacing": end and f"{end} mm"}
    sizes = {"b": 500, "h": 500, "bar": 20, "fc": 30, "fy": 500, "legs_along_b": legs, "legs_along_h": legs}
    return rectangle(**sizes | ties | more)


SQUARE = square()


def framed(section=SQUARE, length=3000, **more):
    return column(section, length, **{"frame": "DCM", "sway_x": False} | more)


def standing(post=None, beams=None, above=True, below=True, **beyond):
    """The column between two like it, with `beams` for Mx at both ends."""
    other = Neighbour("C0", SQUARE.plain(), (3000, 3000), 3600, (1e6, 1e6), **{"frame": "DCM"} | beyond)
    joint = Joint((("2", "A"),), 3600, other, Floor((beams, None)), 600)
    foot = joint if below else Joint(joint.places, 3600)
    return replace((post or framed()).plain(), feet=(foot,), heads=(joint if above else replace(joint, beyond=None),))


def values(post, *loads, key="seismic", **options):
    plain = post.plain() if hasattr(post, "plain") else post
    code = design_code(EN, "SI").with_options(**SPECTRUM | options)
    return check_values(code.subject(plain, plain_loads(loads or [CASE])), key)


def outcome(plain, *loads):
    return check_column(design_code(EN, "SI").with_options(**SPECTRUM), plain, plain_loads(loads or [CASE]))


def result(post, *loads, **options):
    return verdict(post, *loads or [CASE], code=EN, **SPECTRUM | options)


def by_strips(P, b=500, h=500, layers=LAYERS, deducted=1):
    """The design moment in C30, in N and mm."""
    y, (depths, areas) = (np.arange(2000) + 0.5) * h / 2000, np.array(layers).T

    def forces(x):
        def concrete(at):
            return 20 * (1 - (1 - np.clip(1.75 * (1 - at / x), 0, 1)) ** 2)

        bars = areas * (np.clip(700 * (1 - depths / x), -FYD, FYD) - deducted * concrete(depths))
        return np.concatenate([concrete(y) * b * h / 2000, bars])

    return forces(brentq(lambda x: forces(x).sum() - P, 1, h)) @ (h / 2 - np.concatenate([y, depths]))


MRC, BEYOND = by_strips(1.5e6), by_strips(1e6)
HOG = by_strips(0, 300, 600, [(35, 2 * BAR), (565, 4 * BAR)], 0)
SAG = by_strips(0, 300, 600, [(35, 4 * BAR), (565, 2 * BAR)], 0)


def test_confinement_at_the_base():
    found = values(framed())
    assert (found["ν_d"], found["ℓ_cr"], found["b_0"]) == pytest.approx((0.3, 500, 410))
    assert found["ω_wd"] == pytest.approx(8 * LINK / (410 * 100) * FYD / 20, rel=1e-4)  # 0.333
    assert found["α_n"] == pytest.approx(1 - 12 * 126.67**2 / (6 * 410**2), rel=1e-4)  # 0.809
    assert found["α_s"] == pytest.approx((1 - 100 / 820) ** 2)  # 0.771
    assert found["αω_wd,req"] == pytest.approx(30 * 7.5 * 0.3 * 0.002174 * 500 / 410 - 0.035, rel=1e-3)  # 0.144
    assert found["U_conf"] == pytest.approx(0.144 / (0.809 * 0.771 * 0.333), rel=2e-3)


def test_the_worse_side_sets_the_confinement():
    assert values(framed(square(b=300)))["b_c/b_0"] == pytest.approx(300 / 210)


def test_curvature_ductility():
    assert values(framed(), T1=0.25)["μ_φ,B"] == pytest.approx(1.5 * (1 + 2 * 2 * 2))
    of_class_c = values(framed(steel_class="C"))
    assert (of_class_c["μ_φ"], "μ_φ,B" in of_class_c) == (5, False)


def test_the_class_of_steel_is_read_from_its_grade_and_must_agree():
    def graded(name, **more):
        return framed(SQUARE.replace(steel=colcalc.Steel(fy=name)), **more)

    assert graded("B500C").plain().inputs.steel_class == "C"
    assert "ribbed bars of class B or C" in outcome(graded("B500A").plain()).reasons[0].text
    with pytest.raises(colcalc.InputError, match="names class B"):
        graded("B500B", steel_class="C")


@pytest.mark.parametrize(("spiral", "power"), [(False, 2), (True, 1)])
def test_confinement_of_a_circle(spiral, power):
    found = values(
        framed(
            circle(
                fc=30, fy=500, tie_spacing="80 mm", end_tie_spacing="80 mm", transverse="spiral" if spiral else "ties"
            )
        )
    )
    assert found["ω_wd"] == pytest.approx(4 * LINK / (410 * 80) * FYD / 20, rel=1e-4)
    assert found["α"] == pytest.approx((1 - 80 / 820) ** power)


def test_blank_hoops_are_the_widest_that_confine():
    # With 4 legs, α ω is 0.809 × 0.718 × 0.267 = 0.155 at 125 mm, and 0.120 at 150. It needs 0.144.
    ties = result(framed(square(None, None))).ties
    assert [each.m_as("mm") for each in (ties.end_spacing, ties.joint_spacing, ties.end_length)] == [125, 125, 500]
    assert outcome(standing(framed(square(None, None)))).ties.end_spacing == 150  # 8 × 20, rounded down


@pytest.mark.parametrize(
    ("plain", "is_at_the_base"),
    [
        (standing(), False),
        (standing(below=False), True),
        (standing(frame=None), True),
        (standing(is_existing=True), True),
        (standing(framed(beams_Mn_x=("0 kN*m", "100 kN*m"))), True),
    ],
)
def test_which_columns_stand_at_the_base(plain, is_at_the_base):
    assert ("ω_wd" in values(plain)) == is_at_the_base


@pytest.mark.parametrize(
    ("post", "P", "why"),
    [
        (framed(), 3260, "above 0.65"),
        (framed(square(fc=15)), 500, "C16/20"),
        (framed(square(fyt="B500A")), 1500, "hoops of class B or C"),
        (framed(circle(350, 5, 20, fc=30, fy=500)), 500, "fewer than 6 bars"),
        (framed(drawn(OUTLINE, [(-187.5, -187.5, 32), *ring_of_bars()[1:]], EN)), 1500, "symmetrical"),
        (framed(square(tie=5, bar=20)), 500, "hoops are too small"),
        (framed(square(bar=16)), 1500, "below 1 %"),
        (framed(square(bar=40)), 1500, "above 4 %"),
        (framed(square(b=300, along=(2, 4), legs=None)), 500, "between its corners"),
        (framed(square(legs=2)), 1500, "held bars are too far apart"),
        (framed(circle(700, 8, fc=30, fy=500)), 1500, "held bars are too far apart"),
        (framed(square(200, 165)), 500, "too far apart at the ends"),
        (framed(square(200), 1490), 500, "so short a column"),
        (framed(square(end=150)), 1500, "confine the core at the base"),
        (framed(square(end=150, tie=6, fc=40)), 500, "below 0.08"),  # 0.0605
        (framed(square(tie=6, end=50), 1600), 1500, "Under the capacity shear for Mx"),
        (framed(square(lap_tie_spacing="110 mm"), splice="lap"), 1500, "along the lap"),
        (framed(beams_Mn_x=f"{MRC / 1.29} N*mm", joint_share=1), 1500, "weaker than the beams allow"),
    ],
)
def test_each_limit_fails(post, P, why):
    found = outcome(post.plain(), load(P, seismic=True))
    assert found.status == "fail" and any(why in each.text for each in found.reasons)


def test_what_is_not_checked():
    for found, why in (
        (verdict(framed(), CASE, code=EN), "needs q0, T1 and TC"),
        (result(framed(frame="DCH")), "not DCH"),
        (verdict(framed(), CASE, code=ACI), "not DCM"),
        (result(framed(box(fy=500))), "solid sections"),
        (result(framed(square(b=250, h=1010, along=(3, 8), legs=None))), "is a wall"),
        (result(framed(existing=True)), "existing buildings"),
        (result(framed(beams_Mn_x=f"{MRC} N*mm")), "Give Joint share"),
    ):
        assert found.checks["seismic"].status == "not checked" and why in said(found)


def test_critical_length():
    assert values(framed(length=3600))["ℓ_cr"] == 600
    assert values(framed(square(b=400, h=400), 2400))["ℓ_cr"] == 450
    assert outcome(framed(square(100), 1400).plain()).ties.end_length == 700
    assert outcome(framed(length=3400).plain()).ties.end_length == 575  # 566.7, rounded up
    assert values(framed(length_x="2700 mm"))["ℓ_end"] == 500 + 300


def test_a_slender_side_brings_a_condition_on_drift():
    assert ["contraflexure" in said(result(framed(length=each))) for each in (5000, 5100)] == [False, True]


def test_capacity_shear_with_no_beams():
    found = values(framed())
    assert found["x.V_Ed"] == pytest.approx(2 * 1.1 * MRC / 3000, rel=1e-3)
    links = 4 * LINK / 150 * 0.9 * 440 * FYD  # 361 kN at cot θ = 1; the struts have 500 × 396 × 0.528 × 20 = 2091 kN
    assert found["x.V_Rd,w"] == pytest.approx(links * (2090.88e3 / links - 1) ** 0.5, rel=1e-3)
    assert found["x.ΣM_Rb,1"] == pytest.approx(MRC / 1.3, rel=1e-3)


def test_the_shear_takes_the_greatest_moment_of_the_range_and_the_strong_column_the_least():
    found = values(framed(), load(500, seismic=True), load(3000, name="2", seismic=True))
    assert found["x.M_Rc"] == pytest.approx(max(map(by_strips, np.linspace(1.7e6, 2.3e6, 31))), rel=2e-3)
    assert (found["x.M_Rc,min"], found["x.σ_cp"]) == pytest.approx((by_strips(5e5), 2), rel=1e-3)


def test_typed_beams():
    post = framed(beams_Mn_x="400 kN*m", joint_share=0.5)
    found = values(standing(post))
    assert found["x.V_Ed"] == pytest.approx(2 * 1.1 * 200e6 / 3000)
    assert found["x.U_sc,top"] == pytest.approx(1.3 * 200e6 / MRC, rel=1e-3)
    assert values(post, load(1500, Vy=300, seismic=True))["x.V_Ed"] == 300e3
    assert values(standing(post, above=False))["x.M_d,top"] == pytest.approx(1.1 * 400e6)


@pytest.mark.parametrize(
    "plain",
    [
        standing(beams=(BEAM,), frame=None),
        standing(beams=(BEAM,), is_existing=True),
        standing(framed(beams_Mn_x="100 kN*m"), frame=None),
        framed(beams_Mn_x="100 kN*m").plain(),
    ],
)
def test_weak_beams_do_not_spare_the_hinge_at_the_base(plain):
    assert values(plain)["x.M_d,bot"] == pytest.approx(1.1 * MRC, rel=1e-3)


def test_a_head_with_no_beams_is_a_condition_however_that_is_given():
    typed = framed(beams_Mn_x=("100 kN*m", "0 kN*m"))
    for plain, is_bare in (
        (standing(beams=()), True),
        (standing(typed), True),
        (typed.plain(), True),
        (standing(), False),
    ):
        assert any("flat slabs" in each.text for each in outcome(plain).conditions) == is_bare


def test_a_captive_column_hinges_at_both_ends_and_is_critical_throughout():
    captive = standing(framed(length=2400), (BEAM, BEAM))  # 0.85 × 3600 − 600 = 2460
    assert values(captive)["x.V_Ed"] == pytest.approx(1.1 * 2 * MRC / 2400, rel=2e-3)
    assert outcome(captive).ties.end_length == 1200
    assert outcome(standing(framed(length=2500), (BEAM, BEAM))).ties.end_length == 500


def test_a_share_cannot_rest_on_a_column_that_is_not_checked():
    post = framed(beams_Mn_x="400 kN*m", joint_share=0.5)
    assert [outcome(standing(post, frame=frame)).status for frame in ("DCM", None)] == ["pass", "not checked"]


def test_beams_of_the_floor_with_the_columns_beyond():
    plain = standing(beams=(BEAM, BEAM))
    assert values(plain, key="joint")["top.x.U_sc"] == pytest.approx(1.3 * (HOG + SAG) / (MRC + BEYOND), rel=2e-3)
    assert values(plain)["x.M_d,top"] == pytest.approx(1.1 * MRC * (HOG + SAG) / (MRC + BEYOND), rel=2e-3)
    understated = standing(framed(beams_Mn_x="50 kN*m", joint_share=0.5), (BEAM, BEAM))
    assert values(understated)["x.M_d,top"] == values(plain)["x.M_d,top"]


@pytest.mark.parametrize("beam", [replace(BEAM, slab_steel=None), Beam(300, 600)])
def test_beams_whose_steel_is_not_all_known_set_no_limit_and_get_one(beam):
    plain = standing(beams=(beam, beam))
    assert values(plain)["x.M_d,top"] == pytest.approx(1.1 * MRC, rel=1e-3)
    assert values(plain, key="joint")["top.x.ΣM_Rb,max"] == pytest.approx((MRC + BEYOND) / 1.3, rel=1e-3)


def test_weak_columns_fail_except_at_the_roof():
    heavy = (replace(BEAM, top=(D20,) * 8, bottom=(D20,) * 6),) * 2  # about 1000 kN·m
    assert outcome(standing(beams=heavy, below=False)).status == "fail"
    assert outcome(standing(beams=heavy, below=False, above=False)).status == "pass"
    assert outcome(standing(beams=heavy, below=False, frame=None)).status == "not checked"
    assert outcome(standing(beams=(Beam(600, 1200),) * 2, below=False)).status == "fail"  # 2000 mm² in each face


def test_larger_bars_beyond_strengthen_the_hinges():
    plain = standing()
    foot = replace(plain.feet[0], beyond=replace(plain.feet[0].beyond, section=square(bar=25).plain()))
    heavier = by_strips(1.5e6, layers=[(depth, area * 1.5625) for depth, area in LAYERS])
    assert values(replace(plain, feet=(foot,)))["x.M_d,bot"] == pytest.approx(1.1 * heavier, rel=1e-3)
    assert values(replace(plain, heads=(foot,)))["x.M_d,top"] == pytest.approx(1.1 * heavier, rel=1e-3)


def under(section, post=None, **beyond):
    plain = standing(post or framed(square(None, None)))
    above = replace(plain.heads[0].beyond, section=section.plain(), **beyond)
    return replace(plain, heads=(replace(plain.heads[0], beyond=above),))


def test_the_hoops_at_the_head_suit_the_starters_from_above():
    def at_the_head(plain):
        ties = outcome(plain).ties
        return ties.end_spacing, ties.end_length, ties.joint_spacing

    # The lap of Ø25 is 1.5 × 25 × 434.8 / (4 × 3.041) = 1340, so 1350; or 2025 in tension. The floor is 600 deep.
    assert at_the_head(under(square(bar=25))) == (100, 750, 100)
    assert at_the_head(under(square(bar=25), is_pulled=True)) == (100, 1425, 100)
    assert at_the_head(under(square(b=300, h=300, bar=25)))[1] == 825  # 83 clear, so a lap of 1425
    assert at_the_head(under(square(bar=16))) == (150, 500, 150)  # every bar runs on
    assert at_the_head(under(square(fy=550))) == (100, 600, 100)  # stronger bars: a lap of 1180
    assert "starters from above" in outcome(under(square(bar=25), framed(square(end=125)))).reasons[0].text


def conditions_of(plain):
    return {each.kind: [value for value, _ in each.values] for each in outcome(plain).conditions}


def with_a_floor_of_c30(plain):
    return replace(
        plain,
        **{
            ends: tuple(replace(each, floor=replace(each.floor, fc=30)) for each in getattr(plain, ends))
            for ends in ("feet", "heads")
        },
    )


def test_bond_of_the_beams_bars():
    def through(size, count=2, post=None):
        bars = (BarSize(f"Ø{size}", size, np.pi * size**2 / 4),)
        return standing(post, (replace(BEAM, top=bars, bottom=bars),) * count)

    largest = 7.5 * 2.896 / FYD * (1 + 0.8 * 0.3) * 500  # 31.0; or 20.6 with as much steel in compression as may be
    found = values(through(20), key="joint")
    assert (found["top.x.d_bL,max"], found["top.x.d_bL,safe"]) == pytest.approx((largest, largest / 1.5), rel=1e-3)
    (slips,) = outcome(through(32)).reasons
    assert "would slip" in slips.text and slips.kind == TOO_SMALL_A_JOINT
    kind = "beams' bars in the joint"
    assert kind not in conditions_of(with_a_floor_of_c30(through(20)))
    assert conditions_of(through(20))[kind] == conditions_of(with_a_floor_of_c30(through(25)))[kind] == [20, 30]
    assert (outcome(through(32, 1)).status, conditions_of(through(32, 1))[kind]) == ("pass", [30, 30])
    round_ = values(through(20, post=framed(circle(fc=30, fy=500))), key="joint")  # νd = 0.382
    assert round_["top.x.d_bL,max"] == pytest.approx(7.5 * 2.896 / FYD * 1.3056 * 443.1, rel=2e-3)


def test_the_width_and_the_offset_of_a_beam():
    def with_a(**sizes):
        return standing(beams=(replace(BEAM, **sizes),))

    for width, depth, status in ((800, 300, "pass"), (810, 300, "fail"), (1000, 600, "pass"), (1010, 600, "fail")):
        assert outcome(with_a(width=width, depth=depth)).status == status
    assert ["beam off the axis" in conditions_of(with_a(offset=each)) for each in (120, -125)] == [False, True]


def test_torsion_is_taken_with_the_capacity_shear():
    found = result(framed(square(200)), load(1500, T=60, seismic=True))
    assert found.checks["torsion"].status == "pass" and "With the capacity shear for Mx" in said(found)


def test_laps():
    assert values(framed(), key="laps")["s_lap,max"] == 100
    assert values(framed(square(b=360)), key="laps")["s_lap,max"] == 90
    assert values(framed(square(tie=6, bar=16, fyt="300 MPa")), key="laps")["s_lap,max"] == pytest.approx(53, abs=0.1)
    pulled = values(framed(), CASE, load(-50, name="2", seismic=True), key="laps")
    assert pulled["ℓ_lap,E"] == pytest.approx(1.5 * 1.5 * 20 * FYD / (4 * 3.041), rel=1e-3)


def test_couplers_and_anchorage_in_tension():
    assert "tested for the cyclic loads" in said(result(framed(splice="coupler")))
    pulled = outcome(standing(below=False), CASE, load(-50, name="2", seismic=True))
    assert pulled.ties.feet[0].starters.below == 1225  # 1.5 × 20 × 434.8 / (4 × 2.693) = 1211, in C25


def test_every_line_recomputes(monkeypatch):
    monkeypatch.setattr("reports.sheet.column.embedded", lambda *args, **more: "")
    html = result(framed(beams_Mn_x="400 kN*m", joint_share=0.5), load(1500, T=20, seismic=True)).to_html()
    assert "text was not seen" in html and check_lines(html) >= 40


def test_a_lap_earns_nothing_for_cover_where_a_hinge_may_press_its_bars():
    pulled = load(-500, seismic=True)
    assert ["α_2" in values(framed(frame=frame), pulled, key="laps") for frame in (None, "DCM")] == [True, False]


def test_the_sheet_names_the_beams_of_each_joint_and_judges_their_bond():
    def lines(*beams):
        w, code = Workings(), design_code(EN, "SI")
        check_at_the_floors(code.subject(standing(beams=beams), plain_loads([CASE])), w)
        return " | ".join(line.text for line in w.lines() if hasattr(line, "text"))

    assert "Beam 1 alone" in lines(BEAM) and "Bond alone is enough" in lines(BEAM)
    assert "Beam 1 on both faces" in lines(BEAM, BEAM)
    assert "Beam 1 and Beam 2" in lines(BEAM, replace(BEAM, depth=500))
