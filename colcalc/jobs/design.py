"""`colcalc design`: choosing the cages, and any blank sizes, of a workbook's rectangles and circles."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from calc.errors import Fault, InputError
from calc.plain import LAP, ColumnData
from calc.units import INCH, LENGTH, Quantity, UnitSystem
from codes.checking.interface import DesignCode
from codes.checking.ties import CHOSEN_TIES, Ties
from codes.design.building import Building
from codes.design.cages import CageLimits, DesignMember, OfficeChoices, Reinforcement, laps_onto
from codes.design.quantities import mass_unit, steel_in
from codes.design.search import MemberDesign, Selection, select
from codes.design.sizes import Size, remedies, select_size
from codes.formulas.messages import Message
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.verdict.column import check_column
from colcalc.job import DesignBrief, JobColumn, JobData
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.tasks import PROCESS_LOST, unexpected
from colcalc.jobs.workers import Progress, spread
from colcalc.results.design import ColumnDesign, DesignResult, Steelwork
from colcalc.workbook.read.job import Paths, read_workbook
from colcalc.workbook.schema import DesignChoices
from colcalc.workbook.write.designed_copy import copy_name, write_revised
from reports.excel.book import RATIO, new_book
from reports.files import OutputFolder
from reports.text.messages import conditions_of, messages_of, sentence, sentences
from reports.text.sections import describe_bars, describe_shape
from reports.text.ties import ties_in_words

Task = TypeVar("Task")
Output = TypeVar("Output")
_USUAL_BARS = {"US": "#5, #6, #7, #8, #9, #10, #11", "SI": "16, 20, 25, 32, 40 mm"}
_USUAL_TIES = {"US": "#3, #4, #5", "SI": "8, 10, 12, 16 mm"}
_USUAL_SIZES = {"US": [INCH * n for n in range(10, 97, 2)], "SI": [float(n) for n in range(250, 2401, 50)]}
_NEW_SIZE = "A new size changes the frame's stiffness and weight, and so its forces. Analyse it again, and then run."
_SECONDS = 1.0  # for a column, roughly


@dataclass(frozen=True)
class _DesignTask:
    entered: JobColumn
    height: float
    count: int
    code: DesignCode
    choices: OfficeChoices
    least_size: Size = ()


def _system(units: UnitSystem) -> str:
    return "US" if units.name == "US" else "SI"


def _blank_sides(column: JobColumn) -> dict[str, bool]:
    return {name: side is None for name, side in column.brief.sides.items()} if column.brief else {}


def _steelwork(column: ColumnData, ties: Ties | None, utilisation: float | None, task: _DesignTask) -> Steelwork:
    geometry, tie, units = column.section.geometry, column.section.tie, task.code.units
    steel = Steelwork(describe_bars(geometry), geometry.steel_area, utilisation, describe_shape(geometry, units))
    if ties is None:
        return steel
    return replace(
        steel, ties=ties_in_words(tie, ties, units) if tie else None, mass_kg=steel_in(column, ties, task.height).total
    )


def _design_column(task: _DesignTask) -> tuple[ColumnDesign, MemberDesign | None]:
    entered, loads, brief = task.entered, task.entered.loads, task.entered.brief
    column = entered.column or (brief.outline if brief else None)
    if entered.faults or loads is None or column is None:
        return ColumnDesign(entered.name, NOT_CHECKED, messages=entered.faults), None
    design = ColumnDesign(entered.name, FAIL, length_mm=column.length)
    if entered.column:
        given = check_column(task.code, column, loads, ("nonlinear",) if task.choices.nonlinear and not brief else ())
        design = replace(design, before=_steelwork(column, given.ties, given.utilisation, task))
        if not brief:
            kept = "Its bars are placed freely, so they are kept as given."
            design = replace(design, messages=(kept, *messages_of(given)), conditions=conditions_of(given))
            return replace(design, status=given.status, after=design.before), None
    assert brief is not None and brief.outline is not None
    member = DesignMember(brief.outline, loads, task.height, task.count, brief.tie, brief.bundle)
    blank = _blank_sides(entered)
    if any(blank.values()):
        found = select_size(task.code, member, list(blank.values()), task.choices, task.least_size)
    else:
        found = select(task.code, [member], task.choices)
    if found.fitted:
        return design, found.fitted[0]
    advice = () if found.refused or any(blank.values()) else (_advice(task, member),)
    return replace(
        design,
        status=NOT_CHECKED if found.refused else FAIL,
        messages=(*sentences(found.messages, task.code.units), *advice),
    ), None


def _advice(task: _DesignTask, member: DesignMember) -> str:
    usual = DesignChoices.entries()["bar_sizes"].read(_USUAL_BARS[_system(task.code.units)])
    changes = list(remedies(task.code, member, task.choices, [size for size in usual if size not in task.choices.bars]))
    return f"It should pass with {'; or with '.join(changes)}." if changes else "No one small change would let it pass."


def _do(task: _DesignTask) -> tuple[ColumnDesign, MemberDesign | None]:
    try:
        return _design_column(task)
    except Exception as error:
        message = str(error) if isinstance(error, InputError) else unexpected(error)
        return ColumnDesign(task.entered.name, NOT_CHECKED, messages=(message,)), None


def _select(task: tuple[DesignCode, Sequence[DesignMember], OfficeChoices, CageLimits]) -> Selection:
    try:
        return select(*task)
    except Exception as error:  # the rows keep the cages that they had, and are reported so
        return Selection(messages=(Message(unexpected(error)),))


def _choices(job: JobData, given: Mapping[str, Any]) -> tuple[OfficeChoices, int | None]:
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
    bars, sizes = values.pop("bar_sizes", None) or read(_USUAL_BARS[system]), values.pop("sizes", None)
    return OfficeChoices(bars, read(_USUAL_TIES[system]), sizes or _USUAL_SIZES[system], **values), types


class _Designer:
    """Designs a job: each column alone; then the sizes, the lines and the types of the building."""

    def __init__(self, job: JobData, choices: OfficeChoices, jobs: int | None, progress: Progress | None) -> None:
        self.job, self.choices, self.jobs, self.progress = job, choices, jobs, progress
        self.done = self.total = 0
        self.tasks = [
            _DesignTask(entered, max(place.height for place in entered.places), len(entered.places), job.code, choices)
            for entered in job.columns
        ]
        self.designs: dict[int, ColumnDesign] = {}
        number = {each.name: n for n, each in enumerate(job.columns)}
        between = (
            each for each in job.joints if each.lower != each.upper and {each.lower, each.upper} <= number.keys()
        )
        self.joints = sorted({(number[each.lower], number[each.upper]) for each in between})
        self.building = Building({}, self.joints, self._solve, choices.allowance)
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
        return list(self._spread(_select, tasks, lambda _: Selection()))

    def _alone(self, rows: Sequence[int]) -> None:
        def lost(task: _DesignTask) -> tuple[ColumnDesign, None]:
            return ColumnDesign(task.entered.name, NOT_CHECKED, messages=(PROCESS_LOST,)), None

        for row, (design, fitted) in zip(rows, self._spread(_do, [self.tasks[row] for row in rows], lost), strict=True):
            if fitted or row not in self.designs:
                self.designs[row] = design
                self.building.fitted |= {row: fitted} if fitted else {}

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
        for lower, upper in ((a, b) for a, b in self.joints if a in self.building.fitted):
            own, above = self._size(lower), self._size(upper)
            above = above if len(above) == len(own) else (max(above, default=0.0),) * len(own)
            blank = _blank_sides(self.tasks[lower].entered).values()
            if any(free and a < b - 1e-6 for a, b, free in zip(own, above, blank, strict=True)):
                yield lower, upper, above

    def _size(self, row: int) -> Size:
        """A row's size: as chosen; or as far as it was given, if the row has no design."""
        if fitted := self.building.fitted.get(row):
            return fitted.member.size
        brief = self.tasks[row].entered.brief
        return tuple(side or 0.0 for side in brief.sides.values()) if brief else ()

    def run(self, types: int | None) -> list[ColumnDesign]:
        self._alone(range(len(self.tasks)))
        while rows := self._raise_undersized():
            self._alone(rows)
        self.building.line_up()
        if types and self.building.fitted:
            self._reduce_to(types)
        names = self._type_names()
        said = self._about_the_lines()
        for row, fitted in self.building.fitted.items():
            self.designs[row] = self._finished(row, fitted, names[row], said[row])
        if any(any(_blank_sides(self.tasks[row].entered).values()) for row in self.building.fitted):
            self.notes.append(_NEW_SIZE)
        return [self.designs[row] for row in range(len(self.tasks))]

    def _reduce_to(self, types: int) -> None:
        before, kinds = self.building.steel, len(set(self._type_names().values()))
        self.building.reduce_to(types)
        names, (unit, kilograms) = set(self._type_names().values()), mass_unit(self.job.code.units)
        more = self.building.steel - before
        self.notes.append(
            f"With at most {types} for each size there are {len(names)} cages, in place of {kinds}. That takes "
            f"{more / kilograms:+,.0f} {unit} of steel ({more / before:+.1%}), on {before / kilograms:,.0f} {unit}."
        )
        for size, count in Counter(name.rpartition(" ")[0] for name in sorted(names)).items():
            why = "no one cage passes in all the rows of a type, or their covers or given ties differ"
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
        fitted, said = self.building.fitted, defaultdict(list)
        for lower, upper in ((a, b) for a, b in self.joints if b in fitted):
            name = self.tasks[lower].entered.name
            if lower not in fitted:
                said[upper].append(f"{name}, below it, was not designed, so their laps are not matched.")
            elif not laps_onto(fitted[upper].cage, fitted[lower].cage):
                said[upper].append(f"It has more bars than {name} below can have. Give the others starter bars.")
            elif fitted[upper].cage.area > fitted[lower].cage.area * (1 + 1e-9):
                said[upper].append(f"It has more steel than {name} below, as no lighter cage that laps would pass.")
        for lower, upper, _ in self._overhangs():
            name = self.tasks[upper].entered.name
            said[lower].append(f"It is smaller than {name} above, as no size so large works. Change Column sizes.")
        return said

    def _finished(self, number: int, fitted: MemberDesign, name: str, said: Sequence[str]) -> ColumnDesign:
        task = self.tasks[number]
        after = _steelwork(fitted.cage.fitted(fitted.member.column), fitted.ties, fitted.utilisation, task)
        assert task.entered.brief is not None
        cells = _cells(task.entered.brief, fitted, task.code.units)
        # The ties that were chosen are written into the row, so they are no condition of it.
        conditions = tuple(sentence(each, task.code.units) for each in fitted.conditions if each.kind != CHOSEN_TIES)
        messages = (*sentences(fitted.warnings, task.code.units), *task.entered.warnings, *said, *conditions)
        done = replace(self.designs[number], status=PASS, after=after, cells=cells, type=name)
        return replace(done, messages=messages, conditions=conditions)


def _cells(brief: DesignBrief, fitted: MemberDesign, units: UnitSystem) -> dict[str, Any]:
    """The new inputs: the bars, and whatever else was left blank."""

    def length(value: float | None) -> str | None:
        return f"{units.convert(value, LENGTH):.10g} {units.unit(LENGTH)}" if value else None

    cage = fitted.cage
    counts = zip(("bars",) if brief.is_circle else ("bars_along_b", "bars_along_h"), cage.counts, strict=True)
    cells: dict[str, Any] = {"bar": cage.bar.name, **dict(counts)}
    if cage.corner != cage.bar or ("corner_bar" in brief.filled and not brief.is_circle):
        cells["corner_bar"] = cage.corner.name
    if "bars" in brief.filled:  # a rectangle's count, which must go on agreeing with its faces
        cells["bars"] = cage.number
    ours = {"tie": cage.tie.name, "tie_spacing": length(cage.spacing), "end_tie_spacing": length(cage.end_spacing)}
    ours |= dict(zip(("legs_along_b", "legs_along_h"), cage.legs, strict=True))  # type: ignore[arg-type]
    lap, splice = fitted.ties.lap, fitted.ties.splice
    ours["lap_tie_spacing"] = length(lap.tie_spacing) if lap and lap.tie_spacing < fitted.ties.spacing else None
    ours["splice"] = None if splice == LAP else splice
    ours |= dict(zip(brief.sides, map(length, fitted.member.size), strict=True))
    return cells | {name: value for name, value in ours.items() if value and name not in brief.filled}


def design(
    workbook: str | Path,
    out: str | Path | None = None,
    *,
    bars: str | Sequence[Any] | None = None,
    target: float | None = None,
    max_spacing: Quantity = None,
    allowance: float | None = None,
    sizes: str | Sequence[Any] | None = None,
    steel_ratio: float | str | None = None,
    types: int | None = None,
    nonlinear: bool | None = None,
    loads: Paths = None,
    cases: Names = None,
    only: Names = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> DesignResult:
    """Find the cheapest cage for each rectangle and circle, and write a new workbook to `out`.

    The arguments from `bars` to `nonlinear` take the place of the Project sheet's cells.
    """
    original = read_workbook(workbook, loads, split_names(cases), split_names(only), choosing_bars=True)
    job = original.job
    given = {"bar_sizes": bars, "target": target, "max_spacing": max_spacing, "allowance": allowance, "sizes": sizes}
    choices, types = _choices(job, given | {"steel_ratio": steel_ratio, "types": types, "nonlinear": nonlinear})
    names = [copy_name(Path(workbook), original), "steel.xlsx"]
    writing = contextlib.nullcontext() if out is None else OutputFolder(Path(out), "design", names, job.files).writing()
    with writing as folder:
        designer, remarks = _Designer(job, choices, jobs, progress), job.remarks
        columns = tuple(designer.run(types))
        designer.notes += ["Laps and sizes are not matched to the columns that were left out."] if only else []
        result = DesignResult(
            columns, job.code.units.name, remarks.faults, remarks.warnings, notes=tuple(designer.notes)
        )
        if folder is None:
            return result
        changes = {column.name: column.cells for column in columns if column.cells}
        unwritten = write_revised(folder.path(names[0]), original, changes, folder.folder)
        _write_steel(folder.path(names[1]), result, job)
    files = tuple(folder.folder / name for name in names)
    return replace(result, warnings=(*result.warnings, *unwritten, *folder.warnings), workbook=files[0], files=files)


def _write_steel(target: Path, result: DesignResult, job: JobData) -> None:
    rows = result.records()
    widths = {"Messages": 70, "Status": 13, "Bars before": 20, "Bars after": 20, "Type": 19, "Section": 16, "Ties": 60}
    formats = {"Utilisation before": RATIO, "Utilisation after": RATIO, "Change": "+0%;-0%;0%"}
    with new_book(target, job.title) as book:
        book.table("Steel", list(rows[0]), [list(row.values()) for row in rows], widths, formats)
        if result.notes:
            book.table("Notes", ["Note"], [[note] for note in result.notes], {"Note": 140})
