"""Rewrites the generated tables of the manual from the code: python docs/make_tables.py"""

import re
from pathlib import Path

import colcalc
from calc.inputs.entries import BarEntry, Choice, Entry, Measure
from colcalc.workbook.schema import FOR_EVERY_COLUMN, PROJECT, TABLES
from reports.validation.comparisons import ComparedSeries

HERE = Path(__file__).parent


def _takes(entry: Entry) -> str:
    if isinstance(entry, Choice):
        return ", ".join(f"`{option}`" for option in entry.options)
    if not isinstance(entry, Measure):
        return "text"
    if isinstance(entry, BarEntry):
        return "bar size"
    unit = entry.kind.usual[0] if entry.kind.usual else ""
    size = entry.kind.size_of(unit)
    return entry.kind.name + (
        f", {entry.low / size:g} to {entry.high / size:g} {unit}".rstrip() if 0 <= entry.low < entry.high < 1e6 else ""
    )


def input_reference() -> str:
    lines = []
    for sheet in (PROJECT, *TABLES):
        lines += [f"## {sheet.name}", "", "| Header | Also | Takes | Meaning |", "|---|---|---|---|"]
        for name, entry in sheet.fields.items():
            if name.endswith(".bottom") or f"{name}.top" in sheet.fields:
                continue
            if sheet is PROJECT and name in FOR_EVERY_COLUMN:
                continue
            both = entry.header.removesuffix(" top")
            header = (
                f"`{both} top`, `{both} bottom`; or `{both}` for both" if name.endswith(".top") else f"`{entry.header}`"
            )
            needed = " (needed)" if name in sheet.needed else ""
            also = ", ".join(sheet.fields[name.removesuffix(".top")].aliases)
            meaning = entry.help.replace("*", "\\*") + (f" For {' and '.join(entry.codes)}." if entry.codes else "")
            lines.append(f"| {header}{needed} | {also} | {_takes(entry)} | {meaning} |")
        lines.append("")
    return "\n".join(lines)


def validation_row(series: ComparedSeries) -> str:
    held = sorted(
        {f"±{c.tolerance:g}" if c.absolute else f"{100 * c.tolerance:.3g} %" for c in series.cases if c.tolerance}
    )
    held += [f"{100 * series.mean_tolerance:g} % on average"] if series.mean_tolerance else []
    tolerance = "; ".join(filter(None, (str(series.bounds or ""), ", ".join(held))))
    figures = " | ".join(
        f"{value:.2f}" for value in (series.mean, series.scatter, min(series.ratios), max(series.ratios))
    )
    return f"| {series.title} | {len(series.cases)} | {figures} | {tolerance} |"


def replace_block(page: str, name: str, text: str) -> None:
    path = HERE / page
    block = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    path.write_text(
        block.sub(lambda found: found[1] + text + found[2], path.read_text(encoding="utf-8")), encoding="utf-8"
    )


if __name__ == "__main__":
    replace_block("inputs.md", "input reference", input_reference())
    head = "| Series | Cases | Mean | Scatter | Lowest | Highest | Held to |\n|---|---|---|---|---|---|---|\n"
    everything = colcalc.validate().series
    for name, tests in (("calculations", False), ("tests", True)):
        replace_block(
            "validation.md",
            name,
            head + "".join(validation_row(s) + "\n" for s in everything if s.against_tests == tests),
        )
