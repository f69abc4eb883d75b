"""The independent figures that other tests and `colcalc validate` quote, worked again without colcalc.

Design moments are by hand, from the codes' own expressions.
"""

from itertools import product
from math import cos, pi, radians, sin, sqrt

import numpy as np
import pytest

from colcalc.validation.dense_fibre import MEMBER_CASES, SECTION_CASES
from tests.independent.dense_fibre import (
    Fibres,
    aci_utilisation,
    eurocode_utilisation,
    peak_load,
    rectangle,
    round_the_sides,
    sargin,
    warner,
)

FYD = 500 / 1.15


def specimen(name, cell):
    if name == "L":
        corners = [(0, 0), (600, 0), (600, 240), (240, 240), (240, 600), (0, 600)]
        bars = [(60, 60), (300, 60), (540, 60), (540, 180), (180, 180), (180, 540), (60, 540), (60, 300)]
        return Fibres.of(corners, lambda x, y: (x < 240) | (y < 240), [(*at, 25) for at in bars], 420, cell)
    b, h, counts, void = (400, 600, (4, 4), (0, 0)) if name == "R" else (600, 800, (4, 5), (360, 480))
    return rectangle(b, h, round_the_sides(b, h, 60, counts, 25), 420, cell, void)


@pytest.mark.parametrize(("name", "P", "Mx", "My", "quoted"), SECTION_CASES)
def test_sections(name, P, Mx, My, quoted):
    assert aci_utilisation(specimen(name, 5), 35, (P * 1e3, Mx * 1e6, My * 1e6)) == pytest.approx(quoted, rel=3e-3)


@pytest.mark.parametrize(("name", "length", "ex", "ey", "quoted", "what"), MEMBER_CASES)
def test_slender_columns(name, length, ex, ey, quoted, what):
    assert peak_load(specimen(name, 20), warner(30), 0.004, length, ex, ey) / 1e3 == pytest.approx(quoted, rel=5e-3)


def test_warners_curve_1():
    bars = round_the_sides(500, 500, 50, (5, 5), sqrt(0.02 * 500**2 / 16 * 4 / pi))
    section, ex, ey = rectangle(500, 500, bars, 200, 50), 125 * cos(radians(30)), 125 * sin(radians(30))
    short, *slender = (
        peak_load(section, warner(8, gamma1=2.2), 0.006, 500 * n, (ex, ex), (ey, ey), cosine=True)
        for n in (0, 10, 20, 30, 40, 60, 100)
    )
    assert np.array(slender) / short == pytest.approx([0.900, 0.702, 0.519, 0.379, 0.211, 0.086], abs=0.003)


def test_a_column_of_strong_concrete():
    section = rectangle(300, 300, round_the_sides(300, 300, 45, (2, 2), 20), 500, 10)
    law = warner(90, 0.003, gamma1=44600 * 0.003 / 90)
    assert peak_load(section, law, 0.004, 9000, (0, 0), (30, 30)) / 1e3 == pytest.approx(1940, rel=5e-3)


def test_a_round_cage_at_its_worst_turn():
    corners = [(250 * cos(a), 250 * sin(a)) for a in np.radians(range(0, 360, 2))]
    bars = [(x * 184 / sqrt(2), y * 184 / sqrt(2), 32) for x, y in product((-1, 1), repeat=2)]
    section = Fibres.of(corners, lambda x, y: np.hypot(x, y) < 250, bars, FYD, 4)
    assert eurocode_utilisation(section, 35 / 1.5, (0, 250e6, 0)) == pytest.approx(1.134, rel=3e-3)


@pytest.mark.parametrize(("top", "quoted"), [(-118, 1.072), (-124, 1.051)])
def test_the_general_method_with_the_imperfection_in_each_sense(top, quoted):
    section, stretch = rectangle(450, 300, round_the_sides(450, 300, 48, (3, 3), 20), FYD, 15), 1 + 2.14
    law = sargin(50 / 1.5, 22e3 * 5.8**0.3 / 1.2, 0.7e-3 * 58**0.31)
    ex, ey, ei = np.array([176, -88]) / 1.1, np.array([118, top]) / 1.1, 8000 / 2 / 200 * 2 / sqrt(8)
    shifts = ((ei, 0), (-ei, 0), (0, ei), (0, -ei))
    peaks = [peak_load(section, lambda e: law(e / stretch), 0.0035 * stretch, 8000, ex + x, ey + y) for x, y in shifts]
    assert 1100e3 / min(peaks) == pytest.approx(quoted, rel=5e-3)


@pytest.mark.parametrize(("larger", "quoted"), [(122, 1.451), (120, 1.383)])
def test_acis_magnifier_on_unsymmetrical_bars(larger, quoted):
    bars = [(x, -85, 32) for x in (-235, -78, 78, 235)] + [(x, 92, 16) for x in (-240, 0, 240)]
    section = rectangle(600, 300, bars, 420, 5)
    EI = (0.2 * 4700 * sqrt(35) * 600 * 300**3 / 12 + 200e3 * section.areas @ section.bars[:, 1] ** 2) / 1.6
    delta = (0.6 - 0.4 * 120 / larger) / (1 - 635e3 / (0.75 * pi**2 * EI / 9000**2))
    moments = [max(delta, 1) * M * 1e6 for M in (larger, -120)]
    EIy = (0.2 * 4700 * sqrt(35) * 300 * 600**3 / 12 + 200e3 * section.areas @ section.bars[:, 2] ** 2) / 1.6
    least_My = 635e3 * (15 + 0.03 * 600) / (1 - 635e3 / (0.75 * pi**2 * EIy / 9000**2))
    worst = max(aci_utilisation(section, 35, (635e3, Mx, My)) for Mx in moments for My in (0, least_My))
    assert worst == pytest.approx(quoted, rel=5e-3)


def second_order_eccentricity(section, side, fcd, P, l0, creep, c):
    """EN 1992-1-1, 5.8.8, for a square of C35/45."""
    steel, gross = section.areas.sum(), side**2
    omega, n = steel * FYD / (gross * fcd), P / (gross * fcd)
    Kr = min((1 + omega - n) / (1 + omega - 0.4), 1)
    K_creep = max(1 + (0.35 + 35 / 200 - l0 * sqrt(12) / side / 150) * creep, 1)
    d = side / 2 + sqrt(section.areas @ section.bars[:, 1] ** 2 / steel)
    return Kr * K_creep * FYD / 200e3 / (0.45 * d) * l0**2 / c


def test_nominal_curvature_under_a_uniform_moment():
    section, fcd = rectangle(350, 350, round_the_sides(350, 350, 50.5, (3, 3), 25), FYD, 5), 0.85 * 35 / 1.5
    P, ei = 1150e3, 6500 / 2 / 200 * 2 / sqrt(6.5)
    M2 = P * second_order_eccentricity(section, 350, fcd, P, 6500, 1.2, c=8)
    loads = [(P, 45e6 + M2 + P * x, 20e6 + M2 + P * y) for x, y in ((ei, 0), (0, ei))]
    assert max(eurocode_utilisation(section, fcd, load) for load in loads) == pytest.approx(1.051, rel=3e-3)


def test_nominal_curvature_in_a_cantilever():
    section, fcd = rectangle(400, 400, round_the_sides(400, 400, 62.5, (3, 3), 25), FYD, 5), 35 / 1.5
    P, l0 = 700e3, 2.2 * 4000
    Mx = 230e6 + P * (l0 / 2 / 200 + second_order_eccentricity(section, 400, fcd, P, l0, 2.14, c=10))
    assert eurocode_utilisation(section, fcd, (P, Mx, 10e6)) == pytest.approx(1.072, rel=3e-3)
