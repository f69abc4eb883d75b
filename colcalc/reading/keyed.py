"""SAP2000's text tables (.s2k): a title, and then a line of Key=Value pairs for each row."""

import re
from collections.abc import Iterator
from typing import Any

from colcalc.reading.grid import Grid

_TITLE = re.compile(r'TABLE:\s+"([^"]+)"\s*')
_PAIR = re.compile(r'("[^"]*"|[^\s="]+)=("[^"]*"|\S*)')
_STARTS_A_TABLE = re.compile(rb'^TABLE: +"[^"\r\n]+"\s+\w+=', re.MULTILINE)
# The file has one force unit and one length unit for everything.
_DIMENSIONS = {
    "{length}": "t3 t2 Cover SpacingC Diameter Length LengthI LengthJ Station ElemStation "
    "GlobalX GlobalY GlobalZ XorR Y Z",
    "{length}2": "Area",
    "{force}": "P V2 V3",
    "{force}-{length}": "T M2 M3",
    "{force}/{length}2": "Fc Fy",
}
_UNIT_OF = {key: unit for unit, keys in _DIMENSIONS.items() for key in keys.split()}

_CONTROL = "PROGRAM CONTROL"  # only its units are kept, as it has the licence number
_Record = tuple[int, dict[str, str]]  # with its line, from zero


def is_keyed(content: bytes) -> bool:
    return bool(_STARTS_A_TABLE.search(content[:5000]))


def _tables(text: str) -> Iterator[tuple[str, int, list[_Record]]]:
    title, start, records, continued = "", 0, list[_Record](), False
    for number, line in enumerate(text.splitlines()):
        if found := _TITLE.fullmatch(line):
            yield title, start, records
            title, start, records = found[1], number, []
        elif pairs := {key.strip('"'): value.strip('"') for key, value in _PAIR.findall(line)}:
            if continued and records:
                records[-1][1].update(pairs)
            else:
                records.append((number, pairs))
        continued = line.rstrip().endswith(" _")
    yield title, start, records


def _cell(key: str, text: str | None) -> Any:
    """The value of one cell.

    A measure becomes a number, whichever decimal mark the computer had. A name stays as it is.
    """
    is_measure = key in _UNIT_OF or key in ("ScaleFactor", "Angle")
    if text and is_measure and re.fullmatch(r"[-+]?\d+([.,]\d*)?([eE][-+]?\d+)?", text):
        return float(text.replace(",", "."))
    return text or None


def read_keyed(content: bytes) -> dict[str, Grid]:
    """Each table of the file, as its Excel export would be. A row's address gives its line in the file."""
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    grids, tables = {}, list(_tables(text))
    control = (pairs for title, _, records in tables if title.upper() == _CONTROL for _, pairs in records)
    units = [part.strip() for part in next(control, {}).get("CurrUnits", "").split(",")]
    for title, start, records in tables:
        if title and records and title.upper() != _CONTROL:
            keys = list(dict.fromkeys(key for _, pairs in records for key in pairs))
            spelt = [_UNIT_OF.get(key, "") if len(units) > 1 else "" for key in keys]
            rows: list[list[Any]] = [[f"TABLE:  {title}", *[None] * (len(keys) - 1)], list(keys)]
            rows.append([unit.format(force=units[0], length=units[1]) if unit else "Text" for unit in spelt])
            rows += [[_cell(key, pairs.get(key)) for key in keys] for _, pairs in records]
            grids[title] = Grid(title, rows, [start] * 3 + [number for number, _ in records])
    return grids
