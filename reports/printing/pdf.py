"""HTML to PDF: by WeasyPrint, or by an installed browser where WeasyPrint cannot load Pango."""

import contextlib
import gc
import io
import os
import shutil
import sys
import threading
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from calc.errors import InputError
from reports.printing.browser import printer

ENGINES = ("auto", "weasyprint", "browser")
NO_ENGINE = "html"
_ALIASES = {"chromium": "browser", "chrome": "browser", "edge": "browser"}
_BROWSER_NAMES = (
    "msedge",
    "microsoft-edge",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "chromium",
    "chromium-browser",
)
_PANGO_LOCK = threading.Lock()


def install_step() -> str:
    if sys.platform == "win32":
        return "Install Microsoft Edge or Google Chrome, or set COLCALC_BROWSER to the browser's .exe file."
    if sys.platform == "darwin":
        return "Run: brew install pango (or install Google Chrome)."
    return "Run: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (or install Chromium)."


@cache
def weasyprint_loads() -> bool:
    try:
        # On failure it prints advice of its own.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return False
    return True


def find_browser() -> str | None:
    if chosen := os.environ.get("COLCALC_BROWSER"):
        return shutil.which(chosen)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")))
    programs = ("Microsoft/Edge/Application/msedge.exe", "Google/Chrome/Application/chrome.exe")
    places = [str(Path(root, program)) for root in roots for program in programs]
    places += [
        f"/Applications/{name}.app/Contents/MacOS/{name}" for name in ("Microsoft Edge", "Google Chrome", "Chromium")
    ]
    return next(filter(None, map(shutil.which, (*_BROWSER_NAMES, *places))), None)


def choose_engine(wanted: str = "auto") -> tuple[str, str | None]:
    """The engine to use, and a warning if it is not WeasyPrint for want of Pango."""
    wanted = _ALIASES.get(wanted.lower(), wanted.lower())
    if wanted not in ENGINES:
        raise InputError(f"'{wanted}' is not a PDF engine. Use {', '.join(ENGINES)}.")
    if wanted != "browser" and weasyprint_loads():
        return "weasyprint", None
    if wanted != "weasyprint" and (browser := find_browser()):
        warning = f"WeasyPrint cannot load Pango, so the PDFs are printed by {Path(browser).stem}."
        return "browser", warning if wanted == "auto" else None
    if wanted == "browser":
        return (
            NO_ENGINE,
            "No Edge, Chrome or Chromium was found, so the sheets are HTML. Install one, or set COLCALC_BROWSER.",
        )
    return NO_ENGINE, f"WeasyPrint cannot load Pango, so the sheets are HTML, not PDF. {install_step()}"


def print_pages(html: str, engine: str, with_outline: bool = False) -> bytes:
    """The PDF; with no engine, the HTML. Pages hold their pictures as data, and may fetch nothing else."""
    if engine == NO_ENGINE:
        return html.encode()
    if engine == "browser":
        return printer.print(html, find_browser() or "chromium", with_outline)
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
