"""A picture as SVG. Matplotlib takes fifty times as long to write one, and its files are slower to print."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from html import escape
from typing import Any

import numpy as np

from calc.arrays import Array
from reports.figures.picture import (
    POINTS,
    Area,
    AxisLine,
    Chart,
    Circle,
    Drawing,
    Label,
    Mark,
    PaperMark,
    Trace,
    strokes,
)
from reports.figures.style import INK, LABEL_SIZE, PALE, data_uri
from reports.text.numbers import MINUS

_MARGINS = POINTS * np.array([[15, 9], [4, 8.5]])  # of a chart: left and bottom, then right and top
_DASHES = {"--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}  # in line widths
_TURN = np.linspace(0, 2 * np.pi, 13)
_MARKERS: dict[str, list[Any]] = {  # lines, for a radius of one
    "o": [np.column_stack([np.cos(_TURN), np.sin(_TURN)])],
    "D": [[(1.3, 0), (0, 1.3), (-1.3, 0), (0, -1.3), (1.3, 0)]],
    ">": [[(1, 0), (-1, 1), (-1, -1), (1, 0)]],
    "^": [[(0, 1), (-1, -1), (1, -1), (0, 1)]],
    "x": [[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]],
    "|": [[(0, -1), (0, 1)]],
    "_": [[(-1, 0), (1, 0)]],
}
_DIGIT = 0.556 * LABEL_SIZE  # its width


@dataclass(frozen=True)
class _Viewport:
    """Where a picture's `limits` fall on the paper. Both are rows (x, y): the lower left, and the upper right."""

    limits: Array
    box: Array

    @cached_property
    def scale(self) -> Array:
        return np.ptp(self.box, axis=0) / np.ptp(self.limits, axis=0)

    def place(self, rows: Array | Sequence[float]) -> Array:
        return self.box[0] + (rows - self.limits[0]) * self.scale

    def across(self, axis: int, value: float, beyond: float = 0.0) -> Array:
        """The ends of a line at `value` on an axis. It starts `beyond` the box."""
        ends = self.box.copy()
        ends[:, axis] = self.place([value, value])[axis]
        ends[0, 1 - axis] -= beyond
        return ends

    def on_paper(self, mark: Mark) -> PaperMark:
        match mark:
            case Trace():
                return replace(mark, points=self.place(mark.points.T).T)
            case AxisLine():
                return Trace(self.across(mark.axis, mark.value).T, mark.colour, mark.width, mark.dash, label=mark.label)
            case Area():
                return replace(mark, rings=[self.place(ring) for ring in mark.rings])
            case Circle():
                return replace(mark, centre=self.place(mark.centre), radius=mark.radius * self.scale[0])
        return replace(mark, at=self.place(mark.at))


def svg(picture: Chart | Drawing, width: float, height: float) -> str:
    """A picture as one SVG element. Its size is in mm."""
    size = POINTS * np.array([width, height])
    marks = _chart(picture, size) if isinstance(picture, Chart) else _drawing(picture, size)
    wide, high = size.round(2)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{wide}pt" height="{high}pt" viewBox="0 -{high} {wide} {high}" '
        f'font-family="Arial, Liberation Sans, DejaVu Sans, sans-serif" fill="{INK}" stroke-linejoin="round">'
        f"{''.join(element for mark in marks for element in _elements(mark))}</svg>"
    )


def embedded(picture: Chart | Drawing, width: float, height: float) -> str:
    return data_uri(svg(picture, width, height).encode(), "image/svg+xml")


def _drawing(drawing: Drawing, size: Array) -> Iterator[PaperMark]:
    limits = np.array(drawing.limits).T
    spans = np.ptp(limits, axis=0)
    used = spans * (size / spans).min() if drawing.to_scale else size
    return map(_Viewport(limits, np.array([size - used, size + used]) / 2).on_paper, drawing.marks)


def _chart(chart: Chart, size: Array) -> Iterator[PaperMark]:
    box, most = np.array([_MARGINS[0], size - _MARGINS[1]]), 16 if chart.is_for_reading else 6
    if chart.is_for_reading:
        named = sum(isinstance(mark, Trace) and bool(mark.label) for mark in chart.marks)
        box[1, 1] = size[1] - 6 - 9 * math.ceil(named / 2)
    frame = _Viewport(_limits(chart), box)
    (left, bottom), (right, top) = frame.box
    ticks = [_ticks(frame.limits[:, 0], right - left, most), _ticks(frame.limits[:, 1], math.inf, most)]
    yield Trace(strokes(frame.across(axis, value, 2) for axis in (0, 1) for value in ticks[axis]), PALE, 0.4)
    if chart.is_for_reading:
        yield Trace(strokes(frame.across(axis, 0) for axis in (0, 1)))
    marks = [frame.on_paper(mark) for mark in chart.marks]
    yield from marks
    yield Area([np.array([(left, bottom), (right, bottom), (right, top), (left, top)])], edge=0.6)
    for value, text in ticks[0].items():
        yield Label((frame.across(0, value)[0, 0], bottom - 7.5), text)
    for value, text in ticks[1].items():
        yield Label((left - 4 - _DIGIT * len(text), frame.across(1, value)[0, 1]), text, is_centred=False)
    yield Label(((left + right) / 2, bottom - 17.5), chart.titles[0])
    beside = max(left - 10 - _DIGIT * max(map(len, ticks[1].values())), 0.6 * LABEL_SIZE)
    yield Label((beside, (bottom + top) / 2), chart.titles[1], is_vertical=True)
    yield from _legend([mark for mark in marks if isinstance(mark, Trace) and mark.label], frame.box)


def _limits(chart: Chart) -> Array:
    spans = []
    for axis in (0, 1):
        values = np.hstack([0.0, *(_values(mark, axis) for mark in chart.marks)])
        low, high = values[np.isfinite(values)].min(), values[np.isfinite(values)].max()
        spare = 0.05 * (high - low) or 0.05
        spans.append((0 if axis and chart.from_zero else low - spare, high + spare))
    return np.array(spans).T


def _values(mark: Trace | AxisLine | Label, axis: int) -> Array | list[float]:
    if isinstance(mark, Trace):
        return mark.points[axis]
    return [mark.value] if isinstance(mark, AxisLine) and mark.axis == axis else []


def _ticks(span: Array, room: float, most: int = 6) -> dict[float, str]:
    """Up to `most` round values with their labels, or as many as fit side by side in `room`."""
    low, high = span.tolist()
    power = math.floor(math.log10((high - low) / most))
    for factor in (1, 2, 5, 10, 20, 50, 100):
        step = factor * 10.0**power
        decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
        values = (step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1))
        ticks = {value: f"{value:.{decimals}f}".replace("-", MINUS) for value in values}
        if len(ticks) <= most and _DIGIT * (max(map(len, ticks.values())) + 0.5) <= room * step / (high - low):
            break
    return ticks


def _legend(traces: Sequence[Trace], box: Array) -> Iterator[Trace | Label]:
    """A legend above the chart, in two columns."""
    rows = math.ceil(len(traces) / 2)
    for number, trace in enumerate(traces):
        x = box[0, 0] + number // rows * 0.52 * (box[1, 0] - box[0, 0])
        y = box[1, 1] + 6.5 + 9 * (rows - 1 - number % rows)
        yield replace(trace, points=np.array([[x, x + 12], [y, y]] if trace.width else [[x + 6], [y]]))
        yield Label((x + 15, y), trace.label, is_centred=False)


def _elements(mark: PaperMark) -> Iterator[str]:
    match mark:
        case Label():
            yield from _text(mark)
        case Area():
            outline = "".join(_path(ring) + "Z" for ring in mark.rings)
            pen = f' stroke="{mark.colour}" stroke-width="{mark.edge:.3g}"' if mark.edge else ""
            yield f'<path d="{outline}" fill="{mark.fill}"{pen}/>' if outline else ""
        case Circle():
            pen = f'fill="none" stroke="{mark.colour}" stroke-width="{mark.edge:.3g}"'
            paint, (x, y) = pen if mark.edge else f'fill="{mark.colour}"', mark.centre
            yield f'<circle cx="{x:.2f}" cy="{-y:.2f}" r="{mark.radius:.3f}" {paint}/>'
        case Trace():
            if mark.width and (line := _path(mark.points.T)):
                dashes = " ".join(f"{length * mark.width:.2f}" for length in _DASHES.get(mark.dash, ()))
                pen = f'stroke-width="{mark.width:.3g}"' + (f' stroke-dasharray="{dashes}"' if dashes else "")
                yield f'<path d="{line}" fill="none" stroke="{mark.colour}" {pen}/>'
            shape = [np.array(line) * mark.size / 2 for line in _MARKERS.get(mark.marker, ())]
            if markers := "".join(_path(at + line) for at in mark.points.T for line in shape):
                fill = "none" if mark.is_hollow else mark.colour
                yield f'<path d="{markers}" fill="{fill}" stroke="{mark.colour}" stroke-width="0.6"/>'


def _path(rows: Array) -> str:
    """Points as the data of an SVG path. The paper's y runs downward."""
    steps, verb = [], "M"
    for x, y in rows.tolist():
        if math.isfinite(x + y):
            steps.append(f"{verb}{x:.2f} {-y:.2f}")
        verb = "L" if math.isfinite(x + y) else "M"
    return "".join(steps)


def _text(label: Label) -> Iterator[str]:
    """A label as SVG text. It is set large and scaled down, as a PDF engine rounds the widths of small letters."""
    style = ' text-anchor="middle"' * label.is_centred + ' font-style="italic"' * label.is_italic
    style += ' font-weight="bold"' * label.is_bold + f' fill="{label.colour}"' * (label.colour != INK)
    place = f"translate({label.at[0]:.2f} {-label.at[1]:.2f}){' rotate(-90)' * label.is_vertical} scale(0.1)"
    lines, size = label.text.split("\n"), 10 * label.size
    for number, line in enumerate(lines):
        drop = size * (0.35 * (not label.on_its_baseline) + 1.15 * (number - (len(lines) - 1) / 2))
        yield f'<text transform="{place}" y="{drop:.1f}" font-size="{size:.1f}"{style}>{escape(line)}</text>'
