"""The job's title block, and the engineer's own words for its front."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

from calc.errors import Fault, InputError
from calc.inputs.entries import Choice, Entry, FileList, Paragraphs
from calc.models.base import InputModel
from reports.project import DETAILS, TitleBlock

_FIRST_PAGE = Entry("First page", "The number of the bound job's first page, such as 101 or C-1.")
_BASIS = Paragraphs("Design basis", "Your own words, printed at the front of the bound job.")
_ATTACH = FileList("Attach", "PDFs, and sheets of this workbook, to bind in, with semicolons between them.")
DETAIL = Choice(
    "Detail",
    "The length of each sheet: full, governing (three pages at most) or brief (one page). Blank: full.",
    DETAILS,
    is_for_the_page=True,
)


class Project(InputModel):
    """The title block. `first_page`, `design_basis` and `attach` are for the bound job alone."""

    project: Annotated[str, Entry("Project", "The project's name.", aliases=("Project name",))] = ""
    job_no: Annotated[str, Entry("Job no.", "The job number.", aliases=("Job number", "Job"))] = ""
    client: Annotated[str, Entry("Client", "Printed on the cover.")] = ""
    engineer: Annotated[str, Entry("Engineer", "Printed as 'Calculated by'.", aliases=("Calculated by",))] = ""
    checker: Annotated[str, Entry("Checker", "Printed as 'Checked by'.", aliases=("Checked by",))] = ""
    date: Annotated[str, Entry("Date", "Blank: the day of the run.")] = ""
    revision: Annotated[str, Entry("Revision", "The revision mark.", aliases=("Rev",))] = ""
    paper: Annotated[
        str, Choice("Paper", "Blank: Letter for US units, else A4.", ("A4", "Letter"), {"US Letter": "Letter"})
    ] = "A4"
    logo: Annotated[str, Entry("Logo", "A PNG, JPEG or SVG file, relative to the workbook.")] = ""
    approved_by: Annotated[str, Entry("Approved by", "Printed in the title block.", aliases=("Approver",))] = ""
    status: Annotated[str, Entry("Status", "Printed in the title block, such as For construction.")] = ""
    first_page: Annotated[str, _FIRST_PAGE] = ""
    design_basis: Annotated[str, _BASIS] = ""
    attach: Annotated[str | Sequence[str | Path], _ATTACH] = ()


def detail_of(given: object) -> str:
    """The length of a sheet, from an argument."""
    try:
        return str(DETAIL.read(given))
    except ValueError as error:
        raise InputError([Fault("detail", str(error))]) from None


def in_the_title_block(values: Mapping[str, Any]) -> dict[str, Any]:
    names = {each.name for each in fields(TitleBlock)} & set(Project.model_fields)
    return {name: value for name, value in values.items() if name in names}


def title_block(values: Mapping[str, Any], units: str, source: str, fingerprint: str, logo: str = "") -> TitleBlock:
    defaults = {"date": datetime.date.today().isoformat(), "paper": "Letter" if units == "US" else "A4"}
    ours = {"logo": logo, "source": source, "fingerprint": fingerprint[:12]}
    return TitleBlock(**defaults | in_the_title_block(values) | ours)
