import subprocess
import sys

import numpy as np
import pandas as pd
import pint
import pytest

import colcalc
from colcalc import Job, Load, Project
from tests.builders import (
    EN,
    EXAMPLES,
    IS,
    JOB_UTILISATIONS,
    ROOT,
    box,
    caged,
    circle,
    column,
    job_sheets,
    load,
    page_texts,
    polygon,
    quick_run,
    rectangle,
    verdict,
    write_book,
)

FRAMES = {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in job_sheets().items() if name != "Project"}
COLUMNS, LOADS = FRAMES["Columns"], FRAMES["Loads"]
GRADED = {"concrete": colcalc.Concrete(fc="C32/40"), "steel": colcalc.Steel(fy="B500B", Es="205 GPa")}
POSTS = [
    column(rectangle(along=(3, 5), corner_bar="32 mm"), 4200, kx=0.9, exposure="interior", sheet_text="Two\nlines"),
    column(caged(600, 500, along=(4, 3), corner_bundle=2, tie_spacing=200), psi_x=("fixed", 1.5), splice="coupler"),
    column(caged(bar="#8", tie="#3", cover="1.5 in"), 3000, sway_x=True, kx=1.3, Qx=0.08, frame="special"),
    column(caged(bar="0.8123457 in", tie="R8"), 3000, fire="R90", checked_elsewhere=["fire", "torsion"]),
    column(circle(transverse="spiral"), 3000, beams_Mn_x=("0 kN*m", "300 kN*m"), frame="intermediate"),
    column(polygon(), 3000),
    column(box(), 5000),
    column(rectangle().replace(cover="20 mm"), 3000),  # its bars are not where its cover would put them
]
CASES = [load(1500, (-80, 120), 40, name="U 1", Vx=30, T=4, sustained=0.7), load(300, 90, name="2", seismic=True)]


@pytest.mark.parametrize("units", ["SI", "US"])
def test_a_job_of_objects_gives_what_check_gives_and_goes_to_a_workbook_and_back(units, tmp_path):
    posts = [each.replace(name=f"C{n}") for n, each in enumerate(POSTS)]
    job = Job(columns=posts, loads={each.name: CASES for each in posts}, units=units)
    again = Job.read(job.to_workbook(tmp_path / "job.xlsx"))
    assert job.faults == () and again == job and again.records() == job.records()
    for post, result, reread in zip(posts, quick_run(job), quick_run(tmp_path / "job.xlsx"), strict=True):
        alone = verdict(post, *CASES, units=units)
        assert result.fingerprint == reread.fingerprint == alone.fingerprint, post.name
        assert (result.status, result.utilisation) == (alone.status, pytest.approx(alone.utilisation))
    assert '<p class="text">Two</p>' in quick_run(job)["C0"].to_html()


@pytest.mark.parametrize(("code", "grade", "specimen"), [(EN, "C32/40", "cylinder"), (IS, "M35", "cube")])
def test_a_grade_keeps_its_specimen_and_settings_reach_the_code(code, grade, specimen):
    post = column(rectangle(fy=500).replace(concrete=colcalc.Concrete(fc=grade)), 3000)
    options = {"national_annex": "UK"} if code == EN else {"reduce_by_k": False}
    (result,) = quick_run(Job(columns=post, loads={"C1": load(1000, 50)}, code=code, **options))
    assert result._outcome.column.section.specimen == specimen
    assert result.fingerprint == verdict(post, load(1000, 50), code=code, **options).fingerprint


@pytest.mark.parametrize("form", ["frames", "dicts", "indexed", "quantities"])
def test_tables_give_the_workbooks_results(form):
    columns, loads = COLUMNS.assign(kx=[np.nan, None], Fire=pd.NA, **{"Sway x": np.False_}), LOADS
    if form == "dicts":
        columns, loads = columns.to_dict("records"), loads.to_dict("records")
    elif form == "indexed":
        columns, loads = columns.set_index("Column"), loads.set_index(["Column", "Case"])
    elif form == "quantities":
        units = pint.UnitRegistry()
        loads = [
            {"P": row.pop("P [kN]") / 1000 * units.MN, "Mx top": row.pop("Mx top [kNm]") * units("kN*m"), **row}
            for row in loads.to_dict("records")
        ]
    result = quick_run(Job(columns=columns, loads=loads))
    assert result.faults == result.warnings == ()
    assert {each.name: each.utilisation for each in result} == pytest.approx(JOB_UTILISATIONS, abs=1e-4)
    assert (len(result.records()), len(result.case_records())) == (2, 3)
    bending = pd.DataFrame(result.check_records()).query("Check == 'Axial force and bending'")
    assert bending["Utilisation"].tolist() == pytest.approx(list(JOB_UTILISATIONS.values()), abs=1e-4)


def test_a_fault_names_its_row_and_header_and_stops_only_its_column():
    columns = COLUMNS.set_axis([10, 20]).astype({"b [mm]": float})
    columns.loc[20, "b [mm]"] = np.inf
    loads = LOADS.to_dict("records")
    job = Job(columns=columns, loads=loads)
    assert job.faults[0].startswith("Columns, row 20, 'b [mm]': ") and job.faults[0] in html_text(job)
    assert [each.status for each in quick_run(job)] == ["pass", "not checked"]
    loads[1]["P [kN]"] = np.nan
    assert Job(columns=COLUMNS, loads=loads).faults[0].startswith("Loads, row 1, 'P [kN]': 'P' is needed")
    assert "'Dead' of 'C9'" in " ".join(Job(columns=POSTS[0], loads={"C9": load(1, name="Dead")}).faults)


def html_text(shown):
    return shown._repr_html_().replace("&#39;", "'")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: colcalc.run(COLUMNS), r"A DataFrame will not do here.*colcalc\.Job\(columns="),
        (lambda: colcalc.design([POSTS[0]]), "A list will not do here"),
        (lambda: colcalc.run(EXAMPLES / "building.xlsx", loads=LOADS), "A table of loads goes in colcalc.Job"),
        (lambda: colcalc.run(EXAMPLES / "building.xlsx", only=3), "Names are text"),
        (lambda: Job(columns="job.xlsx", loads=LOADS), "Give Columns, a DataFrame, or a list of dicts"),
        (lambda: Job(columns=[], loads=LOADS), "at least one column"),
        (lambda: Job(columns=COLUMNS, loads=CASES), "a dict of each column's name and its Loads"),
        (lambda: Job(columns=COLUMNS, loads={"C1": [1500]}), r"loads\['C1'\]: A Load is needed"),
        (lambda: Job(columns=COLUMNS, loads=LOADS, annex="UK"), "annex: This is not known here.*national_annex"),
        (lambda: Job(columns=COLUMNS, loads=LOADS, cover=40), "cover: .*unit"),
        (lambda: Job(columns=COLUMNS, loads=LOADS, project="Tower"), "A Project is needed"),
        (lambda: CASES[0] * "2", "plain number"),
        (lambda: CASES[0] + 5, "A Load is needed"),
    ],
)
def test_a_wrong_argument_says_what_to_pass(call, said):
    with pytest.raises(colcalc.InputError, match=said):
        call()


@pytest.mark.pdf_engine("plutoprint")
def test_a_job_is_designed_scheduled_and_issued_as_a_workbook_is(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blank = COLUMNS.drop(columns=["Bar [mm]", "Bars along b", "Bars along h"])
    loads = {name: [load(900, 60, name="G"), load(400, 30, name="Q")] for name in ("C1", "C2")}
    settings = {"detail": "brief", "pdf_engine": "plutoprint", "methods": "none", "bar_sizes": "20, 25 mm"}
    sums = {"combinations": {"U": {"G": 1.2, "Q": 1.6}}, "cases": {"G": "dead", "Q": "live"}}
    job = Job(columns=blank, loads=loads, project=Project(project="Tower", design_basis="Ours."), **sums, **settings)
    assert job.faults == () and repr(job) == "<Job: 2 columns, ACI 318-19>"
    designed = Job.read(colcalc.design(job, "out", jobs=1).workbook)
    assert colcalc.schedule(designed, jobs=1).exit_code == 0
    issued = colcalc.issue(designed, "out", jobs=1)
    assert issued.job["C1"].cases[0].design.P.m_as("kN") == pytest.approx(1.2 * 900 + 1.6 * 400)
    assert all(words in " ".join(page_texts(issued.folder / "calculations.pdf")) for words in ("Tower", "Ours."))
    direct = colcalc.issue(Job(columns=COLUMNS, loads=LOADS, **settings), "direct", jobs=1)
    assert Job.read(direct.folder / "input/job.xlsx") == Job(columns=COLUMNS, loads=LOADS, **settings)
    assert list(tmp_path.glob("*.xlsx")) == [] and '<td style="text-align: left">C2</td>' in direct.job._repr_html_()


def test_a_job_that_was_read_is_a_value_and_still_finds_its_force_table(tmp_path):
    path = write_book(tmp_path / "job.xlsx", job_sheets())
    job, before = Job.read(path), path.read_bytes()
    path.write_bytes(b"since spoilt")
    assert quick_run(job).exit_code == 0
    with pytest.raises(colcalc.OutputError, match="overwrite=True"):
        job.to_workbook(path)
    assert job.to_workbook(path, overwrite=True).read_bytes() == before
    moved = Job.read(EXAMPLES / "is456.xlsx").to_workbook(tmp_path / "moved.xlsx")
    assert [c.fingerprint for c in quick_run(moved)] == [c.fingerprint for c in quick_run(EXAMPLES / "is456.xlsx")]


def test_pandas_is_not_needed():
    tables = f"columns={COLUMNS.to_dict('records')}, loads={LOADS.to_dict('records')}"
    script = f"import sys; sys.modules['pandas'] = None; import colcalc; print(colcalc.Job({tables}))"
    assert "<Job: 2 columns" in subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)


def kN(quantity):
    return (
        tuple(map(kN, quantity))
        if isinstance(quantity, tuple)
        else quantity.m_as("kN*m" if quantity.check("[energy]") else "kN")
    )


def test_loads_are_scaled_and_added():
    dead = load(1000, (-40, 80), name="D", sustained=1, Vy=30, T=-2)
    live = load(500, (-10, 20), 5, name="L", sustained=0, Vy=-10)
    wind = Load(name="W", P="-50 kN", Mx_sway=("-60 kN*m", "60 kN*m"), Vy="40 kN", sustained=0, seismic=False)
    both = 1.2 * dead + live * np.float64(1.6)
    assert (both.name, kN(both.P), both.sustained) == ("1.2 D + 1.6 L", pytest.approx(2000), pytest.approx(0.6))
    assert kN((*both.Mx, *both.My, both.Vy, both.T)) == pytest.approx((-64, 128, 8, 8, 52, 2.4))
    uplift = np.float64(0.9) * dead - wind
    assert (uplift.name, kN((uplift.P, *uplift.Mx_sway, uplift.Vy))) == ("0.9 D - W", pytest.approx((950, 60, -60, 67)))
    assert sum([dead, live]) == dead + live and (2 * (dead + live)).name == "2 (D + L)"
    assert (both.Vx, (load(1) + load(2)).model_fields_set) == (None, {"name", "P", "Mx", "My"})
    with pytest.raises(colcalc.InputError, match="'G' has no Vy"):
        load(100, (0, 50), name="G") + wind


def test_a_sum_of_loads_is_checked_as_the_same_combination_in_a_workbook():
    cases = {"Dead": load(900, (-30, 70), 10, sustained=1), "Live": load(400, 25, sustained=0, Mx_mid=60)}
    cases = {name: each.replace(name=name) for name, each in cases.items()}
    job = Job(columns=column(), loads={"C1": cases.values()}, combinations={"U": {"Dead": 1.2, "Live": 1.6}})
    summed = 1.2 * cases["Dead"] + 1.6 * cases["Live"]
    assert kN(summed.Mx_mid) == pytest.approx(1.2 * 70 + 1.6 * 60)
    assert verdict(column(), summed).utilisation == pytest.approx(quick_run(job)["C1"].utilisation)
