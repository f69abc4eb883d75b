"""What has changed since the last run into a folder."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.verdict.outcome import Outcome
from reports.text.numbers import ratio

_KINDS = ("status", "new", "gone", "utilisation")


@dataclass(frozen=True)
class Change:
    """One change to a column since the last run.

    `kind` is "status", "new", "gone" or "utilisation". `before` and `after` are the column's status.
    """

    column: str
    kind: str
    before: str | None
    after: str | None
    text: str

    def __str__(self) -> str:
        return f"{self.column}: {self.text}"


class Standing(NamedTuple):
    """How a column stood after a run. `checks` gives each one's utilisation as it is printed, or else its status."""

    status: str
    checks: dict[str, str]


def standing_of(outcome: Outcome) -> Standing:
    checks = outcome.checks if outcome.cases else ()
    shown = {c.topic.title.lower(): c.status if c.utilisation is None else ratio(c.utilisation) for c in checks}
    return Standing(outcome.status, shown)


def changes(before: Mapping[str, Standing], after: Mapping[str, Standing]) -> Sequence[Change]:
    """The changes between two runs. Those of status come first, and of those the failures."""
    rank = {FAIL: 0, NOT_CHECKED: 1, PASS: 2, None: 3}
    return tuple(sorted(_changes(before, after), key=lambda each: (_KINDS.index(each.kind), rank[each.after])))


def _changes(before: Mapping[str, Standing], after: Mapping[str, Standing]) -> Iterator[Change]:
    for name, now in after.items():
        if (was := before.get(name)) is None:
            yield Change(name, "new", None, now.status, f"new, {now.status}")
            continue
        moved = "; ".join(
            f"{check} {was.checks[check]} to {value}"
            for check, value in now.checks.items()
            if was.checks.get(check, value) != value
        )
        if was.status != now.status:
            text = f"{was.status} to {now.status}" + (f" ({moved})" if moved else "")
            yield Change(name, "status", was.status, now.status, text)
        elif moved:
            yield Change(name, "utilisation", was.status, now.status, moved)
    yield from (Change(name, "gone", was.status, None, "gone") for name, was in before.items() if name not in after)
