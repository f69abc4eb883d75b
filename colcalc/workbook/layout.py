"""Which headers a new workbook has, and in what order: the everyday ones first, and the rest in named groups."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from codes.register import CODES, option_entries
from colcalc.project import Project
from colcalc.workbook.schema import ABOUT_THE_LOADS, CAGE, COLUMNS, ENDS, LOADS, PROJECT, DesignChoices, Sheet

Groups = dict[str, list[str]]  # the everyday headers are under ""


def _ends(*names: str) -> tuple[str, ...]:
    return tuple(f"{name}.{end}" for name in names for end in reversed(ENDS))


_SECTION = ("b", "h", "diameter", *CAGE, "bars_along_b", "bars_along_h", "bars")
_TIES = ("legs_along_b", "legs_along_h", "end_tie_spacing", "lap_tie_spacing")
_RESTRAINTS = _ends("psi_x", "psi_y", "flexibility_x", "flexibility_y")
_JOINTS = _ends("beams_Mn_x", "beams_Mn_y", "beams_Mpr_x", "beams_Mpr_y", "joint_share")
_USUAL_DEFAULTS = ("cover", "tie", "fc", "fy", "fyt", "creep", "exposure", "durability_cover", "fire", "frame")
_GROUPS: dict[str, dict[str, Iterable[str]]] = {
    COLUMNS.name: {
        "": ("name", "shape", *_SECTION, "tie_spacing", "fc", "fy", "length"),
        "Cage": ("transverse", "corner_bar", "corner_bundle", *_TIES, "splice", "fyt", "Es"),
        "Buckling": ("kx", "ky", "length_x", "length_y", "creep", *_RESTRAINTS),
        "Sway": ("sway_x", "sway_y", "kx_braced", "ky_braced", "Qx", "Qy"),
        "Durability": ("exposure", "durability_cover", "fire", "fire_length", "fire_load_ratio"),
        "Earthquake": ("frame", *_JOINTS, "drift_forces"),
        "By hand": ("checked_elsewhere",),
        "Schedule": ("storey", "line", "floor_to_floor"),
        "Force table": ("members", "join", "view"),
    },
    LOADS.name: {
        "": ("column", "name", "P", *_ends("Mx", "My"), "Vx", "Vy", "sustained"),
        "More": ("T", "seismic"),
        "Side load": ("Mx_mid", "My_mid", "transverse_x", "transverse_y"),
        "Sway": (*_ends("Mx_sway", "My_sway"), "Qx", "Qy", "sum_Pu", "sum_Pcx", "sum_Pcy"),
    },
    PROJECT.name: {
        "": (*Project.entries(), "code", "units", "national_annex", "axial_sign"),
        "From an analysis model": ("force_table", "cases"),
        "For every column whose own cell is blank": _USUAL_DEFAULTS,
        "The code's options": tuple(name for name in option_entries() if name != "national_annex"),
        "For design and schedule": (*DesignChoices.entries(), "storeys"),
        "This file": ("format",),
    },
}


PROJECT_HEADINGS = tuple(filter(None, _GROUPS[PROJECT.name]))


def _unused_by(code: str) -> set[str]:
    def own(name: str) -> set[str]:
        return {*CODES[name].own_inputs, *CODES[name].Options.entries()}

    return set().union(*map(own, CODES)) - own(code)


def groups_of(sheet: Sheet, code: str, filled: Collection[str]) -> Groups:
    """The headers that the code uses, and any others that are `filled`."""
    unused, planned = _unused_by(code), _GROUPS.get(sheet.name, {"": sheet.fields})
    groups = {
        title: [name for name in names if name in filled or name.partition(".")[0] not in unused]
        for title, names in planned.items()
    }
    for name in (name for name in filled if not any(name in names for names in groups.values())):
        beside: Iterator[str] = (title for title, names in planned.items() if f"{name}.top" in names)
        beside = chain(beside, ["From an analysis model"] if name in ABOUT_THE_LOADS else ())
        groups[next(beside, list(groups)[2 if sheet is PROJECT else 0])].append(name)
    return {title: names for title, names in groups.items() if names}
