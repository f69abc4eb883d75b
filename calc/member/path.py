"""The load–deflection path of one case, up to the peak and down the far side."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.errors import NotSolvedError
from calc.member.equations import SlenderMember, inner
from calc.member.peak import EQUILIBRIUM, PEAK_TOLERANCE, find_peak
from calc.member.shapes import cosine

_RISING_POINTS = 24
_FALLING_POINTS = 40
_LOWEST_SHARE = 0.5  # of the peak load, where the falling branch is left
_RESERVE = 1.01  # a critical section this close to its own strength counts as a material failure


@dataclass(frozen=True)
class EquilibriumPath:
    """Converged states in order. Arrays end in (node, point) or (point)."""

    factors: Array
    planes: Array
    deflections: Array
    forces: Array
    peak: int
    failure: str

    @property
    def farthest_node(self) -> int:
        return int(np.argmax(np.hypot(*self.deflections[..., self.peak])))


def trace(member: SlenderMember) -> EquilibriumPath:
    """The path of a member with one load case."""
    peak = find_peak(member)
    if np.isnan(peak.factor[0]):
        raise NotSolvedError("The column's equilibrium path could not be followed to its peak.")
    # Shares that crowd towards the peak, where the curve bends.
    shares = np.sin(np.linspace(0, np.pi / 2, _RISING_POINTS + 1)[1:-1]) * peak.factor[0]
    copies = member.take(np.zeros(len(shares), int))
    rising = find_peak(replace(copies, loads=copies.loads * shares), stop_at=1.0)
    reached = np.abs(rising.factor - 1) < 1e-6
    with np.errstate(all="ignore"):
        falling = _falling_branch(member, peak.planes, peak.factor)
    factors = np.concatenate([[0], shares[reached], peak.factor, *(factor for _, factor in falling)])
    planes = np.concatenate(
        [0 * peak.planes, rising.planes[..., reached], peak.planes, *(planes for planes, _ in falling)], axis=-1
    )
    forces = _forces(member, planes, factors)
    top = 1 + int(reached.sum())
    material = bool(peak.crushed[0]) or _section_reserve(member, forces[..., top]) < _RESERVE
    return EquilibriumPath(
        factors,
        planes * member.stretch,
        member.deflections(planes),
        forces,
        top,
        "material" if material else "instability",
    )


def _forces(member: SlenderMember, planes: Array, factors: Array) -> Array:
    return member.take(np.zeros(len(factors), int)).unit_forces(planes) * factors


def _section_reserve(member: SlenderMember, forces: Array) -> float:
    """By what factor the most loaded node's forces (3, node) could grow, were it a section alone."""
    loaded = member.on_cage(forces[:, member.model.force_size(forces) > 0])
    sections = SlenderMember(
        member.model,
        cosine(),
        np.zeros((2, loaded.shape[1])),
        loaded[:, None],
        np.repeat(member.stretch, loaded.shape[1]),
    )
    return float(np.nan_to_num(find_peak(sections).factor, nan=np.inf).min())


def _failure_mode(member: SlenderMember, planes: Array, factor: Array) -> Array:
    """The tangent's lowest mode by inverse iteration, pointing the way the column was moving."""
    near = member.linearise(planes, factor)
    lopsided = 1 + member.shape.positions[:, None]
    mode = (member.model.inverse_root.T @ np.array([0.3, 0.7, 1.0]))[:, None, None] * lopsided
    for _ in range(12):
        mode = near.solve(member.weigh(mode))
        mode /= member.size(mode)
    rate = near.rate / member.size(near.rate)
    alignment = inner(member.weigh(mode), rate)[0]
    # At a limit point the path itself is the mode, and keeps any symmetry that the load has.
    return rate if abs(alignment) > 0.5 else mode * (-1 if alignment < -1e-6 else 1)


def _falling_branch(member: SlenderMember, planes: Array, factor: Array) -> list[tuple[Array, Array]]:
    if member.strain_limit(planes)[0][0] > 1 - 1e-6:
        return []
    top, heading = factor[0], _failure_mode(member, planes, factor)
    longest = member.model.concrete.strain_limit / 30 / member.model.plane_size(heading).max()
    step, climb = longest / 2, 0 * factor
    states: list[tuple[Array, Array]] = []
    while len(states) < _FALLING_POINTS and step > longest / 300 and factor[0] > _LOWEST_SHARE * top:
        state = _correct(member, planes + step * heading, factor + step * climb, member.weigh(heading))
        if state is None or state[1][0] > top * (1 + 2 * PEAK_TOLERANCE):
            step /= 2
            continue
        states.append(state)
        if member.strain_limit(state[0])[0][0] > 1 - 1e-6:
            break
        moved = member.size(state[0] - planes)
        heading, climb = (state[0] - planes) / moved, (state[1] - factor) / moved
        planes, factor = state
        step = min(2 * step, longest)
    return states


def _correct(member: SlenderMember, planes: Array, factor: Array, normal: Array) -> tuple[Array, Array] | None:
    """Equilibrium on the plane through the prediction, or at the strain limit if that is nearer."""
    limited = False
    for _ in range(10):
        near = member.linearise(planes, factor)
        used, gradient = member.strain_limit(planes)
        limited = limited or used[0] > 1
        gap = 1 - used if limited else 0 * used
        if near.error[0] < EQUILIBRIUM and abs(gap[0]) < 1e-8:
            return planes, factor
        row = gradient if limited else normal
        change = (gap - inner(row, near.correction)) / inner(row, near.rate)
        planes, factor = planes + near.correction + change * near.rate, factor + change
    return None
