import csv
import io

import openpyxl
import pytest

import colcalc
from tests.builders import (
    EN,
    assert_reads_as_the_clean_job,
    column,
    design_moments,
    job_sheets,
    load,
    quick_run,
    said,
    verdict,
    write_book,
)
from tests.colcalc.exports.layouts import etabs, old_etabs, sap, stations


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize(
    ("separator", "mark"), [(",", "."), (",", ","), (";", ","), (";", "."), ("\t", ","), ("|", ".")]
)
def test_our_own_layout_as_csv(encoding, separator, mark, tmp_path):
    sheets = job_sheets()
    rows = [
        [cell if isinstance(cell, str) else f"{cell:.2f}".replace(".", mark) for cell in row]
        for row in sheets.pop("Loads")
    ]
    rows[1][1] = "Été, plein"
    (tmp_path / "loads.csv").write_bytes(as_csv([["Loads"], *rows], separator).encode(encoding))
    job = quick_run(write_book(tmp_path / "job.xlsx", sheets), loads=tmp_path / "loads.csv")
    assert_reads_as_the_clean_job(job)
    assert job["C1"].governing_case == "Été, plein"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("C1,ULS3,1,200.5,250,250,120,120", "has 8 cells"),
        ("C1,ULS3,2000,25", "has 4 cells"),
        ('C1,"ULS3,2000,1,1,1,1', "has 2 cells"),
    ],
)
def test_a_shifted_or_cut_line_is_a_fault(line, message, tmp_path):
    sheets = job_sheets()
    (tmp_path / "loads.csv").write_text(as_csv(sheets["Loads"]) + line)
    assert message in said(quick_run(write_book(tmp_path / "job.xlsx", sheets), loads=tmp_path / "loads.csv")["C1"])


def run_table(tmp_path, table, members="*", length=1.5, **options):
    sheets = job_sheets()
    sheets["Columns"] = [[*sheets["Columns"][0], "Members"], ["K", *sheets["Columns"][1][1:-1], length, members]]
    other = [
        ["TABLE:  Element Forces - Beams"],
        ["Story", "Beam", "Output Case", "Station", "P", "M2", "M3"],
        ["Story1", "B1", "ULS", 0, -9e4, 1, 1],
    ]
    forces = write_book(
        tmp_path / "forces.xlsx", {"Program Control": [["CurrUnits", "kip, in"]], "Beams": other, "Sheet7": table}
    )
    return quick_run(write_book(tmp_path / "job.xlsx", sheets), loads=forces, **options)


ULS = stations("ULS", -2000, (250, 250, 250), (120, 120, 120))
UNUSED = stations("Dead", -9000, (0, 0, 0), kind="LinStatic") + stations(
    "Modal", -9000, (0, 0, 0), kind="LinModEigen", step="Mode"
)


@pytest.mark.parametrize(("layout", "member"), [(etabs, "Story1/C1"), (old_etabs, "Story1/C1"), (sap, "11")])
def test_each_layout_with_its_signs_and_axes(layout, member, tmp_path):
    job = run_table(tmp_path, layout(*ULS, *UNUSED))
    result = job["K"]
    assert result.utilisation == pytest.approx(0.6652, abs=1e-4)
    assert (result.governing_member, result.governing_case, len(result.cases)) == (member, "ULS", 1)
    assert design_moments(result) == pytest.approx((250, 120))
    assert "as not combinations: Dead (3 rows)" in " ".join(job.notes)
    assert "as modes: Modal" in " ".join(job.notes)
    assert ("which cases are combinations" in " ".join(job.warnings)) == (layout is old_etabs)


def test_an_export_pasted_as_the_loads_sheet_or_saved_as_csv(tmp_path):
    sheets = job_sheets() | {"Loads": etabs(*ULS)}
    workbook = write_book(tmp_path / "job.xlsx", sheets)
    (tmp_path / "forces.csv").write_text(as_csv(sheets["Loads"], ";"))
    for job in (quick_run(workbook), quick_run(workbook, loads=tmp_path / "forces.csv")):
        assert job["C1"].utilisation == pytest.approx(0.6652, abs=1e-4)
        assert (job["C2"].status, job.exit_code) == ("not checked", 2)


def test_an_export_without_its_case_header_is_named_as_one(tmp_path):
    sheets = job_sheets() | {"Loads": [row[:3] + row[4:] for row in etabs(*ULS)]}
    assert "A force table needs" in said(quick_run(write_book(tmp_path / "job.xlsx", sheets))["C1"])


def test_the_units_row_is_trusted_and_needed(tmp_path):
    result = run_table(tmp_path, etabs(*stations("ULS", -100, (50, 50, 50)), units=("ft", "kip", "kip-ft")))["K"]
    assert (result.cases[0].design.P.m_as("kip"), result.cases[0].design.Mx.m_as("kip*ft")) == pytest.approx((100, 50))
    table = etabs(*ULS)
    del table[2]
    assert "units row" in said(run_table(tmp_path, table)["K"])


def test_end_moments_come_from_the_end_stations_of_a_meshed_column(tmp_path):
    rows = stations("ULS", -2000, (250, 175, 100), (-120, -30, 60))
    result = run_table(tmp_path, etabs(rows[2], rows[1], rows[1], rows[0]), length=8)["K"]
    assert result.utilisation == pytest.approx(
        verdict(column(length=8000), load(2000, (250, 100), (-120, 60))).utilisation
    )


def test_a_larger_moment_between_the_ends(tmp_path):
    result = run_table(tmp_path, etabs(*stations("ULS", -2000, (-50, 250, -40), (120, 120, 120))))["K"]
    assert result.utilisation == pytest.approx(0.6652, abs=1e-4)


@pytest.mark.parametrize(
    ("forces", "moment", "worse"), [((-3000, -2950, -2900), 50, 3000), ((-300, -250, -200), 400, 200)]
)
def test_the_worse_axial_force_along_the_member(forces, moment, worse, tmp_path):
    assert run_table(tmp_path, etabs(*stations("ULS", forces, (moment,) * 3)))["K"].cases[0].design.P.m_as(
        "kN"
    ) == pytest.approx(worse)


@pytest.mark.parametrize("layout", [etabs, old_etabs, sap])
def test_every_corner_of_an_envelope_in_single_curvature(layout, tmp_path):
    rows = stations("Env", -500, (150, 0, -20), (10, 5, 60), step="Max") + stations(
        "Env", -1500, (30, -10, -220), (-70, -5, 0), step="Min"
    )
    result = run_table(tmp_path, layout(*rows), length=6)["K"]
    corners = [load(P, Mx, My) for P in (500, 1500) for Mx in (-220, 150) for My in (-70, 60)]
    assert [case.utilisation for case in result.cases] == pytest.approx(
        [case.utilisation for case in verdict(column(), *corners).cases]
    )
    assert "the larger acts all along" in " ".join(result.assumptions)


def test_cases_by_name_or_pattern_but_never_modes(tmp_path):
    table = etabs(
        *ULS,
        *UNUSED,
        *stations("SLS [1]", -10, (0, 0, 0)),
        *stations("RS", 100, (40, 0, 40), kind="LinRespSpec", step="Max"),
    )

    def names(cases):
        return [case.name for case in run_table(tmp_path, table, cases=cases)["K"].cases]

    assert names(None) == ["ULS", "SLS [1]"]
    assert names("dead, sls [1]") == ["Dead", "SLS [1]"]
    assert len(names("*")) == 3 + 4  # the spectrum acts both ways, in P and in Mx
    assert "'Modal' matches no case" in said(run_table(tmp_path, table, cases="ULS,Modal")["K"])


def test_steps_are_separate_cases(tmp_path):
    title, headers, units, *rows = etabs(*stations("Wind", -100, (1, 1, 1), step="Step By Step") * 2)
    table = [title, [*headers, "Step Number"], units, *([*row, 1 + n // 3] for n, row in enumerate(rows))]
    assert [case.name for case in run_table(tmp_path, table)["K"].cases] == ["Wind step 1", "Wind step 2"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (UNUSED, "no load combination"),
        (stations("Env", -500, (1, 1, 1), step="Max"), "Max rows only"),
        (ULS + stations("ULS2", -500, (1, 1, 1))[:2], "lacks an end station"),
        (ULS + stations("ULS", -500, (1, 1, 1)), "two different rows"),
        (stations("ULS", -500, (1, None, 1)), "[forces.xlsx]Sheet7!M5: 'M3' is needed"),
    ],
)
def test_an_incomplete_export_is_not_checked(rows, message, tmp_path):
    result = run_table(tmp_path, etabs(*rows))["K"]
    assert result.status == "not checked"
    assert message in said(result)


BUILDING = [
    row
    for n, member in enumerate([("Story1", "C1", 11), ("Story2", "C1", 12), ("Story1", "C10", 13)])
    for row in stations("ULS", -1000 * (n + 1), (0, 0, 0), member=member)
]


@pytest.mark.parametrize(
    ("members", "matched"),
    [
        ("Story1/C1", ["Story1/C1"]),
        ("*/C1", ["Story1/C1", "Story2/C1"]),
        ("c1", ["Story1/C1", "Story2/C1"]),
        ("Story1/*", ["Story1/C1", "Story1/C10"]),
        (13, ["Story1/C10"]),
        ("11; Story2 / C1", ["Story1/C1", "Story2/C1"]),
    ],
)
def test_members_by_name_or_pattern(members, matched, tmp_path):
    job = run_table(tmp_path, etabs(*BUILDING), members)
    assert [case.member for case in job["K"].cases] == matched
    assert job["K"].governing_member == matched[-1]
    assert f"Members without a column, so not checked ({3 - len(matched)})" in " ".join(job.warnings)


def test_a_member_that_is_not_found_stops_its_column(tmp_path):
    assert "Columns!M2: 'Story3/C1' matches no member" in said(
        run_table(tmp_path, etabs(*BUILDING), "Story1/C1, Story3/C1")["K"]
    )


def test_stations_farther_apart_than_the_length_are_warned_of(tmp_path):
    assert "farther apart than Length" in said(run_table(tmp_path, etabs(*ULS), length=1)["K"])


def test_a_new_workbook_lists_the_members(tmp_path):
    path = colcalc.new_workbook(
        tmp_path / "new.xlsx", members_from=write_book(tmp_path / "forces.xlsx", {"Forces": etabs(*BUILDING)})
    )
    headers, *rows = openpyxl.load_workbook(path)["Columns"].values
    listed = [(row[headers.index("Members")], row[headers.index("Length [m]")]) for row in rows]
    assert listed == [("Story1/C1", 1.5), ("Story2/C1", 1.5), ("Story1/C10", 1.5)]


@pytest.mark.parametrize("options", [[], [["Code", EN], ["Second order", "general"]]])
def test_a_small_span_moment_of_the_other_sign_is_checked_on_the_weak_face(options, tmp_path):
    rows = stations("ULS", -50, (-300, -150, 0))
    rows.append([*rows[0][:6], 1.3, *rows[0][7:-1], 70])
    sheets = job_sheets() | {"Project": options, "Loads": etabs(*rows)}
    sheets["Columns"][1:] = [["C1", "S", *[None] * 7, 35, 420, 1.5]]
    sheets["Outlines"] = [
        ["Shape", "x [mm]", "y [mm]"],
        *(["S", x, y] for x, y in ((0, 0), (400, 0), (400, 500), (0, 500))),
    ]
    sheets["Bars"] = [
        ["Shape", "x [mm]", "y [mm]", "Bar [mm]"],
        *(["S", x, 440, 32] for x in (60, 150, 250, 340)),
        ["S", 60, 60, 12],
        ["S", 340, 60, 12],
    ]
    # Two Ø12 give about 226 mm² × 420 MPa × 440 mm = 42 kN·m, and the axial load adds 12: less than 70.
    assert quick_run(write_book(tmp_path / "job.xlsx", sheets))["C1"].utilisation > 1


@pytest.mark.parametrize("notes", [('"see RFI', ""), ('"', '"')])
def test_a_stray_quotation_mark_cannot_swallow_a_case(notes, tmp_path):
    (tmp_path / "loads.csv").write_text("Column,Case,P [kN],Note\nC1,U1,2000,{}\nC1,U2,9000,{}\n".format(*notes))
    with pytest.raises(colcalc.InputError, match=r"loads\.csv!D2: A quotation mark"):
        quick_run(write_book(tmp_path / "job.xlsx", job_sheets()), loads=tmp_path / "loads.csv")


def test_a_member_that_lacks_a_case_is_warned_of(tmp_path):
    assert "Story2/C1 has no rows for ULS2" in said(
        run_table(tmp_path, etabs(*BUILDING, *stations("ULS2", -1, (0, 0, 0))))["K"]
    )
