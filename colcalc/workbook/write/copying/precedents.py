"""The cells that a formula may read. Where that cannot be told, it may read them all."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from colcalc.workbook.write.copying.areas import Area, area_of

_READ_ANYTHING = ("INDIRECT", "EVALUATE", "MULTIPLE.OPERATIONS")
_NEWER = ("_XLFN.", "_XLWS.", "_XLPM.")  # Excel's marks on newer functions, and on the variables of LET and LAMBDA
_FIXED_RANGE = re.compile(r"(?:'[^']*'|\w+)!(?:\$[A-Z]+|\$[0-9]+|:)+")
_IN_BRACKETS = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


class _Untraceable(Exception):
    """A formula that may read any cell."""


@dataclass(frozen=True)
class ExcelTable:
    area: Area
    headers: Sequence[str]  # in lower case


@dataclass
class _Argument:
    """An argument of a function: the cells that it reads, and the text of its parts."""

    areas: list[Area] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)
    is_exact: bool = False  # it has a reference whose area is just that, and not one widened to be safe

    @property
    def only_area(self) -> Area | None:
        return self.areas[0] if len(self.parts) == len(self.areas) == 1 and self.is_exact else None

    @property
    def whole_number(self) -> int:
        return int(self.parts[0]) if len(self.parts) == 1 and self.parts[0].isdecimal() else 0


@dataclass(frozen=True)
class Precedents:
    """Traces formulas. `names` are by sheet, or "" for the whole workbook, and name; names are in lower case."""

    sheets: Sequence[str]
    names: Mapping[tuple[str, str], str] = field(default_factory=dict)
    tables: Mapping[str, ExcelTable] = field(default_factory=dict)
    has_macros: bool = False

    def of(self, formula: str | None, sheet: str, row: int) -> list[Area]:
        """What a formula reads. It is given without its "=", or as None if it is not known."""
        from openpyxl.formula.tokenizer import TokenizerError

        try:
            if formula:
                return self._trace(formula, sheet, row, ())
        except (_Untraceable, TokenizerError, IndexError):  # the last is the tokenizer's, on a stray bracket
            pass
        return [Area(name) for name in self.sheets]

    def _trace(self, formula: str, sheet: str, row: int, within: tuple[str, ...]) -> list[Area]:
        """`within` has the defined names that led here."""
        from openpyxl.formula import Tokenizer

        calls: list[tuple[str, list[_Argument]]] = [("", [_Argument()])]
        strays = False  # whether it builds a range that reaches beyond those that it names
        for token in Tokenizer(f"={formula}").items:
            argument = calls[-1][1][-1]
            if token.subtype == token.OPEN:
                start, colon, function = token.value[:-1].rpartition(":")
                if start:
                    argument.areas += self._reference(start, sheet, row, within)
                strays |= bool(colon) or function.upper() == "OFFSET"
                argument.areas += self._behind(function, sheet, row, within)
                calls.append((function.upper(), [_Argument()]))
            elif token.subtype == token.CLOSE:
                areas = list(_read_by(*calls.pop()))
                calls[-1][1][-1].areas += areas
                calls[-1][1][-1].parts.append("")
            elif token.type == token.SEP:
                calls[-1][1].append(_Argument())
            elif token.type != token.WSPACE:
                argument.parts.append(token.value)
                if token.subtype == token.RANGE:
                    strays |= token.value.startswith(":")
                    argument.is_exact = not within and self._is_exact(token.value)
                    argument.areas += self._reference(token.value.removeprefix(":"), sheet, row, within)
        if len(calls) > 1:
            raise _Untraceable
        areas = list(_read_by(*calls[0]))
        return [Area(each.sheet) for each in areas] if strays else areas

    def _is_exact(self, reference: str) -> bool:
        """Whether a reference is anything but a name for a formula, or for a range that shifts."""
        name = reference.rpartition("!")[2].lower()
        return all(_FIXED_RANGE.fullmatch(text) for (_, each), text in self.names.items() if each == name)

    def _behind(self, function: str, sheet: str, row: int, within: tuple[str, ...]) -> list[Area]:
        """What a function reads besides its arguments."""
        from openpyxl.utils import FORMULAE

        if function.upper() in _READ_ANYTHING:
            raise _Untraceable
        if not function or function.upper() in FORMULAE or function.upper().startswith(_NEWER):
            return []
        if self.has_macros or "!" in function or any(name == function.lower() for _, name in self.names):
            return self._reference(function, sheet, row, within)  # a LAMBDA, or else untraceable
        return []

    def _reference(self, text: str, sheet: str, row: int, within: tuple[str, ...]) -> list[Area]:
        if text.upper().startswith("_XLPM.") and ":" not in text:
            return []
        if text.endswith("]"):
            return [self._of_table(text, row if not within else None)]
        before, _, reference = text.rpartition("!")
        if re.match(r"'?\[[1-9][0-9]*\]", before):  # another workbook
            return []
        sheets = self._sheets(before) if before else [sheet]
        if area := area_of(sheet, reference, may_shift=bool(within)):
            return [area._replace(sheet=each) for each in sheets]
        name = reference.lower()
        if name in self.tables:
            return [self.tables[name].area]
        formula = self.names.get((sheets[0], name)) or self.names.get(("", name))
        if not formula or name in within:
            raise _Untraceable
        return self._trace(formula, sheet, row, (*within, name))

    def _sheets(self, text: str) -> Sequence[str]:
        """The sheet before a "!", or those from one to another."""
        known = [name.lower() for name in self.sheets]
        ends = text.removeprefix("'").removesuffix("'").replace("''", "'").lower().split(":")
        if not set(ends) <= set(known):
            raise _Untraceable
        return self.sheets[min(map(known.index, ends)) : max(map(known.index, ends)) + 1]

    def _of_table(self, text: str, row: int | None) -> Area:
        name, _, inside = text.lower().partition("[")
        if name not in self.tables or re.search(r"\]:[^\[]", inside):
            raise _Untraceable
        table, parts = self.tables[name], _IN_BRACKETS.findall(f"[{inside}")
        area = table.area
        if "#this row" in parts and row is not None:
            area = area._replace(top=row, bottom=row)
        headers = [re.sub(r"'(.)", r"\1", part) for part in parts if part and not part.startswith("#")]
        if not set(headers) <= set(table.headers):
            raise _Untraceable
        if headers:
            columns = [area.left + table.headers.index(header) for header in headers]
            return area._replace(left=min(columns), right=max(columns))
        return area


def _read_by(function: str, arguments: Sequence[_Argument]) -> Iterator[Area]:
    """What a function reads of its arguments. A lookup reads less than it is given, and SUMIF may read more."""
    areas = [each.areas for each in arguments]
    if len(arguments) >= 3:
        first, second, third = arguments[:3]
        if function == "VLOOKUP" and second.only_area and third.whole_number:
            areas[1] = [second.only_area.column(1), second.only_area.column(third.whole_number)]
        elif function == "INDEX" and first.only_area and third.whole_number:
            areas[0] = [first.only_area.column(third.whole_number)]
        elif function in ("SUMIF", "AVERAGEIF"):  # the cells that are summed take the shape of those that are tested
            down = max((each.bottom - each.top for each in first.areas), default=0)
            across = max((each.right - each.left for each in first.areas), default=0)
            areas[2] = [
                each._replace(bottom=max(each.bottom, each.top + down), right=max(each.right, each.left + across))
                for each in third.areas
            ]
    for some in areas:
        yield from some
