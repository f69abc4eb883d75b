"""What the front of an issued job says of its revisions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

Difference = tuple[str, str, str]  # what differs, how it was, and how it is


@dataclass(frozen=True)
class RevisionRow:
    """One line of the table of revisions."""

    mark: str
    date: str
    note: str
    status: str
    engineer: str
    checker: str
    approved_by: str


class ColumnChange(NamedTuple):
    """How a column differs from the revision before."""

    name: str
    differences: tuple[Difference, ...]


@dataclass(frozen=True)
class RevisionHistory:
    """The revisions up to this one, and what this one changes. `marks` gives each column's sheet its revision.

    `of_the_job` are the differences that are no one column's.
    """

    rows: tuple[RevisionRow, ...]
    marks: Mapping[str, str]
    changes: tuple[ColumnChange, ...] = ()
    of_the_job: tuple[Difference, ...] = ()
