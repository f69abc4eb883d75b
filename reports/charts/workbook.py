"""Charts and tables in Excel: for each, its numbers and a native chart of them. The notes come last."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from reports.charts.page import ChartPage, Line, ranges
from reports.excel.book import RATIO, ExcelBook, new_book
from reports.project import TitleBlock
from reports.text.maths import plain_prose

_DASHES = {"-": "solid", "--": "dash", "-.": "dash_dot", ":": "round_dot"}
_MARKERS = {"o": "circle", "x": "x", "^": "triangle", ">": "diamond", "": "none"}
_WIDTHS = {"Curve": 24, "Size": 18, "Cage": 18, "Column": 16, "Case": 18, "Limited by": 14, "Reason": 50}
_MOST_SERIES = 255  # in an Excel chart


def write_charts(target: Path, pages: Sequence[ChartPage], title: TitleBlock) -> None:
    with new_book(target, title) as book:
        notes = []
        for number, page in enumerate(pages, start=1):
            name = f"{'Table' if page.is_a_table else 'Chart'} {number}"
            _write_page(book, name, page)
            said = [("Title", page.heading), *page.facts, *(("Warning", text) for text in page.warnings)]
            if not page.is_a_table:
                said += [("Cages", "; ".join(row)) for row in page.table]
            said += [("Condition", text) for text in page.conditions]
            said += [("Note", plain_prose(text)) for text in (*page.notes, *page.assumptions)]
            notes += [(name, *each) for each in said]
        book.table("Notes", ["Sheet", "Item", "Text"], notes, {"Item": 14, "Text": 150})


def _write_page(book: ExcelBook, name: str, page: ChartPage) -> None:
    records = page.records()
    headers = list(records[0])
    formats = {title: "0.000" for title in page.titles if "[" not in title} | {"Utilisation": RATIO}
    if page.is_a_table:
        formats[page.titles[1]] = "General"  # a fixed number of places could round a safe load up
    widths = _WIDTHS | {"Conditions": 70}
    book.table(name, headers, [list(row.values()) for row in records], widths, formats)
    x, y = (headers.index(title) for title in page.titles)
    chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for line, first, last in ranges(page.lines[:_MOST_SERIES]):
        if line.marker != ">":  # these have no moment, and the title counts them
            cells = {"categories": [name, first, x, last, x], "values": [name, first, y, last, y]}
            chart.add_series({"name": line.name} | cells | _style(line, page.is_a_table))
    missing = [f"Not drawn: {len(line.rows)} × {line.name.lower()}" for line in page.lines if line.marker == ">"]
    chart.set_legend({"position": "bottom"})
    chart.set_title({"name": "\n".join([page.heading, *missing]), "name_font": {"size": 12}})
    grid = {"major_gridlines": {"visible": True, "line": {"color": "#d5d5d5"}}, "label_position": "low"}
    chart.set_x_axis({"name": page.titles[0], "num_format": "General"} | grid)
    chart.set_y_axis({"name": page.titles[1], "num_format": "General"} | grid)
    tab = book.workbook.add_chartsheet(f"{name} plot")
    tab.set_paper(1 if book.title.paper == "Letter" else 9)
    tab.set_chart(chart)


def _style(line: Line, has_points: bool) -> dict[str, Any]:
    pen = {"color": line.colour, "width": 1.3 * line.width, "dash_type": _DASHES[line.dash]}
    marker = {"type": "circle" if has_points else _MARKERS[line.marker], "size": 6}
    marker |= {"border": {"color": line.colour}, "fill": {"color": line.colour}}
    if line.tag:  # these differ by their tags on paper, so Excel is left to colour them
        pen = {"width": 1.25}
    return {"line": {"none": True} if line.marker else pen, "marker": marker}
