"""The schedule of a line: its feet, its elevation, its notes and its quantities."""

import math
from dataclasses import replace

import ezdxf
import numpy as np
import pytest

import colcalc
from calc.inputs.grades import GradeNames
from calc.units import MOMENT
from codes.formulas.messages import Message
from colcalc.jobs.run import check_job
from colcalc.jobs.schedule import cells_of
from colcalc.workbook.read.job import read_job
from reports.figures.picture import Circle, Label
from reports.printing.pdf import NO_ENGINE
from reports.schedule.drawing import draw_schedule
from reports.schedule.dxf import write_dxf
from reports.schedule.page import Layer
from reports.schedule.quantities import quantities
from tests.builders import column, load, quick_run, rectangle, write_book
from tests.colcalc.exports.layouts import columns_sheet, row

KG = {size: 7850e-6 * math.pi * size**2 / 4 for size in (8, 20, 32)}  # in a metre


def at(storey, line="A", size=500, bar=20, length=3, **cells):
    """A square column with eight bars, under a floor 600 deep if its length is 3 m.

    As it is, its lap is 0.83 × 0.071 × 420 × 20 = 495 mm, so 500; or 600 in the column below, with no help from ties.
    In a foundation its starters go down 0.24 × 420 × 20 / √25 = 403 mm, so 425.
    """
    own = {"Storey": storey, "Line": line, "Bar [mm]": bar, "Floor to floor [m]": 3.6} | cells
    return row(f"{line}{storey[:2]}", length=length, b=size, h=size, **own)


class Drawn:
    """A job's schedule, as marks. Every column has the one load, by header."""

    def __init__(self, folder, rows, project=(), forces=None, joints=()):
        forces = forces or {"P [kN]": 900}
        loads = [["Column", "Case", *forces], *([each["Column"], "U", *forces.values()] for each in rows)]
        sheets = {"Project": list(project), "Columns": columns_sheet(rows), "Loads": loads}
        self.job = read_job(write_book(folder / "job.xlsx", sheets | ({"Joints": joints} if joints else {})))
        self.cells = cells_of(check_job(self.job, 1, None), self.job)

    def pages(self, title=None):
        pages = draw_schedule(self.cells, self.job.storeys, self.job.title, self.job.code)
        return [page for page in pages if title is None or title in page.title]

    def texts(self, title=None):
        marks = (mark for page in self.pages(title) for mark in page.marks)
        return [mark.text.replace("\u00a0", " ") for mark in marks if isinstance(mark, Label)]

    def levels(self, layer):
        """The heights of each line on a layer of the first elevation, above its lowest foot."""
        page = self.pages("elevations")[0]
        foot = page.dimensions[0].start[1]
        lines = (mark.points[1] for mark in page.marks if mark.layer == layer.title and hasattr(mark, "points"))
        return {tuple(round((y - foot) * page.scale, 3) for y in line) for line in lines}

    def by_column(self):
        return {each["Column"]: each for each in quantities(self.cells, self.job.storeys, self.job.code.units)[1]}


def test_a_bar_from_below_is_weighed_at_its_own_size(tmp_path):
    rows = Drawn(tmp_path, [at("L1", size=400, bar=32), at("L2", size=400)]).by_column()
    # The lap is 0.071 × 420 × 32 = 954 mm, so 975: 49 kg of Ø32, and not 19 of Ø20.
    assert (rows["AL2"]["Ø32 [kg]"], rows["AL2"]["Ø20 [kg]"]) == pytest.approx((8 * 0.975 * KG[32], 8 * 3.6 * KG[20]))
    # The starters go 0.24 × 420 × 32 / √25 = 645 mm, so 650, into the foundation.
    assert rows["AL1"]["Ø32 [kg]"] == pytest.approx(8 * (3.6 + 0.975 + 0.65) * KG[32])


def test_couplers_are_counted_by_the_larger_bar_and_drawn(tmp_path):
    drawn = Drawn(tmp_path, [at("L1", bar=32), at("L2, L3", Splice="coupler")])
    total = quantities(drawn.cells, drawn.job.storeys, drawn.job.code.units)[0][-1]
    assert (total["Couplers Ø20"], total["Couplers Ø32"]) == (8, 8)
    assert total["Ø20 [kg]"] == pytest.approx(2 * 8 * 3.6 * KG[20])
    boxes = [mark for mark in drawn.pages("elevations")[0].marks if mark.layer == Layer.COUPLERS.title]
    assert len(boxes) == 2 * 3  # three bars on a face


def test_a_ductile_frame_has_its_couplers_in_the_middle_and_names_its_standard(tmp_path):
    rows = [at("L1, L2", Frame="ductile") | {"fc [MPa]": 30, "fy [MPa]": 500}]
    drawn = Drawn(tmp_path, rows, [["Code", "IS 456:2000"]])
    assert "Couplers 1350, 1650 up" in drawn.texts("elevations")
    assert {top for _, top in drawn.levels(Layer.ELEVATION_STARTERS)} == {1350, 1650}
    boxes = [mark for mark in drawn.pages("elevations")[0].marks if mark.layer == Layer.COUPLERS.title]
    assert len(boxes) == 2 * 3
    assert any(text.startswith("To IS 456:2000 and IS 13920:2016.") for text in drawn.texts())


def test_one_row_has_at_each_place_its_own_foot_and_conditions(tmp_path):
    drawn = Drawn(tmp_path, [at("L1, L2")])
    lower, upper = drawn.cells
    assert (lower.lines[3:], upper.lines[3:]) == (("Lap 500", "Starters 8 × Ø20, 500 up, 425 down"), ("Lap 500",))
    kinds = [{each.kind for each in cell.conditions} for cell in drawn.cells]
    assert (kinds[0] - kinds[1], kinds[1] - kinds[0]) == ({"starter bars"}, {"bars anchored at the top"})


def test_starters_and_the_bars_that_stop_are_drawn_to_scale(tmp_path):
    drawn = Drawn(tmp_path, [at("L1", size=700, bar=32), at("L2")])
    assert drawn.levels(Layer.ELEVATION_STARTERS) == {(-650, 975), (3600 - 975, 3600 + 500)}
    assert {"8 bars stop", "Top of L1, 600 deep", "Starters 8 × Ø20"} < set(drawn.texts("elevations"))
    assert max(line[-1] for line in drawn.levels(Layer.ELEVATION_BARS) if line[0] < 3600) < 3600


def test_only_the_bars_that_have_starters_are_ringed(tmp_path):
    drawn = Drawn(tmp_path, [at("L1")])
    cell = drawn.cells[0]
    corners = np.flatnonzero(np.abs(cell.outcome.column.section.geometry.bar_points).min(axis=1) > 1)
    foot = replace(cell.foot, starters=replace(cell.foot.starters, bars=tuple(corners)))
    ties = replace(cell.ties, feet=(foot,), joint_spacing=125)
    drawn.cells = [replace(cell, outcome=replace(cell.outcome, ties=ties))]
    page = drawn.pages()[0]
    rings = np.array([each.centre for each in page.marks if isinstance(each, Circle) and each.edge])
    assert np.abs(rings - rings.mean(axis=0)) * page.scale == pytest.approx(np.full((4, 2), 250 - 40 - 10 - 10))
    said = {"Starters 4 × Ø20, 500 up, 425 down", "Ties at 125 through the joint above", "Joint at 125"}
    assert said < set(drawn.texts())


def test_a_crank_is_drawn_on_the_side_that_steps(tmp_path):
    drawn = Drawn(tmp_path, [at("L1", **{"h [mm]": 560}), at("L2")])
    assert "Crank 50 in 600, 1 more set at each bend" in drawn.texts("schedule")  # 30 mm and a diameter, at 1 in 12
    assert "500 × 560 mm, face h" in drawn.texts("elevations")
    assert (3000, 3600 - 600, 3600, 3600 + 500) in drawn.levels(Layer.ELEVATION_BARS)
    assert drawn.levels(Layer.CRANK_TIES) == {(3000, 3000), (3600, 3600)}


@pytest.mark.parametrize("cells", [{"Splice": "staggered lap"}, {"Frame": "special", "Tie [mm]": 12}])
def test_each_lap_is_drawn_where_it_was_checked(cells, tmp_path):
    drawn = Drawn(tmp_path, [at("L1, L2", **cells)])
    lap, bars = drawn.cells[1].ties.lap, drawn.levels(Layer.ELEVATION_BARS)
    starts = [3600 + lap.start + n * lap.stagger for n in range(lap.sets)]
    assert max(starts) > 3600
    assert sorted({line[0] for line in bars if 3600 <= line[0] < line[-1]}) == starts
    assert sorted({line[-1] - lap.length for line in bars if line[0] < 3600 < line[-1]}) == starts


def test_a_tall_line_has_each_storey_once_and_stays_on_its_sheets(tmp_path):
    storeys = [f"L{n}" for n in range(1, 41)]
    drawn = Drawn(tmp_path, [at(", ".join(storeys))], [["Storey order", ", ".join(storeys)]])
    pages, texts = drawn.pages("elevations"), drawn.texts("elevations")
    assert [text for text in texts if text in storeys] == storeys
    assert {page.scale for page in pages} == {75} and "Continued from part 9" in texts
    levels = [y for page in pages for each in page.marks if each.layer.startswith("S-ELEV") for y in _heights(each)]
    assert 30 < min(levels) < max(levels) < 297 - 21  # between the title block and the headings


def _heights(mark):
    return [mark.at[1]] if isinstance(mark, Label) else mark.points[1]


@pytest.mark.parametrize(("units", "size"), [("SI", 1), ("US", 25.4)])
def test_the_dxf_of_an_elevation_is_sound_with_true_heights(units, size, tmp_path):
    drawn = Drawn(tmp_path, [at("L1", size=560, Splice="coupler"), at("L2")], [["Units", units]])
    write_dxf(tmp_path / "line.dxf", drawn.pages("elevations"), drawn.job.code.units)
    drawing = ezdxf.readfile(tmp_path / "line.dxf")
    audit = drawing.audit()
    assert (audit.has_errors, audit.has_fixes) == (False, False)
    heights = sorted(each.get_measurement() * size for each in drawing.modelspace().query("DIMENSION"))
    assert heights[-2:] == pytest.approx([3600, 3600])
    own = {layer.title for layer in Layer if layer.title.startswith("S-ELEV")}
    assert own < {each.dxf.layer for each in drawing.modelspace()}


def test_a_job_with_no_storeys_has_no_elevation_and_no_starters(tmp_path):
    drawn = Drawn(tmp_path, [row()])
    assert drawn.pages("elevations") == [] and not any("Starters" in text for text in drawn.texts())


def test_a_millimetre_does_not_part_two_lines_but_a_floors_depth_parts_their_elevations(tmp_path):
    special = {"Frame": "special", "Tie [mm]": 12}
    rows = [at("L1", line, length=length, **special) for line, length in (("A", 2.999), ("B", 3), ("C", 2.9))]
    rows += [at("L2", "A"), at("L2", "B", length=2.999), at("L2", "C")]
    rows += [at("L1", "D", **special), at("L2", "D", **{"Floor to floor [m]": 3.8})]
    drawn = Drawn(tmp_path, rows)
    assert {"A, B, D", "C"} < set(drawn.texts("schedule"))
    assert {"A, B", "C", "D"} < set(drawn.texts("elevations"))
    assert not any("not drawn" in text for text in drawn.texts("elevations"))


def test_ninety_limits_share_one_note_and_each_column_finds_its_figure(tmp_path):
    drawn = Drawn(tmp_path, [at("L1")])
    cell = drawn.cells[0]

    def limited(n):
        limit = Message("Beams to {}, or {}", "18.7", "limit on the beams", ((1e6 * (100 + n), MOMENT), (9e8, MOMENT)))
        return replace(cell, line=f"G{n}", outcome=replace(cell.outcome, name=f"K{n}", conditions=(limit,)))

    drawn.cells = [limited(n) for n in range(90)]
    notes = drawn.pages()[-1]
    texts = [mark.text.replace("\u00a0", " ") for mark in notes.marks if isinstance(mark, Label)]
    assert texts.count("18.7: Beams to (a), or 900 kN·m.") == 1
    assert all(texts[texts.index(f"K{n} (G{n} at L1)") - 1] == f"{100 + n} kN·m" for n in range(90))
    assert drawn.texts().count("Condition 1: limit on the beams") == 5  # a heading holds eighteen marks


def test_columns_that_are_named_by_their_places_are_listed_once_in_a_note(tmp_path):
    rows = [at(storey, line) | {"Column": f"{storey}/{line}"} for line in "AB" for storey in ("L1", "L2")]
    assert {"For A, B at L1, L2.", "For A, B at L2."} < set(Drawn(tmp_path, rows).texts())


def test_a_turned_column_is_seen_from_its_other_side(tmp_path):
    drawn = Drawn(tmp_path, [at("L1", **{"b [mm]": 700}), at("L2", **{"h [mm]": 600})])
    upper = drawn.cells[1].outcome
    foot = upper.column.feet[0]
    turned = replace(upper.column, feet=(replace(foot, beyond=replace(foot.beyond, turn=90)),))
    drawn.cells[1] = replace(drawn.cells[1], outcome=replace(upper, column=turned))
    assert {"700 × 500 mm, face b", "500 × 600 mm, face h"} < set(drawn.texts("elevations"))


def test_closed_ties_are_drawn_closed_and_weighed_so_and_earthquake_is_noted(tmp_path):
    cells = {"Tie [mm]": 8, "Tie spacing [mm]": 200, "Legs along b": 3, "Legs along h": 2, "fy [MPa]": 500}
    forces = {"P [kN]": 1500, "Mx top [kN*m]": 120, "Mx bottom [kN*m]": -120, "Seismic": "yes"}
    own = row(length=3, b=300, h=600, **cells, **{"Bars along b": 2})
    drawn = Drawn(tmp_path, [own], [["Code", "IS 456"]], forces)
    hoop, inner = [mark.points.T for mark in drawn.pages()[0].marks if mark.layer == Layer.TIES.title][:2]
    assert np.array_equal(hoop[0], hoop[-1]) and np.array_equal(inner[0], inner[-1])
    said = " ".join(drawn.texts())
    assert all(words in said for words in ("3 × 2 legs, all closed", "as closed ties", "no seismic design"))
    # The bars' centres are 184 by 484 apart. Each tie turns on a diameter of 28, and has two hooks of 80.
    one_set = 2 * (184 + 484) + 2 * 184 + 2 * (28 * math.pi + 160)
    assert drawn.by_column()["K"]["Ø8 [kg]"] == pytest.approx(15 * one_set / 1000 * KG[8], rel=1e-3)


@pytest.mark.parametrize(
    ("code", "fc", "fy", "concrete", "steel"),
    [
        ("EC2", "C30/37", "B500B", "C30/37", "B500B"),
        ("IS 456", "M30", "Fe500", "M30", "Fe500"),
        ("ACI", 30, "Grade 60", "30 MPa (cylinder)", "Grade 60"),
        ("IS 456", 30, 500, "30 MPa (cube)", "500 MPa"),
    ],
)
def test_grades_are_drawn_as_they_were_typed(code, fc, fy, concrete, steel, tmp_path):
    own = row(length=2, fyt=fy if isinstance(fy, str) else f"{fy} MPa", **{"fc [MPa]": fc, "fy [MPa]": fy})
    lines = [line.replace("\u00a0", " ") for line in Drawn(tmp_path, [own], [["Code", code]]).cells[0].lines]
    assert lines[:2] == [f"400 × 400 mm, cover 40, concrete {concrete}", f"Bars 8 × Ø20, steel {steel}"]
    assert f"Ø10 of {steel}" in lines[2]


def test_a_renamed_grade_keeps_the_fingerprint_but_not_the_sheet_or_the_drawing(tmp_path, monkeypatch):
    monkeypatch.setattr("colcalc.jobs.plan.choose_engine", lambda *wanted: (NO_ENGINE, None))
    fingerprints, out = set(), tmp_path / "out"
    for grade in ("B500B", "B500C"):
        Drawn(tmp_path, [row(length=2, **{"fc [MPa]": "C30/37", "fy [MPa]": grade})], [["Code", "EC2"]])
        job = quick_run(tmp_path / "job.xlsx", out, pdf=True, detail="brief")
        sheet = (out / "sheets/K.html").read_text(encoding="utf-8")
        assert f"({grade})" in sheet and "(C30/37)" in sheet
        fingerprints.add(job[0].fingerprint)
        if grade == "B500B":
            colcalc.schedule(tmp_path / "job.xlsx", out, jobs=1)
    assert len(fingerprints) == 1 and any("Out of date: schedule" in each for each in job.warnings)


def test_a_scripts_grades_reach_its_workbook(tmp_path):
    section = rectangle().replace(concrete=colcalc.Concrete(fc="C30/37"), steel=colcalc.Steel(fy="B500B"), fyt="B500A")
    post = column(section, 2000)
    colcalc.Job(columns=[post], loads={post.name: [load(500)]}, code="EC2").to_workbook(tmp_path / "job.xlsx")
    assert read_job(tmp_path / "job.xlsx").columns[0].column.section.grades == GradeNames("C30/37", "B500B", "B500A")


@pytest.mark.pdf_engine("plutoprint")
def test_a_revision_clouds_a_foot_that_the_column_below_has_changed(tmp_path):
    project = [["Detail", "brief"], ["PDF engine", "plutoprint"], ["Cross-checks", "none"]]
    for size in (500, 540):
        Drawn(tmp_path, [at("L1", size=size), at("L2, L3")], project)
        issued = colcalc.issue(tmp_path / "job.xlsx", tmp_path / "out", jobs=1)
    marks = ezdxf.readfile(issued.folder / "schedule.dxf").modelspace().query('TEXT[layer=="S-ANNO-REVS"]')
    assert [each.dxf.text for each in marks].count("B") == 2 * 2  # L1 and L2, but not L3, in the grid and in elevation
