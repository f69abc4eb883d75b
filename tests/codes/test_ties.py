"""The cage: which bars are held, and what is chosen for the legs and spacings that are left blank."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from calc.geometry.hoops import cross_tie_lines, hoop_lines
from codes.checking.ties import Lap
from colcalc import InputError
from tests.builders import EN, box, circle, column, design_moments, drawn, load, polygon, rectangle, said, verdict


def ties_of(section, case=None, **options):
    return verdict(column(section, 2000), case or load(500), **options)._outcome.ties


@pytest.mark.parametrize(
    ("width", "bars", "aci", "eurocode"),
    [
        (400, 2, 2, 2),
        (420, 3, 2, 2),  # 150 between centres
        (422, 3, 2, 3),
        (470, 3, 2, 3),  # 150 clear
        (472, 3, 3, 3),
        (400, 4, 3, 2),  # the Eurocode has no rule on alternate bars
        (600, 5, 3, 3),
        (920, 5, 5, 5),
        (720, 7, 4, 3),
    ],
)
def test_the_fewest_legs_that_hold_the_bars(width, bars, aci, eurocode):
    section = rectangle(width, 400, along=(bars, 2), fy=500)
    assert [ties_of(section, code=code).cage.legs for code in ("ACI 318-19", EN)] == [(2, aci), (2, eurocode)]


def test_a_cross_tie_along_a_blade_goes_to_the_bar_opposite_and_not_to_a_thicker_corner_bar():
    section = rectangle(3000, 400, along=(2, 3), bar=16, corner_bar="40 mm", legs_along_b=3)
    points, cage = section.plain().geometry.bar_points, ties_of(section).cage
    assert [points[list(pair), 1].round(6).tolist() for pair in cage.cross_ties] == [[0, 0]]


def test_a_face_with_unlike_corner_bars_does_not_lead_a_long_cross_tie_astray():
    outline = [(-1500, -200), (1500, -200), (1500, 200), (-1500, 200)]
    bars = [(sign * x, y, d) for sign in (1, -1) for x, y, d in ((1430, 130, 40), (1442, 0, 16), (1442, -142, 16))]
    assert ties_of(drawn(outline, bars, legs_along_b=3)).cage.cross_ties in (((1, 4),), ((4, 1),))


def test_cross_ties_join_opposite_bars_symmetrically():
    section = rectangle(720, 400, along=(7, 2))
    points, cage = section.plain().geometry.bar_points, ties_of(section).cage
    assert sorted(points[list(tie), 0].tolist() for tie in cage.cross_ties) == [[-100, -100], [100, 100]]


@pytest.mark.parametrize(("legs", "status"), [(2, "fail"), (3, "pass"), (5, "pass"), (6, "fail")])
def test_legs_that_are_given_are_checked(legs, status):
    result = verdict(column(rectangle(600, 400, along=(5, 2), legs_along_h=legs), 2000), load(500))
    assert (result.status, result.checks["detailing"].clause == "25.7.2.3") == (status, status == "fail")


def test_uneven_bars_are_held_where_they_need_it():
    xs = (60, 150, 400, 490, 580, 670, 760)  # the second is too far from the third to go free, and so is the third
    section = polygon([(0, 0), (820, 0), (820, 400), (0, 400)], [(x, y) for x in xs for y in (60, 340)])
    cage, geometry = ties_of(section).cage, section.plain().geometry
    assert sorted({round(x + 410) for x in geometry.bar_points[cage.held, 0]}) == [60, 150, 400, 580, 760]


def test_other_shapes():
    assert ties_of(circle(bars=12)).cage.cross_ties == ()
    hollow = ties_of(box()).cage
    assert (hollow.held.all(), hollow.legs) == (True, (4, 4))
    limb = [(60, 60), (180, 60), (360, 60), (540, 60), (540, 180), (360, 180), (180, 180)]
    ell = ties_of(polygon(bars=sorted({*limb, *((y, x) for x, y in limb)}))).cage
    assert (ell.held.all(), len(ell.cross_ties)) == (True, 2)  # the two hoops' corners hold the rest
    one_layer = box().replace(bars=box().bars[:12])
    assert "none opposite" in said(verdict(column(one_layer, 2000), load(500)))
    layered = polygon(
        [(0, 0), (400, 0), (400, 400), (0, 400)], [(60, 60), (340, 60), (340, 340), (60, 340), (200, 200)]
    )
    assert "away from every face" in said(verdict(column(layered, 2000), load(500)))


@pytest.mark.parametrize(
    ("section", "hoops"), [(rectangle(), 1), (circle(), 1), (polygon(), 2), (box(), 2), (box(round_=True), 2)]
)
def test_the_ties_as_drawn_lie_in_the_concrete_and_cut_no_bar(section, hoops):
    geometry, cage = section.plain().geometry, ties_of(section).cage
    closed = list(map(shapely.LineString, hoop_lines(geometry, cage, 10)))
    assert len(closed) == hoops
    assert all(
        geometry.shape().covers(line)
        for line in closed + list(map(shapely.LineString, cross_tie_lines(geometry, cage, 10)))
    )
    clear = [line.distance(shapely.points(geometry.bar_points)).min() for line in closed]
    assert clear == pytest.approx([12.5 + 5] * hoops, abs=1.5)


@pytest.mark.parametrize(
    ("Vy", "legs", "spacing"),
    [
        (50, 2, 400),  # 16 bars' diameters
        (100, 2, 250),  # d/2 = 270
        (340, 2, 150),  # Vs = 35 626/s kN, and φVc = 162.9
        (480, 3, 125),  # two legs would be closer than 100
    ],
)
def test_blank_ties_are_the_least_that_pass(Vy, legs, spacing):
    case, blank = load(0, Vy=Vy), {"along": (3, 4)}
    ties = ties_of(rectangle(**blank), case)
    assert (ties.cage.legs[1], ties.spacing) == (legs, spacing)
    given = [rectangle(**blank, legs_along_h=legs, tie_spacing=f"{s} mm") for s in (spacing, spacing + 25)]
    assert [verdict(column(section, 2000), case).status for section in given] == ["pass", "fail"]


def test_a_pass_that_rests_on_our_choice_says_so():
    result = verdict(column(rectangle(along=(3, 4), tie_spacing="150 mm"), 2000), load(0, Vy=400))
    assert (result.status, result.ties.legs_along_h, "need more legs" in said(result)) == ("pass", 3, True)
    assert result.conditions[0].endswith("chosen here: the legs.") and "chosen here: the legs." in result.to_html()
    assert result.to_dict()["ties"]["spacing"] == 150


def test_ties_that_are_too_thin_at_any_spacing_fail():
    result = verdict(column(rectangle(900, 900, along=(2, 2), bar=32), 3000), load(0, Vy=1700))
    assert (result.checks["shear"].status, result.ties.spacing.m_as("mm")) == ("fail", 50)
    assert "Use larger ones" in said(result)


def test_an_end_spacing_that_is_too_wide_for_the_middle_is_named():
    result = verdict(column(rectangle(along=(2, 2), end_tie_spacing="200 mm"), 2000), load(0, Vy=340))
    assert (result.status, "End tie spacing is too wide" in said(result)) == ("fail", True)


def test_the_zones_of_the_elevation():
    ties = ties_of(rectangle(400, 400, along=(3, 3), fc=30, fy=500), code=EN)
    assert ties.zones(3000) == [(0, 1350, 125), (1350, 2600, 400), (2600, 3000, 225)]


@pytest.mark.parametrize(
    ("lap", "height", "zones"),
    [
        (None, 1400, [(0, 1400, 100)]),  # 200 between the end zones
        (None, 1500, [(0, 600, 100), (600, 900, 250), (900, 1500, 100)]),
        (Lap(1400, 150, start=700), 2800, [(0, 600, 100), (600, 2200, 150), (2200, 2800, 100)]),  # 100 at each side
        (Lap(500, 75), 3000, [(0, 600, 75), (600, 2400, 250), (2400, 3000, 100)]),  # 100 of the end zone is left
        (Lap(2200, 150), 3000, [(0, 600, 100), (600, 2400, 150), (2400, 3000, 100)]),
    ],
)
def test_a_zone_too_short_to_set_out_is_closed_up_and_never_opened(lap, height, zones):
    ties = replace(ties_of(rectangle()), spacing=250, end_spacing=100, end_length=600, lap=lap)
    assert ties.zones(height) == zones


def test_a_corner_bar():
    geometry = rectangle(400, 400, bar=20, along=(3, 3), corner_bar="32 mm").plain().geometry
    assert sorted(geometry.bar_diameters) == [20] * 4 + [32] * 4
    assert geometry.bar_covers == pytest.approx(np.full(8, 50))


def test_end_spacing_wider_than_the_middle_is_a_fault():
    with pytest.raises(InputError, match="wider than Tie spacing"):
        rectangle(tie_spacing="100 mm", end_tie_spacing="200 mm")


@pytest.mark.parametrize("code", ["ACI 318-19", EN])
def test_each_axis_has_its_own_length(code):
    section, case = rectangle(fy=500), load(2000, 150, 100)
    by_length = verdict(column(section, 9000, length_y="13.5 m"), load(500, 150, 100), code=code)
    by_k = verdict(column(section, 9000, ky=1.5, sway_y=False), load(500, 150, 100), code=code)
    assert design_moments(by_length) == pytest.approx(design_moments(by_k))
    assert (
        verdict(column(section, 3000, length_x="9 m"), case, code=code).utilisation
        > verdict(column(section, 3000), case, code=code).utilisation
    )
