import shutil

import openpyxl
import pytest
from typer.testing import CliRunner

import colcalc
from colcalc.cli.commands import app
from tests.builders import EN, EXAMPLES, page_texts, quick_run, said, write_book
from tests.colcalc.exports.layouts import etabs, piece, row, run_model, table, written

CAGE = (
    "Name|Longitudinal Bar Material|Tie Bar Material|Reinforcement Configuration|Is Designed?|Clear Cover to Ties:mm|"
    "Number Bars 3-Dir|Number Bars 2-Dir|Longitudinal Bar Size|Corner Bar Size|Tie Bar Size|Tie Bar Spacing:mm|"
    "Number Ties 3-Dir|Number Ties 2-Dir"
)
FORCES = piece("L1/C3", "U", 900, (190, -150), length=2.5) + piece("L1/C4", "U", 20, (1, -1), length=2.5)
FILLED = {"Shape": "rectangle", "b [mm]": 600, "h [mm]": 300, "Cover [mm]": 40, "fc [MPa]": 30, "Length [m]": 2.5}
BARS = {"Tie [mm]": 10, "Bar [mm]": 20, "Bars along b": 4, "Bars along h": 2, "Tie spacing [mm]": 150}
BARS |= {"Legs along b": 2, "Legs along h": 3}


def current(designed="No", corner="B20", fc=(30, "MPa"), light="No"):
    return {
        "Program Control": table(
            "Program Control", "ProgramName|LicenseNum|CurrUnits", ("ETABS", "3010*SECRET", "kip")
        ),
        "F": etabs(*FORCES),
        "A": table(
            "Frame Assignments - Section Properties",
            "Story|Label|UniqueName|Shape|Section Property",
            ("L1", "C3", 1, "Concrete Rectangular", "R30X60"),
            ("L1", "C4", 2, "Steel Tube", "Box"),
        ),
        "R": table(
            "X - Concrete Rectangular", "Name|Material|Depth:m|Width:m|Design Type", ("R30X60", "Mix", 0.3, 0.6, "Beam")
        ),
        "C": table(
            "Reinforcing",
            CAGE,
            ("R30X60", "Bar", "Bar", "Rectangular", designed, 40, 4, 2, "B20", corner, "B10", 150, 2, 3),
        ),
        "S": table("Sizes", "Name|Diameter:mm|Area:cm²", ("B10", 10, 0.785), ("B20", 20, 3.142), ("B25", 25, 4.909)),
        "M": table("Concrete Data", f"Material|Fc:{fc[1]}|LtWtConc", ("Mix", fc[0], light)),
        "Y": table("Rebar Data", "Material|Fye:MPa|Fy:MPa", ("Bar", 462, 420)),
    }


VERSION_17 = {
    "A": table(
        "Frame Assignments - Sections",
        "Story|Label|Design Type|Section Type|Analysis Section",
        *(("L1", label, role, "Concrete Rectangular", "R30X60") for label, role in (("C3", "Column"), ("B1", "Beam"))),
    ),
    "R": table("Frame Sections", "Name|Material|Shape|t3:m|t2:m", ("R30X60", "Mix", "Concrete Rectangular", 0.3, 0.6)),
    "C": table(
        "Concrete Column Rebar Data",
        "Frame Property|Long. Rebar Material|Tran. Rebar Material|Long. Configuration|# Long. Bars 3-axis|"
        "# Long. Bars 2-axis|Cover:m|Long. Rebar Area:mm²|Corner Bar Area:mm²|Tran. Rebar Area:mm²|"
        "Tran. Rebar Spacing:m|# Tran. Bars 2-axis|# Tran. Bars 3-axis|Design or Check",
        ("R30X60", "Bar", "Bar", "Rectangular", 4, 2, 0.04, 314, 314, 79, 0.15, 3, 2, "Check"),
    ),
    "M": table("Material Properties - Concrete", "Name|Fc:kPa|Lightweight?", ("Mix", 30000, "No")),
    "J": table(
        "Joints", "Story|Element Label|Global X:m|Global Y:m|Global Z:m", ("Base", 1, 0, 0, 0), ("L1", 2, 0, 0, 2.5)
    ),
    "E": table("Frames", "Story|Element Label|Object Label|Joint I|Joint J", ("L1", 1, "C3", 1, 2)),
}
S2K = """File made by hand

TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   LicenseNum=3010*SECRET   CurrUnits="KN, m, C"

TABLE:  "FRAME SECTION ASSIGNMENTS"
   Frame=3   AutoSelect=N.A.   AnalSect="R 30"   MatProp=Default
   Frame=4   AutoSelect=N.A.   AnalSect="R 30"   MatProp=Default

TABLE:  "FRAME SECTION PROPERTIES 01 - GENERAL"
   SectionName="R 30"   Material=Mix   Shape=Rectangular   t3=0,3   t2=0,6

TABLE:  "FRAME SECTION PROPERTIES 02 - CONCRETE COLUMN"
   SectionName="R 30"   RebarMatL=Bar   RebarMatC=Bar   ReinfConfig=Rectangular   Cover=0,04   NumBars3Dir=4 _
        NumBars2Dir=2   BarSizeL=20d   BarSizeC=10d   SpacingC=0,15   NumCBars2=3   NumCBars3=2   ReinfType=Check

TABLE:  "MATERIAL PROPERTIES 03B - CONCRETE DATA"
   Material=Mix   Fc=30000   LtWtConc=No

TABLE:  "MATERIAL PROPERTIES 03E - REBAR DATA"
   Material=Bar   Fy=420000   EffFy=462000

TABLE:  "CONNECTIVITY - FRAME"
   Frame=3   JointI=1   JointJ=2
   Frame=4   JointI=2   JointJ=3

TABLE:  "JOINT COORDINATES"
   Joint=1   GlobalX=0   GlobalY=0   GlobalZ=0
   Joint=2   GlobalX=0   GlobalY=0   GlobalZ=2,5
   Joint=3   GlobalX=4   GlobalY=0   GlobalZ=2,5
"""


def new(tmp_path, *models, flags=()):
    """The rows of Columns, and the message."""
    files = [
        each if not isinstance(each, dict) else write_book(tmp_path / f"m{n}.xlsx", each)
        for n, each in enumerate(models)
    ]
    said = CliRunner().invoke(app, ["new", str(tmp_path / "job.xlsx"), *(f"--from={file}" for file in files), *flags])
    assert said.exit_code == 0, said.output
    return written(tmp_path / "job.xlsx"), said.output


def cells(each):
    return {header: value for header, value in each.items() if header not in ("Column", "Members")}


@pytest.mark.parametrize("files", ["one", "several", "stacked in a CSV"])
def test_new_fills_every_cell_and_the_job_runs_by_itself(files, tmp_path):
    model = current()
    models = [model] if files == "one" else [{"F": model.pop("F")}, model]
    if "CSV" in files:
        lines = (
            ",".join(str(cell or "") if cell != 0 else "0" for cell in each)
            for rows in current().values()
            for each in rows
        )
        models = [tmp_path / "model.csv"]
        models[0].write_text("\n".join(lines), encoding="utf-8")
    rows, message = new(tmp_path, *models)
    assert [cells(each) for each in rows] == [FILLED | BARS | {"fy [MPa]": 420}]
    assert "as steel or composite (1): L1/C4" in message
    assert "No cell needs typing" in message
    job = quick_run(tmp_path / "job.xlsx", tmp_path / "out")
    assert (job["L1/C3"].status, job.warnings, job.faults) == ("fail", (), ())
    assert "SECRET" not in message + (tmp_path / "out/results.json").read_text() + str(
        written(tmp_path / "job.xlsx", "Sources")
    )


def test_every_value_is_traced_to_its_cell(tmp_path):
    new(tmp_path, current(corner="B25"))
    sources = {each["Header"]: each["File, table and cell"] for each in written(tmp_path / "job.xlsx", "Sources")}
    assert (sources["b"], sources["h"], sources["fy"]) == ("[m0.xlsx]R!D4", "[m0.xlsx]R!C4", "[m0.xlsx]Y!C4")
    assert sources["Corner bar"] == "[m0.xlsx]C!J4, and [m0.xlsx]S!C6"
    assert {header.split(" [")[0] for header in cells(written(tmp_path / "job.xlsx")[0])} <= set(sources)
    assert quick_run(tmp_path / "job.xlsx")["L1/C3"].cases[0].source == "[m0.xlsx]F, rows 4 to 5"


def test_template_bars_are_left_for_design_which_keeps_the_force_table(tmp_path):
    rows, message = new(tmp_path, current(designed="Yes"))
    assert cells(rows[0]) == FILLED | {"fy [MPa]": 420}
    assert "Next: colcalc design" in message
    designed = colcalc.design(tmp_path / "job.xlsx", tmp_path / "out", jobs=1)
    assert quick_run(designed.workbook).exit_code == 0


@pytest.mark.parametrize("stripped", [False, True])
def test_version_17_even_with_no_title_or_units(stripped, tmp_path):
    model = {name: [rows[1], *rows[3:]] if stripped else rows for name, rows in VERSION_17.items()}
    rows, message = new(tmp_path, model)
    assert [cells(each) for each in rows] == [FILLED | BARS]
    assert ("It is read in kPa, the only likely one" in message) == stripped
    assert "fy (1)" in message
    assert "Material Properties - Rebar Data" in message


def test_sap2000_as_text(tmp_path):
    (tmp_path / "model.s2k").write_text(S2K)
    rows, message = new(tmp_path, tmp_path / "model.s2k")
    assert rows == [{"Column": "3", "Members": "3", "fy [MPa]": 420} | FILLED | BARS]
    assert "SECRET" not in message


@pytest.mark.parametrize(
    ("changes", "remark"),
    [
        ({"fc": (30000, "MPa")}, "outside 7 to 250 MPa"),
        ({"fc": (4000, "")}, "Fc has no unit that we know"),
        ({"light": "Yes"}, "lightweight"),
    ],
)
def test_a_strength_that_cannot_be_trusted_is_left_blank(changes, remark, tmp_path):
    rows, message = new(tmp_path, current(**changes))
    assert "fc [MPa]" not in rows[0]
    assert remark in message


def test_us_units(tmp_path):
    row = new(tmp_path, current(), flags=["--units=US"])[0][0]
    assert (row["b [in]"], row["fc [ksi]"], row["Bar"]) == (pytest.approx(23.622), pytest.approx(4.3511), "Ø20")


def test_length_is_found_with_no_combination_and_the_cases_are_remembered(tmp_path):
    model = current() | {"F": etabs(*piece("G / F/C3", "NL", 900, (50, -40), length=2.6, kind="NonStatic"))}
    model["A"][3][0] = "G / F"
    assert new(tmp_path, model, flags=["--cases=NL"])[0][0]["Length [m]"] == 2.6
    assert [case.name for case in quick_run(tmp_path / "job.xlsx")["G / F/C3"].cases] == ["NL"]


def test_typed_cases_stand_beside_the_remembered_table(tmp_path):
    new(tmp_path, current())
    book = openpyxl.load_workbook(tmp_path / "job.xlsx")
    for column, value in enumerate(("L1/C3", "Impact", 100), start=1):
        book["Loads"].cell(2, column, value)
    book.save(tmp_path / "job.xlsx")
    assert {case.name for case in quick_run(tmp_path / "job.xlsx")["L1/C3"].cases} == {"U", "Impact"}
    (tmp_path / "m0.xlsx").unlink()
    with pytest.raises(colcalc.InputError, match="Correct Force table"):
        quick_run(tmp_path / "job.xlsx")


@pytest.mark.parametrize(
    ("own", "status", "message"),
    [
        ({"b": 300, "h": 600}, "not checked", "b and h are exchanged"),
        ({"b": 350, "h": 650}, "not checked", "b and h are exchanged"),
        ({"b": 600, "h": 450}, "pass", "with h = 300\u00a0mm ([model.xlsx]R!C4)"),
        ({"b": 600, "h": 300, "fc [MPa]": 40}, "fail", "with fc = 30\u00a0MPa"),
    ],
)
def test_columns_are_compared_with_the_model(own, status, message, tmp_path):
    result = run_model(tmp_path, [row(members="C3", length=2.5, **own)], current())["K"]
    assert (result.status, message in said(result)) == (status, True)


def storey_tables(angle):
    case = "Story|Output Case|Case Type|Step Type|"
    forces = [("U", "Combination", 20000, 0, 0), ("WX", "LinStatic", 0, -400, 0), ("WY", "LinStatic", 0, 0, 500)]
    drifts = [("U", "X", 1e-4), ("WX", "X", 0.0016), ("WX", "Y", 0.01), ("WY", "Y", 0.0005)]
    return current() | {
        "Sum": table(
            "Summary",
            "Story|Label|Design Type|Length:m|Analysis Section|Axis Angle:deg",
            ("L1", "C3", "Column", 3, "R30X60", angle),
        ),
        "SF": table(
            "Story Forces",
            case + "Location|P:kN|VX:kN|VY:kN",
            *(("L1", *f[:2], None, "Bottom", *f[2:]) for f in forces),
        ),
        "SD": table(
            "Story Drifts",
            case + "Direction|Drift|Drift/",
            *(("L1", d[0], "LinStatic", None, *d[1:], "1/9") for d in drifts),
        ),
    }


@pytest.mark.parametrize(("angle", "soft", "stiff"), [(None, "Mx", "My"), (90, "My", "Mx")])
def test_a_braced_column_in_a_soft_storey_is_warned_of(angle, soft, stiff, tmp_path):
    # Along X, 20000 × 0.0016 / 400 = 0.08; along Y, 20000 × 0.0005 / 500 = 0.02.
    rows = [row(members="C3", length=2.5, b=600, h=300)]
    job = run_model(tmp_path, rows, storey_tables(angle))
    assert "Q = 0.08 along X" in " ".join(job.notes)
    assert "Q = 0.02 along Y" in " ".join(job.notes)
    assert f"checked as braced for {soft}" in said(job["K"])
    assert f"checked as braced for {stiff}" not in said(job["K"])
    assert "as braced" not in said(run_model(tmp_path, rows, storey_tables(angle), {"Project": [["Code", EN]]})["K"])


@pytest.mark.pdf_engine
def test_the_tutorials_model_goes_to_a_pdf_in_two_commands(tmp_path):
    rows, message = new(tmp_path, shutil.copy(EXAMPLES / "model.xlsx", tmp_path), flags=["--group"])
    assert len(", ".join(each["Members"] for each in rows).split(", ")) == 18 > len(rows)
    assert "L1/C6 + L2/C6 may be one column" in message
    job = colcalc.run(tmp_path / "job.xlsx", tmp_path / "out", only="L1/C6 + L2/C6", jobs=1)
    assert job.exit_code == 0
    text = " ".join(page_texts(tmp_path / "out/calculations.pdf"))
    assert "Unsupported length 6600" in text  # 3.8 + 3.4, less the beam
    assert "From [model.xlsx]Element Forces - Columns." in text and "Member Case Row Station" in text
