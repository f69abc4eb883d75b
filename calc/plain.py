"""Validated input as plain numbers (N, mm, MPa): what the engines see and what crosses processes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.inputs.grades import CUBE, CYLINDER, CYLINDER_OVER_CUBE, BarSize, GradeNames
from calc.origins import Origin

AXES = ("x", "y")
DEFAULT_SUSTAINED = 0.6
LAP, STAGGERED, COUPLER, NO_SPLICE = SPLICES = "lap", "staggered lap", "coupler", "none"
PERSISTENT, ACCIDENTAL, FIRE_SITUATION = SITUATIONS = "persistent", "accidental", "fire"
PINNED, FREE = 1e6, 2e6  # both stand for an infinite flexibility, but a free end can also move sideways
_NIL = 1e-7  # N or N·mm; a far smaller force overflows whatever is divided by it


@dataclass(frozen=True, eq=False)
class SectionData:
    geometry: Geometry
    fc: float
    fy: float
    Es: float
    cover: float | None = None
    tie: BarSize | None = None
    spiral: bool = False
    tie_spacing: float | None = None
    end_tie_spacing: float | None = None
    lap_tie_spacing: float | None = None
    legs: tuple[int | None, int | None] = (None, None)  # along b and along h
    fyt: float | None = None
    given: frozenset[str] = frozenset()  # the other values are defaults, printed as assumptions
    concrete_share: float = 1.0  # of the gross area, where a code lets strength rest on a part of it
    specimen: str | None = None  # "cube" or "cylinder", if fc was given by a grade's name
    grades: GradeNames = field(default=GradeNames(), compare=False)  # no check reads them, so no fingerprint has them
    # Of an existing column, once it is assessed. The areas of its bars and ties above are then those that count.
    as_built: "SectionData | None" = None
    bar_loss: float = 0.0
    ties_count: bool = True  # in shear and torsion
    spiral_counts: bool = True  # as a spiral, and not just as ties

    @property
    def is_existing(self) -> bool:
        return self.as_built is not None

    @property
    def steel_present(self) -> float:
        """The area of the bars that are there, whether or not they count."""
        return (self.as_built or self).geometry.steel_area * (1 - self.bar_loss)

    def cylinder_strength(self, usual: str = CYLINDER) -> float:
        """The concrete's strength on a cylinder. `usual` is the specimen of a plain number."""
        return self.fc * (CYLINDER_OVER_CUBE if (self.specimen or usual) == CUBE else 1)


@dataclass(frozen=True)
class Framing:
    """How the column is held for bending about one axis. Pairs are (bottom, top)."""

    sway: bool = False
    k: float | None = None
    k_braced: float | None = None
    psi: tuple[float, float] | None = None
    flexibility: tuple[float, float] | None = None
    stability_index: float | None = None
    length: float | None = None  # unsupported, where it is not the column's
    beams: tuple[float, float] | None = None  # the sum of their nominal moments at each joint
    probable_beams: tuple[float, float] | None = None


@dataclass(frozen=True)
class Beam:
    """A beam on one face of a joint. Its bars are those at that face; there are none if they are not known."""

    width: float
    depth: float
    span: float | None = None
    top: tuple[BarSize, ...] = ()
    bottom: tuple[BarSize, ...] = ()
    offset: float = 0.0  # of its axis from the column's, in plan
    slab_steel: float | None = None  # the area of the slab's bars that work with its top bars


@dataclass(frozen=True)
class Floor:
    """What is known of the floor at a joint. What is None is taken from the column, and stated."""

    # Those that bend the column in Mx, and in My: none, one, or two on opposite faces. None if that is not known.
    beams: tuple[tuple[Beam, ...] | None, tuple[Beam, ...] | None] = (None, None)
    fc: float | None = None
    fy: float | None = None  # of the beams' bars

    @property
    def has_beams(self) -> bool:
        return any(self.beams)


@dataclass(frozen=True, eq=False)
class Neighbour:
    """The column beyond a joint. Its section and its pairs are in its own axes, which are turned by `turn`."""

    name: str
    section: SectionData | None = None  # None if its row has a fault
    lengths: tuple[float, float] = (0.0, 0.0)  # unsupported, for Mx and for My
    height: float = 0.0  # from floor to floor
    axial: tuple[float, float] = (0.0, 0.0)  # the least and the greatest force of its seismic cases
    moments: tuple[float, float] = (0.0, 0.0)  # the greatest Mx and My of those cases, at this joint
    is_stretched: bool = False  # some case twists it, or opens a face of it at this joint
    turn: float = 0.0  # degrees in plan, from the axes of the column that has the joint
    frame: str | None = None
    splice: str | None = None  # as given
    share: float | None = None  # its Joint share at this joint
    is_pulled: bool = False  # some case puts it in tension
    is_existing: bool = False
    is_open: bool = False  # `design` has yet to choose its bars, so whatever rests on them is taken to hold


@dataclass(frozen=True, eq=False)
class Joint:
    """The floor at one end of a column, with the column beyond it. The floor's beams are in this column's axes.

    With nothing `beyond`, a foot stands on a foundation or a beam, and a head is at the roof.
    """

    places: tuple[tuple[str, str], ...]  # the storey and the line of this column, wherever its end is like this
    height: float  # of this column, from floor to floor
    beyond: Neighbour | None = None
    floor: Floor = Floor()
    depth: float = 0.0  # of the floor, from the head below to the foot above; 0 if it is not known
    is_drawn_downward: bool = False  # in the model, so that its loads may have the foot as their top


@dataclass(frozen=True)
class Inputs:
    """A column's optional inputs as attributes, each under the name of its field in `Column`."""

    blank: Mapping[str, Any] = field(repr=False, compare=False)  # every name, with its value if it is not given
    filled: Mapping[str, Any] = field(default_factory=dict)  # those that differ

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("blank", ()):  # there is none yet, while it is being unpickled
            raise AttributeError(f"Column has no input named {name}.")
        return self.filled.get(name, self.blank[name])

    def changed(self, **values: Any) -> "Inputs":
        merged = {**self.filled, **values}
        return Inputs(self.blank, {name: value for name, value in merged.items() if value != self.blank[name]})


@dataclass(frozen=True, eq=False)
class ColumnData:
    name: str
    section: SectionData
    length: float
    inputs: Inputs
    framing: tuple[Framing, Framing] = (Framing(), Framing())
    creep: float | None = None
    given: frozenset[str] = frozenset()
    inherited: frozenset[str] = frozenset()  # those of `given` that are the job's defaults
    # One row may stand at many places, so each end has a joint for each way in which it is met. None with no storeys.
    feet: tuple[Joint, ...] = ()
    heads: tuple[Joint, ...] = ()

    @property
    def lengths(self) -> tuple[float, float]:
        """The unsupported lengths, for Mx and for My."""
        return self.framing[0].length or self.length, self.framing[1].length or self.length

    @property
    def shortest_length(self) -> float:
        return min(self.length, *self.lengths)


@dataclass(frozen=True, eq=False)
class LoadTable:
    """All of a column's load cases; the last axis is the case. NaN marks a value not given.

    End moments have the shape (axis, end, case): axis 0 is Mx, and end 0 is the bottom.
    """

    names: Array
    members: Array
    P: Array
    other_P: Array  # the other extreme of the axial force, where it varies along the column
    moments: Array
    sway_moments: Array
    mid_moments: Array
    transverse: Array
    sustained: Array
    stability_index: Array
    storey_load: Array
    storey_critical_load: Array
    shears: Array  # along x, which goes with My, and along y
    torque: Array
    seismic: Array  # 1 or 0
    situation: Array  # "accidental" or "fire"; blank is persistent
    sources: Array  # the table and rows of an exported case, or the factors of a combined one
    is_envelope: Array  # each end has its own extreme, so the curvature is not known
    shear_is_exact: Array  # it agrees with the whole moment diagram, which may have steps that the ends do not show
    origins: tuple[Origin, ...] = field(default=(), kw_only=True)  # of combined and exported cases; `take` drops them

    @classmethod
    def from_fields(cls, values: Mapping[str, Sequence[Any] | Array]) -> "LoadTable":
        """A table from one sequence for each field of `Load`; a pair field has the shape (end, case)."""
        count = len(values["name"])

        def stack(*names: str, shape: tuple[int, ...] = (count,)) -> Array:
            return np.array([values.get(name, np.full(shape, np.nan)) for name in names], dtype=float)

        return cls(
            names=np.array(values["name"], dtype=object),
            members=np.array(values.get("member", [""] * count), dtype=object),
            P=stack("P")[0],
            other_P=stack("other_P")[0],
            moments=np.nan_to_num(stack("Mx", "My", shape=(2, count))),
            sway_moments=stack("Mx_sway", "My_sway", shape=(2, count)),
            mid_moments=stack("Mx_mid", "My_mid"),
            transverse=stack("transverse_x", "transverse_y") == 1,
            sustained=stack("sustained")[0],
            stability_index=stack("Qx", "Qy"),
            storey_load=stack("sum_Pu")[0],
            storey_critical_load=stack("sum_Pcx", "sum_Pcy"),
            shears=stack("Vx", "Vy"),
            torque=stack("T")[0],
            seismic=stack("seismic")[0],
            situation=np.array(values.get("situation", [""] * count), dtype=object),
            sources=np.array(values.get("source", [""] * count), dtype=object),
            is_envelope=stack("is_envelope")[0] == 1,
            shear_is_exact=stack("Vx_is_exact", "Vy_is_exact") == 1,
        )

    @classmethod
    def join(cls, tables: Sequence["LoadTable"]) -> "LoadTable":
        origins, first = list[Origin](), 0
        for table in tables:
            origins += [replace(each, first=first + each.first) for each in table.origins]
            first += len(table)
        arrays = {name: np.concatenate([getattr(table, name) for table in tables], axis=-1) for name in _BY_CASE}
        return cls(**arrays, origins=tuple(origins))

    def __len__(self) -> int:
        return len(self.P)

    def take(self, cases: Sequence[int] | Array) -> "LoadTable":
        return LoadTable(**{name: getattr(self, name)[..., cases] for name in _BY_CASE})

    def with_tiny_forces_as_nil(self) -> "LoadTable":
        changes: dict[str, Any] = {}
        for name in ("P", "other_P", "moments", "sway_moments", "mid_moments", "shears", "torque"):
            values = getattr(self, name)
            if (is_tiny := (values != 0) & (np.abs(values) < _NIL)).any():
                changes[name] = np.where(is_tiny, 0.0, values)
        return replace(self, **changes)

    @property
    def end_moments(self) -> Array:
        """First-order end moments: the non-sway and sway parts together."""
        return self.moments + np.nan_to_num(self.sway_moments)

    @property
    def least_P(self) -> Array:
        return np.fmin(self.P, self.other_P)

    @property
    def greatest_P(self) -> Array:
        return np.fmax(self.P, self.other_P)

    @property
    def seismic_cases(self) -> Array:
        """Which cases are seismic: those marked; if none is, all that are not marked otherwise."""
        marked = self.seismic == 1
        return marked if marked.any() else np.isnan(self.seismic)

    @property
    def is_accidental(self) -> Array:
        return np.asarray(self.situation == ACCIDENTAL)

    @property
    def is_fire(self) -> Array:
        return np.asarray(self.situation == FIRE_SITUATION)

    @property
    def is_persistent(self) -> Array:
        """The cases of ordinary use: with no accident, fire or earthquake."""
        return np.asarray((self.situation == "") & (self.seismic != 1))

    @property
    def cold(self) -> "LoadTable":
        """All but the fire cases."""
        return self.take(np.flatnonzero(~self.is_fire)) if self.is_fire.any() else self

    @property
    def in_fire(self) -> "LoadTable | None":
        return self.take(np.flatnonzero(self.is_fire)) if self.is_fire.any() else None

    @property
    def labels(self) -> list[str]:
        return [f"{m}: {name}" if m else name for m, name in zip(self.members, self.names, strict=True)]


_BY_CASE = tuple(each.name for each in fields(LoadTable) if each.name != "origins")  # the arrays of a `LoadTable`
