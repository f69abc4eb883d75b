"""`design` takes a line as a whole, and `run` agrees with what it reports."""

import math
import re
from itertools import product

import numpy as np
import pytest

import colcalc
from benchmarks.lines import SeededLines, cost_of, designed_cost, ours_and_the_least
from codes.design import lines
from codes.design.paths import cheapest_path, forests
from tests.builders import ACI, EN, IS, quick_run, write_book
from tests.colcalc.exports.layouts import columns_sheet, row

BLANK = dict.fromkeys(("Bar [mm]", "Bars along b", "Bars along h"))
BEAMS = ["Storey", "Line", "Direction", "Beams", "Beam width [mm]", "Beam depth [mm]", "Top bars", "Bottom bars"]
SPECIAL = {"b": 500, "h": 500, "Frame": "special", "Tie [mm]": 12, "Legs along b": 3, "Legs along h": 3}


def column(name, storey, **cells):
    return row(name, **{"length": 3, "Storey": storey, "Line": "A"} | cells) | {
        header: cells.get(header) for header in BLANK
    }


def designed(tmp_path, rows, loads, code=ACI, beams=(), **options):
    """The design, and the run of its workbook, which must agree. `loads` are P and each end's Mx, by column."""
    sheets = {
        "Project": [["Code", code], ["Storey order", "L1, L2, L3"]],
        "Columns": columns_sheet(rows),
        "Loads": [
            ["Column", "Case", "P [kN]", "Mx bottom [kNm]", "Mx top [kNm]"],
            *([name, "U", *forces] for name, forces in loads.items()),
        ],
    }
    if beams:
        sheets["Joints"] = [BEAMS, list(beams)]
    options = {"jobs": 1, "nonlinear": False, "bars": "16, 20, 25"} | options
    result = colcalc.design(write_book(tmp_path / "job.xlsx", sheets), tmp_path / "out", **options)
    run = quick_run(result.workbook)
    for each in (each for each in result if each.after):
        assert each.status == run[each.name].status
        assert set(run[each.name].messages) <= set(each.messages)
    return result, run


def test_the_path_is_the_cheapest_of_all_on_a_tree():
    random = np.random.default_rng(0)
    costs = {node: random.random(3) for node in range(5)}
    tables = {pair: random.random((3, 3)) for pair in [(0, 1), (1, 0), (2, 1), (1, 3), (3, 3), (5, 4), (3, 4), (4, 5)]}

    def total(path):
        return sum(costs[n][path[n]] for n in costs) + sum(table[path[a], path[b]] for (a, b), table in tables.items())

    least = min(total([*path, 2]) for path in product(range(3), repeat=5))
    assert total(cheapest_path(costs, tables, {5: 2}) | {5: 2}) == pytest.approx(least)


def test_a_ring_of_rows_is_taken_a_part_at_a_time():
    assert list(forests(range(3), [(0, 1), (1, 2), (1, 1)])) == [[0, 1, 2]]
    assert list(forests(range(3), [(0, 1), (1, 2), (0, 2)])) == [[0, 1], [0, 2]]


SMALL = SeededLines(0, sides=(300,))


@pytest.mark.parametrize("trial", [SMALL, SeededLines(1, ((0, 1, 1), (0,)), EN, sides=(300,))])
def test_the_line_is_that_of_an_exhaustive_search(trial):
    ours, least = ours_and_the_least(trial, (20, 25))
    assert least < math.inf and ours == pytest.approx(least)


def test_a_search_that_is_cut_short_says_how_much_it_may_miss(tmp_path, monkeypatch):
    workbook = SMALL.write(tmp_path / "job.xlsx")
    least = designed_cost(workbook, (20, 25))
    monkeypatch.setattr(lines, "_EFFORT", 0)
    result = colcalc.design(workbook, tmp_path / "out", bars="20, 25", nonlinear=False, jobs=1)
    missed = sum(cost_of(each._outcome) for each in quick_run(result.workbook)) - least
    assert 0 < missed <= int(re.search(r"up to (\d+) kg more", " ".join(result.notes))[1])


def test_a_foot_that_needs_more_steel_than_the_column_below_gets_it(tmp_path):
    """Alone, the two have 6 Ø16 and 4 Ø25 + 2 Ø20, and the upper foot is at 1.27 on the bars that cross it."""
    cells = {"b": 300, "h": 450, "length": 2.6, "fc [MPa]": 25, "fy [MPa]": 500, "Tie [mm]": 8}
    rows = [column("Low", "L1", **cells), column("High", "L2", **cells)]
    result, run = designed(tmp_path, rows, {"Low": (600, -90, 100), "High": (250, -150, 190)}, IS)
    assert result.exit_code == 0 and (run["High"].checks["continuity"].utilisation or 0) <= 1
    assert result["High"].after.starters or result["Low"].after.area_mm2 > 6 * 201.1
    # Each of the lowest bars has a starter, which is in its mass.
    low, table = run["Low"]._outcome, result.records()[0]
    bars, starters = low.column.section.geometry, low.ties.feet[0].starters
    assert table["Starter bars"] == len(bars.bar_sizes)
    assert table["Whole cage after [kg]"] > bars.steel_area * (2600 + starters.above + starters.below) * 7850e-9


def test_a_special_frame_whose_beams_have_no_bars(tmp_path):
    rows = [column(f"C{n}", f"L{n}", **SPECIAL) for n in (1, 2, 3)]
    loads = {f"C{n}": (2200 - 500 * n, -120, 120) for n in (1, 2, 3)}
    result, run = designed(tmp_path, rows, loads, beams=("*", "*", "x", 2, 300, 500), bars="25")
    assert [each.checks["joint"].status for each in run] == ["pass"] * 3
    assert all("of top steel" in " ".join(each.conditions) for each in result)


@pytest.mark.parametrize("effort", [0, 8])
def test_where_starters_cannot_fit_the_bars_run_on_whatever_the_effort(effort, tmp_path, monkeypatch):
    """A starter of Ø25 laps over 900 mm, and the middle half of the lowest column is 890 mm."""
    monkeypatch.setattr(lines, "_LESS_EFFORT", effort)
    cells = SPECIAL | {"Legs along b": None, "Legs along h": None}
    rows = [column("Low", "L1", **cells, length=1.78, Splice="coupler"), column("High", "L2", **cells)]
    result, _ = designed(tmp_path, rows, {"Low": (700, -50, 50), "High": (500, -420, 420)}, bars="25")
    assert result.exit_code == 0 and not result["High"].after.starters
    assert result["Low"].governed_by == "The joints with the columns above and below"


def test_strong_beams_take_stronger_columns_and_a_kept_cage_gives_way(tmp_path):
    """The beams have about 320 + 245 kN·m, so each column needs 340. With 8 Ø20 it has about 300."""
    own = SPECIAL | {"Bar [mm]": 20, "Bars along b": 3, "Bars along h": 3}
    rows, loads = [column(f"C{n}", f"L{n}", **own) for n in (1, 2)], {"C1": (400, -50, 50), "C2": (300, -50, 50)}
    beams = ("L1", "*", "x", 2, 350, 600, "4Ø22", "3Ø22")
    result, _ = designed(tmp_path, rows, loads, beams=beams, bars="28", keep=True)
    assert [each.status for each in quick_run(tmp_path / "job.xlsx")] == ["fail"] * 2
    assert result.exit_code == 0
    assert sorted(each.governed_by for each in result) == [
        "Kept, as it passes",
        "The joints with the columns above and below",
    ]


@pytest.mark.parametrize(
    ("lower", "beams", "statuses", "said"),
    [
        ({"b": 350}, (), ["pass", "not checked"], "stands out"),
        ({"fc [MPa]": "soft"}, (), ["not checked"] * 2, "has no bars or has a fault"),
        ({"Tie spacing [mm]": 900}, (), ["fail", "not checked"], "has no bars or has a fault"),
        ({}, ("L1", "*", "x", 1, 400, 700, "8Ø32", "8Ø32"), ["fail", "pass"], "the joint is too small"),
    ],
)
def test_what_no_cage_can_mend_is_reported_with_the_cheapest_cage(lower, beams, statuses, said, tmp_path):
    rows = [column("Low", "L1", **lower), column("High", "L2")]
    loads = {"Low": (900, 20, 20), "High": (500, 20, 20)}
    result, _ = designed(tmp_path, rows, loads, beams=beams, bars="25", sizes="400")
    assert [each.status for each in result] == statuses
    (unmended,) = [each for each in result if said in " ".join(each.messages)]
    assert unmended.cells and unmended.after.bars == "4 × Ø25"


def test_a_splice_is_written_only_if_every_foot_has_it(tmp_path):
    """On 8 Ø32, a lap at one level would hold (6434 + 3927)/350² = 8.5 % of steel; on its own bars, 6.4 %."""
    cells = {"b": 350, "h": 350, "fy [MPa]": 500, "length": 4}
    below = cells | {"Bar [mm]": 32, "Bars along b": 3, "Bars along h": 3}
    own = cells | {"Bar [mm]": 25, "Bars along b": 3, "Bars along h": 3}
    rows = [column("Low", "L1", **below), column("High", "L2, L3", **own)]
    loads = {"Low": (900, 20, 20), "High": (500, 20, 20)}
    result, run = designed(tmp_path, rows, loads, EN, only="High", bars="25", max_spacing="150 mm")
    assert [foot.splice == "lap" for foot in run["High"]._outcome.ties.feet] == [False, True]
    assert result["High"].status == "pass" and "splice" not in result["High"].cells


def test_only_says_if_the_column_above_cannot_lap_onto_the_new_cage(tmp_path):
    """On 4 Ø40, a lap at one level would hold (5027 + 3217)/300² = 9.2 % of steel."""
    cells = {"b": 300, "h": 300, "Tie [mm]": 16, "Bar [mm]": 32, "Bars along b": 2, "Bars along h": 2, "length": 3.5}
    rows = [column("Low", "L1", **cells, Splice="coupler"), column("High", "L2", **cells, Splice="lap")]
    loads = {"Low": (400, 10, -10), "High": (300, 10, -10)}
    result, run = designed(tmp_path, rows, loads, only="Low", bars="40")
    assert run["High"].status == "fail" and "High, above it, now fails" in " ".join(result["Low"].messages)


def test_a_blank_size_is_large_enough_for_its_joint(tmp_path):
    """The beam's bars pull 420 × 2463 = 1034 kN, and the joint has 0.75 √30 = 4.1 MPa: too little in 400²."""
    rows = [column("K", "L1", b=None, h=None)]
    beams = ("L1", "*", "x", 1, 400, 700, "4Ø28", "4Ø28")
    result, _ = designed(tmp_path, rows, {"K": (500, 20, 20)}, beams=beams, bars="25", sizes="400, 600")
    assert (result["K"].status, result["K"].cells["b"]) == ("pass", "600 mm")


def test_each_bar_on_an_existing_column_has_a_starter(tmp_path):
    existing = {"Existing": "yes", "Bar [mm]": 25, "Bars along b": 2, "Bars along h": 2, "Tie spacing [mm]": 200}
    rows = [column("Old", "L1", **existing), column("New", "L2")]
    result, _ = designed(tmp_path, rows, {"Old": (900, 20, 20), "New": (500, 20, 20)}, bars="25")
    assert result["Old"].cells is None and (result["New"].status, result["New"].after.starters) == ("pass", 4)


def test_the_search_runs_to_its_end_for_a_blade_on_a_foundation(tmp_path):
    """Its starters cost more than hundreds of its cages differ by. More sizes of bar can give no dearer cage."""
    blade, costs = column("K", "L1", b=350, h=2400) | {"fc [MPa]": 30, "fy [MPa]": 500, "Tie [mm]": None}, []
    for bars in ("20", "16, 20, 25, 32, 40"):
        result, run = designed(tmp_path, [blade], {"K": (1850, 8000, 4500)}, IS, bars=bars)
        assert "limit of effort" not in " ".join(result.notes)
        costs.append(cost_of(run["K"]._outcome))
    assert costs[1] <= costs[0]
