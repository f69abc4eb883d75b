"""Files saved by earlier releases open whole. Never rewrite those in saved/."""

import json
import pickle

import pytest

import colcalc
from calc.units import FORCE
from colcalc.workbook.read.job import read_workbook
from colcalc.workbook.read.settings import ON_PROJECT, find_settings
from colcalc.workbook.schema import PROJECT
from tests.builders import ROOT, job_sheets, quick_run, write_book

SAVED = ROOT / "tests/saved/format-1"


@pytest.mark.parametrize(
    ("name", "columns", "cases"), [("published_us", 5, 8), ("eurocode", 5, 6), ("sway_frame", 2, 4)]
)
def test_a_format_1_workbook(name, columns, cases):
    job = quick_run(SAVED / f"{name}.xlsx")
    assert (len(job), len(job.case_records()), job.faults, job.warnings, job.status) == (columns, cases, (), (), "pass")


@pytest.mark.parametrize("name", ["new_aci", "new_eurocode"])
def test_an_earlier_releases_help_is_not_read_as_a_value(name):
    assert set(read_workbook(SAVED / f"{name}.xlsx").project.values) == {"code", "units", "format"}
    job = quick_run(SAVED / f"{name}.xlsx")
    assert (job.warnings, job["C1"].warnings, job["C1"].checks["cover"].status) == ((), (), "not asked")


@pytest.mark.parametrize("name", PROJECT.fields)
def test_help_may_grow_in_a_later_release(name):
    entry = PROJECT.fields[name]
    row = [(0, entry.header), (2, f"{entry.help} It once said more.")]
    assert [each.value for each in find_settings({0: row}, ON_PROJECT)] == [None]


def keys(value, path=""):
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in keys(item, f"{path}/{key}")}
    return {found for item in value for found in keys(item, path)} | {path} if isinstance(value, list) else {path}


def test_format_1_results_open_and_todays_have_all_their_keys(tmp_path):
    saved = colcalc.read_results(SAVED / "results.json")
    assert saved == json.loads((SAVED / "results.json").read_text(encoding="utf-8"))
    colcalc.run(ROOT / "examples/sway_frame.xlsx", tmp_path, pdf=False)
    # Okada's method now applies to these cases, so it has its figures in place of a reason.
    assert keys(saved) - keys(colcalc.read_results(tmp_path / "results.json")) == {
        "/columns/cases/methods/okada/not_applicable"
    }


def test_a_kind_of_quantity_in_a_pickled_result_is_still_found():
    assert pickle.loads(b"ccalc.units\n_kind_named\n(Vforce\ntR.") is FORCE


def test_files_from_a_later_release_are_refused(tmp_path):
    (tmp_path / "results.json").write_text('{"format": 99}')
    sheets = job_sheets()
    sheets["Project"].append(["Format", 99])
    for read, path in (
        (colcalc.read_results, tmp_path / "results.json"),
        (quick_run, write_book(tmp_path / "job.xlsx", sheets)),
    ):
        with pytest.raises(colcalc.InputError, match="Upgrade colcalc"):
            read(path)
