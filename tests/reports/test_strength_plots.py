"""A figure goes with its own case, and a plot of the section's strength says when it is not the whole result."""

import json

import numpy as np
import pytest

from codes.verdict.governing import governing_curves
from reports.figures.picture import Trace
from reports.figures.strength import interaction_chart
from reports.overview.column import column_card
from reports.text.plots import plot_notes
from tests.builders import EN, caged, column, load, rectangle, verdict


def traces(result):
    chart = interaction_chart(result._outcome, governing_curves(result._outcome, with_contour=False))
    return {mark.label: mark.points for mark in chart.marks if isinstance(mark, Trace)}


def test_a_case_that_buckles_governs_over_one_that_is_overloaded():
    result = verdict(column(caged(), 10000), load(500, 600, name="bent"), load(5200, 50, 50, name="heavy"))
    assert 1 < result.cases[0].utilisation < np.inf
    assert (result.checks["bending"].case, result.checks["bending"].utilisation) == ("heavy", np.inf)
    assert traces(result)["Buckles"][1] == pytest.approx([5200, 5200])
    assert ["buckles" in note for note in plot_notes(result._outcome)] == [False, True]


def test_a_check_that_fails_by_a_rule_gives_the_utilisation_of_the_case_that_it_names():
    # Along y, Av,min is 157 mm² at s = 199.8. The narrower web, along x, has enough.
    wide = column(rectangle(900, 600, along=(2, 4), bar=32, tie_spacing="201 mm"), 2000)
    loads = load(3000, Vy=300, name="along y"), load(0, Vx=400, name="along x")
    along_y, along_x = (verdict(wide, each).checks["shear"] for each in loads)
    assert (along_y.clause, along_x.status) == ("10.6.2.2", "pass") and along_y.utilisation < along_x.utilisation
    assert verdict(wide, *loads).checks["shear"] == along_y


def test_a_load_inside_the_curve_is_marked_if_its_case_fails():
    loads = load(1300, 60, name="governing"), load(1250, 50, name="slender too"), load(200, 10, name="light")
    result = verdict(column(caged(), 9000), *loads)
    assert (result.clause, result.checks["bending"].status) == ("6.2.5.3", "pass")
    drawn = traces(result)
    assert [drawn[name][1].tolist() for name in ("Governs: fails", "Failing cases")] == [[1300], [1250]]
    assert len(drawn.keys() - {""}) == 4  # more would run off the top of the figure
    assert plot_notes(result._outcome) == ["This case lies within the curve, but fails in slenderness."] * 2 + [""]


def test_the_peak_load_is_drawn_where_it_governs():
    slender, general = column(caged(350, code=EN), 12000), {"code": EN, "second_order": "general"}
    result = verdict(slender, load(-300, 10, name="pulled"), load(1000, 10, name="pressed"), **general)
    peak = traces(result)["Peak load"][1, 0]
    # At that load, and the same eccentricity, the column is fully used.
    assert verdict(slender, load(peak, peak / 100), **general).utilisation == pytest.approx(1, abs=1e-3)
    assert ["peak load" in note for note in plot_notes(result._outcome)] == [False, True]
    cases = json.loads(column_card(result._outcome))["cases"]
    assert cases["marked"] == {"0": pytest.approx(peak, abs=0.1)} and list(cases["notes"].values()) == [[0]]
    assert "Peak load" not in traces(verdict(slender, load(300, 10), code=EN))
