"""The unfactored loads at the foot of each line: which member stands there, or why that is not known."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from colcalc.exports.records import CaseType, P
from colcalc.job import Place, natural
from colcalc.loading.feet import forces_at_the_foot, is_drawn_downward, unsound_cases
from colcalc.loading.kinds import COMBINATION
from colcalc.loading.loader import Loader
from colcalc.loading.plan import listed
from colcalc.workbook.read.members import LoadedRow
from reports.job_loads import FootLoads, Foundations

_NO_LINE = "It is on no line. Give its Storey and its Line on Columns."
_NO_STOREY = "A column of this line has no storey, so the lowest is not known. Give its Storey on Columns."
_FAULTY = "Its input has a fault, so its loads are in doubt."
_WHICH = "Its row has several members, and which one stands here is not known. Give each its own row."
_FACTORED = "It has only factored loads."
_EXPORTED = (
    "From a force table, the axes are the member's own, whatever View says. In ETABS and SAP2000, +y is local 2 and +x "
    "is local 3: Mx = M3, My = M2, Vx = V3 and Vy = V2. In STAAD.Pro, Mx = −Mz, My = My, Vx = Fz, Vy = Fy and T = Mx, "
    "at the start node. The foot is the first station, unless the model shows that the member is drawn downward."
)


def foundations_of(
    rows: Sequence[LoadedRow],
    places: Sequence[Sequence[Place]],
    storeys: Sequence[str],
    storey_notes: Sequence[str],
    loader: Loader,
) -> Foundations:
    """The whole building's foundations. `places` are by row, and `storeys` from the bottom up."""
    if not loader.plan.unfactored:
        return Foundations()
    lines: dict[str, list[tuple[LoadedRow, Place]]] = defaultdict(list)
    apart = []
    for each, own in zip(rows, places, strict=True):
        for place in (place for place in own if place.line):
            lines[place.line].append((each, place))
        if not all(place.line for place in own):
            apart.append(FootLoads("", "", each.row.name, remark=_NO_LINE))
    finder = _FootFinder(loader, storeys, {name for each in rows for name in each.members})
    feet = [foot for line in sorted(lines, key=natural) for foot in finder.feet(lines[line])]
    return Foundations((*feet, *apart), (*_notes(loader), *storey_notes))


def _notes(loader: Loader) -> Iterator[str]:
    found, plan = loader.found, loader.plan
    if found.is_export:
        yield _EXPORTED
    as_given = {case for each in plan.combinations if each.is_ready for case, _ in each.factors}
    others = [
        name
        for name, rows in found.cases.items()
        if name not in plan.unfactored
        and name not in found.model.definitions
        and rows.nature is not CaseType.COMBINATION
        and plan.kinds[name].kind != COMBINATION
        and not (name in as_given and rows.nature is CaseType.TYPED)
    ]
    if others:
        yield f"Left out, as not used or not known to be unfactored: {', '.join(others)}. See their Kind on Cases."


class _FootFinder:
    """Finds the loads at the foot of a line. `taken` are the members that some row checks."""

    def __init__(self, loader: Loader, storeys: Sequence[str], taken: set[str]) -> None:
        self._loader, self._found = loader, loader.found
        self._levels = {storey: n for n, storey in enumerate(storeys)}
        self._spare: dict[str, list[str]] = defaultdict(list)  # by label
        for name, member in self._found.members.items():
            if member.storey and name not in taken:
                self._spare[member.label].append(name)

    def feet(self, line: Sequence[tuple[LoadedRow, Place]]) -> list[FootLoads]:
        """The foot of a line: one, unless several rows put different members there."""
        if len(line) > 1 and (unplaced := [(each, place) for each, place in line if not place.storey]):
            return [FootLoads(place.line, "", each.row.name, remark=_NO_STOREY) for each, place in unplaced]
        lowest = min(self._levels.get(place.storey, 0) for _, place in line)
        found = [self._foot(each, place) for each, place in line if self._levels.get(place.storey, 0) == lowest]
        remarks = ["The line has several rows here. Do not add their loads."] * (len(found) > 1)
        remarks += ["The line starts above the lowest storey: check what it stands on."] * (lowest > 0)
        return [
            replace(foot, remark=" ".join(filter(None, (foot.remark, *remarks)))) if foot.cases else foot
            for foot in found
        ]

    def _foot(self, each: LoadedRow, place: Place) -> FootLoads:
        foot = FootLoads(place.line, place.storey, each.row.name)
        if each.faults:
            return foot.withheld(_FAULTY)
        if (name := self._member_at(each, place)) is None:
            return foot.withheld(_WHICH)
        foot = replace(foot, member="" if name == each.row.name else name)
        if lower := self._member_under(name):
            return foot.withheld(f"{lower} seems to stand below it. Put that in Columns, on this line.")
        if not (cases := list(forces_at_the_foot(self._found, self._loader.plan, name))):
            return foot.withheld(_FAULTY if unsound_cases(self._found.members[name], self._loader.plan) else _FACTORED)
        labels, forces = zip(*cases, strict=True)
        return replace(foot, cases=labels, forces=np.array(forces).T, remark=" ".join(self._remarks(each, place, name)))

    def _member_at(self, each: LoadedRow, place: Place) -> str | None:
        """The row's lowest member at that place, if it can be told."""
        members, wholes = self._found.members, [place.members] if place.members else each.wholes
        wholes = wholes or [(name,) for name in each.members]
        feet = [whole[-1] if is_drawn_downward(self._loader.joiner.found, whole[0]) else whole[0] for whole in wholes]
        if len(feet) == 1:
            own = members[feet[0]].storey
            is_elsewhere = own in self._levels and bool(place.storey) and own != place.storey
            return None if is_elsewhere else feet[0]
        here = [name for name in feet if members[name].storey and members[name].storey == place.storey]
        if len(each.row.values.get("line", ())) > 1 or len(here) > 1:
            here = [name for name in here if members[name].label == place.line]
        return here[0] if len(here) == 1 else None

    def _member_under(self, name: str) -> str | None:
        member, stack = self._found.members[name], self._loader.joiner.stack
        if is_drawn_downward(self._loader.joiner.found, name):
            return joint.upper if (joint := stack.above.get(name)) and joint.sure else None
        if (joint := stack.below.get(name)) and joint.sure:
            return joint.lower
        return next((other for other in self._spare[member.label] if self._load(other) > self._load(name)), None)

    def _load(self, name: str) -> float:
        forces = self._found.members[name].forces
        return float(forces.centre[P].max()) if forces else 0.0

    def _remarks(self, each: LoadedRow, place: Place, name: str) -> Iterator[str]:
        member, values = self._found.members[name], each.row.values
        if not place.members and len(each.members) == 1 and len(values.get("storey", "-")) * len(values["line"]) > 1:
            yield "Its row gives these loads to several places."
        if unsound := unsound_cases(member, self._loader.plan):
            yield f"Left out for a fault in the force table: {listed(unsound)}."
        own = {
            *(member.loads.names if member.loads else ()),
            *(case for case, _ in (member.forces.steps if member.forces else ())),
        }
        if lacking := sorted(self._loader.plan.unfactored.difference(own, unsound), key=natural):
            yield f"It has no {listed(lacking)}, as others have."
        if unsure := [moment for moment, flag in zip(("Mx", "My"), member.unsure_signs, strict=True) if flag]:
            yield f"The program's sign for {' and '.join(unsure)} is not confirmed."
