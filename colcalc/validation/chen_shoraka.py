"""Chen and Shoraka (1975), Table 1."""

import math
from collections.abc import Iterator

from calc.models.laws import WarnerLaw
from calc.models.section import Section
from calc.units import INCH
from colcalc.mechanics.hand_methods import fit_contour_exponent
from colcalc.validation.specimens import bar_of_area, rectangle
from reports.validation.comparisons import ComparedSeries, Comparison

# P/(f'c a b), k1 f'c [ksi], fy [ksi], As/ab, α
_TABLE_1 = (
    (0.5, 4.2, 60, 0.0325, 1.3), (0.1, 4.2, 60, 0.0325, 1.4), (1.0, 4.2, 60, 0.0325, 1.7),
    (0.5, 3.0, 60, 0.0325, 1.3), (0.5, 5.0, 60, 0.0325, 1.4), (0.5, 4.2, 40, 0.0325, 1.4),
    (0.5, 4.2, 80, 0.0325, 1.2), (0.5, 4.2, 60, 0.0125, 1.4), (0.5, 4.2, 60, 0.0833, 1.1),
)  # fmt: skip


def specimen(
    peak: float = 4.2, fy: float = 60, ratio: float = 0.0325, strain_limit: float = 0.003
) -> tuple[Section, WarnerLaw]:
    side, fc = 24 * INCH, peak / 0.85
    section = rectangle(
        side, side, 0.1 * side, (4, 4), bar_of_area(ratio * side**2 / 12), f"{fc} ksi", f"{fy} ksi", "29000 ksi"
    )
    gamma1 = 57.6 * math.sqrt(1000 * fc) * 0.002 / peak  # eq. 8d
    return section, WarnerLaw(
        peak_stress=f"{peak} ksi", peak_strain=0.002, gamma1=gamma1, gamma2=4, strain_limit=strain_limit
    )


def series() -> Iterator[ComparedSeries]:
    cases = []
    for load, peak, fy, ratio, published in _TABLE_1:
        section, law = specimen(peak, fy, ratio)
        alpha = fit_contour_exponent(section, P=f"{load * peak / 0.85 * 24**2} kip", concrete_law=law, fibres=(10, 10))
        cases.append(
            Comparison(
                f"P/f'c ab = {load}, k1 f'c = {peak} ksi, fy = {fy} ksi, p = {ratio}",
                published,
                alpha,
                "",
                0.1,
                absolute=True,
            )
        )
    yield ComparedSeries(
        "Chen and Shoraka, α",
        "Chen and Shoraka (1975), Table 1",
        cases,
        "10 × 10 fibres, a corner strain of 0.003, and α fitted at 45°. Inferred: bar centres 0.1 a from the faces.",
    )
