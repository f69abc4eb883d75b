"""Writing outputs whole or not at all, without touching any file that is not ours.

Files are made in a hidden folder and moved into place together. A list of what was written, with
each file's hash, lets the next run tell our stale files from the user's own.
"""

import contextlib
import errno
import hashlib
import json
import os
import re
import secrets
import shutil
import stat
import sys
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from calc.errors import OutputError

_RESERVED = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³])(?= *\.| *$)", re.IGNORECASE)
_NAME_BYTES = 100
_STAGING = ".colcalc-part-"
_ABANDONED = 24 * 3600  # seconds after which a killed run's folder is cleared away
_LOCK = ".colcalc.lock"
_DRIVE_HAS_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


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
def _explained(path: Path) -> Iterator[None]:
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


@contextlib.contextmanager
def staging_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder that has the permissions of `parent`, and is removed afterwards.

    On Windows, tempfile would make it owner-only, which files keep when they are moved out. It would
    also retry almost for ever if `parent` denies writing.
    """
    folder = parent / (_STAGING + secrets.token_hex(4))
    try:
        folder.mkdir(parents=True)
    except PermissionError:
        raise OutputError(
            f"You may not write in {parent.absolute()}. Choose another folder, or ask for permission to write there."
        ) from None
    try:
        hide(folder)
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextlib.contextmanager
def whole_file(target: Path) -> Iterator[Path]:
    """Gives a path to write to, which then takes the place of `target` in one step."""
    with _explained(target), staging_folder(target.parent) as folder:
        yield folder / "part"
        os.replace(folder / "part", target)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class OutputFolder:
    """The files that one command writes to a folder. `inputs` are never moved or replaced.

    With `passes_by_locked`, a file that is open elsewhere stays as it is and is listed in `locked`; the rest go on.
    """

    def __init__(
        self,
        folder: Path,
        command: str,
        names: Sequence[str],
        inputs: Iterable[Path] = (),
        passes_by_locked: bool = False,
    ) -> None:
        self.folder, self.names = folder, list(names)
        self.warnings: list[str] = []
        self.locked: list[Path] = []
        self._inputs, self._passes_by_locked = {path.resolve() for path in inputs}, passes_by_locked
        self._record = folder / f".colcalc-{command}.json"
        self._staging = folder
        self._published: dict[str, str] = {}  # by this command already, with their hashes

    def add_if_free(self, name: str) -> None:
        """Adds an output that the command can do without, unless a file that is not ours has its name."""
        if os.path.lexists(self.folder / name) and name not in self._earlier():
            self.warnings.append(f"{self.folder / name} is not colcalc's, so it is left alone. Move it to get ours.")
        else:
            self.names.append(name)

    def latest(self, name: str) -> Path:
        """Where `name` is, once it has been written."""
        return self.path(name) if self.path(name).exists() else self.folder / name

    def path(self, name: str) -> Path:
        """Where to write `name` for now."""
        path = self._staging / "new" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    @contextlib.contextmanager
    def writing(self) -> Iterator["OutputFolder"]:
        with _explained(self.folder), staging_folder(self.folder) as self._staging, self._locked():
            self._refuse_to_overwrite(self._earlier())
            for old in self.folder.glob(_STAGING + "*"):
                with contextlib.suppress(FileNotFoundError):  # a run that was turned away has just removed its own
                    if old != self._staging and time.time() - old.stat().st_mtime > _ABANDONED:
                        shutil.rmtree(old, ignore_errors=True)
            yield self
            self.publish(self.names)

    @contextlib.contextmanager
    def _locked(self) -> Iterator[None]:
        """Holds the folder's lock.

        One lock serves every command, since `run` may be reading the workbook that `design` replaces.
        """
        path = self.folder / _LOCK
        # The system frees its own lock when a process dies, which a soft lock cannot promise. The mode
        # lets a colleague take over the file that a killed run leaves.
        lock = FileLock(path, blocking=False, fallback_to_soft=False, mode=0o666)
        try:
            lock.acquire()
        except Timeout:
            raise OutputError(
                f"Another colcalc run is writing to {self.folder}. Wait for it to end, or choose another output folder."
            ) from None
        except PermissionError:
            raise OutputError(
                f"You may not write to {path}. Delete it if no run is using the folder, or choose another folder."
            ) from None
        except OSError as error:
            if error.errno not in _DRIVE_HAS_NO_LOCKS:
                raise
            self.warnings.append(f"The drive of {self.folder} has no file locks. Run one job at a time into it.")
        try:
            hide(path)
            yield
        finally:
            # Removed while still held, so never from under the next run. Windows refuses, and there release removes it.
            with contextlib.suppress(OSError):
                path.unlink()
            lock.release()

    def _earlier(self) -> dict[str, list[str]]:
        """Our files from before that are still there, with the hashes they may have."""
        try:
            listed = dict(json.loads(self._record.read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            return {}
        inside = {
            n: h for n, h in listed.items() if not re.search(r"^/|[\\:]", n) and ".." not in PurePosixPath(n).parts
        }
        return {
            n: h
            for n, h in inside.items()
            if (self.folder / n).is_file() and (self.folder / n).resolve() not in self._inputs
        }

    def _refuse_to_overwrite(self, earlier: dict[str, list[str]]) -> None:
        ours = {name.casefold(): self.folder / name for name in earlier}
        for name in self.names:
            target, twin = self.folder / name, ours.get(name.casefold())
            if target.resolve() in self._inputs:
                raise OutputError(f"{target} is an input of this run. Choose another output folder.")
            if (
                os.path.lexists(target)
                and name not in earlier
                and not (twin and target.exists() and target.samefile(twin))
            ):
                raise OutputError(
                    f"{target} is in the way, and colcalc did not write it. Move it, or choose another output folder."
                )

    def _write_record(self, hashes: dict[str, list[str]]) -> None:
        with whole_file(self._record) as part:
            part.write_text(json.dumps(hashes, indent=0), encoding="utf-8")
        hide(self._record)

    def publish(self, names: Sequence[str]) -> None:
        """Makes `names` all that we have in the folder. A file that is the same as before is not touched."""
        earlier, self.locked = self._earlier(), []
        self._refuse_to_overwrite(earlier)
        staged = {name: _digest(self.path(name)) for name in names if self.path(name).exists()}
        new = {name: [staged.get(name) or self._published[name]] for name in names}
        leaving = {}
        for name in (name for name in earlier if name in staged or name not in new):
            with self._moving(self.folder / name):
                found = _digest(self.folder / name)
                if found == staged.get(name):
                    del staged[name]
                else:
                    leaving[name] = found in earlier[name]
        # If the process is killed part-way, this record still owns both generations.
        self._write_record({name: earlier.get(name, []) + new.get(name, []) for name in earlier | new})
        with self._all_or_none() as move:
            for name, is_as_written in leaving.items():
                old = self.folder / name
                with self._moving(old):
                    move(old, aside := self._staging / secrets.token_hex(8) if is_as_written else self._keep_as(old))
                    if not is_as_written:
                        self.warnings.append(
                            f"{old.name} was changed after colcalc wrote it, so it is kept as {aside}."
                        )
            held = {name: hashes for name, hashes in earlier.items() if self.folder / name in self.locked}
            in_the_way = {name.casefold() for name in held}
            for name in (name for name in staged if name.casefold() not in in_the_way):
                with _explained(self.folder / name):
                    move(self.path(name), self.folder / name)
        self._published |= {name: hashes[0] for name, hashes in new.items()}
        self._write_record(new | held)

    @contextlib.contextmanager
    def _moving(self, old: Path) -> Iterator[None]:
        with _explained(old):
            try:
                yield
            except PermissionError:
                if not self._passes_by_locked:
                    raise
                self.locked.append(old)

    @staticmethod
    @contextlib.contextmanager
    def _all_or_none() -> Iterator[Callable[[Path, Path], None]]:
        done = []

        def move(source: Path, target: Path) -> None:
            target.parent.mkdir(parents=True, exist_ok=True)
            os.replace(source, target)
            done.append((source, target))

        try:
            yield move
        except BaseException:
            for source, target in reversed(done):
                with contextlib.suppress(OSError):
                    os.replace(target, source)
            raise

    def _keep_as(self, edited: Path) -> Path:
        names = (self.folder / "superseded" / f"{edited.stem} (superseded {n}){edited.suffix}" for n in count(1))
        return next(name for name in names if not name.exists())
