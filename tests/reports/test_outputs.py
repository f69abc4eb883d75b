"""The files of a run: what they hold, and that nothing is ever lost."""

import errno
import json
import os

import openpyxl
import pytest

import colcalc
from colcalc.jobs import publishing
from reports import files
from reports.files import file_stems
from tests.builders import job_sheets, quick_run, write_book


@pytest.fixture
def workbook(tmp_path):
    return write_book(tmp_path / "job.xlsx", job_sheets())


@pytest.fixture
def html_sheets(monkeypatch):
    """Sheets without a PDF engine, which is quicker."""
    monkeypatch.setattr("colcalc.jobs.plan.choose_engine", lambda *wanted: ("html", None))


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and path.relative_to(folder).parts[0][0] != "."
    }


def mixed_job(tmp_path):
    """C1 passes, C2 buckles, C3 is faulty."""
    sheets = job_sheets()
    sheets["Project"].append(["Units", "MKS"])
    sheets["Columns"][2][11] = 20
    sheets["Columns"].append(["C3", "circle"])
    sheets["Loads"][3][2] = 4000
    return write_book(tmp_path / "mixed.xlsx", sheets)


def test_results_json(tmp_path):
    quick_run(mixed_job(tmp_path), tmp_path / "out", methods="nonlinear,bresler_reciprocal")
    results = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"), parse_constant=pytest.fail)
    good, buckled, faulty = results["columns"]
    assert results["format"] == 1
    assert (good["status"], good["governing_case"], good["messages"]) == ("pass", "ULS1", [])
    assert good["cases"][0]["design"] == pytest.approx({"P": 2000, "Mx": 250, "My": 120})
    nonlinear = good["cases"][0]["methods"]["nonlinear"]
    assert nonlinear["utilisation"] * nonlinear["capacity"] == pytest.approx(2000)
    assert good["cases"][1]["methods"]["bresler_reciprocal"] == {"not_applicable": "P < 0.1 fc Ag"}
    assert (buckled["status"], buckled["utilisation"], buckled["cases"][0]["utilisation"]) == ("fail", None, None)
    assert (faulty["status"], faulty["utilisation"], faulty["cases"]) == ("not checked", None, [])


def test_the_summary_workbook(tmp_path, html_sheets):
    job = quick_run(mixed_job(tmp_path), tmp_path / "out", pdf=True)
    book = openpyxl.load_workbook(tmp_path / "out/summary.xlsx")
    headers, *rows = book["Columns"].values
    assert [row[:2] for row in rows] == [("C1", "pass"), ("C2", "fail"), ("C3", "not checked")]
    assert rows[0][headers.index("P [tf]")] == pytest.approx(2000 / 9.80665)
    assert list(headers) == list(job.records()[0])
    assert book["Cases"].max_row == 1 + 3 == 1 + len(job.case_records())
    for sheet in (book["Columns"], book["Cases"]):
        assert (sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.orientation) == (
            "B2",
            "$1:$1",
            "landscape",
        )
        assert sheet.auto_filter.ref
        assert len(next(iter(sheet.conditional_formatting)).rules) == 3
    assert (tmp_path / "out" / book["Columns"]["A2"].hyperlink.target.replace("\\", "/")).is_file()
    assert [type(chart).__name__ for chart in book["Charts"]._charts] == ["BarChart", "ScatterChart", "ScatterChart"]
    assert "not checked" in (tmp_path / "out/sheets/C3.html").read_text(encoding="utf-8")


def test_file_names_are_harmless_and_distinct():
    names = ["../x", "C1/2", "c1/2", "CON", "nul.txt", "a:b*?", "...", "柱" * 200, "Console"]
    assert file_stems(names) == ["_x", "C1_2", "c1_2 (2)", "_CON", "_nul.txt", "a_b__", "column", "柱" * 33, "Console"]


def test_users_text_stays_text_in_excel_and_html(tmp_path, html_sheets):
    names = ["=1+1", "<img src=x>$a_b$!A1"]
    sheets = job_sheets()
    sheets["Columns"][1][0], sheets["Columns"][2][0] = "a", names[1]
    sheets["Loads"][1:] = [["a", "b", 100], [names[1], "{{ 7 * 7 }}_x000D_", 100]]

    def as_text(book):
        for cell in (book["Columns"]["A2"], book["Loads"]["A2"], book["Loads"]["B2"]):
            cell.value, cell.data_type = names[0], "s"

    job = quick_run(write_book(tmp_path / "job.xlsx", sheets, as_text), tmp_path / "out", pdf=True)
    book = openpyxl.load_workbook(tmp_path / "out/summary.xlsx")
    assert [cell.value for cell in book["Columns"]["A"][1:]] == names
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    html = job.files[-1].read_text(encoding="utf-8")
    assert "Column &lt;img src=x&gt;$a_b$!A1" in html
    assert "{{ 7 * 7 }}" in html


def test_a_rerun_clears_our_stale_files_and_no_others(workbook, tmp_path, html_sheets):
    out, before = tmp_path / "out", workbook.read_bytes()
    quick_run(workbook, out, pdf=True)
    (out / "sheets/C2 signed.html").write_bytes((out / "sheets/C2.html").read_bytes())
    quick_run(workbook, out, pdf=True, only="C1")
    assert set(contents(out)) == {
        "calculations.html",
        "overview.html",
        "results.json",
        "summary.xlsx",
        "sheets/C1.html",
        "sheets/C2 signed.html",
    }
    quick_run(workbook, out)
    assert set(contents(out)) == {"overview.html", "results.json", "summary.xlsx", "sheets/C2 signed.html"}
    assert workbook.read_bytes() == before


def test_an_output_that_the_user_edited_is_set_aside(workbook, tmp_path):
    quick_run(workbook, tmp_path / "out")
    (tmp_path / "out/summary.xlsx").write_bytes(b"my comments")
    job = quick_run(workbook, tmp_path / "out")
    assert (tmp_path / "out/superseded/summary (superseded 1).xlsx").read_bytes() == b"my comments"
    assert "was changed" in job.warnings[-1]


def test_a_file_that_is_not_ours_is_never_replaced(workbook, tmp_path):
    (tmp_path / "results.json").write_text("mine")
    with pytest.raises(colcalc.OutputError, match="did not write it"):
        quick_run(workbook, tmp_path)
    with pytest.raises(colcalc.OutputError, match="is an input"):
        quick_run(workbook.rename(tmp_path / "summary.xlsx"), tmp_path)
    assert set(contents(tmp_path)) == {"results.json", "summary.xlsx"}
    assert (tmp_path / "results.json").read_text() == "mine"


def test_the_list_of_our_files_cannot_reach_outside_the_folder(workbook, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "keep.txt").write_text("mine")
    (tmp_path / "out/.colcalc-run.json").write_text(json.dumps({"../keep.txt": [], str(tmp_path / "keep.txt"): []}))
    quick_run(workbook, tmp_path / "out")
    assert (tmp_path / "keep.txt").read_text() == "mine"


@pytest.mark.parametrize("trouble", ["interrupted", "disk full", "locked"])
def test_a_failed_run_leaves_the_last_one_whole(trouble, workbook, tmp_path, monkeypatch, html_sheets):
    out, replace = tmp_path / "out", os.replace
    quick_run(workbook, out, pdf=True)
    before = contents(out)

    def half_written(target, *_):
        target.write_bytes(b"PK")
        raise KeyboardInterrupt if trouble == "interrupted" else OSError(errno.ENOSPC, "No space left on device")

    def locked(source, target):
        if out / "sheets/C2.html" in (source, target):
            raise PermissionError(errno.EACCES, "in use")
        replace(source, target)

    monkeypatch.setattr(
        *((files.os, "replace", locked) if trouble == "locked" else (publishing, "write_summary", half_written))
    )
    message = {"interrupted": None, "disk full": "disk is full", "locked": r"C2\.html is locked.*Close it"}[trouble]
    with pytest.raises(colcalc.OutputError if message else KeyboardInterrupt, match=message):
        quick_run(mixed_job(tmp_path), out, pdf=True)
    assert contents(out) == before
    assert {path.name for path in out.glob(".*")} == {".colcalc-bases.json", ".colcalc-kept", ".colcalc-run.json"}


def test_a_name_that_looks_like_excels_own_markup_survives(tmp_path):
    name = "<r>x</r>"
    sheets = job_sheets()
    sheets["Columns"][2][0] = sheets["Loads"][3][0] = name
    workbook = write_book(tmp_path / "job.xlsx", sheets)
    quick_run(workbook, tmp_path / "out")
    book = openpyxl.load_workbook(tmp_path / "out/summary.xlsx")
    assert book["Columns"]["A3"].value == book["Cases"]["A4"].value == name
