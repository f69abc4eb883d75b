"""Printing through PlutoPrint, which is fast, and brings all that it needs in its wheel.

It has no running elements. So the title block is set as a document of its own, and stamped on each page.
"""

import base64
import io
import re
import threading
from functools import cache
from typing import Any
from urllib.parse import unquote_to_bytes

from reports.printing import fonts

_AROUND_THE_BLOCK = "<!-- title block -->"  # in base.html
_ROW_TO_KEEP_WITH_THE_NEXT = re.compile(r'(<tr class="[^"]*keep-with-next.*?)</tr>', re.DOTALL)
_TABLE_WITH_A_HEAD = re.compile(r"<table[^>]*>\s*(<colgroup>(<col [^>]*>)*</colgroup>\s*)?<thead>")
_LOCK = threading.Lock()  # its fonts are shared by every thread


@cache
def loads() -> bool:
    try:
        import plutoprint
    except (OSError, ImportError):
        return False
    if folder := fonts.spare_configuration():
        plutoprint.plutobook_set_fontconfig_path(folder.name)
    return True


def print_html(html: str) -> bytes:
    import plutoprint

    loads()  # a worker has not been through the choice of an engine
    head, _, rest = html.partition(_AROUND_THE_BLOCK)
    block, _, body = rest.partition(_AROUND_THE_BLOCK)
    with _LOCK:
        book, content = _book(head + _kept_together(body)), io.BytesIO()
        count = book.get_page_count()
        layers = [book, _book(head + _stamps(block, count))] if block else [book]
        with plutoprint.PDFCanvas.create_for_stream(content, book.get_page_size_at(0)) as canvas:
            canvas.set_metadata(plutoprint.PDF_METADATA_TITLE, book.get_metadata(plutoprint.PDF_METADATA_TITLE) or "")
            canvas.scale(plutoprint.UNITS_PX, plutoprint.UNITS_PX)
            for page in range(count):
                canvas.set_size(book.get_page_size_at(page))
                for layer in layers:
                    layer.render_page(canvas, page)
                canvas.show_page()
    return content.getvalue()


def _kept_together(body: str) -> str:
    """The body with stand-ins for `break-after: avoid`, which PlutoPrint lacks.

    A cell of no width ties a row to the next, and a table's head starts only where there is room for a row under it.
    """
    body = _ROW_TO_KEEP_WITH_THE_NEXT.sub(r'\1<td class="strut" rowspan="2"></td></tr>', body)
    return _TABLE_WITH_A_HEAD.sub(r'<div class="room"></div>\g<0>', body)


def _stamps(block: str, count: int) -> str:
    """A page for each page of the document, with nothing on it but the title block."""
    pages = range(1, count + 1)
    numbers = "".join(f'#page-{n} .page-number::after {{ content: "{n} of {count}" }}' for n in pages)
    style = "@page { margin-top: 10mm; @bottom-left { content: none } } html, body { background: none }"
    return f"<style>{style} {numbers}</style>" + "".join(
        f'<div class="stamp" id="page-{n}">{block}</div>' for n in pages
    )


def _book(html: str) -> Any:
    import plutoprint

    book = plutoprint.Book()
    book.custom_resource_fetcher = _data_fetcher()
    book.load_html(html)
    return book


@cache
def _data_fetcher() -> Any:
    import plutoprint

    class DataFetcher(plutoprint.ResourceFetcher):
        """A fetcher that gives nothing for a file or a web address."""

        def fetch_url(self, url: str) -> plutoprint.ResourceData:
            kind, _, data = url.partition(",")
            if not kind.startswith("data:"):
                return plutoprint.ResourceData(b"")
            content = base64.b64decode(data) if kind.endswith(";base64") else unquote_to_bytes(data)
            return plutoprint.ResourceData(content, kind.removeprefix("data:").partition(";")[0])

    return DataFetcher()
