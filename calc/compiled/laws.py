"""The formulas of the stress–strain laws. Each gives the stress and the tangent modulus."""

from calc.arrays import Array
from calc.compiled import entry, inner
from calc.records import BLOCK, PARABOLA, WARNER, ConcreteRecord


@inner
def concrete(law: ConcreteRecord, strain: float) -> tuple[float, float]:
    if law.kind == BLOCK:
        return law.peak * (strain >= law.strain), 0.0
    if strain < 0:
        return 0.0, 0.0
    per_strain = 1 / law.strain
    if law.kind == WARNER:
        shape, slope = _warner(strain * per_strain, law.first, law.second)
    elif law.kind == PARABOLA:
        shape, slope = _parabola(strain * per_strain, law.first)
    else:
        shape, slope = _sargin(strain * per_strain, law.first)
    return law.peak * shape, law.peak * slope * per_strain


@inner
def _warner(ratio: float, gamma1: float, gamma2: float) -> tuple[float, float]:
    if ratio <= 1:
        square, cube = 3 - 2 * gamma1, gamma1 - 2
        return ratio * (gamma1 + ratio * (square + ratio * cube)), gamma1 + ratio * (2 * square + 3 * ratio * cube)
    if ratio >= gamma2:
        return 0.0, 0.0
    drop = (ratio - 1) / (gamma2 - 1) ** 2
    return 1 - drop * (ratio - 1), -2 * drop


@inner
def _parabola(ratio: float, exponent: float) -> tuple[float, float]:
    if ratio >= 1:
        return 1.0, 0.0
    power = 1 - ratio if exponent == 2 else (1 - ratio) ** (exponent - 1)
    return 1 - power * (1 - ratio), exponent * power


@inner
def _sargin(eta: float, k: float) -> tuple[float, float]:
    if eta > k:
        return 0.0, 0.0
    under = 1 / (1 + (k - 2) * eta)
    shape = eta * (k - eta) * under
    return shape, (k - 2 * eta - (k - 2) * shape) * under


@inner
def concrete_at_a_point(law: ConcreteRecord, strain: float, slope: float) -> tuple[float, float]:
    """Concrete's stress and tangent modulus at a fibre or a bar.

    A block's jump would have no tangent there, so it becomes a ramp of `slope`.
    """
    if law.kind != BLOCK:
        return concrete(law, strain)
    half = min(law.peak / (2 * slope), max(law.strain, 1e-6))
    share = (strain - law.strain + half) / (2 * half)
    return law.peak * min(max(share, 0.0), 1.0), law.peak / (2 * half) if 0 <= share <= 1 else 0.0


@inner
def steel(table: Array, corners: int, strain: float) -> tuple[float, float]:
    """Steel's stress and tangent modulus.

    The law is straight between the corners, and level beyond the last. It is the same in tension.
    """
    size, sign = abs(strain), -1.0 if strain < 0 else 1.0
    if size <= table[0, 0]:
        return strain * table[0, 2], table[0, 2]
    for n in range(1, corners):
        if size <= table[n, 0]:
            return sign * (table[n, 1] - (table[n, 0] - size) * table[n, 2]), table[n, 2]
    return sign * table[corners - 1, 1], 0.0


@entry
def concrete_at_each(law: ConcreteRecord, strains: Array, out: Array) -> None:
    for n in range(len(strains)):
        out[0, n], out[1, n] = concrete(law, strains[n])
