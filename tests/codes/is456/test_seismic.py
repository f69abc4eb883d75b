"""IS 13920, worked by hand. Moments are checked against a sum over layers that is written here.

The column is 500 × 500 in M25, with 12 Ø20 of Fe 500, and Ø10 links with four legs each way. Its beams are 300 × 500,
with 4 Ø20 on top and 3 Ø16 below.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from calc.inputs.grades import BarSize
from calc.models.load import plain_loads
from calc.plain import Beam, Floor, Joint, Neighbour
from codes.register import design_code
from codes.verdict.column import check_column
from codes.verdict.status import work
from codes.verdict.unused_inputs import unused_inputs
from colcalc.results.column import ColumnResult
from colcalc.validation.clause_values import check_values
from tests.builders import IS, box, caged, circle, column, load, polygon
from tests.reports.test_printed_lines import check_lines

CODE = design_code(IS, "SI")
FYD = 500 / 1.15
SHARES = np.array([0, 0.8, 0.85, 0.9, 0.95, 0.975, 1])
STRAINS = SHARES * FYD / 2e5 + np.array([0, 0, 0.1, 0.3, 0.7, 1, 2]) / 1000


def moment_by_layers(width, layers, P=0.0, displaces=False):
    """Of a section 500 deep in M25. Each layer is its depth and its area. The parabola gives 17/21, at 99/238 of xu."""
    peak, (depths, areas) = 0.67 * 25 / 1.5, np.array(layers, float).T

    def forces(xu):
        strains = 0.0035 * (1 - depths / xu)
        steel = np.sign(strains) * np.interp(np.abs(strains), STRAINS, SHARES * FYD)
        concrete = peak * (1 - (1 - np.clip(strains, 0, 0.002) / 0.002) ** 2)
        return np.array([17 / 21 * peak * width * xu, *(areas * (steel - displaces * concrete))])

    xu = brentq(lambda xu: forces(xu).sum() - P, 1, 500)
    return forces(xu) @ (250 - np.array([99 / 238 * xu, *depths]))


BAR, LINK, TOP, BOTTOM = 100 * math.pi, 25 * math.pi, 400 * math.pi, 192 * math.pi
MC = moment_by_layers(500, [(60, 4 * BAR), (560 / 3, 2 * BAR), (940 / 3, 2 * BAR), (440, 4 * BAR)], 1e6, True)
HOG = moment_by_layers(300, [(36, BOTTOM), (462, TOP)])
SAG = moment_by_layers(300 + 5000 / 4, [(38, TOP), (464, BOTTOM)])
LOW = moment_by_layers(300, [(76, BOTTOM), (422, TOP)]) + moment_by_layers(300, [(78, TOP), (424, BOTTOM)])
SWAYED = load(1000, (80, -80), (80, -80), seismic=True)


def near(value):
    return pytest.approx(value, rel=1e-3)


def bars(count, diameter):
    return (BarSize.of_diameter(diameter),) * count


def square(b=500, **more):
    usual = {"bar": 20, "along": (4, 4), "legs_along_b": 4, "legs_along_h": 4, "tie_spacing": 150}
    return caged(b, code=IS, **usual | {"end_tie_spacing": 100} | more)


SQUARE = square()
BEAM, BARE = Beam(300, 500, 5000, bars(4, 20), bars(3, 16)), Beam(300, 500, 5000)
LIKE = Neighbour("C2", SQUARE.plain(), (2800, 2800), 3300, (1e6, 1e6), (80e6, 80e6), frame="ductile")


def joint(x=(BEAM, BEAM), y=(), other=LIKE, **floor):
    return Joint((("1", "A"),), 3300, other, Floor((x, y), **floor), 500)


FOUNDED = Joint((("1", "A"),), 3300)


def subject(head=None, foot=FOUNDED, section=SQUARE, cases=(SWAYED,), frame="ductile", length=2800, **inputs):
    post = column(section, length, frame=frame, **inputs).plain()
    return CODE.subject(replace(post, heads=(head,), feet=(foot,)) if head else post, plain_loads(list(cases)))


def values(*ends, key="seismic", **more):
    return check_values(subject(*ends, **more), key)


def found(*ends, key="seismic", **more):
    return work(next(topic for topic in CODE.topics if topic.key == key), subject(*ends, **more))


def outcome(*ends, **more):
    """The status, with the clauses that decided it."""
    result = found(*ends, **more)
    clauses = {each.clause.removeprefix("IS 13920 ") for each in result.findings if each.level == result.status}
    return result.status, *sorted(clauses)


def limits(result, kind):
    return [value for each in result.conditions if each.kind == kind for value, _ in each.values]


def typed(x, y=(0, 100)):
    return {f"beams_Mn_{axis}": tuple(f"{M} kN*m" for M in pair) for axis, pair in (("x", x), ("y", y))}


def test_confinement_is_by_one_bar_of_a_link():
    v = values()
    assert (v["ℓ_o"], v["A_k"], v["h_link"]) == near((500, 420**2, 380 / 3 + 40))
    assert v["U_sh"] == near(0.18 * (500**2 / 420**2 - 1) * 100 * (380 / 3 + 40) * 25 / 500 / LINK)
    assert v["U_P"] == near(1e6 / (0.4 * 25 * 500**2))
    assert outcome() == ("pass",)


def test_the_zone_is_longer_where_one_way_is_shorter():
    assert found(length_x="2600 mm").provided["end_length"] == 500 + 200


def test_weak_concrete_is_for_a_low_building():
    kinds = [{each.kind for each in found(section=square(fc=fc)).conditions} for fc in (20, 25)]
    assert kinds[0] - kinds[1] == {"a low building"}


def test_the_floor_on_confinement_and_a_round_core():
    large = square(900, along=(6, 6), legs_along_b=6, legs_along_h=6)
    assert values(section=large)["A_sh"] == near(0.05 * 100 * (780 / 5 + 40) * 25 / 500)
    for D, share in ((500, 0.09 * (500**2 / 420**2 - 1)), (900, 0.024)):
        ring = circle(D, 12, 20, 25, 500, tie_spacing="75 mm")
        assert values(section=ring, frame="gravity")["A_sh"] == near(share * 75 * (D - 80) * 25 / 500)


@pytest.mark.parametrize(("length", "side", "zone"), [(3600, 500, 600), (2400, 400, 450), (5600, 500, 950)])
def test_the_zone_at_each_end(length, side, zone):
    assert found(length=length, section=square(side)).provided["end_length"] == near(zone)


@pytest.mark.parametrize(
    ("change", "clause"),
    [
        ({"section": square(280)}, "7.1.1"),
        ({"section": square(310, h=800)}, "7.1.2"),
        ({"cases": [load(2510, seismic=True)]}, "7.1"),
        ({"section": square(fy=600)}, "5.3.1"),
        ({"section": square(fyt="250 MPa")}, "5.3.1"),
        ({"section": square(tie=6)}, "7.4.2"),
        ({"section": square(tie=8, bar=36, end_tie_spacing=50)}, "7.4.2"),
        ({"section": square(tie_spacing=260)}, "7.4.2"),
        ({"section": square(legs_along_b=2, tie=16)}, "7.4.2"),
        ({"section": square(end_tie_spacing=105)}, "7.6.1"),
        ({"section": square(bar=16, tie=12)}, "7.6.1"),  # 6 × 16
        ({"section": square(360, tie=16)}, "7.6.1"),  # 360 / 4
        ({"section": square(tie=8)}, "7.6.1"),
        ({"frame": "gravity"}, "11"),  # 6 × 20
    ],
)
def test_each_limit(change, clause):
    status, *clauses = outcome(**change)
    assert status == "fail" and clause in clauses


def test_the_limit_on_axial_stress_is_for_a_ductile_column_in_an_earthquake():
    assert outcome(cases=[SWAYED, load(3000, name="2", seismic=False)]) == ("pass",)
    assert outcome(cases=[load(3000)], frame="gravity", section=square(tie_spacing=120)) == ("pass",)


@pytest.mark.parametrize(("top", "spacing"), [(-30, 250), (-25, 100), (80, 100)])
def test_blank_links_confine_the_whole_height_unless_contraflexure_is_in_the_middle_half(top, spacing):
    blank = caged(bar=20, along=(4, 4), code=IS, legs_along_b=None, legs_along_h=None)
    ties = subject(section=blank, cases=[load(1000, (80, top))], **typed((0, 100))).ties
    assert (ties.spacing, ties.end_spacing, ties.cage.legs) == (spacing, 100, (4, 4))


def test_a_gravity_column_in_single_curvature_is_confined_throughout():
    close = {"frame": "gravity", "section": square(tie_spacing=120)}
    assert outcome(**close) == ("pass",)
    assert outcome(**close, cases=[load(1000, (80, 80))]) == ("fail", "7.6.1")


def test_the_curvature_of_an_envelope_is_not_known():
    s = subject()
    envelope = replace(s, loads=replace(s.loads, is_envelope=np.array([True])), kept={})
    assert work(next(topic for topic in CODE.topics if topic.key == "seismic"), envelope).status == "fail"


def test_a_case_that_hardly_sways_it_does_not_confine_it_all():
    assert outcome(cases=[SWAYED, load(1000, (39, 39), name="2", seismic=True)]) == ("pass",)
    assert outcome(cases=[SWAYED, load(1000, (40, 40), name="2", seismic=True)]) == ("fail", "7.6.1")


def test_a_heavy_gravity_column_has_half_of_the_confinement_between_its_ends():
    light = {"frame": "gravity", "section": square(bar=25, tie=8, end_tie_spacing=65)}
    half = 0.5 * 0.18 * (500**2 / 420**2 - 1) * 150 * (379 / 3 + 41) * 25 / 500
    assert values(**light, cases=[load(2510)])["U_sh,mid"] == near(half / (16 * math.pi))
    strong = {"frame": "gravity", "section": square(bar=25, tie=8, end_tie_spacing=50, fc=30)}  # 1.2 times that
    assert outcome(**strong, cases=[load(3010)]) == ("fail", "11")
    assert outcome(**strong, cases=[load(2990)]) == ("pass",)


def test_beams_typed_for_a_gravity_column_warn():
    result = found(frame="gravity", section=square(tie_spacing=120), **typed((0, 400)))
    assert [each.level for each in result.findings] == ["warning"]


@pytest.mark.parametrize(("length", "expected"), [(2310, ("pass",)), (2300, ("fail", "7.6.1"))])
def test_a_captive_column_is_confined_throughout(length, expected):
    assert outcome(joint((BEAM,), (BEAM,)), length=length) == expected  # 0.85 × 3300 − 500 = 2305


@pytest.mark.parametrize(
    "change",
    [{"frame": "special"}, {"section": polygon(fc=25, fy=500)}, {"section": box(fc=25, fy=500)}, {"existing": True}],
)
def test_what_is_not_checked(change):
    assert found(**change).status == "not checked"


def test_the_shear_is_from_the_beams_over_the_storey():
    v, Vu = values(joint()), 1.4 * (HOG + SAG) / 3300
    tau_c = 0.49 + 0.08 * (100 * 4 * BAR / (500 * 440) - 0.5) / 0.25
    strength = (1 + 3e6 / (500**2 * 25)) * tau_c * 500 * 440 + 0.87 * 415 * 4 * LINK * 440 / 150
    assert (v["x.V_u"], v["x.U_vy"]) == near((Vu, Vu / strength))


def test_a_column_held_short_of_its_storey_takes_more_shear():
    assert values(joint(), length=1500)["x.V_top"] == near(1.4 * (HOG + SAG) / 2000)


def test_what_a_short_column_leaves_of_its_storey_is_not_all_floor():
    head = replace(joint(None, None), depth=1800)
    assert values(head, length=1500, **typed((0, 200)))["x.V_top"] == near(1.4 * 200e6 / (1500 + 3300 / 6))


def test_with_no_beams_the_column_itself_hinges():
    assert values(joint())["y.V_u"] == near(1.4 * 2 * MC / 2800)


def test_a_torque_goes_with_the_capacity_shear():
    v = values(joint(), cases=[load(1000, (80, -80), T=40)])
    of_torque = 40e6 * 150 / (2 * 380**2 * 0.87 * 415 * LINK)
    assert v["x.U_tv"] == near(of_torque + 1.4 * (HOG + SAG) / 3300 * 150 / (2.5 * 380 * 4 * LINK * 0.87 * 415))


def test_unknown_beams_are_limited_and_the_shear_is_for_that_limit():
    assert values()["x.V_u"] == near(2 * MC / 2800)
    assert limits(found(), "limit on the beams") == near([MC / 1.4, 2 * MC / 1.4] * 4)
    needs_more = load(1000, (0.72 * MC / 1e6, -0.72 * MC / 1e6))
    assert outcome(cases=[needs_more]) == ("not checked", "7.2.1")


def test_typed_beams():
    v = values(**typed((0, 400)), joint_share=(1, 0.5))
    assert (v["x.V_u"], v["head.x.U_sc"]) == near((1.4 * 400e6 / 2800, 1.4 * 0.5 * 400e6 / MC))
    assert outcome(**typed((0, 400))) == ("not checked", "7.2.1")
    assert outcome(**typed((0, 400)), joint_share=(1, 1)) == ("fail", "7.2.1")


@pytest.mark.parametrize(("given", "taken"), [(0, HOG + SAG), (100, HOG + SAG), (450, 450e6)])
def test_the_greater_of_typed_and_worked_beams_holds(given, taken):
    assert values(joint(), key="joint", **typed((0, given)))["head.x.ΣM_b"] == near(taken)
    assert values(joint(), **typed((0, given)))["x.V_top"] == near(1.4 * taken / 3300)


def test_an_interior_joint():
    v = values(joint(), key="joint")
    Vj = 1.25 * 500 * (TOP + BOTTOM) - 1.4 * LOW / 3300
    assert (v["head.x.V_j"], v["head.x.V_jc"]) == near((Vj, 5 * 500 * 500))
    assert v["head.x.U_sc"] == near(1.4 * (HOG + SAG) / (2 * MC))
    assert found(joint(), key="joint").provided == {"joint_spacing": 100}


def test_a_roof_joint_has_one_column_and_no_help_from_its_shear():
    v = values(joint((BEAM,), other=None), key="joint", joint_share=(1, 0.5))
    assert (v["head.x.V_j"], v["head.x.U_sc"]) == near((1.25 * 500 * TOP, 1.4 * HOG / MC))
    assert outcome(joint(other=None), key="joint") == ("not checked", "7.2.1")


def test_only_a_ductile_column_above_relieves_the_joint():
    assert values(joint(other=replace(LIKE, frame="gravity")), key="joint")["head.x.V_j"] == near(625 * (TOP + BOTTOM))


def test_the_joint_of_a_round_column_is_the_square_of_its_area():
    v = values(joint(), key="joint", section=circle(600, 12, 20, 25, 500))
    assert v["head.x.V_jc"] == near(5 * math.pi * 300**2)


WIDE = replace(BEAM, width=375)


@pytest.mark.parametrize(
    ("x", "y", "strength", "spacing"),
    [
        ((WIDE, WIDE), (WIDE, WIDE), 1.5 * 500, 150),
        ((WIDE, WIDE), (WIDE, replace(WIDE, depth=450)), 1.5 * 500, 100),
        ((WIDE, WIDE), (WIDE, BEAM), 1.2 * 500, 100),
        ((WIDE, WIDE), None, 500, 100),
        ((replace(BEAM, width=230),), (), 230 + 250, 100),
        ((replace(BEAM, offset=100),), (), 300, 100),
    ],
)
def test_the_confinement_and_width_of_a_joint(x, y, strength, spacing):
    assert values(joint(x, y), key="joint")["head.x.V_jc"] == near(strength * 5 * 500)
    assert found(joint(x, y), key="joint").provided["joint_spacing"] == spacing


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        (joint(), ("pass",)),
        (joint((replace(BEAM, top=bars(6, 20)),) * 2, fc=20), ("fail", "9.1.1")),
        (joint((replace(BEAM, top=bars(2, 28)),) * 2), ("fail", "7.1.1")),
        (joint((replace(BEAM, depth=900),) * 2), ("fail", "7.2.1")),
        (joint((BEAM,), fy=600), ("fail", "5.3.1")),
        (joint((BEAM,), fc=15), ("fail", "5.2")),
        (joint(other=replace(LIKE, turn=30)), ("not checked", "7.2.1")),
        (joint(other=replace(LIKE, frame="gravity")), ("not checked", "7.2.1")),
        (joint((replace(BEAM, offset=250),)), ("not checked", "")),
        (joint((replace(BEAM, depth=150),)), ("not checked", "")),
        (joint((BARE, BARE), other=replace(LIKE, moments=(300e6, 0))), ("not checked", "9.1.1")),
    ],
)
def test_the_outcomes_of_a_joint(head, expected):
    assert outcome(head, key="joint") == expected


def test_a_joint_under_a_ductile_column_needs_that_frame():
    assert found(joint(), key="joint", frame=None).status == "not checked"


def test_bars_that_no_check_reads_warn():
    s = subject(joint(other=None), frame=None)
    assert list(unused_inputs(CODE, s.column, s.loads)) == [
        "The beams' bars on Joints are not used, as the column has no Frame."
    ]


def test_a_share_must_agree_with_the_column_beyond():
    for other in (replace(LIKE, frame=None), replace(LIKE, turn=30, share=0.3)):
        assert found(joint(other=other), joint_share=(1, 0.5)).status == "not checked"


@pytest.mark.parametrize("change", [{"frame": None}, {"is_existing": True}])
def test_a_column_outside_the_frame_takes_no_share_and_relieves_no_joint(change):
    other, typed = replace(LIKE, **change), {"beams_Mn_x": ("500 kN*m", "200 kN*m"), "joint_share": 0.5}
    assert 0.5 * 1.4 * 500e6 < MC < 1.4 * 500e6
    statuses = [found(joint(None, None), joint(None, None, each), **typed).status for each in (LIKE, other)]
    assert statuses == ["pass", "not checked"]
    assert values(joint(other=other), key="joint")["head.x.V_j"] == near(1.25 * 500 * (TOP + BOTTOM))


def test_a_flat_slab_is_no_part_of_a_ductile_frame():
    for y, is_bare in ((), True), ((BEAM,), False):
        assert any("flat slabs" in each.text for each in found(joint(y=y)).conditions) == is_bare


def test_a_joint_has_no_links_to_continue_if_the_column_is_not_checked():
    assert outcome(joint(), key="joint", cases=[load(1000, seismic=False)]) == ("not checked", "9.2")


def test_a_column_with_no_moment_left_fails():
    assert found(joint((BARE, BARE)), cases=[load(9000)]).status == "fail"
    assert found(joint(other=replace(LIKE, axial=(9e6, 9e6))), key="joint", cases=[load(9000)]).status == "fail"


def test_beams_with_no_bars_are_limited():
    result = found(joint((BARE, BARE)), key="joint")
    assert result.status == "pass"
    assert limits(result, "limit on the beams") == near([2 * MC / 1.4])
    assert limits(result, "limit on the beams' steel") == near([5 * 500 * 500 / (1.25 * 500)])
    assert limits(result, "size of the beams' bars") == [25]
    assert values(joint((BARE, BARE)))["x.V_u"] == near(2 * MC / 3300)


def test_the_shares_of_a_joint_for_design():
    below, own = CODE.shares_of_a_joint(subject(joint(), joint()), joint())
    assert below == own == [near(MC / (1.4 * (HOG + SAG))), math.inf]


def test_laps_are_in_tension_staggered_and_in_the_middle_half_or_else_coupled():
    Ld, pressed = 20 * 0.87 * 500 / (4 * 1.6 * 1.4), [load(1000)]
    lap = found(key="laps", length=6400, cases=pressed).provided["lap"]
    assert (lap.sets, lap.tie_spacing, lap.length) == (2, 100, 25 * math.ceil(1.4 * Ld / 25))
    assert lap.start >= 1600 and lap.start + lap.extent <= 4800
    assert found(key="laps", cases=pressed).provided["splice"] == "coupler"
    assert "7.3" in outcome(key="laps", length=6400, splice="lap", frame="gravity")


@pytest.mark.parametrize(("count", "levels"), [(8, (1250, 1550)), (7, (1100, 1400, 1700))])  # 4 of 7 is over half
def test_couplers_are_staggered_about_the_middle(count, levels):
    result = found(key="laps", section=circle(500, count, 20, 25, 500))
    assert result.provided["coupler_levels"] == levels == tuple(limits(result, "couplers")[1:])


def test_couplers_need_room_and_only_a_frame_places_them():
    assert outcome(key="laps", length=590) == ("fail", "7.3")
    assert "coupler_levels" not in found(key="laps", frame=None, splice="coupler").provided


def test_starters_lap_with_half_of_the_bars_below_at_most():
    def on(section, frame="ductile", length=4000):
        below = replace(LIKE, section=section.plain(), lengths=(length, length), height=length + 500, frame=frame)
        return outcome(joint(), joint(other=below), key="continuity")

    assert on(square(800)) == ("fail", "7.3")  # 12 starters on 12 bars
    assert on(square(800, along=(8, 8))) == ("pass",)  # on 28
    assert on(square(800, along=(8, 8)), length=4500) == ("not checked", "7.3")  # 2.3 × 971 fits its middle half
    assert on(square(800), None) == ("not checked", "7.3")


def test_every_printed_line_recomputes(monkeypatch):
    monkeypatch.setattr("reports.sheet.column.embedded", lambda *args, **more: "")
    s = subject(joint(y=(BARE,)), joint(None, None), cases=[load(1000, (80, -80), T=20)], **typed((300, 0), (100, 0)))
    html = ColumnResult(check_column(s.code, s.column, s.loads)).to_html()
    assert check_lines(html.partition("Seismic design</h2>")[2]) >= 30
    assert "IS 13920:2016 was not seen" in html.replace("\xa0", " ")
