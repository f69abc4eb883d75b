"""A column: a section, a length, and how its ends are held."""

from typing import Annotated, Any, Self

from pydantic import model_validator

from calc.errors import Fault, InputError
from calc.inputs.entries import EndMeasures, Entry, Flag, Measure, key_of
from calc.models import requirements as asked
from calc.models.base import InputModel
from calc.models.section import Section
from calc.plain import AXES, FREE, PINNED, ColumnData, Framing, Requirements
from calc.units import LENGTH, MOMENT, Quantity, magnitude


def _named_restraint(text: str) -> float | None:
    return {"fixed": 0.0, "pinned": PINNED, "hinged": PINNED, "free": FREE}.get(key_of(text))


def _k(axis: str) -> Measure:
    text = f"Effective length factor for M{axis}. Blank: from the end restraints, or 1 if braced."
    return Measure(f"k{axis}", text, low=0.5, high=10)


def _length(axis: str) -> Measure:
    text = f"Unsupported length for M{axis}, where it is not Length."
    return Measure(f"Length {axis}", text, LENGTH, 50, 150e3, aliases=(f"lu{axis}",))


def _k_braced(axis: str) -> Measure:
    text = "For the check along the length of a sway column. Blank: from psi, or 1."
    return Measure(f"k{axis} braced", text, low=0.5, high=1)


def _sway(axis: str) -> Flag:
    return Flag(f"Sway {axis}", f"yes if the frame is unbraced for M{axis}, so that it sways across {axis}.")


def _restraint(header: str, text: str) -> EndMeasures:
    return EndMeasures(header, f"{text}: a number, fixed, pinned or free.", low=0, high=FREE, grade=_named_restraint)


def stability_index(axis: str, use: str) -> Measure:
    return Measure(f"Q{axis}", f"Storey stability index for M{axis} (ACI 6.6.4.4.1). {use}", low=0, high=10)


COLUMN_NAMES = ("Column name", "Column mark", "Column ID", "Column ref", "Col", "Mark")
_LENGTH = Measure(
    "Length",
    "Unsupported (clear) length.",
    LENGTH,
    50,
    150e3,
    aliases=("Clear length", "Unsupported length", "Clear height", "lu"),
)
_CREEP = Measure(
    "Creep",
    "Effective creep ratio φef. Blank: 2.14 under the Eurocode; 1.6 × Sustained under IS 456.",
    low=0,
    high=6,
    aliases=("φef", "phi ef"),
)
_PSI = "End restraint ψ for ACI or IS 456, Σ(EI/l) of columns over beams"
_FLEXIBILITY = "Eurocode relative end flexibility k1 or k2"
_FOR_ALL_CASES = "Serves the cases that give none, as in a force table."


class Column(InputModel):
    """A column. `kx`, `sway_x`, `psi_x` and the like go with Mx; pairs are (bottom, top)."""

    name: Annotated[str, Entry("Column", "The column's name, different on each row.", aliases=("Name", *COLUMN_NAMES))]
    section: Section
    length: Annotated[Quantity, _LENGTH]
    kx: Annotated[float | None, _k("x")] = None
    ky: Annotated[float | None, _k("y")] = None
    creep: Annotated[float | None, _CREEP] = None
    sway_x: Annotated[bool, _sway("x")] = False
    sway_y: Annotated[bool, _sway("y")] = False
    kx_braced: Annotated[float | None, _k_braced("x")] = None
    ky_braced: Annotated[float | None, _k_braced("y")] = None
    psi_x: Annotated[Any, _restraint("psi x", _PSI)] = None
    psi_y: Annotated[Any, _restraint("psi y", _PSI)] = None
    flexibility_x: Annotated[Any, _restraint("Flexibility x", _FLEXIBILITY)] = None
    flexibility_y: Annotated[Any, _restraint("Flexibility y", _FLEXIBILITY)] = None
    Qx: Annotated[float | None, stability_index("x", _FOR_ALL_CASES)] = None
    Qy: Annotated[float | None, stability_index("y", _FOR_ALL_CASES)] = None
    length_x: Annotated[Quantity, _length("x")] = None
    length_y: Annotated[Quantity, _length("y")] = None
    exposure: Annotated[str | None, asked.EXPOSURE] = None
    durability_cover: Annotated[Quantity, asked.DURABILITY_COVER] = None
    fire: Annotated[Any, asked.FIRE] = None
    fire_length: Annotated[Quantity, asked.FIRE_LENGTH] = None
    fire_load_ratio: Annotated[float | None, asked.FIRE_LOAD_RATIO] = None
    frame: Annotated[str | None, asked.FRAME] = None
    beams_Mn_x: Annotated[Any, asked.beam_strength("x")] = None
    beams_Mn_y: Annotated[Any, asked.beam_strength("y")] = None
    beams_Mpr_x: Annotated[Any, asked.probable_beam_strength("x")] = None
    beams_Mpr_y: Annotated[Any, asked.probable_beam_strength("y")] = None
    joint_share: Annotated[Any, asked.JOINT_SHARE] = None
    drift_forces: Annotated[bool, asked.DRIFT_FORCES] = False
    splice: Annotated[str | None, asked.SPLICE] = None
    checked_elsewhere: Annotated[Any, asked.CHECKED_ELSEWHERE] = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        faults = [] if self.name else [Fault("name", "The name is empty. Give one.")]
        for axis, framing in zip(AXES, self._framing(), strict=True):
            if framing.sway and framing.k is not None and framing.k < 1:
                faults.append(Fault(f"k{axis}", "A sway column has k of at least 1. Give the sway value."))
            pairs = zip(framing.probable_beams or (), framing.beams or (), strict=False)
            if any(probable < nominal for probable, nominal in pairs):
                faults.append(Fault(f"beams_Mpr_{axis}", f"Beams Mpr {axis} is less than Beams Mn {axis}. Check both."))
        if faults:
            raise InputError(faults)
        return self

    def _framing(self) -> tuple[Framing, Framing]:
        def about(axis: str) -> Framing:
            def own(name: str) -> Any:
                return getattr(self, name.format(axis))

            return Framing(
                sway=own("sway_{}"),
                k=own("k{}"),
                k_braced=own("k{}_braced"),
                psi=own("psi_{}"),
                flexibility=own("flexibility_{}"),
                stability_index=own("Q{}"),
                length=_millimetres(own("length_{}")),
                beams=_moments(own("beams_Mn_{}")),
                probable_beams=_moments(own("beams_Mpr_{}")),
            )

        return about("x"), about("y")

    def _requirements(self) -> Requirements:
        return Requirements(
            exposure=None if key_of(self.exposure or "") in ("", asked.NONE) else self.exposure,
            durability_cover=_millimetres(self.durability_cover),
            fire=self.fire or None,
            fire_length=_millimetres(self.fire_length),
            fire_load_ratio=self.fire_load_ratio,
            frame=None if self.frame == asked.NONE else self.frame,
            joint_share=self.joint_share,
            drift_forces=self.drift_forces,
            splice=self.splice,
            checked_elsewhere=tuple(name for name in self.checked_elsewhere if key_of(name) != asked.NONE),
        )

    def plain(self) -> ColumnData:
        length, given = magnitude(self.length, LENGTH), frozenset(self.model_fields_set)
        section = self.section.plain()
        return ColumnData(self.name, section, length, self._framing(), self.creep, given, self._requirements())


def _millimetres(length: Quantity) -> float | None:
    return None if length is None else magnitude(length, LENGTH)


def _moments(ends: tuple[Quantity, Quantity] | None) -> tuple[float, float] | None:
    return None if ends is None else (magnitude(ends[0], MOMENT), magnitude(ends[1], MOMENT))
