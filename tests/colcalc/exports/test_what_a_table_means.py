"""Tables whose plain reading gives a wrong answer. Each is compared with the same forces, typed."""

import subprocess
import sys

import pytest

from colcalc.workbook.read.job import read_job
from colcalc.workbook.write.new_workbook import start_job
from tests.builders import ELL, ELL_BARS, caged, column, drawn, load, quick_run, said, verdict, write_book
from tests.colcalc.exports.layouts import columns_sheet, etabs, piece, row, run_model, table, written
from tests.colcalc.exports.test_force_tables import as_csv

K = caged(400, bar=20, fc=30, legs_along_b=None, legs_along_h=None)
STAAD = ["Beam", "L/C", "Node", "Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm"]


def without(rows, *headers):
    kept = [n for n, header in enumerate(rows[1]) if header not in headers]
    return [rows[0], *([each[n] for n in kept] for each in rows[1:])]


def started(tmp_path, sheets, units="SI"):
    """The new workbook's rows, and its message."""
    model = write_book(tmp_path / "model.xlsx", sheets) if isinstance(sheets, dict) else sheets
    job = start_job(tmp_path / "new.xlsx", "ACI 318-19", units, [model], False, None, False)
    return written(job.path), " ".join(job.message)


@pytest.mark.parametrize("lacking", [("Step Type",), ("Step Type", "Case Type")])
def test_bounds_in_a_cases_name_are_an_envelope(lacking, tmp_path):
    def rows(*names):
        high = piece("L1/C1", names[0], 50, (30, 30), length=3, step=names[1])
        return etabs(*high, *piece("L1/C1", names[2], 900, (-160, -30), length=3, step=names[3]))

    named = run_model(
        tmp_path, [row(members="*", length=3)], {"F": without(rows("U5 MAX", None, "U5 MIN", None), *lacking)}
    )
    stepped = run_model(tmp_path, [row(members="*", length=3)], {"F": rows("U5", "Max", "U5", "Min")})
    assert (
        named[0].utilisation
        == stepped[0].utilisation
        == pytest.approx(verdict(column(K, 3000), load(50, -160)).utilisation, rel=0.01)
    )


def test_typed_bounds_warn_but_the_case_of_the_greatest_force_does_not(tmp_path):
    def warnings(*names):
        loads = [["Column", "Case", "P [kN]"], *(["K", name, 500] for name in names)]
        return quick_run(write_book(tmp_path / "job.xlsx", {"Columns": columns_sheet([row()]), "Loads": loads}))[
            0
        ].warnings

    assert "may be an envelope" in warnings("U5 MAX", "U5 MIN")[0]
    assert warnings("P max", "P min", "U5 MAX") == ()


def test_each_end_of_an_envelope_has_its_own_extremes(tmp_path):
    rows = piece("L1/C1", "U", 800, (20, 150), (140, 10), 1.5, step="Max") + piece(
        "L1/C1", "U", 800, (-10, -120), (-130, -5), 1.5, step="Min"
    )
    ends = verdict(column(K, 1500), load(800, 20, 140), load(800, 150, 10, name="2"))
    assert run_model(tmp_path, [row(members="*", length=1.5)], rows)[0].utilisation == pytest.approx(ends.utilisation)


def test_a_moment_that_jumps_at_a_corbel_needs_no_shear(tmp_path):
    forces = [(0, -30), (1.5, 0), (2.8, 26), (2.8, 116), (3, 120)]
    rows = [["L1", "C1", 1, "U1", "Combination", None, at, -800, -20, 0, 0, 0, M] for at, M in forces]
    result = run_model(tmp_path, [row(members="*", length=3)], rows)[0]
    typed = verdict(column(K, 3000), load(800, Vy=20))
    assert (result.warnings, result.checks["shear"].utilisation) == ((), typed.checks["shear"].utilisation)


@pytest.mark.parametrize(("view", "signs"), [(None, (1, -1)), ("from above", (-1,)), ("from below", (1,))])
def test_an_l_is_checked_both_ways_round_until_its_view_is_stated(view, signs, tmp_path):
    own = {"Column": "K", "Shape": "L1", "Tie [mm]": 10, "fc [MPa]": 35, "fy [MPa]": 420, "Length [m]": 1.5}
    sheets = {
        "Outlines": [["Shape", "x [mm]", "y [mm]"], *(["L1", *point] for point in ELL.tolist())],
        "Bars": [["Shape", "x [mm]", "y [mm]", "Bar [mm]"], *(["L1", *point, 25] for point in ELL_BARS.tolist())],
    }
    rows = piece("L1/C1", "U1", 1400, (200, 200), (120, 120), 1.5)
    result = run_model(tmp_path, [own | {"Members": "*", "View": view}], rows, sheets)[0]
    post = column(drawn(ELL, [(*point, 25) for point in ELL_BARS]), 1500)
    assert result.utilisation == pytest.approx(
        max(verdict(post, load(1400, 200, 120 * sign)).utilisation for sign in signs)
    )
    assert ("View is blank" in said(result)) == (view is None)


def definitions(*terms):
    return table(
        "Load Combination Definitions",
        "Name|Type|Load Name|SF",
        *((name, "Linear Add", case, f) for name, case, f in terms),
    )


def test_spectra_in_nested_combinations_never_cancel(tmp_path):
    rows = piece("L1/C1", "Dead", 700, (20, -10), kind="LinStatic")
    rows += piece("L1/C1", "EX", -100, (100, 60), kind="LinRespSpec", step="Max")
    rows += piece("L1/C1", "EY", -40, (10, 6), (80, 50), kind="LinRespSpec", step="Max")
    nested = definitions(
        ("QX", "EX", 1),
        ("QX", "EY", 0.3),
        ("QY", "EX", 0.3),
        ("QY", "EY", 1),
        ("U1", "Dead", 1.2),
        ("U1", "QX", 1),
        ("U1", "QY", -0.3),
    )
    run_model(tmp_path, [row(members="*")], {"F": etabs(*rows), "C": nested}, cases="U1")
    loads = read_job(tmp_path / "job.xlsx", tmp_path / "model.xlsx", ["U1"]).columns[0].loads
    assert loads.P.max() / 1e3 == pytest.approx(1.2 * 700 + 1.09 * 100 + 0.6 * 40)
    assert loads.end_moments[1].max() / 1e6 == pytest.approx(0.6 * 80)


def test_nor_does_a_case_with_a_max_and_a_min(tmp_path):
    rows = [
        each
        for step, M in (("Max", 90), ("Min", -90))
        for each in piece("L1/C1", "Crane", 0, (M, M), kind="LinMoving", step=step)
    ]
    nested = definitions(("A", "Crane", 1), ("U1", "Crane", 1), ("U1", "A", -1))
    job = run_model(tmp_path, [row(members="*")], {"F": etabs(*rows), "C": nested}, cases="U1")
    assert (job[0].status, "not a plain sum" in said(job[0])) == ("not checked", True)


def test_a_combination_with_a_spectrum_is_seismic(tmp_path):
    sheets = {
        "F": etabs(*piece("L1/C1", "U1", 900, (9, -9)), *piece("L1/C1", "U5", 700, (40, -40))),
        "T": table(
            "Load Case Definitions - Summary", "Name|Type", ("Dead", "Linear Static"), ("SX", "Response Spectrum")
        ),
        "C": definitions(("U1", "Dead", 1.4), ("U5", "Dead", 1.2), ("U5", "SX", 1)),
    }
    run_model(tmp_path, [row(members="*")], sheets)
    assert read_job(tmp_path / "job.xlsx", tmp_path / "model.xlsx").columns[0].loads.seismic.tolist() == [0, 1]


def staad_rows(case, static, spectrum=0, far_sign=-1, drift=0):
    """A 3 m column. The static part has a shear of `static`, and the spectrum one of 80."""
    start = [900 + 200 * spectrum, static + 80 * spectrum, 0, 0, 0, 2 * static + 170 * spectrum + 900 * drift]
    end = [
        -900 + far_sign * 200 * spectrum,
        -static + far_sign * 80 * spectrum,
        0,
        0,
        0,
        static + far_sign * 70 * spectrum,
    ]
    return [[7, case, 3, *start], [None, None, 9, *end]]


@pytest.mark.parametrize("far_sign", [1, -1])
def test_a_spectrum_in_staads_table_shows_itself_by_statics(far_sign, tmp_path):
    rows = [STAAD, *staad_rows("101", 33.6), *staad_rows("102", 30, 1, far_sign), *staad_rows("103", 30, -1, far_sign)]
    result = run_model(tmp_path, [row(members="7", length=3)], {"S": rows})[0]
    assert (result.status, "In 102, the end moments and shears of 7 do not balance" in said(result)) == (
        "not checked",
        True,
    )
    assert started(tmp_path, {"S": rows})[0][0]["Length [m]"] == 3


def test_staads_spectrum_is_combined_once_it_has_its_kind(tmp_path):
    spectrum = [[7, "RS", 3, 200, 80, 0, 0, 0, 170], [None, None, 9, -200, -80, 0, 0, 0, -70]]
    sheets = {
        "Cases": [["Case", "Kind"], ["D", "dead"], ["RS", "spectrum"]],
        "Combinations": [["Combination", "D", "RS"], ["U", 1, 1]],
    }
    result = run_model(tmp_path, [row(members="7", length=3)], {"S": [STAAD, *staad_rows("D", 10), *spectrum]}, sheets)[
        0
    ]
    assert max(abs(case.design.Mx.m_as("kN*m")) for case in result.cases) >= 20 + 170


def test_the_small_imbalance_of_a_p_delta_analysis_only_warns(tmp_path):
    rows = [STAAD, *staad_rows("101", 10), *staad_rows("102", 12), *staad_rows("103", 30, drift=0.012)]
    result = run_model(tmp_path, [row(members="7", length=3)], {"S": rows})[0]
    assert (result.status, "taken as P-delta" in said(result)) == ("pass", True)


@pytest.mark.parametrize("stub", [0.0002, 0.002, 0.005])
@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1)])
def test_a_stub_between_two_pieces_does_not_hold_the_column(stub, order, tmp_path):
    def frame(name, start, length):
        return [
            [
                name,
                at,
                "U1",
                "Combination",
                -1300,
                10,
                4,
                0,
                round(24 - 4 * (start + at), 3),
                round(60 - 10 * (start + at), 3),
            ]
            for at in (0, length / 2, length)
        ]

    frames = [frame(21, 0, 2.5), frame(22, 2.5, stub), frame(23, 2.5 + stub, 2.5)]
    headers = "Frame|Station:m|OutputCase|CaseType|P:kN|V2:kN|V3:kN|T:kN-m|M2:kN-m|M3:kN-m"
    rows, _ = started(
        tmp_path, {"F": table("Element Forces - Frames", headers, *(each for n in order for each in frames[n]))}
    )
    assert [(each["Members"], each["Length [m]"]) for each in rows] == [("21, 22, 23", pytest.approx(5 + stub))]


def round_model(shape="Concrete Circle", **more):
    cage = {
        "Reinforcement Configuration": "Circular",
        "Is Spiral Ties?": "Yes",
        "Is Designed?": "No",
        "Clear Cover to Ties:mm": 40,
    }
    cage |= {
        "Number Longitudinal Bars": 8,
        "Longitudinal Bar Size": 20,
        "Tie Bar Size": 10,
        "Tie Bar Spacing:mm": 50,
    } | more
    return {
        "F": etabs(*piece("L1/C1", "U1", 900, (9, -9))),
        "A": table("Frame Assignments", "Story|Label|Shape|Section Property", ("L1", "C1", shape, "R")),
        "S": table("Frame Section Property Definitions", "Name|Material|Diameter:mm", ("R", "Mix", 500)),
        "C": table("Concrete Column Reinforcing", "|".join(["Name", *cage]), ("R", *cage.values())),
    }


def test_a_round_cage_has_its_bars_and_its_spiral(tmp_path):
    rows, message = started(tmp_path, round_model(**{"Core Bars": 4}))
    assert (rows[0]["Bars"], rows[0]["Transverse"]) == (8, "spiral")
    assert "Not read from the table of cages: Core Bars" in message


def test_only_a_circle_takes_a_spiral(tmp_path):
    rows, message = started(tmp_path, round_model("Concrete Rectangular"))
    assert "Transverse" not in rows[0] and "only a circle takes one" in message


def test_a_text_model_whose_units_come_last(tmp_path):
    text = """TABLE:  "CONNECTIVITY - FRAME"
       Frame=1   JointI=1   JointJ=2
    TABLE:  "FRAME SECTION ASSIGNMENTS"
       Frame=1   AnalSect=K
    TABLE:  "FRAME SECTION PROPERTIES 01 - GENERAL"
       SectionName=K   Material=Mix   Shape=Rectangular   t3=2   t2=1.5
    TABLE:  "JOINT COORDINATES"
       Joint=1   XorR=0   Y=0   Z=0
       Joint=2   XorR=0   Y=0   Z=11
    TABLE:  "PROGRAM CONTROL"
       CurrUnits="Kip, ft, F"
    """
    (tmp_path / "model.s2k").write_text(text.replace("    TABLE", "TABLE"))
    found = started(tmp_path, tmp_path / "model.s2k", "US")[0][0]
    assert (found["b [in]"], found["h [in]"], found["Length [ft]"]) == (18, 24, 11)


def test_storeys_are_in_the_tables_order_unless_their_loads_deny_it(tmp_path):
    def storeys(*members):
        run_model(
            tmp_path, [row(members="*")], [each for name, P in members for each in piece(name, "U", P, (P / 9, 0))]
        )
        return list(read_job(tmp_path / "job.xlsx", tmp_path / "model.xlsx").storeys)

    assert storeys(("Roof/C1", 200), ("L1/C1", 900), ("Basement/C2", 150)) == ["Basement", "L1", "Roof"]
    assert storeys(("L1/C1", 900), ("L2/C1", 500), ("Roof/C1", 200)) == ["L1", "L2", "Roof"]


def test_piers_are_counted_as_left_out(tmp_path):
    forces = [(storey, "P1", "U1", place, -900, 1, 1) for storey in ("L1", "L2") for place in ("Top", "Bottom")]
    piers = table("Pier Forces", "Story|Pier|Output Case|Location|P:kN|M2:kN-m|M3:kN-m", *forces)
    sheets = {"F": etabs(*piece("L1/C1", "U1", 900, (9, -9))), "P": piers}
    assert "checks no walls: 2." in " ".join(run_model(tmp_path, [row(members="*")], sheets).warnings)
    assert "checks no walls: 2 piers." in started(tmp_path, sheets)[1]


def test_a_typed_column_beside_an_export_is_checked_for_the_cases_named(tmp_path):
    rows = [each for case in ("Dead", "Wind") for each in piece("L1/C1", case, 500, (9, -9), kind="LinStatic")]
    (tmp_path / "forces.csv").write_text(as_csv(etabs(*rows)))
    sheets = {
        "Project": [["Force table", "forces.csv"]],
        "Columns": columns_sheet([row("A", "L1/C1"), row("B")]),
        "Loads": [["Column", "Case", "P [kN]"], ["B", "Dead", 500], ["B", "Wind", 50]],
        "Combinations": [["Combination", "Dead", "Wind"], ["U1", 1.4], ["U2", 1.2, 1]],
    }
    result = quick_run(write_book(tmp_path / "job.xlsx", sheets), cases="U1")["B"]
    assert (result.status, [case.name for case in result.cases]) == ("pass", ["U1"])


def test_a_crash_never_has_the_status_of_a_failing_column():
    script = "import sys, colcalc.cli; colcalc.run = None; sys.argv[1:] = ['run', 'a.xlsx']; colcalc.cli.main()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.returncode, "unexpected error" in done.stdout + done.stderr) == (2, True)
