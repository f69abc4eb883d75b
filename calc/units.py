"""Kinds of quantity, the spellings of their units, and the unit systems of the reports.

Inside the package every number is in N, mm and MPa. pint is loaded only when a quantity is made.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, cast

if TYPE_CHECKING:
    import pint

    Quantity: TypeAlias = pint.Quantity[Any]
else:  # pint is slow to load, and only an editor needs the name
    Quantity = Any


class AnyQuantity(Protocol):
    """A quantity of any of pint's registries."""

    @property
    def magnitude(self) -> Any: ...

    @property
    def units(self) -> Any: ...


# As an argument: a quantity, or text such as "400 mm". Nil needs no unit.
Dimension: TypeAlias = AnyQuantity | str | Literal[0]
Dimensions: TypeAlias = Dimension | Sequence[Dimension]  # one or many; a quantity may hold an array
EndDimensions: TypeAlias = Dimension | tuple[Dimension, ...]  # for both ends, or (bottom, top)

INCH = 25.4
FOOT = 12 * INCH
KGF = 9.80665
POUND = 4.4482216152605
KIP = 1000 * POUND
PSI = POUND / INCH**2
KSI = 1000 * PSI


def _spelt(table: Mapping[str, float]) -> dict[str, float]:
    return {name: size for names, size in table.items() for name in names.split()}


_METRIC_LENGTHS = _spelt(
    {
        "mm millimetre millimetres millimeter millimeters": 1,
        "cm centimetre centimetres centimeter centimeters": 10,
        "m metre metres meter meters": 1000,
    }
)
_US_LENGTHS = _spelt({"in inch inches \" ''": INCH, "ft foot feet '": FOOT})
_LENGTHS = _METRIC_LENGTHS | _US_LENGTHS
_US_FORCES = _spelt({"k kip kips kipf": KIP, "lb lbs lbf": POUND})
_FORCES = _US_FORCES | _spelt(
    {
        "n newton newtons": 1,
        "dan": 10,
        "kn kilonewton kilonewtons": 1e3,
        "mn meganewton": 1e6,
        "kg kgf kp": KGF,
        "t tf tonf tonne tonnes tonnef mton": 1000 * KGF,
    }
)
_PAIRS = [(f, n) for f in _FORCES for n in _LENGTHS if f != "k" or n in _US_LENGTHS]  # "km" is no moment
_MOMENTS = {f + n: _FORCES[f] * _LENGTHS[n] for f, n in _PAIRS} | {
    n + f: _FORCES[f] * _LENGTHS[n] for f in _US_FORCES for n in _US_LENGTHS
}
_STRESSES = {f"{f}/{n}2": _FORCES[f] / _LENGTHS[n] ** 2 for f, n in _PAIRS} | _spelt(
    {"pa": 1e-6, "kpa": 1e-3, "mpa megapascal": 1, "gpa": 1e3, "psi": PSI, "ksi": KSI}
    | {"psf": PSI / 144, "ksf": KSI / 144, "ksc": KGF / 100}
)


@dataclass(frozen=True, eq=False)
class QuantityKind:
    """A kind of quantity. Units are looked up by kind, so `k` or `t` can mean only one thing."""

    name: str
    base: str
    usual: tuple[str, ...] = ()
    spellings: Mapping[str, float] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        _KINDS[self.name] = self

    def __reduce__(self) -> tuple[Any, ...]:
        # Kinds are told apart by identity, which must survive the trip from a worker process.
        return kind_named, (self.name,)

    def knows(self, unit: str) -> bool:
        return _unit_key(unit) in self.spellings

    def size_of(self, unit: str) -> float:
        """One `unit` in N, mm and MPa."""
        key = _unit_key(unit)
        if key in self.spellings:
            return self.spellings[key]
        if re.search(r"ton(?!f|ne)", key):
            raise ValueError(f"'{unit}' may be a metric or a short ton. Write tonf (metric) or kip.")
        if not self.usual:
            raise ValueError(f"'{unit}' does not belong here. Give a plain number, with no unit.")
        raise ValueError(f"'{unit}' is not a unit of {self.name}. Use {', '.join(self.usual)}.")


_KINDS: dict[str, QuantityKind] = {}


def kind_of_unit(unit: str) -> QuantityKind | None:
    """The kind of quantity that a unit measures. "ton" is a force, although it is too vague to be read."""
    known = (kind for kind in _KINDS.values() if kind not in (NUMBER, TIME) and kind.knows(unit))
    return FORCE if _unit_key(unit) in ("ton", "tons") else next(known, None)


def kind_named(name: str) -> QuantityKind:
    return _KINDS[name]


_kind_named = kind_named  # results that a script has pickled may call it so


@cache
def _unit_key(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).lower().translate(str.maketrans("′’”“⁄", "''\"\"/"))
    return re.sub(r"[\s*^·⋅•×._\-−–]", "", text)


NUMBER = QuantityKind("number", "dimensionless", (), {"": 1.0, "1": 1.0, "%": 0.01, "unitless": 1.0})
UTILISATION = QuantityKind("utilisation", "")
LENGTH = QuantityKind("length", "mm", ("mm", "m", "in", "ft", "cm"), _LENGTHS)
FORCE = QuantityKind("force", "N", ("kN", "kip", "N", "lb", "tonf"), _FORCES)
MOMENT = QuantityKind("moment", "N*mm", ("kN·m", "kip·ft", "N·mm", "kip·in", "tonf·m"), _MOMENTS)
STRESS = QuantityKind("stress", "MPa", ("MPa", "psi", "ksi", "GPa", "kgf/cm²", "kPa", "Pa"), _STRESSES)
AREA = QuantityKind("area", "mm**2", ("mm²", "in²", "cm²"), {f"{n}2": s**2 for n, s in _LENGTHS.items()})
CURVATURE = QuantityKind(
    "curvature",
    "1/mm",
    ("1/m", "1/mm", "1/in"),
    {f"{one}/{n}": 1 / s for n, s in _LENGTHS.items() for one in ("", "1", "rad")},
)
TIME = QuantityKind("time", "minute", ("min", "h"), _spelt({"min mins minute minutes": 1, "h hr hrs hour hours": 60}))
INERTIA = QuantityKind("second moment of area", "mm**4")
RIGIDITY = QuantityKind("flexural rigidity", "N*mm**2")
ANGLE = QuantityKind("angle", "degree", ("deg",), {"deg": 1.0, "°": 1.0, "degree": 1.0, "degrees": 1.0})

FORCE_KINDS = (FORCE, MOMENT, MOMENT)  # of (P, Mx, My)
_SHOWN_KINDS = (LENGTH, FORCE, MOMENT, STRESS, AREA, INERTIA, RIGIDITY, CURVATURE)
_SHOWN = {
    "SI": (("mm", 1), ("kN", 1e3), ("kN·m", 1e6), ("MPa", 1), ("mm²", 1), ("mm⁴", 1), ("kN·m²", 1e9),
           ("m⁻¹", 1e-3)),
    "US": (("in", INCH), ("kip", KIP), ("kip·ft", KIP * FOOT), ("ksi", KSI), ("in²", INCH**2),
           ("in⁴", INCH**4), ("kip·in²", KIP * INCH**2), ("in⁻¹", 1 / INCH)),
    "MKS": (("cm", 10), ("tf", 1e3 * KGF), ("tf·m", 1e6 * KGF), ("kgf/cm²", KGF / 100), ("cm²", 1e2),
            ("cm⁴", 1e4), ("tf·m²", 1e9 * KGF), ("m⁻¹", 1e-3)),
}  # fmt: skip
UNIT_SYSTEMS = tuple(_SHOWN)


@dataclass(frozen=True)
class UnitSystem:
    """The units that a report shows: SI, US or MKS."""

    name: str = "SI"

    def __post_init__(self) -> None:
        if self.name not in _SHOWN:
            raise ValueError(f"'{self.name}' is not a unit system. Use {', '.join(_SHOWN)}.")

    def _shown(self, kind: QuantityKind) -> tuple[str, float]:
        if kind in _SHOWN_KINDS:
            return _SHOWN[self.name][_SHOWN_KINDS.index(kind)]
        return ("°" if kind is ANGLE else "", 1.0)

    def unit(self, kind: QuantityKind) -> str:
        return self._shown(kind)[0]

    def convert(self, value: Any, kind: QuantityKind) -> Any:
        return value / self._shown(kind)[1]

    def heading(self, name: str, kind: QuantityKind) -> str:
        return f"{name} [{self.unit(kind)}]" if self.unit(kind) else name


def _in_full(unit: str) -> str:
    """A unit without symbols. To a registry that ignores case, mm may be millimolar and kN a knot."""
    names = {"mm": "millimeter", "m": "meter", "N": "newton", "kN": "kilonewton", "MPa": "megapascal"}
    return re.sub("[A-Za-z]+", lambda symbol: names.get(symbol[0], symbol[0]), unit)


@cache
def _pint_unit(registry: Any, name: str) -> Any:
    return registry.Unit(_in_full(name))


@cache
def plain_registry() -> Any:
    """A registry with pint's usual settings, whatever a script has done to the application's."""
    import pint

    return pint.UnitRegistry()


@dataclass
class _PlainQuantity:
    """What stands for a quantity in a model that nobody sees. Its `units` are the base unit of that kind."""

    magnitude: Any
    units: QuantityKind


_IS_UNSEEN = ContextVar("unseen", default=False)


@contextmanager
def without_pint() -> Iterator[None]:
    """For models that are made only to be checked and turned to plain numbers. pint takes most of a second to load."""
    token = _IS_UNSEEN.set(True)
    try:
        yield
    finally:
        _IS_UNSEEN.reset(token)


def is_quantity(value: object) -> bool:
    return isinstance(value, _PlainQuantity) or (hasattr(value, "m_as") and hasattr(value, "magnitude"))


def quantity(value: Any, kind: QuantityKind) -> Quantity:
    """`value`, in N, mm and MPa, as a quantity of pint's application registry (forces in kN)."""
    if _IS_UNSEEN.get():
        return cast(Quantity, _PlainQuantity(value, kind))
    import pint

    registry = pint.get_application_registry().get()
    unit, size = {FORCE: ("kN", 1e3), MOMENT: ("kN*m", 1e6)}.get(kind, (kind.base, 1.0))
    return registry.Quantity(value / size, _pint_unit(registry, unit))


@lru_cache(maxsize=256)
def _factor(quantity_class: type, unit: Any, kind: QuantityKind) -> float:
    """One `unit` in the kind's base unit.

    It is remembered, since pint parses the unit's name again at every conversion.
    """
    return float(quantity_class(1.0, unit).m_as(_in_full(kind.base)))


def bare(value: Any) -> Any:
    """A quantity's number, in its own unit. A registry with `force_ndarray_like` holds even one number as an array."""
    held = value.magnitude
    return held.item() if getattr(held, "shape", None) == () and not isinstance(held, float) else held


def magnitude(value: Any, kind: QuantityKind) -> Any:
    """A quantity of any registry in N, mm and MPa."""
    if isinstance(value, _PlainQuantity) and value.units is kind:
        return value.magnitude * 1.0
    try:
        return bare(value) * _factor(value.__class__, value.units, kind)
    except TypeError:
        raise ValueError(f"{value} is not a {kind.name}. Use {', '.join(kind.usual) or 'a number'}.") from None
