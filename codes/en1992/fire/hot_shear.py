"""Shear and torque in fire, which B.3 leaves out. The rule is ours: the cool core must carry them with no links."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calc.arrays import Array
from calc.fire.materials import tensile_share
from calc.fire.section import HotSection
from calc.geometry.outline import is_convex, perimeter
from calc.inputs.names import Verbatim
from calc.plain import LoadTable
from calc.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from codes.checking.shear_forces import resultant_shear
from codes.checking.shear_webs import has_a_web, webs_in
from codes.checking.subject import Subject
from codes.checking.torsion import is_from_compatibility
from codes.en1992.parameters import Parameters
from codes.en1992.torsion import leave_to_the_frame
from codes.formulas.expressions import BareNumber, Constant, Symbol, Term, greatest, least, sqrt
from codes.formulas.workings import NOT_CHECKED, OURS, PASS, Workings

_COOL = 500  # °C, as in B.1
_WEB_OF_A_SOLID, _WEB_OF_ANY_OTHER = 0.7, 0.35  # the most that bw·d may be, as a share of the core
_LEVELS, _ACROSS = (0.2, 0.35, 0.5, 0.65, 0.8), 16  # where a strip's temperatures are read
_MPA = Constant(1, "MPa", STRESS)


def check(s: Subject, loads: LoadTable, sections: Sequence[HotSection], w: Workings) -> None:
    """Leaves the column not checked unless that is so in every case. `sections` has one for each kind of bar."""
    hot = min(sections, key=lambda each: s.section.geometry.bar_areas @ each.steel.strength)
    every = Workings(len(loads))
    V = resultant_shear(replace(s, loads=loads, kept={}), "V", every).value
    for finding in every.findings:
        is_new = finding.level == NOT_CHECKED or s.loads_in_fire is not None  # the cold check warns of its own cases
        w.find(finding.level, OURS, f"In fire: {finding.text}", is_new)
    T = np.abs(np.nan_to_num(loads.torque))
    if not (V.any() or T.any()):
        return
    forces, web = np.array([loads.least_P, V, T]), _web_share(s, hot)
    if T.any() and is_from_compatibility(s):
        matters = (T > 0) & (_share_used(s, hot, web, forces, Workings(len(loads))) > 1).holds
        with w.only(bool(matters.any())):
            leave_to_the_frame(w)
        forces[2] = 0
    case = int(np.argmax(_share_used(s, hot, web, forces, Workings(len(loads))).value))
    w.heading(Verbatim(f"Shear and torque, in {loads.labels[case]}"))
    used = _share_used(s, hot, web, forces[:, case], w)
    is_carried = w.test(OURS, "The core carries them with no links", used <= 1, PASS, "outside")
    text = "The calculation does not cover a shear or torque that needs links in fire. Check that, and put fire in"
    w.find(NOT_CHECKED, OURS, f"{text} Checked elsewhere", ~is_carried)


def _counted(degrees: Array) -> Array:
    return tensile_share(degrees) * (degrees <= _COOL)


def _core(hot: HotSection) -> tuple[float, float]:
    """Its area, and the mean share of its tensile strength that is left."""
    areas, degrees = hot.heated.temperatures.mesh.areas, hot.heated.temperatures.of_nodes[hot.minute]
    area = max(float(areas[degrees <= _COOL].sum()), 1.0)
    return area, float(areas @ _counted(degrees)) / area


def _cool_width(hot: HotSection, strips: Sequence[Array], along: int) -> float:
    """A web's width at its weakest level, with each part counted for the tensile strength that is left there."""
    shares = np.stack(np.meshgrid((np.arange(_ACROSS) + 0.5) / _ACROSS, _LEVELS)[:: 1 if along else -1], axis=-1)
    widths = np.zeros(len(_LEVELS))
    for corners in strips:
        sides = np.ptp(corners, axis=0)
        degrees = hot.heated.temperatures.at(corners.min(axis=0) + shares.reshape(-1, 2) * sides)[hot.minute]
        widths += sides[1 - along] * _counted(degrees).reshape(len(_LEVELS), -1).mean(axis=1)
    return float(widths.min())


def _web_share(s: Subject, hot: HotSection) -> float:
    """bw·d, as a share of the core. A flange adds nothing to it, and a thin limb heats through before the rest."""
    geometry, (area, left) = s.section.geometry, _core(hot)
    if not (left and has_a_web(s)):
        return 0.0
    is_solid = is_convex(geometry) and len(geometry.rings) == 1
    shares = [_WEB_OF_A_SOLID if is_solid else _WEB_OF_ANY_OTHER]
    for along, web in enumerate(webs_in(s) or ()):
        if web.strips:
            shares.append(_WEB_OF_A_SOLID * _cool_width(hot, web.strips, along) * web.depth / (area * left))
        elif not is_solid:
            shares.append(_WEB_OF_A_SOLID * web.width * web.depth / geometry.area)
    return round(min(shares), 3)


def _share_used(s: Subject, hot: HotSection, web: float, forces: Array, w: Workings) -> Term:
    """EN 1992-1-1, (6.2) and (6.31), on the concrete below 500 °C. A quarter of the bars count as in tension."""
    geometry, (cool, left) = s.section.geometry, _core(hot)
    N, V, T = map(Symbol, ("N_Ed,fi", "V_Ed,fi", "T_Ed,fi"), forces, (FORCE, FORCE, MOMENT))
    w.state_all("", "With the resultant shear, as given or from the moments", *(N, V, T)[: 2 + bool(T.value.any())])
    core = w.state("B.1", f"Concrete below {_COOL} °C", "A_500", cool, AREA)
    kct = w.state("3.2.2.2", "The mean share of its tensile strength that is left", "k_ct", left)
    bars = Symbol("ΣA_s f_sy", geometry.bar_areas @ hot.steel.strength, FORCE)
    counted = least(Symbol("f_ck", s.section.fc, STRESS), Constant(50, "MPa", STRESS))
    fck = w.let(OURS, "High strength earns nothing", "f_ck,v", counted, STRESS)
    h = Symbol("h", max(geometry.width, geometry.depth), LENGTH)
    whole = 4 * Symbol("A_c", geometry.area, AREA) * Symbol("f_yk", s.section.fy, STRESS)
    rho = w.let(OURS, "A quarter of the hot bars", "ρ_l,fi", least(bars / whole, 0.02))
    k = w.let("1-1, 6.2.2", "Size effect", "k_fi", least(1 + sqrt(Constant(200, "mm", LENGTH) / h), 2))
    bare = BareNumber(fck, "MPa")
    by_bars, floor = 0.18 * k * (100 * rho * bare) ** (Constant(1) / 3), 0.035 * k**1.5 * sqrt(bare)
    v = w.let("1-1, (6.2)", "With f_ck,v in MPa", "v_c,fi", greatest(by_bars, floor) * _MPA, STRESS)
    sigma = w.let("1-1, 6.2.2", "From the axial force", "σ_cp,fi", least(N / core, 0.2 * kct * fck), STRESS)
    resisted = web * core * greatest(kct * v + 0.15 * sigma, Constant(0, "MPa", STRESS))
    VRd = w.let(OURS, f"With {web} of the core as the web", "V_Rd,fi", resisted, FORCE)
    used: Term = V / Symbol(VRd.name, np.maximum(VRd.value, 1e-9), FORCE)
    if T.value.any():
        fctk, u = 0.7 * 0.3 * bare ** (Constant(2) / 3) * _MPA, perimeter(geometry)
        gamma = Symbol("γ_c", Parameters.of(s.code).gamma_c)
        fctd = w.let("1-1, 3.1.6(2)", "Tensile strength, with the cold γ_c", "f_ctd,v", fctk / gamma, STRESS)
        TRd = w.let(OURS, "Cracking torque", "T_Rd,fi", kct * fctd * core**2 / Symbol("u", u, LENGTH), MOMENT)
        used += T / Symbol(TRd.name, np.maximum(TRd.value, 1e-9), MOMENT)
    return used
