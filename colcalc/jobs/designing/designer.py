"""The design of a job's rows as one building."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from codes.checking.ties import CHOSEN_TIES
from codes.design.building import Building
from codes.design.cages import CageLimits, DesignMember, OfficeChoices, Reinforcement, laps_onto
from codes.design.quantities import mass_unit
from codes.design.search import MemberDesign, Selection
from codes.design.sizes import Size
from codes.formulas.workings import PASS
from colcalc.job import JobColumn, JobData
from colcalc.jobs.designing.cells import cells_of_a_design
from colcalc.jobs.designing.rows import DesignTask, RowDesign, design_row, design_together, lost_row
from colcalc.jobs.workers import Progress, spread
from colcalc.results.design import ColumnDesign
from reports.text.messages import sentence, sentences
from reports.text.sections import describe_shape

Task = TypeVar("Task")
Output = TypeVar("Output")
_NEW_SIZE = "A new size changes the frame's stiffness and weight, and so its forces. Analyse it again, and then run."
_SECONDS = 1.0  # for a column, roughly


class Designer:
    """Designs a job: each column alone; then the sizes, the lines and the types of the building.

    `left_out` are the cages of the columns that are not to be designed, by name.
    """

    def __init__(
        self,
        job: JobData,
        choices: OfficeChoices,
        left_out: Mapping[str, Reinforcement],
        jobs: int | None,
        progress: Progress | None,
    ) -> None:
        self.job, self.choices, self.jobs, self.progress = job, choices, jobs, progress
        self.done = self.total = 0
        self.tasks = [DesignTask(entered, job.code, choices) for entered in job.columns]
        self.rows: dict[int, RowDesign] = {}
        self.names = [*(each.name for each in job.columns), *left_out]
        number = {name: n for n, name in enumerate(self.names)}
        between = (
            each for each in job.joints if each.lower != each.upper and {each.lower, each.upper} <= number.keys()
        )
        self.joints = sorted({(number[each.lower], number[each.upper]) for each in between})
        fixed = {number[name]: cage for name, cage in left_out.items()}
        self.building = Building({}, self.joints, self._solve, choices.allowance, fixed=fixed)
        self.notes = list(job.storey_notes if self.joints else ())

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

    def _solve(self, asked: Sequence[tuple[Sequence[DesignMember], CageLimits]]) -> list[Selection]:
        tasks = [(self.job.code, members, self.choices, limits) for members, limits in asked]
        return list(self._spread(design_together, tasks, lambda _: Selection()))

    def _alone(self, tasks: Mapping[int, DesignTask]) -> None:
        for row, found in zip(tasks, self._spread(design_row, list(tasks.values()), lost_row), strict=True):
            if found.fitted or row not in self.building.fitted:
                self.rows[row] = found
            if found.fitted:
                self.building.fitted[row] = found.fitted
                self.building.kept.discard(row)

    def _keep(self, earlier: Mapping[str, JobColumn]) -> None:
        """Keeps each cage that passes: the row's own, or if it has none, the one that it had."""
        offers = {}
        for row, task in enumerate(self.tasks):
            own = task.entered.brief
            source = earlier[task.entered.name].brief if task.entered.name in earlier else own
            if source and source.cage:
                offer = source.cage, tuple(side or 0.0 for side in source.sides.values())
                offers[row] = replace(task, offered=(offer,), limits=())
        self._alone(offers)
        self.building.kept = set(self.building.fitted)
        # A cage's ties were made for its bars, so they go with them if it has to change.
        for row, task in enumerate(self.tasks):
            if (brief := task.entered.brief) and brief.cage and brief.afresh:
                self.tasks[row] = task.with_ties_released()
                if kept := self.building.fitted.get(row):
                    self.building.fitted[row] = replace(kept, member=task.member(brief.afresh))

    def _beside_the_kept(self, row: int, with_types: bool) -> DesignTask:
        """A row's task, such that it changes as few other cages as it can; and takes one in use, if types count."""
        task, building = self.tasks[row], self.building
        if any(task.blank_sides):
            return task
        limits, size = tuple(building.limits_among_the_kept(row)), self._size(row)
        alike = [building.fitted[other].cage for other in building.kept if with_types and self._size(other) == size]
        in_use = sorted(filter(limits[0].allow, dict.fromkeys(alike)), key=lambda cage: cage.area)
        return replace(task, limits=limits, offered=tuple((cage, size) for cage in in_use))

    def _raise_undersized(self) -> list[int]:
        """Rows whose size was ours to choose, and came out less than that of the column on them."""
        rows = dict[int, None]()
        for lower, _, above in self._overhangs():
            task = self.tasks[lower]
            if (least := tuple(map(max, above, task.least_size or above))) != task.least_size:
                self.tasks[lower], rows[lower] = replace(task, least_size=least), None
        return list(rows)

    def _overhangs(self) -> Iterator[tuple[int, int, Size]]:
        """Each joint at which a side that we chose is less than that above, with the size above."""
        for lower, upper in (
            (a, b) for a, b in self.joints if a in self.building.fitted and b not in self.building.fixed
        ):
            own, above = self._size(lower), self._size(upper)
            above = above if len(above) == len(own) else (max(above, default=0.0),) * len(own)
            blank = self.tasks[lower].blank_sides
            if any(free and a < b - 1e-6 for a, b, free in zip(own, above, blank, strict=True)):
                yield lower, upper, above

    def _size(self, row: int) -> Size:
        """A row's size: as chosen; or as far as it was given, if the row has no design."""
        if fitted := self.building.fitted.get(row):
            return fitted.member.size
        brief = self.tasks[row].entered.brief
        return tuple(side or 0.0 for side in brief.sides.values()) if brief else ()

    def run(self, types: int | None, keep: bool, afresh: bool, earlier: Mapping[str, JobColumn]) -> list[ColumnDesign]:
        """Each row's design. `earlier` has the rows with no bars, as they were last designed."""
        building, rows = self.building, range(len(self.tasks))
        if keep:
            self._keep(earlier)
        if afresh:
            self.tasks = [task.with_ties_released() for task in self.tasks]
        self._alone({row: self._beside_the_kept(row, bool(types)) for row in rows if row not in building.kept})
        while undersized := self._raise_undersized():
            self._alone({row: self.tasks[row] for row in undersized})
        building.line_up()
        if types and building.kept:
            self._count_types(types, "those that pass are kept")
        elif types and building.fitted:
            self._reduce_to(types)
        names, said = self._type_names(), self._about_the_lines()
        designs = {row: self._finished(row, fitted, names[row], said[row]) for row, fitted in building.fitted.items()}
        if any(any(self.tasks[row].blank_sides) for row in building.fitted):
            self.notes.append(_NEW_SIZE)
        if keep:
            self.notes.append(f"Of {len(building.fitted)} cages, {len(building.kept)} are kept as they were.")
        return [designs.get(row) or self.rows[row].design for row in rows]

    def _reduce_to(self, types: int) -> None:
        before, kinds = self.building.steel, len(set(self._type_names().values()))
        self.building.reduce_to(types)
        names, (unit, kilograms) = set(self._type_names().values()), mass_unit(self.job.code.units)
        more = self.building.steel - before
        self.notes.append(
            f"With at most {types} for each size there are {len(names)} cages, in place of {kinds}. That takes "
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
        for row, each in sorted(self.building.fitted.items(), key=lambda item: item[1].cage.area):
            section = each.member.column.section
            own = cages[size := describe_shape(section.geometry, self.job.code.units)]
            names[row] = f"{size} T{own.setdefault((each.cage, (section.cover, section.spiral)), len(own) + 1)}"
        return names

    def _about_the_lines(self) -> dict[int, list[str]]:
        cages = {**self.building.fixed, **{row: each.cage for row, each in self.building.fitted.items()}}
        said = defaultdict(list)
        for lower, upper in ((a, b) for a, b in self.joints if b in cages):
            name, is_settled = self.names[lower], upper in self.building.kept
            if lower not in cages:
                said[upper].append(f"{name}, below it, was not designed, so their laps are not matched.")
            elif not laps_onto(cages[upper], cages[lower]):
                said[upper].append(f"It has more bars than {name} below can have. Give the others starter bars.")
                if upper in self.building.fixed:
                    said[lower].append(f"It has fewer bars than {self.names[upper]} above, which needs starter bars.")
            elif cages[upper].area > cages[lower].area * (1 + 1e-9) and not is_settled:
                said[upper].append(f"It has more steel than {name} below, as no lighter cage that laps would pass.")
        for lower, upper, _ in self._overhangs():
            name = self.names[upper]
            said[lower].append(f"It is smaller than {name} above, as no size so large works. Change Column sizes.")
        return said

    def _finished(self, number: int, fitted: MemberDesign, name: str, said: Sequence[str]) -> ColumnDesign:
        task, row, units = self.tasks[number], self.rows[number], self.job.code.units
        brief, is_kept = task.entered.brief, number in self.building.kept
        assert brief is not None
        after = task.steelwork(fitted.cage.fitted(fitted.member.column), fitted.ties, fitted.utilisation)
        cells = cells_of_a_design(brief, fitted, units)
        is_untouched = is_kept and brief.cage is not None
        # The ties that were chosen are written into the row, so they are no condition of it.
        conditions = tuple(sentence(each, units) for each in fitted.conditions if each.kind != CHOSEN_TIES)
        return replace(
            row.design,
            status=PASS,
            after=after,
            cells=None if is_untouched else cells,
            type=name,
            messages=(*sentences(fitted.warnings, units), *task.entered.warnings, *said, *conditions),
            conditions=conditions,
            governed_by="Kept, as it passes" if is_kept else fitted.governed_by or "A cage that is in use already",
        )
