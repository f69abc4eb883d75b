"""HTML to PDF, and the choice among the three engines that can do it."""

import io
import sys
from pathlib import Path

from calc.errors import InputError
from reports.printing import browser, pluto, weasy

WEASYPRINT, PLUTOPRINT, BROWSER = "weasyprint", "plutoprint", "browser"
ENGINES = ("auto", WEASYPRINT, PLUTOPRINT, BROWSER)
NO_ENGINE = "html"
ALIASES = {"chromium": BROWSER, "chrome": BROWSER, "edge": BROWSER}
_TITLES = {WEASYPRINT: "WeasyPrint", PLUTOPRINT: "PlutoPrint", BROWSER: "the browser"}
_PRINTERS = {WEASYPRINT: weasy.print_html, PLUTOPRINT: pluto.print_html, BROWSER: browser.print_html}
_MOST_FOR_WEASYPRINT = 20  # columns


def install_step() -> str:
    if sys.platform == "win32":
        return "Run: pip install plutoprint (or install Microsoft Edge or Google Chrome)."
    if sys.platform == "darwin":
        return "Run: brew install pango (or install Google Chrome)."
    return "Run: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (or install Chromium)."


def _obstacle(engine: str) -> str:
    """Why an engine cannot print on this computer, or nothing if it can."""
    if engine == WEASYPRINT:
        return "" if weasy.loads() else "WeasyPrint cannot load Pango"
    if engine == PLUTOPRINT:
        return "" if pluto.loads() else "PlutoPrint is not installed"
    if (path := browser.find_browser()) is None:
        return "No Edge, Chrome or Chromium was found (COLCALC_BROWSER can give its path)"
    return "" if browser.prints(path) else f"The browser {Path(path).stem} refuses to print"


def _in_order(columns: int, has_templates: bool) -> tuple[str, ...]:
    if has_templates:  # an office has tried its pages in these two
        return WEASYPRINT, BROWSER, PLUTOPRINT
    if columns > _MOST_FOR_WEASYPRINT:
        return PLUTOPRINT, WEASYPRINT, BROWSER
    return WEASYPRINT, PLUTOPRINT, BROWSER


def choose_engine(wanted: str = "auto", columns: int = 1, has_templates: bool = False) -> tuple[str, str | None]:
    """The engine for a job, and a warning if it is not the one asked for, or is a last resort."""
    wanted = ALIASES.get(wanted.lower(), wanted.lower())
    if wanted not in ENGINES:
        raise InputError(f"'{wanted}' is not a PDF engine. Use {', '.join(ENGINES)}.")
    order = sorted(_in_order(columns, has_templates), key=lambda engine: engine != wanted)
    first_obstacle = _obstacle(order[0])
    engine = next((each for each in order if not _obstacle(each)), NO_ENGINE)
    if engine == NO_ENGINE:
        return engine, f"{first_obstacle}, and no other engine prints, so the sheets are HTML. {install_step()}"
    if first_obstacle and (wanted != "auto" or engine == BROWSER):
        return engine, f"{first_obstacle}, so the PDFs are printed by {_TITLES[engine]}."
    return engine, None


def print_pages(html: str, engine: str) -> bytes:
    """The PDF; with no engine, the HTML. Pages hold their pictures as data, and may fetch nothing else."""
    return html.encode() if engine == NO_ENGINE else _PRINTERS[engine](html)


def count_pages(pdf: bytes) -> int:
    import pikepdf

    with pikepdf.open(io.BytesIO(pdf)) as document:
        return len(document.pages)
