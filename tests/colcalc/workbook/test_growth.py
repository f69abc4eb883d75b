"""Work and memory that must grow with the job, and no faster. Times are in benchmarks/reading.py."""

import tracemalloc
from fnmatch import fnmatchcase

import pytest

import colcalc
from colcalc.reading import limits
from colcalc.reading.patterns import NameIndex
from colcalc.workbook.read.job import read_job
from tests.builders import assert_reads_as_the_clean_job, job_sheets, quick_run, resave, write_book

NAMES = [f"story{storey}/c{label}" for storey in range(1, 11) for label in range(1, 2001)]


@pytest.mark.parametrize("wanted", ["*/c1234", "story?/c1234", "*/c1234*", "*y3/c77?", "story10/c5", "*", "?", "*1"])
def test_the_index_finds_what_trying_every_name_would(wanted):
    assert NameIndex(NAMES).matching(wanted) == [name for name in NAMES if fnmatchcase(name, wanted)]


def test_a_pattern_for_one_label_tries_only_its_own_members():
    assert len(NameIndex(NAMES).candidates("*/c1234")) == 10


def test_faults_that_touch_every_column_are_not_copied_to_each(tmp_path):
    sheets = job_sheets()
    sheets["Columns"][1:] = [[f"C{n}", *sheets["Columns"][1][1:]] for n in range(40)]
    sheets["Loads"][1:] = [[None, "ULS", 100]] * 500
    job = read_job(write_book(tmp_path / "job.xlsx", sheets))
    assert len(job.remarks.faults) == 500
    assert {(len(each.faults), each.faults[-1][:19]) for each in job.columns} == {(26, "And 475 more faults")}


def peak_megabytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C1,ULS,100\n" * 100_000, "rows or more; the limit is 50,000"),
        ("," * 20_000 + "x\n" + "C1,ULS,100\n" * 2_000, "20,001 cells; the limit is 16,384"),
        ("," * 16_000 + "x\n" + "C1,ULS,100\n" * 2_000, "cells, as its values reach to"),
        ("," * 2_100_000, "characters or more in a line"),
    ],
    ids=["rows", "width", "area", "line"],
)
def test_a_csv_is_refused_before_it_is_held(text, message, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 50_000)
    (tmp_path / "loads.csv").write_text("Column,Case,P [kN]\n" + text)
    workbook = write_book(tmp_path / "job.xlsx", job_sheets())
    quick_run(workbook)  # so that imports are not counted

    def refused():
        with pytest.raises(colcalc.InputError, match=message):
            quick_run(workbook, loads=tmp_path / "loads.csv")

    assert peak_megabytes(refused) < 10


@pytest.mark.parametrize("suffix", [None, "ods"])
def test_a_stray_cell_in_the_last_row_is_reported_without_filling_the_sheet(suffix, tmp_path, monkeypatch):
    path = write_book(tmp_path / "job.xlsx", job_sheets(), lambda book: book["Loads"].cell(1048576, 26, 42))
    filled_out = []
    dense = colcalc.reading.source.Source._dense_rows
    monkeypatch.setattr("colcalc.reading.source.Source._dense_rows", lambda *a: filled_out.append(a[1]) or dense(*a))
    job = quick_run(resave(path, suffix) if suffix else path)
    assert_reads_as_the_clean_job(job)
    assert "Loads!Z1048576" in job.warnings[0]
    assert "Loads" not in filled_out
