"""Writing a file or a folder whole or not at all: it is made in a hidden folder, and takes its place in one step."""

import contextlib
import errno
import gc
import os
import re
import secrets
import shutil
import stat
import sys
import traceback
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

from calc.errors import OutputError

_RESERVED = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³])(?= *\.| *$)", re.IGNORECASE)
_NAME_BYTES = 100
STAGING = ".colcalc-part-"


def file_stems(names: Iterable[str]) -> list[str]:
    """A different, harmless file name for each name, on Windows too."""
    stems, taken = [], set()
    for name in names:
        stem = re.sub(r'[<>:"/\\|?*#%\x00-\x1f]', "_", unicodedata.normalize("NFC", name))
        stem = stem.encode(errors="replace")[:_NAME_BYTES].decode(errors="ignore").strip(". ") or "column"
        stem = "_" + stem if _RESERVED.match(stem) else stem
        candidates = (f"{stem} ({n})" if n > 1 else stem for n in count(1))
        stems.append(next(each for each in candidates if each.casefold() not in taken))
        taken.add(stems[-1].casefold())
    return stems


def _explain(error: OSError, path: Path) -> OutputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return OutputError(f"The disk is full, so {path} was not written. Free some space and run again.")
    if isinstance(error, PermissionError):
        return OutputError(f"{path} is locked or read-only. Close it in Excel or the PDF viewer, and run again.")
    return OutputError(f"{path} could not be written: {error.strerror or error}. Check the path.")


@contextlib.contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns the system's errors about `path` into advice."""
    try:
        yield
    except OutputError:
        raise
    except OSError as error:
        raise _explain(error, path) from None


def hide(path: Path) -> None:
    """Hides a file or a folder on Windows, where a leading dot hides nothing."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetFileAttributesW(str(path), stat.FILE_ATTRIBUTE_HIDDEN)


def _close_abandoned_files(error: BaseException | None) -> None:
    """Closes, in silence, the files that a library left open when it met `error`.

    Left to themselves, they would meet the same full disk later, and Python would print a traceback for each.
    """
    hook, sys.unraisablehook = sys.unraisablehook, lambda unraisable: None
    try:
        while error is not None:
            traceback.clear_frames(error.__traceback__)
            error = error.__context__
        gc.collect()
    finally:
        sys.unraisablehook = hook


@contextlib.contextmanager
def staging_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder that has the permissions of `parent`, and is removed afterwards.

    On Windows, tempfile would make it owner-only, which files keep when they are moved out. It would
    also retry almost for ever if `parent` denies writing.
    """
    folder = parent / (STAGING + secrets.token_hex(4))
    try:
        folder.mkdir(parents=True)
    except PermissionError:
        raise OutputError(
            f"You may not write in {parent.absolute()}. Choose another folder, or ask for permission to write there."
        ) from None
    try:
        hide(folder)
        yield folder
    except OSError as error:
        _close_abandoned_files(error)
        raise
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextlib.contextmanager
def whole_file(target: Path) -> Iterator[Path]:
    """Gives a path to write to, which then takes the place of `target` in one step."""
    with explained(target), staging_folder(target.parent) as folder:
        yield folder / "part"
        os.replace(folder / "part", target)


@contextlib.contextmanager
def whole_folder(target: Path) -> Iterator[Path]:
    """Gives a folder to write in, which then becomes `target` in one step. Nothing that is there is replaced."""
    with explained(target), staging_folder(target.parent) as folder:
        (folder / "part").mkdir()
        yield folder / "part"
        if os.path.lexists(target):
            raise OutputError(f"{target} is there already, and is never overwritten.")
        os.rename(folder / "part", target)
