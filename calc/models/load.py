"""A factored load case."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Annotated, Any, cast

import numpy as np

from calc.errors import InputError
from calc.inputs.entries import ACI, EVERY_CODE, IS_456, Choice, EndMeasures, Entry, Flag, Measure
from calc.inputs.names import Name
from calc.models.base import InputModel, expect
from calc.models.column import stability_index
from calc.models.fields import BLANK, NIL, AtTheEnds, MaybeAtTheEnds, MaybeMeasured, Measured
from calc.models.load_sums import added, scaled
from calc.plain import DEFAULT_SUSTAINED, PERSISTENT, SITUATIONS, LoadTable
from calc.units import FORCE, MOMENT

MAX_FORCE = 1.5e9  # N
MAX_MOMENT = 1e13  # N·mm


def _ends(header: str, text: str, *aliases: str, **more: Any) -> EndMeasures:
    return EndMeasures(header, text, MOMENT, -MAX_MOMENT, MAX_MOMENT, aliases=aliases, **more)


def _moment(axis: str, face: str) -> EndMeasures:
    text = f"End moment; positive compresses the +{face} face. Equal signs: single curvature."
    return _ends(f"M{axis}", text, f"Mu{axis}", f"MEd{axis}", f"Mf{axis}", f"M{axis}{axis}")


def _sway_part(axis: str) -> EndMeasures:
    text = f"Sway part of the end moment, added to M{axis}, which is then the non-sway part."
    return _ends(f"M{axis} sway", text, f"Sway M{axis}", group="Sway", codes=(ACI,), also_read_by=EVERY_CODE)


def _mid(axis: str) -> Measure:
    text = "Largest first-order moment between the ends, where a transverse load acts. Otherwise leave it blank."
    return Measure(f"M{axis} mid", text, MOMENT, -MAX_MOMENT, MAX_MOMENT, group="Side load")


def _transverse(axis: str) -> Flag:
    return Flag(f"Transverse load {axis}", f"yes if a load between the ends adds to M{axis}.", group="Side load")


def _shear(axis: str, other: str) -> Measure:
    text = f"Greatest shear along {axis}; it goes with M{other}. Blank: from the end moments."
    return Measure(f"V{axis}", text, FORCE, -MAX_FORCE, MAX_FORCE, aliases=(f"Vu{axis}", f"Shear {axis}"))


def _storey(header: str, text: str) -> Measure:
    return Measure(header, text, FORCE, 1, 1e13, group="Sway", codes=(ACI,), also_read_by=(IS_456,))


_CASE_NAMES = ("Load case", "Combination", "Load combination", "Load combo", "Combo", "Comb", "LC")
_AXIAL_FORCE = Measure(
    "P",
    "Axial force, positive in compression unless Project's Axial sign says otherwise.",
    FORCE,
    -MAX_FORCE,
    MAX_FORCE,
    aliases=("Pu", "NEd", "Nu", "Pf", "N", "Axial force", "Axial load", "Axial"),
)
_SUSTAINED = Measure(
    "Sustained",
    "Sustained share of P, ACI βdns. Blank: 0.6.",
    low=0,
    high=1,
    aliases=("βdns", "beta dns", "Sustained share"),
    codes=(ACI, IS_456),
)
_TORQUE = Measure(
    "T",
    "Torque. Blank: torsion is not checked.",
    MOMENT,
    -MAX_MOMENT,
    MAX_MOMENT,
    aliases=("Tu", "TEd", "Torsion", "Torque"),
)
_SEISMIC = Flag("Seismic", "yes if the case includes earthquake. If no case says so, every blank one is taken to.")
_SITUATION = Choice(
    "Situation",
    "accidental takes the code's factors for that. fire serves only the check in fire. Blank: persistent.",
    SITUATIONS,
    {"transient": PERSISTENT},
    aliases=("Design situation",),
)
_INSTEAD = "Or give Sum Pu and Sum Pc."


class Load(InputModel):
    """A factored load case. `P` is positive in compression; a moment is one value or (bottom, top).

    Forces have units, such as "1200 kN" and "85 kN*m". Loads can be scaled and added: `1.2 * dead + 1.6 * live`.
    """

    name: Annotated[str, Name("Case", "Name of the factored load case.", aliases=_CASE_NAMES)]
    P: Annotated[Measured, _AXIAL_FORCE]
    Mx: Annotated[AtTheEnds, _moment("x", "y")] = NIL
    My: Annotated[AtTheEnds, _moment("y", "x")] = NIL
    sustained: Annotated[float, _SUSTAINED] = DEFAULT_SUSTAINED
    Mx_mid: Annotated[MaybeMeasured, _mid("x")] = BLANK
    My_mid: Annotated[MaybeMeasured, _mid("y")] = BLANK
    transverse_x: Annotated[bool, _transverse("x")] = False
    transverse_y: Annotated[bool, _transverse("y")] = False
    Mx_sway: Annotated[MaybeAtTheEnds, _sway_part("x")] = BLANK
    My_sway: Annotated[MaybeAtTheEnds, _sway_part("y")] = BLANK
    Qx: Annotated[float | None, stability_index("x", _INSTEAD)] = None
    Qy: Annotated[float | None, stability_index("y", _INSTEAD)] = None
    sum_Pu: Annotated[MaybeMeasured, _storey("Sum Pu", "Total factored vertical load on the storey.")] = BLANK
    sum_Pcx: Annotated[
        MaybeMeasured, _storey("Sum Pcx", "Total critical load of the storey's sway columns, for Mx.")
    ] = BLANK
    sum_Pcy: Annotated[
        MaybeMeasured, _storey("Sum Pcy", "Total critical load of the storey's sway columns, for My.")
    ] = BLANK
    Vx: Annotated[MaybeMeasured, _shear("x", "y")] = BLANK
    Vy: Annotated[MaybeMeasured, _shear("y", "x")] = BLANK
    T: Annotated[MaybeMeasured, _TORQUE] = BLANK
    seismic: Annotated[bool | None, _SEISMIC] = None
    situation: Annotated[str, _SITUATION] = PERSISTENT

    def _given(self) -> dict[str, Any]:
        return {name: self.entries()[name].plain(getattr(self, name)) for name in self.model_fields_set}

    @classmethod
    def _of(cls, values: Mapping[str, Any]) -> "Load":
        return cls(**{name: cls.entries()[name].wrap(value) for name, value in values.items()})

    def __mul__(self, factor: float) -> "Load":
        if not isinstance(factor, Real):
            raise InputError(f"A Load is scaled by a plain number, not by {type(factor).__name__}.")
        return self._of(scaled(self._given(), float(factor)))

    __rmul__ = __mul__
    __array_ufunc__ = None  # or a NumPy factor would take the load for a sequence

    def __truediv__(self, divisor: float) -> "Load":
        return self * (1 / divisor)

    def __neg__(self) -> "Load":
        return self * -1

    def __add__(self, other: "Load") -> "Load":
        expect("The load to add", other, Load)
        return self._of(added(self._given(), other._given()))

    def __radd__(self, other: int) -> "Load":
        """So that `sum` serves, which starts from nil."""
        return self if other == 0 else self + cast(Load, other)

    def __sub__(self, other: "Load") -> "Load":
        return self + -other


def listed_loads(loads: Load | Iterable[Load]) -> list[Load]:
    """One load, or several, as a list. Raises InputError for anything else."""
    cases = list(loads) if isinstance(loads, Iterable) and not isinstance(loads, Load) else [loads]
    for case in cases:
        expect("loads", case, Load)
    return cases


def plain_loads(loads: Sequence[Load]) -> LoadTable:
    values: dict[str, Any] = {"name": [load.name for load in loads]}
    values["situation"] = ["" if load.situation == PERSISTENT else load.situation for load in loads]
    for name, entry in Load.entries().items():
        if name not in values and any(name in load.model_fields_set for load in loads):
            values[name] = np.array([_plain(load, name, entry) for load in loads], dtype=float).T
    return LoadTable.from_fields(values).with_tiny_forces_as_nil()


def _plain(load: Load, name: str, entry: Entry) -> Any:
    paired = isinstance(entry, EndMeasures)
    if name not in load.model_fields_set:
        return (math.nan, math.nan) if paired else math.nan
    return entry.plain(getattr(load, name))
