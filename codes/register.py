"""The design codes by name. A new code needs one line here."""

from collections.abc import Mapping
from typing import Any

from calc.errors import Fault, InputError
from calc.inputs.entries import Choice, Entry
from calc.units import UNIT_SYSTEMS, UnitSystem
from codes import aci318, en1992, is456
from codes.checking.interface import DesignCode

CODES: dict[str, type[DesignCode]] = {
    "ACI 318-14": aci318.ACI318,
    "ACI 318-19": aci318.ACI318,
    "ACI 318-25": aci318.ACI318,
    "EN 1992-1-1:2004": en1992.EN1992,
    "IS 456:2000": is456.IS456,
}
DEFAULT_CODE = "ACI 318-19"

_SHORT_NAMES = {
    "ACI": DEFAULT_CODE,
    **dict.fromkeys(("EC2", "Eurocode", "Eurocode 2", "EN 1992", "EN 1992-1-1"), "EN 1992-1-1:2004"),
    "IS 456": "IS 456:2000",
}

CODE = Choice("Code", "The design code that gives the verdict.", tuple(CODES), _SHORT_NAMES, aliases=("Design code",))
UNITS = Choice("Units", "Units of the reports. US also selects a code's inch-pound constants.", UNIT_SYSTEMS)


def option_entries() -> dict[str, Entry]:
    """The options of every code, by argument name."""
    return {name: entry for code in CODES.values() for name, entry in code.Options.entries().items()}


def design_code(name: str = DEFAULT_CODE, units: str = "SI", options: Mapping[str, Any] | None = None) -> DesignCode:
    faults, chosen = [], []
    for where, entry, value in (("code", CODE, name), ("units", UNITS, units)):
        try:
            chosen.append(entry.read(value))
        except ValueError as error:
            faults.append(Fault(where, str(error)))
    if faults:
        raise InputError(faults)
    kind = CODES[chosen[0]]
    given, entries = kind.Options(**(options or {})), kind.Options.entries()
    plain = {key: entries[key].read(getattr(given, key)) for key in sorted(given.model_fields_set)}
    return kind(chosen[0], UnitSystem(chosen[1]), plain)
