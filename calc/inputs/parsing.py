"""Numbers and units as people type them. pint never sees raw text: it reads "1,5 m" as 15 m."""

import datetime
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from enum import Enum

from calc.units import FOOT, INCH, LENGTH, NUMBER, QuantityKind, bare, is_quantity, magnitude


class DecimalMark(Enum):
    """What the rest of a table shows its decimal mark to be."""

    POINT = "."
    COMMA = ","
    UNKNOWN = "unknown"  # 1.200 is 1.2, as in Python; 1,200 is refused
    DOUBTFUL = "doubtful"  # both are refused


_LOOKALIKES = str.maketrans("−–—‐‑′’‘″”“⁄", "-----'''\"\"\"/", "\u200b\u200e\u200f\ufeff")
_VULGAR_FRACTION = re.compile("([¼-¾⅐-⅞])")
_DIGITS = r"(?:\d{1,3}(?:[ ']\d{3})+(?![\d/])(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
_MEASURE = re.compile(
    rf"(?P<sign>[+-]?) ?(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>\d+)"
    rf"|(?P<digits>{_DIGITS})(?P<power>[eE][+-]?\d+)?) ?(?P<unit>.*)"
)
_FEET_AND_INCHES = re.compile(
    r"(?P<sign>[+-]?)(?P<feet>\d+) ?(?:'|ft\.?|feet|foot) ?-? ?(?P<inches>\d[\d.,/ -]*?) ?"
    r"(?:\"|''|in\.?|inch|inches)?",
    re.IGNORECASE,
)
_ACCOUNTING = re.compile(r"^\((\d[\d., ]*)\)$")  # Excel saves a negative so, if the cell shows it so
_EITHER_READING = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MORE_THAN_A_UNIT = re.compile(r"[\d.,+*=(-]|[_^·⋅•× ]+\d|.*-$")  # units are looked up without such signs
_LONGEST = 100  # characters of one value
_GROUPED = {
    ".": re.compile(r"([1-9]\d{0,2}(,\d{2,3})*,\d{3}|\d*)(\.\d*)?"),
    ",": re.compile(r"([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?"),
}


def tidy(text: str) -> str:
    """Plain signs, quotes, digits and single spaces."""
    if not text.isascii():
        # Superscripts stay: folding them would turn 10³ into 103.
        parts = re.split("([⁰¹²³⁴-⁹])", _VULGAR_FRACTION.sub(r" \1", text).translate(_LOOKALIKES))
        text = "".join(p if i % 2 else unicodedata.normalize("NFKC", p) for i, p in enumerate(parts))
    return " ".join(text.translate(_LOOKALIKES).split())


def one_value(text: str) -> str:
    """`text` tidied, if it could be one value. A longer one could overflow, or take minutes to match."""
    if len(tidied := tidy(text)) > _LONGEST:
        raise ValueError(f"'{tidied[:20]}…' is too long for one value. Type the value alone.")
    if not text.isascii() and re.search("[₀-₉①-⓿]", text):  # tidied, they would join the digits
        raise ValueError(f"'{text.strip()}' has a subscript or a footnote's mark. Type the value alone.")
    return tidied


def _own_mark(digits: str) -> str | None:
    """The decimal mark that these digits prove by themselves."""
    if _EITHER_READING.fullmatch(digits):
        return None
    possible = [mark for mark, form in _GROUPED.items() if form.fullmatch(digits)]
    return possible[0] if len(possible) == 1 else None


def settle_mark(cells: Iterable[object], otherwise: DecimalMark = DecimalMark.UNKNOWN) -> DecimalMark:
    """The decimal mark of a table, from those of its text cells that can be read in only one way."""
    seen = set()
    for text in {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}:
        if "." in seen and text.removeprefix("-").replace(".", "", 1).isdecimal():  # it could prove only a point
            continue
        match = _MEASURE.fullmatch(tidy(text))
        if match and match["digits"]:
            seen.add(_own_mark(match["digits"]))
    seen.discard(None)
    if len(seen) == 2:
        return DecimalMark.DOUBTFUL
    return DecimalMark(seen.pop()) if seen else otherwise


def _decimal(digits: str, mark: DecimalMark, has_power: bool) -> str:
    if " " in digits or "'" in digits:
        return re.sub("[ ']", "", digits).replace(",", ".")
    if _EITHER_READING.fullmatch(digits):
        if has_power or (mark is DecimalMark.UNKNOWN and "." in digits):
            return digits.replace(",", ".")
        if mark not in (DecimalMark.POINT, DecimalMark.COMMA):
            whole, part = re.split("[.,]", digits)
            small = f"{whole}.{part.rstrip('0') or '0'}" if part.endswith("0") else f"{whole}.{part}0"
            raise ValueError(f"'{digits}' could be {whole}{part} or {small}. Write one of those.")
        used = mark.value
    else:
        used = _own_mark(digits) or "."
    if not _GROUPED[used].fullmatch(digits):
        raise ValueError(f"'{digits}' is not a number. Check its points and commas.")
    return digits.replace("," if used == "." else ".", "").replace(",", ".")


def split_measure(text: str, mark: DecimalMark = DecimalMark.UNKNOWN) -> tuple[float, str]:
    """The number in `text`, and the unit that follows it."""
    match = _MEASURE.fullmatch(_ACCOUNTING.sub(r"-\1", one_value(text)))
    if not match:
        raise ValueError(f"'{text.strip()}' is not a number. Type a number, such as 250 or 2.5.")
    if match["digits"]:
        value = float(_decimal(match["digits"], mark, bool(match["power"])) + (match["power"] or ""))
    elif 0 < int(match["over"]) < int(match["under"]):
        value = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    else:
        raise ValueError(f"'{text.strip()}' is not one number. Write a fraction as 1 1/2, or use a decimal.")
    return (-value if match["sign"] == "-" else value), match["unit"]


def _feet_and_inches(text: str, mark: DecimalMark) -> float | None:
    match = _FEET_AND_INCHES.fullmatch(one_value(text))
    if not match or re.fullmatch(r"\d{3}([.,]\d+)?", match["inches"]):  # 1'200 is Swiss grouping
        return None
    inches, rest = split_measure(match["inches"], mark)
    if rest or inches >= 12:
        raise ValueError(f"'{text.strip()}' is not a length. Write feet and inches as 10'-6\".")
    return (int(match["feet"]) * FOOT + inches * INCH) * (-1 if match["sign"] == "-" else 1)


def read_measure(
    value: object, kind: QuantityKind, unit: str = "", mark: DecimalMark = DecimalMark.UNKNOWN
) -> tuple[float, float]:
    """`value` in N, mm and MPa, and the bare number as it was typed. `unit` serves where it has none."""
    if isinstance(value, str):
        if kind is LENGTH and (length := _feet_and_inches(value, mark)) is not None:
            return length, length
        number, own_unit = split_measure(value, mark)
        odd_fraction = kind not in (LENGTH, NUMBER) and re.match(r"[^a-zA-Z]*\d/\d", tidy(value))
        if odd_fraction or (_MORE_THAN_A_UNIT.match(own_unit) and not own_unit.startswith("1/")):
            raise ValueError(f"'{value.strip()}' is not one number. Type a single number and its unit.")
        unit = own_unit or unit
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = _finite(math.inf if isinstance(value, int) and value.bit_length() > 1000 else float(value))
    elif is_quantity(value) and isinstance(bare(value), numbers.Real):
        return _finite(float(magnitude(value, kind))), float(bare(value))
    elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        raise ValueError(f"{value} is a date or a time. Format the cell as a number, and type it again.")
    else:
        raise ValueError(f"{value} is not a number. Give a single number.")
    if not unit and kind is not NUMBER:
        if number == 0:
            return 0.0, 0.0
        raise ValueError(f"{number:g} has no unit. Give one, as in '{number:g} {kind.usual[0]}'.")
    return _finite(number * kind.size_of(unit)), number


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{value} is not a finite number. Type a real value.")
    return value
