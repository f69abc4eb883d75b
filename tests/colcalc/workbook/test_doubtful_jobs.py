"""Workbooks that read without a fault, and yet must not simply pass."""

import zipfile

import openpyxl
import pytest

import colcalc
from colcalc.workbook.read.job import read_job
from tests.builders import EN, IS, quick_run, resave, said, write_book
from tests.colcalc.exports.layouts import columns_sheet, row

HEADERS = ["Column", "Case", "P [kN]", "Mx bottom [kNm]", "Mx top [kNm]"]


def job(tmp_path, loads, own=None, **sheets):
    rows = [HEADERS, *(["K", name, P, M, -M] for name, P, M in loads)]
    return write_book(tmp_path / "job.xlsx", {"Columns": columns_sheet([own or row(length=3)]), "Loads": rows} | sheets)


@pytest.mark.parametrize("names", [("Dead", "Live"), ("DL", "LL"), ("Gk", "Qk")])
def test_cases_that_look_unfactored_are_not_checked_until_combined_or_marked(names, tmp_path):
    loads = [(names[0], 1500, 0), (names[1], 1200, 0)]
    result = quick_run(job(tmp_path, loads))[0]
    assert (result.status, "may be unfactored" in said(result)) == ("not checked", True)
    assert quick_run(job(tmp_path, loads, Combinations=[["Combination", *names], ["U", 1.2, 1.6]]))[0].status == "fail"
    assert (
        quick_run(job(tmp_path, loads, Cases=[["Case", "Kind"], *([name, "combination"] for name in names)]))[0].status
        == "pass"
    )


def test_such_names_are_let_be_beside_a_case_that_carries_them_all(tmp_path):
    assert quick_run(job(tmp_path, [("Dead", 500, 0), ("Live", 300, 0), ("ULS", 1080, 0)]))[0].status == "pass"


@pytest.mark.parametrize(
    ("code", "loads", "governing", "utilisation"),
    [
        ("ACI 318-19", [(250, 90), (250, 5), (-60, 85)], "1.2 Dead + 1 Wind", 1.073),
        (EN, [(500, 5), (50, 70), (-100, 95)], "1 Dead + 1.5 Wind + 1.05 Live", 1.039),
    ],
)
def test_the_basic_combinations_let_a_variable_load_be_absent(code, loads, governing, utilisation, tmp_path):
    """The utilisations are those of the one combination, typed."""
    basic = openpyxl.load_workbook(colcalc.new_workbook(tmp_path / "new.xlsx", code=code, combinations=True))
    cases = [(name, *each) for name, each in zip(("Dead", "Live", "Wind"), loads, strict=True)]
    own = row(length=3, **{"fy [MPa]": 500 if code == EN else 420})
    sheets = {"Project": [["Code", code]], "Combinations": list(basic["Combinations"].values)}
    result = quick_run(job(tmp_path, cases, own, **sheets))[0]
    assert (result.governing_case, result.utilisation) == (governing, pytest.approx(utilisation, abs=1e-3))


@pytest.mark.parametrize(
    ("name", "factors", "warns"),
    [
        ("1.35 Dead + 1.5 Live", (1.25, 1.5), True),
        ("U2: 1.2D+1.6L", (1.2, 1), True),
        ("1.2D + 1.6L", (1.2, None), True),
        ("1.2D - L", (1.2, 1), True),
        ("1,35G + 1,5Q", (1.35, 1.5), False),
        ("1.2D − L", (1.2, -1), False),
        ("ULS-2", (1.2, 1.6), False),
        ("101 gravity", (1.2, 1.6), False),
    ],
)
def test_a_combination_whose_name_belies_its_factors_warns(name, factors, warns, tmp_path):
    sheets = {"Combinations": [["Combination", "Dead", "Live"], [name, *factors], ["Other", 1, 1]]}
    found = quick_run(job(tmp_path, [("Dead", 500, 0), ("Live", 300, 0)], **sheets)).warnings
    assert any(" is really " in text for text in found) == warns


def test_an_exposure_that_is_mistyped_is_a_fault_at_its_cell(tmp_path):
    result = quick_run(job(tmp_path, [("U", 500, 0)], row(Exposure="sever"), Project=[["Code", IS]]))[0]
    assert (result.status, result.messages[0][:22]) == ("not checked", "Columns!N2: 'sever' is")


def test_a_sustained_share_warns_under_the_eurocode_only_if_it_was_typed(tmp_path):
    sheets = {"Project": [["Code", EN]], "Combinations": [["Combination", "Dead"], ["U", 1.35]]}
    assert quick_run(job(tmp_path, [("1.35 Dead", 500, 0)], Project=sheets["Project"]))[0].warnings == ()
    typed = sheets | {"Loads": [["Column", "Case", "P [kN]", "Sustained"], ["K", "Dead", 500, 1]]}
    assert "Sustained is not used" in said(quick_run(job(tmp_path, [], **typed))[0])
    stated = job(tmp_path, [("Dead", 500, 0)], Cases=[["Case", "Sustained"], ["Dead", 1]], **sheets)
    assert "Sustained is not used" in " ".join(quick_run(stated).warnings)


def with_a_formula(tmp_path, calculation):
    """Its P is a formula, with a saved result."""
    path, saved = job(tmp_path, [("U", "=2*250", 0)]), tmp_path / "saved.xlsx"
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(saved, "w") as target:
        for name in source.namelist():
            text = source.read(name).replace(b"</f><v />", b"</f><v>500</v>").replace(b"</f><v></v>", b"</f><v>500</v>")
            target.writestr(name, text.replace(b'fullCalcOnLoad="1"', calculation.encode()))
    return saved


@pytest.mark.parametrize(
    ("calculation", "status"),
    [("", "pass"), ('calcMode="manual"', "pass"), ('calcMode="manual" calcOnSave="0"', "not checked")],
)
def test_a_formula_that_is_calculated_only_by_hand_may_be_stale(calculation, status, tmp_path):
    result = quick_run(with_a_formula(tmp_path, calculation))[0]
    assert (result.status, "calculated by hand" in said(result)) == (status, status != "pass")


def test_so_may_one_in_the_other_formats(tmp_path):
    book = with_a_formula(tmp_path, "")
    old, open_ = resave(book, "xls"), resave(book, "ods")
    assert [read_job(each).remarks.faults for each in (old, open_)] == [(), ()]
    # The count of iterations gives way to a record for manual mode, and recalculating on saving is turned off.
    for record, changed in (("0c0002006400", "0d0002000000"), ("5f0002000100", "5f0002000000")):
        old.write_bytes(old.read_bytes().replace(bytes.fromhex(record), bytes.fromhex(changed)))
    with zipfile.ZipFile(open_) as source, zipfile.ZipFile(by_hand := tmp_path / "by hand.ods", "w") as target:
        setting = b'"AutoCalculate" config:type="boolean">'
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(setting + b"true", setting + b"false"))
    assert ["calculated by hand" in said(quick_run(each)[0]) for each in (old, by_hand)] == [True, True]
