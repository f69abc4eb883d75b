"""The copy that `design` writes is the engineer's own workbook, with only the designed cells changed."""

import random
import re
import shutil
from zipfile import ZipFile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from PIL import Image

import colcalc
from colcalc.jobs.revisions.inputs import copy_inputs
from colcalc.reading.source import Source
from colcalc.workbook.read.job import read_job, read_workbook
from colcalc.workbook.write.copying.areas import Area
from colcalc.workbook.write.copying.dependents import stale_cells
from colcalc.workbook.write.copying.precedents import ExcelTable, Precedents
from colcalc.workbook.write.designed_copy import copy_name, write_revised
from tests.builders import COLUMN_HEADERS, LOAD_HEADERS, job_sheets, quick_run, resave, said, write_book

COLUMNS_PART = "xl/worksheets/sheet2.xml"
# Formulas with their results by hand. Only B4, and so Loads!C4, rests on a size.
TAKEDOWN = [
    ["Floors", 5],
    ["Each floor", ("=VLOOKUP(Columns!A2,Columns!A:L,10,FALSE)*10+50", 400)],
    ["Named", ('=COUNTIF(Columns!A:A,"C1")-1', 0)],
    ["Own weight", ("=Columns!C3*Columns!D3/10000", 24)],
]


def takedown_job():
    sheets = job_sheets() | {"Takedown": TAKEDOWN}
    sheets["Loads"][1][2] = ("=Floors*Takedown!B2", 2000)
    sheets["Loads"][2][2] = ("=Takedown!B3", 0)
    sheets["Loads"][3][2] = ("=Takedown!B4-824", -800)
    return sheets


def by_openpyxl(path, sheets):
    def dress(book):
        book.defined_names["Floors"] = DefinedName("Floors", attr_text="Takedown!$B$1")
        book["Columns"].add_table(Table(displayName="Cols", ref="A1:L3"))
        book["Columns"]["G2"].font = Font(italic=True)
        chart = BarChart()
        chart.add_data(Reference(book["Takedown"], 2, 1, 2, 4))
        book["Takedown"].add_chart(chart, "E2")

    texts = {name: [[c[0] if type(c) is tuple else c for c in row] for row in rows] for name, rows in sheets.items()}
    return write_book(path, texts, dress)


def by_xlsxwriter(path, sheets, dress=None):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, cell in ((r, c, cell) for r, cells in enumerate(rows) for c, cell in enumerate(cells)):
                if type(cell) is tuple:
                    sheet.write_formula(row, column, cell[0], None, cell[1])
                else:
                    sheet.write(row, column, cell)
        if "Takedown" in sheets:
            book.define_name("Floors", "=Takedown!$B$1")
            Image.new("RGB", (8, 8)).save(path.with_suffix(".png"))
            sheet.insert_image("E2", path.with_suffix(".png"))
            sheet.write_comment("A1", "Above ground")
        if dress:
            dress(book, book.get_worksheet_by_name("Columns"))
    return path


def parts(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def repack(path, edits):
    """Changes or adds parts, each by a function of its text."""
    found = parts(path)
    found |= {name: edit(found.get(name, b"").decode()).encode() for name, edit in edits.items()}
    with ZipFile(path, "w") as archive:
        for name, content in found.items():
            archive.writestr(name, content)
    return path


def revise(path, changes, folder=None):
    original, folder = read_workbook(path, choosing_bars=True), folder or path.parent
    folder.mkdir(parents=True, exist_ok=True)
    copy = folder / copy_name(path, original)
    return copy, " ".join(write_revised(copy, original, changes))


def cells(path, saved=False):
    book = openpyxl.load_workbook(path, data_only=saved)
    return {f"{s.title}!{c.coordinate}": c.value for s in book for row in s for c in row if c.value is not None}


def looks(path):
    kinds = ("font", "fill", "border", "alignment", "number_format", "protection")
    every = ((s.title, c) for s in openpyxl.load_workbook(path) for row in s for c in row if c.has_style)
    return {f"{title}!{c.coordinate}": [repr(getattr(c, kind)) for kind in kinds] for title, c in every}


def differences(before, after):
    return {key: after.get(key) for key in before.keys() | after.keys() if before.get(key) != after.get(key)}


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    first = by_openpyxl(folder / "a.xlsx", takedown_job())
    second = by_xlsxwriter(folder / "b.xlsx", takedown_job())
    return {"openpyxl": first, "XlsxWriter": second, "LibreOffice": resave(first, "xlsx")}


WRITERS = pytest.mark.parametrize("writer", ["openpyxl", "XlsxWriter", "LibreOffice"])


@WRITERS
@pytest.mark.parametrize("seed", range(5))
def test_nothing_changes_but_the_designed_cells(originals, writer, seed, tmp_path):
    chance, path = random.Random(seed), originals[writer]
    changes, expected = {"C1": {}, "C2": {}}, {}
    for name, row in (("C1", 2), ("C2", 3)):
        options = [("b", "C", 450), ("tie", "F", None), ("bar", "G", 32), ("bars_along_b", "H", 3)]
        for field, letter, value in chance.sample(options, chance.randint(1, 3)):
            changes[name][field] = f"{value} mm" if field in ("b", "bar") else value
            expected[f"Columns!{letter}{row}"] = value
        changes[name] |= {"h": "0.6 m", "bars_along_h": 4, "splice": None}  # as they are already
    if chance.random() < 0.6:
        changes["C2"]["tie_spacing"] = "150 mm"
        expected |= {"Columns!M1": "Tie spacing", "Columns!M3": "150 mm"}
    copy, warnings = revise(path, changes, tmp_path)

    assert differences(cells(path), cells(copy)) == expected
    assert differences(looks(path), looks(copy)).keys() <= expected.keys()
    is_stale = "b" in changes["C2"]
    lost = dict.fromkeys(["Takedown!B4", "Loads!C4"] if is_stale and writer != "openpyxl" else [])
    assert differences(cells(path, saved=True), cells(copy, saved=True)) == expected | lost
    assert ("for them: Loads!C4, Takedown!B4." in warnings) if is_stale else (warnings == "")
    free = {COLUMNS_PART, "xl/styles.xml", "docProps/custom.xml", "_rels/.rels", "[Content_Types].xml"}
    free |= {"xl/tables/table1.xml"} if "Columns!M1" in expected else set()
    free |= {"xl/workbook.xml", "xl/worksheets/sheet3.xml", "xl/worksheets/sheet4.xml"} if is_stale else set()
    assert differences(parts(path), parts(copy)).keys() <= free


@WRITERS
def test_libreoffice_recalculates_the_copy_and_keeps_where_it_came_from(originals, writer, tmp_path):
    copy, _ = revise(originals[writer], {"C2": {"b": "500 mm", "tie_spacing": "150 mm"}}, tmp_path / "out")
    shutil.move(resave(copy, "xlsx"), copy)
    results = cells(copy, saved=True)
    assert [results[f"Loads!C{row}"] for row in (2, 3, 4)] == [2000, 0, 500 * 600 / 10000 - 824]
    again = read_workbook(copy)
    assert again.job.remarks.faults == ()
    assert again.source.earlier_folders == [originals[writer].parent.resolve()]


def test_the_copy_runs_at_once_but_never_on_a_stale_result(originals, tmp_path):
    job = quick_run(revise(originals["LibreOffice"], {"C2": {"b": "500 mm"}}, tmp_path)[0])
    assert [each.status for each in job] == ["pass", "not checked"]  # C1 has a true saved zero
    assert "Loads!C4: The formula has no saved result, as when it depends on a cell that was" in said(job["C2"])


def test_more_floors_in_the_designed_workbook_raise_the_load(originals, tmp_path):
    copy = colcalc.design(originals["LibreOffice"], tmp_path, only="C1", bars="20", jobs=1).workbook
    assert quick_run(copy)["C1"].status == "pass"
    book = openpyxl.load_workbook(copy)
    book["Takedown"]["B1"] = 25  # 10 000 kN, on concrete that is good for 0.85 × 35 × 400 × 600 = 7140
    book.save(copy)
    assert quick_run(resave(copy, "xlsx"))["C1"].status == "fail"


NAMES = {
    ("", "size"): "Columns!$C$3",
    ("", "marks"): "Columns!$A$2:$A$9",
    ("", "whole"): "Columns!$A$2:$L$9",
    ("", "beside"): "Columns!$C1",
    ("", "growing"): "OFFSET(Columns!$B$2,0,0,9,9)",
    ("", "weigh"): "_xlfn.LAMBDA(_xlpm.x,_xlpm.x*size)",
    ("", "local"): "Columns!$A$1",
    ("It's", "local"): "Columns!$C$3",
}
DEPENDENT = """Columns!C3 | columns!$c$3 | SUM(Columns!C:C) | SUM(Columns!3:3) | SUM('Columns'!B2:D9) | Size | beside
    | local | SUM(Project:Loads!C3) | SUM(Cols[b '[mm']]) | SUM(Cols[[Name]:[h]]) | SUM(Cols) | SUM(Cols[#Data])
    | Cols[[#This Row],[b '[mm']]] | INDIRECT("A1") | OFFSET(Columns!A1,2,2) | SUM(Columns!A1:INDEX(Columns!D:D,5))
    | SUM(INDEX(Columns!A:A,1):Columns!D5) | VLOOKUP(A1,Columns!A:L,3,0) | VLOOKUP(A1,Columns!A:L,B1,0)
    | VLOOKUP(A1,Columns!A:L,1+2,0) | VLOOKUP(A1,growing,2,0) | INDEX(whole,2,3) | INDEX(whole,2,0) | weigh(2)
    | SUMIF(Columns!A1:A9,"C2",Columns!C1) | unknown | Macro(1) | SUM(( | 1) | Loads!A1 | SUM(Loads!A:A)"""
INDEPENDENT = """Columns!C2 | C3 | "Columns!C3" | SUMIF(Columns!A:A,A1,Columns!L:L) | COUNTA(marks) | 'It''s'!A1
    | VLOOKUP(A1,Columns!$A$1:$L$9,12,FALSE) | VLOOKUP(A1,whole,4,0) | VLOOKUP(A1,Cols[],4,0) | SUM(Cols[h])
    | INDEX(whole,MATCH(A1,marks,0),4) | OFFSET(Project!A1,2,2) | [1]Columns!C3 | SUM({1,2;3,4}) | IFERROR(A1,0)
    | _xlfn.LET(_xlpm.a,2,_xlpm.a) | Cols[[#This Row],[Name]]"""


@pytest.mark.parametrize(
    ("formula", "is_stale"),
    [(each.strip(), text is DEPENDENT) for text in (DEPENDENT, INDEPENDENT) for each in text.split("|")],
)
def test_which_formulas_depend_on_a_cell(formula, is_stale):
    table = ExcelTable(Area("Columns", 0, 0, 8, 3), ["name", "shape", "b [mm]", "h"])
    traced = Precedents(["Project", "Columns", "Loads", "It's"], NAMES, {"cols": table}, has_macros=True)
    formulas = {Area("It's", 2, 9, 2, 9): formula, Area("Loads", 0, 0, 0, 0): "SUM(Columns!C1:C5)"}
    assert (("It's", 2, 9) in stale_cells(formulas, [("Columns", 2, 2)], traced)) == is_stale


def test_a_shared_formula_outlives_its_first_cell_and_an_equal_one_is_left(tmp_path):
    sheets = job_sheets()
    for row in (2, 3):
        sheets["Columns"][row - 1][7:9] = [(f"=C{row}/100", 4), ("=2+2", 4)]

    def share(text):
        text = text.replace("<f>C2/100</f>", '<f t="shared" ref="H2:H3" si="0">C2/100</f>')
        return text.replace("<f>C3/100</f>", '<f t="shared" si="0"/>')

    link = '<Relationship Id="c" Type="http://x/calcChain" Target="calcChain.xml"/></Rel'
    edits = {COLUMNS_PART: share, "xl/calcChain.xml": lambda _: "<calcChain/>"}
    edits["xl/_rels/workbook.xml.rels"] = lambda text: text.replace("</Rel", link)
    path = repack(by_xlsxwriter(tmp_path / "job.xlsx", sheets), edits)
    copy, warnings = revise(path, {"C1": {"bars_along_b": 3, "bars_along_h": 4}})
    assert [cells(copy)[f"Columns!{at}"] for at in ("H2", "H3", "I2")] == [3, "=C3/100", "=2+2"]
    assert cells(copy, saved=True)["Columns!H3"] == 4
    assert "the formulas in Columns!H2." in warnings
    assert not any(b"calcChain" in content for content in parts(copy).values())
    assert "for them: Columns!H3." in revise(path, {"C2": {"b": "500 mm"}})[1]


def test_no_cell_of_a_stale_array_is_read_as_blank(tmp_path):
    def dress(book, columns):
        loads = book.get_worksheet_by_name("Loads")
        loads.write_array_formula("D3:D4", "{=Columns!C2:C3/2}", None, 200)
        loads.write("D4", 200)

    job = quick_run(revise(by_xlsxwriter(tmp_path / "job.xlsx", job_sheets(), dress), {"C2": {"b": "500 mm"}})[0])
    assert "Loads!D4: The formula has no saved result" in said(job["C2"])


@pytest.mark.parametrize(("more", "left"), [({}, 4), ({"b": "500 mm"}, "#N/A")])
def test_an_array_that_is_overwritten_in_part(tmp_path, more, left):
    def dress(book, columns):
        columns.write_array_formula("H2:H3", "{=C2:C3/100}", None, 4)
        columns.write("H3", 4)

    path = by_xlsxwriter(tmp_path / "job.xlsx", job_sheets(), dress)
    copy, warnings = revise(path, {"C2": {"bars_along_b": 3}, "C1": more})
    assert (cells(copy)["Columns!H2"], cells(copy)["Columns!H3"]) == (left, 3)
    assert "Columns!H2:H3" in warnings


def test_prefixes_and_cells_with_no_address(tmp_path):
    def reword(text):
        text = re.sub(r' r="\w+"', "", text).replace('xmlns="', 'xmlns:x="')
        return re.sub(r"<(/?)(?=\w)", r"<\1x:", text)

    path = repack(by_xlsxwriter(tmp_path / "job.xlsx", job_sheets()), {COLUMNS_PART: reword})
    copy, _ = revise(path, {"C2": {"bar": "32 mm", "splice": "<&>"}})
    assert differences(cells(path), cells(copy)) == {"Columns!G3": 32, "Columns!M1": "Splice", "Columns!M3": "<&>"}
    assert b'<x:dimension ref="A1:M3"/>' in parts(copy)[COLUMNS_PART]


def test_merged_hidden_and_protected_cells_and_a_table(tmp_path):
    def dress(book):
        sheet = book["Columns"]
        sheet.merge_cells("G2:G3")
        sheet.column_dimensions.group("F", "I", outline_level=0, hidden=True)
        sheet.protection.sheet = True
        sheet.add_table(Table(displayName="Cols", ref="A1:L3"))

    changes = {"C1": {"bar": "32 mm", "tie_spacing": "150 mm"}}
    copy, warnings = revise(write_book(tmp_path / "job.xlsx", job_sheets(), dress), changes)
    sheet = openpyxl.load_workbook(copy)["Columns"]
    assert (sheet["G2"].value, sheet["G3"].value, len(sheet.merged_cells.ranges)) == (32, 25, 0)
    spans = [(each.min, each.max, each.hidden) for each in sheet.column_dimensions.values()]
    assert spans == [(6, 6, True), (7, 7, False), (8, 9, True)]
    table = sheet.tables["Cols"]
    assert (table.ref, table.column_names) == ("A1:M3", [*COLUMN_HEADERS, "Tie spacing"])
    assert sheet.protection.sheet and "protected" in warnings


@pytest.mark.parametrize(
    ("given", "kept"),
    [('0.0 "mm"', True), ("0.00", True), ("0", False), ('0.0 "cm"', False), ("0%", False), ("d-mmm", False)],
)
def test_a_cell_keeps_its_style_unless_that_would_mislead(tmp_path, given, kept):
    def dress(book):
        cell = book["Columns"]["C2"]
        cell.value, cell.number_format, cell.font = None, given, Font(italic=True, strike=True)

    copy, _ = revise(write_book(tmp_path / "job.xlsx", job_sheets(), dress), {"C1": {"b": "412.5 mm"}})
    cell = openpyxl.load_workbook(copy)["Columns"]["C2"]
    assert (cell.value, cell.number_format) == (412.5, given if kept else "General")
    assert cell.font.italic and not cell.font.strike


def test_macros_stay_and_a_signature_goes(tmp_path):
    (tmp_path / "macros.bin").write_bytes(b"macros")
    path = by_xlsxwriter(tmp_path / "job.xlsm", job_sheets(), lambda b, _: b.add_vba_project(tmp_path / "macros.bin"))
    link = '<Relationship Id="s" Type="http://x/digital-signature/{}" Target="{}"/></Relationships>'
    edits = {
        "_rels/.rels": lambda text: text.replace("</Relationships>", link.format("origin", "_sign/origin.sigs")),
        "_sign/origin.sigs": lambda _: "",
        "_sign/_rels/origin.sigs.rels": lambda _: "<Relationships>" + link.format("signature", "sig1.xml"),
        "_sign/sig1.xml": lambda _: "<Signature/>",
    }
    copy, warnings = revise(repack(path, edits), {"C1": {"bar": "32 mm"}})
    assert (copy.name, parts(copy)["xl/vbaProject.bin"]) == ("job-designed.xlsm", b"macros")
    assert not any("_sign" in name or b"_sign" in content for name, content in parts(copy).items())
    assert "signature" in warnings


def test_a_copy_of_a_copy_and_its_filed_input_find_the_files_that_are_named(tmp_path):
    sheets, home = job_sheets(), tmp_path / "office/jobs/tower/calcs"
    home.mkdir(parents=True)
    (home.parent / "forces.csv").write_text("\n".join(",".join(map(str, row)) for row in sheets.pop("Loads")))
    Image.new("RGB", (8, 8)).save(home / "logo.png")
    sheets["Project"] += [["Force table", "..\\forces.csv"], ["Logo", "logo.png"]]
    path = write_book(home / "job.xlsx", sheets | {"Loads": [LOAD_HEADERS]})
    first, _ = revise(path, {"C1": {"bar": "32 mm"}}, home / "out")
    second, _ = revise(first, {"C1": {"bar": "20 mm"}}, tmp_path / "far/away/from/it")
    assert differences(cells(path), cells(second)) == {"Columns!G2": 20}
    files = read_job(second).files
    assert files[1:] == (home.parent.resolve() / "forces.csv", home.resolve() / "logo.png")
    copy_inputs(Source(second), files, tmp_path / "filed")
    shutil.rmtree(tmp_path / "office")
    filed = read_job(next((tmp_path / "filed").rglob("*.xlsx")))
    assert [each.is_file() for each in filed.files] == [True] * 3


@pytest.mark.parametrize("suffix", ["ods", "xls"])
def test_older_formats_name_their_formulas_and_pass_on_no_stale_value(tmp_path, suffix):
    sheets = takedown_job()
    sheets["Loads"][1][2:4] = [("=Storeys*Project!B3", 2000), ("=SUM(Project!B3,-150)", 250)]
    sheets["Loads"][2][2] = 0
    sheets["Project"].append(["Job number", 400])
    sheets["Project"].append(["Revision", 5])
    sheets["Columns"][2][7] = ("=2+2", 4)
    path = by_xlsxwriter(tmp_path / "job.xlsx", sheets, lambda book, _: book.define_name("Storeys", "=Project!$B$4"))
    path = resave(path, suffix)
    copy, warnings = revise(path, {"C2": {"b": "500 mm", "bars_along_b": 3, "tie": None}})
    assert "became values: Columns!H3, Loads!C2, Loads!C4, Loads!D2, Takedown!B2:B4." in warnings
    assert "take the place of the formulas in Columns!H3." in warnings
    assert "#N/A for them: Loads!C4, " in warnings
    listing = {row[0]: row[1] for row in openpyxl.load_workbook(copy)["Lost formulas"].values}
    assert (listing["Loads!C4"], len(listing), "Columns!F3" in cells(copy)) == (-800, 8, False)
    job = quick_run(copy)
    assert [each.status for each in job] == ["pass", "not checked"]
    assert "Lost formulas" not in " ".join([*job.warnings, *job.faults])


@pytest.mark.parametrize(("bar", "written"), [("Ø20", 20), ("#8", "#8"), ("R20", "R20")])
def test_a_plain_bar_size_is_a_number_that_formulas_can_use(tmp_path, bar, written):
    copy, _ = revise(write_book(tmp_path / "job.xlsx", job_sheets()), {"C1": {"bar": bar}})
    assert cells(copy)["Columns!G2"] == written


def test_a_folded_group_is_opened_for_a_designed_cell_and_no_other(tmp_path):
    def shown(path):
        sheet = openpyxl.load_workbook(path)["Columns"]
        hidden = {n for each in sheet.column_dimensions.values() if each.hidden for n in range(each.min, each.max + 1)}
        return {cell.value for cell in sheet[1] if cell.column not in hidden}

    def dress(book):
        sheet = book["Columns"]
        sheet.sheet_properties.outlinePr.summaryRight = False
        for button, first, last in ("BCD", "EFG", "HIJ"):
            sheet.column_dimensions[button].collapsed = True
            sheet.column_dimensions.group(first, last, hidden=True)

    copy, _ = revise(write_book(tmp_path / "job.xlsx", job_sheets(), dress), {"C1": {"bar": "Ø32"}})
    folded = {"b [mm]", "h [mm]", "Bars along h", "fc [MPa]"}
    assert shown(copy) == shown(resave(copy, "xlsx")) == set(COLUMN_HEADERS) - folded
