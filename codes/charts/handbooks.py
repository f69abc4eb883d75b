"""The dimensionless charts that each code's handbooks print."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.inputs.entries import ACI, IS_456
from calc.inputs.grades import BarSize
from calc.plain import SectionData
from codes.charts.sections import depth_of, strength_curve
from codes.checking.interface import DesignCode
from codes.checking.utilisation import DesignSection

_NO_STEEL = 1e-6  # of the gross area; the engine needs some


@dataclass(frozen=True)
class Handbook:
    """A handbook's way with a chart. Forces are over `stress` × area, and a curve has `steel` × its value of bars."""

    titles: tuple[str, str]  # of the moment's axis, and the force's
    parameter: str
    values: Array
    stress: float
    steel: float
    depth_ratio: tuple[str, float]
    basis: str
    is_nominal: bool = False


def handbook_for(code: DesignCode, section: SectionData, axis: int) -> Handbook:
    geometry = section.geometry
    spread = np.ptp(geometry.bar_points[:, 1 - axis])
    if geometry.is_round:
        spread = 2 * np.hypot(*geometry.bar_points.T).max()
    gamma = float(spread / depth_of(geometry, axis))
    if code.family == ACI:
        basis = (
            "Strengths are nominal, as in ACI's handbook: enter with Pu/φ and Mu/φ, and φ from 21.2.2. "
            "Each curve is cut off at Pn,max (22.4.2.1). ρ = Ast/Ag, and γh is the distance between the outer bars."
        )
        titles = "Rn = Mn / (f′c Ag h)", "Kn = Pn / (f′c Ag)"
        return Handbook(titles, "ρ", np.arange(1, 9) / 100, section.fc, 1, ("γ", gamma), basis, is_nominal=True)
    if code.family == IS_456:
        titles = "Mu / (fck Ag D)", "Pu / (fck Ag)"
        if geometry.is_rectangle:
            titles = "Mu / (fck b D²)", "Pu / (fck b D)"
        elif geometry.radius:
            titles = "Mu / (fck D³)", "Pu / (fck D²)"
        stress = section.fc * (4 / np.pi if geometry.radius else 1)
        basis = "Strengths are design values, as in SP 16. p is the percentage of steel, and fck is in MPa in p/fck."
        return Handbook(titles, "p/fck", np.arange(14) / 50, stress, section.fc / 100, ("d′/D", (1 - gamma) / 2), basis)
    model = DesignSection.of(code, section).model
    fcd, fyd = model.concrete.peak_stress, model.steel.yield_stress
    basis = "Strengths are design values. ω = As fyd / (Ac fcd), where As is all the bars and fcd includes αcc."
    titles = "μ = MEd / (Ac h fcd)", "ν = NEd / (Ac fcd)"
    return Handbook(titles, "ω", np.arange(11) / 10, fcd, fcd / fyd, ("d1/h", (1 - gamma) / 2), basis)


def dimensionless_curve(code: DesignCode, section: SectionData, axis: int, book: Handbook, value: float) -> Array:
    """Rows (moment, force) for one value of the steel's parameter. The bars keep their centres and proportions."""
    own = section.geometry
    scale = max(value * book.steel, _NO_STEEL) * own.area / own.steel_area
    sizes = tuple(BarSize(size.name, size.diameter * scale**0.5, size.area * scale) for size in own.bar_sizes)
    design = DesignSection.of(code, replace(section, geometry=replace(own, bar_sizes=sizes)))
    force = book.stress * own.area
    return strength_curve(design, axis, book.is_nominal) / np.array([[force * depth_of(own, axis)], [force]])
