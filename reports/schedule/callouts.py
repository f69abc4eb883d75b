"""The words beside an elevation, and how they are kept clear of one another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reports.schedule.page import Layer
from reports.schedule.storeys import Storey
from reports.text.sections import describe_bars, describe_shape

LINE = 2.7  # mm of the paper, from one to the next


@dataclass(frozen=True)
class Note:
    """A line of text beside an elevation."""

    text: str
    layer: Layer = Layer.TEXT
    is_bold: bool = False


def spread(levels: Sequence[float], low: float, high: float) -> list[float]:
    """Levels from the bottom up, moved as little as keeps their lines of text apart, and between `low` and `high`."""
    crowds: list[list[float]] = []  # each holds, for each of its lines, where that would have the crowd start
    for n, level in enumerate(levels):
        crowds.append([level - n * LINE])
        while crowds[1:] and np.mean(crowds[-2]) > np.mean(crowds[-1]):
            crowds[-2:] = [crowds[-2] + crowds[-1]]
    last = high - LINE * (len(levels) - 1)
    starts = [max(min(float(np.mean(crowd)), last), low) for crowd in crowds for _ in crowd]
    return [start + n * LINE for n, start in enumerate(starts)]


def column_notes(storey: Storey) -> list[Note]:
    cell, column, code = storey.cell, storey.cell.outcome.column, storey.cell.outcome.code
    notes = [Note(" to ".join((cell.storey, *cell.through[-1:])), is_bold=True)]
    if not cell.is_sound:
        notes.append(Note(cell.stamp, Layer.STATUS, is_bold=True))
    if column is None:
        return notes
    section, ties = column.section, "spiral" if column.section.spiral else code.notation.ties
    notes.append(Note(describe_shape(section.geometry, code.units) + (f", face {storey.side}" if storey.side else "")))
    notes.append(Note(describe_bars(section.geometry) + (f", {ties} {section.tie.name}" if section.tie else "")))
    if column.inputs.existing:
        notes.append(Note("Existing"))
    notes += [Note(text, Layer.STATUS) for text in (*cell.wall_words, *cell.starter_cautions)]
    if storey.clear < column.length - 1:
        notes.append(Note(f"A piece of {cell.length(column.length)} clear"))
    return notes


def splice_notes(storey: Storey) -> list[Note]:
    cell, column = storey.cell, storey.cell.outcome.column
    if column is None:
        return []
    notes = [*map(Note, cell.splice_words), *(Note(text, Layer.ELEVATION_STARTERS) for text in cell.starter_words)]
    if storey.foot and (count := len(column.section.geometry.bar_sizes) - len(storey.spliced)):
        notes.append(Note(f"{count} bars start here" if count > 1 else "1 bar starts here"))
    if storey.foot is None and not column.inputs.existing:
        notes.append(Note("Its foot is not designed here", Layer.STATUS))
    return notes


def under_notes(storey: Storey) -> list[Note]:
    """What happens to the bars under its foot."""
    notes = [Note(text, Layer.CRANK_TIES) for text in storey.cell.crank_words]
    if count := len(storey.stopped):
        notes.append(Note(f"{count} bars stop" if count > 1 else "1 bar stops"))
    return notes
