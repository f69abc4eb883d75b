"""The table that traces a case. conftest.py holds its sum in every other test of this folder too."""

import pickle
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import colcalc
from calc.inputs.names import Verbatim
from colcalc.jobs.digests import fingerprint
from colcalc.workbook.read.job import read_job
from reports.job_loads import CombinationFactors
from reports.sheet.combinations import matrix_of
from reports.sheet.load_trace import trace_of
from tests.builders import EXAMPLES, column, job_sheets, load, quick_run, verdict, write_book
from tests.colcalc.exports.layouts import columns_sheet, etabs, piece, row, run_model, stations
from tests.colcalc.loading.test_combinations import FACTORS, KINDS, LOADS, book
from tests.colcalc.loading.tracing import assert_traces, unchecked

SPECTRAL = [*KINDS[:3], ["Gust", "spectrum"]]
ELL = {
    "Outlines": [
        ["Shape", "x [mm]", "y [mm]"],
        *(["L", *corner] for corner in [(0, 0), (600, 0), (600, 240), (240, 240), (240, 600), (0, 600)]),
    ],
    "Bars": [
        ["Shape", "x [mm]", "y [mm]", "Bar [mm]"],
        *(["L", *bar, 25] for bar in [(60, 60), (540, 60), (540, 180), (180, 180), (180, 540), (60, 540)]),
    ],
}
AN_ELL = dict.fromkeys(("b [mm]", "h [mm]", "Cover [mm]", "Bar [mm]", "Bars along b", "Bars along h")) | {"Shape": "L"}


def traces(result):
    return dict(zip((case.name for case in result.cases), assert_traces(result._outcome), strict=True))


def test_a_typed_combination_by_hand(tmp_path):
    table = traces(quick_run(book(tmp_path))["K"])["C"]
    assert table.headers == [("Case", ""), ("Factor", ""), ("P", "kN"), ("M_x,bot", "kN·m"), ("M_x,top", "kN·m")]
    assert table.rows == [
        ["G", "1.2", "600", "10", "−20"],
        ["Use", "1", "300", "5", "−10"],
        ["Gust", "−1", "40", "50", "−50"],
        ["Sum", "", "980", "−33", "16"],
    ]


def test_a_spectrum_is_shown_in_the_sense_taken(tmp_path):
    table = traces(quick_run(book(tmp_path, Cases=SPECTRAL))["K"])["C [+P, −Mx]"]
    # The shear is 51 / 3.5 from the others' end moments, and 100 / 3.5 from the spectrum's.
    assert table.rows[2:] == [["Gust", "1", "40", "−50", "−50", "28.57"], ["Sum", "", "1060", "−33", "−84", "43.14"]]


def test_a_case_typed_as_factored_has_no_trace(tmp_path):
    assert assert_traces(quick_run(write_book(tmp_path / "job.xlsx", job_sheets()))["C1"]._outcome) == [None, None]
    assert trace_of(verdict(column(), load(100))._outcome, 0) is None


def test_an_envelope_gives_its_rows_of_the_force_table(tmp_path):
    rows = stations("A", -500, (1, 2, 3)) + stations("U", -800, (10, 20, 30), step="Max")
    rows += stations("U", -900, (-5, -6, -7), step="Min")
    table = traces(run_model(tmp_path, [row(members="C1", length=1.5)], rows)["K"])["U [P max, Mx min, My max]"]
    assert [each[:6] for each in table.rows[2:4]] == [
        ["Story1/C1", "U, Max", "9", "1500", "800", "30"],
        ["Story1/C1", "U, Min", "10", "0", "900", "−5"],
    ]
    assert "model.xlsx" in table.source and "Forces" in table.source


def test_of_many_stations_the_ends_and_the_extremes_are_shown(tmp_path):
    moments = (0, 1, 2, 3, 4, 5, 6, 7, 5, 3, 1, -1, -3)
    table = traces(run_model(tmp_path, [row(members="K")], piece("L1/K", "U", 900, moments))["K"])["U"]
    assert {"4", "11", "16"} <= {each[2] for each in table.rows} and len(table.rows) < 8
    assert "Of 13 rows" in table.note


def test_a_sum_that_is_false_is_never_printed(tmp_path):
    job = read_job(book(tmp_path))
    table = trace_of(unchecked(job.code, replace(job.columns[0].loads, P=job.columns[0].loads.P + 1e3)), 0)
    assert table.rows[-1][:3] == ["As checked", "", "841"] and "not their sum" in table.note


@pytest.mark.parametrize("seed", range(4))
def test_typed_cases_of_every_kind_sum(seed, tmp_path):
    random = np.random.default_rng(seed)
    headers = [f"{name} [kNm]" for name in ("Mx bottom", "Mx top", "My bottom", "My top", "Mx mid", "T")]
    headers += ["Mx sway bottom [kNm]", "Mx sway top [kNm]", "Vx [kN]", "Vy [kN]"]
    loads = [["Column", "Case", "P [kN]", *headers]]
    for _, case, P, *_ in LOADS[1:]:
        loads.append(["K", case, P, *(random.uniform(-50, 50) if random.random() < 0.6 else None for _ in headers)])
    kinds = [*SPECTRAL, ["U", "combination"]]
    result = quick_run(book(tmp_path, Loads=[*loads, ["K", "U", 100]], Cases=kinds))["K"]
    assert [name for name, table in traces(result).items() if table is None] == ["U"]


@pytest.mark.parametrize("has_shears", [True, False])
@pytest.mark.parametrize(
    "own",
    [
        {"Join": "no"} | AN_ELL,
        {"Join": "both", "Length [m]": 7, "View": "from above"} | AN_ELL,
        {"Join": "x", "Length x [m]": 7},
    ],
    ids=["reversed", "joined and turned", "joined one way"],
)
def test_exported_cases_of_every_kind_sum(own, has_shears, tmp_path):
    random, rows = np.random.default_rng(1), []
    cases = [("G", "LinStatic", None), ("Use", "LinMoving", "Max"), ("Use", "LinMoving", "Min")]
    for member in ("L1/K", "L2/K"):
        for case, kind, step in [*cases, ("Gust", "LinRespSpec", "Max"), ("U", "Combination", None)]:
            for each in piece(member, case, 0, (0,) * 4, kind=kind, step=step):
                P, *others = random.uniform(-20, 20, 6).tolist()
                rows.append([*each[:7], P - 200, *(others[:2] if has_shears else [None] * 2), *others[2:]])
    sheets = ELL | {"Combinations": [*FACTORS, ["D", 1, -0.5, 0.3]], "Cases": SPECTRAL}
    result = run_model(tmp_path, [row(members="K") | own], rows, sheets)["K"]
    assert len(result.cases) >= 26, result.messages
    assert all(assert_traces(result._outcome))


@pytest.mark.parametrize("name", ["building", "eurocode", "sway_frame", "special_frame", "is456", "etabs_job"])
def test_the_examples_sum(name):
    job = quick_run(EXAMPLES / f"{name}.xlsx", loads=EXAMPLES / "etabs_forces.csv" if "etabs" in name else None)
    assert all(traces(result) for result in job)


def test_the_example_model_sums(tmp_path):
    job = read_job(colcalc.new_workbook(tmp_path / "job.xlsx", members_from=EXAMPLES / "model.xlsx"))
    assert all(all(assert_traces(unchecked(job.code, each.loads))) for each in job.columns)


def test_a_kept_result_is_traced_and_follows_loads_that_leave_the_sum_alone(tmp_path):
    def run(dead, live):
        loads = [LOADS[0], ["K", "G", dead], ["K", "Use", live]]
        changes = {"Loads": loads, "Combinations": [FACTORS[0][:3], ["A", 1.5, 1.5]]}
        job = quick_run(book(tmp_path, Cases=[KINDS[0], KINDS[1], ["Use", "dead"]], **changes), tmp_path / "out")
        return job.reused, job["K"].fingerprint, [each[2] for each in trace_of(job["K"]._outcome, 0).rows]

    _, mark, _ = run(600, 200)
    assert run(600, 200) == (("K",), mark, ["600", "200", "1200"])
    assert run(500, 300) == ((), mark, ["500", "300", "1200"])


@pytest.mark.parametrize("source", ["typed", "exported"])
def test_the_origins_are_small_and_not_in_the_fingerprint(source, tmp_path):
    factors = [FACTORS[0], *([f"U{n}", 1.2, 1.6, n / 100] for n in range(100))]
    rows = [each for _, case, P, *M in LOADS[1:] for each in piece("L1/K", case, P, M, kind="LinStatic")]
    job = read_job(book(tmp_path, Combinations=factors, Loads=LOADS if source == "typed" else etabs(*rows)))
    (entered,) = job.columns
    bare = replace(entered.loads, origins=())
    assert len(pickle.dumps(entered.loads.origins)) < 0.35 * len(pickle.dumps(bare))
    assert fingerprint(job.code, entered.column, entered.loads) == fingerprint(job.code, entered.column, bare)


def test_the_matrix_is_the_combinations_sheet(tmp_path):
    workbook = book(tmp_path, Cases=SPECTRAL)
    (table,) = matrix_of(read_job(workbook).combinations)
    assert [name for name, _ in table.headers] == FACTORS[0]
    assert table.rows == [["A", "1.4", "", ""], ["B", "1.2", "1.6", ""], ["C", "1.2", "1", "±1"]]
    quick_run(workbook, tmp_path / "out")
    summary = openpyxl.load_workbook(tmp_path / "out/summary.xlsx")
    assert summary.sheetnames[-3:] == ["Chart data", "Combinations", "Foundations"]
    assert list(summary["Combinations"].values)[2:] == [("B", 1.2, 1.6, None), ("C", 1.2, 1, 1)]
    assert "±" in summary["Combinations"]["D4"].number_format


def test_a_job_with_no_combinations_of_its_own_has_no_matrix(tmp_path):
    sheets = {"Columns": columns_sheet([row()]), "Loads": etabs(*piece("L1/K", "U", 900, (0, 10)))}
    assert matrix_of(read_job(write_book(tmp_path / "job.xlsx", sheets)).combinations) == []


def test_a_wide_matrix_is_split_and_loses_no_factor():
    combinations = [CombinationFactors(f"U{n}", {"Dead": 1.2, f"Wind_{n}": -1.5}) for n in range(30)]
    tables = matrix_of(combinations)
    assert len(tables) > 1 and all(table.widths for table in tables)
    cells = [
        (each[0], case, cell)
        for table in tables
        for each in table.rows
        for (case, _), cell in zip(table.headers[1:], each[1:], strict=True)
        if cell
    ]
    assert sorted(cells) == sorted(
        each for n in range(30) for each in ((f"U{n}", "Dead", "1.2"), (f"U{n}", f"Wind_{n}", "−1.5"))
    )


def test_assumptions_that_hold_names_are_marked_and_stay_so_when_kept(tmp_path):
    pieces = [each for name in ("L_1/K", "L_2/K") for each in piece(name, "Wind_X", 90, (6, 6), kind="LinStatic")]
    sheets = {"Combinations": [["Combination", "Wind_X"], ["U", 1.5]]}
    for _ in range(2):
        job = run_model(tmp_path, [row(members="K", length=7)], pieces, sheets, out=tmp_path / "out")
        named = [text for text in job["K"]._outcome.assumptions if "Wind_X" in text or "L_1" in text]
        assert [isinstance(text, Verbatim) for text in named] == [True] * 2
        for output in (job["K"].to_html(), (tmp_path / "out/results.json").read_text("utf-8")):
            assert "By their names, Wind_X is wind." in output and "L_1/K + L_2/K is one column" in output
            assert not any(wrong in output for wrong in ("WindX", "Wind<sub>", "L1/K", "L<sub>1"))
    assert job.reused == ("K",)
