"""Sections, loads and workbooks that several test files use."""

import copy
import shutil
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import colcalc
from colcalc import Column, Concrete, Load, Section, Steel
from colcalc.validation.clause_values import check_values, subject_of

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
ACI, EN, IS = "ACI 318-19", "EN 1992-1-1:2004", "IS 456:2000"
GRADES = {ACI: (35, 420), EN: (30, 500), IS: (25, 500)}


def materials(fc=35, fy=420):
    return {"concrete": Concrete(fc=f"{fc} MPa"), "steel": Steel(fy=f"{fy} MPa")}


def rectangle(b=400, h=600, bar=25, along=(4, 4), fc=35, fy=420, tie=10, **more):
    """With the bar centres 60 mm from the faces."""
    sizes = {"b": b, "h": h, "bar": bar, "tie": tie, "cover": 60 - tie - bar / 2}
    sizes = {name: f"{size} mm" for name, size in sizes.items()}
    return Section.rectangle(**sizes, bars_along_b=along[0], bars_along_h=along[1], **materials(fc, fy), **more)


def caged(b=500, h=None, bar=25, along=(3, 3), tie=10, cover=40, code=ACI, **more):
    """With a leg at each bar, up to three, and the code's usual grades. Spacings are in mm."""
    fc, fy = more.pop("fc", GRADES[code][0]), more.pop("fy", GRADES[code][1])
    sizes = {"b": b, "h": h or b, "cover": cover, "tie": tie, "bar": bar}
    sizes |= {name: more.pop(name) for name in list(more) if name.endswith("spacing")}
    cells = {name: size if isinstance(size, str) else f"{size} mm" for name, size in sizes.items()}
    cells |= {"legs_along_b": min(3, along[1]), "legs_along_h": min(3, along[0])}
    return Section.rectangle(**cells | more, bars_along_b=along[0], bars_along_h=along[1], **materials(fc, fy))


def ring_of_bars(size=25):
    """Those of `caged`, as (x, y, diameter)."""
    return [(x, y, size) for x in (-187.5, 0, 187.5) for y in (-187.5, 0, 187.5) if x or y]


def drawn(outline, bars, code=ACI, **more):
    return Section.polygon(outline=outline, bars=bars, unit="mm", **{"tie": "10 mm"} | more, **materials(*GRADES[code]))


def chamfered(by=20, code=ACI, bars=None, **more):
    """The square of `caged`, with its corners cut off."""
    corners = [(250, 250 - by), (250 - by, 250)][: 2 if by else 1]
    outline = [point for turn in range(4) for point in (np.array(corners) @ [1, 1j] * 1j**turn)]
    return drawn([(round(z.real), round(z.imag)) for z in outline], bars or ring_of_bars(), code, **more)


def both_ways(moment):
    """End moments in double curvature."""
    return moment, -moment


def circle(diameter=500, bars=8, bar=25, fc=35, fy=420, tie=10, **more):
    sizes = {"diameter": f"{diameter} mm", "cover": "40 mm", "tie": f"{tie} mm", "bar": f"{bar} mm"}
    return Section.circle(**sizes, bars=bars, **materials(fc, fy), **more)


ELL = np.array([(0, 0), (600, 0), (600, 240), (240, 240), (240, 600), (0, 600)], float)
ELL_BARS = np.array([(60, 60), (300, 60), (540, 60), (540, 180), (180, 180), (180, 540), (60, 540), (60, 300)], float)


def box(round_=False, tie="10 mm", fc=35, fy=420, **more):
    """1000 mm across with 200 mm walls, and a layer of 25 mm bars 60 mm from each face."""

    def ring(radius, count):
        return [(radius * np.cos(a), radius * np.sin(a)) for a in np.linspace(0, 2 * np.pi, count, endpoint=False)]

    def square(half, stops=()):
        along = [-half, *stops, half]
        return [(x, y) for x in along for y in along if half in (abs(x), abs(y))]

    if round_:
        outline, hole, bars = ring(500, 64), ring(300, 64), ring(440, 12) + ring(360, 12)
    else:
        outline, hole = ([square(half)[n] for n in (0, 1, 3, 2)] for half in (500, 300))
        bars = square(440, (-120, 120)) + square(360, (-120, 120))
    bars = [(x, y, 25) for x, y in bars]
    return Section.polygon(outline=outline, holes=[hole], bars=bars, unit="mm", tie=tie, **materials(fc, fy), **more)


def polygon(outline=ELL, bars=ELL_BARS, holes=(), **strengths):
    return Section.polygon(
        outline=outline,
        holes=holes,
        bars=[(x, y, 25) for x, y in bars],
        unit="mm",
        tie="10 mm",
        **materials(**strengths),
    )


def column(section=None, length=6000, **more):
    return Column(name="C1", section=section or rectangle(), length=f"{length} mm", **more)


def load(P, Mx=0, My=0, name="1", **more):
    """kN and kN·m; pairs are (bottom, top)."""

    def moment(value):
        return tuple(map(moment, value)) if isinstance(value, tuple) else f"{value} kN*m"

    more = {
        key: moment(v) if key.startswith(("M", "T")) else f"{v} kN" if key.startswith(("sum", "V")) else v
        for key, v in more.items()
    }
    return Load(name=name, P=f"{P} kN", Mx=moment(Mx), My=moment(My), **more)


def verdict(column, *loads, **options):
    return colcalc.check(column, loads, **{"methods": "none"} | options)


def worked(key, column, *loads, code="ACI 318-19", **options):
    """One check's values by their printed names, in N and mm."""
    return check_values(subject_of(column, loads, code, **options), key)


def design_moments(result):
    design = result.cases[0].design
    return design.Mx.m_as("kN*m"), design.My.m_as("kN*m")


def said(result):
    return " ".join(result.messages)


COLUMN_HEADERS = [
    "Column",
    "Shape",
    "b [mm]",
    "h [mm]",
    "Cover [mm]",
    "Tie [mm]",
    "Bar [mm]",
    "Bars along b",
    "Bars along h",
    "fc [MPa]",
    "fy [MPa]",
    "Length [m]",
]
LOAD_HEADERS = ["Column", "Case", "P [kN]", "Mx top [kNm]", "Mx bottom [kNm]", "My top [kNm]", "My bottom [kNm]"]
_JOB = {
    "Project": [["Project", "Test job"], ["Code", "ACI 318-19"]],
    "Columns": [
        COLUMN_HEADERS,
        ["C1", "rectangle", 400, 600, 37.5, 10, 25, 4, 4, 35, 420, 1.5],
        ["C2", "rectangle", 400, 600, 37.5, 10, 25, 4, 4, 35, 420, 1.5],
    ],
    "Loads": [
        LOAD_HEADERS,
        ["C1", "ULS1", 2000, 250, 250, 120, 120],
        ["C1", "ULS2", 0, -25, -25, 1, 1],
        ["C2", "ULS1", -800, 200, 200, 100, 100],
    ],
}
# The independent dense-fibre values for those loads on section R.
JOB_UTILISATIONS = {"C1": 0.6652, "C2": 0.7672}


def job_sheets():
    return copy.deepcopy(_JOB)


def write_book(path, sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(path)
    return path


def quick_run(workbook, out=None, **options):
    return colcalc.run(workbook, out, **{"methods": "none", "pdf": False, "jobs": 1} | options)


def assert_reads_as_the_clean_job(job):
    assert job.faults == ()
    assert [each.utilisation for each in job] == pytest.approx(list(JOB_UTILISATIONS.values()), abs=1e-4)
    assert [len(each.cases) for each in job] == [2, 1]


def resave(path, suffix):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    folder = path.parent / "resaved"
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder, path],
        check=True,
        capture_output=True,
    )
    return folder / f"{path.stem}.{suffix}"


def read_pdf(path):
    return pytest.importorskip("pypdf").PdfReader(path)


def page_texts(pdf):
    return [" ".join(page.extract_text().split()) for page in read_pdf(pdf).pages]
