import zipfile

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

from colcalc import InputError, Project, design_chart, load_table, section_capacity
from colcalc.cli.commands import app
from tests.builders import ACI, EN, EXAMPLES, IS, caged, circle, column, load, page_texts, polygon, rectangle, verdict

CODES = pytest.mark.parametrize("code", [ACI, EN, IS])


def curve(chart, name):
    """Rows (moment, force)."""
    return np.array([list(row.values())[1:3] for row in chart.records() if row["Curve"] == name]).T


def moment_at(points, force):
    return np.interp(force, points[1], points[0])


def drawn_loads(chart):
    return {row["Case"]: row for row in chart.records() if row["Case"]}


@CODES
@pytest.mark.parametrize("axis", ["x", "y"])
def test_a_familys_curves_are_where_check_reaches_one(code, axis):
    chart = design_chart(caged(400, 600, code=code), code=code, bars="20, 12x32 mm", axis=axis)
    assert "12 × Ø32: 3 bars along b and 5 along h" in chart._repr_html_()
    others = {"8 × Ø20": {"bar": 20}, "12 × Ø32": {"bar": 32, "along": (3, 5)}}
    for name, cage in others.items():
        M, P = curve(chart, name)[:, [20, 60, 75]]
        loads = [load(p, **{f"M{axis}": m}, name=str(p)) for m, p in zip(M, P, strict=True)]
        section = caged(400, 600, code=code, **cage)
        result = verdict(column(section, 600), *loads, code=code)
        # The code's imperfection adds a little to the moment in compression.
        assert [case.utilisation for case in result.cases[:2]] == pytest.approx([1, 1], rel=1e-6)
        assert result.cases[2].utilisation > 1 - 1e-6
        bare = section_capacity(section, P=f"{P[2]} kN", code=code, **{f"M{axis}": f"{M[2]} kN*m"})
        assert bare.utilisation == pytest.approx(1, rel=1e-6)


@CODES
def test_a_biaxial_load_is_drawn_at_its_own_utilisation(code):
    member, loads = column(caged(code=code), 5000), [load(1500, 100, 80, "light"), load(1500, 290, 290, "heavy")]
    chart, result = design_chart(member, loads, code, bars="25 mm"), verdict(member, *loads, code=code)
    M, P = curve(chart, "8 × Ø25")
    for case in result.cases:
        row = drawn_loads(chart)[case.name]
        m, p = row["Design Mx [kN·m]"], row["P [kN]"]
        reach = np.interp(np.arctan2(p, m), np.arctan2(P, M), M)
        assert (row["Status"], p) == (case.status, pytest.approx(1500))
        assert m / reach == pytest.approx(case.utilisation, rel=0.01)
    assert [case.status for case in result.cases] == ["pass", "fail"]


def test_a_load_lies_outside_the_curve_of_every_cage_that_it_fails():
    loads = [load(1500, M, name=str(M)) for M in range(60, 220, 4)]
    chart = design_chart(column(caged(400, bar=32, code=EN), 7000), loads, EN, bars="20 mm")
    light, drawn = verdict(column(caged(400, bar=20, code=EN), 7000), *loads, code=EN), drawn_loads(chart)
    failing = [drawn[case.name]["Design Mx [kN·m]"] for case in light.cases if case.utilisation > 1]
    assert min(failing) > moment_at(curve(chart, "8 × Ø20"), 1500)


def test_loads_that_fail_otherwise_are_marked():
    loads = [load(500, 50, Vy=2500, name="sheared"), load(4000, 50, name="buckled"), load(300, 20, name="light")]
    chart = design_chart(column(caged(), 14000), loads)
    rows = drawn_loads(chart)
    assert [rows[name]["Status"] for name in ("sheared", "buckled", "light")] == ["fail", "fail", "pass"]
    assert rows["buckled"]["Design Mx [kN·m]"] is None
    assert {"x", ">", "o"} <= {line.get_marker() for line in chart.plot().lines}


def test_sp16_example_6():
    """SP 16:1980, Chart 45: M25, Fe 415, d′/D = 0.15 and p/fck = 0.10 carry 2500 kN and 200 kN·m on 450 mm square."""
    section = caged(450, bar=16, along=(6, 6), tie=8, cover=51.5, fc=25, fy=415)
    points = curve(design_chart(section, code=IS, kind="dimensionless"), "p/fck = 0.1")
    assert moment_at(points, 2500e3 / (25 * 450**2)) == pytest.approx(200e6 / (25 * 450**3), rel=0.03)


@pytest.mark.parametrize(("axis", "published", "depth"), [("x", 149.8e6, 400), ("y", 103.7e6, 300)])
def test_sp16_example_9(axis, published, depth):
    """SP 16:1980: 300 by 400 mm in M30 with 3 % of Fe 415, under 1500 kN."""
    section = caged(300, 400, bar=16, along=(6, 6), tie=8, cover=44, fc=30, fy=415)
    points = curve(design_chart(section, code=IS, kind="dimensionless", axis=axis), "p/fck = 0.1")
    assert moment_at(points, 1500e3 / 3.6e6) * 3.6e6 * depth == pytest.approx(published, rel=0.035)


def test_the_ends_of_the_dimensionless_curves_by_hand():
    Kn = curve(design_chart(caged(), kind="dimensionless"), "ρ = 0.02")[1]
    assert Kn[[0, -1]] == pytest.approx([-0.02 * 420 / 35, 0.8 * (0.85 * 0.98 + 0.02 * 420 / 35)], rel=1e-4)
    chart = design_chart(caged(code=EN), code=EN, kind="dimensionless")
    rho = 0.5 * 20 / (500 / 1.15)  # the bars stand at 400 MPa under uniform strain
    assert curve(chart, "ω = 0.5")[1, [0, -1]] == pytest.approx([-0.5, 1 - rho + rho * 400 / 20], rel=1e-4)
    # Plain concrete: a block of 17/21 fcd, with its centre at 99/238 of its depth.
    assert moment_at(curve(chart, "ω = 0"), 0.4) == pytest.approx(0.4 * (0.5 - 99 / 238 * 0.4 * 21 / 17), rel=0.005)
    round_ = curve(design_chart(circle(fc=25, fy=500), code=IS, kind="dimensionless"), "p/fck = 0")
    assert round_[1, -1] == pytest.approx(0.67 / 1.5 * np.pi / 4, rel=1e-3)


@CODES
def test_the_slender_curves_are_those_of_check(code):
    chart = design_chart(column(caged(400, code=code), 3000), code=code, kind="slender", lengths="6 m")
    member = column(caged(400, code=code), 6000)
    for (M, P), (_, peak) in zip(
        *(curve(chart, f"6000\u00a0mm, {x}").T[5::15] for x in ("code", "nonlinear")), strict=True
    ):
        on, beyond = verdict(member, load(P, M), code=code, methods="nonlinear"), load(1.002 * P, 1.002 * M)
        assert (on.status, verdict(member, beyond, code=code).status) == ("pass", "fail")
        assert on.cases[0].methods["nonlinear"].capacity.m_as("kN") == pytest.approx(peak, rel=1e-3)


def assert_first_failure(row, member, code, senses=(1,), **options):
    P, e = row["Safe load [kN]"], row["e [mm]"] / 1000

    def under(share):
        return verdict(member, *(load(share * P, x * share * P * e, name=str(x)) for x in senses), code=code, **options)

    assert [under(share).status for share in (0.1, 0.6, 1)] == ["pass"] * 3
    assert (under(1.003).status, under(1.003).governing_check) == ("fail", row["Limited by"])


@CODES
def test_each_safe_load_is_the_first_failure_of_check(code):
    lists = {"sizes": "400x500 mm", "bars": "20, 25 mm", "lengths": "3, 7 m", "eccentricities": "0, 150 mm"}
    rows = load_table(column(caged(code=code)), code, **lists).records()
    assert len(rows) == 8
    for row in rows:
        section = caged(400, 500, bar=int(row["Cage"][-2:]), code=code)
        assert_first_failure(row, column(section, row["Length [mm]"]), code)


@pytest.mark.parametrize(
    ("member", "limit"),
    [
        (column(caged(600, bar=12, fc=70), 3000), "detailing"),
        (column(caged(300, bar=20, along=(2, 2), cover=30, code=EN), 3000, fire="R90"), "fire"),
    ],
)
def test_a_check_of_the_whole_column_can_limit_the_load(member, limit):
    (row,) = load_table(member, EN, eccentricities="0 mm").records()
    assert row["Limited by"] == limit
    assert_first_failure(row, member, EN)


def test_an_unsymmetric_section_takes_its_worse_sense():
    member = column(polygon(), 3000, checked_elsewhere="shear")
    (row,) = load_table(member, eccentricities="150 mm").records()
    assert_first_failure(row, member, ACI, senses=(1, -1))


def test_a_circle_and_the_analysis_as_a_check():
    options = {"if_analysis_fails": "fail"}
    (row,) = load_table(column(circle(fy=500)), EN, sizes="450 mm", eccentricities="80 mm", **options).records()
    assert_first_failure(row, column(circle(450, fy=500)), EN, **options)


def test_no_load_is_given_where_none_passes():
    (row,) = load_table(column(caged(), 3000), bars="40 mm", eccentricities="0 mm").records()
    assert (row["Safe load [kN]"], row["Status"], row["Limited by"]) == (0, "fail", "detailing")
    assert "ties are too small" in row["Reason"]
    (row,) = load_table(column(caged(), 3000, sway_x=True), eccentricities="0 mm").records()
    assert (row["Safe load [kN]"], row["Status"]) == (None, "not checked")


@pytest.mark.parametrize(
    ("units", "key", "kN"), [("US", "Safe load [kip]", 4.448222), ("MKS", "Safe load [tf]", 9.80665)]
)
def test_the_squash_load_in_other_units(units, key, kN):
    (row,) = load_table(column(caged(), 1000), eccentricities="0 in", units=units).records()
    steel = 8 * np.pi * 25**2 / 4
    by_hand = 0.65 * 0.8 * (0.85 * 35 * (500**2 - steel) + 420 * steel) / 1000
    assert 0.998 * by_hand < row[key] * kN <= by_hand


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: design_chart("C1"), "A Column or a Section"),
        (lambda: design_chart(rectangle(), "EC2"), "code='EC2'"),
        (lambda: design_chart(rectangle(), load(100)), "Pass Column"),
        (lambda: design_chart(rectangle(), kind="round"), "Use family"),
        (lambda: design_chart(column(), load(100), kind="slender"), "takes no loads"),
        (lambda: design_chart(rectangle(), bars="7x25 mm"), "even number"),
        (lambda: design_chart(rectangle(), axis="z"), "Give 'x'"),
        (lambda: design_chart(column(existing=True)), "use capacity"),
        (lambda: load_table(column(existing=True)), "use capacity"),
        (lambda: load_table(rectangle()), "A Column is needed"),
        (lambda: load_table(column(), lengths=[3, 4]), "3, 4.5, 6 m"),
        (lambda: load_table(column(), eccentricities="-50 mm"), "0, 50, 100 mm"),
        (lambda: load_table(column(polygon()), sizes="500 mm"), "Only a rectangle or a circle"),
        (lambda: load_table(column(circle()), sizes="400x500 mm"), "Give diameters"),
    ],
)
def test_a_wrong_argument_says_what_to_pass(call, advice):
    with pytest.raises(InputError, match=advice):
        call()


def test_excel_has_a_native_chart_and_names_stay_text(tmp_path):
    chart = design_chart(column(caged()).replace(name="<b>C1"), load(900, 50, name="=1+1"), bars="20 mm")
    path = chart.to_excel(tmp_path / "chart.xlsx")
    cells = [cell for row in openpyxl.load_workbook(path)["Chart 1"].rows for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"]
    with zipfile.ZipFile(path) as book:
        assert book.read("xl/charts/chart1.xml").count(b"<c:ser>") == 3
    assert "&lt;b&gt;C1" in chart._repr_html_()


@pytest.mark.parametrize(
    "engine", [pytest.param(x, marks=pytest.mark.pdf_engine(x)) for x in ("weasyprint", "plutoprint")]
)
def test_the_page_states_its_basis(engine, tmp_path):
    table = load_table(column(caged(), 3000), bars="25, 40 mm", eccentricities="50 mm")
    (text,) = page_texts(table.to_pdf(tmp_path / "t.pdf", project=Project(project="Depot"), pdf_engine=engine))
    assert all(words in text for words in ("Depot", ACI, "Cover", "factored", "fails detailing", "braced"))


@pytest.mark.pdf_engine
def test_the_command(tmp_path):
    flags = ["chart", str(EXAMPLES / "eurocode.xlsx"), "--out", str(tmp_path), "--only", "K2 edge"]
    assert CliRunner().invoke(app, flags).exit_code == 0
    assert openpyxl.load_workbook(tmp_path / "charts.xlsx").sheetnames[-3:] == ["Table 4", "Table 4 plot", "Notes"]
    assert len(page_texts(tmp_path / "charts.pdf")) == 4
    assert CliRunner().invoke(app, [*flags, "--kind", "pie"]).exit_code == 2
