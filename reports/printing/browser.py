"""Printing through Edge, Chrome or Chromium.

Starting a browser takes far longer than printing a sheet, so each process keeps one while it has work for it. We talk
to it by the DevTools protocol, over pipes: no port is opened, and the browser ends when we do. Where an office's policy
forbids that, a browser is started for each sheet.
"""

import atexit
import base64
import contextlib
import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import IO, Any

from calc.errors import OutputError

_FLAGS = (
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--disable-extensions", "--host-resolver-rules=MAP * ~NOTFOUND",
    "--edge-skip-compat-layer-relaunch",
)  # fmt: skip
# Set here, not in a template, so that an office's own pages cannot drop it.
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"
_HEAD = f'<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
_LOADED = """Promise.allSettled([...document.images].map(image => image.decode()))
    .then(() => document.body.offsetHeight).then(() => document.fonts.ready).then(() => 0)"""
_STARTING, _PRINTING, _IDLE = 30, 180, 10  # seconds allowed for each


class _BrowserTimeout(Exception):
    pass


def _command(browser: str, folder: str) -> list[str]:
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []  # it will not start otherwise
    return [browser, *_FLAGS, *as_root, f"--user-data-dir={Path(folder, 'profile')}"]


def _start_with_pipes(command: Sequence[str]) -> tuple["subprocess.Popen[bytes]", IO[bytes], IO[bytes]]:
    (its_input, writing), (reading, its_output) = os.pipe(), os.pipe()
    command, quiet = [*command, "--remote-debugging-pipe"], subprocess.DEVNULL
    with open(its_input, "rb") as asked, open(its_output, "wb") as answered:
        if sys.platform == "win32":
            import msvcrt

            handles = [msvcrt.get_osfhandle(end.fileno()) for end in (asked, answered)]
            for handle in handles:
                os.set_handle_inheritable(handle, True)
            start = subprocess.STARTUPINFO(lpAttributeList={"handle_list": handles})
            command = [*command, f"--remote-debugging-io-pipes={handles[0]},{handles[1]}"]
            process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, startupinfo=start)
        else:  # It reads descriptor 3 and writes 4. In a session of its own, Ctrl-C reaches only us.
            command = ["/bin/sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", *command]
            process = subprocess.Popen(command, stdin=asked, stdout=answered, stderr=quiet, start_new_session=True)
    return process, open(writing, "wb"), open(reading, "rb", buffering=0)


class _Browser:
    """A running browser with one blank page."""

    def __init__(self, browser: str) -> None:
        self.path, self._folder = browser, tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._process, self._asking, answers = _start_with_pipes(_command(browser, self._folder.name))
        self._answers: queue.Queue[bytes] = queue.Queue()
        self._numbers, self._session = count(1), dict[str, str]()
        threading.Thread(target=self._listen, args=(answers,), daemon=True).start()

    def _listen(self, answers: IO[bytes]) -> None:
        parts: list[bytes] = []
        with answers, contextlib.suppress(OSError):
            while chunk := answers.read(1 << 20):
                *ends, rest = chunk.split(b"\0")
                for end in ends:
                    self._answers.put(b"".join([*parts, end]))
                    parts = []
                parts.append(rest)
        self._answers.put(b"")

    def _ask(self, method: str, seconds: float = _PRINTING, **parameters: Any) -> Any:
        number = next(self._numbers)
        try:
            message = {"id": number, "method": method, "params": parameters, **self._session}
            self._asking.write(json.dumps(message).encode() + b"\0")
            self._asking.flush()
            while (answer := json.loads(self._answers.get(timeout=seconds))).get("id") != number:
                pass
            return answer["result"]
        except (OSError, ValueError, KeyError, queue.Empty):
            raise _BrowserTimeout from None

    def print(self, html: str, with_outline: bool) -> bytes:
        if not self._session:
            page = self._ask("Target.createTarget", _STARTING, url="about:blank")
            self._session = self._ask("Target.attachToTarget", _STARTING, targetId=page["targetId"], flatten=True)
        frame = self._ask("Page.getFrameTree")["frameTree"]["frame"]["id"]
        self._ask("Page.setDocumentContent", frameId=frame, html=html)
        self._ask("Runtime.evaluate", expression=_LOADED, awaitPromise=True)
        outline = {"generateTaggedPDF": with_outline, "generateDocumentOutline": with_outline}
        return base64.b64decode(self._ask("Page.printToPDF", preferCSSPageSize=True, **outline)["data"])

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._asking.close()
        try:
            self._process.wait(5)
        except subprocess.TimeoutExpired:
            self._process.kill()
        self._folder.cleanup()


class _Printer:
    """Prints through a browser that it keeps running between sheets, where that is allowed."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._running: _Browser | None = None
        self._idle: threading.Timer | None = None
        self._refusing: set[str] = set()

    def print(self, html: str, browser: str, with_outline: bool) -> bytes:
        with self._lock:
            if self._running and self._running.path != browser:
                self.close()
            is_new = self._running is None
            if browser not in self._refusing:
                try:
                    return self._print_and_stay(_HEAD + html, browser, with_outline)
                except (_BrowserTimeout, OSError):
                    self._refusing |= {browser} if is_new else set()
        return _print_and_end(_HEAD + html, browser)

    def _print_and_stay(self, html: str, browser: str, with_outline: bool) -> bytes:
        if self._idle:
            self._idle.cancel()
        self._running = self._running or _Browser(browser)
        try:
            content = self._running.print(html, with_outline)
        except BaseException:
            self.close()
            raise
        self._idle = threading.Timer(_IDLE, self.close)
        self._idle.daemon = True
        self._idle.start()
        return content

    def close(self) -> None:
        with self._lock:
            if self._running:
                self._running.close()
            self._running = None


def _print_and_end(html: str, browser: str) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page, pdf = Path(folder, "page.html"), Path(folder, "page.pdf")
        page.write_text(html, encoding="utf-8")
        flags = ["--no-pdf-header-footer", "--generate-pdf-document-outline", f"--print-to-pdf={pdf}", page.as_uri()]
        with contextlib.suppress(subprocess.TimeoutExpired):
            subprocess.run([*_command(browser, folder), *flags], capture_output=True, timeout=_PRINTING, check=False)
        if not pdf.exists() or b"%%EOF" not in (content := pdf.read_bytes())[-32:]:
            raise OutputError(f"{browser} did not print the page. Update it, or run with --no-pdf.")
        return content


printer = _Printer()
atexit.register(printer.close)
if sys.platform != "win32":  # a forked process must not speak to its parent's browser
    os.register_at_fork(after_in_child=lambda: _Printer.__init__(printer))
