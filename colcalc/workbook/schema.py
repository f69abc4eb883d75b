"""The workbook's sheets and headers, gathered from the input models."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

from calc.inputs.entries import Choice, Count, EndMeasures, Entry, FileList, Flag, Measure, NameList
from calc.inputs.names import Name
from calc.models.base import InputModel
from calc.models.column import COLUMN_NAMES, ON_ITS_SHEET, Column
from calc.models.fields import BLANK, MaybeMeasured
from calc.models.layouts import CircleLayout, LimbLayout, RectangleLayout
from calc.models.load import Load
from calc.models.materials import Concrete, Steel
from calc.models.section import Bar, Section, Vertex
from calc.plain import AXES
from calc.units import LENGTH
from codes.checking.combinations import DEAD, KINDS, LIVE, SEISMIC, SPECTRUM
from codes.register import CODE, DEFAULT_CODE, UNITS, option_entries
from colcalc.exports.table_units import UnitPair
from colcalc.loading.joining import BOTH, JOINS, NO
from colcalc.loading.kinds import COMBINATION, NOT_USED
from colcalc.loading.senses import FROM_ABOVE, FROM_BELOW, VIEWS
from colcalc.project import DETAIL, Project
from colcalc.workbook.lists import BarList, CountedBars, LengthList, MethodList
from reports.printing.pdf import ALIASES, ENGINES

FORMAT = 1
GROUP_MARK = "▸"  # starts the name of a group of headers, which is no header itself
ENDS = ("bottom", "top")


_ALLOWANCE = Measure(
    "Fixing allowance", "For design: the kg of steel that fixing one bar or tie is worth. Blank: 1.", low=0, high=100
)
_COLUMN_SIZES = LengthList(
    "Column sizes", "For a blank b, h or Diameter, such as 300, 400, 500 mm. Blank: from 250 mm by 50, or 10 in by 2."
)
_STEEL_RATIO = Measure(
    "Target steel ratio", "For design: the most steel in a size that it chooses. Blank: 2.5 %.", low=0.002, high=0.08
)
_NONLINEAR = Flag("Design by nonlinear", "no lets design pass a cage that the nonlinear analysis would warn of.")


class DesignChoices(InputModel):
    """What `design` may choose from."""

    bar_sizes: Annotated[Any, BarList("Bar sizes", "For design: the office's main bars, such as 16, 20, 25 mm.")] = None
    target: Annotated[float, Measure("Target utilisation", "For design: the highest utilisation.", low=0.1, high=1)] = (
        1.0
    )
    max_spacing: Annotated[
        MaybeMeasured,
        Measure("Max bar spacing", "For design: the widest centres of main bars. Blank: 300 mm.", LENGTH, 50, 5000),
    ] = BLANK
    allowance: Annotated[float | None, _ALLOWANCE] = None
    sizes: Annotated[Any, _COLUMN_SIZES] = None
    steel_ratio: Annotated[float | None, _STEEL_RATIO] = None
    types: Annotated[int | None, Count("Cage types", "For design: the most cages for each size.", low=1, high=100)] = (
        None
    )
    nonlinear: Annotated[bool | None, _NONLINEAR] = None


@dataclass(frozen=True)
class Sheet:
    """One of our sheets: its name, its fields, and those that it must have."""

    name: str
    fields: Mapping[str, Entry]
    needed: tuple[str, ...]

    def needing(self, *names: str) -> "Sheet":
        return replace(self, needed=names)


def _with_ends(entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """The entries by field, with those for the ends. A pair gets a header for each end, beside the one for both."""
    fields: dict[str, Entry] = {}
    for name, entry in entries.items():
        if isinstance(entry, EndMeasures):
            for end in reversed(ENDS):
                names = (entry.header, *entry.aliases)
                aliases = tuple(text for n in names for text in (f"{n} {end}", f"{end} {n}", f"{n} {end[:3]}"))
                fields[f"{name}.{end}"] = replace(entry, header=f"{entry.header} {end}", aliases=aliases)
            entry = replace(entry, help=f"The same {entry.header} at both ends.")
        fields[name] = entry
    return fields


_SHAPE_NAME = Name("Shape", "The shape's name, as used in Columns. Blank: as the row above.")
CAGE = ("cover", "tie", "bar")
RECTANGLE = ("b", "h", *CAGE, "bars_along_b", "bars_along_h")
CIRCLE = ("diameter", *CAGE, "bars")
LIMBS = ("b", "h", "web", "flange", *CAGE, "bar_spacing")

COMPRESSION_NEGATIVE = "compression negative"
_AXIAL_SIGN = Choice(
    "Axial sign",
    "The sign of P in our own Loads layout. Blank: compression positive.",
    ("compression positive", COMPRESSION_NEGATIVE),
    {"tension negative": "compression positive", "tension positive": COMPRESSION_NEGATIVE},
)

ABOUT_THE_LOADS: dict[str, Entry] = {
    "force_table": FileList(
        "Force table", "The exported files, relative to the workbook, with semicolons between them."
    ),
    "cases": NameList("Cases to check", "Combinations by name or pattern, such as ULS*, DCon1. Blank: all."),
    "model_units": UnitPair("Model units", "For a force table that states none, such as tonf, m. Blank: the model's."),
    "confirmed": Flag("Combinations confirmed", "Set it to yes once you have checked the Combinations sheet."),
}
_STOREY_ORDER = NameList("Storey order", "The storeys from the bottom up. Blank: as in the model, or by their loads.")
ABOUT_THE_PAGES: dict[str, Entry] = {
    "detail": DETAIL,
    "methods": MethodList(
        "Cross-checks", "all, none, or a list such as nonlinear, okada. Blank: all.", is_for_the_page=True
    ),
    "pdf_engine": Choice("PDF engine", "What prints the PDFs. Blank: auto.", ENGINES, ALIASES, is_for_the_page=True),
}
FOR_AN_ISSUE = ("approved_by", "status", "first_page", "design_basis", "attach", *ABOUT_THE_PAGES)
# Elsewhere these could be any label.
ONLY_ON_PROJECT = {
    *ABOUT_THE_LOADS,
    *FOR_AN_ISSUE,
    "storeys",
    "allowance",
    "sizes",
    "steel_ratio",
    "types",
    "nonlinear",
}
_ITS_DETAIL = Entry("Detail", "full or governing, for a longer sheet than the job's Detail gives.", **ON_ITS_SHEET)
_PLACE: dict[str, Entry] = {
    "storey": NameList(
        "Storey",
        "Its storey, or several. With Line, it has the joints with other columns checked. Blank: its members'.",
        aliases=("Story",),
        group="Schedule",
        may_be_on_project=False,
    ),
    "line": NameList(
        "Line",
        "Its mark on plan, or several: the same on every storey.",
        aliases=("Column line",),
        group="Schedule",
        may_be_on_project=False,
    ),
    "floor_to_floor": Measure(
        "Floor to floor",
        "For quantities: its height with the joint. It also shows a captive column. Blank: the model's, or Length.",
        LENGTH,
        50,
        150e3,
        in_metres=True,
        group="Schedule",
        may_be_on_project=False,
    ),
    "plan_angle": Measure(
        "Plan angle",
        "In degrees, anticlockwise, if it is turned from the others on its line. Blank: the model's, or 0.",
        low=-360,
        high=360,
        group="Schedule",
        may_be_on_project=False,
    ),
}
_JOIN = Choice(
    "Join",
    "The members are one column, end to end: for Mx (x), for My (y), or both. no: it is held at every joint.",
    JOINS,
    {"yes": BOTH, "xy": BOTH, "x and y": BOTH, "Mx": "x", "My": "y", "none": NO},
    group="Force table",
    may_be_on_project=False,
)
_SHAPE = Entry("Shape", "rectangle, circle, L, T, cross, or the name of a shape in Outlines.", may_be_on_project=False)
_VIEW = Choice(
    "View",
    "How an unsymmetrical shape is drawn against a force table, with local 2 up. Blank: it is checked both ways round.",
    VIEWS,
    {"above": FROM_ABOVE, "plan": FROM_ABOVE, "in plan": FROM_ABOVE, "below": FROM_BELOW, "local axes": FROM_BELOW},
    group="Force table",
)

COLUMNS = Sheet(
    "Columns",
    _with_ends(
        Column.entries()
        | {"shape": _SHAPE}
        | {
            "members": NameList(
                "Members",
                "Members of a force table that this row checks: Story1/C1, */C1, 27.",
                group="Force table",
                may_be_on_project=False,
            )
        }
        | {"join": _JOIN, "view": _VIEW}
        | _PLACE
        | {"detail": _ITS_DETAIL}
        | Concrete.entries()
        | Steel.entries()
        | Section.entries()
        | RectangleLayout.entries()
        | CircleLayout.entries()
        | LimbLayout.entries()
    ),
    ("name", "shape", "fc", "fy", "length"),
)
# These may stand on Project, for the rows that leave them blank.
FOR_EVERY_COLUMN = {name: entry for name, entry in COLUMNS.fields.items() if entry.may_be_on_project}
PROJECT = Sheet(
    "Project",
    Project.entries()
    | {"code": CODE, "units": UNITS, "axial_sign": _AXIAL_SIGN}
    | ABOUT_THE_LOADS
    | ABOUT_THE_PAGES
    | option_entries()
    | DesignChoices.entries()
    | {"storeys": _STOREY_ORDER}
    | FOR_EVERY_COLUMN
    | {"format": Count("Format", "The workbook's format version. Leave it as it is.", low=1, high=1000)},
    (),
)
PROJECT_DEFAULTS = {"code": DEFAULT_CODE, "units": "SI"}
LOADS = Sheet(
    "Loads",
    {"column": Name("Column", "The name in Columns. Blank: as the row above.", aliases=COLUMN_NAMES)}
    | _with_ends(Load.entries()),
    ("column", "name", "P"),
)
OUTLINES = Sheet(
    "Outlines",
    {
        "shape": _SHAPE_NAME,
        "ring": Count(
            "Ring", "0 for the outside; 1, 2 and so on for holes. Blank: as the row above, or 0.", low=0, high=1000
        ),
    }
    | Vertex.entries(),
    ("shape", "x", "y"),
)
BARS = Sheet("Bars", {"shape": _SHAPE_NAME} | Bar.entries(), ("shape", "x", "y", "size"))
COMBINATIONS = Sheet(
    "Combinations",
    {
        "name": Entry(
            "Combination",
            "Its name. Then comes a header for each unfactored case, with a factor or a blank in each row.",
            aliases=("Load combination", "Combo"),
        )
    },
    ("name",),
)
CASES = Sheet(
    "Cases",
    {
        "name": Entry(
            "Case", "A load case or a ready-made combination, or a pattern such as DCon*.", aliases=("Load case",)
        ),
        "kind": Choice(
            "Kind",
            "Of an unfactored case; a spectrum acts in both senses. combination: it is factored already.",
            (*KINDS, COMBINATION, NOT_USED),
            {
                "permanent": DEAD,
                "super dead": DEAD,
                "imposed": LIVE,
                "earthquake": SEISMIC,
                "response spectrum": SPECTRUM,
            },
        ),
        "sustained": replace(
            LOADS.fields["sustained"], help="Its sustained share. Blank: 1 for dead and other; 0 for the other kinds."
        ),
        "seismic": Flag("Seismic", "For a ready-made combination: whether it includes earthquake."),
        "situation": replace(
            LOADS.fields["situation"],
            help="Of a combination; or of a case such as an impact, for each combination with it. Blank: persistent.",
        ),
    },
    ("name", "kind"),
)
JOINTS = Sheet(
    "Joints",
    {
        "storey": NameList(
            "Storey",
            "The joint is at the top of this storey. A list or a pattern serves; * is all.",
            aliases=("Story",),
        ),
        "line": NameList("Line", "The column line, a list or a pattern. * is all.", aliases=("Column line",)),
        "direction": Choice(
            "Direction",
            "x: the beams that bend the column below in Mx, so they run along its h. y: in My, along its b.",
            (*AXES, BOTH),
            {"Mx": "x", "My": "y", "xy": BOTH, "x and y": BOTH},
        ),
        "beams": Count("Beams", "0, 1, or 2 on opposite faces. For unlike beams, give two rows of 1.", low=0, high=2),
        "width": Measure("Beam width", "The width of its web.", LENGTH, 75, 5000),
        "depth": Measure("Beam depth", "Its whole depth, with the slab.", LENGTH, 100, 5000),
        "span": Measure("Beam span", "Between the centres of its supports.", LENGTH, 300, 100e3, in_metres=True),
        "top": CountedBars("Top bars", "At the column's face, such as 4Ø25, 3Ø25 + 2Ø20 or 4#8."),
        "bottom": CountedBars("Bottom bars", "At the column's face, as Top bars."),
        "slab": CountedBars("Slab bars", "Those within the flange, which work with the top bars."),
        "offset": Measure("Beam offset", "From the column's axis to the beam's, in plan. Blank: 0.", LENGTH, 0, 5000),
        "fc": replace(
            COLUMNS.fields["fc"],
            header="Floor fc",
            help="The floor's concrete, written as fc is. It may stand alone in a row. Blank: the column's.",
            aliases=("Floor fck",),
        ),
        "fy": replace(
            COLUMNS.fields["fy"],
            header="Floor fy",
            help="Yield strength of the beams' bars. Blank: the column's.",
            aliases=(),
        ),
    },
    ("storey", "line"),
)
TABLES = (COLUMNS, LOADS, COMBINATIONS, CASES, OUTLINES, BARS, JOINTS)
START = "Start"  # the page that a new workbook opens on
SOURCES = "Sources"  # a sheet that `new` writes, and nothing reads
SOURCE_HEADERS = ["Taken for", "Header", "Value", "File, table and cell"]
