"""Numba's cache of machine code: trouble with it costs only time."""

import builtins
import errno
import os
import sys
import tempfile
from pathlib import Path

import numba
import pytest

from calc import compiled


def doubler():
    """A new function each time, as in a new process."""

    def double(x):
        return 2 * x

    double.__qualname__ = "double"
    return compiled.entry(double)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    compiled._cache_folder.cache_clear()
    yield tmp_path
    monkeypatch.undo()
    compiled._cache_folder.cache_clear()
    numba.config.reload_config()


def compilations(function):
    with numba.core.event.install_recorder("numba:compile") as recorder:
        assert function(21) == 42
    return sum(event.is_start for _, event in recorder.buffer)


def fill_the_disk(folder, monkeypatch):
    real = builtins.open

    def full(path, mode="r", *more, **options):
        if "w" in mode and str(path).startswith(str(folder)):
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(path, mode, *more, **options)

    monkeypatch.setattr(builtins, "open", full)


@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
@pytest.mark.parametrize("damage", [lambda whole: b"", lambda whole: whole[:-20], lambda whole: bytes(len(whole))])
def test_a_damaged_file_is_compiled_again_and_mended(folder, suffix, damage):
    assert compiled.is_first_use() and compilations(doubler()) == 1 and not compiled.is_first_use()
    (path,) = folder.rglob("*" + suffix)
    path.write_bytes(damage(path.read_bytes()))
    assert [compilations(doubler()), compilations(doubler())] == [1, 0]


@pytest.mark.parametrize("is_damaged", [False, True])
def test_on_a_full_disk_it_compiles_once(folder, monkeypatch, is_damaged):
    if is_damaged:
        doubler()(1)
        next(folder.rglob("*.nbi")).write_bytes(b"")
    fill_the_disk(folder, monkeypatch)
    double = doubler()
    assert [compilations(double), compilations(double)] == [1, 0]


def test_a_damaged_file_that_cannot_be_removed_is_done_without(folder, monkeypatch):
    def denied(path, missing_ok=False):
        raise PermissionError(errno.EACCES, "Access is denied")

    doubler()(1)
    next(folder.rglob("*.nbi")).write_bytes(b"")
    monkeypatch.setattr(Path, "unlink", denied)
    double = doubler()
    assert [compilations(double), compilations(double)] == [1, 0]


@pytest.mark.parametrize("has_own_folder", [True, False])
def test_tempfile_never_probes_a_folder_that_denies_writing(folder, monkeypatch, has_own_folder):
    """On Windows it would retry almost for ever, since os.access says there that any folder can be written."""
    opened, temporary = os.open, tempfile.TemporaryFile

    def is_denied(path):
        return not (has_own_folder and Path(path).is_relative_to(folder))

    def guarded(path, flags, *more, **options):
        if flags & os.O_CREAT and is_denied(path):
            raise PermissionError(errno.EACCES, "Access is denied")
        return opened(path, flags, *more, **options)

    def probe(dir):
        if is_denied(dir):
            pytest.fail("tempfile was given a folder that denies writing")
        return temporary(dir=dir)

    monkeypatch.delenv("NUMBA_CACHE_DIR")
    monkeypatch.setenv("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", str(folder))
    monkeypatch.setattr(os, "open", guarded)
    monkeypatch.setattr(tempfile, "TemporaryFile", probe)
    before = numba.config.CACHE_DIR
    double = doubler()
    assert before == numba.config.CACHE_DIR
    assert double(21) == 42
    assert any(folder.glob("colcalc/*/*.nbi")) == has_own_folder


def test_a_fault_in_the_code_is_not_taken_for_the_caches(folder):
    with pytest.raises(numba.TypingError):
        doubler()(None)
