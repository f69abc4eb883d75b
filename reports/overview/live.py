"""How a watch speaks to its open overview. A page on the disk may read no file, but it may load one as a script."""

import contextlib
import json
import os
import threading
import time
from pathlib import Path

LIVE_STATUS = ".colcalc-live.js"
_RENEWAL = 2.0  # seconds


class LiveStatus:
    """The file by which a watch tells its open overview of a run.

    A page of another edition than the one posted loads itself again. The watch may be killed before it can remove the
    file, so the page believes only a fresh one. The file also lists the sheets that are there to be opened.
    """

    def __init__(self, folder: Path) -> None:
        self._path, self._news = folder / LIVE_STATUS, dict[str, object]()
        self._lock, self._closed = threading.RLock(), threading.Event()
        threading.Thread(target=self._keep_fresh, daemon=True).start()

    def post(self, message: str, edition: str = "", is_stale: bool = False) -> None:
        with self._lock:
            self._news |= {"message": message[:600], "isStale": is_stale} | ({"edition": edition} if edition else {})
            self._write()

    def _keep_fresh(self) -> None:
        while not self._closed.wait(_RENEWAL):
            self._write()

    def _write(self) -> None:
        """Writes the file. Windows refuses while the browser is reading it, and then the next renewal serves."""
        part = self._path.with_suffix(".part")
        with self._lock, contextlib.suppress(OSError):
            if self._news and not self._closed.is_set():
                sheets = [f"sheets/{path.name}" for path in self._path.parent.glob("sheets/*")]
                news = self._news | {"at": time.time(), "sheets": sheets}
                part.write_text(f"hear({json.dumps(news)});", encoding="ascii")
                os.replace(part, self._path)

    def close(self) -> None:
        with self._lock, contextlib.suppress(OSError):
            self._closed.set()
            self._path.unlink()
