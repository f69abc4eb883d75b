"""The front of the job's PDF: the cover, the contents, the schedule of columns and the design basis."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from calc.inputs.names import Common
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.methods import crosschecks
from codes.verdict.outcome import Outcome
from reports.printing.pages import PageSetup
from reports.project import Attachment, JobRemarks
from reports.records import worst_first
from reports.sheet.revisions import RevisionHistory
from reports.sheet.tables import PrintedTable
from reports.text.messages import conditions_but_ties, sentences
from reports.text.sections import describe_bars, describe_shape
from reports.text.ties import describe_splice, describe_ties

CONTENTS, LAST_PAGE = "Contents", "last page"
_REMARKS_SHOWN = 60
PageKey = str | int | tuple[str, int]  # a part's name; a column's number; ("attachment", its number)


@dataclass(frozen=True)
class Front:
    """All that the job's PDF has besides its sheets.

    `places` gives the (line, storey) pairs of each column that has any, by its number, in the order of the schedule.
    """

    outcomes: Sequence[Outcome]
    remarks: JobRemarks
    places: Mapping[int, Sequence[tuple[str, str]]] = field(default_factory=dict)
    combinations: Sequence[PrintedTable] = ()
    design_basis: str = ""
    attachments: Sequence[Attachment] = ()
    history: RevisionHistory | None = None

    @property
    def parts(self) -> list[str]:
        is_shown = {
            CONTENTS: True,
            "Revisions": self.history is not None,
            "Schedule of columns": True,
            "Design basis": True,
            "Load combinations": bool(self.combinations),
            "Input": True,
        }
        return [part for part, shown in is_shown.items() if shown]

    def html(self, page_setup: PageSetup, links: Mapping[PageKey, str], pages: Mapping[PageKey, int]) -> str:
        """The front as HTML. `pages` has the first page of each part, column and attachment, where that is known."""
        outcomes, labels = self.outcomes, {key: page_setup.title.page_label(page) for key, page in pages.items()}
        code, counts = outcomes[0].code, Counter(outcome.status for outcome in outcomes)
        columns = [self._row(n) | {"link": links[n], "page": labels.get(n, "")} for n in range(len(outcomes))]
        attached = [(each.name, ("attachment", n)) for n, each in enumerate(self.attachments)]
        has_methods = any(each.cases and each.cases.methods for each in outcomes)
        return page_setup.render(
            "job.html",
            "Summary",
            code=code,
            columns=columns,
            schedule=[columns[number] for number in self._in_order()],
            has_places=bool(self.places),
            counts={status: counts[status] for status in (PASS, FAIL, NOT_CHECKED)},
            conditions=_by_kind_of_condition(outcomes),
            case_count=sum(len(outcome.cases.loads) for outcome in outcomes if outcome.cases),
            parts=[(part, labels.get(part, "")) for part in self.parts[1:]],
            attachments=[(name, links[key], labels.get(key, "")) for name, key in attached if key in links],
            last_page=labels.get(LAST_PAGE, ""),
            remarks=self.remarks,
            listed=self.remarks.labelled()[:_REMARKS_SHOWN],
            assumptions=list(_common_assumptions(outcomes)),
            own_basis=self.design_basis,
            combinations=self.combinations,
            history=self.history,
            method_basis=crosschecks.BASIS if has_methods else "",
            checks=None,
            not_covered=", ".join(code.left_out()),
        )

    def _in_order(self) -> list[int]:
        """Those that do not pass, worst first; then by line and storey; then those that have no place."""
        unsound = [number for number in worst_first(self.outcomes) if self.outcomes[number].status != PASS]
        return list(dict.fromkeys([*unsound, *self.places, *range(len(self.outcomes))]))

    def _row(self, number: int) -> dict[str, Any]:
        outcome, places = self.outcomes[number], self.places.get(number, ())
        nonlinear = outcome.cases.methods.get("nonlinear") if outcome.cases and outcome.governing is not None else None
        geometry, conditions = outcome.column and outcome.column.section.geometry, conditions_but_ties(outcome)
        return {
            "outcome": outcome,
            "lines": list(dict.fromkeys(line for line, _ in places)),
            "storeys": list(dict.fromkeys(storey for _, storey in places)),
            "shape": describe_shape(geometry, outcome.code.units) if geometry else "",
            "bars": describe_bars(geometry) if geometry else "",
            "ties": describe_ties(outcome),
            "are_ties_chosen": len(conditions) < len(outcome.conditions),
            "splice": describe_splice(outcome),
            "conditions": sentences(conditions, outcome.code.units),
            "nonlinear": nonlinear.worst if nonlinear else None,
            "revision": self.history.marks[outcome.name] if self.history else "",
        }


def _by_kind_of_condition(outcomes: Sequence[Outcome]) -> dict[str, list[str]]:
    """The columns that have each kind of condition."""
    names: dict[str, list[str]] = defaultdict(list)
    for outcome in outcomes:
        for kind in dict.fromkeys(condition.kind for condition in outcome.conditions):
            names[kind].append(outcome.name)
    return dict(sorted(names.items(), key=lambda item: len(item[1])))


def _common_assumptions(outcomes: Sequence[Outcome]) -> Iterator[tuple[str, str]]:
    """The assumptions that the sheets leave to the front, each with the columns that it is made for."""
    checked, users = [each for each in outcomes if each.cases], defaultdict(list)
    for outcome in checked:
        for text in dict.fromkeys(text for text in outcome.assumptions if isinstance(text, Common)):
            users[text].append(outcome.name)
    for text, names in sorted(users.items(), key=lambda item: -len(item[1])):
        own = set(names)
        others = [each.name for each in checked if each.name not in own]
        if len(others) >= len(names):
            yield text, f"Only {', '.join(names)}."
        else:
            yield text, f"All but {', '.join(others)}." if others else ""
