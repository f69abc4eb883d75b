"""What the office allows a design: its own choices, or the usual ones."""

from collections.abc import Mapping, Sequence
from typing import Any

from calc.errors import Fault, InputError
from calc.inputs.grades import BarSize
from calc.units import INCH, UnitSystem
from codes.design.cages import OfficeChoices
from colcalc.job import JobData
from colcalc.workbook.schema import DesignChoices

_USUAL_BARS = {"US": "#5, #6, #7, #8, #9, #10, #11", "SI": "16, 20, 25, 32, 40 mm"}
_USUAL_TIES = {"US": "#3, #4, #5", "SI": "8, 10, 12, 16 mm"}
_USUAL_SIZES = {"US": [INCH * n for n in range(10, 97, 2)], "SI": [float(n) for n in range(250, 2401, 50)]}


def _system(units: UnitSystem) -> str:
    return "US" if units.name == "US" else "SI"


def usual_bars(units: UnitSystem) -> Sequence[BarSize]:
    return tuple(DesignChoices.entries()["bar_sizes"].read(_USUAL_BARS[_system(units)]))


def office_choices(job: JobData, given: Mapping[str, Any]) -> tuple[OfficeChoices, int | None]:
    """What the office allows, and the number of types. The arguments `given` take the place of the job's own."""
    entries, system = DesignChoices.entries(), _system(job.code.units)
    values = dict(job.design_choices)
    for name, value in ((name, value) for name, value in given.items() if value is not None):
        try:
            is_a_list = name in ("bar_sizes", "sizes") and system == "SI"
            values[name] = entries[name].read(value, "mm" if is_a_list else "")
        except ValueError as error:
            raise InputError([Fault(entries[name].header, str(error))]) from None
    read, types = entries["bar_sizes"].read, values.pop("types", None)
    bars, sizes = values.pop("bar_sizes", None) or usual_bars(job.code.units), values.pop("sizes", None)
    return OfficeChoices(bars, read(_USUAL_TIES[system]), sizes or _USUAL_SIZES[system], **values), types
