"""Bundles: two to four bars in contact, which the codes' detailing rules treat as one bar."""

import numpy as np

from calc.arrays import Array

MOST_IN_A_BUNDLE = 4
_CONTACT = 1.0  # mm, for coordinates that were rounded
_WIDEST = 1.8  # diameters between centres: a diamond of four is a bundle, and a row of three is not
# For each size of bundle, its bars in a corner: in diameters, inward from where one bar would stand.
_IN_A_CORNER = {
    1: [(0.0, 0.0)],
    2: [(0.5**0.5, 0.0), (0.0, 0.5**0.5)],
    3: [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)],
    4: [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)],
}


def corner_offsets(count: int) -> Array:
    """Where a corner bundle's bars stand: rows (x, y), in diameters.

    It lies against both legs of the tie, and favours neither.
    """
    return np.array(_IN_A_CORNER[count])


def find_bundles(gaps: Array, diameters: Array) -> tuple[Array, ...]:
    """The bars of each bundle, and each other bar by itself, in the order of the bars."""
    touching = gaps <= _CONTACT
    if not touching.any():
        return tuple(np.arange(len(diameters))[:, None])
    from scipy.sparse.csgraph import connected_components

    count, labels = connected_components(touching)
    found: list[Array] = []
    for bars in (np.flatnonzero(labels == label) for label in range(count)):
        apart = gaps[np.ix_(bars, bars)]
        widest = apart[np.isfinite(apart)].max(initial=0)
        is_compact = len(bars) <= MOST_IN_A_BUNDLE and widest <= (_WIDEST - 1) * diameters[bars].max()
        found += [bars] if is_compact else list(bars[:, None])
    return tuple(sorted(found, key=lambda bars: bars[0]))
