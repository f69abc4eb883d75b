"""EN 1992-1-1:2004, with the recommended values or the UK National Annex."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from calc.arrays import Array
from calc.geometry.perimeter import Restraint
from calc.inputs.entries import EUROCODE
from calc.inputs.names import Common
from calc.plain import AXES, ColumnData, Joint, LoadTable, SectionData
from calc.section.response import SectionModel
from codes.checking.bending import bending_topic, slenderness_topic
from codes.checking.check import COVER, FIRE, JOINT, LAPS, SEISMIC, SHEAR, TORSION, Topic
from codes.checking.existing import TieRules
from codes.checking.interface import DesignCode
from codes.checking.p_delta import between_its_ends, is_p_delta
from codes.checking.rules import Demands, Notation
from codes.checking.subject import Subject
from codes.en1992 import biaxial, continuity, cover, detailing, laps, shear, strength, torsion
from codes.en1992.combinations import BASIC
from codes.en1992.fire import check as fire
from codes.en1992.parameters import ACCIDENTAL_FACTORS, ANNEXES, DEFAULT_CREEP, ENOptions, Parameters
from codes.en1992.seismic import column as seismic
from codes.en1992.seismic import hoops, strong_column
from codes.en1992.seismic.frames import is_dcm
from codes.en1992.slenderness import moments
from codes.formulas.expressions import Term
from codes.formulas.workings import Workings


@dataclass(frozen=True)
class EN1992(DesignCode):
    Options = ENOptions
    notation = Notation(
        fc="f_ck",
        fy="f_yk",
        demand=("N_Ed", "M_Edx", "M_Edy", "M_Ed"),
        resistance=("N_Rd", "M_Rdx", "M_Rdy", "M_Rd"),
        neutral_axis="x_u",
        section_clause="6.1",
        strength_clause="6.1",
        ties="links",
    )
    topics = (
        slenderness_topic("5.8"),
        bending_topic("6.1"),
        SHEAR.made_by("6.2.2", shear.check),
        TORSION.made_by("6.3.2(5)", torsion.check),
        Topic("detailing", "Detailing", "8.2, 9.5", detailing.check, leaves_out="aggregate size", sets_ties=True),
        COVER.made_by("4.4.1", cover.check),
        replace(LAPS.made_by("8.7", laps.check), leaves_out="anchorage"),
        continuity.RULES.topic("8.4, 8.7"),
        replace(SEISMIC.made_by(seismic.CLAUSE, seismic.check), awaits=hoops.awaited_input),
        replace(
            JOINT.made_by("EN 1998-1, 4.4.2.3", strong_column.check_at_the_floors),
            asked_by=strong_column.is_asked,
            leaves_out="joints outside a DCM frame, or with no beams given",
        ),
        FIRE.made_by(fire.CLAUSE, fire.check),
    )
    family = EUROCODE
    seismic_standard = "EN 1998-1:2004"
    uses_loads_in_fire = True
    exposures = tuple(cover.CLASSES)
    combinations = BASIC
    worked_example = (("fy", "B500B"),)
    braced_storey = ("5.8.2(6)", 1 - 1 / 1.1)  # second-order effects of 10 %

    @property
    def parameters(self) -> Parameters:
        return Parameters.of(self)

    def when_accidental(self) -> Self | None:
        """2.4.2.4(1). A factor typed on Project is of an annex whose accidental ones are not known, so both stay."""
        is_typed = any(self.option(name) is not None for name in ACCIDENTAL_FACTORS)
        return None if is_typed else self.with_options(**ACCIDENTAL_FACTORS)

    def accidental_basis(self) -> str:
        if (accidental := self.when_accidental()) is None:
            return "γ_c or γ_s is given for the job, so an accidental case is checked with the persistent factors."
        p = accidental.parameters
        return (
            f"An accidental case takes γ_c = {p.gamma_c:g} and γ_s = {p.gamma_s:g} (Table 2.1N), with α_cc = "
            f"{p.alpha_cc:g}, in slenderness, bending, shear and torsion. Every other check takes it with the "
            "persistent factors."
        )

    def material_limits(self, section: SectionData) -> Iterator[str]:
        return strength.material_limits(section)

    def out_of_scope(self, column: ColumnData) -> Iterator[str]:
        yield from super().out_of_scope(column)
        column = between_its_ends(column, is_p_delta(self))
        for axis, framing in zip(AXES, column.framing, strict=True):
            if framing.k is None and framing.flexibility is None and (framing.sway or framing.psi):
                yield f"5.8.3.2: l0 for M{axis} is not known. Give k{axis}, or Flexibility {axis} for both ends."

    def knows_exposure(self, text: str) -> bool:
        return cover.classes_in(text) is not None

    def restraint(self, s: Subject) -> Restraint:
        return hoops.restraint(s, detailing.RESTRAINT)

    def tie_rules(self, section: SectionData) -> TieRules:
        return detailing.tie_rules(self.parameters, section)

    def steel_limits(self, s: Subject) -> tuple[float, float]:
        area = s.section.geometry.area
        least, most = float(detailing.least_steel(self.parameters, s)), self.parameters.most_steel * area
        if is_dcm(s.column):
            return max(least, seismic.LEAST_STEEL * area), min(most, seismic.MOST_STEEL * area)
        return least, most

    def shares_of_a_joint(self, s: Subject, foot: Joint) -> tuple[Sequence[float], Sequence[float]] | None:
        return strong_column.shares(s, foot)

    def section_model(self, section: SectionData, w: Workings) -> SectionModel:
        return strength.section_model(self.parameters, section, w)

    def demands(self, column: ColumnData, loads: LoadTable, w: Workings) -> Demands:
        return moments.demands(self.parameters, column, loads, w)

    def beside(
        self, section: SectionData, model: SectionModel, forces: Array, passes: Array, w: Workings
    ) -> dict[str, Term]:
        return {"expression_5_39": biaxial.expression_5_39(model, forces, passes, w)}

    def assumptions(self, column: ColumnData, loads: LoadTable) -> Iterator[str]:
        if "Es" not in column.section.given:
            yield Common("E_s = 200 GPa (3.2.7(4)).")
        p = self.parameters
        overridden = ", with values overridden" if set(self.options) & set(ANNEXES["UK"]) else ""
        yield Common(f"National annex: {p.national_annex}{overridden}.")
        yield Common(f"Second-order method: {p.second_order}.")
        if column.section.fyt is None and column.section.tie:
            yield Common("The links have the yield strength of the bars.")
        yield from seismic.assumptions(column, loads)
        if column.creep is None:
            yield f"φ_ef = {DEFAULT_CREEP}, the value behind A = 0.7 in 5.8.3.1(1)."

    def design_basis(self) -> list[str]:
        p = self.parameters
        annex = "the UK National Annex" if p.national_annex == "UK" else "the recommended values"
        changed = [ENOptions.entries()[name].header for name in ANNEXES["UK"] if name in self.options]
        return [
            f"{self.name} with {annex}{', except ' + ', '.join(changed) if changed else ''}: γ_c = {p.gamma_c:g}, "
            f"γ_s = {p.gamma_s:g}, α_cc = {p.alpha_cc:g}, θ_0 = 1/{1 / p.theta_0:.4g}. Normal-weight concrete.",
            "Section strength is by strain compatibility with the parabola-rectangle diagram (3.1.7) and the strain "
            "limits of Figure 6.1. Biaxial bending is checked on the exact surface; (5.39) is shown beside it.",
            f"Second-order effects are by the {p.second_order} method. The imperfection and the minimum eccentricity "
            + (
                "act about both axes at once."
                if p.imperfection == "both directions"
                else "act about one axis at a time (5.8.9(2))."
            ),
            "Shear is checked where the links are widest, with each case's own axial force. Laps are in good bond. "
            "Where legs, spacings or the splice are left blank, each sheet gives the least that pass.",
        ]

    def analysis_basis(self) -> str:
        return (
            "The nonlinear analysis follows 5.8.6: curve (3.14) with f_cd and E_cd, strains times 1 + φ_ef or 1, "
            "whichever is weaker, no tension stiffening, and a pin-ended column of length ℓ_0 with the imperfection. "
            "The cross-checks give an unbraced column its larger end moment all along."
        )
