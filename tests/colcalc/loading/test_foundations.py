import openpyxl
import pytest

from tests.builders import job_sheets, quick_run, write_book
from tests.colcalc.exports.layouts import columns_sheet, piece, row, run_model, sap, table

HEADERS = ["Column", "Case", "P [kN]", "Mx bottom [kNm]", "Mx top [kNm]", "Vy [kN]"]
FACTORS = [["Combination", "Dead", "Live"], ["U", 1.2, 1.6]]


def feet(tmp_path):
    """The rows of Foundations, less the notes under them."""
    rows = list(openpyxl.load_workbook(tmp_path / "out/summary.xlsx")["Foundations"].values)
    return [each for each in rows[1:] if each[2]]


def typed(tmp_path, rows, more=(), **options):
    loads = [HEADERS, *more]
    for each in (each for each in rows if each["Column"] != "F"):
        P = 300 if each.get("Storey") == "2" else 600
        loads += [[each["Column"], "Dead", P, 10, -20, 9], [each["Column"], "Live", P / 2, 5, -10]]
    sheets = {"Columns": columns_sheet(rows), "Loads": loads, "Combinations": FACTORS}
    sheets |= {"Cases": [["Case", "Kind"], ["ULS", "combination"]], "Project": [["Storey order", "1, 2"]]}
    quick_run(write_book(tmp_path / "job.xlsx", sheets), tmp_path / "out", **options)
    return feet(tmp_path)


LINE = [row("Upper", Storey="2", Line="A"), row("Lower", Storey="1", Line="A")]


def test_the_foot_of_the_lowest_column_and_no_factored_case(tmp_path):
    assert typed(tmp_path, LINE, [["Lower", "ULS", 2000]]) == [
        ("A", "1", "Lower", None, "Dead", 600, 10, 0, None, 9, None, None),
        ("A", "1", "Lower", None, "Live", 300, 5, 0, None, None, None, None),
    ]


def test_a_higher_column_never_stands_in_for_one_left_out(tmp_path):
    (foot,) = typed(tmp_path, [*LINE, row("Other", Storey="1", Line="B")], only="Upper")
    assert foot[:11] == ("A", "1", "Lower", *[None] * 8) and "left out" in foot[11]


@pytest.mark.parametrize(
    ("own", "why"),
    [
        (row("K"), "on no line"),
        (row("K", Line="A"), "has no storey"),
        (row("F", Storey="1", Line="A"), "only factored"),
        (row("K", b=-1, Storey="1", Line="A"), "fault"),
    ],
)
def test_a_foot_that_is_not_known_is_listed_with_the_reason(own, why, tmp_path):
    found = typed(tmp_path, [LINE[0], own], [["F", "ULS", 900]] * (own["Column"] == "F"))
    (foot,) = (each for each in found if each[2] == own["Column"])
    assert foot[4:11] == (None,) * 7 and why in foot[11]
    assert len(found) == (3 if why == "on no line" else 1)


def test_there_is_no_sheet_without_unfactored_cases(tmp_path):
    quick_run(write_book(tmp_path / "job.xlsx", job_sheets()), tmp_path / "out")
    names = openpyxl.load_workbook(tmp_path / "out/summary.xlsx").sheetnames
    assert names == ["Columns", "Checks", "Cases", "Charts", "Notes", "Chart data"]


def storey(name, P):
    return [
        *piece(f"{name}/K", "Dead", P, (14, -21), (7, 0), kind="LinStatic"),
        *piece(f"{name}/K", "RS", -30, (20, 20), kind="LinRespSpec", step="Max"),
        *piece(f"{name}/K", "Live", P, (1, -1), kind="NonStatic"),
        *piece(f"{name}/K", "ULS1", 1.5 * P, (21, -30), kind="LinStatic"),
        *piece(f"{name}/K", "U", 1.4 * P, (20, -30)),
    ]


@pytest.mark.parametrize("rows", [[row(members="K")], [row(members="K", Storey="L1, L2", Line="A")]])
def test_an_export_gives_the_cases_known_to_be_unfactored(rows, tmp_path):
    run_model(tmp_path, rows, storey("L2", 300) + storey("L1", 600), out=tmp_path / "out")
    assert [each[1:11] for each in feet(tmp_path)] == [
        ("L1", "K", "L1/K", "Dead", 600, 14, 7, 2, 10, 0),
        ("L1", "K", "L1/K", "± RS", 30, 20, 0, 0, 0, 0),
    ]


def test_a_case_that_the_foot_lacks_is_named(tmp_path):
    rows = storey("L2", 300) + [each for each in storey("L1", 600) if each[3] != "RS"]
    run_model(tmp_path, [row(members="K")], rows, out=tmp_path / "out")
    assert [(each[4], each[11]) for each in feet(tmp_path)] == [("Dead", "It has no RS, as others have.")]


def test_a_case_that_is_checked_as_factored_is_left_out(tmp_path):
    run_model(tmp_path, [row(members="K")], storey("L1", 600), out=tmp_path / "out", cases="U, Dead")
    assert [each[4] for each in feet(tmp_path)] == ["± RS"]


def test_a_line_whose_lowest_member_has_no_row_has_no_foot(tmp_path):
    run_model(tmp_path, [row(members="L2/K")], storey("L2", 300) + storey("L1", 600), out=tmp_path / "out")
    (foot,) = feet(tmp_path)
    assert foot[5] is None and "L1/K seems to stand below it" in foot[11]


@pytest.mark.parametrize(("ends", "moment"), [(("a", "b"), 14), (("b", "a"), -21)])
def test_the_foot_of_a_member_drawn_downward_is_its_last_station(ends, moment, tmp_path):
    model = {
        "Forces": sap(*([*each[:2], "7", *each[3:]] for each in storey("L1", 600))),
        "Frames": table("Connectivity - Frame", "Frame|JointI|JointJ", ("7", *ends)),
        "Joints": table("Joint Coordinates", "Joint|GlobalX:m|GlobalY:m|GlobalZ:m", ("a", 0, 0, 0), ("b", 0, 0, 3.5)),
    }
    run_model(tmp_path, [row(members="7")], model, out=tmp_path / "out")
    assert feet(tmp_path)[0][4:7] == ("Dead", 600, moment)
