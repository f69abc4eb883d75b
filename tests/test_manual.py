import re

import pytest
import typer
from openpyxl import load_workbook

import colcalc
from codes.register import CODES
from colcalc.cli.commands import app
from docs.make_tables import input_reference
from tests.builders import ROOT, column, job_sheets, load, quick_run, rectangle, verdict, write_book

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_input_reference_is_in_step_with_the_models():
    assert input_reference() in page("docs/inputs.md"), "Run: python docs/make_tables.py"


def test_every_public_name_and_flag_is_documented():
    assert [name for name in colcalc.__all__ if not re.search(rf"`{name}\b", page("docs/python.md"))] == []
    flags = {
        flag
        for command in typer.main.get_command(app).commands.values()
        for each in command.params
        for flag in each.opts
        if flag[0] == "-"
    }
    assert [flag for flag in flags if flag not in page("docs/commands.md")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


@pytest.mark.pdf_engine
def test_the_python_page_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page("docs/python.md"), re.DOTALL):
        if "distributed" not in block:  # test_workers.py has the cluster
            exec(block, names)
    assert names["result"].status == names["job"].status == "pass"


def contributing_example(number):
    names = {"__name__": __name__}
    exec(re.findall(r"```python\n(.*?)```", page("CONTRIBUTING.md"), re.DOTALL)[number], names)
    return names


def test_the_new_check_of_the_contributing_page_reaches_every_output(monkeypatch, tmp_path):
    code = CODES["ACI 318-19"]
    monkeypatch.setattr(code, "topics", (*code.topics, contributing_example(0)["TOPIC"]))
    section = rectangle(bar=40, tie=13, along=(3, 5), fc=20)
    result = verdict(column(section, 1000), load(200, 900, name="bent"), load(3000, name="squashed"))
    assert (result.status, result.governing_case, result.failing_case) == ("fail", "bent", "squashed")
    assert (result.clause, result.checks["bending"].status) == ("7.1", "pass")
    assert result.to_dict()["checks"]["stress"] == {
        "status": "fail",
        "utilisation": pytest.approx(3e6 / 240000 / 12),
        "clause": "7.1",
        "case": "squashed",
        "member": None,
    }
    assert ". Mean stress: squashed</h2>" in result.to_html()
    quick_run(write_book(tmp_path / "job.xlsx", job_sheets()), tmp_path)
    assert ("C1", "Mean stress", "pass") in [
        row[:3] for row in load_workbook(tmp_path / "summary.xlsx")["Checks"].values
    ]


def test_the_new_code_of_the_contributing_page_works_through_to_a_sheet():
    names = contributing_example(1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(CODES, "ACI 318-19", names["Example"])
        result = colcalc.check(column(length=2000), load(-1000))
    assert result.utilisation == pytest.approx(1000e3 / (420 / 1.15 * 12 * 490.874))
    assert "Short columns only" in result.to_html()


def test_the_python_page_names_every_input():
    names = [name for model in (colcalc.Column, colcalc.Load) for name in model.model_fields]
    text = page("docs/python.md")
    for_x = [re.sub(r"(?<=[kQMVc_])y(?=_|$)", "x", name) for name in names]
    assert [name for name in for_x if f"`{name}`" not in text] == []


def test_every_public_name_has_a_docstring():
    public = {name: getattr(colcalc, name) for name in colcalc.__all__ if name != "__version__"}
    # A dataclass with none is given its signature for one.
    assert [name for name, each in public.items() if not each.__doc__ or each.__doc__.startswith(f"{name}(")] == []
