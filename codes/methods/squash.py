"""The lines that show where a symmetrical section's strength with no eccentricity comes from."""

import numpy as np

from calc.section.internal_forces import InternalForces
from calc.section.response import SectionModel
from calc.units import AREA, FORCE, STRESS
from codes.formulas.expressions import Symbol
from codes.formulas.workings import ValuesOnly, Workings


def show_squash_load(model: SectionModel, name: str, w: Workings) -> None:
    if isinstance(w, ValuesOnly):  # the method has the value from its solver
        return
    geometry, parts = model.geometry, InternalForces.of(model, model.meridians(np.zeros(1), 2)[:, 0, -1], None)
    concrete = Symbol("σ_c", parts.concrete[0] / geometry.area, STRESS)
    steel, As = Symbol("σ_s", parts.bar_stresses[0], STRESS), Symbol("A_s", geometry.steel_area, AREA)
    w.state_all("", "At the limit of uniform strain", Symbol("ε_c", parts.peak_strain), concrete, steel)
    formula = concrete * (Symbol("A_g", geometry.area, AREA) - As) + steel * As
    w.let("", "No eccentricity, no cap", name, formula, FORCE)
