"""ETABS 9's force table, which states no units, and has its bounds in the names of its cases."""

import pytest
from typer.testing import CliRunner

from colcalc import InputError, new_workbook
from colcalc.cli.commands import app
from tests.builders import quick_run, write_book
from tests.colcalc.exports.layouts import columns_sheet, row, written

HEADERS = "Story;Column;Load;Loc;P;V2;V3;T;M2;M3"
ROWS = """L2;C4;U1;0;-50;0.5;0.5;0;1;1
L2;C4;U1;3;-49;0.5;0.5;0;-0.5;-0.5
L2;C4;U5 MAX;0;-5;1;0.5;0;1;3
L2;C4;U5 MAX;3;-4;1;0.5;0;1;3
L2;C4;U5 MIN;0;-40;-2;-0.5;0;-1;-6
L2;C4;U5 MIN;3;-39;-2;-0.5;0;-1;-6
L1;C4;U1;0;-100;0.5;0.5;0;1;1
L1;C4;U1;3;-99;0.5;0.5;0;-0.5;-0.5
L1;C4;U5 MAX;0;-5;1;0.5;0;1;3
L1;C4;U5 MAX;3;-4;1;0.5;0;1;3
L1;C4;U5 MIN;0;-90;-5;-0.5;0;-1;-16
L1;C4;U5 MIN;3;-89;-5;-0.5;0;-1;-16
"""
LATER_HEADERS = "Story;Column;Load Case/Combo;Station;P;V2;V3;T;M2;M3"
IN_TONNES = f"{LATER_HEADERS}\n;;;m;tonf;tonf;tonf;tonf-m;tonf-m;tonf-m"


def forces(tmp_path, headers=HEADERS):
    (path := tmp_path / "forces.csv").write_text(f"{headers}\n{ROWS}")
    return path


def run(tmp_path, headers=HEADERS, units=None):
    sheets = {"Columns": columns_sheet([row("Upper", "L2/C4", 3), row("Lower", "L1/C4", 3)])}
    workbook = write_book(tmp_path / "job.xlsx", sheets | {"Project": [["Model units", units]]})
    return quick_run(workbook, loads=forces(tmp_path, headers))


@pytest.mark.parametrize("headers", [HEADERS, LATER_HEADERS])
@pytest.mark.parametrize("units", ["tonf, m", "tonf-m", "m tonf"])
def test_it_gives_what_a_later_table_gives(tmp_path, headers, units):
    job, later = run(tmp_path, headers, units), run(tmp_path, IN_TONNES)
    assert [each.utilisation for each in job] == [each.utilisation for each in later]
    assert max(case.design.P.m_as("kN") for case in job["Lower"].cases) == pytest.approx(100 * 9.80665)
    assert any("taken as tonf and m, from Model units" in text for text in job["Lower"].assumptions)


@pytest.mark.parametrize("units", [None, "tonf", "ton, m", "kN, kN", "kN, m, C"])
def test_with_no_sound_units_nothing_is_checked(tmp_path, units):
    job = run(tmp_path, units=units)
    assert {each.status for each in job} == {"not checked"}
    assert any("Model units" in fault for fault in job.faults)


def test_a_table_s_own_units_win(tmp_path):
    job = run(tmp_path, IN_TONNES, "kN, m")
    assert job["Lower"].utilisation == run(tmp_path, IN_TONNES)["Lower"].utilisation
    assert any("Model units is not used" in text for text in job.warnings)


def test_new_lists_the_members_and_asks_for_the_units(tmp_path):
    said = CliRunner().invoke(app, ["new", str(tmp_path / "new.xlsx"), "--from", str(forces(tmp_path))]).output
    assert all(words in " ".join(said.split()) for words in ("2 members", "U1, U5", "Model units"))
    assert not any("Length [m]" in each for each in written(tmp_path / "new.xlsx"))


def test_new_remembers_the_units(tmp_path):
    path = new_workbook(tmp_path / "new.xlsx", members_from=forces(tmp_path), model_units="tonf m")
    assert [each["Length [m]"] for each in written(path)] == [3, 3]
    assert not any("Model units" in fault for fault in quick_run(path).faults)
    with pytest.raises(InputError, match="'tonf, m'"):
        new_workbook(tmp_path / "other.xlsx", members_from=forces(tmp_path), model_units="SI")
