"""Choosing a size that is left blank; and where nothing fits, the least change that would help."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from calc.geometry.geometry import Geometry
from calc.geometry.limb_shapes import LimbShape
from calc.inputs.grades import BarSize
from calc.units import INCH, KSI, LENGTH, STRESS
from codes.checking.check import TOO_SMALL_A_JOINT
from codes.checking.interface import DesignCode
from codes.design.bounds import ideal
from codes.design.cages import DesignMember, OfficeChoices
from codes.design.screens import shortfall
from codes.design.selection import Selection, could_pass, obstacles_to_any_cage, select
from codes.formulas.messages import Message

Size = tuple[float, ...]
_WALL = 4  # a section longer than so many times its thickness is a wall
_SIZES_TRIED = 10  # from the first that could be strong enough
_REMEDIES_TRIED = 4
_LEEWAY = 1.06


def _area(size: Size) -> float:
    return math.prod(size) if len(size) == 2 else math.pi * size[0] ** 2 / 4


def _likely(
    code: DesignCode, member: DesignMember, choices: OfficeChoices, sizes: Sequence[Size], ratio: float
) -> Sequence[Size]:
    """The sizes, less those at the start that even an ideal cage would leave too weak. `sizes` rise."""

    def could_work(size: Size) -> bool:
        own = member.resized(size)
        room = min(size) - 2 * (own.column.section.cover or 0) > 4 * min(bar.diameter for bar in choices.bars)
        area = min(ratio * _area(size), code.steel_limits(code.subject(own.column, own.loads))[1])
        return room and bool(shortfall(code, ideal(own, choices, area), own.loads, choices.target).max() <= _LEEWAY)

    return sizes if not sizes or could_work(sizes[0]) else sizes[bisect_left(sizes, True, lo=1, key=could_work) :]


def select_size(
    code: DesignCode, member: DesignMember, blank: Sequence[bool], choices: OfficeChoices, least: Size = ()
) -> Selection:
    """The least of the office's sizes that works, with its cage.

    With both sides blank it is square. `least` is the size of the column above.
    """
    steps = sorted(set(choices.sizes))
    sizes = [
        tuple(step if is_blank else own for own, is_blank in zip(member.size, blank, strict=True)) for step in steps
    ]
    floor = least if len(least) == len(blank) else (max(least, default=0),) * len(blank)
    sizes = [size for size in sizes if max(size) <= _WALL * min(size)]
    large_enough = [s for s in sizes if all(a >= b - 1e-6 for a, b, free in zip(s, floor, blank, strict=True) if free)]
    if obstacles := obstacles_to_any_cage(code, member):
        return Selection(messages=obstacles, refused=True)
    sizes = large_enough or sizes[-1:]
    tried = _likely(code, member, choices, sizes, choices.steel_ratio)[:_SIZES_TRIED] or sizes[-1:]
    found, but_for_its_joint = Selection(), None
    for size in tried:
        own, most_area = member.resized(size), choices.steel_ratio * _area(size)
        if size == tried[-1] or could_pass(code, own, choices, most_area):
            found = select(code, [own], choices, most_area)
            if found.fitted and all(reason.kind != TOO_SMALL_A_JOINT for reason in found.fitted[0].reasons):
                return found
            if found.fitted:
                but_for_its_joint = but_for_its_joint or found
    if but_for_its_joint:
        return but_for_its_joint
    summary = (
        f"None of the office's sizes works within {choices.steel_ratio:.1%} of steel. Change Column sizes, or that."
    )
    return replace(found, messages=(Message(summary), *found.messages))


def remedies(
    code: DesignCode, member: DesignMember, choices: OfficeChoices, more_bars: Sequence[BarSize]
) -> Iterator[str]:
    """The remedies, in words: each is one change that would let some cage pass.

    `more_bars` are sizes that the office has left out.
    """
    units, section = code.units, member.column.section

    def works(changed: DesignMember, allowed: OfficeChoices = choices) -> bool:
        return could_pass(code, changed, allowed)

    def shown(value: float) -> str:
        return f"{units.convert(value, LENGTH):.4g}"

    # The member's bars are only tokens, so the office's stand for them.
    barred = member.sparsest(choices.bars[0], choices.bars[0], choices.ties[0])
    settings = code.other_settings(barred.fitted(member.column))
    yield from (text for text, other in settings if could_pass(other, member, choices))
    if member.limbs:
        if thicker := _least_thicker(code, member, member.limbs, choices):
            yield f"a Web of {shown(thicker.web)} and a Flange of {shown(thicker.flange)} {units.unit(LENGTH)}"
    elif size := _least_larger(code, member, choices):
        yield f"a size of {' × '.join(map(shown, size))} {units.unit(LENGTH)}"
    step = KSI if units.name == "US" else 5.0
    grades = [step * (math.floor(section.fc / step + 1e-6) + n) for n in range(1, 5)]
    grades = [fc for fc in grades if not any(code.out_of_scope(member.changed(fc=fc).column))]
    if grades and works(member.changed(fc=grades[-1])):
        fc = grades[bisect_left(grades, True, hi=len(grades) - 1, key=lambda fc: works(member.changed(fc=fc)))]
        yield f"concrete of {units.convert(fc, STRESS):.3g} {units.unit(STRESS)}"
    spacings = dict.fromkeys(("tie_spacing", "end_tie_spacing", "lap_tie_spacing"))
    has_given_ties = member.tie or any(section.legs) or any(getattr(section, name) for name in spacings)
    if has_given_ties and works(replace(member.changed(**spacings, legs=(None, None)), tie=None)):
        yield "the ties left blank, or chosen again with --afresh"
    any_splice = replace(member.column, inputs=member.column.inputs.changed(splice=None))
    if member.column.inputs.splice and works(replace(member, column=any_splice)):
        yield "Splice left blank"
    if more_bars and works(member, replace(choices, bars=[*choices.bars, *more_bars])):
        yield f"other bars, from {', '.join(size.name for size in more_bars)}"
    if choices.target < 1 and works(member, replace(choices, target=1.0)):
        yield "a target of 1"
    for more in (10, 20) if member.column.inputs.exposure or member.column.inputs.fire else ():
        if works(member.changed(cover=(cover := (section.cover or 0) + more))):
            yield f"a cover of {shown(cover)} {units.unit(LENGTH)}"
            break


def _least_thicker(code: DesignCode, member: DesignMember, own: LimbShape, choices: OfficeChoices) -> LimbShape | None:
    """The shape with the least added to both limbs' thicknesses that could pass."""
    step, old = 2 * INCH if code.units.name == "US" else 50.0, member.column.section.geometry
    for more in (step * n for n in range(1, _REMEDIES_TRIED + 1)):
        shape = replace(own, web=own.web + more, flange=own.flange + more)
        if min(shape.runs(0.0)) < step:
            break
        if could_pass(
            code,
            member.changed(geometry=Geometry.polygon([shape.outline()], old.bar_points + old.centroid, old.bar_sizes)),
            choices,
        ):
            return shape
    return None


def _least_larger(code: DesignCode, member: DesignMember, choices: OfficeChoices) -> Size | None:
    """The least larger size that could pass, growing one side, the other, or both, by the office's steps."""
    own = member.size
    larger = [[step for step in sorted(set(choices.sizes)) if step > side + 1e-6] for side in own]
    ways: list[list[Size]] = [list(zip(*larger, strict=False))]
    if len(own) == 2:
        ways += [[(b, own[1]) for b in larger[0]], [(own[0], h) for h in larger[1]]]
    best: Size | None = None
    for sizes in ways:
        sizes = [size for size in sizes if max(size) <= _WALL * min(size) and (not best or _area(size) < _area(best))]
        likely = _likely(code, member, choices, sizes, 1.0)[:_REMEDIES_TRIED]
        best = next((size for size in likely if could_pass(code, member.resized(size), choices)), best)
    return best
