"""The job's PDF: front matter, then the columns' own pages, reused as they are."""

import io
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.methods import crosschecks
from codes.verdict.outcome import Outcome
from reports.printing.pages import PageSetup
from reports.printing.pdf import print_pages
from reports.project import JobRemarks
from reports.records import worst_first
from reports.text.sections import describe_bars, describe_shape

_PARTS = ("Contents", "Schedule of columns", "Design basis", "Input")
_SHEETS = "sheets"
_LINK = "colcalc:"
_REMARKS_SHOWN = 60


def front_matter(
    outcomes: Sequence[Outcome],
    remarks: JobRemarks,
    page_setup: PageSetup,
    links: Sequence[str],
    pages: Mapping[Any, int],
) -> str:
    """The job's front matter, as HTML.

    `pages` gives the first page of each column, by its index, and of each part, by its name.
    """
    code, counts = outcomes[0].code, Counter(outcome.status for outcome in outcomes)
    columns = []
    for number, outcome in enumerate(outcomes):
        nonlinear = outcome.cases.methods.get("nonlinear") if outcome.cases and outcome.governing is not None else None
        geometry = outcome.column.section.geometry if outcome.column else None
        columns.append(
            {
                "outcome": outcome,
                "shape": describe_shape(geometry, code.units) if geometry else "",
                "bars": describe_bars(geometry) if geometry else "",
                "nonlinear": nonlinear.worst if nonlinear else None,
                "link": links[number],
                "page": pages.get(number, ""),
            }
        )
    return page_setup.render(
        "job.html",
        "Summary",
        code=code,
        columns=columns,
        schedule=[columns[number] for number in worst_first(outcomes)],
        counts={status: counts[status] for status in (PASS, FAIL, NOT_CHECKED)},
        conditions=_by_kind_of_condition(outcomes),
        case_count=sum(len(outcome.cases.loads) for outcome in outcomes if outcome.cases),
        parts=[(part, pages.get(part, "")) for part in _PARTS[1:]],
        remarks=remarks,
        listed=remarks.labelled()[:_REMARKS_SHOWN],
        method_basis=crosschecks.BASIS if any(each.cases and each.cases.methods for each in outcomes) else "",
        checks=None,
        not_covered=", ".join(code.left_out()),
    )


def _by_kind_of_condition(outcomes: Sequence[Outcome]) -> dict[str, list[str]]:
    """The columns that have each kind of condition."""
    names: dict[str, list[str]] = defaultdict(list)
    for outcome in outcomes:
        for kind in dict.fromkeys(condition.kind for condition in outcome.conditions):
            names[kind].append(outcome.name)
    return dict(sorted(names.items(), key=lambda item: len(item[1])))


def bind(
    target: Path,
    outcomes: Sequence[Outcome],
    sheets: Sequence[Path],
    remarks: JobRemarks,
    page_setup: PageSetup,
    guess: Mapping[str, int],
) -> dict[str, int]:
    """Writes the job's PDF.

    Returns where the front matter's parts fell. Given as the next `guess`, that saves setting it twice.
    """
    import pikepdf

    def opened(content: bytes) -> pikepdf.Pdf:  # in memory, as a large job has more sheets than may be open at once
        return pikepdf.open(io.BytesIO(content))

    parts = [opened(sheet.read_bytes()) for sheet in sheets]
    lengths, links = [len(part.pages) for part in parts], [f"{_LINK}{number}" for number in range(len(sheets))]
    # The front matter lists page numbers that depend on its own length, so it is set until they hold.
    starts = dict(guess)
    for _ in range(5):
        html = front_matter(outcomes, remarks, page_setup, links, _first_pages(starts, lengths))
        front = opened(print_pages(html, page_setup.engine, with_outline=True))
        found = _part_pages(front.open_outline().root) | {_SHEETS: len(front.pages) + 1}
        if found == starts:
            break
        starts = found
    pages = _first_pages(starts, lengths)

    whole = pikepdf.new()
    for part in (front, *parts):
        whole.pages.extend(part.pages)
    bound = list(whole.pages)
    titles = {part: part for part in _PARTS if part in pages}
    with whole.open_outline() as outline:
        for key, title in (*titles.items(), *enumerate(f"{each.name}: {each.status}" for each in outcomes)):
            outline.root.append(pikepdf.OutlineItem(title, _view_of(bound[pages[key] - 1])))
    _link_pages(bound, len(front.pages), pages)
    _number_pages(whole, bound)
    whole.docinfo.Title, whole.docinfo.Creator = page_setup.title.project or "Column calculations", "colcalc"
    whole.Root.PageMode = pikepdf.Name.UseOutlines
    with target.open("wb") as file:
        whole.save(file, min_version="1.7", deterministic_id=True)
    return starts


def _first_pages(starts: Mapping[str, int], lengths: Sequence[int]) -> dict[Any, int]:
    pages: dict[Any, int] = dict(enumerate(accumulate(lengths[:-1], initial=starts.get(_SHEETS, 1))))
    return pages | dict(starts)


def _view_of(page: Any) -> Any:
    from pikepdf import Array, Name

    return Array([page.obj, Name.Fit])


def _part_pages(outline: Any) -> dict[str, int]:
    from pikepdf import Page

    pages: dict[str, int] = {}
    for item in outline:
        if item.title in _PARTS:
            pages[item.title] = Page(item.destination[0]).index + 1
        pages |= _part_pages(item.children)
    return pages


def _link_pages(bound: Sequence[Any], count: int, pages: Mapping[Any, int]) -> None:
    for page in bound[:count]:
        for link in page.get("/Annots", ()):
            address = str(link.A.get("/URI", "")) if "/A" in link else ""
            if address.startswith(_LINK):
                del link.A
                link.Dest = _view_of(bound[pages[int(address.removeprefix(_LINK))] - 1])


def _number_pages(whole: Any, bound: Sequence[Any]) -> None:
    """Stamps the job's page number at the foot."""
    from pikepdf import Dictionary, Name

    font = whole.make_indirect(Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica))
    for number, page in enumerate(bound, start=1):
        page.add_resource(font, Name.Font, Name.JobPage)
        text = f"Job page {number} of {len(bound)}"
        x = float(page.mediabox[2]) - 34 - 3.45 * len(text)
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(f"\nQ BT /JobPage 7 Tf {x:.1f} 19 Td ({text}) Tj ET".encode())
