"""Warner (1969), Fig. 6."""

from collections.abc import Iterator

from calc.models.laws import WarnerLaw
from calc.models.section import Section
from calc.units import FORCE, magnitude
from colcalc.mechanics.members import strength_against_slenderness
from colcalc.validation.specimens import bar_of_area, eccentricities, rectangle
from reports.validation.comparisons import ComparedSeries, Comparison

SIDE, STEEL_RATIO, YIELD_STRESS = 500.0, 0.02, 200.0  # the paper is dimensionless; εsy = 0.001 is half of ε'c
# q, e/b, angle, P0/Pu
CURVES = (
    (0.50, 0.25, 30, 0.562),
    (0.50, 1.00, 30, 0.159),
    (0.25, 0.75, 15, 0.177),
    (0.25, 0.50, 45, 0.281),
    (0.50, 0.50, 15, 0.349),
)


def specimen(q: float) -> tuple[Section, WarnerLaw]:
    strength = f"{STEEL_RATIO * YIELD_STRESS / q} MPa"
    section = rectangle(
        SIDE, SIDE, 0.1 * SIDE, (5, 5), bar_of_area(STEEL_RATIO * SIDE**2 / 16), strength, f"{YIELD_STRESS} MPa"
    )
    return section, WarnerLaw(peak_stress=strength, peak_strain=0.002, gamma1=2.2, gamma2=4, strain_limit=0.006)


def series() -> Iterator[ComparedSeries]:
    cases = []
    for number, (q, e, angle, published) in enumerate(CURVES, start=1):
        section, law = specimen(q)
        curve = strength_against_slenderness(
            section, **eccentricities(e * SIDE, angle), slenderness=[], concrete_law=law, fibres=(10, 10)
        )
        squash = section.plain().fc * SIDE**2 * (1 - STEEL_RATIO + q)  # eq. 20
        cases.append(
            Comparison(
                f"Curve {number}: q = {q}, e/b = {e}, {angle}°",
                published,
                magnitude(curve.P0, FORCE) / squash,
                "",
                0.02,
            )
        )
    yield ComparedSeries(
        "Warner, P0/Pu",
        "Warner (1969), the table in Fig. 6",
        cases,
        "10 × 10 fibres; the peak up to three times the strain at peak stress. The bars stood only in a lost figure. "
        "Inferred by fitting to these five values, which are therefore not an independent "
        "check of the layout: 16 bars, 0.1 b from the faces, p = 0.02.",
    )
