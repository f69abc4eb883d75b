"""Tables of our own, in the layouts that analysis programs export."""

import openpyxl

from tests.builders import COLUMN_HEADERS, quick_run, write_book


def stations(case, P, M3, M2=(0, 0, 0), kind="Combination", step=None, member=("Story1", "C1", 11)):
    forces = zip((0, 0.75, 1.5), P if isinstance(P, tuple) else (P,) * 3, M2, M3, strict=True)
    return [[*member, case, kind, step, at, axial, 1, 1, 0, about_2, about_3] for at, axial, about_2, about_3 in forces]


def etabs(*rows, units=("m", "kN", "kN-m")):
    headers = [
        "Story",
        "Column",
        "Unique Name",
        "Output Case",
        "Case Type",
        "Step Type",
        "Station",
        "P",
        "V2",
        "V3",
        "T",
        "M2",
        "M3",
    ]
    return [
        ["TABLE:  Element Forces - Columns"],
        headers,
        [None] * 6 + [units[0], *[units[1]] * 3, *[units[2]] * 3],
        *rows,
    ]


def old_etabs(*rows, **units):
    _, headers, units, *rows = etabs(*rows, **units)
    rows = [[*row[:3], f"{row[3]} {row[5] or ''}".strip(), *row[6:]] for row in rows]
    return [["TABLE:  Column Forces"], [*headers[:3], "Load Case/Combo", *headers[6:]], units[2:], *rows]


def sap(*rows):
    headers = ["Frame", "Station", "OutputCase", "CaseType", "StepType", "P", "V2", "V3", "T", "M2", "M3"]
    units = ["Text", "m", "Text", "Text", "Text", "KN", "KN", "KN", "KN-m", "KN-m", "KN-m"]
    rows = sorted(([row[2], row[6], *row[3:6], *row[7:]] for row in rows), key=lambda row: -row[1])
    return [["TABLE:  Element Forces - Frames"], headers, units, *rows]


def table(title, headers, *rows):
    """A header is "Name" or "Name:unit"."""
    columns = [header.partition(":") for header in headers.split("|")]
    return [
        [f"TABLE:  {title}"],
        [each[0] for each in columns],
        [each[2] or None for each in columns],
        *map(list, rows),
    ]


def piece(member, case, P, M3, M2=(0, 0), length=3.5, kind="Combination", step=None):
    """Compression is positive here. The moments are at even stations, and the shears are their slopes."""
    storey, _, label = member.rpartition("/")
    count = max(len(M3), len(M2))
    M3, M2 = (
        [M[0] + (M[-1] - M[0]) * n / (count - 1) for n in range(count)] if len(M) < count else M for M in (M3, M2)
    )
    apart = length / (count - 1)
    rows = []
    for n in range(count):
        V2, V3 = (-(M[max(n, 1)] - M[max(n, 1) - 1]) / apart for M in (M3, M2))
        rows.append([storey, label, member, case, kind, step, n * apart, -P, V2, V3, 0, M2[n], M3[n]])
    return rows


def row(name="K", members=None, length=3.5, b=400, h=400, **more):
    """400 × 400 with eight 20 mm bars, as a row of Columns by header."""
    cells = [name, "rectangle", b, h, 40, 10, 20, 3, 3, 30, 420, length]
    return dict(zip(COLUMN_HEADERS, cells, strict=True)) | {"Members": members} | more


def columns_sheet(rows):
    headers = list(dict.fromkeys(header for each in rows for header in each))
    return [headers, *([each.get(header) for header in headers] for each in rows)]


def run_model(tmp_path, rows, model, sheets=None, **options):
    """`model` is its sheets, or only its rows of column forces."""
    model = model if isinstance(model, dict) else {"Forces": etabs(*model)}
    workbook = write_book(tmp_path / "job.xlsx", {"Columns": columns_sheet(rows)} | (sheets or {}))
    return quick_run(workbook, loads=write_book(tmp_path / "model.xlsx", model), **options)


def written(path, sheet="Columns"):
    """A new workbook's rows, each with its filled cells by header."""
    headers, *rows = openpyxl.load_workbook(path)[sheet].values
    return [{h: cell for h, cell in zip(headers, each, strict=True) if cell is not None} for each in rows]
