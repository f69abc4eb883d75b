"""Each storey's stability index, Q = ΣPu Δ / (V h), from the model's storey forces and drifts."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from calc.units import FORCE, UnitSystem
from colcalc.exports import model_tables as forms
from colcalc.exports.csi import split_old_case
from colcalc.exports.model_tables import ModelRecord
from colcalc.exports.records import LoadSet, Step
from colcalc.loading.kinds import COMBINATION
from colcalc.loading.plan import LoadPlan
from reports.text.numbers import measured, significant

DIRECTIONS = "XY"
_LEAST_SHEAR = 1e-3  # of ΣPu, and
_LEAST_SHARE = 0.25  # of the storey's greatest shear: under less, gravity's own drift would mislead
_SQUARE = math.cos(math.radians(5))


@dataclass(frozen=True)
class StabilityIndex:
    Q: float
    direction: str
    case: str
    drift: float
    shear: float
    where: str


@dataclass(frozen=True)
class Storey:
    """A storey's greatest vertical load, and its stability index in each direction."""

    name: str
    load: float
    combination: str
    indices: list[StabilityIndex]

    def about(self, axis: int, angle: float | None) -> StabilityIndex | None:
        """The stability index for Mx or My.

        With no angle, local 2 is along X; a skew or unknown one takes the worse direction.
        """
        directions = _directions(axis, angle)
        return max(
            (each for each in self.indices if each.direction in directions), key=lambda each: each.Q, default=None
        )

    def is_known_about(self, axis: int, angle: float | None) -> bool:
        """Whether there is a stability index for every direction in which Mx or My may sway."""
        return set(_directions(axis, angle)) <= {each.direction for each in self.indices}

    def describe(self, units: UnitSystem) -> str:
        each = (
            f"Q = {significant(i.Q, 2)} along {i.direction}, as {i.case} gives a drift of {significant(i.drift, 3)} "
            f"under {measured(i.shear, FORCE, units)} ({i.where})"
            for i in self.indices
        )
        load = measured(self.load, FORCE, units)
        return f"Storey {self.name}, with ΣPu = {load} in {self.combination}: {'; '.join(each)}."


def _directions(axis: int, angle: float | None) -> list[str]:
    along = abs(math.cos(math.radians(angle + 90 * axis))) if angle is not None else 0.5
    squarely = {"X": along > _SQUARE, "Y": along**2 < 1 - _SQUARE**2}
    return [name for name, is_along in squarely.items() if is_along] or list(DIRECTIONS)


def _by_storey(records: Iterator[ModelRecord]) -> dict[str, dict[Step, list[ModelRecord]]]:
    """The records by storey and step, without modes."""
    found: dict[str, dict[Step, list[ModelRecord]]] = defaultdict(lambda: defaultdict(list))
    for record in records:
        case, number = record.get("case") or split_old_case(record.get("old_case") or "")[0], record.get("number")
        is_mode = "mod" in f"{record.get('type')} {record.get('step')}".lower() or case.lower().startswith("modal")
        if record.get("storey") and case and not is_mode:
            found[record.get("storey")][case, "" if number in (None, "0") else number].append(record)
    return found


def _greatest(records: list[ModelRecord], name: str) -> tuple[float, str]:
    """The greatest value of a field by size, with its row."""
    record = max(records, key=lambda each: abs(each.get(name) or 0))
    return abs(record.get(name) or 0.0), record.where


def _vertical_load(forces: dict[Step, list[ModelRecord]], plan: LoadPlan) -> tuple[float, str]:
    """A storey's greatest vertical load in any combination checked, and its name.

    Storey forces are positive downward.
    """
    loads = [(0.0, "")]
    for each in plan.combinations:
        # A ready-made combination may have rows of its own. Lateral cases add nothing.
        cases = {step: factor for step, factor in (each.parts or {}).items() if not plan.kinds[step[0]].is_lateral}
        for factors in filter(None, (each.factors if each.is_ready else None, cases, each.gravity)):
            if all(step in forces for step in factors):
                loads.append((sum(f * _greatest(forces[step], "P")[0] for step, f in factors.items()), each.name))
                break
    return max(loads)


def storeys(found: LoadSet, plan: LoadPlan) -> dict[str, Storey]:
    """The storeys whose Q can be worked out, in the order of the table."""
    drifts, result = _by_storey(found.model.records(forms.STOREY_DRIFTS)), {}
    for name, forces in _by_storey(found.model.records(forms.STOREY_FORCES)).items():
        load, combination = _vertical_load(forces, plan)
        indices = [
            max(each, key=lambda i: i.Q) for d in DIRECTIONS if (each := _indices(d, load, forces, drifts[name], plan))
        ]
        if load and indices:
            result[name] = Storey(name, load, combination, indices)
    return result


def _indices(
    direction: str,
    load: float,
    forces: dict[Step, list[ModelRecord]],
    drifts: dict[Step, list[ModelRecord]],
    plan: LoadPlan,
) -> list[StabilityIndex]:
    """A storey's stability indices in one direction.

    They are from the lateral cases in that direction; failing those, from combinations, whose drift has gravity's in
    it.
    """
    found, across = [], "VY" if direction == "X" else "VX"
    for step, records in forces.items():
        own = [each for each in drifts.get(step, ()) if str(each.get("direction")).upper().endswith(direction)]
        shear, shear_row = _greatest(records, f"V{direction}")
        if own and shear > _LEAST_SHEAR * load and shear >= _greatest(records, across)[0] * 0.999:
            drift, drift_row = _greatest(own, "drift")
            found.append(
                StabilityIndex(load * drift / shear, direction, step[0], drift, shear, f"{drift_row}; {shear_row}")
            )
    is_combination = {each.case: plan.kinds[each.case].kind == COMBINATION for each in found}
    found = [each for each in found if not is_combination[each.case]] or found
    return [each for each in found if each.shear >= _LEAST_SHARE * max(other.shear for other in found)]
