"""The ties that starters need are drawn on the column below, in which they lap."""

from dataclasses import replace

import pytest

from tests.reports.test_schedule_lines import KG, Drawn, at
from tests.reports.test_schedule_walls import BEAMS, CODES, spacing_at


def stepped(folder, project=(), joints=(), lower=(), upper=(), **cells):
    rows = [at("L1", size=600, **cells | dict(lower)), at("L2", size=400, **cells | dict(upper))]
    drawn = Drawn(folder, rows, project, joints=joints)
    return drawn, *drawn.cells


def test_the_links_of_the_lap_are_drawn_and_counted_in_the_floor_and_the_column_below(tmp_path):
    """Ø25 laps over 1126 + 116 mm, whose outer thirds need its 491 mm²: Ø8 at 84 mm. The floor takes 600 of that."""
    drawn, lower, _ = stepped(tmp_path, CODES["DCM"][:1], **{"Bar [mm]": 25, "Tie [mm]": 8})
    alone = replace(lower, starters_above=None)
    assert (alone.zones[-1], lower.zones[-1]) == ((2400, 3000, 225), (2350, 3000, 80))
    assert {"650 at 80", "Links at 80 through the joint above"} < set(drawn.texts("schedule"))
    assert {"650 at 80", "Joint at 80"} < set(drawn.texts("elevations"))
    assert "links along the starters" in {each.kind for each in lower.conditions}
    counted = drawn.by_column()["AL1"]["Ø8 [kg]"]
    drawn.cells[0] = alone
    assert counted - drawn.by_column()["AL1"]["Ø8 [kg]"] > 9 * 2 * KG[8]  # 17 sets for 6, each of over 2 m


@pytest.mark.parametrize(("length", "joints"), [(3.0, ()), (2.0, BEAMS)])
def test_the_hoops_of_a_special_column_are_as_at_its_ends_down_to_the_end_of_the_starters(length, joints, tmp_path):
    own = {"Length [m]": length, "Bars along b": 5, "Bars along h": 5, "Tie [mm]": 10, "Bar [mm]": 20}
    own |= {"Tie spacing [mm]": 120, "End tie spacing [mm]": 90}
    _, lower, upper = stepped(tmp_path, joints=joints, lower=own, Frame="special", **{"Bar [mm]": 16})
    levels = range(round(3600 - upper.foot.starters.below), 3000, 10)
    assert max(spacing_at(lower.zones, level) for level in levels) == 90


def test_what_cannot_be_drawn_is_said_on_the_column_below(tmp_path):
    drawn, lower, upper = stepped(tmp_path, **{"fy [MPa]": 550})
    assert (lower.cautions, upper.cautions) == (("Starters above may need more ties",), ())
    assert all(lower.cautions[0] in drawn.texts(title) for title in ("schedule", "elevations"))
    assert any("Ktr" in each.text for each in lower.conditions)


def test_only_the_storey_under_the_starters_of_a_row_is_closed_up(tmp_path):
    rows = [at("L1, L2", size=600, bar=25), at("L3", size=400, bar=25), at("L1, L2", "B", size=600, bar=25)]
    drawn = Drawn(tmp_path, rows, CODES["DCM"][:1])
    assert [(each.storey, each.line) for each in drawn.cells if each.starters_above] == [("L2", "A")]


def test_a_revision_sees_that_the_starters_above_have_changed_the_cell_below(tmp_path):
    rows = (
        [at("L1", size=600, bar=25), at("L2", size=400, bar=25)],
        [at(each, size=600, bar=25) for each in ("L1", "L2")],
    )
    under_starters, under_its_like = (Drawn(tmp_path, each, CODES["DCM"][:1]).cells[0] for each in rows)
    assert under_starters.zones != under_its_like.zones
    assert under_starters.content != under_its_like.content
