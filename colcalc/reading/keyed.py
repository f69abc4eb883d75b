"""SAP2000's text tables (.s2k): a title, and then a line of Key=Value pairs for each row."""

import re
from typing import Any

from calc.errors import Fault, InputError
from colcalc.reading import limits
from colcalc.reading.grid import Grid, refuse_far_cells
from colcalc.reading.statements import QUOTED, number_in, unquoted

_TITLE = re.compile(r'TABLE:\s+"([^"]+)"\s*')
_PAIR_OR_WORD = re.compile(rf'("[^"]*"|[^\s="]+)=({QUOTED}|\S*)|(\S+)')
_LONGEST = 1000  # characters kept of a note that runs over many lines
_END = "END TABLE DATA"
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


def is_whole(content: bytes) -> bool:
    return _END.encode() in content[-1000:]


def _pairs(line: str) -> list[list[str]]:
    """Each key with the words of its value. Words that come before any key have a blank one."""
    pairs = [[""]]
    for key, value, word in _PAIR_OR_WORD.findall(line):
        if key:
            pairs.append([unquoted(key), unquoted(value)])
        else:
            pairs[-1].append(word)  # it stays with the value before, so that 12 34 is not read as 12
    return pairs


def _tables(text: str, name: str) -> dict[str, tuple[int, list[_Record]]]:
    """Each table's first line, and its rows. A table may come in several parts."""
    tables: dict[str, tuple[int, list[_Record]]] = {}
    records, continued = None, False
    for number, line in enumerate(map(str.strip, re.split(r"\r\n?|\n", text.rstrip("\x1a\0")))):
        if found := _TITLE.fullmatch(line):
            records, continued = tables.setdefault(found[1], (number, []))[1], False
        elif line == _END:
            records = None
        elif records is not None and line and not line.startswith("$"):
            (_, *stray), *pairs = _pairs(line.removesuffix(" _"))
            if stray and records and (row := records[-1][1]):  # the rest of a value with a line break in it
                last = next(reversed(row))
                row[last] = " ".join([row[last][:_LONGEST], *stray])
            if pairs and not (records and (continued or stray)):
                records.append((number, {}))
                limits.refuse_above(len(records), limits.ROWS, name, "rows or more", "Split the job.")
            for key, *words in pairs:
                if records[-1][1].setdefault(key, value := " ".join(words)) != value:
                    problem = f"This row has two values of {key}. Export it again."
                    raise InputError([Fault(f"{name}, line {number + 1}", problem)])
            continued = line.endswith(" _")
    return tables


def _cell(key: str, text: str | None) -> Any:
    """The value of one cell.

    A measure becomes a number, whichever decimal mark the computer had. A name stays as it is.
    """
    is_measure = key in _UNIT_OF or key in ("ScaleFactor", "Angle")
    number = number_in(text) if text and is_measure else None
    return (text or None) if number is None else number


def read_keyed(content: bytes, name: str) -> dict[str, Grid]:
    """Each table of the file, as its Excel export would be. A row's address gives its line in the file."""
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    grids, tables = {}, _tables(text, name)
    control = (pairs for title, (_, records) in tables.items() if title.upper() == _CONTROL for _, pairs in records)
    given = {pairs["CurrUnits"] for pairs in control if "CurrUnits" in pairs}
    if len(given) > 1:
        raise InputError([Fault(name, "It joins files that have different units. Give each file by itself.")])
    units = [part.strip() for part in "".join(given).split(",")]
    for title, (start, lines) in tables.items():
        records = [(number, pairs) for number, pairs in lines if any(pairs.values())]  # a grid has no blank rows
        if records and title.upper() != _CONTROL:
            keys = list(dict.fromkeys(key for _, pairs in records for key in pairs))
            refuse_far_cells(f"{name}, {title}", len(records), len(keys))
            spelt = [_UNIT_OF.get(key, "") if len(units) > 1 else "" for key in keys]
            rows: list[list[Any]] = [[f"TABLE:  {title}", *[None] * (len(keys) - 1)], list(keys)]
            rows.append([unit.format(force=units[0], length=units[1]) if unit else "Text" for unit in spelt])
            rows += [[_cell(key, pairs.get(key)) for key in keys] for _, pairs in records]
            grids[title] = Grid(title, rows, [start] * 3 + [number for number, _ in records])
    return grids
