from importlib import import_module

import openpyxl
import pytest
from typer.testing import CliRunner

from colcalc.cli.commands import app
from colcalc.validation import report, warner
from docs.make_tables import validation_row
from reports.validation.comparisons import Bounds, ComparedSeries, Comparison
from tests.builders import ROOT, page_texts


@pytest.mark.parametrize("source", report.SOURCES)
def test_published_results_and_the_figures_in_the_manual(source):
    manual = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    for series in import_module(f"colcalc.validation.{source}").series():
        assert [case for case in series.cases if case.status == "fail"] == []
        assert series.status != "fail"
        assert validation_row(series) in manual, "Run: python docs/make_tables.py"


@pytest.mark.pdf_engine
def test_the_command_writes_both_reports_and_fails_out_of_tolerance(tmp_path, monkeypatch):
    monkeypatch.setattr(report, "SOURCES", ("warner", "bresler"))
    assert CliRunner().invoke(app, ["validate", "--out", str(tmp_path)]).exit_code == 0
    text = " ".join(page_texts(tmp_path / "validation.pdf"))
    assert "Misprint" in text
    assert "above the test" in text
    assert openpyxl.load_workbook(tmp_path / "validation.xlsx")["Cases"]["D2"].value == 0.562
    monkeypatch.setattr(warner, "CURVES", ((0.5, 0.25, 30, 0.6),))
    assert CliRunner().invoke(app, ["validate", "--out", str(tmp_path)]).exit_code == 1


def test_a_mean_out_of_tolerance_or_a_missing_value_fails_a_series():
    assert (
        ComparedSeries("", "", [Comparison("", 100, 105), Comparison("", 100, 95)], mean_tolerance=0.04).status
        == "fail"
    )
    assert ComparedSeries("", "", [Comparison("", 100, float("nan"))]).status == "fail"


@pytest.mark.parametrize(
    ("ours", "against_tests", "status"),
    [((95, 105), False, "pass"), ((85, 115), False, "fail"), ((109, 109), False, "fail"), ((85, 111), True, "pass")],
)
def test_bounds_hold_each_ratio_and_their_mean(ours, against_tests, status):
    cases = [Comparison("", 100, each) for each in ours]
    bounds = Bounds(0.9, 1.2, "", mean=(0.95, 1.05))
    assert ComparedSeries("", "", cases, against_tests=against_tests, bounds=bounds).status == status


def test_a_value_that_is_held_to_nothing_fails():
    assert ComparedSeries("", "", [Comparison("", 100, 100)]).status == "fail"
