"""Table 5.3.1: the basic load combinations."""

from codes.checking.combinations import DEAD, LIVE, ROOF, SEISMIC, SNOW, WIND, BasicCombinations, CombinationRule

BASIC = BasicCombinations(
    [
        CombinationRule("5.3.1a", DEAD, {DEAD: 1.4}),
        *(CombinationRule("5.3.1b", LIVE, {DEAD: 1.2, LIVE: 1.6, roof: 0.5}) for roof in (ROOF, SNOW)),
        *(CombinationRule("5.3.1c", roof, {DEAD: 1.2, roof: 1.6, LIVE: 1.0}) for roof in (ROOF, SNOW)),
        *(CombinationRule("5.3.1c", roof, {DEAD: 1.2, roof: 1.6, WIND: 0.5}) for roof in (ROOF, SNOW)),
        *(CombinationRule("5.3.1d", WIND, {DEAD: 1.2, WIND: 1.0, LIVE: 1.0, roof: 0.5}) for roof in (ROOF, SNOW)),
        CombinationRule("5.3.1e", SEISMIC, {DEAD: 1.2, SEISMIC: 1.0, LIVE: 1.0, SNOW: 0.2}),
        CombinationRule("5.3.1f", WIND, {DEAD: 0.9, WIND: 1.0}),
        CombinationRule("5.3.1g", SEISMIC, {DEAD: 0.9, SEISMIC: 1.0}),
    ],
    "They are Table 5.3.1 of ACI 318-14 and 318-19, with wind and earthquake at strength level. Add vertical "
    "earthquake, redundancy, overstrength, orthogonal effects, rain and pattern loading where they apply.",
)
