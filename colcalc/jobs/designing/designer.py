"""The design of a job's rows as one building."""

import contextlib
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from codes.checking.ties import CHOSEN_TIES
from codes.design.cages import DesignMember, OfficeChoices, Reinforcement
from codes.design.candidates import SharedCage
from codes.design.costs import steel_at_its_places
from codes.design.lines import IN_USE, KEPT, LineDesign
from codes.design.member_design import MemberDesign
from codes.design.paths import groups
from codes.design.quantities import mass_unit
from codes.design.selection import Selection
from codes.design.sharing import Rows, rows_by_type
from codes.design.sizes import Size
from colcalc.job import JobColumn, JobData
from colcalc.jobs.designing.cells import cells_of_a_design
from colcalc.jobs.designing.rows import DesignTask, RowDesign, design_line, design_row, design_together, lost_row
from colcalc.jobs.designing.surroundings import Surroundings, names_beside
from colcalc.jobs.staleness import named
from colcalc.jobs.tasks import PROCESS_LOST
from colcalc.jobs.workers import Progress, spread
from colcalc.results.design import ColumnDesign
from reports.text.messages import sentence, sentences
from reports.text.sections import describe_shape

Task = TypeVar("Task")
Output = TypeVar("Output")
_NEW_SIZE = "A new size changes the frame's stiffness and weight, and so its forces. Analyse it again, and then run."
_SECONDS = 1.0  # for a column, roughly


class Designer:
    """Designs a job: each row beside the best neighbours that it could have; then the lines; then any types.

    `left_out` are the columns that are not to be designed. `earlier` has the rows with no bars, as last designed.
    """

    def __init__(
        self,
        job: JobData,
        choices: OfficeChoices,
        left_out: Sequence[JobColumn],
        earlier: Mapping[str, JobColumn],
        jobs: int | None,
        progress: Progress | None,
    ) -> None:
        self.job, self.choices, self.earlier, self.jobs, self.progress = job, choices, earlier, jobs, progress
        self.done = self.total = 0
        self.tasks = [DesignTask(entered, job.code, choices) for entered in job.columns]
        self.number = {each.name: row for row, each in enumerate(job.columns)}
        self.rows: dict[int, RowDesign] = {}
        self.fitted: dict[int, MemberDesign] = {}
        self.kept: set[int] = set()
        self.said: dict[int, list[str]] = defaultdict(list)
        self.doubts: dict[Rows, float] = {}  # by the rows whose search was cut short
        self.surroundings = Surroundings()
        for task in self.tasks:
            if task.entered.brief:
                self.surroundings.leave_open(task)
            else:
                self.surroundings.fix(task)
        for task in (DesignTask(entered, job.code, choices) for entered in left_out):
            self.surroundings.fix(task, self._offer(task) if task.entered.name in earlier else None)
        self.notes = list(job.storey_notes)

    def run(self, types: int | None, keep: bool, afresh: bool) -> list[ColumnDesign]:
        """Each row's design."""
        rows = [row for row, task in enumerate(self.tasks) if task.entered.brief]
        if keep:
            self._keep(rows)
        if afresh:
            self.tasks = [task.with_ties_released() for task in self.tasks]
        in_use = self._cages_in_use() if types else {}
        unsized = [row for row in rows if row not in self.kept and any(self.tasks[row].blank_sides)]
        self._alone({row: self.tasks[row] for row in unsized})
        while undersized := self._raise_undersized():
            self._alone({row: self.tasks[row] for row in undersized})
        others = set(rows) - self.kept - set(unsized)
        self._alone({row: replace(self.tasks[row], offered=in_use.get(self._size(row), ())) for row in sorted(others)})
        for row in (row for row in rows if row not in self.fitted):
            self._leave(row)
        self._lines({(row,): self._starting_cage(row) for row in sorted(self.fitted)})
        if types and self.kept:
            self._count_types(types, "those that pass are kept")
        elif types and self.fitted:
            self._reduce_to(types)
        self.surroundings.build(each.column for each in self.fitted.values())
        self._alone({row: task for row, task in enumerate(self.tasks) if not task.entered.brief})
        self._take_notes(keep)
        names = self._type_names()
        return [
            self._finished(row, names[row]) if row in self.fitted else self.rows[row].design
            for row in range(len(self.tasks))
        ]

    def _spread(
        self, work: Callable[[Task], Output], tasks: Sequence[Task], lost: Callable[[Task], Output]
    ) -> Iterator[Output]:
        self.total += len(tasks)
        seconds = _SECONDS * self.total  # processes that are already running cost nothing more
        with contextlib.closing(spread(work, tasks, lost, self.jobs, seconds)) as results:
            for result in results:
                self.done += 1
                if self.progress:
                    self.progress(self.done, self.total)
                yield result

    def _alone(self, tasks: Mapping[int, DesignTask]) -> None:
        placed = [self.surroundings.placed(task) for task in tasks.values()]
        for row, found in zip(tasks, self._spread(design_row, placed, lost_row), strict=True):
            if found.fitted or row not in self.fitted:
                self.rows[row] = found
            if found.fitted:
                self.fitted[row] = found.fitted
                self.surroundings.resize(found.fitted.member)

    def _leave(self, row: int) -> None:
        """Leaves a row with the bars that it was given, if any."""
        self.fitted.pop(row, None)
        self.kept.discard(row)
        self.surroundings.fix(DesignTask(self.job.columns[row], self.job.code, self.choices))

    def _offer(self, task: DesignTask) -> tuple[Reinforcement, Size] | None:
        """A row's own cage, or if it has none, the one that it had; with the size that it is for."""
        source = self.earlier.get(task.entered.name, task.entered).brief
        if source is None or source.cage is None:
            return None
        return source.cage, tuple(side or 0.0 for side in source.sides.values())

    def _keep(self, rows: Iterable[int]) -> None:
        """Keeps each cage that passes."""
        offers = {row: self._offer(self.tasks[row]) for row in rows}
        self._alone(
            {
                row: replace(self.tasks[row], offered=(offer,), may_search=False)
                for row, offer in offers.items()
                if offer
            }
        )
        self.kept = set(self.fitted)
        # A cage's ties were made for its bars, so they go with them if it has to change.
        for row, task in enumerate(self.tasks):
            if (brief := task.entered.brief) and brief.cage:
                self.tasks[row] = task.with_ties_released()

    def _cages_in_use(self) -> dict[Size, tuple[tuple[Reinforcement, Size], ...]]:
        """The kept cages of each size, from the lightest, as offers."""
        found: dict[Size, dict[tuple[Reinforcement, Size], None]] = defaultdict(dict)
        for row in sorted(self.kept, key=lambda row: (self.fitted[row].cage.area, row)):
            found[self._size(row)][self.fitted[row].cage, self._size(row)] = None
        return {size: tuple(offers) for size, offers in found.items()}

    def _member(self, row: int) -> DesignMember:
        """A row that has a size, as a new cage would be chosen for it."""
        task = self.surroundings.placed(self.tasks[row])
        assert task.entered.brief is not None
        return task.sized(task.member(task.entered.brief), self._size(row))

    def _starting_cage(self, row: int) -> SharedCage:
        fitted, search = self.fitted[row], self.rows[row].search
        reluctance = 0.0 if search else IN_USE
        fitted = replace(fitted, member=replace(fitted.member, column=self.surroundings.around(fitted.member.column)))
        return SharedCage([fitted], [self._member(row)], search, KEPT if row in self.kept else reluctance)

    def _lines(self, cages: Mapping[Rows, SharedCage]) -> None:
        """Chooses among the cages of rows that stand on one another, for each such set of rows."""
        units = [rows for rows, cage in cages.items() if any(member.column.feet for member in cage.members)]
        node = {self.job.columns[row].name: n for n, rows in enumerate(units) for row in rows}
        beside = [[name for member in cages[rows].members for name in names_beside(member.column)] for rows in units]
        sets = groups(
            range(len(units)), [(n, node[name]) for n, names in enumerate(beside) for name in names if name in node]
        )
        tasks = [
            (
                self.job.code,
                self.choices,
                [cages[units[n]] for n in nodes],
                self.surroundings.fixed_among(name for n in nodes for name in beside[n]),
            )
            for nodes in sets
        ]
        self.said.clear()
        self.doubts.clear()
        for nodes, found in zip(sets, self._spread(design_line, tasks, lambda _: PROCESS_LOST), strict=True):
            self._take([units[n] for n in nodes], found)

    def _take(self, units: Sequence[Rows], found: LineDesign | str) -> None:
        every = tuple(row for rows in units for row in rows)
        if isinstance(found, str):
            for row in every:
                self.rows[row] = lost_row(self.tasks[row], found)
                self._leave(row)
            return
        for n, (rows, fitted) in enumerate(zip(units, found.fitted, strict=True)):
            self.fitted.update(zip(rows, fitted, strict=True))
            self.kept -= set(rows) if n in found.changed else set()
        for lower, upper in found.upset:
            self.said[self.number[lower]].append(
                f"{upper}, above it, now fails at its foot. Design it again, or mend it."
            )
        if found.doubt:
            self.doubts[every] = found.doubt

    def _raise_undersized(self) -> list[int]:
        """Rows whose size was ours to choose, and came out less than that of the column on them."""
        rows = dict[int, None]()
        for lower, _, above in self._overhangs():
            task = self.tasks[lower]
            if (least := tuple(map(max, above, task.least_size or above))) != task.least_size:
                self.tasks[lower], rows[lower] = replace(task, least_size=least), None
        return list(rows)

    def _overhangs(self) -> Iterator[tuple[int, str, Size]]:
        """Each row with a side that we chose, and that is less than that above; with the name and size of that."""
        for row, fitted in self.fitted.items():
            own, blank = fitted.member.size, self.tasks[row].blank_sides
            for upper in (head.beyond for head in fitted.member.column.heads if head.beyond and any(blank)):
                if upper.name in self.number and self.job.columns[self.number[upper.name]].brief:
                    above = self._size(self.number[upper.name])
                else:
                    above = self.surroundings.size_of(upper.name)
                above = above[::-1] if round(upper.turn) % 180 == 90 else above
                above = above if len(above) == len(own) else (max(above, default=0.0),) * len(own)
                if any(free and a < b - 1e-6 for a, b, free in zip(own, above, blank, strict=True)):
                    yield row, upper.name, above

    def _size(self, row: int) -> Size:
        """A row's size: as chosen; or as far as it was given, if the row has no design."""
        if fitted := self.fitted.get(row):
            return fitted.member.size
        brief = self.tasks[row].entered.brief
        return tuple(side or 0.0 for side in brief.sides.values()) if brief else ()

    @property
    def _steel(self) -> float:
        places = (
            place for each in self.fitted.values() for place in steel_at_its_places(each.member, each.column, each.ties)
        )
        return sum(count * steel.total for count, steel in places)

    def _reduce_to(self, types: int) -> None:
        before, kinds = self._steel, len(set(self._type_names().values()))
        cages: dict[Rows, SharedCage] = {}
        units = rows_by_type(self.fitted, types, self.choices.allowance)
        while units:
            tasks = [(self.job.code, [self._member(row) for row in rows], self.choices) for rows in units]
            answers = list(self._spread(design_together, tasks, lambda _: Selection()))
            for rows, (_, members, _), found in zip(units, tasks, answers, strict=True):
                if found.fitted:
                    cages[rows] = SharedCage(found.fitted, members, found.search)
                    self.fitted.update(zip(rows, found.fitted, strict=True))
                elif len(rows) == 1:
                    cages[rows] = SharedCage([self.fitted[rows[0]]], members, reluctance=IN_USE)
            units = [(row,) for rows in units if rows not in cages for row in rows]
        self._lines(cages)
        names, (unit, kilograms) = set(self._type_names().values()), mass_unit(self.job.code.units)
        more = self._steel - before
        count = "is 1 cage" if len(names) == 1 else f"are {len(names)} cages"
        self.notes.append(
            f"With at most {types} for each size there {count}, in place of {kinds}. That takes "
            f"{more / kilograms:+,.0f} {unit} of steel ({more / before:+.1%}), on {before / kilograms:,.0f} {unit}."
        )
        self._count_types(types, "no one cage passes in all the rows of a type, or their covers or given ties differ")

    def _count_types(self, types: int, why: str) -> None:
        for size, count in Counter(
            name.rpartition(" ")[0] for name in sorted(set(self._type_names().values()))
        ).items():
            self.notes += [f"{size} still has {count} cages: {why}."] if count > types else []

    def _type_names(self) -> dict[int, str]:
        """Each row's type name: the size, and a number from the lightest cage up."""
        cages: dict[str, dict[tuple[Reinforcement, object], int]] = defaultdict(dict)
        names = {}
        for row, each in sorted(self.fitted.items(), key=lambda item: item[1].cage.area):
            section = each.member.column.section
            own = cages[size := describe_shape(section.geometry, self.job.code.units)]
            names[row] = f"{size} T{own.setdefault((each.cage, (section.cover, section.spiral)), len(own) + 1)}"
        return names

    def _take_notes(self, keep: bool) -> None:
        unit, kilograms = mass_unit(self.job.code.units)
        for row, upper, _ in self._overhangs():
            self.said[row].append(f"It is smaller than {upper} above, as no size so large works. Change Column sizes.")
        if any(any(self.tasks[row].blank_sides) for row in self.fitted):
            self.notes.append(_NEW_SIZE)
        if keep:
            self.notes.append(f"Cages kept as they were: {len(self.kept)} of {len(self.fitted)}.")
        if any(each.ties.feet for each in self.fitted.values()):
            self.notes.append(self._totals())
        for is_large in (False, True):
            cut_short = {rows: doubt for rows, doubt in self.doubts.items() if (doubt > IN_USE / 2) == is_large}
            names = named([self.job.columns[row].name for rows in cut_short for row in rows])
            start = f"The search reached its limit of effort on the lines of {names}."
            if cut_short and is_large:
                self.notes.append(f"{start} Other cages may pass more joints, or change fewer that were kept.")
            elif cut_short:
                most = math.ceil(sum(cut_short.values()) / kilograms)
                self.notes.append(f"{start} Together they may cost up to {most:,} {unit} more than the cheapest.")

    def _totals(self) -> str:
        (unit, kilograms), starters, couplers = mass_unit(self.job.code.units), 0, 0
        for each in self.fitted.values():
            places = steel_at_its_places(each.member, each.column, each.ties)
            couplers += sum(count * sum(steel.couplers.values()) for count, steel in places)
            feet = zip(places, each.ties.feet, strict=False)
            starters += sum(count * len(foot.starters.bars) for (count, _), foot in feet if foot.starters)
        mass = f"The cages weigh {self._steel / kilograms:,.0f} {unit}, with their laps and {starters:,} starter bars."
        return mass + f" They take {couplers:,} couplers as well." * bool(couplers)

    def _finished(self, number: int, name: str) -> ColumnDesign:
        task, row, fitted, units = self.tasks[number], self.rows[number], self.fitted[number], self.job.code.units
        brief, is_kept = task.entered.brief, number in self.kept
        assert brief is not None
        after = task.steelwork(fitted.column, fitted.ties, fitted.utilisation)
        cells = cells_of_a_design(brief, fitted, units)
        is_untouched = is_kept and brief.cage is not None
        # The ties that were chosen are written into the row, so they are no condition of it.
        conditions = tuple(sentence(each, units) for each in fitted.conditions if each.kind != CHOSEN_TIES)
        return replace(
            row.design,
            status=fitted.status,
            after=after,
            cells=None if is_untouched else cells,
            type=name,
            messages=(
                *sentences((*fitted.reasons, *fitted.warnings), units),
                *task.entered.warnings,
                *self.said[number],
                *conditions,
            ),
            conditions=conditions,
            governed_by="Kept, as it passes" if is_kept else fitted.governed_by or "A cage that is in use already",
        )
