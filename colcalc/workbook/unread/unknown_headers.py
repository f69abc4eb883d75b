"""What to say of a header that we do not know: nothing much, or that it must not be passed over."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from calc.inputs.entries import Entry, key_of
from calc.units import FORCE, LENGTH, MOMENT, STRESS, QuantityKind, kind_of_unit
from colcalc.project import Project
from colcalc.reading.cells import is_number
from colcalc.reading.headers import Vocabulary, near_miss
from colcalc.workbook.schema import COLUMNS, ENDS, LOADS, PROJECT, Sheet

_HARMLESS = re.compile(
    r"(no?|nr|num|id|ref|row|item|index|levels?|floors?|store?ys?|grid|mark|zone|type|group|qty|count|cost|page|rev)"
    r"(no|nr|id|ref|from|to|line|name|number)?"
    r"|mt|tor.*|v.{0,3}|shear.*"  # the warning says that they are not read, and the sheet what is used instead
    r"|(top|bottom|base)?(level|elev.*)|.*coord.*|area|ag|ac|ast?|volume|weight|rho|ρ|ur?|dcr|util.*"
    r"|node|joint|fire.*|lap.*|exposure|.*ratio|beams?|legs?|corner|end|file|frames?(no|id|ref|name|line)"
)
_UNFACTORED = re.compile(r"(p|n)?(dead|live|service|sls|dl|ll|sdl|gk|qk|g|q|d|l)(load)?")
LOAD_WORDS = re.compile(r"load|force|axial|dead|live|wind|snow|seismic|quake|moment", re.IGNORECASE)
_FRAMING_WORDS = re.compile(r"sway|unbraced|cantilever|spiral|free", re.IGNORECASE)
_MOMENT = "It looks like a moment"
_END = r"(top|bot|bottom|max|min|[ij])?"


@dataclass(frozen=True)
class _AmbiguousHeader:
    """A usual name that we will not guess at. It is harmless if the table has all of `settled_by`."""

    key: str
    advice: str
    settled_by: tuple[str, ...] = ()


_DOUBTS = (
    _AmbiguousHeader(
        r"(store?y|floor|column|col)?(height|ht)|l",
        "It may be the depth of the section, which is h, or the clear length of the column, which is Length.",
        ("length", "h"),
    ),
    _AmbiguousHeader(
        r"fcu|fc(k|u)?cube|cube.*|concrete(grade|strength)?|grade",
        "fcu is a cube strength, and fc is a cylinder strength, about 0.8 of it. Give fc, or a class such as C30/37. "
        "Under IS 456, head the cube strength fck.",
        ("fc",),
    ),
    _AmbiguousHeader(
        r"(l(e|ef|eff|o|0)|klu?|eff(ective)?(length|height|len|l))([xyz23]|major|minor)?",
        "An effective length may change the check. Give the clear Length, with kx for Mx and ky for My.",
    ),
    _AmbiguousHeader(
        r"l[xy]|(lu?|length)[z23]",
        "A length for one axis may change the check. Give it as Length x, for Mx, or Length y, for My.",
    ),
    _AmbiguousHeader(
        r"(beta|β)[xyz]?", "It may be the effective length factor, kx or ky; or ACI's βdns, which is Sustained."
    ),
    _AmbiguousHeader(
        rf"(e[xyz0o]?|ecc.*){_END}", "Give an eccentricity as a moment on Loads: Mx = P·ey and My = P·ex."
    ),
    _AmbiguousHeader(
        r"d|dia", "It may be the depth h, a circle's Diameter, or the size of the Bar.", ("h", "bar", "diameter")
    ),
    _AmbiguousHeader(r"(void|hole|opening|inner|wall).*", "Give a hole as a ring of the shape, on Outlines."),
    _AmbiguousHeader(r"s|sv|spacing", "It may be the Tie spacing.", ("tie_spacing",)),
    _AmbiguousHeader(
        rf"mu?(2|22|minor){_END}",
        f"{_MOMENT}. M2 of ETABS and SAP2000 bends across the width b: call it My. If it is instead the larger end "
        "moment, give each end under top and bottom.",
    ),
    _AmbiguousHeader(
        rf"mu?(3|33|major){_END}", f"{_MOMENT}. M3 of ETABS and SAP2000 bends across the depth h: call it Mx."
    ),
    _AmbiguousHeader(
        rf"m(u|ed)?zz?{_END}",
        f"{_MOMENT}, in axes that are not ours. Call the one that bends across the depth h Mx, and the other My. "
        "In Eurocode's axes those are My and Mz; in STAAD.Pro's, Mz and My, and its Mx is torsion.",
    ),
    _AmbiguousHeader(
        r".*(sway|brac|spiral).*|k(factor|[12]|major|minor|xx|yy|z)",
        "It may change the check: see kx, Sway x and Transverse.",
    ),
    _AmbiguousHeader(r".*factor|[γy]f|gammaf|multiplier", "Give the loads factored, or their factors on Combinations."),
)
_ELSEWHERE = [(sheet, Vocabulary(sheet.fields)) for sheet in (COLUMNS, LOADS, PROJECT)]


@dataclass(frozen=True)
class UnknownHeader:
    """A header without its unit; its different cells; and the fields that its table does have."""

    name: str
    unit: str
    cells: Collection[object]
    present: Collection[str]

    @property
    def numeric(self) -> bool:
        return any(map(is_number, self.cells))

    @property
    def kind(self) -> QuantityKind | None:
        return kind_of_unit(self.unit) if self.unit else None


def is_remarks_header(header: object) -> bool:
    return str(header).lower().startswith(("note", "comment", "remark", "description"))


def advice_for(unknown: UnknownHeader, sheet: Sheet) -> str | None:
    """The remedy, if the cells could be a load, a size or a setting."""
    key = key_of(unknown.name)
    if doubt := doubt_about(key):
        settled = bool(doubt.settled_by) and set(doubt.settled_by) <= set(unknown.present)
        if not settled and not (sheet is LOADS and doubt.settled_by):
            return doubt.advice
        return None
    if any(isinstance(cell, str) and _FRAMING_WORDS.fullmatch(cell) for cell in unknown.cells):
        return "Its cells may change the check: see kx, Sway x and Transverse."
    absent: list[Entry] = [entry for name, entry in sheet.fields.items() if name not in unknown.present]
    likely = near_miss(unknown.name, absent, unknown.unit)
    is_helper = _UNFACTORED.fullmatch(key) if sheet is LOADS else sheet is COLUMNS and key in ("x", "y", "z")
    worked_out = "/" in unknown.name and unknown.kind in (None, STRESS)
    if is_helper or worked_out or (_HARMLESS.fullmatch(key) and not (likely and key.endswith("ratio"))):
        return None
    if likely:
        return f"Did you mean '{likely.header}'? ({likely.help})"
    return belongs_elsewhere(unknown.name, sheet) or _by_its_cells(unknown, key, sheet)


def doubt_about(key: str) -> _AmbiguousHeader | None:
    return next((doubt for doubt in _DOUBTS if re.fullmatch(doubt.key, key)), None)


def belongs_elsewhere(label: str, here: Sheet) -> str | None:
    for sheet, vocabulary in _ELSEWHERE:
        found = vocabulary.match(label)
        if sheet is not here and found and found.field not in (*Project.model_fields, "name", "column", "shape"):
            return f"'{sheet.fields[found.field].header}' belongs on the {sheet.name} sheet."
    return None


def _by_its_cells(unknown: UnknownHeader, key: str, sheet: Sheet) -> str | None:
    if sheet is LOADS:
        given = set(unknown.present)
        has_moments = all(axis in given or {f"{axis}.{end}" for end in ENDS} <= given for axis in ("Mx", "My"))
        by_name = re.match(r"m(u|ed|d)?[xyz\d]|moment|m$|m(top|bot)", key)
        if unknown.kind is MOMENT or by_name or (unknown.numeric and not has_moments and unknown.kind is None):
            return f"{_MOMENT}: use Mx top, Mx bottom, My top or My bottom."
    if unknown.kind in (FORCE, MOMENT) or (unknown.numeric and LOAD_WORDS.search(key)):
        return "It looks like a load. Give the whole factored load on Loads, as P, Mx and My."
    if unknown.kind in (LENGTH, STRESS):
        return "It looks like a size or a strength. The workbook page of the manual lists the headers."
    if unknown.numeric and len(key) <= 4 and unknown.kind is None:
        return "It looks like the symbol of an input. The workbook page of the manual lists the headers."
    return None
