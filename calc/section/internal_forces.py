"""One failure plane taken apart, so that a checker can add it up by hand."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.section.response import SectionModel


@dataclass(frozen=True)
class InternalForces:
    """The strains and forces in the concrete and in each bar, under one failure plane.

    Forces are (P, Mx, My). A bar's force is net of the concrete that it displaces.
    """

    plane: Array
    peak_strain: float
    depth: float
    angle: float
    cracked: bool  # the neutral axis crosses the section
    block_edge: float | None  # the strain at the edge of a stress block
    block_area: float | None
    concrete: Array
    bar_strains: Array
    bar_stresses: Array
    displaced_stresses: Array
    bar_forces: Array

    @classmethod
    def of(cls, model: SectionModel, plane: Array, in_block: Array | None) -> "InternalForces":
        planes, law = plane[:, None], model.concrete
        strains = model.bar_strains(planes)[:, 0]
        stresses, concrete = model.steel.stress(strains), model.concrete_forces(planes)[:, 0]
        displaced = law.evaluate(strains)[0] if in_block is None else law.step * in_block
        net = stresses - displaced * model.deduct_bars
        depth, angle = neutral_axes(model.geometry, planes)
        return cls(
            plane=plane,
            peak_strain=float(model.geometry.peak_strain(planes)[0]),
            depth=float(depth[0]),
            angle=float(angle[0]),
            cracked=bool(model.geometry.peak_strain(planes)[0] > 0 and model.geometry.peak_strain(-planes)[0] > 0),
            block_edge=law.breaks[0] if law.step else None,
            block_area=concrete[0] / law.step if law.step else None,
            concrete=concrete,
            bar_strains=strains,
            bar_stresses=stresses,
            displaced_stresses=stresses - net,
            bar_forces=model.geometry.bar_levers.T * net * model.geometry.bar_areas,
        )

    @property
    def total(self) -> Array:
        return self.concrete + self.bar_forces.sum(axis=1)

    @property
    def curvature(self) -> float:
        return float(np.hypot(*self.plane[1:]))


def neutral_axes(geometry: Geometry, planes: Array) -> tuple[Array, Array]:
    """The depth and the angle of each plane's neutral axis.

    The depth is from the most compressed fibre, and infinite under uniform strain. The angle is in degrees
    anticlockwise from x.
    """
    curvature = np.hypot(planes[1], planes[2])
    depth = np.where(curvature > 1e-14, geometry.peak_strain(planes) / np.maximum(curvature, 1e-14), np.inf)
    return depth, (np.degrees(np.arctan2(-planes[2], planes[1])) + 90) % 180 - 90
