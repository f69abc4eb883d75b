"""A command's outputs, renewed together, without touching any file that is not ours.

A list of what was written, with each file's hash, lets the next run tell our stale files from the user's own.
"""

import contextlib
import errno
import hashlib
import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from calc.errors import OutputError
from reports.cell_digest import cell_digest
from reports.files import STAGING, explained, hide, staging_folder, whole_file

_WORTH_COPYING = 200_000  # bytes of a workbook, which is then copied far sooner than its cells are hashed
_ABANDONED = 24 * 3600  # seconds after which a killed run's folder is cleared away
_LOCK = ".colcalc.lock"
_UNFINISHED = """colcalc was stopped while it was replacing its files in this folder.
Some may be new and some old, so they may disagree. Do not use them.
Run `colcalc {command}` again. That renews them all, and removes this note.
"""
_DRIVE_HAS_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _cell_hashes(workbook: Path) -> list[str]:
    return [f"cells {cells}"] if (cells := cell_digest(workbook)) else []


class _Moves:
    """Renames that can be taken back. `spare` is a hidden folder on the same drive."""

    def __init__(self, spare: Path) -> None:
        self._spare = spare
        self._begun: list[tuple[Path, Path]] = []

    def move(self, source: Path, target: Path) -> None:
        """Moves a file to a name that is free."""
        target.parent.mkdir(parents=True, exist_ok=True)
        self._begun.append((source, target))
        os.replace(source, target)

    def replace(self, old: Path, new: Path, aside: Path) -> None:
        """Puts `new` in the place of `old` in one step, and keeps the old file as `aside`."""
        copy, times = self._spare / secrets.token_hex(8), old.stat()
        shutil.copyfile(old, copy)
        with contextlib.suppress(OSError):
            os.utime(copy, ns=(times.st_atime_ns, times.st_mtime_ns))
        self.move(copy, aside)
        self._begun[-1] = (old, aside)  # from here on, the way back for the copy is to the old name
        try:
            os.replace(new, old)
        except OSError as error:
            self._begun.pop()
            aside.unlink()
            if not isinstance(error, PermissionError):
                raise
            # Windows may let a file be renamed but not replaced: one that is read-only, or open in some viewers.
            self.move(old, aside)
            self.move(new, old)

    def take_back(self) -> bool:
        """Undoes every rename that it can, and says whether that was all of them."""
        is_whole = True
        for source, target in reversed(self._begun):
            try:
                if os.path.lexists(target):
                    os.replace(target, source)
            except OSError:
                is_whole = False
        return is_whole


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
        self._command, self._staging = command, folder
        self._is_record_damaged = False
        self._published: dict[str, list[str]] = {}  # by this command already, with their hashes

    def add_if_free(self, name: str) -> None:
        """Adds an output that the command can do without, unless a file that is not ours has its name."""
        if os.path.lexists(self.folder / name) and name not in self._earlier():
            self.warnings.append(f"{self.folder / name} is not colcalc's, so it is left alone. Move it to get ours.")
        else:
            self.names.append(name)

    def latest(self, name: str) -> Path:
        """Where `name` is, once it has been written."""
        return self.path(name) if self.path(name).exists() else self.folder / name

    def copy_to(self, other: Path) -> None:
        """Copies every output, once all have been written."""
        for name in self.names:
            (other / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self.latest(name), other / name)

    def path(self, name: str) -> Path:
        """Where to write `name` for now."""
        path = self._staging / "new" / name
        if not path.parent.is_dir():
            path.parent.mkdir(parents=True, exist_ok=True)
        return path

    @contextlib.contextmanager
    def writing(self) -> Iterator["OutputFolder"]:
        with explained(self.folder), staging_folder(self.folder) as self._staging, self._locked():
            self._refuse_to_overwrite(self._earlier())
            if self._is_record_damaged:
                self.warnings.append(
                    f"{self._record}, colcalc's list of its files, was damaged, and is started afresh. "
                    "Remove any earlier results that are still in the folder."
                )
            for old in self.folder.glob(STAGING + "*"):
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

    def _listed(self) -> dict[str, list[str]]:
        """The list of our files. One that is damaged is noted, and lists nothing."""
        try:
            listed = json.loads(self._record.read_text(encoding="utf-8"))
        except (FileNotFoundError, NotADirectoryError):
            listed = {}
        except (OSError, ValueError):
            listed = None
        is_sound = isinstance(listed, dict) and all(isinstance(hashes, list) for hashes in listed.values())
        self._is_record_damaged = not is_sound
        return listed if is_sound else {}

    def _earlier(self) -> dict[str, list[str]]:
        """Our files from before that are still there, with the hashes they may have."""
        listed = self._listed()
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
            if not os.path.lexists(target) or name in earlier or (twin and target.exists() and target.samefile(twin)):
                continue
            if self._is_record_damaged:
                raise OutputError(
                    f"{self._record}, colcalc's list of its files, is damaged, so it cannot tell whether {name} is "
                    f"its own or yours. Move the earlier results out of {self.folder}, or choose another output folder."
                )
            raise OutputError(
                f"{target} is in the way, and colcalc did not write it. Move it, or choose another output folder."
            )

    def _write_record(self, hashes: dict[str, list[str]]) -> None:
        with whole_file(self._record) as part, part.open("w", encoding="utf-8") as file:
            file.write(json.dumps(hashes, indent=0))
            file.flush()
            with contextlib.suppress(OSError):  # not every drive can
                os.fsync(file.fileno())  # or a power cut may leave it empty
        hide(self._record)

    def publish(self, names: Sequence[str]) -> None:
        """Makes `names` all that we have in the folder. A file that is the same as before is not touched."""
        earlier, self.locked = self._earlier(), []
        self._refuse_to_overwrite(earlier)
        staged = {name: _digest(self.path(name)) for name in names if self.path(name).exists()}
        new = {n: self._known_by(self.path(n), staged[n]) if n in staged else self._published[n] for n in names}
        leaving = {}
        for name in (name for name in earlier if name in staged or name not in new):
            with self._moving(old := self.folder / name):
                found = _digest(old)
                if found == staged.get(name):
                    del staged[name]
                    continue
                os.rename(old, old)  # finds a file that is open elsewhere, before any has been touched
                ours = earlier[name] + new.get(name, [])
                leaving[name] = found in ours or self._has_our_cells(old, ours)
        # If the process is killed part-way, this record still owns both generations.
        self._write_record({name: earlier.get(name, []) + new.get(name, []) for name in earlier | new})
        with self._all_or_none() as moves:
            # Stale files go first, since on Windows a new name may differ from one only in its capitals.
            for name in sorted(leaving, key=lambda name: name in staged):
                self._retire(name, leaving[name], self.path(name) if name in staged else None, moves)
            held = {name: hashes for name, hashes in earlier.items() if self.folder / name in self.locked}
            in_the_way = {name.casefold() for name in held}
            for name in (name for name in staged if name not in leaving and name.casefold() not in in_the_way):
                with explained(self.folder / name):
                    moves.move(self.path(name), self.folder / name)
        self._published |= new
        self._write_record(new | held)
        needed = {self._original(each) for n, hashes in (new | held).items() if n.endswith(".xlsx") for each in hashes}
        for copy in set(self.folder.glob(self._original("*").name)) - needed:
            with contextlib.suppress(OSError):
                copy.unlink()

    def _original(self, digest: str) -> Path:
        """Where the copy of a large workbook is kept, as it was written."""
        return self.folder / f".colcalc-{self._command}-original-{re.sub('[^0-9a-f*]', '', str(digest))[:16]}"

    def _known_by(self, path: Path, digest: str) -> list[str]:
        """A new file's hashes. A large workbook is copied, and its cells are hashed only if its bytes change."""
        if path.suffix == ".xlsx" and path.stat().st_size > _WORTH_COPYING:
            with contextlib.suppress(OSError):
                with whole_file(self._original(digest)) as part:
                    shutil.copyfile(path, part)
                hide(self._original(digest))
                return [digest]
        return [digest, *_cell_hashes(path)] if path.suffix == ".xlsx" else [digest]

    def _has_our_cells(self, path: Path, ours: Sequence[str]) -> bool:
        """Whether a file is a workbook of ours with its cells unchanged, as when SharePoint rewrites its properties."""
        cells = _cell_hashes(path) if path.suffix == ".xlsx" else []
        return any(each in ours or any(each in _cell_hashes(self._original(own)) for own in ours) for each in cells)

    def _retire(self, name: str, is_as_written: bool, successor: Path | None, moves: _Moves) -> None:
        """Replaces or removes one of our files. If the user has changed it, it is kept."""
        old = self.folder / name
        aside = self._staging / secrets.token_hex(8) if is_as_written else self._keep_as(old)
        with self._moving(old):
            if successor:
                moves.replace(old, successor, aside)
            else:
                moves.move(old, aside)
            if not is_as_written:
                self.warnings.append(f"{old.name} was changed after colcalc wrote it, so it is kept as {aside}.")

    @contextlib.contextmanager
    def _moving(self, old: Path) -> Iterator[None]:
        with explained(old):
            try:
                yield
            except PermissionError:
                if not self._passes_by_locked:
                    raise
                self.locked.append(old)

    @contextlib.contextmanager
    def _all_or_none(self) -> Iterator[_Moves]:
        """Renames that are taken back on an error. A kill allows no time for that, so a note stands meanwhile."""
        note, moves = self.folder / f"DO NOT USE - colcalc {self._command} did not finish.txt", _Moves(self._staging)
        was_whole = not os.path.lexists(note)
        try:
            if was_whole:
                note.write_text(_UNFINISHED.format(command=self._command), encoding="utf-8")
            yield moves
        except BaseException:
            if moves.take_back() and was_whole:
                with contextlib.suppress(OSError):
                    note.unlink()
            raise
        try:
            note.unlink(missing_ok=True)
        except OSError:
            self.warnings.append(f"{note} could not be removed. The files are whole, so delete it.")

    def _keep_as(self, edited: Path) -> Path:
        names = (self.folder / "superseded" / f"{edited.stem} (superseded {n}){edited.suffix}" for n in count(1))
        return next(name for name in names if not name.exists())
