"""colcalc beside its peers, on one thread: python -m benchmarks.peers

Our times are of the public calls, with their units and set-up. Each time is the best of several.
"""

import os

os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

import time
from collections.abc import Callable
from typing import Any

import numpy as np

import colcalc
from benchmarks import peer_models as peers
from calc.arrays import Array
from calc.units import FORCE, FORCE_KINDS, LENGTH, magnitude, quantity
from colcalc.validation.dense_fibre import specimen

SECTION = specimen("R")
LAW = colcalc.ParabolaRectangleLaw(peak_stress=f"{peers.FC} MPa")


def timed(work: Callable[[], Any], count: int = 1, repeats: int = 5) -> tuple[Any, float]:
    """The result, and milliseconds for each of `count` items."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return result, 1e3 * min(times) / count


def capacity(loads: Array, deduct: bool = False) -> Array:
    P, Mx, My = (quantity(load, kind) for load, kind in zip(loads, FORCE_KINDS, strict=True))
    return (
        loads / colcalc.section_capacity(SECTION, P=P, Mx=Mx, My=My, concrete_law=LAW, deduct_bars=deduct).utilisation
    )


def report(
    work: str, peer: str, ours: float, theirs: float, target: float | None, values: Array, peer_values: Array
) -> None:
    difference = np.abs(np.asarray(peer_values) / values - 1)
    print(
        f"| {work} | {peer} | {theirs:.3g} | {ours:.3g} | {theirs / ours:.0f}× | {f'{target}×' if target else ''} "
        f"| {values[0]:.4g}, {peer_values[0]:.4g} | {difference.mean():.2%}, {difference.max():.2%} |"
    )


def main() -> None:
    random = np.random.default_rng(0)
    loads = random.uniform([0.2e6, 30e6, 15e6], [4e6, 500e6, 300e6], (1000, 3)).T
    print(
        "| Work | Peer | Peer [ms] | Ours [ms] | Faster | Target | First "
        "value: ours, peer's | Difference: mean, worst |"
    )
    print("|---" * 8 + "|")

    # A peer that works at constant P is given the P at failure, which spares it a second search.
    points, batch = timed(lambda: capacity(loads), 1000)
    few, strengths = points[:, :20].T, np.hypot(*points[1:, :20]) / 1e6
    codes = peers.StructuralCodes()
    values, slow = timed(lambda: np.array([codes.strength(*point) for point in few]) / 1e6, len(few), 3)
    report("Utilisation, in a batch of 1,000", "structuralcodes", batch, slow, 300, strengths, values)
    _, alone = timed(lambda: [capacity(load) for load in loads.T[:20]], 20)
    report("One utilisation alone", "structuralcodes", alone, slow, 5, strengths, values)

    opensees = peers.OpenSees()
    values, slow = timed(lambda: np.array([opensees.section_factor(*load) for load in loads.T[:100]]), 100, 3)
    report("Utilisation, in a batch of 1,000", "OpenSeesPy", batch, slow, 15, (points[0] / loads[0])[:100], values)

    deducted, batch = timed(lambda: capacity(loads, deduct=True), 1000)
    properties = peers.ConcreteProperties()
    values, slow = timed(lambda: np.array([properties.strength(*point) for point in deducted.T[:4]]) / 1e6, 4, 1)
    report(
        "Utilisation, in a batch of 1,000",
        "concreteproperties",
        batch,
        slow,
        None,
        np.hypot(*deducted[1:, :4]) / 1e6,
        values,
    )

    _, fast = timed(
        lambda: colcalc.moment_contour(SECTION, P="2000 kN", points=48, concrete_law=LAW, deduct_bars=False)
    )
    values, slow = timed(lambda: codes.contour(2e6), 1, 3)
    # Its points lie in other directions than ours, so each is compared along its own ray.
    on_rays = capacity(np.vstack([np.full(values.shape[1], 2e6), values]))
    report("48-point contour", "structuralcodes", fast, slow, 20, np.hypot(*on_rays[1:]) / 1e6, np.hypot(*values) / 1e6)

    column = colcalc.Column(name="R", section=SECTION, length=f"{peers.LENGTH} mm")
    ex, ey = random.uniform([30, 30], [200, 300], (200, 2)).T
    at: dict[str, Any] = {
        "ex": quantity(ex, LENGTH),
        "ey": quantity(ey, LENGTH),
        "concrete_law": LAW,
        "deduct_bars": False,
    }
    peaks, fast = timed(lambda: magnitude(colcalc.peak_loads(column, **at), FORCE), 200)
    values, slow = timed(lambda: np.array([opensees.peak_load(*e) for e in zip(ex[:20], ey[:20], strict=True)]), 20, 3)
    report(
        "Peak load of an 8 m column, in a batch of 200", "OpenSeesPy", fast, slow, 10, peaks[:20] / 1e3, values / 1e3
    )


if __name__ == "__main__":
    main()
