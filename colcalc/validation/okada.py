"""Okada, Kojima and Hirasawa (1974), Table 1. Tonnes-force, kgf/cm² and cm."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from calc.models.column import Column
from calc.models.laws import WarnerLaw
from codes.formulas.expressions import Symbol
from codes.formulas.workings import ValuesOnly
from codes.methods.okada import combine
from colcalc.mechanics.hand_methods import okada
from colcalc.validation import bounds
from colcalc.validation.laboratory import Specimen, against_tests
from colcalc.validation.specimens import eccentricities, rectangle, tonnes
from reports.validation.comparisons import ComparedSeries, Comparison

_ANGLES = {"I": 0, "II": 22.5, "III": 45, "IV": 67.5, "V": 90, "III'": 45}  # from strong-axis bending
# By series and length: the concrete strength, then for each angle the test load, P_cal and e_cal.
_GROUPS = {
    ("A", 60): (296, {"I": (7.75, 8.59, 3.16), "III": (5.35, 4.36, 3.22), "V": (3.95, 3.54, 3.29)}),
    ("A", 120): (296, {"I": (7.40, 7.96, 3.65), "III": (3.65, 3.10, 3.88), "V": (2.68, 2.37, 4.10)}),
    ("A", 180): (296, {"I": (6.00, 7.02, 4.57), "III": (2.45, 2.11, 4.99), "V": (2.09, 1.56, 5.37)}),
    ("B", 60): (318, {"I": (8.87, 9.06, 3.16), "II": (5.40, 6.97, 3.18), "III": (4.66, 5.97, 3.22),
                      "IV": (4.40, 5.51, 3.27), "V": (4.69, 5.39, 3.28)}),
    ("B", 120): (293, {"I": (6.20, 8.02, 3.66), "II": (4.33, 5.52, 3.73), "III": (4.16, 4.30, 3.89),
                       "IV": (3.35, 3.72, 4.04), "V": (3.00, 3.55, 4.10)}),
    ("B", 180): (318, {"I": (5.05, 7.28, 4.58), "II": (3.65, 4.33, 4.70), "III": (2.93, 3.06, 4.97),
                       "IV": (2.90, 2.52, 5.24), "V": (2.73, 2.37, 5.34)}),
}  # fmt: skip
# The III' specimens, all at 333 kgf/cm²: the test load and P_cal.
_REPEATS = {
    ("A", 60): (4.28, 4.50), ("A", 120): (4.10, 3.18), ("A", 180): (2.44, 2.16),
    ("B", 60): (4.75, 6.05), ("B", 120): (4.40, 4.44), ("B", 180): (3.00, 3.09),
}  # fmt: skip
_SOURCE = "Okada, Kojima and Hirasawa (1974), Table 1"
_INFERRED = (
    "The bar positions are only partly recoverable. Inferred: centres 15 mm from all "
    "faces, and in series B three bars on each long face."
)


def specimen(kind: str, length: int, strength: float) -> Column:
    section = rectangle(
        60, 90, 15, (2, 2 if kind == "A" else 3), "6 mm", f"{strength} kgf/cm2", "3430 kgf/cm2", "2100 tf/cm2"
    )
    return Column(name=f"{kind} {length}", section=section, length=f"{length} cm")


def _tested(kind: str, length: int, angle: str, strength: float, load: float) -> Specimen:
    column = specimen(kind, length, strength).replace(name=f"{kind} {length} {angle}")
    return Specimen(
        column, WarnerLaw(peak_stress=column.section.concrete.fc), eccentricities(30, 90 - _ANGLES[angle]), load
    )


def _straight_lines() -> ComparedSeries:
    """The evidence that the paper's uniaxial loads come from a straight-line interaction diagram."""
    bar, fy, gross = math.pi * 0.6**2 / 4, 3.43, 6 * 9  # cm², tf/cm², cm²
    cases = []
    strong_axis = defaultdict(list)
    for (kind, length), (fc, rows) in _GROUPS.items():
        face = bar * (2 if kind == "A" else 3)
        _, P, e = rows["V"]
        cases.append(Comparison(f"{kind} {length} V, P·e", P * e, face * fy * 3 + P * 1.65, "tf·cm", 0.007))
        _, P, e = rows["I"]
        strong_axis[kind, fc, 2 * face].append((P * e, P))
    for (kind, fc, steel), points in strong_axis.items():
        if len(points) > 1:
            at_no_moment = statistics.linear_regression(*zip(*points, strict=True)).intercept
            squash = 0.85 * fc / 1000 * (gross - steel) + fy * steel
            cases.append(Comparison(f"{kind} I, the line at M = 0", at_no_moment, squash, "tf", 0.005))
    note = (
        "The paper does not say that its interaction diagram is made of straight lines; this is inferred from its own "
        "P_cal and e_cal. About the weak axis, all six rows lie on P·e = As fy × 30 mm + P × 16.5 mm, with As the "
        "bars of one face and 16.5 mm fitted. About the strong axis, the rows of equal strength lie on a line that "
        "meets M = 0 at the squash load, 0.85 fc (Ag − As) + fy As."
    )
    return ComparedSeries("Okada, the straight-line diagram", _SOURCE, cases, note)


def series() -> Iterator[ComparedSeries]:
    cases = []
    for (kind, length), (_, rows) in _GROUPS.items():
        loads, finals = ([Symbol("", [rows[axis][n]]) for axis in ("I", "V")] for n in (1, 2))
        for angle in [each for each in rows if each not in ("I", "V")]:
            radians = math.radians(_ANGLES[angle])
            direction = np.array([[math.cos(radians)], [math.sin(radians)]])
            found = combine(Symbol("P", 1), loads, finals, direction, ValuesOnly())
            cases.append(Comparison(f"{kind} {length} {angle}, load", rows[angle][1], float(found.load), "tf", 0.01))
            cases.append(
                Comparison(
                    f"{kind} {length} {angle}, eccentricity",
                    rows[angle][2],
                    float(np.hypot(*found.eccentricities[:, 0])),
                    "cm",
                    0.01,
                )
            )
    note = (
        "From the table's own uniaxial rows. Eq. 7 is misprinted: eqs. 4 to 6 give √(A² + "
        "1), not √(A + 1). Eq. 4 has the strong axis on its left."
    )
    yield ComparedSeries("Okada, biaxial rows", _SOURCE, cases, note)

    tests = [
        (_tested(*key, angle, fc, row[0]), row[1]) for key, (fc, rows) in _GROUPS.items() for angle, row in rows.items()
    ]
    tests += [(_tested(*key, "III'", 333, test), computed) for key, (test, computed) in _REPEATS.items()]
    cases = [
        Comparison(t.column.name, computed, tonnes(okada(t.column, **t.eccentricities).load), "tf")
        for t, computed in tests
    ]
    note = (
        "From the section data, with a parabola-rectangle at the full strength. "
        "The paper prints neither its section strength "
        "nor its additional moment; the CEB-FIP form is inferred from e_cal. "
        f"{_INFERRED} Ours are higher because they rest on the exact "
        "interaction curve, and the paper's on straight lines: see the next series."
    )
    yield ComparedSeries("Okada, the whole method", _SOURCE, cases, note, bounds=bounds.STRAIGHT_LINES)
    yield _straight_lines()
    note = (
        f"Warner's law at the full strength. {_INFERRED} On a 60 mm side a bar 2 mm out of "
        "place matters. The paper's own ratios run from 0.69 to 1.34."
    )
    yield from against_tests("Okada's 30 tests", _SOURCE, note, [test for test, _ in tests])
