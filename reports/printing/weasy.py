"""Printing through WeasyPrint, which needs the system's Pango."""

import contextlib
import gc
import io
import threading
from collections.abc import Iterator
from functools import cache
from typing import Any

_PANGO_LOCK = threading.Lock()


@cache
def loads() -> bool:
    try:
        # On failure it prints advice of its own.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return False
    return True


def print_html(html: str) -> bytes:
    import weasyprint

    with _PANGO_LOCK, _collector_paused():
        page = weasyprint.HTML(string=html, url_fetcher=weasyprint.URLFetcher(allowed_protocols={"data"}))
        # A page's own fonts would stay in a shared configuration, and stand in for another page's of that name.
        return bytes(page.write_pdf(font_config=None if "@font-face" in html.lower() else _system_fonts()))


@cache
def _system_fonts() -> Any:
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Pauses the garbage collector.

    A layout makes many thousands of objects that all live to its end, and Python would keep looking through them.
    """
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
