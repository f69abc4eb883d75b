"""What the pages say besides the calculations: the title block, and the engineer's own words."""

import re
from dataclasses import dataclass, field, replace

FULL, GOVERNING, BRIEF = DETAILS = "full", "governing", "brief"  # from the longest sheet to the shortest


@dataclass(frozen=True)
class TitleBlock:
    project: str = ""
    job_no: str = ""
    client: str = ""
    engineer: str = ""
    checker: str = ""
    date: str = ""
    revision: str = ""
    paper: str = "A4"
    logo: str = field(default="", repr=False)  # a data URI, so that a worker needs no file
    source: str = ""
    fingerprint: str = ""
    approved_by: str = ""
    status: str = ""
    first_page: str = ""

    def page_label(self, page: int) -> str:
        """The number that a page of the bound job bears, counting on from `first_page`, such as C-101."""
        start = re.fullmatch(r"(.*?)(\d*)", self.first_page)
        assert start is not None
        prefix, digits = start[1], start[2] or "1"
        return f"{prefix}{int(digits) + page - 1:0{len(digits)}}"


@dataclass(frozen=True)
class SheetChoices:
    """How much one column's sheet shows, and what the engineer adds to it. `sketch` is a data URI."""

    detail: str = FULL
    text: str = ""
    sketch: str = field(default="", repr=False)

    def with_at_least(self, detail: str) -> "SheetChoices":
        return replace(self, detail=min(self.detail, detail, key=DETAILS.index))


@dataclass(frozen=True)
class AttachedPdf:
    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class AttachedSheet:
    """A sheet of the workbook as text: its columns' letters, and each row's number with its cells."""

    name: str
    letters: tuple[str, ...]
    rows: tuple[tuple[int, tuple[str, ...]], ...]


Attachment = AttachedPdf | AttachedSheet


@dataclass(frozen=True)
class JobRemarks:
    """What a run has to say about its input as a whole."""

    faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def labelled(self) -> list[tuple[str, str]]:
        groups = (("Fault", self.faults), ("Warning", self.warnings), ("Note", self.notes))
        return [(label, text) for label, texts in groups for text in texts]
