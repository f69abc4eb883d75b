"""Joints, worked by hand. Beams' moments are checked against a sum over two layers that is written here.

The column is the 600 × 600 of the seismic tests. Its beams are 450 × 600, with 4 Ø25 on top and 4 Ø20 below.
"""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from calc.inputs.grades import BarSize
from calc.models.load import plain_loads
from calc.plain import Beam, Floor, Joint, Neighbour
from codes.aci318.floor.beams import at_failure
from codes.aci318.parameters import Edition
from codes.checking.beams import BeamSection
from codes.checking.check import TOO_SMALL_A_JOINT
from codes.register import design_code
from codes.verdict.column import check_column
from codes.verdict.status import work
from colcalc.results.column import ColumnResult
from colcalc.validation.clause_values import check_values
from reports.text.messages import sentence
from tests.builders import EN, IS, caged, circle, load, polygon, rectangle
from tests.codes.aci318.test_seismic import LEG, LIGHT, ROOT, framed, moment_by_layers, square
from tests.reports.test_printed_lines import check_lines


def bars(count, diameter):
    return (BarSize.of_diameter(diameter),) * count


def beam_moment(width, tension, d, other, inset, fy=420, fc=35):
    beta1 = 0.65 if fc >= 55 else min(0.85 - 0.05 * (fc - 28) / 7, 0.85)

    def forces(c):  # of the concrete and the two layers, compression positive
        stresses = np.clip(600 * (c - np.array([d, inset])) / c, -fy, fy)
        return np.array([0.85 * fc * width * beta1 * c, *(stresses * (tension, other))])

    c = brentq(lambda c: forces(c).sum(), 1e-3, d)
    return -forces(c) @ (beta1 * c / 2, d, inset)


TOP, BOTTOM = 1963.495, 1256.637
BEAM, BARE = Beam(450, 600, 6000, bars(4, 25), bars(4, 20)), Beam(450, 600, 6000)
PAIR, BARE_PAIR = (BEAM, BEAM), (BARE, BARE)
SQUARE, MNC = square(), moment_by_layers(1.5e6, 420)
FRAMED = {frame: framed(SQUARE, frame).plain() for frame in (None, "ordinary", "intermediate", "special", "gravity")}


def hogging(fy=420, top=TOP, bottom=BOTTOM, inset=62.5):
    return beam_moment(450, top, 600 - inset, bottom, 60, fy)


def sagging(fy=420, top=TOP, bottom=BOTTOM, inset=62.5):
    return beam_moment(450 + 6000 / 4, bottom, 540, top, inset, fy)


def both(*args):
    return hogging(*args) + sagging(*args)


def beyond(section=SQUARE, P=1500, length=3300, **more):
    return Neighbour("C2", section and section.plain(), (length, length), 3900, (P * 1e3, P * 1e3), **more)


LIKE = beyond()


def joint(x=PAIR, y=PAIR, other=LIKE, storey="1", **floor):
    return Joint(((storey, "A"),), 3900, other, Floor((x, y), **floor), 600)


def in_frame(end, frame):
    """A column beyond has the subject's Frame, unless it names another."""
    return replace(end, beyond=replace(end.beyond, frame=end.beyond.frame or frame)) if end.beyond else end


def subject(*heads, feet=(), frame="special", section=None, year=19, case=LIGHT, units="SI", **inputs):
    post = framed(section or SQUARE, frame, **inputs).plain() if section or inputs else FRAMED[frame]
    code = design_code(f"ACI 318-{year}", units)
    heads, feet = (tuple(in_frame(each, frame) for each in end) for end in (heads, feet))
    return code.subject(replace(post, heads=heads, feet=feet), plain_loads([case]))


def values(*heads, key="joint", **more):
    return check_values(subject(*heads, **more), key)


def found(*heads, key="joint", **more):
    s = subject(*heads, **more)
    return work(next(topic for topic in s.code.topics if topic.key == key), s)


def words(result):
    messages = (*(each.message for each in result.findings), *result.conditions)
    return " ".join(sentence(each, design_code("ACI 318-19", "SI").units) for each in messages).replace("\xa0", " ")


def verdict_of(result):
    """The status, with the clause and the kind of what decided it."""
    deciding = [(each.clause, each.kind) for each in result.findings if each.level == result.status]
    return (result.status, *deciding[0]) if deciding else result.status


def stated(result, kind):
    return [[value for value, _ in each.values] for each in result.conditions if each.kind == kind]


def most(result):
    """The first limit on the beams: the top steel, the bottom steel, ΣMn, and any largest bar."""
    return stated(result, "most steel in the beams")[0][2:]


def test_beams_moments_agree_with_a_sum_over_their_layers():
    rng = np.random.default_rng(1)
    for _ in range(40):
        width, depth, fc, fy = rng.uniform((200, 250, 20, 280), (1200, 1200, 80, 550)).tolist()
        top, bottom = (width * depth * rng.uniform(0.001, 0.04, 2)).tolist()
        beam = BeamSection(width, depth, width + 4 * depth, top, bottom, 65, 58, fc, fy)
        hogs, sags = (at_failure(Edition(19, False), beam, hogs, 1.25) for hogs in (True, False))
        assert hogs.moment == pytest.approx(beam_moment(width, top, depth - 65, bottom, 58, 1.25 * fy, fc))
        assert sags.moment == pytest.approx(beam_moment(beam.flange, bottom, depth - 58, top, 65, 1.25 * fy, fc))
        half = hogs.concrete_force / (0.85 * fc * width) / 2  # as the sheet tells a checker to add it up
        assert top * hogs.stress * (depth - 65 - half) + bottom * hogs.other_stress * (half - 58) == pytest.approx(
            hogs.moment
        )


def test_an_interior_joint_of_a_special_frame():
    lines, Vu = values(joint()), 525 * (TOP + BOTTOM) - both(525) / 3900
    strength = 0.85 * 1.7 * ROOT * 360000
    names = ("V_u,j", "φV_n,j", "ΣM_nb", "ΣM_nc", "U_sc")
    expected = Vu, strength, both(), 2 * MNC, 0.6 * both() / MNC
    assert [lines[f"head.x.{name}"] for name in names] == pytest.approx(expected, rel=1e-4)
    result = found(joint())
    assert (result.status, result.utilisation[0]) == ("pass", pytest.approx(max(Vu / strength, expected[-1]), rel=1e-4))


def test_the_worse_sense_of_sway_counts_whichever_beam_is_first():
    heavy = replace(BEAM, top=bars(6, 25))
    for pair in (heavy, BEAM), (BEAM, heavy):
        lines = values(joint(pair))
        assert lines["head.x.ΣM_nb"] == pytest.approx(hogging(top=1.5 * TOP) + sagging())
        assert lines["head.x.T_j"] == pytest.approx(525 * 1.5 * TOP)
        assert lines["head.y.ΣM_nb"] == pytest.approx(both())
    lone = values(joint((replace(BEAM, bottom=bars(8, 20)),)))
    assert lone["head.x.V_u,j"] == pytest.approx(525 * 2 * BOTTOM - sagging(525, TOP, 2 * BOTTOM) / 3900)


def test_the_slabs_steel_is_counted_or_is_a_condition():
    with_slab = (replace(BEAM, slab_steel=500),) * 2
    assert values(joint(with_slab))["head.x.ΣM_nb"] == pytest.approx(both(420, TOP + 500))
    assert stated(found(joint(with_slab, with_slab)), "slab's bars") == []
    assert stated(found(joint()), "slab's bars")[0] == [750]
    no_slab = values(joint((replace(BEAM, slab_steel=0),) * 2))
    assert no_slab["head.x.ΣM_nb"] == pytest.approx(hogging() + beam_moment(450, BOTTOM, 540, TOP, 62.5))


def test_the_floors_materials_are_used_or_are_conditions():
    assumed, given = found(joint()), found(joint(fc=25, fy=500))
    kinds = "concrete in the joint", "grade of the beams' bars"
    assert [stated(assumed, kind)[0] for kind in kinds] == [[35], [420]]
    assert [stated(given, kind) for kind in kinds] == [[], []]
    lines = values(joint(fc=25, fy=500))
    assert [lines["head.x.φV_n,j"], lines["head.x.T_j"]] == pytest.approx([0.85 * 1.7 * 5 * 360000, 625 * TOP])
    assert values(joint(fc=60))["head.x.φV_n,j"] == pytest.approx(0.85 * 1.7 * ROOT * 360000)
    assert verdict_of(found(joint(fc=20))) == ("fail", "18.2.5.1", TOO_SMALL_A_JOINT)
    assert verdict_of(found(joint(fc=16), frame="ordinary")) == ("fail", "19.2.1.1", TOO_SMALL_A_JOINT)
    assert "too strong for a special frame" in words(found(joint(fy=690)))


NARROW, SHALLOW = (replace(BEAM, width=440),) * 2, (replace(BEAM, depth=500),) * 2


@pytest.mark.parametrize(
    ("head", "special", "ordinary", "of_2014"),
    [
        (joint(), 1.7, 2.0, 1.7),
        (joint(y=NARROW), 1.2, 1.7, 1.2),
        (joint(y=None), 1.2, 1.7, 1.2),
        (joint(x=(BEAM,)), 1.2, 1.7, 1.2),
        (joint(x=(BEAM,), y=(BEAM,)), 1.0, 1.2, 1.0),
        (joint(x=NARROW, y=NARROW), 1.2, 1.7, 1.0),
        (joint(other=None), 1.2, 1.7, 1.7),
        (joint(y=(), other=None), 1.0, 1.2, 1.2),
        (joint(x=(BEAM,), other=None), 1.0, 1.2, 1.2),
        (joint(x=(BEAM,), y=(), other=None), 0.7, 1.0, 1.0),
        (joint(y=(replace(BEAM, offset=100),) * 2), 1.2, 1.7, 1.2),  # 425 of the face is covered
    ],
)
def test_each_row_of_the_tables(head, special, ordinary, of_2014):
    def factor(phi, **more):
        return values(head, **more)["head.x.φV_n,j"] / (phi * ROOT * 360000)

    factors = factor(0.85), factor(0.75, frame="intermediate"), factor(0.75, frame="ordinary"), factor(0.85, year=14)
    assert factors == pytest.approx((special, special, ordinary, of_2014))


def test_a_shallow_cross_beam_does_not_confine_in_2025():
    strengths = [values(joint(y=SHALLOW), year=year)["head.x.φV_n,j"] for year in (19, 25)]
    assert strengths == pytest.approx([0.85 * factor * ROOT * 360000 for factor in (1.7, 1.2)])


def test_the_area_of_the_joint():
    wide = values(joint((replace(BEAM, width=300),) * 2), section=rectangle(1000, 500, tie=13), frame="ordinary")
    assert [wide["head.x.A_j"], wide["head.y.A_j"]] == [(300 + 500) * 500, 500 * 1000]
    assert values(joint((BEAM, replace(BEAM, offset=-75))))["head.x.A_j"] == 2 * 225 * 600
    assert values(joint(), section=circle(700, 12, tie=13))["head.x.A_j"] == pytest.approx(np.pi * 350**2)


def test_the_demand_by_frame_and_at_the_roof():
    for frame in "ordinary", "intermediate", "gravity":
        assert values(joint(), frame=frame)["head.x.V_u,j"] == pytest.approx(420 * (TOP + BOTTOM) - both() / 3900)
    assert values(joint(other=None))["head.x.V_u,j"] == pytest.approx(525 * (TOP + BOTTOM))
    assert values(joint(other=replace(LIKE, height=4900)))["head.x.V_col"] == pytest.approx(both(525) / 4400)
    assert "head.x.V_u,j" not in values(joint(), frame="intermediate", year=14)


def test_too_much_shear_is_a_joint_too_small():
    # At a corner of the roof, 0.85 × 0.7 × √35 × 360000 = 1267 kN, and each Ø25 pulls 257.7 kN.
    def corner(count):
        return found(joint((replace(BEAM, top=bars(count, 25)),), (), None))

    assert [verdict_of(corner(4)), verdict_of(corner(5))] == ["pass", ("fail", "18.8.4", TOO_SMALL_A_JOINT)]


def test_outside_a_frame_a_continuous_beam_passes_on_only_the_analysiss_moment():
    head = joint(BARE_PAIR, BARE_PAIR, beyond(moments=(70e6, 0)))
    assert values(head, frame=None)["head.x.V_u,j"] == pytest.approx((50e6 + 70e6) / (0.8 * 540))
    assert stated(found(head, frame=None), "most steel in the beams") == []
    lone, unknown = joint((BEAM,)), joint(other=beyond(None))
    assert values(lone, frame=None)["head.x.V_u,j"] == pytest.approx(420 * TOP - hogging() / 3900)
    assert "head.x.T_j" in values(unknown, frame=None)
    # 0.75 × 2 × √35 × 360000 × 0.8 × 537.5 = 1374 kN·m; past that, the beams' strength is the lesser demand.
    by_beams = ["head.x.T_j" in values(joint(other=beyond(moments=(M, 0))), frame=None) for M in (1320e6, 1330e6)]
    assert by_beams == [False, True]


def test_a_first_order_moment_in_sway_or_that_of_some_cases_is_not_relied_on():
    s = subject(joint(), frame=None)
    swaying = replace(s.column, framing=(replace(s.column.framing[0], sway=True, k=1.2), s.column.framing[1]))
    lines = check_values(replace(s, column=swaying, trial_ties=s.ties), "joint")
    assert ("head.x.T_j" in lines, "head.y.T_j" in lines) == (True, False)
    mixed = replace(s, loads=plain_loads([LIGHT, load(2000, name="2")]), trial_ties=s.ties, kept={})
    assert "head.x.T_j" in check_values(mixed, "joint")


@pytest.mark.parametrize(
    ("beams", "more", "expected"),
    [
        ((replace(BEAM, top=bars(2, 30)),) * 2, {}, "pass"),
        ((replace(BEAM, top=bars(2, 31)),) * 2, {}, ("fail", "18.8.2.3")),
        ((replace(BEAM, top=bars(2, 31)),) * 2, {"frame": "intermediate"}, "pass"),
        ((replace(BEAM, top=bars(2, 23)),) * 2, {"fy": 550}, "pass"),
        ((replace(BEAM, top=bars(2, 24)),) * 2, {"fy": 550}, ("fail", "18.8.2.3")),
        # 552.5 mm of room, and 550/(5.4 √25) = 20.37 diameters
        ((replace(BEAM, top=bars(2, 27)),), {"fy": 550, "fc": 25}, "pass"),
        ((replace(BEAM, top=bars(2, 28)),), {"fy": 550, "fc": 25}, ("fail", "18.8.5.1")),
        ((replace(BEAM, top=bars(2, 28)),), {"fy": 550, "fc": 25, "frame": "intermediate"}, ("fail", "18.8.5.1")),
        ((replace(BEAM, top=bars(2, 28)),), {"fy": 550, "fc": 25, "frame": "gravity"}, ("fail", "18.8.5.1")),
        ((replace(BEAM, top=bars(2, 28)),), {"fy": 550, "fc": 25, "frame": "ordinary"}, "pass"),
        ((replace(BEAM, top=bars(2, 28)),), {"fy": 550, "fc": 25, "frame": "intermediate", "year": 14}, "pass"),
        ((replace(BEAM, top=bars(2, 28)), SHALLOW[0]), {"fy": 550, "fc": 25, "frame": "gravity"}, ("fail", "18.8.5.1")),
        ((replace(BEAM, top=bars(1, 43)),), {}, ("not checked", "18.8.5.1")),
        ((replace(BEAM, depth=1200),), {}, "pass"),
        ((replace(BEAM, depth=1201),), {}, ("not checked", "15.2.5")),
        ((replace(BEAM, depth=1201),), {"year": 14}, ("fail", "18.8.2.4")),
        ((replace(BEAM, depth=1201),) * 2, {}, ("fail", "18.8.2.3")),
        ((replace(BEAM, depth=1201),) * 2, {"frame": None, "year": 25}, ("not checked", "15.3.1")),
        ((replace(BEAM, depth=1201),) * 2, {"frame": None, "year": 14}, "pass"),
        ((replace(BEAM, offset=300),), {}, ("not checked", "")),
        ((replace(BEAM, depth=100),), {}, ("not checked", "")),
    ],
)
def test_the_depth_of_the_joint(beams, more, expected):
    floor = {name: more[name] for name in ("fc", "fy") if name in more}
    result = found(joint(beams, **floor | {"y": ()}), **{name: more[name] for name in more.keys() - floor.keys()})
    assert verdict_of(result) == (expected if expected == "pass" else (*expected, TOO_SMALL_A_JOINT))


def test_a_wide_beam_needs_stirrups_through_the_joint():
    assert ["stirrups" in words(found(joint((replace(BEAM, width=b),) * 2))) for b in (600, 610)] == [False, True]


def test_other_shapes_are_not_checked():
    assert verdict_of(found(joint(), section=polygon(), frame=None)) == ("not checked", "", TOO_SMALL_A_JOINT)


STRONG = (replace(BEAM, top=bars(8, 25), bottom=bars(6, 20)),) * 2
STRONG_SUM = both(420, 2 * TOP, 1.5 * BOTTOM)  # 1274 kN·m, so the columns need 1529; this one has 914


def test_a_weak_joint_fails_both_of_its_columns():
    assert MNC + moment_by_layers(-1e5, 420) < 1.2 * STRONG_SUM < MNC + moment_by_layers(2e5, 420)
    assert found(joint(STRONG, other=beyond(P=200))).status == "pass"
    weak = joint(STRONG, other=beyond(P=-100))
    at_the_head, at_the_foot = found(weak), found(feet=(weak,))
    assert verdict_of(at_the_head) == verdict_of(at_the_foot) == ("fail", "18.7.3.2", "")
    U = 1.2 * STRONG_SUM / (MNC + moment_by_layers(-1e5, 420))
    assert [at_the_head.utilisation[0], at_the_foot.utilisation[0]] == pytest.approx([U, U], rel=1e-4)
    assert "At the foot, for Mx, the columns" in words(at_the_foot)
    assert found(weak, frame="gravity").status == "pass"


@pytest.mark.parametrize(
    ("other", "status"),
    [
        (beyond(None), "not checked"),
        (beyond(turn=30), "not checked"),
        (beyond(is_existing=True), "not checked"),
        (beyond(circle(700, 12), turn=30), "pass"),
        (beyond(P=-1000, is_open=True), "pass"),
    ],
)
def test_a_column_beyond_that_cannot_be_counted(other, status):
    assert found(joint(STRONG, other=other)).status == status
    assert found(joint(other=other)).status == "pass"  # 1.2 × 738 is within 914


def test_a_quarter_turn_swaps_the_axes_of_the_column_beyond():
    def lines(b, h, along, lengths, turn):
        other = replace(beyond(rectangle(b, h, along=along), turn=turn), lengths=lengths)
        return values(joint(other=other)) | values(joint(other=other), key="seismic")

    square_on = lines(400, 800, (3, 5), (3000, 3500), 0)
    assert square_on["head.x.ΣM_nc"] > 1.2 * square_on["head.y.ΣM_nc"]
    assert lines(800, 400, (5, 3), (3500, 3000), -90) == pytest.approx(square_on)
    assert lines(400, 800, (3, 5), (3000, 3500), 180) == pytest.approx(square_on)


@pytest.mark.parametrize(("year", "P", "status"), [(19, 1259, "pass"), (19, 1261, "fail"), (14, 1259, "fail")])
def test_a_light_column_is_spared_at_the_roof(year, P, status):
    deep = (replace(BEAM, depth=900),) * 2
    result = found(joint(deep, deep, None), year=year, case=load(P))
    assert (result.status, "no column may stand above" in words(result)) == (status, status == "pass")


def end_moment(*heads, **more):
    """The moment at the top, from Ve. The foot has no beams, so it hinges."""
    return values(*heads, key="seismic", **more)["x.V_e"] * 3300 - moment_by_layers(1.5e6, 525)


def test_the_beams_cap_the_columns_shear():
    beams, own = both(525), moment_by_layers(1.5e6, 525)
    stiffer = beyond(length=1100)  # three times as stiff
    cases = {
        joint(): beams / 2,
        joint(other=stiffer): beams / 4,
        joint(other=replace(stiffer, axial=(-1e6, 0))): beams - moment_by_layers(-1e6, 420),
        joint(other=replace(stiffer, axial=(-1e6, 0), is_open=True)): beams / 4,
        joint(other=None): beams,
        joint(other=beyond(None)): beams,
        joint(other=beyond(turn=30)): beams,
        joint(STRONG, other=None): own,
        joint(None): own,
        joint(()): own,
    }
    assert [end_moment(head) for head in cases] == pytest.approx(list(cases.values()), rel=1e-3)
    assert end_moment(joint(other=stiffer), joint(storey="2")) == pytest.approx(beams / 2, rel=1e-3)
    assert end_moment(joint(), joint(None, storey="2")) == pytest.approx(own, rel=1e-3)
    assert values(joint(), feet=(joint(),), key="seismic")["x.V_e"] == pytest.approx(beams / 3300)


def test_beams_do_not_limit_a_hinge_at_the_base():
    hinge, founded = moment_by_layers(1.5e6, 525), Joint((("1", "A"),), 3900)
    over_a_basement = values(joint(), feet=(joint(other=beyond(frame="ordinary")),), key="seismic")
    assert over_a_basement["x.V_e"] == pytest.approx((hinge + both(525) / 2) / 3300, rel=1e-3)
    typed = values(joint(None, None), feet=(founded,), beams_Mn_x="500 kN*m", joint_share=(1, 0.5), key="seismic")
    assert typed["x.V_e"] == pytest.approx((hinge + 0.5 * 1.25 * 500e6) / 3300, rel=1e-3)


def test_beams_do_not_limit_the_hinges_of_a_captive_column():
    shear = [values(joint(), feet=(joint(),), length=each, key="seismic")["x.V_e"] for each in (2700, 2750)]
    assert shear[0] == pytest.approx(2 * moment_by_layers(1.5e6, 525) / 2700, rel=1e-3)  # 0.85 × 3900 − 600 = 2715
    assert shear[1] == pytest.approx(2 * both(525) * 3300 / (3300 + 2750) / 2750, rel=1e-3)


def test_a_captive_column_is_set_out_from_its_wall():
    said = [words(found(joint(), length=each, key="seismic")) for each in (2700, 2750)]  # 0.85 × 3900 − 600 = 2715
    assert ["from the top of that wall" in each for each in said] == [True, False]


def test_typed_values_win_and_are_doubted_if_low():
    assert end_moment(joint(), joint_share=0.8) == pytest.approx(0.8 * both(525), rel=1e-3)
    assert values(joint(), joint_share=0.8)["head.x.U_sc"] == pytest.approx(1.2 * 0.8 * both() / MNC, rel=1e-4)
    typed = {"beams_Mn_x": ("0 kN*m", "500 kN*m"), "joint_share": 0.5}
    weak = joint(STRONG, other=beyond(P=-100))
    assert end_moment(weak, **typed) == pytest.approx(0.5 * 1.25 * 500e6, rel=1e-3)
    result = found(weak, **typed)
    assert (result.status, "Beams Mn is 500 kN·m, but" in words(result)) == ("not checked", True)
    assert "Correct it" not in words(found(joint(), beams_Mn_x="700 kN*m", beams_Mpr_x="850 kN*m"))
    assert "Beams Mpr is 700" in words(found(joint(), beams_Mpr_x="700 kN*m"))
    assert found(weak, beams_Mpr_x="700 kN*m").status == "fail"


@pytest.mark.parametrize(("fc", "status"), [(210 * 0.0980665, "pass"), (20.0, "fail"), (20.8, "fail")])
def test_210_kgf_is_the_codes_own_least_grade(fc, status):
    light = (Beam(450, 600, 6000, bars(2, 20), bars(2, 20)),) * 2
    assert found(joint(light, light, fc=fc)).status == status


def test_joint_share_cannot_invent_a_column():
    assert values(joint(other=None), joint_share=0.5)["head.x.ΣM_nc"] == pytest.approx(MNC, rel=1e-4)
    assert values(joint(), joint_share=0.25)["head.x.ΣM_nc"] == pytest.approx(2 * MNC, rel=1e-4)
    typed = {"beams_Mn_x": "500 kN*m", "joint_share": 0.25, "key": "seismic"}
    assert found(joint(None, None, beyond(share=0.25)), **typed).status == "not checked"
    assert "but none is entered" in words(found(joint(None, None, None), **typed))


OUTSIDE = beyond(frame="ordinary"), beyond(is_existing=True)


@pytest.mark.parametrize("other", OUTSIDE)
def test_a_column_outside_the_frame_takes_no_share_and_relieves_no_joint(other):
    typed = {"beams_Mn_x": ("0 kN*m", "1200 kN*m"), "joint_share": 0.5, "key": "seismic"}  # 1440 against 914
    assert [found(joint(None, None, each), **typed).status for each in (LIKE, other)] == ["pass", "not checked"]
    assert found(joint(None, None, other), frame="gravity", **typed).status == "not checked"
    lines = values(joint(other=other), joint_share=0.5)
    assert (lines["head.x.ΣM_nc"], lines["head.x.V_u,j"]) == pytest.approx((MNC, 525 * (TOP + BOTTOM)), rel=1e-4)
    assert found(joint(STRONG, other=other)).status == "not checked"
    assert end_moment(joint(other=other), joint_share=0.5) == pytest.approx(both(525), rel=1e-3)


def test_shares_that_add_up_to_less_than_one_are_not_relied_on():
    askew = beyond(turn=30, share=0.25)
    assert values(joint(other=askew), joint_share=0.25)["head.x.ΣM_nc"] == pytest.approx(MNC, rel=1e-4)
    typed = {"beams_Mn_x": "900 kN*m", "joint_share": 0.25, "frame": "gravity", "key": "seismic"}
    assert found(joint(None, None, askew), **typed).status == "not checked"


def test_a_light_column_is_not_spared_under_another():
    typed = {"beams_Mn_x": ("0 kN*m", "1200 kN*m"), "joint_share": 1, "case": load(1000), "key": "seismic"}
    assert [found(joint(None, None, other), **typed).status for other in (None, LIKE)] == ["pass", "fail"]


def test_beams_with_no_bars_may_have_no_more_than_is_typed():
    assert most(found(joint(BARE_PAIR, None), beams_Mn_x="500 kN*m"))[2] <= 500e6
    assert found(joint(BARE_PAIR, None), beams_Mn_x="100 kN*m").status == "not checked"


def test_a_stricter_frame_above_is_not_passed_over():
    assert found(joint(other=beyond(frame="special")), frame=None).status == "not checked"


def test_a_storey_of_unknown_height_has_the_floor_added_to_its_clear_length():
    clear = replace(joint(other=replace(LIKE, height=3300)), height=3300)
    assert values(clear)["head.x.V_col"] == pytest.approx(both(525) / 3900, rel=1e-3)


def test_the_foots_hinge_has_the_grade_of_the_bars_from_below():
    lines = values(feet=(joint(None, None, beyond(square(fy=550))),), key="seismic")
    assert lines["x.M_pr,bot"] == pytest.approx(moment_by_layers(1.5e6, 1.25 * 550), rel=1e-4)


def test_the_foots_hinge_has_the_larger_bars_from_below():
    foot, light = joint(None, None), square(bar=22)
    for frame, name, fy in ("special", "M_pr", 525), ("intermediate", "M_n,peak", 420):
        lines = values(feet=(foot,), section=light, frame=frame, key="seismic")
        alone = values(section=light, frame=frame, key="seismic")[f"x.{name}"]
        assert lines["x.V_e"] == pytest.approx((moment_by_layers(1.5e6, fy) + alone) / 3300, rel=1e-4)


def test_the_heads_hinge_has_the_starters_from_above():
    lines = values(joint(None, None), section=square(bar=22), key="seismic")
    assert lines["x.M_pr,top"] == pytest.approx(moment_by_layers(1.5e6, 525), rel=1e-4)
    assert lines["x.V_e"] == pytest.approx((lines["x.M_pr"] + moment_by_layers(1.5e6, 525)) / 3300, rel=1e-4)


def test_a_pinned_end_with_beams_still_hinges():
    case = load(1500, (50, 0), seismic=True)
    assert end_moment(joint(), psi_x=(1, "pinned"), case=case) == pytest.approx(both(525) / 2, rel=1e-3)


WEB = 450 * 540


def bare_shear(top):
    return 525 * 1.5 * top - both(525, top, top / 2, 60) / 3900


def test_the_most_steel_that_the_joints_shear_allows():
    result = found(joint(BARE_PAIR, None))
    top, bottom, sum_, bar = most(result)
    strength = 0.85 * 1.2 * ROOT * 360000
    assert bare_shear(top) <= strength < bare_shear(top + 0.0003 * WEB)
    assert (result.status, result.utilisation, bottom, bar) == ("pass", None, pytest.approx(top / 2, abs=10), 30)
    assert 0.99 * both(420, top, bottom, 60) < sum_ <= both(420, top, bottom, 60)
    assert end_moment(joint(BARE_PAIR, None)) == pytest.approx(both(525, top, bottom, 60) / 2, rel=1e-3)
    assert most(found(feet=(joint(BARE_PAIR, None),))) == [top, bottom, sum_]


def test_beams_built_to_the_limit_pass():
    for beams, other in (BARE_PAIR, LIKE), (BARE_PAIR, beyond(P=-1500)), ((BARE,), LIKE), ((BARE,), None):
        top, bottom, *_ = most(found(joint(beams, (), other)))
        built = replace(BARE, top=(BarSize("", 20, top),), bottom=(BarSize("", 20, bottom),))
        result = found(joint((built,) * len(beams), (), other))
        assert result.status == "pass" and result.utilisation[0] > 0.97


def test_the_most_steel_where_the_joint_is_large():
    small = (Beam(250, 460),)  # b d = 100 000
    assert most(found(joint(small, ())))[:2] == [2500, 1870]
    assert most(found(joint(small, (), fy=550)))[0] == 2000
    # Tension-controlled: c = 400 × 3/8.1 = 148.1, and the bottom bars are at 357 MPa.
    # So 0.85 × 21 × 0.85 × 3/8.1/(420 − 357/2) = 0.02327. In 318-14, c = 150 and they are at 360: 0.02371.
    assert most(found(joint(small * 2, (), fc=21), frame="ordinary"))[0] == 2320
    assert most(found(joint(small, ()), frame="ordinary"))[0] == 2500
    assert most(found(joint(small * 2, (), fc=21), frame="gravity", year=14))[0] == 2370
    # 552.5 × 5.4 × √25/550 = 27.1
    assert most(found(joint(small, (), fc=25, fy=550)))[3] == 27


def test_weak_columns_lower_the_limit_but_not_the_shear():
    head = joint(BARE_PAIR, None, beyond(P=-1500))
    top, bottom, _, _ = most(found(head))
    columns = MNC + moment_by_layers(-1.5e6, 420)
    assert 0.97 * columns < 1.2 * both(420, top, bottom, 60) <= columns
    probable = [values(each, key="seismic")["x.ΣM_pr,b,top"] for each in (head, joint(BARE_PAIR, None))]
    assert probable[0] == probable[1]


def test_a_limit_that_no_beam_could_keep_to_is_no_pass():
    # The joint's shear allows 3150 and 1570 mm², and so 0.9 × 1053 = 948 kN·m; weak columns, 0.9 × (914 + 260)/1.2.
    def asking(moment, P=1500, **more):
        return joint(BARE_PAIR, None, beyond(P=P, moments=(moment * 1e6 - 50e6, 0), **more))

    assert verdict_of(found(asking(945))) == "pass"
    assert verdict_of(found(asking(950))) == ("not checked", "", TOO_SMALL_A_JOINT)
    assert "joint's shear allows" in words(found(asking(950))) and "Give the beams' bars" in words(found(asking(950)))
    # The columns are then sized for beams that are just enough, and that is a condition.
    assert 950e6 / 0.9 <= most(found(asking(950)))[2] <= 1.02 * 950e6 / 0.9
    assert end_moment(asking(950)) == pytest.approx(0.5 * 1.25 * 950e6 / 0.9, rel=0.03)
    assert found(feet=(asking(950),)).status == "pass"  # the joint is the lower column's to mend
    assert verdict_of(found(asking(900, -1500))) == ("not checked", "", "")
    assert "1.2 times as strong" in words(found(asking(900, -1500)))
    assert found(asking(900, -1500, is_open=True)).status == "pass"
    # The least steel is 0.25 √35/420 = 0.352 %: 2600 mm² in the first, and 2810 mm² in the second.
    assert verdict_of(found(joint((Beam(1000, 800),), (), None))) == ("fail", "18.8.4", TOO_SMALL_A_JOINT)
    deep = (Beam(700, 1200),) * 2
    assert verdict_of(found(joint(deep, deep))) == ("fail", "18.7.3.2", "")
    assert found(joint(deep, deep, beyond(None))).status == "not checked"


def test_beams_that_differ_only_in_span_share_the_least_limit_that_is_enough():
    def limits(moment):
        short, long = ((Beam(250, 460, span),) * 2 for span in (3000, 9000))
        heads = joint(short, None), joint(long, None, beyond(moments=(moment, 0)), "2")
        return sorted({each[4] for each in stated(found(*heads), "most steel in the beams")})

    short, long = (
        beam_moment(250, 2500, 400, 1250, 60) + beam_moment(250 + span / 4, 1250, 400, 2500, 60)
        for span in (3000, 9000)
    )
    assert limits(0) == pytest.approx([short], abs=1e6)
    assert limits(0.9 * (short + long) / 2 - 50e6) == pytest.approx([short, long], abs=1e6)


def test_given_bars_stay_as_they_are_beside_those_that_are_not():
    (limit,) = stated(found(joint((BEAM, replace(BARE, width=400)), None)), "most steel in the beams")
    assert limit[4:8] == pytest.approx([450, 600, TOP, BOTTOM])
    assert values(joint((BEAM, replace(BARE, width=400)), None))["head.x.U_j"] <= 1


def spacing(*heads, section=None, **more):
    return found(*heads, section=section or square(None, None), **more).provided["joint_spacing"]


def test_the_ties_through_the_joint():
    # Table 18.7.5.4 allows 133 mm, and 18.7.5.3 allows 150.
    assert [spacing(joint()), spacing(joint(y=NARROW)), spacing(joint(y=SHALLOW))] == [150, 125, 125]
    assert spacing(joint(), joint(y=(BEAM,), storey="2")) == 125
    assert spacing(joint(), section=square(None, None, tie=10), case=load(5000)) == 100  # 2 × 59.6
    assert spacing(joint(), frame="gravity", year=14) == 125
    assert spacing(joint(), section=square(None, None, bar=22), frame="intermediate") == 175  # 8 × 22
    assert spacing(joint(), frame="ordinary") == spacing(joint(), frame=None) == 200
    assert spacing(joint(y=(replace(BEAM, depth=300),)), frame="ordinary") == 150
    assert spacing(joint(), frame=None, case=load(1500)) == 400  # exempt, so the column's own
    assert spacing(joint(), frame="ordinary", section=square(100)) == 100


def test_the_ties_in_2014():
    assert spacing(joint(), frame=None, year=14) == 300
    thin = values(joint(), frame=None, year=14, section=square(None, None, legs=2))
    assert thin["ties.s_j,v"] == pytest.approx(2 * LEG * 420 / (0.062 * ROOT * 600), rel=1e-5)


def test_the_old_conditions_stay_only_where_the_joint_is_not_checked():
    base = Joint((("1", "A"),), 3900)

    def left(*heads, feet=(base,), **more):
        conditions = found(*heads, feet=feet, key="seismic", **more).conditions
        return [each.text for each in conditions if each.kind in ("joints to be checked", "limit on the beams")]

    assert left(joint()) == left(joint(y=()), feet=(joint(),)) == []
    assert left(joint(None, None))[0] == "The joints at its ends are not checked, and must meet 18.8"
    unchecked, limit = left(joint(y=None))
    assert "for My, the joint at its head" in unchecked and "For My, the beams at its head" in limit
    assert all("its foot" in text for text in left(joint(), feet=(joint(None, None),)))
    assert len(left(joint(), joint((), (), storey="2"))) == 1
    assert "for My, no beams are given" in words(found(joint(y=None), frame=None))


@pytest.mark.parametrize(("frame", "count"), [("special", 1), ("intermediate", 0), ("gravity", 0)])
def test_a_flat_slab_is_no_part_of_a_special_frame(frame, count):
    assert len(stated(found(joint(y=()), frame=frame, key="seismic"), "no frame of flat slabs")) == count


def test_when_it_is_asked():
    def status(code, post, **joints):
        outcome = check_column(design_code(code, "SI"), replace(post.plain(), **joints), plain_loads([load(900)]))
        return outcome.status, {each.topic.key: each.status for each in outcome.checks}.get("joint")

    plain, aci = framed(caged(), None), "ACI 318-19"
    assert status(aci, plain) == status(aci, plain, heads=(joint(None, None),)) == ("pass", "not asked")
    assert status(aci, plain, heads=(joint(),)) == ("pass", "pass")
    assert status(aci, plain, feet=(joint(other=beyond(caged())),))[1] == "not asked"
    assert status(aci, framed(square(), None, existing=True), heads=(joint(),))[1] == "not checked"
    for code in EN, IS:
        assert status(code, framed(caged(code=code), None), heads=(joint(),)) == ("pass", "not asked")


def sheet(*heads, **more):
    s = subject(*heads, **more)
    return ColumnResult(check_column(s.code, s.column, s.loads)).to_html()


def test_like_joints_print_once_and_share_a_condition():
    heads = [joint(BARE_PAIR, BARE_PAIR, beyond(P=P), f"L_{{{P}}}") for P in (1500, 1400, 1450)]
    html = sheet(*heads)
    assert html.count("Area of the joint") == 1
    assert "Head of L_{1500}/A, L_{1400}/A, L_{1450}/A (the worst is L_{1400}/A), for Mx and My" in html
    s = subject(*(replace(head, floor=Floor((BARE_PAIR, None))) for head in heads))
    limits = [each for each in check_column(s.code, s.column, s.loads).conditions if "most steel" in each.kind]
    assert [each.places for each in limits] == [()]


@pytest.mark.parametrize(
    ("frame", "year", "units"),
    [("special", 19, "US"), ("gravity", 14, "MKS"), ("intermediate", 25, "SI"), (None, 19, "SI")],
)
def test_every_printed_line_recomputes(frame, year, units, monkeypatch):
    monkeypatch.setattr("reports.sheet.column.embedded", lambda *args, **more: "")
    heads = joint(y=(replace(BEAM, offset=50),)), joint(BARE_PAIR, (BARE,), beyond(P=-1500), "2")
    html = sheet(*heads, feet=heads[1:], frame=frame, year=year, units=units)
    since = "Seismic design</h2>" if frame == "special" else "Joints</h2>"
    assert check_lines(html.partition(since)[2]) >= 4


@pytest.mark.parametrize("beams", [(), None])
def test_four_wide_beams_at_one_head_do_not_ease_the_hoops_at_another_that_has_none(beams):
    heads = [joint()], [joint(y=())], [joint(), joint(beams, beams, storey="2")]
    eased, plain, mixed = (found(*each, section=square(150)).provided["joint_spacing"] for each in heads)
    assert eased == 150 > plain == mixed


def test_a_row_above_with_no_height_does_not_double_the_shear_that_relieves_the_joint():
    head = joint((BEAM,), (BEAM,), Neighbour("C2"))
    assert values(head, frame=None)["head.x.V_col"] == pytest.approx(hogging() / 3900, rel=1e-3)
