"""The schedule's sheets, in order: the grid, the elevations, and the conditions."""

from collections import defaultdict
from collections.abc import Sequence

from codes.checking.interface import DesignCode
from reports.project import TitleBlock
from reports.schedule.cells import ScheduleCell
from reports.schedule.conditions import ConditionNotes, draw_notes
from reports.schedule.elevations import elevation_pages
from reports.schedule.frame import FOOT, HEAD, MARGIN, PAPER, draw_title_block
from reports.schedule.grid import grid_pages, loose_pages
from reports.schedule.groups import Line, in_elevation, in_the_grid, line_groups
from reports.schedule.page import Layer, Page


def draw_schedule(
    columns: Sequence[ScheduleCell],
    storeys: Sequence[str],
    title: TitleBlock,
    code: DesignCode,
    partial: str = "",
    revised: str = "",
) -> list[Page]:
    """The pages of the schedule.

    `storeys` are from the bottom up. Columns with no place, or whose place is taken, follow on other sheets. `partial`
    says what the run left out, and `revised` what the revision changes.
    """
    (lines, loose), paper, notes = _placed(columns), PAPER[title.paper], ConditionNotes(columns, code.units)
    pages = [
        *grid_pages(list(line_groups(lines, in_the_grid)), storeys, paper, code, notes),
        *loose_pages(list(line_groups(loose, in_the_grid)), paper, code, notes),
        *elevation_pages(list(line_groups(lines, in_elevation)), storeys, paper, code),
    ]
    width, height = paper
    for rows in notes.by_sheet(height - 2 * MARGIN - FOOT - HEAD):
        pages.append(Page(width, height, pages[0].scale))
        draw_notes(pages[-1], rows, MARGIN + 5, height - MARGIN - HEAD)
    unsound = len({built.outcome.name for built in columns if not built.is_sound})
    is_seismic = any(built.outcome.column and built.outcome.column.inputs.frame for built in columns)
    for number, page in enumerate(pages, start=1):
        draw_title_block(page, title, code, f"{number} of {len(pages)}", unsound, is_seismic)
        page.write((MARGIN, height - MARGIN + 1), partial, 2.5, width - 2 * MARGIN, Layer.STATUS, bold=True)
        page.write((MARGIN, MARGIN - 4), revised, 2.2, width - 2 * MARGIN, Layer.REVISION)
    return pages


def _placed(columns: Sequence[ScheduleCell]) -> tuple[dict[str, Line], dict[str, Line]]:
    """The lines by their marks, and the other columns by their names. Of two at one place, an unsound one keeps it."""
    lines: dict[str, dict[str, ScheduleCell]] = defaultdict(dict)
    loose: dict[str, dict[str, ScheduleCell]] = {}
    for built in sorted(columns, key=lambda built: built.is_sound):
        own = (built.storey, *built.through)
        if built.storey and built.line and not any(storey in lines[built.line] for storey in own):
            lines[built.line] |= dict.fromkeys(own, built)
        else:
            loose[built.outcome.name] = {"": built}
    marks, names = dict.fromkeys(b.line for b in columns), dict.fromkeys(b.outcome.name for b in columns)
    placed: dict[str, Line] = {mark: lines[mark] for mark in marks if lines.get(mark)}
    return placed, {name: loose[name] for name in names if name in loose}
