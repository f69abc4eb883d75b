"""Printing through an installed Edge, Chrome or Chromium, which is started for each document."""

import contextlib
import os
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from calc.errors import OutputError

_NAMES = ("msedge", "microsoft-edge", "google-chrome", "google-chrome-stable", "chrome", "chromium", "chromium-browser")
_FLAGS = (
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--disable-extensions", "--host-resolver-rules=MAP * ~NOTFOUND",
    "--edge-skip-compat-layer-relaunch", "--no-pdf-header-footer", "--generate-pdf-document-outline",
)  # fmt: skip
# Set here, not in a template, so that an office's own pages cannot drop it.
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"
_HEAD = f'<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{_POLICY}">'


def find_browser() -> str | None:
    """The path of a browser, if one is installed."""
    if chosen := os.environ.get("COLCALC_BROWSER"):
        return shutil.which(chosen)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")))
    programs = ("Microsoft/Edge/Application/msedge.exe", "Google/Chrome/Application/chrome.exe")
    places = [str(Path(root, program)) for root in roots for program in programs]
    places += [
        f"/Applications/{name}.app/Contents/MacOS/{name}" for name in ("Microsoft Edge", "Google Chrome", "Chromium")
    ]
    return next(filter(None, map(shutil.which, (*_NAMES, *places))), None)


@cache
def prints(browser: str) -> bool:
    """Whether a browser prints a trial page. A company's policy may forbid it."""
    return _printed("<p>colcalc", browser, seconds=60) is not None


def print_html(html: str) -> bytes:
    browser = find_browser() or "chromium"
    content = _printed(html, browser) or _printed(html, browser)  # on a busy computer, a start now and then fails
    if content is None:
        raise OutputError(f"{browser} did not print the page. Update it, or choose another --pdf-engine.")
    return content


def _printed(html: str, browser: str, seconds: float = 180) -> bytes | None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page, pdf = Path(folder, "page.html"), Path(folder, "page.pdf")
        page.write_text(_HEAD + html, encoding="utf-8")
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []  # or it will not start
        files = [f"--user-data-dir={Path(folder, 'profile')}", f"--print-to-pdf={pdf}", page.as_uri()]
        with contextlib.suppress(subprocess.TimeoutExpired, OSError):
            subprocess.run([browser, *_FLAGS, *as_root, *files], capture_output=True, timeout=seconds, check=False)
        content = pdf.read_bytes() if pdf.exists() else b""
        return content if b"%%EOF" in content[-32:] else None
