"""Input that is far too large, too long or too small."""

import pytest

import colcalc
from colcalc.loading.loader import Loader
from colcalc.reading import limits
from colcalc.workbook.read.job import read_job
from tests.builders import ACI, EN, IS, column, job_sheets, load, quick_run, write_book
from tests.colcalc.exports.layouts import columns_sheet, etabs, piece, row, run_model

LONG = "x" * 256


@pytest.mark.parametrize("source", ["typed", "exported"])
def test_too_many_cases_are_refused_before_any_is_made(source, tmp_path, monkeypatch):
    names = [f"C{n}" for n in range(10)]
    loads = [["Column", "Case", "P [kN]"], *([name, "Dead", 100] for name in names)]
    if source == "exported":
        loads = etabs(*(each for name in names for each in piece(f"L1/{name}", "Dead", 100, (0, 5), kind="LinStatic")))
    factors = [["Combination", "Dead"], *([f"U{n}", 1.4] for n in range(30))]
    sheets = {"Columns": columns_sheet(list(map(row, names))), "Loads": loads, "Combinations": factors}
    workbook = write_book(tmp_path / "job.xlsx", sheets)
    monkeypatch.setattr(limits, "ROWS", 300)
    assert sum(len(each.loads) for each in read_job(workbook).columns) == 300
    monkeypatch.setattr(limits, "ROWS", 299)
    monkeypatch.delattr(Loader, "loads")
    with pytest.raises(colcalc.InputError, match="300 load cases or more; the limit is 299"):
        read_job(workbook)


@pytest.mark.parametrize(
    ("sheet", "cell"), [("Columns", "A2"), ("Loads", "A2"), ("Loads", "B2"), ("Combinations", "A2")]
)
def test_a_long_name_is_a_fault_of_its_cell(sheet, cell, tmp_path):
    sheets = job_sheets() | {"Combinations": [["Combination", "ULS1", "ULS2"], ["U", 1, 1]]}
    sheets[sheet][1]["AB".index(cell[0])] = LONG
    faults = quick_run(write_book(tmp_path / "job.xlsx", sheets)).faults
    assert any(f"{sheet}!{cell}" in fault and "256 characters; the limit is 255" in fault for fault in faults)
    assert not any(LONG in fault for fault in faults)


def test_a_long_storey_is_a_fault(tmp_path):
    job = run_model(tmp_path, [row(members="K", Storey=f"1, {LONG}", Line="A")], piece("L1/K", "U", 900, (0, 5)))
    assert job["K"].status == "not checked" and "the limit is 255" in job.faults[0]


def test_a_long_name_is_refused_in_a_force_table_and_in_a_script(tmp_path):
    job = run_model(tmp_path, [row(members="K")], piece("L1/K", "U", 900, (0, 5)) + piece("L1/K", LONG, 900, (0, 5)))
    assert job["K"].status == "not checked" and "the limit is 255" in job.faults[0]
    assert load(1, name=LONG[1:]).name == LONG[1:]
    with pytest.raises(colcalc.InputError, match="the limit is 255"):
        load(1, name=LONG)


@pytest.mark.parametrize("code", [ACI, EN, IS])
@pytest.mark.parametrize("forces", [(1e-300, 0), (-1e-300, 10), (0, 1e-300)])
def test_a_tiny_force_is_nil(forces, code):
    tiny, nil = (colcalc.check(column(), load(*each), code) for each in (forces, map(round, forces)))
    assert tiny.to_dict() == nil.to_dict()


@pytest.mark.parametrize("source", ["typed", "combined", "exported"])
def test_a_tiny_force_in_a_job_is_nil(source, tmp_path):
    sheets = {"Columns": columns_sheet([row()]), "Loads": [["Column", "Case", "P [kN]"], ["K", "U", 1e-300]]}
    if source == "combined":
        sheets["Loads"][1], sheets["Combinations"] = ["K", "Dead", 1], [["Combination", "Dead"], ["U", 1e-300]]
    elif source == "exported":
        sheets["Loads"] = etabs(*piece("L1/K", "U", 1e-300, (0, 0)))
    assert quick_run(write_book(tmp_path / "job.xlsx", sheets))["K"].utilisation == 0
