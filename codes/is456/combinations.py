"""Table 18: the partial safety factors for loads, at the limit state of collapse."""

from collections.abc import Iterator

from codes.checking.combinations import DEAD, LIVE, ROOF, SEISMIC, SNOW, WIND, BasicCombinations, CombinationRule

_IMPOSED = (LIVE, ROOF, SNOW)


def _rules() -> Iterator[CombinationRule]:
    yield CombinationRule("Table 18", DEAD, {DEAD: 1.5})
    yield CombinationRule("Table 18", DEAD, dict.fromkeys((DEAD, *_IMPOSED), 1.5))
    for lateral in (WIND, SEISMIC):
        yield CombinationRule("Table 18", lateral, {DEAD: 1.5, lateral: 1.5})
        yield CombinationRule("Table 18", lateral, {DEAD: 0.9, lateral: 1.5})
        yield CombinationRule("Table 18", lateral, dict.fromkeys((DEAD, *_IMPOSED, lateral), 1.2))


BASIC = BasicCombinations(
    list(_rules()),
    "They are those of IS 456 Table 18, with every imposed load at once and unreduced. Add orthogonal effects, pattern "
    "loading and what IS 1893 asks, where they apply.",
)
