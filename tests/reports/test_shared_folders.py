"""An output folder that other people and other runs use too."""

import errno
import os
import stat
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import colcalc
from colcalc.cli.commands import app
from colcalc.validation import report
from reports import output_folder
from tests.builders import ROOT, job_sheets, quick_run, write_book

WRITTEN = {"overview.html", "results.json", "summary.xlsx"}
HOLD_THE_FOLDER = """
import pathlib, sys
from reports.output_folder import OutputFolder
with OutputFolder(pathlib.Path(sys.argv[1]), "run", ["summary.xlsx"]).writing() as folder:
    folder.path("summary.xlsx").write_bytes(b"half")
    print("writing", flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def workbook(tmp_path):
    return write_book(tmp_path / "job.xlsx", job_sheets())


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.fixture
def other_run(out):
    command = [sys.executable, "-c", HOLD_THE_FOLDER, out]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "writing\n"
        yield process
        process.kill()


def visible(folder):
    if os.name == "nt":
        return {p.name for p in folder.iterdir() if not p.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN}
    return {p.name for p in folder.iterdir() if not p.name.startswith(".")}


def test_a_second_run_stops_before_any_work(workbook, out, other_run):
    def no_work(done, total):
        pytest.fail("work was done")

    before = set(out.iterdir())
    for start in (
        lambda: quick_run(workbook, out, progress=no_work),
        lambda: colcalc.design(workbook, out, progress=no_work),
        lambda: report.validate(out, progress=no_work),
    ):
        with pytest.raises(colcalc.OutputError, match="Another colcalc run is writing"):
            start()
    result = CliRunner().invoke(app, ["run", str(workbook), "--out", str(out)])
    assert (result.exit_code, "Wait for it to end" in result.output) == (2, True)
    assert set(out.iterdir()) == before


def test_a_second_run_in_the_same_process_stops_too(workbook, out):
    def start_another(done, total):
        with pytest.raises(colcalc.OutputError, match="Another colcalc run is writing"):
            quick_run(workbook, out)

    assert quick_run(workbook, out, progress=start_another).status == "pass"
    assert {path.name for path in out.iterdir()} == {
        ".colcalc-bases.json",
        ".colcalc-kept",
        ".colcalc-run.json",
        *WRITTEN,
    }


def test_a_killed_run_shows_nothing_and_blocks_nobody(workbook, out, other_run):
    other_run.kill()
    other_run.wait()
    assert visible(out) == set()
    assert quick_run(workbook, out).status == "pass"
    assert visible(out) == WRITTEN
    assert not (out / ".colcalc.lock").exists()


@pytest.mark.only_on("posix")
def test_a_colleague_may_take_over_the_lock_file(out, other_run):
    assert stat.S_IMODE((out / ".colcalc.lock").stat().st_mode) == 0o666


def test_a_drive_without_locks_gives_a_warning(workbook, out, monkeypatch):
    def no_locks(lock):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(output_folder.FileLock, "acquire", no_locks)
    assert "has no file locks" in quick_run(workbook, out).warnings[-1]
    assert visible(out) == WRITTEN


def test_no_folder_is_made_owner_only(workbook, out, monkeypatch):
    """Windows gives a folder its parent's permissions unless the mode is 0o700."""
    modes, mkdir = [], os.mkdir

    def recorded(path, mode=0o777):
        if str(path).startswith(str(out)):
            modes.append(mode)
        mkdir(path, mode)

    monkeypatch.setattr(os, "mkdir", recorded)
    quick_run(workbook, out)
    colcalc.new_workbook(out / "new.xlsx")
    assert set(modes) == {0o777}


def test_a_folder_that_denies_writing_is_named_at_the_first_refusal(workbook, out, monkeypatch):
    refusals = []

    def denied(path, mode=0o777):
        refusals.append(path)
        assert len(refusals) <= 2, "it keeps trying"
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "mkdir", denied)
    for write in (lambda: quick_run(workbook, out), lambda: colcalc.new_workbook(out / "new.xlsx")):
        with pytest.raises(colcalc.OutputError, match=r"You may not write in .*out\. Choose another folder"):
            write()
