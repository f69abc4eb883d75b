import gzip
import json
import pickle
import random
import shutil
from dataclasses import make_dataclass, replace

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

import colcalc
from calc.models.load import plain_loads
from calc.plain import Inputs
from codes.register import design_code
from colcalc import project
from colcalc.cli import commands
from colcalc.jobs import tasks
from colcalc.jobs.cache import columns, program
from colcalc.jobs.digests import fingerprint
from tests.builders import EXAMPLES, column, job_sheets, load, quick_run, write_book


@pytest.fixture(autouse=True)
def html_sheets(monkeypatch):
    monkeypatch.setattr("colcalc.jobs.plan.choose_engine", lambda *wanted: ("html", None))


def run(tmp_path, sheets, out="out", **options):
    return quick_run(write_book(tmp_path / "job.xlsx", sheets), tmp_path / out, **{"pdf": True} | options)


def written(job):
    def content(path):
        if path.suffix == ".xlsx":
            return [list(sheet.values) for sheet in openpyxl.load_workbook(path)]
        return path.read_bytes()

    return {path.name: content(path) for path in (*job.files, job.overview)}


def edit(sheets, options, dice):
    row, case = dice.choice(sheets["Columns"][1:]), dice.choice(sheets["Loads"][1:])

    def cell(cells, place, values):
        cells[place] = dice.choice(values)

    def setting(name, values):
        sheets["Project"] = [each for each in sheets["Project"] if each[0] != name] + [[name, dice.choice(values)]]

    def add():
        name = f"N{dice.randrange(10**6)}"
        sheets["Columns"].insert(1, [name, *row[1:]])
        sheets["Loads"].insert(1, [name, *case[1:]])

    def remove():
        for sheet in ("Columns", "Loads") if len(sheets["Columns"]) > 3 else ():
            sheets[sheet] = [each for each in sheets[sheet] if each[0] != row[0]]

    dice.choice(
        [
            lambda: cell(row, 6, [20, 25, 32, "twenty"]),
            lambda: cell(row, 11, [1.5, 4, 9]),
            lambda: cell(row, 9, [30, 35, 35.000001]),
            lambda: cell(case, dice.randrange(2, 7), [None, 40, 2000.0001, 900]),
            lambda: cell(case, 1, ["ULS1", "Wind"]),
            lambda: setting("Code", ["ACI 318-14", "ACI 318-19", "EN 1992-1-1:2004"]),
            lambda: setting(*dice.choice([("Revision", "AB"), ("Units", ["SI", "US"]), ("Tie spacing", ["0.1 m"])])),
            lambda: setting("Axial sign", ["compression positive", "compression negative"]),
            lambda: options.update(methods=dice.choice(["none", "all", "nonlinear"]), pdf=dice.random() < 0.7),
            add,
            remove,
        ]
    )()


@pytest.mark.parametrize("seed", range(2))
def test_after_any_edit_every_file_is_that_of_a_fresh_run(seed, tmp_path):
    dice, sheets, options, reused = random.Random(seed), job_sheets(), {"pdf": True}, 0
    run(tmp_path, sheets)
    for _ in range(9):
        edit(sheets, options, dice)
        again = run(tmp_path, sheets, **options)
        fresh = quick_run(tmp_path / "job.xlsx", tmp_path / "fresh", fresh=True, **options)
        assert written(again) == written(fresh) and not fresh.reused
        reused += len(again.reused)
    assert reused >= 3


@pytest.mark.parametrize("name", ["special_frame", "eurocode", "building"])
def test_a_kept_result_is_whole(name, tmp_path):
    """The sheets are worked again from it, so they show anything that it lacks."""
    first, again = (colcalc.run(EXAMPLES / f"{name}.xlsx", tmp_path, pdf=False, jobs=1) for _ in range(2))
    assert len(again.reused) == len(first)
    for a, b in zip(first, again, strict=True):
        assert (a.to_dict(), a.ties, a.cases, a.to_html()) == (b.to_dict(), b.ties, b.cases, b.to_html())


def test_only_the_edited_column_is_worked_and_the_others_sheets_are_not_touched(tmp_path, monkeypatch):
    sheets, sheet = job_sheets(), tmp_path / "out/sheets/C2.html"
    first = run(tmp_path, sheets)
    before, job_before = sheet.stat(), colcalc.read_results(tmp_path / "out/results.json")["fingerprint"]
    checked, check = [], tasks.check_column
    monkeypatch.setattr(tasks, "check_column", lambda *given: checked.append(given[1].name) or check(*given))
    sheets["Columns"][1][6] = 32
    counted = []
    second = run(tmp_path, sheets, progress=lambda *count: counted.append(count))
    assert (checked, second.reused, counted) == (["C1"], ("C2",), [(1, 2), (2, 2)])
    assert (sheet.stat().st_ino, sheet.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    assert first["C2"].fingerprint == second["C2"].fingerprint and first["C1"].fingerprint != second["C1"].fingerprint
    job_now, front = (
        colcalc.read_results(tmp_path / "out/results.json")["fingerprint"],
        second.files[0].read_text("utf-8"),
    )
    assert job_now != job_before and job_now in front and second["C2"].fingerprint in front
    assert job_now not in sheet.read_text("utf-8") and second["C2"].fingerprint in sheet.read_text("utf-8")


def test_a_refused_column_does_not_bear_the_fingerprint_of_its_old_pass(tmp_path):
    sheets = job_sheets()
    passed = run(tmp_path, sheets)["C1"]
    sheets["Columns"].append(["C1", "rectangle", 250, *sheets["Columns"][1][3:]])
    refused = run(tmp_path, sheets)["C1"]
    assert (passed.status, refused.status) == ("pass", "not checked") and passed.fingerprint != refused.fingerprint


def test_a_fingerprint_ignores_the_rows_that_exported_loads_stand_in(tmp_path):
    lines = (EXAMPLES / "etabs_forces.csv").read_text("utf-8").splitlines()
    (tmp_path / "moved.csv").write_text("\n".join([*lines[:3], ",", *lines[3:]]), "utf-8")
    shutil.copy(EXAMPLES / "etabs_forces.csv", tmp_path / "forces.csv")
    a, b = (quick_run(EXAMPLES / "etabs_job.xlsx", loads=tmp_path / name)[0] for name in ("forces.csv", "moved.csv"))
    assert a.fingerprint == b.fingerprint and a.cases[0].source != b.cases[0].source


def test_another_program_or_template_is_not_reused(tmp_path, monkeypatch):
    office = tmp_path / "office"
    office.mkdir()
    for colour in ("red", "teal"):
        (office / "office.css").write_text(f"h1 {{ color: {colour} }}")
        job = run(tmp_path, job_sheets(), templates=office)
        assert not job.reused and colour in job.files[3].read_text("utf-8")
    monkeypatch.setattr(columns, "program", lambda: "a later release")
    assert not run(tmp_path, job_sheets(), pdf=False).reused


def test_a_sheet_keeps_its_day_unless_the_job_gives_a_date(tmp_path, monkeypatch):
    class Tomorrow(project.datetime.date):
        today = classmethod(lambda cls: cls(2099, 1, 1))

    sheets = job_sheets()
    run(tmp_path, sheets)
    with monkeypatch.context() as patch:
        patch.setattr(project, "datetime", type("datetime", (), {"date": Tomorrow}))
        job = run(tmp_path, sheets)
    assert len(job.reused) == 2 and "2099-01-01" in job.files[0].read_text("utf-8")
    sheets["Project"].append(["Date", "2031-05-06"])
    assert "2031-05-06" in run(tmp_path, sheets).files[3].read_text("utf-8")


def test_a_partial_run_or_a_passing_fault_loses_nothing(tmp_path):
    sheets = job_sheets()
    run(tmp_path, sheets)
    assert run(tmp_path, sheets, only="C1", pdf=False).changes == ()
    for typo in "ABCD":
        assert run(tmp_path, sheets | {"Project": [["Code", typo]]}).status == "not checked"
    assert run(tmp_path, sheets).reused == ("C1", "C2")


def test_the_store_does_not_grow_without_end(tmp_path):
    sheets = job_sheets()
    for length in range(2, 10):
        sheets["Columns"][1][11] = length
        job = run(tmp_path, sheets, pdf=False)
    assert job.reused == ("C2",) and len(list((tmp_path / "out/.colcalc-kept").glob("*.check"))) == 6


class Trap:
    def __reduce__(self):
        return pytest.fail, ("A pickle was loaded.",)


def repacked(path, body):
    return gzip.compress(path.name.encode() + b"\n" + body)


DAMAGE = {
    "empty": lambda path, other: b"",
    "cut": lambda path, other: path.read_bytes()[:-9],
    "a bit": lambda path, other: bytes(b ^ (n == 60) for n, b in enumerate(path.read_bytes())),
    "another's": lambda path, other: other,
    "pickle": lambda path, other: repacked(path, pickle.dumps(Trap())) if path.suffix != ".sheet" else b"",
    "foreign": lambda path, other: repacked(path, b'[["Path", {}], ""]') if path.suffix != ".sheet" else b"",
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_what_is_damaged_is_worked_again(damage, tmp_path):
    book = write_book(tmp_path / "job.xlsx", job_sheets())
    before = written(quick_run(book, tmp_path / "out", pdf=True))
    entries = sorted((tmp_path / "out/.colcalc-kept").iterdir(), key=lambda path: path.suffix)
    contents = [path.read_bytes() for path in entries]
    for number, path in enumerate(entries):
        path.write_bytes(DAMAGE[damage](path, contents[number - 1]))
    again = quick_run(book, tmp_path / "out", pdf=True)
    assert written(again) == before and (again.reused, again.changes) == ((), None)


def test_a_mishap_is_not_kept(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "check_column", lambda *given: 1 / 0)
        assert run(tmp_path, job_sheets()).status == "not checked"
    assert run(tmp_path, job_sheets()).status == "pass"


def test_the_run_says_what_changed(tmp_path):
    sheets = job_sheets()
    for name in ("C3", "C4"):
        sheets["Columns"].append([name, *sheets["Columns"][1][1:]])
        sheets["Loads"].append([name, *sheets["Loads"][1][1:]])
    assert run(tmp_path, sheets).changes is None
    # Twice the load on the same ray: twice the utilisation of 0.6652. And half that of 0.7672.
    sheets["Loads"][1][2:], sheets["Loads"][3][2:] = [4000, 500, 500, 240, 240], [-400, 100, 100, 50, 50]
    sheets["Columns"][4][0] = sheets["Loads"][5][0] = "C5"
    book = write_book(tmp_path / "job.xlsx", sheets)
    said = (
        CliRunner().invoke(commands.app, ["run", str(book), "--out", str(tmp_path / "out"), "--methods", "none"]).output
    )
    lines = [line for line in said.splitlines() if line.startswith(("Changed", "Reused"))]
    assert lines == [
        "Changed: C1: pass to fail (axial force and bending 0.665 to 1.330)",
        "Changed: C5: new, pass",
        "Changed: C4: gone",
        "Changed: C2: axial force and bending 0.767 to 0.384",
        "Reused 1 of 4 columns.",
    ]
    assert json.loads((tmp_path / "out/results.json").read_text())["columns"][0]["status"] == "fail"


def test_a_users_own_overview_is_left_alone(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/overview.html").write_text("mine")
    job = run(tmp_path, job_sheets())
    assert (tmp_path / "out/overview.html").read_text() == "mine" and "left alone" in job.warnings[0]
    assert job.status == "pass" and job.overview is None


def test_nothing_is_kept_once_the_program_has_changed_under_a_running_process(tmp_path, monkeypatch):
    source = tmp_path / "strength.py"
    source.write_text("PHI = 0.65")
    monkeypatch.setattr(program, "_own_files", lambda: [source])
    monkeypatch.setattr(program, "_AS_LOADED", program._stamps())
    workbook = write_book(tmp_path / "job.xlsx", job_sheets())
    quick_run(workbook, tmp_path / "before")
    source.write_text("PHI = 0.25 ")
    quick_run(workbook, tmp_path / "after")
    assert [any((tmp_path / out).rglob("*.check")) for out in ("before", "after")] == [True, False]


def test_a_fingerprint_is_of_the_meaning():
    def of(methods="none", **options):
        return colcalc.check(column(length=2000), load(1000), methods=methods, **options).fingerprint

    assert of() == of(torsion_from="equilibrium")
    assert len({of(), of(methods="okada"), of(torsion_from="compatibility")}) == 3


def test_a_new_input_that_is_left_blank_changes_no_fingerprint():
    code, data, loads = design_code(), column(length=2000).plain(), plain_loads([load(1000)])
    wider = make_dataclass("Wider", [("added", float, 0.0)], bases=(type(data),), frozen=True, eq=False)
    later = wider(**vars(data) | {"inputs": Inputs({**data.inputs.blank, "also_added": None})})
    more_loads = make_dataclass("Loads", [("added", np.ndarray)], bases=(type(loads),), frozen=True, eq=False)
    blank = more_loads(**vars(loads), added=np.full(1, np.nan))
    assert fingerprint(code, later, blank) == fingerprint(code, data, loads)
    assert fingerprint(code, replace(later, added=1.0), loads) != fingerprint(code, data, loads)
    filled = replace(later, inputs=later.inputs.changed(also_added=0.0))
    assert fingerprint(code, filled, loads) != fingerprint(code, data, loads)
