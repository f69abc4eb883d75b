"""A column: a section, a length, how its ends are held, and what it must meet besides its loads."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, Self, TypeAlias

from pydantic import model_validator

from calc.errors import Fault, InputError
from calc.inputs.entries import (
    ACI,
    EUROCODE,
    IS_456,
    NONE,
    Choice,
    EndMeasures,
    Entry,
    Flag,
    Measure,
    Minutes,
    NameList,
    Paragraphs,
    key_of,
)
from calc.inputs.names import Name
from calc.models.base import InputModel
from calc.models.fields import BLANK, MaybeAtTheEnds, MaybeMeasured, Measured
from calc.models.section import Section
from calc.plain import AXES, COUPLER, FREE, LAP, NO_SPLICE, PINNED, SPLICES, STAGGERED, ColumnData, Framing, Inputs
from calc.units import LENGTH, MOMENT

Restraint: TypeAlias = float | str  # a number, "fixed", "pinned" or "free"
COLUMN_NAMES = ("Column name", "Column mark", "Column ID", "Column ref", "Col", "Mark")
_NAME = Name(
    "Column", "The column's name, different on each row.", aliases=("Name", *COLUMN_NAMES), may_be_on_project=False
)
_LENGTH = Measure(
    "Length",
    "Unsupported (clear) length.",
    LENGTH,
    50,
    150e3,
    in_metres=True,
    aliases=("Clear length", "Unsupported length", "Clear height", "lu"),
    may_be_on_project=False,
)
_CREEP = Measure(
    "Creep",
    "Effective creep ratio φef. Blank: 2.14 under the Eurocode; 1.6 × Sustained under IS 456.",
    low=0,
    high=6,
    aliases=("φef", "phi ef"),
    group="Buckling",
    codes=(EUROCODE, IS_456),
)
ON_ITS_SHEET: dict[str, Any] = {"group": "Schedule", "may_be_on_project": False, "is_for_the_page": True}
_SHEET_TEXT = Paragraphs("Sheet text", "Your own words, printed on its first page.", **ON_ITS_SHEET)
_SKETCH = Entry("Sketch", "A PNG, JPEG or SVG file to print on its sheet, relative to the workbook.", **ON_ITS_SHEET)
FROM_THE_MODEL = "from the model"  # where a Q that is not typed may come from
_FOR_ALL_CASES = "Serves the cases that give none, as in a force table."


def _k(axis: str) -> Measure:
    text = f"Effective length factor for M{axis}. Blank: from the end restraints, or 1 if braced."
    return Measure(f"k{axis}", text, low=0.5, high=10, group="Buckling")


def _length(axis: str) -> Measure:
    text = f"Unsupported length for M{axis}, where it is not Length."
    return Measure(f"Length {axis}", text, LENGTH, 50, 150e3, in_metres=True, aliases=(f"lu{axis}",), group="Buckling")


def _named_restraint(text: str) -> float | None:
    return {"fixed": 0.0, "pinned": PINNED, "hinged": PINNED, "free": FREE}.get(key_of(text))


def _restraint(header: str, text: str, *codes: str) -> EndMeasures:
    text = f"{text}: a number, fixed, pinned or free."
    return EndMeasures(header, text, low=0, high=FREE, grade=_named_restraint, group="Buckling", codes=codes)


def _psi(axis: str) -> EndMeasures:
    return _restraint(f"psi {axis}", "End restraint ψ for ACI or IS 456, Σ(EI/l) of columns over beams", ACI, IS_456)


def _flexibility(axis: str) -> EndMeasures:
    return _restraint(f"Flexibility {axis}", "Eurocode relative end flexibility k1 or k2", EUROCODE)


def _sway(axis: str) -> Flag:
    across = "y" if axis == "x" else "x"
    return Flag(
        f"Sway {axis}", f"yes if the frame is unbraced for M{axis}, so that it sways along {across}.", group="Sway"
    )


def _k_braced(axis: str) -> Measure:
    text = "For the check along the length of a sway column. Blank: from psi, or 1."
    return Measure(f"k{axis} braced", text, low=0.5, high=1, group="Sway", codes=(ACI,))


def stability_index(axis: str, use: str) -> Measure:
    text = f"Storey stability index for M{axis} (ACI 6.6.4.4.1). {use}"
    return Measure(f"Q{axis}", text, low=0, high=10, group="Sway", codes=(ACI,), also_read_by=(IS_456,))


def _beams(header: str, text: str, *codes: str) -> EndMeasures:
    return EndMeasures(
        header, f"{text} 0: no beams, as at a footing.", MOMENT, 0, 1e13, group="Earthquake", codes=codes
    )


def _beam_strength(axis: str) -> EndMeasures:
    text = "Sum of the nominal moments of the beams at the joint, slab steel included, that bend the column in"
    return _beams(f"Beams Mn {axis}", f"{text} M{axis}. Under the Eurocode and IS 456, their design strengths.")


def _probable_beam_strength(axis: str) -> EndMeasures:
    return _beams(f"Beams Mpr {axis}", f"The same at 1.25 fy. Blank: 1.25 times Beams Mn {axis}.", ACI)


_EXPOSURE = Entry(
    "Exposure",
    "For the check of cover. ACI: interior, weather or cast against ground. Eurocode: X0 to XS3, one or several. "
    "IS 456: mild to extreme.",
    aliases=("Exposure class",),
    group="Durability",
    none_is_blank=True,
)
_DURABILITY_COVER = Measure(
    "Durability cover",
    "Eurocode cmin,dur. Blank: from Table 4.4N; the UK annex needs it.",
    LENGTH,
    10,
    150,
    aliases=("cmin,dur",),
    group="Durability",
    codes=(EUROCODE,),
    also_read_by=(IS_456,),
)
_FIRE = Minutes(
    "Fire",
    "Minutes of fire resistance: 90, R90 or 2 h.",
    aliases=("Fire rating", "Fire resistance", "Fire period"),
    group="Durability",
)
_FIRE_LENGTH = Measure(
    "Fire length",
    "Effective length in fire, l0,fi. Blank: the longer l0.",
    LENGTH,
    500,
    150e3,
    in_metres=True,
    group="Durability",
    codes=(EUROCODE,),
)
_FIRE_LOAD_RATIO = Measure(
    "Fire load ratio",
    "μfi, the load in fire over the cold resistance. Blank: from the fire cases, or 0.7 NEd/NRd.",
    low=0.05,
    high=1,
    group="Durability",
    codes=(EUROCODE,),
)
_FRAME = Choice(
    "Frame",
    "The seismic system. ACI 318: ordinary, intermediate, special or gravity. Eurocode: DCM. "
    "IS 456: ductile or gravity. Blank: not seismic.",
    ("ordinary", "intermediate", "special", "gravity", "ductile", "DCM", "DCH", NONE),
    {
        name: kind
        for kind in ("ordinary", "intermediate", "special")
        for name in (f"{kind[0]}MF", f"{kind[0]}MRF", f"{kind} moment frame", f"{kind} moment resisting frame")
    },
    group="Earthquake",
    none_is_blank=True,
)
_JOINT_SHARE = EndMeasures(
    "Joint share",
    "This column's share of the beams' moments at the joint: 0.5 if a like column stands beyond, 1 if none does. "
    "Blank: it must take them all.",
    low=0.05,
    high=1,
    group="Earthquake",
)
_STEEL_CLASS = Choice(
    "Steel class",
    "Ductility class of the bars, for EN 1998-1. Blank: that in the name of fy, as B500C; or else B.",
    ("A", "B", "C"),
    group="Earthquake",
    codes=(EUROCODE,),
)
_DRIFT_FORCES = Flag(
    "Drift forces",
    "For a gravity column: yes if its seismic cases hold the forces at the design displacement.",
    group="Earthquake",
    codes=(ACI,),
)
_SPLICE = Choice(
    "Splice",
    "How the bars are joined to those below. none: they run through. Blank: a lap if one fits; the sheet says which.",
    SPLICES,
    dict.fromkeys(("laps", "lapped", "lap splice"), LAP)
    | dict.fromkeys(("staggered", "staggered laps"), STAGGERED)
    | dict.fromkeys(("couplers", "coupled", "mechanical", "mechanical splice"), COUPLER)
    | dict.fromkeys(("no", "no splice", "continuous"), NO_SPLICE),
    aliases=("Splices", "Splice type"),
    group="Cage",
)
_CHECKED_ELSEWHERE = NameList(
    "Checked elsewhere",
    "The checks that you make yourself where colcalc cannot, such as torsion, fire. One that it makes can still fail.",
    group="Durability",
    none_is_blank=True,
)
_EXISTING = Flag(
    "Existing",
    "yes to assess a column that is built. Nothing is chosen, and shortfalls in detailing are listed as departures.",
    group="Durability",
)
_BAR_LOSS = Measure(
    "Bar loss",
    "For an existing column: the share of the main bars' area that is lost, such as 0.1 or 10 %. The ties lose more.",
    low=0,
    high=0.9,
    group="Durability",
    may_be_on_project=False,
)
# The field of `Framing` that each pair of inputs fills.
_FRAMING = {
    "sway": "sway_{}",
    "k": "k{}",
    "k_braced": "k{}_braced",
    "psi": "psi_{}",
    "flexibility": "flexibility_{}",
    "stability_index": "Q{}",
    "length": "length_{}",
    "beams": "beams_Mn_{}",
    "probable_beams": "beams_Mpr_{}",
}


class Column(InputModel):
    """A column. `kx`, `sway_x`, `psi_x` and the like go with Mx; pairs are (bottom, top).

    `length` is the clear length, with its unit, such as "3.2 m". `fire` is in minutes, or a class such as "R90".
    """

    name: Annotated[str, _NAME]
    section: Section
    length: Annotated[Measured, _LENGTH]
    kx: Annotated[float | None, _k("x")] = None
    ky: Annotated[float | None, _k("y")] = None
    creep: Annotated[float | None, _CREEP] = None
    sway_x: Annotated[bool, _sway("x")] = False
    sway_y: Annotated[bool, _sway("y")] = False
    kx_braced: Annotated[float | None, _k_braced("x")] = None
    ky_braced: Annotated[float | None, _k_braced("y")] = None
    psi_x: Annotated[Restraint | tuple[Restraint, Restraint] | None, _psi("x")] = None
    psi_y: Annotated[Restraint | tuple[Restraint, Restraint] | None, _psi("y")] = None
    flexibility_x: Annotated[Restraint | tuple[Restraint, Restraint] | None, _flexibility("x")] = None
    flexibility_y: Annotated[Restraint | tuple[Restraint, Restraint] | None, _flexibility("y")] = None
    Qx: Annotated[float | None, stability_index("x", _FOR_ALL_CASES)] = None
    Qy: Annotated[float | None, stability_index("y", _FOR_ALL_CASES)] = None
    length_x: Annotated[MaybeMeasured, _length("x")] = BLANK
    length_y: Annotated[MaybeMeasured, _length("y")] = BLANK
    exposure: Annotated[str | None, _EXPOSURE] = None
    durability_cover: Annotated[MaybeMeasured, _DURABILITY_COVER] = BLANK
    fire: Annotated[float | str | None, _FIRE] = None
    fire_length: Annotated[MaybeMeasured, _FIRE_LENGTH] = BLANK
    fire_load_ratio: Annotated[float | None, _FIRE_LOAD_RATIO] = None
    frame: Annotated[str | None, _FRAME] = None
    beams_Mn_x: Annotated[MaybeAtTheEnds, _beam_strength("x")] = BLANK
    beams_Mn_y: Annotated[MaybeAtTheEnds, _beam_strength("y")] = BLANK
    beams_Mpr_x: Annotated[MaybeAtTheEnds, _probable_beam_strength("x")] = BLANK
    beams_Mpr_y: Annotated[MaybeAtTheEnds, _probable_beam_strength("y")] = BLANK
    joint_share: Annotated[float | tuple[float, float] | None, _JOINT_SHARE] = None
    drift_forces: Annotated[bool, _DRIFT_FORCES] = False
    steel_class: Annotated[str | None, _STEEL_CLASS] = None
    splice: Annotated[str | None, _SPLICE] = None
    checked_elsewhere: Annotated[str | Sequence[str], _CHECKED_ELSEWHERE] = ()
    sheet_text: Annotated[str | None, _SHEET_TEXT] = None
    sketch: Annotated[str | None, _SKETCH] = None
    existing: Annotated[bool, _EXISTING] = False
    bar_loss: Annotated[float | None, _BAR_LOSS] = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        faults = [] if self.name else [Fault("name", "The name is empty. Give one.")]
        if self.bar_loss and not self.existing:
            faults.append(Fault("bar_loss", "Bar loss is for an existing column. Set Existing to yes, or clear it."))
        if self.steel_class and (named := self._class_of_the_grade()) not in (None, self.steel_class):
            faults.append(
                Fault("steel_class", f"Steel class is {self.steel_class}, but fy names class {named}. Check both.")
            )
        for axis, framing in zip(AXES, self.plain().framing, strict=True):
            if framing.sway and framing.k is not None and framing.k < 1:
                faults.append(Fault(f"k{axis}", "A sway column has k of at least 1. Give the sway value."))
            pairs = zip(framing.probable_beams or (), framing.beams or (), strict=False)
            if any(probable < nominal for probable, nominal in pairs):
                faults.append(Fault(f"beams_Mpr_{axis}", f"Beams Mpr {axis} is less than Beams Mn {axis}. Check both."))
        if faults:
            raise InputError(faults)
        return self

    def _class_of_the_grade(self) -> str | None:
        """The ductility class in the name of a DCM column's bars, such as B500C."""
        if self.frame != "DCM":
            return None
        named = re.search(r"\d([ABC])$", key_of(self.section.plain().grades.bars).upper())
        return named[1] if named else None

    def plain(self) -> ColumnData:
        """The column in plain numbers, as the checks see it.

        Every field that `ColumnData` has no place of its own for is in `inputs`.
        """
        entries = self.entries()
        given = frozenset(self.model_fields_set - {name for name in entries if entries[name].is_for_the_page})
        values = _blank_values() | {name: entries[name].plain(getattr(self, name)) for name in entries if name in given}
        x, y = (Framing(**{field: values.pop(name.format(axis)) for field, name in _FRAMING.items()}) for axis in AXES)
        name, length, creep = (values.pop(each) for each in ("name", "length", "creep"))
        values["steel_class"] = self.steel_class or self._class_of_the_grade()
        inputs = blank_inputs().changed(**values)
        return ColumnData(name, self.section.plain(), length, inputs, (x, y), creep, given)


@cache
def _blank_values() -> dict[str, Any]:
    """What the checks see of each optional field that is not given."""
    optional = {name: field for name, field in Column.model_fields.items() if not field.is_required()}
    return {
        name: Column.entries()[name].plain(Column.entries()[name].validate(field.default))
        for name, field in optional.items()
    }


@cache
def blank_inputs() -> Inputs:
    placed = {"creep", *(name.format(axis) for name in _FRAMING.values() for axis in AXES)}
    return Inputs({name: value for name, value in _blank_values().items() if name not in placed})
