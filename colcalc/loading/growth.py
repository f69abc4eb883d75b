"""A column's loads with a factor on some of them: on all, on P alone, on a factored case, or on an unfactored one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.origins import Origin, TypedCases
from calc.plain import ColumnData, LoadTable
from codes.checking.framing import stability_index
from colcalc.exports.records import P
from colcalc.loading.exported import exported_forces
from colcalc.loading.plan import listed
from colcalc.loading.typed import typed_forces

ALL, AXIAL = "all", "P"
_WITH_P = ("P", "other_P", "storey_load", "stability_index")
_FORCES = (*_WITH_P, "moments", "sway_moments", "mid_moments", "shears", "torque")
_VARIANT = re.compile(r" (\[[^][]*\]|\([^()]*\))$")  # a sense, a corner of an envelope, or a step


@dataclass(frozen=True)
class Growth:
    """A column's loads, of which no part grows. `obstacle` is why, if that is not by choice.

    Each case has its own Q here, as that grows with it.
    """

    loads: LoadTable
    description: str
    obstacle: str = ""

    def at(self, cases: Array, factors: Array) -> LoadTable:
        """The given cases, each at its own factor."""
        return self.loads.take(cases)


@dataclass(frozen=True, kw_only=True)
class _Scaling(Growth):
    """Some forces of some factored cases grow in proportion."""

    forces: tuple[str, ...]
    grows: Array  # by case

    def at(self, cases: Array, factors: Array) -> LoadTable:
        loads, scale = self.loads.take(cases), np.where(self.grows[cases], factors, 1)
        scaled: dict[str, Any] = {name: getattr(loads, name) * scale for name in self.forces}
        return replace(loads, **scaled)


@dataclass(frozen=True, kw_only=True)
class _Recombining(Growth):
    """An unfactored case grows, and the combinations are made again."""

    name: str

    def at(self, cases: Array, factors: Array) -> LoadTable:
        loads = self.loads.take(cases)  # a copy, which is filled in
        for origin in self.loads.origins:
            own = np.flatnonzero((cases >= origin.first) & (cases < origin.first + len(origin.combinations)))
            if len(own):
                for name, values in self._remade(origin, cases[own], factors[own]).items():
                    getattr(loads, name)[..., own] = values
        return loads.with_tiny_forces_as_nil()

    def _remade(self, origin: Origin, cases: Array, factors: Array) -> dict[str, Any]:
        table, given, before = origin.factors, origin.given, self.loads.take(cases)
        combinations, senses = origin.combinations[cases - origin.first], origin.senses[:, cases - origin.first]
        as_given = table.matrix()[:, combinations]
        total = as_given * np.where(_are_named(table.names, self.name)[:, None], factors, 1)
        if isinstance(given, TypedCases):
            forces = typed_forces(given, table, total, table.sustained[combinations], senses)
            vertical = given.P if np.isnan(given.storey_load).all() else np.nan_to_num(given.storey_load)
        else:
            assert given.centre is not None
            forces = exported_forces(given, table, total, table.sustained[combinations], senses)
            vertical = given.centre[P].mean(axis=0)
        weight = np.abs(vertical) * table.is_gravity
        now, was = weight @ np.abs(total), weight @ np.abs(as_given)
        # The loader drops what the column or its code has no use for, and turns an unsymmetrical shape.
        turn, has_sway_part = np.array(origin.signs)[:, None, None], ~np.isnan(before.sway_moments)
        return forces | {
            "moments": turn * (forces["moments"] + np.where(has_sway_part, 0, forces["sway_moments"])),
            "sway_moments": turn * np.where(has_sway_part, forces["sway_moments"], np.nan),
            "mid_moments": turn[:, 0] * forces["mid_moments"],
            "sustained": np.where(np.isnan(before.sustained), np.nan, forces["sustained"]),
            "stability_index": before.stability_index * np.divide(now, was, out=np.ones(len(was)), where=was > 0),
        }


def _stems(name: str) -> list[str]:
    """A case's name, and that of each case of which it is a variant."""
    stem = _VARIANT.sub("", name)
    return [name] if stem == name else [name, *_stems(stem)]


def _are_named(names: Iterable[str], wanted: str) -> Array:
    return np.array([wanted.casefold() in _stems(name.casefold()) for name in names], bool)


def _unfactored_cases(loads: LoadTable) -> dict[str, None]:
    names = dict[str, None]()
    for table in (origin.factors for origin in loads.origins):
        names |= dict.fromkeys(table.names[table.matrix()[:, ~table.is_ready].any(axis=1)])
    return names


def _ready_made_cases(loads: LoadTable) -> list[str]:
    is_ready = np.ones(len(loads), bool)
    for origin in loads.origins:
        is_ready[origin.first : origin.first + len(origin.combinations)] = origin.factors.is_ready[origin.combinations]
    return list(dict.fromkeys(_stems(name)[-1] for name in loads.names[is_ready]))


def cases_that_can_grow(tables: Iterable[LoadTable]) -> list[str]:
    """The names of the unfactored cases, and then of the factored ones."""
    unfactored, factored = dict[str, None](), dict[str, None]()
    for loads in tables:
        unfactored |= _unfactored_cases(loads)
        factored |= dict.fromkeys(loads.names)
    return list(unfactored | factored)


def is_a_way_to_grow(grow: str, cases: Iterable[str]) -> bool:
    return grow.casefold() in (ALL, AXIAL.casefold()) or bool(_are_named(cases, grow).any())


def has_unfactored_case(tables: Iterable[LoadTable], name: str) -> bool:
    return any(_are_named(_unfactored_cases(loads), name).any() for loads in tables)


def growth_of(column: ColumnData, loads: LoadTable, grow: str, is_unfactored: bool) -> Growth:
    """How a column's loads grow. `is_unfactored` if `grow` names such a case anywhere in the job."""
    loads = replace(loads, stability_index=np.array([stability_index(column, loads, n) for n in range(2)]))
    has_storey = not (np.isnan(loads.stability_index).all() and np.isnan(loads.storey_load).all())
    storey, every = " The storey's load and Q grow in proportion." * has_storey, np.ones(len(loads), bool)
    if grow.casefold() == ALL:
        return _Scaling(loads, f"Every force of every case grows.{storey}", forces=_FORCES, grows=every)
    if grow.casefold() == AXIAL.casefold():
        text = f"P grows in every case. Moments, shears and torques stay as given.{storey}"
        return _Scaling(loads, text, forces=_WITH_P, grows=every)
    if not is_unfactored:
        if not (named := _are_named(loads.names, grow)).any():
            return Growth(loads, f"Nothing grows, as the column has no case {grow}.")
        text = f"Every force of the factored case {grow} grows. Other cases stay as given.{storey}"
        return _Scaling(loads, text, forces=_FORCES, grows=named)
    if ready := _ready_made_cases(loads):  # to leave them as they are would overstate the capacity
        remedy = "Make such cases on Combinations, leave them out with --cases, or grow all the loads."
        return Growth(loads, "Nothing grows.", f"{listed(ready)} came factored, so {grow} cannot grow there. {remedy}")
    if not has_unfactored_case([loads], grow):
        return Growth(loads, f"Nothing grows, as the column has no case {grow}.")
    text = f"{grow} grows in every combination that has it. Other unfactored cases stay as given."
    if not np.isnan(loads.stability_index).all():
        text += " Q grows as Sum Pu does, or failing that as this column's gravity load does."
    return _Recombining(loads, text, name=grow)
