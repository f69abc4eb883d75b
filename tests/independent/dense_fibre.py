"""A second calculation of sections and slender columns, by brute force. It shares no code or method with colcalc.

A section is a grid of small squares. Its capacity is found by a simplex search over the planes of failure. A column is
40 finite differences under load control, and its peak is the highest load at which it still stands. N, mm and MPa.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import minimize

Law = Callable[[np.ndarray], np.ndarray]  # stress from strain, with compression positive


def warner(peak, strain=0.002, gamma1=2.0, gamma2=4.0):
    """Warner (1969), eq. 4."""

    def stress(e):
        x = np.clip(e / strain, 0, gamma2)
        rising = gamma1 * x + (3 - 2 * gamma1) * x**2 + (gamma1 - 2) * x**3
        return peak * np.where(x <= 1, rising, 1 - ((x - 1) / (gamma2 - 1)) ** 2)

    return stress


def sargin(peak, modulus, strain):
    """EN 1992-1-1, (3.14)."""
    k = 1.05 * modulus * strain / peak
    return lambda e: peak * (k * (x := np.clip(e / strain, 0, k)) - x**2) / (1 + (k - 2) * x)


def parabola_rectangle(peak):
    return lambda e: peak * (1 - (1 - np.clip(e / 0.002, 0, 1)) ** 2)


@dataclass
class Fibres:
    """Rows of [1, y, x] about the centroid, for the concrete and for the bars."""

    concrete: np.ndarray
    cell: float
    bars: np.ndarray
    areas: np.ndarray
    corners: np.ndarray
    fy: float

    @classmethod
    def of(cls, corners, is_concrete, bars, fy, cell):
        """`bars` are (x, y, diameter). `is_concrete(x, y)` picks the squares, within the box of the `corners`."""
        corners, bars = np.array(corners, float), np.array(bars, float)
        along = (np.arange(a + cell / 2, b, cell) for a, b in zip(corners.min(0), corners.max(0), strict=True))
        points = np.column_stack([each.ravel() for each in np.meshgrid(*along)])
        points = points[np.broadcast_to(is_concrete(*points.T), len(points))]

        def rows(xy):
            return np.column_stack([np.ones(len(xy)), (xy - points.mean(0))[:, ::-1]])

        return cls(rows(points), cell, rows(bars[:, :2]), np.pi * bars[:, 2] ** 2 / 4, rows(corners), fy)

    def forces(self, planes, law):
        """(P, Mx, My) for each row of `planes`: the strain at the centroid, and its slopes along y and x."""
        at_bars = planes @ self.bars.T
        steel = np.clip(200e3 * at_bars, -self.fy, self.fy) - law(at_bars)
        return law(planes @ self.concrete.T) @ self.concrete * self.cell**2 + (steel * self.areas) @ self.bars


def rectangle(b, h, bars, fy, cell, void=(0, 0)):
    corners = [(-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2)]
    return Fibres.of(
        corners, lambda x, y: (abs(x) > void[0] / 2) | (abs(y) > void[1] / 2) | (void[0] == 0), bars, fy, cell
    )


def round_the_sides(b, h, inset, counts, diameter):
    xs, ys = (np.linspace(inset - side / 2, side / 2 - inset, n) for side, n in zip((b, h), counts, strict=True))
    return [(x, y, diameter) for x in xs for y in ys if x in xs[[0, -1]] or y in ys[[0, -1]]]


def _on_the_ray(section, load, failure):
    """The load over the strength, and the plane. `failure(normal, depth, neutral axis)` gives forces and a plane."""
    weights = np.array([1, *(4 / np.ptp(section.corners[:, 1:], axis=0))])

    def at(angle, share):
        normal = np.array([0, np.cos(angle), np.sin(angle)])
        depth = np.ptp(section.corners @ normal)
        return failure(normal, depth, depth * np.exp(share))

    def misfit(point):
        ours, wanted = at(*point)[0] * weights, np.array(load) * weights
        return np.linalg.norm(ours / np.linalg.norm(ours) - wanted / np.linalg.norm(wanted))

    grid = [(angle, share) for angle in np.radians(range(0, 360, 20)) for share in np.linspace(-3, 1.5, 10)]
    start = np.array(min(grid, key=misfit))
    simplex = start + 0.2 * np.eye(3, 2)
    found = minimize(misfit, start, method="Nelder-Mead", options={"initial_simplex": simplex, "fatol": 1e-6})
    assert found.fun < 2e-3
    forces, plane = at(*found.x)
    return np.linalg.norm(np.array(load) * weights) / np.linalg.norm(forces * weights), plane


def aci_utilisation(section, fc, load):
    """ACI 318-19 in SI units, for a tied column."""
    beta1 = np.clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85)

    def failure(normal, depth, c):
        plane = 0.003 / c * (normal + np.array([c - (section.corners @ normal).max(), 0, 0]))
        edge, across = 0.003 * (1 - beta1), 0.003 / c * section.cell
        covered = np.clip((section.concrete @ plane - edge) / across + 0.5, 0, 1)  # of a square, by the block
        strains = section.bars @ plane
        steel = np.clip(200e3 * strains, -section.fy, section.fy) - 0.85 * fc * (strains > edge)
        return 0.85 * fc * section.cell**2 * covered @ section.concrete + (steel * section.areas) @ section.bars, plane

    share, plane = _on_the_ray(section, load, failure)
    stretch, yields = -(section.bars @ plane).min(), section.fy / 200e3
    steel, gross = section.areas.sum(), len(section.concrete) * section.cell**2
    cap = 0.65 * 0.8 * (0.85 * fc * (gross - steel) + section.fy * steel)
    return max(share / np.interp(stretch, [yields, yields + 0.003], [0.65, 0.9]), load[0] / cap)


def eurocode_utilisation(section, fcd, load):
    """EN 1992-1-1, 6.1, up to C50/60. The section's fy is the design value."""

    def failure(normal, depth, x):
        slope = 0.0035 / x if x <= depth else 0.002 / (x - 3 * depth / 7)
        plane = slope * (normal + np.array([x - (section.corners @ normal).max(), 0, 0]))
        return section.forces(plane, parabola_rectangle(fcd)), plane

    return _on_the_ray(section, load, failure)[0]


def _bowing(segments):
    """The deflection at each node of a pin-ended column of unit length, from the curvature at each."""
    second = (2 * np.eye(segments - 1) - np.eye(segments - 1, k=1) - np.eye(segments - 1, k=-1)) * segments**2
    return np.pad(np.linalg.inv(second), 1)


def peak_load(section, law, strain_limit, length, ex, ey, cosine=False):
    """Of a pin-ended column. Eccentricities are (bottom, top). With `cosine`, only its mid-height is in equilibrium."""
    bowing = np.array([[1 / np.pi**2]]) if cosine else _bowing(40)
    nodes, scale = len(bowing), np.array([1, *np.ptp(section.corners[:, 1:], axis=0)])
    arms = np.column_stack([np.ones(nodes), np.linspace(*ey, nodes), np.linspace(*ex, nodes)])
    added = np.kron(bowing * length**2, np.diag([0, 1, 1]))  # to the arms, from the planes

    def stands(P, planes):
        for _ in range(25):
            forces = section.forces(planes, law)
            steps = [(section.forces(planes + step, law) - forces) / step.sum() for step in np.diag(1e-9 / scale)]
            stiffness = block_diag(*np.stack(steps, axis=-1))
            error = forces.ravel() - P * (arms.ravel() + added @ planes.ravel())
            if np.abs(error.reshape(-1, 3) / scale).max() < 1e-7 * P:
                is_stable = np.linalg.eigvals(np.linalg.solve(stiffness, P * added)).real.max() < 1
                return planes if is_stable and (planes @ section.corners.T).max() <= strain_limit else None
            planes = planes - np.linalg.lstsq(stiffness - P * added, error, rcond=1e-15)[0].reshape(-1, 3)
            if np.abs(planes * scale).max() > 0.1:
                break
        return None

    planes = np.tile([1e-6, 0, 0], (nodes, 1))
    P, step = 0.0, section.forces(np.array([0.002, 0, 0]), law)[0] / 16
    while step > 3e-4 * P:
        if (found := stands(P + step, planes)) is None:
            step /= 2
        else:
            P, planes = P + step, found
    return P
