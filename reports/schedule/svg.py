"""The schedule's pages as HTML, for a PDF engine to print."""

from collections.abc import Iterator, Sequence
from html import escape

from reports.schedule.shapes import Circle, Dimension, Layer, Line, Page, Text

DIMENSION_TEXT = 1.8  # mm
_CAPITAL = 0.716  # of the font's size


def schedule_html(pages: Sequence[Page]) -> str:
    size = f"{pages[0].width:g}mm {pages[0].height:g}mm"
    style = f"@page {{ size: {size}; margin: 0 }} body {{ margin: 0 }} svg {{ display: block }}"
    style += " svg + svg { break-before: page }"
    return f'<!doctype html><meta charset="utf-8"><title>Column schedule</title><style>{style}</style>' + "".join(
        map(_svg, pages)
    )


def _svg(page: Page) -> str:
    shapes = [part for shape in page.shapes for part in (_drawn(shape) if isinstance(shape, Dimension) else (shape,))]
    parts = []
    for layer in Layer:  # one path for each layer is far quicker to print
        lines = "".join(_path(each, page) for each in shapes if isinstance(each, Line) and each.layer is layer)
        parts += (
            [f'<path d="{lines}" fill="none" stroke="{layer.colour}" stroke-width="{layer.pen}"/>'] if lines else []
        )
    parts += [_circle(each, page) for each in shapes if isinstance(each, Circle)]
    parts += [_text(each, page) for each in shapes if isinstance(each, Text)]
    # A shade short of the page, so that rounding cannot spill it onto another.
    box = f'width="{page.width:g}mm" height="{page.height - 1:g}mm" viewBox="0 0 {page.width:g} {page.height - 1:g}"'
    font = 'font-family="Arial, Liberation Sans, sans-serif"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {box} {font}>{"".join(parts)}</svg>'


def _drawn(dimension: Dimension) -> Iterator[Line | Text]:
    (x0, y0), (x1, y1), (x, y) = dimension.start, dimension.end, dimension.through
    text, upright = "Ø" * dimension.is_diameter + dimension.text, bool(x0 == x1)
    ends = [(x, y0), (x, y1)] if upright else [(x0, y), (x1, y)]
    yield Line(Layer.DIMENSIONS, ends)
    for a, b in ends:
        yield Line(Layer.DIMENSIONS, [(a - 0.6, b - 0.6), (a + 0.6, b + 0.6)])
        yield Line(Layer.DIMENSIONS, [(a - 0.8, b), (x0 - 0.8, b)] if upright else [(a, b - 0.8), (a, y0 - 0.8)])
    at = (x - 0.7, (y0 + y1) / 2) if upright else ((x0 + x1) / 2, y + 0.7)
    yield Text(Layer.DIMENSIONS, at, text, DIMENSION_TEXT, centred=True, upright=upright)


def _path(line: Line, page: Page) -> str:
    return "M" + "L".join(f"{x:.2f} {page.height - y:.2f}" for x, y in line.points) + "Z" * line.closed


def _circle(circle: Circle, page: Page) -> str:
    colour, (x, y) = circle.layer.colour, circle.centre
    paint = f'fill="{colour}"' if circle.filled else f'fill="none" stroke="{colour}" stroke-width="{circle.layer.pen}"'
    return f'<circle cx="{x:.2f}" cy="{page.height - y:.2f}" r="{circle.radius:.3f}" {paint}/>'


def _text(text: Text, page: Page) -> str:
    # Set large and scaled down, as an engine rounds the widths of small letters.
    place = f"translate({text.at[0]:.2f} {page.height - text.at[1]:.2f}){' rotate(-90)' * text.upright} scale(0.1)"
    style = ' text-anchor="middle"' * text.centred + ' font-weight="bold"' * text.bold
    size = f'font-size="{10 * text.height / _CAPITAL:.1f}"'
    return f'<text transform="{place}" {size} fill="{text.layer.colour}"{style}>{escape(text.text)}</text>'
