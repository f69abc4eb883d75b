"""The job's title block."""

import datetime
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from calc.errors import InputError
from calc.inputs.entries import Choice, Entry
from calc.models.base import InputModel
from reports.figures.style import data_uri
from reports.project import TitleBlock


class Project(InputModel):
    """The title block."""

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


_LOGO_BYTES = 5_000_000
_IMAGES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def read_logo(path: Path) -> str:
    try:
        if not path.is_file() or path.stat().st_size > _LOGO_BYTES:
            raise InputError(f"The logo {path} is missing, or over 5 MB. Check the path and the file.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"The logo {path} cannot be read: {error.strerror}.") from None
    kinds = [kind for start, kind in _IMAGES.items() if content.startswith(start)]
    if not kinds and b"<svg" not in content[:4000]:
        raise InputError(f"The logo {path} is not a PNG, JPEG or SVG picture. Save it as one.")
    return data_uri(content, kinds[0] if kinds else "image/svg+xml")


def title_block(values: Mapping[str, Any], units: str, source: str, fingerprint: str, logo: str = "") -> TitleBlock:
    defaults = {"date": datetime.date.today().isoformat(), "paper": "Letter" if units == "US" else "A4"}
    given = {name: value for name, value in values.items() if name in Project.model_fields}
    return TitleBlock(**defaults | given | {"logo": logo, "source": source, "fingerprint": fingerprint[:12]})
