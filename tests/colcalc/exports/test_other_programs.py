import numpy as np
import pytest

import colcalc
from colcalc.workbook.read.job import read_job
from tests.builders import quick_run, said, write_book
from tests.colcalc.exports.layouts import columns_sheet, etabs, piece, row, run_model, table, written

STAAD = ["Beam", "L/C", "Node", "Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm"]
ENDS = [[8, "101 ULS", 11, 700, 150, -20, 2, 25, 240], [None, None, 12, -690, -150, 20, -2, 35, 210]]
ELL = {
    "Outlines": [
        ["Shape", "x [mm]", "y [mm]"],
        *(["L", x, y] for x, y in ((0, 0), (600, 0), (600, 300), (300, 300), (300, 600), (0, 600))),
    ],
    "Bars": [
        ["Shape", "x [mm]", "y [mm]", "Bar [mm]"],
        *(["L", x, y, 25] for x, y in ((60, 60), (540, 60), (540, 240), (240, 540), (60, 540))),
    ],
}
AN_ELL = {"Column": "8", "Shape": "L", "fc [MPa]": 30, "fy [MPa]": 420, "Length [m]": 3}


def loads_of(tmp_path, sheet, own=None, **sheets):
    workbook = write_book(tmp_path / "job.xlsx", {"Columns": columns_sheet([own or row("8", length=3)])} | sheets)
    return read_job(workbook, write_book(tmp_path / "forces.xlsx", {"F": sheet})).columns[0].loads


def test_staads_signs_flip_at_the_far_node_and_its_mx_is_torsion(tmp_path):
    loads = loads_of(tmp_path, [STAAD, *ENDS])
    assert (loads.P[0], loads.other_P[0], loads.torque[0]) == (700e3, 690e3, 2e6)
    assert loads.end_moments[..., 0] / 1e6 == pytest.approx(np.array([[-240, 210], [25, -35]]))
    assert loads.shears[:, 0] / 1e3 == pytest.approx([20, 150])
    assert np.isnan(loads.mid_moments).all()


def test_staads_length_is_the_sum_of_its_end_moments_over_its_shear(tmp_path):
    forces = write_book(tmp_path / "forces.xlsx", {"F": [STAAD, *ENDS]})
    assert written(colcalc.new_workbook(tmp_path / "job.xlsx", members_from=forces))[0]["Length [m]"] == 3


def test_a_side_load_that_staads_ends_only_hint_at(tmp_path):
    pinned = [[None, "102 ULS", 11, 700, 40, 0, 0, 0, 0], [None, None, 12, -700, 20, 0, 0, 0, 0]]
    # 60 kN at 1 m of the 3 m span.
    assert loads_of(tmp_path, [STAAD, *ENDS, *pinned]).mid_moments[0, 1] == pytest.approx(40e6)
    result = run_model(tmp_path, [row("8")], {"F": [STAAD, [8, *pinned[0][1:]], pinned[1]]})["8"]
    assert "its length cannot be told" in said(result)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([STAAD, ENDS[0]], "one row for each node"),
        ([STAAD, *ENDS, [None, "102 ULS", *ENDS[1][2:]], [None, None, *ENDS[0][2:]]], "one row for each node"),
        ([STAAD, ENDS[0], ENDS[1][:-1]], "'Mz' is needed"),
        ([[header.split()[0] for header in STAAD], *ENDS], "No unit is given"),
        ([STAAD, [8, "1 DEAD LOAD", *ENDS[0][2:]], ENDS[1]], "no load combination"),
    ],
)
def test_a_staad_table_that_is_not_whole(rows, message, tmp_path):
    assert message in said(run_model(tmp_path, [row("8")], {"F": rows})["8"])


def test_a_staad_column_cut_at_a_node(tmp_path):
    upper = [[9, "101 ULS", 12, 690, 150, -20, 2, -35, -210], [None, None, 13, -680, -150, 20, -2, 95, 660]]
    assert "8 + 9 may be one column" in said(
        run_model(tmp_path, [row("8", length=3)], {"F": [STAAD, *ENDS, *upper]})["8"]
    )


DESIGN = table(
    "Design Forces - Columns",
    "Story|Column|UniqueName|Combo|Station:m|P:kN|V2:kN|V3:kN|T:kN-m|M2:kN-m|M3:kN-m",
    *(
        ("L1", "8", 7, combo, *each)
        for combo in ("U1-1", "U1-2")
        for each in ((0, -900, 0, 0, 0, 10, 80), (3, -890, 0, 0, 0, -10, -60))
    ),
)


def test_etabs_design_forces(tmp_path):
    loads = loads_of(tmp_path, DESIGN)
    assert (loads.names.tolist(), loads.P[0]) == (["U1-1", "U1-2"], 900e3)
    assert loads.end_moments[..., 0] / 1e6 == pytest.approx(np.array([[80, -60], [10, -10]]))
    assert [len(run_model(tmp_path, [row("8")], {"F": DESIGN}, cases=name)["8"].cases) for name in ("U1", "U1-2")] == [
        2,
        1,
    ]


@pytest.mark.parametrize(
    ("sheet", "signs"),
    [
        ([STAAD, *ENDS], {(-1, 1), (-1, -1)}),
        (DESIGN, {(1, 1), (1, -1), (-1, 1), (-1, -1)}),
        (etabs(*piece("L1/8", "U", 9, (1, 1), (1, 1))), {(1, 1), (1, -1)}),  # the view is not stated
    ],
)
def test_an_unconfirmed_sign_is_checked_both_ways_where_it_matters(sheet, signs, tmp_path):
    assert set(map(tuple, np.sign(loads_of(tmp_path, sheet, AN_ELL, **ELL).end_moments[:, 0].T))) == signs


@pytest.mark.parametrize(
    ("name", "headers", "advice"),
    [
        ("Pier Forces", "Story|Pier|Output Case|Location|P|M2|M3", "ETABS's pier forces"),
        ("Sum", "Story|Label|Station|PMMRatio|PMMCombo", "concrete design summary"),
        ("Env", "Story|Label|P|M Major|M Minor|PMM Combo|PMM Ratio or Rebar %", "concrete design summary"),
        ("Sheet1", "Member/Node/Case|FX (kN)|MX (kNm)|MY (kNm)|MZ (kNm)", "Its MX is torsion"),
        ("Sheet1", "Barra/Nó/Caso|FX (kN)|MX (kNm)|MY (kNm)|MZ (kNm)", "Robot"),
        ("ULS1", "Elem|Load|Part|Axial|Torsion|Moment-y|Moment-z", "midas"),
        ("CO1 - 4.1 Members - Internal F", "Member|Node|Location|N", "RFEM"),
        ("ResultInternalForce1D", "Result on|Member|Load case|N [kN]|Mx [kNm]|My [kNm]|Mz [kNm]", "Its Mx is torsion"),
    ],
)
@pytest.mark.parametrize("alone", [True, False])
def test_other_tables_are_named_with_their_own_advice(name, headers, advice, alone, tmp_path):
    sheets = {name: [headers.split("|"), [1] * len(headers.split("|"))]} | ({} if alone else {"Notes": [["x"]]})
    job = run_model(tmp_path, [row("1")], sheets)
    assert (job["1"].status, len(job.faults)) == ("not checked", 1)
    assert advice in job.faults[0]


@pytest.mark.parametrize(("name", "advice"), [("a.edb", "Export the model"), ("a.anl", "Beam End Forces")])
def test_a_model_file_is_named(name, advice, tmp_path):
    (tmp_path / name).write_text('UNITS "KN" "M"')
    with pytest.raises(colcalc.InputError, match=advice):
        colcalc.new_workbook(tmp_path / "job.xlsx", members_from=tmp_path / name)


@pytest.mark.parametrize(
    ("sign", "status"), [(None, "not checked"), ("compression negative", "fail"), ("compression positive", "pass")]
)
def test_a_file_of_loads_that_may_have_kept_its_programs_sign(sign, status, tmp_path):
    (tmp_path / "loads.csv").write_text("Column,Case,P [kN],Mx [kNm]\nK,U1,-650,25\nK,Uplift,30,10\n")
    sheets = {"Columns": columns_sheet([row(b=300, h=300, length=7)]), "Project": [["Axial sign", sign]]}
    result = quick_run(write_book(tmp_path / "job.xlsx", sheets), loads=tmp_path / "loads.csv")["K"]
    assert result.status == status
    assert ("its sign is in doubt" in said(result)) == (sign is None)
