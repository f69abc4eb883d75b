"""A new workbook, filled in as someone would who has not read the manual."""

import openpyxl
import pytest

import colcalc
from codes.register import design_code
from tests.builders import job_sheets, quick_run, resave, said, write_book

ACI, EN, IS = "ACI 318-19", "EN 1992-1-1:2004", "IS 456:2000"
UNCONFIRMED = "The combinations are not confirmed"


def started(tmp_path, **options):
    path = colcalc.new_workbook(tmp_path / "job.xlsx", **options)
    return path, openpyxl.load_workbook(path)


def run_saved(path, book):
    book.save(path)
    return quick_run(path)


def set_on_project(book, values):
    for name, cell, _ in book["Project"].iter_rows():
        if name.value.split(" [")[0] in values:
            cell.value = values[name.value.split(" [")[0]]


def set_in_row(sheet, row, values):
    headers = {cell.value.split(" [")[0]: cell.column for cell in sheet[1]}
    for header, value in values.items():
        sheet.cell(row, headers[header]).value = value


def delete_cases(book, *names):
    for row in range(book["Loads"].max_row, 1, -1):
        if book["Loads"].cell(row, 2).value in names:
            book["Loads"].delete_rows(row)


@pytest.mark.parametrize("code", [ACI, EN, IS])
def test_it_opens_on_the_steps_with_the_rare_inputs_folded_away(code, tmp_path):
    path, book = started(tmp_path, code=code, combinations=True)
    assert (book.active.title, book["Outlines"].sheet_state, book["Bars"].sheet_state) == ("Start", "hidden", "hidden")
    project, columns = book["Project"], book["Columns"]
    settings = {cell.value for cell in project["A"] if not project.row_dimensions[cell.row].hidden}
    assert {"Code", "fc [MPa]", "Cover [mm]", "Combinations confirmed"} <= settings
    assert not {"gamma c", "Bar sizes", "Attach", "Format"} & settings
    headers = {cell.value for cell in columns[1] if not columns.column_dimensions[cell.column_letter].hidden}
    assert {"kx", "ky", "Storey", "Line"} <= headers
    assert all("unfactored" in cell.comment.text.lower() for cell in book["Loads"][1][1:9])
    job = quick_run(path)
    assert (job.status, job.faults, job["C1"].warnings) == ("pass", (), ())
    assert [text.startswith(UNCONFIRMED) for text in job.warnings] == [True]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_it_reads_the_same_once_libreoffice_has_saved_it(suffix, tmp_path):
    path, _ = started(tmp_path, code=EN)
    job = quick_run(resave(path, suffix))
    assert (job.faults, job.warnings, job["C1"].utilisation) == ((), (), quick_run(path)["C1"].utilisation)


def test_a_group_of_settings_with_something_in_it_cannot_be_folded_out_of_sight(tmp_path):
    project = started(tmp_path, cases="1.2D*")[1]["Project"]
    [size] = [project.row_dimensions[cell.row] for cell in project["A"] if cell.value == "Cases to check"]
    assert (size.hidden, size.outlineLevel) == (False, 0)


def test_the_worked_row_takes_the_materials_that_are_typed_on_project(tmp_path):
    path, book = started(tmp_path, code=EN, combinations=True)
    set_on_project(book, {"fc": "C25/30", "fy": "B500B", "Cover": 30})
    set_in_row(book["Columns"], 2, {"b": 350, "h": 350, "Bar": 20, "Bars along b": 3, "Bars along h": 3})
    on_project = run_saved(path, book)
    book = openpyxl.load_workbook(path)
    set_on_project(book, {"fc": None, "fy": None, "Cover": None})
    set_in_row(book["Columns"], 2, {"fc": 25, "fy": 500, "Cover": 30})
    assert on_project["C1"].utilisation == run_saved(path, book)["C1"].utilisation


@pytest.mark.parametrize(("on_project", "second_row", "warns"), [(25, 35, True), (35, 35, False), (25, None, False)])
def test_a_value_on_project_that_every_row_overrules_warns(on_project, second_row, warns, tmp_path):
    sheets = job_sheets()
    sheets["Project"].append(["fc [MPa]", on_project])
    sheets["Columns"][2][9] = second_row
    job = quick_run(write_book(tmp_path / "job.xlsx", sheets))
    assert [text.startswith("Project!B3: No column takes this fc") for text in job.warnings] == [True] * warns


def test_without_wind_or_roof_what_is_left_of_each_combination_is_checked_once(tmp_path):
    path, book = started(tmp_path, combinations=True)
    delete_cases(book, "Wind", "Roof live")
    job = run_saved(path, book)
    assert (job.faults, len(job.warnings), job["C1"].warnings) == ((), 1, ())
    # Table 5.3.1 with W and Lr struck out, for D = 1000 kN and L = 400 kN.
    expected = {"1.4 Dead": 1400, "1.2 Dead + 1.6 Live": 1840, "1.2 Dead + 1 Live": 1600, "1.2 Dead": 1200}
    loads = job["C1"]._outcome.cases.loads
    assert len(loads) == 5
    assert dict(zip(loads.names, loads.P / 1e3, strict=True)) == pytest.approx(expected | {"0.9 Dead": 900})
    assert any(text.startswith("Left out") and "0.9 Dead − 1 Wind" in text for text in job.notes)


@pytest.mark.parametrize(
    ("row", "cells"), [(5, {"Case": "Wnd"}), (5, {"Case": "Wind X"}), (5, {"P": "?"}), (5, {"P": None})]
)
def test_a_slip_in_the_wind_row_is_not_taken_for_a_job_with_no_wind(row, cells, tmp_path):
    path, book = started(tmp_path, combinations=True)
    set_in_row(book["Loads"], row, cells)
    job = run_saved(path, book)
    assert job["C1"].status == "not checked"
    assert not any("has no Wind" in text for text in job.notes)


@pytest.mark.parametrize("case", ["Dead", "Live"])
def test_dead_and_live_load_may_not_be_absent(case, tmp_path):
    path, book = started(tmp_path, combinations=True)
    delete_cases(book, case)
    assert f"'{case}' is no case of the loads" in said(run_saved(path, book)["C1"])


def test_a_column_that_lacks_the_wind_of_the_others_is_told(tmp_path):
    path, book = started(tmp_path, combinations=True)
    book["Columns"].append(["C2", *(cell.value for cell in book["Columns"][2][1:])])
    for case in ("Dead", "Live"):
        book["Loads"].append(["C2", case, 500])
    delete_cases(book, "Roof live")
    assert "C2 has no Wind" in said(run_saved(path, book)["C2"])


def test_a_named_combination_is_not_dropped_for_its_twin_that_is_not_checked(tmp_path):
    sheets = job_sheets()
    sheets["Loads"][1:] = [[name, "Dead", 1000] for name in ("C1", "C2")]
    sheets["Combinations"] = [["Combination", "Dead", "Wind"], ["S1", 1.4], ["U1", 1.4, 1], ["U2", 0.9], ["U3", 0, 1]]
    job = quick_run(write_book(tmp_path / "job.xlsx", sheets), cases="U*")
    assert set(job["C1"]._outcome.cases.loads.names) == {"U1 without Wind", "U2"}


def test_a_force_in_text_that_may_have_a_thousands_point_is_refused(tmp_path):
    path, book = started(tmp_path, combinations=True)
    set_in_row(book["Loads"], 2, {"P": "1.000"})
    assert run_saved(path, book).faults == ("Loads!C2: P: '1.000' could be 1000 or 1.0. Write one of those.",)


def test_blank_bars_are_one_fault_that_names_design(tmp_path):
    sheets = job_sheets()
    for row in sheets["Columns"][1:]:
        row[5:9] = [None] * 4
    job = quick_run(write_book(tmp_path / "job.xlsx", sheets))
    [fault] = job.faults
    assert "C1, C2" in fault and "colcalc design" in fault
    assert [(each.status, each.messages) for each in job] == [("not checked", (fault,))] * 2


@pytest.mark.parametrize(("name", "code"), [("EC2", EN), ("eurocode", EN), ("ACI", ACI), ("IS456", IS)])
def test_a_code_goes_by_its_short_name(name, code, tmp_path):
    sheets = job_sheets()
    sheets["Project"][1][1] = name
    assert design_code(name).name == quick_run(write_book(tmp_path / "job.xlsx", sheets))["C1"].code == code


def test_a_short_name_in_a_title_does_not_contradict_the_edition_on_project(tmp_path):
    sheets = job_sheets()
    sheets["Project"][1][1] = "ACI 318-14"
    sheets["Columns"].insert(0, ["Code: ACI"])
    job = quick_run(write_book(tmp_path / "job.xlsx", sheets))
    assert (job.faults, job.warnings, job["C1"].code) == ((), (), "ACI 318-14")


@pytest.mark.parametrize(
    ("sheet", "row", "column", "text"),
    [("Columns", 0, 9, "fck [MPa]"), ("Loads", 0, 2, "NEd [kN]"), ("Columns", 1, 9, "C32/40")],
)
def test_another_codes_terms_warn_only_while_code_is_blank(sheet, row, column, text, tmp_path):
    sheets = job_sheets()
    sheets[sheet][row][column] = text
    assert quick_run(write_book(tmp_path / "job.xlsx", sheets)).warnings == ()
    del sheets["Project"][1]
    job = quick_run(write_book(tmp_path / "job.xlsx", sheets))
    [warning] = job.warnings
    assert text.split()[0] in warning and all(warning in each.warnings for each in job)
