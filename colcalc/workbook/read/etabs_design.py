"""Which column of the job each member of ETABS's design summary belongs to."""

from collections.abc import Sequence

from colcalc.exports.design_summary import DesignSummary
from colcalc.exports.records import LoadSet
from colcalc.job import DesignedMember
from colcalc.loading.plan import listed
from colcalc.workbook.read.members import LoadedRow


def designed_members(summary: DesignSummary, rows: Sequence[LoadedRow], found: LoadSet) -> tuple[DesignedMember, ...]:
    """The members that both programs have. The others are named in the notes of `found`."""
    members, taken = [], set[str]()
    for each in rows:
        wholes = [pieces for pieces in dict.fromkeys(each.wholes) if pieces[1:]]
        joined = {name for pieces in wholes for name in pieces}
        apart = [(name,) for name in each.members if name not in joined and found.members[name].is_exported]
        for pieces in (*wholes, *apart):
            if stations := [station for name in pieces for station in summary.members.get(name, ())]:
                frames = [found.model.frames[name] for name in pieces if name in found.model.frames]
                sections = frozenset(str(frame.get("section")) for frame in frames if frame.get("section"))
                members.append(DesignedMember(" + ".join(pieces), each.row.name, tuple(stations), sections))
                taken.update(pieces)
    if spare := [name for name in summary.members if name not in taken]:
        found.notes.append(f"Members of ETABS's design that no column takes ({len(spare)}): {listed(spare)}.")
    lacking = [name for each in rows for name in each.members if name not in summary.members]
    if lacking and summary.members:
        found.notes.append(f"Members that ETABS's design lacks ({len(lacking)}): {listed(lacking)}.")
    return tuple(members)
