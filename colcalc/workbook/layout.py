"""Which headers a new workbook has, and in what order: the everyday ones, and then their entries' groups."""

from collections.abc import Collection

from codes.register import CODES, option_entries
from colcalc.project import Project
from colcalc.workbook.schema import (
    ABOUT_THE_LOADS,
    CAGE,
    COLUMNS,
    ENDS,
    FOR_AN_ISSUE,
    GROUP_MARK,
    LOADS,
    PROJECT,
    DesignChoices,
    Sheet,
)

Groups = dict[str, list[str]]  # the everyday headers are under ""

_SECTION = ("b", "h", "diameter", *CAGE, "bars_along_b", "bars_along_h", "bars")
_MOMENTS = tuple(f"{name}.{end}" for name in ("Mx", "My") for end in reversed(ENDS))
_EVERYDAY = {
    COLUMNS.name: ("name", "shape", *_SECTION, "tie_spacing", "fc", "fy", "length", "kx", "ky", "storey", "line"),
    LOADS.name: ("column", "name", "P", *_MOMENTS, "Vx", "Vy", "sustained"),
}
_GROUP_ORDER = {
    COLUMNS.name: ("Cage", "Buckling", "Sway", "Durability", "Earthquake", "Schedule", "Force table"),
    LOADS.name: ("More", "Side load", "Sway"),
}
_OF_THE_PAGES = ("paper", "logo", *FOR_AN_ISSUE)
_FROM_A_MODEL, _DEFAULTS = "From an analysis model", "For every column whose own cell is blank"
_ON_PROJECT = {
    "": (
        *(name for name in Project.entries() if name not in _OF_THE_PAGES),
        "code",
        "units",
        "national_annex",
        "axial_sign",
    ),
    _DEFAULTS: ("fc", "fy", "cover", "creep", "exposure", "fire", "frame"),
    "More for every column": ("tie", "fyt", "durability_cover"),
    _FROM_A_MODEL: ("force_table", "cases", "model_units"),
    "The code's options": tuple(name for name in option_entries() if name != "national_annex"),
    "For design and schedule": (*DesignChoices.entries(), "storeys"),
    "For the calculation package": _OF_THE_PAGES,
    "This file": ("format",),
}
# The groups of Project that fold away, each with the heading that it then has.
FOLDING = {title: f"{GROUP_MARK} {title}" for title in _ON_PROJECT if title not in ("", _DEFAULTS)}
PROJECT_HEADINGS = (*filter(None, _ON_PROJECT), *FOLDING.values())


def groups_of(sheet: Sheet, code: str, filled: Collection[str]) -> Groups:
    """The headers that the code uses, and any others that are `filled`."""
    groups = _settings(filled) if sheet is PROJECT else _headers(sheet, filled)
    shown = {
        title: [name for name in names if name in filled or _is_used(sheet, name, code)]
        for title, names in groups.items()
    }
    return {title: names for title, names in shown.items() if names}


def _is_used(sheet: Sheet, name: str, code: str) -> bool:
    if sheet is PROJECT and name in option_entries():
        return name in CODES[code].Options.entries()
    return sheet.fields[name].is_for(CODES[code].family)


def _settings(filled: Collection[str]) -> Groups:
    groups = {title: list(names) for title, names in _ON_PROJECT.items()}
    for name in filled:
        if not any(name in names for names in groups.values()):
            groups["" if name in ABOUT_THE_LOADS else _DEFAULTS].append(name)
    return groups


def _headers(sheet: Sheet, filled: Collection[str]) -> Groups:
    if sheet.name not in _EVERYDAY:
        return {"": list(sheet.fields)}
    everyday = _EVERYDAY[sheet.name]
    groups: Groups = {"": list(everyday), **{title: [] for title in _GROUP_ORDER[sheet.name]}}
    for name, entry in sheet.fields.items():
        is_for_both_ends = f"{name}.top" in sheet.fields
        if name not in everyday and (name in filled or not is_for_both_ends):
            groups.setdefault("" if f"{name}.top" in everyday else entry.group, []).append(name)
    return groups
