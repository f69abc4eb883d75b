"""A drawing as plain shapes, in mm on the paper with y upward. The PDF and the DXF are both made from it."""

from dataclasses import dataclass, field
from enum import Enum

from calc.arrays import Array

Point = tuple[float, float]
_LETTER_WIDTH = 0.78  # of the height of a capital, on average


class Layer(Enum):
    """Its name in the DXF, its colour there and on paper, and its pen in mm."""

    CONCRETE = ("S-COLS", 7, "#111111", 0.35)
    BARS = ("S-COLS-RBAR", 7, "#111111", 0.35)
    TIES = ("S-COLS-TIES", 8, "#444444", 0.18)
    LAPS = ("S-COLS-LAPS", 5, "#17456e", 0.5)
    DIMENSIONS = ("S-ANNO-DIMS", 7, "#111111", 0.13)
    TEXT = ("S-ANNO-TEXT", 7, "#111111", 0.18)
    GRID = ("S-ANNO-SCHD", 7, "#111111", 0.25)
    TITLE = ("S-ANNO-TTLB", 7, "#111111", 0.5)
    STATUS = ("S-ANNO-STAT", 1, "#a4161a", 0.5)

    def __init__(self, title: str, index: int, colour: str, pen: float) -> None:
        self.title, self.index, self.colour, self.pen = title, index, colour, pen


@dataclass(frozen=True)
class Line:
    layer: Layer
    points: Array | list[Point]
    closed: bool = False


@dataclass(frozen=True)
class Circle:
    layer: Layer
    centre: Point
    radius: float
    filled: bool = False


@dataclass(frozen=True)
class Text:
    """`at` is on its base line, and `height` is that of a capital."""

    layer: Layer
    at: Point
    text: str
    height: float
    centred: bool = False
    upright: bool = False
    bold: bool = False


@dataclass(frozen=True)
class Dimension:
    """Between two points of a section, with its line through `through`. `text` is the true length."""

    start: Point
    end: Point
    through: Point
    text: str
    is_diameter: bool = False


@dataclass
class Page:
    """Sections are drawn at 1 : `scale`."""

    width: float
    height: float
    scale: int
    shapes: list[Line | Circle | Text | Dimension] = field(default_factory=list)

    def box(self, layer: Layer, left: float, bottom: float, width: float, height: float) -> None:
        corners = [(left, bottom), (left + width, bottom), (left + width, bottom + height), (left, bottom + height)]
        self.shapes.append(Line(layer, corners, closed=True))

    def write(self, at: Point, text: str, height: float, room: float, layer: Layer = Layer.TEXT, **style: bool) -> None:
        """Smaller if it must be to fit the room, and in the end cut short."""
        wide = 1.12 if style.get("bold") else 1
        height = max(min(height, room / (wide * _LETTER_WIDTH * max(_columns(text), 1))), 0.7 * height)
        fits = int(room / (wide * _LETTER_WIDTH * height) + 1e-6)
        if _columns(text) > fits:
            text = text[: fits * len(text) // _columns(text) - 1] + "…"
        self.shapes += [Text(layer, at, text, height, **style)] if text else []


def _columns(text: str) -> int:
    return len(text) + sum(ord(letter) >= 0x2E80 for letter in text)  # an East Asian letter is twice as wide
