"""The design of one row, in whichever process does it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc.errors import InputError
from calc.plain import ColumnData
from codes.checking.interface import DesignCode
from codes.checking.ties import TOO_SMALL, Ties
from codes.design.cages import DesignMember, OfficeChoices, Reinforcement
from codes.design.candidates import SharedCage
from codes.design.costs import steel_at_its_places
from codes.design.lines import LineDesign, design_lines
from codes.design.member_design import MemberDesign
from codes.design.search import CageSearch
from codes.design.selection import Selection, as_it_is, select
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
    """A row to design. The first of `offered` that passes is taken as it is; otherwise it `may_search` for one.

    Each of `offered` is a cage, with the size that it was made for.
    """

    entered: JobColumn
    code: DesignCode
    choices: OfficeChoices
    offered: tuple[tuple[Reinforcement, Size], ...] = ()
    may_search: bool = True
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

    def with_cage(self, cage: Reinforcement, size: Size) -> tuple[DesignMember, Reinforcement | None]:
        """The row with a cage that was made for some size, if it suits. Its own sides and ties come first."""
        assert self.entered.brief is not None
        member = self.sized(self.member(self.entered.brief), size)
        section = member.column.section
        cage = replace(
            cage,
            tie=member.tie or cage.tie,
            legs=(section.legs[0] or cage.legs[0], section.legs[1] or cage.legs[1]),
            spacing=section.tie_spacing or cage.spacing,
            end_spacing=section.end_tie_spacing or cage.end_spacing,
            bundle=member.bundle,
        )
        return member, cage.suited_to(member)

    def sized(self, member: DesignMember, size: Size) -> DesignMember:
        """The member with its blank sides taken from `size`."""
        if not any(self.blank_sides):
            return member
        return member.resized(
            [new if is_blank else own for own, new, is_blank in zip(member.size, size, self.blank_sides, strict=True)]
        )

    def steelwork(self, column: ColumnData, ties: Ties | None, utilisation: float | None) -> Steelwork:
        geometry, tie, units = column.section.geometry, column.section.tie, self.code.units
        steel = Steelwork(describe_bars(geometry), geometry.steel_area, utilisation, describe_shape(geometry, units))
        if ties is None:
            return steel
        assert self.entered.loads is not None
        places = steel_at_its_places(DesignMember(column, self.entered.loads, self.height), column, ties)
        most = max((each for _, each in places), key=lambda each: each.total + each.coupled)
        return replace(
            steel,
            ties=ties_in_words(tie, ties, units) if tie else None,
            mass_kg=most.total,
            starters=max((len(foot.starters.bars) for foot in ties.feet if foot.starters), default=0),
            couplers=max(sum(each.couplers.values()) for _, each in places),
        )


@dataclass(frozen=True)
class RowDesign:
    design: ColumnDesign
    fitted: MemberDesign | None = None
    search: CageSearch | None = None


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
    if (fitted := _first_offered(task)) or not task.may_search:
        return RowDesign(design, fitted)
    found = _search(task, member)
    if found.fitted:
        return RowDesign(design, found.fitted[0], found.search)
    advice = () if found.refused or any(task.blank_sides) else (_advice(task, member),)
    messages = (*sentences(found.messages, task.code.units), *advice, *_about_the_beams(column, found))
    return RowDesign(replace(design, status=NOT_CHECKED if found.refused else FAIL, messages=messages))


def _first_offered(task: DesignTask) -> MemberDesign | None:
    for offer in task.offered:
        member, cage = task.with_cage(*offer)
        if cage and (fitted := as_it_is(task.code, member, cage, task.choices)):
            return fitted
    return None


def _search(task: DesignTask, member: DesignMember) -> Selection:
    if any(task.blank_sides):
        return select_size(task.code, member, task.blank_sides, task.choices, task.least_size)
    return select(task.code, [member], task.choices)


def _advice(task: DesignTask, member: DesignMember) -> str:
    others = [size for size in usual_bars(task.code.units) if size not in task.choices.bars]
    changes = list(remedies(task.code, member, task.choices, others))
    return f"It should pass with {'; or with '.join(changes)}." if changes else "No one small change would let it pass."


def _about_the_beams(column: ColumnData, found: Selection) -> tuple[str, ...]:
    """The beams' strength caps a special frame's design shear, but no search can try it."""
    is_too_small = any(message.kind == TOO_SMALL for message in found.messages)
    is_unsaid = not all(framing.beams or framing.probable_beams for framing in column.framing)
    has_bars = any(
        beam.top for joint in (*column.feet, *column.heads) for own in joint.floor.beams for beam in own or ()
    )
    if is_too_small and is_unsaid and not has_bars and column.inputs.frame == "special":
        return (
            "Its seismic shear is that of hinges in the column. If the beams are weaker, give their sizes and bars on "
            "the Joints sheet, or give Beams Mpr x and y.",
        )
    return ()


def design_together(task: tuple[DesignCode, Sequence[DesignMember], OfficeChoices]) -> Selection:
    try:
        return select(*task)
    except Exception as error:  # the rows keep the cages that they had, and are reported so
        return Selection(messages=(Message(unexpected(error)),))


def design_line(
    task: tuple[DesignCode, OfficeChoices, Sequence[SharedCage], Sequence[DesignMember]],
) -> LineDesign | str:
    """The design of rows that stand on one another, or why there is none."""
    try:
        return design_lines(*task)
    except Exception as error:
        return unexpected(error)
