"""Where a column's factored cases came from: unfactored cases and their factors, or the rows of a force table.

No check reads these. A member's forces are held once, and a case's terms are worked out only when it is printed.
"""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array

# The forces of a case, in the order of `Terms.forces`.
AXIAL, MX_BOTTOM, MX_TOP, MX_MID, MY_BOTTOM, MY_TOP, MY_MID, SHEAR_X, SHEAR_Y, TORQUE = range(10)
_ENDS = [MX_BOTTOM, MX_TOP, MY_BOTTOM, MY_TOP]


@dataclass(frozen=True, eq=False)
class SparseFactors:
    """The factors that are not nil, one combination after another. Members with the same cases share them."""

    names: Array  # by case
    is_spectrum: Array  # by case
    is_gravity: Array  # by case: it causes no sway
    lasting: Array  # by case: its sustained share
    is_ready: Array  # by combination: it came factored, and is its one case
    sustained: Array  # by combination: its share, where that is the same for every member; else NaN
    starts: Array  # by combination, with one more for the end
    cases: Array
    values: Array

    def of(self, combination: int) -> tuple[Array, Array]:
        """A combination's cases, and their factors."""
        own = slice(self.starts[combination], self.starts[combination + 1])
        return self.cases[own], self.values[own]

    def matrix(self) -> Array:
        """Every factor, as (case, combination)."""
        factors = np.zeros((len(self.names), len(self.is_ready)))
        factors[self.cases, np.repeat(np.arange(len(self.is_ready)), np.diff(self.starts))] = self.values
        return factors


@dataclass(frozen=True, eq=False)
class ExportRows:
    """One member's rows of a force table, in our own signs, and in order of case and station."""

    member: str
    nodes: tuple[str, str] | None  # where the table has end forces and no stations
    tables: tuple[str, ...]
    names: Array  # by run of rows: its case
    bounds: Array  # by run: "max", "min", "spectrum" or blank
    starts: Array  # by run, with one more for the end
    numbers: Array  # by row: the station, P, Mx, My, Vx, Vy and T
    places: Array  # by row: the index of its table, and its number there


@dataclass(frozen=True, eq=False)
class Terms:
    """The unfactored cases of one factored case, each as it acts there, so that `forces @ factors` is that case."""

    names: Array
    factors: Array
    forces: Array  # (force, case); NaN for a force that is no sum
    has_range: Array  # by case: it is a spectrum, or has a Max and a Min
    has_implied_shear: bool  # some shear is from end moments
    axial_place: float = 0.0  # where P is taken, as a share of the length from the bottom


@dataclass(frozen=True, eq=False)
class TypedCases:
    """A member's unfactored cases as typed. The last axis is the case."""

    P: Array
    end_moments: Array
    shears: Array
    torque: Array
    lengths: tuple[float, float]
    moments: Array  # the end moments, less any part that is typed as sway
    mid_moments: Array
    transverse: Array
    sustained: Array  # as typed, or else by the case's kind
    storey_load: Array

    def terms(self, table: SparseFactors, combination: int, senses: Array) -> Terms:
        own, factors = table.of(combination)
        is_spectrum, ends, way = table.is_spectrum[own], self.end_moments[..., own], np.sign(factors)
        forces = np.full((TORQUE + 1, len(own)), np.nan)
        forces[AXIAL] = np.where(is_spectrum, senses[0] * way * np.abs(self.P[own]), self.P[own])
        forces[_ENDS] = np.where(is_spectrum, senses[1:, None, None] * way * np.abs(ends), ends).reshape(4, -1)
        forces[TORQUE] = way * np.abs(np.nan_to_num(self.torque[own]))
        blank = np.isnan(self.shears[:, own])
        for axis, other in ((0, 1), (1, 0)):
            change = (ends[other, 1] - ends[other, 0]) * (blank[axis] & ~is_spectrum)
            implied = np.where(is_spectrum, way * np.abs(ends[other]).sum(axis=0), _sign(change @ factors) * change)
            given = way * np.abs(self.shears[axis, own])
            forces[SHEAR_X + axis] = np.where(blank[axis], implied / self.lengths[other], given)
        return Terms(table.names[own], factors, forces, is_spectrum, bool(forces[SHEAR_X:TORQUE][blank].any()))


@dataclass(frozen=True, eq=False)
class ExportedCases:
    """A member's cases from a force table, with its pieces joined.

    Forces are (P, Mx, My, Vx, Vy, T; station; case), and lie within `half` of `centre`. They are None if no
    combination is ours, and `half` also if it is nil. There are `rows` only if some combination came ready-made.
    """

    pieces: int
    is_joined_one_way: bool
    stations: Array
    centre: Array | None
    half: Array | None
    rows: tuple[ExportRows, ...]

    def terms(self, table: SparseFactors, combination: int, senses: Array, checked: Array) -> Terms:
        """A case's terms. The `checked` forces tell at which station P, and a moment between the ends, were taken."""
        assert self.centre is not None
        own, factors = table.of(combination)
        centre, shares = self.centre[..., own], (self.stations - self.stations[0]) / np.ptp(self.stations)
        half = np.zeros_like(centre) if self.half is None else self.half[..., own] * np.sign(factors)
        chords = half[:3, :1] + shares[:, None] * (half[:3, -1:] - half[:3, :1])
        filled = np.where((chords @ factors > half[:3] @ factors)[..., None], chords, half[:3])
        diagrams = centre[:3] + senses[:, None, None] * filled

        def nearest(options: Array, force: int) -> int:
            return int(np.abs(options @ factors - np.nan_to_num(checked[force])).argmin())

        forces, station = np.full((TORQUE + 1, len(own)), np.nan), nearest(diagrams[0], AXIAL)
        forces[AXIAL], forces[_ENDS] = diagrams[0, station], diagrams[1:, [0, -1]].reshape(4, -1)
        for force, diagram in ((MX_MID, diagrams[1]), (MY_MID, diagrams[2])):
            options = np.vstack([diagram, [np.interp(0.5, shares, each) for each in diagram.T]])
            forces[force] = options[nearest(options, force)]
        for force, middle, spread in zip((SHEAR_X, SHEAR_Y, TORQUE), centre[3:], half[3:], strict=True):
            options = _sign(middle @ factors)[:, None] * middle + spread
            forces[force] = options[(options @ factors).argmax()]
        has_range, implied = np.abs(half[:3]).max(axis=(0, 1)) > 0, False
        for force, moment in ((SHEAR_X, 2), (SHEAR_Y, 1)):
            if has_range.any() and np.isnan(forces[force]).any():
                change, implied = centre[moment, -1] - centre[moment, 0], True
                rise = _sign(change @ factors) * change + half[moment, 0] + half[moment, -1]
                forces[force] = rise / np.ptp(self.stations)
        return Terms(table.names[own], factors, forces, has_range, implied, float(shares[station]))


@dataclass(frozen=True, eq=False)
class Origin:
    """Where some cases in a row came from. `first` is their place in the column's table of loads."""

    given: TypedCases | ExportedCases
    factors: SparseFactors
    combinations: Array  # by factored case
    senses: Array  # (P, Mx and My; factored case): the way that a spectrum acts, or 0
    signs: tuple[int, int] = (1, 1)  # by which Mx and My were multiplied afterwards
    first: int = 0

    def holds(self, case: int) -> bool:
        return 0 <= case - self.first < len(self.combinations)

    def exported_name(self, case: int) -> str | None:
        """A case's name in the force table, if it came factored."""
        combination = self.combinations[case - self.first]
        if not self.factors.is_ready[combination]:
            return None
        return str(self.factors.names[self.factors.of(combination)[0][0]])

    def terms(self, case: int, checked: Array) -> Terms:
        """The terms of a case that we combined. `checked` are its forces."""
        combination, senses = self.combinations[case - self.first], self.senses[:, case - self.first]
        turn = np.array([1, *[self.signs[0]] * 3, *[self.signs[1]] * 3, 1, 1, 1])
        if isinstance(self.given, TypedCases):
            found = self.given.terms(self.factors, combination, senses)
        else:
            found = self.given.terms(self.factors, combination, senses, checked * turn)
        # A spectrum has no sign of its own, so its sense goes with its forces and not with its factor.
        way = np.where(self.factors.is_spectrum[self.factors.of(combination)[0]], np.sign(found.factors), 1)
        return replace(found, factors=found.factors * way, forces=found.forces * way * turn[:, None])


def _sign(values: Array) -> Array:
    return np.where(values < 0, -1, 1)
