"""The record that is filed with each revision, as revision.json."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from calc.errors import OutputError
from reports.sheet.revisions import RevisionRow

ISSUED, RECORD = "issued", "revision.json"
_FORMAT = 1


@dataclass(frozen=True)
class SheetRecord:
    """One column's sheet as it was filed.

    `facts` are in words, for the page of changes. `meaning` is a digest of all that the sheet says.
    """

    mark: str
    meaning: str
    facts: Mapping[str, str]
    file: str = ""
    sha256: str = ""


@dataclass(frozen=True)
class RevisionRecord:
    """A filed revision, which is the last of `rows`.

    `cells` has a digest of each cell of the schedule, and `basis` one of each column's input.
    """

    rows: tuple[RevisionRow, ...]
    facts: Mapping[str, str]
    sheets: Mapping[str, SheetRecord]
    cells: Mapping[str, str]
    basis: Mapping[str, str]

    @property
    def mark(self) -> str:
        return self.rows[-1].mark

    def has(self, mark: str) -> bool:
        """Whether this revision, or one before it, bears a mark."""
        return any(row.mark.casefold() == mark.casefold() for row in self.rows)

    def write(self, folder: Path) -> None:
        text = json.dumps({"format": _FORMAT, **asdict(self)}, indent=1, ensure_ascii=False)
        (folder / RECORD).write_text(text, encoding="utf-8")


def _read(path: Path) -> RevisionRecord:
    try:
        saved = json.loads(path.read_text(encoding="utf-8"))
        if saved["format"] > _FORMAT:
            raise OutputError(f"{path} is from a later colcalc. Upgrade colcalc.")
        first, *later = (RevisionRow(**row) for row in saved["rows"])
        sheets = {name: SheetRecord(**sheet) for name, sheet in saved["sheets"].items()}
        return RevisionRecord((first, *later), dict(saved["facts"]), sheets, dict(saved["cells"]), dict(saved["basis"]))
    except OutputError:
        raise
    except (OSError, ValueError, TypeError, LookupError, AttributeError):
        remedy = "Restore it from a backup, or move its folder away to go on without that revision."
        raise OutputError(f"{path} is damaged, so what has changed cannot be told. {remedy}") from None


def last_revision(out: Path) -> tuple[Path, RevisionRecord] | None:
    """The folder and the record of the latest revision that is filed under `out`."""
    paths = (path for path in sorted((out / ISSUED).glob(f"*/{RECORD}")) if not path.parent.name.startswith("."))
    filed = [(path.parent, _read(path)) for path in paths]
    return max(filed, key=lambda each: len(each[1].rows), default=None)


def next_mark(mark: str) -> str:
    """The mark after one: A, B; Z, AA; P09, P10. I and O are passed over, as they look like figures."""
    if numbered := re.fullmatch(r"(.*?)(\d+)", mark):
        return f"{numbered[1]}{int(numbered[2]) + 1:0{len(numbered[2])}}"
    letters = "ABCDEFGHJKLMNPQRSTUVWXYZ"
    if not re.fullmatch(r"[A-Z]{0,2}", mark):
        return mark + "1"
    later = [letter for letter in letters if letter > mark[-1:]]
    return mark[:-1] + later[0] if later else next_mark(mark[:-1]) + "A"
