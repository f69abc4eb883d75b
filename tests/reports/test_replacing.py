"""New outputs in the place of old: when the process is killed, the list is damaged, or a workbook was saved again."""

import errno
import hashlib
import itertools
import json
import os
import shutil
import zipfile

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

import colcalc
from reports.cell_digest import cell_digest
from reports.excel.book import new_book
from reports.output_folder import OutputFolder
from reports.project import TitleBlock
from tests.builders import job_sheets, quick_run, write_book

OLD = {"a.txt": "old a", "sheets/b.txt": "old b", "signed.txt": "old", "stale.txt": "old stale", "same.txt": "same"}
NEW = {"a.txt": "new a", "sheets/b.txt": "new b", "signed.txt": "new", "added.txt": "new added", "same.txt": "same"}
NOTE = "DO NOT USE - colcalc run did not finish.txt"


def publish(out, texts):
    with OutputFolder(out, "run", list(texts)).writing() as folder:
        for name, text in texts.items():
            folder.path(name).write_text(text)
    return folder.warnings


def in_view(out):
    names = (path.relative_to(out).as_posix() for path in out.rglob("*") if path.is_file())
    return {name: (out / name).read_text() for name in names if not name.startswith(".")}


@pytest.fixture
def out(tmp_path):
    publish(tmp_path / "out", OLD)
    (tmp_path / "out/signed.txt").write_text("signed")
    return tmp_path / "out"


@pytest.fixture
def killed(out, monkeypatch):
    """Copies of the folder as a kill would leave it, just before and just after each rename."""
    copies, replace = [], os.replace

    def copy():
        copies.append(out.with_name(f"killed {len(copies)}"))
        shutil.copytree(out, copies[-1], ignore=shutil.ignore_patterns("*.lock"), copy_function=shutil.copyfile)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", lambda source, target: (copy(), replace(source, target), copy()))
        publish(out, NEW)
    assert len(copies) > 10
    return copies


def test_after_a_kill_each_name_has_its_old_file_or_its_new_one_and_a_mixture_says_so(killed):
    before = OLD | {"signed.txt": "signed"}
    for found in map(in_view, killed):
        assert all(found.get(name) in (before.get(name), NEW.get(name)) for name in before | NEW)
        assert "signed" in found.values()
        outputs = {name: text for name, text in found.items() if name in before | NEW}
        assert outputs in (before, NEW) or "Run `colcalc run` again" in found[NOTE]


def test_the_run_after_a_kill_knows_its_own_files(killed):
    later = {"a.txt": "later a", "signed.txt": "later"}
    for folder in killed:
        publish(folder, later)
        found = in_view(folder)
        assert {found.pop(name) for name in list(found) if name.startswith("superseded/")} == {"signed"}
        assert found == later


def test_the_note_of_a_kill_outlasts_a_run_that_fails(killed, monkeypatch):
    folder, replace = next(each for each in killed if (each / NOTE).exists()), os.replace

    def full(source, target):
        if target == folder / "a.txt":
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(source, target)

    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(colcalc.OutputError, match="disk is full"):
        publish(folder, NEW)
    assert NOTE in in_view(folder)


@pytest.mark.parametrize("is_made", [False, True], ids=["before", "after"])
def test_ctrl_c_at_any_rename_leaves_one_whole_set(out, monkeypatch, is_made):
    before, replace = in_view(out), os.replace
    for stop in itertools.count():
        renames = itertools.count()

        def interrupted(source, target, renames=renames, stop=stop):
            is_due = next(renames) == stop
            if is_made or not is_due:
                replace(source, target)
            if is_due:
                raise KeyboardInterrupt

        monkeypatch.setattr(os, "replace", interrupted)
        with pytest.raises(KeyboardInterrupt):
            publish(out, NEW)
        if in_view(out) != before:
            break
    assert stop > 5 and in_view(out) == NEW | {"superseded/signed (superseded 1).txt": "signed"}


def test_what_cannot_be_taken_back_leaves_the_note_and_the_users_file(out, monkeypatch):
    replace = os.replace

    def failing(source, target):
        if target == out / "added.txt" or (source.parent.name, target.name) == ("superseded", "signed.txt"):
            raise OSError(errno.EIO, "The drive has gone")
        replace(source, target)

    monkeypatch.setattr(os, "replace", failing)
    with pytest.raises(colcalc.OutputError):
        publish(out, NEW)
    assert NOTE in in_view(out) and "signed" in in_view(out).values()


def test_a_file_that_windows_will_rename_but_not_replace_is_renewed(out, monkeypatch):
    replace = os.replace

    def as_if_read_only(source, target):
        if target.suffix == ".txt" and target.exists():
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", as_if_read_only)
    publish(out, NEW)
    assert in_view(out) == NEW | {"superseded/signed (superseded 1).txt": "signed"}


@pytest.mark.parametrize("damaged", [b"", b'{\n"a.txt": [\n"3f', bytes(200), b"\xff\xfe", b"[]", b'{"a.txt": 1}'])
def test_a_damaged_list_is_named_and_its_advice_works(out, damaged):
    (out / ".colcalc-run.json").unlink()
    (out / ".colcalc-run.json").write_bytes(damaged)
    before = in_view(out)
    with pytest.raises(colcalc.OutputError, match=r"\.colcalc-run\.json.* is damaged.*Move the earlier results"):
        publish(out, NEW)
    assert in_view(out) == before
    for name in before:
        (out / name).unlink()
    (warning,) = publish(out, NEW)
    assert "was damaged" in warning and publish(out, OLD) == []


def write_table(out, number=1 / 3):
    folder = OutputFolder(out, "run", ["table.xlsx"])
    with folder.writing(), new_book(folder.path("table.xlsx"), TitleBlock()) as book:
        book.table("Columns", ["Column", "Status", "U"], [["<C1> & Ø", "pass", number], [" C2", "", None]])
    return folder.warnings


def rewrite_parts(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in change(parts).items():
            archive.writestr(name, content)


def as_sharepoint(parts):
    core = parts["docProps/core.xml"].replace(b"colcalc", b"The library")
    return parts | {"docProps/core.xml": core, "customXml/item1.xml": b"<p/>", "[trash]/0000.dat": bytes(9)}


def test_a_summary_that_sharepoint_rewrites_is_not_set_aside(tmp_path):
    sheets, out = job_sheets(), tmp_path / "out"
    for load in (2000, 2100, 2200):
        sheets["Loads"][1][2] = load
        assert quick_run(write_book(tmp_path / "job.xlsx", sheets), out).warnings == ()
        rewrite_parts(out / "summary.xlsx", as_sharepoint)
    assert not (out / "superseded").exists()


def setting(cell, name, value):
    return lambda book: setattr(book["Columns"][cell], name, value)


EDITS = {
    "number": setting("C2", "value", 0.333333333333),
    "text": setting("B2", "value", "fail"),
    "cleared": setting("C2", "value", None),
    "added": setting("XFD9999", "value", 0),
    "formula": setting("C3", "value", "=C2"),
    "note": setting("A2", "comment", Comment("Check this", "AB")),
    "fill": setting("C2", "fill", PatternFill("solid", fgColor="FFFF00")),
    "struck": setting("A2", "font", Font(strike=True)),
    "sheet": lambda book: book.create_sheet("Mine"),
}
NOT_EDITS = {
    "title": lambda book: setattr(book.properties, "title", "Ours"),
    "width": lambda book: setattr(book["Columns"].column_dimensions["A"], "width", 50),
}


@pytest.mark.parametrize("change", [*EDITS, *NOT_EDITS])
@pytest.mark.parametrize("is_large", [False, True])
def test_only_a_change_to_the_cells_is_an_edit(change, is_large, tmp_path, monkeypatch):
    if is_large:
        monkeypatch.setattr("reports.output_folder._WORTH_COPYING", 0)
    write_table(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "table.xlsx")
    (EDITS | NOT_EDITS)[change](book)
    book.save(tmp_path / "table.xlsx")
    assert bool(write_table(tmp_path, 0.5)) == (tmp_path / "superseded").exists() == (change in EDITS)
    assert len(list(tmp_path.glob(".colcalc-run-original-*"))) == is_large


def test_a_large_workbook_whose_copy_is_lost_is_kept_on_any_change(tmp_path, monkeypatch):
    monkeypatch.setattr("reports.output_folder._WORTH_COPYING", 0)
    write_table(tmp_path)
    next(tmp_path.glob(".colcalc-run-original-*")).unlink()
    rewrite_parts(tmp_path / "table.xlsx", as_sharepoint)
    assert "was changed" in write_table(tmp_path, 0.5)[0]


@pytest.mark.parametrize("part", ["_xmlsignatures/sig1.xml", "xl/media/image1.png"])
def test_a_signed_workbook_is_kept(part, tmp_path):
    write_table(tmp_path)
    rewrite_parts(tmp_path / "table.xlsx", lambda parts: parts | {part: b"signature"})
    assert "was changed" in write_table(tmp_path)[0]


def test_a_cell_in_a_form_that_is_not_known_is_never_overlooked(tmp_path):
    write_table(tmp_path)
    sheet, cell = "xl/worksheets/sheet1.xml", b"<c><v>7</v></c></row>"
    rewrite_parts(tmp_path / "table.xlsx", lambda parts: parts | {sheet: parts[sheet].replace(b"</row>", cell)})
    assert cell_digest(tmp_path / "table.xlsx") is None


@pytest.mark.parametrize(
    ("is_rewritten", "number", "is_kept"), [(False, 0.5, False), (True, 1 / 3, False), (True, 0.5, True)]
)
def test_the_list_of_an_earlier_release_has_only_the_hash_of_the_bytes(is_rewritten, number, is_kept, tmp_path):
    write_table(tmp_path)
    table, record = tmp_path / "table.xlsx", tmp_path / ".colcalc-run.json"
    record.unlink()
    record.write_text(json.dumps({"table.xlsx": [hashlib.sha256(table.read_bytes()).hexdigest()]}))
    if is_rewritten:
        rewrite_parts(table, as_sharepoint)
    assert bool(write_table(tmp_path, number)) == is_kept
