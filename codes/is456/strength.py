"""38.1 and 39.1: design strengths, stress–strain curves and strain limits."""

from collections.abc import Iterator

import numpy as np

from calc.arrays import Array
from calc.laws import ColdWorked, ElasticPlastic, ParabolaRectangle
from calc.plain import SectionData
from calc.section.curves import balanced_planes, failure_forces
from calc.section.response import SectionModel
from calc.units import AREA, FORCE, STRESS
from codes.formulas.expressions import Symbol
from codes.formulas.workings import WARNING, ValuesOnly, Workings

_PEAK_STRAIN, _CRUSHING_STRAIN = 0.002, 0.0035
_BALANCED_STRAIN = 0.002  # 39.7.1.1: in the outermost bars, whatever their yield strain


def material_limits(section: SectionData) -> Iterator[str]:
    if not 20 <= round(section.fc, 6) <= 80:
        yield "Tables 2 and 5: fck is outside the grades for reinforced concrete, M20 to M80."
    if not 240 <= round(section.fy, 6) <= 600:
        yield "fy is outside 240 to 600 MPa, the range that colcalc checks under IS 456."


def warn_of_strong_materials(section: SectionData, w: Workings) -> None:
    text = "Above M55, the code's design parameters may not apply. Confirm them for this concrete"
    w.find(WARNING, "Table 2", text, round(section.fc, 6) > 55)
    text = "The code as seen tabulates steel up to Fe 500. The same curve and rules are used for these stronger bars"
    w.find(WARNING, "", text, round(section.fy, 6) > 500)


def has_a_definite_yield(section: SectionData) -> bool:
    return section.fy < 300


def materials(section: SectionData) -> tuple[Symbol, Symbol]:
    return Symbol("f_ck", section.fc, STRESS), Symbol("f_y", section.fy, STRESS)


def section_model(section: SectionData, w: Workings, exponent: float = 2.0) -> SectionModel:
    """38.1 and 39.1."""
    fck, fy = materials(section)
    peak = w.let("38.1(c)", "Peak of the concrete's parabola", "f_cd", 0.67 * fck / 1.5, STRESS)
    curve = "mild steel, Fig. 23B" if has_a_definite_yield(section) else "cold-worked, Fig. 23A"
    fyd = w.let("38.1(e)", f"Design strength of the bars: {curve}", "f_yd", fy / 1.15, STRESS)
    if not has_a_definite_yield(section):
        w.remark(
            "Fig. 23A",
            "At 0.8, 0.85, 0.9, 0.95, 0.975 and 1 times f_yd, the strain is σ/E_s plus 0, 0.1, 0.3, 0.7, 1 and 2 ‰.",
        )
    w.state("38.1", "Strain at the extreme fibre, in bending", "ε_cu", _CRUSHING_STRAIN)
    w.remark("39.1", "With no tension, it is 0.0035 less 0.75 times the least strain: 0.002 in uniform compression.")
    steel = (ElasticPlastic if has_a_definite_yield(section) else ColdWorked)(float(fyd), section.Es)
    concrete = ParabolaRectangle(float(peak), _PEAK_STRAIN, _CRUSHING_STRAIN, exponent)
    return SectionModel(section.geometry, concrete, steel, pivot_strain=_PEAK_STRAIN)


def analysis_model(section: SectionData) -> SectionModel:
    """The section and its laws for the nonlinear analysis.

    The design parabola starts at half the concrete's modulus, too soft for deflections, so its exponent is raised. The
    modulus is that of 6.2.3.1, from the cube strength, over the factor that EN 1992-1-1 gives such an analysis.
    """
    modulus, peak = 5000 * section.fc**0.5 / 1.2, 0.67 * section.fc / 1.5
    return section_model(section, ValuesOnly(), exponent=max(modulus * _PEAK_STRAIN / peak, 2))


def axial_strength(section: SectionData, w: Workings) -> Symbol:
    """39.6: Puz. It is no cap on the load."""
    (fck, fy), geometry = materials(section), section.geometry
    Ag, Asc = Symbol("A_g", geometry.area, AREA), Symbol("A_sc", geometry.steel_area, AREA)
    return w.let("39.6", "Strength in axial load", "P_uz", 0.45 * fck * (Ag - Asc) + 0.75 * fy * Asc, FORCE)


def balanced_load(model: SectionModel, direction: Array) -> float:
    """39.7.1.1: Pb, for bending along (y, x). The highest of the two senses, or of a round cage's turns, is safest."""
    geometry, directions = model.geometry, np.outer(direction, [1, -1])
    if geometry.is_round:
        angles = np.arctan2(*geometry.bar_points[0, ::-1]) + np.linspace(0, geometry.cage_period, 13)
        directions = np.array([np.sin(angles), np.cos(angles)])
    planes = balanced_planes(model, np.vstack([0 * directions[0], directions]), _BALANCED_STRAIN)
    return float(failure_forces(model, planes)[0].max())
