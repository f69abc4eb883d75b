"""The job's PDF: the front, the columns' own pages as they are, and the attachments."""

import hashlib
import io
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

from reports.printing.pages import PageSetup
from reports.printing.pdf import print_pages
from reports.project import AttachedPdf, Attachment, TitleBlock
from reports.sheet.attached import attached_html
from reports.sheet.front import LAST_PAGE, Front, PageKey

_SHEETS = "sheets"
_LINK, _PART = "colcalc:", "colcalc-part:"  # addresses in job.html: of a link to a page, and on a part's heading


def bind(
    target: Path, front: Front, sheets: Sequence[Path], page_setup: PageSetup, guess: Mapping[str, int]
) -> dict[str, int]:
    """Writes the job's PDF.

    Returns where the front's parts fell. Given as the next `guess`, that saves setting it twice.
    """
    import pikepdf

    def opened(content: bytes) -> pikepdf.Pdf:  # in memory, as a large job has more sheets than may be open at once
        return pikepdf.open(io.BytesIO(content))

    titles: dict[PageKey, str] = {n: f"{each.name}: {each.status}" for n, each in enumerate(front.outcomes)}
    titles |= {("attachment", n): f"Attached: {each.name}" for n, each in enumerate(front.attachments)}
    documents = [opened(sheet.read_bytes()) for sheet in sheets]
    documents += [opened(_printed(each, page_setup)) for each in front.attachments]
    lengths = {key: len(document.pages) for key, document in zip(titles, documents, strict=True)}
    links = {key: f"{_LINK}{n}" for n, key in enumerate(titles)}
    # The front lists page numbers that depend on its own length, so it is set until they hold.
    starts = dict(guess)
    for _ in range(5):
        first = opened(print_pages(front.html(page_setup, links, _first_pages(starts, lengths)), page_setup.engine))
        found = _part_pages(first, front.parts) | {_SHEETS: len(first.pages) + 1}
        if found == starts:
            break
        starts = found
    pages = _first_pages(starts, lengths)

    whole = pikepdf.new()
    for document in (first, *documents):
        whole.pages.extend(document.pages)
    bound = list(whole.pages)
    views = {key: pikepdf.Array([bound[page - 1].obj, pikepdf.Name.Fit]) for key, page in pages.items()}
    with whole.open_outline() as outline:
        for key, title in (*((part, part) for part in front.parts if part in pages), *titles.items()):
            outline.root.append(pikepdf.OutlineItem(title, views[key]))
    _link_pages(bound[: len(first.pages)], {links[key]: views[key] for key in titles})
    _number_pages(whole, bound, page_setup.title)
    _share_pictures([page.obj for page in bound], {})
    whole.docinfo.Title, whole.docinfo.Creator = page_setup.title.project or "Column calculations", "colcalc"
    whole.Root.PageMode = pikepdf.Name.UseOutlines
    # In memory first: with a deterministic id, qpdf aborts the process if a write fails.
    whole.save(content := io.BytesIO(), min_version="1.7", deterministic_id=True)
    target.write_bytes(content.getbuffer())
    return starts


def _printed(attachment: Attachment, page_setup: PageSetup) -> bytes:
    if isinstance(attachment, AttachedPdf):
        return attachment.content
    return print_pages(attached_html(attachment, page_setup), page_setup.engine)


def _first_pages(starts: Mapping[str, int], lengths: Mapping[PageKey, int]) -> dict[PageKey, int]:
    *firsts, end = accumulate(lengths.values(), initial=starts.get(_SHEETS, 1))
    pages: dict[PageKey, int] = dict(zip(lengths, firsts, strict=True))
    return pages | {LAST_PAGE: end - 1} | {part: page for part, page in starts.items() if part != _SHEETS}


def _address(link: Any) -> str:
    return str(link.A.get("/URI", "")) if "/A" in link else ""


def _part_pages(document: Any, parts: Sequence[str]) -> dict[str, int]:
    """The page of each part of the front, by the link on its heading: PlutoPrint writes no outline.

    An office's earlier job.html has no such links, and there the outline serves.
    """
    from pikepdf import Page

    def outlined(items: Any) -> Iterator[tuple[str, int]]:
        for item in items:
            yield from [(item.title, Page(item.destination[0]).index + 1)] if item.title in parts else []
            yield from outlined(item.children)

    by_address = {_PART + part.replace(" ", "-"): part for part in parts}
    links = ((_address(link), n) for n, page in enumerate(document.pages, 1) for link in page.get("/Annots", ()))
    linked = {by_address[address]: page for address, page in links if address in by_address}
    return linked or dict(outlined(document.open_outline().root))


def _link_pages(front: Sequence[Any], views: Mapping[str, Any]) -> None:
    for page in (page for page in front if "/Annots" in page):
        page.Annots = [link for link in page.Annots if not _address(link).startswith(_PART)]
        for link in page.Annots:
            if (address := _address(link)) in views:
                del link.A
                link.Dest = views[address]


def _number_pages(whole: Any, bound: Sequence[Any], title: TitleBlock) -> None:
    """Stamps the job's page number at the foot. An attachment's page may be of any size, and turned."""
    from pikepdf import Dictionary, Name, Rectangle

    helvetica = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica, Encoding=Name.WinAnsiEncoding)
    font = whole.make_indirect(helvetica)
    for number, page in enumerate(bound, start=1):
        page.add_resource(font, Name.Font, Name.JobPage)
        text = f"Job page {title.page_label(number)}" + ("" if title.first_page else f" of {len(bound)}")
        box = Rectangle(page.cropbox)
        at_the_lower_right = {
            0: f"1 0 0 1 {box.urx} {box.lly}",
            90: f"0 1 -1 0 {box.urx} {box.ury}",
            180: f"-1 0 0 -1 {box.llx} {box.ury}",
            270: f"0 -1 1 0 {box.llx} {box.lly}",
        }
        frame = at_the_lower_right.get(int(page.get("/Rotate", 0)) % 360, at_the_lower_right[0])
        letters, x = text.encode("cp1252", "replace").hex(), -34 - 3.45 * len(text)
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(f"\nQ {frame} cm BT /JobPage 7 Tf {x:.1f} 19 Td <{letters}> Tj ET".encode())


def _share_pictures(owners: Sequence[Any], firsts: dict[Any, Any]) -> None:
    """Points every use of a picture at one copy of it. Each sheet brings its own copy of the logo."""
    for owner in owners:
        used = owner.get("/Resources", {}).get("/XObject", {})
        for name, each in list(used.items()):
            if each.get("/Subtype") == "/Image":
                used[name] = firsts.setdefault(_picture_key(each), each)
            elif firsts.setdefault(each.objgen, each) is each:  # a group, which is looked into once
                _share_pictures([each], firsts)


def _picture_key(picture: Any) -> tuple[Any, ...]:
    layers = [picture, picture.SMask] if "/SMask" in picture else [picture]
    settings = [repr(picture.get(name)) for name in ("/Width", "/Height", "/ColorSpace", "/Decode", "/Mask")]
    return *settings, *(hashlib.sha256(layer.read_raw_bytes()).digest() for layer in layers)
