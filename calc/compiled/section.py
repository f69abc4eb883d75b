"""A section's forces and tangent stiffness under a strain plane, and its nearest strain limit."""

import math

from calc.arrays import Array
from calc.compiled import entry, inner, laws
from calc.compiled.vectors import dot, in_axes, nonzero, plus, row, scaled, set_row
from calc.records import BLOCK, SectionRecord, Symmetric, Vector

_FIBRE_RAMP = 2e6  # MPa: at failure, a block's edge is then a millimetre or two wide
_NO_FORCES, _NO_STIFFNESS = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inner
def _with_point(k: Symmetric, stiff: float, y: float, x: float) -> Symmetric:
    return (
        k[0] + stiff,
        k[1] + stiff * y,
        k[2] + stiff * x,
        k[3] + stiff * y * y,
        k[4] + stiff * x * y,
        k[5] + stiff * x * x,
    )


@inner
def _with_strip(k: Symmetric, stiff: float, s: float, t: float) -> Symmetric:
    """The stiffness `k` with that of a strip added. The strip is at s, and runs across from 0 to t."""
    half = stiff * t / 2
    return k[0] + stiff, k[1] + stiff * s, k[2] + half, k[3] + stiff * s * s, k[4] + half * s, k[5] + half * t * (2 / 3)


@inner
def _over_the_outline(section: SectionRecord, plane: Vector) -> tuple[Vector, Symmetric]:
    """The concrete's forces and tangent stiffness, integrated over its outline.

    Green's theorem turns the area integrals into line integrals round the boundary. With s along the strain gradient
    and t across it, stress depends on s alone, so ∫ σ tᵐ dA = ∮ σ tᵐ⁺¹/(m + 1) ds. Each edge is cut where the law
    changes form, and Gauss quadrature is exact on each part for a polynomial law.
    """
    law, table, radius = section.concrete, section.table, section.radius
    gradient = math.sqrt(plane[1] ** 2 + plane[2] ** 2)
    reach = 1 / max(gradient, 1e-30)
    sin, cos = 1.0 if gradient < 1e-30 else plane[1] * reach, plane[2] * reach
    # The offset puts a section at exactly zero strain on the uncracked side.
    levels = scaled(plus(law.breaks, -plane[0] - 1e-22, (1.0, 1.0, 1.0)), reach)
    step = law.peak * reach if law.kind == BLOCK else 0.0  # a block stiffens only by moving its edge
    forces, k = _NO_FORCES, _NO_STIFFNESS
    if radius:  # Half the circle is walked, and counted twice.
        for low, high in ((levels[0], levels[1]), (levels[1], levels[2])):
            start, stop = math.asin(min(max(low / radius, -1.0), 1.0)), math.asin(min(max(high / radius, -1.0), 1.0))
            for n in range(section.gauss, section.parts if stop > start else 0):
                s = radius * math.sin(start + table[n, 0] * (stop - start))
                across = radius * radius - s * s
                stress, modulus = laws.concrete(law, plane[0] + gradient * s)
                area = 2 * table[n, 1] * (stop - start) * across
                forces, k = (
                    plus(forces, stress * area, (1.0, s, 0.0)),
                    _with_strip(k, modulus * area, s, math.sqrt(across)),
                )
        if step and abs(levels[0]) < radius:
            t = math.sqrt(radius * radius - levels[0] ** 2)
            k = _with_strip(k, 2 * step * t, levels[0], t)
        k = k[0], k[1], 0.0, k[3], 0.0, k[5]
    for edge in range(section.parts, section.corners):
        x, y, dx, dy = table[edge, 0], table[edge, 1], table[edge, 2], table[edge, 3]
        s0, ds, t0, dt = x * cos + y * sin, dx * cos + dy * sin, x * sin - y * cos, dx * sin - dy * cos
        per_s = 1 / nonzero(ds)
        for low, high in ((levels[0], levels[1]), (levels[1], levels[2])):
            start, stop = min(max((low - s0) * per_s, 0.0), 1.0), min(max((high - s0) * per_s, 0.0), 1.0)
            for n in range(section.gauss, section.parts if stop != start else 0):
                share = start + table[n, 0] * (stop - start)
                s, t = s0 + share * ds, t0 + share * dt
                stress, modulus = laws.concrete(law, plane[0] + gradient * s)
                area = table[n, 1] * abs(stop - start) * ds * t
                forces, k = plus(forces, stress * area, (1.0, s, t / 2)), _with_strip(k, modulus * area, s, t)
        if step and (s0 + ds > levels[0]) != (s0 > levels[0]):
            t = t0 + min(max((levels[0] - s0) * per_s, 0.0), 1.0) * dt
            k = _with_strip(k, step * t if ds > 0 else -step * t, levels[0], t)
    to_y, to_x = (0.0, sin, -cos), (0.0, cos, sin)
    return (forces[0], dot(to_y, forces), dot(to_x, forces)), in_axes(k, (1.0, 0.0, 0.0), to_y, to_x)


@inner
def _over_the_fibres(section: SectionRecord, plane: Vector) -> tuple[Vector, Symmetric]:
    forces, k = _NO_FORCES, _NO_STIFFNESS
    for n in range(section.parts, section.corners):
        x, y, area = row(section.table, n)
        stress, modulus = laws.concrete_at_a_point(section.concrete, dot((1.0, y, x), plane), _FIBRE_RAMP)
        forces, k = plus(forces, stress * area, (1.0, y, x)), _with_point(k, modulus * area, y, x)
    return forces, k


@inner
def respond(section: SectionRecord, plane: Vector, stretch: float, block: Vector) -> tuple[Vector, Symmetric]:
    """The section's forces and tangent stiffness under a strain plane.

    The bars' true strains are `stretch` times the plane's. A bar displaces a stress block if its centre is in that of
    the plane `block`. If that is NaN, it does so by degrees.
    """
    law, table = section.concrete, section.table
    forces, k = _over_the_fibres(section, plane) if section.by_fibres else _over_the_outline(section, plane)
    for n in range(section.bars, len(table)):
        x, y, area = row(table, n)
        strain = dot((1.0, y, x), plane)
        stress, modulus = laws.steel(table, section.gauss, strain * stretch)
        modulus *= stretch
        if section.deducts and math.isnan(block[0]):
            # Less steep than the steel, so that a bar's net stress never falls as it shortens.
            displaced, softer = laws.concrete_at_a_point(law, strain, table[0, 2] / 2)
            stress, modulus = stress - displaced, modulus - softer
        elif section.deducts and dot((1.0, y, x), block) >= law.strain - 1e-12:
            stress -= law.peak
        forces, k = plus(forces, stress * area, (1.0, y, x)), _with_point(k, modulus * area, y, x)
    return forces, k


@inner
def _farthest(table: Array, first: int, last: int, plane: Vector) -> Vector:
    """(1, y, x) of the point that is most compressed."""
    best, most = first, -math.inf
    for n in range(first, last):
        strain = table[n, 1] * plane[1] + table[n, 0] * plane[2]
        if strain > most:
            best, most = n, strain
    return 1.0, table[best, 1], table[best, 0]


@inner
def _extreme_fibre(section: SectionRecord, plane: Vector) -> Vector:
    if not section.radius:
        return _farthest(section.table, section.corners, section.bars, plane)
    reach = section.radius / max(math.sqrt(plane[1] ** 2 + plane[2] ** 2), 1e-150)
    return 1.0, plane[1] * reach, plane[2] * reach


@inner
def limit_lever(section: SectionRecord, plane: Vector) -> Vector:
    """The row g of the nearest strain limit: g·plane is 1 at failure."""
    top, reverse = _extreme_fibre(section, plane), scaled(plane, -1.0)
    lever = scaled(top, 1 / section.concrete.limit)
    other = scaled(_farthest(section.table, section.bars, len(section.table), reverse), -1 / section.steel_limit)
    lever = other if dot(other, plane) > dot(lever, plane) else lever
    if section.pivot:
        depth = 1 - section.pivot / section.concrete.limit
        other = scaled(plus(scaled(top, 1 - depth), depth, _extreme_fibre(section, reverse)), 1 / section.pivot)
        lever = other if dot(other, plane) > dot(lever, plane) else lever
    return lever


@entry
def respond_to_each(section: SectionRecord, planes: Array, stretch: Array, blocks: Array, out: Array) -> None:
    """Works out the response to each strain plane.

    A row of `out` gets the forces, the limit's lever, and the tangent.
    """
    for n in range(len(planes)):
        forces, k = respond(section, row(planes, n), stretch[n], row(blocks, n))
        set_row(out, n, forces)
        out[n, 3], out[n, 4], out[n, 5] = limit_lever(section, row(planes, n))
        out[n, 6], out[n, 7], out[n, 8], out[n, 9], out[n, 10], out[n, 11] = k
