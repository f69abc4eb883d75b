"""Writes takedown.xlsx, whose loads are ordinary formulas. It needs LibreOffice, to save their results."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.styles import Alignment, Font, PatternFill

from colcalc.workbook.write.sheets import write_workbook

HERE = Path(__file__).parent
STOREYS = ("Second", "First", "Ground")  # from the top, as the load comes down
# Each line's share of a bay along x and along y, its length of façade in bays, and its columns' side in mm.
LINES = {"A1": (0.5, 0.5, 1, 300), "A2": (0.5, 1, 1, 300), "B1": (1, 0.5, 1, 300), "B2": (1, 1, 0, 350)}
GIVEN = [
    ("Bay", 7, "m, each way"),
    ("Storey height", 3.5, "m"),
    ("Slab", 0.275, "m thick"),
    ("Finishes and services", 1.5, "kPa"),
    ("Imposed load on a floor", 3.5, "kPa"),
    ("Imposed load on the roof", 1.0, "kPa"),
    ("Façade", 6, "kN/m"),
    ("Concrete", 25, "kN/m³"),
    ("Eccentricity of a floor on an edge column", 0.15, "m"),
]
BAY, HEIGHT, SLAB, FINISHES, FLOOR, ROOF, FACADE, DENSITY, ECCENTRICITY = (f"$B${n}" for n in range(3, 12))
HEADERS = ["Member", "Bays along x", "Bays along y", "Bays of façade", "Area [m²]", "Own weight [kN]"]
HEADERS += ["G from this level [kN]", "Q from this level [kN]", "G in all [kN]", "Q in all [kN]", "ex [m]", "ey [m]"]
FIRST_ROW = 14
PLACES = [(line, storey) for line in LINES for storey in STOREYS]


def takedown(sheet: Any) -> None:
    sheet.append(["Takedown of the floor loads, by tributary area"])
    sheet.append([])
    for given in GIVEN:
        sheet.append(given)
        sheet.cell(sheet.max_row, 2).fill = PatternFill("solid", fgColor="FFF9E5")
    sheet.append([])
    sheet.append(HEADERS)
    for number, (line, storey) in enumerate(PLACES):
        r, own_row, is_top = FIRST_ROW + number, number + 2, storey == STOREYS[0]
        sheet.append(
            [
                f"{line} {storey}",
                *LINES[line][:3],
                f"=B{r}*C{r}*{BAY}^2",
                f"=Columns!C{own_row}*Columns!D{own_row}/10^6*{HEIGHT}*{DENSITY}",
                f"=E{r}*({SLAB}*{DENSITY}+{FINISHES})+D{r}*{BAY}*{FACADE}",
                f"=E{r}*{ROOF if is_top else FLOOR}",
                f"=F{r}+G{r}" + ("" if is_top else f"+I{r - 1}"),
                f"=H{r}" + ("" if is_top else f"+J{r - 1}"),
                f"=IF(B{r}<1,{ECCENTRICITY},0)",
                f"=IF(C{r}<1,{ECCENTRICITY},0)",
            ]
        )
        for cell in sheet[r][4:10]:
            cell.number_format = "0.0"
    for cell in (sheet["A1"], *sheet[FIRST_ROW - 1]):
        cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=cell.row > 1)
        sheet.column_dimensions[cell.column_letter].width = 40 if cell.column == 1 else 12


def link_the_loads(sheet: Any) -> None:
    """Half of a floor's moment goes to the column under it, and as much again to its foot, in double curvature."""
    columns = {str(cell.value).partition(" [")[0]: cell.column for cell in sheet[1]}
    for number in range(len(PLACES)):
        for case, (of_the_level, in_all) in enumerate((("G", "I"), ("H", "J"))):
            r, row = FIRST_ROW + number, 2 + 2 * number + case
            formulas = {"P": f"=Takedown!{in_all}{r}"}
            for moment, eccentricity in (("Mx", "L"), ("My", "K")):
                half = f"Takedown!{of_the_level}{r}*Takedown!{eccentricity}{r}/2"
                formulas |= {f"{moment} top": f"={half}", f"{moment} bottom": f"=-{half}"}
            for header, formula in formulas.items():
                sheet.cell(row, columns[header], formula).number_format = "0.0"


def write(target: Path) -> None:
    project = {"project": "Three-storey office", "job_no": "EX-08", "code": "EN 1992-1-1:2004", "units": "SI"}
    project |= {"cover": "35 mm", "fc": "C30/37", "fy": "B500B", "exposure": "XC1"}
    project |= {"storeys": ", ".join(reversed(STOREYS)), "detail": "governing", "attach": "Takedown"}
    sizes = {line: {"shape": "rectangle", "b": side, "h": side, "length": 3.225} for line, (*_, side) in LINES.items()}
    rows: dict[str, list[dict[str, Any]]] = {
        "Columns": [{"name": f"{line} {at}", "line": line, "storey": at, **sizes[line]} for line, at in PLACES],
        "Loads": [{"column": f"{line} {at}", "name": case} for line, at in PLACES for case in ("G", "Q")],
        "Cases": [{"name": "G", "kind": "dead"}, {"name": "Q", "kind": "live"}],
        "Combinations": [{"name": "1.35 G + 1.5 Q", "factor of G": 1.35, "factor of Q": 1.5}],
    }
    with tempfile.TemporaryDirectory() as folder:
        write_workbook(draft := Path(folder, target.name), project, rows, {"Takedown": takedown})
        book = load_workbook(draft)
        link_the_loads(book["Loads"])
        book.active = book.index(book["Takedown"])
        book.save(draft)
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", str(target.parent), str(draft)]
        subprocess.run(command, check=True, capture_output=True)


if __name__ == "__main__":
    write(HERE / "takedown.xlsx")
