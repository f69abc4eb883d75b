"""A captive column is drawn and counted from the top of its wall, as it is checked."""

import math

import pytest

from reports.schedule.page import Layer
from tests.reports.test_schedule_lines import KG, Drawn, at

WALL = 1000  # a storey of 4200, less a beam of 600 and a Length of 2600
BEAMS = [
    ["Storey", "Line", "Direction", "Beams", "Beam width [mm]", "Beam depth [mm]"],
    ["*", "*", "both", 2, 300, 600],
]
CODES = {
    "special": [],
    "intermediate": [],
    "DCM": [["Code", "EN 1992-1-1:2004"], ["q0", 3], ["T1", 0.6], ["TC", 0.5]],
    "ductile": [["Code", "IS 456:2000"]],
}


def captive(folder, frame="special", length=2.6, joints=BEAMS, **cells):
    own = {"Frame": frame, "Floor to floor [m]": 4.2, "Tie [mm]": 12, "Bar [mm]": 20, "fy [MPa]": 420} | cells
    rows = [at("L1, L2", length=length, **own)]
    return Drawn(folder, rows, CODES.get(frame, []), joints=joints)


def spacing_at(zones, level):
    return next(spacing for low, high, spacing in zones if low <= level < high)


@pytest.mark.parametrize("frame", CODES)
def test_the_zones_and_the_splice_are_those_checked_raised_by_the_wall(frame, tmp_path):
    drawn = captive(tmp_path, frame)
    for cell in drawn.cells:
        checked = cell.outcome.ties.at_foot(cell.foot_number)
        assert (cell.zones[0][0], cell.zones[-1][1]) == (0, 3600)
        for level in range(5, 2600, 10):
            assert spacing_at(cell.zones, WALL + level) == spacing_at(checked.zones(2600), level)
        assert {spacing_at(cell.zones, level) for level in (0, WALL - 1)} == {checked.end_spacing}
    lap, bars = checked.lap, drawn.levels(Layer.ELEVATION_BARS)
    starts = [WALL + lap.start + n * lap.stagger for n in range(lap.sets)] if lap else checked.coupler_levels
    starts = starts if lap else [WALL + level for level in starts]
    assert sorted({line[0] for line in bars if 0 <= line[0] < line[-1] < 4200}) == starts
    tops = sorted({top for _, top in drawn.levels(Layer.ELEVATION_STARTERS)})
    assert tops == [start + (lap.length if lap else 0) for start in starts]
    assert all("Drawn for a wall 1000 high" in drawn.texts(title) for title in ("schedule", "elevations"))


def test_its_lap_is_in_the_middle_of_the_free_length_and_the_condition_says_it_is_allowed_for(tmp_path):
    drawn = captive(tmp_path)
    lap, words = drawn.cells[0].ties.lap, " ".join(drawn.texts())
    assert lap.start + lap.length / 2 == WALL + 1300
    start, end = (drawn.cells[0].length(WALL + 1300 + sign * lap.length / 2) for sign in (-1, 1))
    assert f"Lap {lap.length:g}, from {start} up" in words and f"Starters 8 × Ø20, {end} up" in words
    (starters,) = (each.text for each in drawn.cells[0].conditions if each.kind == "starter bars")
    assert starters.endswith("from the top of the wall")
    assert "holds its lowest 1000 mm" in words and "set out its end zones" not in words


def test_couplers_with_no_level_of_their_own_stand_at_the_top_of_the_wall(tmp_path):
    assert "Couplers 1000 up" in captive(tmp_path, "DCM", Splice="coupler").texts()


def test_the_part_beside_the_wall_is_counted(tmp_path):
    drawn = captive(tmp_path, Storey="L1")
    (cell,), (row,) = drawn.cells, drawn.by_column().values()
    assert (row["Concrete [m³]"], row["Formwork [m²]"]) == pytest.approx((0.25 * 3.6, 2 * 3.6))
    # Each bar and its starter overlap by the lap, wherever that is.
    checked = cell.outcome.ties
    assert row["Ø20 [kg]"] == pytest.approx(8 * (4200 + checked.lap.length + cell.foot.starters.below) * KG[20] / 1000)
    # A set is a hoop of 408 square, rounded to Ø32 at its corners, and two cross-ties of 396; each has two hooks.
    zones = [*cell.zones, (3600, 4200, checked.joint_spacing or checked.end_spacing)]
    sets = sum(math.ceil((high - low) / spacing) for low, high, spacing in zones)
    one = 4 * 376 + 32 * math.pi + 2 * 396 + 3 * 240
    assert row["Ø12 [kg]"] == pytest.approx(sets * one * 7850e-9 * math.pi * 36, rel=0.005)


def test_with_no_beams_the_wall_has_no_figure_and_the_closest_ties_go_all_the_way(tmp_path):
    drawn = captive(tmp_path, "intermediate", 2.0, joints=())
    checked, texts = drawn.cells[0].outcome.ties, drawn.texts()
    assert checked.end_spacing < checked.spacing
    assert [zone[2] for zone in drawn.cells[0].zones] == [checked.end_spacing]
    assert {"Wall's height not known", f"Lap {checked.lap.length:g}, from 0 above the wall", "Top of L1"} < set(texts)


@pytest.mark.parametrize(("frame", "length"), [("special", 3.0), ("ordinary", 2.6), (None, 2.6)])
def test_a_column_that_the_check_sets_out_from_the_floor_is_drawn_so(frame, length, tmp_path):
    cell = captive(tmp_path, frame, length).cells[0]  # 0.85 × 4200 − 600 = 2970
    assert cell.zones == cell.outcome.ties.at_foot(cell.foot_number).zones(1000 * length)
