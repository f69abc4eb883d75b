"""summary.xlsx: a row for each column, each check and each case, and charts that Excel itself draws."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.units import FORCE, MOMENT
from codes.methods.crosschecks import METHODS
from codes.verdict.governing import governing_curves
from codes.verdict.outcome import Outcome
from reports.etabs_comparison import MemberComparison
from reports.excel.book import RATIO, ExcelBook, new_book
from reports.excel.etabs_comparison import write_etabs_comparison
from reports.excel.job_loads import write_combinations, write_foundations
from reports.figures.style import ACCENT, ALARM, INK, PALE
from reports.job_loads import CombinationFactors, Foundations
from reports.project import JobRemarks, TitleBlock
from reports.records import case_columns, check_records, column_record, finite, numbers, worst_first
from reports.text.messages import reasons_of, warnings_of

_BARS_CHARTED = 50
_CURVES_CHARTED = 12
_DATA = "Chart data"
_GRID = {"major_gridlines": {"visible": True, "line": {"color": PALE}}}
Curves = Callable[[Sequence[Outcome]], Iterable[Array]]


def design_curve(outcome: Outcome) -> Array:
    return governing_curves(outcome, with_contour=False).design


def write_summary(
    target: Path,
    arriving: Iterable[Outcome],
    methods: Sequence[str],
    remarks: JobRemarks,
    title: TitleBlock,
    links: Sequence[str],
    curves: Curves,
    combinations: Sequence[CombinationFactors] = (),
    foundations: Foundations | None = None,
    compared: Sequence[MemberComparison] = (),
) -> None:
    """Writes summary.xlsx.

    The long sheet of cases is written as the outcomes arrive, while other processes work on the rest. `curves` gives
    the `design_curve` of each outcome that is charted.
    """
    titles = {key: METHODS[key].title for key in methods}
    formats = dict.fromkeys(("Utilisation", "Its utilisation", "Sustained", *titles.values()), RATIO)
    formats["Steel ratio"] = "0.00%"
    widths = {
        "Column": 14,
        "Check": 26,
        "Clause": 17,
        "Status": 13,
        "Governing case": 22,
        "Governing check": 24,
        "Its case": 22,
        "Column status": 13,
        "Conditions": 60,
        "Case": 26,
        "Member": 14,
        "Place": 28,
        "Section": 24,
        "Messages": 60,
        "Ties": 70,
        "Lap": 28,
        "Fingerprint": 16,
        "Source": 70,
    }
    outcomes: list[Outcome] = []
    records, checks = list[dict[str, Any]](), list[dict[str, Any]]()

    def checked() -> Iterator[Outcome]:
        for outcome in arriving:
            outcomes.append(outcome)
            records.append(_of_the_column(outcome, methods))
            checks.extend(check_records(outcome))
            if outcome.cases:
                yield outcome

    with new_book(target, title) as book:
        for name in ("Columns", "Checks"):
            book.sheet(name)
        first = next(later := checked(), None)
        case_headers = case_columns(first, first.code.units) if first else ["Column", "Case", "Status", "Utilisation"]
        formats |= dict.fromkeys(first.cases.beside if first and first.cases else (), "0.000")
        by_column = (case_columns(each, each.code.units).values() for each in chain([first] if first else [], later))
        rows = (row for lists in by_column for row in zip(*lists, strict=True))
        book.table("Cases", [titles.get(key, key) for key in case_headers], rows, widths, formats, is_long=True)
        headers = [titles.get(key, key) for key in records[0]]
        book.table("Columns", headers, [list(record.values()) for record in records], widths, formats, links)
        book.table("Checks", list(checks[0]), [list(each.values()) for each in checks], widths, formats, is_long=True)
        charts = book.sheet("Charts")
        basis = [("Basis", f"{outcomes[0].code.name}. Input {title.source}, fingerprint {title.fingerprint}.")]
        basis += [
            (
                "Basis",
                "On Columns and Cases, Utilisation is in axial force and bending. Status takes in every check, and "
                "holds only on the column's Conditions. Its utilisation is that of the Governing check, and is blank "
                "where a rule decides. A method's column holds its utilisation; blank means it does not apply. A "
                "blank utilisation with status fail means buckling.",
            )
        ]
        book.table("Notes", ["Kind", "Note"], basis + remarks.labelled(), {"Note": 140})
        worst = [outcomes[n] for n in worst_first(outcomes) if outcomes[n].governing is not None]
        _draw_charts(book, charts, worst, curves)
        if combinations:
            write_combinations(book, combinations)
        if foundations and foundations.feet:
            write_foundations(book, foundations, outcomes[0].code.units)
        if compared:
            write_etabs_comparison(book, compared, outcomes[0].code.units)


def _of_the_column(outcome: Outcome, methods: Sequence[str]) -> dict[str, Any]:
    """A column's row of the summary. The conditions stand beside the messages, so those do not repeat them."""
    messages = " ".join((*reasons_of(outcome), *warnings_of(outcome)))
    return column_record(outcome, outcome.code.units, methods) | {"Messages": messages or None}


def _draw_charts(book: ExcelBook, sheet: Any, worst: Sequence[Outcome], curves: Curves) -> None:
    if not worst:
        sheet.write_string(0, 0, "No column was checked.")
        return
    units, charted = worst[0].code.units, worst[:_BARS_CHARTED]
    data: list[tuple[str, list[Any]]] = [
        ("Column", [o.name + ("" if finite(o.utilisation) is not None else " (buckles)") for o in charted]),
        ("Passes", [finite(o.utilisation) if o.status == "pass" else None for o in charted]),
        ("Does not pass", [finite(o.utilisation) if o.status != "pass" else None for o in charted]),
        ("Limit", [1] * len(charted)),
    ]

    def cells(column: int) -> list[Any]:
        return [_DATA, 1, column, len(data[column][1]), column]

    bars, limit = book.workbook.add_chart({"type": "column"}), book.workbook.add_chart({"type": "line"})
    for column, colour in ((1, ACCENT), (2, ALARM)):
        series = {"name": data[column][0], "categories": cells(0), "values": cells(column)}
        bars.add_series(series | {"fill": {"color": colour}, "overlap": 100, "gap": 60})
    limit.add_series(
        {
            "name": "Limit",
            "categories": cells(0),
            "values": cells(3),
            "line": {"color": INK, "dash_type": "dash", "width": 1},
        }
    )
    bars.combine(limit)
    which = f", the worst {len(charted)} columns" if len(worst) > len(charted) else ""
    _finish(bars, f"Utilisation in axial force and bending{which}", 1260)
    bars.set_y_axis({"name": "Utilisation", "min": 0, "num_format": "0.0"} | _GRID)
    sheet.insert_chart(0, 0, bars)

    drawn = worst[:_CURVES_CHARTED]
    for number, (outcome, curve) in enumerate(zip(drawn, curves(drawn), strict=True)):
        assert outcome.cases is not None and outcome.governing is not None
        P, Mx, My = outcome.cases.design[:, [outcome.governing]]
        chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
        for name, (M, N), style in (
            ("Design strength", curve, {"line": {"color": ACCENT, "width": 1.5}}),
            (
                "Governing case",
                (np.hypot(Mx, My), P),
                {
                    "line": {"none": True},
                    "marker": {"type": "diamond", "size": 8, "fill": {"color": INK}, "border": {"color": INK}},
                },
            ),
        ):
            data.append((units.heading(f"{outcome.name}: {name}, M", MOMENT), numbers(units.convert(M, MOMENT))))
            data.append((units.heading(f"{outcome.name}: {name}, P", FORCE), numbers(units.convert(N, FORCE))))
            chart.add_series({"name": name, "categories": cells(len(data) - 2), "values": cells(len(data) - 1)} | style)
        _finish(chart, f"Column {outcome.name}", 420)
        chart.set_x_axis(
            {"name": units.heading("Resultant M", MOMENT), "min": 0, "label_position": "low", "num_format": "0"} | _GRID
        )
        chart.set_y_axis({"name": units.heading("P", FORCE), "num_format": "0"} | _GRID)
        sheet.insert_chart(19 * (1 + number // 3), 0, chart, {"x_offset": 420 * (number % 3)})
    sheet.set_h_pagebreaks([38, 76])
    book.table(_DATA, [header for header, _ in data], zip_longest(*(values for _, values in data))).hide()


def _finish(chart: Any, title: str, width: int) -> None:
    # Without its "!", a name can never be taken for a cell reference.
    chart.set_title({"name": title.replace("!", "ǃ"), "name_font": {"size": 11}})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": width - 6, "height": 370})
