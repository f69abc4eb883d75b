"""What lets the search pass over a cage holds for cages that are checked in full."""

import pytest

from calc.inputs.grades import BarSize
from calc.models.load import plain_loads
from codes.design.cages import DesignMember, OfficeChoices
from codes.design.costs import cost_alone
from codes.design.screens import is_too_small
from codes.design.search import CageSearch
from codes.register import design_code
from codes.verdict.column import check_column
from tests.builders import ACI, EN, IS, caged, column, load, said, verdict

CHOICES = OfficeChoices(*([BarSize.of_diameter(each) for each in sizes] for sizes in ((20, 25), (10, 12))))


def member(built, *loads):
    return DesignMember(plain := built.plain(), plain_loads(loads), plain.length).changed(legs=(None, None))


@pytest.mark.parametrize(
    ("code", "size", "frame", "loads"),
    [
        (ACI, (450, 600), "special", load(1500, (-200, 200), seismic=True)),
        (IS, (300, 750), None, load(900, (-300, 300))),
        (EN, (300, 750), None, load(900, (-380, 380))),
    ],
)
def test_no_cage_costs_less_than_its_floor(code, size, frame, loads):
    own, code = (
        member(column(caged(*size, 20, (3, 3), tie=10), 3000 if frame else 1800, frame=frame), loads),
        design_code(code, "SI"),
    )
    search, ratios = CageSearch(code, [own], CHOICES), []
    for cage in search.cages[:: len(search.cages) // 5]:
        search.floor.gauge(cage, CHOICES.ties, own.loads)
        search.floor.gauge_lap(cage)
        outcome = check_column(code, cage.fitted(own.column), own.loads)
        if outcome.status == "pass":
            assert search.floor.of(cage) <= cost_alone(outcome.column, outcome.ties, own.height, CHOICES.allowance)
            ratios.append(search.floor.of(cage) / search.floor.as_detailed(cage))
    assert max(ratios) > 1  # so it is more than detailing that has asked for these ties


def test_the_floor_has_the_longer_lap_of_crowded_bars():
    """IS 456, 26.2.5.1(c): a lap in tension is 1.4 times as long with less than six diameters to the next."""
    own, code = (
        member(column(caged(300, 1200, 20, (3, 9), tie=10), 3000), load(900, (-700, 700))),
        design_code(IS, "SI"),
    )
    search = CageSearch(code, [own], CHOICES)
    cage = next(each for each in search.cages if each.counts == (2, 14) and each.corner.diameter == 20)
    for_its_size = search.floor.splice_of(cage)
    assert search.floor.gauge_lap(cage)
    built = check_column(code, cage.fitted(own.column), own.loads).ties.lap.length
    assert for_its_size * 1.3 < search.floor.splice_of(cage) <= built


@pytest.mark.parametrize("code", [ACI, EN, IS])
@pytest.mark.parametrize(("moment", "crushes"), [(60, False), (400, True)])
def test_a_section_that_is_too_small_for_its_shear_is_known_without_a_search(code, moment, crushes):
    """The shears are 200 and 1333 kN, which is 1.5 and 10 MPa. The codes allow from 3.5 to 5."""
    built, case = column(caged(400, 400, 25, (4, 4), tie=12), 600), load(1000, (-moment, moment))
    assert is_too_small(design_code(code, "SI"), member(built, case), CHOICES) == crushes
    assert ("too small for the shear" in said(verdict(built, case, code=code))) == crushes
