"""The design of one row, in whichever process does it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc.errors import InputError
from calc.plain import ColumnData
from codes.checking.interface import DesignCode
from codes.checking.ties import TOO_SMALL, Ties
from codes.design.cages import CageLimits, DesignMember, OfficeChoices, Reinforcement
from codes.design.quantities import steel_in
from codes.design.search import MemberDesign, Selection, as_it_is, select
from codes.design.sizes import Size, remedies, select_size
from codes.formulas.messages import Message
from codes.formulas.workings import FAIL, NOT_CHECKED
from codes.verdict.column import check_column
from colcalc.job import DesignBrief, JobColumn
from colcalc.jobs.designing.choices import usual_bars
from colcalc.jobs.tasks import PROCESS_LOST, unexpected
from colcalc.results.design import ColumnDesign, Steelwork
from reports.text.messages import conditions_of, messages_of, sentences
from reports.text.sections import describe_bars, describe_shape
from reports.text.ties import ties_in_words


@dataclass(frozen=True)
class DesignTask:
    """A row to design. The first of `offered` that passes is taken as it is; otherwise each of `limits` is tried.

    Each of `offered` is a cage, with the size that it was made for.
    """

    entered: JobColumn
    code: DesignCode
    choices: OfficeChoices
    offered: tuple[tuple[Reinforcement, Size], ...] = ()
    limits: tuple[CageLimits, ...] = (CageLimits(),)
    least_size: Size = ()

    @property
    def height(self) -> float:
        return max(place.height for place in self.entered.places)

    @property
    def blank_sides(self) -> list[bool]:
        return [side is None for side in self.entered.brief.sides.values()] if self.entered.brief else []

    def with_ties_released(self) -> "DesignTask":
        brief = self.entered.brief
        return replace(self, entered=replace(self.entered, brief=brief.afresh or brief)) if brief else self

    def member(self, brief: DesignBrief) -> DesignMember:
        assert brief.outline is not None and self.entered.loads is not None
        return DesignMember(
            brief.outline, self.entered.loads, self.height, len(self.entered.places), brief.tie, brief.bundle
        )

    def steelwork(self, column: ColumnData, ties: Ties | None, utilisation: float | None) -> Steelwork:
        geometry, tie, units = column.section.geometry, column.section.tie, self.code.units
        steel = Steelwork(describe_bars(geometry), geometry.steel_area, utilisation, describe_shape(geometry, units))
        if ties is None:
            return steel
        mass = steel_in(column, ties, self.height).total
        return replace(steel, ties=ties_in_words(tie, ties, units) if tie else None, mass_kg=mass)


@dataclass(frozen=True)
class RowDesign:
    design: ColumnDesign
    fitted: MemberDesign | None = None


def design_row(task: DesignTask) -> RowDesign:
    try:
        return _design_row(task)
    except Exception as error:
        return lost_row(task, str(error) if isinstance(error, InputError) else unexpected(error))


def lost_row(task: DesignTask, reason: str = PROCESS_LOST) -> RowDesign:
    return RowDesign(ColumnDesign(task.entered.name, NOT_CHECKED, messages=(reason,)))


def _design_row(task: DesignTask) -> RowDesign:
    entered, loads, brief = task.entered, task.entered.loads, task.entered.brief
    column = entered.column or (brief.outline if brief else None)
    if entered.faults or loads is None or column is None:
        return RowDesign(ColumnDesign(entered.name, NOT_CHECKED, messages=entered.faults))
    design = ColumnDesign(entered.name, FAIL, length_mm=column.length)
    if entered.column:
        given = check_column(task.code, column, loads, ("nonlinear",) if task.choices.nonlinear and not brief else ())
        design = replace(design, before=task.steelwork(column, given.ties, given.utilisation))
        if not brief:
            kept = "Its bars are placed freely, so they are kept as given."
            if column.inputs.existing:
                kept = "It is an existing column, so it is checked as it is."
            design = replace(design, messages=(kept, *messages_of(given)), conditions=conditions_of(given))
            return RowDesign(replace(design, status=given.status, after=design.before))
    assert brief is not None
    member = task.member(brief)
    if (fitted := _first_offered(task, member)) or not task.limits:
        return RowDesign(design, fitted)
    found = Selection()
    for limits in task.limits:
        found = _search(task, member, limits)
        if found.fitted:
            return RowDesign(design, found.fitted[0])
    advice = () if found.refused or any(task.blank_sides) else (_advice(task, member),)
    messages = (*sentences(found.messages, task.code.units), *advice, *_about_the_beams(column, found))
    return RowDesign(replace(design, status=NOT_CHECKED if found.refused else FAIL, messages=messages))


def _first_offered(task: DesignTask, member: DesignMember) -> MemberDesign | None:
    """The first cage on offer that passes. Ties that the row gives take the place of the cage's own."""
    section = member.column.section
    for cage, size in task.offered:
        cage = replace(
            cage,
            tie=member.tie or cage.tie,
            legs=(section.legs[0] or cage.legs[0], section.legs[1] or cage.legs[1]),
            spacing=section.tie_spacing or cage.spacing,
            end_spacing=section.end_tie_spacing or cage.end_spacing,
            bundle=member.bundle,
        )
        sides = [
            new if is_blank else own for own, new, is_blank in zip(member.size, size, task.blank_sides, strict=True)
        ]
        sized = member.resized(sides) if any(task.blank_sides) else member
        if (suited := cage.suited_to(sized)) and (fitted := as_it_is(task.code, sized, suited, task.choices)):
            return fitted
    return None


def _search(task: DesignTask, member: DesignMember, limits: CageLimits) -> Selection:
    if any(task.blank_sides):
        return select_size(task.code, member, task.blank_sides, task.choices, task.least_size)
    return select(task.code, [member], task.choices, limits)


def _advice(task: DesignTask, member: DesignMember) -> str:
    others = [size for size in usual_bars(task.code.units) if size not in task.choices.bars]
    changes = list(remedies(task.code, member, task.choices, others))
    return f"It should pass with {'; or with '.join(changes)}." if changes else "No one small change would let it pass."


def _about_the_beams(column: ColumnData, found: Selection) -> tuple[str, ...]:
    """The beams' strength caps a special frame's design shear, but no search can try it."""
    is_too_small = any(message.kind == TOO_SMALL for message in found.messages)
    is_unsaid = not all(framing.beams or framing.probable_beams for framing in column.framing)
    if is_too_small and is_unsaid and column.inputs.frame == "special":
        return ("Its seismic shear is that of hinges in the column. If the beams are weaker, give Beams Mpr x and y.",)
    return ()


def design_together(task: tuple[DesignCode, Sequence[DesignMember], OfficeChoices, CageLimits]) -> Selection:
    try:
        return select(*task)
    except Exception as error:  # the rows keep the cages that they had, and are reported so
        return Selection(messages=(Message(unexpected(error)),))
