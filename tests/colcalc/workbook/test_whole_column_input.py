"""Defaults on Project, a workbook for each code, and shear from force tables."""

import openpyxl
import pytest

import colcalc
from colcalc.workbook.layout import groups_of
from colcalc.workbook.schema import COLUMNS, LOADS
from tests.builders import COLUMN_HEADERS, EN, job_sheets, quick_run, said, write_book


def run(tmp_path, project=(), headers=(), first=(), second=(), without=()):
    sheets = job_sheets()
    sheets["Project"] += project
    kept = [n for n, header in enumerate(COLUMN_HEADERS) if header not in without]
    extras = (headers, first, second)
    sheets["Columns"] = [[*(row[n] for n in kept), *more] for row, more in zip(sheets["Columns"], extras, strict=True)]
    return quick_run(write_book(tmp_path / "job.xlsx", sheets))


def test_a_value_for_the_job_is_typed_once(tmp_path):
    defaults = [["fc", "C35/45"], ["fy [MPa]", 420], ["Cover [mm]", 37.5], ["Tie", "T10"]]
    job = run(tmp_path, defaults, without=("fc [MPa]", "fy [MPa]", "Cover [mm]", "Tie [mm]"))
    assert (job.faults, job.warnings) == ((), ())
    assert [each.utilisation for each in job] == [each.utilisation for each in run(tmp_path)]
    assert "From Project: fc, fy, Cover, Tie." in job["C1"].assumptions


def test_a_rows_own_cell_comes_first_and_none_opts_out(tmp_path):
    job = run(tmp_path, [["Exposure", "cast against ground"], ["fc [MPa]", 20]], ["Exposure"], ["none"])
    assert [each.checks["cover"].status for each in job] == ["not asked", "fail"]
    assert job["C1"].utilisation == run(tmp_path)["C1"].utilisation


def test_a_faulty_cell_is_not_covered_by_the_default(tmp_path):
    job = run(tmp_path, [["Frame", "none"]], ["Frame"], ["specail"])
    assert [each.status for each in job] == ["not checked", "pass"]
    assert "Columns!M2" in said(job["C1"])


def test_a_faulty_default_stops_every_column(tmp_path):
    assert all("Project!B3" in said(each) for each in run(tmp_path, [["Fire", 2]]))


def test_an_offices_own_lines_on_project_are_not_taken_for_defaults(tmp_path):
    assert (
        run(tmp_path, [["Firm", "ABC"], ["File", "x.xlsx"], ["Approved", "yes"], ["Basement", "none"]]).status == "pass"
    )
    for slip in (["Fier", 90], ["System", "special"], ["Exposur", "weather"]):
        assert run(tmp_path, [slip]).status == "not checked"


@pytest.mark.parametrize(
    ("defaults", "headers", "cells"),
    [
        ([["Length x [m]", 1]], [], []),
        ([["Fire length [m]", 0.7]], [], []),
        ([["kx", 0.7]], ["psi x"], ["pinned"]),
        ([["Exposure", "XC1"], ["Durability cover [mm]", 15]], ["Exposure"], ["XS3"]),
        ([["Corner bar", "T32"]], ["Bars"], [12]),
    ],
)
def test_a_default_never_overrules_the_row(defaults, headers, cells, tmp_path):
    result, name = run(tmp_path, defaults, headers, cells)["C1"], defaults[-1][0].partition(" [")[0]
    assert f"Project's {name} may not suit" in said(result)
    assert not any(name in text for text in result.assumptions if text.startswith("From Project"))


@pytest.mark.parametrize(
    "line",
    [
        ["Fire resistance of all the columns [min]", 240],
        ["Exposure class for the columns", "XS3"],
        ["Cover to all the columns [mm]", 25],
        ["Concrete class for the columns", "C25/30"],
        ["Seismic force resisting system used", "Special moment frame"],
    ],
)
def test_a_default_under_a_long_label_is_not_passed_over(line, tmp_path):
    assert all("Project!A3" in said(each) for each in run(tmp_path, [line]))


def test_any_other_long_label_with_a_value_warns(tmp_path):
    assert "Project!A3" in run(tmp_path, [["Height of the whole building above ground", "tall"]]).warnings[0]


def test_ties_with_their_spacing_on_project(tmp_path):
    ties = run(tmp_path, [["Cover [mm]", 40], ["Tie", "T12@150"]], without=["Tie [mm]"])["C1"].ties
    assert (ties.size, ties.spacing.m_as("mm")) == ("Ø12", 150)


@pytest.mark.parametrize(
    ("header", "cell"), [("Fire [min]", 90), ("Fire [h]", 1.5), ("Fire (hours)", "R90"), ("Fire", "1,5 h")]
)
def test_fire_in_minutes_or_hours(header, cell, tmp_path):
    assert run(tmp_path, (), [header], [cell])["C1"]._outcome.column.inputs.fire == 90


def test_a_pair_is_taken_whole_from_one_place(tmp_path):
    job = run(tmp_path, [["psi x", 1]], ["psi x top", "psi x bottom"], [2, 3])
    assert [each._outcome.column.framing[0].psi for each in job] == [(3, 2), (1, 1)]


def test_the_cage_is_read(tmp_path):
    headers = [
        "Legs along b",
        "Legs along h",
        "Tie spacing [mm]",
        "End tie spacing [mm]",
        "Corner bar [mm]",
        "Length y [m]",
    ]
    job = run(tmp_path, (), headers, [4, 3, 200, 100, 32, 1.4], [None, None, 100, 200])
    ties = job["C1"].ties
    assert (ties.legs_along_b, ties.legs_along_h, ties.end_spacing.m_as("mm")) == (4, 3, 100)
    assert (job.records()[0]["Bars"], job["C1"]._outcome.column.lengths) == ("4 × Ø32 + 8 × Ø25", (1500, 1400))
    assert "Columns!P3" in said(job["C2"])


@pytest.mark.parametrize(
    ("code", "own", "foreign"),
    [
        ("ACI 318-25", ("Frame", "psi x top", "EI"), ("Creep", "Fire load ratio", "National annex")),
        (EN, ("Creep", "Fire", "Frame", "gamma c"), ("Drift forces", "Qx", "EI", "Sustained")),
    ],
)
def test_a_new_workbook_has_only_its_codes_headers_and_folds_the_rare_ones(code, own, foreign, tmp_path):
    path = colcalc.new_workbook(tmp_path / "job.xlsx", code=code)
    book = openpyxl.load_workbook(path)
    names = {cell.value for cell in (*book["Project"]["A"], *book["Columns"][1], *book["Loads"][1])}
    assert set(own) <= names and not set(foreign) & names
    sheet = book["Columns"]
    shown = [cell.value for cell in sheet[1] if not sheet.column_dimensions[cell.column_letter].hidden]
    assert [header[0] == "▸" for header in shown] == [False] * 19 + [True] * 7
    job = quick_run(path)
    assert (job["C1"].code, job.status, job.faults, job.warnings, job["C1"].warnings) == (code, "pass", (), (), ())
    sheet.cell(2, 20, 3)
    book.save(path)
    assert "only names a group" in said(quick_run(path)["C1"])


@pytest.mark.parametrize("sheet", [COLUMNS, LOADS], ids=lambda sheet: sheet.name)
def test_every_header_is_offered_under_some_code(sheet):
    offered = {name for code in ("ACI 318-19", EN) for names in groups_of(sheet, code, ()).values() for name in names}
    assert offered == {name for name in sheet.fields if f"{name}.top" not in sheet.fields}


def from_a_force_table(tmp_path, headers, units, rows):
    sheets = job_sheets()
    del sheets["Loads"], sheets["Columns"][2]
    table = [["Column", "Output Case", "Case Type", "Step Type", "Station", "P", "M2", "M3", *headers]]
    table += [["", "", "", "", "m", "kN", "kN-m", "kN-m", *units], *(["C1", "U", "Combination", *row] for row in rows)]
    forces = write_book(tmp_path / "forces.xlsx", {"Element Forces - Columns": table})
    return quick_run(write_book(tmp_path / "job.xlsx", sheets), loads=forces)["C1"]._outcome.cases.loads


def test_a_force_table_gives_the_greatest_shear_and_torque_along_the_member(tmp_path):
    rows = [[None, 0, -900, 10, 30, -40, 5, 1], [None, 1.5, -900, 5, -30, -45, 3, -2]]
    loads = from_a_force_table(tmp_path, ["V2", "V3", "T"], ["kN", "kN", "kN-m"], rows)
    assert (loads.shears[:, 0].tolist(), loads.torque[0]) == ([5e3, 45e3], 2e6)


def test_an_envelope_without_shears_takes_the_most_that_its_moments_can_cause(tmp_path):
    rows = [["Max", 0, -900, 0, 30], ["Max", 1.5, -900, 0, 60], ["Min", 0, -900, 0, -45], ["Min", 1.5, -900, 0, -10]]
    assert set(from_a_force_table(tmp_path, [], [], rows).shears[1]) == {105e6 / 1500}
