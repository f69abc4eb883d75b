"""A force table that is cut short, or lacks a row, never turns a fail into a silent pass."""

import numpy as np
import pytest

import colcalc
from tests.builders import quick_run, said, write_book
from tests.colcalc.exports.layouts import columns_sheet, etabs, piece, row, run_model, table
from tests.colcalc.exports.test_force_tables import as_csv

MEMBERS = ("L2/C1", "L1/C1")


def run_text(tmp_path, text, members="L2/C1, L1/C1"):
    (tmp_path / "forces.csv").write_bytes(text.encode())
    workbook = write_book(tmp_path / "job.xlsx", {"Columns": columns_sheet([row(members=members, length=3)])})
    return quick_run(workbook, loads=tmp_path / "forces.csv")


def failing_table(seed):
    """Light loads, but for one row of one member: at its foot, at its head, or under a side load."""
    random = np.random.default_rng(seed)
    cases, rows = [f"U{n}" for n in range(1, 2 + seed % 3)], []
    culprit = (random.choice(MEMBERS), random.choice(cases))
    for member in MEMBERS:
        rows += piece(member, "Modal", 1, (1, 1), length=3, kind="LinModEigen", step="Mode")
        for case in cases:
            moments = (
                [(300, 150, 0), (0, 150, 300), (0, 300, 0)][seed // 3 % 3]
                if (member, case) == culprit
                else (20, 0, -20)
            )
            rows += piece(member, case, int(random.integers(300, 900)), moments, length=3)
    return etabs(*([round(cell, 2) if isinstance(cell, float) else cell for cell in each] for each in rows))


def is_a_silent_pass(tmp_path, text):
    try:
        job = run_text(tmp_path, text)
    except colcalc.InputError:
        return False
    return job.exit_code == 0 and not job[0].warnings


@pytest.mark.parametrize("seed", range(9))
def test_a_table_that_is_cut_anywhere_or_lacks_any_row(seed, tmp_path):
    whole = as_csv(failing_table(seed))
    lines = whole.splitlines(keepends=True)
    assert run_text(tmp_path, whole)[0].status == "fail"
    cuts = np.random.default_rng(seed).integers(len("".join(lines[:3])), len(whole), 6).tolist()
    cuts += [len("".join(lines[:n])) + more for n in range(len(lines) // 2, len(lines) + 1) for more in (0, -3)]
    damaged = [whole[:cut] for cut in cuts] + ["".join(lines[:n] + lines[n + 1 :]) for n in range(3, len(lines))]
    assert [text for text in damaged if is_a_silent_pass(tmp_path, text)] == []


@pytest.mark.parametrize("left", ["L", "L1", "L1,"])
def test_a_table_cut_in_the_first_cell_of_a_row_warns(left, tmp_path):
    whole = as_csv(etabs(*piece("L1/C1", "U1", 500, (9, -9), length=3)))
    assert run_text(tmp_path, whole, "L1/C1")[0].warnings == ()
    assert "may be cut short" in said(run_text(tmp_path, whole + left, "L1/C1")[0])


@pytest.mark.parametrize("kept", [[], piece("L1/C1", "Dead", 900, (9, -9), kind="LinStatic")])
def test_a_listed_member_with_none_of_the_combinations_is_not_checked(kept, tmp_path):
    modes = piece("L1/C1", "Modal", 1, (1, 1), kind="LinModEigen", step="Mode")
    result = run_model(tmp_path, [row(members="*/C1")], [*piece("L2/C1", "U1", 500, (9, -9)), *modes, *kept])[0]
    assert (result.status, "L1/C1 has no rows for U1" in said(result)) == ("not checked", True)


def test_a_member_that_is_built_at_a_later_stage_only_warns(tmp_path):
    rows = [each for member in MEMBERS for each in piece(member, "U1", 500 + 99 * int(member[1]), (9, -9))]
    rows += piece("L1/C1", "Stage", 300, (9, -9), kind="NonStatic")
    result = run_model(tmp_path, [row(members="*/C1")], rows, cases="U1, Stage")[0]
    assert (result.status, "L2/C1 has no rows for Stage" in said(result)) == ("pass", True)


def test_a_column_of_the_model_that_has_no_forces_is_told(tmp_path):
    frames = table("Frame Assignments", "Story|Label|Section Property", ("L2", "C1", "K"), ("L1", "C1", "K"))
    job = run_model(tmp_path, [row(members="*/C1")], {"F": etabs(*piece("L2/C1", "U1", 500, (9, -9))), "A": frames})
    assert "with no forces, so not checked (1): L1/C1" in " ".join(job.warnings)


def test_a_member_with_one_station_has_the_usual_fault(tmp_path):
    text = as_csv(etabs(*piece("L2/C1", "U1", 500, (9, -9), length=3), piece("L1/C1", "U1", 900, (9, -9), length=3)[0]))
    assert "U1 of L1/C1 lacks an end station" in said(run_text(tmp_path, text)[0])
    assert "U1 of L1/C1 lacks an end station" in " ".join(run_text(tmp_path, text, "L2/C1").warnings)
    assert colcalc.new_workbook(tmp_path / "new.xlsx", members_from=tmp_path / "forces.csv").is_file()
