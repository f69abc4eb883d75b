"""The schedule's last sheets: each condition in full, under the number by which the cells refer to it."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reports.schedule.cells import ScheduleCell
from reports.schedule.page import Layer, Page

_LINE, _SIZE = 4.2, 2.5  # mm
_LETTERS = 200  # to a line


@dataclass(frozen=True)
class ConditionNotes:
    """The schedule's numbered conditions.

    `columns` has the names of those that each sentence holds for, in the order of their numbers.
    """

    columns: dict[str, dict[str, None]]

    @classmethod
    def of(cls, built: Sequence[ScheduleCell]) -> "ConditionNotes":
        columns: dict[str, dict[str, None]] = {}
        for each in built:
            for text in each.conditions:
                columns.setdefault(text, {})[each.outcome.name] = None
        return cls(columns)

    def in_a_cell(self, built: ScheduleCell) -> str:
        """A cell's note of its conditions. The numbers come first, so that they stand whatever is cut."""
        numbers = [str(n) for n, text in enumerate(self.columns, start=1) if text in built.conditions]
        kinds = "; ".join(dict.fromkeys(built.conditions.values()))
        return f"Condition{'s' * (len(numbers) > 1)} {', '.join(numbers)}: {kinds}" if numbers else ""

    def by_sheet(self, height: float) -> list[list[tuple[str, str]]]:
        """The lines of each sheet, each with its number if it starts a condition. `height` is the room on a sheet."""
        lines, at_once = list(self._lines()), int(height / _LINE) - 3
        return [lines[n : n + at_once] for n in range(0, len(lines), at_once)]

    def _lines(self) -> Iterator[tuple[str, str]]:
        for number, (text, names) in enumerate(self.columns.items(), start=1):
            lines = textwrap.wrap(text, _LETTERS) + textwrap.wrap(f"For {', '.join(names)}.", _LETTERS)
            yield from ((str(number) if n == 0 else "", line) for n, line in enumerate(lines))
            yield "", ""


def draw_notes(page: Page, lines: Sequence[tuple[str, str]], left: float, top: float) -> None:
    width = page.width - 2 * left
    page.write(
        (left, top), "Conditions. The columns are sound only if these are met.", 3.5, width, Layer.STATUS, bold=True
    )
    for row, (number, text) in enumerate(lines, start=2):
        page.write((left, top - _LINE * row), number, _SIZE, 9, bold=True)
        page.write((left + 10, top - _LINE * row), text, _SIZE, width - 10)
