"""Matching typed headers to known ones, and telling a slip from an extra column."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher

from calc.inputs.entries import Entry, Measure, key_of
from calc.inputs.parsing import tidy
from colcalc.reading import limits

_BRACKETS = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_TRAILING = re.compile(r"(.*?) ?[ ,_/] ?(?:in )?(\S+)")
_TRAILING_SIGN = re.compile(r"(.*?) ?(%|\"|'{1,2})")


def is_unit(entry: Entry, unit: str) -> bool:
    return isinstance(entry, Measure) and entry.kind.knows(unit)


def _splits(header: str) -> list[tuple[str, str]]:
    """The name and the unit, taking each pair of brackets as the unit in turn, from the last."""
    text = tidy(header) if len(header) <= limits.LABEL else ""
    return [(f"{text[: m.start()]} {text[m.end() :]}".strip(), m[1].strip()) for m in _BRACKETS.finditer(text)][::-1]


def split_unit(header: str) -> tuple[str, str]:
    """The name and the unit of "b [mm]" or "b (mm)"."""
    return next(iter(_splits(header)), (header, ""))


@dataclass(frozen=True)
class Header:
    """A field as a cell names it. `rank` is 0 for its own header, and counts up through its other names."""

    field: str
    unit: str
    rank: int


class Vocabulary:
    """The headers of one kind of table."""

    def __init__(self, fields: Mapping[str, Entry]) -> None:
        self.fields = fields
        names = [(rank, text, name) for name, e in fields.items() for rank, text in enumerate((e.header, *e.aliases))]
        self._index = {key_of(text): (name, rank) for rank, text, name in sorted(names, reverse=True)}
        self._seen: dict[str, Header | None] = {}

    def match(self, cell: object) -> Header | None:
        if not isinstance(cell, str) or cell[:1] in "-02345678":  # nearly all numbers, which are many
            return None
        if cell not in self._seen:
            could_be_one = len(cell) <= limits.LABEL and re.search(r"[^\W\d]", cell)
            self._seen[cell] = self._match(cell) if could_be_one else None
        return self._seen[cell]

    def _match(self, cell: str) -> Header | None:
        # A key has no punctuation, so a unit that is all punctuation must be looked for first.
        signs = [(name, unit) for name, unit in _splits(cell) if not key_of(unit)]
        if found := self._first(signs) or self._with_trailing(_TRAILING_SIGN, cell):
            return found
        return self._first([(cell, ""), *_splits(cell)]) or self._with_trailing(_TRAILING, cell)

    def _first(self, readings: Iterable[tuple[str, str]]) -> Header | None:
        for text, unit in readings:
            if known := self._index.get(key_of(text)):
                return Header(known[0], unit, known[1])
        return None

    def _with_trailing(self, form: re.Pattern[str], cell: str) -> Header | None:
        parts = form.fullmatch(tidy(cell))
        found = self._first([(parts[1], parts[2])]) if parts else None
        return found if found and is_unit(self.fields[found.field], found.unit) else None


def _slips(typed: str, known: str) -> int:
    if sorted(typed) == sorted(known):
        return 1
    changes = SequenceMatcher(None, typed, known).get_opcodes()
    return sum(max(a1 - a0, b1 - b0) for tag, a0, a1, b0, b1 in changes if tag != "equal")


def near_miss(header: str, absent: Iterable[Entry], unit: str = "") -> Entry | None:
    """The absent header that this one was probably meant to be."""
    name, own_unit = split_unit(header[: limits.LABEL])
    typed, unit, scored = key_of(name), own_unit or unit, []
    for entry in absent:
        known = key_of(entry.header)
        if not typed or entry.is_for_the_page or (unit and not is_unit(entry, unit)):
            continue
        slips = _slips(typed, known)
        close = slips <= (2 if len(known) > 5 else 1) and (
            len(known) > 3 or typed[0] == known[0] or sorted(typed) == sorted(known)
        )
        words = {key_of(word) for word in re.split(r"[\s_]+", name)}
        extended = (
            isinstance(entry, Measure)
            and len(known) > 1
            and (known in words or (len(typed) > 2 and known.startswith(typed)))
        )
        if close or extended:
            scored.append((slips, entry))
    return min(scored, key=lambda pair: pair[0])[1] if scored else None
