"""Concrete laws as a user gives them, for analyses outside a design code."""

from abc import abstractmethod
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from calc import laws
from calc.inputs.entries import Measure
from calc.models.base import InputModel
from calc.models.fields import BLANK, MaybeMeasured, Measured
from calc.units import STRESS, Dimension, magnitude, quantity

_STRESS = Measure("Stress", "The greatest stress.", STRESS, 2, 250)
_STRAIN = Measure("Strain", "A compressive strain, positive.", low=1e-4, high=0.05)
_WARNERS_STRENGTH = 35  # MPa, up to which his own shape holds


def _mean_modulus(fcm: float) -> float:
    """Ecm of EN 1992-1-1, Table 3.1, in MPa."""
    return 22000 * (fcm / 10) ** 0.3


def _peak_strain(fcm: float) -> float:
    """εc1 of the same table."""
    return min(0.7 * fcm**0.31, 2.8) / 1000


def _ultimate_strain(fcm: float) -> float:
    """εcu1 of the same table, held at its last value above C90."""
    return min(2.8 + 27 * (max(98 - fcm, 0) / 100) ** 4, 3.5) / 1000


class ConcreteLaw(InputModel):
    """A stress–strain law for concrete in compression."""

    @abstractmethod
    def curve(self) -> laws.ConcreteCurve: ...


class WarnerLaw(ConcreteLaw):
    """Warner (1969): a cubic rise of initial slope `gamma1`, falling to zero at `gamma2` peak strains."""

    peak_stress: Annotated[Measured, _STRESS]
    peak_strain: Annotated[float, _STRAIN] = 0.002
    gamma1: Annotated[float, Measure("γ1", "Initial over secant modulus.", low=1, high=3)] = 2.0
    gamma2: Annotated[float, Measure("γ2", "Strain at zero stress over peak strain.", low=1.05, high=1e3)] = 4.0
    strain_limit: Annotated[float, _STRAIN] = 0.004

    @classmethod
    def for_strength(cls, fc: Dimension) -> Self:
        """The default of the analyses: Warner's own shape up to 35 MPa.

        Above that, the modulus and the strains pass to those of EN 1992-1-1, and the peak is fc (40/fc)^⅓.
        """
        as_published = cls(peak_stress=fc)
        strength = magnitude(as_published.peak_stress, STRESS)
        if strength <= _WARNERS_STRENGTH:
            return as_published
        peak = strength * min(40 / strength, 1) ** (1 / 3)
        modulus = max(1000 * _WARNERS_STRENGTH, 1.05 * _mean_modulus(strength))  # the initial slope of (3.14)
        # Below γ1 = 1.5 the cubic would stiffen under load, so the strongest concrete peaks later instead.
        strain = max(min(0.002 * strength / _WARNERS_STRENGTH, _peak_strain(strength)), 1.5 * peak / modulus)
        limit = float(np.interp(strength, [_WARNERS_STRENGTH, 50], [0.004, _ultimate_strain(strength)]))
        return cls(
            peak_stress=quantity(peak, STRESS),
            peak_strain=strain,
            gamma1=modulus * strain / peak,
            strain_limit=max(limit, strain),
        )

    def curve(self) -> laws.WarnerCurve:
        peak = magnitude(self.peak_stress, STRESS)
        return laws.WarnerCurve(peak, self.peak_strain, self.gamma1, self.gamma2, self.strain_limit)


class EurocodeLaw(ConcreteLaw):
    """EN 1992-1-1 3.1.5, expression (3.14), for the mean strength `fcm`. Values not given are from Table 3.1."""

    fcm: Annotated[Measured, _STRESS]
    Ecm: Annotated[MaybeMeasured, Measure("Ecm", "The secant modulus.", STRESS, 5e3, 100e3)] = BLANK
    peak_strain: Annotated[float | None, _STRAIN] = None
    strain_limit: Annotated[float | None, _STRAIN] = None

    @model_validator(mode="after")
    def _has_a_peak(self) -> Self:
        curve = self.curve()
        if curve.k <= 1:
            raise ValueError(f"k = 1.05 Ecm εc1/fcm is {curve.k:.3g}, and must exceed 1. Raise Ecm or peak_strain.")
        return self

    def curve(self) -> laws.SarginCurve:
        fcm = magnitude(self.fcm, STRESS)
        modulus = _mean_modulus(fcm) if self.Ecm is None else magnitude(self.Ecm, STRESS)
        strain = self.peak_strain or _peak_strain(fcm)
        limit = self.strain_limit or max(_ultimate_strain(fcm), strain)
        return laws.SarginCurve(fcm, strain, 1.05 * modulus * strain / fcm, limit)


class ParabolaRectangleLaw(ConcreteLaw):
    """A parabola of the given `exponent` up to `peak_strain`, then constant stress."""

    peak_stress: Annotated[Measured, _STRESS]
    peak_strain: Annotated[float, _STRAIN] = 0.002
    strain_limit: Annotated[float, _STRAIN] = 0.0035
    exponent: Annotated[float, Measure("n", "Exponent of the parabola.", low=1, high=3)] = 2.0

    @model_validator(mode="after")
    def _limit_follows_peak(self) -> Self:
        if self.strain_limit < self.peak_strain:
            raise ValueError("strain_limit is below peak_strain. Check which is which.")
        return self

    def curve(self) -> laws.ParabolaRectangle:
        peak = magnitude(self.peak_stress, STRESS)
        return laws.ParabolaRectangle(peak, self.peak_strain, self.strain_limit, self.exponent)


class JensenLaw(ConcreteLaw):
    """Jensen's trapezoid, whose modulus and strain limit follow from the strength `fc`."""

    fc: Annotated[Measured, _STRESS]

    def curve(self) -> laws.ParabolaRectangle:
        return laws.jensen_trapezoid(magnitude(self.fc, STRESS))


class StressBlockLaw(ConcreteLaw):
    """A uniform `stress` over `beta1` of the compressed depth. For section strength only."""

    stress: Annotated[Measured, _STRESS]
    beta1: Annotated[float, Measure("β1", "Block depth over neutral-axis depth.", low=0.5, high=0.95)] = 0.85
    strain_limit: Annotated[float, _STRAIN] = 0.003

    def curve(self) -> laws.StressBlock:
        return laws.StressBlock(magnitude(self.stress, STRESS), self.beta1, self.strain_limit)
