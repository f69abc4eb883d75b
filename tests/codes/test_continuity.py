"""What passes from storey to storey. Expected values are worked by hand, or by checking a column typed as the foot."""

from dataclasses import replace

import pytest

import colcalc
from calc.models.load import plain_loads
from calc.plain import Beam, Floor, Joint, Neighbour
from codes.checking.ties import Crank
from codes.design.quantities import steel_in
from codes.formulas.workings import Workings
from codes.register import design_code
from codes.verdict.column import check_column
from colcalc import Section
from colcalc.joints import is_stretched
from reports.text.messages import messages_of
from tests.builders import (
    ACI,
    EN,
    IS,
    caged,
    circle,
    column,
    drawn,
    load,
    materials,
    quick_run,
    ring_of_bars,
    verdict,
    write_book,
)

PSI = 0.006894757293168


def standing(section, on=None, depth=500.0, floor=None, length=2600, lower=None, **inputs):
    beyond = on and Neighbour("Below", on.plain(), (length, length), length + depth, **lower or {})
    foot = Joint((("2", "A"),), length + depth, beyond, floor or Floor(), depth if on else 0.0)
    return replace(column(section, length, **inputs).plain(), feet=(foot,))


def checked(built, *loads, code=ACI, units="SI"):
    return check_column(design_code(code, units), built, plain_loads(loads))


def values(outcome):
    code, w = outcome.code, Workings()
    s = code.subject(outcome.column, outcome.cases.loads, verdict=outcome.status, trial_ties=outcome.ties)
    next(topic for topic in code.topics if topic.key == "continuity").work(s, w)
    return {name: float(value) for name, value in w.values.items()}


def status(outcome, key="continuity"):
    return next(check.status for check in outcome.checks if check.topic.key == key)


def kinds(outcome):
    return {each.kind for each in outcome.conditions}


def said(outcome):
    return " ".join(messages_of(outcome)).replace("\xa0", " ")


def test_a_column_with_no_storeys_is_not_asked():
    assert verdict(column(caged(), 3000), load(900)).checks["continuity"].status == "not asked"


def test_bars_that_do_not_cross_the_foot_get_starters():
    """4 Ø25 + 2 Ø20 on 6 Ø16. The foot is as strong as a column typed with Ø16 in those six places."""
    sizes = {"b": 300, "h": 450, "along": (2, 3), "tie": 8, "code": IS}
    upper, lower = caged(bar=20, corner_bar="25 mm", **sizes), caged(bar=16, **sizes)
    loads = load(250, (-150, 190))
    outcome = checked(standing(upper, lower), loads, code=IS)
    points = outcome.column.section.geometry.bar_points
    corners = [(x, y) for x, y in ((-150, -225), (150, -225), (150, 225), (-150, 225))]
    bare = Section.polygon(outline=corners, bars=[(*p, 16) for p in points], unit="mm", **materials(25, 500))
    alone = verdict(column(bare, 2600), load(250, (-150, 150)), code=IS).utilisation
    assert alone == pytest.approx(1.30, abs=0.04)
    assert values(outcome)["U_bare"] == pytest.approx(alone, rel=1e-6)
    starters = outcome.ties.feet[0].starters
    assert [outcome.column.section.geometry.bar_sizes[bar].name for bar in starters.bars] == ["Ø25"] * 4
    # Ld = 25 × 0.87 × 500 / (4 × 1.6 × 1.4) = 1214; the cover is under two bars, so 1.4 times that.
    assert (outcome.status, starters.above, starters.below) == ("pass", 1700, 1700)
    assert "Cast in starter bars, 4 × Ø25, at the corners: 1700 mm down" in said(outcome)


def test_a_foot_that_holds_on_fewer_bars_needs_no_starters():
    outcome = checked(standing(caged(400, bar=25), caged(400, bar=20)), load(900, (20, 150)))
    foot = outcome.ties.feet[0]
    assert (outcome.status, len(foot.running), foot.starters, foot.crank) == ("pass", 8, None, None)


def test_the_foot_has_the_least_steel_whatever_its_load():
    """8 Ø16 are 0.64 % of 500 × 500. With Ø25 in the corners there is 1.11 %."""
    outcome = checked(standing(caged(500, bar=25), caged(500, bar=16)), load(500))
    assert len(outcome.ties.feet[0].starters.bars) == 4


def test_weaker_bars_below_count_in_proportion():
    bent = load(300, (230, 230))
    strong, weak = (checked(standing(caged(400, fy=500), caged(400, fy=fy)), bent) for fy in (500, 280))
    assert (strong.status, strong.ties.feet[0].starters) == ("pass", None)
    assert weak.ties.feet[0].starters is not None


@pytest.mark.parametrize("more", [{"frame": "ordinary"}, {"torque": 5}])
def test_every_bar_crosses_where_another_check_counts_on_it(more):
    loads = load(900, seismic=True, **({"T": more["torque"]} if "torque" in more else {}))
    built = standing(caged(400, bar=25), caged(400, bar=20), frame=more.get("frame"))
    assert len(checked(built, loads).ties.feet[0].starters.bars) == 8


def test_the_other_extreme_of_the_axial_force_is_tried_at_the_foot():
    built, code = standing(caged(400, bar=25), caged(400, bar=20)), design_code(ACI)
    both = plain_loads([load(1200, (170, 170))])
    assert check_column(code, built, both).ties.feet[0].starters is None
    both = replace(both, other_P=both.P * 0)
    assert check_column(code, built, both).ties.feet[0].starters is not None


def test_the_steel_at_a_lap_is_that_of_the_real_bars():
    """8 Ø32 and 8 Ø25 are 10,361 mm², or 9.8 % of 325 × 325."""
    upper, lower = caged(325, bar=25, code=EN, cover=30), caged(425, bar=32, code=EN, cover=30)
    lapped = checked(standing(upper, lower, length=3000, splice="lap"), load(900), code=EN)
    assert (lapped.status, status(lapped)) == ("fail", "fail")
    assert "too much steel" in said(lapped)
    chosen = checked(standing(upper, lower, length=3000), load(900), code=EN)
    assert (chosen.status, chosen.ties.feet[0].splice) == ("pass", "coupler")
    assert "suit the larger bars from below" in said(chosen)


def test_the_bar_that_runs_through_is_lapped_and_weighed_at_its_own_size():
    outcome = checked(standing(caged(500, bar=20, cover=46), caged(500, bar=32), length=3000), load(900))
    lap = outcome.ties.feet[0].lap.length
    assert lap == 800  # 0.83 × 0.071 × 420 × 32 = 792
    mass = {size.name: kg for size, kg in steel_in(outcome.column, outcome.ties, 3500).mass.items()}
    assert (mass["Ø32"], mass["Ø20"]) == pytest.approx((8 * lap / 1000 * 6.313, 8 * 3.5 * 2.466), rel=1e-3)


def test_bars_in_tension_below_make_a_tension_lap():
    built = [standing(caged(400), caged(400), lower={"is_stretched": each}) for each in (False, True)]
    pushed, pulled = (checked(each, load(900)).ties.lap.length for each in built)
    # 0.071 × 420 × 25 = 746; and 1.3 × 420 × 25 / (1.1 × √35 × 2.5) = 839.
    assert (pushed, pulled) == (750, 850)


def test_a_small_step_is_cranked_within_the_floor():
    outcome = checked(standing(caged(400, bar=20), caged(500, bar=20), 600.0), load(900))
    assert outcome.ties.feet[0].crank == Crank(pytest.approx(50 * 2**0.5 + 20), 600, 1)
    # The bars of a face move in by 50 mm and one diameter, which at its two corners is on the diagonal.
    assert values(outcome)["F_crank"] == pytest.approx(
        1.5 * 420 * 314.16 * (70 + 2 * (50 + 20 / 2**0.5)) / 600, rel=1e-3
    )
    assert {"cranked bars", "centred on the column below"} <= kinds(outcome)


@pytest.mark.parametrize(("below", "depth"), [(550, 900.0), (500, 250.0)])
def test_a_step_of_75_mm_or_a_thin_floor_takes_starters(below, depth):
    foot = checked(standing(caged(400, bar=20), caged(below, bar=25), depth), load(900)).ties.feet[0]
    # By the larger bar: 0.071 × 420 × 25 = 746.
    assert (foot.running, foot.crank, len(foot.starters.bars), foot.starters.below) == ((), None, 8, 750)


def test_a_quarter_turn_is_seen():
    upper, lower = caged(300, 500, along=(2, 3)), caged(500, 300, along=(3, 2))
    assert status(checked(standing(upper, lower), load(900))) == "not checked"
    assert len(checked(standing(upper, lower, lower={"turn": 90.0}), load(900)).ties.feet[0].running) == 6


def test_an_overhang_is_not_checked_until_the_engineer_takes_it_on():
    outcome = checked(standing(caged(400), circle(450)), load(900))
    assert (outcome.status, outcome.reasons[0].kind) == ("not checked", "overhang")
    assert outcome.reasons[0].values[0][0] == pytest.approx(200 * 2**0.5 - 225, abs=0.1)
    assert checked(standing(caged(400), circle(450), checked_elsewhere="continuity"), load(900)).status == "pass"


def test_limbs_are_set_junction_on_junction():
    def ell(side):
        sizes = {"b": side, "h": side, "web": 250, "flange": 250, "cover": 40, "tie": 10, "bar": 20, "bar_spacing": 150}
        return Section.ell(**{name: f"{size} mm" for name, size in sizes.items()}, **materials())

    outcome = checked(standing(ell(500), ell(700)), load(500))
    assert (status(outcome), len(outcome.ties.feet[0].running) >= 4) == ("pass", True)


@pytest.mark.parametrize(
    ("code", "moment", "depth"),
    [
        (ACI, 0, 425),  # 0.24 × 420 × 20 / √25 = 403
        (ACI, 120, 625),  # 420 × 20 / (1.1 × √25 × 2.5) = 611
        (EN, 0, 825),  # 20 × 434.8 / (4 × 2.25 × 1.197) = 807
        (IS, 0, 800),  # 20 × 435 / (4 × 1.6 × 1.4 × 1.25) = 777
        (IS, 120, 975),
    ],
)
def test_the_foundation_must_give_the_starters_their_depth(code, moment, depth):
    outcome = checked(standing(caged(400, bar=20, code=code)), load(900, (moment, moment)), code=code)
    assert (outcome.status, outcome.ties.feet[0].starters.below) == ("pass", depth)
    assert f"{depth} mm straight down into the foundation" in said(outcome)


@pytest.mark.parametrize("above", [{"frame": "special"}, {"frame": "special", "splice": "coupler"}, {}])
def test_starters_reach_the_middle_half_of_a_special_column_below(above):
    built = standing(caged(500, bar=25), caged(500, bar=20), length=3600, lower={"frame": "special"}, **above)
    foot = checked(built, load(900, seismic=True)).ties.feet[0]
    # A Class B lap of 839, centred in the 3600 below a floor of 500.
    assert (len(foot.starters.bars), foot.starters.below) == (8, 2725)


def test_starters_that_meet_the_lap_below_count_it():
    """(2 × 9651 + 7389) / 550² is 8.8 %; with couplers below, 5.6 %."""
    upper, lower = caged(400, bar=28, along=(4, 4)), caged(550, bar=32, along=(4, 4))
    built = [standing(upper, lower, length=4800, lower={"frame": "special", "splice": s}) for s in (None, "coupler")]
    assert [status(checked(each, load(900))) for each in built] == ["fail", "pass"]


@pytest.mark.parametrize("code", [ACI, EN, IS])
def test_starters_too_large_to_lap_fail(code):
    outcome = checked(standing(caged(600, bar=40, code=code), caged(800, bar=40, code=code)), load(900), code=code)
    assert (status(outcome), "may not be lapped" in said(outcome)) == ("fail", True)


def test_coupled_bars_must_be_in_line():
    built = [standing(caged(400, 450), caged(400, 500), splice=splice) for splice in ("lap", "coupler")]
    lapped, coupled = (checked(each, load(900)).ties.feet[0].crank for each in built)
    assert (lapped, coupled.shift) == (None, 25)


def test_staggered_starters_give_each_length():
    outcome = checked(standing(caged(400), length=3000, splice="staggered lap"), load(900))
    assert "750 mm or 1500 mm above the foot" in said(outcome)


def test_an_existing_column_below_gives_no_bars():
    outcome = checked(standing(caged(400, bar=20), caged(400), lower={"is_existing": True}), load(900))
    assert (outcome.ties.feet[0].running, "starters in drilled holes" in kinds(outcome)) == ((), True)


@pytest.mark.parametrize(("psi", "counted"), [(5500, None), (8000, 7400), (12000, 8900)])
def test_a_floor_with_four_beams_counts_for_more_than_its_own_concrete(psi, counted):
    """0.75 × 8000 + 0.35 × 4000; and with the column held to 2.5 times the floor."""
    section, beams = caged(500, fc=psi * PSI), (Beam(400, 500),) * 2
    found = values(checked(standing(section, section, floor=Floor((beams, beams), 4000 * PSI)), load(900)))
    assert found.get("f′_ce") == (counted and pytest.approx(counted * PSI))


@pytest.mark.parametrize(("P", "is_placed"), [(2900, False), (3200, True)])
def test_a_weak_floor_at_an_edge_takes_the_columns_concrete_if_it_must(P, is_placed):
    """With the floor's 20 MPa: 0.52 × (0.85 × 20 × 246,073 + 420 × 3927) = 3033 kN."""
    section = caged(500, fc=40)
    outcome = checked(standing(section, section, floor=Floor(fc=20.0), length=2000), load(P))
    assert values(outcome)["U_floor"] == pytest.approx(P / 3033, rel=1e-3)
    assert (outcome.status, "column's concrete in the floor at its bottom" in kinds(outcome)) == ("pass", is_placed)


def test_a_floor_of_unknown_concrete_is_a_condition():
    assert "must be at least 28 MPa" in said(checked(standing(caged(fc=40), caged(fc=40)), load(900)))


def line_of(tmp_path, *rows, length=3):
    headers = ["Column", "Storey", "Line", "b [mm]", "h [mm]", "Bar [mm]", "Bars along b", "Bars along h"]
    project = [["Storey order", "1, 2, 3"], ["fc", "35 MPa"], ["fy", "420 MPa"], ["Cover", "40 mm"], ["Tie", "10 mm"]]
    columns = [
        [*headers, "Length [m]", "Shape"],
        *([name, at, "A", 500, 500, bar, 3, 3, length, "rectangle"] for name, at, bar in rows),
    ]
    loads = [["Column", "Case", "P [kN]"], *([row[0], "U", 900] for row in rows)]
    return write_book(tmp_path / "job.xlsx", {"Project": project, "Columns": columns, "Loads": loads})


def test_a_row_at_several_places_says_where_each_condition_holds(tmp_path):
    """Bars above 36 mm may not be lapped, so only the foot that stands on them needs couplers."""
    job = quick_run(line_of(tmp_path, ("Low", "1", 40), ("Typical", "2, 3", 20)))
    assert job["Typical"].status == "pass"
    assert [each[-9:] for each in job["Typical"].conditions if "couplers" in each] == ["(at 2/A)."]


def test_a_column_on_one_with_a_fault_is_not_checked(tmp_path):
    job = quick_run(line_of(tmp_path, ("Low_{0}", "1", None), ("High", "2", 20)))
    assert job["High"].checks["continuity"].status == job["High"].status == "not checked"
    assert "Low_{0}, below it" in job["High"].messages[0]


def test_spare_capacity_ends_where_the_foot_would_need_starters(tmp_path):
    """8 Ø20 cross to 8 Ø25: 0.52 × (0.85 × 35 × (250,000 − 2513) + 420 × 2513) = 4377 kN."""
    found = colcalc.job_capacity(line_of(tmp_path, ("Low", "1", 20), ("High", "2", 25), length=2), jobs=1)["High"]
    assert (found.check, found.factor) == ("continuity", pytest.approx(4377 / 900, rel=1e-3))


def test_a_script_gets_each_foot(tmp_path):
    (foot,) = quick_run(line_of(tmp_path, ("Low", "1", 16), ("High", "2", 25)))["High"].ties.feet
    assert (foot.below, foot.starters, foot.bars_running_on) == ("Low", ("Ø25",) * 4, 4)
    assert foot.starters_below.m_as("mm") == 750  # 0.071 × 420 × 25 = 746


def test_a_member_that_is_drawn_downward_may_have_its_foot_as_its_top():
    built, bent = standing(caged(400, bar=25), caged(400, bar=20), length=2000), load(0, (10, 170))
    assert checked(built, bent).ties.feet[0].starters is None
    downward = replace(built, feet=(replace(built.feet[0], is_drawn_downward=True),))
    assert checked(downward, bent).ties.feet[0].starters is not None


@pytest.mark.parametrize("frame", ["special", None])
def test_starters_in_a_special_frame_need_its_close_hoops(frame):
    built = standing(caged(bar=22), caged(bar=20), length=3300, lower={"frame": frame}, frame="special")
    assert ("hoops along the starters" in kinds(checked(built, load(900)))) == bool(frame)


def test_bars_that_are_stretched_below_take_no_class_a_lap():
    """ℓd = 420 × 25 / (1.1 √35 × 2.5) = 645 mm, and 1.3 times that is 839. In compression it is 0.83 × 746 = 619."""
    section = caged(tie_spacing=100, tie=13)
    built = [standing(section, section, lower={"is_stretched": each}, splice="staggered lap") for each in (False, True)]
    assert [checked(each, load(2500, (200, 200))).ties.lap.length for each in built] == [625, 850]


def test_an_unknown_lap_is_not_checked_over_bars_that_are_stretched():
    section = caged(tie_spacing=200)
    built = [standing(section, section, lower={"is_stretched": each}, existing=True) for each in (False, True)]
    assert [status(checked(each, load(2500, (10, 10))), "laps") for each in built] == ["pass", "not checked"]


def test_two_layers_that_are_stretched_below_are_not_lapped_at_one_level():
    section = drawn(
        [(-250, -250), (250, -250), (250, 250), (-250, 250)],
        ring_of_bars(20) + [(x, y, 20) for x in (-90, 90) for y in (-90, 90)],
        EN,
    )
    built = [standing(section, section, lower={"is_stretched": each}, splice="lap") for each in (False, True)]
    assert [status(checked(each, load(2500), code=EN), "laps") for each in built] == ["pass", "fail"]


def stipulated(outcome, kind):
    return [value for each in outcome.conditions if each.kind == kind for value, _ in each.values]


def test_the_lap_of_starters_needs_its_links_in_the_column_below():
    """Ø25 laps over 1340 + 116 mm, whose outer thirds need its 491 mm²: Ø8 at 99 mm, or Ø12 at 224 mm."""

    def asked(bar=25, tie=8, **lower):
        built = standing(caged(400, bar=bar, code=EN), caged(600, bar=bar, tie=tie, code=EN), lower=lower)
        return stipulated(checked(built, load(900), code=EN), "links along the starters")

    assert (asked(), asked(tie=12), asked(bar=14), asked(is_existing=True)) == ([95], [200], [], [])
    assert (asked(frame="DCM"), asked(tie=12, frame="DCM")) == ([95], [])  # that column asks for 100 mm itself


@pytest.mark.parametrize(("fy", "index"), [(420, []), (550, [12.5])])
def test_starters_of_grade_80_need_ties_in_the_column_below(fy, index):
    outcome = checked(standing(caged(400, fy=fy), caged(600, fy=fy)), load(900))
    assert stipulated(outcome, "ties along the starters") == index


@pytest.mark.parametrize(
    ("code", "frame", "lap"),
    [(IS, None, 2 * 16 * 0.87 * 500 / (4 * 2.24)), (EN, "DCM", 1.5 * 1.5 * 16 * 434.8 / (4 * 3.041) + 125.4)],
)
def test_starters_are_longer_in_a_column_that_is_pulled(code, frame, lap):
    sections = (caged(side, bar=16, code=code) for side in (400, 600))
    outcome = checked(standing(*sections, lower={"is_pulled": True, "frame": frame}), load(900), code=code)
    assert lap <= outcome.ties.feet[0].starters.below < lap + 25


def test_a_column_knows_that_the_one_below_is_pulled_with_no_beams_given():
    cage = {"Shape": "rectangle", "Bar [mm]": 16, "Bars along b": 3, "Bars along h": 3, "Length [m]": 3, "Line": "A"}
    sides = {"Low": 600, "High": 400}
    columns = [cage | {"Column": name, "Storey": name, "b [mm]": b, "h [mm]": b} for name, b in sides.items()]
    loads = [{"Column": name, "Case": "1", "P [kN]": P} for name, P in (("Low", -50), ("High", 50))]
    usual = {"fc": "M25", "fy": "Fe 500", "cover": "40 mm", "tie": "8 mm", "storeys": "Low, High"}
    high = quick_run(colcalc.Job(columns=columns, loads=loads, code=IS, **usual))["High"]
    assert "1575 mm down" in " ".join(high.conditions).replace("\xa0", " ")  # 2 × 777 mm


@pytest.mark.parametrize(
    ("code", "bar", "expected"),
    [(ACI, 20, "not checked"), (IS, 20, "not checked"), (EN, 25, "not checked"), (EN, 20, "pass")],
)
def test_starters_in_a_bundle_do_not_lap_at_one_level(code, bar, expected):
    sections = (caged(side, bar=bar, tie=13, corner_bundle=2, code=code) for side in (500, 750))
    assert status(checked(standing(*sections, length=5000), load(900, T=0.1), code=code)) == expected


@pytest.mark.parametrize(("code", "frame"), [(ACI, "special"), (IS, "ductile")])
def test_the_lap_over_a_column_that_may_hinge_is_in_tension(code, frame):
    section = caged(code=code)
    built = (standing(section, section, lower=lower) for lower in ({}, {"is_stretched": True}, {"frame": frame}))
    pressed, stretched, hinged = (checked(each, load(2500), code=code).ties.lap.length for each in built)
    assert pressed < stretched == hinged


def test_a_torque_that_may_need_steel_stretches_the_bars_for_the_lap_above():
    post = column(caged(400), 2600).plain()  # 0.06 × √35 × 160,000² / 1600 = 5.7 kN·m
    cases = (load(900), load(900, T=5), load(900, T=-6))
    assert [is_stretched(post, plain_loads([each]), 1) for each in cases] == [False, False, True]


DUCTILE_FRAMES = [(ACI, "special"), (EN, "DCM"), (IS, "ductile")]


@pytest.mark.parametrize(("code", "frame"), DUCTILE_FRAMES)
def test_a_column_below_that_is_outside_the_frame_must_carry_the_hinge(code, frame):
    section, below = caged(code=code), ({"frame": frame}, {}, {"frame": frame, "is_existing": True})
    found = (checked(standing(section, section, lower=each, frame=frame), load(900), code=code) for each in below)
    assert ["the column below" in kinds(each) for each in found] == [False, True, True]


@pytest.mark.parametrize(("code", "frame"), [*DUCTILE_FRAMES, (ACI, "intermediate"), (IS, "gravity")])
def test_couplers_do_not_let_plain_bars_into_a_seismic_frame(code, frame):
    post = column(caged(bar="R25", along=(4, 4), code=code), 3000, frame=frame, splice="coupler")
    outcome = checked(post.plain(), load(800), code=code)
    assert status(outcome, "seismic") == "fail" and "ribbed bars" in said(outcome)


def on_a_special_column(lengths, height, *depths):
    """Ø16 starters, whose Class B lap is 1.3 × 420 × 0.8 × 16 / (1.1 × √35 × 2.5) = 430 mm."""
    floor = Floor(tuple((Beam(300, depth),) for depth in depths) or (None, None))
    below = Neighbour("Below", caged(600, bar=16).plain(), lengths, height, frame="special")
    foot = Joint((("2", "A"),), 3600, below, floor, max(depths, default=height - max(lengths)))
    return checked(replace(column(caged(400, bar=16), 3000).plain(), feet=(foot,)), load(900))


@pytest.mark.parametrize(
    ("lengths", "height", "depths"),
    [
        ((3000, 3000), 3600, (600, 600)),
        ((2600, 2600), 4200, (600, 600)),  # a wall each way
        ((2400, 3000), 3600, (600, 600)),  # a wall one way
        ((2400, 3000), 3600, (1200, 600)),
        ((2300, 2600), 4200, (750, 450)),
        ((3000, 6600), 3600, (600, 600)),  # one length runs on through the storey under that
    ],
)
def test_starters_lap_in_the_middle_half_of_each_clear_length_below(lengths, height, depths):
    outcome = on_a_special_column(lengths, height, *depths)
    end, lap = outcome.ties.feet[0].starters.below, values(outcome)["ℓ_st"]
    assert status(outcome) == "pass"
    for length, soffit in zip(lengths, depths, strict=True):
        assert length > height or soffit + length / 4 <= end - lap < end <= soffit + 3 * length / 4


def test_starters_fail_where_the_two_middle_halves_below_share_too_little():
    assert status(on_a_special_column((2250, 3000), 3600, 1350, 600)) == "fail"  # 1125 − 750 = 375 mm


def test_starters_into_a_captive_column_need_the_depth_of_the_floor():
    assert [status(on_a_special_column((each, each), 4200)) for each in (3600, 2600)] == ["pass", "not checked"]


def test_the_lap_over_a_gravity_column_of_a_seismic_building_is_in_tension():
    built = (standing(caged(), caged(), lower={"frame": frame}) for frame in ("special", "gravity"))
    hinged, drifted = (checked(each, load(2500)).ties.lap.length for each in built)
    assert drifted == hinged


def with_no_beams(code, frame, length, **inputs):
    """In a storey of 3600."""
    built = standing(caged(bar=20, tie=12, code=code), length=length, frame=frame, **inputs)
    return checked(replace(built, heads=(Joint((("2", "A"),), 3600, depth=3600 - length),)), load(900), code=code)


@pytest.mark.parametrize(("code", "frame"), [*DUCTILE_FRAMES, (ACI, "intermediate"), (IS, "gravity")])
def test_with_no_beams_given_a_wall_to_the_sill_is_not_taken_for_the_floor(code, frame):
    """A beam of 600, with a wall of 1000, of 500, and none."""
    told = (kinds(with_no_beams(code, frame, length)) for length in (2000, 2500, 3000))
    of_walls = [each & {"set out from the wall", "no wall beside it"} for each in told]
    assert of_walls == [{"set out from the wall"}, {"no wall beside it"}, set()]


@pytest.mark.parametrize(("code", "frame", "kind"), [(ACI, "special", "starter bars"), (IS, "ductile", "couplers")])
def test_a_height_above_the_foot_of_a_captive_column_is_from_its_wall(code, frame, kind):
    splice = "coupler" if kind == "couplers" else None
    outcomes = (with_no_beams(code, frame, length, splice=splice) for length in (2000, 3000))
    texts = [each.text for outcome in outcomes for each in outcome.conditions if each.kind == kind]
    assert [text.endswith("from the top of the wall") for text in texts] == [True, False]


@pytest.mark.parametrize(("code", "frame"), DUCTILE_FRAMES[1:])
@pytest.mark.parametrize(("source", "words"), [("compatibility", "not designed for"), ("equilibrium", "carry torsion")])
def test_a_torque_that_matters_only_beside_the_capacity_shear_brings_its_conditions(code, frame, source, words):
    options = {"code": code, "torsion_from": source} | ({"q0": 3, "T1": 0.6, "TC": 0.5} if code == EN else {})
    section = caged(bar=20, along=(4, 4), tie=12, code=code, legs_along_b=4, legs_along_h=4)
    posts = (column(section, 3000, frame=each) for each in (None, frame))
    results = [verdict(post, load(1500, (-50, 50), seismic=True, T=10), **options) for post in posts]
    assert [(each.status, words in " ".join(each.conditions)) for each in results] == [("pass", False), ("pass", True)]


@pytest.mark.parametrize(("below", "gap"), [(caged(600, code=EN), 100 * 2**0.5 - 25), (caged(400, bar=16, code=EN), 0)])
def test_starters_that_stand_apart_from_the_bars_below_lap_for_longer_by_the_gap(below, gap):
    """8.7.2(3). Ø25 laps over 1340 mm."""
    outcome = checked(standing(caged(400, code=EN), below), load(900, T=0.1), code=EN)
    assert 1340 + gap <= outcome.ties.feet[0].starters.below < 1340 + gap + 25
