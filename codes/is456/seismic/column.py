"""The check of one column to IS 13920: clause 7 in a ductile frame, and clause 11 for a gravity column."""

from collections.abc import Iterator

from calc.plain import AXES, ColumnData, LoadTable
from calc.units import AREA, LENGTH, STRESS
from codes.checking.check import SEISMIC
from codes.checking.seismic.axial_range import AxialRange
from codes.checking.seismic.ends import END_NAMES, FOOT, HEAD
from codes.checking.seismic.hinges import Hinges, doubt_the_share
from codes.checking.seismic.scope import (
    cases_taken,
    obstacle,
    refuse_plain_bars,
    stipulate_against_flat_slabs,
    stipulate_for_the_column_below,
    stipulate_if_captive,
    warn_if_taken_as_braced,
)
from codes.checking.subject import Subject
from codes.formulas.expressions import Constant, Symbol, Term, greatest
from codes.formulas.workings import NOT_CHECKED, WARNING, Workings
from codes.is456.parameters import mm
from codes.is456.seismic.capacity_shear import check_capacity_shear
from codes.is456.seismic.links import check_links
from codes.is456.seismic.plane import Plane, planes_at
from codes.is456.seismic.standard import DUCTILE, FRAMES, NOT_SEEN, STRONGEST_STEEL, WEAKEST_STEEL, cited, is_framed
from codes.is456.seismic.strong_column import CLAUSE, check_strong_column
from codes.is456.strength import materials


def check(s: Subject, w: Workings) -> Term | None:
    if why := obstacle(s, FRAMES):
        w.find(NOT_CHECKED, "", why)
        return None
    if s.section.is_existing:
        w.find(NOT_CHECKED, "", "Seismic design is not checked: IS 13920 is for new work, and the column exists")
        return None
    w.remark("", NOT_SEEN)
    _materials(s, w)
    refuse_plain_bars(s, w)
    stipulate_if_captive(s, w)
    if s.column.inputs.frame != DUCTILE:
        w.cite(cited("11"))
        w.remark(
            cited("11"), "The forces at R times the design displacement are not relied on, so 7.3, 7.4 and 7.6 apply."
        )
        _warn_of_idle_beams(s, w)
        return check_links(s, w)
    warn_if_taken_as_braced(s, "Annex E", w)
    stipulate_against_flat_slabs(s, w)
    stipulate_for_the_column_below(s, w)
    AxialRange.of(s).state(s, w)
    utilisations: list[Term] = [_size_and_load(s, w), check_links(s, w)]
    for about, axis in enumerate(AXES):
        h = Hinges(s, about)
        w.heading(f"Capacity design, for M_{axis}", axis)
        h.moment(CLAUSE, "Least design moment in the range", "M_c", h.extreme(highest=False), w)
        utilisations += check_capacity_shear(h, w)
        utilisations += _strong_columns(s, about, w)
    _leave_the_joints(s, w)
    return greatest(*utilisations)


def _warn_of_idle_beams(s: Subject, w: Workings) -> None:
    is_typed = bool({"beams_Mn_x", "beams_Mn_y", "joint_share"} & (s.column.given - s.column.inherited))
    w.find(WARNING, "", "Beams Mn and Joint share are not used for a gravity column. Check Frame", is_typed)


def _materials(s: Subject, w: Workings) -> None:
    """5.2 and 5.3.1. Concrete below M20 is outside IS 456 too."""
    text = "The concrete is below M25, so the building must be in zone II, or no more than 15 m high"
    w.stipulate("a low building", cited("5.2"), text, cases=round(s.section.fc, 6) < 25)
    weakest, strongest = (Constant(each, "MPa", STRESS) for each in (WEAKEST_STEEL, STRONGEST_STEEL))
    grades = {"bars": materials(s.section)[1]}
    if s.section.fyt:
        grades["links"] = Symbol("f_yt", s.section.fyt, STRESS)
    for name, fy in grades.items():
        is_weak = float(fy) < float(strongest) and bool((fy < weakest).holds)
        within = fy >= weakest if is_weak else fy <= strongest
        w.require(cited("5.3.1"), f"Grade of the {name}", within, f"The {name} must be from Fe 415 to Fe 550")
    text = (
        "The steel must have an elongation of at least 14.5 %, and a tensile strength of 1.15 to 1.25 times its yield"
    )
    w.stipulate("ductile steel", cited("5.3.1"), text)


def _size_and_load(s: Subject, w: Workings) -> Symbol:
    """7.1. Returns the utilisation in axial stress."""
    geometry = s.section.geometry
    short = Symbol("b_min", geometry.least_dimension, LENGTH)
    long = Symbol("h_max", max(geometry.width, geometry.depth), LENGTH)
    w.require(cited("7.1.1"), "Least side", short >= mm(300), "The section is too thin for a ductile frame")
    w.require(cited("7.1.2"), "Ratio of the sides", short / long >= 0.4, "The section is so long that it is a wall")
    most = 0.4 * materials(s.section)[0] * Symbol("A_g", geometry.area, AREA)
    U = w.let(cited("7.1"), "Axial stress", "U_P", AxialRange.of(s).greatest / most)
    w.require(cited("7.1"), "", U <= 1, "The axial stress of a seismic case is above 0.4 fck")
    return U


def _strong_columns(s: Subject, about: int, w: Workings) -> Iterator[Term]:
    """7.2.1, for beams whose strength is typed or not known. The joint's check has those that Joints gives."""
    for end in (FOOT, HEAD):
        planes = [plane for plane in planes_at(s, end, about) if not (plane.beams or plane.has_no_beams)]
        for alone in dict.fromkeys(plane.stands_alone for plane in planes):
            alike = [plane for plane in planes if plane.stands_alone == alone]
            scope = f"{END_NAMES[end]}.{AXES[about]}"
            w.heading(f"Strong column at the {END_NAMES[end]}, for M_{AXES[about]}", scope)
            with w.at(tuple(place for plane in alike for place in plane.places)):
                U = check_strong_column(max(alike, key=lambda plane: float(plane.strength_needed)), w)
            yield from [U] if U else []
        if planes or any(_rests_on_its_share(plane) for plane in planes_at(s, end, about)):
            doubt_the_share(s, end, w)


def _rests_on_its_share(plane: Plane) -> bool:
    return bool(plane.beams and plane.typed_share) and plane.strength_beyond is None


def _leave_the_joints(s: Subject, w: Workings) -> None:
    """States what is left to the engineer where Joints gives no beams: the joint, and the size of their bars."""
    bar = Symbol("", s.section.geometry.least_dimension / 20, LENGTH)
    for end, name in enumerate(END_NAMES):
        planes = [plane for about in range(2) for plane in planes_at(s, end, about)]
        unknown = [plane for plane in planes if not (plane.beams or plane.has_no_beams)]
        slabs = [plane for plane in planes if end == HEAD and plane.joint and plane.joint.floor.beams == ((), ())]
        with w.at(tuple(dict.fromkeys(place for plane in unknown + slabs for place in plane.places))):
            text = (
                f"Where Joints gives no beams, the joint at its {name} is not checked. It must meet clause 9 of "
                "IS 13920, with no beam's bar above {}"
            )
            w.stipulate("joints to be checked", "", text, bar, cases=bool(unknown or slabs))


def assumptions(column: ColumnData, loads: LoadTable) -> Iterator[str]:
    if not is_framed(column):
        return
    yield "IS 13920:2016 was not seen: its rules come from secondary sources."  # a brief sheet has no workings
    yield cases_taken(loads)
    yield "The column carries no discontinued wall, and no infill or landing holds it between its ends."
    if column.inputs.frame == DUCTILE:
        yield "It does not float: its line goes down to a foundation."
    if column.inputs.frame == DUCTILE and any(framing.beams for framing in column.framing):
        yield "Beams Mn holds design strengths, with the slab's bars."


TOPIC = SEISMIC.made_by(cited("7"), check)
